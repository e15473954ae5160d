"""A site's series that is given records: measured hours stay, and gaps are filled and marked."""

import json
from unittest import mock

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import cell_at

import siamsun
from siamsun import InputError, Notice
from siamsun.engine import blocks

LAT, LON = 15.025, 100.875
JUNE = {"start": "2023-06-01", "end": "2023-06-30"}
pytestmark = pytest.mark.notices("summed ghi", "keeps the measured hours", "without records")


def logged(ghi, lat=LAT):
    return pd.DataFrame(
        {"time_start": ghi.index.tz_localize(None), "lat": lat, "lon": LON, "ghi (W/m2)": ghi.to_numpy()}
    )


def daily(ghi, lat=LAT, station="Mine"):
    totals = ghi.resample("D").mean() * 0.0864
    return pd.DataFrame({"station": station, "date": totals.index.date, "lat": lat, "lon": LON, "ghi_mj_m2": totals})


def series(records, **options):
    return siamsun.site_series(LAT, LON, given=records, **options)


@pytest.fixture(scope="module")
def truth():
    """A month of hours that no other seed knows, in tenths of a W/m²."""
    return siamsun.site_series(LAT, LON, step="hour", seed=99, **JUNE).ghi.astype(float).round(1)


@pytest.fixture(scope="module")
def is_gap(truth):
    """Three hours of every other day, and the whole of 11 June."""
    time = truth.index
    return ((time.day % 2 == 0) & (time.hour >= 11) & (time.hour < 14)) | (time.day == 11)


@pytest.fixture(scope="module")
def gappy(truth, is_gap):
    return logged(truth[~is_gap])


@pytest.mark.parametrize("member", [None, 3])
def test_measured_hours_stay_and_gaps_are_filled_and_marked(truth, is_gap, gappy, member):
    hours = series(gappy, step="hour", member=member)
    assert hours.index.equals(truth.index)
    np.testing.assert_array_equal(hours.ghi[~is_gap], truth[~is_gap].astype(np.float32))
    np.testing.assert_array_equal(hours.measured, ~is_gap)
    assert (hours.ghi[is_gap & (truth > 50)] > 0).all()
    assert hours.notna().all(axis=None)
    assert (hours.dhi <= hours.ghi).all()


def test_gaps_are_the_best_guess_unless_a_member_or_a_seed_is_given(gappy):
    best = series(gappy).ghi
    np.testing.assert_array_equal(best, series(gappy, member=None).ghi)
    np.testing.assert_array_equal(series(gappy, seed=0).ghi, series(gappy, member=0).ghi)
    assert not best.equals(series(gappy, member=0).ghi)


def test_filled_hours_are_nearer_the_truth_than_normal_ones(truth, is_gap, gappy):
    of_part_days = is_gap & (truth.index.day != 11)
    miss = (series(gappy, step="hour").ghi - truth)[of_part_days]
    normal_miss = (siamsun.site_series(LAT, LON, step="hour", member=None, **JUNE).ghi - truth)[of_part_days]
    assert (miss**2).mean() < 0.8 * (normal_miss**2).mean()


def test_a_missing_day_follows_the_days_around_it(truth):
    days = daily(truth).drop(index=truth.index[24 * 10])
    is_beside = days.index.day.isin([10, 12])
    dull, bright = (series(days.assign(ghi_mj_m2=days.ghi_mj_m2.mask(is_beside, mj))).ghi.iloc[10] for mj in (8, 26))
    # Two neighbours that each correlate by 0.42 have 0.72 of the weight.
    assert (bright - dull) / (26 - 8) == pytest.approx(0.72, abs=0.08)


def test_another_station_helps_to_fill_a_day(truth):
    own = daily(truth).drop(index=truth.index[24 * 10])
    neighbour = daily(truth, LAT + 0.05, "Neighbour")
    neighbour.loc[truth.index[24 * 10], "ghi_mj_m2"] = 6.0
    days = series(pd.concat([own, neighbour]))
    assert days.ghi.iloc[10] == pytest.approx(6, abs=1.5)
    assert days.measured.iloc[10] == 0


@pytest.mark.parametrize("member", [None, 1])
@pytest.mark.parametrize(("step", "rule"), [("day", "D"), ("month", "MS")])
def test_longer_steps_are_the_sums_of_the_hours(gappy, member, step, rule):
    options = {"totals": True, "vars": "ghi,dni,dhi,gti,pvout", "member": member}
    hours = series(gappy, step="hour", **options).drop(columns="measured")
    steps = series(gappy, step=step, **options).drop(columns="measured")
    np.testing.assert_allclose(steps, hours.astype(float).resample(rule).sum(), rtol=2e-4)


