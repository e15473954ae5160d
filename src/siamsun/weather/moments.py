"""Averages of the beam over the weather. The split into beam and diffuse is far from linear in clearness, so
expected light needs these in place of the split at the mean."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.core.period import default_year
from siamsun.physics.clearsky import beam_clearness
from siamsun.physics.light import Light
from siamsun.physics.sky import Sky, SunPaths
from siamsun.weather.hourly import Generator, HourlyWeather
from siamsun.weather.laws import quadrature

_STEP = 0.005
_MEANS = np.arange(0, 1.3 + _STEP, _STEP)
_DAILY = np.linspace(0, 1, 21)
# The clearness at which one kind of hour ends and the next begins.
_KINDS = (0.4, 0.68, 0.88)


@dataclass(frozen=True)
class Moments:
    table: np.ndarray
    """The six moments that `Light.of_moments` takes, by the mean of clearness."""
    sky_table: np.ndarray
    """What `skies` gives, likewise."""

    @classmethod
    def of(cls, generator: Generator, distribution: str | None) -> "Moments":
        """Over the hours of a day and, unless the day's clearness is known, over the days of `distribution`."""
        raw, products = _within_days(generator)
        if distribution is None:
            means = [np.interp(_MEANS, _DAILY, moment) for moment in raw]
        else:
            k, _, weights = quadrature(distribution, _MEANS, generator.weather)
            means = [np.interp(k, _DAILY, moment) @ weights for moment in raw]
        kb, bb, k_slope, b = means[0], means[1], means[2], np.array(means[3:6])
        # What the sun's height explains is no part of the scatter.
        explained = products @ b
        covariance = kb - np.minimum(_MEANS, 1) * explained[0] - k_slope * explained[1]
        table = np.array([b[0], covariance, bb - (b * explained).sum(axis=0), k_slope, b[1], b[2]], np.float32)
        chance, *light = np.reshape(means[6:], (3, -1, _MEANS.size))
        ratios = [(part + 1e-9 * chance) / (part.sum(axis=0) + 1e-9) / np.maximum(chance, 1e-12) for part in light]
        return cls(table, np.stack([chance, *ratios], axis=1).reshape(-1, _MEANS.size).astype(np.float32))

    def light(self, sky: Sky, ghi: np.ndarray) -> Light:
        """The expected hours of days with this (day, cell) mean radiation."""
        k = ghi * np.float32(24) / sky.clear_sum
        return Light.of_moments(sky, k, _look_up(self.table, k.reshape(-1)).reshape(-1, *k.shape))

    def skies(self, sky: Sky, ghi: np.ndarray) -> np.ndarray:
        """(kind, 3, day, cell): how those hours scatter. For each kind of hour, from dull to clear: its chance, and its
        light from the sun and from the even sky as multiples of the expected ones."""
        k = ghi * np.float32(24) / sky.clear_sum
        return _look_up(self.sky_table, k.reshape(-1)).reshape(-1, 3, *k.shape)


def _within_days(generator: Generator) -> tuple[np.ndarray, np.ndarray]:
    """From a fixed run of the generator itself: a year at places across Thailand's latitudes and a whole hour of
    solar time. At each daily clearness: E[kb], E[b²], the slope of k with `Sky.low_sun`, and b as a quadratic in it.
    Also the mean products of that quadratic's three terms. Only the shaped generator has slopes. After those six come
    the chance of each kind of hour, then the light from the sun that each brings, then that from the even sky."""
    cells = Cells.on_axes(np.array([9.0, 17.0]), 97.5 + 1.875 * np.arange(8))
    days = default_year().days
    sky, weather = SunPaths(cells.lat, cells.lon).sky(days), HourlyWeather(cells, generator, seed=0)
    clear = sky.clear_sum / np.float32(24)
    # Between the weights that dhi and dni give to the hours.
    weights = (sky.beam / np.sqrt(np.maximum(sky.cos_zenith, 1e-6))).ravel()
    weights /= weights.sum()
    shaped, low = generator.name == "shaped", sky.low_sun.ravel().astype(float)
    terms = low ** np.arange(3)[:, None]
    products = (terms * weights) @ terms.T if shaped else np.diag([1.0, 0, 0])
    to_b = np.linalg.solve(products, terms * weights) if shaped else weights[None]
    to_slope = shaped * sky.clear.ravel() * low / (sky.clear.ravel() * low**2).sum()
    found, draws = np.zeros((6 + 3 * (len(_KINDS) + 1), _DAILY.size)), weather.draws(sky, days, 0)
    # How the hours scatter matters most under a high sun, which heats the cells and fills the inverter.
    found[6, 0], high_sun = 1, sky.cos_zenith**2
    for i, daily in enumerate(_DAILY[1:], start=1):
        k = weather.clearness(sky, days, draws.copy(), np.full_like(clear, daily), np.float32(daily) * clear).ravel()
        b = beam_clearness(k)
        found[:3, i] = (weights * (k * b)).sum(), (weights * (b * b)).sum(), (to_slope * k).sum()
        found[3 : 3 + len(to_b), i] = [(row * b).sum() for row in to_b]
        light = Light.of_hours(sky, k.reshape(sky.clear.shape))
        kinds, from_sun = sum((k > edge).view(np.uint8) for edge in _KINDS), light.from_sun * sky.cos_zenith
        parts = [
            np.bincount(kinds, (part * high_sun).ravel(), len(_KINDS) + 1)
            for part in (sky.clear, from_sun, light.ghi - from_sun)
        ]
        found[6:, i] = np.ravel(parts) / parts[0].sum()
    return found, products


@kernel
def _look_up(table: np.ndarray, k: np.ndarray) -> np.ndarray:
    out = np.empty((table.shape[0], k.size), np.float32)
    for i in range(k.size):
        x = k[i] / _STEP
        knot = int(min(x, table.shape[1] - 2)) if x > 0 else 0
        for moment in range(len(table)):
            out[moment, i] = table[moment, knot] + (x - knot) * (table[moment, knot + 1] - table[moment, knot])
    return out
