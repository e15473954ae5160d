"""The pieces of work that are timed. Each returns its best time in seconds, and how many values it made."""

import json
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import siamsun
from siamsun.core.grid import Grid

BOX = (97.35, 5.6, 105.7, 20.45)
HOURLY = {"step": "hour", "members": 1, "end": "2023-03-31"}
Result = tuple[float, int]


def best(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def compute(data: Any, threads: int = 1) -> None:
    """Compute every block as the writers do, and keep none."""
    from siamsun.writers.stream import runner

    with runner(threads, None, lambda _: None) as running:
        running.each_block({name: variable.variable for name, variable in data.items()}, lambda *_: None)


def fields() -> Result:
    """All seven, with standard errors: fitting, elevation and gathering the maps included."""
    siamsun.coefficients(res=1).compute()
    return best(lambda: siamsun.coefficients(res=0.01, bbox=BOX, mask=False).compute(scheduler="synchronous")), 7


def _variograms() -> tuple[Any, dict[str, dict], Grid]:
    found = json.loads(siamsun.coefficients(drift=False).attrs["variograms"])
    groups = {"a": "a,b", "b": "a,b", "c0": "c0", **dict.fromkeys(("c1", "c2", "c3", "c4"), "c1-c4")}
    parameters = {
        name: {key: found[group][key] for key in ("psill", "range", "nugget")} for name, group in groups.items()
    }
    return siamsun.stations("thailand"), parameters, Grid.covering(BOX, 0.01)


def pykrige() -> Result:
    from pykrige.ok import OrdinaryKriging

    table, variograms, grid = _variograms()

    def work() -> None:
        for name, parameters in variograms.items():
            options = {"coordinates_type": "geographic", "exact_values": False}
            OrdinaryKriging(table["lon"], table["lat"], table[name], "exponential", parameters, **options).execute(
                "grid", grid.x, grid.y
            )

    return best(work, 1), 7


def gstools() -> Result:
    import gstools as gs

    table, variograms, grid = _variograms()

    def work() -> None:
        for name, p in variograms.items():
            model = gs.Exponential(
                latlon=True,
                geo_scale=gs.DEGREE_SCALE,
                var=p["psill"],
                len_scale=p["range"] / 3,
                nugget=p["nugget"],
            )
            gs.krige.Ordinary(model, (table["lat"], table["lon"]), table[name]).structured(
                (grid.y, grid.x), chunk_size=20_000
            )

    return best(work, 1), 7


def daily(threads: str = "1", distribution: str = "skewed", mask: str = "no") -> Result:
    cube = siamsun.ensemble(mask=mask == "mask", distribution=distribution)
    return best(partial(compute, cube, int(threads)), 7), cube.ghi.size


def binomial() -> Result:
    """One member's shape, with the same probabilities; its cost per value does not depend on the number of members."""
    p = np.clip((siamsun.expected(mask=False).clearness.to_numpy().astype(float) - 0.05) / 0.9, 0, 1)
    return best(lambda: np.random.default_rng(0).binomial(9, p)), p.size


def hourly(threads: str = "1") -> Result:
    cube = siamsun.ensemble(mask=False, **HOURLY)
    return best(partial(compute, cube, int(threads)), 7), cube.ghi.size


def pvlib_hours() -> Result:
    import pandas as pd
    import pvlib

    cube = siamsun.ensemble(mask=False, **HOURLY)
    lat, lon = np.radians(cube["lat"].to_numpy())[:, None], cube["lon"].to_numpy()
    hours = np.arange(24)[:, None, None] + 0.5

    def work() -> None:
        for day in range(1, cube.sizes["time"] // 24 + 1):
            angle = np.radians(15 * (hours - 12) + lon - 105 + pvlib.solarposition.equation_of_time_spencer71(day) / 4)
            zenith = pvlib.solarposition.solar_zenith_analytical(
                lat, angle, pvlib.solarposition.declination_spencer71(day)
            )
            degrees = np.degrees(zenith).ravel()
            pvlib.irradiance.erbs(pvlib.clearsky.haurwitz(pd.Series(degrees))["ghi"].to_numpy(), degrees, day)

    return best(work, 2), cube.ghi.size


def pvout() -> Result:
    cube = siamsun.ensemble(mask=False, vars="pvout", tilt=15, **HOURLY)
    return best(partial(compute, cube), 3), cube.pvout.size


def pvlib_pvout() -> Result:
    """From hours that are given to it, for a week of the same cells."""
    import pvlib

    cube = siamsun.ensemble(mask=False, vars="ghi,dni,dhi,temp_air", **{**HOURLY, "end": "2023-01-07"}).compute()
    lat, lon = np.radians(cube["lat"].to_numpy())[:, None], cube["lon"].to_numpy()
    hours, place = np.arange(24)[:, None, None] + 0.5, pvlib.solarposition

    def work() -> None:
        for day in range(1, 8):
            ghi, dni, dhi, air = (layer.to_numpy()[24 * day - 24 : 24 * day, 0] for layer in cube.values())
            angle = np.radians(15 * (hours - 12) + lon - 105 + place.equation_of_time_spencer71(day) / 4)
            zenith = place.solar_zenith_analytical(lat, angle, declination := place.declination_spencer71(day))
            sun = np.degrees(zenith), np.degrees(place.solar_azimuth_analytical(lat, angle, declination, zenith))
            light = pvlib.irradiance.get_total_irradiance(15, 180, *sun, dni, ghi, dhi, 1400, model="haydavies")
            passing = (
                light["poa_direct"] * pvlib.iam.physical(pvlib.irradiance.aoi(15, 180, *sun)) + light["poa_diffuse"]
            )
            cells = pvlib.temperature.faiman(light["poa_global"], air, 1)
            pvlib.inverter.pvwatts(pvlib.pvsystem.pvwatts_dc(passing, cells, 1, -0.0037) * 0.86, 1 / 1.2 / 0.96)

    return best(work, 2), cube.ghi.size


def make_plants(path: str, count: str) -> Result:
    import pandas as pd

    plants = np.random.default_rng(0).uniform((12.5, 99.5, 1), (18, 104, 50), (int(count), 3))
    pd.DataFrame(plants, columns=["lat", "lon", "capacity_mw"]).to_csv(path, index=False)
    return 0.0, int(count)


def write_finished(source: str, target: str, writer: str) -> Result:
    """A cube in memory, written with the chunks and filters that it came with."""
    import xarray as xr

    cube = xr.load_dataset(source)
    cube.encoding = {}
    return best(lambda: cube.to_netcdf(target) if writer == "xarray" else siamsun.write(cube, target), 2), cube.ghi.size


def graph() -> Result:
    """The Dataset, and then every task of its graph."""
    siamsun.ensemble(res=1)
    cube: list[Any] = []
    seconds = best(lambda: cube.append(dict(siamsun.ensemble(res=0.01, members=100, years=30).__dask_graph__())), 1)
    return seconds, len(cube[0])


def make_records(path: str, rows: str) -> Result:
    """A hundred stations at 15-minute steps."""
    count = int(rows) // 100
    times = (np.datetime64("2001-01-01T00:00") + np.arange(count) * np.timedelta64(15, "m")).astype(str)
    shape = np.maximum(np.cos((np.arange(count) % 96 - 49) * np.pi / 48), 0)
    with open(path, "w") as file:
        file.write("station,lat,lon,time,ghi_w_m2\n")
        for station in range(100):
            watts = shape * np.random.default_rng(station).uniform(300, 1000, count)
            place = f"Station {station},{8 + station / 10:.2f},{99 + station % 7 / 2}"
            file.writelines(f"{place},{time},{value:.2f}\n" for time, value in zip(times, watts, strict=True))
    return 0.0, count * 100


def make_sensors(path: str, stations: str, years: str) -> Result:
    """Simulated hours as 15-minute records with passing clouds. Each sensor has a shade, and a week of zeros a year."""
    import pandas as pd

    rng = np.random.default_rng(0)
    rows = 0
    for station in range(int(stations)):
        lat, lon = 13 + station / 2, 100 + station % 4 / 2
        hours = siamsun.site_series(lat, lon, step="hour", years=int(years), vars="ghi", units="W")["ghi"]
        times = pd.date_range(hours.index[0].tz_localize(None), periods=4 * len(hours), freq="15min")
        watts = np.interp(np.arange(times.size), 4 * np.arange(len(hours)) + 1.5, hours)
        watts *= rng.uniform(0.9, 1.1, times.size)
        watts[(times.hour == 10) & (times.month >= 11)] *= 0.25
        watts[(times.month == 3) & (times.day <= 7)] = 0
        table = {"station": f"Station {station}", "lat": lat, "lon": lon, "time": times, "ghi_w_m2": watts.round(1)}
        pd.DataFrame(table).to_csv(path, mode="a" if station else "w", header=not station, index=False)
        rows += times.size
    return 0.0, rows


def make_days(path: str, stations: str, years: str) -> Result:
    """Daily radiation at scattered stations, with a tenth of the values missing."""
    import pandas as pd

    rng = np.random.default_rng(0)
    sites = pd.DataFrame(rng.uniform((8, 98), (20, 105), (int(stations), 2)).round(3), columns=["lat", "lon"])
    sites["name"] = [f"Station {i}" for i in sites.index]
    days = siamsun.site_series(sites=sites, years=int(years), vars="ghi").reset_index()
    days = days.merge(sites, left_on="site", right_on="name").assign(date=days["time"].dt.tz_localize(None))
    kept = days[rng.random(len(days)) > 0.1].rename(columns={"name": "station", "ghi": "ghi_mj_m2"})
    kept[["station", "lat", "lon", "date", "ghi_mj_m2"]].to_csv(path, index=False, float_format="%.3f")
    return 0.0, len(kept)


def make_dem(path: str, side: str) -> Result:
    """Hills of 30 m cells, mirrored from one square of 1,000. The file is compressed in strips, as GDAL's usually
    are."""
    import rasterio
    from scipy.ndimage import gaussian_filter

    rng, size = np.random.default_rng(0), int(side)
    parts = (gaussian_filter(rng.normal(size=(1000, 1000)), width) for width in (3, 12, 40))
    land = sum(np.abs(part / part.std()) * metres for part, metres in zip(parts, (15, 70, 250), strict=True))
    place = {"crs": "EPSG:32647", "transform": rasterio.Affine(30, 0, 500_000, 0, -30, 1_900_000)}
    with rasterio.open(path, "w", "GTiff", size, size, 1, dtype="float32", compress="deflate", **place) as raster:
        raster.write(np.pad(land.astype(np.float32), (0, size - 1000), "reflect"), 1)
    return 0.0, size**2


def r_sun(dem: str) -> Result:
    """Shaded days in the middle of January, April and June, times four. Its slopes and the import are not counted."""
    days = "r.sun elevation=dem slope=s aspect=a day={0} step=0.5 beam_rad=beam{0} insol_time=hours{0}"
    steps = [
        "set -e",
        f"r.in.gdal input={dem} output=dem",
        "g.region raster=dem",
        "r.slope.aspect -e elevation=dem slope=s aspect=a",
    ]
    script = "; ".join([*steps, "date +%s.%N", *map(days.format, (15, 105, 166)), "date +%s.%N"])
    done = subprocess.run(
        ["grass", "--tmp-location", dem, "--exec", "bash", "-c", script], capture_output=True, check=True
    )
    start, end = map(float, done.stdout.split()[-2:])
    return 4 * (end - start), 1


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
