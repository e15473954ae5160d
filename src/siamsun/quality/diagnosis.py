"""The whole check of one sensor: the cheap checks, and those for gain, drift, shade and tilt."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from siamsun.core.intervals import DayGrid
from siamsun.core.records import Records
from siamsun.quality import drift
from siamsun.quality.clear_sky import can_be_searched
from siamsun.quality.faults import Fault, on_days
from siamsun.quality.gain import LEAST_SCORE, GainSpan, covered, edge_score, gain_spans, gains_of, least_gain
from siamsun.quality.lasting import lasting_spans
from siamsun.quality.levels import Levels
from siamsun.quality.sensor import Sensor
from siamsun.quality.series import Totals
from siamsun.quality.shade import find_shade
from siamsun.quality.tilt import find_tilt

Mapped = Callable[[Totals], np.ndarray]
"""A function that gives the long-term map's (entry,) MJ/m²/day at a sensor, on the days or months of its totals."""

# The least gain that is a fault of a whole record changes by these factors if the map agrees, or disagrees.
_SHARE_WITH_MAP = 0.75
_SHARE_AGAINST_MAP = 2.0
# Weather moves the mean of a year by about this share, and that of a shorter record by more.
_YEAR_SD = 0.025
# A tilt may pass for a gain up to this logarithm.
_MOST_FROM_TILT = 0.3
# A tilt that lasts for this share of a record is likelier than spans of gain without sharp ends.
_LASTING_TILT = 0.9
# Ends are sharp if they favour a step by this logarithm of odds.
_SHARP = 1.0
_FEWEST_ENTRIES = 5
# Nearly every sensor has some skyline. Shade is no fault if it takes less than these shares of the record's light and
# of that of its own days. It is deep if it takes more than the last of the latter.
_SLIGHT_IN_ALL = 0.0125
_SLIGHT_ON_ITS_DAYS = 0.04
_DEEP_SHADE = 0.08


class Diagnosis(NamedTuple):
    """What the checks of one sensor found."""

    faults: list[Fault]
    """The faults, in order of time."""
    unchecked: dict[str, str]
    """The reason for each kind of fault that the record cannot show."""
    slight_shade: list[Fault]
    """Shade that takes too little light to be a fault."""


def faults_of(records: Records, station: int, mapped: Mapped | None = None) -> list[Fault]:
    """Return all the faults of one station's sensor, in order of time."""
    return diagnose(records, station, mapped).faults


def diagnose(records: Records, station: int, mapped: Mapped | None = None) -> Diagnosis:
    """Run every check that a station's record allows. Without the map, months get none of gain or of drift."""
    sensor = Sensor.screened(records, station)
    expected = mapped(sensor.totals) if mapped and sensor.totals.day.size else None
    levels = sensor.levels(expected)
    unchecked = _unchecked(sensor, levels)
    if levels is None or "gain" in unchecked:
        return Diagnosis(_in_order(list(sensor.faults)), unchecked, [])

    spans, trend = _spans_and_trend(levels)
    steady = sensor.without(sensor.gain_faults(levels, spans))
    tilts: list[Fault] = []
    shades: list[Fault] = []
    if "tilt" not in unchecked:
        gross = [span for span in spans if abs(span.gain) > _MOST_FROM_TILT]
        without_gross = sensor.without(sensor.gain_faults(levels, gross))
        tilts = _tilts(without_gross, levels, spans, trend)
        # A tilt to the south or the north changes the level with the seasons, and so comes before a mild gain.
        if tilts:
            steady = without_gross
        shades = find_shade(_grid_of(steady), sensor.lat, sensor.lon)
    slight = _are_slight(shades, steady.totals)
    faults = [*steady.faults, *tilts, *([] if slight else shades)]

    # Deep shade dims the best hour too, which says nothing of the gain.
    deep = [shade for shade in shades if _share_of(shade, steady.totals) > _DEEP_SHADE]
    unshaded = ~covered(spans, levels.level.size) & ~on_days(deep, levels.day)
    if trend and deep:
        trend = drift.find_trend(levels.take(unshaded))
    if tilts:
        unchecked |= dict.fromkeys(("gain", "drift"), "a tilt hides all but gross ones")
    if trend and not tilts:
        faults.append(_drift_fault(steady.totals, levels, trend))
    elif not tilts or abs(levels.top()) > _MOST_FROM_TILT:
        faults += _whole_gain(steady.totals, levels.take(unshaded), mapped)
    return Diagnosis(_in_order(faults), unchecked, shades if slight else [])


