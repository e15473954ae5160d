"""Numbers and coordinates, from the text of a cell. A gap gives NaN, and what cannot be read gives `UNREADABLE`."""

import math
import re

from siamsun.readers.tables.words import GAP_WORDS, plain

UNREADABLE = math.inf
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[,. '])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d*)?")
_PART = r"(\d+(?:[.,]\d+)?)"
_DMS = re.compile(
    rf"([-+]?){_PART} ?(?:[°d: ]|deg|องศา)? ?(?:(?<![\d.,]){_PART} ?(?:['′’: ]|ลิปดา)? ?"
    rf"(?:(?<![\d.,]){_PART} ?(?:[\"”]|['′’]{{2}}|[ฟพ]ิลิปดา)?)?)?"
)
_HEMISPHERES = {
    "lat": {"n": 1, "north": 1, "เหนือ": 1, "น": 1, "s": -1, "south": -1, "ใต้": -1},
    "lon": {"e": 1, "east": 1, "ตะวันออก": 1, "ออก": 1, "w": -1, "west": -1, "ตะวันตก": -1},
}
_SIDE = "|".join(sorted((word for words in _HEMISPHERES.values() for word in words), key=len, reverse=True))
_SIDED = re.compile(rf"(?P<before>{_SIDE})? ?(?P<angle>[-+\d].*?) ?(?P<after>{_SIDE})?\.?")


def number(text: str, thousands: str = "") -> float:
    """A lone comma or point is the decimal mark, unless the column is known to group `thousands` with it."""
    if not thousands and "_" not in text:
        try:
            return float(text)
        except ValueError:
            pass
    text = plain(text).removeprefix("'").removesuffix("°").strip()
    if text in GAP_WORDS:
        return math.nan
    if (grouped := _GROUPED.fullmatch(text)) and (
        grouped["mark"] in f" '{thousands}" or len(re.findall("[.,]", text)) > 1
    ):
        text = text.replace(grouped["mark"], "")
    text = text.replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) else UNREADABLE


def duration(text: str, thousands: str = "") -> float:
    """A number, or hours and minutes written 7:45."""
    clock = ":" in text and re.fullmatch(r"(\d+):([0-5]\d)(:00)?", plain(text))
    return int(clock[1]) + int(clock[2]) / 60 if clock else number(text, thousands)


def marks_in(texts: list[str]) -> set[str]:
    """The decimal marks that these cells prove ("." or ","), and those that they leave open (".?" or ",?")."""
    joined, found = plain("\n".join(map(str.strip, texts))), set()
    for mark in ".,":
        if mark in joined:
            open_form = rf"[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$"
            if re.search(f"^{open_form}", joined, re.MULTILINE):
                found.add(f"{mark}?")
            if re.search(rf"^(?!{open_form})(?!-99)[^{mark}\n]*\d[{mark}]\d+$", joined, re.MULTILINE):
                found.add(mark)
    return found


def coordinate(text: str, axis: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds, with or without the hemisphere."""
    value = number(text := re.sub(r"^\s*(\d+)([-.])(\d\d?)\2(\d\d?)\b(?![.\d])", r"\1 \3 \4", text))
    if value != UNREADABLE:
        return value
    sided = _SIDED.fullmatch(" ".join(plain(text).split()))
    parts = sided and _DMS.fullmatch(sided["angle"])
    if not sided or not parts:
        return UNREADABLE
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.groups()[1:])
    side = sided["before"] or sided["after"]
    sign = _HEMISPHERES[axis].get(side) if side else -1 if parts[1] == "-" else 1
    if sign is None or (side and parts[1] == "-") or max(minutes, seconds) >= 60 or (parts[3] and degrees % 1):
        return UNREADABLE
    # Rounded, so that 18°46′48″ is the very number that 18.78 is.
    return sign * round(degrees + minutes / 60 + seconds / 3600, 10)


def names_other_axis(text: str, axis: str) -> bool:
    """Whether a cell that is no latitude is a longitude, or the other way round."""
    return math.isfinite(coordinate(text, "lon" if axis == "lat" else "lat"))
