"""Finding the header, and what each of its columns holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest

from siamsun.core.system import quoted
from siamsun.errors import InputError, some, suggestion
from siamsun.readers.tables.dates import DATE, parse_when
from siamsun.readers.tables.rows import Reading
from siamsun.readers.tables.units import BRACKETS, Unit, is_unit_word, tokens, unit_in
from siamsun.readers.tables.words import (
    FILLERS,
    MONTHS,
    QUANTITIES,
    ROLES,
    SUMMARIES,
    TEXTS,
    THAI_FILLERS,
    WHEN,
    plain,
    squashed,
)

_LOOSE_ROLES = (*QUANTITIES, "lat", "lon", "date", "time")
_SYMBOLS = {"h": "ghi", "g": "ghi", "": "ghi", "s": "sunshine", "n": "sunshine"}
_OTHER_QUANTITY = re.compile(
    "diffuse|direct|beam|clearsky|extraterr|tilt|inclin|reflect|possible|potential|daylength|กระจาย|รังสีตรง|เอียง|ฟ้าใส"
)
_UNIT_ASIDES = ("tenth", "tenths", "hh", "mm", "mjm", "kwhm", "square", "metre", "meter")
_OTHER_WORDS = {"dni", "dhi", "poa", "gti", "bni", "bhi", "net", "uv", "par", "longwave", "toa"}
_UNIT_ROW_WORDS = ("yyyy", "mm", "%", "ลิปดา", "ฟิลิปดา", "พิลิปดา", "minute")
_ARC_PARTS = (
    r"(lat|latitude|lon|long|longitude)?(min|mins|minutes?|ลิปดา)",
    r"(lat|latitude|lon|long|longitude)?(sec|secs|seconds?|[ฟพ]ิลิปดา)",
)


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    width: int = 1
    """More than one where the minutes and seconds of a position have columns of their own."""


@dataclass(frozen=True)
class Header:
    reading: Reading
    rows: int
    """How many rows the header and what stands above it take."""
    cells: list[str]
    title: str
    columns: dict[str, Column]
    across: dict[int, Column]
    """The columns that are months, or the days of a month, by their number."""
    format: str = "a plain table"
    names: list[str] = field(default_factory=list)
    """Of all the file's columns."""
    units: dict[str, Unit] = field(default_factory=dict)
    """By quantity, where the format states them. It may also state the zone, in hours east of Greenwich, and which
    point of their intervals the times mark."""
    zone: float | None = None
    stamps: str | None = None

    @property
    def unused(self) -> list[str]:
        taken = {column.title for column in (*self.columns.values(), *self.across.values())}
        return [name for name in self.names if name and name not in taken]

    @property
    def days_across(self) -> bool:
        return len(self.across) > 12


def role_of(cell: str) -> tuple[str, int] | None:
    """What a header cell names, and how good a name it is. A quantity counts only if every word is understood:
    `ghi_clear` is not `ghi`, and neither is `Irradiance (POA)`."""
    role = _named_by(cell)
    if role is None or role[0] not in QUANTITIES:
        return role
    asides = [bracket[1:-1] for bracket in BRACKETS.findall(cell)]
    understood = all(_is_aside(text, role[0]) for text in asides)
    # A letter before a name is a symbol, as in H_sun, and no unit.
    words = tokens(BRACKETS.sub(" ", cell))
    return (
        role if understood and not (len(words) > 1 and words[0] in ("h", "s", "w", "j") and words[1] == "sun") else None
    )


def _is_aside(text: str, quantity: str) -> bool:
    """Whether what stands in brackets is only a unit, a filler, or another name for the same quantity."""
    words = [THAI_FILLERS.sub("", word) for word in tokens(text) if word not in FILLERS and word not in _UNIT_ASIDES]
    rest = "".join(word for word in words if not is_unit_word(word) and not re.fullmatch("0*1|10+|24", word))
    return not rest or quantity in (ROLES.get(squashed(rest), ("",))[0], _SYMBOLS.get(rest))


def chosen_column(label: str, role: str, name: str, cells: list[str]) -> int:
    """Where the column is that --column names. Letter case and the unit in brackets may be left out."""
    for spelled in (str.strip, plain, lambda text: plain(BRACKETS.sub("", text))):
        found = [index for index, cell in enumerate(cells) if cell and spelled(cell) == spelled(name)]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"--column {role}={name}: {label} has {len(found)} such columns. Give its whole title.")
    raise InputError(
        f"--column {role}={name}: {label} has only {some(map(repr, filter(None, cells)), 20)}.{suggestion(name, cells)}"
    )


