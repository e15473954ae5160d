"""`check` finds the faults that are planted in made-up records, and none in sound ones."""

import numpy as np
import pandas as pd
import pytest
from helpers import require
from loggers import LAT, LON, daily, during, sound, table

import siamsun
from siamsun import InputError, Notice

pytestmark = pytest.mark.notices("summed ghi at steps")
FIRST, LAST = "2023-11-21", "2023-11-30"
COLUMNS = ["station", "fault", "start", "end", "effect_pct", "detail"]


def spans(faults):
    return [(row.fault, f"{row.start:%Y-%m-%d}", f"{row.end:%Y-%m-%d}") for row in faults.itertuples()]


def effect(faulty, good):
    return 100 * (faulty.sum() / good.sum() - 1)


def with_zeros(step=15):
    ghi = sound(step=step)
    return ghi.mask(during(ghi, FIRST, LAST, (10, 13)), 0)


def shifted(ghi, minutes, first=FIRST, last=LAST):
    steps = pd.Timedelta(minutes=minutes) // (ghi.index[1] - ghi.index[0])
    return ghi.mask(during(ghi, first, last), np.roll(ghi, steps))


@pytest.mark.parametrize("step", [1, 10, 30, 60, 180])
def test_a_sound_record_gives_no_rows(step):
    assert siamsun.check(table(sound(step=step))).empty


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(lambda ghi: ghi * 1.06, id="6% high"),
        pytest.param(lambda ghi: ghi + 8, id="an offset at night"),
        pytest.param(lambda ghi: ghi.between_time("06:00", "18:00"), id="no nights"),
        pytest.param(lambda ghi: ghi.between_time("08:00", "16:00"), id="no whole day"),
        pytest.param(lambda ghi: ghi[~during(ghi, FIRST, LAST, (0, 12))], id="lost mornings"),
        pytest.param(lambda ghi: (ghi / 27.8).round() * 27.8, id="coarse steps"),
        pytest.param(lambda ghi: ghi.groupby(ghi.index.floor("h")).transform("mean"), id="hours spread out"),
        pytest.param(lambda ghi: ghi.rolling(7, center=True, min_periods=1).mean(), id="smoothed"),
        pytest.param(lambda ghi: ghi[:96], id="one day"),
    ],
)
def test_the_habits_of_loggers_are_no_faults(change):
    assert spans(siamsun.check(table(change(sound())))) == []


def test_a_storm_that_takes_the_light_to_zero_is_no_fault():
    ghi = sound()
    ghi["2023-11-21 14:00":"2023-11-21 15:30"] = [150, 30, 0, 0, 4, 12, 40]
    assert siamsun.check(table(ghi)).empty


@pytest.mark.parametrize("step", [5, 60])
def test_zeros_have_their_dates_and_effect(step):
    faults = siamsun.check(table(with_zeros(step)))
    assert spans(faults) == [("zeros", FIRST, LAST)]
    assert faults["effect_pct"][0] == pytest.approx(effect(with_zeros(step), sound(step=step)), rel=0.15)


def test_zeros_have_their_hours():
    assert siamsun.check(table(with_zeros(60)))["detail"][0] == "no light between 10:00 and 13:00"


def test_a_dead_sensor_that_shows_its_offset_gives_zeros():
    ghi = sound()
    assert spans(siamsun.check(table(ghi.mask(during(ghi, FIRST, LAST), 2.5)))) == [("zeros", FIRST, LAST)]


@pytest.mark.parametrize("step", [5, 60])
@pytest.mark.parametrize("hours", [(0, 24), (9, 12)])
def test_a_stuck_reading_has_its_dates_and_effect(step, hours):
    good = sound(step=step)
    stuck = good.mask(during(good, FIRST, LAST, hours), 300)
    faults = siamsun.check(table(stuck))
    assert spans(faults) == [("stuck", FIRST, LAST)]
    assert faults["effect_pct"][0] == pytest.approx(effect(stuck, good), abs=2.5)


def test_a_copied_day_is_stuck():
    ghi = sound()
    ghi[FIRST:FIRST] = ghi["2023-11-10":"2023-11-10"].to_numpy()
    assert spans(siamsun.check(table(ghi))) == [("stuck", FIRST, FIRST)]


