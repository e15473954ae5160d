"""How high a sensor reads, day by day, beside what a sound one reads in the best light of that season.

A level is the logarithm of a ratio, and is 0 for a sound sensor on a sunny day of that season. Clouds lower it.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from siamsun.core.period import day_number, months_of
from siamsun.physics.sun import sind
from siamsun.quality.series import Hours, Totals


class Scatter(NamedTuple):
    """How the levels of a sound sensor scatter, in one kind of record."""

    sd: float
    """The SD of the levels of sunny entries."""
    cloud_cost: float
    """The most that one low entry can say against a sensor, as a logarithm of odds. It may just be cloudy."""
    depth_cost: float
    """What each further unit below 0 adds to that."""
    low_slack: float
    """How far below 0 sunny entries lie in any season."""
    rains: float
    """What the rainy season usually adds to the level of sunny entries."""
    fewest: int
    """The fewest entries from which a sensor's own level is judged."""
    top_share: float
    """The quantile of the levels that lies at 0."""


BEST_HOURS = Scatter(sd=0.045, cloud_cost=2.0, depth_cost=0.5, low_slack=0.0, rains=0.03, fewest=20, top_share=0.65)
DAYS = Scatter(sd=0.05, cloud_cost=0.5, depth_cost=1.5, low_slack=0.04, rains=-0.12, fewest=45, top_share=0.9)
MONTHS = Scatter(sd=0.08, cloud_cost=8.0, depth_cost=0.0, low_slack=0.0, rains=0.0, fewest=6, top_share=0.5)
# The clearness of a sunny day's best hour, and that of the whole day.
_SUNNY_HOUR = 0.955
_SUNNY_DAY = 0.91
_HIGH_SUN = 30
_FEWEST_HIGH_MINUTES = 180
_BRIGHT_COST = 4.0
_FEWEST_IN_A_MONTH = 12
_DARKEST = 1e-3
# Smoke dims the sun over mainland South-East Asia around this day of the year, with an SD of this many days. It then
# usually lowers the level by so much at these latitudes.
_HAZIEST_DAY = 88
_HAZE_DAYS = 32
_HAZE_LATITUDES = (8.0, 14.0, 19.0)
_USUAL_HAZE = (0.05, 0.1, 0.23)
# How far each month is into the rains, on the peninsula and on the mainland, and the latitudes of the two.
_PENINSULA_RAINS = (0.3, 0.1, 0.1, 0.3, 0.7, 0.8, 0.8, 0.8, 1.0, 0.9, 0.9, 0.6)
_MAINLAND_RAINS = (0.0, 0.0, 0.0, 0.2, 0.6, 0.9, 1.0, 1.0, 1.0, 0.7, 0.2, 0.0)
_RAIN_LATITUDES = (10.0, 13.0)
# The region as west, south, east and north in degrees. Elsewhere any day may be off by this much.
_REGION = (92, 0, 110, 25)
_FOREIGN_SLACK = 0.15
# A sensor loses gain more often than it wins any, so of two levels the sound one is that which is nearer to this.
_SOUNDEST = 0.02


