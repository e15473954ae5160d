"""Units as headers and `--input-units` spell them."""

import re
from dataclasses import dataclass, replace

import numpy as np

from siamsun.errors import InputError
from siamsun.io.tables.words import plain
from siamsun.physics.clearsky import MJ_PER_CALORIE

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
    "h": 1.0,
    "hr": 1.0,
    "hrs": 1.0,
    "hour": 1.0,
    "hours": 1.0,
    "min": 1 / 60,
    "mins": 1 / 60,
    "minutes": 1 / 60,
}
_DEGREES = {
    "c": "C",
    "degc": "C",
    "oc": "C",
    "celsius": "C",
    "k": "K",
    "kelvin": "K",
    "f": "F",
    "degf": "F",
    "fahrenheit": "F",
}
_PER = {
    "day": "day",
    "d": "day",
    "month": "month",
    "mo": "month",
    "mon": "month",
    "year": "year",
    "yr": "year",
}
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

    def suits(self, quantity: str) -> bool:
        return self.kind in {"ghi": ("energy", "power"), "sunshine": ("hours",)}.get(quantity, ("temperature",))

    @property
    def reaches_thousands(self) -> bool:
        return self.kind == "power" or self.factor < 0.1


def tokens(text: str) -> list[str]:
    """Words and numbers, with Thai names of units put into English."""
    text = plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", text))
    for pattern, word in _THAI.items():
        text = re.sub(pattern, f" {word} ", text)
    text = re.sub(r"\b(k?w)[ ·.-]?hr?\b", r"\1h", text.replace("_", " "))
    text = re.sub(r"\b(langleys?|ly)\b", "cal cm", re.sub(r"\bsun(shine)?(hours|hrs)\b", "sunshine h", text))
    return re.findall(r"[a-z]+|[ก-๎]+|\d+|%", text)


def is_unit_word(token: str) -> bool:
    return bool(_RADIATION.fullmatch(token)) or token in (*_HOURS, *_DEGREES, *_PER, *_AREA)


def unit_in(text: str, quantity: str) -> Unit | None:
    """The unit that the text names for a quantity, if it names one."""
    words = tokens(text)
    per = next((_PER[word] for word in reversed(words) if word in _PER), None)
    if per is None and "monthly" in words and {"total", "totals", "sum"} & set(words) and "daily" not in words:
        per = "month"
    for word in words:
        if quantity == "ghi" and (match := _RADIATION.fullmatch(word)):
            name, small = match[1], "cm" in (match[2], *words)
            if name == "j" and not small and "m" not in (match[2], *words):
                continue
            area = 1e4 if small or (name == "cal" and "m" not in (match[2], *words)) else 1.0
            if name in _POWER:
                return Unit("power", name.upper(), _POWER[name] * area)
            return Unit("energy", name, _ENERGY[name] * area, per)
        if quantity == "sunshine" and word in _HOURS:
            return Unit("hours", word, _HOURS[word], per)
        if quantity in ("tmax", "tmin") and word in _DEGREES:
            return Unit("temperature", _DEGREES[word])
    return None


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
