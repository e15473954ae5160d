"""NASA POWER's CSV, for a point or a region: hourly, daily, monthly or climatology."""

import re

from siamsun.errors import InputError
from siamsun.physics.sun import DEGREES_PER_HOUR
from siamsun.readers.formats.heading import lines_of, row_of, stated
from siamsun.readers.formats.layout import Layout, Place, month_columns
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_GHI = "ALLSKY_SFC_SW_DWN"
_WHEN_AND_WHERE: dict[Key, str] = {
    "year": "YEAR",
    "month": "MO",
    "day": "DY",
    "doy": "DOY",
    "time": "HR",
    "lat": "LAT",
    "lon": "LON",
}
# The heading has a line for each parameter: its name, a description, and its unit in brackets.
_PARAMETER_LINE = re.compile(r"(?P<name>\w+) .*\((?P<unit>[^()]*)\)\s*$")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from NASA POWER, or None for any other file."""
    lines = lines_of(reading)
    if lines[0].strip() != "-BEGIN HEADER-":
        return None
    header_row = row_of(lines, "-END HEADER-", "line -END HEADER-") + 1
    names = [name.strip() for name in reading.head[header_row]]
    if len(names) < 2:
        # The file was read with the wrong delimiter.
        return None

    heading = lines[:header_row]
    # The file of a region has a position in each row.
    place = None if "LAT" in names else _stated_place(lines)
    result = Layout(
        rows_above=header_row + 1,
        names=names,
        columns=dict(_WHEN_AND_WHERE),
        units=_units(heading),
        place=place,
        zone=_zone(heading, place),
        stamps="start",
        modelled=True,
    )
    if "PARAMETER" in names:
        _use_months_across(reading.label, result)
    else:
        result.columns |= {"ghi": _GHI, "tmax": "T2M_MAX", "tmin": "T2M_MIN"}
    return result


def _stated_place(lines: list[str]) -> Place:
    return Place(
        lat=stated(lines, r"Latitude +(-?[\d.]+)", "latitude"),
        lon=stated(lines, r"Longitude +(-?[\d.]+)", "longitude"),
    )


def _units(heading: list[str]) -> dict[str, str]:
    """Return the unit of each parameter that the heading lists."""
    matches = [_PARAMETER_LINE.match(line) for line in heading]
    return {match["name"]: match["unit"] for match in matches if match}


def _zone(heading: list[str], place: Place | None) -> float | None:
    """Return the zone of the times in hours east of Greenwich, or None for a region in local solar time."""
    if any(line.endswith("in UTC") for line in heading):
        return 0
    if place is None:
        return None
    # POWER's local solar time goes by bands of 15°.
    return round(float(place.lon) / DEGREES_PER_HOUR)


def _use_months_across(label: str, monthly: Layout) -> None:
    """Complete the layout of a monthly file or a climatology, in which each parameter has rows of its own.

    By the month, T2M_MAX is the hottest hour and not the mean of the days' maxima, so only radiation serves.
    """
    if _GHI not in monthly.units:
        raise InputError(
            f"{label} has no {_GHI}, and POWER's monthly T2M_MAX and T2M_MIN are the extremes of each month. "
            "Download that radiation, or the temperatures by the day."
        )
    element = f"ghi ({monthly.units[_GHI]})"
    monthly.columns |= month_columns(monthly.names)
    monthly.derived["element"] = lambda _: element
    monthly.also_read = ["PARAMETER"]
    monthly.also_unused = [parameter for parameter in monthly.units if parameter != _GHI and parameter.isupper()]
    monthly.is_data = lambda row: row["PARAMETER"] == _GHI
