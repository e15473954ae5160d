"""A request's background, opened and checked against its map and its stations."""

import os
from collections.abc import Sequence

import numpy as np

from siamsun.calibration.scores import correlation
from siamsun.climate.background import Background
from siamsun.core.period import DAY_NUMBERS
from siamsun.core.station_table import StationTable
from siamsun.engine.area import Area
from siamsun.engine.request import Request
from siamsun.errors import InputError, counted, notify, suggestion
from siamsun.physics.clearsky import clear_day

_FEWEST_TO_CHECK, _LEAST_CORRELATION = 8, 0.3
_SAMPLE_SIDE = 48
Positions = tuple[np.ndarray, np.ndarray]


def background_of(request: Request, models: Sequence[str], places: Positions | None) -> Background | None:
    name, options = request.background, request.options
    if name == "none":
        return None
    if "exell" not in models or options["method"] != "kriging" or not options["drift"]:
        raise InputError(
            "--background is a drift in the kriging of C0–C4, so it needs the exell model, and neither --method idw "
            "nor --no-drift. Leave it out, or leave those out."
        )
    if models[0] != "exell" and options["background"] is not None:
        notify(f"--background shapes only the maps of C0–C4 here, and not the radiation of the {models[0]} model.")
    if name == "thailand":
        return Background()
    if not os.path.exists(name) and not {".", os.sep} & set(name):
        hint = suggestion(name, ("thailand", "none"))
        raise InputError(f"--background: {name!r} is neither a file, nor thailand or none.{hint}")
    from siamsun.readers.rasters import open_raster

    raster, table = open_raster("--background", name), request.table.take(request.table.serves("exell"))
    if raster.count not in (1, 12):
        raise InputError(f"--background {name} has {raster.count} bands: give one for the year, or twelve months.")
    background = Background.of(name, raster, table.lat, table.lon)
    covered = np.isfinite(background.own(*(places or _sample(request.area)))[0]) if background else np.zeros(1, bool)
    if background is None or not (covered.any() or (places is None and _lies_within(background, request.area))):
        extent = ",".join(f"{edge:.2f}" for edge in raster.cells.box)
        raise InputError(
            f"--background {name} has no value above zero {'at these places' if places else 'over the map'}. It spans "
            f"{extent} (W,S,E,N): check its CRS, ask for an area within it, or leave it out."
        )
    if not covered.all():
        where = f"{(~covered).sum():,} of {covered.size:,} places" if places else f"{1 - covered.mean():.0%} of the map"
        notify(f"--background {name} has no usable value at {where}; the built-in background fills in there.")
    _check_against_stations(background, table)
    return background


def _lies_within(background: Background, area: Area) -> bool:
    """A small raster may fall between the cells of the sample."""
    assert background.sample is not None
    (lat, lon), (west, south, east, north) = background.sample, area.grid.box
    return bool(((west < lon) & (lon < east) & (south < lat) & (lat < north)).any())


def _sample(area: Area) -> Positions:
    """Kept cells, spread evenly over the map."""
    grid = area.grid
    rows, columns = (axis.ravel() for axis in np.mgrid[tuple(slice(0, n, 1 + n // _SAMPLE_SIDE) for n in grid.shape)])
    inside = area.region.holds(grid.y[rows], grid.x[columns]) if area.region else np.ones(rows.size, bool)
    return grid.places(rows[inside], columns[inside]) if inside.any() else grid.places(rows, columns)


def _check_against_stations(background: Background, table: StationTable) -> None:
    own = background.own(table.lat, table.lon)[0]
    known, name = np.isfinite(own), background.name
    if known.sum() < _FEWEST_TO_CHECK:
        notify(
            f"--background {name} covers {counted(int(known.sum()), 'station')}, too few to check it against: "
            "its pattern is taken on trust."
        )
        return
    # As radiation, since dividing both by the clear sky would give them a trend in common.
    clear = clear_day(table.lat[known], DAY_NUMBERS[:365, None]).mean(axis=0)
    found = correlation(np.exp(own[known]) * clear, table.columns["c0"][known] * clear)
    if not found >= _LEAST_CORRELATION:
        notify(
            f"--background {name} does not correlate with the {known.sum()} stations that it covers "
            f"(r = {np.nan_to_num(found):.2f}). Check that it is long-term global radiation; siamsun validate shows "
            "whether it helps."
        )
