"""Shade on a sensor: when it fell, and how much light it took."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from siamsun.core.intervals import DayGrid
from siamsun.core.period import day_number
from siamsun.physics.sun import cosd, declination
from siamsun.quality.clear_sky import Daylight, can_be_searched
from siamsun.quality.faults import Fault
from siamsun.quality.shade_cells import blocked_light, shaded_cells, share_at_same_place
from siamsun.quality.tilt import beam_gain, levelled, tilts_of

# A day is shaded if one obstacle would take this share of it under a clear sky. An ordinary horizon takes less.
_LEAST_OF_CLEAR_DAY = 0.008
# Shade that returns within this many days is one fault.
_LONGEST_BREAK = 20
# A fault takes the first share of the light of its own days. It also takes the second share of a year's light, or else
# the third of its own days, of which it has this many.
_LEAST_OF_ITS_DAYS = 0.007
_LEAST_OF_YEAR = 0.004
_MUCH_OF_ITS_DAYS = 0.025
_FEWEST_DAYS = 10
# An obstacle is lit too, and gives back this share of the skylight that it hides.
_OBSTACLE_REFLECTANCE = 0.2
# Where a tilt leaves less than this share of the beam, the sensor is dark with or without an obstacle.
_TURNED_AWAY = 0.65
_MINUTES_PER_RADIAN = 720 / np.pi


class _Shade(NamedTuple):
    """All the shade of one record, with any tilt taken out."""

    daylight: Daylight
    cells: np.ndarray
    """Whether each (day, slot) interval is shaded."""
    blocked: np.ndarray
    """The (day, slot) W/m² of the sun's light that were blocked."""

    @classmethod
    def of(cls, grid: DayGrid, lat: float, lon: float) -> "_Shade":
        """Search a record at a place in degrees."""
        daylight = Daylight.of(grid, lat, lon)
        cells = shaded_cells(daylight)
        if tilts := tilts_of(daylight, cells, lat):
            daylight = levelled(daylight, tilts)
            cells = shaded_cells(daylight) & (beam_gain(daylight, tilts) > _TURNED_AWAY)
        return cls(daylight, cells, blocked_light(daylight, cells))


def find_shade(grid: DayGrid, lat: float, lon: float) -> list[Fault]:
    """Return a fault for each obstacle and span of days in which it shaded a sensor at a place in degrees.

    A fault's error is the sun's light that was blocked on those days, without the diffuse light of the hidden sky.
    """
    if not can_be_searched(grid):
        return []
    return sorted(fault for fault, _ in _faults(_Shade.of(grid, lat, lon)))


def light_lost_to_shade(grid: DayGrid, lat: float, lon: float) -> np.ndarray:
    """Return the (day,) MJ/m² that the faults of `find_shade` took, which correct the days if added to their totals.

    They are the sun's light that was blocked, and the diffuse light of the sky behind the obstacles, which is missed on
    every day. Only the sky that the sun crossed can be seen to be hidden, so behind a skyline that goes all round the
    correction falls short.
    """
    if not can_be_searched(grid):
        return np.zeros(grid.day.size)
    shade = _Shade.of(grid, lat, lon)
    daylight = shade.daylight
    of_faults = np.zeros_like(shade.cells)
    for _, cells in _faults(shade):
        of_faults[cells] = True
    blocked = shade.blocked * of_faults
    hidden = _hidden_sky(daylight, shade.cells & of_faults) * (1 - _OBSTACLE_REFLECTANCE)
    ghi = np.maximum(daylight.grid.ghi, 0) + blocked
    diffuse = ghi * (1 - daylight.sun.beam_share_at(ghi))
    return daylight.energy(blocked) + daylight.energy(diffuse) * hidden / (1 - hidden)


def _faults(shade: _Shade) -> list[tuple[Fault, tuple[np.ndarray, np.ndarray]]]:
    """Return each fault of shade, with the rows and the columns of the intervals that it touches."""
    daylight = shade.daylight
    measured = daylight.energy(daylight.grid.ghi)
    of_year = measured.sum() * min(1, 365 / np.count_nonzero(measured))
    clear_beam = daylight.sun.clear * daylight.sun.beam_share
    clear_day = daylight.sun.clear.sum(axis=1)
    # An obstacle is a patch of shaded intervals, with the partly shaded ones beside them, and across short breaks.
    reach = ndimage.maximum_filter(shade.cells, (_LONGEST_BREAK + 1, 3))
    obstacles, _ = ndimage.label(reach)
    faults = []
    for number, box in enumerate(ndimage.find_objects(obstacles), start=1):
        patch = np.zeros_like(reach)
        patch[box] = obstacles[box] == number
        cells = patch & shade.cells
        blocked = shade.blocked * patch
        lost = daylight.energy(blocked)
        is_shaded = ((clear_beam * cells).sum(axis=1) >= _LEAST_OF_CLEAR_DAY * clear_day) & (measured > 0)
        for rows in _spans(is_shaded):
            of_its_days = lost[rows].sum() / measured[rows].sum()
            is_lasting = of_its_days >= _LEAST_OF_ITS_DAYS and lost[rows].sum() >= _LEAST_OF_YEAR * of_year
            is_deep = of_its_days >= _MUCH_OF_ITS_DAYS and rows.stop - rows.start >= _FEWEST_DAYS
            if is_lasting or is_deep:
                first, last = daylight.grid.day[rows][[0, -1]].tolist()
                detail = _times(daylight.grid, (blocked * cells)[rows].sum(axis=0))
                day, slot = np.nonzero(patch[rows])
                faults.append((Fault("shade", first, last, -float(lost[rows].sum()), detail), (day + rows.start, slot)))
    return faults


def _spans(is_shaded: np.ndarray) -> list[slice]:
    """Return the spans of rows that hold the shaded days, with no break in them longer than `_LONGEST_BREAK`."""
    rows = np.flatnonzero(is_shaded)
    groups = np.split(rows, np.flatnonzero(np.diff(rows) > _LONGEST_BREAK + 1) + 1)
    return [slice(group[0], group[-1] + 1) for group in groups if group.size]


def _times(grid: DayGrid, blocked: np.ndarray) -> str:
    """Return in words the times of day between which most of a (slot,) loss falls."""
    first, last = np.searchsorted(np.cumsum(blocked), np.array([0.03, 0.97]) * blocked.sum())
    start, end = round(grid.minute[first] - grid.length / 2), round(grid.minute[last] + grid.length / 2)
    start, end = 5 * (start // 5), -5 * (-end // 5)
    return f"from {start // 60:02}:{start % 60:02} to {end // 60:02}:{end % 60:02}"


def _hidden_sky(daylight: Daylight, cells: np.ndarray) -> float:
    """Return the share of an even sky's light that comes from the places where the sun was seen to be hidden."""
    degrees = declination(day_number(daylight.grid.day))
    # Each whole degree of declination is a strip of sky, which the days that fall in it share.
    _, strip, days_in_strip = np.unique(np.floor(degrees), return_inverse=True, return_counts=True)
    width = daylight.grid.length / _MINUTES_PER_RADIAN
    solid_angle = np.radians(1) * cosd(degrees) * width / days_in_strip[strip]
    hidden = share_at_same_place(daylight, cells) * np.maximum(daylight.sun.up, 0)
    return float(solid_angle @ hidden.sum(axis=1) / np.pi)
