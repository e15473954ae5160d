"""What a check finds, and the spans of days on which it finds it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from siamsun.core.period import dates_of

KINDS = ("zeros", "stuck", "clock", "shade", "tilt", "gain", "drift")
_LONGEST_GAP_DAYS = 7


class Fault(NamedTuple):
    """One fault of one sensor, over a span of days."""

    kind: str
    """One of "zeros", "stuck", "clock", "shade", "tilt", "gain" and "drift"."""
    start: int
    """The first day, since 1970."""
    end: int
    """The last day, which is included."""
    error: float
    """The MJ/m² that the fault adds to the sum of the record's days. It is negative if light is missed."""
    detail: str
    """What was seen, in words that follow the kind, such as "from 07:00 to 08:30"."""

    @property
    def dates(self) -> str:
        """Its days in words, such as "2023-03-06 to 2023-03-15"."""
        first = str(dates_of(self.start))
        return first if self.start == self.end else f"{first} to {dates_of(self.end)}"

    @property
    def account(self) -> str:
        """Its kind, its days and what was seen, as a message lists it after the sensor's name."""
        return f"{self.kind}, {self.dates} ({self.detail})"


def runs(marked: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where each run of True begins in a flat mask, and where it stops, which is one past its last place."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]


def on_days(faults: Iterable[Fault], day: np.ndarray) -> np.ndarray:
    """Return a mask of the days since 1970 that lie within any of the faults. The days must be sorted."""
    marked = np.zeros(day.size, bool)
    for fault in faults:
        start, stop = np.searchsorted(day, [fault.start, fault.end + 1])
        marked[start:stop] = True
    return marked


def spells(day: np.ndarray, marked: np.ndarray) -> list[slice]:
    """Return the runs of the sorted days that a mask marks. A run goes on across a short gap in the record."""
    places = np.flatnonzero(marked)
    breaks = (np.diff(places) > 1) | (np.diff(day[places]) > _LONGEST_GAP_DAYS + 1)
    return [slice(run[0], run[-1] + 1) for run in np.split(places, np.flatnonzero(breaks) + 1) if run.size]
