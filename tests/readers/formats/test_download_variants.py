"""Downloads with values that are modelled or of part days, and the layouts in which their producers also write them."""

import logging
import zipfile

import numpy as np
import pandas as pd
import pytest
from downloads import (
    DAYS,
    FILES,
    GHI,
    HOUR,
    LAT,
    LON,
    POSITION,
    STARTS,
    SUN,
    TMAX,
    TMIN,
    UTC,
    WATTS,
    rows,
    solargis,
    thai,
)

import siamsun
from siamsun import InputError, Notice
from siamsun.readers.records import read_records

pytestmark = pytest.mark.notices("summed ghi at steps", "not taken for zero")
BOX = {"bbox": (102.75, 16.35, 102.85, 16.45), "res": 0.1}
DAY = 24 * HOUR


def placed(path, **options):
    return read_records(path, {"positions": POSITION, **options})


def dates(records):
    return records.day.astype("datetime64[D]")


def logger_days(stamps, counts, totals, name="SlrMJ_Tot", unit="MJ/m^2", process="Tot"):
    heading = f"TOA5,Roof,CR300,1,os,CPU:a,2,Daily\nTIMESTAMP,RECORD,{name}\nTS,RN,{unit}\n,,{process}\n"
    return heading + rows("{},{},{:.4f}", stamps, counts, totals)


@pytest.mark.parametrize(
    "stamps",
    [
        DAYS.strftime("%Y-%m-%d 24:00:00"),
        (DAYS + DAY).strftime("%Y-%m-%d 00:00:00"),
        (DAYS + DAY).strftime("%m/%d/%Y 0:00"),
        (DAYS + DAY).strftime("%d/%m/%Y"),
        (DAYS + DAY).strftime("%Y-%m-%d 07:00:00"),
        DAYS.strftime("%Y-%m-%d 23:59:00"),
    ],
)
def test_a_loggers_day_is_the_one_that_ends_at_its_stamp(saved, stamps):
    records = placed(saved(logger_days(stamps, range(5, 21), GHI)))
    np.testing.assert_array_equal(dates(records), DAYS)


@pytest.mark.parametrize(("titles", "form"), [("date", "{:%F} 24:00"), ("date,hour", "{:%F},2400")])
def test_24_00_ends_the_day_in_a_plain_table_too(saved, titles, form):
    records = placed(saved(f"{titles},ghi_mj_m2\n" + rows(form + ",{}", DAYS, GHI)))
    np.testing.assert_array_equal(dates(records), DAYS)


@pytest.mark.parametrize(
    ("days", "counts", "part_days"),
    [
        ([0, 1, 2, 3, 4], [0, 1, 2, 0, 1], [0, 3]),
        ([4, 3, 2, 1, 0], [1, 0, 2, 1, 0], [0, 3]),
        ([0, 1, 2, 3, 4], [7, 8, 9, 1, 2], [3]),
        ([0, 1, 4, 5, 6], [7, 8, 9, 10, 11], [4]),
    ],
    ids=["restarts", "newest first", "counts from 1", "power cut"],
)
def test_a_loggers_first_row_after_a_start_is_a_part_day(saved, days, counts, part_days):
    with pytest.warns(Notice, match=f"left out {len(part_days)} part day.*{DAYS[part_days[-1]]:%F}"):
        records = placed(saved(logger_days(DAYS[days] + DAY, counts, GHI[days])))
    np.testing.assert_array_equal(dates(records), DAYS[sorted(set(days) - set(part_days))])


def test_rows_that_the_user_took_out_make_no_part_day(saved):
    days = [0, 1, 4, 5]
    records = placed(saved(logger_days(DAYS[days] + DAY, [7, 8, 11, 12], GHI[days])))
    assert records.day.size == 4


def test_a_loggers_row_at_another_time_of_day_is_a_part_day(saved):
    stamps = [*(DAYS[:4] + DAY), DAYS[4] + 13 * HOUR]
    with pytest.warns(Notice, match="1 part day.*2021-06-24"):
        records = placed(saved(logger_days(stamps, range(5, 10), GHI[:5])))
    assert records.day.size == 4


