"""For the walks through every option: a small call of each function, and a value for each option.

An option that is missing from `VALUES` fails the walks, so none can be added without showing what it does.
"""

import numpy as np
import pandas as pd
import shapely
from grounds import LAT, LON, hills, save_dem
from helpers import network, radiation
from pyogrio.raw import write as write_layer

BOX = (101.5, 14.5, 102.5, 15.5)
GRID = {"bbox": BOX, "res": 0.5}
TWO_DAYS = {"start": "2023-03-01", "end": "2023-03-02"}
PLACE = {"lat": LAT, "lon": LON}

# The smallest useful call of each function.
CALLS = {
    "atlas": GRID,
    "coefficients": GRID,
    "expected": GRID | TWO_DAYS,
    "ensemble": GRID | TWO_DAYS | {"members": 1},
    "estimate": {"records": "days.csv"} | GRID,
    "terrain": {"dem": "hill.tif"},
    "fit": {"records": "days.csv"},
    "check": {"records": "days.csv"},
    "validate": {"records": "days.csv"},
    "site": PLACE,
    "site_series": PLACE | TWO_DAYS,
    "portfolio": {"plants": "plants.csv", "years": 30},
    "portfolio_series": {"plants": "plants.csv"} | TWO_DAYS,
    "zones": {"region": "plots.gpkg", "res": 0.5},
}

# A value of each option that is not its default, nor that of `CALLS`.
VALUES = {
    "res": 0.25,
    "bbox": (101.899, 15.199, 101.9005, 15.2005),
    "region": "plot.gpkg",
    "where": "owner = 'X'",
    "mask": False,
    "crs": "EPSG:32648",
    "like": "hill.tif",
    "name_field": "owner",
    "sites": "plants.csv",
    "elevation": 900,
    "terrain": "hill.tif",
    "horizon": "ridge.csv",
    "reach": 0.06,
    "height_units": "ft",
    "dem": "upland.tif",
    "stations": "dede2023",
    "background": "none",
    "method": "idw",
    "drift": False,
    "model": "angstrom",
    "start": "2023-03-02",
    "end": "2023-03-03",
    "years": 31,
    "step": "month",
    "vars": "dni",
    "units": "kWh",
    "totals": True,
    "tilt": 25,
    "azimuth": 200,
    "albedo": 0.5,
    "mount": "roof",
    "losses": 5,
    "dc_ac": 1.8,
    "temp_coefficient": -0.2,
    "wind_speed": 4,
    "weather": {"day_spread": "0.2,0.2"},
    "distribution": "binomial",
    "hourly": "exell",
    "seed": 7,
    "independent": True,
    "members": 2,
    "member": 3,
    "typical": "p90",
    "given": "days.csv",
    "measured": "other.csv",
    "spread": "values",
    "reference": "long.csv",
    "against": "other.csv",
    "daily": True,
    "calendar_months": True,
    "leave_one_out": True,
    "remove_bias": True,
    "skip_invalid": True,
    "input_units": "kWh",
    "column": {"ghi": "spare"},
    "era": "buddhist",
    "positions": "positions.csv",
    "date_order": "dmy",
    "decimal": ".",
}

# Some functions have other choices.
OWN_VALUES = {("coefficients", "vars"): "c0"}
# Whether these can count depends on the values: there may be no cell to mask, no fault to skip, one year of each month
# to average, and one day or hour to a step.
ONLY_BESIDE = {"mask", "skip_invalid", "calendar_months", "totals"}

_NO_BOX = {"bbox": None}
_ROWS = {"lat": None, "lon": None}
_FAULTY_STATIONS = {"stations": "faulty-stations.csv"}
# Some options count only beside others. These are the changes to `CALLS` under which each does, where None removes an
# argument. Each function takes those that it has; "records" stands for "measured" in one that takes none.
BESIDE = {
    "region": {"res": 0.25},
    "where": {"region": "plots.gpkg"},
    "mask": {"region": "plot.gpkg"},
    "crs": {"res": 50_000, "sites": "utm.csv", "plants": "utm.csv"} | _NO_BOX | _ROWS | {"region": "plot.gpkg"},
    "like": {"res": None} | _NO_BOX,
    "sites": _ROWS,
    "model": {"records": "sunny.csv"},
    "totals": {"step": "month"},
    "reach": {"terrain": "hill.tif"},
    "height_units": {"dem": "upland.tif"},
    "years": {"end": None, "step": "year"},
    "azimuth": {"tilt": 25},
    "hourly": {"vars": "dni"},
    "spread": {"vars": "dni"},
    "weather": {"vars": "dni", "step": "month"},
    "distribution": {"vars": "dni", "step": "month"},
    "typical": {"start": None, "end": None, "step": "month"},
    "reference": {"leave_one_out": True, "measured": "other.csv"},
    "calendar_months": {"records": "long.csv"},
    "skip_invalid": _FAULTY_STATIONS | {"records": "faulty.csv", "plants": "faulty-plants.csv"},
    "input_units": {"records": "no-unit.csv"},
    "column": {"records": "days.csv"},
    "era": {"records": "short-years.csv"},
    "positions": {"records": "no-place.csv"},
    "date_order": {"records": "either-order-months.csv"},
    "decimal": {"records": "either-mark.csv"},
}


