"""The words that make a title speak of something else than its quantity, such as its minimum or a forecast of it.

A column is taken only if every word of its title is understood. So only those words matter there which can also be
part of a unit, as "min" can. The title of a whole table is prose, and is searched for the words that change it.
"""

import re

from siamsun.readers.tables.units import BRACKETS, in_english, tokens, unit_in
from siamsun.readers.tables.words import THAI_FILLERS, plain

# The words that name a statistic of a quantity, a mark on it, or a stand-in for it.
_STATISTICS = (
    *("min", "minimum", "minima", "lowest", "max", "maximum", "maxima", "highest", "peak", "extreme", "absolute"),
    *("std", "stdev", "stddev", "sd", "stderr", "sigma", "deviation", "variance", "error", "uncertainty"),
    *("count", "flag", "flags", "anomaly", "anomalies", "percent", "percentage", "percentile"),
    *("forecast", "forecasts", "forecasted", "predicted", "prediction"),
)
# The Thai for "day" is in English by the time that these are looked for.
_THAI_STATISTICS = plain("ต่ำสุด|สูงสุด|ที่สุด|เบี่ยงเบน|คลาดเคลื่อน|จำนวน day|ร้อยละ|พยากรณ์|คาดการณ์")
_SIGNS_OF_SPREAD = "σδ∆±"
_STATISTIC = re.compile(
    rf"(?<![a-z])(?:{'|'.join(_STATISTICS)}|number of days)(?![a-z])|{_THAI_STATISTICS}|[{_SIGNS_OF_SPREAD}]"
)

# Lengths of time that are plainly no minimum, and no time of day: h:min, 10 min, 24 h and (min/day).
_LENGTH_OF_TIME = re.compile(
    r"\bh(?:rs?|ours?|h)? ?[:.] ?min\b"
    r"|(?<![a-z\d^-])\d+[ -]?(?:min|h|hr|hours?)\b"
    r"|(?<=[(\[])min ?(?:/|per) ?(?:h|hr|hour|d|day|month)\b"
)
_HOURS_AND_SECONDS = {"h", "hr", "hrs", "hour", "hours", "s", "sec", "seconds"}
_TILT = re.compile(r"[1-9]\d* ?(°|deg)")
_COUNT_IN_THAI = re.compile(plain("จำนวน(?! ?ชั่วโมง| ?ชม| ?นาที)"))
_TEMPERATURE_SCALES = {"c", "k", "f"}
# The words that are units or fillers in other titles, but change the meaning of each quantity.
_FOREIGN_WORDS = {
    "ghi": {"min", "n", "north", "east", *_TEMPERATURE_SCALES},
    "sunshine": {"start", "end", "deg", "w", "kw", "wh", "kwh", "mj", *_TEMPERATURE_SCALES},
    "tmax": {"min", "n", "sum", "total", "h", "hr", "hour"},
    "tmin": {"n", "sum", "total", "h", "hr", "hour"},
}
# The words of statistics that are also in the names of a quantity, or in those of its unit.
_OWN_WORDS = {
    "ghi": re.compile("peak sun"),
    "sunshine": re.compile(r"\bsd\b"),
    "tmax": re.compile(plain(r"(?<![a-z])max(imum|ima)?(?![a-z])|สูงสุด")),
    "tmin": re.compile(plain(r"(?<![a-z])min(imum|ima)?(?![a-z])|ต่ำสุด")),
}
# The names of Tmin that are whole without the word "min".
_OTHER_NAMES_OF_TMIN = {"tmin", "tn", "tasmin", "mint", "mintemp", "tempmin"}


def changes_quantity(title: str, quantity: str) -> bool:
    """Say whether a column's title has a word that is understood elsewhere, but changes the meaning of a quantity."""
    text = plain(title)
    if any(sign in text for sign in _SIGNS_OF_SPREAD) or _COUNT_IN_THAI.search(text):
        return True
    words = tokens(_without_minutes(title))
    if _FOREIGN_WORDS[quantity].intersection(words):
        return True
    if quantity == "ghi":
        return bool(_TILT.search(text))
    if quantity == "sunshine":
        return _is_least_sunshine(words) or _is_day_length_or_count(title, words)
    if quantity == "tmin":
        return _has_second_minimum(title)
    return False


def _without_minutes(title: str) -> str:
    """Return a title in English, without the minutes that are plainly part of a unit or the length of a step."""
    text = _LENGTH_OF_TIME.sub(" ", in_english(title))
    unit = unit_in(title, "ghi")
    # After an underscore, "min" is more likely the minimum. Only calories are usually given by the minute.
    if unit and unit.name.endswith("/min") and (unit.name == "cal/min" or "_min" not in plain(title)):
        return re.sub(r"\bmin\b", " ", text, count=1)
    return text


def _is_least_sunshine(words: list[str]) -> bool:
    """Say whether "min" is the minimum in a title of sunshine: it comes first, or another word is the unit."""
    if "min" not in words:
        return False
    comes_first = words[0] == "min" and words[1:2] != ["of"]
    # An S at the start is the symbol of sunshine.
    unit_words = words[1:] if words[0] == "s" else words
    return comes_first or not _HOURS_AND_SECONDS.isdisjoint(unit_words)


def _is_day_length_or_count(title: str, words: list[str]) -> bool:
    """Say whether a title of sunshine has FAO's N for the length of the day, or an n without a unit for a count."""
    if "n" not in words:
        return False
    return bool(re.search(r"(?<![A-Za-z])N(?![A-Za-z])", title)) or unit_in(title, "sunshine") is None


def _has_second_minimum(title: str) -> bool:
    """Say whether a title speaks of the minimum of Tmin. Another name for Tmin may follow in brackets."""
    other_brackets = [bracket for bracket in BRACKETS.findall(title) if "temp" not in plain(bracket)]
    words = tokens(" ".join([BRACKETS.sub(" ", title), *other_brackets]))
    return "min" in words and (words.count("min") > 1 or not _OTHER_NAMES_OF_TMIN.isdisjoint(words))


def statistic_in(text: str, quantity: str) -> str | None:
    """Return the word by which a text speaks of a statistic, a mark or a forecast, or None if it has none.

    The words that are part of the name or of the unit of a `quantity` do not count.
    """
    text = _OWN_WORDS[quantity].sub(" ", _without_minutes(text))
    if quantity == "sunshine" and not _is_least_sunshine(tokens(text)):
        text = re.sub(r"\bmin\b", " ", text)
    match = _STATISTIC.search(text)
    return match[0].replace(plain("จำนวน day"), "จำนวนวัน") if match else None


def is_statistic(word: str) -> bool:
    """Say whether one of a title's `tokens` names a statistic, a mark or a forecast."""
    return word in ("se", "qc") or bool(_STATISTIC.fullmatch(THAI_FILLERS.sub("", word)))
