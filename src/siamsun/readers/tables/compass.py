"""The points of the compass, in English and in Thai."""

from siamsun.readers.tables.words import squashed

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


def compass_degrees(text: str) -> float | None:
    """Return the degrees clockwise from north of a direction such as "SSW", "south-east" or "ทิศใต้", or else None."""
    # "South/East" and "S + E" name two planes.
    if any(sign in text for sign in "/+&,"):
        return None
    letters = squashed(text)
    for word, short in _LETTERS.items():
        letters = letters.replace(word, short)
    return _POINTS.index(letters) * 360 / len(_POINTS) if letters in _POINTS else None
