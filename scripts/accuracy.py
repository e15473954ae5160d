"""Print the tables and figures of docs/accuracy.md, and draw its picture.

python scripts/accuracy.py DATA docs/images/validation.png
"""

import argparse
import gzip
import warnings
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pvlib
import rioxarray
from corrected_records import corrected_days
from corrected_records import report as list_corrections
from rebuild_tables import NETWORKS, REFERENCES

import siamsun
from siamsun.climate.air import Air
from siamsun.core.period import default_year
from siamsun.data import builtin
from siamsun.interpolation.distance import distance_km
from siamsun.readers.rasters.sampling import open_raster

FAO = pd.DataFrame({"station": ["FAO"], "lat": [14], "lon": [101], "a": [0.25], "b": [0.5]})
CENTRAL_BANGKOK = ["Bangkok DEDE", "site003", "site006", "site010", "site011"]


def left_out(data: Path, **options: Any) -> pd.DataFrame:
    """The default, refitted to the corrected records without each place in turn."""
    usual = {"reference": [data / name for name in REFERENCES], "background": "thailand"}
    return siamsun.validate(corrected_days(data), leave_one_out=True, calendar_months=True, **usual | options)


def table(head: str, rows: dict[str, list[str]]) -> None:
    print(f"\n| {head} |\n{'|---' * (head.count('|') + 1)}|")
    for name, cells in rows.items():
        print(f"| {name} | {' | '.join(cells)} |")


def variants(data: Path, ours: pd.DataFrame, earlier: pd.DataFrame) -> None:
    def cells(overall: dict[str, Any]) -> list[str]:
        dede, pv = overall["networks"]
        annual = [f"{score['annual_rmsd_pct']:.1f}% ({score['annual_mbd_pct']:+.1f}%)" for score in (dede, pv)]
        monthly = [f"{value:.1f}%" for value in (dede["monthly_rmsd_pct"], pv["long_monthly_rmsd_pct"])]
        return [*annual, f"{pv['annual_correlation']:.2f}", *monthly, f"{overall['within_2se_pct']:.0f}%"]

    plain = partial(left_out, data, background=None)
    found = {
        "**the default**": ours.attrs["overall"],
        "without `--reference`": left_out(data, reference=None).attrs["overall"],
        "`--background none`": ours.attrs["overall"]["other_backgrounds"]["none"],
        "`--no-drift`": plain(drift=False).attrs["overall"],
        "`--method idw`": plain(method="idw").attrs["overall"],
        "`--model angstrom`": plain(model="angstrom").attrs["overall"],
        "`--stations dede2023`": earlier.attrs["overall"],
    }
    head = (
        "map | annual, DEDE | annual, PV sites | correlation, PV sites | months, DEDE | months of 3 years | within 2 SE"
    )
    table(head, {name: cells(overall) for name, overall in found.items()})


def before_and_after(data: Path) -> None:
    """Score the tables from before and after the checks, each on the records as measured and as corrected."""
    records = {"as measured": [data / name for name in NETWORKS], "corrected": corrected_days(data)}
    rows = {}
    for label, networks in records.items():
        for name in ("thailand", "thailand2"):
            scores = siamsun.validate(networks, stations=name, leave_one_out=True, calendar_months=True)
            dede, pv = scores.attrs["overall"]["networks"]
            annual = [f"{score['annual_rmsd_pct']:.2f}% ({score['annual_mbd_pct']:+.1f}%)" for score in (dede, pv)]
            monthly = [f"{score['monthly_rmsd_pct']:.2f}%" for score in (dede, pv)]
            rows[f"{label} | `{name}`"] = [*annual, *monthly]
    table("records | table | annual, DEDE | annual, PV sites | months, DEDE | months, PV sites", rows)


