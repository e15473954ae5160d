"""The titles that only tables of sites and plants have.

Each pattern matches a whole title, once that is squashed to its letters and digits. So a title with any further word,
such as "azimuth (from south)" or "capacity (MWac)", is never taken.
"""

import re
import unicodedata


def pattern(text: str) -> re.Pattern[str]:
    """Compile a pattern for squashed text, in which the Thai vowel ำ is split in two."""
    return re.compile(unicodedata.normalize("NFKC", text))


PLANT_NAME = pattern(
    "(plant|farm|project|roof|building|plot|parcel|factory)(name)?|(ชื่อ)?(โรงไฟฟ้า|โครงการ|โรงงาน|อาคาร|แปลง)|ชื่อสถานที่"
)
# These name a site better than a plant's or a project's name does. For a plant, only the first does.
OWN_NAME = pattern("name")
SITE_NAME = pattern("(station|stn|site)(name)?|nameofstation|name|ชื่อ|(ชื่อ)?สถานี.*")

_METRES = "(m|metres?|meters?|ม|เมตร|deg|degrees)?"
EASTING = pattern(f"(utm|point|coord|พิกัด)*(easting|east|e|x|ตะวันออก)(utm|coord|coordinate)?{_METRES}")
NORTHING = pattern(f"(utm|point|coord|พิกัด)*(northing|north|n|y|เหนือ)(utm|coord|coordinate)?{_METRES}")
ZONE = pattern("(utm|grid)?(zone|โซน)(utm|no|number)?")

_OF = "(surface|module|panel|array|pv)?"
_DEGREES = "(in)?(deg|degrees?|องศา)?"
_FROM_NORTH = "(clockwise)?(fromnorth|0n|n0|0north|north0|180s|s180|180south|south180|compass)*"
_PERCENT = "(pct|percent|ร้อยละ)?"
HEIGHT_UNIT = "(?P<unit>m|metres?|meters?|masl|mmsl|msl|ม|เมตร|ft|feet)?"

# For each setting, the title that plainly names it, and then one that counts only if most of its cells can be read.
SETTINGS = {
    "tilt": (
        pattern(f"{_OF}tilt(angle)?{_DEGREES}|มุมเอียง(แผง|ของแผง)?{_DEGREES}"),
        pattern(f"({_OF}inclination|roof(pitch|tilt|slope|angle)|ความเอียง|(มุม|ความชัน|ความลาดเอียง)หลังคา){_DEGREES}"),
    ),
    "azimuth": (
        pattern(f"({_OF}azimuth(angle)?|มุมทิศ){_DEGREES}{_FROM_NORTH}{_DEGREES}"),
        pattern(
            f"({_OF}|roof)(orientation|facing|faces|direction|azimuth|azi)|ทิศ(ทาง)?(แผง|ของแผง|หลังคา)?|(มุม)?อะซิมุ[ทธ]"
        ),
    ),
    "mount": (
        pattern("mount|mounting"),
        pattern(
            "(mount|mounting|racking|installation|array|system|plant)?type|racking|installation|tracker|tracking"
            "|(ประเภท|รูปแบบ|ลักษณะ)?การติดตั้ง|ประเภท"
        ),
    ),
    "losses": (pattern(f"(system|total)?loss(es)?{_PERCENT}|(การ|ค่า|ความ)?สูญเสีย(ของระบบ|ในระบบ)?{_PERCENT}"),),
    "dc_ac": (pattern("(อัตราส่วน)?dc(to)?ac(ratio)?|ilr|inverterload(ing)?ratio"),),
    "temp_coefficient": (
        pattern(f"(temp(erature)?coef(f|ficient)?|สัมประสิทธิ์อุณหภูมิ)(of)?(pmax|power)?{_PERCENT}(per)?(k|c|degc)?"),
    ),
    "wind_speed": (pattern("(wind|windspeed|ความเร็วลม)(ms|mps|ms1|เมตรวินาที)?"),),
    "albedo": (pattern("(ground)?albedo|อัลบีโด"),),
    "elevation": (
        pattern(f"(site|ground)?(elevation|elev|ele|altitude|ระดับความสูง|ความสูง(จาก|เหนือ)ระดับน้ำทะเล){HEIGHT_UNIT}"),
    ),
}
# A column that is not read, but has one of these in its title, was probably meant to describe the PV system.
OF_A_SYSTEM = pattern(
    "track|slope|incl[ie]|orient|facing|aspect|tilt|azim|mount|loss|dcac|acdc|coeff|gcr|albedo|wind|bifacial"
    "|มุม|ทิศ|สูญเสีย"
)
