"""Rebuild every fitted table that ships with the package, from a folder of measurements.

    python scripts/rebuild_tables.py DATA [-o DIR]

docs/development.md lists the files that DATA must hold.
"""

import argparse
import json
import warnings
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
from fit_background import fit_background

import siamsun
from siamsun.calibration.fitting import fitted_table
from siamsun.calibration.long_term import read_references
from siamsun.calibration.weather_fit import fit_days, fit_hours
from siamsun.climate.drivers import Normals
from siamsun.core.cells import Cells
from siamsun.core.period import days_of, default_year, months_of
from siamsun.core.records import Records
from siamsun.core.station_table import HARMONICS, StationTable
from siamsun.core.variables import MJ_PER_WATT_DAY
from siamsun.data import builtin
from siamsun.physics.air import DEW_LAPSE, LAPSE
from siamsun.physics.angstrom import day_length
from siamsun.physics.clearness import MID_MONTH_DAYS, analyse_months, from_parts
from siamsun.readers.tables.records import read_records
from siamsun.weather.parameters import Weather

WMO = "Thai Meteorological Department, WMO normals 1991-2020"
CLIMAT = "Thai Meteorological Department, CLIMAT reports through Deutscher Wetterdienst"
NETWORKS = {
    "dede_2023_daily.csv": "fitted to DEDE pyranometers, 2023, and carried to the long term",
    "pv_sites_2020_2023_daily.csv": "fitted to sensors at PV sites, 2020-2023, and carried to the long term",
}
REFERENCES = ("nasa_power_bangkok_daily.csv", "era5_2023_daily.csv", "pvgis_era5_2005_2023_monthly.csv")

# The default weather is fitted without this year of the PV sites, and without the hours of every second DEDE station.
UNSEEN_YEAR, SEEN_HOURS = 2022, slice(0, None, 2)


def by_month(frame: pd.DataFrame, values: pd.Series, source: str) -> pd.DataFrame:
    """One row for each station that has all twelve months."""
    months = frame.assign(value=values).pivot(index="wmo_id", columns="month", values="value").dropna()
    return frame.groupby("wmo_id")[["station", "lat", "lon"]].first().join(months, how="inner").assign(source=source)


def curves(stations: pd.DataFrame) -> pd.DataFrame:
    coefficients = from_parts(analyse_months(stations[list(range(1, 13))].to_numpy(float)))
    fitted = dict(zip(HARMONICS, coefficients.round(4).T, strict=True))
    return stations[["station", "lat", "lon"]].assign(**fitted, source=stations["source"])


def sunshine_curves(data: Path) -> pd.DataFrame:
    """The 1991–2020 normals, then recent reports, then 1961–1990 scaled to the others where they overlap."""

    def relative(name: str, source: str) -> pd.DataFrame:
        frame = pd.read_csv(data / name)
        frame = frame[frame["n_years"] >= 5] if "n_years" in frame else frame
        return by_month(
            frame,
            frame["sunshine_h_day"] / day_length(frame["lat"], MID_MONTH_DAYS[frame["month"] - 1]),
            source,
        )

    months = list(range(1, 13))
    recent = pd.concat(
        [
            relative("wmo_normals_1991_2020.csv", WMO),
            relative("climat_sunshine_2003_2021.csv", f"{CLIMAT}, 2003-2021"),
        ]
    )
    recent = recent[~recent.index.duplicated()]
    old = relative("climat_sunshine_1961_1990.csv", f"{CLIMAT}, 1961-1990, scaled to later years")
    both = old.index.intersection(recent.index)
    old[months] *= recent.loc[both, months].sum() / old.loc[both, months].sum()
    return curves(pd.concat([recent, old.drop(both)]))


def air_curves(path: Path) -> pd.DataFrame:
    """Of the mean and the dew point as they would be at sea level, and of the daily range."""
    air = pd.read_csv(path)
    quantities = {
        "mean": air["tmean_c"] + LAPSE * air["elevation_m"],
        "range": air["tmax_c"] - air["tmin_c"],
        "dew": air["dewpoint_c"] + DEW_LAPSE * air["elevation_m"],
    }
    fitted = {name: curves(by_month(air, values, WMO)) for name, values in quantities.items()}
    columns = {f"{name}_{c}": table[c].round(2) for name, table in fitted.items() for c in HARMONICS}
    return fitted["mean"][["station", "lat", "lon"]].assign(**columns, source=WMO)