def beside_the_atlas(data: Path, ours: pd.DataFrame, earlier: pd.DataFrame) -> None:
    whole = ours[ours["months"] >= 11]
    atlas = open_raster("Atlas", data / "gsa_ghi_annual_10min.nc").at(whole["lat"].to_numpy(), whole["lon"].to_numpy())[
        0
    ]
    others = (whole["measured"].sum() - whole["measured"]) / (len(whole) - 1)
    estimates = {
        "**siamsun**": whole["modelled"],
        "Global Solar Atlas, at 18 km": atlas,
        "a flat map": others,
        "`--stations dede2023`": earlier["modelled"],
    }
    rows: dict[str, list[str]] = {name: [] for name in estimates}
    for _, group in whole.assign(**estimates).groupby("network_number"):
        for name, cells in rows.items():
            error = (group[name] - group["measured"]) / group["measured"].mean()
            ranks = "" if name == "a flat map" else f"{group[name].corr(group['measured']):.2f}"
            cells += [f"{np.sqrt((error**2).mean()):.1%}", f"{error.mean():+.1%}", ranks]
    dede, pv = whole.groupby("network_number").size()
    table(f"estimate | RMSD, {dede} DEDE stations | MBD | correlation | RMSD, {pv} PV sites | MBD | correlation", rows)
    closer = (whole["modelled"] - whole["measured"]).abs() < np.abs(atlas - whole["measured"])
    print(f"\nsiamsun is closer than the Atlas at {closer.sum()} of {len(whole)}.")


def other_models(data: Path) -> None:
    cams = data / "cams_2023_daily.csv"
    models: dict[str, dict[str, Any]] = {
        "`angstrom` with FAO's 0.25 and 0.50": {"stations": FAO},
        "`angstrom`, `keawsang` as printed": {"stations": "keawsang"},
        "`temperature` as printed": {"model": "temperature"},
        "`exell1984` as printed": {"stations": "exell1984"},
        "CAMS satellite, 2023": {"against": cams},
        "CAMS with its bias removed": {"against": cams, "remove_bias": True},
        "ERA5 reanalysis, 2023": {"against": data / "era5_2023_daily.csv"},
    }
    rows = {}
    for name, options in models.items():
        found = siamsun.validate(data / "dede_2023_daily.csv", **options).attrs["overall"]
        rows[name] = [
            f"{found['monthly_rmsd_pct']:.1f}%",
            f"{found['mbd_pct']:+.1f}%",
            f"{found['annual_rmsd_pct']:.1f}%",
        ]
    table("estimate | monthly RMSD | MBD | annual RMSD", rows)


def real_days(data: Path) -> None:
    measured, _ = corrected_days(data)
    ours, usual = (
        siamsun.validate(measured, daily=daily, leave_one_out=True, stations="thailand2").attrs["overall"]
        for daily in (True, False)
    )
    found = {
        "`siamsun estimate`, from the other stations": ours,
        "the long-term map alone": usual | {"daily_rmsd_pct": ours["map_daily_rmsd_pct"]},
    }
    for name, file, options in (
        ("ERA5 reanalysis", "era5_2023_daily.csv", {}),
        ("CAMS satellite", "cams_2023_daily.csv", {}),
        ("CAMS with its bias removed", "cams_2023_daily.csv", {"remove_bias": True}),
    ):
        found[name] = siamsun.validate(measured, daily=True, against=data / file, **options).attrs["overall"]
    rows = {name: [f"{s[f'{step}_rmsd_pct']:.1f}%" for step in ("daily", "monthly")] for name, s in found.items()}
    table("estimate | daily RMSD | monthly RMSD", rows)
    print(f"\n{ours['days_within_2se_pct']:.0f}% of the days lie within two standard errors.")


def air_at_bangkok(data: Path) -> dict[str, float]:
    """K RMS from the typical year's means by month and hour, and the same for its own mean of each month."""
    with gzip.open(data / "bangkok_tmyx.epw.gz", "rt", encoding="latin-1") as file:
        measured, facts = pvlib.iotools.read_epw(file, coerce_year=2023)
    ours = siamsun.site_series(facts["latitude"], facts["longitude"], step="hour", member=None)
    theirs, ours = (
        each[["temp_air", "temp_dew"]].groupby([each.index.month, each.index.hour]).mean() for each in (measured, ours)
    )
    found = np.sqrt(((ours - theirs) ** 2).mean()).to_dict()
    return found | {"no daily cycle": float(np.sqrt(theirs["temp_air"].groupby(level=0).var(ddof=0).mean()))}