def _tilts(sensor: Sensor, levels: Levels, spans: list[GainSpan], trend: drift.Trend | None) -> list[Fault]:
    """Return a sensor's tilts, unless they vanish once its trend, or the gains that they could stem from, are out."""
    grid = _grid_of(sensor)
    tilts = find_tilt(grid, sensor.lat, sensor.lon)
    if not tilts:
        return []
    gain = np.zeros(grid.day.size)
    if trend:
        gain += trend.at(grid.day)
    elif abs(levels.top()) > _MOST_FROM_TILT:
        gain += levels.top()
    if on_days(tilts, levels.day).mean() >= _LASTING_TILT:
        spans = [span for span in spans if edge_score(levels, span) > _SHARP]
    gain += np.interp(grid.day, levels.day, gains_of(spans, levels.day.size))
    if not gain.any():
        return tilts
    corrected = grid._replace(ghi=grid.ghi / np.exp(gain, dtype=np.float32)[:, None])
    return tilts if find_tilt(corrected, sensor.lat, sensor.lon) else []


def _share_of(shade: Fault, totals: Totals) -> float:
    """Return the share of the light of its own days that a shade takes, or 1 if none of them is complete."""
    measured = totals.energy(shade.start, shade.end)
    return -shade.error / (measured - shade.error) if measured else 1.0


def _are_slight(shades: list[Fault], totals: Totals) -> bool:
    """Say whether all of a sensor's shade together is too little to be called a fault."""
    lost = -sum(shade.error for shade in shades)
    is_shallow = all(_share_of(shade, totals) < _SLIGHT_ON_ITS_DAYS for shade in shades)
    return is_shallow and lost < _SLIGHT_IN_ALL * totals.ghi.sum()


def _in_order(faults: list[Fault]) -> list[Fault]:
    return sorted(faults, key=lambda fault: fault.start)


def _unchecked(sensor: Sensor, levels: Levels | None) -> dict[str, str]:
    """Return the reason for each kind of fault that what is left of a record cannot show."""
    reasons = {}
    if sensor.totals.monthly:
        reasons["stuck"] = "the record has only months"
    if sensor.hours is None:
        reasons |= dict.fromkeys(("clock", "shade", "tilt"), "the record has no times of day")
    elif not can_be_searched(sensor.hours.grid):
        reasons |= dict.fromkeys(("shade", "tilt"), "they need a week of sound days, by the hour or finer")
    if levels is None:
        reasons |= dict.fromkeys(("gain", "drift"), "months need the map, which does not reach this place")
    elif levels.level.size < _FEWEST_ENTRIES:
        reasons |= dict.fromkeys(("gain", "drift"), "too few sound days")
    elif not drift.is_long_enough(levels):
        reasons["drift"] = f"under {drift.FEWEST_DAYS} days of sound record"
    return reasons


def _grid_of(sensor: Sensor) -> DayGrid:
    """Return a sensor's intervals with a row for every day from the first to the last."""
    assert sensor.hours is not None
    grid = sensor.hours.grid
    day = np.arange(grid.day[0], grid.day[-1] + 1)
    ghi = np.full((day.size, grid.minute.size), np.nan, np.float32)
    ghi[grid.day - day[0]] = grid.ghi
    return grid._replace(day=day, ghi=ghi)


