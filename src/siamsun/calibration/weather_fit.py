"""Fitting the parameters of random weather to measurements."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, least_squares
from scipy.special import ndtr

from siamsun.calibration import weather_statistics as statistics
from siamsun.calibration.seasons import Months, fit_seasons
from siamsun.calibration.weather_statistics import PairCorrelations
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

# The searches start from these. Scales may not shrink below the finest here: the closest stations are 30–50 km apart,
# and show nothing finer.
_START = Weather(
    day_correlation=0.4,
    day_swing=0.0,
    day_peak=0.0,
    year_share=0.0,
    day_scales_km=(40.0, 500.0),
    day_weights=(0.4, 0.6),
    day_spread=(0.4, 0.3),
    hour_correlation=0.5,
    hour_scales_km=(30.0, 200.0),
    hour_weights=(0.8, 0.2),
    hour_spread=(0.35, 0.35),
)
# Fitted parameters are rounded to this many decimals.
_DECIMALS = 3
# Scales are searched in this unit, so that they are of the size of their weights.
_SCALE_UNIT_KM = 100
# The weights of a miss in the hours' overall SD and of one in an hour's share of the light, beside one in the SD of a
# class of days or in a correlation.
_OVERALL_SD_WEIGHT = 3
_SHAPE_WEIGHT = 30


@dataclass(frozen=True)
class DailyClearness:
    """Daily records of radiation as (day, station) arrays, in which NaN is a gap."""

    days: np.ndarray
    """Every day from the first record to the last, counted from 1970."""
    ghi: np.ndarray
    """The radiation in MJ/m²/day."""
    clearness: np.ndarray
    parts: np.ndarray
    """The (station, part) weights of the harmonics of each station's seasonal curve."""

    @classmethod
    def of(cls, records: Records) -> "DailyClearness":
        """Arrange daily records, and fit each station's seasonal curve."""
        records = records.having("ghi")
        days = np.arange(records.day.min(), records.day.max() + 1)
        ghi = np.full((days.size, records.lat.size), np.nan)
        ghi[records.day - days[0], records.station] = records.values["ghi"]
        clearness = ghi / clear_day(records.lat, day_number(days)[:, None])
        return cls(days, ghi, clearness, fit_seasons(Months.of(records)))

    def curve(self, day_of_year: np.ndarray) -> np.ndarray:
        """Return the (day, station) seasonal curves of clearness on some days of the year."""
        return harmonics(season_angle(day_of_year)) @ self.parts.T

    @property
    def mean(self) -> np.ndarray:
        """The seasonal curves on the days of the records."""
        return self.curve(day_number(self.days))

    @property
    def anomaly(self) -> np.ndarray:
        """The departures of the clearness from those curves."""
        return self.clearness - self.mean


class _Parameter(NamedTuple):
    """Where the search for one parameter starts, and its bounds."""

    start: float
    low: float
    high: float


def _search(
    residuals: Callable[[np.ndarray], ArrayLike], parameters: Sequence[_Parameter], **options: float
) -> tuple[float, ...]:
    """Return the rounded parameters with the least sum of squared residuals. Options go to SciPy's `least_squares`."""
    start, low, high = zip(*parameters, strict=True)
    result = least_squares(residuals, start, bounds=(low, high), **options)
    return tuple(round(float(value), _DECIMALS) for value in result.x)


def fit_days(daily: Records, long_record: Records, distribution: str) -> Weather:
    """Return the parameters of the days for a law of clearness.

    `daily` has the days of one or more networks, and `long_record` many years of days at one place.
    """
    network = DailyClearness.of(daily)
    weather = _fit_spread(_START, network)
    if distribution == "skewed":
        weather = _fit_dull_days(weather, network)

    linear_share = _linear_share(weather, network, distribution)
    weather = _fit_persistence(weather, network, linear_share)
    if distribution == "skewed":
        pairs = _pairs_of_normal_scores(weather, network, daily)
        scales, weights = _fit_scales(pairs, _START.day_scales_km)
    else:
        pairs = statistics.pair_correlations(network.anomaly, daily.lat, daily.lon)
        scales, weights = _fit_scales(pairs, _START.day_scales_km, linear_share)
    weather = replace(weather, day_scales_km=scales, day_weights=weights)

    years = DailyClearness.of(long_record)
    weather = _fit_swing(weather, years, linear_share)
    return _fit_year_share(weather, years, long_record.lat, distribution)


