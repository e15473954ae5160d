"""Picking features by a condition on their fields, in OGR's SQL.

GDAL would hand a GeoPackage's filter to SQLite, where a misspelt field in double quotes passes for a text. So the
fields are copied to a layer in memory and filtered there, and a condition means the same in every format.
"""

import io
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from siamsun.errors import InputError, counted, some, suggestion, tell

Fields = Mapping[str, np.ndarray]

_TEXT = r"'(?:[^']|'')*'"
_QUOTED_NAME = r'"(?:[^"]|"")*"'
# Thai vowels and tone marks are no letters to `\w`.
_WORD = r"[\w\u0e01-\u0e5b]+"
_TOKEN = re.compile(f"{_TEXT}|{_QUOTED_NAME}|{_WORD}")
_EQUALITY = re.compile(
    rf"(?P<field>{_QUOTED_NAME}|{_WORD})\s*(?P<texts>=\s*{_TEXT}|\sIN\s*\((?:{_TEXT}|[\s,])*\))", re.IGNORECASE
)
_KEYWORDS = (
    "and", "or", "not", "in", "like", "ilike", "escape", "between", "is", "null", "cast", "as", "substr", "concat",
    "boolean", "character", "float", "numeric", "integer", "smallint", "bigint", "date", "time", "timestamp",
    "ogr_geometry", "ogr_geom_wkt", "ogr_geom_area",
)  # fmt: skip
_ROW = "siamsun_row"
_MOST_FIELDS_SHOWN = 30
_MOST_VALUES_SHOWN = 8


class Features(NamedTuple):
    """What a condition can see of one layer."""

    fields: Fields
    """The (feature,) values of each field."""
    wkb: np.ndarray
    """The (feature,) shapes as well-known binary, for special fields such as OGR_GEOM_AREA."""


def picked(where: str, layers: list[Features], label: str) -> list[np.ndarray]:
    """Return, for each layer, the rows that meet a condition, and say how many they are. Refuse it if none does.

    Messages call the source of the layers `label`.
    """
    if not isinstance(where, str) or not where.strip():
        raise InputError(
            f"--where is {where!r}: give a condition as text, or leave it out. {_listing(layers[0].fields, label)}"
        )
    rows = [_matching(where, layer, label) for layer in layers]
    count = sum(map(len, rows))
    absent = _absent_texts(where, layers)
    if not count:
        fields = layers[0].fields
        examples = "".join(_examples(field, fields[field]) for field in _fields_named(where, fields))
        raise InputError(f"--where {where} picks nothing in {label}.{absent}{examples} {_listing(fields, label)}")
    total = sum(layer.wkb.size for layer in layers)
    tell(f"--where picks {count:,} of {counted(total, 'feature')} in {label}.{absent}".removesuffix("."))
    return rows


def _matching(where: str, layer: Features, label: str) -> np.ndarray:
    """Return the rows of a layer that meet a condition, in their order."""
    fields, wkb = layer
    columns = {field: _storable(fields[field]) for field in _fields_named(where, fields)}
    rows = _evaluate(where, columns, wkb)
    if rows is None:
        # KML holds numbers as text, which OGR refuses to compare with a number.
        rows = _evaluate(where, {field: _numbers_if_all(values) for field, values in columns.items()}, wkb)
    if rows is None:
        raise InputError(f"--where {where}: {_fault(where, fields)} {_listing(fields, label)}")
    return rows


def _evaluate(where: str, columns: Fields, wkb: np.ndarray) -> np.ndarray | None:
    """Return the rows that OGR finds to meet a condition, or None if it refuses the condition."""
    from pyogrio import raw
    from pyogrio.errors import DataLayerError

    copy = io.BytesIO()
    raw.write(
        copy,
        wkb,
        [*columns.values(), np.arange(wkb.size)],
        [*columns, _ROW],
        driver="FlatGeobuf",
        layer="features",
        geometry_type="Unknown",
        # The writer asks for a CRS, which no condition can see.
        crs="EPSG:4326",
        layer_options={"SPATIAL_INDEX": "NO"},
    )
    try:
        *_, values = raw.read(copy.getvalue(), where=_TOKEN.sub(_quote_if_thai, where))
    except (ValueError, DataLayerError):
        return None
    return values[-1]


