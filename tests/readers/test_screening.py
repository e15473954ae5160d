"""Reading radiation names the faults of its sensors, and --positions takes one place."""

import numpy as np
import pandas as pd
import pytest
from loggers import LAT, LON, daily, during, sound, table

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.records import read_radiation, read_records

pytestmark = pytest.mark.notices("summed ghi at steps")
FIRST, LAST = "2023-11-21", "2023-11-30"


def stuck():
    ghi = sound(step=60)
    return ghi.mask(during(ghi, FIRST, LAST, (6, 19)), 300)


def test_the_notice_names_the_station_the_fault_and_the_days():
    with pytest.warns(Notice, match=f"(?s)Roof: stuck, {FIRST} to {LAST}.*siamsun check.*--skip-invalid"):
        records = read_records(table(stuck()))
    assert records.day.size == 60


def test_skip_invalid_leaves_the_days_and_their_intervals_out():
    with pytest.warns(Notice, match="Left out 10 days"):
        records = read_records(table(stuck()), {"skip_invalid": True})
    good = daily(sound(step=60))["ghi_mj_m2"].drop(range(20, 30))
    assert records.values["ghi"] == pytest.approx(good.to_numpy(), abs=1e-3)
    assert np.unique(records.intervals.day).tolist() == records.day.tolist()


def test_a_faulty_day_keeps_its_other_quantities():
    days = daily(sound()).assign(sunshine_h=7.0)
    days.loc[30, "ghi_mj_m2"] = 0
    with pytest.warns(Notice, match="zeros, 2023-12-01"):
        records = read_records(days, {"skip_invalid": True})
    assert records.having("sunshine").day.size == 60
    assert records.having("ghi").day.size == 59


def test_a_clock_that_is_always_off_loses_its_hours_but_not_its_days():
    late = sound().shift(freq="90min")[:"2023-12-30"]
    with pytest.warns(Notice, match="its hours were left out, but not its daily totals"):
        records = read_records(table(late), {"skip_invalid": True})
    assert records.day.size == 60
    assert records.intervals.ghi.size == 0


def test_a_record_with_nothing_sound_is_refused():
    with pytest.raises(InputError, match="No sound value is left"):
        read_records(table(sound(step=60) * 0), {"skip_invalid": True})


def test_a_gross_change_of_gain_is_named():
    ghi = sound(step=60)
    with pytest.warns(Notice, match="Roof: gain, 2023-11-21"):
        read_records(table(ghi.mask(during(ghi, FIRST, "2023-12-10"), ghi / 3)))


def test_a_sensor_that_reads_a_little_high_keeps_its_days():
    assert read_records(table(sound() * 1.06), {"skip_invalid": True}).day.size == 60


def test_hours_that_are_stamped_at_their_end_are_known_despite_cloudy_afternoons():
    ghi = sound(step=60)
    ghi[ghi.index.hour >= 13] *= 0.7
    records = read_records(table(ghi.shift(freq="60min")))
    assert records.intervals.middle[0] % 1440 == 30


def test_part_days_are_kept_only_on_request():
    office_hours = table(sound().between_time("08:00", "16:00"))
    assert read_radiation(office_hours, {}, part_days=True).intervals.ghi.size == len(office_hours)
    with pytest.raises(InputError, match="no usable value"):
        read_radiation(office_hours, {})


@pytest.mark.parametrize("place", ["15.05,100.89", "15.05, 100.89", (LAT, LON), [LAT, LON], np.array([LAT, LON])])
def test_one_place_serves_a_record_without_any(place):
    (sensor,) = siamsun.check(daily(sound()).drop(columns=["lat", "lon"]), positions=place).attrs["sensors"]
    assert (sensor["lat"], sensor["lon"]) == (LAT, LON)


@pytest.mark.parametrize(
    ("place", "message"),
    [("100.89,15.05", "look swapped"), ("15,05,100,89", "a latitude and a longitude"), ((15.05,), "a latitude and")],
)
def test_a_place_that_is_none_is_refused(place, message):
    with pytest.raises(InputError, match=message):
        siamsun.check(table(sound(step=60), place=False), positions=place)


def test_one_place_is_refused_for_two_stations():
    both = pd.concat([table(sound(step=60), name, place=False) for name in "AB"])
    with pytest.raises(InputError, match=r"is one place, but .* has 2 stations without one: A, B"):
        siamsun.check(both, positions=(LAT, LON))


@pytest.mark.parametrize("place", [(LAT, LON), (18, 99)])
def test_a_record_keeps_its_own_place(place):
    with pytest.warns(Notice, match="not needed: the records state their own positions"):
        (sensor,) = siamsun.check(daily(sound()), positions=place).attrs["sensors"]
    assert sensor["lat"] == LAT


@pytest.mark.notices("station")
def test_the_place_is_in_the_command_of_a_file(tmp_path):
    daily(sound()).drop(columns=["lat", "lon"]).to_csv(tmp_path / "days.csv", index=False)
    cube = siamsun.estimate(tmp_path / "days.csv", positions=(LAT, LON), res=2)
    assert "--positions 15.05,100.89" in cube.attrs["command"]
