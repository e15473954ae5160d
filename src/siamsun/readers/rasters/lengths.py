"""The units in which rasters give heights."""

import re
import unicodedata

FOOT_METRES = 0.3048
_GRAVITY_M_S2 = 9.80665
_METRES_IN_UNIT = {
    r"|m|gpm|masl|m ?(above|a\.?s\.?l|msl).*|met(er|re)s?\b.*": 1.0,
    r"km|kilomet(er|re)s?": 1000.0,
    r"dm|decimet(er|re)s?": 0.1,
    r"cm|centimet(er|re)s?": 0.01,
    r"mm|millimet(er|re)s?": 0.001,
    r"(us[ _-]?(survey[ _])?)?(ft|foot|feet)(us)?": FOOT_METRES,
    # Geopotential, as in ERA5.
    r"m\W*2[ .]?(s\W*-2|/ ?s\W*2)|j ?(/kg|kg\W*-1)": 1 / _GRAVITY_M_S2,
}


def metres_in(unit: str) -> float | None:
    """Return the metres in a unit of height, or None if it is no such unit. No name at all stands for the metre."""
    spelling = unicodedata.normalize("NFKC", unit).replace("−", "-").strip().lower()
    for pattern, metres in _METRES_IN_UNIT.items():
        if re.fullmatch(pattern, spelling):
            return metres
    return None
