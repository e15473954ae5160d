"""Every command, with what its Python function does not declare: its help, and the arguments that only it has."""

from typing import Any, NamedTuple

Argument = dict[str, Any]
"""The keywords of argparse's `add_argument`."""


class Command(NamedTuple):
    """One command. Its other flags follow from `options.products.KEYWORDS`."""

    job: str
    example: str
    own: dict[str, Argument]
    """What goes by position, and the flags that its Python function does not have."""
    gridded: bool = False
    """Whether it writes a Dataset, and so takes --workers and --scheduler."""


def _text(metavar: str, text: str, **more: Any) -> Argument:
    return {"metavar": metavar, "help": text, **more}


def _switch(text: str) -> Argument:
    return {"action": "store_true", "help": text}


_CUBE_OUTPUT = _text("FILE", "the .nc, .tif or .zarr to write", required=True)
_RECORDS = _text("RECORDS", "your tables, or downloads such as NASA POWER, PVGIS, CAMS or EPW", nargs="+")
_JSON = _switch("print JSON")
_EXPECTED = _switch("write the expected series, without weather")
_REPORT_PICTURE = _text("FILE", "draw the report as a .png or .pdf")

COMMANDS = {
    "atlas": Command(
        "the long-term maps of Thailand, with a QGIS project",
        '--region "Chiang Mai" --res 0.01 --units kWh -o chiang-mai',
        {"-o": _text("DIR", "the folder to write (default: atlas)", default="atlas")},
        gridded=True,
    ),
    "coefficients": Command(
        "the interpolated a, b and C0-C4, with standard errors",
        "--stations exell1984 --method idw -o maps.nc",
        {"-o": _CUBE_OUTPUT},
        gridded=True,
    ),
    "expected": Command(
        "a cube of clear-sky and expected radiation",
        "--step month --units kWh -o monthly.tif",
        {"-o": _CUBE_OUTPUT},
        gridded=True,
    ),
    "ensemble": Command(
        "a cube of random weather, coherent in space and time",
        "--region Phuket --step hour -o phuket.nc",
        {"-o": _CUBE_OUTPUT},
        gridded=True,
    ),
    "estimate": Command(
        "a cube of real days or months, from your records of radiation, sunshine or temperature",
        "sunshine.xlsx -o radiation.nc",
        {"records": _text("RECORDS", "tables of station series, or NetCDF grids", nargs="+"), "-o": _CUBE_OUTPUT},
        gridded=True,
    ),
    "terrain": Command(
        "the long-term maps on your DEM, with its slopes and shadows",
        "dem.tif --units kWh -o terrain",
        {
            "dem": _text(
                "DEM", "heights of the ground or of roofs: a GeoTIFF or NetCDF with a CRS, or its tiles", nargs="+"
            ),
            "-o": _text("DIR|FILE", "the folder, .nc or .zarr to write (default: terrain)", default="terrain"),
        },
        gridded=True,
    ),
    "fit": Command(
        "a station table from your measurements, for --stations",
        "measured.csv -o stations.csv",
        {"records": _RECORDS, "-o": _text("FILE.csv", "the table to write (default: only print it)")},
    ),
    "check": Command(
        "the faults of your radiation sensors, with a verdict on each",
        "logger.csv --plot check.png -o faults.csv",
        {
            "records": _text("RECORDS", "your tables of radiation, best by the hour or finer", nargs="+"),
            "--plot": _text("FILE", "draw clearness by day and time of day, as a .png or .pdf"),
            "-o": _text("FILE.csv", "write a row for each fault"),
        },
    ),
    "validate": Command(
        "scores against your measurements",
        "measured.csv --leave-one-out --plot scores.png",
        {
            "records": _RECORDS,
            "--json": _JSON,
            "--plot": _text("FILE.png", "draw a scatter plot and a map of the errors"),
            "-o": _text("FILE.csv", "write the scores of the stations"),
        },
    ),
    "site": Command(
        "light and PV yield at one place or many, with series and weather files",
        "13.73 100.56 --totals --plot bangkok.pdf --typical -o bangkok.epw",
        {
            "lat": _text("LAT", "degrees north, or a whole position as a web map has it", nargs="?"),
            "lon": _text("LON", "degrees east", nargs="?"),
            "--json": _JSON,
            "--plot": _REPORT_PICTURE,
            "--report": _text("FILE.csv", "write the report as a table"),
            "-o": _text("FILE", "write a series of random weather as .csv, or a weather file as .epw"),
            "--format": _text("sam", "write the .csv as a weather file for SAM"),
            "--expected": _EXPECTED,
        },
    ),
    "portfolio": Command(
        "the joint yield, P90 and worst days of many PV plants",
        "plants.csv --plot portfolio.png -o hours.csv",
        {
            "plants": _text("PLANTS", "a table with name, lat, lon and capacity_mw; perhaps tilt, azimuth and more"),
            "--json": _JSON,
            "--plot": _REPORT_PICTURE,
            "--report": _text("FILE.csv", "write the plants' rows as a table"),
            "-o": _text("FILE.csv", "write a series of their joint output"),
            "--expected": _EXPECTED,
        },
    ),
    "zones": Command(
        "mean, range and rank for each province, or for your polygons",
        "estates.gpkg --units kWh -o estates.csv",
        {
            "polygons": _text("POLYGONS", "GeoPackage, shapefile or GeoJSON; the same as --region", nargs="?"),
            "--region": _text("NAME|FILE", "a province, in English or Thai, or a file of polygons (default: Thailand)"),
            "-o": _text("FILE", "the .csv or .gpkg to write (default: print)"),
        },
    ),
    "plot": Command(
        "a map of any output",
        "ensemble.nc --time 2023-07-14 --member 2 -o day.png",
        {
            "source": _text("FILE", "a .nc, .tif or .zarr, or an atlas folder"),
            "-o": _text("FILE.png", "the .png, .pdf or .svg to write", required=True),
        },
    ),
    "qgis-plugin": Command(
        "the plugin that runs siamsun from QGIS's Processing toolbox",
        "-o siamsun.zip",
        {"-o": _text("FILE.zip", "the ZIP to install in QGIS (default: siamsun.zip)", default="siamsun.zip")},
    ),
    "stations": Command(
        "the built-in station tables and their sources",
        "exell1984 -o exell.csv",
        {"name": _text("NAME", "a table to show (default: list them)", nargs="?"), "-o": _text("FILE.csv", "write it")},
    ),
}
