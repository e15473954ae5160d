"""Statistics of clearness, computed alike from measurements and from ensembles. NaN is a gap.

An anomaly is a departure of daily clearness from its seasonal curve.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from siamsun.interpolation.distance import distance_km

# The edges of the classes of a mean clearness, of a distance in km, and of a single day's clearness.
MEAN_CLASSES = (0, 0.5, 0.6, 0.7, 0.8, 1)
DISTANCE_CLASSES = (0, 50, 100, 200, 400, 800, 2000)
DAY_CLASSES = (0, 0.4, 0.6, 0.8, 1.2)
# The clock hours whose clearness is compared with the day's.
MIDDAY = range(8, 16)
# A day with less clearness than this is dark.
DARK = 0.3
# A correlation between two places needs this many steps in common, and a month's mean this many days.
_FEWEST_COMMON_STEPS = 30
_FEWEST_DAYS_IN_MONTH = 15


class PairCorrelations(NamedTuple):
    """The distance and the correlation of each pair of places, in the order of `np.triu_indices`."""

    km: np.ndarray
    correlation: np.ndarray


class Spread(NamedTuple):
    """The mean and the SD of daily clearness within months, in each class of the month's mean."""

    mean: np.ndarray
    sd: np.ndarray


class Tail(NamedTuple):
    """The skew of the anomalies and the share of dark days, in each class of the seasonal mean."""

    skew: np.ndarray
    dark_share: np.ndarray


class HourlyDepartures(NamedTuple):
    """The clearness of hours, set against that of their days."""

    departure: np.ndarray
    """The (day, hour, place) clearness of the hours 08–16, less the day's."""
    day_clearness: np.ndarray
    """The (day, place) clearness of the day, which is NaN if any of those hours is."""


class HourlyStatistics(NamedTuple):
    """How the clearness of the hours 08–16 scatters about the day's."""

    sd: float
    sd_by_class: np.ndarray
    """The SD in each class of the day's clearness."""
    lag_correlation: float
    """The correlation from one hour to the next."""


class YearVariation(NamedTuple):
    """Coefficients of variation between years."""

    annual: float
    """That of the annual mean."""
    monthly: np.ndarray
    """That of each calendar month's mean."""


def _pooled_correlation(x: np.ndarray, y: np.ndarray) -> float:
    """Return the correlation of two arrays of one shape, over all the entries that both have."""
    both = np.isfinite(x) & np.isfinite(y)
    return float(np.corrcoef(x[both], y[both])[0, 1])


def _mean_by_class(key: np.ndarray, values: np.ndarray, edges: tuple[float, ...]) -> np.ndarray:
    """Return the mean of the values in each class of the key, or NaN for an empty class."""
    known = np.isfinite(key) & np.isfinite(values)
    classes = pd.cut(key[known], edges)
    return pd.Series(values[known]).groupby(classes, observed=False).mean().to_numpy()


def lag_correlations(anomaly: np.ndarray, lags: tuple[int, ...] = (1, 2, 3)) -> np.ndarray:
    """Return the autocorrelation of (day, place) anomalies at each lag in days, as a mean over the places."""
    means = []
    for lag in lags:
        by_place = [_pooled_correlation(series[:-lag], series[lag:]) for series in anomaly.T]
        means.append(np.mean(by_place))
    return np.array(means)


def pair_correlations(anomaly: np.ndarray, lat: np.ndarray, lon: np.ndarray) -> PairCorrelations:
    """Return the distance of each pair of places, and the correlation of their (step, place) anomalies."""
    pairs = np.triu_indices(lat.size, 1)
    km = distance_km(lat, lon, lat, lon)
    correlation = pd.DataFrame(anomaly).corr(min_periods=_FEWEST_COMMON_STEPS).to_numpy()
    return PairCorrelations(km[pairs], correlation[pairs])


