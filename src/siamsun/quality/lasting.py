"""A step of gain that lasts for months, and is too small to show in single days.

The months show its size, beside the same months of other years if there are any. The days then show its dates.
"""

from dataclasses import replace

import numpy as np

from siamsun.quality import drift
from siamsun.quality.gain import GainSpan, edge_score, span_near
from siamsun.quality.levels import BEST_HOURS, DAYS, MONTHS, Levels, reads_sounder
from siamsun.quality.months import Months

_FEWEST_MONTHS = 3
# The best of many runs is taken, so it must be this many standard errors.
_LEAST_ERRORS = 4.2
# Its logarithm must reach the first of these between the same months of several years, and the second within one.
_LEAST_BETWEEN_YEARS = 0.09
_LEAST_WITHIN_A_YEAR = {BEST_HOURS: 0.13, DAYS: 0.2}
# A step has dates to choose, and so must fit better than a drift by this logarithm of odds for each.
_DATE_COST = 2.0


def lasting_spans(levels: Levels) -> list[GainSpan]:
    """Return the faulty side of a lasting step, or none if the weather or a drift accounts for the months as well.

    Monthly means get none, since they cannot tell a mild gain from a cloudy season.
    """
    if levels.scatter is MONTHS or not drift.is_long_enough(levels):
        return []
    months = Months.of(levels)
    run = months.likeliest_run(_FEWEST_MONTHS)
    is_within = np.zeros(months.level.size)
    is_within[run] = 1
    step = months.fit(is_within)
    least = _LEAST_BETWEEN_YEARS if months.has_years else _LEAST_WITHIN_A_YEAR[levels.scatter]
    if abs(step.size) < max(least, _LEAST_ERRORS * step.error):
        return []

    size = levels.level.size
    start = int(levels.day.searchsorted(months.blocks[run.start].day[0])) if run.start else 0
    stop = int(levels.day.searchsorted(months.blocks[run.stop].day[0])) if run.stop < is_within.size else size
    anomalies = levels.less(np.interp(levels.day, months.day, step.unchanged))
    span = span_near(replace(anomalies, slack=np.zeros(size)), GainSpan(slice(start, stop), step.size))
    start, stop = span.entries.start, span.entries.stop

    # The dates may fall within a month, so the step is judged by the months that are left once it is taken out.
    gains = np.zeros(size)
    gains[span.entries] = span.gain
    shares = np.array([np.isin(month.day, levels.day[span.entries]).mean() for month in months.blocks])
    stepped = Months.of(levels.less(gains)).fit(shares)
    dates = (start > 0) + (stop < size)
    lead = months.fit(months.day / drift.DAYS_A_YEAR).misfit - stepped.misfit
    if lead + edge_score(levels, span) < _DATE_COST * dates:
        return []
    return _faulty_side(levels.less(gains).top(), span, size)


def _faulty_side(level: float, span: GainSpan, size: int) -> list[GainSpan]:
    """Return a span of `size` entries or the rest, which lies at `level`: whichever is less like a sound sensor."""
    if not reads_sounder(level + span.gain, level):
        return [span]
    start, stop = span.entries.start, span.entries.stop
    return [GainSpan(rest, -span.gain) for rest in (slice(0, start), slice(stop, size)) if rest.stop > rest.start]