def _linear_share(weather: Weather, network: DailyClearness, distribution: str) -> float:
    """Return the share of the variance of clearness that is linear in the Gaussian field, at the network's mean."""
    mean = np.array([np.nanmean(network.clearness)])
    (linear,), (rest,) = hermite_parts(distribution, mean, weather)
    return float(linear**2 / (linear**2 + rest**2))


def _weakened(correlation: np.ndarray, linear_share: float) -> np.ndarray:
    """Return what the law of clearness leaves of a correlation of the Gaussian field, which it weakens a little."""
    return linear_share * correlation + (1 - linear_share) * correlation**2


def _fit_spread(weather: Weather, network: DailyClearness) -> Weather:
    """Fit `day_spread` to the SD of clearness within months, in each class of the month's mean."""
    measured = statistics.spread_by_mean(network.clearness, months_of(network.days))

    def residuals(spread: np.ndarray) -> np.ndarray:
        return beta_sd(measured.mean, tuple(spread)) - measured.sd

    parameters = [_Parameter(start, low=0.1, high=0.8) for start in _START.day_spread]
    return replace(weather, day_spread=_search(residuals, parameters))


def _fit_dull_days(weather: Weather, network: DailyClearness) -> Weather:
    """Fit `dull_share` and `dull_level` to the skew and the share of dark days, in each class of the seasonal mean."""
    known = np.isfinite(network.anomaly)
    seasonal_mean = network.mean[known]
    measured = statistics.tail_by_mean(seasonal_mean, network.clearness[known])

    # The law is worked out at a few rounded means. A (class, mean) matrix averages them as the measured days would.
    means, day_counts = np.unique(seasonal_mean.round(2), return_counts=True)
    is_in_class = statistics.class_of_mean(means) == np.arange(measured.skew.size)[:, None]
    days_in_class = np.where(is_in_class, day_counts, 0)
    class_average = days_in_class / days_in_class.sum(axis=1, keepdims=True)

    def weather_with(values: Sequence[float]) -> Weather:
        share_when_cloudy, share_when_sunny, level = values
        return replace(weather, dull_share=(share_when_cloudy, share_when_sunny), dull_level=level)

    def residuals(values: np.ndarray) -> np.ndarray:
        trial = weather_with(values.tolist())
        clearness, _, weights = quadrature("skewed", means, trial)
        anomaly = clearness - means[:, None]
        variance = class_average @ (anomaly**2 @ weights)
        third_moment = class_average @ (anomaly**3 @ weights)
        dark_score = from_law("skewed", means, np.full(means.size, statistics.DARK), trial)
        dark_share = class_average @ ndtr(dark_score)
        return np.append(third_moment / variance**1.5 - measured.skew, np.log(dark_share / measured.dark_share))

    parameters = [
        _Parameter(start=0.3, low=0, high=0.8),  # The share of dull days in a cloudy season.
        _Parameter(start=0.1, low=0.01, high=0.8),  # Their share in a sunny one.
        _Parameter(start=0.6, low=0.3, high=0.8),  # Their level.
    ]
    return weather_with(_search(residuals, parameters, diff_step=0.03, xtol=1e-3))


def _fit_persistence(weather: Weather, network: DailyClearness, linear_share: float) -> Weather:
    """Fit `day_correlation` to the correlation of the anomalies from one day to the next."""
    measured = statistics.lag_correlations(network.anomaly, lags=(1,))

    def residuals(correlation: np.ndarray) -> np.ndarray:
        return _weakened(correlation, linear_share) - measured

    (day_correlation,) = _search(residuals, [_Parameter(_START.day_correlation, low=0.01, high=0.9)])
    return replace(weather, day_correlation=day_correlation)


