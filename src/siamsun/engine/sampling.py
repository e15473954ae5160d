"""A few days that stand for a month. Expected light changes smoothly from day to day, so its hours need be worked out
on no more."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from siamsun.core.period import Period

_DAYS_A_MONTH = 3


@cache
def _rule(length: int) -> tuple[np.ndarray, np.ndarray]:
    """The days nearest to Gauss's points, and the weights that make their sum exact for a parabola."""
    if length <= 3 * _DAYS_A_MONTH:
        return np.arange(length), np.ones(length)
    days = np.rint((length - 1) / 2 + np.polynomial.legendre.leggauss(_DAYS_A_MONTH)[0] * length / 2).astype(int)
    powers = np.vander(np.linspace(-1, 1, length), _DAYS_A_MONTH)
    return days, np.linalg.solve(powers[days].T, powers.sum(axis=0)).round(9)


def sample_days(period: Period) -> tuple[np.ndarray, np.ndarray]:
    """Days of each month of the period, and how many days each stands for."""
    rules = [(first, *_rule(after - first)) for first, after in pairwise(replace(period, step="month").edges.tolist())]
    return np.concatenate([first + days for first, days, _ in rules]), np.concatenate([rule[2] for rule in rules])