@pytest.mark.parametrize(("step", "minutes"), [(5, 30), (15, -45), (60, 60), (60, -120), (15, -420), (30, 720)])
def test_a_clock_that_is_off_for_some_days(step, minutes):
    assert spans(siamsun.check(table(shifted(sound(step=step), minutes)))) == [("clock", FIRST, LAST)]


def test_a_clock_that_is_off_for_half_a_record_does_not_move_the_other_half():
    ghi = shifted(sound(days=30, step=60), 120, "2023-11-16")
    assert spans(siamsun.check(table(ghi))) == [("clock", "2023-11-16", LAST)]


def test_a_record_in_utc_is_reported_and_not_refused():
    faults = siamsun.check(table(shifted(sound(), -420, "2023", "2024")))
    assert spans(faults) == [("clock", "2023-11-01", "2023-12-30")]
    assert faults["detail"][0] == "the light comes about 7 h early"


@pytest.mark.parametrize("factor", [0.3, 0.75, 1.25])
def test_a_span_of_wrong_gain(factor):
    good = sound()
    wrong = good.mask(during(good, FIRST, "2023-12-10"), good * factor)
    faults = siamsun.check(table(wrong))
    assert faults["fault"].tolist() == ["gain"]
    assert abs(faults["start"][0] - pd.Timestamp(FIRST)).days <= 2
    assert faults["effect_pct"][0] == pytest.approx(effect(wrong, good), rel=0.2)


@pytest.mark.parametrize("factor", [0.75, 1.25])
def test_a_whole_record_of_wrong_gain(factor):
    faults = siamsun.check(table(sound("2023-01-01", days=365, step=60) * factor))
    assert spans(faults) == [("gain", "2023-01-01", "2023-12-31")]
    assert faults["effect_pct"][0] == pytest.approx(100 * (factor - 1), abs=5)


def test_the_gain_of_a_record_without_a_whole_day_has_no_effect_on_a_mean():
    faults = siamsun.check(table(sound().between_time("08:00", "16:00") / 2))
    assert faults["fault"].tolist() == ["gain"]
    assert faults["effect_pct"].isna().all()


def test_a_gain_that_gives_impossible_values_is_reported_and_not_refused():
    with pytest.warns(Notice, match="above what reaches the top of the atmosphere.*kept for this check"):
        faults = siamsun.check(table(sound() * 2.5))
    assert faults["fault"].tolist() == ["gain"]


def test_a_loggers_error_code_is_still_refused():
    ghi = sound()
    ghi.iloc[50] = 7999
    with pytest.raises(InputError, match="7999 is more than"):
        siamsun.check(table(ghi))


def test_a_drift_over_three_years():
    good = sound("2021-01-01", days=1095, step=60)
    drifting = good * np.linspace(1, 0.88, good.size)
    faults = siamsun.check(table(drifting))
    assert spans(faults) == [("drift", "2021-01-01", "2023-12-31")]
    assert faults["effect_pct"][0] == pytest.approx(-6, abs=1)


def test_a_step_of_gain_is_not_taken_for_a_drift():
    good = sound("2021-01-01", days=1095, step=60)
    faults = siamsun.check(table(good.mask(during(good, "2022-11-01", "2024"), good * 0.75)))
    assert faults["fault"].tolist() == ["gain"]


def test_shade_is_among_the_faults():
    ghi = sound()
    shaded = ghi.mask(during(ghi, "2023", "2024", (9, 11)), ghi * 0.2)
    assert set(siamsun.check(table(shaded))["fault"]) == {"shade"}


def test_days_get_the_checks_that_they_allow():
    days = daily(sound())
    days.loc[5:6, "ghi_mj_m2"] = 0
    days.loc[20:25, "ghi_mj_m2"] = days["ghi_mj_m2"][19]
    faults = siamsun.check(days)
    assert spans(faults) == [("zeros", "2023-11-06", "2023-11-07"), ("stuck", FIRST, "2023-11-26")]
    assert list(faults.attrs["sensors"][0]["unchecked"]) == ["clock", "shade", "tilt", "drift"]