def test_a_loggers_days_that_end_at_noon_are_refused(saved):
    with pytest.raises(InputError, match="ends in daylight"):
        placed(saved(logger_days(DAYS + 12 * HOUR, range(5, 21), GHI)))


@pytest.mark.parametrize("process", ["Max", "Min", "Std", "Smp"])
def test_a_loggers_statistic_or_instant_is_not_the_days_radiation(saved, process):
    with pytest.raises(InputError, match="no measurements among 'GHI'"):
        placed(saved(logger_days(DAYS + DAY, range(5, 21), GHI * 10, "GHI", "W/m^2", process)))


@pytest.mark.parametrize("end", [0, -1])
def test_a_very_dark_day_at_an_end_of_a_record_gets_a_notice(end):
    ghi = GHI.copy()
    ghi[end] = 2.0
    with pytest.warns(Notice, match=f"{DAYS[end]:%F}.*part day"):
        records = placed(pd.DataFrame({"date": DAYS, "ghi_mj_m2": ghi}))
    assert records.values["ghi"][end] == 2


def test_days_with_too_few_hours_for_their_extremes_are_counted():
    hours = pd.DataFrame({"time": STARTS[12:72], "air": 30.0})
    with pytest.warns(Notice, match="left out 1 incomplete day"):
        records = placed(hours, column={"tmax": "air"})
    assert records.day.size == 2


@pytest.mark.parametrize("source", ["dwd_mosmix", "metno_forecast", "isd_lite metno_forecast"])
def test_meteostats_forecasts_are_gaps(saved, source):
    sources = [source] * 3 + ["ghcnd"] * 13
    table = rows("{:%Y,%m,%d},{},isd_lite,{},{},600,dwd_mosmix", DAYS, TMIN, TMAX, sources)
    with pytest.warns(Notice, match="forecasts.*16 values of tsun, 3 values of tmax"):
        records = placed(saved(f"year,month,day,tmin,tmin_source,tmax,tmax_source,tsun,tsun_source\n{table}"))
    assert sorted(records.values) == ["tmax", "tmin"]
    np.testing.assert_array_equal(records.values["tmax"], [np.nan] * 3 + list(TMAX[3:]))
    np.testing.assert_array_equal(records.values["tmin"], TMIN)


def test_forecasts_are_gaps_in_a_plain_table_too():
    table = pd.DataFrame({"Date": DAYS[:3], "Tmax (°C)": TMAX[:3], "Tmax Source": ["station", "Forecast", ""]})
    with pytest.warns(Notice, match="forecasts.*1 value of Tmax"):
        records = placed(table)
    np.testing.assert_array_equal(dates(records), DAYS[[0, 2]])


@pytest.mark.notices("one date in each month")
@pytest.mark.parametrize(
    ("titles", "form", "minutes"),
    [
        ("time,tavg,wspd", "{:%F},28,5", [14880, 10080, 13020]),
        ("year,month,temp,txmx", "{:%Y,%m},28,39", [14880, 10080, 13020]),
        ("time,tavg,wspd", "{:%F},28,5", [480, 360, 420]),
    ],
    ids=["dates", "years and months", "means of days"],
)
def test_meteostats_months(saved, titles, form, minutes):
    table = rows(form + ",24,33,9,1005,{}", pd.date_range("2021-01-01", periods=3, freq="MS"), minutes)
    records = placed(saved(f"{titles},tmin,tmax,prcp,pres,tsun\n{table}"))
    assert records.values["sunshine"] == pytest.approx([8, 6, 7])


@pytest.mark.notices("spread by IDW")
def test_open_meteos_sunshine_gets_a_notice_where_it_is_used(saved):
    with pytest.warns(Notice, match="sunshine_duration is modelled.*too high"):
        siamsun.estimate(saved(FILES["open-meteo-days.csv"][2]), **BOX)


