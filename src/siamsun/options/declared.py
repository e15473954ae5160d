"""Every option, with its type, help, default and check.

Options that the same functions take form one class, and products.py says which classes each function takes.
"""

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, TypedDict

from siamsun.core.limits import MAX_MEMBERS
from siamsun.core.paths import PathLike
from siamsun.core.variables import CUBE_VARIABLES, LEVELS, UNITS
from siamsun.options import checks
from siamsun.options.checks import number, one_of, whole
from siamsun.options.option import Option

if TYPE_CHECKING:
    import numpy as np

    DateLike = str | dt.date | np.datetime64
else:
    DateLike = str | dt.date

SECTIONS = ("where", "model", "when", "what", "PV system", "weather", "reading", "running")
MOUNTS = ("rack", "roof", "tracker")
where, model, when, what, pv, weather, reading, running = (partial(Option, section=title) for title in SECTIONS)
_STEP = partial(when, "hour, day, month or year", metavar="STEP", check=one_of("hour", "day", "month", "year"))

# Arguments that go by position.
Records = Annotated[
    Any,
    Option(
        "a table with station, lat, lon, date and measurements: CSV, TSV, .xlsx or a DataFrame; or a list of them",
        file=True,
    ),
]
Latitude = Annotated[float | None, Option("latitude", unit="degrees north")]
Longitude = Annotated[float | None, Option("longitude", unit="degrees east")]
Source = Annotated[Any, Option("a .nc, .tif or .zarr, an atlas folder, or what a function returned", file=True)]
Result = Annotated[Any, Option("a Dataset, which may have been sliced or reduced, a DataFrame or a Figure")]
Output = Annotated[PathLike, Option("the file or folder to write, whose suffix picks the format")]
Dem = Annotated[PathLike, Option("heights of the ground or of roofs: a GeoTIFF or NetCDF with a CRS", file=True)]
PlantTable = Annotated[
    Any,
    Option("a table or a vector file with place and capacity_mw, and perhaps tilt, azimuth and mount", file=True),
]
TableName = Annotated[str | None, Option("a built-in table to show", unset="list them")]
Region = Annotated[
    PathLike | None,
    where("a province, in English or Thai, or a file of polygons", None, "NAME|FILE", unset="Thailand", file=True),
]


Mask = Annotated[bool, where("leave the cells outside the region empty", True)]
DEFAULT_RES = 0.05


class Resolution(TypedDict, total=False):
    res: Annotated[
        float, where("cell size, on whose multiples edges fall", DEFAULT_RES, "DEG", number(1e-5, 10), "degrees")
    ]


class Extent(TypedDict, total=False):
    res: Annotated[
        float,
        where(
            "cell size in degrees, or in the units of a projected crs, where the default stands for 5,000 m",
            DEFAULT_RES,
            "SIZE",
            number(1e-5, 1e6),
        ),
    ]
    bbox: Annotated[
        str | Sequence[float] | None,
        where(
            "west, south, east and north in degrees, or in the units of crs, widened to cells",
            None,
            "W,S,E,N",
            checks.box,
            unset="the region's",
        ),
    ]
    region: Region
    mask: Mask
    crs: Annotated[
        Any, where("the grid's CRS, such as EPSG:32647 for UTM zone 47N", None, "CRS", checks.crs, unset="EPSG:4326")
    ]
    like: Annotated[
        PathLike | None,
        where("a raster whose CRS, extent and cells the grid takes", metavar="RASTER", unset="none", file=True),
    ]


class Invalid(TypedDict, total=False):
    skip_invalid: Annotated[bool, reading("go on without impossible values, and count them", False)]


class Stations(Invalid, total=False):
    stations: Annotated[
        Any,
        model(
            "thailand, dede2023, exell1984, keawsang, temperature, or your own table",
            metavar="NAME|FILE",
            unset="the model's own",
            file=True,
        ),
    ]
    background: Annotated[
        PathLike | None,
        model(
            "a pattern of long-term radiation that kriging follows: thailand, none, or your raster of 1 or 12 bands",
            metavar="NAME|FILE",
            unset="thailand with that table, else none",
            file=True,
        ),
    ]
    method: Annotated[
        str,
        model(
            "kriging or idw, which also serves under 8 stations without a background",
            "kriging",
            "NAME",
            one_of("kriging", "idw"),
        ),
    ]
    drift: Annotated[bool, model("let kriging follow elevation, latitude and a background", True)]


class Interpolation(Stations, total=False):
    dem: Annotated[
        PathLike | None,
        model("your elevation model, GeoTIFF or NetCDF, for the drift", None, "FILE", unset="built in", file=True),
    ]


