"""Bilinear interpolation between the centres of a grid, which may be uneven and may have gaps."""

from typing import NamedTuple

import numpy as np

# Centres further apart than this many usual steps are no neighbours.
_WIDEST_STEPS = 20
# An outer cell reaches half a step past its centre, which is one step from the middle between it and its neighbour.
_REACH_STEPS = 1 + 1e-6
# A place whose known neighbours have less than this share of the weight is a gap.
_LEAST_WEIGHT = 0.25 - 1e-9


class AxisPosition(NamedTuple):
    """Where places lie along one axis of a grid."""

    before: np.ndarray
    """The (place,) index of the centre before each place."""
    fraction: np.ndarray
    """The (place,) way from that centre to the next, from 0 to 1, or NaN beyond the edges of the outer cells."""


def position_on_axis(centres: np.ndarray, coordinates: np.ndarray) -> AxisPosition:
    """Return where (place,) coordinates lie among the ascending centres of an axis."""
    before = (np.searchsorted(centres, coordinates) - 1).clip(0, centres.size - 2)
    steps = np.diff(centres)
    fraction = (coordinates - centres[before]) / steps[before]
    # A file that reaches past 180° has a wide gap among its longitudes, which is no part of it.
    between_neighbours = steps[before] <= _WIDEST_STEPS * np.median(steps)
    within_reach = np.abs(fraction - 0.5) <= _REACH_STEPS
    return AxisPosition(before, np.where(between_neighbours & within_reach, fraction.clip(0, 1), np.nan))


def blend(values: np.ndarray, row: np.ndarray, down: np.ndarray, column: np.ndarray, across: np.ndarray) -> np.ndarray:
    """Return (layer, place) values, interpolated from (layer, row, column) values in which NaN is a gap.

    `row` and `down` are the `AxisPosition` of each place among the rows, and `column` and `across` that among the
    columns. A place that lies mostly among gaps is a gap.
    """
    weighted_sum = np.zeros((len(values), row.size))
    total_weight = np.zeros((len(values), row.size))
    for corner_row, row_weight in ((row, 1 - down), (row + 1, down)):
        for corner_column, column_weight in ((column, 1 - across), (column + 1, across)):
            corner = values[:, corner_row, corner_column]
            weight = row_weight * column_weight * np.isfinite(corner)
            weighted_sum += weight * np.nan_to_num(corner)
            total_weight += weight
    return weighted_sum / np.where(total_weight > _LEAST_WEIGHT, total_weight, np.nan)
