"""Telling the zeros that fill out a warped or clipped DEM from the sea, and from ground that lies at zero.

A collar meets the ground in a cliff, where a shore slopes down to the sea. Far from the sea it is certain, and is taken
as voids. Near the sea it can only be suspected. A model of heights above the ground has cliffs too, but they are the
walls of many buildings, which are lower than the land or cover little of it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from siamsun.errors import notify
from siamsun.readers.rasters.survey import FINE_METRES, Land, PlacedRaster, Square, flattened
from siamsun.readers.rasters.voids import in_metres

# The ground is looked at this many cells in from a zero, and twice as far, since resampling may have blurred its rim.
_RIM_CELLS = 2
# The first of those two steps is a cliff if it is this many times the second, and is high enough: this many metres, or
# as high as a cell is wide.
_CLIFF_RATIO = 3
_CLIFF_METRES = 20
# Zeros are a collar if this share of their rim is cliffs.
_LEAST_CLIFF_SHARE = 0.3
# Where most zeros may be the sea, this share of the rim must lie inland.
_LEAST_INLAND_SHARE = 0.1
# The rest of the DEM is ground, and not things on it, if it is this share of the cells or has this many heights.
_LEAST_GROUND_SHARE = 0.25
_FEWEST_HEIGHTS = 50
# A row or a column crosses the rim of a collar about twice. Among buildings it crosses more walls than this.
_MOST_CROSSINGS = 3
_ADVICE = "tag 0 as nodata, as with gdal_edit -a_nodata 0."


class _Rim(NamedTuple):
    """The zeros that have ground beside them. Each array is (rim cell,), once for each side that has ground."""

    rows: np.ndarray
    columns: np.ndarray
    is_cliff: np.ndarray
    is_inland: np.ndarray
    line_count: float
    """The number of the sample's rows and columns that cross the rim."""


def is_inland(land: Land) -> np.ndarray:
    """Say which cells lie where neither the sea nor a plain at its level is near."""
    return land.lowest > 0


def has_inland_collar(raster: PlacedRaster, sample: Sequence[Square], metres_per_unit: float) -> bool:
    """Say whether a DEM's zeros are voids wherever they lie inland. Any collar gets a notice, also near the sea."""
    heights = flattened(in_metres(square.values, metres_per_unit) for square in sample)
    is_zero = heights == 0
    is_ground = np.isfinite(heights) & ~is_zero
    if not (is_zero.any() and is_ground.any()):
        return False
    rim = _rim(sample, metres_per_unit, min(_CLIFF_METRES, raster.cell_metres))
    is_wide = is_ground.sum() >= _LEAST_GROUND_SHARE * np.isfinite(heights).sum()
    is_varied = np.unique(heights[is_ground]).size >= _FEWEST_HEIGHTS
    has_one_rim = rim.rows.size <= _MOST_CROSSINGS * rim.line_count
    may_be_buildings = raster.cell_metres < FINE_METRES and not (is_wide and has_one_rim)
    if may_be_buildings or not (is_wide or is_varied):
        return False

    label = raster.file.label
    inland = flattened(is_inland(square.land) for square in sample)
    lowest_land = flattened(square.land.lowest for square in sample)
    is_as_high_as_land = np.median(heights[is_ground]) >= np.median(np.nan_to_num(lowest_land[is_ground])) / 2
    if is_as_high_as_land and _ends_in_cliffs_inland(rim, inland[is_zero]):
        lowland = " Near the sea or its level, zeros stay as they are." if (is_zero & ~inland).any() else ""
        notify(
            f"{label} holds 0 where the land is about {np.median(lowest_land[is_zero & inland]):,.0f} m high or more, "
            f"as in the collar of a warped or clipped raster. Such cells are taken as voids.{lowland} To be sure, "
            f"{_ADVICE}"
        )
        return True
    if is_varied and _has_zero_corner(raster, sample) and _ends_in_cliffs_on_land(raster, rim):
        notify(
            f"{label} drops to 0 in cliffs, as at the collar of a warped or clipped raster. The zeros are taken as the "
            f"sea, or as level ground. If they stand for no data, {_ADVICE}"
        )
    return False


def _ends_in_cliffs_inland(rim: _Rim, are_zeros_inland: np.ndarray) -> bool:
    """Say whether the ground drops to the zeros in cliffs, where no sea can be."""
    cliffs = rim.is_cliff[rim.is_inland]
    is_mostly_inland = bool(are_zeros_inland.mean() > 0.5)
    if not cliffs.size:
        # The sample of a large DEM may miss the rim.
        return is_mostly_inland
    # The built-in heights miss a narrow inlet of the sea, whose rim is then a small part of a long shore.
    is_more_than_inlet = is_mostly_inland or rim.is_inland.mean() >= _LEAST_INLAND_SHARE
    return bool(is_more_than_inlet and cliffs.mean() >= _LEAST_CLIFF_SHARE)


def _has_zero_corner(raster: PlacedRaster, sample: Sequence[Square]) -> bool:
    """Say whether one of the DEM's four corners is zero, as some corner of every collar is."""
    row_count, column_count = raster.file.shape
    for square in sample:
        rows, columns = np.ogrid[square.rows, square.columns]
        is_corner = np.isin(rows, (0, row_count - 1)) & np.isin(columns, (0, column_count - 1))
        if (square.values[is_corner] == 0).any():
            return True
    return False


def _rim(sample: Sequence[Square], metres_per_unit: float, least_cliff_metres: float) -> _Rim:
    """Find the rim of the zeros, by looking along the rows and the columns of each square in both directions."""
    parts = []
    line_count = 0.0
    for square in sample:
        heights = in_metres(square.values, metres_per_unit)
        layers = heights, *np.broadcast_arrays(*np.ogrid[square.rows, square.columns]), is_inland(square.land)
        for turns in range(4):
            turned, rows, columns, inland = (np.rot90(layer, turns) for layer in layers)
            reach = 2 * _RIM_CELLS
            beside = turned[:, 1:][:, : max(turned.shape[1] - reach, 0)]
            line, step = np.nonzero((turned[:, :-reach] == 0) & np.isfinite(beside) & (beside != 0))
            near, far = turned[line, step + _RIM_CELLS], turned[line, step + reach]
            is_cliff = np.abs(near) > np.maximum(_CLIFF_RATIO * np.abs(far - near), least_cliff_metres)
            parts.append((rows[line, step], columns[line, step], is_cliff, inland[line, step]))
            # Each line is looked along twice.
            line_count += np.unique(line).size / 2
    rows, columns, is_cliff, inland = map(np.concatenate, zip(*parts, strict=True))
    return _Rim(rows, columns, is_cliff, inland, line_count)


def _ends_in_cliffs_on_land(raster: PlacedRaster, rim: _Rim) -> bool:
    """Say whether enough of the rim is cliffs whose foot is not in the sea, as far as Thailand's outline tells."""
    if not rim.is_cliff.size or rim.is_cliff.mean() < _LEAST_CLIFF_SHARE:
        return False
    from siamsun.readers.vectors import find_zones

    lat, lon = raster.places(rim.rows, rim.columns)
    is_on_land = rim.is_inland | find_zones(None).region().holds(lat, lon)
    return bool((rim.is_cliff & is_on_land).mean() >= _LEAST_CLIFF_SHARE)
