"""Tables of a law's quantiles, by its mean and by a standard normal value z, and the fast look-up in them."""

import numpy as np

from siamsun.core.compiled import kernel

f32 = np.float32

# A table has a row for each of these means, as shares of the top of the law's range.
_LEAST_MEAN = 0.02
_GREATEST_MEAN = 0.98
_MEAN_STEPS = 96
TABLE_MEANS = np.linspace(_LEAST_MEAN, _GREATEST_MEAN, _MEAN_STEPS + 1)
# The rows are 0.01 apart.
_ROWS_PER_MEAN = 100

# It has a column for each of these values of z.
Z_LIMIT = 5.0
_Z_STEPS = 200
TABLE_Z = np.linspace(-Z_LIMIT, Z_LIMIT, _Z_STEPS + 1)
_COLUMNS_PER_Z = _Z_STEPS / (2 * Z_LIMIT)

# Positions are held just short of the last row and the last column, so that each lies within a square of the table.
_LAST_ROW = f32(_MEAN_STEPS - 0.001)
_LAST_COLUMN = f32(_Z_STEPS - 0.001)
# The look-up works on this many values at a time.
_PIECE = 512


def quantile_table(quantiles: np.ndarray) -> np.ndarray:
    """Turn (mean, z) quantiles at `TABLE_MEANS` and `TABLE_Z` into the flat float32 table of `look_up_quantiles`.

    Each square between two means and two values of z has the four coefficients of its bilinear function, side by side
    in memory.
    """
    change_with_mean = np.diff(quantiles, axis=0)
    change_with_z = np.diff(quantiles, axis=1)
    twist = np.diff(change_with_mean, axis=1)
    corner = quantiles[:-1, :-1]
    coefficients = np.stack([corner, change_with_z[:-1], change_with_mean[:, :-1], twist], axis=-1)
    return coefficients.astype(f32).ravel()


@kernel
def look_up_quantiles(mean: np.ndarray, z: np.ndarray, table: np.ndarray, top: np.float32) -> None:
    """Turn float32 (day, hour, cell) z, in place, into values of a tabled law with a (day, cell) mean.

    The law ranges from 0 to `top`. A mean or a z beyond the table is held to its edge, and NaN to its lower edge.
    The work goes in pieces, so that the arithmetic is vectorised and only the fetching goes value by value.
    """
    day_count, hour_count, cell_count = z.shape
    rows_per_mean = f32(_ROWS_PER_MEAN) / top
    # For each value of a piece: its square of the table, and how far into that square it lies along each axis.
    square = np.empty(_PIECE, np.uint32)
    along_mean = np.empty(_PIECE, f32)
    along_z = np.empty(_PIECE, f32)
    # A complex number serves only to move a square's four coefficients in one step.
    all_squares = table.view(np.complex128)
    fetched = np.empty(_PIECE, np.complex128)
    coefficients = fetched.view(f32)

    for line in range(day_count * hour_count):
        day = line // hour_count
        hour = line % hour_count
        for start in range(0, cell_count, _PIECE):
            means = mean[day, start : start + _PIECE]
            values = z[day, hour, start : start + _PIECE]
            for cell in range(values.size):
                row = means[cell] * rows_per_mean - f32(_LEAST_MEAN * _ROWS_PER_MEAN)
                row = min(row, _LAST_ROW) if row > 0 else f32(0)
                column = (values[cell] + f32(Z_LIMIT)) * f32(_COLUMNS_PER_Z)
                column = min(column, _LAST_COLUMN) if column > 0 else f32(0)
                whole_row = np.floor(row)
                whole_column = np.floor(column)
                square[cell] = np.int32(whole_row * f32(_Z_STEPS) + whole_column)
                along_mean[cell] = row - whole_row
                along_z[cell] = column - whole_column
            for cell in range(values.size):
                fetched[cell] = all_squares[square[cell]]
            for cell in range(values.size):
                corner = coefficients[4 * cell]
                change_with_z = coefficients[4 * cell + 1]
                change_with_mean = coefficients[4 * cell + 2]
                twist = coefficients[4 * cell + 3]
                at_lower_mean = corner + along_z[cell] * change_with_z
                values[cell] = at_lower_mean + along_mean[cell] * (change_with_mean + along_z[cell] * twist)
