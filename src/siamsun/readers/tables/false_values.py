"""Values that are possible, but no measurements: zeros that stand for gaps, and part days at the ends of a record."""

import numpy as np

from siamsun.core.period import dates_of, months_of
from siamsun.errors import counted, notify, some
from siamsun.physics.angstrom import extraterrestrial
from siamsun.readers.plausibility import daily_limit
from siamsun.readers.tables.raw import RawRecords

# A temperature of exactly 0 °C is believed if another of that station and month is no more than this many °C.
_NEAR_FROST_C = 6.0
# A month without any sunshine is not believed if it has this many days.
_FEWEST_SUNLESS_DAYS = 20
# A day at an end of a record looks like a part day if its clearness is under the first, and under the second times
# that of all the station's other days but the darkest few percent. It takes the last to judge by.
_PART_DAY_CLEARNESS = 0.15
_PART_DAY_FACTOR = 0.5
_DARKEST_PERCENT = 5
_FEWEST_DAYS = 7


def empty_false_zeros(raw: RawRecords) -> None:
    """Make gaps of the zeros that no weather gives, with a notice. Entries must be sorted by station and time."""
    for quantity in ("tmax", "tmin", "sunshine"):
        if quantity not in raw.values or not (raw.values[quantity] == 0).any():
            continue
        values = raw.values[quantity]
        starts, month_of_entry = _station_months(raw)
        if quantity == "sunshine":
            is_false = _sunless_months(raw, starts)[month_of_entry]
            reason = "no whole month is without sun"
        else:
            lowest = np.fmin.reduceat(np.where(values == 0, np.nan, values), starts)
            is_false = ~(lowest <= _NEAR_FROST_C)[month_of_entry]
            reason = "the station is nowhere near freezing in that month"
        zeros = is_false & (values == 0)
        if zeros.any():
            notify(
                f"{raw.sites.label}: {counted(int(zeros.sum()), 'value')} of {quantity} at exactly 0, taken for gaps, "
                f"since {reason}: {_some_days(raw, np.flatnonzero(zeros))}."
            )
            values[zeros] = np.nan


def _station_months(raw: RawRecords) -> tuple[np.ndarray, np.ndarray]:
    """Return the entry with which each month begins at each station, and the (entry,) index of its month among them."""
    months = months_of(raw.day)
    begins = (np.diff(months, prepend=months[0] - 1) != 0) | (np.diff(raw.station, prepend=-1) != 0)
    return np.flatnonzero(begins), np.cumsum(begins) - 1


def _sunless_months(raw: RawRecords, starts: np.ndarray) -> np.ndarray:
    """Say of each station's month whether it is nearly whole, and has no sunshine at all."""
    values = raw.values["sunshine"]
    is_sunless = np.fmax.reduceat(values, starts) == 0
    if raw.monthly:
        return is_sunless
    begins_day = np.diff(raw.day, prepend=raw.day[0] - 1) != 0
    day_counts = np.add.reduceat(begins_day & (values == 0), starts, dtype=np.int32)
    return is_sunless & (day_counts >= _FEWEST_SUNLESS_DAYS)


def notify_of_dark_ends(raw: RawRecords) -> None:
    """Give notice if a station's first or last daily total is so dark that it looks like part of a day.

    A dark day can be real, so it is kept. Entries must be sorted by station and day, with radiation in MJ/m²/day.
    """
    ghi = raw.values["ghi"]
    starts = np.flatnonzero(np.diff(raw.station, prepend=-1))
    suspects = []
    for start, stop in zip(starts, [*starts[1:], ghi.size], strict=True):
        entries = start + np.flatnonzero(ghi[start:stop] > 0)
        if entries.size < _FEWEST_DAYS:
            continue
        lat = raw.sites.lat[raw.station[[start]]]
        limit = daily_limit(extraterrestrial, lat, np.zeros(entries.size, int), raw.day[entries], monthly=False)
        clearness = ghi[entries] / limit
        darkest = min(_PART_DAY_CLEARNESS, _PART_DAY_FACTOR * float(np.percentile(clearness[1:-1], _DARKEST_PERCENT)))
        suspects += [entries[end] for end in (0, -1) if clearness[end] < darkest]
    if suspects:
        notify(
            f"{raw.sites.label}: a record begins or ends with a day that is far darker than its others, and was kept: "
            f"{_some_days(raw, np.array(suspects))}. If it is only a part day, take it out."
        )


def _some_days(raw: RawRecords, entries: np.ndarray) -> str:
    """Return the station and the date of the first three of these entries, and how many more there are."""
    shown = [f"{raw.sites.names[raw.station[entry]]} on {dates_of(raw.day[entry])}" for entry in entries[:3]]
    more = f" and {entries.size - 3:,} more" if entries.size > 3 else ""
    return some(shown) + more
