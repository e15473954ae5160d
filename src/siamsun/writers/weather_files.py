"""Writing a site's hours as a weather file: EnergyPlus's EPW, or the CSV of NREL's System Advisor Model (SAM)."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from siamsun.core.period import ZONE_HOURS, calendar_year, days_of
from siamsun.core.units import UNITS
from siamsun.core.variables import WEATHER_COLUMNS
from siamsun.errors import InputError, some
from siamsun.physics import air
from siamsun.version import FORMAT_VERSION, __version__
from siamsun.writers.frames import without_formula
from siamsun.writers.publish import new_file

_SOURCE = "siamsun synthetic"
_COMMON_YEAR_HOURS = 8760
_PASCALS_PER_MILLIBAR = 100
_ZERO_CELSIUS_KELVIN = 273.15
# In W/m²/K⁴.
_STEFAN_BOLTZMANN = 5.6697e-8
# The diffuse share of a day's global radiation under a clear sky, and how much more it is under an overcast one.
_CLEAR_DIFFUSE_FRACTION = 0.15
_DIFFUSE_FRACTION_RANGE = 0.85
_OVERCAST_TENTHS = 10
# SAM takes the sun at the minute that a row gives, in either format. With 0 in an EPW, an east wall would gain a tenth.
_MIDDLE_MINUTE = "30"
# A source and an uncertainty for each of 22 fields, all unknown.
_EPW_FLAGS = "?9" * 22


def write_epw(frame: pd.DataFrame, target: Path) -> None:
    """Write one whole year of a site's hours as an EPW file, whole or not at all."""
    hours = _with_sky(_weather_hours(frame, target))
    rows = [_epw_row(hour, frame.attrs["albedo"]) for hour in hours.itertuples()]
    _write_lines([*_epw_header(frame.attrs, hours), *rows], target)


def write_sam(frame: pd.DataFrame, target: Path) -> None:
    """Write one whole year of a site's hours as SAM's CSV, whole or not at all."""
    hours = _weather_hours(frame, target)
    column_names = (
        "Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Temperature,Dew Point,Relative Humidity,Pressure,Wind Speed,"
        "Wind Direction,Surface Albedo"
    )
    rows = [_sam_row(hour, frame.attrs["albedo"]) for hour in hours.itertuples()]
    _write_lines([*_sam_header(frame.attrs), column_names, *rows], target)


def _weather_hours(frame: pd.DataFrame, target: Path) -> pd.DataFrame:
    """Return the weather of a site's series by Thai clock time, with relative humidity in % and pressure in Pa.

    Raise an InputError if the series cannot be a weather file.
    """
    _check_is_site_weather(frame, target)
    # The zones named Etc/GMT count westward, so the minus means east of Greenwich.
    clock_times = frame.index.tz_convert(f"Etc/GMT-{ZONE_HOURS}").tz_localize(None)
    _check_is_whole_year(clock_times, target)
    if frame.attrs["units"] != UNITS["W"].cf:
        raise InputError(f"{target.name} is in W/m²: leave out --units and --totals.")
    weather = frame[list(WEATHER_COLUMNS)]
    has_gap = weather.isna().any(axis=1)
    if has_gap.any():
        raise InputError(f"{target.name} can have no gaps, but the series has one at {frame.index[has_gap][0]}.")
    hours = weather.set_axis(clock_times).astype(float)
    humidity = air.relative_humidity(hours["temp_air"].to_numpy(), hours["temp_dew"].to_numpy())
    pressure = air.pressure(frame.attrs["place"]["elevation"])
    return hours.assign(humidity=humidity.clip(0, 100), pressure=pressure)


def _check_is_site_weather(frame: pd.DataFrame, target: Path) -> None:
    """Refuse a table that is not the series of one site, with clouds and with all columns of the weather."""
    advice = 'Give it siamsun.site_series(lat, lon, step="hour"), as it comes.'
    if "site" in frame and frame["site"].nunique() > 1:
        raise InputError(f"{target.name} can hold one place, and the series has {frame['site'].nunique()}: give one.")
    if "place" not in frame.attrs or not isinstance(frame.index, pd.DatetimeIndex):
        raise InputError(f"{target.name} needs a site's series. {advice}")
    missing = [name for name in WEATHER_COLUMNS if name not in frame]
    if missing:
        raise InputError(f"{target.name} needs {some(missing)}. {advice}")
    if frame.attrs["weather"] == "expected":
        raise InputError(f"{target.name} needs weather, and expected hours have no clouds. Use --typical or --member.")


