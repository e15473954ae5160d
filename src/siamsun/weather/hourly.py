"""Hourly clearness within a day of known radiation."""

from dataclasses import dataclass, field

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.physics.sky import Sky
from siamsun.weather import noise
from siamsun.weather.lattice import Lattice
from siamsun.weather.laws import to_beta
from siamsun.weather.paper_hours import exell_clock_hours, huq_clock_hours
from siamsun.weather.parameters import Weather

f32 = np.float32
# Bright cloud lifts a few measured hours above Exell's clear sky. This ceiling keeps them below the top of the
# atmosphere.
BRIGHTEST = 1.04
_PAPERS = ("exell", "huq")


@dataclass(frozen=True)
class Generator:
    name: str
    weather: Weather
    huq_tables: np.ndarray = field(compare=False)
    """Percentages by (station, period, class of daily total, class of clearness)."""


class HourlyWeather:
    def __init__(self, cells: Cells, generator: Generator, seed: int) -> None:
        self.cells, self.generator, self.seed = cells, generator, seed
        self.lattice = Lattice(cells, generator.weather.hour_scales_km, generator.weather.hour_weights)
        self.taps = noise.memory(generator.weather.hour_correlation)

    def draws(self, sky: Sky, days: np.ndarray, member: int) -> np.ndarray:
        """The randomness of consecutive days: a (day, hour, cell) normal field, or the papers' (day, cell) keys."""
        if self.generator.name in _PAPERS:
            day_keys = noise.step_keys(self.seed, member, noise.PAPER_HOURS, days[0], days[-1])
            return noise.mix(noise.place_keys(self.cells.lat, self.cells.lon), day_keys[:, None])
        return self.field(sky.hours, days, member)

    def field(self, sunlit_hours: np.ndarray, days: np.ndarray, member: int) -> np.ndarray:
        hours = noise.step_keys(self.seed, member, noise.HOURS, days[0] * 24 - self.taps.size + 1, days[-1] * 24 + 23)
        sunlit = (np.arange(days.size)[:, None] * 24 + sunlit_hours).ravel()
        nodes = noise.series(self.lattice.nodes, hours, self.taps, sunlit)
        return self.lattice.field(nodes).reshape(days.size, sunlit_hours.size, -1)

    def clearness(self, sky: Sky, days: np.ndarray, draws: np.ndarray, k: np.ndarray, ghi: np.ndarray) -> np.ndarray:
        """(day, hour, cell) values of ghi / Gc whose hours add up to the (day, cell) `ghi` of clearness `k`.
        The draws are used up."""
        if self.generator.name == "shaped":
            means = hour_means(k, sky.low_sun, np.array(self.generator.weather.hour_shape, f32))
            to_beta(means.reshape(-1, k.shape[1]), draws, self.generator.weather.hour_spread, BRIGHTEST)
            hours = draws
        elif self.generator.name == "correlated":
            hours = to_beta(k, draws, self.generator.weather.hour_spread, BRIGHTEST)
        elif self.generator.name == "exell":
            hours = exell_clock_hours(self.cells, sky, days, draws, k)
        else:
            hours = huq_clock_hours(self.cells, sky, days, draws, ghi, self.generator.huq_tables)
        meet_day(hours, sky.clear, ghi)
        return hours


@kernel
def hour_means(k: np.ndarray, low_sun: np.ndarray, shape: np.ndarray) -> np.ndarray:
    """Haze and cloud dim a low sun more than Exell's clear sky allows for. `shape` says how much on days of
    clearness 0.2, 0.6 and 1, and is linear between them."""
    out, slope = np.empty_like(low_sun), np.empty(k.shape[1], f32)
    for d in range(k.shape[0]):
        for c in range(k.shape[1]):
            x = min(max((k[d, c] - f32(0.6)) * f32(2.5), f32(-1)), f32(1))
            slope[c] = -k[d, c] * (shape[1] + abs(x) * ((shape[2] if x > 0 else shape[0]) - shape[1]))
        for h in range(low_sun.shape[1]):
            for c in range(k.shape[1]):
                out[d, h, c] = k[d, c] + slope[c] * low_sun[d, h, c]
    return out


@kernel
def meet_day(k: np.ndarray, clear: np.ndarray, ghi: np.ndarray) -> None:
    """Rescale in place. Too bright a day shrinks toward darkness and too dull a one toward the ceiling, so
    that no hour passes either."""
    size = k.shape[2]
    drawn, possible, scale, shift = (np.empty(size, f32), np.empty(size, f32), np.empty(size, f32), np.empty(size, f32))
    for d in range(k.shape[0]):
        drawn[:], possible[:] = 0, 0
        for h in range(k.shape[1]):
            for c in range(size):
                k[d, h, c] = min(k[d, h, c], f32(BRIGHTEST))
                drawn[c] += k[d, h, c] * clear[d, h, c]
                possible[c] += clear[d, h, c]
        for c in range(size):
            have, want = drawn[c] / possible[c], ghi[d, c] * f32(24) / possible[c]
            top = max(f32(BRIGHTEST + 1e-4), want)
            scale[c] = want / have if have > want else (top - want) / (top - have)
            shift[c] = f32(0) if have > want else top * (want - have) / (top - have)
        for h in range(k.shape[1]):
            for c in range(size):
                k[d, h, c] = shift[c] + scale[c] * k[d, h, c]
