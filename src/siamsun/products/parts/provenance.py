"""The global attributes of a Dataset: what it is, and all that is needed to make it again."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from siamsun.climate.fitted import Climate
from siamsun.climate.sensor_update import Sensors
from siamsun.core.area import Area
from siamsun.core.paths import listed
from siamsun.core.station_table import MODEL_COLUMNS, WEIGHTS, StationTable
from siamsun.core.system import quoted
from siamsun.data import builtin
from siamsun.engine.simulation import Simulation
from siamsun.errors import counted
from siamsun.interpolation.surface import Kriging, Surface
from siamsun.interpolation.weighted import WeightedKriging
from siamsun.options.option import Option, declarations
from siamsun.request.request import Request

_REFERENCES = (
    "Exell (1984), J. Sci. Soc. Thailand 10, 53-56. Exell and Huq (1978), J. Sci. Soc. Thailand 4, 16-26. "
    "Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers. "
    "Dobos (2014), PVWatts Version 5 Manual, NREL. Allen and others (1998), FAO Irrigation and Drainage Paper 56."
)
_BACKGROUND_CREDIT = " Built-in background: fitted to Global Solar Atlas 2 (Solargis, World Bank and ESMAP), CC BY 4.0."
# Some readers of NetCDF spoil any other letters.
_ASCII = str.maketrans("–", "-")


class Heading(NamedTuple):
    """What a product says of itself."""

    command: str
    title: str
    note: str = ""
    """A last sentence for the summary."""


def provenance(
    heading: Heading, request: Request, area: Area, climates: Sequence[Climate], table: StationTable | None = None
) -> dict[str, Any]:
    """Return the global attributes of a result whose radiation is that of the first climate.

    The stations that they list are those of `table` if it is given, and else those of that climate.
    """
    main = climates[0]
    if table is None:
        table = main.table
    background = next((climate.background.name for climate in climates if climate.background), "none")
    # The table and the background are always named, so that the command means the same when a default changes.
    named = request.with_options(background=background)
    if table.source in builtin.TABLES:
        named = named.with_options(stations=table.source)
    surfaces = {name: surface for climate in climates for name, surface in climate.surfaces.items()}
    attrs = {
        "title": f"{heading.title} of {area.name}",
        "summary": _summary(heading, main),
        "references": _references(main),
        "command": _command_line(heading.command, named),
        "siamsun_product": heading.command,
        "model": main.model,
        "stations_source": table.source,
        "background": background,
        "stations": _json(_station_columns(table, climates)),
        "variograms": _json({name: _fitted_parameters(surface) for name, surface in surfaces.items()}),
    }
    if main.update:
        attrs["measured"] = _json(_sensor_columns(main.update.sensors))
    return attrs


def weather_attributes(simulation: Simulation) -> dict[str, Any]:
    """Return the global attributes that name a simulation's laws, its parameters and any seed."""
    attrs: dict[str, Any] = {
        "distribution": simulation.distribution,
        "hourly": simulation.generator.choice,
        "weather": _json(asdict(simulation.weather)),
    }
    if simulation.seed is not None:
        attrs["seed"] = np.int32(simulation.seed) if simulation.seed < 2**31 else str(simulation.seed)
    return attrs


def _summary(heading: Heading, climate: Climate) -> str:
    source = climate.table.source
    if source in builtin.TABLES:
        source = f"the table {source}: {builtin.TABLES[source].summary.translate(_ASCII)}"
    sentences = [f"{heading.title}, interpolated from {counted(len(climate.table), 'station')} of {source}."]
    if climate.background:
        name = climate.background.name
        pattern = "a model of Global Solar Atlas (CC BY 4.0)" if name == "thailand" else name
        sentences.append(f"The detail follows {pattern}.")
    if climate.update:
        sensors = climate.update.sensors
        sentences.append(f"It is updated by {counted(sensors.lat.size, 'sensor')} of the user's own.")
    if heading.note:
        sentences.append(heading.note)
    return " ".join(sentences)


def _references(climate: Climate) -> str:
    text = _REFERENCES
    if listing := builtin.TABLES.get(climate.table.source):
        text += f" Stations: {listing.source.translate(_ASCII)}."
    if climate.background:
        text += _BACKGROUND_CREDIT
    return text


def _station_columns(table: StationTable, climates: Sequence[Climate]) -> dict[str, list]:
    """Return the stations with the columns that the climates use. A missing value is None."""
    used = {"years", *WEIGHTS}
    for climate in climates:
        used.update(*MODEL_COLUMNS[climate.model])
    columns = {"station": table.names.tolist(), "lat": table.lat.tolist(), "lon": table.lon.tolist()}
    for name, column in table.columns.items():
        if name in used:
            columns[name] = [None if np.isnan(value) else value for value in column.tolist()]
    return columns


def _sensor_columns(sensors: Sensors) -> dict[str, list]:
    """Return the user's sensors, with their days and each record's annual mean and error as shares of the map's."""
    return {
        "station": sensors.names.tolist(),
        "lat": sensors.lat.tolist(),
        "lon": sensors.lon.tolist(),
        "days": sensors.days.tolist(),
        "record_over_map": (sensors.record_ghi / sensors.map_ghi).round(4).tolist(),
        "record_se": (sensors.record_se / sensors.map_ghi).round(4).tolist(),
    }


def _fitted_parameters(surface: Surface) -> dict[str, Any]:
    """Return a surface's variogram, method and drift, and any errors that were fitted to its stations."""
    parameters = asdict(surface.variogram)
    if isinstance(surface, Kriging):
        parameters |= {"method": "kriging", "drift": surface.drift.limits}
    else:
        parameters |= {"method": "idw", "drift": {}}
    if isinstance(surface, WeightedKriging):
        parameters |= surface.fitted_errors
    return parameters


def _command_line(command: str, request: Request) -> str:
    """Return the command line that asks for the same."""
    options = declarations(request.keywords)
    words = ["siamsun", command]
    for name, value in request.arguments.items():
        if name not in options:
            # It goes by position.
            words += map(_spelled, listed(value))
    for name, value in request.values_of(request.keywords).items():
        words += _flag_words(options[name], value, request.was_given(name))
    return " ".join(map(quoted, words))


def _flag_words(option: Option, value: Any, was_given: bool) -> list[str]:
    """Return the words that give an option this value. One that was given counts even at its default."""
    if option.type is bool:
        return [] if bool(value) == option.default else [option.flag]
    if option.repeated:
        texts = [_spelled(item) for item in listed(value)]
    elif option.file and option.name != "positions" and len(listed(value)) > 1:
        # A flag takes tiles as their folder.
        texts = ["TILES"]
    elif isinstance(value, Mapping):
        texts = [f"{key}={_spelled(item)}" for key, item in value.items()]
    elif not was_given:
        texts = []
    else:
        texts = [_spelled(value)]
    return [word for text in texts for word in (option.flag, text)]


def _spelled(value: Any) -> str:
    """Return a value as it is typed. A table or an array gets a name for the file that it would be saved as."""
    if hasattr(value, "itertuples"):
        return "TABLE.csv"
    if hasattr(value, "coords"):
        return "RASTER.nc"
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if np.ndim(value):
        return ",".join(map(_spelled, value))
    return str(value).removesuffix(".0")


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))
