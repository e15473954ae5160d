"""The English and Thai words that tables use for columns, months and gaps.

A column's role is what it holds: "station", "lat", "date", "ghi" and so on. `ROLES` has the spellings of each.
"""

import re
import unicodedata
from typing import NamedTuple

_THAI_DIGITS = "๐๑๒๓๔๕๖๗๘๙"
_MINUS_AND_DASHES = "−–—"
_INVISIBLE_MARKS = "\u200b\u200c\u200d\u200e\u200f\ufeff"
_TO_ASCII = str.maketrans(_THAI_DIGITS + _MINUS_AND_DASHES, "0123456789---", _INVISIBLE_MARKS)


def plain(text: str) -> str:
    """Return text in lower case and without padding, with Western digits and ordinary spaces and signs."""
    if not text.isascii():
        # People type these two for a degree sign, and normalising would turn them into something else.
        text = text.replace("º", "°").replace("˚", "°")
        text = unicodedata.normalize("NFKC", text).translate(_TO_ASCII)
    return text.casefold().strip()


def squashed(text: str) -> str:
    """Return only the digits and the Latin and Thai letters of the plain text, and any φ."""
    return re.sub(r"[^a-z0-9φก-๎]", "", plain(text))


def _set_of_words(text: str) -> frozenset[str]:
    """Return the words of a text, each squashed."""
    return frozenset(map(squashed, text.split()))


class Role(NamedTuple):
    """What a column's title says that the column holds."""

    name: str
    rank: int
    """How good a name the title is, with 0 the best. Of two columns that could name the station, the better does."""


# The roles whose cells are measurements, those whose cells are dates or times, and those whose cells stay text.
QUANTITIES = ("ghi", "sunshine", "tmax", "tmin")
TIME_ROLES = ("date", "time", "minute", "year", "month", "day", "doy")
# A quantity may have a column that names the source of each of its values.
SOURCE_ROLES = {quantity: f"{quantity} source" for quantity in QUANTITIES}
TEXT_ROLES = ("station", "id", "element", *SOURCE_ROLES.values())

# The spellings of each role, parted by spaces, with the best first.
_SPELLINGS = {
    "station": (
        "station stationname stnname nameofstation สถานี ชื่อสถานี สถานีตรวจวัด สถานีอุตุนิยมวิทยา "
        "site sitename name ชื่อ stn location place สถานที่ city province จังหวัด"
    ),
    "id": "stationid stationcode stationno stnid stncode wmoid wmo รหัสสถานี รหัส siteid id code",
    "lat": "lat latitude ละติจูด ละติจูต แลตติจูด เส้นรุ้ง",
    "lon": "lon long lng longitude longtitude ลองจิจูด ลองติจูด ลองจิจูต ลองกิจูด เส้นแวง",
    "date": "date datetime timestamp วันที่ วันเดือนปี วดป วันเวลา วันที่และเวลา obsdate yyyymmdd",
    "time": "time เวลา hour hr ชั่วโมง",
    "minute": "minute นาที",
    "year": "year yr yyyy ปี พศ คศ ปีพศ ปีคศ yearbe yearce yearad",
    "month": "month mo mm mon เดือน yearmonth เดือนปี",
    "day": "day dy dd วัน",
    "doy": "doy dayofyear",
    "ghi": (
        "ghi radiation solarradiation globalradiation globalsolarradiation global solar irradiation irradiance "
        "solarirradiation solarirradiance globalirradiation globalirradiance globalhorizontalirradiance "
        "globalhorizontalirradiation globalhorizontalradiation insolation solarrad globalrad "
        "solarenergy rad srad rs gsr allskysfcswdwn "
        "รังสี รังสีรวม รังสีดวงอาทิตย์ รังสีอาทิตย์ รังสีแสงอาทิตย์ รังสีรวมดวงอาทิตย์ รังสีดวงอาทิตย์รวม "
        "ความเข้มรังสี ความเข้มรังสีรวม ความเข้มรังสีดวงอาทิตย์ ความเข้มรังสีอาทิตย์ "
        "ความเข้มรังสีรวมดวงอาทิตย์ ความเข้มแสง ความเข้มแสงอาทิตย์ พลังงานแสงอาทิตย์"
    ),
    "sunshine": (
        "sunshine sunshineduration sunduration sun brightsunshine durationofsunshine ssd tsun ssh "
        "แสงแดด ความยาวนานแสงแดด ความยาวนานของแสงแดด ระยะเวลาแสงแดด ความนานแสงแดด แดด"
    ),
    "tmax": (
        "tmax tx maxtemp tempmax maxt maxtemperature temperaturemax maximumtemperature maximumtemp t2mmax "
        "tasmax อุณหภูมิสูงสุด"
    ),
    "tmin": (
        "tmin tn mintemp tempmin mint mintemperature temperaturemin minimumtemperature minimumtemp t2mmin "
        "tasmin อุณหภูมิต่ำสุด"
    ),
    # In a table with months or days across, this column names the quantity of each row.
    "element": "element variable parameter quantity ตัวแปร รายการ",
    # The rest are the columns of station tables.
    "c0": "c0",
    "c1": "c1",
    "c2": "c2",
    "c3": "c3",
    "c4": "c4",
    "c": "c",
    "temp_a": "temp_a",
    "temp_b": "temp_b",
    "temp_c": "temp_c",
    "years": "years",
    "a": "a angstroma",
    "b": "b angstromb",
    "phi1": "phi1 φ1 phase1",
    "phi2": "phi2 φ2 phase2",
    "temp_slope": "temp_slope",
    "temp_intercept": "temp_intercept",
    "siamsun_format": "siamsun_format",
    "record_se": "record_se",
    "network_number": "network_number",
}
# The role that each squashed spelling names.
ROLES = {
    squashed(spelling): Role(name, rank)
    for name, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split())
}

