"""One sensor's record beside the clear sky, in the forms that the checks take."""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.intervals import DayGrid
from siamsun.core.period import MINUTES_PER_DAY, day_number
from siamsun.core.records import Records
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.physics.clearsky import clear_day
from siamsun.quality.clear_sky import Sun

# A month is judged by its 15th.
_DAYS_TO_MID_MONTH = 14


@dataclass(frozen=True)
class Totals:
    """A sensor's complete days, or its months."""

    day: np.ndarray
    """The (entry,) day since 1970, or first day of the month."""
    lengths: np.ndarray
    """The (entry,) number of days that each entry stands for."""
    ghi: np.ndarray
    """The (entry,) radiation in MJ/m²/day."""
    clear: np.ndarray
    """The (entry,) radiation under a clear sky, in MJ/m²/day."""
    monthly: bool

    @classmethod
    def of(cls, records: Records, station: int) -> "Totals":
        """Return the entries of one station that have radiation."""
        own = records.of_station(station).having("ghi")
        middle = own.day + _DAYS_TO_MID_MONTH if own.monthly else own.day
        clear = clear_day(records.lat[station], day_number(middle))
        return cls(own.day, own.lengths, own.values.get("ghi", np.zeros(0)), clear, own.monthly)

    @property
    def last_day(self) -> np.ndarray:
        """The (entry,) last of the days that each entry stands for."""
        return self.day + self.lengths - 1

    def take(self, rows: np.ndarray) -> "Totals":
        """Return the entries that a mask picks."""
        return Totals(self.day[rows], self.lengths[rows], self.ghi[rows], self.clear[rows], self.monthly)

    def energy(self, start: int, end: int) -> float:
        """Return the MJ/m² of the entries from one day to another, both included."""
        within = (self.day >= start) & (self.day <= end)
        return float(self.ghi[within] @ self.lengths[within])


@dataclass(frozen=True)
class Hours:
    """A sensor's intervals, on the days that have any."""

    grid: DayGrid
    sun: Sun

    @classmethod
    def of(cls, records: Records, station: int) -> "Hours | None":
        """Return the intervals of one station, or None if it has only days or months."""
        if records.intervals is None:
            return None
        own = records.intervals.of_station(station)
        if not own.ghi.size:
            return None
        grid = own.grid(every_day=False)
        return cls(grid, Sun.of(grid, records.lat[station], records.lon[station]))

    @cached
    def resolution(self) -> float:
        """The smallest step between the sensor's readings, in W/m²."""
        return resolution_of(self.grid.ghi)

    @property
    def mj_per_watt(self) -> float:
        """The MJ/m² that 1 W/m² gives in one interval."""
        return MJ_PER_WATT_DAY * self.grid.length / MINUTES_PER_DAY

    def without(self, unwanted: np.ndarray) -> "Hours":
        """Return the intervals with gaps on the days of a (day,) mask."""
        if not unwanted.any():
            return self
        ghi = np.where(unwanted[:, None], np.float32(np.nan), self.grid.ghi)
        return replace(self, grid=self.grid._replace(ghi=ghi))


def resolution_of(values: np.ndarray) -> float:
    """Return the smallest difference between unequal values, or 0 if all are equal."""
    steps = np.diff(np.unique(values[np.isfinite(values)]))
    return float(steps.min()) if steps.size else 0.0
