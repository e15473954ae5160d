"""A few days that stand for a month.

Expected light changes smoothly from day to day, so its hours need be worked out on no more than these.
"""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from siamsun.core.period import Period

_DAYS_A_MONTH = 3
# A part of a month that is no longer than this keeps all its days.
_LONGEST_UNSAMPLED = 3 * _DAYS_A_MONTH


def sample_days(period: Period) -> tuple[np.ndarray, np.ndarray]:
    """Return some days of each month of the period, in days since 1970, and the number of days that each stands for."""
    month_edges = replace(period, step="month").edges.tolist()
    days = []
    weights = []
    for first_day, next_first_day in pairwise(month_edges):
        offsets, month_weights = _quadrature(next_first_day - first_day)
        days.append(first_day + offsets)
        weights.append(month_weights)
    return np.concatenate(days), np.concatenate(weights)


@cache
def _quadrature(length: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the days that stand for a run of this many, counted from its first, and their weights.

    They are the days nearest to Gauss's points, and the weights make their sum exact for a parabola.
    """
    if length <= _LONGEST_UNSAMPLED:
        return np.arange(length), np.ones(length)
    gauss_points, _ = np.polynomial.legendre.leggauss(_DAYS_A_MONTH)
    middle = (length - 1) / 2
    days = np.rint(middle + gauss_points * length / 2).astype(int)
    powers = np.vander(np.linspace(-1, 1, length), _DAYS_A_MONTH)
    weights = np.linalg.solve(powers[days].T, powers.sum(axis=0))
    return days, weights.round(9)
