"""Print the tables of docs/real-days.md. Run it as `python scripts/real_days_scores.py FOLDER`.

FOLDER holds the measurements that docs/development.md describes.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import siamsun
from siamsun.core.records import FULL_MONTH_DAYS

GAPS = {"none": 0.5, "one hour": 0.12, "three hours": 0.13, "half a day": 0.12, "a whole day": 0.13}
YEAR = {"start": "2023-01-01", "end": "2023-12-31"}
# Clearness is interpolated only from hours whose clear sky has this many W/m².
LEAST_CLEAR = 100


def hidden_hours(time: pd.DatetimeIndex, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Return the kind of gap that is drawn for each hour's day, and a mask of the hours in those gaps."""
    day = time.day_of_year.to_numpy()
    kind = rng.choice(list(GAPS), 367, p=list(GAPS.values()))[day]
    first = rng.integers(8, 15, 367)[day]
    hour = time.hour.to_numpy()
    is_hidden = kind == "a whole day"
    is_hidden |= (kind == "one hour") & (hour == first)
    is_hidden |= (kind == "three hours") & (hour >= first) & (hour < first + 3)
    is_hidden |= (kind == "half a day") & ((hour < 12) == (first % 2 == 0))
    return kind, is_hidden


def filled_hours(measured: pd.Series, lat: float, lon: float, rng: np.random.Generator) -> pd.DataFrame:
    """Hide some of a station's hours, and return those in daylight with what each method puts there."""
    kind, is_hidden = hidden_hours(measured.index, rng)
    records = measured[~is_hidden].reset_index().assign(lat=lat, lon=lon)

    def hours(**options) -> pd.DataFrame:
        series = siamsun.site_series(lat, lon, step="hour", vars="ghi,ghi_clear", member=None, **YEAR, **options)
        return series.tz_localize(None).reindex(measured.index)

    normal = hours()
    clearness = (measured / normal["ghi_clear"]).where(~is_hidden & (normal["ghi_clear"] > LEAST_CLEAR))
    methods = {
        "filled": hours(given=records)["ghi"],
        "interpolated": clearness.interpolate("time", limit_direction="both") * normal["ghi_clear"],
        "normal": normal["ghi"],
    }
    return pd.DataFrame({"gap": kind, "measured": measured, **methods})[is_hidden & (normal["ghi_clear"] > 0)]


def print_filling(folder: Path, places: pd.DataFrame) -> None:
    """Print the RMSD of hours that were hidden and then filled, beside two plain methods."""
    table = pd.read_csv(folder / "dede_2023_hourly.csv.gz", parse_dates=["hour_start_utc7"], index_col=1)
    rng = np.random.default_rng(0)
    stations = table.groupby("station")["ghi_w_m2"]
    hours = pd.concat(filled_hours(ghi.dropna(), *places.loc[name], rng) for name, ghi in stations)
    print(
        "| gap | hours | `--given` | its bias | clearness interpolated | the normal hour |\n|---|---|---|---|---|---|"
    )
    for gap in list(GAPS)[1:]:
        rows = hours[hours["gap"] == gap]
        misses = rows[["filled", "interpolated", "normal"]].sub(rows["measured"], axis=0) / rows["measured"].mean()
        filled, interpolated, normal = np.sqrt((misses**2).mean())
        bias = misses["filled"].mean()
        print(f"| {gap} | {len(rows):,} | {filled:.1%} | {bias:+.1%} | {interpolated:.1%} | {normal:.1%} |")


def estimated_months(records: pd.DataFrame, places: pd.DataFrame, spread: str) -> pd.DataFrame:
    """Return `estimate`'s ghi, and any error of it, by station and calendar month."""
    months = {}
    for name, (lat, lon) in places.iterrows():
        cell = (lon + 1e-6, lat + 1e-6, lon + 2e-6, lat + 2e-6)
        cube = siamsun.estimate(records, bbox=cell, res=0.01, mask=False, spread=spread)
        columns = {variable: cube[variable].values.ravel() for variable in ("ghi", "ghi_se") if variable in cube}
        months[name] = pd.DataFrame(columns, index=range(1, 13))
    return pd.concat(months)


def print_spreading(folder: Path, days: pd.DataFrame, places: pd.DataFrame) -> None:
    """Print how well normals of sunshine and of temperature, taken as records, give DEDE's months of 2023."""
    by_month = days.groupby(["station", days["date"].dt.month])["ghi_mj_m2"]
    measured = by_month.mean()[by_month.size() >= FULL_MONTH_DAYS]
    place_columns = ["station", "lat", "lon", "month"]
    records = {
        "sunshine": pd.read_csv(folder / "climat_sunshine_2003_2021.csv")[[*place_columns, "sunshine_h_day"]],
        "temperature": pd.read_csv(folder / "wmo_normals_1991_2020.csv")[[*place_columns, "tmax_c", "tmin_c"]],
    }
    print("| records | RMSD | with `--spread values` | within two `ghi_se` |\n|---|---|---|---|")
    for name, table in records.items():
        departures = estimated_months(table.dropna(), places, "departures").reindex(measured.index)
        values = estimated_months(table.dropna(), places, "values").reindex(measured.index)
        rmsd = [np.sqrt(((each["ghi"] - measured) ** 2).mean()) / measured.mean() for each in (departures, values)]
        within = ((departures["ghi"] - measured).abs() < 2 * departures["ghi_se"]).mean()
        print(f"| {name} | {rmsd[0]:.1%} | {rmsd[1]:.1%} | {within:.0%} |")


def main(folder: Path) -> None:
    """Print both tables."""
    warnings.simplefilter("ignore", siamsun.Notice)
    days = pd.read_csv(folder / "dede_2023_daily.csv", parse_dates=["date"])
    places = days.groupby("station")[["lat", "lon"]].first()
    print_filling(folder, places)
    print()
    print_spreading(folder, days, places)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