# Words that a header may add to a name without changing what it means.
FILLERS = _set_of_words(
    "daily monthly hourly mean average avg total sum per of in on the horizontal surface actual measured observed obs "
    "air value deg degree degrees dec decimal dd dms n e north east start end "
    "ending beginning utc gmt local ict lst thai"
)
# Thai has no spaces between words, so its fillers are looked for within the text.
THAI_FILLERS = re.compile(plain("เฉลี่ย|ของ|รายวัน|รายเดือน|รายชั่วโมง|ปริมาณ|ค่า|ต่อ|เหนือ|ตะวันออก|จำนวน|อากาศ"))

_MONTH_NAMES = (
    "january jan มกราคม มค มกรา",
    "february feb กุมภาพันธ์ กพ กุมภา",
    "march mar มีนาคม มีค มีนา",
    "april apr เมษายน เมย เมษา",
    "may พฤษภาคม พค พฤษภา",
    "june jun มิถุนายน มิย มิถุนา",
    "july jul กรกฎาคม กรกฏาคม กค กรกฎา",
    "august aug สิงหาคม สค สิงหา",
    "september sep sept กันยายน กย กันยา",
    "october oct ตุลาคม ตค ตุลา",
    "november nov พฤศจิกายน พย พฤศจิกา",
    "december dec ธันวาคม ธค ธันวา",
)
# The month, from 1 to 12, that each squashed name stands for.
MONTHS = {squashed(name): number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}

# What stands in a cell in place of a missing value.
GAP_WORDS = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "none", "-", "--", "---", "missing", "ไม่มีข้อมูล"}
)
GAP_NUMBERS = (-99.0, -99.9, -99.99, -999.0, -999.9, -9999.0, -9999.9, -99999.0)
# How the plain text of a note begins.
NOTE = re.compile(r"[#*]|(notes?|sources?|remarks?)\b|หมายเหตุ|ที่มา|แหล่งข้อมูล")
# The labels of rows and columns that sum up others.
SUMMARIES = _set_of_words("mean average avg total sum annual เฉลี่ย ค่าเฉลี่ย รวม ทั้งปี รายปี")
