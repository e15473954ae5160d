"""What each command does: check the outputs, call its Python function, then write or print."""

import inspect
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import siamsun
from siamsun.cli.arguments import GRIDDED
from siamsun.cli.console import shows_progress
from siamsun.core.paths import files_among
from siamsun.core.variables import WEATHER_COLUMNS, label_of
from siamsun.errors import InputError, some
from siamsun.options.products import input_files
from siamsun.writers import formats
from siamsun.writers.targets import check_room, output_path, readable

Arguments = dict[str, Any]
_CSV, _HEADER_BYTES = (".csv",), 20_000
_SUFFIXES = {"plot": formats.FIGURES, "zones": (".csv", ".gpkg"), "site": (".csv", ".epw"), "qgis-plugin": (".zip",)}


def run(arguments: Arguments) -> None:
    name = arguments.pop("command")
    inputs = input_files(arguments) + files_among(arguments.get(key) for key in ("source", "polygons"))
    suffixes = formats.DATASETS if name in GRIDDED else _SUFFIXES.get(name, _CSV)
    folder = name in formats.FOLDERS and Path(arguments["output"]).suffix.lower() not in formats.DATASETS
    outputs = (("output", None if folder else suffixes), ("report", _CSV), ("plot", formats.FIGURES))
    targets = [output_path(arguments[key], allowed, inputs) for key, allowed in outputs if key in arguments]
    if len(set(targets)) < len(targets):
        raise InputError(f"{arguments['output']} is named for two outputs: give each its own file.")
    output = arguments.pop("output", None)
    if name in _TABLES:
        _TABLES[name](arguments, output)
    elif name == "qgis-plugin":
        siamsun.qgis_plugin(output)
        _say(f"wrote {output}. In QGIS, choose Plugins > Manage and Install Plugins > Install from ZIP")
    elif name == "plot":
        _write(siamsun.plot(**arguments), output)
    else:
        _cube(name, arguments, output)


@contextmanager
def telling() -> Iterator[None]:
    """Print to standard error what the package says that it has read."""
    logger, handler = logging.getLogger("siamsun"), logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("siamsun: %(message)s"))
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def _say(text: str) -> None:
    print(f"siamsun: {text}", file=sys.stderr)


def _write(data: Any, path: str, **options: Any) -> None:
    written = siamsun.write(data, path, **options)
    _say(
        f"wrote {some((os.path.join(os.path.dirname(path), p.name) for p in written), 3) if len(written) > 1 else path}"
    )


def _cube(name: str, arguments: Arguments, output: str) -> None:
    from siamsun.engine.request import Request

    running = {key: arguments.pop(key) for key in ("workers", "scheduler") if key in arguments}
    suffix, request, data = Path(output).suffix.lower(), Request(name, arguments), None
    if name == "estimate" or "given" in arguments:
        # Its period is known only once the records are read.
        from siamsun.writers.datasets import size_of

        size = size_of(data := getattr(siamsun, name)(**arguments))
    else:
        size = request.size()
    check_room(size, Path(os.path.realpath(os.path.expanduser(output))), suffix)
    # Only now, so that a refusal does not wait for the heavy imports.
    from siamsun.engine.datasets import dataset

    data = dataset(request) if data is None else data
    # A folder holds every value twice, as NetCDF and as GeoTIFF.
    copies = 1 if suffix in formats.DATASETS else 2
    _say(f"{size}, about {readable(_HEADER_BYTES + size.on_disk('.nc') * copies)} on disk")
    _write(data, output, progress=shows_progress(), **running)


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


def _for_report(function: Any, arguments: Arguments, output: str | None) -> Arguments:
    """Those that the report takes. The rest shape the series."""
    shared = {key: value for key, value in arguments.items() if key in inspect.signature(function).parameters}
    if not output and (idle := arguments.keys() - shared.keys()):
        raise InputError(f"--{min(idle)} shapes a series: add -o FILE.csv to write one.")
    return shared


def _write_report(report: Any, table: str | None, picture: str | None) -> None:
    if table:
        _write(report, table)
    if picture:
        _write(siamsun.plot(report), picture)


def _site(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import site_reports

    as_json, table, picture = (arguments.pop(key, None) for key in ("json", "report", "plot"))
    if "lat" in arguments and "lon" not in arguments and files_among([arguments["lat"]]):
        arguments["sites"] = arguments.pop("lat")
    if arguments.pop("expected", False):
        arguments["member"] = None
    report, layout = siamsun.site(**_for_report(siamsun.site, arguments, output)), arguments.pop("format", None)
    if output and (layout or output.lower().endswith(".epw")):
        # A weather file has its own units, so the options for them serve only the report.
        hours = {"step": "hour", **arguments, "units": "W", "totals": False, "vars": WEATHER_COLUMNS}
        _write(siamsun.site_series(**hours), output, format=layout)
    elif output:
        _write(series := siamsun.site_series(**arguments), output)
        radiation, pvout = (label_of(series.attrs[key]) for key in ("units", "pvout_units"))
        _say(f"the series has radiation in {radiation} and pvout in {pvout}, and each time is the start of its step")
    _write_report(report, table, picture)
    print(site_reports.site_json(report, many="sites" in arguments) if as_json else site_reports.site_text(report))


def _portfolio(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import site_reports

    as_json, table, picture = (arguments.pop(key, None) for key in ("json", "report", "plot"))
    report = siamsun.portfolio(**_for_report(siamsun.portfolio, arguments, output))
    if output:
        _write(siamsun.portfolio_series(**arguments), output)
    _write_report(report, table, picture)
    print(site_reports.portfolio_json(report) if as_json else site_reports.portfolio_text(report))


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


_TABLES = {
    "fit": _fit,
    "validate": _validate,
    "site": _site,
    "portfolio": _portfolio,
    "zones": _zones,
    "stations": _stations,
}
