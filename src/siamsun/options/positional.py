"""The arguments that go by position."""

from typing import Annotated, Any

from siamsun.core.paths import PathLike
from siamsun.options.option import Option

RecordsArgument = Annotated[
    Any,
    Option(
        "a table with station, lat, lon, date and measurements: CSV, TSV, .xlsx or a DataFrame; or a list of them",
        file=True,
    ),
]
PlantsArgument = Annotated[
    Any,
    Option("a table or a vector file with place and capacity_mw, and perhaps a plane and a system", file=True),
]
DemArgument = Annotated[
    Any, Option("heights of the ground or of roofs: a GeoTIFF or NetCDF with a CRS, or its tiles", file=True)
]
LatitudeArgument = Annotated[float | None, Option("latitude", unit="degrees north")]
LongitudeArgument = Annotated[float | None, Option("longitude", unit="degrees east")]
SourceArgument = Annotated[Any, Option("a .nc, .tif or .zarr, an atlas folder, or what a function returned", file=True)]
ResultArgument = Annotated[Any, Option("a Dataset, which may have been sliced or reduced, a DataFrame or a Figure")]
OutputArgument = Annotated[PathLike, Option("the file or folder to write, whose suffix picks the format")]
TableNameArgument = Annotated[str | None, Option("a built-in table to show", unset="list them")]
