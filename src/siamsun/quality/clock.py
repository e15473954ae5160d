"""A clock that is off, as the first and the last light of each day show it.

Clouds, fog and skylines can only make a day seem shorter. So a clock is taken for fast only if there is light after
sunset as well as darkness after sunrise, and for slow only in the opposite case.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.intervals import DayGrid
from siamsun.core.period import MINUTES_PER_DAY, day_number
from siamsun.physics import sun
from siamsun.quality.faults import Fault

# Twelve hours early is twelve hours late. This keeps all such days on one side.
_LEAN_MINUTES = 120
# It is light at this many W/m² above the readings of the night, which lie this many minutes from the day's middle.
_FIRST_LIGHT = 4.0
_NIGHT_MINUTES = 480
# After sunrise, a clear sky brightens by about this many W/m² a minute, and never by more than the second.
_DAWN_RATE = 2.5
_FASTEST_DAWN = 4.5
# A day says nothing if it seems shorter, or longer, than the sun's by this many minutes.
_MOST_SHORTER = 180
_MOST_LONGER = 60
# Both ends of a day must be off by this many minutes to speak against the clock, and by the second to do so alone.
_DOUBT_MINUTES = 10
_PROOF_MINUTES = 35
_FEWEST_DAYS = 3
# A span goes on across this many days that speak for the clock.
_MOST_DAYS_BETWEEN = 2
# The least error that is a fault, in minutes and in steps. Stamps may mark any point of their steps.
_LEAST_MINUTES = 20
_LEAST_STEPS = 0.6


class Edges(NamedTuple):
    """The (day,) minutes by which each day's light begins after sunrise and ends after sunset. NaN is unknown."""

    dawn: np.ndarray
    dusk: np.ndarray
    offset: np.ndarray
    """The best guess of the minutes by which the clock is fast."""
    are_seen: np.ndarray
    """Whether the dark was recorded at both ends of the day."""

    @classmethod
    def of(cls, grid: DayGrid, lat: float, lon: float) -> "Edges":
        """Return the edges of a record's days, at a place in degrees."""
        day = day_number(grid.day)
        noon = sun.noon_minute(day, lon)
        half_daylight = sun.half_daylight_minutes(lat, day)
        centre = _centres(grid)
        # Times count from the middle of the light, so that a day which a wrong clock splits at midnight is whole.
        minutes = _wrapped(grid.minute.astype(np.float32) - centre[:, None].astype(np.float32))
        light = grid.ghi - _night_level(grid.ghi, minutes)
        first, dawn_is_seen = _first_light(light, minutes, grid.length)
        last, dusk_is_seen = _first_light(light[:, ::-1], -minutes[:, ::-1], grid.length)
        from_noon = _wrapped(centre - noon - _LEAN_MINUTES) + _LEAN_MINUTES
        dawn = from_noon + first + half_daylight
        dusk = from_noon - last - half_daylight
        # Light that was smoothed or interpolated spills over both ends of every day.
        spills = (dusk - dawn)[dawn_is_seen & dusk_is_seen & np.isfinite(dawn)] / 2
        spill = max(float(np.median(spills)), 0) if spills.size else 0.0
        dawn += spill
        dusk -= spill
        is_a_day = (dawn - dusk < _MOST_SHORTER) & (dusk - dawn < _MOST_LONGER)
        offset = np.where(dawn_is_seen == dusk_is_seen, (dawn + dusk) / 2, np.where(dawn_is_seen, dawn, dusk))
        dawn, dusk, offset = (np.where(is_a_day, values, np.nan) for values in (dawn, dusk, offset))
        return cls(dawn, dusk, offset, is_a_day & dawn_is_seen & dusk_is_seen)


