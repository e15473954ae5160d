"""Radiation that was measured by the hour or finer, as it stood before it was summed to days."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from siamsun.core.period import MINUTES_PER_DAY


class DayGrid(NamedTuple):
    """One station's intervals, with a row for each day from its first to its last, and a column for each time."""

    day: np.ndarray
    """The (day,) days since 1970, without a break unless the grid was made with `every_day=False`."""
    minute: np.ndarray
    """The (slot,) minutes from Thai midnight to the middle of each interval."""
    length: float
    """The minutes that an interval lasts."""
    ghi: np.ndarray
    """The (day, slot) mean irradiance in W/m². NaN is a gap."""


@dataclass(frozen=True)
class Intervals:
    """Every interval that has a value, also on incomplete days, sorted by station and then by time."""

    station: np.ndarray
    """The (interval,) station, as an index into the names of the `Records` that hold them."""
    middle: np.ndarray
    """The (interval,) middle, in minutes since 1970 began in Thailand."""
    length: np.ndarray
    """The (interval,) length in minutes."""
    ghi: np.ndarray
    """The (interval,) mean global horizontal irradiance in W/m²."""

    @property
    def day(self) -> np.ndarray:
        """The (interval,) Thai day since 1970."""
        return (self.middle // MINUTES_PER_DAY).astype(np.int64)

    def take(self, rows: np.ndarray | slice) -> "Intervals":
        """Return the intervals that a mask, indices or a slice picks."""
        return Intervals(self.station[rows], self.middle[rows], self.length[rows], self.ghi[rows])

    def of_station(self, index: int) -> "Intervals":
        """Return the intervals of one station."""
        start, stop = np.searchsorted(self.station, [index, index + 1])
        return self.take(slice(start, stop))

    def renumbered(self, numbers: np.ndarray) -> "Intervals":
        """Return the intervals with the (station,) `numbers` in place of their stations' own."""
        return replace(self, station=numbers[self.station])

    def grid(self, every_day: bool = True) -> DayGrid:
        """Return the intervals, which must be of one station and at least one, by day and time of day.

        If they differ in length, as those of two files may, the shorter ones are averaged over the longest. Without
        `every_day`, the days that have no interval get no row.
        """
        length = float(self.length.max())
        a_longest_start = self.middle[self.length.argmax()] - length / 2
        first_middle = (a_longest_start + length / 2) % MINUTES_PER_DAY % length
        minute = np.arange(first_middle, MINUTES_PER_DAY, length)
        day = self.day
        days = np.arange(day[0], day[-1] + 1) if every_day else day[np.diff(day, prepend=day[0] - 1) > 0]
        slot = np.rint((self.middle % MINUTES_PER_DAY - first_middle) / length).astype(np.int64)
        cell = days.searchsorted(day) * minute.size + slot.clip(0, minute.size - 1)
        minutes = np.bincount(cell, self.length, days.size * minute.size)
        sums = np.bincount(cell, self.length * self.ghi, days.size * minute.size)
        ghi = np.where(minutes >= length, sums / np.maximum(minutes, 1), np.nan)
        return DayGrid(days, minute, length, ghi.reshape(days.size, minute.size).astype(np.float32))


def joined(parts: Sequence[Intervals]) -> Intervals:
    """Return the intervals of several files, whose stations share their numbers. One that repeats counts once."""
    together = Intervals(
        station=np.concatenate([part.station for part in parts]),
        middle=np.concatenate([part.middle for part in parts]),
        length=np.concatenate([part.length for part in parts]),
        ghi=np.concatenate([part.ghi for part in parts]),
    )
    in_order = together.take(np.lexsort((together.middle, together.station)))
    repeats = (np.diff(in_order.station, prepend=-1) == 0) & (np.diff(in_order.middle, prepend=np.nan) == 0)
    return in_order.take(~repeats)