def save_files(folder):
    """Write every file that the calls and the values name."""
    save_dem(folder / "hill.tif", hills(60, 60, relief=400)[:9, :9])
    save_dem(folder / "upland.tif", 600 + hills(60, 60), cell=3000)
    (folder / "ridge.csv").write_text("azimuth,elevation\n0,5\n90,30\n180,20\n270,5\n")
    (folder / "plants.csv").write_text(f"name,lat,lon,MW\nA,{LAT + 0.0001},{LON},5\n")
    (folder / "faulty-plants.csv").write_text("name,lat,lon,MW\nA,15,101,5\nB,15,102,-5\n")
    (folder / "utm.csv").write_text("name,x,y,MW\nA,300000,1700000,5\n")
    plots = np.array([shapely.box(101.6, 14.6, LON, LAT), shapely.box(LON, LAT, 102.4, 15.4)])
    fields = [np.array(["south-west", "north-east"], object), np.array(["X", "Y"], object)]
    for name, count in (("plots.gpkg", 2), ("plot.gpkg", 1)):
        columns = [values[:count] for values in fields]
        shapes = shapely.to_wkb(plots[:count])
        write_layer(folder / name, shapes, columns, ["name", "owner"], crs="EPSG:4326", geometry_type="Polygon")
    stations = network(9)
    stations.assign(c0=[2, *stations.c0[1:]]).to_csv(folder / "faulty-stations.csv", index=False)
    for name, table in _records().items():
        table.to_csv(folder / name, index=False)


def _records():
    rng = np.random.default_rng(0)
    places = [("A", 15.0, 102.0), ("B", 15.5, 101.0), ("C", 14.0, 102.5)]
    long = pd.concat(
        [radiation(*place, year=year) for place in places for year in range(2013, 2024)], ignore_index=True
    )
    long["ghi_mj_m2"] *= rng.uniform(0.7, 1.2, len(long))
    days = long[long.date.between("2023-03-01", "2023-04-30")]
    days = days.assign(spare=days.ghi_mj_m2 * 0.9).rename(columns={"spare": "spare (MJ/m2)"})
    plain = days.drop(columns="spare (MJ/m2)")
    early = long[(long.date.dt.year == 2023) & (long.date.dt.day <= 12)]
    firsts = early[early.date.dt.day == 1]
    return {
        "long.csv": long,
        "days.csv": days,
        "sunny.csv": plain.assign(sunshine_h=rng.uniform(3, 9, len(plain))),
        "other.csv": plain.assign(ghi_mj_m2=plain.ghi_mj_m2 * 1.1),
        "faulty.csv": plain.assign(ghi_mj_m2=[99, *plain.ghi_mj_m2[1:]]),
        "no-unit.csv": plain.assign(ghi=plain.ghi_mj_m2 / 3.6).drop(columns="ghi_mj_m2"),
        "short-years.csv": plain.assign(date=plain.date.dt.strftime("%d %b 66")),
        "no-place.csv": plain.drop(columns=["lat", "lon"]),
        "positions.csv": pd.DataFrame(places, columns=["station", "lat", "lon"]),
        "either-order.csv": early.assign(date=early.date.dt.strftime("%d/%m/%Y")),
        "either-order-months.csv": firsts.assign(date=firsts.date.dt.strftime("%d/%m/%Y")),
        "either-mark.csv": plain.assign(
            lat=plain.lat.map("{:.0f}".format),
            lon=plain.lon.map("{:.0f}".format),
            ghi_wh_m2=(plain.ghi_mj_m2 / 0.0036).map("{:,.0f}".format),
        ).drop(columns="ghi_mj_m2"),
    }
