"""How high a sensor reads, day by day, beside what a sound one reads in the best light of that season.

A level is the logarithm of a ratio, and is 0 for a sound sensor under a clean, sunny sky. Clouds and haze only lower it.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from siamsun.core.period import day_number
from siamsun.physics.sun import sind
from siamsun.quality.series import Hours, Totals


class Scatter(NamedTuple):
    """How the levels of a sound sensor scatter, in one kind of record."""

    sd: float
    """The SD of the levels of sunny entries."""
    cloud_cost: float
    """The most that one low entry can say against a sensor, as a logarithm of odds. It may just be cloudy."""
    slack: float
    """How far below 0 ordinary weather keeps the level, without any haze."""
    fewest: int
    """The fewest entries from which a sensor's own level is judged."""
    top_share: float
    """The quantile of the levels that lies at 0."""


BEST_HOURS = Scatter(sd=0.045, cloud_cost=1.3, slack=0.0, fewest=20, top_share=0.65)
DAYS = Scatter(sd=0.05, cloud_cost=0.6, slack=0.08, fewest=45, top_share=0.9)
MONTHS = Scatter(sd=0.08, cloud_cost=8.0, slack=0.0, fewest=6, top_share=0.5)
# The clearness of a sunny day's best hour, and that of the whole day.
_SUNNY_HOUR = 0.955
_SUNNY_DAY = 0.885
_HIGH_SUN = 30
_FEWEST_HIGH_MINUTES = 180
_BRIGHT_COST = 4.0
_DARKEST = 1e-3
# Smoke dims the sun over mainland South-East Asia around this day of the year, with an SD of this many days. At worst,
# it lowers the level by so much at these latitudes.
_HAZIEST_DAY = 88
_HAZE_DAYS = 32
_HAZE_LATITUDES = (8.0, 14.0, 19.0)
_WORST_HAZE = (0.08, 0.16, 0.42)
# The region as west, south, east and north in degrees. Elsewhere dust or smoke may do this much on any day.
_REGION = (92, 0, 110, 25)
_FOREIGN_HAZE = 0.25


@dataclass(frozen=True)
class Levels:
    """The level of each day or month that has one."""

    day: np.ndarray
    """The (entry,) first day, since 1970."""
    last_day: np.ndarray
    level: np.ndarray
    haze: np.ndarray
    """The (entry,) most by which haze may lower the level."""
    scatter: Scatter

    @classmethod
    def of_hours(cls, hours: Hours, lat: float, lon: float) -> "Levels":
        """Return the levels of each day's best hour."""
        _, _, length, ghi = hours.grid
        counts = (hours.sun.up > sind(_HIGH_SUN)) & np.isfinite(ghi)
        slots = max(round(60 / length), 1)

        def hourly_sums(values: np.ndarray) -> np.ndarray:
            sums = np.cumsum(np.where(counts, values, 0), axis=1, dtype=np.float32)
            return sums[:, slots:] - sums[:, :-slots]

        is_whole = hourly_sums(counts) >= 0.75 * slots
        clearness = np.where(is_whole, hourly_sums(ghi) / np.maximum(hourly_sums(hours.sun.clear), 1), 0)
        best = clearness.max(axis=1)
        known = (counts.sum(axis=1) * length >= _FEWEST_HIGH_MINUTES) & (best > _DARKEST)
        day = hours.grid.day[known]
        return cls(day, day, np.log(best[known] / _SUNNY_HOUR), _worst_haze(day, lat, lon), BEST_HOURS)

    @classmethod
    def of_days(cls, totals: Totals, lat: float, lon: float) -> "Levels":
        """Return the levels of daily totals."""
        level = np.log(np.maximum(totals.ghi / totals.clear, _DARKEST) / _SUNNY_DAY)
        return cls(totals.day, totals.day, level, _worst_haze(totals.day, lat, lon), DAYS)

    @classmethod
    def of_months(cls, totals: Totals, mapped: np.ndarray) -> "Levels":
        """Return the levels of monthly means beside the map's (entry,) MJ/m²/day, which hold the usual weather."""
        level = np.log(np.maximum(totals.ghi / mapped, _DARKEST))
        return cls(totals.day, totals.last_day, level, np.zeros(level.size), MONTHS)

    def take(self, rows: np.ndarray | slice) -> "Levels":
        """Return the entries that a mask or a slice picks."""
        return Levels(self.day[rows], self.last_day[rows], self.level[rows], self.haze[rows], self.scatter)

    def less(self, change: np.ndarray | float) -> "Levels":
        """Return the levels with a change taken out."""
        return replace(self, level=self.level - change)

    def costs(self, gains: np.ndarray | float = 0.0) -> np.ndarray:
        """Return how unlikely each entry is, as a logarithm of odds, if the logarithm of the gain is as given."""
        level = (self.level - gains).astype(np.float32)
        above = np.maximum(level, 0) / self.scatter.sd
        below = np.maximum(-level - (self.haze + self.scatter.slack).astype(np.float32), 0) / self.scatter.sd
        bright_cost = max(_BRIGHT_COST, self.scatter.cloud_cost)
        return np.minimum(above**2 / 2, bright_cost) + np.minimum(below**2 / 2, self.scatter.cloud_cost)

    @property
    def without_usual_haze(self) -> np.ndarray:
        """The (entry,) levels with half of the worst haze taken out."""
        return self.level + self.haze / 2

    def top(self) -> float:
        """Return the level in sunshine, which is the logarithm of the gain. Hazy entries count for little."""
        order = np.argsort(self.without_usual_haze)
        weights = np.cumsum(1 / (self.scatter.sd**2 + self.haze[order] ** 2))
        return float(self.without_usual_haze[order[weights.searchsorted(self.scatter.top_share * weights[-1])]])


def _worst_haze(day: np.ndarray, lat: float, lon: float) -> np.ndarray:
    """Return the (day,) most by which haze lowers the level, at a place in degrees."""
    west, south, east, north = _REGION
    if not (west < lon < east and south < lat < north):
        return np.full(day.size, _FOREIGN_HAZE)
    days_from_worst = (day_number(day) - _HAZIEST_DAY + 182.5) % 365 - 182.5
    return np.interp(lat, _HAZE_LATITUDES, _WORST_HAZE) * np.exp(-((days_from_worst / _HAZE_DAYS) ** 2) / 2)
