"""NASA POWER's CSV, for a point or a region: hourly, daily, monthly or climatology."""

import re

from siamsun.errors import InputError
from siamsun.readers.formats.layout import Layout, lines_of, row_of, stated
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key
from siamsun.readers.tables.words import MONTHS

_GHI = "ALLSKY_SFC_SW_DWN"
_WHEN_AND_WHERE: dict[Key, str] = {
    "year": "YEAR", "month": "MO", "day": "DY", "doy": "DOY", "time": "HR", "lat": "LAT", "lon": "LON",
}  # fmt: skip


def layout(reading: Reading) -> Layout | None:
    lines = lines_of(reading)
    if lines[0].strip() != "-BEGIN HEADER-":
        return None
    top = row_of(lines, "-END HEADER-", "line -END HEADER-") + 1
    names = [name.strip() for name in reading.head[top]]
    if len(names) < 2:
        return None
    units = {match[1]: match[2] for line in lines[:top] if (match := re.match(r"(\w+) .*\(([^()]*)\)\s*$", line))}
    found = Layout(top + 1, names, dict(_WHEN_AND_WHERE), units, stamps="start")
    if "LAT" not in names:
        found.place = stated(lines, r"Latitude +(-?[\d.]+)"), stated(lines, r"Longitude +(-?[\d.]+)")
    if any(line.endswith("in UTC") for line in lines[:top]):
        found.zone = 0
    elif found.place:
        # POWER's local solar time goes by bands of 15°.
        found.zone = round(float(found.place[1]) / 15)
    if "PARAMETER" not in names:
        found.columns |= {"ghi": _GHI, "tmax": "T2M_MAX", "tmin": "T2M_MIN"}
        return found
    # By the month, T2M_MAX is the hottest hour and not the mean of the days' maxima, so only radiation serves.
    if _GHI not in units:
        raise InputError(
            f"{reading.label} has no {_GHI}, and POWER's monthly T2M_MAX and T2M_MIN are the extremes of each month. "
            "Download that radiation, or the temperatures by the day."
        )
    found.columns |= {MONTHS[name.lower()]: name for name in names if name.lower() in MONTHS}
    found.derived["element"] = lambda _: f"ghi ({units[_GHI]})"
    found.is_data = lambda row: row["PARAMETER"] == _GHI
    return found
