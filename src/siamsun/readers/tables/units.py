"""Units as headers and `--input-units` spell them."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from siamsun.errors import InputError
from siamsun.physics.clearsky import MJ_PER_CALORIE
from siamsun.readers.tables.words import plain

BRACKETS = re.compile(r"\(.*?\)|\[.*?\]", re.DOTALL)
# The units that messages offer.
CHOICES = "MJ, kWh, Wh, cal/cm2 or W for radiation and h for sunshine; add /month for monthly totals, as in h/month"

# The English for each pattern of Thai. They are replaced in this order, so a long word comes before its parts. With
# ราย before it a period means "hourly", "daily" or "monthly", and ตะวัน is the sun: those are no units.
_THAI_UNITS = {
    "กิโลวัตต์[ -]?ชั่วโมง": "kwh",
    "วัตต์[ -]?ชั่วโมง": "wh",
    "กิโลวัตต์": "kw",
    "วัตต์": "w",
    "เมก[ก]?ะจูล": "mj",
    "แคลอรี่?": "cal",
    r"ตารางเซนติเมตร|ตร\.? ?ซม\.?": "cm",
    r"ตารางเมตร|ตร\.? ?ม\.?": "m",
    r"(?<!ราย)ชั่วโมง|ชม\.?": "h",
    "นาที": "minutes",
    r"(องศา)?เซลเซียส|° ?ซ\.?|องศา ?ซ\.?": "c",
    "องศา": "deg",
    "(?<!ราย)(?<!ตะ)วัน": "day",
    "(?<!ราย)เดือน": "month",
}

_CM2_IN_M2 = 1e4
_JOULES_IN_MJ = 1e6
_SECONDS_IN_HOUR = 3600
_ZERO_CELSIUS_IN_KELVIN = 273.15
# A unit of less than this many MJ/m² or hours is so small that its values may reach a thousand.
_SMALL_UNIT_FACTOR = 0.1
# `MJ_PER_CALORIE` is the MJ/m² in one cal/cm².
_MJ_IN_UNIT = {"mj": 1.0, "kj": 1e-3, "j": 1e-6, "kwh": 3.6, "wh": 0.0036, "cal": MJ_PER_CALORIE / _CM2_IN_M2}
_WATTS_IN_UNIT = {"w": 1.0, "kw": 1000.0}
# How each unit of energy or power is properly written. Patterns try them in this order.
_SYMBOLS = {"mj": "MJ", "kj": "kJ", "kwh": "kWh", "wh": "Wh", "kw": "kW", "w": "W", "cal": "cal", "j": "J"}
_HOURS_IN_UNIT = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1.0),
    **dict.fromkeys(("min", "mins", "minutes"), 1 / 60),
    **dict.fromkeys(("s", "sec", "second", "seconds"), 1 / _SECONDS_IN_HOUR),
}
_TEMPERATURE_SCALES = {
    **dict.fromkeys(("c", "degc", "oc", "celsius"), "C"),
    **dict.fromkeys(("k", "degk", "kelvin"), "K"),
    **dict.fromkeys(("f", "degf", "fahrenheit"), "F"),
}
# The periods over which an amount may be summed.
_PERIODS = {
    **dict.fromkeys(("day", "d"), "day"),
    **dict.fromkeys(("month", "mo", "mon"), "month"),
    **dict.fromkeys(("year", "yr"), "year"),
}
# The lengths that an area is given in, and the digits of exponents and scales such as m-2, d-1 and 0.1.
_AREA_WORDS = ("m", "cm", "sq", "sqm")
_DIGITS_OF_UNITS = ("0", "1", "2")
_UNIT_WORDS = {*_HOURS_IN_UNIT, *_TEMPERATURE_SCALES, *_PERIODS, *_AREA_WORDS, *_DIGITS_OF_UNITS}

# The pieces of the patterns that find a unit in the text that `in_english` gives.
_ENERGY_OR_POWER = "|".join(_SYMBOLS)
_DURATION = "|".join(_HOURS_IN_UNIT)
_ANY_PERIOD = "|".join([*_PERIODS, *_HOURS_IN_UNIT])
# A power of ten may come first, as in 0.1 h, 1/10 h, tenths of h or 10 kJ/m2.
_SCALE = r"(?:(?<![\d.])(?P<scale>0\.0*1|1/10+|tenths? of|10+) ?)?"
# An area may follow, as in /m2, per sq cm or m-2. The only letter that may be joined to it is the d of a day.
_PER_AREA = r"(?:(?:[ /.·*]|per|sq)*(?P<area>c?m)(?![a-ce-z])(?:[ ^]*-?2)?|\b)"
# A period counts only if it hangs on the unit, as in h/month, h per month or h month-1: titles speak of months anyway.
_PER_PERIOD = (
    rf"(?:(?: ?(?:/|per) ?|[.·-])(?P<per>{_ANY_PERIOD})\b"  # /month, per month or .month
    rf"|[ .·]?(?P<inverse>{_ANY_PERIOD})\^?-1)?"  # month-1 or month^-1
)
_UNIT_PATTERNS = {
    "ghi": rf"{_SCALE}(?<![a-z])(?P<name>{_ENERGY_OR_POWER}){_PER_AREA}{_PER_PERIOD}",
    "sunshine": rf"{_SCALE}(?<![a-z])(?P<name>{_DURATION})\b{_PER_PERIOD}",
}
# A unit of radiation as one word, such as mj or the mjm of mjm2.
_RADIATION_WORD = re.compile(rf"({_ENERGY_OR_POWER})(c?m)?")


@dataclass(frozen=True)
class Unit:
    """The unit in which a file gives a quantity."""

    kind: str
    """One of "energy", "power", "hours" and "temperature"."""
    name: str
    """The unit without its scale and its area, such as "mj", "W" or "min". A temperature's is "C", "K" or "F"."""
    factor: float = 1.0
    """What turns a value into MJ/m², W/m² or hours."""
    per: str | None = None
    """The "day", "month" or "year" over which a value is summed, if the unit says."""
    text: str = ""
    """The unit as it is properly written, without `per`."""
    is_given: bool = field(default=False, compare=False)
    """Whether it took `--input-units` to settle the unit."""

    @property
    def label(self) -> str:
        """The whole unit as a person would write it."""
        if self.kind == "temperature":
            return "K" if self.name == "K" else f"°{self.name}"
        return f"{self.text} a {self.per}" if self.per else self.text

    @property
    def reaches_thousands(self) -> bool:
        """Whether values in this unit can be large enough to be written with a thousands mark."""
        return self.kind == "power" or self.factor < _SMALL_UNIT_FACTOR

    def suits(self, quantity: str) -> bool:
        """Say whether a quantity can be measured in this unit."""
        if quantity == "ghi":
            return self.kind in ("energy", "power")
        if quantity == "sunshine":
            return self.kind == "hours"
        return self.kind == "temperature"