def test_a_days_share_is_that_of_its_sunlight(gappy):
    measured = series(gappy).measured
    times = pd.date_range("2023-06-02", periods=1440, freq="min", tz="Etc/GMT-7")
    sunlight = np.cos(np.radians(pvlib.solarposition.get_solarposition(times, LAT, LON).zenith)).clip(lower=0)
    assert measured.iloc[1] == pytest.approx(1 - sunlight.iloc[660:840].sum() / sunlight.sum(), abs=0.003)
    assert measured.iloc[[0, 10]].tolist() == [1, 0]


def test_no_value_depends_on_the_period_or_the_batches(gappy):
    whole = series(gappy, step="hour", member=2)
    with mock.patch.object(blocks, "_BATCH_VALUES", 1):
        part = series(gappy, step="hour", member=2, start="2023-06-11", end="2023-06-12")
    pd.testing.assert_frame_equal(part, whole.loc[part.index], check_exact=True)


@pytest.mark.parametrize("minutes", [1, 10, 30])
def test_finer_steps_are_averaged_and_a_part_hour_is_marked(truth, minutes):
    noon = truth.index[24 + 12]
    middles = pd.date_range(truth.index[0], periods=3 * 1440 // minutes, freq=f"{minutes}min")
    fine = pd.Series(np.interp(middles.astype(int), middles.floor("h").unique().astype(int), truth[:72]), middles)
    fine = fine.shift(30 // minutes, fill_value=0)
    hours = series(logged(fine.drop(fine[noon : noon + pd.Timedelta("29min")].index)), step="hour")
    means = fine.resample("h").mean()
    np.testing.assert_allclose(hours.ghi.drop(noon), means.drop(noon), rtol=1e-6)
    assert hours.measured[noon] == 0.5
    assert hours.ghi[noon] == pytest.approx(means[noon], rel=0.15)


def test_longer_intervals_keep_their_energy(truth):
    coarse = truth.resample("3h").mean()
    with pytest.warns(Notice, match="shared out by the sun's height"):
        hours = series(logged(coarse), step="hour")
    np.testing.assert_allclose(hours.ghi.resample("3h").mean(), coarse, rtol=1e-5)
    assert hours.ghi.iloc[6] < hours.ghi.iloc[7] < hours.ghi.iloc[8]


def test_a_midnight_at_either_end_adds_no_day(truth):
    ends = truth.shift(1, "h").reindex(pd.date_range(truth.index[0], periods=truth.size + 2, freq="h"), fill_value=0)
    hours = series(logged(ends).rename(columns={"time_start": "time_end"}), step="hour")
    np.testing.assert_array_equal(hours.ghi, truth.astype(np.float32))


def test_light_before_sunrise_stays_and_is_diffuse(truth):
    hour = series(logged(truth.mask(truth.index.hour == 4, 2.5)), step="hour").iloc[4]
    assert hour[["ghi", "dhi", "dni", "pvout"]].tolist() == [2.5, 2.5, 0, 0]


@pytest.mark.parametrize("member", [None, 0])
def test_daily_records_keep_their_totals_but_their_hours_are_not_measured(truth, member):
    records = daily(truth)
    days = series(records, member=member)
    hours = series(records, member=member, step="hour", units="MJ")
    np.testing.assert_allclose(days.ghi, records.ghi_mj_m2, rtol=1e-6)
    np.testing.assert_allclose(hours.ghi.resample("D").mean(), records.ghi_mj_m2, rtol=2e-4)
    assert (days.measured == 1).all()
    assert (hours.measured == 0).all()


@pytest.mark.notices("has no sensor within 2 km")
def test_stations_elsewhere_are_kriged_as_in_the_cubes(truth):
    records = daily(truth, LAT + 0.3)
    options = {"vars": "ghi,dni,pvout"}
    with pytest.warns(Notice, match="33 km away"):
        best = series(records, **options)
    cube = siamsun.estimate(records, **options, **cell_at(LAT, LON))
    member = siamsun.ensemble(given=records, members=1, **cell_at(LAT, LON))
    np.testing.assert_allclose(best[["ghi", "dni", "pvout"]].T, cube.to_array().squeeze(), rtol=2e-4)
    np.testing.assert_allclose(series(records, member=0).ghi, member.ghi.squeeze(), rtol=2e-4)
    assert (best.measured == 0).all()
    assert series(records, end="2023-07-01").ghi.iloc[-1] == siamsun.site_series(LAT, LON, member=None).ghi.iloc[181]


def test_the_yield_is_that_of_pvlib_from_the_same_hours(truth):
    hours = series(logged(truth), step="hour", tilt=15).astype(float).shift(30, "min")
    sun = pvlib.solarposition.get_solarposition(hours.index, LAT, LON)
    split = pvlib.irradiance.erbs(hours.ghi, sun.zenith, hours.index)
    extra = pvlib.irradiance.get_extra_radiation(hours.index)
    plane = pvlib.irradiance.get_total_irradiance(
        15, 180, sun.zenith, sun.azimuth, split.dni, hours.ghi, split.dhi, extra, albedo=0.2, model="haydavies"
    )
    glass = pvlib.iam.physical(pvlib.irradiance.aoi(15, 180, sun.zenith, sun.azimuth))
    effective = plane.poa_direct * glass + plane.poa_diffuse * pvlib.iam.marion_diffuse("physical", 15)["sky"]
    cells = pvlib.temperature.faiman(plane.poa_global, hours.temp_air, 1)
    power = pvlib.inverter.pvwatts(0.86 * pvlib.pvsystem.pvwatts_dc(effective, cells, 1, -0.0037), 1 / 1.2 / 0.96)
    assert hours.gti.sum() == pytest.approx(plane.poa_global.sum(), rel=0.01)
    assert hours.pvout.sum() == pytest.approx(power.sum(), rel=0.015)
    assert (hours.pvout - power).abs().max() < 0.03


def test_a_sensors_light_is_not_shaded_twice(gappy, saved):
    ridge = saved("azimuth,elevation\n0,25\n90,30\n180,25\n270,30\n")
    with pytest.warns(Notice, match="skyline was not applied"):
        shaded = series(gappy, horizon=ridge)
    pd.testing.assert_frame_equal(shaded, series(gappy))


@pytest.mark.notices("has no sensor within 2 km")
def test_each_of_several_sites_has_its_own_sensor_or_none(gappy):
    sites = pd.DataFrame({"name": ["Far", "Mine"], "lat": [LAT + 1, LAT], "lon": LON})
    both = siamsun.site_series(sites=sites, given=gappy)
    np.testing.assert_array_equal(both[both.site == "Mine"].drop(columns="site"), series(gappy))
    assert (both.measured[both.site == "Far"] == 0).all()


def test_a_second_sensor_only_fills_the_gaps_of_the_nearest(truth, is_gap, gappy):
    spare = logged(truth * 0.98, LAT + 0.005).assign(station="Spare")
    with pytest.warns(Notice, match="The series is that of Main"):
        hours = series(pd.concat([spare, gappy.assign(station="Main")]), step="hour")
    np.testing.assert_allclose(hours.ghi, truth.mask(is_gap, truth * 0.98), rtol=1e-6)


def test_a_record_without_any_complete_day_counts_at_its_site(truth):
    office_hours = truth.between_time("09:00", "16:00")
    hours = series(logged(office_hours), step="hour")
    np.testing.assert_allclose(hours.ghi[hours.measured == 1], office_hours, rtol=1e-6)
    assert hours.ghi.sum() == pytest.approx(truth.sum(), rel=0.02)
    with pytest.raises(InputError, match="has no complete day"):
        series(logged(office_hours, LAT + 1))


def test_faulty_days_become_gaps_when_they_are_skipped(truth):
    is_faulty = (truth.index.day == 5) & truth.index.hour.isin([10, 11, 12, 13])
    with pytest.warns(Notice, match="2023-06-05"):
        days = series(logged(truth.mask(is_faulty, 0)), skip_invalid=True)
    assert np.flatnonzero(days.measured < 1).tolist() == [4]
    assert days.measured.iloc[4] == 0


def test_a_record_without_a_place_takes_the_sites(gappy):
    pd.testing.assert_frame_equal(series(gappy.drop(columns=["lat", "lon"])), series(gappy))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"typical": "p90"}, "--given has real days"),
        ({"member": 1, "distribution": "binomial"}, "--distribution skewed or beta"),
        ({"start": "2024-01-01", "end": "2024-01-02"}, "has no day in the period"),
    ],
)
def test_what_cannot_follow_records_is_refused(gappy, options, reason):
    with pytest.raises(InputError, match=reason):
        series(gappy, **options)


