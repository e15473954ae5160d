"""What the sensors at one site measured, by clock hour and by day."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from siamsun.core.intervals import Intervals
from siamsun.core.period import MINUTES_PER_DAY, day_number
from siamsun.core.records import Records
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.physics import sun

_MINUTES_PER_HOUR = 60
# The sun's height is followed in steps of this many minutes.
_SUN_STEP_MINUTES = 5
# The night counts as having this cosine of the zenith angle, so that its light is shared out by time.
_NIGHT_COSINE = 1e-6
# A day's total says more than its hours do if it is larger than their sum by this share.
_TOTAL_TOLERANCE = 1e-3
_SHARE_DECIMALS = 6


@dataclass(frozen=True)
class SiteRecord:
    """The measured global horizontal radiation at one place, on a run of days without a break."""

    first_day: int
    ghi: np.ndarray
    """The (day, 24) measured part of each clock hour's mean in W/m². Minutes without a value add nothing."""
    time_share: np.ndarray
    """The (day, 24) share of each hour's minutes that have a value."""
    light_share: np.ndarray
    """The (day, 24) share of each hour's sunlight that falls in those minutes."""
    sunlight: np.ndarray
    """The (day, 24) share of each day's sunlight that falls in each hour."""
    total: np.ndarray
    """The (day,) radiation in MJ/m²/day of the days that are known as a whole but not by all their hours, or NaN."""

    @classmethod
    def of(cls, records: Records, stations: Sequence[int]) -> "SiteRecord":
        """Return the record of some stations that stand at one site. Each fills the gaps of those before it."""
        own = records.of_stations(np.isin(np.arange(records.lat.size), stations))
        days = np.union1d(own.day, own.day if own.intervals is None else own.intervals.day)
        span = np.arange(days[0], days[-1] + 1)
        return reduce(_filled_from, [_of_station(records, station, span) for station in stations])

    @property
    def day_share(self) -> np.ndarray:
        """The (day,) share of each day's sunlight that falls in measured minutes. A daily total does not count."""
        return (self.light_share * self.sunlight).sum(axis=1)

    def on(self, days: np.ndarray) -> "SiteRecord":
        """Return the record of these consecutive days, which may reach beyond it."""
        row = days - self.first_day
        is_within = (row >= 0) & (row < self.total.size)
        row = row.clip(0, self.total.size - 1)
        return SiteRecord(
            first_day=int(days[0]),
            ghi=self.ghi[row] * is_within[:, None],
            time_share=self.time_share[row] * is_within[:, None],
            light_share=self.light_share[row] * is_within[:, None],
            sunlight=self.sunlight[row],
            total=np.where(is_within, self.total[row], np.nan),
        )


def recorded_days(records: Records) -> np.ndarray:
    """Return the sorted days on which any station has a total, or a value within six hours of solar noon.

    A value at night does not count, since a logger's file often begins or ends with the midnight of another day.
    """
    intervals = records.intervals
    if intervals is None:
        return np.unique(records.day)
    clock_hour = intervals.middle % MINUTES_PER_DAY / _MINUTES_PER_HOUR
    hour_angle = sun.hour_angle(day_number(intervals.day), clock_hour, records.lon[intervals.station])
    return np.union1d(records.day, intervals.day[sun.cosd(hour_angle) > 0])


