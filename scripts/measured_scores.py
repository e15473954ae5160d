"""Print the scores of --measured and of ghi_month_se that docs/measured.md gives.

Usage: measured_scores.py FOLDER, with the measurements that docs/development.md describes.

Each PV site with three years is left out of the default table, with all within 2 km. One of its years is then given as
--measured, and the mean of its other days is predicted.
"""

import sys
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from siamsun import Notice
from siamsun.calibration.anomalies import Anomalies
from siamsun.calibration.fitting import harmonic_columns
from siamsun.calibration.seasons import Months
from siamsun.calibration.sensors import join_sensors
from siamsun.calibration.validation import thinning
from siamsun.climate.annual import Annual, monthly_means
from siamsun.climate.background import Background
from siamsun.climate.covariates import Covariates
from siamsun.climate.fitted import Climate
from siamsun.climate.map_error import MapError
from siamsun.core.cells import Cells
from siamsun.core.period import EPOCH_YEAR, months_of
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.readers.records import read_records

FEWEST_DAYS = 800
FEWEST_DAYS_OF_A_YEAR = 270
SHORT_DAYS = 20
# A short record starts every so many days.
SHORT_STRIDE = 97
HIGH_GAIN = 1.06


def left_out_sites(folder: Path) -> Iterator[tuple[Records, Climate]]:
    """Yield the records of each PV site with three years, and the default map without that site."""
    records = read_records(folder / "pv_sites_2020_2023_daily.csv")
    without = thinning(builtin.table(builtin.DEFAULT_TABLES["exell"]), "exell", records)
    for site in np.flatnonzero(np.bincount(records.station) > FEWEST_DAYS):
        own = records.of_stations(np.arange(records.lat.size) == site)
        yield own, Climate.fit("exell", without(site), "kriging", Covariates(background=Background()))


def annual_at(site: Records, climate: Climate) -> Annual:
    """Return a climate's long-term year at a site."""
    local = climate.at(Cells.at(site.lat, site.lon))
    return Annual(local, MapError.of(climate), builtin.weather(), "skewed", monthly_means(local))


def joined(record: Records, climate: Climate, anomalies: Anomalies | None = None) -> Annual:
    """Return the long-term year at a sensor, once its record has joined the map."""
    return annual_at(record, join_sensors(climate, record, anomalies, np.zeros(1)).climate)


def alone(record: Records) -> Annual:
    """Return the long-term year that `siamsun fit` makes of one record."""
    table = StationTable("one year", record.names, record.lat, record.lon, harmonic_columns(Months.of(record)))
    return annual_at(record, Climate.fit("exell", table, "kriging", None))


def one_year_cases(sites: list[tuple[Records, Climate]], reference: Anomalies) -> pd.DataFrame:
    """Return each estimate's relative miss of the other days, and its stated errors, for each site and year."""
    rows = []
    for site, climate in sites:
        year_of_day = EPOCH_YEAR + months_of(site.day) // 12
        for year in np.unique(year_of_day):
            given = site.take(year_of_day == year)
            others = site.take(year_of_day != year)
            if given.day.size < FEWEST_DAYS_OF_A_YEAR:
                continue
            estimates = {
                "the map alone": annual_at(site, climate),
                "a table fitted to that year": alone(given),
                "together": joined(given, climate),
                "together, with NASA POWER at Bangkok": joined(given, climate, reference),
            }
            for name, annual in estimates.items():
                predicted = annual.local.radiation(others.day)
                miss = predicted.sum() / others.values["ghi"].sum() - 1
                error = annual.map_se[0] / annual.ghi[0]
                weather = annual.year_sd[0] / annual.ghi[0] / np.sqrt(others.day.size / 365)
                rows.append({"estimate": name, "miss": miss, "error": error, "with_weather": np.hypot(error, weather)})
    return pd.DataFrame(rows)


def short_moves(sites: list[tuple[Records, Climate]]) -> np.ndarray:
    """Return the shares by which twenty measured days move the annual mean."""
    moves = []
    for site, climate in sites:
        before = annual_at(site, climate).ghi[0]
        for start in range(0, site.day.size - SHORT_DAYS, SHORT_STRIDE):
            moves.append(joined(site.take(slice(start, start + SHORT_DAYS)), climate).ghi[0] / before - 1)
    return np.abs(moves)


def high_moves(sites: list[tuple[Records, Climate]]) -> np.ndarray:
    """Return the shares by which each site's record moves the annual mean, once its own mean is 6% above the map's."""
    moves = []
    for site, climate in sites:
        before = annual_at(site, climate)
        on_map = before.local.radiation(site.day).sum()
        high = replace(site, values={"ghi": site.values["ghi"] * HIGH_GAIN * on_map / site.values["ghi"].sum()})
        moves.append(joined(high, climate).ghi[0] / before.ghi[0] - 1)
    return np.array(moves)


def month_misses(sites: list[tuple[Records, Climate]]) -> pd.DataFrame:
    """Return the map's relative miss of each site's mean of each calendar month, and `ghi_month_se` as a share."""
    tables = []
    for site, climate in sites:
        annual = annual_at(site, climate)
        month = months_of(site.day) % 12
        on_map = annual.local.radiation(site.day)[:, 0]
        miss = np.bincount(month, on_map) / np.bincount(month, site.values["ghi"]) - 1
        error = annual.error.month_errors(annual.local.cells, annual.monthly["clearness"])[:, 0]
        tables.append(pd.DataFrame({"miss": miss, "error": error}))
    return pd.concat(tables)


def rms(values: pd.Series) -> float:
    """Return the root mean square."""
    return float(np.sqrt(np.mean(values**2)))


def main(folder: Path) -> None:
    """Print the scores."""
    sites = list(left_out_sites(folder))
    cases = one_year_cases(sites, Anomalies.of([read_records(folder / "nasa_power_bangkok_daily.csv")]))
    print(f"{len(sites)} sites, {len(cases) // cases['estimate'].nunique()} years\n")
    print("| estimate | RMSD | mean `ghi_se` | within two of those | with the other years' weather |")
    print("|---|---|---|---|---|")
    for name, rows in cases.groupby("estimate", sort=False):
        within, with_weather = ((rows["miss"].abs() < 2 * rows[error]).mean() for error in ("error", "with_weather"))
        print(f"| {name} | {rms(rows['miss']):.2%} | {rows['error'].mean():.1%} | {within:.0%} | {with_weather:.0%} |")

    short = short_moves(sites)
    print(f"\nTwenty days, {short.size} times: median {np.median(short):.1%}, at most {short.max():.1%}, ", end="")
    print(f"under 1.5% in {(short < 0.015).mean():.0%}")
    high = high_moves(sites)
    print(f"Three years 6% high: {high.min():.1%} to {high.max():.1%}")
    months = month_misses(sites)
    within = (months["miss"].abs() < 2 * months["error"]).mean()
    print(f"Months of three years: RMSD {rms(months['miss']):.1%}, stated {rms(months['error']):.1%}, {within:.0%}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", Notice)
    main(Path(sys.argv[1]))
