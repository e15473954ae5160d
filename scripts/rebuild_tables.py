"""Rebuild every fitted table that ships with the package, from a folder of measurements.

    python scripts/rebuild_tables.py DATA [-o DIR]
    python scripts/rebuild_tables.py --parameters-only [-o DIR]

docs/development.md lists the files that DATA must hold. The second form needs no measurements, and writes only
fitted_parameters.json. That file and known_errors.json describe the tables in the package, wherever -o points.
"""

import argparse
import json
import warnings
from collections.abc import Iterator
from dataclasses import asdict
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from corrected_records import DEDE_DAYS, PV_DAYS, checked_networks, corrected_days
from fit_background import fit_background

import siamsun
from siamsun.calibration.fitting import fitted_table
from siamsun.calibration.long_term import read_references
from siamsun.calibration.weather_fit import fit_days, fit_hours
from siamsun.climate.background import Background
from siamsun.climate.covariates import Covariates
from siamsun.climate.drivers import Normals, normals_groups
from siamsun.climate.field_groups import FieldGroup, parameters_of
from siamsun.climate.fitted import coefficient_groups, covariates_in_use
from siamsun.climate.map_error import level_group
from siamsun.core.cells import Cells
from siamsun.core.period import days_of, default_year, months_of
from siamsun.core.records import Records
from siamsun.core.station_table import HARMONICS, MODELS, StationTable
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.data import builtin
from siamsun.physics.air import DEW_LAPSE, LAPSE
from siamsun.physics.angstrom import day_length
from siamsun.physics.clearness import MID_MONTH_DAYS, analyse_months, from_parts
from siamsun.quality.faults import on_days
from siamsun.readers.records import read_records

WMO = "Thai Meteorological Department, WMO normals 1991-2020"
CLIMAT = "Thai Meteorological Department, CLIMAT reports through Deutscher Wetterdienst"
WMO_NORMALS = "wmo_normals_1991_2020.csv"
DEDE_HOURS = "dede_2023_hourly.csv.gz"
LONG_RECORD = "nasa_power_bangkok_daily.csv"
# The file of each network, and what the tables `thailand` and `thailand2` give as the source of its stations.
NETWORKS = {
    DEDE_DAYS: "fitted to DEDE pyranometers, 2023, and carried to the long term",
    PV_DAYS: "fitted to sensors at PV sites, 2020-2023, and carried to the long term",
}
REFERENCES = (LONG_RECORD, "era5_2023_daily.csv", "pvgis_era5_2005_2023_monthly.csv")

# The default weather is fitted without this year of the PV sites, and without the hours of every second DEDE station.
UNSEEN_YEAR = 2022
SEEN_HOURS = slice(0, None, 2)
# A station needs this many days to have a say in the default weather.
FEWEST_WEATHER_DAYS = 180
# A mean of recent sunshine reports needs this many years.
FEWEST_REPORT_YEARS = 5

MONTHS = list(range(1, 13))
PLACE_COLUMNS = ["station", "lat", "lon"]


def save_table(table: pd.DataFrame, path: Path) -> None:
    """Write a table as CSV, with the same line endings on every system."""
    table.to_csv(path, index=False, lineterminator="\n")


def save_json(contents: dict[str, Any], path: Path) -> None:
    """Write a dictionary as JSON, with one line for each key."""
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in contents.items())
    path.write_text(f"{{\n{lines}\n}}\n")


def by_month(normals: pd.DataFrame, values: pd.Series, source: str) -> pd.DataFrame:
    """Return a row for each station that has all twelve months, with its values in the columns 1 to 12.

    `normals` has a row for each station and month, and `values` has one value for each of its rows.
    """
    months = normals.assign(value=values).pivot(index="wmo_id", columns="month", values="value").dropna()
    places = normals.groupby("wmo_id")[PLACE_COLUMNS].first()
    return places.join(months, how="inner").assign(source=source)


def seasonal_curves(stations: pd.DataFrame) -> pd.DataFrame:
    """Return the table of C0–C4 that describes the twelve months of a table from `by_month`."""
    coefficients = from_parts(analyse_months(stations[MONTHS].to_numpy(float)))
    columns = dict(zip(HARMONICS, coefficients.round(4).T, strict=True))
    return stations[PLACE_COLUMNS].assign(**columns, source=stations["source"])


def relative_sunshine(path: Path, source: str) -> pd.DataFrame:
    """Return the stations' months of sunshine, as shares of the day's length."""
    normals = pd.read_csv(path)
    if "n_years" in normals:
        normals = normals[normals["n_years"] >= FEWEST_REPORT_YEARS]
    hours_of_day = day_length(normals["lat"], MID_MONTH_DAYS[normals["month"] - 1])
    return by_month(normals, normals["sunshine_h_day"] / hours_of_day, source)


