"""From options to a fitted climate and a recipe, and the attributes that record them."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from siamsun.climate.model import Climate
from siamsun.climate.tables import load_table, model_for, stations_for
from siamsun.climate.terrain import Terrain
from siamsun.errors import choose, counted, notify, number_between, whole_between
from siamsun.grid import Box
from siamsun.interpolation.distance import nearest
from siamsun.interpolation.surface import METHODS, Kriging
from siamsun.io import builtin
from siamsun.period import BUDDHIST_OFFSET, BUDDHIST_YEARS, STEPS, Period, dates_of
from siamsun.products.engine import Plane, Recipe
from siamsun.products.options import Area, Options
from siamsun.station_table import MODEL_COLUMNS, StationTable
from siamsun.variables import unit_for
from siamsun.weather.hourly import Generator
from siamsun.weather.parameters import DISTRIBUTIONS, GENERATORS

_REMOTE_KM = 500
_REFERENCES = (
    "Exell (1984), J. Sci. Soc. Thailand 10, 53-56. Exell and Huq (1978), J. Sci. Soc. Thailand 4, 16-26. "
    "Exell, A program in BASIC for calculating solar radiation in tropical climates on small computers. "
    "Allen and others (1998), FAO Irrigation and Drainage Paper 56."
)


def table_of(options: Options) -> StationTable:
    return load_table(options.stations, options.model, options.skip_invalid)


def terrain_of(options: Options, table: StationTable, box: Box) -> Terrain | None:
    if options.dem is None:
        return Terrain() if options.drift else None
    from siamsun.io.dem import read_dem

    lon, lat = np.append(table.lon, box[::2]), np.append(table.lat, box[1::2])
    terrain = Terrain(read_dem(options.dem, (lon.min(), lat.min(), lon.max(), lat.max())))
    assert terrain.own is not None
    if outside := int(np.isnan(terrain.own.at(table.lat, table.lon)).sum()):
        notify(
            f"--dem {options.dem} has no height at {counted(outside, 'station')}; "
            "the built-in heights fill in where it has none."
        )
    return terrain if options.drift else None


def climate_of(options: Options, table: StationTable, terrain: Terrain | None, model: str | None = None) -> Climate:
    model = model or model_for(table, options.model)
    climate = Climate.fit(model, stations_for(table, model), choose("--method", options.method, METHODS), terrain)
    climate.announce()
    if options.dem is not None and not climate.uses("elevation"):
        notify(
            "--dem has no effect here: elevation serves only as a drift in kriging, from 12 stations spread over 200 m."
        )
    return climate


def mapped_climate(options: Options) -> tuple[Area, Climate]:
    table = table_of(options)
    area = Area.of(options, table)
    warn_if_remote(area, table)
    return area, climate_of(options, table, terrain_of(options, table, area.grid.box))


def warn_if_remote(area: Area, table: StationTable) -> None:
    """Say so if even the closest part of the map is far from every station."""
    west, south, east, north = area.grid.box
    km = nearest(table.lat, table.lon, table.lat.clip(south, north), table.lon.clip(west, east))[1].min()
    if km > _REMOTE_KM:
        notify(
            f"The map is {km:,.0f} km from the nearest station of {table.source}: "
            "only its sun and clear sky can be trusted."
        )


def checked_period(options: Options) -> Period:
    period = options.period()
    year = dates_of(period.first).item().year
    if BUDDHIST_YEARS[0] <= year <= BUDDHIST_YEARS[1]:
        notify(
            f"The period starts in {year} of the Western calendar. Buddhist {year} would be {year - BUDDHIST_OFFSET}."
        )
    if period.is_ragged:
        notify(
            f"The period cuts a {period.step} short: that step is the mean of only the days within it, "
            "as its bounds show."
        )
    return period


def recipe_of(options: Options, climate: Climate, random: bool = False) -> Recipe:
    weather = builtin.weather().with_settings(options.weather or {})
    weather = weather.without_persistence() if options.independent else weather
    optimal = str(options.tilt).strip().lower() == "optimal"
    plane = Plane(
        None if optimal else number_between("--tilt (degrees, or 'optimal')", options.tilt, 0, 90),
        number_between("--azimuth (degrees clockwise from north)", options.azimuth, 0, 360),
        number_between("--albedo", options.albedo, 0, 1),
    )
    return Recipe(
        climate,
        Generator(choose("--hourly", options.hourly, GENERATORS), weather, builtin.huq_tables()),
        choose("--distribution", options.distribution, DISTRIBUTIONS),
        plane,
        unit_for(options.units, choose("--step", options.step, STEPS)),
        whole_between("--seed", options.seed, 0, 2**63 - 1) if random else None,
    )


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def provenance(
    product: str, options: Options, area: Area, climates: list[Climate], table: StationTable, what: str
) -> dict[str, Any]:
    """The global attributes: what the file is, and all that is needed to make it again."""
    names = [name for climate in climates for group in MODEL_COLUMNS[climate.model] for name in group] + ["years"]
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
        }
        for climate in climates
        for name, surface in climate.surfaces.items()
    }
    listing = builtin.TABLES.get(table.source)
    basis = f"{table.source}: {listing.summary}" if listing else table.source
    return {
        "title": f"{what} of {area.name}",
        "summary": f"{what}, interpolated from {counted(len(climates[0].table), 'station')} of {basis}.",
        "references": _REFERENCES + (f" Stations: {listing.source}." if listing else ""),
        "command": options.command(product),
        "siamsun_product": product,
        "model": climates[0].model,
        "stations_source": table.source,
        "stations": _json(
            {"station": table.names.tolist(), "lat": table.lat.tolist(), "lon": table.lon.tolist(), **columns}
        ),
        "variograms": _json(variograms),
    }


def weather_attributes(recipe: Recipe) -> dict[str, Any]:
    attrs = {
        "distribution": recipe.distribution,
        "hourly": recipe.generator.name,
        "weather": _json(asdict(recipe.generator.weather)),
    }
    return (
        attrs
        if recipe.seed is None
        else {**attrs, "seed": np.int32(recipe.seed) if recipe.seed < 2**31 else str(recipe.seed)}
    )
