"""Spans of days in which a sensor's gain differs from that of the rest of its record.

Every span is tried with every gain. A span scores by how much likelier its levels become with that gain, and by how
well the steps at its two ends match it: haze and the monsoon come gradually, but a gain changes at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from siamsun.quality.levels import BEST_HOURS, DAYS, MONTHS, Levels

# The logarithms of the gains that are tried: finely from a tenth off, and coarsely out to a factor of 20.
_SIZES = np.concatenate([np.arange(0.12, 0.8, 0.04), np.arange(0.8, 3.0, 0.08)])
_GAINS = np.concatenate([-_SIZES, _SIZES[_SIZES < 1.6]])
# A span needs this score, as a logarithm of odds, and this many entries.
LEAST_SCORE = 22.0
_FEWEST_ENTRIES = 3
# A span that differs by less than this from the rest may be weather.
_LEAST_STEP = 0.13
# It must also pass the season's slack by the first of these, and a low span needs the second more in the rains.
_LEAST_BEYOND_SLACK = 0.05
_RAINY_STEP = 0.04
# Even weeks of cloud have a few good days. So this quantile of a low span must show this share of its gain.
_BEST_SHARE = 0.9
_MOST_OF_LOW_GAIN = 0.55
# The step between two days is that of the best levels of this many entries on either side. It has this SD, and counts
# for no more than this score.
_STEP_ENTRIES = 5
_STEP_SD = 0.05
_MOST_STEP_SCORE = 4.0
# The ends of a span that has been found are judged by this many entries on either side.
_EDGE_ENTRIES = 15
_MOST_DAYS_MOVED = 30
# Sound sensors' own levels lie within this of 0.
_SOUND_LEVEL = 0.08


class GainSpan(NamedTuple):
    """A run of entries with a gain of their own."""

    entries: slice
    gain: float
    """The logarithm of the gain, beside the rest of the record."""


def gain_spans(levels: Levels) -> list[GainSpan]:
    """Return the spans whose gain differs from the rest of the record's.

    The rest is the part that reads most like a sound sensor, even if it is the shorter one.
    """
    if levels.level.size < 2 * _FEWEST_ENTRIES:
        return []
    whole = levels.top()
    usual = np.median([month.top() for month in levels.blocks()] or [whole])
    spans = _spans(levels.less(np.clip(usual, -_SOUND_LEVEL, _SOUND_LEVEL)))
    if not spans:
        return []
    rest = levels.take(~covered(spans, levels.level.size))
    own_level = rest.top() if rest.level.size >= levels.scatter.fewest else whole
    return _spans(levels.less(own_level))


def edge_score(levels: Levels, span: GainSpan) -> float:
    """Return how much likelier a span's ends are to be steps of its gain than no steps, as a logarithm of odds."""
    steps = _steps(levels, _EDGE_ENTRIES)
    edges = np.array([steps[span.entries.start], -steps[span.entries.stop]])
    return float(_step_scores(edges, span.gain).sum())


def span_near(levels: Levels, rough: GainSpan) -> GainSpan:
    """Return a span with each end moved by up to about a month, to where the levels best show its gain."""
    size = levels.level.size
    sums = np.pad(np.cumsum(levels.costs() - levels.costs(rough.gain)), (1, 0))
    steps = _steps(levels)

    def best_near(edge: int, scores: np.ndarray) -> int:
        if edge in (0, size):
            return edge
        near = np.flatnonzero(np.abs(levels.day - levels.day[edge]) < _MOST_DAYS_MOVED)
        return int(near[scores[near].argmax()])

    start = best_near(rough.entries.start, _step_scores(steps, rough.gain) - sums)
    stop = best_near(rough.entries.stop, _step_scores(-steps, rough.gain) + sums)
    return GainSpan(slice(start, stop), rough.gain)


def covered(spans: list[GainSpan], size: int) -> np.ndarray:
    """Return a mask of those of `size` entries that lie in any of the spans."""
    return gains_of(spans, size) != 0


def gains_of(spans: list[GainSpan], size: int) -> np.ndarray:
    """Return the logarithm of the gain of each of `size` entries."""
    gains = np.zeros(size)
    for span in spans:
        gains[span.entries] = span.gain
    return gains


def _spans(levels: Levels) -> list[GainSpan]:
    """Return the spans in which the levels show a gain, in order of time."""
    savings = levels.costs() - levels.costs(_GAINS[:, None])
    sums = np.pad(np.cumsum(savings, axis=1), ((0, 0), (1, 0)))
    steps = _steps(levels)
    opening = _step_scores(steps, _GAINS[:, None]) - sums
    closing = _step_scores(-steps, _GAINS[:, None]) + sums
    spans = []
    waiting = [(0, levels.level.size)]
    while waiting:
        first, last = waiting.pop()
        if last - first < _FEWEST_ENTRIES:
            continue
        openings = opening[:, first : last + 1 - _FEWEST_ENTRIES]
        scores = np.maximum.accumulate(openings, axis=1) + closing[:, first + _FEWEST_ENTRIES : last + 1]
        row, column = np.unravel_index(scores.argmax(), scores.shape)
        if scores[row, column] < LEAST_SCORE:
            continue
        start = first + int(openings[row, : column + 1].argmax())
        stop = first + int(column) + _FEWEST_ENTRIES
        within = levels.take(slice(start, stop))
        gain = within.top()
        is_cloud = gain < 0 and np.quantile(within.level, _BEST_SHARE) > _MOST_OF_LOW_GAIN * gain
        if abs(gain) >= least_gain(within, gain) and gain * _GAINS[row] > 0 and not is_cloud:
            spans.append(GainSpan(slice(start, stop), gain))
        waiting += [(first, start), (stop, last)]
    return sorted(spans, key=lambda span: span.entries.start)


def least_gain(levels: Levels, direction: float) -> float:
    """Return the size of the least logarithm of a gain, with the sign of `direction`, that is beyond the weather.

    In the rains, weeks may pass without one sunny hour, and months without a sunny day.
    """
    least = max(_LEAST_STEP, float(levels.slack.mean()) + _LEAST_BEYOND_SLACK)
    if direction > 0:
        return least
    if levels.scatter is DAYS:
        return _LEAST_STEP + float(levels.slack.mean())
    return least + _RAINY_STEP * float(levels.wetness.mean())


def _steps(levels: Levels, entries: int = _STEP_ENTRIES) -> np.ndarray:
    """Return the (entry + 1,) change of the best levels at each boundary of the entries, or NaN where it is unknown."""
    steps = np.full(levels.level.size + 1, np.nan)
    count = entries if levels.scatter is BEST_HOURS else 2 * entries
    if levels.scatter is MONTHS or levels.level.size < 2 * count:
        return steps
    windows = sliding_window_view(levels.level, count)
    best = np.sort(windows, axis=1)[:, -2 * entries // _STEP_ENTRIES :].mean(axis=1)
    steps[count:-count] = best[count:] - best[:-count]
    return steps


def _step_scores(steps: np.ndarray, gains: np.ndarray | float) -> np.ndarray:
    """Return the scores of the steps as the beginning of a span with each logarithm of a gain."""

    def cost(misfit: np.ndarray) -> np.ndarray:
        return np.minimum((misfit / _STEP_SD) ** 2 / 2, _MOST_STEP_SCORE)

    return np.nan_to_num(cost(steps) - cost(steps - gains)).astype(np.float32)
