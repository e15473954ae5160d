"""Averages of the beam over the weather.

The split into beam and diffuse is far from linear in clearness, so expected light needs these in place of the split at
the mean. Below, k is an hour's clearness, b its `beam_clearness`, and E[…] a mean over the weather.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.cells import Cells
from siamsun.core.compiled import kernel
from siamsun.core.period import default_year
from siamsun.physics.clearsky import beam_clearness
from siamsun.physics.light import Light
from siamsun.physics.sky import Sky, SunPaths
from siamsun.weather.hourly import Generator, HourlyWeather
from siamsun.weather.laws import quadrature
from siamsun.weather.parameters import Weather

f32 = np.float32
# The tables have a column for each of these means of clearness.
_MEAN_STEP = 0.005
_MEANS = np.arange(0, 1.3 + _MEAN_STEP, _MEAN_STEP)
# The generator is tried on days of each of these values of clearness.
_TRIED_CLEARNESS = np.linspace(0, 1, 21)
# It is tried at these places, in degrees. They span Thailand's latitudes and a whole hour of solar time.
_TRIED_LATS = np.array([9.0, 17.0])
_TRIED_LONS = 97.5 + 1.875 * np.arange(8)
# Hours are sorted into kinds, from dull to clear. This is the clearness at which one kind ends and the next begins.
_KIND_EDGES = (0.4, 0.68, 0.88)
_KIND_COUNT = len(_KIND_EDGES) + 1
# These keep divisions away from zero.
_LEAST_COSINE = 1e-6
_LEAST_LIGHT = 1e-9
_LEAST_CHANCE = 1e-12


@dataclass(frozen=True)
class Moments:
    """Tables of how the hours scatter about their mean. Both are float32, with a column for each of `_MEANS`."""

    table: np.ndarray
    """The six moments that `Light.of_moments` takes, one in each row."""
    sky_table: np.ndarray
    """The three numbers that `skies` gives for each kind of hour, one in each row."""

    @classmethod
    def of(cls, generator: Generator, distribution: str | None) -> "Moments":
        """Average over the hours of a generator, and over days that follow the law named by `distribution`.

        Without a distribution, each day's own clearness is taken to be known.
        """
        trial = _Trial(generator)
        statistics = _by_mean_clearness(trial.statistics(), distribution, generator.weather)
        return cls(_moment_table(statistics, trial.term_products), _sky_table(statistics))

    def light(self, sky: Sky, ghi: np.ndarray) -> Light:
        """Return the expected hours of days with this (day, cell) mean radiation in MJ/m²/day."""
        clearness = _daily_clearness(sky, ghi)
        moments = _look_up(self.table, clearness.reshape(-1))
        return Light.of_moments(sky, clearness, moments.reshape(-1, *clearness.shape))

    def skies(self, sky: Sky, ghi: np.ndarray) -> np.ndarray:
        """Return how the hours of `light` scatter, as float32 (kind, 3, day, cell).

        Each kind of hour, from dull to clear, has three numbers: its chance, its light from the sun as a multiple of
        the expected one, and its light from the isotropic sky as such a multiple.
        """
        clearness = _daily_clearness(sky, ghi)
        skies = _look_up(self.sky_table, clearness.reshape(-1))
        return skies.reshape(_KIND_COUNT, 3, *clearness.shape)


@dataclass(frozen=True)
class PartlyKnownMoments:
    """Averages over days whose own clearness is known only in part. Its methods are those of `Moments`.

    An average over a law departs from the value at its mean nearly in proportion to the law's variance. So each one
    lies between that of known days and that of unknown days, by the share of the variance that is left.
    """

    of_known_days: Moments
    of_unknown_days: Moments
    unknown_share: np.ndarray
    """The float32 (day, cell) share of the variance of daily clearness that the records leave open, from 0 to 1."""

    def light(self, sky: Sky, ghi: np.ndarray) -> Light:
        """Return the expected hours of days with this (day, cell) best guess of their radiation in MJ/m²/day."""
        clearness = _daily_clearness(sky, ghi)
        moments = self._between(self.of_known_days.table, self.of_unknown_days.table, clearness)
        return Light.of_moments(sky, clearness, moments)

    def skies(self, sky: Sky, ghi: np.ndarray) -> np.ndarray:
        """Return how the hours of `light` scatter, as float32 (kind, 3, day, cell) like `Moments.skies`."""
        clearness = _daily_clearness(sky, ghi)
        known = _as_shares(self.of_known_days.sky_table)
        unknown = _as_shares(self.of_unknown_days.sky_table)
        skies = self._between(known, unknown, clearness).reshape(_KIND_COUNT, 3, *clearness.shape)
        chance = np.maximum(skies[:, :1], f32(_LEAST_CHANCE))
        skies[:, 1:] /= chance
        return skies

    def _between(self, known: np.ndarray, unknown: np.ndarray, clearness: np.ndarray) -> np.ndarray:
        """Return the (row, day, cell) values between two tables over `_MEANS`, at a (day, cell) clearness."""
        values = _look_up_between(known, unknown, clearness.reshape(-1), self.unknown_share.reshape(-1))
        return values.reshape(-1, *clearness.shape)


def _as_shares(sky_table: np.ndarray) -> np.ndarray:
    """Return a `Moments.sky_table` with each kind's share of the light in place of its multiple.

    Shares can be blended, and still add up to all the light.
    """
    shares = sky_table.reshape(_KIND_COUNT, 3, -1).copy()
    shares[:, 1:] *= shares[:, :1]
    return shares.reshape(sky_table.shape)


def _daily_clearness(sky: Sky, ghi: np.ndarray) -> np.ndarray:
    """Return the clearness of days with this (day, cell) radiation, against the sum of the sky's own clear hours."""
    return ghi * f32(24) / sky.clear_sum