def hourly_array(path: Path, daily: Records) -> np.ndarray:
    """(day, 24, station) for the default year, in MJ/m²/day."""
    frame = pd.read_csv(path, parse_dates=["hour_start_utc7"])
    time, year = frame["hour_start_utc7"], default_year()
    ghi = np.full((year.size, 24, daily.lat.size), np.nan)
    station = pd.Index(daily.names).get_indexer(frame["station"])
    ghi[days_of(time.to_numpy()) - year.first, time.dt.hour, station] = frame["ghi_w_m2"] * MJ_PER_WATT_DAY
    return ghi


def fitted_weather(data: Path, dede: Records, both: Records) -> dict[str, Weather]:
    long_record, hours = read_records(data / REFERENCES[0]), hourly_array(data / "dede_2023_hourly.csv.gz", dede)
    seen = both.take(months_of(both.day) // 12 + 1970 != UNSEEN_YEAR)
    seen = seen.of_stations(np.bincount(seen.station, minlength=seen.lat.size) >= 180)
    half = Cells.at(dede.lat[SEEN_HOURS], dede.lon[SEEN_HOURS])
    return {
        "weather": fit_hours(fit_days(seen, long_record, "skewed"), half, hours[..., SEEN_HOURS], "shaped"),
        "weather_dede2023": fit_hours(
            fit_days(dede, long_record, "beta"), Cells.at(dede.lat, dede.lon), hours, "correlated"
        ),
    }


def rebuild(data: Path, out: Path) -> None:
    def save(table: pd.DataFrame, name: str) -> None:
        table.to_csv(out / f"{name}.csv", index=False, lineterminator="\n")

    def save_json(value: dict, name: str) -> None:
        lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(item)}" for key, item in value.items())
        (out / f"{name}.json").write_text(f"{{\n{lines}\n}}\n")

    wmo, sunshine = pd.read_csv(data / "wmo_normals_1991_2020.csv"), sunshine_curves(data)
    save(sunshine, "sunshine_normals")
    save(curves(by_month(wmo, wmo["tmax_c"] - wmo["tmin_c"], WMO)), "range_normals")
    save(air_curves(data / "wmo_normals_1991_2020_air.csv"), "air_normals")
    columns = {name: sunshine[name].to_numpy() for name in ("station", "lat", "lon", *HARMONICS)}
    normals = Normals.of(
        "angstrom", StationTable("sunshine", columns["station"], columns["lat"], columns["lon"], columns)
    )
    measured = data / "dede_2023_daily.csv"
    daily = read_records(measured)
    both = read_records([data / name for name in NETWORKS])
    anomalies = read_references([data / name for name in REFERENCES], {}, both)
    for name, table, source in (
        ("dede2023", fitted_table(daily, None, normals), "fitted to DEDE pyranometers, 2023"),
        ("thailand", fitted_table(both, anomalies, normals), np.array(list(NETWORKS.values()))[both.networks]),
    ):
        inferred = [
            f"{12 - count} of 12 months filled from neighbours" if count < 12 else "" for count in table["months"]
        ]
        table["station"] = table["station"].str.replace(r"^site(\d+)$", r"PV site \1", regex=True)
        save(table.drop(columns="siamsun_format").assign(inferred=inferred, source=source), name)
    save_json(fit_background(data / "gsa_ghi_annual_10min.nc"), "background")
    for name, weather in fitted_weather(data, daily, both).items():
        save_json(asdict(weather), name)
    printed = [name for name in builtin.TABLES if name not in ("thailand", "dede2023")]
    scores = {name: siamsun.validate(measured, stations=name).attrs["overall"] for name in printed}
    save_json({name: round(score["annual_rmsd_pct"] / 100, 3) for name, score in scores.items()}, "known_errors")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument(
        "-o", dest="out", type=Path, default=builtin.DATA, help="default: the package's own data folder"
    )
    warnings.simplefilter("ignore", siamsun.Notice)
    rebuild(**vars(parser.parse_args()))
