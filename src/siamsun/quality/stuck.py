"""Stuck values: a reading, a whole day or a daily total that a logger repeats."""

import math

import numpy as np

from siamsun.quality.faults import runs
from siamsun.quality.series import Hours, Totals, resolution_of

# Intervals count as daylight if the clear sky has this many W/m².
_DAYLIGHT = 50.0
# A reading is stuck if it comes this often and lasts this long. Of hours or longer steps, one less is enough.
_FEWEST_READINGS = 4
_FEWEST_MINUTES = 60
_LONG_STEP_MINUTES = 60
# It must also be this bright in W/m² and in the logger's steps, and the sun must have moved it by this many steps.
_DIMMEST = 20.0
_FEWEST_STEPS = 10
_STEPS_OF_CHANGE = 3
# Any reading above zero is stuck if it lasts for this many minutes of daylight.
_ALL_DAY_MINUTES = 420
# A day is a copy if its readings, of which it needs this many, are those of one of so many days before it.
_FEWEST_IN_A_COPY = 3
_COPY_DAYS = 62
# A day has clouds if its clearness turns this sharply in an hour, or in a shorter step by at least the second.
# Cloudless days are alike, so it takes several copies of those.
_CLOUD_TURN = 0.1
_LEAST_TURN = 0.02
_HIGH_SUN_W = 400.0
_FEWEST_CLOUDLESS_COPIES = 3
# In settled weather, daily totals differ by about this many MJ/m². Chance may repeat one this often in a year.
_DAILY_SPREAD_MJ = 1.2
_CHANCE_A_YEAR = 0.03
_FEWEST_TOTALS = 3
_COARSEST_MJ = 1.0


def stuck_readings(hours: Hours) -> np.ndarray:
    """Return a (day, slot) mask of the intervals in which a reading above zero stays the same for too long."""
    ghi = hours.grid.ghi.ravel()
    clear = hours.sun.clear.ravel()
    stuck = np.zeros(ghi.size, bool)
    is_lit = (clear > _DAYLIGHT) & (ghi > 0)
    starts, stops = runs((ghi[1:] == ghi[:-1]) & is_lit[1:] & is_lit[:-1])
    counts = stops - starts + 1
    fewest = _fewest_readings(hours.grid.length, counts, int(is_lit.sum()))
    for start, count in zip(starts[counts >= fewest], counts[counts >= fewest], strict=True):
        run = slice(start, start + count)
        change = ghi[start] * np.ptp(clear[run]) / clear[run].max()
        is_bright = ghi[start] >= max(_DIMMEST, _FEWEST_STEPS * hours.resolution)
        should_have_moved = is_bright and change >= _STEPS_OF_CHANGE * hours.resolution
        stuck[run] = should_have_moved or count * hours.grid.length >= _ALL_DAY_MINUTES
    return stuck.reshape(hours.grid.ghi.shape)


def _fewest_readings(length: float, counts: np.ndarray, lit_count: int) -> int:
    """Return how many equal readings are a fault, given the `counts` of readings in every run of equal ones.

    Hours that were spread over shorter steps repeat each value, and it then takes as many of those hours.
    """
    fewest = max(_FEWEST_READINGS, math.ceil(_FEWEST_MINUTES / length))
    if length >= _LONG_STEP_MINUTES:
        fewest -= 1
    within_an_hour = counts[counts * length <= _FEWEST_MINUTES]
    if 2 * within_an_hour.sum() > lit_count:
        return max(fewest, _FEWEST_READINGS * int(np.median(within_an_hour)))
    return fewest


def copied_days(hours: Hours) -> np.ndarray:
    """Return a (day,) mask of the days whose readings are all those of a recent day."""
    day, _, _, ghi = hours.grid
    copied = np.zeros(day.size, bool)
    originals: dict[bytes, list[int]] = {}
    for row in np.flatnonzero((ghi > _DIMMEST).sum(axis=1) >= _FEWEST_IN_A_COPY):
        originals.setdefault(ghi[row].tobytes(), []).append(int(row))
    for rows in (np.array(rows) for rows in originals.values() if len(rows) > 1):
        if _has_clouds(hours, rows[0]):
            copied[rows[1:]] = np.diff(day[rows]) <= _COPY_DAYS
            continue
        for start, stop in zip(*runs(np.diff(rows) == 1), strict=True):
            change = np.abs(hours.sun.clear[rows[stop]] - hours.sun.clear[rows[start]]).max()
            should_have_moved = change >= _STEPS_OF_CHANGE * hours.resolution
            copied[rows[start + 1 : stop + 1]] = stop - start >= _FEWEST_CLOUDLESS_COPIES and should_have_moved
    return copied


def _has_clouds(hours: Hours, row: int) -> bool:
    clear = hours.sun.clear[row]
    is_high = clear > _HIGH_SUN_W
    turns = np.abs(np.diff(hours.grid.ghi[row, is_high] / clear[is_high], 2))
    return bool((turns > max(_CLOUD_TURN * hours.grid.length / 60, _LEAST_TURN)).any())


def repeated_totals(totals: Totals) -> np.ndarray:
    """Return an (entry,) mask of the daily totals that repeat the one before, more often than chance would.

    The coarser the totals are rounded, the longer the run must be.
    """
    repeated = np.zeros(totals.day.size, bool)
    starts, stops = runs(np.diff(totals.ghi) == 0)
    if totals.monthly or not starts.size:
        return repeated
    chance = min(resolution_of(totals.ghi) or _COARSEST_MJ, _COARSEST_MJ) / _DAILY_SPREAD_MJ
    fewest_repeats = max(_FEWEST_TOTALS - 1, math.log(_CHANCE_A_YEAR / 365) / math.log(chance))
    for start, stop in zip(starts, stops, strict=True):
        repeated[start + 1 : stop + 1] = stop - start >= fewest_repeats
    return repeated
