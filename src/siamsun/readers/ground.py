"""The user's DEM as the ground that casts shadows: checked, and read in metres at any level of a pyramid."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from siamsun.core.projection import is_projected, metres_in_unit
from siamsun.data import builtin
from siamsun.errors import InputError, notify
from siamsun.readers.dem import HEIGHTS, VOIDS, metres_in
from siamsun.readers.gridded import GridFile, open_grid
from siamsun.relief.rays import LEVELS, POOL, pooled

# Wide, since a GeoTIFF in strips can only be read in whole rows.
_BLOCK = (POOL ** (LEVELS - 1), 2 * POOL ** (LEVELS - 1))
_SAMPLES, _SAMPLE_SIDE = 6, 128
_LEAST_CELL = 0.009
_FOOT, _SEA_FLOOR = 0.3048, -10


@dataclass(frozen=True)
class Ground:
    file: GridFile
    metres: float
    """In a unit of its heights."""
    relief: float = field(default=0.0, compare=False)
    """Metres from its lowest to its highest ground, in a sample."""

    def heights(self, level: int, rows: slice, columns: slice) -> np.ndarray:
        """As `relief.rays.Heights`."""
        out = np.full((rows.stop - rows.start, columns.stop - columns.start), np.nan, np.float32)
        overlaps = []
        for axis, block, size in zip((rows, columns), _BLOCK, self.file.grid.shape, strict=True):
            side, found = block // POOL**level, []
            for i in range(max(axis.start // side, 0), min(-(-axis.stop // side), -(-size // block))):
                start, stop = max(axis.start, i * side), min(axis.stop, (i + 1) * side)
                found.append(
                    (i, slice(start - axis.start, stop - axis.start), slice(start - i * side, stop - i * side))
                )
            overlaps.append(found)
        for i, to_rows, from_rows in overlaps[0]:
            for j, to_columns, from_columns in overlaps[1]:
                values = _coarse(self, i, j)[level - 1] if level else _block(self, i, j)
                out[to_rows, to_columns] = values[from_rows, from_columns]
        return out


def _in_metres(values: np.ndarray, metres: float) -> np.ndarray:
    """With NaN for what elevation models use as nodata without saying so."""
    heights = values * np.float32(metres)
    return np.where(np.isin(values, VOIDS) | (heights < HEIGHTS[0]) | (heights > HEIGHTS[1]), np.nan, heights)


@lru_cache(maxsize=12)
def _block(ground: Ground, i: int, j: int) -> np.ndarray:
    (rows, columns), (height, width) = ground.file.grid.shape, _BLOCK
    values = ground.file.read(
        slice(i * height, min((i + 1) * height, rows)), slice(j * width, min((j + 1) * width, columns))
    )
    out = np.full(_BLOCK, np.nan, np.float32)
    out[: values.shape[0], : values.shape[1]] = _in_metres(values, ground.metres)
    return out


@lru_cache(maxsize=512)
def _coarse(ground: Ground, i: int, j: int) -> list[np.ndarray]:
    levels = [_block(ground, i, j)]
    for _ in range(1, LEVELS):
        levels.append(pooled(levels[-1]))
    return levels[1:]


def open_ground(option: str, source: Any, height_units: str | None) -> Ground:
    """Only a sample of the heights is read, unless all of that is void."""
    file = open_grid(option, source)
    if file.bands > 1:
        raise InputError(
            f"{file.label} has {file.bands} bands, and a DEM has one. Keep one, as with gdal_translate -b 1."
        )
    if not np.isfinite(file.grid.box).all() or np.abs(file.grid.box[1::2]).max() > 90.1:
        raise InputError(f"{file.label} lies nowhere on the Earth in the CRS that it names. Assign the right one.")
    if (cell := np.hypot(*file.grid.strides(0, 0)).min()) < _LEAST_CELL:
        raise InputError(
            f"{file.label} has cells of {cell:.2g} m in the CRS that it names. If they are degrees, assign EPSG:4326."
        )
    in_feet = is_projected(file.grid.crs) and abs(metres_in_unit(file.grid.crs) - _FOOT) < 1e-3
    metres = metres_in(file.label, height_units or file.units or ("ft" if in_feet else "m"))
    if in_feet and not (height_units or file.units):
        notify(f"{file.label} has a CRS in feet, so its heights are taken as feet. If not, add --height-units m.")
    rows, columns, values = _sample(file)
    known = np.isfinite(heights := _in_metres(values, metres))
    if (odd := np.unique(values[np.isfinite(values) & ~known])).size > len(VOIDS):
        raise InputError(
            f"{file.label} has heights from {odd[0]:,.0f} to {odd[-1]:,.0f}, which no ground has in metres. If they "
            f"are feet, add --height-units ft."
        )
    if odd.size:
        notify(f"{file.label} holds {odd[0]:g} as if it were a height. Such cells are taken as voids.")
    heights = heights[known] if known.any() else _first_heights(Ground(file, metres))
    if np.mean(heights < _SEA_FLOOR) > 0.02:
        notify(
            f"{file.label} goes down to {heights.min():,.0f} m, which is taken as dry ground. If that is the sea "
            f"floor, set it to 0 first."
        )
    if known.any() and not (height_units or file.units or in_feet):
        every = 1 + heights.size // 2000
        usual = np.nanmean(builtin.elevation().at(*file.grid.places(rows[known][::every], columns[known][::every])))
        if usual > 50 and 2.3 < heights.mean() / usual < 4.7:
            notify(
                f"{file.label} averages {heights.mean():,.0f}, where the land is about {usual:,.0f} m high. Its "
                f"heights are taken as metres; if they are feet, add --height-units ft."
            )
    return Ground(file, metres, float(np.ptp(heights)))


def _sample(file: GridFile) -> np.ndarray:
    """The rows, the columns and the values of squares spread over the raster."""
    rows, columns = (
        [slice(at, min(at + _SAMPLE_SIDE, size)) for at in range(0, size, max(size // _SAMPLES, _SAMPLE_SIDE))]
        for size in file.grid.shape
    )
    parts = [[*np.mgrid[down, across], file.read(down, across)] for down in rows for across in columns]
    return np.hstack([np.reshape(part, (3, -1)) for part in parts])


def _first_heights(ground: Ground) -> np.ndarray:
    for i, j in np.ndindex(*(-(-size // block) for size, block in zip(ground.file.grid.shape, _BLOCK, strict=True))):
        if np.isfinite(values := _block(ground, i, j)).any():
            return values[np.isfinite(values)]
    raise InputError(
        f"{ground.file.label} has no height at all: every cell is nodata. Check the file and its nodata value."
    )
