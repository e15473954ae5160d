"""The options that say how the user's files are to be read."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, TypedDict

from siamsun.options import checks
from siamsun.options.option import Option

reading = partial(Option, section="reading")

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
        Any, reading("a second table with each station's lat and lon", metavar="FILE", unset="none", file=True)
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
