"""Units as headers and `--input-units` spell them."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from siamsun.errors import InputError
from siamsun.physics.clearsky import MJ_PER_CALORIE
from siamsun.readers.tables.words import plain

_THAI = {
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
# MJ in each unit of energy; watts in each unit of power.
_ENERGY = {"mj": 1.0, "kj": 1e-3, "j": 1e-6, "kwh": 3.6, "wh": 0.0036, "cal": MJ_PER_CALORIE / 1e4}
_POWER = {"w": 1.0, "kw": 1000.0}
_RADIATION = re.compile(r"(mj|kj|kwh|wh|kw|w|cal|j)(c?m)?")
_HOURS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1.0),
    **dict.fromkeys(("min", "mins", "minutes"), 1 / 60),
    **dict.fromkeys(("s", "sec", "second", "seconds"), 1 / 3600),
}
_DEGREES = {
    **dict.fromkeys(("c", "degc", "oc", "celsius"), "C"),
    **dict.fromkeys(("k", "degk", "kelvin"), "K"),
    **dict.fromkeys(("f", "degf", "fahrenheit"), "F"),
}
_PER = {"day": "day", "d": "day", "month": "month", "mo": "month", "mon": "month", "year": "year", "yr": "year"}
# A period counts only if it hangs on the unit, as in h/month, h per month or h month-1: titles speak of months anyway.
_PERIODS = "|".join((*_PER, *_HOURS))
_TAIL = rf"(?:(?: ?(?:/|per) ?|[.·-])(?P<per>{_PERIODS})\b|[ .·]?(?P<inverse>{_PERIODS})\^?-1)?"
_SCALE = r"(?:(?<![\d.])(?P<scale>0\.0*1|1/10+|tenths? of|10+) ?)?"
_PER_AREA = r"(?:(?:[ /.·*]|per|sq)*(?P<area>c?m)(?![a-ce-z])(?:[ ^]*-?2)?|\b)"
_FORMS = {
    "ghi": rf"{_SCALE}(?<![a-z])(?P<name>mj|kj|kwh|wh|kw|w|cal|j){_PER_AREA}{_TAIL}",
    "sunshine": rf"{_SCALE}(?<![a-z])(?P<name>{'|'.join(_HOURS)})\b{_TAIL}",
}
BRACKETS = re.compile(r"\(.*?\)|\[.*?\]", re.DOTALL)
_AREA = ("m", "cm", "sq", "sqm", "1", "2")
CHOICES = "MJ, kWh, Wh, cal/cm2 or W for radiation and h for sunshine; add /month for monthly totals, as in h/month"


@dataclass(frozen=True)
class Unit:
    kind: str
    """energy, power, hours or temperature"""
    name: str
    factor: float = 1.0
    """To MJ/m², W/m² or hours."""
    per: str | None = None
    text: str = ""

    @property
    def label(self) -> str:
        """As a person would write it."""
        if self.kind == "temperature":
            return "K" if self.name == "K" else f"°{self.name}"
        return self.text + (f" a {self.per}" if self.per else "")

    def suits(self, quantity: str) -> bool:
        return self.kind in {"ghi": ("energy", "power"), "sunshine": ("hours",)}.get(quantity, ("temperature",))

    @property
    def reaches_thousands(self) -> bool:
        return self.kind == "power" or self.factor < 0.1


def _in_english(text: str) -> str:
    """Lower case, with Thai and other spellings of units made the usual ones."""
    text = plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", text))
    for pattern, word in _THAI.items():
        text = re.sub(pattern, f" {word} ", text)
    text = re.sub(r"\b(k?w)[ ·./-]?hr?\b", r"\1h", text.replace("_", "/").replace("ต่อ", " per "))
    text = re.sub(r"\b(langleys?|ly)\b", "cal cm", re.sub(r"\bsun(shine)?(hours|hrs)\b", "sunshine h", text))
    return " ".join(text.split())


def tokens(text: str) -> list[str]:
    return re.findall(r"[a-z]+|[ก-๎]+|\d+|%", _in_english(text))


def is_unit_word(token: str) -> bool:
    return bool(_RADIATION.fullmatch(token)) or token in (*_HOURS, *_DEGREES, *_PER, *_AREA, "0")


def unit_in(text: str, quantity: str) -> Unit | None:
    """The unit that the text names for a quantity, if it names one. What is in brackets comes first."""
    if quantity not in _FORMS:
        return next((Unit("temperature", _DEGREES[word]) for word in tokens(text) if word in _DEGREES), None)
    text = _in_english(text)
    totals = re.search(r"monthly.* (totals?|sums?)\b|total monthly|รวมรายเดือน", text) and "daily" not in text
    for part in (*(bracket[1:-1].strip() for bracket in BRACKETS.findall(text)), text):
        for match in re.finditer(_FORMS[quantity], part):
            # A lone letter is a unit only with an area, or with nothing else around it.
            bare = match["name"] in ("w", "j", "s") and not match.groupdict().get("area")
            if not bare or match[0] == part:
                unit = _unit_of(match, part[match.end() :], scaled=part != text or match.start() == 0)
                return replace(unit, per="month") if totals and unit.per is None and unit.kind != "power" else unit
    return None


def _unit_of(match: re.Match[str], rest: str, scaled: bool) -> Unit:
    name, period, scale = match["name"], match["per"] or match["inverse"], match["scale"] if scaled else None
    factor = 0.1 if scale and "tenth" in scale else float(Fraction(scale or 1))
    text = f"{factor:g} " if factor != 1 else ""
    if name in _HOURS:
        if re.match(r" ?\. ?(mm|min)", rest) or ("min" in (period or "") and "." in match[0]):
            raise InputError(f"The unit {match.string!r} packs minutes behind the point. Give decimal hours, or 7:45.")
        return Unit("hours", name, factor * _HOURS[name], _PER.get(period), text + name)
    area = match["area"] or ("cm" if name == "cal" else "m")
    factor *= 1e4 if area == "cm" else 1
    text += f"{name.replace('mj', 'Mj').replace('j', 'J').replace('w', 'W')}/{area}²"
    if name in _POWER:
        return Unit("power", name.upper(), factor * _POWER[name], None, text)
    if period in _HOURS:
        return Unit(
            "power",
            f"{name}/{period}",
            factor * _ENERGY[name] * 1e6 / (3600 * _HOURS[period]),
            None,
            f"{text}/{period}",
        )
    return Unit("energy", name, factor * _ENERGY[name], _PER.get(period), text)


def given_units(option: str | None) -> list[Unit]:
    """The units of `--input-units`, which may list one for each quantity."""
    units = []
    for text in option.split(",") if option else ():
        unit = unit_in(text, "ghi") or unit_in(text, "sunshine") or unit_in(text, "tmax")
        if unit is None or unit.per == "year":
            raise InputError(f"--input-units: unknown unit {text.strip()!r}. Use {CHOICES}.")
        units.append(unit)
    return units


def settle_unit(where: str, quantity: str, stated: Unit | None, given: list[Unit]) -> Unit:
    """The unit of a column, from what the file states and what the user gave. They must agree."""
    option = next((unit for unit in given if unit.suits(quantity)), None)
    if stated and option:
        same = (stated.kind, stated.factor) == (option.kind, option.factor) and (
            stated.kind != "temperature" or stated.name == option.name
        )
        if not same or (stated.per and option.per and stated.per != option.per):
            raise InputError(
                f"{where}: the file states another unit than --input-units does. Drop the option, or mend the header."
            )
        return replace(stated, per=stated.per or option.per)
    # Only °C passes the test of plausible temperatures, so that one is no guess.
    unit = stated or option or (Unit("temperature", "C") if quantity in ("tmax", "tmin") else None)
    if unit is None:
        raise InputError(f"{where} names no unit. Put one in the header, or add --input-units with {CHOICES}.")
    if unit.per == "year":
        raise InputError(f"{where} holds yearly totals: give daily or monthly values.")
    return unit


def in_celsius(values: np.ndarray, name: str) -> np.ndarray:
    return values - 273.15 if name == "K" else (values - 32) / 1.8 if name == "F" else values