def test_months_are_set_against_the_map():
    ghi = siamsun.site_series(LAT, LON, step="month", years=2, member=None, vars="ghi")["ghi"]
    months = pd.DataFrame({"lat": LAT, "lon": LON, "date": ghi.index.strftime("%Y-%m"), "ghi_mj_m2": ghi.to_numpy()})
    assert siamsun.check(months).empty
    months.loc[6:11, "ghi_mj_m2"] *= 0.6
    assert spans(siamsun.check(months)) == [("gain", "2023-07-01", "2023-12-31")]


def test_a_station_without_radiation_is_named():
    days = pd.concat([daily(sound()), daily(sound(), "Mast").assign(ghi_mj_m2=np.nan)])
    with pytest.warns(Notice) as notices:
        siamsun.check(days)
    assert any("no radiation to check at Mast" in str(notice.message) for notice in notices)


def test_the_command_gives_a_verdict_on_every_sensor(cli):
    pd.concat([table(sound(step=60), "Good"), table(with_zeros(60), "=Bad")]).to_csv("loggers.csv", index=False)
    status, out, _ = cli("check", "loggers.csv", "-o", "faults.csv", "--plot", "check.png")
    assert status == 0
    assert "Good: sound" in out
    assert "=Bad: 1 fault (zeros). Its mean is about" in out
    assert "--skip-invalid leaves these days out" in out
    assert pd.read_csv("faults.csv").iloc[0, :4].tolist() == ["'=Bad", "zeros", FIRST, LAST]


def test_the_table_of_a_sound_record_has_its_header(tmp_path):
    siamsun.write(siamsun.check(daily(sound())), tmp_path / "faults.csv")
    assert pd.read_csv(tmp_path / "faults.csv").columns.tolist() == COLUMNS


def test_the_picture_is_dark_where_the_zeros_are():
    image = siamsun.plot(siamsun.check(table(with_zeros(60)))).axes[0].images[0].get_array()
    assert image[10:13, 20:30].max() == 0
    assert image[10:13, :20].min() > 0.2


def test_the_picture_of_sound_days_has_a_dot_for_each():
    dots = siamsun.plot(siamsun.check(daily(sound()))).axes[0].lines[0]
    assert len(dots.get_ydata()) == 60


def test_the_tables_of_two_checks_can_be_joined():
    faults = [siamsun.check(table(with_zeros(60), name)) for name in "AB"]
    assert pd.concat(faults)["station"].tolist() == ["A", "B"]


@pytest.mark.peer
def test_pvanalytics_finds_the_same_stuck_days():
    try:
        from pvanalytics.quality import gaps
    except ImportError:
        require(False, "pvanalytics")
    ghi = sound()
    ghi[during(ghi, FIRST, LAST, (9, 12))] = 300
    stale = ghi.index[gaps.stale_values_diff(ghi, window=4) & (ghi > 0)]
    assert spans(siamsun.check(table(ghi))) == [("stuck", f"{stale[0]:%Y-%m-%d}", f"{stale[-1]:%Y-%m-%d}")]


@pytest.fixture(scope="module")
def dede(data):
    with pytest.warns(Notice, match="summed ghi"):
        return siamsun.check(data / "dede_2023_unchecked_15min.csv.gz", positions=data / "dede_2023_daily.csv")


@pytest.mark.parametrize(
    ("station", "fault", "day"),
    [
        ("Narathiwat", "shade", "2023-06-15"),
        ("Lamphun", "shade", "2023-06-15"),
        ("Ko Samui", "shade", "2023-11-15"),
        ("Chiang Mai (San Sai)", "shade", "2023-12-01"),
        ("Doi Inthanon", "shade", "2023-02-01"),
        ("Loei", "shade", "2023-02-01"),
        ("Mae Sariang", "gain", "2023-02-01"),
        ("Samut Prakan", "clock", "2023-03-14"),
    ],
)
def test_the_known_faults_of_real_stations(dede, station, fault, day):
    on_that_day = dede[(dede["station"] == station) & (dede["start"] <= day) & (dede["end"] >= day)]
    assert fault in set(on_that_day["fault"])


def test_real_haze_and_monsoon_are_no_gain_or_drift(dede):
    assert set(dede["station"][dede["fault"].isin(["gain", "drift"])]) == {"Mae Sariang"}


def test_real_days_at_pv_sites_are_sound(data):
    assert siamsun.check(data / "pv_sites_2020_2023_daily.csv").empty
