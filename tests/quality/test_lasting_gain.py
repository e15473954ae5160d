"""A step of gain that lasts for months is told from a drift and a tilt, and its faulty side from its sound one."""

import numpy as np
import pandas as pd
import pytest
from loggers import LAT, LON, daily, during, sound, table

import siamsun

pytestmark = pytest.mark.notices("summed ghi at steps")


def year():
    return sound("2023-01-01", days=365, step=60)


def three_years():
    return sound("2021-01-01", days=1095, step=60)


def assert_one_gain(faults, first, last, effect_pct, days_off):
    assert faults["fault"].tolist() == ["gain"]
    assert abs(faults["start"][0] - pd.Timestamp(first)).days <= days_off
    assert abs(faults["end"][0] - pd.Timestamp(last)).days <= days_off
    assert faults["effect_pct"][0] == pytest.approx(effect_pct, rel=0.3)


@pytest.mark.parametrize(
    ("first", "last", "factor"),
    [
        ("2023-01-01", "2023-07-20", 0.75),
        ("2023-01-01", "2023-06-30", 0.8),
        ("2023-05-10", "2023-09-10", 0.8),
        ("2023-07-01", "2023-12-31", 0.8),
        ("2023-06-10", "2023-12-31", 1.25),
    ],
)
def test_months_of_another_gain_have_their_dates_and_effect(first, last, factor):
    good = year()
    wrong = good.mask(during(good, first, last), good * factor)
    assert_one_gain(siamsun.check(table(wrong)), first, last, 100 * (wrong.sum() / good.sum() - 1), days_off=5)


@pytest.mark.parametrize(
    ("first", "last", "factor"), [("2022-03-01", "2022-08-31", 0.8), ("2022-07-15", "2023-12-31", 0.88)]
)
def test_other_years_show_a_mild_gain_in_daily_totals(first, last, factor):
    good = three_years()
    wrong = good.mask(during(good, first, last), good * factor)
    assert_one_gain(siamsun.check(daily(wrong)), first, last, 100 * (wrong.sum() / good.sum() - 1), days_off=20)


def test_three_sound_years_of_daily_totals_give_no_rows():
    assert siamsun.check(daily(three_years())).empty


def test_a_cloudy_season_in_monthly_means_is_no_gain():
    ghi = siamsun.site_series(LAT, LON, step="month", years=3, member=None, vars="ghi")["ghi"]
    months = pd.DataFrame({"lat": LAT, "lon": LON, "date": ghi.index.strftime("%Y-%m"), "ghi_mj_m2": ghi.to_numpy()})
    months.loc[17:21, "ghi_mj_m2"] *= 0.85
    assert siamsun.check(months).empty


@pytest.mark.parametrize(("at_first", "at_last"), [(0.8, 1), (1, 0.8), (1, 1.2), (1.2, 1)])
def test_a_drift_is_measured_from_its_sound_end(at_first, at_last):
    good = three_years()
    faults = siamsun.check(table(good * np.linspace(at_first, at_last, good.size)))
    assert faults["fault"].tolist() == ["drift"]
    assert faults["effect_pct"][0] == pytest.approx(100 * ((at_first + at_last) / 2 - 1), abs=2)
