"""Statistics of clearness, computed alike from measurements and from ensembles. NaN is a gap."""

from itertools import pairwise

import numpy as np
import pandas as pd

from siamsun.interpolation.distance import distance_km

MEAN_CLASSES = (0, 0.5, 0.6, 0.7, 0.8, 1)
DISTANCE_CLASSES = (0, 50, 100, 200, 400, 800, 2000)
DAY_CLASSES = (0, 0.4, 0.6, 0.8, 1.2)
MIDDAY = range(8, 16)
DARK = 0.3


def _pooled_correlation(x: np.ndarray, y: np.ndarray) -> float:
    both = np.isfinite(x) & np.isfinite(y)
    return float(np.corrcoef(x[both], y[both])[0, 1])


def _by_class(key: np.ndarray, values: np.ndarray, edges: tuple[float, ...]) -> np.ndarray:
    """The mean of the values in each class of the key."""
    known = np.isfinite(key) & np.isfinite(values)
    return pd.Series(values[known]).groupby(pd.cut(key[known], edges), observed=False).mean().to_numpy()


def lag_correlations(anomaly: np.ndarray, lags: tuple[int, ...] = (1, 2, 3)) -> np.ndarray:
    """Of (day, place) departures from the seasonal curve: the mean over places."""
    return np.array([np.mean([_pooled_correlation(x[:-lag], x[lag:]) for x in anomaly.T]) for lag in lags])


def pair_correlations(anomaly: np.ndarray, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distance and the correlation of each pair of places."""
    pairs = np.triu_indices(lat.size, 1)
    return distance_km(lat, lon, lat, lon)[pairs], pd.DataFrame(anomaly).corr(min_periods=30).to_numpy()[pairs]


def correlation_by_distance(anomaly: np.ndarray, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    return _by_class(*pair_correlations(anomaly, lat, lon), DISTANCE_CLASSES)


def spread_by_mean(clearness: np.ndarray, month: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the SD of (day, place) clearness within months, in each class of the month's mean."""
    groups = pd.DataFrame(clearness).groupby(month)
    mean, variance = groups.mean().where(groups.count() >= 15).to_numpy(), groups.var().to_numpy()
    return _by_class(mean, mean, MEAN_CLASSES), np.sqrt(_by_class(mean, variance, MEAN_CLASSES))


def class_of_mean(mean: np.ndarray) -> np.ndarray:
    return np.digitize(mean, MEAN_CLASSES[1:-1])


def tail_by_mean(mean: np.ndarray, k: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The skew of departures from the seasonal mean, and the share of dark days, in each class of that mean."""
    group, anomaly = class_of_mean(mean), (k - mean).astype(float)
    count = np.bincount(group)
    anomaly -= (np.bincount(group, anomaly) / count)[group]
    second, third, dark = (np.bincount(group, x) / count for x in (anomaly**2, anomaly**2 * anomaly, k < DARK))
    return third / second**1.5, dark


def lowest_means(k: np.ndarray, length: int) -> np.ndarray:
    """The lowest mean of so many days in a row, in each column of (day, place) clearness."""
    return pd.DataFrame(k).rolling(length).mean().min().to_numpy()


def day_shape(ghi: np.ndarray, clear: np.ndarray) -> np.ndarray:
    """From (day, 24, place) arrays: the (class of day, hour) share of all the light."""
    day, light = hourly_departures(ghi, clear)[1], np.nan_to_num(ghi).swapaxes(1, 2)
    sums = np.array(
        [light[(day > low) & (day <= high)].sum(axis=0, dtype=float) for low, high in pairwise(DAY_CLASSES)]
    )
    return sums / sums.sum()


def hourly_departures(ghi: np.ndarray, clear: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From (day, 24, place) arrays: the clearness of the hours 08–16 less the day's, and the day's."""
    day = np.nansum(ghi, axis=1) / clear.sum(axis=1)
    day[np.isnan(ghi[:, MIDDAY]).any(axis=1)] = np.nan
    return ghi[:, MIDDAY] / clear[:, MIDDAY] - day[:, None], day


def hourly_statistics(ghi: np.ndarray, clear: np.ndarray) -> tuple[float, np.ndarray, float]:
    """The SD of hourly clearness about the day's, overall and by class of day, and its correlation from
    hour to hour."""
    departure, day = hourly_departures(ghi, clear)
    by_class = np.sqrt(_by_class(day, (departure**2).mean(axis=1), DAY_CLASSES))
    return (
        float(np.sqrt(np.nanmean(departure**2))),
        by_class,
        _pooled_correlation(departure[:, :-1], departure[:, 1:]),
    )


def year_variation(daily: np.ndarray, months: np.ndarray) -> tuple[float, np.ndarray]:
    """The CV between years of the annual mean, and of each calendar month's, from one place's whole years."""
    series = pd.Series(daily)
    annual, monthly = series.groupby(months // 12).mean(), series.groupby(months).mean()
    by_month = monthly.groupby(monthly.index % 12)
    return float(annual.std() / annual.mean()), (by_month.std() / by_month.mean()).to_numpy()
