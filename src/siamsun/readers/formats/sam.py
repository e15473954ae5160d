"""The CSV of NREL's System Advisor Model, in which the NSRDB comes too: two rows on the place, then the hours."""

from siamsun.readers.formats.layout import Layout, starts_with_digit
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.sheet import Key

_ROLES = {"year": "year", "month": "month", "day": "day", "hour": "time", "minute": "minute"}
_GHI = ("ghi", "gh", "global", "global horizontal", "global horizontal irradiance")


def layout(reading: Reading) -> Layout | None:
    if len(reading.head) < 3:
        return None
    keys, values, names = reading.head[:3]
    facts = {key.strip().lower(): value for key, value in zip(keys, values, strict=False)}
    lat, lon, zone = (
        facts.get(a, facts.get(b)) for a, b in (("latitude", "lat"), ("longitude", "lon"), ("time zone", "tz"))
    )
    own = {name.strip().lower(): name.strip() for name in names}
    if lat is None or lon is None or zone is None or not {"year", "month", "day", "hour"} <= own.keys():
        return None
    columns: dict[Key, str] = {role: own[name] for name, role in _ROLES.items() if name in own}
    columns["ghi"] = next((own[name] for name in _GHI if name in own), "GHI")
    return Layout(
        3,
        names,
        columns,
        {columns["ghi"]: "W/m2"},
        place=(lat, lon),
        station=facts.get("city", "").strip("- "),
        zone=float(zone),
        # With minutes, a value is that of its instant; without, that of the hour which begins then.
        stamps="middle" if "minute" in own else "start",
        is_data=starts_with_digit(own["year"]),
    )
