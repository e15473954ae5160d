"""The options that say where: grids, regions, sites and what shades them."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any, TypedDict

from siamsun.core.paths import PathLike
from siamsun.options import checks
from siamsun.options.option import Option
from siamsun.options.reading import HeightUnits

where = partial(Option, section="where")
DEFAULT_RES = 0.05

RegionArgument = Annotated[
    PathLike | None,
    where("a province, in English or Thai, or a file of polygons", metavar="NAME|FILE", unset="Thailand", file=True),
]
_Where = Annotated[
    str | None,
    where(
        "picks features of the file of polygons, or else provinces, in OGR's SQL, such as \"name = 'Pak Chong'\"",
        metavar="SQL",
        unset="all of them",
    ),
]
_Mask = Annotated[bool, where("leave the cells outside the region empty", default=True)]


class ExtentOptions(TypedDict, total=False):
    """The grid of a map or a cube."""

    res: Annotated[
        float,
        where(
            "cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m",
            default=DEFAULT_RES,
            metavar="SIZE",
            check=checks.number(1e-5, 1e6),
        ),
    ]
    bbox: Annotated[
        str | Sequence[float] | None,
        where(
            "west, south, east and north in degrees, or in the units of crs, widened to cells",
            metavar="W,S,E,N",
            check=checks.box,
            unset="the region's",
        ),
    ]
    region: RegionArgument
    where: _Where
    mask: _Mask
    crs: Annotated[
        Any,
        where(
            "the grid's CRS, such as EPSG:32647 for UTM zone 47N", metavar="CRS", check=checks.crs, unset="EPSG:4326"
        ),
    ]
    like: Annotated[
        Any,
        where("a raster whose CRS, extent and cells the grid takes", metavar="RASTER", unset="none", file=True),
    ]


class DemPartOptions(TypedDict, total=False):
    """The part of a DEM's own grid that is mapped."""

    bbox: Annotated[
        str | Sequence[float] | None,
        where(
            "the part to map, in the DEM's units or in degrees", metavar="W,S,E,N", check=checks.box, unset="all of it"
        ),
    ]
    region: Annotated[
        PathLike | None,
        where("a province, or a file of polygons, to map", metavar="NAME|FILE", unset="all of the DEM", file=True),
    ]
    where: _Where
    mask: _Mask


class PolygonOptions(TypedDict, total=False):
    """Which polygons are taken, how they are named, and the grid that is averaged over them."""

    where: _Where
    name_field: Annotated[
        str | None, where("the attribute that names each polygon", metavar="FIELD", unset="the likeliest")
    ]
    res: Annotated[
        float,
        where(
            "cell size, on whose multiples edges fall",
            default=DEFAULT_RES,
            metavar="DEG",
            check=checks.number(1e-5, 10),
            unit="degrees",
        ),
    ]


class TableCrsOptions(TypedDict, total=False):
    """The CRS of a table of sites or plants."""

    crs: Annotated[
        Any,
        where(
            "the CRS of a table's eastings and northings, such as EPSG:32647 for UTM zone 47N",
            metavar="CRS",
            check=checks.crs,
            unset="degrees",
        ),
    ]


class PlaceOptions(TableCrsOptions, total=False):
    """The places of a report or a series."""

    elevation: Annotated[
        float | None,
        where(
            "the height of the site, for its air",
            metavar="METRES",
            check=checks.number(-100, 6000),
            unit="metres",
            unset="that of a 9 km grid",
        ),
    ]
    sites: Annotated[
        Any,
        where(
            "a table of places, each perhaps with its own plane and system, or a file of points or plots",
            metavar="FILE",
            unset="the one place given",
            file=True,
        ),
    ]


class ShadowOptions(TypedDict, total=False):
    """How a DEM casts its shadows."""

    reach: Annotated[
        float,
        where(
            "how far shadows are followed over a DEM",
            default=30.0,
            metavar="KM",
            check=checks.number(0.001, 200),
            unit="km",
        ),
    ]
    height_units: HeightUnits


class SkylineOptions(ShadowOptions, total=False):
    """What shades a site."""

    terrain: Annotated[
        Any,
        where(
            "a DEM whose skyline shades each site; the tilt may then be surface", metavar="DEM", unset="none", file=True
        ),
    ]
    horizon: Annotated[
        Any,
        where(
            "a table of the skyline's compass azimuths and elevations in degrees",
            metavar="FILE",
            unset="none",
            file=True,
        ),
    ]
