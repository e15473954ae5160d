"""From each station's measured and modelled values to a table of scores."""

from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from siamsun.calibration.scores import calendar_means, daily_scores, overall_scores, station_scores
from siamsun.core.period import months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.errors import InputError, counted, notify, some


class Comparison(NamedTuple):
    """One station's monthly means, and the errors that the map states there, in MJ/m²/day."""

    month: np.ndarray
    """Months since January 1970."""
    modelled: np.ndarray
    measured: np.ndarray
    map_se: float = np.nan
    sensor_se: float = np.nan
    days: pd.DataFrame | None = None
    """The steps that the months were averaged from, if the estimate has its own."""

    @classmethod
    def of_steps(cls, records: Records, station: int, steps: pd.DataFrame) -> "Comparison":
        """Average a table of a station's days or months, which has the columns `day`, `measured` and `modelled`."""
        steps = steps.dropna()
        entries = records.of_station(station)
        entries = entries.take(np.isin(entries.day, steps["day"]))
        months, (modelled,) = entries.monthly_means(steps["modelled"].to_numpy(float))
        return cls(months_of(months.day), modelled, months.values["ghi"], days=steps)


class Scoring(NamedTuple):
    """How comparisons are scored."""

    daily: bool
    """Whether days are scored as well as months."""
    calendar_months: bool
    """Whether each station's months are first averaged over its years."""
    remove_bias: bool
    """Whether the estimate is first scaled to the measured mean."""


def score_table(
    records: Records, estimate: str, comparisons: list[Comparison], scoring: Scoring
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Score the estimate of that name, from a comparison for each station of the records.

    Return a row for each station, and the facts that hold for all: the `overall` scores, and the `months` behind them.
    """
    months = _station_months(records, comparisons)
    if scoring.calendar_months:
        estimate += ", calendar months"
        months = calendar_means(months)
    scale = 1.0
    if scoring.remove_bias:
        estimate += ", mean bias removed"
        scale = months["measured"].mean() / months["modelled"].mean()
    months["modelled"] = months["modelled"] * scale
    days = []
    for comparison in comparisons:
        if scoring.daily and comparison.days is not None:
            days.append(comparison.days.assign(modelled=comparison.days["modelled"] * scale))

    scores = _station_rows(records, comparisons, months, days)
    unscored = scores["months"] == 0
    if unscored.any():
        notify(
            f"No month with {FULL_MONTH_DAYS} days to compare at {counted(int(unscored.sum()), 'station')}: "
            f"{some(scores['station'][unscored])}."
        )
    overall = {"estimate": estimate, **_overall(scores, months, days, np.ones(len(scores), bool))}
    if records.networks.any():
        scores["network_number"] = records.networks + 1
        overall["networks"] = [
            {"network_number": int(network) + 1, **_overall(scores, months, days, records.networks == network)}
            for network in np.unique(records.networks[~unscored])
        ]
    return scores, {"overall": overall, "months": {name: months[name].tolist() for name in ("modelled", "measured")}}


def _station_months(records: Records, comparisons: list[Comparison]) -> pd.DataFrame:
    """Return a row for each month of each station, and refuse records that have none."""
    counts = [comparison.month.size for comparison in comparisons]
    if not any(counts):
        raise InputError(
            f"{records.source} has no station-month with {FULL_MONTH_DAYS} days to compare: give longer records, "
            "on the same dates."
        )
    columns = {
        "month": np.concatenate([comparison.month for comparison in comparisons]),
        "modelled": np.concatenate([comparison.modelled for comparison in comparisons]),
        "measured": np.concatenate([comparison.measured for comparison in comparisons]),
        "station": np.repeat(np.arange(len(comparisons)), counts),
    }
    return pd.DataFrame(columns)


def _station_rows(
    records: Records, comparisons: list[Comparison], months: pd.DataFrame, days: list[pd.DataFrame]
) -> pd.DataFrame:
    """Return each station's place, monthly scores and stated errors, and its daily scores if there are `days`."""
    scores = pd.DataFrame({"station": records.names, "lat": records.lat, "lon": records.lon})
    monthly = [station_scores(months[months["station"] == station]) for station in scores.index]
    scores = scores.join(pd.DataFrame(monthly))
    scores["ghi_se"] = [comparison.map_se for comparison in comparisons]
    scores["sensor_se"] = [comparison.sensor_se or np.nan for comparison in comparisons]
    if days:
        scores = scores.join(pd.DataFrame([daily_scores(station_days) for station_days in days]))
    return scores


def _overall(
    scores: pd.DataFrame, months: pd.DataFrame, days: list[pd.DataFrame], chosen: np.ndarray
) -> dict[str, Any]:
    """Return the scores of the chosen stations together."""
    stated_error = np.hypot(scores["ghi_se"], scores["sensor_se"].fillna(0))
    misses = (scores["modelled"] - scores["measured"]).abs() / stated_error
    overall = overall_scores(months[chosen[months["station"]]])
    overall["within_2se_pct"] = float(100 * (misses[chosen].dropna() <= 2).mean())
    if days:
        overall |= daily_scores(pd.concat(compress(days, chosen)))
    return overall