@pytest.mark.notices("Missing months were filled")
def test_open_meteos_sunshine_is_known_in_a_plain_table():
    table = pd.DataFrame({"lat": LAT, "lon": LON, "date": DAYS, "ghi_mj_m2": GHI, "sunshine_duration (s)": SUN * 3600})
    with pytest.warns(Notice, match="sunshine_duration is modelled.*a and b"):
        siamsun.fit(table)


def test_a_year_with_more_sunshine_than_a_recorders_gets_a_notice():
    year = pd.DataFrame({"year": 2021, "month": range(1, 13)})
    placed(year.assign(sunshine_h=7.8))
    with pytest.warns(Notice, match="8.% of the day.*If this sunshine is modelled"):
        placed(year.assign(sunshine_h=9.9))


@pytest.mark.parametrize(
    ("name", "is_modelled"), [("cams-days.csv", True), ("era5.csv", True), ("year.epw", False), ("gsod.csv", False)]
)
def test_the_line_says_which_values_are_modelled(saved, caplog, name, is_modelled):
    with caplog.at_level(logging.INFO, "siamsun"):
        read_records(saved(FILES[name][2]))
    assert ("modelled" in caplog.messages[0]) == is_modelled


@pytest.mark.parametrize("titles", ["city,time,{},{}", "city,date,{},{}", "site,day of record,time,{},{}"])
def test_open_meteos_temperatures_beside_a_users_columns(saved, titles):
    header = titles.format("temperature_2m_max (°C)", "temperature_2m_min (°C)")
    form = "ท่าพระ," + "1," * (header.count(",") - 3) + "{:%F},{},{}"
    records = placed(saved(f"{header}\n" + rows(form, DAYS, TMAX, TMIN)))
    np.testing.assert_array_equal(records.values["tmax"], TMAX)
    np.testing.assert_array_equal(records.values["tmin"], TMIN)


@pytest.mark.parametrize(
    ("months", "note", "year"),
    [
        (("Jun-21", "Jul-21"), '"ปี : (2021)"', 2021),
        (("Jun-21", "Jul-21"), "ปี : (2019,2020,2021,2022)\nเดือน : (5,6,7)", 2021),
        (("มิ.ย.-64", "ก.ค.-64"), "ปี : (2564)", 2021),
        (("Jun-64", "Jul-64"), "ปี : (2021)", 2021),
        (("Jun-64", "Jul-64"), "ปี : (1951-2023)", 1964),
    ],
)
def test_the_note_of_a_thai_sheet_settles_its_years(saved, months, note, year):
    records = placed(saved(thai("อุณหภูมิสูงสุด(เซลเซียส)", TMAX, months) + f"หมายเหตุสรุป :\n{note}\n"))
    assert str(dates(records)[0]) == f"{year}-06-20"


def test_the_note_of_a_thai_sheet_overrules_the_era(saved):
    path = saved(thai("อุณหภูมิสูงสุด(เซลเซียส)", TMAX, ("Jun-21", "Jul-21")) + "ปี : (2021)\n")
    with pytest.warns(Notice, match="--era contradicts the file.*Western"):
        records = placed(path, era="buddhist")
    assert dates(records)[0] == DAYS[0]


def test_a_note_on_other_years_settles_nothing(saved):
    with pytest.raises(InputError, match="--era"):
        placed(saved(thai("อุณหภูมิสูงสุด(เซลเซียส)", TMAX, ("Jun-21", "Jul-21")) + "ปี : (2010)\n"))


def test_zeros_of_temperature_are_gaps_even_on_days_that_do_not_exist(saved):
    sheet = thai("อุณหภูมิต่ำสุด(เซลเซียส)", np.where(DAYS.day == 25, 0, TMIN)).replace(",,5.5", ",0,5.5", 1)
    with pytest.warns(Notice, match="1 value of tmin at exactly 0, taken for gaps.*2021-06-25"):
        records = placed(saved(sheet))
    np.testing.assert_array_equal(records.values["tmin"], TMIN[DAYS.day != 25])


def test_frost_and_sunless_days_are_kept():
    days = pd.date_range("2021-01-01", periods=3)
    records = placed(pd.DataFrame({"date": days, "tmin": [3, 0, 8], "sunshine_h": [0, 0, 9]}))
    assert records.values["tmin"].tolist() == [3, 0, 8]
    assert records.values["sunshine"].tolist() == [0, 0, 9]