def _named_by(cell: str) -> tuple[str, int] | None:
    # In FAO's notation, n is the sunshine and N the length of the day.
    if _OTHER_QUANTITY.search(squashed(cell)) or BRACKETS.sub("", cell).strip() == "N":
        return None
    bare = BRACKETS.sub(" ", plain(cell))
    name = squashed(bare)
    for text in (name, squashed(cell)):
        if text in ROLES:
            return ROLES[text]
    words = [THAI_FILLERS.sub("", word) for word in tokens(BRACKETS.sub(" ", cell)) if word not in FILLERS]
    if "utc" in name and words[-1:] in (["7"], ["07"]):
        words.pop()
    # Units follow the name, and may also be names: "temp min", "hour".
    for count in range(len(words), 0, -1):
        found = ROLES.get(squashed("".join(words[:count])))
        if found and found[0] in _LOOSE_ROLES and all(is_unit_word(word) or not word for word in words[count:]):
            return found
    rest = "".join(word for word in words if not is_unit_word(word))
    if ROLES.get(rest, ("",))[0] in QUANTITIES:
        return ROLES[rest]
    symbol = _SYMBOLS.get(name) or _SYMBOLS.get(rest)
    if (
        symbol
        and len(cell) > 1
        and unit_in(cell, symbol)
        and (name == "h" or symbol == "sunshine" or {"m", "cm"} & set(tokens(cell)))
    ):
        return symbol, 99
    return None


def quantity_in(title: str) -> str | None:
    """The one quantity that a title speaks of."""
    text = squashed(title)
    if _OTHER_QUANTITY.search(text) or _OTHER_WORDS & set(tokens(title)):
        return None
    patterns = {
        "ghi": "radiation|irradian|insolation|ghi|รังสี|ความเข้มแสง",
        "sunshine": "sunshine|แดด",
        "tmax": "tmax|max(imum)?(air)?temp|อุณหภูมิสูงสุด",
        "tmin": squashed("อุณหภูมิต่ำสุด") + "|tmin|min(imum)?(air)?temp",
    }
    found = [name for name, pattern in patterns.items() if re.search(pattern, text)]
    return found[0] if len(found) == 1 else None


def across_of(cells: list[str]) -> list[tuple[int, int]]:
    """(number, index) of columns that are months by name, or that count 1, 2, 3 … as months or days do."""
    named = [(MONTHS[name], i) for i, cell in enumerate(cells) if (name := squashed(BRACKETS.sub("", cell))) in MONTHS]
    if len(named) >= 2:
        return named
    numbered = [
        (int(m[1]), i) for i, cell in enumerate(cells) if (m := re.fullmatch(r"(?:m|month ?)?(\d\d?)", plain(cell)))
    ]
    whole = sorted(number for number, _ in numbered) == list(range(1, len(numbered) + 1))
    return numbered if whole and len(numbered) in (12, 28, 29, 30, 31) else []


def _score(cells: list[str], named: set[str]) -> int:
    roles = {role[0] for cell in cells if cell.strip() and len(cell) < 200 and (role := role_of(cell))}
    return len(roles) + len(across_of(cells)) + 2 * len(named & set(map(plain, cells)))