def _quote_if_thai(token: re.Match[str]) -> str:
    """Put a name with letters beyond ASCII in double quotes, without which OGR does not take it."""
    word = token.group()
    return word if word.isascii() or word[0] in "'\"" else f'"{word}"'


def _unquoted(token: str) -> str:
    quote = token[0]
    return token[1:-1].replace(quote * 2, quote) if quote in "'\"" else token


def _names_in(where: str) -> list[str]:
    """Return the words of a condition that are neither texts nor numbers, without their quotes."""
    return [_unquoted(token) for token in _TOKEN.findall(where) if token[0] not in "'0123456789"]


def _fields_named(where: str, fields: Iterable[str]) -> list[str]:
    """Return the fields that a condition names, in any letter case."""
    names = {name.casefold() for name in _names_in(where)}
    return [field for field in fields if field.casefold() in names]


def _storable(values: np.ndarray) -> np.ndarray:
    """Return a field's values with any lists, times of day and bytes among them as text."""
    if values.dtype != object:
        return values
    return np.array([None if value is None else str(value) for value in values], object)


def _numbers_if_all(values: np.ndarray) -> np.ndarray:
    """Return a field of text as numbers, with NaN for blanks, if it has nothing else. Any other field is unchanged."""
    if values.dtype != object:
        return values
    try:
        return np.array([float(value or "nan") for value in values])
    except ValueError:
        return values


def _fault(where: str, fields: Fields) -> str:
    """Return the sentences that say why OGR may have refused a condition, and how to mend it."""
    if re.search("[‘’“”]", where):
        return "it has curly quotes. Type straight ones, as in name = 'Pak Chong'."
    known = {*_KEYWORDS, *(field.casefold() for field in fields)}
    unknown = [name for name in _names_in(where) if name.casefold() not in known]
    if unknown and f"{unknown[0]}(" in where:
        return f"OGR's SQL has no function {unknown[0]}. Its = and ILIKE take a text in any letter case."
    if unknown and where.count("'") % 2 == 0:
        return (
            f"there is no field {unknown[0]!r}.{suggestion(unknown[0], fields)} "
            "Put a text in single quotes, and a field with a space in its name in double quotes."
        )
    return (
        "this is not a condition in OGR's SQL. Compare a field of text with a text in single quotes, and a field of "
        "numbers with a number, as in name IN ('Pak Chong', 'Sikhio') AND rai > 50."
    )


def _listing(fields: Fields, label: str) -> str:
    return f"The fields of {label}: {some(fields, _MOST_FIELDS_SHOWN)}."


def _distinct_texts(values: Iterable[object]) -> list[str]:
    return list(dict.fromkeys(str(value) for value in values if value is not None))


def _examples(field: str, column: np.ndarray) -> str:
    """Return a sentence, with a space before it, that shows some values of a field."""
    values = _distinct_texts(column)
    if column.dtype == object:
        values = [repr(value) for value in values]
    return f" {field} holds {some(values, _MOST_VALUES_SHOWN) or 'nothing'}."


def _absent_texts(where: str, layers: list[Features]) -> str:
    """Return a sentence, with a space before it, for each text that a field is to equal but never does."""
    sentences = []
    for equality in _EQUALITY.finditer(where):
        columns = [fields[field] for fields, _ in layers for field in _fields_named(equality["field"], fields)]
        values = _distinct_texts(value for column in columns if column.dtype == object for value in column)
        folded_values = {value.casefold() for value in values}
        for text in map(_unquoted, re.findall(_TEXT, equality["texts"])):
            if values and text.casefold() not in folded_values:
                sentences.append(f" No {_unquoted(equality['field'])} is {text!r}.{suggestion(text, values)}")
    return "".join(sentences)