def in_english(text: str) -> str:
    """Return the plain text, with Thai and other spellings of units made the usual ones."""
    # Words in camel case are parted, but not symbols such as kWh.
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", text)
    text = plain(text)
    for thai_pattern, english in _THAI_UNITS.items():
        text = re.sub(thai_pattern, f" {english} ", text)
    text = text.replace("_", "/").replace("ต่อ", " per ")
    # kW h, kW-hr and the like.
    text = re.sub(r"\b(k?w)[ ·./-]?hr?\b", r"\1h", text)
    text = re.sub(r"\bsun(shine)?(hours|hrs)\b", "sunshine h", text)
    # A langley is one cal/cm².
    text = re.sub(r"\b(langleys?|ly)\b", "cal cm", text)
    return " ".join(text.split())


def tokens(text: str) -> list[str]:
    """Return the words, runs of digits and percent signs of a text, in lower case and with its units in English."""
    return re.findall(r"[a-z]+|[ก-๎]+|\d+|%", in_english(text))


def is_unit_word(token: str) -> bool:
    """Say whether one of a text's `tokens` can be part of a unit."""
    return token in _UNIT_WORDS or bool(_RADIATION_WORD.fullmatch(token))


def unit_in(text: str, quantity: str) -> Unit | None:
    """Return the unit that a text names for a quantity, or None. What stands in brackets is looked at first."""
    if quantity not in _UNIT_PATTERNS:
        return _temperature_unit_in(text)
    text = in_english(text)
    unit = _first_unit_in(text, quantity)
    if unit is None or unit.per is not None or unit.kind == "power":
        return unit
    speaks_of_monthly_totals = re.search(r"monthly.* (totals?|sums?)\b|total monthly|รวมรายเดือน", text)
    if speaks_of_monthly_totals and "daily" not in text:
        return replace(unit, per="month")
    return unit


def _temperature_unit_in(text: str) -> Unit | None:
    for word in tokens(text):
        if word in _TEMPERATURE_SCALES:
            return Unit("temperature", _TEMPERATURE_SCALES[word])
    return None


def _first_unit_in(text: str, quantity: str) -> Unit | None:
    """Return the first unit of radiation or sunshine in the brackets of a text in English, or else in all of it."""
    bracketed = [bracket[1:-1].strip() for bracket in BRACKETS.findall(text)]
    for part in (*bracketed, text):
        for match in re.finditer(_UNIT_PATTERNS[quantity], part):
            # A lone letter is a unit only with an area, or with nothing else around it.
            is_lone_letter = match["name"] in ("w", "j", "s") and not match.groupdict().get("area")
            if is_lone_letter and match.group() != part:
                continue
            # Outside brackets, a number after other words is no scale: it may belong to those words.
            may_be_scaled = part in bracketed or match.start() == 0
            scale = _scale_factor(match["scale"]) if may_be_scaled else 1.0
            return _radiation_unit(match, scale) if quantity == "ghi" else _duration_unit(match, scale)
    return None