@dataclass(frozen=True)
class Levels:
    """The level of each day or month that has one."""

    day: np.ndarray
    """The (entry,) first day, since 1970."""
    last_day: np.ndarray
    level: np.ndarray
    slack: np.ndarray
    """How far the (entry,) level of a sunny day may lie from 0, since the haze or the rains differ from the usual."""
    wetness: np.ndarray
    """How far each (entry,) is into the rainy season, from 0 to 1."""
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
        usual, slack, wetness = _season(day, lat, lon, BEST_HOURS)
        return cls(day, day, np.log(best[known] / _SUNNY_HOUR) - usual, slack, wetness, BEST_HOURS)

    @classmethod
    def of_days(cls, totals: Totals, lat: float, lon: float) -> "Levels":
        """Return the levels of daily totals."""
        level = np.log(np.maximum(totals.ghi / totals.clear, _DARKEST) / _SUNNY_DAY)
        usual, slack, wetness = _season(totals.day, lat, lon, DAYS)
        return cls(totals.day, totals.day, level - usual, slack, wetness, DAYS)

    @classmethod
    def of_months(cls, totals: Totals, mapped: np.ndarray) -> "Levels":
        """Return the levels of monthly means beside the map's (entry,) MJ/m²/day, which hold the usual weather."""
        level = np.log(np.maximum(totals.ghi / mapped, _DARKEST))
        return cls(totals.day, totals.last_day, level, np.zeros(level.size), np.zeros(level.size), MONTHS)

    def take(self, rows: np.ndarray | slice) -> "Levels":
        """Return the entries that a mask or a slice picks."""
        day, last_day, level = self.day[rows], self.last_day[rows], self.level[rows]
        return Levels(day, last_day, level, self.slack[rows], self.wetness[rows], self.scatter)

    def less(self, change: np.ndarray | float) -> "Levels":
        """Return the levels with a change taken out."""
        return replace(self, level=self.level - change)

    def costs(self, gains: np.ndarray | float = 0.0) -> np.ndarray:
        """Return how unlikely each entry is, as a logarithm of odds, if the logarithm of the gain is as given."""
        level = (self.level - gains).astype(np.float32)
        slack = self.slack.astype(np.float32)
        above = np.maximum(level - slack, 0) / self.scatter.sd
        below = np.maximum(-level - slack - self.scatter.low_slack, 0) / self.scatter.sd
        bright_cost = max(_BRIGHT_COST, self.scatter.cloud_cost)
        depth = np.minimum(below * self.scatter.sd, 1)
        dull_cost = np.minimum(below**2 / 2, self.scatter.cloud_cost) + self.scatter.depth_cost * depth
        return np.minimum(above**2 / 2, bright_cost) + dull_cost

    def top(self) -> float:
        """Return the level in sunshine, which is the logarithm of the gain. Unsure seasons count for less."""
        order = np.argsort(self.level)
        weights = np.cumsum(1 / (self.scatter.sd**2 + self.slack[order] ** 2))
        return float(self.level[order[weights.searchsorted(self.scatter.top_share * weights[-1])]])

    def blocks(self) -> list["Levels"]:
        """Return the levels of each calendar month that has enough of them."""
        starts = np.flatnonzero(np.diff(months_of(self.day), prepend=-(10**6)))
        stops = np.append(starts[1:], self.day.size)
        fewest = 1 if self.scatter is MONTHS else _FEWEST_IN_A_MONTH
        return [self.take(slice(*ends)) for ends in zip(starts, stops, strict=True) if ends[1] - ends[0] >= fewest]


def reads_sounder(level: float, other: float) -> bool:
    """Say whether a level in sunshine is more like a sound sensor's than another is."""
    return abs(level - _SOUNDEST) < abs(other - _SOUNDEST)


def _season(day: np.ndarray, lat: float, lon: float, scatter: Scatter) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return what haze and rains usually add to the (day,) level at a place, its slack, and the wetness.

    A year may have none of either, or twice the usual.
    """
    west, south, east, north = _REGION
    if not (west < lon < east and south < lat < north):
        return np.zeros(day.size), np.full(day.size, _FOREIGN_SLACK), np.zeros(day.size)
    day_of_year = day_number(day)
    days_from_haziest = (day_of_year - _HAZIEST_DAY + 182.5) % 365 - 182.5
    haze = np.interp(lat, _HAZE_LATITUDES, _USUAL_HAZE) * np.exp(-((days_from_haziest / _HAZE_DAYS) ** 2) / 2)
    mainland = np.interp(lat, _RAIN_LATITUDES, (0, 1))
    by_month = mainland * np.array(_MAINLAND_RAINS) + (1 - mainland) * np.array(_PENINSULA_RAINS)
    wetness = np.interp(day_of_year * 12 / 365 - 0.5, np.arange(12), by_month, period=12)
    rains = scatter.rains * wetness
    return rains - haze, haze + np.abs(rains), wetness
