"""The slope of the ground, after Horn (1981)."""

import numpy as np

from siamsun.core.compiled import kernel


def rises(heights: np.ndarray) -> np.ndarray:
    """(2, row, column): the rise to the next column and to the next row, for all but the outermost cells. Beside a
    void, it comes from the neighbours that have a height."""
    return np.array([_across(np.ascontiguousarray(heights)), _across(np.ascontiguousarray(heights.T)).T])


@kernel
def _across(z: np.ndarray) -> np.ndarray:
    """The mean over the cell's own row, which counts twice, and the rows on either side."""
    f32 = np.float32
    by_row = np.empty((z.shape[0], z.shape[1] - 2), f32)
    for row in range(z.shape[0]):
        for column in range(by_row.shape[1]):
            before, after = z[row, column + 1] - z[row, column], z[row, column + 2] - z[row, column + 1]
            by_row[row, column] = after if before != before else before if after != after else (before + after) / f32(2)
    out = np.empty((z.shape[0] - 2, by_row.shape[1]), f32)
    for row in range(out.shape[0]):
        for column in range(out.shape[1]):
            total, count = f32(0), f32(0)
            for offset in (0, 1, 1, 2):
                rise = by_row[row + offset, column]
                total += rise if rise == rise else f32(0)
                count += f32(rise == rise)
            out[row, column] = total / max(count, f32(1))
    return out


def normals(rise: np.ndarray, strides: np.ndarray) -> np.ndarray:
    """The east, north and upward parts of the ground's unit normal, from (2, …) `rises` and the (…, 2, 2) strides of
    `Grid.strides`."""
    inverse = np.linalg.inv(strides).astype(np.float32)
    east, north = (-(rise[0] * inverse[..., 0, axis] + rise[1] * inverse[..., 1, axis]) for axis in (0, 1))
    return np.array([east, north, np.ones_like(east)]) / np.sqrt(1 + east * east + north * north)


def slope_and_aspect(normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In degrees. The aspect is the way that the ground faces, clockwise from true north; level ground has none."""
    east, north, up = normal
    lean, aspect = np.sqrt(east * east + north * north), np.degrees(np.arctan2(-east, -north)) + 180
    return np.degrees(np.arctan2(lean, up)), np.where(lean > 0, np.where(aspect < 360, aspect, 0), np.nan)


def normal_of(tilt: np.ndarray, azimuth: np.ndarray | float) -> np.ndarray:
    """The inverse of `slope_and_aspect`."""
    beta, facing = np.broadcast_arrays(np.radians(tilt), np.radians(azimuth))
    return np.array([np.sin(beta) * np.sin(facing), np.sin(beta) * np.cos(facing), np.cos(beta)], np.float32)


def hillshade(slope: np.ndarray, aspect: np.ndarray) -> np.ndarray:
    """From 0 to 1 in 256 shades, under the mapmaker's sun: 45° high in the north-west."""
    beta, turn = np.radians(slope), np.radians(np.nan_to_num(aspect) - 315)
    return np.rint(np.maximum(np.cos(beta) + np.sin(beta) * np.cos(turn), 0) * np.float32(256 * 0.5**0.5)) / 256