def _spans_and_trend(levels: Levels) -> tuple[list[GainSpan], drift.Trend | None]:
    """Return the spans of gain and the trend that explain the levels best, since each can pass for the other."""
    spans = gain_spans(levels)
    accounts = [(spans, drift.find_trend(levels.take(~covered(spans, levels.level.size))))]
    trend = drift.find_trend(levels) if spans else None
    if trend:
        accounts.append((gain_spans(levels.less(trend.at(levels.day))), trend))
    lasting = lasting_spans(levels)
    if lasting:
        # It has already beaten a trend alone.
        accounts = [(_with_brief_spans(levels, lasting), None), *(account for account in accounts if account[0])]

    def misfit(account: tuple[list[GainSpan], drift.Trend | None]) -> float:
        spans, trend = account
        rest = levels.less(gains_of(spans, levels.level.size) + (trend.at(levels.day) if trend else 0))
        return float(rest.costs(rest.top()).sum()) + LEAST_SCORE / 2 * (len(spans) + bool(trend))

    return min(accounts, key=misfit)


def _with_brief_spans(levels: Levels, lasting: list[GainSpan]) -> list[GainSpan]:
    """Return the lasting spans, and those that show outside them once they are taken out."""
    is_free = ~covered(lasting, levels.level.size)
    others = gain_spans(levels.less(gains_of(lasting, levels.level.size)))
    return lasting + [span for span in others if is_free[span.entries].all()]


def _drift_fault(totals: Totals, levels: Levels, trend: drift.Trend) -> Fault:
    """Return the fault of a sensor with a trend."""
    error = float((totals.ghi * -np.expm1(-trend.at(totals.day))) @ totals.lengths)
    whole = np.expm1(trend.at(levels.last_day[-1]) - trend.at(levels.day[0]))
    detail = f"the gain changes by about {np.expm1(trend.a_year):+.1%} a year, and {whole:+.0%} in all"
    if trend.sound_day > levels.day[0]:
        detail += ", to end like a sound sensor's"
    return Fault("drift", int(levels.day[0]), int(levels.last_day[-1]), error, detail)


def _whole_gain(totals: Totals, levels: Levels, mapped: Mapped | None) -> list[Fault]:
    """Return the fault of a record that reads high or low throughout, or none.

    Its sunny entries must show it, since a cloudy place is also below the map. The map makes a smaller gain sure.
    """
    if levels.level.size < _FEWEST_ENTRIES:
        return []
    gain = levels.top()
    sure_size = abs(gain) - _doubt(levels)
    if sure_size <= 0 or (levels.costs() - levels.costs(gain)).sum() < LEAST_SCORE / 2:
        return []
    least = least_gain(levels, gain)
    detail = f"reads about {np.exp(gain):.2f} times what a sound sensor does in sunshine"
    if mapped and totals.day.size:
        ratio = (totals.ghi @ totals.lengths) / (mapped(totals) @ totals.lengths)
        detail += f", and {ratio:.2f} times the map"
        from_map = np.sign(gain) * np.log(ratio)
        if from_map > 2 * _YEAR_SD * np.sqrt(max(365 / totals.lengths.sum(), 1)):
            least *= _SHARE_WITH_MAP
        elif from_map < 0:
            least *= _SHARE_AGAINST_MAP
    if sure_size < least:
        return []
    days = np.concatenate([levels.day, levels.last_day, totals.day])
    start, end = int(days.min()), int(days.max())
    return [Fault("gain", start, end, totals.energy(start, end) * -float(np.expm1(-gain)), detail)]


def _doubt(levels: Levels) -> float:
    """Return how far weather may move the level of a whole record: by its surest season's slack, and more if short."""
    shortness = max(1 - levels.level.size / (2 * levels.scatter.fewest), 0)
    return float(np.quantile(levels.slack, 0.1)) + 3 * levels.scatter.sd * shortness**2
