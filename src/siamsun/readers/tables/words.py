"""The English and Thai words that tables use for columns, months and gaps."""

import re
import unicodedata

_DIGITS = str.maketrans("๐๑๒๓๔๕๖๗๘๙−–—", "0123456789---", "\u200b\u200c\u200d\u200e\u200f\ufeff")


def plain(text: str) -> str:
    """Lower case, Western digits, ordinary spaces and signs."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).translate(_DIGITS)
    return text.casefold().strip()


def squashed(text: str) -> str:
    """Only the letters and digits."""
    return re.sub(r"[^a-z0-9φก-๎]", "", plain(text))


def _words(text: str) -> frozenset[str]:
    return frozenset(map(squashed, text.split()))


def _index(spellings: dict[str, str]) -> dict[str, tuple[str, int]]:
    return {squashed(word): (key, rank) for key, words in spellings.items() for rank, word in enumerate(words.split())}


# Each spelling gives a role and a rank. Where two columns could both name the station, the lower rank does.
ROLES = _index(
    {
        "station": "station stationname stnname nameofstation สถานี ชื่อสถานี สถานีตรวจวัด สถานีอุตุนิยมวิทยา "
        "site sitename name ชื่อ stn location place สถานที่ city province จังหวัด",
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
        "ghi": "ghi radiation solarradiation globalradiation globalsolarradiation global solar irradiation irradiance "
        "solarirradiation solarirradiance globalirradiation globalirradiance globalhorizontalirradiance "
        "globalhorizontalirradiation globalhorizontalradiation insolation solarrad globalrad "
        "solarenergy rad srad rs gsr allskysfcswdwn "
        "รังสี รังสีรวม รังสีดวงอาทิตย์ รังสีอาทิตย์ รังสีแสงอาทิตย์ รังสีรวมดวงอาทิตย์ รังสีดวงอาทิตย์รวม ความเข้มรังสี ความเข้มรังสีรวม "
        "ความเข้มรังสีดวงอาทิตย์ ความเข้มรังสีอาทิตย์ "
        "ความเข้มรังสีรวมดวงอาทิตย์ ความเข้มแสง ความเข้มแสงอาทิตย์ พลังงานแสงอาทิตย์",
        "sunshine": "sunshine sunshineduration sunduration sun brightsunshine durationofsunshine ssd tsun ssh "
        "แสงแดด ความยาวนานแสงแดด ความยาวนานของแสงแดด ระยะเวลาแสงแดด ความนานแสงแดด แดด",
        "tmax": "tmax tx maxtemp tempmax maxt maxtemperature temperaturemax maximumtemperature maximumtemp t2mmax "
        "tasmax อุณหภูมิสูงสุด",
        "tmin": "tmin tn mintemp tempmin mint mintemperature temperaturemin minimumtemperature minimumtemp t2mmin "
        "tasmin อุณหภูมิต่ำสุด",
        "element": "element variable parameter quantity ตัวแปร รายการ",
        **{name: name for name in ("c0", "c1", "c2", "c3", "c4", "c", "temp_a", "temp_b", "temp_c", "years")},
        "a": "a angstroma",
        "b": "b angstromb",
        "phi1": "phi1 φ1 phase1",
        "phi2": "phi2 φ2 phase2",
        "temp_slope": "temp_slope",
        "temp_intercept": "temp_intercept",
        **{name: name for name in ("siamsun_format", "record_se", "network_number")},
    }
)
QUANTITIES = ("ghi", "sunshine", "tmax", "tmin")
WHEN = ("date", "time", "minute", "year", "month", "day", "doy")
TEXTS = ("station", "id", "element")
# Words that a header may add to a name without changing what it means.
FILLERS = _words(
    "daily monthly hourly mean average avg total sum per of in on the horizontal surface actual measured observed obs "
    "air value deg degree degrees dec decimal dd dms n e north east start end "
    "ending beginning utc gmt local ict lst thai"
)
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
MONTHS = {squashed(name): number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}

GAP_WORDS = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "none", "-", "--", "---", "missing", "ไม่มีข้อมูล"}
)
GAP_NUMBERS = (-99.0, -99.9, -99.99, -999.0, -999.9, -9999.0, -9999.9, -99999.0)
NOTE = re.compile(r"[#*]|(notes?|sources?|remarks?)\b|หมายเหตุ|ที่มา|แหล่งข้อมูล")
SUMMARIES = _words("mean average avg total sum annual เฉลี่ย ค่าเฉลี่ย รวม ทั้งปี รายปี")