def _pairs_of_normal_scores(weather: Weather, network: DailyClearness, daily: Records) -> PairCorrelations:
    """Return the correlations of the Gaussian values behind the measured days, between stations of the same network.

    Correlations of clearness itself rest mostly on the few dark days, and would overstate how much ordinary ones have
    in common.
    """
    known = np.isfinite(network.anomaly)
    normal_scores = np.full(network.ghi.shape, np.nan)
    normal_scores[known] = from_law("skewed", network.mean[known], network.clearness[known], weather).clip(*MEASURED_Z)
    pairs = statistics.pair_correlations(normal_scores, daily.lat, daily.lon)
    # Two networks may share no more than one season.
    first, second = np.triu_indices(daily.lat.size, 1)
    same_network = daily.networks[first] == daily.networks[second]
    return PairCorrelations(pairs.km[same_network], pairs.correlation[same_network])


def _fit_scales(
    pairs: PairCorrelations, start_km: tuple[float, ...], linear_share: float = 1.0
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the scales in km, and their weights, of the Gaussian field that gives these correlations.

    Every class of distance counts alike, however many pairs it has. The default `linear_share` is for correlations that
    are those of the field itself.
    """
    known = np.isfinite(pairs.correlation)
    km = pairs.km[known]
    measured = pairs.correlation[known]
    distance_class = np.digitize(km, statistics.DISTANCE_CLASSES)
    pair_weight = np.bincount(distance_class)[distance_class] ** -0.5
    count = len(start_km)

    def residuals(values: np.ndarray) -> np.ndarray:
        scales, weights = values[:count], values[count:]
        of_field = correlation_at(km, tuple(scales * _SCALE_UNIT_KM), tuple(weights))
        misses = pair_weight * (_weakened(of_field, linear_share) - measured)
        # The last residual fixes the sum of the weights, which is otherwise free.
        return np.append(misses, weights.sum() - 1)

    # The scales start a little up, so that the finest is inside its bound.
    finest = min(start_km) / _SCALE_UNIT_KM
    scale_parameters = [_Parameter(scale / _SCALE_UNIT_KM + 1e-3, low=finest, high=50) for scale in start_km]
    weight_parameters = [_Parameter(1 / count, low=0, high=50) for _ in start_km]
    fitted = _search(residuals, scale_parameters + weight_parameters)
    scales_km = tuple(float(round(_SCALE_UNIT_KM * scale)) for scale in fitted[:count])
    return scales_km, fitted[count:]


def _fit_swing(weather: Weather, record: DailyClearness, linear_share: float) -> Weather:
    """Fit `day_swing` and `day_peak` to the autocorrelations of each calendar month.

    Spells are shorter in the rains than in the dry season. It takes many years to see by how much.
    """
    lags = (1, 2, 3)
    calendar_month = months_of(record.days) % 12
    anomaly = record.anomaly
    measured = []
    for month in range(12):
        this_month_alone = np.where(calendar_month[:, None] == month, anomaly, np.nan)
        measured.append(statistics.lag_correlations(this_month_alone, lags))

    def residuals(values: np.ndarray) -> np.ndarray:
        correlation, swing, peak = values
        trial = replace(weather, day_correlation=correlation, day_swing=swing, day_peak=peak)
        of_field = trial.persistence(MID_MONTH_DAYS)[:, None] ** np.array(lags)
        return (_weakened(of_field, linear_share) - measured).ravel()

    parameters = [
        _Parameter(start=0.4, low=0.01, high=0.9),  # The long record's own correlation, which is not kept.
        _Parameter(start=0.1, low=0, high=0.9),  # The swing.
        _Parameter(start=30, low=-183, high=183),  # The peak, in days from the new year.
    ]
    _, swing, peak = _search(residuals, parameters)
    return replace(weather, day_swing=swing, day_peak=float(round(peak) % 365))


def _fit_year_share(weather: Weather, record: DailyClearness, lat: np.ndarray, distribution: str) -> Weather:
    """Fit `year_share`, the slow share that makes up the spread between years that persistence leaves unexplained."""
    measured = statistics.year_variation(record.ghi[:, 0], months_of(record.days)).annual
    clearness = record.curve(MID_MONTH_DAYS)
    clear_sky = clear_day(lat, MID_MONTH_DAYS[:, None])
    mean_radiation = (clearness * clear_sky).mean()

    def excess_variation(share: float) -> float:
        sd = annual_sd(clearness, clear_sky, replace(weather, year_share=share), distribution)[0]
        return float(sd / mean_radiation - measured)

    if excess_variation(0) < 0:
        return replace(weather, year_share=round(brentq(excess_variation, 0, 0.5), 4))
    return replace(weather, year_share=0.0)


def fit_hours(weather: Weather, cells: Cells, measured: np.ndarray, generator: str) -> Weather:
    """Return the weather with the parameters of the hours fitted, for the named generator of hours.

    `measured` is the (day, 24, station) radiation of the default year at the cells, in MJ/m²/day. The generator is run
    on the measured days, since rescaling to the day changes every statistic.
    """
    days = default_year().days
    sky = SunPaths(cells.lat, cells.lon).sky(days)
    clear = np.zeros(measured.shape, np.float32)
    clear[:, sky.hours] = sky.clear

    departure, day_clearness = statistics.hourly_departures(measured, clear)
    pairs = statistics.pair_correlations(departure.reshape(-1, cells.size), cells.lat, cells.lon)
    scales, weights = _fit_scales(pairs, _START.hour_scales_km)
    weather = replace(weather, hour_scales_km=scales, hour_weights=weights)

    # The generator needs a possible clearness on every day. Its hours on the days of gaps are then thrown away.
    filled_clearness = np.nan_to_num(day_clearness, nan=0.5).clip(0, 1).astype(np.float32)
    filled_radiation = filled_clearness * sum_hours(sky.clear) / np.float32(24)
    is_shaped = generator == "shaped"
    target = statistics.hourly_statistics(measured, clear)
    target_shape = statistics.day_shape(measured, clear)

    def weather_with(values: Sequence[float]) -> Weather:
        correlation, spread_when_cloudy, spread_when_sunny, *shape = values
        trial = replace(weather, hour_correlation=correlation, hour_spread=(spread_when_cloudy, spread_when_sunny))
        return replace(trial, hour_shape=tuple(shape)) if is_shaped else trial

    def generated_hours(trial: Weather) -> np.ndarray:
        hours = HourlyWeather(cells, Generator(generator, trial, np.zeros(0)), seed=0)
        clearness = hours.clearness(sky, days, hours.draws(sky, days, 0), filled_clearness, filled_radiation)
        ghi = np.zeros_like(clear)
        ghi[:, sky.hours] = sky.clear * clearness
        return np.where(np.isnan(day_clearness)[:, None], np.nan, ghi)

    def residuals(values: np.ndarray) -> np.ndarray:
        ghi = generated_hours(weather_with(values.tolist()))
        generated = statistics.hourly_statistics(ghi, clear)
        misses = [
            _OVERALL_SD_WEIGHT * (generated.sd - target.sd),
            *(generated.sd_by_class - target.sd_by_class),
            generated.lag_correlation - target.lag_correlation,
        ]
        if is_shaped:
            misses.extend(_SHAPE_WEIGHT * (statistics.day_shape(ghi, clear) - target_shape).ravel())
        return np.array(misses)

    parameters = [_Parameter(start, low=0.05, high=0.85) for start in (_START.hour_correlation, *_START.hour_spread)]
    if is_shaped:
        parameters += [_Parameter(start=0.3, low=-0.85, high=0.85) for _ in _START.hour_shape]
    return weather_with(_search(residuals, parameters, diff_step=0.02, xtol=1e-4))
