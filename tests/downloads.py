"""One made-up fortnight at one place, written as each known format has it."""

# ruff: noqa: E501

import json

import numpy as np
import pandas as pd
import pvlib

LAT, LON = 16.4, 102.8
DAYS = pd.date_range("2021-06-20", periods=16)
STARTS = pd.date_range(DAYS[0], periods=16 * 24, freq="h", tz="Etc/GMT-7")
UTC, HOUR = STARTS.tz_convert("UTC"), pd.Timedelta("1h")
_height = np.cos(np.radians(pvlib.solarposition.get_solarposition(STARTS + HOUR / 2, LAT, LON)["zenith"].to_numpy()))
WATTS = (np.maximum(_height, 0) * np.repeat(np.random.default_rng(0).uniform(400, 900, 16), 24)).round()
GHI = WATTS.reshape(16, 24).sum(axis=1) * 0.0036
SUN, TMAX, TMIN = 3.0 + np.arange(16) % 5, 33.0 + np.arange(16) % 3, 24.0 - np.arange(16) % 2
TRUTH = {"ghi": GHI, "sunshine": SUN, "tmax": TMAX, "tmin": TMIN}
POSITION = pd.DataFrame({"id": [381201], "station": ["ท่าพระ"], "lat": [LAT], "lon": [LON]})


def rows(form, *columns):
    return "".join(form.format(*cells) + "\n" for cells in zip(*columns, strict=True))


def power(clock, parameters, table):
    return (
        f"-BEGIN HEADER-\nNASA/POWER made up\nDates (month/day/year): 06/20/2021 through 07/05/2021 in {clock}\n"
        f"Location: Latitude  {LAT}   Longitude {LON} \nParameter(s): \n{parameters}\n-END HEADER-\n{table}"
    )


def cams(step, times, length, values):
    return (
        f"# Latitude (positive North, ISO 19115): {LAT}\n# Longitude (positive East, ISO 19115): {LON}\n"
        f"# Time reference: Universal time (UT)\n# Summarization (integration) period: {step}\n"
        "# Observation period;TOA;GHI;BHI\n"
        + rows("{:%Y-%m-%dT%H:%M:%S}.0/{:%Y-%m-%dT%H:%M:%S}.0;999;{:.3f};1", times, times + length, values)
    )


def pvgis(slope, table):
    return (
        f"Latitude (decimal degrees):\t{LAT}\nLongitude (decimal degrees):\t{LON}\nElevation (m):\t170\n"
        f"Radiation database:\tPVGIS-ERA5\n\n\nSlope: {slope} deg. \nAzimuth: 0 deg. \n{table}\nT2m: air, at 2 m\n"
    )


def pvgis_json(slope):
    hours = [{"time": f"{t:%Y%m%d:%H}30", "G(i)": w, "Int": 0} for t, w in zip(UTC, WATTS, strict=True)]
    inputs = {
        "location": {"latitude": LAT, "longitude": LON},
        "mounting_system": {"fixed": {"slope": {"value": slope}}},
    }
    return json.dumps({"inputs": inputs, "outputs": {"hourly": hours}, "meta": {"inputs": {}, "outputs": {}}})


def thai(title, values, when=("6/2564", "7/2564")):
    cells = ["-"] * 19 + [f"{value:g}" for value in values[:11]] + [""], [f"{value:g}" for value in values[11:]]
    return f"{title}\nรายวัน\nที่,สถานี,เดือน/ปี,วันที่{',' * 31}เฉลี่ย\n,,,{','.join(map(str, range(1, 32)))},\n" + "".join(
        f"{i + 1},381201-ขอนแก่น สกษ.,{when[i]},{','.join((days + ['-'] * 31)[:31])},5.5\n"
        for i, days in enumerate(cells)
    )


def solargis(zone, unit, table):
    return (
        f"#VALUES OF SOLAR RADIATION\n#File type: Solargis_TS\n#Site name: Made up, TH\n#Latitude: {LAT}\n#Longitude: {LON}\n"
        f"#Columns:\n#Time - Time of measurement, time reference {zone}\n#GHI - Global horizontal [{unit}]\n#Data:\n{table}"
    )