def find_clock(grid: DayGrid, lat: float, lon: float) -> list[Fault]:
    """Return the spans of days on which the clock is off. They leave the days' totals as they are."""
    edges = Edges.of(grid, lat, lon)
    least = max(_LEAST_MINUTES, _LEAST_STEPS * grid.length)
    faults = []
    for word, sign in (("late", 1), ("early", -1)):
        surely_off = np.minimum(sign * edges.dawn, sign * edges.dusk)
        for span in _spans(surely_off, sign * edges.offset, least):
            minutes = float(np.nanmedian(sign * edges.offset[span]))
            detail = f"the light comes about {_in_words(minutes)} {word}"
            faults.append(Fault("clock", int(grid.day[span][0]), int(grid.day[span][-1]), 0.0, detail))
    return faults


def _spans(surely_off: np.ndarray, offset: np.ndarray, least: float) -> list[slice]:
    """Return the spans in which the (day,) offset is at `least` so many minutes above zero.

    `surely_off` has the (day,) minutes by which both ends of each day are off.
    """
    against = np.flatnonzero((surely_off > _DOUBT_MINUTES) & (offset > least / 2))
    if not against.size:
        return []
    days_for = np.cumsum(offset <= least / 2)
    spans = []
    for days in np.split(against, np.flatnonzero(np.diff(days_for[against]) > _MOST_DAYS_BETWEEN) + 1):
        minutes = np.nanmedian(offset[days[0] : days[-1] + 1])
        is_proven = days.size >= _FEWEST_DAYS or surely_off[days].max() >= max(_PROOF_MINUTES, least)
        if minutes < least or not is_proven:
            continue
        # A dull day next to the span belongs to it if it leans the same way.
        leans = offset > minutes / 2
        start, stop = days[0], days[-1] + 1
        while start > 0 and leans[start - 1]:
            start -= 1
        while stop < offset.size and leans[stop]:
            stop += 1
        spans.append(slice(start, stop))
    return spans


def _wrapped(minutes: np.ndarray) -> np.ndarray:
    """Return minutes as they lie within half a day of zero."""
    return minutes - MINUTES_PER_DAY * np.rint(minutes / MINUTES_PER_DAY)


def _centres(grid: DayGrid) -> np.ndarray:
    """Return the (day,) minute around which the light lies, on a clock's round face."""
    angle = 2 * np.pi * grid.minute / MINUTES_PER_DAY
    weights = np.sqrt(np.fmax(grid.ghi, 0))
    return np.arctan2(weights @ np.sin(angle), weights @ np.cos(angle)) * MINUTES_PER_DAY / (2 * np.pi)


def _night_level(ghi: np.ndarray, minutes: np.ndarray) -> float:
    """Return the W/m² up to which a sensor usually reads at night, given the (day, slot) minutes from the light."""
    highest = np.fmax.reduce(np.where(np.abs(minutes) > _NIGHT_MINUTES, ghi, np.nan), axis=1)
    known = highest[np.isfinite(highest)]
    return float(np.median(known)) if 2 * known.size > highest.size else 0.0


def _first_light(light: np.ndarray, minutes: np.ndarray, length: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the (day,) minute by which the sun must have risen, and whether the dark before it was recorded.

    `light` in W/m² and `minutes` are (day, slot). A day without light gets NaN.
    """
    rows = np.arange(len(light))
    is_lit = light > _FIRST_LIGHT
    first = np.where(is_lit, minutes, np.inf).argmin(axis=1)
    value = np.where(is_lit[rows, first], light[rows, first], np.nan)
    is_seen = np.isfinite(light[rows, first - 1])
    # Light that grows evenly from sunrise gives an interval this mean, if the sun rose so long before its end.
    rate = np.where(is_seen, _DAWN_RATE, _FASTEST_DAWN)
    rose_within = value < rate * length / 2
    minutes_up = np.where(rose_within, np.sqrt(2 * value * length / rate), value / rate + length / 2)
    minutes_up = np.where(is_seen, np.minimum(minutes_up, 1.5 * length + _FIRST_LIGHT / _DAWN_RATE), minutes_up)
    return minutes[rows, first] + length / 2 - minutes_up, is_seen


def _in_words(minutes: float) -> str:
    if minutes < 55:
        return f"{5 * round(minutes / 5)} minutes"
    return f"{round(minutes / 15) / 4:g} h"
