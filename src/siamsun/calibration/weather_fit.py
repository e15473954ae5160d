"""Fitting the parameters of random weather to measurements."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq, least_squares
from scipy.special import ndtr

from siamsun.calibration import weather_statistics as statistics
from siamsun.calibration.seasons import Months, fit_seasons
from siamsun.core.cells import Cells
from siamsun.core.period import day_number, default_year, months_of
from siamsun.core.records import Records
from siamsun.physics.clearness import MID_MONTH_DAYS, harmonics
from siamsun.physics.clearsky import clear_day
from siamsun.physics.sky import SunPaths, sum_hours
from siamsun.physics.sun import season_angle
from siamsun.weather.daily import annual_sd, hermite_parts
from siamsun.weather.hourly import Generator, HourlyWeather
from siamsun.weather.lattice import correlation_at
from siamsun.weather.laws import MEASURED_Z, beta_sd, from_law, quadrature
from siamsun.weather.parameters import Weather

# Scales may not shrink below the finest of these: the closest stations are 30–50 km apart, and show nothing finer.
_START = Weather(
    0.4, 0.0, 0.0, 0.0, (40.0, 500.0), (0.4, 0.6), (0.4, 0.3), 0.5, (30.0, 200.0), (0.8, 0.2), (0.35, 0.35)
)
# Of a miss in an hour's share of the light, beside one in an SD or a correlation.
_SHAPE_WEIGHT = 30


@dataclass(frozen=True)
class DailyClearness:
    """Daily records as (day, station) arrays."""

    days: np.ndarray
    ghi: np.ndarray
    clearness: np.ndarray
    parts: np.ndarray

    @classmethod
    def of(cls, records: Records) -> "DailyClearness":
        records = records.having("ghi")
        days = np.arange(records.day.min(), records.day.max() + 1)
        ghi = np.full((days.size, records.lat.size), np.nan)
        ghi[records.day - days[0], records.station] = records.values["ghi"]
        return cls(days, ghi, ghi / clear_day(records.lat, day_number(days)[:, None]), fit_seasons(Months.of(records)))

    def curve(self, day: np.ndarray) -> np.ndarray:
        return harmonics(season_angle(day)) @ self.parts.T

    @property
    def mean(self) -> np.ndarray:
        return self.curve(day_number(self.days))

    @property
    def anomaly(self) -> np.ndarray:
        return self.clearness - self.mean


def fit_days(daily: Records, long_record: Records, distribution: str) -> Weather:
    """The parameters of the days, from those of one or more networks and from many years at one place."""
    network = DailyClearness.of(daily)
    mean, sd = statistics.spread_by_mean(network.clearness, months_of(network.days))
    weather = replace(
        _START, day_spread=_fitted(lambda spread: beta_sd(mean, tuple(spread)) - sd, _START.day_spread, 0.1, 0.8)
    )
    weather = _fit_dull_days(weather, network) if distribution == "skewed" else weather
    # The law of clearness weakens the correlations of the Gaussian field a little.
    linear, rest = hermite_parts(distribution, np.array([np.nanmean(network.clearness)]), weather)
    share = float(linear[0] ** 2 / (linear[0] ** 2 + rest[0] ** 2))

    def weakened(rho: np.ndarray) -> np.ndarray:
        return share * rho + (1 - share) * rho**2

    next_day = statistics.lag_correlations(network.anomaly, (1,))
    (rho,) = _fitted(lambda p: weakened(p) - next_day, (0.4,), 0.01, 0.9)
    if distribution == "skewed":
        scales, weights = _fit_scales(*_pairs_of_scores(weather, network, daily), _START.day_scales_km, lambda rho: rho)
    else:
        pairs = statistics.pair_correlations(network.anomaly, daily.lat, daily.lon)
        scales, weights = _fit_scales(*pairs, _START.day_scales_km, weakened)
    weather = replace(weather, day_correlation=rho, day_scales_km=scales, day_weights=weights)
    years = DailyClearness.of(long_record)
    weather = _fit_swing(weather, years, weakened)
    return replace(weather, year_share=_fit_year_share(years, long_record.lat, weather, distribution))


def _pairs_of_scores(weather: Weather, network: DailyClearness, daily: Records) -> tuple[np.ndarray, np.ndarray]:
    """Distances and correlations of the Gaussian values behind the measured days. Correlations of clearness itself
    rest mostly on the few dark days, and would overstate how much ordinary ones have in common."""
    known, z = np.isfinite(network.anomaly), np.full(network.ghi.shape, np.nan)
    z[known] = from_law("skewed", network.mean[known], network.clearness[known], weather).clip(*MEASURED_Z)
    km, correlation = statistics.pair_correlations(z, daily.lat, daily.lon)
    # Two networks may share no more than one season.
    first, second = (daily.networks[index] for index in np.triu_indices(daily.lat.size, 1))
    return km[first == second], correlation[first == second]


def _fit_dull_days(weather: Weather, network: DailyClearness) -> Weather:
    """To the skew and to the share of dark days, in each class of the seasonal mean."""
    known = np.isfinite(network.anomaly)
    mean, k = network.mean[known], network.clearness[known]
    skew, dark = statistics.tail_by_mean(mean, k)
    means, counts = np.unique(mean.round(2), return_counts=True)
    in_class = counts * (statistics.class_of_mean(means) == np.arange(skew.size)[:, None])
    average = in_class / in_class.sum(axis=1, keepdims=True)

    def trial(p: Sequence[float]) -> Weather:
        return replace(weather, dull_share=(p[0], p[1]), dull_level=p[2])

    def residuals(p: np.ndarray) -> np.ndarray:
        values, _, weights = quadrature("skewed", means, tried := trial(p.tolist()))
        second, third = (average @ ((values - means[:, None]) ** power @ weights) for power in (2, 3))
        below = average @ ndtr(from_law("skewed", means, np.full(means.size, statistics.DARK), tried))
        return np.append(third / second**1.5 - skew, np.log(below / dark))

    return trial(_fitted(residuals, (0.3, 0.1, 0.6), (0, 0.01, 0.3), 0.8, diff_step=0.03, xtol=1e-3))


def _fitted(
    residuals: Callable[[np.ndarray], np.ndarray], start: Sequence[float], low: Any, high: Any, **options: Any
) -> tuple[float, ...]:
    return tuple(round(float(value), 3) for value in least_squares(residuals, start, bounds=(low, high), **options).x)


def _fit_scales(
    km: np.ndarray, measured: np.ndarray, start: tuple[float, ...], weakened: Callable[[np.ndarray], np.ndarray]
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Every class of distance counts alike, however many pairs it has."""
    known, count = np.isfinite(measured), len(start)
    km, measured = km[known], measured[known]
    group = np.digitize(km, statistics.DISTANCE_CLASSES)
    weight = np.bincount(group)[group] ** -0.5

    def residuals(p: np.ndarray) -> np.ndarray:
        # The last residual fixes the sum of the weights, which is otherwise free.
        return np.append(
            weight * (weakened(correlation_at(km, tuple(p[:count] * 100), tuple(p[count:]))) - measured),
            p[count:].sum() - 1,
        )

    found = _fitted(
        residuals, [*(np.array(start) / 100 + 1e-3), *[1 / count] * count], [start[0] / 100] * count + [0] * count, 50
    )
    return tuple(float(round(100 * scale)) for scale in found[:count]), found[count:]