class _Statistics(NamedTuple):
    """Means over the hours of many days. The last axis of each is the clearness of those days, or its mean."""

    clearness_times_beam: np.ndarray
    """E[k b]."""
    beam_squared: np.ndarray
    """E[b²]."""
    clearness_slope: np.ndarray
    """The slope of k with `Sky.low_sun`."""
    beam_quadratic: np.ndarray
    """The constant, the slope and the curvature of b as a quadratic in `Sky.low_sun`, in three rows."""
    chance: np.ndarray
    """The chance of each kind of hour, in a row for each kind."""
    from_sun: np.ndarray
    """The horizontal light from the sun that each kind of hour brings, over the clear-sky light of all hours."""
    isotropic: np.ndarray
    """The horizontal light from the isotropic sky that each kind of hour brings, on the same scale."""


class _Trial:
    """A fixed run of a generator of hours, for a year at a few places. The same draws serve every daily clearness.

    Its arrays of weights are flat, with a value for each (day, hour, cell). Only the shaped generator's hours follow
    the sun's height, so the others get no slope and no curvature.
    """

    term_products: np.ndarray
    """The (3, 3) mean products of the terms of the quadratic in `Sky.low_sun`."""

    def __init__(self, generator: Generator) -> None:
        cells = Cells.on_axes(_TRIED_LATS, _TRIED_LONS)
        self._days = default_year().days
        self._sky = SunPaths(cells.lat, cells.lon).sky(self._days)
        self._weather = HourlyWeather(cells, generator, seed=0)
        self._draws = self._weather.draws(self._sky, self._days, member=0)

        # These lie between the weights that dhi and dni give to the hours.
        weights = (self._sky.beam / np.sqrt(np.maximum(self._sky.cos_zenith, _LEAST_COSINE))).ravel()
        weights /= weights.sum()
        self._weights = weights
        # How the hours scatter matters most under a high sun, which heats the PV cells and fills the inverter.
        self._high_sun = self._sky.cos_zenith**2

        # A coefficient of a least-squares fit is a weighted sum of the fitted values. These are the weights of each.
        if generator.name == "shaped":
            low_sun = self._sky.low_sun.ravel().astype(float)
            clear = self._sky.clear.ravel()
            terms = low_sun ** np.arange(3)[:, None]
            self.term_products = (terms * weights) @ terms.T
            self._quadratic_weights = np.linalg.solve(self.term_products, terms * weights)
            self._slope_weights = clear * low_sun / (clear * low_sun**2).sum()
        else:
            self.term_products = np.diag([1.0, 0, 0])
            self._quadratic_weights = weights[None]
            self._slope_weights = np.zeros(weights.size)

    def statistics(self) -> _Statistics:
        """Return the statistics of the hours of days of each `_TRIED_CLEARNESS`."""
        count = _TRIED_CLEARNESS.size
        statistics = _Statistics(
            clearness_times_beam=np.zeros(count),
            beam_squared=np.zeros(count),
            clearness_slope=np.zeros(count),
            beam_quadratic=np.zeros((3, count)),
            chance=np.zeros((_KIND_COUNT, count)),
            from_sun=np.zeros((_KIND_COUNT, count)),
            isotropic=np.zeros((_KIND_COUNT, count)),
        )
        # A day of clearness 0 needs no run: it has no light, and all its hours are of the dullest kind.
        statistics.chance[0, 0] = 1
        for column in range(1, count):
            hourly_clearness = self._hours(_TRIED_CLEARNESS[column])
            self._fill_beam_moments(statistics, column, hourly_clearness.ravel())
            self._fill_kinds(statistics, column, hourly_clearness)
        return statistics

    def _hours(self, daily_clearness: float) -> np.ndarray:
        """Return the (day, hour, cell) clearness of the hours, if every day has this clearness."""
        clear = self._sky.clear_sum / f32(24)
        clearness = np.full_like(clear, daily_clearness)
        return self._weather.clearness(self._sky, self._days, self._draws.copy(), clearness, clearness * clear)

    def _fill_beam_moments(self, statistics: _Statistics, column: int, clearness: np.ndarray) -> None:
        """Fill one column of the statistics of k and b, from the flat clearness of the hours."""
        beam = beam_clearness(clearness)
        statistics.clearness_times_beam[column] = (self._weights * (clearness * beam)).sum()
        statistics.beam_squared[column] = (self._weights * (beam * beam)).sum()
        statistics.clearness_slope[column] = (self._slope_weights * clearness).sum()
        for power, weights in enumerate(self._quadratic_weights):
            statistics.beam_quadratic[power, column] = (weights * beam).sum()

    def _fill_kinds(self, statistics: _Statistics, column: int, clearness: np.ndarray) -> None:
        """Fill one column of the statistics of the kinds of hour, from the (day, hour, cell) clearness."""
        kind = np.zeros(clearness.shape, np.uint8)
        for edge in _KIND_EDGES:
            kind += clearness > edge

        def sum_by_kind(flux: np.ndarray) -> np.ndarray:
            return np.bincount(kind.ravel(), (flux * self._high_sun).ravel(), _KIND_COUNT)

        light = Light.of_hours(self._sky, clearness)
        from_sun = light.from_sun * self._sky.cos_zenith
        clear_by_kind = sum_by_kind(self._sky.clear)
        all_clear = clear_by_kind.sum()
        statistics.chance[:, column] = clear_by_kind / all_clear
        statistics.from_sun[:, column] = sum_by_kind(from_sun) / all_clear
        statistics.isotropic[:, column] = sum_by_kind(light.isotropic) / all_clear