_GHCN = '"STATION","DATE","LATITUDE","LONGITUDE","NAME","TMAX","TMAX_ATTRIBUTES","TMIN","TMIN_ATTRIBUTES"\n'
_GHCN_ROW = f'"TH000048381","{{:%F}}","{LAT}","{LON}","KHON KAEN, TH","{{:5.0f}}",",,S","{{:5.0f}}",",,S"'
_TOA5 = '"TOA5","Roof","CR300","1","os","CPU:a","2","T"\n"TIMESTAMP","RECORD",{}\n"TS","RN",{}\n"","",{}\n'
_OPEN_METEO = "latitude,longitude,elevation,utc_offset_seconds,timezone\n{},{},170,{},x\n\n"
_EPW = f"LOCATION,Khon Kaen,-,THA,made up,483810,{LAT},{LON},7.0,170\n" + "X,0\n" * 6 + "DATA PERIODS,1,1,Data\n"
# For each file: its format, the quantities that it must give, and its text.
FILES = {
    "power-ag.csv": ("NASA POWER", "ghi tmax tmin", power(
        "LST", "CLRSKY_SFC_SW_DWN  Clear (kW-hr/m^2/day)\nALLSKY_SFC_SW_DWN  Light (All, Sky) (MJ/m^2/day) \nT2M_MAX  Air (C)",
        "YEAR,DOY,CLRSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DWN,T2M_MAX,T2M_MIN\n" + rows("{0:%Y,%j},7,{1:.4f},{2},{3}", DAYS, GHI, TMAX, TMIN),
    )),
    "power-hours.csv": ("NASA POWER", "ghi", power(
        "UTC", "ALLSKY_SFC_SW_DWN  Light (Wh/m^2)", "YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN\n" + rows("{:%Y,%m,%d,%H},{}", UTC, WATTS)
    )),
    "cams-hours.csv": ("CAMS", "ghi", cams("0 year 0 month 0 day 1 h 0 min 0 s", UTC, HOUR, WATTS)),
    "cams-days.csv": ("CAMS", "ghi", cams("0 year 0 month 1 day 0 h 0 min 0 s", DAYS, 24 * HOUR, GHI / 0.0036)),
    "pvgis.csv": ("PVGIS", "ghi", pvgis(0, "time,G(i),H_sun,Int\n" + rows("{:%Y%m%d:%H}30,{},9,0", UTC, WATTS))),
    "pvgis-parts.csv": ("PVGIS", "ghi", pvgis(
        0, "time,Gb(i),Gd(i),Gr(i),Int\n" + rows("{:%Y%m%d:%H}30,{},{},0,0", UTC, WATTS * 0.75, WATTS / 4)
    )),
    "pvgis-typical.csv": ("PVGIS", "ghi", pvgis(
        35, "month,year\n6,2021\ntime(UTC),T2m,G(h),Gb(n)\n" + rows("{:%Y%m%d:%H}30,28,{},5", UTC, WATTS)
    )),
    "pvgis.json": ("PVGIS", "ghi", pvgis_json(0)),
    "nsrdb.csv": ("NSRDB or SAM", "ghi", (
        f"Source,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\nNSRDB,-,{LAT},{LON},0,170,7\n"
        "Year,Month,Day,Hour,Minute,DNI,GHI,,\n" + rows("{:%Y,%m,%d,%H},30,1,{},,", UTC, WATTS)
    )),
    "sam.csv": ("NSRDB or SAM", "ghi", f"lat,lon,tz\n{LAT},{LON},7\nyear,month,day,hour,gh\n" + rows("{:%Y,%m,%d,%H},{}", STARTS, WATTS)),
    "year.epw": ("EPW", "ghi", _EPW + rows("{:%Y,%m,%d},{},0,?,28,22,70,99000,0,0,400,{:.0f}" + ",0" * 21, STARTS, STARTS.hour + 1, WATTS)),
    "open-meteo-hours.csv": ("Open-Meteo", "ghi", _OPEN_METEO.format(LAT, LON, 0)
        + "time,direct_radiation (W/m²),shortwave_radiation (W/m²)\n" + rows("{:%FT%H:%M},1,{}", UTC + HOUR, WATTS)
        + "\ntime,rain_sum (mm)\n2021-06-20,3\n"),
    "open-meteo-days.csv": ("Open-Meteo", "sunshine tmax", _OPEN_METEO.format(LAT, LON, 25200)
        + "time,sunshine_duration (s),temperature_2m_max (°F)\n" + rows("{:%F},{},{:.1f}", DAYS, SUN * 3600, TMAX * 1.8 + 32)),
    "solcast.csv": ("Solcast", "ghi", "PeriodEnd,PeriodStart,Period,Dni,Ghi\n" + rows("{:%FT%TZ},{:%FT%TZ},PT60M,1,{}", UTC + HOUR, UTC, WATTS)),
    "solcast-library.csv": ("Solcast", "ghi", "period_end,dni,ghi\n" + rows("{},1,{}", UTC + HOUR, WATTS)),
    "solargis.csv": ("Solargis", "ghi", solargis("UTC+7", "Wh/m2", "Date;Time;GHI;TEMP\n" + rows("{:%d.%m.%Y;%H}:30;{};28", STARTS, WATTS))),
    "era5.csv": ("ERA5", "ghi", "valid_time,t2m,ssrd,latitude,longitude\n" + rows(f"{{:%F %T}},301.15,{{}},{LAT},{LON}", UTC + HOUR, WATTS * 3600)),
    "pvgis.epw": ("EPW", "ghi", _EPW.replace("Khon Kaen,-,THA,made up", "unknown,-,unknown,ECMWF/ERA")
        + rows("{:%Y,%m,%d},{},0,?,28,22,70,99000,0,0,400,{:.0f}" + ",0" * 21, UTC, UTC.hour + 1, WATTS)),
    "general.WTH": ("DSSAT", "ghi", f"$WEATHER: KHKN\n\n*GENERAL\n@Latitude Longitud  Elev Zone    TAV SITE\n   {LAT}  {LON}   170        27.0 Khon Kaen\n"
        + "@WYR  WFIRST   WLAST\n   1 2021171 2021186\n\n*DAILY DATA\n@  DATE    SRAD\n" + rows("{:%Y%j}{:8.4f}", DAYS, GHI)),
    "meteostat.csv": ("Meteostat", "sunshine tmax tmin", "time,tavg,tmin,tmax,prcp,wspd,pres,tsun\n" + rows("{:%F},28,{},{},0,5,1005,{}", DAYS, TMIN, TMAX, SUN * 60)),
    "ghcn.csv": ("GHCN-Daily", "tmax tmin", _GHCN + rows(_GHCN_ROW, DAYS, TMAX * 10, TMIN * 10)),
    "ghcn-metric.csv": ("GHCN-Daily", "tmax tmin", _GHCN + rows(_GHCN_ROW, DAYS, TMAX, TMIN)),
    "ghcn-elements.csv": ("GHCN-Daily", "tmax tmin", rows(
        "TH000048381,{0:%Y%m%d},TMAX,{1:.0f},,,S,\nTH000048381,{0:%Y%m%d},PRCP,9,,,S,\nTH000048381,{0:%Y%m%d},TMIN,{2:.0f},,,S,", DAYS, TMAX * 10, TMIN * 10
    )),
    "gsod.csv": ("GSOD", "tmax tmin", "STATION,DATE,LATITUDE,LONGITUDE,NAME,TEMP,MAX,MIN,FRSHTT\n"
        + rows(f"48381099999,{{:%F}},{LAT},{LON},KHON KAEN,82,{{:.1f}},{{:.1f}},0", DAYS, TMAX * 1.8 + 32, TMIN * 1.8 + 32)),
    "hours.dat": ("Campbell TOA5", "ghi", _TOA5.format('"SlrkW_Max","SlrkW_Avg"', '"kW/m^2","kW/m^2"', '"Max","Avg"')
        + rows('"{:%F %T}",1,1.2,{}', STARTS + HOUR, WATTS / 1000)),
    "days.dat": ("Campbell TOA5", "ghi tmax", _TOA5.format('"SlrMJ_Tot","AirTC_Max"', '"MJ/m^2","Deg C"', '"Tot","Max"')
        + rows('"{:%F %T}",1,{:.4f},{}', DAYS + 24 * HOUR, GHI, TMAX)),
    "crop.WTH": ("DSSAT", "sunshine tmax tmin", f"$WEATHER DATA : made up\n\n@ INSI      LAT     LONG\n  KHKN   {LAT}  {LON}\n\n"
        + "@  DATE  SRAD  TMAX  TMIN  RAIN  SUNH\n! a remark\n" + rows("{:%Y%j}      {:6.1f}{:6.1f}   -99{:6.1f}", DAYS, TMAX, TMIN, SUN)),
    "thai.csv": ("Thai Meteorological Department", "sunshine", thai("ความยาวนานแสงแดด(ชั่วโมง)", SUN)),
    "thai-tmin.csv": ("Thai Meteorological Department", "tmin", thai("อุณหภูมิต่ำสุด(เซลเซียส)", TMIN)),
}  # fmt: skip
PLACELESS = (
    "solcast.csv",
    "solcast-library.csv",
    "meteostat.csv",
    "ghcn-elements.csv",
    "hours.dat",
    "days.dat",
    "thai.csv",
    "thai-tmin.csv",
)


def positions_for(name):
    if name == "ghcn-elements.csv":
        return POSITION.assign(id="TH000048381")
    return POSITION if name in PLACELESS else None
