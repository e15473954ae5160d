"""What the title of a column says that the column holds."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from siamsun.errors import InputError, some, suggestion
from siamsun.readers.tables.qualifiers import changes_quantity, is_statistic, statistic_in
from siamsun.readers.tables.units import BRACKETS, is_unit_word, tokens, unit_in
from siamsun.readers.tables.words import (
    FILLERS,
    MONTHS,
    QUANTITIES,
    ROLES,
    SOURCE_ROLES,
    TEXT_ROLES,
    THAI_FILLERS,
    TIME_ROLES,
    Role,
    plain,
    squashed,
)

# The roles whose names may come with fillers and units outside brackets, as in daily_ghi_mj_m2.
_ROLES_WITH_UNITS = (*QUANTITIES, "lat", "lon", "date", "time")
# The roles that no word in brackets changes. The last two are a count and a standard error themselves.
_ROLES_WITH_ANY_REMARK = (*TEXT_ROLES, *TIME_ROLES, "years", "record_se")
# The quantity that each symbol stands for. A title with nothing but a unit of radiation has the symbol "".
_SYMBOLS = {"h": "ghi", "g": "ghi", "": "ghi", "s": "sunshine", "n": "sunshine"}
# A symbol is a worse name for a column than any word.
_RANK_OF_SYMBOLS = 99

# Signs of a quantity that is not one of siamsun's, however much of the rest is. The first are looked for anywhere in
# the squashed text. The second are too short for that, and count only as whole words.
_OTHER_QUANTITY = re.compile(
    "diffuse|direct|beam|clearsky|extraterr|tilt|inclin|reflect|possible|potential|daylength|กระจาย|รังสีตรง|เอียง|ฟ้าใส"
)
_OTHER_QUANTITY_WORDS = {"dni", "dhi", "poa", "gti", "bni", "bhi", "net", "uv", "par", "longwave", "toa"}
_SUM_OF_PARTS = re.compile("(direct|beam)(and|plus)?diffuse|diffuse(and|plus)?(direct|beam)")
# How the squashed title of a whole table speaks of each quantity.
_QUANTITY_PATTERNS = {
    "ghi": "radiation|irradian|insolation|ghi|รังสี|ความเข้มแสง",
    "sunshine": "sunshine|แดด",
    "tmax": "tmax|max(imum)?(air)?temp|อุณหภูมิสูงสุด",
    # Squashing splits the vowel ำ in two, so the Thai here must be squashed as well.
    "tmin": "tmin|min(imum)?(air)?temp|" + squashed("อุณหภูมิต่ำสุด"),
}

# What a unit in brackets may hold beside the usual words of units: these words, and a power of ten or the 24 of 24 h.
_BRACKETED_UNIT_WORDS = ("tenth", "tenths", "hh", "mm", "mjm", "kwhm", "square", "metre", "meter")
_BRACKETED_UNIT_NUMBER = re.compile("0*1|10+|24")
# What a row of units may hold beside the usual words of units and fillers.
_UNITS_ROW_WORDS = ("yyyy", "mm", "%", "ลิปดา", "ฟิลิปดา", "พิลิปดา", "minute")

# A title such as 7, m07 or month 7, and how many such columns make a year or a month.
_NUMBERED_TITLE = re.compile(r"(?:m|month ?)?(?P<number>\d\d?)")
_COUNTS_ACROSS = (12, 28, 29, 30, 31)


def role_of(cell: str) -> Role | None:
    """Return what a column with this title holds, or None if that is not plain.

    A quantity counts only if every word is understood, and none changes it: `ghi_clear` is not `ghi`, and neither are
    `Irradiance (POA)` and `GHI_Min`. No other number counts as a statistic of it, such as `c0 (std)`.
    """
    role = _role_named_by(cell)
    if role is None or role.name in _ROLES_WITH_ANY_REMARK:
        return role
    if role.name in QUANTITIES:
        return role if _is_plain_quantity(cell, role.name) else None
    return None if _is_statistic_of_number(cell) else role


def _is_plain_quantity(cell: str, quantity: str) -> bool:
    """Say whether a title that names a quantity has nothing in it that makes it another one."""
    brackets = BRACKETS.findall(cell)
    name = BRACKETS.sub(" ", cell)
    if squashed(name) not in ROLES and squashed(cell) in ROLES:
        # What stands in brackets is part of the name, as in Temperature (max).
        return True
    if not all(_leaves_quantity_as_it_is(bracket[1:-1], quantity) for bracket in brackets):
        return False
    # A letter before a name is a symbol, as in H_sun, and no unit.
    words = tokens(name)
    if len(words) > 1 and words[0] in ("h", "s", "w", "j") and words[1] == "sun":
        return False
    if words == ["t", "n"]:
        cell = " ".join(["tn", *brackets])
    return not changes_quantity(cell, quantity)


def _is_statistic_of_number(cell: str) -> bool:
    """Say whether the title of a position or a coefficient has a word such as "std". Degrees may have their minutes."""
    words = tokens(cell)
    if "°" in plain(cell) or {"deg", "degree", "degrees", "d", "dd"}.intersection(words):
        words = [word for word in words if word != "min"]
    return any(is_statistic(word) for word in words)


def role_name(cell: str) -> str | None:
    """Return the name of the role that a column with this title has, or None."""
    role = role_of(cell)
    return role.name if role else None


def _role_named_by(cell: str) -> Role | None:
    """Return the role that a title names: outright, among fillers and units, or by a symbol with its unit."""
    if _OTHER_QUANTITY.search(squashed(cell)):
        return None
    # In FAO's notation, n is the sunshine and N the length of the day.
    if BRACKETS.sub("", cell).strip() == "N":
        return None
    name = squashed(BRACKETS.sub(" ", plain(cell)))
    role = ROLES.get(name) or ROLES.get(squashed(cell))
    if role:
        return role

    words = _without_fillers(tokens(BRACKETS.sub(" ", cell)))
    # UTC is a filler, and the 7 of UTC+7 goes with it.
    if "utc" in name and words and words[-1] in ("7", "07"):
        words.pop()
    role = _role_before_units(words)
    if role:
        return role

    # The name of a quantity may also follow its unit, or stand between the unit's words. Tmin's has a "min" in it.
    role = ROLES.get("".join(word for word in words if word == "min" or not is_unit_word(word)))
    if role and role.name == "tmin":
        return role
    without_units = "".join(word for word in words if not is_unit_word(word))
    role = ROLES.get(without_units)
    if role and role.name in QUANTITIES:
        return role

    quantity = _SYMBOLS.get(name) or _SYMBOLS.get(without_units)
    if quantity and _has_unit_to_prove(quantity, cell, name):
        return Role(quantity, _RANK_OF_SYMBOLS)
    return None


def _without_fillers(words: list[str]) -> list[str]:
    """Return the words that are no fillers. Thai fillers are cut out of their words, which may be left empty."""
    return [THAI_FILLERS.sub("", word) for word in words if word not in FILLERS]


def _role_before_units(words: list[str]) -> Role | None:
    """Return the role that the first words name, if all the others are of a unit.

    Words of units may also be part of names, as in "temp min" and "hour", so the longest name is tried first.
    """
    for length in range(len(words), 0, -1):
        role = ROLES.get(squashed("".join(words[:length])))
        if role is None or role.name not in _ROLES_WITH_UNITS:
            continue
        if all(is_unit_word(word) for word in words[length:] if word):
            return role
    return None


def _has_unit_to_prove(quantity: str, cell: str, name: str) -> bool:
    """Say whether a title's unit shows that its symbol stands for a quantity. `name` is what is outside its brackets.

    Any unit of the quantity will do for sunshine, and for the symbol H. Otherwise the unit must have an area.
    """
    if len(cell) <= 1 or unit_in(cell, quantity) is None:
        return False
    if quantity == "sunshine" or name == "h":
        return True
    return any(word in ("m", "cm") for word in tokens(cell))


def _leaves_quantity_as_it_is(bracketed: str, quantity: str) -> bool:
    """Say whether what stands in brackets is only a unit, a filler, or another name for the same quantity."""
    words = _without_fillers([word for word in tokens(bracketed) if word not in _BRACKETED_UNIT_WORDS])
    rest = "".join(word for word in words if not is_unit_word(word) and not _BRACKETED_UNIT_NUMBER.fullmatch(word))
    if not rest or _SYMBOLS.get(rest) == quantity:
        return True
    role = ROLES.get(squashed(rest))
    return role is not None and role.name == quantity


def quantity_in(title: str) -> str | None:
    """Return the quantity that the title of a whole table speaks of, or None unless there is just one."""
    text = squashed(title)
    if _OTHER_QUANTITY.search(text) or _OTHER_QUANTITY_WORDS & set(tokens(title)):
        return None
    quantities = _quantities_in(title)
    return quantities[0] if len(quantities) == 1 else None


def changing_word(lines: list[str]) -> str | None:
    """Return the word by which the lines of a table's title speak of something else than a plain quantity, or None.

    A line counts if it names a quantity, or says nothing but the word. Any other may well name a Forecast Division.
    """
    text = " ".join(line for line in lines if _quantities_in(line) or is_units_row([line]))
    other_quantity = _OTHER_QUANTITY.search(squashed(text))
    # A title may explain that global radiation is direct and diffuse together.
    if other_quantity and not _SUM_OF_PARTS.search(squashed(text)):
        return other_quantity[0]
    quantities = _quantities_in(" ".join(lines))
    return statistic_in(text, quantities[0]) if len(quantities) == 1 else None


def _quantities_in(title: str) -> list[str]:
    """Return the quantities that the title of a whole table speaks of."""
    text = squashed(title)
    return [quantity for quantity, pattern in _QUANTITY_PATTERNS.items() if re.search(pattern, text)]


def is_units_row(cells: list[str]) -> bool:
    """Say whether a row holds nothing but the units of the titles above it, or their statistics, such as "max"."""
    words = [word for cell in cells for word in tokens(cell)]
    has_letters = any(word.isalpha() for word in words)
    return has_letters and all(_may_be_in_units_row(word) for word in words)


def _may_be_in_units_row(word: str) -> bool:
    is_filler = word in FILLERS or bool(THAI_FILLERS.fullmatch(word))
    return is_filler or is_unit_word(word) or word in _UNITS_ROW_WORDS or is_statistic(word)


class ColumnAcross(NamedTuple):
    """A column that holds the values of one month, or of one day of a month."""

    number: int
    """The month or the day, counted from 1."""
    position: int
    """The column's place in the row, counted from 0."""


