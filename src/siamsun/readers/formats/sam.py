"""The CSV of NREL's System Advisor Model, in which the NSRDB comes too: two rows on the place, then the hours."""

from functools import partial

from siamsun.readers.formats.layout import Layout, Place, starts_with_digit
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_HEADING_ROWS = 3
# The names of columns are compared in lower case.
_TIME_COLUMNS = {"year": "year", "month": "month", "day": "day", "time": "hour", "minute": "minute"}
_REQUIRED_NAMES = {"year", "month", "day", "hour"}
_GHI_NAMES = ("ghi", "gh", "global", "global horizontal", "global horizontal irradiance")


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a weather file for SAM or from the NSRDB, or None for any other file."""
    if len(reading.head) < _HEADING_ROWS:
        return None
    fact_names, fact_values, names = reading.head[:_HEADING_ROWS]
    facts = {name.strip().lower(): value for name, value in zip(fact_names, fact_values, strict=False)}
    lat = facts.get("latitude", facts.get("lat"))
    lon = facts.get("longitude", facts.get("lon"))
    zone = facts.get("time zone", facts.get("tz"))
    if lat is None or lon is None or zone is None:
        return None
    spellings = {name.strip().lower(): name.strip() for name in names}
    if not _REQUIRED_NAMES.issubset(spellings):
        return None

    columns: dict[Key, str] = {role: spellings[name] for role, name in _TIME_COLUMNS.items() if name in spellings}
    columns["ghi"] = next((spellings[name] for name in _GHI_NAMES if name in spellings), "GHI")
    return Layout(
        rows_above=_HEADING_ROWS,
        names=names,
        columns=columns,
        units={columns["ghi"]: "W/m2"},
        place=Place(lat, lon),
        station=facts.get("city", "").strip("- "),
        zone=float(zone),
        # With minutes, a value is that of its instant; without, that of the hour which begins then.
        stamps="middle" if "minute" in columns else "start",
        modelled=facts.get("source", "").strip().upper() == "NSRDB",
        is_data=partial(starts_with_digit, columns["year"]),
    )
