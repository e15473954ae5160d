"""Single places: a report, and series for pvlib."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from siamsun.cells import Cells
from siamsun.climate.model import MapError
from siamsun.errors import InputError, notify, some, whole_between
from siamsun.interpolation.distance import nearest
from siamsun.io.paths import PathLike, files_among
from siamsun.io.tables.numbers import coordinate
from siamsun.io.tables.places import Sites, position_fault, read_sites
from siamsun.period import ZONE_HOURS, DateLike
from siamsun.products import setup
from siamsun.products.engine import Recipe
from siamsun.products.layers import long_term
from siamsun.products.options import Options, Stations
from siamsun.variables import MONTHLY_LAYERS, SINGLE_LAYERS

FAR_KM = 150
MAX_ROWS = 20_000_000
_SITES_AT_ONCE = 2048
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "year")


def site(
    lat: float | None = None,
    lon: float | None = None,
    *,
    sites: Any = None,
    stations: Stations = None,
    method: str = "kriging",
    model: str | None = None,
    dem: PathLike | None = None,
    drift: bool = True,
    units: str | None = None,
    weather: Mapping[str, Any] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    skip_invalid: bool = False,
) -> pd.DataFrame:
    """A report on one place, or on each of a table of `sites` (a path or a DataFrame).

    Each has thirteen rows, whose `month` is "Jan" … "Dec" and "year". The year's row also has `optimal_tilt`, the
    exceedance values and the two uncertainties. docs/reference.md describes the other arguments.
    """
    options = Options.among(locals())
    places, recipe = _prepare(options, lat, lon, sites, random=False)
    error, table = MapError.of(recipe.climate), recipe.climate.table
    parts = [
        long_term(
            recipe,
            error,
            Cells.points(places.lat[i : i + _SITES_AT_ONCE], places.lon[i : i + _SITES_AT_ONCE]),
        )
        for i in range(0, places.lat.size, _SITES_AT_ONCE)
    ]
    layers = {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
    closest, _ = nearest(table.lat, table.lon, places.lat, places.lon)
    blank = np.full((12, places.lat.size), np.nan, np.float32)
    report = pd.DataFrame(
        {
            **{
                key: np.repeat(values, 13)
                for key, values in (("site", places.names), ("lat", places.lat), ("lon", places.lon))
            },
            "month": np.tile(_MONTHS, places.lat.size),
            **{name: np.vstack([layers[name], layers[f"{name}_annual"]]).T.ravel() for name in MONTHLY_LAYERS},
            **{name: np.vstack([blank, layers[name]]).T.ravel() for name in SINGLE_LAYERS},
            "nearest_station": np.repeat(table.names[closest], 13),
            "units": recipe.unit.cf,
        }
    )
    report.attrs = {
        **recipe.plane.attributes(),
        "stations": table.source,
        "siamsun_inputs": options.inputs + files_among([sites]),
    }
    return report


def site_series(
    lat: float | None = None,
    lon: float | None = None,
    *,
    sites: Any = None,
    stations: Stations = None,
    method: str = "kriging",
    model: str | None = None,
    dem: PathLike | None = None,
    drift: bool = True,
    start: DateLike | None = None,
    end: DateLike | None = None,
    years: int = 1,
    step: str = "day",
    units: str | None = None,
    vars: str | Sequence[str] | None = None,
    member: int | None = 0,
    seed: int = 0,
    distribution: str = "beta",
    independent: bool = False,
    hourly: str = "correlated",
    weather: Mapping[str, Any] | None = None,
    tilt: float | str = "optimal",
    azimuth: float = 180.0,
    albedo: float = 0.2,
    skip_invalid: bool = False,
) -> pd.DataFrame:
    """One member's weather at a place, indexed by the start of each step in Thai time; `member=None` gives the
    expected values. With a table of `sites`, a `site` column tells them apart.

    It equals `ensemble` at a cell whose centre is there. Hours are in W/m², under the names that pvlib uses; they
    are means, so take the sun's position 30 minutes after the index. docs/reference.md describes the other arguments.
    """
    options = Options.among(locals())
    period, names = setup.checked_period(options), options.cube_variables("site")
    members = [0 if member is None else whole_between("--member", member, 0, 2**31 - 1)]
    places, recipe = _prepare(options, lat, lon, sites, random=member is not None)
    if (rows := places.lat.size * period.size) > MAX_ROWS:
        raise InputError(
            f"The series would have {rows:,} rows, past the limit of {MAX_ROWS:,}. Ask for fewer sites or years."
        )
    blocks = [
        recipe.tile(Cells.points(*position), names, period.step == "hour").block(names, period, members)
        for position in zip(places.lat, places.lon, strict=True)
    ]
    time = pd.DatetimeIndex(np.tile(period.bounds()[:, 0], len(blocks)), name="time", tz="UTC")
    columns = {name: np.concatenate([block[name].ravel() for block in blocks]) for name in names}
    series = pd.DataFrame(columns, time.tz_convert(dt.timezone(dt.timedelta(hours=ZONE_HOURS))))
    if sites is not None:
        series.insert(0, "site", np.repeat(places.names, period.size))
    series.attrs = {"units": recipe.unit.cf, "siamsun_inputs": options.inputs + files_among([sites])}
    return series


def _prepare(options: Options, lat: Any, lon: Any, sites: Any, random: bool) -> tuple[Sites, Recipe]:
    if (sites is None) == (lat is None) or (lat is None) != (lon is None):
        raise InputError(
            "Give a latitude and a longitude, as in 13.73 100.56, or else a table of places with --sites FILE."
        )
    places = _one_place(lat, lon) if sites is None else read_sites(sites, options.skip_invalid)
    table = setup.table_of(options)
    box = (places.lon.min(), places.lat.min(), places.lon.max(), places.lat.max())
    climate = setup.climate_of(options, table, setup.terrain_of(options, table, box))
    _, km = nearest(climate.table.lat, climate.table.lon, places.lat, places.lon)
    if (far := np.flatnonzero(km > FAR_KM)).size:
        listed = some(f"{places.names[i]} ({km[i]:,.0f} km)" for i in far)
        notify(f"Far from any station, so the figures are a guess: {listed}.")
    return places, setup.recipe_of(options, climate, random)


def _one_place(lat: Any, lon: Any) -> Sites:
    position = [coordinate(str(value).rstrip(", "), axis) for value, axis in ((lat, "lat"), (lon, "lon"))]
    if not np.isfinite(position).all():
        raise InputError(
            f"{lat} {lon} is not a latitude and a longitude. Give degrees, latitude first, as in 13.73 100.56."
        )
    if fault := position_fault(*position):
        raise InputError(f"The site's {fault}")
    name = np.array(["{:.10g} {:.10g}".format(*position)], object)
    return Sites("the site", name, name, np.array(position[:1]), np.array(position[1:]), np.zeros(1, int))
