"""The air against a weather station's hours, and against normals that the map has not seen."""

import numpy as np
import pandas as pd
import pytest
from accuracy import air_at_bangkok, air_at_left_out_stations

import siamsun
from siamsun.physics import air


def test_the_hours_of_a_day():
    hours = siamsun.site_series(16.4, 102.8, step="hour", vars="temp_air,temp_dew,clearness", years=2)
    days = siamsun.site_series(16.4, 102.8, vars="temp_air,temp_dew,clearness", years=2)
    np.testing.assert_allclose(
        hours[["temp_air", "temp_dew"]].resample("D").mean(), days[["temp_air", "temp_dew"]], atol=0.005
    )
    by_hour = hours["temp_air"].groupby(hours.index.hour).mean()
    assert by_hour.idxmin() in (5, 6)
    assert by_hour.idxmax() in (13, 14)
    assert 7 < np.ptp(by_hour) < 10
    assert (hours["temp_dew"] <= hours["temp_air"] + 0.005).all()
    assert hours["temp_air"].diff().abs().max() < 4
    july = pd.DataFrame({"range": hours["temp_air"].resample("D").apply(np.ptp), "k": days["clearness"]}).loc["2023-07"]
    assert july["range"].corr(july["k"]) > 0.9


def test_the_air_cools_with_height_and_pv_gains():
    low, high = (siamsun.site(18.59, 98.49, elevation=metres).iloc[12] for metres in (300, 2565))
    # Doi Inthanon's summit averages about 12 °C.
    assert 25 < low["temp_air"] < 27
    assert 11 < high["temp_air"] < 13.5
    assert high["ghi"] == low["ghi"]
    assert high["pvout"] / low["pvout"] == pytest.approx(1.055, abs=0.005)


def test_humidity_and_pressure_are_faos():
    """Examples 2 and 3 of FAO-56."""
    assert air.pressure(1800) == pytest.approx(81_800, abs=50)
    assert air.relative_humidity(np.array(24.5), np.array(15.0)) == pytest.approx(100 * 1.705 / 3.075, abs=0.05)


def test_against_the_measurements(data):
    assert air_at_bangkok(data)["temp_air"] < 1.5
    assert max(air_at_left_out_stations(data)["siamsun"].values()) < 1
