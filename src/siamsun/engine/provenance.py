"""The global attributes of a Dataset: what it is, and all that is needed to make it again."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from siamsun.climate.model import Climate
from siamsun.core.paths import listed
from siamsun.core.station_table import MODEL_COLUMNS, WEIGHTS
from siamsun.core.system import quoted
from siamsun.data import builtin
from siamsun.engine.request import Request
from siamsun.engine.simulation import Simulation
from siamsun.errors import counted
from siamsun.interpolation.surface import Kriging
from siamsun.interpolation.weighted import WeightedKriging
from siamsun.options.option import declarations
from siamsun.options.products import KEYWORDS

_TITLES = {
    "atlas": "Solar atlas",
    "terrain": "Solar radiation on the terrain",
    "coefficients": "Solar radiation coefficients",
    "expected": "Expected solar radiation",
    "ensemble": "Simulated solar radiation",
    "estimate": "Solar radiation estimated from records",
}
_REFERENCES = (
    "Exell (1984), J. Sci. Soc. Thailand 10, 53-56. Exell and Huq (1978), J. Sci. Soc. Thailand 4, 16-26. "
    "Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers. "
    "Dobos (2014), PVWatts Version 5 Manual, NREL. Allen and others (1998), FAO Irrigation and Drainage Paper 56."
)
# Some readers of NetCDF spoil any other letters.
_ASCII = str.maketrans("–", "-")
_ATLAS = " Built-in background: fitted to Global Solar Atlas 2 (Solargis, World Bank and ESMAP), CC BY 4.0."


def _command(product: str, options: Mapping[str, Any]) -> str:
    """The command line that asks for the same."""
    words = ["siamsun", product, *map(_spelled, listed(options["terrain" if product == "terrain" else "records"]))]
    for name, option in declarations(KEYWORDS[product]).items():
        value = options[name]
        if option.type is bool:
            words += [option.flag] * (bool(value) != option.default)
        elif option.repeated:
            words += [word for item in listed(value) for word in (option.flag, _spelled(item))]
        elif isinstance(value, Mapping):
            words += [word for key, item in value.items() for word in (option.flag, f"{key}={_spelled(item)}")]
        elif value is not None and _spelled(value) != _spelled(option.default):
            words += [option.flag, _spelled(value)]
    return " ".join(map(quoted, words))


def _spelled(value: Any) -> str:
    if hasattr(value, "itertuples"):
        return "TABLE.csv"
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    return ",".join(map(_spelled, value)) if np.ndim(value) else str(value).removesuffix(".0")


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def provenance(request: Request, climates: list[Climate]) -> dict[str, Any]:
    product, what = request.product, _TITLES[request.product]
    table = request.table if product in ("atlas", "coefficients") else climates[0].table
    names = [name for climate in climates for group in MODEL_COLUMNS[climate.model] for name in group] + [
        "years",
        *WEIGHTS,
    ]
    columns = {
        name: [None if np.isnan(value) else value for value in column.tolist()]
        for name, column in table.columns.items()
        if name in names
    }
    variograms = {
        name: {
            **asdict(surface.variogram),
            "method": "kriging" if isinstance(surface, Kriging) else "idw",
            "drift": surface.drift.limits if isinstance(surface, Kriging) else {},
            **(surface.fitted_errors if isinstance(surface, WeightedKriging) else {}),
        }
        for climate in climates
        for name, surface in climate.surfaces.items()
    }
    # The table and the background are always named, so that the command means the same when a default changes.
    named = {"background": request.background} | ({"stations": table.source} if table.source in builtin.TABLES else {})
    listing = builtin.TABLES.get(table.source)
    basis = f"the table {table.source}: {listing.summary.translate(_ASCII)}" if listing else table.source
    pattern = "a model of Global Solar Atlas (CC BY 4.0)" if request.background == "thailand" else request.background
    following = f" The detail follows {pattern}." if climates[0].background else ""
    if listed(request.options["given"]):
        following += " The members agree with measured days at the stations of --given."
    elif product == "estimate" and climates[0].model == "exell":
        following += " Measured departures from that long-term map are kriged for each step."
    return {
        "title": f"{what} of {request.area.name}",
        "summary": f"{what}, interpolated from {counted(len(climates[0].table), 'station')} of {basis}.{following}",
        "references": _REFERENCES
        + (f" Stations: {listing.source.translate(_ASCII)}." if listing else "")
        + (_ATLAS if climates[0].background else ""),
        "command": _command(product, {**request.options, **named}),
        "siamsun_product": product,
        "model": climates[0].model,
        "stations_source": table.source,
        "background": request.background,
        "stations": _json(
            {"station": table.names.tolist(), "lat": table.lat.tolist(), "lon": table.lon.tolist(), **columns}
        ),
        "variograms": _json(variograms),
    }


def weather_attributes(simulation: Simulation) -> dict[str, Any]:
    weather, seed = _json(asdict(simulation.weather)), simulation.seed
    attrs = {"distribution": simulation.distribution, "hourly": simulation.generator.name, "weather": weather}
    return attrs if seed is None else {**attrs, "seed": np.int32(seed) if seed < 2**31 else str(seed)}
