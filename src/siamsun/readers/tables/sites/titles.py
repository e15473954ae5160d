"""The titles that only tables of sites and plants have.

Each pattern matches a whole title, once that is squashed to its letters and digits. So a title with any further word,
such as "azimuth (from south)" or "capacity (MWac)", is never taken.
"""

import re
import unicodedata
from typing import NamedTuple

from siamsun.readers.tables.words import squashed


def pattern(text: str) -> re.Pattern[str]:
    """Compile a pattern for squashed text, in which the Thai vowel ำ is split in two."""
    return re.compile(unicodedata.normalize("NFKC", text))


PLANT_NAME = pattern("plant|plantname|farm|project|projectname|(ชื่อ)?(โรงไฟฟ้า|โครงการ)")
# These name a place only where nothing else does.
OTHER_NAME = pattern("(building|plot|parcel|factory|customer|client)(name)?|(ชื่อ)?(โรงงาน|อาคาร|แปลง|ลูกค้า|สถานที่)")
# A plant's name goes before that of any column but the first of these. A site's goes before only the second.
OWN_NAME = pattern("name")
AREA_NAME = pattern("city|province|จังหวัด")

_METRES = "(m|metres?|meters?|ม|เมตร|deg|degrees)?"
EASTING = pattern(f"(utm|point|coord|พิกัด)*(easting|east|e|x|ตะวันออก)(utm|coord|coordinate)?{_METRES}")
NORTHING = pattern(f"(utm|point|coord|พิกัด)*(northing|north|n|y|เหนือ)(utm|coord|coordinate)?{_METRES}")
ZONE = pattern(".*(zone|โซน|epsg).*|utm")

_OF = "(surface|module|panel|array|pv)?"
_DEGREES = "(in)?(deg|degrees?|องศา)?"
_FROM_NORTH = "(clockwise)?(fromnorth|0n|n0|0north|north0|180s|s180|180south|south180|compass)*"
_PERCENT = "(pct|percent|ร้อยละ)?"
_HEIGHT_UNIT = "(m|metres?|meters?|masl|mmsl|msl|ม|เมตร|ft|feet)?"


class Titles(NamedTuple):
    """The titles of one setting's column, from the plainest to the loosest. None matches where there is no such."""

    plain: str | None
    likely: str | None = None
    """These count only if most of the cells can be read."""
    possible: str | None = None
    """These count only if all of the cells can be read."""


SETTINGS = {
    "tilt": Titles(
        f"{_OF}tilt(angle)?{_DEGREES}|มุมเอียง(แผง|ของแผง)?{_DEGREES}",
        f"({_OF}inclination|roof(pitch|tilt|slope|angle)|ความเอียง|(มุม|ความชัน|ความลาดเอียง)หลังคา){_DEGREES}",
    ),
    "azimuth": Titles(
        f"({_OF}azimuth(angle)?|มุมทิศ){_DEGREES}{_FROM_NORTH}{_DEGREES}",
        f"(({_OF}|roof)(orientation|facing|faces|direction|azimuth|azi)|ทิศ(ทาง)?(แผง|ของแผง|หลังคา)?|(มุม)?อะซิมุ[ทธ])"
        + _DEGREES,
    ),
    "mount": Titles(
        "mount|mounting",
        "(mount|mounting|racking)type|racking|(ประเภท|รูปแบบ|ลักษณะ)?การติดตั้ง",
        "(installation|array|system|plant)?type|installation|ประเภท",
    ),
    "losses": Titles(f"(system|total)?loss(es)?{_PERCENT}|(การ|ค่า|ความ)?สูญเสีย(ของระบบ|ในระบบ)?{_PERCENT}"),
    "dc_ac": Titles("(อัตราส่วน)?dc(to)?ac(ratio)?|ilr|inverterload(ing)?ratio"),
    "temp_coefficient": Titles(
        f"(temp(erature)?coef(f|ficient)?|สัมประสิทธิ์อุณหภูมิ)(of)?(pmax|power)?{_PERCENT}(per)?(k|c|degc)?"
    ),
    "wind_speed": Titles(None, "(wind|windspeed|ความเร็วลม)(ms|mps|ms1|เมตรวินาที)?"),
    "albedo": Titles("(ground)?albedo|อัลบีโด"),
    "elevation": Titles(
        None, f"(site|ground)?(elevation|elev|ele|altitude|ระดับความสูง|ความสูง(จาก|เหนือ)ระดับน้ำทะเล){_HEIGHT_UNIT}"
    ),
}
# It says whether a plant tracks the sun, perhaps beside a column of mounts.
TRACKING = Titles(None, "track(er|ing|s)")

MEGAWATTS_PER_UNIT = {"mw": 1.0, "kw": 1e-3, "gw": 1e3, "w": 1e-6, "เมกะวัตต์": 1.0, "กิโลวัตต์": 1e-3}
_POWER = "(installed|dc|peak|pv|plant|system)*(capacity|size|power|ขนาด|(ขนาด)?กำลัง(การ)?(ผลิต)?)(ติดตั้ง|dc|installed)?"
POWER_UNIT = f"(?P<unit>{'|'.join(MEGAWATTS_PER_UNIT)})(p|dc|peak|สูงสุด|พีค)*"
# A name, a unit or both, as in "capacity", "MWp" and "Installed capacity (kWdc)", but not an empty title.
CAPACITY = pattern(f"(?=.)({_POWER})?({POWER_UNIT})?")

# A column that is not read, but has one of these in its title, was probably meant to describe the PV system.
OF_A_SYSTEM = pattern(
    "track|slope|incl[ie]|orient|facing|aspect|tilt|azim|mount|loss|dcac|acdc|coeff|gcr|albedo|wind|bifacial"
    "|มุม|ทิศ|สูญเสีย"
)


def may_name_setting(title: str) -> bool:
    """Say whether a title may be that of a setting or of the capacity."""
    texts = [text for titles in (*SETTINGS.values(), TRACKING) for text in titles if text]
    return any(each.fullmatch(squashed(title)) for each in (CAPACITY, *map(pattern, texts)))
