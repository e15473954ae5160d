"""Averages of the beam over the weather. The split into beam and diffuse is far from linear in clearness, so
expected light needs these in place of the split at the mean."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.core.period import default_year
from siamsun.physics.clearsky import beam_clearness
from siamsun.physics.light import Light, sum_hours
from siamsun.physics.sky import Sky, SunPaths
from siamsun.weather.hourly import Generator, HourlyWeather
from siamsun.weather.laws import quadrature

_STEP = 0.005
_MEANS = np.arange(0, 1.3 + _STEP, _STEP)
_DAILY = np.linspace(0, 1, 21)


@dataclass(frozen=True)
class Moments:
    table: np.ndarray
    """E[b], cov(k, b) and var(b) of hourly clearness k and beam clearness b, by the mean of k."""

    @classmethod
    def of(cls, generator: Generator, distribution: str | None) -> "Moments":
        """Over the hours of a day and, unless the day's clearness is known, over the days of `distribution`."""
        raw = _within_days(generator)
        if distribution is None:
            b, kb, bb = (np.interp(_MEANS, _DAILY, moment) for moment in raw)
        else:
            k, _, weights = quadrature(distribution, _MEANS, generator.weather.day_spread)
            b, kb, bb = (np.interp(k, _DAILY, moment) @ weights for moment in raw)
        return cls(np.array([b, kb - np.minimum(_MEANS, 1) * b, bb - b * b], np.float32))

    def light(self, sky: Sky, ghi: np.ndarray) -> Light:
        """The expected hours of days with this (day, cell) mean radiation."""
        k = ghi * np.float32(24) / sum_hours(sky.clear)
        return Light.of_moments(sky, k, _look_up(self.table, k.reshape(-1)).reshape(3, *k.shape))


def _within_days(generator: Generator) -> np.ndarray:
    """E[b], E[kb] and E[b²] at each daily clearness, from a fixed run of the generator itself: a year at places
    across Thailand's latitudes and a whole hour of solar time."""
    cells = Cells.on_axes(np.array([9.0, 17.0]), 97.5 + 1.875 * np.arange(8))
    days = default_year().days
    sky, weather = SunPaths(cells.lat, cells.lon).sky(days), HourlyWeather(cells, generator, seed=0)
    clear = sum_hours(sky.clear) / np.float32(24)
    # Between the weights that dhi and dni give to the hours.
    weights = (sky.beam / np.sqrt(np.maximum(sky.cos_zenith, 1e-6))).ravel()
    weights /= weights.sum()
    found, draws = np.zeros((3, _DAILY.size)), weather.draws(sky, days, 0)
    for i, daily in enumerate(_DAILY[1:], start=1):
        k = weather.clearness(sky, days, draws.copy(), np.full_like(clear, daily), np.float32(daily) * clear).ravel()
        b = beam_clearness(k)
        found[:, i] = [(weights * moment).sum() for moment in (b, k * b, b * b)]
    return found


@kernel
def _look_up(table: np.ndarray, k: np.ndarray) -> np.ndarray:
    out = np.empty((3, k.size), np.float32)
    for i in range(k.size):
        x = k[i] / _STEP
        knot = int(min(x, table.shape[1] - 2)) if x > 0 else 0
        for moment in range(3):
            out[moment, i] = table[moment, knot] + (x - knot) * (table[moment, knot + 1] - table[moment, knot])
    return out
