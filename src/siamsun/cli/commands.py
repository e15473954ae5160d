"""What each command does: check the outputs, call its Python function, then write or print."""

import inspect
import os
import sys
from pathlib import Path
from typing import Any

import siamsun
from siamsun.errors import InputError, some
from siamsun.io.paths import CUBE_SUFFIXES, PICTURE_SUFFIXES, TABLE_SUFFIXES, files_among, output_path

Arguments = dict[str, Any]
_INPUTS = ("records", "source", "stations", "region", "polygons", "sites", "dem", "positions", "against")
_CSV = (".csv",)


def run(arguments: Arguments) -> None:
    name = arguments.pop("command")
    inputs = files_among(arguments.get(key) for key in _INPUTS)
    suffixes = {"atlas": None, "plot": PICTURE_SUFFIXES, "zones": TABLE_SUFFIXES}.get(
        name, _CSV if name in _TABLES else CUBE_SUFFIXES
    )
    if name == "atlas" and Path(arguments["output"]).suffix.lower() in CUBE_SUFFIXES:
        suffixes = CUBE_SUFFIXES
    outputs = (("output", suffixes), ("report", _CSV), ("plot", PICTURE_SUFFIXES))
    targets = [output_path(arguments[key], allowed, inputs) for key, allowed in outputs if key in arguments]
    if len(set(targets)) < len(targets):
        raise InputError(f"{arguments['output']} is named for two outputs: give each its own file.")
    output = arguments.pop("output", None)
    if name in _TABLES:
        _TABLES[name](arguments, output)
    elif name == "plot":
        _write(siamsun.plot(**arguments), output)
    else:
        _cube(name, arguments, output)


def _say(text: str) -> None:
    print(f"siamsun: {text}", file=sys.stderr)


def _write(data: Any, path: str, **options: Any) -> None:
    written = siamsun.write(data, path, **options)
    _say(
        f"wrote {some((os.path.join(os.path.dirname(path), p.name) for p in written), 3) if len(written) > 1 else path}"
    )


def _cube(name: str, arguments: Arguments, output: str) -> None:
    from siamsun.io.limits import check_room, readable
    from siamsun.products.options import Options, size_of

    running = {key: arguments.pop(key) for key in ("workers", "scheduler") if key in arguments}
    suffix, data = Path(output).suffix.lower(), None
    if name == "estimate":
        # Its period is known only once the records are read.
        from siamsun.products.write import size_of_dataset

        size = size_of_dataset(data := siamsun.estimate(**arguments))
    else:
        size = size_of(name, Options.among(arguments))
    check_room(size, Path(os.path.realpath(os.path.expanduser(output))), suffix)
    data = getattr(siamsun, name)(**arguments) if data is None else data
    _say(f"{size}, about {readable(size.on_disk('') * (1 if suffix in CUBE_SUFFIXES else 2))} on disk")
    _write(data, output, progress=sys.stderr.isatty(), **running)


def _fit(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli.reports import table_text

    table = siamsun.fit(**arguments)
    if output:
        _write(table, output)
    print(table_text(table.drop(columns="siamsun_format").dropna(axis=1, how="all")))


def _validate(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import reports

    as_json, picture = arguments.pop("json", False), arguments.pop("plot", None)
    scores = siamsun.validate(**arguments)
    if output:
        _write(scores, output)
    if picture:
        _write(siamsun.plot(scores), picture)
    print(reports.validation_json(scores) if as_json else reports.validation_text(scores))


def _site(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import reports

    as_json, table = arguments.pop("json", False), arguments.pop("report", None)
    if "lat" in arguments and "lon" not in arguments and files_among([arguments["lat"]]):
        arguments["sites"] = arguments.pop("lat")
    if arguments.pop("expected", False):
        arguments["member"] = None
    shared = {key: value for key, value in arguments.items() if key in inspect.signature(siamsun.site).parameters}
    if not output and (idle := arguments.keys() - shared.keys()):
        raise InputError(f"--{min(idle)} shapes a series: add -o FILE.csv to write one.")
    report = siamsun.site(**shared)
    if output:
        series = siamsun.site_series(**arguments)
        _write(series, output)
        _say(f"the series is in {series.attrs['units']}, and each time is the start of its step")
    if table:
        _write(report, table)
    print(reports.site_json(report, many="sites" in arguments) if as_json else reports.site_text(report))


def _zones(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli.reports import zones_text

    if "polygons" in arguments:
        if "region" in arguments:
            raise InputError("The polygons were given twice: name the file either first or with --region.")
        arguments["region"] = arguments.pop("polygons")
    table = siamsun.zones(**arguments)
    if output:
        _write(table, output)
    else:
        print(zones_text(table))


def _stations(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli.reports import stations_text

    table = siamsun.stations(**arguments)
    if output:
        _write(table, output)
    else:
        print(stations_text(table))


_TABLES = {"fit": _fit, "validate": _validate, "site": _site, "zones": _zones, "stations": _stations}
