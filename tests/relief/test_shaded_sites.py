"""Reports and series under a skyline."""

import json

import numpy as np
import pandas as pd
import pvlib
import pyproj
import pytest
from grounds import LAT, LON, hills, save_dem

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.horizons import read_horizon

EAST_WALL = pd.DataFrame({"azimuth": [0, 0, 180, 180], "elevation": [0, 40, 40, 0]})


@pytest.mark.notices("gives only the geometry", "may be too sunny")
def test_a_site_has_the_values_of_its_cell(tmp_path):
    dem = save_dem(tmp_path / "dem.tif", hills(relief=1500))
    cells = siamsun.terrain(dem).isel(y=[60, 150, 222], x=[90, 170, 260]).stack(site=("y", "x")).compute()
    lon, lat = pyproj.Transformer.from_crs(32647, 4326, always_xy=True).transform(cells.x.values, cells.y.values)
    report = siamsun.site(sites=pd.DataFrame({"lat": lat, "lon": lon}), terrain=dem, tilt="surface")
    year = report[report["month"] == "year"]
    assert year["shading_loss"].max() > 2
    for name in ("ghi", "gti", "sun_hours"):
        np.testing.assert_allclose(year[name], cells[f"{name}_annual"], rtol=0.006)
    for name, tolerance in (("slope", 0.01), ("aspect", 0.05), ("sky_view", 0.003), ("shading_loss", 0.4)):
        np.testing.assert_allclose(year[name], cells[name], atol=tolerance)


@pytest.mark.notices("has no point in the")
def test_a_level_skyline_changes_nothing():
    level, options = pd.DataFrame({"azimuth": [0, 180], "elevation": [0, -2]}), {"step": "hour", "end": "2023-01-20"}
    pd.testing.assert_frame_equal(
        siamsun.site_series(LAT, LON, horizon=level, **options),
        siamsun.site_series(LAT, LON, **options),
        rtol=3e-4,
        atol=0.01,
    )
    assert siamsun.site(LAT, LON, horizon=level)["ghi_p90"][12] == pytest.approx(
        siamsun.site(LAT, LON)["ghi_p90"][12], rel=2e-4
    )


@pytest.mark.notices("has no point in the")
def test_a_wall_to_the_east_takes_the_morning_sun_and_hours_still_add_up():
    hours, free = (siamsun.site_series(LAT, LON, step="hour", horizon=each) for each in (EAST_WALL, None))
    start, end = (pvlib.solarposition.get_solarposition(hours.index + pd.Timedelta(hours=h), LAT, LON) for h in (0, 1))
    behind = ((end["azimuth"] < 179) & (end["elevation"] < 39) & (end["elevation"] > 1)).to_numpy()
    clear = ((start["azimuth"] > 181) | (start["elevation"] > 41)).to_numpy() & (hours.index.hour > 8)
    assert behind.sum() > 700
    assert not hours["dni"][behind].any()
    assert free["dni"][behind].mean() > 100
    np.testing.assert_allclose(hours["dni"][clear], free["dni"][clear], rtol=2e-4)
    days = siamsun.site_series(LAT, LON, horizon=EAST_WALL, units="W")
    np.testing.assert_allclose(
        hours.resample("D").mean().assign(pvout=lambda mean: 24 * mean["pvout"]), days, rtol=3e-4
    )
    year, open_year = (siamsun.site(LAT, LON, horizon=each).iloc[12] for each in (EAST_WALL, None))
    assert year["sky_view"] == pytest.approx(1 - np.sin(np.radians(40)) ** 2 / 2, abs=0.003)
    assert year["shading_loss"] == pytest.approx(100 * (1 - year["gti"] / open_year["gti"]), abs=0.03)
    assert year["ghi_p90"] / year["ghi"] == pytest.approx(open_year["ghi_p90"] / open_year["ghi"], rel=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "azimuth,elevation\n0,1.5\n90,10\n180,4\n270,20\n",
        "# my survey\nElevation (°);Azimuth (°);note\n1,5;0;tree\n20;270;\n10;90;\n4;180;\n",
        "0 1.5\n90  10\n180 4\n270 20",
        "มุมทิศ\tมุมเงย\n270\t20\n180\t4\n90\t10\n0\t1.5\n",
        "Latitude (deg.): 15.2\n\n"
        "A\t\tH_hor\t\tA_sun(w)\n-180.0\t\t1.5\t\t0\n-90\t\t10\t\t0\n0\t\t4\t\t0\n90\t\t20\t\t0\n\n"
        "A: Azimuth (0 = S, 90 = W, -90 = E) (degree)\n",
    ],
)
def test_forms_of_a_horizon_file(saved, text):
    np.testing.assert_allclose(read_horizon(saved(text)), [[0, 90, 180, 270], [1.5, 10, 4, 20]], atol=1e-3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("azimuth,elevation\n0,1\n-90,5\n", "row 3: the azimuth is '-90'.*add 180"),
        ("azimuth,elevation\n0,1\n90,120\n", "row 3: the elevation is '120'"),
        ("azimuth,elevation\n0,1\n90,\n", "row 3: the elevation is ''"),
        ("lat,lon\n13,100\n14,101\n", "named azimuth and elevation"),
        ("azimuth,elevation\n" + "".join(f"{a},0.1\n" for a in range(7)), "radians"),
        ("azimuth,elevation\n", "no row"),
    ],
)
def test_bad_horizon_files(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_horizon(saved(text))


def test_a_half_measured_skyline_gets_a_notice(saved):
    with pytest.warns(Notice, match="no point in the 180° after azimuth 270°"):
        read_horizon(saved("90,5\n180,20\n270,5\n"))


@pytest.mark.notices("may be too sunny")
def test_the_command_reports_and_draws_the_skyline(cli, tmp_path):
    heights = hills(60, 60)
    heights[:5] = np.nan
    dem = save_dem(tmp_path / "dem.tif", heights)
    status, text, messages = cli("site", LAT, LON, "--terrain", dem, "--plot", "site.png")
    assert status == 0
    assert "Skyline" in text
    assert "followed for 30 km" in messages
    assert "edge of" in messages
    assert (tmp_path / "site.png").stat().st_size > 20_000
    found = json.loads(cli("site", LAT, LON, "--terrain", dem, "--json")[1])
    assert 0 < found["sky_view"] < 1
    assert found["monthly"][0]["sun_hours"] < 11.3
    for words, advice in (
        ((14, 100, "--terrain", dem), "does not cover"),
        ((LAT + 0.0076, LON, "--terrain", dem), "void"),
        ((LAT, LON, "--tilt", "surface"), "needs a DEM"),
    ):
        status, _, message = cli("site", *words)
        assert status == 2
        assert advice in message