class ModelName(TypedDict, total=False):
    model: Annotated[
        str | None,
        model(
            "exell, angstrom or temperature",
            metavar="NAME",
            check=one_of("exell", "angstrom", "temperature"),
            unset="exell, or what the input allows",
        ),
    ]


class Model(Interpolation, ModelName): ...


class Dates(TypedDict, total=False):
    start: Annotated[
        DateLike | None,
        when("first Thai civil day, YYYY-MM-DD", None, "DATE", checks.date, unset="2023-01-01, or the records' first"),
    ]
    end: Annotated[
        DateLike | None, when("last day, included", None, "DATE", checks.date, unset="a year on, or the records' last")
    ]


class Period(Dates, total=False):
    years: Annotated[int, when("how many years the period lasts, if no end is given", 1, "N", whole(1, 8000))]
    step: Annotated[str, _STEP(default="day")]


class RecordedPeriod(Dates, total=False):
    step: Annotated[str | None, _STEP(unset="that of the records")]


class Variables(TypedDict, total=False):
    vars: Annotated[
        str | Sequence[str] | None,
        what(f"the variables; cubes have {', '.join(CUBE_VARIABLES)}", metavar="A,B", unset="the usual ones"),
    ]


class System(TypedDict, total=False):
    mount: Annotated[
        str,
        pv("rack; roof, which is hotter; or tracker, on a north-south axis", "rack", "NAME", one_of(*MOUNTS)),
    ]
    losses: Annotated[float, pv("losses to soiling, wiring and the like", 14.0, "PCT", checks.losses, "percent")]
    dc_ac: Annotated[float, pv("the modules' peak power over the inverter's", 1.2, "RATIO", number(0.5, 3))]
    temp_coefficient: Annotated[
        float, pv("change of the modules' power for each K", -0.37, "PCT", checks.temp_coefficient, "percent")
    ]
    wind_speed: Annotated[float, pv("the constant wind that cools the modules", 1.0, "SPEED", number(0, 15), "m/s")]
    totals: Annotated[bool, what("give sums over each step, in place of daily means", False)]
    azimuth: Annotated[
        float, what("the way that the plane faces", 180.0, "DEG", number(0, 360), "degrees clockwise from north")
    ]
    albedo: Annotated[float, what("reflectance of the ground, from 0 to 1", 0.2, "SHARE", number(0, 1))]


class Light(System, total=False):
    units: Annotated[
        str | None,
        what(
            "MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²)",
            None,
            "NAME",
            one_of(*UNITS),
            unset="MJ; W for hours; kWh for totals",
        ),
    ]


class Tilt(TypedDict, total=False):
    tilt: Annotated[
        float | str, what("tilt of the plane for gti and pvout", "optimal", "DEG|optimal", checks.tilt, "degrees")
    ]


class Radiation(Light, Tilt): ...


class Shadows(TypedDict, total=False):
    reach: Annotated[float, where("how far shadows are followed over a DEM", 30.0, "KM", number(0.001, 200), "km")]
    height_units: Annotated[
        str | None, reading("m or ft, for a DEM's heights", None, "UNIT", one_of("m", "ft"), unset="the file's, or m")
    ]


class OnGround(Light, Shadows, total=False):
    bbox: Annotated[
        str | Sequence[float] | None,
        where("the part to map, in the DEM's units or in degrees", None, "W,S,E,N", checks.box, unset="all of it"),
    ]
    region: Annotated[
        PathLike | None,
        where("a province, or a file of polygons, to map", None, "NAME|FILE", unset="all of the DEM", file=True),
    ]
    mask: Mask
    tilt: Annotated[
        float | str,
        what("the plane for gti: the surface as it lies, optimal, or degrees", "surface", "DEG|NAME", checks.tilt),
    ]


class Skyline(Shadows, total=False):
    terrain: Annotated[
        PathLike | None,
        where(
            "a DEM whose skyline shades each site; the tilt may then be surface", None, "DEM", unset="none", file=True
        ),
    ]
    horizon: Annotated[
        Any,
        where(
            "a table of the skyline's compass azimuths and elevations in degrees", None, "FILE", unset="none", file=True
        ),
    ]


class Laws(TypedDict, total=False):
    weather: Annotated[
        Mapping[str, Any] | None,
        weather("parameters of the weather, such as day_correlation=0.3", metavar="KEY=VALUE", unset="as fitted"),
    ]
    distribution: Annotated[
        str,
        weather(
            "law of daily clearness: skewed, beta or binomial", "skewed", "NAME", one_of("skewed", "beta", "binomial")
        ),
    ]
    hourly: Annotated[
        str,
        weather(
            "hourly generator: shaped, correlated, exell or huq",
            "shaped",
            "NAME",
            one_of("shaped", "correlated", "exell", "huq"),
        ),
    ]