def sunshine_curves(data: Path) -> pd.DataFrame:
    """Return the curves of relative sunshine.

    A station's come from the 1991–2020 normals, or else from recent reports, or else from 1961–1990. Those years are
    scaled to the later ones, by the stations that have both.
    """
    normals = relative_sunshine(data / WMO_NORMALS, WMO)
    reports = relative_sunshine(data / "climat_sunshine_2003_2021.csv", f"{CLIMAT}, 2003-2021")
    recent = pd.concat([normals, reports])
    recent = recent[~recent.index.duplicated()]
    old = relative_sunshine(data / "climat_sunshine_1961_1990.csv", f"{CLIMAT}, 1961-1990, scaled to later years")
    in_both = old.index.intersection(recent.index)
    old[MONTHS] *= recent.loc[in_both, MONTHS].sum() / old.loc[in_both, MONTHS].sum()
    return seasonal_curves(pd.concat([recent, old.drop(in_both)]))


def range_curves(data: Path) -> pd.DataFrame:
    """Return the curves of the daily range of temperature."""
    normals = pd.read_csv(data / WMO_NORMALS)
    return seasonal_curves(by_month(normals, normals["tmax_c"] - normals["tmin_c"], WMO))


def air_curves(data: Path) -> pd.DataFrame:
    """Return the curves of the mean and the dew point as they would be at sea level, and of the daily range."""
    air = pd.read_csv(data / "wmo_normals_1991_2020_air.csv")
    quantities = {
        "mean": air["tmean_c"] + LAPSE * air["elevation_m"],
        "range": air["tmax_c"] - air["tmin_c"],
        "dew": air["dewpoint_c"] + DEW_LAPSE * air["elevation_m"],
    }
    curves = {quantity: seasonal_curves(by_month(air, values, WMO)) for quantity, values in quantities.items()}
    columns = {}
    for quantity, table in curves.items():
        for coefficient in HARMONICS:
            columns[f"{quantity}_{coefficient}"] = table[coefficient].round(2)
    return curves["mean"][PLACE_COLUMNS].assign(**columns, source=WMO)


def kriged_sunshine(curves: pd.DataFrame) -> Normals:
    """Return the kriging of a table from `sunshine_curves`."""
    coefficients = {name: curves[name].to_numpy() for name in HARMONICS}
    names = curves["station"].to_numpy()
    lat, lon = curves["lat"].to_numpy(), curves["lon"].to_numpy()
    return Normals.of("angstrom", StationTable("sunshine", names, lat, lon, coefficients))


def as_shipped(fitted: pd.DataFrame, source: str | np.ndarray) -> pd.DataFrame:
    """Return a fitted table with readable names, a note of what was inferred, and the source of each station."""
    names = fitted["station"].str.replace(r"^site(\d+)$", r"PV site \1", regex=True)
    inferred = [f"{12 - count} of 12 months filled from neighbours" if count < 12 else "" for count in fitted["months"]]
    return fitted.drop(columns="siamsun_format").assign(station=names, inferred=inferred, source=source)


def long_term_table(data: Path, both_networks: Records, normals: Normals) -> pd.DataFrame:
    """Return the table of the records of both networks, carried to the long term by the references in a folder."""
    anomalies = read_references([data / name for name in REFERENCES], {}, both_networks)
    sources = np.array(list(NETWORKS.values()))[both_networks.networks]
    return as_shipped(fitted_table(both_networks, anomalies, normals), sources)


def hourly_array(path: Path, daily: Records) -> np.ndarray:
    """Return the (day, 24, station) radiation of the default year in MJ/m²/day, at the stations of daily records."""
    hours = pd.read_csv(path, parse_dates=["hour_start_utc7"])
    year = default_year()
    time = hours["hour_start_utc7"]
    day = days_of(time.to_numpy()) - year.first
    station = pd.Index(daily.names).get_indexer(hours["station"])
    ghi = np.full((year.size, 24, daily.lat.size), np.nan)
    ghi[day, time.dt.hour, station] = hours["ghi_w_m2"] * MJ_PER_WATT_DAY
    return ghi


def sound_hours(data: Path, dede: Records) -> np.ndarray:
    """Return the `hourly_array` of DEDE's stations, with NaN on every day that has a fault, shade included."""
    hours = hourly_array(data / DEDE_HOURS, dede)
    faults = checked_networks(data)[0].faults
    for station, name in enumerate(dede.names):
        hours[on_days(faults[name], default_year().days), :, station] = np.nan
    return hours


