"""Every flag of every command reaches a function, whose options test_every_option.py walks, or has its own effect."""

import inspect
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from helpers import radiation
from options.walk import VALUES
from releases.record import command as output_of

import siamsun
from siamsun.cli.catalogue import COMMANDS
from siamsun.cli.flags import options_of
from siamsun.core.limits import Size
from siamsun.request.run import check_size

# What each command needs before it reaches its function.
LINES = {
    "atlas": "",
    "coefficients": "-o x.nc",
    "expected": "-o x.nc",
    "ensemble": "-o x.nc",
    "estimate": "days.csv -o x.nc",
    "terrain": "dem.tif",
    "fit": "days.csv",
    "check": "days.csv",
    "validate": "days.csv",
    "site": "14 100 -o x.csv",
    "portfolio": "plants.csv -o x.csv",
    "zones": "",
    "plot": "x.nc -o x.png",
    "qgis-plugin": "",
    "stations": "",
}
FLAG_VALUES = VALUES | {"var": "dni", "time": "2023-07", "workers": 3, "scheduler": "synchronous"}


class Reached(Exception):
    """The last function that a command calls was reached."""


def words_of(option):
    value = FLAG_VALUES[option.name]
    if option.type is bool:
        return [option.flag]
    if option.is_mapping:
        return [option.flag, *(f"{key}={item}" for key, item in value.items())]
    return [option.flag, ",".join(map(str, value)) if isinstance(value, tuple) else str(value)]


@pytest.mark.parametrize(("command", "name"), [(command, name) for command in COMMANDS for name in options_of(command)])
def test_a_declared_flag_reaches_every_function_that_takes_it(cli, monkeypatch, command, name):
    option = options_of(command)[name]
    calls = {}

    def stand_in(function_name):
        def record(*_, **arguments):
            calls[function_name] = arguments
            if function_name == "write":
                raise Reached
            if COMMANDS[command].gridded:
                check_size(Size(1, 1, 1, 1, 1))
            elif command in ("fit", "check", "validate", "zones"):
                raise Reached

        record.__signature__ = inspect.signature(getattr(siamsun, function_name))
        monkeypatch.setattr(siamsun, function_name, record)
        return record.__signature__.parameters

    names = [each for each in (command, f"{command}_series", "write") if each in siamsun.__all__]
    taken = {each: stand_in(each) for each in names}
    with pytest.raises(Reached):
        cli(command, *LINES[command].split(), *words_of(option))
    value = option.checked(FLAG_VALUES[name])
    takers = [each for each in names if name in taken[each]]
    assert takers
    for each in takers:
        assert calls[each][name] == ([value] if option.repeated else value)


def writes(name):
    return lambda output: Path(name).stat().st_size > 0


def is_json(output):
    return isinstance(json.loads(output), dict)


SITE = "site 14 100"
PORTFOLIO = "portfolio plants.csv --years 30"
ONE_YEAR = "--step year -o x.csv"
# The flags that only a command has, each with a line that uses it and what must then hold of that line's output.
OWN_FLAGS = {
    ("check", "--plot"): ("check days.csv --plot x.png", writes("x.png")),
    ("validate", "--json"): ("validate days.csv --json", is_json),
    ("validate", "--plot"): ("validate days.csv --plot x.png", writes("x.png")),
    ("site", "--json"): (f"{SITE} --json", is_json),
    ("site", "--plot"): (f"{SITE} --plot x.svg", writes("x.svg")),
    ("site", "--report"): (f"{SITE} --report x.csv", writes("x.csv")),
    ("site", "--format"): (f"{SITE} --format sam -o x.csv", lambda _: "Latitude" in Path("x.csv").read_text()),
    ("site", "--expected"): (
        f"{SITE} --expected {ONE_YEAR} --json",
        lambda output: pd.read_csv("x.csv").ghi[0] == pytest.approx(json.loads(output)["ghi"], rel=1e-4),
    ),
    ("portfolio", "--json"): (f"{PORTFOLIO} --json", is_json),
    ("portfolio", "--plot"): (f"{PORTFOLIO} --plot x.svg", writes("x.svg")),
    ("portfolio", "--report"): (f"{PORTFOLIO} --report x.csv", writes("x.csv")),
    ("portfolio", "--expected"): (
        f"{PORTFOLIO} --expected {ONE_YEAR} --json",
        lambda output: pd.read_csv("x.csv").pvout[0] == pytest.approx(json.loads(output)["pvout"], rel=1e-3),
    ),
    ("zones", "--region"): ("zones --region Phuket", lambda output: "Phuket" in output and "Krabi" not in output),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_no_flag_escapes_the_walk(command):
    shown = set(re.findall(r"^  (?:-\w(?: \S+)?, )?(--[a-z-]+)", output_of(f"{command} --help"), re.MULTILINE))
    walked = {option.flag for option in options_of(command).values()}
    walked |= {flag for name, flag in OWN_FLAGS if name == command}
    assert shown - {"--help", "--output"} == walked


@pytest.mark.parametrize(("command", "flag"), OWN_FLAGS)
def test_a_flag_of_the_command_alone_has_its_effect(cli, command, flag):
    Path("plants.csv").write_text("name,lat,lon,MW\nA,15,101,5\n")
    radiation(lat=15, lon=101).to_csv("days.csv", index=False)
    line, holds = OWN_FLAGS[command, flag]
    status, output, _ = cli(*line.split())
    assert status == 0
    assert holds(output)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("site sites.csv --sites sites.csv", "given twice"),
        (f"{SITE} --expected --member 3 -o x.csv", "leave out either it or --member"),
        (f"{SITE} --expected", "--expected shapes a series"),
        (f"{SITE} --reach 5", "none casts any here"),
        (f"{SITE} --crs 32647", "eastings and northings"),
    ],
)
def test_flags_that_cannot_both_count_are_refused(cli, line, message):
    Path("sites.csv").write_text("name,lat,lon\nA,15,101\n")
    status, _, error = cli(*line.split())
    assert status == 2
    assert message in error


def test_what_a_report_uses_is_not_called_unused_by_its_weather_file(cli):
    status, _, said = cli(*SITE.split(), "--tilt", 20, "--totals", "-o", "x.epw")
    assert (status, "not used" in said) == (0, False)
    with pytest.warns(siamsun.Notice, match="--vars was not used: a weather file always has"):
        cli(*SITE.split(), "--vars", "gti", "-o", "x.epw")
