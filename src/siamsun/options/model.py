"""The options that choose the climate: its stations, its interpolation and its model."""

from functools import partial
from typing import Annotated, Any, TypedDict

from siamsun.options import checks
from siamsun.options.option import Option
from siamsun.options.reading import HeightUnits, RecordOptions, ReferenceOptions

of_model = partial(Option, section="model")


class StationOptions(RecordOptions, ReferenceOptions, total=False):
    """The station table with the user's own sensors, and how it is interpolated."""

    stations: Annotated[
        Any,
        of_model(
            "thailand2, thailand, dede2023, exell1984, keawsang, temperature, or your own table",
            metavar="NAME|FILE",
            unset="the model's own",
            file=True,
        ),
    ]
    measured: Annotated[
        Any,
        of_model(
            "records of your own sensors, which move the map near them and shrink its error",
            metavar="RECORDS",
            unset="none",
            file=True,
            repeated=True,
        ),
    ]
    background: Annotated[
        Any,
        of_model(
            "a pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12 bands",
            metavar="NAME|FILE",
            unset="thailand with the tables thailand2 and thailand, else none",
            file=True,
        ),
    ]
    method: Annotated[
        str,
        of_model(
            "kriging or idw, which also serves under 8 stations without a background",
            default="kriging",
            metavar="NAME",
            check=checks.one_of("kriging", "idw"),
        ),
    ]
    drift: Annotated[bool, of_model("let kriging follow elevation, latitude and a background", default=True)]


class InterpolationOptions(StationOptions, total=False):
    """The station table and its interpolation, with the user's own heights."""

    dem: Annotated[
        Any,
        of_model("your elevation model, GeoTIFF or NetCDF, for the drift", metavar="FILE", unset="built in", file=True),
    ]
    height_units: HeightUnits


class ModelNameOptions(TypedDict, total=False):
    """The model of expected radiation."""

    model: Annotated[
        str | None,
        of_model(
            "exell, angstrom or temperature",
            metavar="NAME",
            check=checks.one_of("exell", "angstrom", "temperature"),
            unset="exell, or what the input allows",
        ),
    ]


class ClimateOptions(InterpolationOptions, ModelNameOptions):
    """All that decides the fitted climate."""
