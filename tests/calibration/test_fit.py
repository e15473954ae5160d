"""Fitting the three models to made-up records whose coefficients are known."""

import numpy as np
import pandas as pd
import pytest
from helpers import BANGKOK, network, radiation

import siamsun
from siamsun import solar

HARMONICS = ["c0", "c1", "c2", "c3", "c4"]
DAYS = np.arange(1, 366)


def test_twelve_months_give_listing_17():
    monthly = np.random.default_rng(0).uniform(14, 20, 12)
    records = pd.DataFrame({"station": "A", "lat": 16, "lon": 101, "month": range(1, 13), "ghi_mj_m2": monthly})
    fitted = siamsun.fit(records)[HARMONICS].iloc[0]
    rounding = [1e-5, 1e-5, 0.01, 1e-5, 0.01]
    assert (np.abs(fitted - solar.fit_harmonics(16, monthly)) < rounding).all()


def test_days_with_gaps_give_their_coefficients_back():
    records = radiation().sample(frac=0.8, random_state=0)
    with pytest.warns(siamsun.Notice, match="filled"):
        row = siamsun.fit(records[~records["date"].dt.month.isin([3, 8])]).iloc[0]
    np.testing.assert_allclose(row[HARMONICS].astype(float), BANGKOK, rtol=0.002)
    assert row["exell_rmse"] < 0.01
    assert row["exell_correlation"] > 0.999
    assert row["months"] == 10


@pytest.mark.notices("Missing months were filled")
@pytest.mark.parametrize("neighbours", [0, 3])
def test_a_station_with_four_noisy_months_does_not_swing(neighbours):
    rng = np.random.default_rng(0)
    count = neighbours + 1
    true_curve = solar.expected_clearness(DAYS, BANGKOK)
    for _ in range(15):
        records = pd.concat([radiation(f"S{i}", 13.7 + i / 2) for i in range(count)], ignore_index=True)
        station = records.index // 365
        month = records["date"].dt.month
        weather = rng.normal(1, 0.05, (count, 12))
        records["ghi_mj_m2"] *= weather[station, month - 1]
        fitted = siamsun.fit(records[(station > 0) | (month <= 4)])[HARMONICS].iloc[0]
        assert np.abs(solar.expected_clearness(DAYS, fitted) - true_curve).max() < 0.11


def test_a_and_b_are_least_squares():
    rng = np.random.default_rng(1)
    sunshine = rng.uniform(0, 0.95, 365)
    ratio = 0.27 + 0.44 * sunshine + rng.normal(0, 0.03, 365)
    extraterrestrial = solar.extraterrestrial(13.7, DAYS)
    records = radiation().assign(ghi_mj_m2=extraterrestrial * ratio, sunshine_h=sunshine * solar.day_length(13.7, DAYS))
    row = siamsun.fit(records).iloc[0]

    b, a = np.polyfit(sunshine, ratio, 1)
    misses = extraterrestrial * (a + b * sunshine - ratio)
    assert row["a"] == pytest.approx(a, abs=1e-5)
    assert row["b"] == pytest.approx(b, abs=1e-5)
    assert row["angstrom_count"] == 365
    assert row["angstrom_rmse"] == pytest.approx(np.sqrt(np.mean(misses**2)), abs=1e-3)


@pytest.mark.notices("the rains are clearer")
@pytest.mark.parametrize(
    ("ratio", "expected"),
    [
        (lambda x: 0.6 * (1 - np.exp(-0.04 * x**1.7)), {"temp_a": 0.6, "temp_b": 0.04, "temp_c": 1.7}),
        (lambda x: 0.7 * (1 - np.exp(-0.07 * x**1.3)), {"temp_a": 0.7, "temp_b": 0.07, "temp_c": 1.3}),
        (lambda x: 0.025 * x + 0.25, {"temp_slope": 0.025, "temp_intercept": 0.25}),
    ],
)
def test_the_temperature_model_is_fitted_to_monthly_means(ratio, expected):
    records = radiation()
    month = records["date"].dt.month
    monthly_range = 5.0 + month
    # Single days depart from their month's range, by amounts that add up to nothing.
    wobble = np.where(DAYS % 2, 2.0, -2.0)
    wobble -= pd.Series(wobble).groupby(month).transform("mean")
    ghi = solar.extraterrestrial(13.7, DAYS) * ratio(monthly_range)
    row = siamsun.fit(records.assign(ghi_mj_m2=ghi, tmin=20, tmax=20 + monthly_range + wobble)).iloc[0]
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=0.01)
    assert row["temperature_count"] == 12


def test_a_fitted_table_keeps_every_station_and_makes_a_map(tmp_path):
    truth = network(9)
    records = [radiation(row.station, row.lat, row.lon, row[HARMONICS].tolist()) for _, row in truth.iterrows()]
    with pytest.warns(siamsun.Notice, match="No exell fit.*Short"):
        table = siamsun.fit(pd.concat([*records, radiation("Short")[:3]]))
    assert table["station"].iloc[-1] == "Short"
    assert table[HARMONICS].iloc[-1].isna().all()

    siamsun.write(table, tmp_path / "table.csv")
    with pytest.warns(siamsun.Notice, match="left out 1 station.*Short"):
        maps = siamsun.coefficients(stations=tmp_path / "table.csv", res=1)
    np.testing.assert_allclose(maps.c0, siamsun.coefficients(stations=truth, res=1).c0, atol=1e-4)