def _scale_factor(scale: str | None) -> float:
    """Return the factor that a scale such as 0.1, 1/10 or "tenths of" stands for."""
    if not scale:
        return 1.0
    return 0.1 if "tenth" in scale else float(Fraction(scale))


def _with_scale(symbol: str, scale: float) -> str:
    """Return a unit's symbol, with its scale before it if it has one."""
    return symbol if scale == 1 else f"{scale:g} {symbol}"


def _duration_unit(match: re.Match[str], scale: float) -> Unit:
    """Return the unit of sunshine that its pattern has matched. Refuse one such as h.mm, in which 7.45 is 7:45."""
    name = match["name"]
    period = match["per"] or match["inverse"] or ""
    following_text = match.string[match.end() :]
    minutes_follow = re.match(r" ?\. ?(mm|min)", following_text)
    minutes_taken_for_period = "min" in period and "." in match.group()
    if minutes_follow or minutes_taken_for_period:
        raise InputError(f"The unit {match.string!r} packs minutes behind the point. Give decimal hours, or 7:45.")
    return Unit("hours", name, scale * _HOURS_IN_UNIT[name], _PERIODS.get(period), _with_scale(name, scale))


def _radiation_unit(match: re.Match[str], scale: float) -> Unit:
    """Return the unit of radiation that its pattern has matched."""
    name = match["name"]
    period = match["per"] or match["inverse"]
    usual_area = "cm" if name == "cal" else "m"
    area = match["area"] or usual_area
    scale_per_m2 = scale * _CM2_IN_M2 if area == "cm" else scale
    text = _with_scale(f"{_SYMBOLS[name]}/{area}²", scale)
    if name in _WATTS_IN_UNIT:
        return Unit("power", name.upper(), factor=scale_per_m2 * _WATTS_IN_UNIT[name], text=text)
    mj_per_m2 = scale_per_m2 * _MJ_IN_UNIT[name]
    if period in _HOURS_IN_UNIT:
        # Energy in an hour, a minute or a second is a power.
        seconds = _SECONDS_IN_HOUR * _HOURS_IN_UNIT[period]
        watts_per_m2 = mj_per_m2 * _JOULES_IN_MJ / seconds
        return Unit("power", f"{name}/{period}", factor=watts_per_m2, text=f"{text}/{period}")
    return Unit("energy", name, factor=mj_per_m2, per=_PERIODS.get(period), text=text)


def given_units(option: str | None) -> list[Unit]:
    """Return the units of `--input-units`, which may list one for each quantity, parted by commas."""
    if not option:
        return []
    units = []
    for text in option.split(","):
        unit = unit_in(text, "ghi") or unit_in(text, "sunshine") or unit_in(text, "tmax")
        if unit is None or unit.per == "year":
            raise InputError(f"--input-units: unknown unit {text.strip()!r}. Use {CHOICES}.")
        units.append(unit)
    return units


def settle_unit(where: str, quantity: str, stated: Unit | None, given: list[Unit]) -> Unit:
    """Return the unit of a column, from the one that the file has `stated` and those that the user has `given`.

    The two must agree. `where` names the column in an error.
    """
    from_option = next((unit for unit in given if unit.suits(quantity)), None)
    if stated and from_option:
        if not _agree(stated, from_option):
            raise InputError(
                f"{where}: the file states another unit than --input-units does. Drop the option, or mend the header."
            )
        adds_period = stated.per is None and from_option.per is not None
        return replace(stated, per=stated.per or from_option.per, is_given=adds_period)
    unit = replace(from_option, is_given=True) if from_option else stated
    if unit is None:
        if quantity in ("tmax", "tmin"):
            # Only °C passes the test of plausible temperatures, so this is no guess.
            return Unit("temperature", "C")
        raise InputError(f"{where} names no unit. Put one in the header, or add --input-units with {CHOICES}.")
    if unit.per == "year":
        raise InputError(f"{where} holds yearly totals: give daily or monthly values.")
    return unit


def _agree(first: Unit, second: Unit) -> bool:
    """Say whether two units are the same, but that one may name a period where the other names none."""
    if first.kind != second.kind or first.factor != second.factor:
        return False
    if first.kind == "temperature" and first.name != second.name:
        return False
    return first.per is None or second.per is None or first.per == second.per


def in_celsius(values: np.ndarray, name: str) -> np.ndarray:
    """Return temperatures in °C. `name` is that of their unit: "C", "K" or "F"."""
    if name == "K":
        return values - _ZERO_CELSIUS_IN_KELVIN
    if name == "F":
        return (values - 32) / 1.8
    return values
