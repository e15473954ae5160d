"""The options that say how the user's files are to be read."""

import os
import re
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, TypedDict

from siamsun.errors import InputError
from siamsun.options import checks
from siamsun.options.option import Option

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")

reading = partial(Option, section="reading")


def _table_or_place(label: str, value: Any) -> Any:
    """Return a place as a pair of degrees, from two numbers or from a text of them. A table passes as it is."""
    if isinstance(value, str):
        parts = value.strip("()[] ").replace(",", " ").split()
        if os.path.exists(value) or not parts or not all(_NUMBER.fullmatch(part) for part in parts):
            return value
    elif isinstance(value, list | tuple) or getattr(value, "ndim", None) == 1:
        parts = list(value)
    else:
        return value
    try:
        lat, lon = map(float, parts)
    except (TypeError, ValueError):
        raise InputError(
            f"{label} is {value!r}: give one table, or a latitude and a longitude such as 15.05,100.89."
        ) from None
    return lat, lon


HeightUnits = Annotated[
    str | None,
    reading("m or ft, for a DEM's heights", metavar="UNIT", check=checks.one_of("m", "ft"), unset="the file's, or m"),
]


class SkipInvalidOptions(TypedDict, total=False):
    """What happens to an impossible value in any table."""

    skip_invalid: Annotated[bool, reading("go on without impossible values, and count them", default=False)]


class RecordOptions(SkipInvalidOptions, total=False):
    """What a file of records may leave unsaid."""

    input_units: Annotated[
        str | None,
        reading("MJ, kWh, Wh, cal/cm2, W or h; add /month for totals", metavar="UNIT", unset="what the header says"),
    ]
    column: Annotated[
        Mapping[str, str] | None,
        reading(
            "which column or NetCDF variable is which, such as ghi=SlrW_Avg",
            metavar="ROLE=NAME",
            check=checks.roles,
            unset="by its name",
        ),
    ]
    era: Annotated[
        str | None,
        reading(
            "buddhist or western, for years of two digits",
            metavar="NAME",
            check=checks.one_of("buddhist", "western"),
            unset="refused",
        ),
    ]
    positions: Annotated[
        Any,
        reading(
            "a second table with each station's lat and lon, or LAT,LON for the one place of records that state none",
            metavar="FILE",
            unset="none",
            file=True,
            check=_table_or_place,
        ),
    ]
    date_order: Annotated[
        str | None,
        reading(
            "dmy or mdy, where 03/04/2024 could be either",
            metavar="ORDER",
            check=checks.one_of("dmy", "mdy"),
            unset="the file's",
        ),
    ]
    decimal: Annotated[
        str | None,
        reading(
            "the decimal mark, where 1,234 could be either",
            metavar="MARK",
            check=checks.one_of(".", ","),
            unset="the file's",
        ),
    ]


class ReferenceOptions(TypedDict, total=False):
    """The long records beside the user's own."""

    reference: Annotated[
        Any,
        reading(
            "long satellite or reanalysis records, or their normals, which carry short records to the long term",
            metavar="FILE",
            unset="none",
            file=True,
            repeated=True,
        ),
    ]