def _check_is_whole_year(clock_times: pd.DatetimeIndex, target: Path) -> None:
    """Refuse times that are not just the hours of one calendar year, in order."""
    held = f"{len(clock_times):,} steps"
    if len(clock_times):
        year = calendar_year(int(days_of(clock_times[0].to_datetime64())), "hour")
        if np.array_equal(clock_times, year.bounds()[:, 0] + np.timedelta64(ZONE_HOURS, "h")):
            return
        held += f" from {clock_times[0]}"
    raise InputError(
        f"{target.name} needs every hour of one whole year from 1 January, but the series has {held}. "
        "Use --step hour, without --end or --years."
    )


def _with_sky(hours: pd.DataFrame) -> pd.DataFrame:
    """Return the hours with the sky's cover in tenths, and with its infrared radiation on level ground in W/m².

    Each day's cover is its diffuse fraction, stretched from a clear sky's to 1. The sky's emissivity is Clark and
    Allen's (1978) with Walton's term for cloud, as in EnergyPlus.
    """
    day_totals = hours[["ghi", "dhi"]].resample("D").transform("sum")
    diffuse_fraction = day_totals["dhi"] / day_totals["ghi"]
    cover = _OVERCAST_TENTHS * (diffuse_fraction - _CLEAR_DIFFUSE_FRACTION) / _DIFFUSE_FRACTION_RANGE
    # A day without any light counts as overcast.
    cover = cover.fillna(_OVERCAST_TENTHS).clip(0, _OVERCAST_TENTHS).round()

    dew_point_kelvin = hours["temp_dew"] + _ZERO_CELSIUS_KELVIN
    clear_emissivity = 0.787 + 0.764 * np.log(dew_point_kelvin / 273)
    cloud_factor = 1 + 0.0224 * cover - 0.0035 * cover**2 + 0.00028 * cover**3
    emissivity = (clear_emissivity * cloud_factor).clip(upper=1)
    air_kelvin = hours["temp_air"] + _ZERO_CELSIUS_KELVIN
    infrared = emissivity * _STEFAN_BOLTZMANN * air_kelvin**4
    return hours.assign(cover=cover, infrared=infrared)


def _epw_header(attrs: Mapping[str, Any], hours: pd.DataFrame) -> list[str]:
    """Return the eight lines that start an EPW file. `attrs` are those of the site's series."""
    place = attrs["place"]
    location = [
        _text_field(place["name"]),
        "-",  # state
        "-",  # country
        _SOURCE,
        "999999",  # WMO station number
        f"{place['lat']:.5f}",
        f"{place['lon']:.5f}",
        f"{ZONE_HOURS:.1f}",
        f"{place['elevation']:.0f}",
    ]
    has_leap_day = "Yes" if len(hours) > _COMMON_YEAR_HOURS else "No"
    methods = _methods_comment(derived="humidity; sky cover; sky infrared")
    first_weekday = hours.index[0].day_name()
    return [
        f"LOCATION,{','.join(location)}",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        f"HOLIDAYS/DAYLIGHT SAVINGS,{has_leap_day},0,0,0",
        f"COMMENTS 1,{_text_field(_origin_comment(attrs))}",
        f"COMMENTS 2,{methods} All other fields are marked missing.",
        f"DATA PERIODS,1,1,Data,{first_weekday},1/1,12/31",
    ]


