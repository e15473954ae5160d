"""--measured checks its records first, so that a faulty sensor does not make the map worse."""

import json
from functools import cache

import numpy as np
import pandas as pd
import pvlib
import pytest

import siamsun
from siamsun import InputError, Notice

LAT, LON = 15.05, 100.89
pytestmark = pytest.mark.notices("summed ghi at steps")


@cache
def weather():
    """A year of simulated hours at the site, with the sun's position and the light on a plane of 25°."""
    hours = siamsun.site_series(LAT, LON, step="hour", vars="ghi,dhi,gti", tilt=25, azimuth=230, member=6)
    sun = pvlib.solarposition.get_solarposition(hours.index + pd.Timedelta("30min"), LAT, LON)
    return hours.assign(elevation=sun["elevation"].to_numpy(), azimuth=sun["azimuth"].to_numpy())


def logged(ghi):
    return pd.DataFrame({"time_start": ghi.index.tz_localize(None), "ghi (W/m2)": ghi.to_numpy()})


def year_with(ghi):
    return siamsun.site(LAT, LON, measured=logged(ghi)).iloc[-1]


def test_a_record_without_a_place_is_at_the_site_and_needs_one_for_a_map():
    year = year_with(weather()["ghi"])
    assert year["sensor_distance"] == 0
    assert year["record_ghi"] == pytest.approx(weather()["ghi"].mean() * 0.0864, rel=0.005)
    with pytest.raises(InputError, match="--positions"):
        siamsun.atlas(measured=logged(weather()["ghi"]), res=1)


def test_days_with_zeros_are_left_out():
    ghi = weather()["ghi"]
    is_dead = (ghi.index.month == 3) & ghi.index.hour.isin([10, 11, 12, 13])
    with pytest.warns(Notice, match=r"(?s)zeros, 2023-03-01 to 2023-03-31.*Left out 31 days"):
        year = year_with(ghi.mask(is_dead, 0))
    assert year["sensor_days"] == 334
    assert year["ghi"] == pytest.approx(year_with(ghi)["ghi"], rel=0.005)


def test_the_light_that_shade_took_is_put_back():
    hours = weather()
    # A wall in the east hides the sun, and its share of an even sky.
    is_hidden = (hours["elevation"] < 35) & hours["azimuth"].between(60, 135)
    hidden_sky = np.sin(np.radians(35)) ** 2 * 75 / 360
    shaded = hours["ghi"].mask(is_hidden, hours["dhi"]) - hidden_sky * hours["dhi"]
    with pytest.warns(Notice, match="shade.*put back"):
        year = year_with(shaded)
    sound = year_with(hours["ghi"])
    assert shaded.sum() / hours["ghi"].sum() < 0.95
    assert year["record_ghi"] == pytest.approx(sound["record_ghi"], rel=0.015)
    assert year["record_ghi_se"] > sound["record_ghi_se"]


def test_days_with_short_gaps_count():
    ghi = weather()["ghi"]
    with pytest.warns(Notice, match="365 incomplete days with short gaps were filled"):
        year = year_with(ghi[ghi.index.hour != 8 + ghi.index.dayofyear % 8])
    assert year["sensor_days"] == 365
    assert year["record_ghi"] == pytest.approx(year_with(ghi)["record_ghi"], rel=0.005)


def test_sensors_side_by_side_that_disagree_count_for_less():
    def farm(gain):
        masts = [logged(weather()["ghi"] * each) for each in (1, gain)]
        placed = [mast.assign(station=name, lat=LAT, lon=LON) for name, mast in zip("AB", masts, strict=True)]
        return siamsun.site(LAT, LON, measured=pd.concat(placed)).iloc[-1]

    with pytest.warns(Notice, match=r"A reads \+6.4% on B"):
        disagreeing = farm(0.94)
    assert disagreeing["ghi_se"] > 1.05 * farm(0.99)["ghi_se"]


def test_a_sites_real_days_name_the_faults_that_they_keep():
    with pytest.warns(Notice, match="(?s)that the series keeps:.*tilt, 2023"):
        days = siamsun.site_series(LAT, LON, given=logged(weather()["gti"]), vars="ghi")
    assert days["ghi"].mean() == pytest.approx(weather()["gti"].mean() * 0.0864, rel=1e-4)


@pytest.mark.parametrize("fault", ["tilt", "gain"])
def test_a_sensor_that_is_wrong_throughout_is_refused(fault):
    ghi = weather()["gti"] if fault == "tilt" else 0.75 * weather()["ghi"]
    with pytest.raises(InputError, match=f"(?s){fault}, 2023.*No sound value is left"):
        year_with(ghi)


def test_a_sound_sensor_still_counts_beside_one_that_is_left_out():
    sound = logged(weather()["ghi"]).assign(station="sound", lat=LAT, lon=LON)
    wrong = logged(0.75 * weather()["ghi"]).assign(station="dim", lat=LAT + 0.01, lon=LON)
    with pytest.warns(Notice) as notices:
        both = siamsun.site(LAT, LON, measured=pd.concat([wrong, sound]))
    assert any("no day that can be used at dim" in str(notice.message) for notice in notices)
    assert np.array_equal(both["ghi"], siamsun.site(LAT, LON, measured=sound)["ghi"])


def test_a_satellites_record_is_refused(saved):
    days = "".join(f"2023,1,{day},{17 + day % 4}\n" for day in range(1, 29))
    power = saved(
        "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Daily Data\nDates (month/day/year): 01/01/2023 through "
        f"01/28/2023 in LST\nLocation: latitude  {LAT}   longitude {LON}\nParameter(s):\n"
        "ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (MJ/m^2/day)\n"
        f"-END HEADER-\nYEAR,MO,DY,ALLSKY_SFC_SW_DWN\n{days}"
    )
    with pytest.raises(InputError, match="serves as --reference"):
        siamsun.site(LAT, LON, measured=power)


def test_a_typical_year_is_refused(cli):
    assert cli("site", LAT, LON, "-o", "year.epw")[0] == 0
    status, _, said = cli("site", LAT, LON, "--measured", "year.epw")
    assert status == 2
    assert "modelled or a typical year" in said


def test_a_file_with_its_own_place_keeps_it_beside_one_without():
    elsewhere = logged(weather()["ghi"]).assign(station="other", lat=LAT + 0.3, lon=LON)
    cube = siamsun.expected(
        measured=[logged(weather()["ghi"]), elsewhere], positions=(LAT, LON), bbox=(100.5, 15, 101, 15.5), res=0.5
    )
    assert json.loads(cube.attrs["measured"])["lat"] == [LAT, LAT + 0.3]
