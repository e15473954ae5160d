"""Made-up records of a pyranometer, from pvlib's sun and clear sky."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib
from scipy import ndimage

LAT, LON = 15.05, 100.89


@cache
def _sound(start, days, step, seed):
    minutes = min(step, 5)
    times = pd.date_range(start, periods=days * 1440 // minutes, freq=f"{minutes}min")
    middles = (times + pd.Timedelta(minutes=minutes / 2)).tz_localize("Etc/GMT-7")
    clear = pvlib.clearsky.haurwitz(pvlib.solarposition.ephemeris(middles, LAT, LON)["apparent_zenith"])["ghi"]
    rng = np.random.default_rng(seed)
    clouds = ndimage.gaussian_filter1d(rng.normal(size=times.size), 20 / minutes)
    weather = np.repeat(rng.normal(0.6, 0.7, days), 1440 // minutes)
    clearness = np.where(clouds / clouds.std() > weather, 0.4, 1.0) * rng.normal(1, 0.02, times.size)
    return pd.Series(clear.to_numpy() * clearness, times).resample(f"{step}min").mean().round(1)


def sound(start="2023-11-01", days=60, step=15, seed=0):
    """Irradiance in W/m² under passing clouds, by the start of each step."""
    return _sound(start, days, step, seed).copy()


def table(ghi, station="Roof", place=True):
    """The table that a logger would give."""
    position = {"lat": LAT, "lon": LON} if place else {}
    return pd.DataFrame({"station": station, **position, "time": ghi.index, "ghi_w_m2": ghi.to_numpy()})


def daily(ghi, station="Roof"):
    """The table of the days' totals."""
    days = (ghi.resample("D").mean() * 0.0864).round(3)
    return pd.DataFrame({"station": station, "lat": LAT, "lon": LON, "date": days.index, "ghi_mj_m2": days.to_numpy()})


def during(ghi, first, last, hours=(0, 24)):
    """A mask of some hours of the days from one date to another."""
    dates = ghi.index.normalize()
    return (dates >= first) & (dates <= last) & (ghi.index.hour >= hours[0]) & (ghi.index.hour < hours[1])