def correlation_by_distance(anomaly: np.ndarray, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return the mean correlation of (step, place) anomalies between places, in each of `DISTANCE_CLASSES`."""
    pairs = pair_correlations(anomaly, lat, lon)
    return _mean_by_class(pairs.km, pairs.correlation, DISTANCE_CLASSES)


def spread_by_mean(clearness: np.ndarray, month: np.ndarray) -> Spread:
    """Return the spread of (day, place) clearness in each of `MEAN_CLASSES`. `month` is that of each day."""
    months = pd.DataFrame(clearness).groupby(month)
    mean = months.mean().where(months.count() >= _FEWEST_DAYS_IN_MONTH).to_numpy()
    variance = months.var().to_numpy()
    return Spread(_mean_by_class(mean, mean, MEAN_CLASSES), np.sqrt(_mean_by_class(mean, variance, MEAN_CLASSES)))


def class_of_mean(mean: np.ndarray) -> np.ndarray:
    """Return the index of the class among `MEAN_CLASSES` that each mean clearness falls in."""
    return np.digitize(mean, MEAN_CLASSES[1:-1])


def tail_by_mean(mean: np.ndarray, clearness: np.ndarray) -> Tail:
    """Return the tail in each of `MEAN_CLASSES`, from flat arrays without gaps of seasonal mean and daily clearness."""
    mean_class = class_of_mean(mean)
    count = np.bincount(mean_class)

    def class_means(values: np.ndarray) -> np.ndarray:
        return np.bincount(mean_class, values) / count

    anomaly = (clearness - mean).astype(float)
    anomaly -= class_means(anomaly)[mean_class]
    variance = class_means(anomaly**2)
    third_moment = class_means(anomaly**2 * anomaly)
    return Tail(skew=third_moment / variance**1.5, dark_share=class_means(clearness < DARK))


def lowest_means(clearness: np.ndarray, length: int) -> np.ndarray:
    """Return the (place,) lowest mean of so many days in a row, from (day, place) clearness."""
    return pd.DataFrame(clearness).rolling(length).mean().min().to_numpy()


def day_shape(ghi: np.ndarray, clear: np.ndarray) -> np.ndarray:
    """Return the (class of day, hour) shares of all the light, from (day, 24, place) radiation and its clear sky."""
    day_clearness = hourly_departures(ghi, clear).day_clearness
    hours_last = np.nan_to_num(ghi).swapaxes(1, 2)
    by_class = []
    for low, high in pairwise(DAY_CLASSES):
        in_class = (day_clearness > low) & (day_clearness <= high)
        by_class.append(hours_last[in_class].sum(axis=0, dtype=float))
    light = np.array(by_class)
    return light / light.sum()


def hourly_departures(ghi: np.ndarray, clear: np.ndarray) -> HourlyDepartures:
    """Return how the hours depart from their days, from (day, 24, place) radiation and its clear sky."""
    day_clearness = np.nansum(ghi, axis=1) / clear.sum(axis=1)
    has_gap = np.isnan(ghi[:, MIDDAY]).any(axis=1)
    day_clearness[has_gap] = np.nan
    hour_clearness = ghi[:, MIDDAY] / clear[:, MIDDAY]
    return HourlyDepartures(hour_clearness - day_clearness[:, None], day_clearness)


def hourly_statistics(ghi: np.ndarray, clear: np.ndarray) -> HourlyStatistics:
    """Return how the hours scatter about their days, from (day, 24, place) radiation and its clear sky."""
    departure, day_clearness = hourly_departures(ghi, clear)
    squares = departure**2
    return HourlyStatistics(
        sd=float(np.sqrt(np.nanmean(squares))),
        sd_by_class=np.sqrt(_mean_by_class(day_clearness, squares.mean(axis=1), DAY_CLASSES)),
        lag_correlation=_pooled_correlation(departure[:, :-1], departure[:, 1:]),
    )


def year_variation(daily: np.ndarray, months: np.ndarray) -> YearVariation:
    """Return the variation between one place's whole years of daily values. `months` count from January 1970."""
    series = pd.Series(daily)
    annual_means = series.groupby(months // 12).mean()
    monthly_means = series.groupby(months).mean()
    by_calendar_month = monthly_means.groupby(monthly_means.index % 12)
    return YearVariation(
        annual=float(annual_means.std() / annual_means.mean()),
        monthly=(by_calendar_month.std() / by_calendar_month.mean()).to_numpy(),
    )