class _Sunlight:
    """The sunlight on level ground at one place between any two moments, as minutes of an overhead sun."""

    def __init__(self, lat: float, lon: float, days: np.ndarray) -> None:
        """Follow the sun through these consecutive days, and one more on either side."""
        days = np.arange(days[0] - 1, days[-1] + 2)
        middles = np.arange(_SUN_STEP_MINUTES / 2, MINUTES_PER_DAY, _SUN_STEP_MINUTES)
        day_of_year = day_number(days)[:, None]
        hour_angle = sun.hour_angle(day_of_year, middles / _MINUTES_PER_HOUR, lon)
        _, _, up = sun.direction(np.radians(lat), np.radians(sun.declination(day_of_year)), np.radians(hour_angle))
        self._so_far = np.append(0, np.cumsum(np.maximum(up, _NIGHT_COSINE) * _SUN_STEP_MINUTES))
        self._minutes = days[0] * MINUTES_PER_DAY + _SUN_STEP_MINUTES * np.arange(self._so_far.size, dtype=float)

    def between(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Return the sunlight from each start to each end, which are in minutes since 1970 began in Thailand."""
        return np.interp(end, self._minutes, self._so_far) - np.interp(start, self._minutes, self._so_far)


def _of_station(records: Records, station: int, days: np.ndarray) -> SiteRecord:
    """Return one station's record on consecutive days that include all of its own."""
    sunlight = _Sunlight(records.lat[station], records.lon[station], days)
    hour_starts = days[:, None] * MINUTES_PER_DAY + _MINUTES_PER_HOUR * np.arange(24.0)
    sunlight_of_hours = sunlight.between(hour_starts, hour_starts + _MINUTES_PER_HOUR)
    sums = np.zeros((3, days.size, 24))
    if records.intervals is not None:
        sums = _sums_by_hour(records.intervals.of_station(station), sunlight, days)
    energy, minutes, measured_sunlight = sums

    # Where two files cover the same minutes, those count once.
    ghi = energy / np.maximum(minutes, _MINUTES_PER_HOUR)
    time_share = np.minimum(minutes / _MINUTES_PER_HOUR, 1).round(_SHARE_DECIMALS)
    light_share = np.where(time_share == 1, 1, np.minimum(measured_sunlight / sunlight_of_hours, 1))

    entries = records.of_station(station)
    total = np.full(days.size, np.nan)
    total[entries.day - days[0]] = entries.values["ghi"]
    sum_of_hours = ghi.mean(axis=1) * MJ_PER_WATT_DAY
    total[time_share.any(axis=1) & (total <= sum_of_hours * (1 + _TOTAL_TOLERANCE))] = np.nan
    share_of_day = sunlight_of_hours / sunlight_of_hours.sum(axis=1, keepdims=True)
    return SiteRecord(int(days[0]), ghi, time_share, light_share, share_of_day, total)


def _sums_by_hour(intervals: Intervals, sunlight: _Sunlight, days: np.ndarray) -> np.ndarray:
    """Return the (3, day, 24) energy in W·min/m², minutes and sunlight that the intervals have in each clock hour.

    An interval that reaches over several hours shares its energy among them as it does its sunlight.
    """
    length = intervals.length.astype(float)
    start = intervals.middle - length / 2
    end = start + length
    energy = intervals.ghi * length
    whole_sunlight = sunlight.between(start, end)

    sums = np.zeros((3, days.size * 24))
    most_hours = int(length.max(initial=0) // _MINUTES_PER_HOUR) + 2
    for later in range(most_hours):
        hour = start // _MINUTES_PER_HOUR + later
        piece_start = np.maximum(start, hour * _MINUTES_PER_HOUR)
        piece_end = np.minimum(end, (hour + 1) * _MINUTES_PER_HOUR)
        piece_sunlight = sunlight.between(piece_start, piece_end)
        pieces = (energy * (piece_sunlight / whole_sunlight), piece_end - piece_start, piece_sunlight)
        slot = hour.astype(np.int64) - days[0] * 24
        counts = (piece_end > piece_start) & (slot >= 0) & (slot < days.size * 24)
        for row, amounts in zip(sums, pieces, strict=True):
            row += np.bincount(slot[counts], amounts[counts], row.size)
    return sums.reshape(3, days.size, 24)


def _filled_from(record: SiteRecord, spare: SiteRecord) -> SiteRecord:
    """Return a record whose empty hours and days are those of another sensor's record of the same days."""
    has_total = np.isfinite(record.total)
    is_empty = (record.time_share == 0) & ~has_total[:, None]
    return SiteRecord(
        first_day=record.first_day,
        ghi=np.where(is_empty, spare.ghi, record.ghi),
        time_share=np.where(is_empty, spare.time_share, record.time_share),
        light_share=np.where(is_empty, spare.light_share, record.light_share),
        sunlight=record.sunlight,
        total=np.where(is_empty.all(axis=1), spare.total, record.total),
    )
