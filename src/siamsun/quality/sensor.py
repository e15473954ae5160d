"""All the checks of one sensor, in the order in which each clears the way for the next."""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.core.records import Records
from siamsun.quality import stuck, zeros
from siamsun.quality.clock import find_clock
from siamsun.quality.faults import Fault, on_days, spells
from siamsun.quality.gain import GainSpan, gain_spans
from siamsun.quality.levels import Levels
from siamsun.quality.series import Hours, Totals

# A day's own clearness fills its faulty intervals if this share of its clear-sky light was soundly measured. Otherwise
# that of so many days around it does, or at last a usual one.
_SOUND_SHARE = 0.3
_DAYS_AROUND = 15
_USUAL_CLEARNESS = 0.7


@dataclass(frozen=True)
class Sensor:
    """What is left of one station's record, and the faults for which the rest was taken out."""

    lat: float
    lon: float
    totals: Totals
    hours: Hours | None
    faults: tuple[Fault, ...] = ()

    @classmethod
    def screened(cls, records: Records, station: int) -> "Sensor":
        """Return a station's record without its stuck values, its days with a wrong clock, and its zeros."""
        lat, lon = float(records.lat[station]), float(records.lon[station])
        sensor = cls(lat, lon, Totals.of(records, station), Hours.of(records, station))
        for find in (_clock, _zero_intervals, _stuck_readings, _copied_days, _dead_totals, _repeated_totals):
            sensor = sensor.without(find(sensor))
        return sensor

    def without(self, faults: list[Fault]) -> "Sensor":
        """Return the record without the days of these faults, which join its list."""
        if not faults:
            return self
        totals = self.totals.take(~on_days(faults, self.totals.day))
        hours = self.hours and self.hours.without(on_days(faults, self.hours.grid.day))
        return replace(self, totals=totals, hours=hours, faults=(*self.faults, *faults))

    def levels(self, mapped: np.ndarray | None = None) -> Levels | None:
        """Return the levels that show the gain best. Months have none without the map's (entry,) MJ/m²/day."""
        if self.totals.monthly:
            return None if mapped is None else Levels.of_months(self.totals, mapped)
        if self.hours is not None:
            levels = Levels.of_hours(self.hours, self.lat, self.lon)
            if 2 * levels.day.size >= self.totals.day.size:
                return levels
        return Levels.of_days(self.totals, self.lat, self.lon)

    def gain_faults(self, levels: Levels, spans: list[GainSpan]) -> list[Fault]:
        """Return the faults of spans of the record's levels."""
        faults = []
        for span in spans:
            start = int(levels.day[span.entries][0])
            end = int(levels.last_day[span.entries][-1])
            factor = float(np.exp(span.gain))
            error = self.totals.energy(start, end) * (1 - 1 / factor)
            faults.append(
                Fault("gain", start, end, error, f"reads about {factor:.2f} times what it does on other days")
            )
        return faults


def cheap_faults(records: Records, station: int, least_gain: float = 0.0) -> list[Fault]:
    """Return the faults that make days of a station unusable, in order of time.

    They are zeros, stuck values, a wrong clock, and spans with another gain than the rest of the record, whose
    logarithm reaches `least_gain`. A whole record that reads high or low is not among them.
    """
    sensor = Sensor.screened(records, station)
    levels = sensor.levels()
    faults = list(sensor.faults)
    if levels is not None:
        faults += sensor.gain_faults(levels, [span for span in gain_spans(levels) if abs(span.gain) >= least_gain])
    return sorted(faults, key=lambda fault: fault.start)


def _clock(sensor: Sensor) -> list[Fault]:
    return [] if sensor.hours is None else find_clock(sensor.hours.grid, sensor.lat, sensor.lon)


def _zero_intervals(sensor: Sensor) -> list[Fault]:
    if sensor.hours is None:
        return []
    return _interval_faults(sensor, "zeros", zeros.false_zeros(sensor.hours), "no light {times}")


def _stuck_readings(sensor: Sensor) -> list[Fault]:
    if sensor.hours is None:
        return []
    return _interval_faults(sensor, "stuck", stuck.stuck_readings(sensor.hours), "stays at {value:.0f} W/m² {times}")


