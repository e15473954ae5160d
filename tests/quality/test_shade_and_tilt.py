"""Shade and tilt, planted with pvlib's sun and clear sky in made-up weather, are found; weather and clocks are not."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib
import pytest
from scipy import ndimage

from siamsun.core.intervals import DayGrid
from siamsun.quality.shade import find_shade, light_lost_to_shade
from siamsun.quality.tilt import find_tilt

LAT, LON = 15.0, 101.0
FIRST_DAY = 19358  # 1 January 2023
MINUTE = np.arange(288) * 5 + 2.5
MJ_PER_WATT = 300 / 1e6


class Sky(NamedTuple):
    """A year of (day, five minutes) light on a level sensor in the open, and the sun's place."""

    beam: np.ndarray
    diffuse: np.ndarray
    elevation: np.ndarray
    azimuth: np.ndarray

    @property
    def ghi(self):
        return self.beam + self.diffuse

    def behind(self, obstacle):
        return self.ghi - self.beam * obstacle

    def tilted(self, tilt, azimuth):
        incidence = pvlib.irradiance.aoi_projection(tilt, azimuth, 90 - self.elevation, self.azimuth).clip(min=0)
        return self.diffuse + self.beam * incidence / np.sin(np.radians(self.elevation.clip(min=1)))


@cache
def open_sky():
    times = pd.date_range("2023-01-01 00:02:30", periods=365 * 288, freq="5min", tz="Etc/GMT-7")
    sun = pvlib.solarposition.ephemeris(times, LAT, LON)
    elevation, azimuth = (sun[name].to_numpy().reshape(365, 288) for name in ("elevation", "azimuth"))
    # As in Thailand, the air is cleanest in December, and haziest in March.
    haze = np.interp(np.arange(365), [0, 85, 150, 270, 330], [0.15, 0.4, 0.22, 0.22, 0.13], period=365)[:, None]
    clear = pvlib.clearsky.simplified_solis(elevation, aod700=haze, precipitable_water=4)
    rng = np.random.default_rng(0)
    clouds = ndimage.gaussian_filter1d(rng.normal(size=(365, 288)), 4, axis=1)
    is_sunny = clouds / clouds.std() + rng.normal(size=(365, 1)) > -0.7
    beam = clear["ghi"] - clear["dhi"]
    return Sky(beam * is_sunny, clear["dhi"] + 0.2 * beam * ~is_sunny, elevation, azimuth)


def record(ghi, step=15, rows=slice(None)):
    """The grid that a logger with this step in minutes would store."""
    day = (FIRST_DAY + np.arange(365))[rows]
    by_minute = ghi[rows].repeat(5, axis=1)
    means = by_minute.reshape(day.size, -1, step).mean(axis=2)
    return DayGrid(day, np.arange(step / 2, 1440, step), float(step), means.astype(np.float32))


def obstacle(name):
    sky = open_sky()
    return {
        "skyline": sky.elevation < 25,
        "tree": (np.abs(sky.azimuth - 130) < 20) & (sky.elevation < 50),
        "pole": (np.abs(sky.azimuth - 200) < 4) & (sky.elevation < 70),
    }[name]


@pytest.mark.parametrize("step", [1, 15, 60])
@pytest.mark.parametrize("name", ["skyline", "tree", "pole"])
def test_shade_is_found_with_the_light_that_it_blocked(name, step):
    sky = open_sky()
    faults = find_shade(record(sky.behind(obstacle(name)), step), LAT, LON)
    blocked = (sky.beam * obstacle(name)).sum() * MJ_PER_WATT
    assert sum(fault.error for fault in faults) == pytest.approx(-blocked, rel=0.4)


@pytest.mark.parametrize("name", ["skyline", "tree", "pole"])
def test_shade_is_no_tilt(name):
    assert find_tilt(record(open_sky().behind(obstacle(name))), LAT, LON) == []


def test_shade_that_comes_and_goes_gets_its_dates_and_times():
    scaffold = np.zeros((365, 288), bool)
    scaffold[100:160, (MINUTE > 600) & (MINUTE < 660)] = True
    (fault,) = find_shade(record(open_sky().behind(scaffold)), LAT, LON)
    assert fault.start - FIRST_DAY == pytest.approx(100, abs=4)
    assert fault.end - FIRST_DAY == pytest.approx(159, abs=4)
    assert fault.detail == "from 10:00 to 11:00"


