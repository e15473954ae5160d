"""Hourly clearness within a day of known radiation.

There are four generators. "correlated" sends a Gaussian field through a beta law about the day's clearness. "shaped"
does the same about a mean that follows the sun's height. "exell" and "huq" are those of paper_hours.py.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.physics.sky import Sky
from siamsun.weather import noise
from siamsun.weather.lattice import Lattice
from siamsun.weather.laws import beta_table
from siamsun.weather.paper_hours import exell_clock_hours, huq_clock_hours
from siamsun.weather.parameters import Weather
from siamsun.weather.quantiles import look_up_quantiles

f32 = np.float32
# Bright cloud lifts a few measured hours above Exell's clear sky. This ceiling on their clearness keeps them below the
# top of the atmosphere.
BRIGHTEST = 1.04
# Hours are brightened toward a point just above the ceiling, so that there is room even if all of them are at it.
_ABOVE_BRIGHTEST = f32(BRIGHTEST + 1e-4)
_PAPER_GENERATORS = ("exell", "huq")
# The middling day of `HourShape` has this clearness. The dull and the clear one lie a step of 0.4 to either side.
_MIDDLING_DAY = f32(0.6)
_STEPS_PER_CLEARNESS = f32(2.5)


class HourShape(NamedTuple):
    """The share by which clearness is less at the horizon than at the zenith, on days of clearness 0.2, 0.6 and 1."""

    dull: f32
    middling: f32
    clear: f32


@dataclass(frozen=True)
class Generator:
    """A choice among the generators of hours, with the numbers that it needs."""

    name: str
    weather: Weather
    huq_tables: np.ndarray = field(compare=False)
    """Exell and Huq's percentages, by (station, period, class of daily total, class of clearness)."""
    choice: str = ""
    """What the user calls it together with its fitted numbers, such as "shaped2"."""

    @property
    def shape(self) -> HourShape:
        """The way in which the shaped generator's mean follows the sun's height."""
        dull, middling, clear = self.weather.hour_shape
        return HourShape(f32(dull), f32(middling), f32(clear))

    @property
    def quantile_table(self) -> np.ndarray:
        """The table of the beta law of hourly clearness, from 0 to `BRIGHTEST`."""
        return beta_table(self.weather.hour_spread, BRIGHTEST)