def _is_units_row(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    words = [word for cell in filled for word in tokens(cell)]
    known = all(
        is_unit_word(word) or word in FILLERS or THAI_FILLERS.fullmatch(word) or word in _UNIT_ROW_WORDS
        for word in words
    )
    return known and any(word.isalpha() for word in words)


def find_header(readings: list[Reading], chosen: Mapping[str, str] | None = None) -> Header:
    """The row that names most columns, under the delimiter or on the sheet that has it. `chosen` has the column
    that the user names for some roles."""
    best, named = [], {plain(name) for name in (chosen or {}).values()}
    for reading in readings:
        scores = [_score(cells, named) if _may_be_header(cells) else 0 for cells in reading.head]
        best.append((max(scores, default=0), reading, scores.index(max(scores)) if scores else 0))
    usable = [entry for entry in best if entry[0] >= 2]
    # A column of dates beside columns that are not understood is a header too, and gets the better message.
    usable = usable or [entry for entry in best if entry[0] and _has_dates(entry[1].head[entry[2]])][:1]
    if not usable and readings[0].head and "".join(readings[0].head[0]).lstrip().startswith(("{", "[")):
        raise InputError(f"{readings[0].label} is JSON: download or save it as CSV.")
    if not usable:
        first = next((cells for reading in readings for cells in reading.head if any(cells)), [])
        raise InputError(
            f"{readings[0].label}: found no header row with names such as station, lat, lon, date and ghi_mj_m2. "
            f"The first row is {', '.join(first)[:100]!r}. Name the columns, and part them by comma, semicolon or tab."
        )
    if len(usable) > 1 and not readings[0].delimiter:
        raise InputError(
            f"Several sheets hold a table. Name one, as in {some(quoted(entry[1].label) for entry in usable)}."
        )
    _, reading, row = max(usable, key=lambda entry: entry[0])
    return _header_at(reading, row, chosen or {})


def _has_dates(cells: list[str]) -> bool:
    return any((role_of(cell) or ("",))[0] in ("date", "time") for cell in cells)


def _may_be_header(cells: list[str]) -> bool:
    """A quick way past rows of data."""
    return len(cells) > 1 and not any(re.fullmatch(r"\s*-?\d+[.,]\d+\s*", cell) for cell in cells)


def _header_at(reading: Reading, row: int, chosen: Mapping[str, str]) -> Header:
    cells, rows = [" ".join(cell.split()) for cell in reading.head[row]], row + 1
    if row and across_of(cells):
        # Merged cells leave "Station" one row above "Jan".
        upper = [cell if role_of(cell) or squashed(cell) in SUMMARIES else "" for cell in reading.head[row - 1]]
        cells = [cell or above for cell, above in zip_longest(cells, upper, fillvalue="")]
    if rows < len(reading.head) and _is_units_row(below := reading.head[rows]):
        cells = [
            f"{cell} ({unit.strip(' ()[]')})" if unit.strip() else cell
            for cell, unit in zip_longest(cells, below, fillvalue="")
        ]
        rows += 1
    widths = _split_positions(reading, cells, rows)
    inside = {index + step for index, width in widths.items() for step in range(1, width)}
    found: dict[str, list[tuple[int, Column]]] = {}
    picked = {role: chosen_column(reading.label, role, name, cells) for role, name in chosen.items()}
    for index, cell in enumerate(cells):
        if cell and index not in (*inside, *picked.values()) and (role := role_of(cell)):
            found.setdefault(role[0], []).append((role[1], Column(index, cell, widths.get(index, 1))))
    found |= {role: [(0, Column(index, cells[index], widths.get(index, 1)))] for role, index in picked.items()}
    if "date" in found and any(
        parse_when(cell)[0] >= DATE for cell in _sample(reading, rows, found["date"][0][1].index)
    ):
        # Beside whole dates, a weekday, a month's name or rain in "mm" is just another column.
        found = {role: options for role, options in found.items() if role not in ("year", "month", "day", "doy")}
    across = across_of(cells)
    if len(dict(across)) < len(across):
        raise InputError(
            f"{reading.label}, row {row + 1}: a month has two columns. Give one quantity and one year to a row."
        )
    for name, options in found.items():
        options.sort(key=lambda option: option[0])
        if len(options) > 1 and (name not in (*TEXTS, *WHEN) or options[0][0] == options[1][0]):
            titles = " and ".join(f"{column.title!r} (column {column.index + 1})" for _, column in options)
            fix = f"Choose with --column {name}=NAME." if name in QUANTITIES else "Rename or remove all but one."
            raise InputError(f"{reading.label}, row {row + 1}: {titles} all name {name}. {fix}")
    title = " ".join(cell for above in reading.head[:row] for cell in above if cell.strip())
    columns = {name: options[0][1] for name, options in found.items()}
    return Header(reading, rows, cells, title, columns, {n: Column(i, cells[i]) for n, i in across}, names=cells)


def _sample(reading: Reading, rows: int, index: int) -> list[str]:
    """The first few values of a column."""
    return [row[index].strip() for row in reading.head[rows : rows + 10] if index < len(row) and row[index].strip()]


def _split_positions(reading: Reading, cells: list[str], rows: int) -> dict[int, int]:
    """The width of each latitude or longitude whose minutes, and perhaps seconds, follow in their own columns."""
    widths: dict[int, int] = {}
    for index, cell in enumerate(cells):
        if any(0 < index - first < width for first, width in widths.items()):
            continue
        if (role_of(cell) or ("",))[0] not in ("lat", "lon"):
            continue
        after = [squashed(other) for other in (*cells[index + 1 : index + 3], "", "")]
        values, beside = _sample(reading, rows, index), _sample(reading, rows, index + 1)
        if re.fullmatch(_ARC_PARTS[0], after[0]):
            widths[index] = 3 if re.fullmatch(_ARC_PARTS[1], after[1]) else 2
        elif (not after[0] and beside and all(value.isdigit() for value in (*values, *beside))) or (
            re.search(r"(deg|dd|องศา) ?\. ?(min|mm|ลิปดา)", plain(cell))
        ):
            raise InputError(
                f"{reading.label}, column {cell!r} seems to hold degrees with their minutes apart or behind the point. "
                "Give decimal degrees, or write 18°47′, or head the next column 'min'."
            )
    return widths