def test_four_weeks_with_gaps_show_a_tree():
    ghi = open_sky().behind(obstacle("tree"))
    ghi[10:13] = np.nan
    assert len(find_shade(record(ghi, rows=slice(0, 28)), LAT, LON)) == 1


def weather(name):
    sky = open_sky()
    rng = np.random.default_rng(1)
    if name == "fog":
        return sky.behind(rng.normal(540, 60, (365, 1)) > MINUTE)
    if name == "convection":
        return sky.behind(rng.normal(900, 80, (365, 1)) < MINUTE)
    return {
        "open": sky.ghi,
        "low horizon": sky.behind(sky.elevation < 8),
        "clock": np.roll(sky.ghi, 5, axis=1),
        "gain": sky.ghi * np.where(np.arange(365) < 180, 1, 0.85)[:, None],
    }[name]


@pytest.mark.parametrize("find", [find_shade, find_tilt])
@pytest.mark.parametrize("name", ["open", "low horizon", "fog", "convection", "clock", "gain"])
def test_weather_and_other_faults_are_neither_shade_nor_tilt(name, find):
    assert find(record(weather(name)), LAT, LON) == []


@pytest.mark.parametrize("step", [5, 60])
@pytest.mark.parametrize(("tilt", "azimuth", "way"), [(8, 90, "east"), (15, 270, "west"), (15, 180, "south")])
def test_a_tilt_is_found_with_its_size_and_its_way(tilt, azimuth, way, step):
    (fault,) = find_tilt(record(open_sky().tilted(tilt, azimuth), step), LAT, LON)
    _, _, degrees, _, _, found_way = fault.detail.split()
    assert float(degrees.removesuffix("°")) == pytest.approx(tilt, rel=0.4)
    assert way in found_way


def test_a_tilt_to_the_north_has_its_effect():
    sky = open_sky()
    tilted = sky.tilted(15, 0)
    (fault,) = find_tilt(record(tilted), LAT, LON)
    assert fault.error == pytest.approx((tilted - sky.ghi).sum() * MJ_PER_WATT, rel=0.3)


def test_a_sensor_that_is_knocked_over_is_tilted_from_then_on():
    sky = open_sky()
    (fault,) = find_tilt(record(np.vstack([sky.ghi[:200], sky.tilted(10, 270)[200:]])), LAT, LON)
    assert fault.start - FIRST_DAY == pytest.approx(200, abs=10)
    assert fault.end - FIRST_DAY == 364


def test_a_steep_tilt_is_no_shade():
    assert find_shade(record(open_sky().tilted(25, 270)), LAT, LON) == []


def test_the_correction_restores_each_day():
    sky = open_sky()
    # An overhead patch of sky, 30° of hour angle by 8.4° of declination, with the sun about 15° from the zenith.
    summer = np.zeros((365, 288), bool)
    summer[120:224, (MINUTE > 660) & (MINUTE < 780)] = True
    hidden_sky = np.radians(30) * (np.sin(np.radians(23.4)) - np.sin(np.radians(15))) * 0.98 / np.pi
    lost = (sky.beam * summer + 0.8 * hidden_sky * sky.diffuse).sum(axis=1) * MJ_PER_WATT
    found = light_lost_to_shade(record(sky.behind(summer) - 0.8 * hidden_sky * sky.diffuse), LAT, LON)
    assert found.sum() == pytest.approx(lost.sum(), rel=0.15)
    assert np.corrcoef(found[120:224], lost[120:224])[0, 1] > 0.6
    assert found[:100].sum() == pytest.approx(lost[:100].sum(), rel=0.5)


def test_a_sound_record_needs_no_correction():
    assert not light_lost_to_shade(record(open_sky().ghi), LAT, LON).any()


@pytest.mark.parametrize("find", [find_shade, find_tilt])
@pytest.mark.parametrize("case", ["three days", "gaps", "dark", "three hours", "mornings"])
def test_records_that_can_show_nothing_give_nothing(case, find):
    ghi = open_sky().ghi
    grid = {
        "three days": record(ghi, rows=slice(3)),
        "gaps": record(ghi * np.nan),
        "dark": record(ghi * 0),
        "three hours": record(ghi, step=180),
        "mornings": record(np.where(MINUTE < 600, ghi, np.nan)),
    }[case]
    assert find(grid, LAT, LON) == []