def _by_mean_clearness(tried: _Statistics, distribution: str | None, weather: Weather) -> _Statistics:
    """Turn statistics at each `_TRIED_CLEARNESS` into their averages over the days of a law with each of `_MEANS`.

    Without a law, every day has the mean clearness itself.
    """
    law = None if distribution is None else quadrature(distribution, _MEANS, weather)

    def average(row: np.ndarray) -> np.ndarray:
        if law is None:
            return np.interp(_MEANS, _TRIED_CLEARNESS, row)
        return np.interp(law.clearness, _TRIED_CLEARNESS, row) @ law.weights

    return _Statistics(*(np.apply_along_axis(average, -1, statistic) for statistic in tried))


def _moment_table(statistics: _Statistics, term_products: np.ndarray) -> np.ndarray:
    """Return `Moments.table`, from statistics at each of `_MEANS` and the trial's `term_products`."""
    quadratic = statistics.beam_quadratic
    beam_constant, beam_slope, beam_curvature = quadratic
    # What the sun's height explains is no part of the scatter. It is found from the means of b times each term.
    beam_times_terms = term_products @ quadratic
    mean_beam, beam_times_low_sun, _ = beam_times_terms
    covariance = (
        statistics.clearness_times_beam
        - np.minimum(_MEANS, 1) * mean_beam
        - statistics.clearness_slope * beam_times_low_sun
    )
    beam_variance = statistics.beam_squared - (quadratic * beam_times_terms).sum(axis=0)
    return np.array(
        [beam_constant, covariance, beam_variance, statistics.clearness_slope, beam_slope, beam_curvature], f32
    )


def _sky_table(statistics: _Statistics) -> np.ndarray:
    """Return `Moments.sky_table`, from statistics at each of `_MEANS`."""
    chance = statistics.chance

    def as_multiple(light: np.ndarray) -> np.ndarray:
        # Where there is no light at all, each kind gets a share equal to its chance, and so a multiple of 1.
        share_of_light = (light + _LEAST_LIGHT * chance) / (light.sum(axis=0) + _LEAST_LIGHT)
        return share_of_light / np.maximum(chance, _LEAST_CHANCE)

    by_kind = np.stack([chance, as_multiple(statistics.from_sun), as_multiple(statistics.isotropic)], axis=1)
    return by_kind.reshape(-1, _MEANS.size).astype(f32)


@kernel
def _look_up(table: np.ndarray, clearness: np.ndarray) -> np.ndarray:
    """Interpolate each row of a table over `_MEANS` at a list of values of clearness, as float32 (row, value)."""
    row_count, column_count = table.shape
    values = np.empty((row_count, clearness.size), f32)
    for index in range(clearness.size):
        position = clearness[index] / _MEAN_STEP
        column = int(min(position, column_count - 2)) if position > 0 else 0
        for row in range(row_count):
            change = table[row, column + 1] - table[row, column]
            values[row, index] = table[row, column] + (position - column) * change
    return values


@kernel
def _look_up_between(first: np.ndarray, second: np.ndarray, clearness: np.ndarray, share: np.ndarray) -> np.ndarray:
    """Return (row, value) values that lie a (value,) `share` of the way from one table's `_look_up` to another's."""
    values = _look_up(first, clearness)
    changes = _look_up(second - first, clearness)
    for row in range(len(values)):
        for index in range(share.size):
            values[row, index] += share[index] * changes[row, index]
    return values