def fitted_weather(data: Path, dede: Records, both_networks: Records) -> dict[str, dict[str, Any]]:
    """Return the usual weather, the hours of `shaped2`, and the weather of DEDE alone, by their files' names."""
    long_record = read_records(data / LONG_RECORD)
    hours = hourly_array(data / DEDE_HOURS, dede)

    year = months_of(both_networks.day) // 12 + 1970
    seen = both_networks.take(year != UNSEEN_YEAR)
    seen = seen.of_stations(np.bincount(seen.station, minlength=seen.lat.size) >= FEWEST_WEATHER_DAYS)
    default = fit_days(seen, long_record, "skewed")
    seen_cells = Cells.at(dede.lat[SEEN_HOURS], dede.lon[SEEN_HOURS])
    default = fit_hours(default, seen_cells, hours[..., SEEN_HOURS], "shaped")
    of_sound_days = fit_hours(default, seen_cells, sound_hours(data, dede)[..., SEEN_HOURS], "shaped")

    of_dede = fit_days(dede, long_record, "beta")
    of_dede = fit_hours(of_dede, Cells.at(dede.lat, dede.lon), hours, "correlated")
    return {
        "weather.json": asdict(default),
        "weather_shaped2.json": {key: value for key, value in asdict(of_sound_days).items() if key.startswith("hour")},
        "weather_dede2023.json": asdict(of_dede),
    }


def known_errors(data: Path) -> dict[str, float]:
    """Return the annual RMSD against DEDE's records, as a fraction, of each built-in table that comes from a paper."""
    errors = {}
    for name in builtin.TABLES:
        if name not in builtin.FITTED_TABLES:
            scores = siamsun.validate(data / DEDE_DAYS, stations=name).attrs["overall"]
            errors[name] = round(scores["annual_rmsd_pct"] / 100, 3)
    return errors


def built_in_groups() -> Iterator[FieldGroup]:
    """Yield every group of fields that the package's own tables and covariates can make. Some come more than once."""
    normals = {}
    for model, name in builtin.NORMALS.items():
        mean, seasons = normals_groups(model, builtin.table(name))
        yield mean
        yield seasons
        # They are searched afresh, so that nothing rests on the parameters that are stored now.
        normals[model] = Normals(model, mean.fit(), seasons.fit())

    all_covariates = (Covariates(background=Background()), Covariates(), None)
    for name, model, method, offered in product(builtin.TABLES, MODELS, ("kriging", "idw"), all_covariates):
        table = builtin.table(name)
        table = table.take(table.serves(model))
        if not len(table):
            continue
        covariates = covariates_in_use(model, method, offered)
        yield from coefficient_groups(model, table, method, covariates).values()
        if model in normals:
            yield level_group(model, table, method, covariates, normals[model])


def rebuild_parameters(out: Path) -> None:
    """Search for the parameters of the surfaces of the package's tables, and write them to a folder."""
    groups = {group.key: group for group in built_in_groups()}
    parameters = {key: parameters_of(group.fit()) for key, group in groups.items()}
    save_json(parameters, out / "fitted_parameters.json")


def rebuild(data: Path, out: Path) -> None:
    """Fit every table to the measurements in one folder, and write the tables to another."""
    sunshine = sunshine_curves(data)
    save_table(sunshine, out / "sunshine_normals.csv")
    save_table(range_curves(data), out / "range_normals.csv")
    save_table(air_curves(data), out / "air_normals.csv")

    normals = kriged_sunshine(sunshine)
    dede = read_records(data / DEDE_DAYS)
    dede2023 = fitted_table(dede, None, normals)
    save_table(as_shipped(dede2023, "fitted to DEDE pyranometers, 2023"), out / "dede2023.csv")

    both_networks = read_records([data / name for name in NETWORKS])
    save_table(long_term_table(data, both_networks, normals), out / "thailand.csv")
    save_table(long_term_table(data, read_records(corrected_days(data)), normals), out / "thailand2.csv")

    save_json(fit_background(data / "gsa_ghi_annual_10min.nc"), out / "background.json")
    for file_name, weather in fitted_weather(data, dede, both_networks).items():
        save_json(weather, out / file_name)

    # These two come last, since they read the package's tables, which the steps above may just have replaced.
    rebuild_parameters(out)
    save_json(known_errors(data), out / "known_errors.json")


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("data", type=Path, nargs="?", help="the folder of measurements")
    source.add_argument("--parameters-only", action="store_true", help="write only fitted_parameters.json")
    parser.add_argument(
        "-o", dest="out", type=Path, default=builtin.DATA, help="default: the package's own data folder"
    )
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", siamsun.Notice)
    if arguments.parameters_only:
        rebuild_parameters(arguments.out)
    else:
        rebuild(arguments.data, arguments.out)


if __name__ == "__main__":
    main()
