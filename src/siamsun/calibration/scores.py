"""Scores of modelled against measured monthly means, given as a table with the columns `station`, `month`,
`modelled` and `measured`."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

# With calendar months: the months that make an annual mean, and the years that make a month a long record.
_WHOLE_YEAR, _LONG_RECORD = 11, 3


def correlation(x: np.ndarray, y: np.ndarray) -> float:
    if x.size < 3 or not x.std() > 0 or not y.std() > 0:
        return np.nan
    return float(np.corrcoef(x, y)[0, 1])


def _differences(modelled: np.ndarray, measured: np.ndarray) -> dict[str, float]:
    error, mean = modelled - measured, measured.mean()
    return {
        "monthly_rmsd_pct": float(100 * np.sqrt(np.mean(error**2)) / mean),
        "mbd_pct": float(100 * error.mean() / mean),
        "correlation": correlation(modelled, measured),
    }


def calendar_means(months: "pd.DataFrame") -> "pd.DataFrame":
    """Each station's mean of each calendar month, with the number of `years` behind it."""
    groups = months.assign(month=months["month"] % 12).groupby(["station", "month"])
    return groups.mean().assign(years=groups.size()).reset_index()


def station_scores(months: "pd.DataFrame") -> dict[str, float]:
    """In percent of that station's own mean."""
    if months.empty:
        return {"months": 0}
    modelled, measured = months["modelled"].to_numpy(), months["measured"].to_numpy()
    means = {"measured": float(measured.mean()), "modelled": float(modelled.mean())}
    return {"months": measured.size, **means, **_differences(modelled, measured)}


def overall_scores(months: "pd.DataFrame") -> dict[str, float]:
    """In percent of the mean of all station-months. `annual` figures are over each station's mean."""
    modelled, measured = months["modelled"].to_numpy(), months["measured"].to_numpy()
    _, index, count = np.unique(months["station"], return_inverse=True, return_counts=True)
    annual_modelled, annual_measured = (np.bincount(index, values) / count for values in (modelled, measured))
    error, whole = annual_modelled - annual_measured, count >= (_WHOLE_YEAR if "years" in months else 0)
    scores = {
        "stations": count.size,
        "months": measured.size,
        **_differences(modelled, measured),
        "annual_rmsd_pct": float(100 * np.sqrt(np.mean(error**2)) / measured.mean()),
        "annual_mbd_pct": float(100 * error.mean() / measured.mean()),
        "annual_correlation": correlation(annual_modelled[whole], annual_measured[whole]),
    }
    if "years" in months and (long := months["years"].to_numpy() >= _LONG_RECORD).any():
        scores["long_monthly_rmsd_pct"] = _differences(modelled[long], measured[long])["monthly_rmsd_pct"]
    return scores


def daily_scores(days: "pd.DataFrame") -> dict[str, float]:
    """Of a table of `modelled` and `measured` days, which may also have the long-term `map` and an error, `se`."""
    error, mean = days["modelled"] - days["measured"], days["measured"].mean()
    scores = {"days": len(days), "daily_rmsd_pct": float(100 * (error**2).mean() ** 0.5 / mean)}
    if "map" in days:
        scores["map_daily_rmsd_pct"] = float(100 * ((days["map"] - days["measured"]) ** 2).mean() ** 0.5 / mean)
        scores["days_within_2se_pct"] = float(100 * (error.abs() <= 2 * days["se"]).mean())
    return scores
