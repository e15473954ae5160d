"""Print the tables of docs/ensembles.md, and draw its picture: default ensembles beside the measurements.

python scripts/weather_statistics.py DATA docs/images/weather.png
"""

import argparse
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from corrected_records import corrected_days
from matplotlib.figure import Figure
from rebuild_tables import SEEN_HOURS, UNSEEN_YEAR, sound_hours
from scipy import stats

import siamsun
from siamsun.calibration import weather_statistics as statistics
from siamsun.calibration.validation import LEFT_OUT_KM
from siamsun.calibration.weather_fit import DailyClearness
from siamsun.core.period import Period, months_of
from siamsun.core.records import Records
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.interpolation.distance import distance_km
from siamsun.pictures.palette import colour_map
from siamsun.readers.records import read_records

BANGKOK = (13.725, 100.575)
YEARS = 30
_FORMS = {"%": ".1%", "": ".2f"}
Table = dict[str, tuple[Any, str]]
"""By statistic: its values, and "%" if they are shares."""


def simulated(records: Records, name: str, **options: Any) -> np.ndarray:
    """(step, station) values of the default ensemble, or of the expected series, at the stations."""
    sites = pd.DataFrame({"name": records.names, "lat": records.lat, "lon": records.lon})
    if name != "clearness":
        options["units"] = "MJ"
    return siamsun.site_series(sites=sites, vars=name, **options)[name].to_numpy().reshape(len(sites), -1).T


def _days(k: np.ndarray, anomaly: np.ndarray, days: np.ndarray, records: Records) -> Table:
    dry = k[np.isin(months_of(days) % 12, (11, 0, 1, 2, 3))][:, records.lat > 12]
    dry = dry[np.isfinite(dry)]
    return {
        "SD of daily k in a month, at mean k < 0.5 / < 0.6 / < 0.7 / < 0.8 / above": (
            statistics.spread_by_mean(k, months_of(days))[1], ""
        ),
        "correlation after 1 / 2 / 3 days": (statistics.lag_correlations(anomaly), ""),
        "correlation at < 50 / 100 / 200 / 400 / 800 km / beyond": (
            statistics.correlation_by_distance(anomaly, records.lat, records.lon), ""
        ),
        "days of k < 0.3, December to April, north of 12°N": (np.mean(dry < statistics.DARK), "%"),
        "skew of k on those months' days": (stats.skew(dry), ""),
    }  # fmt: skip


def daily_tables(records: Records) -> tuple[Table, Table]:
    """Measured, and simulated at the same stations."""
    network, days = DailyClearness.of(records), Period.between(None, None, "day", YEARS).days
    k, mean = (simulated(records, "clearness", years=YEARS, member=member) for member in (0, None))
    return _days(network.clearness, network.anomaly, network.days, records), _days(k, k - mean, days, records)


