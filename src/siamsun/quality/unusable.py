"""Records without the days on which their sensors were faulty."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from siamsun.core.records import Records
from siamsun.quality.faults import Fault, on_days

FaultsByStation = Mapping[int, Sequence[Fault]]
"""The faults of each station that has any, by its index."""


def longest_first(faults: FaultsByStation) -> list[tuple[int, Fault]]:
    """Return every fault with the index of its station, from the one of most days to the one of fewest."""
    every = [(station, fault) for station, own in faults.items() for fault in own]
    return sorted(every, key=lambda pair: pair[1].start - pair[1].end)


def unusable_entries(records: Records, faults: FaultsByStation) -> np.ndarray:
    """Return an (entry,) mask of the days or months that the faults spoil.

    A clock that is off for most of a record does not count. It is a matter of time zone or of stamps, and leaves the
    daily totals right.
    """
    unusable = np.zeros(records.day.size, bool)
    for station, own in faults.items():
        entries = slice(*np.searchsorted(records.station, [station, station + 1]))
        day = records.day[entries]
        unusable[entries] = on_days([fault for fault in own if fault.kind != "clock"], day)
        wrong_clock = on_days([fault for fault in own if fault.kind == "clock"], day)
        if 2 * wrong_clock.sum() <= day.size:
            unusable[entries] |= wrong_clock
    return unusable


def without_faults(records: Records, faults: FaultsByStation) -> Records:
    """Return the records without the radiation of `unusable_entries`, and without any interval of a faulty day.

    An entry stays if it has another quantity, and the list of stations stays whole.
    """
    values = {**records.values, "ghi": np.where(unusable_entries(records, faults), np.nan, records.values["ghi"])}
    intervals = records.intervals
    if intervals is not None:
        day = intervals.day
        is_faulty = np.zeros(day.size, bool)
        for station, own in faults.items():
            rows = slice(*np.searchsorted(intervals.station, [station, station + 1]))
            is_faulty[rows] = on_days(own, day[rows])
        intervals = intervals.take(~is_faulty)
    has_value = np.any([np.isfinite(column) for column in values.values()], axis=0)
    return replace(records, values=values, intervals=intervals).take(has_value)
