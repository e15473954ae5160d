"""The sun's position agrees with pvlib, and the top of the atmosphere with the worked examples of FAO-56."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from siamsun import solar

DAYS = np.arange(1, 366)


def test_declination_follows_spencer():
    spencer = np.degrees(pvlib.solarposition.declination_spencer71(DAYS))
    assert np.abs(solar.declination(DAYS) - spencer).max() < 0.25


def test_equation_of_time_follows_nrel():
    spa = pvlib.solarposition.spa_python(pd.date_range("2023-01-01 05:00", periods=365, tz="UTC"), 14, 100)
    assert np.abs(solar.equation_of_time(DAYS) - spa["equation_of_time"]).max() < 0.8


@pytest.mark.parametrize(("lat", "lon"), [(19.3, 97.97), (6.4, 101.8), (-20, 110)])
def test_position_and_incidence_follow_pvlib(lat, lon):
    times = pd.date_range("2023-01-01 07:00", "2023-12-31", freq="67h", tz="Asia/Bangkok")
    spa = pvlib.solarposition.spa_python(times, lat, lon)
    day = times.day_of_year.to_numpy()
    zenith, azimuth = solar.sun_position(lat, solar.declination(day), solar.hour_angle(day, times.hour, lon))
    np.testing.assert_allclose(zenith, spa["zenith"], atol=0.5)
    for facing in (90, 200):
        theirs = pvlib.irradiance.aoi_projection(60, facing, spa["zenith"], spa["azimuth"])
        np.testing.assert_allclose(solar.cos_incidence(zenith, azimuth, 60, facing), theirs, atol=0.01)


@pytest.mark.parametrize(
    ("lat", "day", "top", "hours"),
    [(-20, 246, 32.2, 11.7), (-22.9, 135, 25.1, 10.9), (13.73, 105, 38.06, 12.31)],
    ids=["examples 8 and 9", "example 10", "example 17, Bangkok"],
)
def test_fao_56(lat, day, top, hours):
    assert solar.extraterrestrial(lat, day) == pytest.approx(top, rel=0.005)
    assert solar.day_length(lat, day) == pytest.approx(hours, rel=0.005)


def test_zone_to_solar_keeps_the_total_and_centres_a_clear_day():
    minutes = (np.arange(1440) + 0.5) / 60
    zenith, _ = solar.sun_position(18.78, solar.declination(44), solar.hour_angle(44, minutes, 98.98))
    clock = solar.fluxes(44, zenith)[0].reshape(24, 60).mean(axis=1)
    converted = solar.zone_to_solar(np.stack([clock, np.ones(24)]), 18.78, 98.98, 44)
    np.testing.assert_allclose(converted.sum(axis=1), [clock.sum(), 24])
    assert np.abs(clock - clock[::-1]).max() > 0.2
    np.testing.assert_allclose(converted[0], converted[0, ::-1], atol=0.025)
