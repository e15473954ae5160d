"""Daily rows that are stamped at their end, as a logger's are: their dates, and which hold only part of a day."""

import numpy as np

from siamsun.core.period import MINUTES_PER_DAY, dates_of
from siamsun.errors import InputError, counted, notify, some

# The role of the column in which a logger counts its rows. It counts from 0 whenever its program starts.
COUNTER = "counter"
# A daily row that ends in one of these hours holds the light of two days.
_DAYLIGHT_HOURS = range(10, 18)
# A row that is stamped further than this from the usual time of day was not written at the end of a whole day.
_MOST_MINUTES_OFF_TIME = 120


def whole_days(
    label: str, day: np.ndarray, minute: np.ndarray, counter: np.ndarray | None, is_dated: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the day whose light each row holds, and a mask of the dated rows that are whole days.

    Each array is (row,). `day` and `minute` are those of the stamps, and mean nothing where a row is not `is_dated`.
    A row that is stamped at midnight, or in the morning, is of the day before. A notice names the part days.
    """
    own_day = day + (minute - MINUTES_PER_DAY // 2) // MINUTES_PER_DAY
    if not is_dated.any():
        return own_day, is_dated
    usual_minute = int(np.bincount(minute[is_dated] % MINUTES_PER_DAY).argmax())
    if usual_minute // 60 in _DAYLIGHT_HOURS:
        raise InputError(f"{label} has a row a day, which ends in daylight: give the table of hours.")

    minutes_late = (minute - usual_minute) % MINUTES_PER_DAY
    is_part = np.minimum(minutes_late, MINUTES_PER_DAY - minutes_late) > _MOST_MINUTES_OFF_TIME
    if counter is not None:
        is_part[is_dated] |= _follows_a_start(own_day[is_dated], counter[is_dated])
    part_days = np.unique(own_day[is_part & is_dated])
    if part_days.size:
        notify(
            f"{label}: left out {counted(part_days.size, 'part day')}, on which the logger was started, restarted or "
            f"stopped: {some(dates_of(part_days))}."
        )
    return own_day, is_dated & ~is_part


def _follows_a_start(day: np.ndarray, counter: np.ndarray) -> np.ndarray:
    """Return a mask of the rows that are the first since the logger started. They may be in any order, and repeated."""
    days, first_row, day_of_row = np.unique(day, return_index=True, return_inverse=True)
    count = counter[first_row]
    if days.size > 1 and (count == count[0]).all():
        # This counter does not count.
        return np.zeros(day.size, bool)
    days_passed = np.diff(days, prepend=days[0] - 1)
    rows_written = np.diff(count, prepend=np.nan)
    # Some loggers count from 1. One that had no power misses days, and then counts on.
    counts_anew = (rows_written < 0) & (count == 1) & (days_passed == 1)
    was_off = (rows_written == 1) & (days_passed > 1)
    return (counter == 0) | (counts_anew | was_off)[day_of_row]
