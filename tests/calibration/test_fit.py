import numpy as np
import pandas as pd
import pytest
from helpers import BANGKOK, network, radiation

import siamsun
from siamsun import solar

NAMES, DAYS = ["c0", "c1", "c2", "c3", "c4"], np.arange(1, 366)


def test_twelve_months_give_listing_17():
    monthly = np.random.default_rng(0).uniform(14, 20, 12)
    table = siamsun.fit(
        pd.DataFrame({"station": "A", "lat": 16, "lon": 101, "month": range(1, 13), "ghi_mj_m2": monthly})
    )
    assert (np.abs(table[NAMES].iloc[0] - solar.fit_harmonics(16, monthly)) < [1e-5, 1e-5, 0.01, 1e-5, 0.01]).all()


def test_days_with_gaps_give_their_coefficients_back():
    records = radiation().sample(frac=0.8, random_state=0)
    with pytest.warns(siamsun.Notice, match="filled"):
        row = siamsun.fit(records[~records["date"].dt.month.isin([3, 8])]).iloc[0]
    np.testing.assert_allclose(row[NAMES].astype(float), BANGKOK, rtol=0.002)
    assert row["exell_rmse"] < 0.01 and row["exell_correlation"] > 0.999 and row["months"] == 10


@pytest.mark.parametrize("neighbours", [0, 3])
def test_a_station_with_four_noisy_months_does_not_swing(neighbours):
    rng, worst = np.random.default_rng(0), 0
    for _ in range(15):
        records = pd.concat([radiation(f"S{i}", 13.7 + i / 2) for i in range(neighbours + 1)], ignore_index=True)
        records["ghi_mj_m2"] *= rng.normal(1, 0.05, (neighbours + 1, 12))[
            records.index // 365, records["date"].dt.month - 1
        ]
        fitted = siamsun.fit(records[(records["station"] != "S0") | (records["date"].dt.month <= 4)])[NAMES].iloc[0]
        worst = max(
            worst,
            np.abs(solar.expected_clearness(DAYS, fitted) - solar.expected_clearness(DAYS, BANGKOK)).max(),
        )
    assert worst < 0.11


def test_a_and_b_are_least_squares():
    rng = np.random.default_rng(1)
    share, top = rng.uniform(0, 0.95, 365), solar.extraterrestrial(13.7, DAYS)
    ratio = 0.27 + 0.44 * share + rng.normal(0, 0.03, 365)
    row = siamsun.fit(radiation().assign(ghi_mj_m2=top * ratio, sunshine_h=share * solar.day_length(13.7, DAYS))).iloc[
        0
    ]
    b, a = np.polyfit(share, ratio, 1)
    assert (row["a"], row["b"], row["angstrom_count"]) == pytest.approx((a, b, 365), abs=1e-5)
    assert row["angstrom_rmse"] == pytest.approx(np.sqrt(np.mean((top * (a + b * share - ratio)) ** 2)), abs=1e-3)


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
    spread = 5.0 + records["date"].dt.month
    wobble = np.where(DAYS % 2, 2.0, -2.0)
    wobble -= pd.Series(wobble).groupby(records["date"].dt.month).transform("mean")
    row = siamsun.fit(
        records.assign(ghi_mj_m2=solar.extraterrestrial(13.7, DAYS) * ratio(spread), tmin=20, tmax=20 + spread + wobble)
    ).iloc[0]
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=0.01) and row["temperature_count"] == 12


def test_a_fitted_table_keeps_every_station_and_makes_a_map(tmp_path):
    stations = [radiation(row.station, row.lat, row.lon, row[4:9]) for row in network(9).itertuples()]
    with pytest.warns(siamsun.Notice, match="No exell fit.*Short"):
        table = siamsun.fit(pd.concat([*stations, radiation("Short")[:3]]))
    assert table["station"].iloc[-1] == "Short" and table[NAMES].iloc[-1].isna().all()
    siamsun.write(table, tmp_path / "table.csv")
    with pytest.warns(siamsun.Notice, match="left out 1 station.*Short"):
        ours = siamsun.coefficients(stations=tmp_path / "table.csv", res=1)
    np.testing.assert_allclose(ours.c0, siamsun.coefficients(stations=network(9), res=1).c0, atol=1e-4)
