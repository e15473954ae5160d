"""A request's background, opened and checked against its map and its stations."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from siamsun.calibration.scores import correlation
from siamsun.climate.background import Background
from siamsun.core.area import Area
from siamsun.core.period import DAY_NUMBERS
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.errors import InputError, counted, notify, suggestion
from siamsun.physics.clearsky import clear_day
from siamsun.request.request import Request
from siamsun.request.stations import is_unknown_name

_NAMES = ("thailand", "none")
# A raster is checked against this many stations at least, and should correlate with them this well.
_FEWEST_TO_CHECK = 8
_LEAST_CORRELATION = 0.3
# Its cover of a map is judged at up to this many rows and columns.
_SAMPLE_SIDE = 48


class Points(NamedTuple):
    """The latitudes and longitudes of some places, in degrees."""

    lat: np.ndarray
    lon: np.ndarray


def given_background(request: Request) -> str | None:
    """Return "thailand", "none" or the name of a raster, as --background says, or None if it was left out."""
    given = request.options["background"]
    if given is None:
        return None
    if not isinstance(given, str | os.PathLike):
        from siamsun.readers.rasters.opening import name_of

        return name_of(given)
    text = os.fspath(given)
    name = text.strip().lower()
    return name if name in _NAMES else text


def background_of(
    request: Request, table: StationTable, models: Sequence[str], where: Area | Points
) -> Background | None:
    """Return the background that the kriging of C0–C4 follows, if any. The first of `models` gives the radiation."""
    can_follow = "exell" in models and request.options["method"] == "kriging" and request.options["drift"]
    name = given_background(request)
    if name is None:
        return Background() if can_follow and table.source in builtin.WITH_BACKGROUND else None
    if name == "none":
        return None
    if not can_follow:
        raise InputError(
            "--background is a drift in the kriging of C0–C4, so it needs the exell model, and neither --method idw "
            "nor --no-drift. Leave it out, or leave those out."
        )
    if models[0] != "exell":
        notify(f"--background shapes only the maps of C0–C4 here, and not the radiation of the {models[0]} model.")
    if name == "thailand":
        return Background()
    source = request.options["background"]
    if isinstance(source, str | os.PathLike) and is_unknown_name(name) and "*" not in name:
        raise InputError(f"--background: {name!r} is neither a file, nor thailand or none.{suggestion(name, _NAMES)}")
    return _from_raster(source, name, table.take(table.serves("exell")), where)


def _from_raster(source: Any, name: str, table: StationTable, where: Area | Points) -> Background:
    """Return the user's raster as a background, with a notice wherever it falls short."""
    from siamsun.readers.rasters.sampling import open_raster

    raster = open_raster("--background", source)
    if raster.count not in (1, 12):
        raise InputError(f"--background {name} has {raster.count} bands: give one for the year, or twelve months.")
    background = Background.of(name, raster, table.lat, table.lon)
    if background is None or not _check_cover(background, where):
        extent = ",".join(f"{edge:.2f}" for edge in raster.cells.box)
        place = "over the map" if isinstance(where, Area) else "at these places"
        raise InputError(
            f"--background {name} has no value above zero {place}. It spans "
            f"{extent} (W,S,E,N): check its CRS, ask for an area within it, or leave it out."
        )
    _check_against_stations(background, table)
    return background


def _check_cover(background: Background, where: Area | Points) -> bool:
    """Say whether a raster has any value where it is needed. If it has only some, give a notice."""
    points = _sample(where) if isinstance(where, Area) else where
    covered = np.isfinite(background.from_raster(points.lat, points.lon).annual)
    if isinstance(where, Area):
        # A small raster may fall between the cells of the sample.
        has_any = covered.any() or _lies_within(background, where)
        gaps = f"{1 - covered.mean():.0%} of the map"
    else:
        has_any = covered.any()
        gaps = f"{(~covered).sum():,} of {covered.size:,} places"
    if has_any and not covered.all():
        notify(f"--background {background.name} has no usable value at {gaps}; the built-in background fills in there.")
    return bool(has_any)


def _lies_within(background: Background, area: Area) -> bool:
    """Say whether some of a raster's values lie within an area's rectangle."""
    assert background.sample is not None
    lat, lon = background.sample
    west, south, east, north = area.grid.box
    return bool(((west < lon) & (lon < east) & (south < lat) & (lat < north)).any())


def _sample(area: Area) -> Points:
    """Return the centres of some cells spread evenly over an area: only kept ones, if the spread meets any."""
    grid = area.grid
    height, width = grid.shape
    lattice = np.mgrid[0 : height : 1 + height // _SAMPLE_SIDE, 0 : width : 1 + width // _SAMPLE_SIDE]
    rows, columns = lattice.reshape(2, -1)
    if area.region:
        kept = area.region.holds(grid.y[rows], grid.x[columns])
        if kept.any():
            rows, columns = rows[kept], columns[kept]
    return Points(*grid.places(rows, columns))


def _check_against_stations(background: Background, table: StationTable) -> None:
    """Give a notice unless a raster's annual pattern agrees with the stations that it covers."""
    log_clearness = background.from_raster(table.lat, table.lon).annual
    covered = np.isfinite(log_clearness)
    count = int(covered.sum())
    if count < _FEWEST_TO_CHECK:
        notify(
            f"--background {background.name} covers {counted(count, 'station')}, too few to check it against: "
            "its pattern is taken on trust."
        )
        return
    # They are compared as radiation, since dividing both by the clear sky would give them a trend in common.
    clear_sky = clear_day(table.lat[covered], DAY_NUMBERS[:365, None]).mean(axis=0)
    agreement = correlation(np.exp(log_clearness[covered]) * clear_sky, table.columns["c0"][covered] * clear_sky)
    if not agreement >= _LEAST_CORRELATION:
        notify(
            f"--background {background.name} does not correlate with the {count} stations that it covers "
            f"(r = {np.nan_to_num(agreement):.2f}). Check that it is long-term global radiation; siamsun validate "
            "shows whether it helps."
        )
