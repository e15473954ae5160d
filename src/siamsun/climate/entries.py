"""Daily quantities, averaged over the day or the month that each entry of some records stands for."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from siamsun.core.period import day_number, month_lengths, months_of
from siamsun.core.records import Records


class CoveredDays(NamedTuple):
    """All the days that the entries of some records stand for, entry after entry."""

    days: np.ndarray
    """The (day,) days since 1970."""
    starts: np.ndarray
    """The (entry,) index of each entry's first day."""
    lengths: np.ndarray
    """The (entry,) number of each entry's days."""

    @classmethod
    def of(cls, records: Records) -> "CoveredDays":
        """Return the days of these records."""
        lengths = records.lengths
        starts = np.cumsum(lengths) - lengths
        days = np.repeat(records.day - starts, lengths) + np.arange(lengths.sum())
        return cls(days, starts, lengths)


def mean_over_entries(records: Records, function: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
    """Return the (entry,) means of a function of latitude and day of the year, each at its entry's station."""
    lat = records.lat[:, None]
    steps, step_of_entry = np.unique(records.day, return_inverse=True)
    if not records.monthly:
        day_numbers, number_of_step = np.unique(day_number(steps), return_inverse=True)
        return function(lat, day_numbers)[records.station, number_of_step[step_of_entry]]

    means = np.empty((steps.size, records.lat.size))
    lengths = month_lengths(months_of(steps))
    for step, first_day in enumerate(steps):
        days = first_day + np.arange(lengths[step])
        means[step] = function(lat, day_number(days)).mean(axis=1)
    return means[step_of_entry, records.station]


def at_entries(records: Records, series: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Return the (entry,) means of one place's series, which is a function from days since 1970 to (day, 1) values."""
    if not records.day.size:
        return np.zeros(0)
    covered = CoveredDays.of(records)
    daily = series(covered.days)[:, 0].astype(float)
    return np.add.reduceat(daily, covered.starts) / covered.lengths