def _fit_swing(weather: Weather, record: DailyClearness, weakened: Callable[[np.ndarray], np.ndarray]) -> Weather:
    """Spells are shorter in the rains than in the dry season. It takes many years to see by how much."""
    month, lags = months_of(record.days) % 12, np.arange(1, 4)
    anomaly = record.anomaly
    measured = [statistics.lag_correlations(np.where(month[:, None] == i, anomaly, np.nan)) for i in range(12)]

    def residuals(p: np.ndarray) -> np.ndarray:
        trial = replace(weather, day_correlation=p[0], day_swing=p[1], day_peak=p[2])
        return (weakened(trial.persistence(MID_MONTH_DAYS)[:, None] ** lags) - measured).ravel()

    _, swing, peak = _fitted(residuals, (0.4, 0.1, 30), (0.01, 0, -183), (0.9, 0.9, 183))
    return replace(weather, day_swing=swing, day_peak=float(round(peak) % 365))


def _fit_year_share(record: DailyClearness, lat: np.ndarray, weather: Weather, distribution: str) -> float:
    """The slow share that makes up the spread between years that persistence leaves unexplained."""
    target, _ = statistics.year_variation(record.ghi[:, 0], months_of(record.days))
    clearness, clear = record.curve(MID_MONTH_DAYS), clear_day(lat, MID_MONTH_DAYS[:, None])

    def excess(share: float) -> float:
        return float(
            annual_sd(clearness, clear, replace(weather, year_share=share), distribution)[0]
            / (clearness * clear).mean()
            - target
        )

    return round(brentq(excess, 0, 0.5), 4) if excess(0) < 0 else 0.0


def fit_hours(weather: Weather, cells: Cells, measured: np.ndarray, generator: str) -> Weather:
    """The parameters of the hours, from (day, 24, station) radiation of the default year in MJ/m²/day. The generator
    is run on the measured days, since rescaling to the day changes every statistic."""
    days = default_year().days
    sky = SunPaths(cells.lat, cells.lon).sky(days)
    clear = np.zeros(measured.shape, np.float32)
    clear[:, sky.hours] = sky.clear
    departure, k = statistics.hourly_departures(measured, clear)
    pairs = statistics.pair_correlations(departure.reshape(-1, cells.size), cells.lat, cells.lon)
    scales, weights = _fit_scales(*pairs, _START.hour_scales_km, lambda rho: rho)
    weather = replace(weather, hour_scales_km=scales, hour_weights=weights)
    filled, shaped = np.nan_to_num(k, nan=0.5).clip(0, 1).astype(np.float32), generator == "shaped"
    target, shape = statistics.hourly_statistics(measured, clear), statistics.day_shape(measured, clear)

    def trial(p: Sequence[float]) -> Weather:
        tried = replace(weather, hour_correlation=p[0], hour_spread=(p[1], p[2]))
        return replace(tried, hour_shape=tuple(p[3:])) if shaped else tried

    def residuals(p: np.ndarray) -> np.ndarray:
        hours = HourlyWeather(cells, Generator(generator, trial(p.tolist()), np.zeros(0)), seed=0)
        ghi = np.zeros_like(clear)
        ghi[:, sky.hours] = sky.clear * hours.clearness(
            sky, days, hours.draws(sky, days, 0), filled, filled * sum_hours(sky.clear) / np.float32(24)
        )
        ghi = np.where(np.isnan(k)[:, None], np.nan, ghi)
        overall, by_class, lag = statistics.hourly_statistics(ghi, clear)
        misses = np.array([3 * (overall - target[0]), *(by_class - target[1]), lag - target[2]])
        return np.append(misses, _SHAPE_WEIGHT * (statistics.day_shape(ghi, clear) - shape)) if shaped else misses

    start, low = [0.5, *_START.hour_spread, *[0.3] * 3 * shaped], [0.05] * 3 + [-0.85] * 3 * shaped
    return trial(_fitted(residuals, start, low, 0.85, diff_step=0.02, xtol=1e-4))
