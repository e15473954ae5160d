"""Hourly clearness within a day of known radiation."""

from dataclasses import dataclass, field

import numpy as np

from siamsun.cells import Cells
from siamsun.compiled import kernel
from siamsun.physics.sky import Sky
from siamsun.weather import noise
from siamsun.weather.lattice import Lattice
from siamsun.weather.laws import to_beta
from siamsun.weather.paper_hours import exell_clock_hours, huq_clock_hours
from siamsun.weather.parameters import Weather

f32 = np.float32
# Bright cloud lifts a few measured hours above Exell's clear sky. This ceiling keeps them below the top of the atmosphere.
BRIGHTEST = 1.04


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

    def clearness(
        self, sky: Sky, days: np.ndarray, member: int, k: np.ndarray, ghi: np.ndarray
    ) -> np.ndarray:
        """(day, hour, cell) values of ghi / Gc whose hours add up to the (day, cell) `ghi` of clearness `k`."""
        if self.generator.name == "correlated":
            hours = self._correlated(sky, days, member, k)
        else:
            day_keys = noise.keys(self.seed, member, noise.PAPER_HOURS, days)
            keys = noise.mix(noise.place_keys(self.cells.lat, self.cells.lon), day_keys[:, None])
            if self.generator.name == "exell":
                hours = exell_clock_hours(self.cells, sky, days, keys, k)
            else:
                hours = huq_clock_hours(self.cells, sky, days, keys, ghi, self.generator.huq_tables)
        _meet_day(hours, sky.clear, ghi)
        return hours

    def _correlated(self, sky: Sky, days: np.ndarray, member: int, k: np.ndarray) -> np.ndarray:
        run_up = np.arange(days[0] * 24 - self.taps.size + 1, (days[-1] + 1) * 24)
        nodes = noise.series(
            self.lattice.nodes, noise.keys(self.seed, member, noise.HOURS, run_up), self.taps
        )
        lit = (np.arange(days.size)[:, None] * 24 + sky.hours).ravel()
        z = self.lattice.field(nodes[lit]).reshape(sky.clear.shape)
        mean = np.repeat(k[:, None], sky.hours.size, axis=1)
        return to_beta(mean, z, self.generator.weather.hour_spread, BRIGHTEST)


@kernel
def _meet_day(k: np.ndarray, clear: np.ndarray, ghi: np.ndarray) -> None:
    """Rescale in place. Too bright a day shrinks toward darkness and too dull a one toward the ceiling, so
    that no hour passes either."""
    size = k.shape[2]
    drawn, possible, scale, shift = (
        np.empty(size, f32),
        np.empty(size, f32),
        np.empty(size, f32),
        np.empty(size, f32),
    )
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
