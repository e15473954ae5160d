"""Zeros by day, as a sensor gives when it is covered, unplugged or without power.

A tropical storm can also take a pyranometer to 0 W/m², for up to an hour. But the light fades before a storm and
creeps back after it, and no storm comes at the same time day after day.
"""

import numpy as np

from siamsun.physics.sun import sind
from siamsun.quality.faults import runs
from siamsun.quality.series import Hours, Totals

# The darkest real days have about 0.04 of the clear sky's light. One day is dead under the first of these, and
# several in a row under the second.
_DEAD_CLEARNESS = 0.003
_OFFSET_CLEARNESS = 0.015
# A day is gloomy if its other intervals are under this clearness. Its zeros are then taken for weather.
_GLOOMY_CLEARNESS = 0.22
# A reading up to this many W/m² is a zero. It counts if the sun is above this many degrees.
_ZERO = 0.5
_LOWEST_SUN = 10
# A sensor without a signal may show its offset, of up to this many W/m². No storm is as dark for so much of a day.
_OFFSET = 5.0
_DEAD_SHARE = 0.5
# The clear sky's MJ/m² in a run of zeros that is too long for a storm, and in one that begins or ends in sunshine.
_LONG_MJ = 2.7
_SUDDEN_MJ = 1.4
_SUNNY_CLEARNESS = 0.4
# Zeros between two readings of this many W/m² are a dropout, which counts if it hides this many MJ/m².
_LIT = 60.0
_DROPOUT_MJ = 0.15
# Zeros at one time of day are a fault on this many days in a row, with the sun above this many degrees.
_DAYS_RUNNING = 3
_RECURRING_SUN = 15
# A logger with coarse steps rounds dim light to zero, so the clear sky must have this many steps.
_FEWEST_STEPS = 8


def dead_totals(totals: Totals) -> np.ndarray:
    """Return an (entry,) mask of the days or months that are darker than any weather makes them."""
    dark = totals.ghi < _OFFSET_CLEARNESS * totals.clear
    beside_dark = np.append(dark[1:], False) | np.append(False, dark[:-1])
    return (totals.ghi < _DEAD_CLEARNESS * totals.clear) | (dark & beside_dark)


def false_zeros(hours: Hours) -> np.ndarray:
    """Return a (day, slot) mask of the intervals whose zeros no weather explains."""
    ghi = hours.grid.ghi
    clear = hours.sun.clear
    is_day = hours.sun.up > sind(_LOWEST_SUN)
    dark = is_day & (ghi <= _OFFSET)
    is_lit = is_day & (ghi > _OFFSET)
    lit_clear = (clear * is_lit).sum(axis=1)
    is_gloomy = np.where(is_lit, ghi, 0).sum(axis=1) < _GLOOMY_CLEARNESS * lit_clear
    is_dead = (clear * dark).sum(axis=1) > _DEAD_SHARE * clear.sum(axis=1)
    false = dark & is_dead[:, None]
    zero = is_day & (ghi <= _ZERO)
    if not zero.any():
        return false & ~is_gloomy[:, None]
    zero &= clear > _FEWEST_STEPS * min(hours.resolution, _LIT)
    return ((false | _long_or_sudden(hours, zero)) & ~is_gloomy[:, None]) | _recurring(hours, zero)


def _long_or_sudden(hours: Hours, zero: np.ndarray) -> np.ndarray:
    """Return those of the (day, slot) zeros that last too long for a storm, or that come or go too suddenly."""
    ghi = hours.grid.ghi.ravel()
    clear = hours.sun.clear.ravel()
    false = np.zeros(ghi.size, bool)
    for start, stop in zip(*runs(zero.ravel()), strict=True):
        hidden_mj = clear[start:stop].sum() * hours.mj_per_watt
        beside = [max(start - 1, 0), min(stop, ghi.size - 1)]
        is_lit = ghi[beside] >= _LIT
        is_sunny = is_lit & (ghi[beside] >= _SUNNY_CLEARNESS * clear[beside])
        is_sudden = is_sunny.any() and hidden_mj >= _SUDDEN_MJ
        is_dropout = is_lit.all() and hidden_mj >= _DROPOUT_MJ
        false[start:stop] = hidden_mj >= _LONG_MJ or is_sudden or is_dropout
    return false.reshape(zero.shape)


def _recurring(hours: Hours, zero: np.ndarray) -> np.ndarray:
    """Return those of the (day, slot) zeros that come at the same time on several days in a row."""
    high = zero & (hours.sun.up > sind(_RECURRING_SUN))
    # With a spare row, a run down one column cannot go on into the next.
    by_slot = np.vstack([high, np.zeros(high.shape[1], bool)]).T
    recurring = np.zeros(by_slot.size, bool)
    for start, stop in zip(*runs(by_slot.ravel()), strict=True):
        recurring[start:stop] = stop - start >= _DAYS_RUNNING
    return recurring.reshape(by_slot.shape).T[:-1]
