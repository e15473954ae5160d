"""Counter-based random numbers: each is a hash of what it is for, so any of them can be had alone.

The keys, the hash and the table fix every ensemble value. A change to them changes what a seed gives.
"""

from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from siamsun.core.compiled import formula, kernel

u64 = np.uint64
DAYS, YEARS, HOURS, PAPER_HOURS, SENSORS = range(5)
_GOLDEN = u64(0x9E3779B97F4A7C15)
_TABLE_BITS = 12
_YEAR_DAYS = 365.2425


@formula
def mix(key: Any, counter: Any) -> Any:
    """A new uint64 key from a key and a uint64 counter, by the finaliser of SplitMix64 (Steele, Lea and Flood 2014)."""
    x = key + (counter + u64(1)) * _GOLDEN
    x = (x ^ (x >> u64(30))) * u64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> u64(27))) * u64(0x94D049BB133111EB)
    return x ^ (x >> u64(31))


@formula
def uniform(key: Any) -> Any:
    return (np.int64(key >> u64(11)) + 0.5) * 2.0**-53


def keys(*counters: int | np.ndarray) -> np.ndarray:
    """One key for each combination of whole numbers, broadcast together."""
    key = np.zeros(1, u64)
    for counter in counters:
        key = mix(key, np.array(counter, np.int64, ndmin=1).view(u64))
    return key


@kernel
def step_keys(seed: int, member: int, stream: int, first: int, last: int) -> np.ndarray:
    """`keys(seed, member, stream, step)` for each step from `first` to `last`."""
    key = mix(mix(mix(u64(0), u64(seed)), u64(member)), u64(stream))
    out = np.empty(last + 1 - first, u64)
    for i in range(out.size):
        out[i] = mix(key, u64(first + i))
    return out


def place_keys(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Keys of places, to a millionth of a degree."""
    return keys(np.rint(lat * 1e6).astype(np.int64), np.rint(lon * 1e6).astype(np.int64))


@cache
def _normals() -> np.ndarray:
    """Equally likely normal values of variance 1. A cell adds up dozens, so their steps and short tails vanish."""
    values = ndtri((np.arange(1 << _TABLE_BITS) + 0.5) / (1 << _TABLE_BITS))
    return (values / values.std()).astype(np.float32)


def memory(correlation: float | np.ndarray) -> np.ndarray:
    """Weights, on a new last axis, of a finite moving average whose correlation falls by this factor at each step."""
    longest = np.max(correlation)
    count = 1 if longest == 0 else int(np.ceil(np.log(0.01) / np.log(longest))) + 1
    taps = np.asarray(correlation, float)[..., None] ** np.arange(count)
    return taps / np.linalg.norm(taps, axis=-1, keepdims=True)


def series(nodes: np.ndarray, steps: np.ndarray, taps: np.ndarray, wanted: np.ndarray | None = None) -> np.ndarray:
    """(step, node) moving averages of normal noise, with one row of taps for all steps or one for each.
    `steps` are keys, and begin with a run-up of one fewer than the taps. `wanted` picks among the steps after it."""
    taps = np.array(taps, np.float32, ndmin=2)
    wanted = np.arange(steps.size - taps.shape[1] + 1) if wanted is None else wanted
    return _moving_average(nodes, steps, taps, wanted, _normals())


def year_weights(days: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mid-year before each day, and weights of it and the next whose squares sum to 1: no jump at New Year."""
    position = days / _YEAR_DAYS - 0.5
    before = np.floor(position)
    angle = (position - before) * np.pi / 2
    return before.astype(np.int64), np.cos(angle), np.sin(angle)


@kernel
def _moving_average(
    nodes: np.ndarray, steps: np.ndarray, taps: np.ndarray, wanted: np.ndarray, normals: np.ndarray
) -> np.ndarray:
    white = np.empty((steps.size, nodes.size), np.float32)
    for step in range(steps.size):
        for node in range(nodes.size):
            white[step, node] = normals[mix(nodes[node], steps[step]) >> u64(64 - _TABLE_BITS)]
    count = taps.shape[1]
    out = np.zeros((wanted.size, nodes.size), np.float32)
    for row, step in enumerate(wanted):
        total = out[row]
        for lag in range(count):
            source, tap = white[step + count - 1 - lag], taps[min(step, taps.shape[0] - 1), lag]
            for node in range(nodes.size):
                total[node] += tap * source[node]
    return out
