"""Counter-based random numbers: each is a hash of what it is for, so any of them can be had alone.

The keys, the hash and the table fix every ensemble value. A change to them changes what a seed gives.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from siamsun.core.compiled import formula, kernel

u64 = np.uint64

# The streams of random numbers, one for each use.
DAYS = 0
YEARS = 1
HOURS = 2
PAPER_HOURS = 3
SENSORS = 4

# The constants of SplitMix64.
_GOLDEN_GAMMA = u64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = u64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = u64(0x94D049BB133111EB)
# This many of a key's leading bits make a uniform float64, and this many pick from the table of normal values.
_UNIFORM_BITS = 53
_TABLE_BITS = 12
# A moving average ends with its first weight that is no more than this share of the largest.
_LAST_TAP = 0.01
_YEAR_DAYS = 365.2425


@formula
def mix(key: Any, counter: Any) -> Any:
    """Return a new uint64 key from a key and a uint64 counter.

    The hash is the finaliser of SplitMix64 (Steele, Lea and Flood 2014).
    """
    bits = key + (counter + u64(1)) * _GOLDEN_GAMMA
    bits = (bits ^ (bits >> u64(30))) * _FIRST_MULTIPLIER
    bits = (bits ^ (bits >> u64(27))) * _SECOND_MULTIPLIER
    return bits ^ (bits >> u64(31))


@formula
def uniform(key: Any) -> Any:
    """Return the random number, spread evenly from 0 to 1, that a uint64 key stands for."""
    leading_bits = np.int64(key >> u64(64 - _UNIFORM_BITS))
    return (leading_bits + 0.5) * 2.0**-_UNIFORM_BITS


def keys(*counters: int | np.ndarray) -> np.ndarray:
    """Return one uint64 key for each combination of whole numbers, broadcast together."""
    key = np.zeros(1, u64)
    for counter in counters:
        key = mix(key, np.array(counter, np.int64, ndmin=1).view(u64))
    return key


@kernel
def step_keys(seed: int, member: int, stream: int, first: int, last: int) -> np.ndarray:
    """Return `keys(seed, member, stream, step)` for each step from `first` to `last`, both included."""
    seed_key = mix(u64(0), u64(seed))
    member_key = mix(seed_key, u64(member))
    stream_key = mix(member_key, u64(stream))
    key_of_step = np.empty(last + 1 - first, u64)
    for position in range(key_of_step.size):
        key_of_step[position] = mix(stream_key, u64(first + position))
    return key_of_step


def place_keys(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return a key for each place, from its latitude and longitude to a millionth of a degree."""
    return keys(np.rint(lat * 1e6).astype(np.int64), np.rint(lon * 1e6).astype(np.int64))


@cache
def _normal_table() -> np.ndarray:
    """Return equally likely normal values of variance 1, as float32.

    A cell adds up dozens of them, so their steps and their short tails vanish.
    """
    count = 1 << _TABLE_BITS
    values = ndtri((np.arange(count) + 0.5) / count)
    return (values / values.std()).astype(np.float32)


def persistence_taps(correlation: float | np.ndarray) -> np.ndarray:
    """Return the weights of a finite moving average whose correlation falls by this factor at each step.

    The weights, or taps, lie along a new last axis, with that of the present step first. Their squares sum to 1.
    """
    strongest = np.max(correlation)
    longest_lag = 0 if strongest == 0 else int(np.ceil(np.log(_LAST_TAP) / np.log(strongest)))
    taps = np.asarray(correlation, float)[..., None] ** np.arange(longest_lag + 1)
    return taps / np.linalg.norm(taps, axis=-1, keepdims=True)


def series(nodes: np.ndarray, steps: np.ndarray, taps: np.ndarray, wanted: np.ndarray | None = None) -> np.ndarray:
    """Return float32 (step, node) moving averages of normal noise, from the keys of nodes and of consecutive steps.

    `steps` begins with a run-up of one fewer steps than there are taps, for which there is no result. `taps` has one
    row for all the steps after it, or one row for each. `wanted` picks among those steps, by position.
    """
    taps = np.array(taps, np.float32, ndmin=2)
    if wanted is None:
        run_up = taps.shape[1] - 1
        wanted = np.arange(steps.size - run_up)
    return _moving_average(nodes, steps, taps, wanted, _normal_table())


def white(nodes: np.ndarray, steps: np.ndarray, variance: float) -> np.ndarray:
    """Return float32 (step, node) independent normal noise of this variance, from the keys of nodes and steps."""
    return series(nodes, steps, taps=np.sqrt([variance]))


@kernel
def _moving_average(
    nodes: np.ndarray, steps: np.ndarray, taps: np.ndarray, wanted: np.ndarray, normal_table: np.ndarray
) -> np.ndarray:
    """Draw white noise at every step and node, and return its moving averages as `series` describes them."""
    white_noise = np.empty((steps.size, nodes.size), np.float32)
    for step in range(steps.size):
        for node in range(nodes.size):
            key = mix(nodes[node], steps[step])
            white_noise[step, node] = normal_table[key >> u64(64 - _TABLE_BITS)]

    tap_rows, tap_count = taps.shape
    run_up = tap_count - 1
    averages = np.zeros((wanted.size, nodes.size), np.float32)
    for row, step in enumerate(wanted):
        average = averages[row]
        tap_row = min(step, tap_rows - 1)
        for lag in range(tap_count):
            tap = taps[tap_row, lag]
            lagged = white_noise[run_up + step - lag]
            for node in range(nodes.size):
                average[node] += tap * lagged[node]
    return averages


class YearWeights(NamedTuple):
    """How some days share in the noise of the two years between whose middles they lie. Each field is (day,)."""

    earlier_year: np.ndarray
    """The earlier of the two years, counted from 1970."""
    earlier_weight: np.ndarray
    later_weight: np.ndarray


def year_weights(days: np.ndarray) -> YearWeights:
    """Return the weights of the years on days since 1970.

    They pass smoothly from one mid-year to the next, so nothing jumps at New Year. Their squares sum to 1.
    """
    years_since_mid_1970 = days / _YEAR_DAYS - 0.5
    earlier_year = np.floor(years_since_mid_1970)
    angle = (years_since_mid_1970 - earlier_year) * np.pi / 2
    return YearWeights(earlier_year.astype(np.int64), np.cos(angle), np.sin(angle))