class Randomness(Laws, total=False):
    seed: Annotated[int, weather("random seed", 0, "N", whole(0, 2**63 - 1))]
    independent: Annotated[bool, weather("leave out persistence between days or years, as in the papers", False)]


class Members(TypedDict, total=False):
    members: Annotated[
        int, weather("size of the ensemble", 10, "N", whole(1, MAX_MEMBERS, "For more, run again with another --seed."))
    ]


class Given(TypedDict, total=False):
    given: Annotated[
        Any,
        weather(
            "measured days of radiation that the members agree with; the period follows them",
            metavar="RECORDS",
            unset="free weather",
            file=True,
            repeated=True,
        ),
    ]


class Member(TypedDict, total=False):
    member: Annotated[int | None, weather("which member of the ensemble the series is", 0, "N", whole(0, 2**31 - 1))]


class Typical(TypedDict, total=False):
    typical: Annotated[
        str | bool | None,
        weather(
            "one year of typical months, whose total is that of p50, p75, p90 or p99",
            metavar="LEVEL",
            check=checks.level,
            unset="one member's weather",
            bare=next(iter(LEVELS)),
        ),
    ]


class Years(TypedDict, total=False):
    years: Annotated[int, when("how many years are simulated; 30 at least are", 100, "N", whole(1, 8000))]


class PowerSteps(Dates, total=False):
    years: Annotated[int, when("how many years the series lasts (the report takes 100)", 1, "N", whole(1, 8000))]
    step: Annotated[str, _STEP(default="hour")]


class Sites(TypedDict, total=False):
    elevation: Annotated[
        float | None,
        where(
            "the height of the site, for its air", None, "METRES", number(-100, 6000), "metres", "that of a 9 km grid"
        ),
    ]
    sites: Annotated[
        Any,
        where(
            "a table of places with name, lat and lon, or a file of points",
            metavar="FILE",
            unset="the one place given",
            file=True,
        ),
    ]


class Names(TypedDict, total=False):
    name_field: Annotated[
        str | None, where("the attribute that names each polygon", metavar="FIELD", unset="the likeliest")
    ]


class RecordOptions(Invalid, total=False):
    input_units: Annotated[
        str | None,
        reading("MJ, kWh, Wh, cal/cm2, W or h; add /month for totals", metavar="UNIT", unset="what the header says"),
    ]
    column: Annotated[
        Mapping[str, str] | None,
        reading(
            "which column or NetCDF variable is which, such as ghi=SlrW_Avg",
            None,
            "ROLE=NAME",
            checks.roles,
            unset="by its name",
        ),
    ]
    era: Annotated[
        str | None,
        reading(
            "buddhist or western, for years of two digits", None, "NAME", one_of("buddhist", "western"), unset="refused"
        ),
    ]
    positions: Annotated[
        Any, reading("a second table with each station's lat and lon", None, "FILE", unset="none", file=True)
    ]
    date_order: Annotated[
        str | None,
        reading(
            "dmy or mdy, where 03/04/2024 could be either", None, "ORDER", one_of("dmy", "mdy"), unset="the file's"
        ),
    ]
    decimal: Annotated[
        str | None,
        reading("the decimal mark, where 1,234 could be either", None, "MARK", one_of(".", ","), unset="the file's"),
    ]


class FitOptions(RecordOptions, total=False):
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


class Scoring(TypedDict, total=False):
    calendar_months: Annotated[bool, Option("score each station's mean of each calendar month, over its years", False)]
    daily: Annotated[bool, Option("score real days, each kriged from the other stations' records of that day", False)]
    leave_one_out: Annotated[bool, Option("predict each station from a table refitted without it", False)]
    against: Annotated[
        Any, Option("another data set, at the same places, to score", metavar="FILE", unset="the model", file=True)
    ]
    remove_bias: Annotated[bool, Option("scale the estimate to the measured mean first", False)]


class PlotOptions(TypedDict, total=False):
    var: Annotated[str | None, Option("the variable", metavar="NAME", unset="ghi, or the first")]
    time: Annotated[
        str | None,
        Option("a step, or the start of several: 2023-07-14T12, 2023-07, July", None, "DATE", unset="the mean of all"),
    ]
    member: Annotated[int | None, Option("the member", metavar="N", unset="the first")]


class Running(TypedDict, total=False):
    workers: Annotated[int | None, running("local threads", None, "N", whole(1, 1024), unset="all cores")]
    scheduler: Annotated[
        Any,
        running("a dask scheduler, such as tcp://127.0.0.1:8786", None, "ADDRESS", unset="the current Client, if any"),
    ]


class WriteOptions(Running, total=False):
    progress: Annotated[bool, running("show a progress bar", False)]
    format: Annotated[
        str | None,
        what("sam, for a site's hours in the CSV of SAM", None, "NAME", one_of("sam"), unset="by the suffix"),
    ]