def across_of(cells: list[str]) -> list[ColumnAcross]:
    """Return the columns that are months by name, or else those that count 1, 2, 3 … as months or days do."""
    named = []
    for position, cell in enumerate(cells):
        name = squashed(BRACKETS.sub("", cell))
        if name in MONTHS:
            named.append(ColumnAcross(MONTHS[name], position))
    if len(named) >= 2:
        return named

    numbered = []
    for position, cell in enumerate(cells):
        match = _NUMBERED_TITLE.fullmatch(plain(cell))
        if match:
            numbered.append(ColumnAcross(int(match["number"]), position))
    numbers = sorted(column.number for column in numbered)
    counts_from_one = numbers == list(range(1, len(numbers) + 1))
    return numbered if counts_from_one and len(numbers) in _COUNTS_ACROSS else []


def source_columns(chosen_titles: Mapping[Any, str], titles: list[str]) -> dict[str, int]:
    """Return where the column is, among the `titles`, that names the sources of each quantity, as tmax_source does.

    `chosen_titles` has the title of the column of each role. The keys that are returned are of `SOURCE_ROLES`.
    """
    names = [squashed(title) for title in titles]
    columns = {}
    for quantity, source_role in SOURCE_ROLES.items():
        if quantity not in chosen_titles:
            continue
        name = squashed(BRACKETS.sub("", chosen_titles[quantity]))
        for suffix in ("flag", "source"):
            if name + suffix in names:
                columns[source_role] = names.index(name + suffix)
    return columns


def chosen_column(label: str, role: str, name: str, cells: list[str]) -> int:
    """Return where the column is that `--column ROLE=NAME` names, among these titles of the table `label`.

    An exact match comes first. Failing that, letter case may differ, and then the unit in brackets may be left out.
    """
    simplifications: list[Callable[[str], str]] = [str.strip, plain, _plain_without_brackets]
    for simplify in simplifications:
        matches = [index for index, cell in enumerate(cells) if cell and simplify(cell) == simplify(name)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"--column {role}={name}: {label} has {len(matches)} such columns. Give its whole title.")
    titles = [repr(cell) for cell in cells if cell]
    raise InputError(f"--column {role}={name}: {label} has only {some(titles, 20)}.{suggestion(name, cells)}")


def _plain_without_brackets(text: str) -> str:
    return plain(BRACKETS.sub("", text))
