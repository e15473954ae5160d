"""Scores of modelled against measured radiation.

Monthly means come as a table with the columns `station`, `month`, `modelled` and `measured`. RMSD is the
root-mean-square difference, and MBD the mean bias difference, which is positive where the model is too high.
"""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_FOR_CORRELATION = 3
# With calendar months: the months that make an annual mean, and the years that make a month a long record.
_WHOLE_YEAR_MONTHS = 11
_LONG_RECORD_YEARS = 3


def correlation(x: np.ndarray, y: np.ndarray) -> float:
    """Return Pearson's correlation, or NaN if there are too few values, or if either side has gaps or is constant."""
    if x.size >= _FEWEST_FOR_CORRELATION and x.std() > 0 and y.std() > 0:
        return float(np.corrcoef(x, y)[0, 1])
    return np.nan


def calendar_means(months: "pd.DataFrame") -> "pd.DataFrame":
    """Return each station's mean of each calendar month, with the number of `years` behind it."""
    groups = months.assign(month=months["month"] % 12).groupby(["station", "month"])
    return groups.mean().assign(years=groups.size()).reset_index()


def station_scores(months: "pd.DataFrame") -> dict[str, float]:
    """Return the scores of one station's months. Differences are in percent of that station's own mean."""
    if months.empty:
        return {"months": 0}
    modelled = months["modelled"].to_numpy()
    measured = months["measured"].to_numpy()
    return {
        "months": measured.size,
        "measured": float(measured.mean()),
        "modelled": float(modelled.mean()),
        **_monthly_scores(modelled, measured),
    }


def overall_scores(months: "pd.DataFrame") -> dict[str, float]:
    """Return the scores of all stations together. Differences are in percent of the mean of all station-months.

    The `annual` scores compare each station's mean over its months. For `calendar_means`, the annual correlation takes
    only stations with nearly a whole year, and the months with long records get a score of their own.
    """
    modelled = months["modelled"].to_numpy()
    measured = months["measured"].to_numpy()
    are_calendar_months = "years" in months

    _, station, month_count = np.unique(months["station"], return_inverse=True, return_counts=True)
    annual_modelled = np.bincount(station, modelled) / month_count
    annual_measured = np.bincount(station, measured) / month_count
    annual_difference = annual_modelled - annual_measured
    fewest_months = _WHOLE_YEAR_MONTHS if are_calendar_months else 0
    has_year = month_count >= fewest_months
    scores = {
        "stations": month_count.size,
        "months": measured.size,
        **_monthly_scores(modelled, measured),
        "annual_rmsd_pct": _rmsd_percent(annual_difference, measured.mean()),
        "annual_mbd_pct": _mbd_percent(annual_difference, measured.mean()),
        "annual_correlation": correlation(annual_modelled[has_year], annual_measured[has_year]),
    }
    if are_calendar_months:
        is_long = months["years"].to_numpy() >= _LONG_RECORD_YEARS
        if is_long.any():
            difference = modelled[is_long] - measured[is_long]
            scores["long_monthly_rmsd_pct"] = _rmsd_percent(difference, measured[is_long].mean())
    return scores


def daily_scores(days: "pd.DataFrame") -> dict[str, float]:
    """Return the scores of a table of `modelled` and `measured` days, in percent of the measured mean.

    The table may also have the long-term `map`, together with the standard error of the modelled days, `se`.
    """

    def rmsd_percent(column: str) -> float:
        mean_square = ((days[column] - days["measured"]) ** 2).mean()
        return float(100 * mean_square**0.5 / days["measured"].mean())

    scores = {"days": len(days), "daily_rmsd_pct": rmsd_percent("modelled")}
    if "map" in days:
        is_within = (days["modelled"] - days["measured"]).abs() <= 2 * days["se"]
        scores["map_daily_rmsd_pct"] = rmsd_percent("map")
        scores["days_within_2se_pct"] = float(100 * is_within.mean())
    return scores


def _monthly_scores(modelled: np.ndarray, measured: np.ndarray) -> dict[str, float]:
    difference = modelled - measured
    return {
        "monthly_rmsd_pct": _rmsd_percent(difference, measured.mean()),
        "mbd_pct": _mbd_percent(difference, measured.mean()),
        "correlation": correlation(modelled, measured),
    }


def _rmsd_percent(difference: np.ndarray, mean: float) -> float:
    return float(100 * np.sqrt(np.mean(difference**2)) / mean)


def _mbd_percent(difference: np.ndarray, mean: float) -> float:
    return float(100 * difference.mean() / mean)