def _copied_days(sensor: Sensor) -> list[Fault]:
    if sensor.hours is None:
        return []
    whole_days = stuck.copied_days(sensor.hours)[:, None] & np.isfinite(sensor.hours.grid.ghi)
    return _interval_faults(sensor, "stuck", whole_days, "repeats an earlier day, reading for reading")


def _dead_totals(sensor: Sensor) -> list[Fault]:
    return _total_faults(sensor.totals, "zeros", zeros.dead_totals(sensor.totals), "no light at all")


def _repeated_totals(sensor: Sensor) -> list[Fault]:
    repeated = stuck.repeated_totals(sensor.totals)
    if sensor.hours is not None:
        repeated &= ~np.isin(sensor.totals.day, sensor.hours.grid.day)
    return _total_faults(sensor.totals, "stuck", repeated, "repeats the total of {value:.4g} MJ/m²")


def _interval_faults(sensor: Sensor, kind: str, wrong: np.ndarray, detail: str) -> list[Fault]:
    """Return a fault for each spell of days with `wrong` (day, slot) intervals.

    The `detail` may have fields for the `times` of those intervals and their first `value`.
    """
    if sensor.hours is None or not wrong.any():
        return []
    day, minute, length, ghi = sensor.hours.grid
    clear = sensor.hours.sun.clear
    is_sound = np.isfinite(ghi) & ~wrong
    sound_light = np.where(is_sound, ghi, 0).sum(axis=1)
    sound_clear = (clear * is_sound).sum(axis=1)
    has_own = sound_clear >= _SOUND_SHARE * clear.sum(axis=1)
    is_complete = np.isin(day, sensor.totals.day)
    faults = []
    for spell in spells(day, wrong.sum(axis=1) > 0):
        start, end = int(day[spell][0]), int(day[spell][-1])
        around = _clearness_around(day[has_own], sound_light[has_own], sound_clear[has_own], start, end)
        clearness = np.where(has_own[spell], sound_light[spell] / np.maximum(sound_clear[spell], 1), around)
        # A reading that is stuck by day is as false at night.
        is_false = wrong[spell] | (clear[spell] == 0) & np.isfinite(ghi[spell])
        excess = np.where(is_false, ghi[spell] - clearness[:, None] * clear[spell], 0).sum(axis=1)
        error = float(excess @ is_complete[spell]) * sensor.hours.mj_per_watt
        minutes = minute[wrong[spell].any(axis=0)]
        times = f"between {_clock_time(minutes[0] - length / 2)} and {_clock_time(minutes[-1] + length / 2)}"
        faults.append(Fault(kind, start, end, error, detail.format(times=times, value=ghi[spell][wrong[spell]][0])))
    return faults


def _total_faults(totals: Totals, kind: str, wrong: np.ndarray, detail: str) -> list[Fault]:
    """Return a fault for each spell of `wrong` (entry,) totals. The `detail` may have a field for the first `value`."""
    sound = totals.take(~wrong)
    faults = []
    # The months of a spell lie further apart than its days may.
    for spell in spells(totals.day // 28 if totals.monthly else totals.day, wrong):
        start, end = int(totals.day[spell][0]), int(totals.last_day[spell][-1])
        clearness = _clearness_around(sound.day, sound.ghi, sound.clear, start, end)
        error = float((totals.ghi[spell] - clearness * totals.clear[spell]) @ totals.lengths[spell])
        faults.append(Fault(kind, start, end, error, detail.format(value=totals.ghi[spell][0])))
    return faults


def _clearness_around(day: np.ndarray, light: np.ndarray, clear: np.ndarray, start: int, end: int) -> float:
    """Return the clearness of the sound days near a span, or else of all. The three arrays are (day,)."""
    near = (day >= start - _DAYS_AROUND) & (day <= end + _DAYS_AROUND)
    if near.any():
        return float(light[near].sum() / clear[near].sum())
    return float(light.sum() / clear.sum()) if day.size else _USUAL_CLEARNESS


def _clock_time(minute: float) -> str:
    hours, minutes = divmod(max(round(minute), 0), 60)
    return f"{hours:02d}:{minutes:02d}"
