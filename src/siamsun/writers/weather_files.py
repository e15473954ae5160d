"""Writing a site's hours as a weather file: EnergyPlus's EPW, or the CSV of NREL's System Advisor Model."""

import calendar
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from siamsun.core.period import ZONE_HOURS
from siamsun.core.variables import UNITS, WEATHER_COLUMNS
from siamsun.errors import InputError, some
from siamsun.physics import air
from siamsun.version import FORMAT_VERSION, __version__
from siamsun.writers.frames import as_text
from siamsun.writers.publish import new_file

_SOURCE = "siamsun synthetic"
_STEFAN_BOLTZMANN = 5.6697e-8
# After the sky cover: visibility, ceiling, present weather and its codes, water, aerosols, snow depth and its age.
_EPW_MISSING = "9999,99999,9,999999999,999,0.999,0,88"


def _field(text: object) -> str:
    """Neither format has quotes."""
    return str(as_text(" ".join(re.sub(r'[,"\x00-\x1f]', " ", str(text)).split())))


def _checked(frame: pd.DataFrame, target: Path) -> pd.DataFrame:
    """The hours, with humidity and pressure."""
    facts, advice = frame.attrs, 'Give it siamsun.site_series(lat, lon, step="hour"), as it comes.'
    if "site" in frame and frame["site"].nunique() > 1:
        raise InputError(f"{target.name} can hold one place, and the series has {frame['site'].nunique()}: give one.")
    if "place" not in facts or not isinstance(frame.index, pd.DatetimeIndex):
        raise InputError(f"{target.name} needs a site's series. {advice}")
    if missing := [name for name in WEATHER_COLUMNS if name not in frame]:
        raise InputError(f"{target.name} needs {some(missing)}. {advice}")
    if facts["weather"] == "expected":
        raise InputError(f"{target.name} needs weather, and expected hours have no clouds. Use --typical or --member.")
    local = frame.index.tz_convert(f"Etc/GMT-{ZONE_HOURS}").tz_localize(None)
    year = local[0].year if len(local) else 2023
    if not np.array_equal(
        local, pd.date_range(f"{year}", periods=24 * (365 + calendar.isleap(year)), freq="h", unit="s")
    ):
        raise InputError(
            f"{target.name} needs every hour of one whole year from 1 January, but the series has {len(local):,} steps"
            f"{f' from {local[0]}' if len(local) else ''}. Use --step hour, without --end or --years."
        )
    if facts["units"] != UNITS["W"].cf:
        raise InputError(f"{target.name} is in W/m²: leave out --units and --totals.")
    if (gaps := frame[list(WEATHER_COLUMNS)].isna().any(axis=1)).any():
        raise InputError(f"{target.name} can have no gaps, but the series has one at {frame.index[gaps][0]}.")
    hours = frame[list(WEATHER_COLUMNS)].set_axis(local).astype(float)
    humidity = air.relative_humidity(hours["temp_air"].to_numpy(), hours["temp_dew"].to_numpy()).clip(0, 100)
    return hours.assign(humidity=humidity, pressure=air.pressure(facts["place"]["elevation"]))


def _comments(facts: dict, derived: str) -> tuple[str, str]:
    shade = " Radiation is shaded by the skyline." if facts["shaded"] else ""
    return (
        f"SYNTHETIC weather and no measurements: {facts['weather']}; stations {Path(facts['stations']).name}; "
        f"siamsun {__version__} format {FORMAT_VERSION}.{shade}",
        "Modelled as hourly means: global + direct + diffuse radiation; dry bulb; dew point. "
        f"Derived from those: {derived}. Constant: wind speed; wind direction; pressure; albedo.",
    )


def _save(target: Path, lines: Iterable[str]) -> None:
    with new_file(target) as staged:
        staged.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="")


def _sky(hours: pd.DataFrame) -> pd.DataFrame:
    """Each day's cover in tenths is its diffuse share, stretched from a clear sky's to 1. The infrared is Clark and
    Allen's (1978) with Walton's term for cloud, as in EnergyPlus."""
    days = hours[["ghi", "dhi"]].resample("D").transform("sum")
    cover = (10 * (days["dhi"] / days["ghi"] - 0.15) / 0.85).fillna(10).clip(0, 10).round()
    clear = 0.787 + 0.764 * np.log((hours["temp_dew"] + 273.15) / 273)
    emissivity = (clear * (1 + 0.0224 * cover - 0.0035 * cover**2 + 0.00028 * cover**3)).clip(upper=1)
    return hours.assign(cover=cover, infrared=emissivity * _STEFAN_BOLTZMANN * (hours["temp_air"] + 273.15) ** 4)


def write_epw(frame: pd.DataFrame, target: Path) -> None:
    hours, place = _sky(_checked(frame, target)), frame.attrs["place"]
    first, second = _comments(frame.attrs, "humidity; sky cover; sky infrared")
    head = [
        f"LOCATION,{_field(place['name'])},-,-,{_SOURCE},999999,{place['lat']:.5f},{place['lon']:.5f},{ZONE_HOURS:.1f},"
        f"{place['elevation']:.0f}",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        f"HOLIDAYS/DAYLIGHT SAVINGS,{'Yes' if len(hours) > 8760 else 'No'},0,0,0",
        f"COMMENTS 1,{_field(first)}",
        f"COMMENTS 2,{second} All other fields are marked missing.",
        f"DATA PERIODS,1,1,Data,{hours.index[0].day_name()},1/1,12/31",
    ]
    # Hours run from 1 to 24, and name the end of their interval. SAM takes the sun at the minute given here, so
    # that is 30: with 0, an east wall would gain a tenth.
    rows = (
        f"{t.year},{t.month},{t.day},{t.hour + 1},30,{'?9' * 22},{h.temp_air:.1f},{h.temp_dew:.1f},{h.humidity:.0f},"
        f"{h.pressure:.0f},9999,9999,{h.infrared:.0f},{h.ghi:.0f},{h.dni:.0f},{h.dhi:.0f},999999,999999,999999,9999,0,"
        f"{h.wind_speed:.1f},{h.cover:.0f},{h.cover:.0f},{_EPW_MISSING},{frame.attrs['albedo']:.3f},999,99"
        for t, h in zip(hours.index, hours.itertuples(), strict=True)
    )
    _save(target, [*head, *rows])


def write_sam(frame: pd.DataFrame, target: Path) -> None:
    hours, place = _checked(frame, target), frame.attrs["place"]
    head = [
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,Description",
        f"{_SOURCE},0,{_field(place['name'])},-,-,{place['lat']:.5f},{place['lon']:.5f},{ZONE_HOURS},"
        f"{place['elevation']:.0f},{ZONE_HOURS},{_field(' '.join(_comments(frame.attrs, 'humidity')))}",
        "Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Temperature,Dew Point,Relative Humidity,Pressure,Wind Speed,"
        "Wind Direction,Surface Albedo",
    ]
    # Minute 30 tells SAM to take the sun in the middle of the hour.
    rows = (
        f"{t.year},{t.month},{t.day},{t.hour},30,{h.ghi:.1f},{h.dni:.1f},{h.dhi:.1f},{h.temp_air:.1f},{h.temp_dew:.1f},"
        f"{h.humidity:.0f},{h.pressure / 100:.0f},{h.wind_speed:.1f},0,{frame.attrs['albedo']:.3f}"
        for t, h in zip(hours.index, hours.itertuples(), strict=True)
    )
    _save(target, [*head, *rows])