def air_at_left_out_stations(data: Path) -> dict[str, dict[str, float]]:
    """K RMS in the monthly normals, with each station left out together with any within 2 km."""
    normals, curves, year = (
        pd.read_csv(data / "wmo_normals_1991_2020_air.csv"),
        builtin.table("air_normals"),
        default_year("month"),
    )
    measured = {
        name: normals.pivot(index="wmo_id", columns="month", values=column).to_numpy()
        for name, column in (("mean", "tmean_c"), ("dew", "dewpoint_c"))
    }
    heights, misses = normals.groupby("wmo_id")["elevation_m"].first().to_numpy(), defaultdict(list)
    for i, km in enumerate(distance_km(curves.lat, curves.lon, curves.lat, curves.lon)):
        for name, months in measured.items():
            for label, metres in (("siamsun", np.nan), ("with `--elevation`", heights[i])):
                days = (
                    Air(curves.take(km > 2), metres=metres).at(curves.lat[[i]], curves.lon[[i]]).normal(name, year.days)
                )
                misses[label, name].append(
                    np.add.reduceat(days[:, 0], year.edges[:-1] - year.first) / year.lengths - months[i]
                )
            misses["the nearest other station", name].append(months[np.where(km > 2, km, np.inf).argmin()] - months[i])
            misses["the mean of the others", name].append(months[km > 2].mean(axis=0) - months[i])
    return {
        label: {name: float(np.sqrt(np.mean(np.square(misses[label, name])))) for name in measured}
        for label, _ in list(misses)
    }


def map_facts(data: Path) -> dict[str, float]:
    """Of the default map as it ships, in percent."""
    maps = siamsun.atlas()[["ghi_annual", "ghi_se"]].compute().stack(cell=("lat", "lon")).dropna("cell")
    lat, lon, ghi = (maps[name].to_numpy() for name in ("lat", "lon", "ghi_annual"))
    with rioxarray.open_rasterio(data / "dem/thailand_30s.tif", masked=True) as dem:
        coarse = dem[0].coarsen(x=6, y=6, boundary="trim").mean()
        height = coarse.sel(y=maps["lat"], x=maps["lon"], method="nearest").to_numpy()
    atlas, error = (
        open_raster("Atlas", data / "gsa_ghi_annual_10min.nc").at(lat, lon)[0],
        maps["ghi_se"].to_numpy() / ghi,
    )
    city = siamsun.validate(corrected_days(data), calendar_months=True).set_index("station")
    city = city.loc[CENTRAL_BANGKOK]
    facts = {
        "above the Atlas": np.nanmean(ghi / atlas) - 1,
        "above the Atlas, over 800 m": np.nanmean((ghi / atlas)[height > 800]) - 1,
        "above central Bangkok's sensors": city["modelled"].mean() / city["measured"].mean() - 1,
        "median ghi_se under 300 m": np.median(error[height < 300]),
        "median ghi_se over 800 m": np.median(error[height > 800]),
        "largest ghi_se": error.max(),
        "sensor error": (city["sensor_se"] / city["modelled"]).mean(),
    }
    return {name: 100 * float(value) for name, value in facts.items()}


def weather_of_three_years(data: Path) -> float:
    """How far POWER's own long-term months lie from its months in the years that the PV sites measured, in percent."""
    ghi = pd.read_csv(data / "nasa_power_bangkok_daily.csv", parse_dates=["date"], index_col="date")["ghi_mj_m2"]
    usual, recent = (days.groupby(days.index.month).mean() for days in (ghi, ghi["2020":"2023-04"]))
    return 100 * np.sqrt(((usual - recent) ** 2).mean()) / recent.mean()


def report(data: Path, picture: Path) -> None:
    ours, earlier = left_out(data), left_out(data, stations="dede2023", reference=None, background=None)
    beside_the_atlas(data, ours, earlier)
    misses = (ours["modelled"] / ours["measured"] - 1).set_axis(ours["station"]).sort_values(key=abs)
    print("The largest misses:", ", ".join(f"{name} {miss:+.1%}" for name, miss in misses[:-6:-1].items()))
    list_corrections(data)
    before_and_after(data)
    variants(data, ours, earlier)
    other_models(data)
    real_days(data)
    rows = {label: [f"{k:.2f} K" for k in found.values()] for label, found in air_at_left_out_stations(data).items()}
    table("estimate | temperature | dew point", rows)
    print("Bangkok by month and hour, K RMS:", {name: round(k, 2) for name, k in air_at_bangkok(data).items()})
    for name, value in (map_facts(data) | {"weather of three years": weather_of_three_years(data)}).items():
        print(f"{name}: {value:.1f}%")
    siamsun.write(siamsun.plot(ours), picture)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("picture", type=Path)
    warnings.simplefilter("ignore", siamsun.Notice)
    report(**vars(parser.parse_args()))
