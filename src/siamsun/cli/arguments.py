"""The command line's grammar. It imports nothing heavy, so that --help is quick.

An option that is not given is left out of the result, and the Python function's default applies.
"""

import argparse
import re
from typing import Any, NoReturn

from siamsun.errors import InputError, suggestion
from siamsun.version import __version__


def _option(metavar: str, text: str, **more: Any) -> dict[str, Any]:
    return {"metavar": metavar, "help": text, **more}


def _switch(text: str, **more: Any) -> dict[str, Any]:
    return {"action": "store_true", "help": text, **more}


_GROUPS: dict[str, dict[str, dict[str, Any]]] = {
    "where": {
        "--res": _option("DEG", "cell size; edges fall on multiples of it (default 0.05)", type=float),
        "--bbox": _option("W,S,E,N", "extent, widened to whole cells (default: the region's)"),
        "--region": _option("NAME|FILE", "a province, in English or Thai, or a file of polygons (default Thailand)"),
        "--no-mask": _switch("fill the whole rectangle", action="store_false", dest="mask"),
    },
    "model": {
        "--stations": _option(
            "NAME|FILE",
            "dede2023, exell1984, keawsang, temperature, or your table (default: the model's own)",
        ),
        "--method": _option("kriging|idw", "interpolation (default kriging; IDW below 8 stations)"),
        "--model": _option("NAME", "exell, angstrom or temperature (default exell, or what the input allows)"),
        "--dem": _option("FILE", "your elevation model, GeoTIFF or NetCDF, for the drift"),
        "--no-drift": _switch(
            "plain ordinary kriging, without elevation and latitude", action="store_false", dest="drift"
        ),
    },
    "when": {
        "--start": _option("DATE", "first Thai civil day, YYYY-MM-DD (default 2023-01-01)"),
        "--end": _option("DATE", "last day, included (default: a year on)"),
        "--years": _option("N", "length of the period, in place of --end", type=int),
        "--step": _option("STEP", "hour, day, month or year (default day)"),
    },
    "what": {
        "--units": _option("MJ|kWh|W", "MJ/m²/day, kWh/m²/day or W/m² (default MJ; W for hours)"),
        "--vars": _option("A,B", "variables to write; cubes have ghi, dni, dhi, gti, ghi_clear, ghi_toa, clearness"),
        "--tilt": _option("DEG|optimal", "tilt of the plane for gti (default optimal)"),
        "--azimuth": _option("DEG", "the way it faces, clockwise from north (default 180)", type=float),
        "--albedo": _option("SHARE", "reflectance of the ground (default 0.2)", type=float),
    },
    "weather": {
        "--members": _option("N", "size of the ensemble (default 10)", type=int),
        "--seed": _option("N", "random seed (default 0)", type=int),
        "--distribution": _option("beta|binomial", "law of daily clearness (default beta)"),
        "--independent": _switch("no persistence between days or years, as in the papers"),
        "--hourly": _option("NAME", "hourly generator: correlated, exell or huq (default correlated)"),
        "--weather": _option(
            "KEY=VALUE", "set a parameter, such as day_correlation=0.3; may be repeated", action="append"
        ),
    },
    "reading": {
        "--input-units": _option(
            "UNIT", "where the header names none: MJ, kWh, Wh, cal/cm2, W, h; add /month for totals"
        ),
        "--positions": _option("FILE", "a second table with each station's lat and lon"),
        "--date-order": _option("dmy|mdy", "where dates such as 03/04/2024 could be either"),
        "--decimal": _option("MARK", "the decimal mark, . or , where 1,234 could be either"),
        "--skip-invalid": _switch("go on without impossible values, and count them"),
    },
    "running": {
        "--workers": _option("N", "local threads (default: all cores)", type=int),
        "--scheduler": _option("ADDRESS", "a dask.distributed scheduler, such as tcp://127.0.0.1:8786"),
    },
}
_CUBE = "the .nc, .tif or .zarr to write"
_RECORDS = _option("RECORDS", "CSV, TSV or .xlsx with station, lat, lon, date and measurements")
_JSON = _switch("print JSON")

