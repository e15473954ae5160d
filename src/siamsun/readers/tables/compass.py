"""The points of the compass, in English and in Thai, and what a file says of where its azimuths count from."""

import re
from collections.abc import Iterable

from siamsun.readers.tables.words import plain, squashed

_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
# Each word of a direction as its letters. Thai names east or west first, as in "east, toward the north".
_LETTERS = {
    "ตะวันออกเฉียงเหนือ": "ne",
    "ตะวันออกเฉียงใต้": "se",
    "ตะวันตกเฉียงเหนือ": "nw",
    "ตะวันตกเฉียงใต้": "sw",
    "ตะวันออก": "e",
    "ตะวันตก": "w",
    "เหนือ": "n",
    "ใต้": "s",
    "ทิศ": "",
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
    "facing": "",
}
_AZIMUTH = re.compile(r"azim|\baz\b|bearing|ทิศ")


def compass_degrees(text: str) -> float | None:
    """Return the degrees clockwise from north of a direction such as "SSW", "south-east" or "ทิศใต้", or else None."""
    # "South/East" and "S + E" name two planes.
    if any(sign in text for sign in "/+&,"):
        return None
    letters = squashed(text)
    for word, short in _LETTERS.items():
        letters = letters.replace(word, short)
    return _POINTS.index(letters) * 360 / len(_POINTS) if letters in _POINTS else None


def origin_in(text: str) -> str | None:
    """Return "north" or "south" if a text about azimuths says that they count from there, and else None."""
    text = re.sub(r"not from (the )?\w+", "", plain(text))
    origins = [origin for origin, statement in _STATEMENTS.items() if statement.search(text)]
    return origins[0] if len(origins) == 1 else None


def about_azimuths(lines: Iterable[str]) -> str:
    """Return, as one plain text, those of some lines that speak of azimuths."""
    return " ".join(line for line in map(plain, lines) if _AZIMUTH.search(line))


def _statement(word: str, thai: str) -> re.Pattern[str]:
    """Return the pattern of "from south", "0 = S", "south 0°" and the like, for one end of the compass."""
    name = rf"(\b{word}\b|\b{word[0]}\b|(ทิศ)?{thai})"
    zero = r"(?<![\d.])0 ?°?(?![\d.]| ?(-|to))"
    return re.compile(rf"from (the |true |due )?{word}|จากทิศ{thai}|{zero} ?(=|is|:)? ?{name}|{name} ?(=|is|:)? ?{zero}")


_STATEMENTS = {"north": _statement("north", "เหนือ"), "south": _statement("south", "ใต้")}