def unseen_days(data: Path) -> Records:
    pv = read_records(data / "pv_sites_2020_2023_daily.csv")
    pv = pv.take(months_of(pv.day) // 12 + 1970 == UNSEEN_YEAR)
    return pv.of_stations(np.bincount(pv.station, minlength=pv.lat.size) >= 180)


def lowest_means(data: Path) -> tuple[Table, Table]:
    """Over the PV sites' years with 330 days or more. Simulated years have the same gaps."""
    pv = read_records(data / "pv_sites_2020_2023_daily.csv")
    network = DailyClearness.of(pv)
    drawn = simulated(pv, "clearness", years=YEARS)[: 365 * YEARS].reshape(YEARS, 365, -1)
    measured, ours = [], []
    for year in (2020, 2021, 2022):
        k = network.clearness[months_of(network.days) // 12 + 1970 == year][:365]
        full = np.isfinite(k).sum(axis=0) >= 330
        measured.append(k[:, full])
        ours += [np.where(np.isnan(k), np.nan, each)[:, full] for each in drawn]

    def table(years: list[np.ndarray]) -> Table:
        return {
            f"lowest {length}-day mean k of a year: 5th / 50th / 95th percentile": (
                np.percentile(statistics.lowest_means(np.hstack(years), length), (5, 50, 95)),
                "",
            )
            for length in (3, 7)
        }

    return table(measured), table(ours)


def _hours(ghi: np.ndarray, clear: np.ndarray) -> Table:
    sd, by_class, lag = statistics.hourly_statistics(ghi, clear)
    share = statistics.day_shape(ghi, clear).sum(axis=0)
    return {
        "share of the light in 11–13 h": (share[11:13].sum(), "%"),
        "… in the hours from 07 / 16 h": (share[[7, 16]], "%"),
        "… in the hours from 06 / 17 h": (share[[6, 17]], "%"),
        "SD of hourly k about the day's, 08–16 h": (sd, ""),
        "… on days of k < 0.4 / < 0.6 / < 0.8 / above": (by_class, ""),
        "correlation of those departures after 1 hour": (lag, ""),
    }


def hours_of(data: Path, dede: Records, **options: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(day, 24, station) sound measured hours and clear-sky ones, and four simulated years with the measured gaps."""
    measured = sound_hours(data, dede)
    clear = simulated(dede, "ghi_clear", step="hour").reshape(measured.shape)
    gaps = np.isnan(statistics.hourly_departures(measured, clear)[1])[:, None]
    years = [simulated(dede, "ghi", step="hour", **{"member": i, **options}).reshape(measured.shape) for i in range(4)]
    return measured, clear, np.concatenate([np.where(gaps, np.nan, year) for year in years])


def hourly_tables(measured: np.ndarray, clear: np.ndarray, ours: np.ndarray) -> tuple[Table, Table]:
    return _hours(measured, clear), _hours(ours, np.tile(clear, (len(ours) // len(clear), 1, 1)))


def _years(ghi: np.ndarray, days: np.ndarray) -> Table:
    annual, monthly = statistics.year_variation(ghi, months_of(days))
    return {
        "CV of annual GHI, Bangkok": (annual, "%"),
        "CV of a calendar month, Bangkok: least / mean / most": ([monthly.min(), monthly.mean(), monthly.max()], "%"),
    }


def other_tables(data: Path, dede: Records) -> tuple[Table, Table]:
    power = read_records(data / "nasa_power_bangkok_daily.csv")
    bangkok = siamsun.site_series(*BANGKOK, years=3000, vars="ghi")["ghi"].to_numpy()
    cams = pd.read_csv(data / "cams_2023_daily.csv").groupby("station")[["ghi_mj_m2", "dhi_mj_m2"]].sum()
    dhi, ghi = (simulated(dede, name, member=None, step="year")[0] for name in ("dhi", "ghi"))
    tables = _years(power.values["ghi"], power.day), _years(bangkok, Period.between(None, None, "day", 3000).days)
    for table, lowest, share in zip(
        tables, lowest_means(data), (cams["dhi_mj_m2"] / cams["ghi_mj_m2"], dhi / ghi), strict=True
    ):
        table |= lowest
        table["annual diffuse share at DEDE's stations: least / mean / most"] = (
            [min(share), share.mean(), max(share)],
            "",
        )
    return tables


def given_coverage(days: pd.DataFrame, members: int = 59) -> float:
    """The share of each station's days within the 90% interval of an ensemble that is given the other stations, on a
    map without that station."""
    table, inside = siamsun.stations("thailand2"), []
    for (lat, lon), own in days.groupby(["lat", "lon"]):
        here = np.array([lat]), np.array([lon])
        others, rows = (
            frame[distance_km(*here, frame["lat"].to_numpy(), frame["lon"].to_numpy())[0] > LEFT_OUT_KM]
            for frame in (days, table)
        )
        cell = {"bbox": (lon + 1e-6, lat + 1e-6, lon + 2e-6, lat + 2e-6), "res": 0.01, "mask": False}
        cube = siamsun.ensemble(given=others, stations=rows, background="thailand", members=members, **cell)
        ghi = cube["ghi"].compute().sel(time=pd.to_datetime(own["date"]).to_numpy() + np.timedelta64(5, "h"))
        # These quantiles hold 90% of further members, however few there are.
        low, high = np.percentile(ghi.squeeze(), (5, 95), axis=1, method="weibull")
        inside.append(own["ghi_mj_m2"].between(low, high))
    return float(pd.concat(inside).mean())


def show(titles: str, *tables: Table) -> None:
    print(f"\n| statistic | {titles} |\n|{'---|' * (len(tables) + 1)}")
    for key in tables[0]:
        cells = (
            " / ".join(format(value, _FORMS[table[key][1]]) for value in np.atleast_1d(table[key][0]))
            for table in tables
        )
        print(f"| {key} | {' | '.join(cells).replace('nan', '–').replace('-', '−')} |")


def draw(picture: Path, measured: tuple, simulated: tuple, measured_hours: np.ndarray, hours: np.ndarray) -> None:
    figure = Figure((12, 8), layout="constrained")
    panels = figure.subplot_mosaic("abcd;eeff", height_ratios=[1.6, 1])
    days = (
        siamsun.ensemble(members=1, start="2023-07-14", end="2023-07-17", vars="clearness")["clearness"]
        .squeeze()
        .compute()
    )
    for key, day in zip("abcd", days, strict=True):
        image = panels[key].imshow(day, colour_map("ghi"), vmin=0.1, vmax=0.95)
        panels[key].set_axis_off()
        panels[key].set_title(str(day["time"].dt.date.item()))
    figure.colorbar(image, ax=panels["d"], label="clearness, member 0")
    for label, pairs, watts in (("measured", measured, measured_hours), ("ensemble", simulated, hours)):
        panels["e"].scatter(*pairs, 6, alpha=0.6, label=label)
        panels["f"].plot(
            np.arange(24 * 7) / 24, np.nan_to_num(watts[200:207, :, 0]).ravel() / MJ_PER_WATT_DAY, label=label
        )
    panels["e"].set(xlabel="distance between stations, km", ylabel="correlation of daily clearness")
    panels["f"].set(
        xlabel="days from 20 July, Bangkok (like weather, not the same weather)",
        ylabel="GHI, W/m²",
        ylim=(0, 1250),
    )
    for key in "ef":
        panels[key].legend(frameon=False, ncols=2)
    figure.savefig(picture, dpi=90)


def report(data: Path, picture: Path) -> None:
    dede = read_records(data / "dede_2023_daily.csv")
    show(f"DEDE | ensemble | PV sites, {UNSEEN_YEAR} | ensemble", *daily_tables(dede), *daily_tables(unseen_days(data)))
    hours = hours_of(data, dede)
    unseen = np.delete(np.arange(dede.lat.size), SEEN_HOURS)
    show(
        "DEDE | ensemble | the unseen half | ensemble",
        *hourly_tables(*hours),
        *hourly_tables(*(each[..., unseen] for each in hours)),
    )
    show("measured | ensemble", *other_tables(data, dede))
    anomaly = np.subtract(*(simulated(dede, "clearness", years=10, member=member) for member in (0, None)))
    pairs = (
        statistics.pair_correlations(each, dede.lat, dede.lon) for each in (DailyClearness.of(dede).anomaly, anomaly)
    )
    draw(picture, *pairs, hours[0], hours[2])
    inside = given_coverage(corrected_days(data)[0])
    print(f"\nThe 90% interval of a given ensemble holds {inside:.1%} of the days at left-out stations.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("picture", type=Path)
    warnings.simplefilter("ignore", siamsun.Notice)
    report(**vars(parser.parse_args()))