class HourlyWeather:
    """The generator of random hours at a set of cells. Days are counted from 1970, and come in unbroken runs."""

    def __init__(self, cells: Cells, generator: Generator, seed: int) -> None:
        self.cells = cells
        self.generator = generator
        self.seed = seed
        weather = generator.weather
        self._lattice = Lattice(cells, weather.hour_scales_km, weather.hour_weights)
        self._taps = noise.persistence_taps(weather.hour_correlation)

    def draws(self, sky: Sky, days: np.ndarray, member: int) -> np.ndarray:
        """Return one member's randomness on consecutive days, for `clearness`.

        It is the (day, hour, cell) `field` or, for the papers' generators, (day, cell) keys.
        """
        if self.generator.name not in _PAPER_GENERATORS:
            return self.field(sky.hours, days, member)
        day_keys = noise.step_keys(self.seed, member, noise.PAPER_HOURS, days[0], days[-1])
        cell_keys = noise.place_keys(self.cells.lat, self.cells.lon)
        return noise.mix(cell_keys, day_keys[:, None])

    def field(self, sunlit_hours: np.ndarray, days: np.ndarray, member: int) -> np.ndarray:
        """Return float32 (day, hour, cell) Gaussian values of variance 1, in these clock hours of consecutive days."""
        run_up = self._taps.size - 1
        first_hour = days[0] * 24
        last_hour = days[-1] * 24 + 23
        hour_keys = noise.step_keys(self.seed, member, noise.HOURS, first_hour - run_up, last_hour)
        wanted = (np.arange(days.size)[:, None] * 24 + sunlit_hours).ravel()
        node_noise = noise.series(self._lattice.nodes, hour_keys, self._taps, wanted)
        return self._lattice.field(node_noise).reshape(days.size, sunlit_hours.size, -1)

    def clearness(self, sky: Sky, days: np.ndarray, draws: np.ndarray, k: np.ndarray, ghi: np.ndarray) -> np.ndarray:
        """Return float32 (day, hour, cell) clearness, ghi / Gc, whose hours add up to each day's radiation.

        `k` is the (day, cell) clearness of the days, and `ghi` their radiation in MJ/m²/day. The draws are used up.
        """
        generator = self.generator
        if generator.name == "shaped":
            hourly = self._to_beta(hour_means(k, sky.low_sun, generator.shape), draws)
        elif generator.name == "correlated":
            hourly = self._to_beta(k, draws)
        elif generator.name == "exell":
            hourly = exell_clock_hours(self.cells, sky, days, draws, k)
        else:
            hourly = huq_clock_hours(self.cells, sky, days, draws, ghi, generator.huq_tables)
        meet_day(hourly, sky.clear, ghi)
        return hourly

    def _to_beta(self, mean: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Turn a (day, hour, cell) field, in place, into clearness with a (day, cell) or a (day, hour, cell) mean."""
        cell_count = z.shape[-1]
        lines_of_means = mean.reshape(-1, cell_count)
        z_by_line = z.reshape(len(lines_of_means), -1, cell_count)
        look_up_quantiles(lines_of_means, z_by_line, self.generator.quantile_table, f32(BRIGHTEST))
        return z


@kernel
def hour_means(daily_clearness: np.ndarray, low_sun: np.ndarray, shape: HourShape) -> np.ndarray:
    """Return the (day, hour, cell) mean clearness of hours, from the (day, cell) clearness and `Sky.low_sun`.

    Haze and cloud dim a low sun more than Exell's clear sky allows for. `shape` says how much on three kinds of day,
    and the dimming is linear between them.
    """
    day_count, hour_count, cell_count = low_sun.shape
    means = np.empty_like(low_sun)
    slope = np.empty(cell_count, f32)
    for day in range(day_count):
        for cell in range(cell_count):
            clearness = daily_clearness[day, cell]
            # It runs from −1 on a dull day to 1 on a clear one.
            brightness = min(max((clearness - _MIDDLING_DAY) * _STEPS_PER_CLEARNESS, f32(-1)), f32(1))
            nearer_extreme = shape.clear if brightness > 0 else shape.dull
            dimming = shape.middling + abs(brightness) * (nearer_extreme - shape.middling)
            slope[cell] = -clearness * dimming
        for hour in range(hour_count):
            for cell in range(cell_count):
                means[day, hour, cell] = daily_clearness[day, cell] + slope[cell] * low_sun[day, hour, cell]
    return means


@kernel
def meet_day(clearness: np.ndarray, clear: np.ndarray, daily_ghi: np.ndarray) -> None:
    """Rescale (day, hour, cell) clearness, in place, so that its hours add up to the (day, cell) radiation.

    `clear` is the clear-sky flux of each hour. It and `daily_ghi` are in MJ/m²/day. Too bright a day shrinks toward
    darkness and too dull a one toward the ceiling, so that no hour passes either.
    """
    day_count, hour_count, cell_count = clearness.shape
    drawn_sum = np.empty(cell_count, f32)
    clear_sum = np.empty(cell_count, f32)
    scale = np.empty(cell_count, f32)
    shift = np.empty(cell_count, f32)
    for day in range(day_count):
        drawn_sum[:] = 0
        clear_sum[:] = 0
        for hour in range(hour_count):
            for cell in range(cell_count):
                clearness[day, hour, cell] = min(clearness[day, hour, cell], f32(BRIGHTEST))
                drawn_sum[cell] += clearness[day, hour, cell] * clear[day, hour, cell]
                clear_sum[cell] += clear[day, hour, cell]
        for cell in range(cell_count):
            drawn = drawn_sum[cell] / clear_sum[cell]
            wanted = daily_ghi[day, cell] * f32(24) / clear_sum[cell]
            ceiling = max(_ABOVE_BRIGHTEST, wanted)
            if drawn > wanted:
                scale[cell] = wanted / drawn
                shift[cell] = 0
            else:
                scale[cell] = (ceiling - wanted) / (ceiling - drawn)
                shift[cell] = ceiling * (wanted - drawn) / (ceiling - drawn)
        for hour in range(hour_count):
            for cell in range(cell_count):
                clearness[day, hour, cell] = shift[cell] + scale[cell] * clearness[day, hour, cell]
