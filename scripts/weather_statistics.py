"""Print the table of docs/ensembles.md, and draw its picture: default ensembles, written and read back, beside
the measurements.

    python scripts/weather_statistics.py DATA docs/images/weather.png
"""

import argparse
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from rebuild_tables import hourly_array

import siamsun
from siamsun.calibration import weather_statistics as statistics
from siamsun.calibration.weather_fit import DailyClearness
from siamsun.core.period import Period, months_of
from siamsun.core.variables import MJ_PER_WATT_DAY
from siamsun.readers.tables.records import read_records
from siamsun.writers.palette import colour_map

BANGKOK = (100.55, 13.7, 100.6, 13.75)
YEARS = 10


def written(data: xr.Dataset) -> xr.Dataset:
    with tempfile.TemporaryDirectory() as folder:
        (path,) = siamsun.write(data, Path(folder, "cube.nc"))
        return xr.load_dataset(path, decode_times=False)


def at(data: xr.Dataset, lat: np.ndarray, lon: np.ndarray) -> xr.Dataset:
    return data.sel(lat=xr.DataArray(lat), lon=xr.DataArray(lon), method="nearest").squeeze()


def joined(values: Any, form: str = ".2f") -> str:
    return " / ".join(format(value, form) for value in np.atleast_1d(values))


def describe(
    k: np.ndarray, anomaly: np.ndarray, days: np.ndarray, places: tuple, hours: tuple, years: tuple
) -> dict[str, str]:
    sd, by_class, lag = statistics.hourly_statistics(*hours)
    annual, monthly = statistics.year_variation(*years)
    return {
        "SD of daily k in a month, at mean k < 0.5 / < 0.6 / < 0.7 / < 0.8 / above": joined(
            statistics.spread_by_mean(k, months_of(days))[1]
        ),
        "correlation after 1 / 2 / 3 days": joined(statistics.lag_correlations(anomaly)),
        "correlation at < 50 / 100 / 200 / 400 / 800 km / beyond": joined(
            statistics.correlation_by_distance(anomaly, *places)
        ),
        "CV of annual GHI, Bangkok": joined(annual, ".1%"),
        "CV of a calendar month, Bangkok: least / mean / most": joined(
            [monthly.min(), monthly.mean(), monthly.max()], ".1%"
        ),
        "SD of hourly k about the day's, 08–16 h": joined(sd),
        "… on days of k < 0.4 / < 0.6 / < 0.8 / above": joined(by_class),
        "correlation of those departures after 1 hour": joined(lag),
    }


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
    daily = read_records(data / "dede_2023_daily.csv")
    long_record = read_records(data / "nasa_power_bangkok_daily.csv")
    network, places = DailyClearness.of(daily), (daily.lat, daily.lon)
    k = at(written(siamsun.ensemble(members=1, years=YEARS, vars="clearness")), *places)["clearness"].to_numpy()
    anomaly = k - at(written(siamsun.expected(years=YEARS, vars="clearness")), *places)["clearness"].to_numpy()
    cube = at(
        written(siamsun.ensemble(members=1, res=0.2, step="hour", units="MJ", vars="ghi,dhi,ghi_clear")),
        *places,
    )
    hours, clear = (cube[name].to_numpy().reshape(365, 24, -1) for name in ("ghi", "ghi_clear"))
    bangkok = written(siamsun.ensemble(members=1, years=1000, bbox=BANGKOK))["ghi"].to_numpy().ravel()
    measured_hours = hourly_array(data / "dede_2023_hourly.csv.gz", daily)
    years = (long_record.values["ghi"], months_of(long_record.day))
    measured = describe(network.clearness, network.anomaly, network.days, places, (measured_hours, clear), years)
    years = (bangkok, months_of(Period.between(None, None, "day", 1000).days))
    simulated = describe(k, anomaly, Period.between(None, None, "day", YEARS).days, places, (hours, clear), years)
    cams = pd.read_csv(data / "cams_2023_daily.csv").groupby("station")[["ghi_mj_m2", "dhi_mj_m2"]].sum()
    key = "annual diffuse share at the stations: least / mean / most"
    for table, shares in (
        (measured, cams["dhi_mj_m2"] / cams["ghi_mj_m2"]),
        (simulated, cube["dhi"].sum("time") / cube["ghi"].sum("time")),
    ):
        table[key] = joined([float(shares.min()), float(shares.mean()), float(shares.max())]) + (
            " (CAMS)" if table is measured else ""
        )
    print("| statistic | measured | ensemble |\n|---|---|---|")
    for key in measured:
        print(f"| {key} | {measured[key]} | {simulated[key]} |")
    draw(
        picture,
        *(statistics.pair_correlations(each, *places) for each in (network.anomaly, anomaly)),
        measured_hours,
        hours,
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("picture", type=Path)
    warnings.simplefilter("ignore", siamsun.Notice)
    report(**vars(parser.parse_args()))
