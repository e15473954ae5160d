"""The slope of the ground, after Horn (1981)."""

import numpy as np

from siamsun.core.compiled import kernel

f32 = np.float32
# The mapmaker's sun stands 45° high in the north-west. So the sine and the cosine of its height are the same.
_MAP_SUN_AZIMUTH = 315
_MAP_SUN_SINE = 0.5**0.5
_SHADES = 256


def rises(heights: np.ndarray) -> np.ndarray:
    """Return the (2, row, column) rise to the next column and to the next row, for all but the outermost cells.

    Beside a void, it comes from the neighbours that have a height.
    """
    to_next_column = _rise_along_rows(np.ascontiguousarray(heights))
    to_next_row = _rise_along_rows(np.ascontiguousarray(heights.T)).T
    return np.array([to_next_column, to_next_row])


@kernel
def _rise_along_rows(heights: np.ndarray) -> np.ndarray:
    """Return the rise to the next column, for all but the outermost cells.

    It is the mean over the cell's own row, which counts twice, and the rows on either side.
    """
    rows, columns = heights.shape[0] - 2, heights.shape[1] - 2
    in_row = np.empty((rows + 2, columns), f32)
    for row in range(rows + 2):
        for column in range(columns):
            before = heights[row, column + 1] - heights[row, column]
            after = heights[row, column + 2] - heights[row, column + 1]
            if np.isnan(before):
                rise = after
            elif np.isnan(after):
                rise = before
            else:
                rise = (before + after) / f32(2)
            in_row[row, column] = rise

    mean = np.empty((rows, columns), f32)
    for row in range(rows):
        for column in range(columns):
            total = f32(0)
            count = f32(0)
            for offset in (0, 1, 1, 2):
                rise = in_row[row + offset, column]
                if not np.isnan(rise):
                    total += rise
                    count += f32(1)
            mean[row, column] = total / max(count, f32(1))
    return mean


def normals(rise: np.ndarray, strides: np.ndarray) -> np.ndarray:
    """Return the (3, …) east, north and upward parts of the ground's unit normal.

    `rise` is (2, …), as `rises` gives it, and `strides` is (…, 2, 2), as `Grid.strides` gives it.
    """
    cells_per_metre = np.linalg.inv(strides).astype(f32)
    east = -(rise[0] * cells_per_metre[..., 0, 0] + rise[1] * cells_per_metre[..., 1, 0])
    north = -(rise[0] * cells_per_metre[..., 0, 1] + rise[1] * cells_per_metre[..., 1, 1])
    length = np.sqrt(1 + east * east + north * north)
    return np.array([east, north, np.ones_like(east)]) / length


def slope_and_aspect(normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the slope and the aspect in degrees, from (3, …) normals.

    The aspect is the way that the ground faces, clockwise from true north. Level ground has none, and gets NaN.
    """
    east, north, up = normal
    horizontal = np.sqrt(east * east + north * north)
    slope = np.degrees(np.arctan2(horizontal, up))
    aspect = np.degrees(np.arctan2(-east, -north)) + 180
    aspect = np.where(aspect < 360, aspect, 0)
    return slope, np.where(horizontal > 0, aspect, np.nan)


def normal_of(tilt: np.ndarray, azimuth: np.ndarray | float) -> np.ndarray:
    """Return the float32 (3, …) normals of planes with these angles in degrees. This undoes `slope_and_aspect`."""
    tilt_radians, azimuth_radians = np.broadcast_arrays(np.radians(tilt), np.radians(azimuth))
    east = np.sin(tilt_radians) * np.sin(azimuth_radians)
    north = np.sin(tilt_radians) * np.cos(azimuth_radians)
    up = np.cos(tilt_radians)
    return np.array([east, north, up], f32)


def hillshade(slope: np.ndarray, aspect: np.ndarray) -> np.ndarray:
    """Return the ground's brightness under the mapmaker's sun, from 0 to 1 in 256 shades. Angles are in degrees."""
    tilt = np.radians(slope)
    turn_from_sun = np.radians(np.nan_to_num(aspect) - _MAP_SUN_AZIMUTH)
    # This is the cosine of the angle of incidence, over the sine of the sun's height.
    lit = np.maximum(np.cos(tilt) + np.sin(tilt) * np.cos(turn_from_sun), 0)
    return np.rint(lit * f32(_SHADES * _MAP_SUN_SINE)) / _SHADES