def test_a_whole_month_without_sunshine_is_a_gap():
    days = pd.date_range("2021-01-01", "2021-02-28")
    with pytest.warns(Notice, match="28 values of sunshine at exactly 0"):
        records = placed(pd.DataFrame({"date": days, "sunshine_h": np.where(days.month == 1, 8, 0)}))
    assert records.day.size == 31


def test_an_epw_from_pvgis_in_local_time_is_left_as_it_is(saved):
    text = FILES["year.epw"][2].replace("X,0", "COMMENTS 2,Irradiance Time Offset (h):-0.5", 1)
    np.testing.assert_allclose(read_records(saved(text)).values["ghi"], GHI)


@pytest.mark.parametrize(
    "text",
    [
        solargis("UTC+0", "Wh/m2", "Date;Time;GHI\n" + rows("{:%d.%m.%Y;%H:%M};{}", UTC + HOUR, WATTS)),
        solargis("UTC+5.5", "W/m2", "Date,Time,GHI\n" + rows("{:%d.%m.%Y,%H:%M},{}", STARTS - HOUR, WATTS)),
        solargis("UTC+7", "kWh/m2", "Date;GHI\n" + rows("{:%d.%m.%Y};{}", DAYS, GHI / 3.6) + "06.07.2021;-9\n"),
        solargis(
            "UTC+7\n#TMY created from selected years: 6:2021 7:2021",
            "Wh/m2",
            "Day;Time;GHI\n" + rows("{:%j;%H}:30;{}", STARTS, WATTS),
        ),
    ],
    ids=["UTC and ends", "another zone and commas", "days", "typical year"],
)
def test_solargis_in_its_other_forms(saved, text):
    records = read_records(saved(text))
    np.testing.assert_array_equal(dates(records), DAYS)
    np.testing.assert_allclose(records.values["ghi"], GHI)


def test_solargis_months_are_totals(saved):
    records = read_records(saved(solargis("UTC+7", "kWh/m2", "Year;Month;GHI\n2020;1;155\n2020;2;145\n")))
    assert records.values["ghi"] == pytest.approx([18, 18])


def test_era5_with_only_every_third_hour_keeps_its_level(saved):
    header, *lines = FILES["era5.csv"][2].splitlines(keepends=True)
    records = read_records(saved("".join([header, *lines[::3]])))
    np.testing.assert_allclose(records.values["ghi"], GHI, rtol=0.05)


@pytest.mark.notices("needs all 24 hours")
def test_era5s_air_is_in_kelvins(saved):
    records = read_records(saved(FILES["era5.csv"][2]), {"column": {"tmax": "t2m"}})
    assert np.nanmax(records.values["tmax"]) == pytest.approx(28)


def test_a_zipped_download_is_called_one(tmp_path):
    with zipfile.ZipFile(tmp_path / "era5.zip", "w") as archive:
        archive.writestr("series.csv", FILES["era5.csv"][2])
    with pytest.raises(InputError, match=r"unpack it, and give series\.csv"):
        read_records(tmp_path / "era5.zip")


def test_solcasts_forecast_gets_a_notice(saved):
    with pytest.warns(Notice, match="is a forecast"):
        placed(saved(FILES["solcast-library.csv"][2].replace("dni", "ghi90")))


def test_a_report_on_a_plant_needs_its_dates_named_and_may_be_tilted(saved):
    titles = "Statistical Period,Global Irradiation (kWh/㎡),Theoretical Yield (kWh)"
    path = saved(f"Plant Report\n{titles}\n" + rows("{:%F},{},900", DAYS, GHI / 3.6))
    with pytest.raises(InputError, match=r"--column .date=Statistical Period"):
        placed(path)
    with pytest.warns(Notice, match="plane of the modules"):
        records = placed(path, column={"date": "Statistical Period"})
    np.testing.assert_allclose(records.values["ghi"], GHI)
