"""The command line's grammar. It imports nothing heavy, so that --help is quick.

An option that is not given is left out of the result, and the Python function's default applies.
"""

import argparse
import re
from typing import Any, NamedTuple, NoReturn

from siamsun.errors import InputError, suggestion
from siamsun.version import __version__


def _text(metavar: str, text: str, **more: Any) -> dict[str, Any]:
    return {"metavar": metavar, "help": text, **more}


def _switch(text: str) -> dict[str, Any]:
    return {"action": "store_true", "help": text}


class Command(NamedTuple):
    job: str
    example: str
    own: dict[str, dict[str, Any]]
    """What goes by position, and the flags that its Python function does not have."""


GRIDDED = ("atlas", "coefficients", "expected", "ensemble", "estimate", "terrain")
_CUBE = {"-o": _text("FILE", "the .nc, .tif or .zarr to write", required=True)}
_RECORDS, _JSON = (
    {"records": _text("RECORDS", "your tables, or downloads such as NASA POWER, PVGIS, CAMS or EPW", nargs="+")},
    _switch("print JSON"),
)
COMMANDS = {
    "atlas": Command(
        "the long-term maps of Thailand, with a QGIS project",
        '--region "Chiang Mai" --res 0.01 --units kWh -o chiang-mai',
        {"-o": _text("DIR", "the folder to write (default: atlas)", default="atlas")},
    ),
    "coefficients": Command(
        "the interpolated a, b and C0-C4, with standard errors", "--stations exell1984 --method idw -o maps.nc", _CUBE
    ),
    "expected": Command("a cube of clear-sky and expected radiation", "--step month --units kWh -o monthly.tif", _CUBE),
    "ensemble": Command(
        "a cube of random weather, coherent in space and time", "--region Phuket --step hour -o phuket.nc", _CUBE
    ),
    "estimate": Command(
        "a cube of real days or months, from your records of radiation, sunshine or temperature",
        "sunshine.xlsx -o radiation.nc",
        {"records": _text("RECORDS", "tables of station series, or NetCDF grids", nargs="+"), **_CUBE},
    ),
    "terrain": Command(
        "the long-term maps on your DEM, with its slopes and shadows",
        "dem.tif --units kWh -o terrain",
        {
            "terrain": _text("DEM", "heights of the ground or of roofs: a GeoTIFF or NetCDF with a CRS"),
            "-o": _text("DIR|FILE", "the folder, .nc or .zarr to write (default: terrain)", default="terrain"),
        },
    ),
    "fit": Command(
        "a station table from your measurements, for --stations",
        "measured.csv -o stations.csv",
        {**_RECORDS, "-o": _text("FILE.csv", "the table to write (default: only print it)")},
    ),
    "validate": Command(
        "scores against your measurements",
        "measured.csv --leave-one-out --plot scores.png",
        {
            **_RECORDS,
            "--json": _JSON,
            "--plot": _text("FILE.png", "draw a scatter plot and a map of the errors"),
            "-o": _text("FILE.csv", "write the scores of the stations"),
        },
    ),
    "site": Command(
        "light and PV yield at one place or many, with series and weather files",
        "13.73 100.56 --totals --plot bangkok.pdf --typical -o bangkok.epw",
        {
            "lat": _text("LAT", "degrees north", nargs="?"),
            "lon": _text("LON", "degrees east", nargs="?"),
            "--json": _JSON,
            "--plot": _text("FILE", "draw the report as a .png or .pdf"),
            "--report": _text("FILE.csv", "write the report as a table"),
            "-o": _text("FILE", "write a series of random weather as .csv, or a weather file as .epw"),
            "--format": _text("sam", "write the .csv as a weather file for SAM"),
            "--expected": _switch("write the expected series, without weather"),
        },
    ),
    "portfolio": Command(
        "the joint yield, P90 and worst days of many PV plants",
        "plants.csv --plot portfolio.png -o hours.csv",
        {
            "plants": _text("PLANTS", "a table with name, lat, lon and capacity_mw; perhaps tilt, azimuth and mount"),
            "--json": _JSON,
            "--plot": _text("FILE", "draw the report as a .png or .pdf"),
            "--report": _text("FILE.csv", "write the plants' rows as a table"),
            "-o": _text("FILE.csv", "write a series of their joint output"),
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


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def _build() -> tuple[_Parser, dict[str, _Parser]]:
    layout: dict[str, Any] = {
        "formatter_class": lambda prog: argparse.RawDescriptionHelpFormatter(prog, max_help_position=32),
        "allow_abbrev": False,
    }
    parser = _Parser(
        "siamsun",
        description="Solar-radiation maps and weather ensembles of Thailand.",
        epilog="Start with `siamsun atlas` or `siamsun site 13.73 100.56`. Each command has its own --help.",
        **layout,
    )
    parser.add_argument("--version", action="version", version=f"siamsun {__version__}")
    commands, parsers = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands"), {}
    for name, (job, example, own) in COMMANDS.items():
        shown = [_usage(flag, settings) for flag, settings in own.items() if not flag.startswith("--")]
        parsers[name] = command = commands.add_parser(
            name,
            help=job,
            usage=" ".join(["siamsun", name, *shown, "[options]"]),
            description=f"{job[0].upper()}{job[1:]}.",
            epilog=f"example:\n  siamsun {name} {example}",
            argument_default=argparse.SUPPRESS,
            **layout,
        )
        for flag, settings in own.items():
            command.add_argument(*(("-o", "--output") if flag == "-o" else (flag,)), **settings)
    return parser, parsers


def _usage(flag: str, option: dict[str, Any]) -> str:
    text = f"-o {option['metavar']}" if flag == "-o" else option["metavar"] + "..." * (option.get("nargs") == "+")
    return text if option.get("required", flag != "-o" and option.get("nargs") != "?") else f"[{text}]"


def parse(words: list[str]) -> dict[str, Any]:
    """The command's name under "command", and the arguments that were given, checked."""
    parser, parsers = _build()
    # argparse would take a box that starts in the western hemisphere for an option.
    for i in range(len(words) - 1, 0, -1):
        if words[i - 1] == "--bbox" and re.match(r"-[\d.]", words[i]):
            words = [*words[: i - 1], f"--bbox={words[i]}", *words[i + 1 :]]
    if words and not words[0].startswith("-") and words[0] not in parsers:
        parser.error(
            f"unknown command {words[0]!r}.{suggestion(words[0], parsers)} The commands are {', '.join(parsers)}"
        )
    if not words or words[0] not in parsers:
        parser.parse_args(words or ["--help"])
    # Only now, since the list of commands needs no options.
    from siamsun.cli import flags

    command, options = parsers[words[0]], flags.options_of(words[0], running=words[0] in GRIDDED)
    flags.add_flags(command, options)
    known, unknown = command.parse_known_intermixed_args(flags.with_bare_values(options, words[1:]))
    if unknown:
        hint = suggestion(unknown[0], re.findall(r"--[a-z-]+", command.format_help()))
        raise InputError(f"{words[0]} does not take {' '.join(unknown)}.{hint} See siamsun {words[0]} --help.")
    return {"command": words[0], **flags.values(options, vars(known))}