def _epw_row(hour: Any, albedo: float) -> str:
    """Return the line of an EPW file for one of the `itertuples` of the hours. Nines mark a field as missing."""
    start = hour.Index
    fields = [
        f"{start.year}",
        f"{start.month}",
        f"{start.day}",
        f"{start.hour + 1}",  # Hours run from 1 to 24, and name the end of their interval.
        _MIDDLE_MINUTE,
        _EPW_FLAGS,
        f"{hour.temp_air:.1f}",
        f"{hour.temp_dew:.1f}",
        f"{hour.humidity:.0f}",
        f"{hour.pressure:.0f}",
        "9999",  # extraterrestrial horizontal radiation
        "9999",  # extraterrestrial direct normal radiation
        f"{hour.infrared:.0f}",
        f"{hour.ghi:.0f}",
        f"{hour.dni:.0f}",
        f"{hour.dhi:.0f}",
        "999999",  # global horizontal illuminance
        "999999",  # direct normal illuminance
        "999999",  # diffuse horizontal illuminance
        "9999",  # zenith luminance
        "0",  # wind direction
        f"{hour.wind_speed:.1f}",
        f"{hour.cover:.0f}",  # total sky cover
        f"{hour.cover:.0f}",  # opaque sky cover
        "9999",  # visibility
        "99999",  # ceiling height
        "9",  # present weather observation
        "999999999",  # present weather codes
        "999",  # precipitable water
        "0.999",  # aerosol optical depth
        "0",  # snow depth
        "88",  # days since the last snowfall, where 88 means at least so many
        f"{albedo:.3f}",
        "999",  # liquid precipitation depth
        "99",  # liquid precipitation quantity
    ]
    return ",".join(fields)


def _sam_header(attrs: Mapping[str, Any]) -> list[str]:
    """Return the two lines that name and give the facts of the place. `attrs` are those of the site's series."""
    place = attrs["place"]
    description = f"{_origin_comment(attrs)} {_methods_comment(derived='humidity')}"
    facts = {
        "Source": _SOURCE,
        "Location ID": "0",
        "City": _text_field(place["name"]),
        "State": "-",
        "Country": "-",
        "Latitude": f"{place['lat']:.5f}",
        "Longitude": f"{place['lon']:.5f}",
        "Time Zone": f"{ZONE_HOURS}",
        "Elevation": f"{place['elevation']:.0f}",
        "Local Time Zone": f"{ZONE_HOURS}",
        "Description": _text_field(description),
    }
    return [",".join(facts.keys()), ",".join(facts.values())]


def _sam_row(hour: Any, albedo: float) -> str:
    """Return the line of SAM's CSV for one of the `itertuples` of the hours."""
    start = hour.Index
    fields = [
        f"{start.year}",
        f"{start.month}",
        f"{start.day}",
        f"{start.hour}",
        _MIDDLE_MINUTE,
        f"{hour.ghi:.1f}",
        f"{hour.dni:.1f}",
        f"{hour.dhi:.1f}",
        f"{hour.temp_air:.1f}",
        f"{hour.temp_dew:.1f}",
        f"{hour.humidity:.0f}",
        f"{hour.pressure / _PASCALS_PER_MILLIBAR:.0f}",
        f"{hour.wind_speed:.1f}",
        "0",  # wind direction
        f"{albedo:.3f}",
    ]
    return ",".join(fields)


def _origin_comment(attrs: Mapping[str, Any]) -> str:
    """Return the comment that says where the weather comes from. `attrs` are those of the site's series."""
    origin = "SYNTHETIC weather and no measurements"
    if "given" in attrs:
        origin = f"Radiation follows the records {Path(attrs['given']).name}; its gaps and all else are SYNTHETIC"
    comment = (
        f"{origin}: {attrs['weather']}; stations {Path(attrs['stations']).name}; "
        f"siamsun {__version__} format {FORMAT_VERSION}."
    )
    if attrs["shaded"]:
        comment += " Radiation is shaded by the skyline."
    return comment


def _methods_comment(derived: str) -> str:
    """Return the comment that says which fields are modelled, which are derived from those, and which are constant."""
    return (
        "Modelled as hourly means: global + direct + diffuse radiation; dry bulb; dew point. "
        f"Derived from those: {derived}. Constant: wind speed; wind direction; pressure; albedo."
    )


def _text_field(text: object) -> str:
    """Return text as one field. Neither format has quoting, so commas, quotes and control characters become spaces."""
    words = re.sub(r'[,"\x00-\x1f]', " ", str(text)).split()
    return str(without_formula(" ".join(words)))


def _write_lines(lines: Iterable[str], target: Path) -> None:
    with new_file(target) as staged:
        staged.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="")