# For each command: its job, an example, its own arguments, and the shared ones by group or name ("!" takes one out).
_COMMANDS: dict[str, tuple[str, str, dict[str, dict[str, Any]], str]] = {
    "atlas": (
        "the long-term maps of Thailand, with a QGIS project",
        "--region 'Chiang Mai' --res 0.01 --units kWh -o chiang-mai",
        {"-o": _option("DIR", "the folder to write (default atlas)", default="atlas")},
        "where model what !--vars --weather --skip-invalid running",
    ),
    "coefficients": (
        "the interpolated a, b and C0-C4, with standard errors",
        "--stations exell1984 --method idw -o coefficients.nc",
        {"-o": _option("FILE", _CUBE, required=True)},
        "where model !--model --vars --skip-invalid running",
    ),
    "expected": (
        "a cube of clear-sky and expected radiation",
        "--step month --units kWh -o monthly.tif",
        {"-o": _option("FILE", _CUBE, required=True)},
        "where model when what --distribution --hourly --weather --skip-invalid running",
    ),
    "ensemble": (
        "a cube of random weather, coherent in space and time",
        "--region Phuket --step hour --members 3 -o phuket.nc",
        {"-o": _option("FILE", _CUBE, required=True)},
        "where model when what weather --skip-invalid running",
    ),
    "estimate": (
        "a cube from your sunshine or temperature records, whose period and step it takes",
        "sunshine.xlsx -o radiation.nc",
        {
            "records": _option("RECORDS", "a table of station series, or a NetCDF grid"),
            "-o": _option("FILE", _CUBE, required=True),
        },
        "where model when !--years what reading running",
    ),
    "fit": (
        "a station table from your measurements, for --stations",
        "measured.csv -o stations.csv",
        {"records": _RECORDS, "-o": _option("FILE.csv", "the table to write (default: only print it)")},
        "reading",
    ),
    "validate": (
        "scores against your measurements",
        "measured.csv --leave-one-out --plot scores.png",
        {
            "records": _RECORDS,
            "--leave-one-out": _switch("predict each station from a table refitted without it"),
            "--against": _option("FILE", "score this data set, at the same places, in place of a model"),
            "--remove-bias": _switch("scale the estimate to the measured mean first"),
            "--json": _JSON,
            "--plot": _option("FILE.png", "draw a scatter plot and a map of the errors"),
            "-o": _option("FILE.csv", "write the scores of the stations"),
        },
        "model reading",
    ),
    "site": (
        "a report on one place or many, and series for pvlib",
        "13.73 100.56 --step hour --years 20 -o bangkok.csv",
        {
            "lat": _option("LAT", "degrees north", nargs="?"),
            "lon": _option("LON", "degrees east", nargs="?"),
            "--sites": _option("FILE", "a table of places with name, lat and lon, in place of LAT LON"),
            "--json": _JSON,
            "--report": _option("FILE.csv", "write the report as a table"),
            "-o": _option("FILE.csv", "write a series of random weather"),
            "--member": _option("N", "which member of the ensemble the series is (default 0)", type=int),
            "--expected": _switch("write the expected series, without weather"),
        },
        "model when what weather !--members --skip-invalid",
    ),
    "zones": (
        "mean, range and rank for each province, or for your polygons",
        "estates.gpkg --units kWh -o estates.csv",
        {
            "polygons": _option("POLYGONS", "GeoPackage, shapefile or GeoJSON; the same as --region", nargs="?"),
            "--name-field": _option("FIELD", "the attribute that names each polygon"),
            "-o": _option("FILE", "the .csv or .gpkg to write (default: print)"),
        },
        "--res --region model what --weather --skip-invalid",
    ),
    "plot": (
        "a map of any output",
        "ensemble.nc --time 2023-07-14 --member 2 -o day.png",
        {
            "source": _option("FILE", "a .nc, .tif or .zarr, or an atlas folder"),
            "-o": _option("FILE.png", "the .png, .pdf or .svg to write", required=True),
            "--var": _option("NAME", "the variable (default ghi, or the first)"),
            "--time": _option(
                "DATE",
                "a step, or the start of several: 2023-07-14, 2023-07, July (default: the mean of all)",
            ),
            "--member": _option("N", "the member (default: the first)", type=int),
        },
        "",
    ),
    "stations": (
        "the built-in station tables and their sources",
        "exell1984 -o exell.csv",
        {
            "name": _option("NAME", "a table to show (default: list them)", nargs="?"),
            "-o": _option("FILE.csv", "write it"),
        },
        "",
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
    for name, (job, example, own, shared) in _COMMANDS.items():
        usage = " ".join(
            [
                "siamsun",
                name,
                *(_usage(flag, option) for flag, option in own.items() if _in_usage(flag)),
                "[options]",
            ]
        )
        parsers[name] = command = commands.add_parser(
            name,
            help=job,
            usage=usage,
            description=f"{job[0].upper()}{job[1:]}.",
            epilog=f"example:\n  siamsun {name} {example}",
            argument_default=argparse.SUPPRESS,
            **layout,
        )
        for flag, option in own.items():
            command.add_argument(*(("-o", "--output") if flag == "-o" else (flag,)), **option)
        wanted = shared.split()
        for title, options in _GROUPS.items():
            group = command.add_argument_group(title)
            for flag, option in options.items():
                if (title in wanted or flag in wanted) and f"!{flag}" not in wanted:
                    group.add_argument(flag, **option)
    return parser, parsers


def _in_usage(flag: str) -> bool:
    return not flag.startswith("--")


def _usage(flag: str, option: dict[str, Any]) -> str:
    text = f"-o {option['metavar']}" if flag == "-o" else option["metavar"]
    return text if option.get("required", flag != "-o" and "nargs" not in option) else f"[{text}]"


def parse(words: list[str]) -> dict[str, Any]:
    """The command's name under "command", and the arguments that were given."""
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
    command = parsers[words[0]]
    known, unknown = command.parse_known_intermixed_args(words[1:])
    if unknown:
        hint = suggestion(unknown[0], re.findall(r"--[a-z-]+", command.format_help()))
        raise InputError(f"{words[0]} does not take {' '.join(unknown)}.{hint} See siamsun {words[0]} --help.")
    given = {"command": words[0], **vars(known)}
    if "weather" in given:
        if wrong := [setting for setting in given["weather"] if "=" not in setting]:
            raise InputError(f"--weather is {wrong[0]!r}: write KEY=VALUE, such as day_correlation=0.3.")
        given["weather"] = dict(setting.split("=", 1) for setting in given["weather"])
    return given