def test_the_command_prints_real_months_beside_normal_ones(cli, truth):
    logged(truth).to_csv("logger.csv", index=False)
    words = ("site", LAT, LON, "--given", "logger.csv")
    month, days, measured_pct, ghi, *_ = cli(*words)[1].splitlines()[-1].split()
    assert (month, days, measured_pct) == ("2023-06", "30", "100.0")
    assert float(ghi) == pytest.approx(truth.sum() / 1000, abs=0.06)
    report = json.loads(cli(*words, "--json", "--totals", "--expected")[1])
    assert report["real"]["monthly"][0]["pvout_normal"] == pytest.approx(report["monthly"][5]["pvout"], rel=1e-3)
    assert "--step shapes a series" in cli(*words, "--step", "hour")[2]


def test_a_weather_file_has_the_measured_hours_within_a_whole_year(cli, truth):
    logged(truth).to_csv("logger.csv", index=False)
    words = ("site", LAT, LON, "--given", "logger.csv", "-o", "year.epw")
    year = ("--start", "2023-01-01", "--end", "2023-12-31")
    assert " ".join(year) in cli(*words)[2]
    assert "expected hours have no clouds" in cli(*words, *year, "--expected")[2]
    assert cli(*words, *year)[0] == 0
    hours, _ = pvlib.iotools.read_epw("year.epw")
    np.testing.assert_allclose(hours.ghi[hours.month == 6], truth, atol=0.501)
