"""Numbers and coordinates, from the text of a cell. A gap gives NaN, and what cannot be read gives `UNREADABLE`."""

import math
import re
from typing import NamedTuple

from siamsun.readers.tables.words import GAP_WORDS, plain

UNREADABLE = math.inf

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
# A number whose digits may be grouped in thousands, as in 1,234.5 or 1 234 567.
_GROUPED_NUMBER = re.compile(
    r"[-+]?[1-9]\d{0,2}"
    r"(?P<mark>[,. '])\d{3}"  # The first group of three sets the mark,
    r"((?P=mark)\d{3})*"  # which any further groups repeat.
    r"((?!(?P=mark))[.,]\d*)?"  # Decimals follow another mark.
)
_HOURS_AND_MINUTES = re.compile(r"(?P<hours>\d+):(?P<minutes>[0-5]\d)(:00)?")

# Degrees, minutes and seconds that are parted by dashes or by points, as in 18-46-48 or 18.46.48.
_DASHED_ANGLE = re.compile(
    r"^\s*(?P<degrees>\d+)(?P<mark>[-.])(?P<minutes>\d\d?)(?P=mark)(?P<seconds>\d\d?)\b(?![.\d])"
)
_DECIMAL = r"\d+(?:[.,]\d+)?"
_NOT_WITHIN_NUMBER = r"(?<![\d.,])"
_DEGREE_SIGN = r"(?:[°d: ]|deg|องศา)"
_MINUTE_SIGN = r"(?:['′’: ]|ลิปดา)"
_SECOND_SIGN = r"(?:[\"”]|['′’]{2}|[ฟพ]ิลิปดา)"
# Degrees, which minutes may follow, and those in turn seconds.
_ANGLE = re.compile(
    rf"(?P<sign>[-+]?)(?P<degrees>{_DECIMAL}) ?{_DEGREE_SIGN}? ?"
    rf"(?:{_NOT_WITHIN_NUMBER}(?P<minutes>{_DECIMAL}) ?{_MINUTE_SIGN}? ?"
    rf"(?:{_NOT_WITHIN_NUMBER}(?P<seconds>{_DECIMAL}) ?{_SECOND_SIGN}?)?)?"
)
# The sign that each name of a hemisphere gives a coordinate.
_HEMISPHERES = {
    "lat": {"n": 1, "north": 1, "เหนือ": 1, "น": 1, "s": -1, "south": -1, "ใต้": -1},
    "lon": {"e": 1, "east": 1, "ตะวันออก": 1, "ออก": 1, "w": -1, "west": -1, "ตะวันตก": -1},
}
# The longest names come first, so that "north" is not taken for "n".
_HEMISPHERE = "|".join(sorted([*_HEMISPHERES["lat"], *_HEMISPHERES["lon"]], key=len, reverse=True))
_ANGLE_WITH_HEMISPHERE = re.compile(rf"(?P<before>{_HEMISPHERE})? ?(?P<angle>[-+\d].*?) ?(?P<after>{_HEMISPHERE})?\.?")
# Degrees are rounded to this many decimals, so that 18°46′48″ is the very number that 18.78 is.
_DEGREE_DECIMALS = 10


def number(text: str, thousands: str = "") -> float:
    """Return the number in a cell.

    A lone comma or point is the decimal mark, unless the column is known to group `thousands` with it.
    """
    # Most cells are as Python writes numbers. It would also take 1_000, which no table means as a number.
    if not thousands and "_" not in text:
        try:
            return float(text)
        except ValueError:
            pass
    # A spreadsheet puts an apostrophe before a number that it keeps as text.
    text = plain(text).removeprefix("'").removesuffix("°").strip()
    if text in GAP_WORDS:
        return math.nan
    grouped = _GROUPED_NUMBER.fullmatch(text)
    if grouped:
        mark = grouped["mark"]
        has_several_marks = text.count(".") + text.count(",") > 1
        if mark in " '" or mark in thousands or has_several_marks:
            text = text.replace(mark, "")
    text = text.replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) else UNREADABLE


def duration(text: str, thousands: str = "") -> float:
    """Return the number in a cell, or the decimal hours of one that has hours and minutes, as in 7:45."""
    if ":" in text:
        clock = _HOURS_AND_MINUTES.fullmatch(plain(text))
        if clock:
            return int(clock["hours"]) + int(clock["minutes"]) / 60
    return number(text, thousands)


class DecimalMarks(NamedTuple):
    """What some cells show of their decimal mark. Each set holds a point, a comma, both or neither."""

    proven: set[str]
    """The marks that can only be decimal ones, as in 5,23."""
    doubtful: set[str]
    """The marks that could also group thousands, as in 5,234."""


def marks_in(texts: list[str]) -> DecimalMarks:
    """Return the decimal marks that these cells prove, and those that they leave in doubt."""
    # The cells are searched all at once, as lines of one text.
    lines = plain("\n".join(map(str.strip, texts)))
    marks = DecimalMarks(proven=set(), doubtful=set())
    for mark in ".,":
        if mark not in lines:
            continue
        doubtful_form = rf"[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$"
        decimal_form = rf"[^{mark}\n]*\d[{mark}]\d+$"
        if re.search(f"^{doubtful_form}", lines, re.MULTILINE):
            marks.doubtful.add(mark)
        # A code for a gap, such as -99.9, proves nothing about the values.
        if re.search(f"^(?!{doubtful_form})(?!-99){decimal_form}", lines, re.MULTILINE):
            marks.proven.add(mark)
    return marks


def coordinate(text: str, axis: str) -> float:
    """Return the latitude or longitude in a cell, in degrees north or east. `axis` is "lat" or "lon".

    The cell has decimal degrees, or degrees, minutes and seconds, with or without the hemisphere.
    """
    text = _DASHED_ANGLE.sub(r"\g<degrees> \g<minutes> \g<seconds>", text)
    value = number(text)
    if value != UNREADABLE:
        return value
    parts = _ANGLE_WITH_HEMISPHERE.fullmatch(" ".join(plain(text).split()))
    if not parts:
        return UNREADABLE
    angle = _ANGLE.fullmatch(parts["angle"])
    if not angle:
        return UNREADABLE
    sign = _sign_of(axis, hemisphere=parts["before"] or parts["after"], has_minus=angle["sign"] == "-")
    degrees = _part_of_angle(angle["degrees"])
    minutes = _part_of_angle(angle["minutes"])
    seconds = _part_of_angle(angle["seconds"])
    minutes_follow_decimals = angle["minutes"] is not None and degrees % 1 != 0
    if sign is None or minutes >= 60 or seconds >= 60 or minutes_follow_decimals:
        return UNREADABLE
    return sign * round(degrees + minutes / 60 + seconds / 3600, _DEGREE_DECIMALS)


def _sign_of(axis: str, hemisphere: str | None, has_minus: bool) -> int | None:
    """Return a coordinate's sign, or None if its hemisphere is one of the other axis, or stands beside a minus."""
    if not hemisphere:
        return -1 if has_minus else 1
    if has_minus:
        return None
    return _HEMISPHERES[axis].get(hemisphere)


def _part_of_angle(text: str | None) -> float:
    """Return the degrees, minutes or seconds of an angle, or 0 for a part that it lacks."""
    return float(text.replace(",", ".")) if text else 0.0


def names_other_axis(text: str, axis: str) -> bool:
    """Say whether a cell that is no latitude is a longitude, or the other way round."""
    other_axis = "lon" if axis == "lat" else "lat"
    return math.isfinite(coordinate(text, other_axis))
