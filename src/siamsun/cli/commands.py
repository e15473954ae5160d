"""What each command does: check its outputs, call the public function of its name, and then write or print."""

import inspect
import os
import sys
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

import siamsun
from siamsun.cli.catalogue import COMMANDS
from siamsun.cli.console import shows_progress
from siamsun.core.limits import FEWEST_YEARS, Size
from siamsun.core.paths import files_among
from siamsun.core.units import label_of
from siamsun.core.variables import WEATHER_COLUMNS
from siamsun.errors import InputError, notify, some
from siamsun.options.option import declarations
from siamsun.options.products import input_files
from siamsun.options.reading import RecordOptions
from siamsun.request.run import Run, during, used_so_far
from siamsun.writers import formats
from siamsun.writers.targets import check_room, output_path, readable_bytes

Arguments = dict[str, Any]
# The suffixes that -o may have, for the commands that write neither a Dataset nor only .csv.
_SUFFIXES = {"plot": formats.FIGURES, "zones": (".csv", ".gpkg"), "site": (".csv", ".epw"), "qgis-plugin": (".zip",)}
_HEADER_BYTES = 20_000
# These options shape a site's table of real months, so with --given they need no series.
_OF_REAL_DAYS = ("given", "start", "end", "years", "member", "seed", "independent", "typical")


def run(arguments: Arguments) -> None:
    """Run the command that cli/arguments.py has parsed."""
    name = arguments.pop("command")
    _rename_positionals(name, arguments)
    _check_outputs(name, arguments)
    output = arguments.pop("output", None)
    if COMMANDS[name].gridded:
        _gridded(getattr(siamsun, name), arguments, output)
    else:
        with during(Run()):
            _OTHER_COMMANDS[name](arguments, output)


def _rename_positionals(name: str, arguments: Arguments) -> None:
    """Give what stands by position the name and the form in which the command's function takes it."""
    if name == "terrain" and len(arguments["dem"]) == 1:
        (arguments["dem"],) = arguments["dem"]
    if "polygons" in arguments:
        if "region" in arguments:
            raise InputError("The polygons were given twice: name the file either first or with --region.")
        arguments["region"] = arguments.pop("polygons")
    if "lon" not in arguments and files_among([arguments.get("lat")]):
        # A table of places may stand where the latitude does.
        if "sites" in arguments:
            raise InputError("The sites were given twice: name one table, either first or with --sites.")
        arguments["sites"] = arguments.pop("lat")


def _check_outputs(name: str, arguments: Arguments) -> None:
    """Refuse, before any work, an output that cannot be written, is an input, or is named twice."""
    inputs = input_files(arguments) + files_among([arguments.get("source")])
    targets = []
    if "output" in arguments:
        targets.append(output_path(arguments["output"], _output_suffixes(name, arguments["output"]), inputs))
    if "report" in arguments:
        targets.append(output_path(arguments["report"], (".csv",), inputs))
    if "plot" in arguments:
        targets.append(output_path(arguments["plot"], formats.FIGURES, inputs))
    if len(set(targets)) < len(targets):
        raise InputError(f"{arguments['output']} is named for two outputs: give each its own file.")


def _output_suffixes(name: str, output: str) -> tuple[str, ...] | None:
    """Return the suffixes that a command's -o may have, or None if this output is to be a folder."""
    if not COMMANDS[name].gridded:
        return _SUFFIXES.get(name, (".csv",))
    if name in formats.FOLDER_PRODUCTS and Path(output).suffix.lower() not in formats.DATASETS:
        return None
    return tuple(formats.DATASETS)


def _say(text: str) -> None:
    print(f"siamsun: {text}", file=sys.stderr)


def _write(data: Any, path: str, **options: Any) -> None:
    """Write a result, and say where."""
    written = siamsun.write(data, path, **options)
    if len(written) == 1:
        _say(f"wrote {path}")
    else:
        names = [os.path.join(os.path.dirname(path), file.name) for file in written]
        _say(f"wrote {some(names, 3)}")


def _gridded(function: Callable[..., Any], arguments: Arguments, output: str) -> None:
    """Make a Dataset and write it. The function has the disk checked as soon as it knows its size."""
    running = {name: arguments.pop(name) for name in ("workers", "scheduler") if name in arguments}
    suffix = Path(output).suffix.lower()
    sizes = []

    def on_size(size: Size) -> None:
        check_room(size, Path(os.path.realpath(os.path.expanduser(output))), suffix)
        sizes.append(size)

    with during(Run(on_size)):
        data = function(**arguments)
    (size,) = sizes
    # A folder holds every value twice, as NetCDF and as GeoTIFF.
    copies = 1 if suffix in formats.DATASETS else 2
    _say(f"{size}, about {readable_bytes(_HEADER_BYTES + size.on_disk('.nc') * copies)} on disk")
    _write(data, output, progress=shows_progress(), **running)


def _fit(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli.reports import table_text

    table = siamsun.fit(**arguments)
    if output:
        _write(table, output)
    print(table_text(table.drop(columns="siamsun_format").dropna(axis=1, how="all")))


def _check(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli.check_reports import check_text

    picture = arguments.pop("plot", None)
    faults = siamsun.check(**arguments)
    _write_report(faults, output, picture)
    print(check_text(faults))


def _validate(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import reports

    as_json = arguments.pop("json", False)
    picture = arguments.pop("plot", None)
    scores = siamsun.validate(**arguments)
    _write_report(scores, output, picture)
    print(reports.validation_json(scores) if as_json else reports.validation_text(scores))


def _site(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import site_reports

    as_json = arguments.pop("json", False)
    table = arguments.pop("report", None)
    picture = arguments.pop("plot", None)
    has_records = "given" in arguments
    _take_expected(arguments, has_series=bool(output) or has_records)
    if has_records:
        for_report = _for_report_beside_records(arguments, output)
    else:
        for_report = _for_report(siamsun.site, arguments, output)
    report = siamsun.site(**for_report)
    used_so_far().update(inspect.signature(siamsun.site).parameters)
    if output:
        _write_site_series(arguments, output)
    text = site_reports.site_json(report, many="sites" in arguments) if as_json else site_reports.site_text(report)
    if has_records:
        from siamsun.cli import given_reports

        months = given_reports.real_months(arguments, for_report)
        if as_json:
            text = given_reports.with_months_json(text, months)
        else:
            text += f"\n\n{given_reports.months_text(months)}"
    _write_report(report, table, picture)
    print(text)


def _for_report_beside_records(arguments: Arguments, output: str | None) -> Arguments:
    """Return the arguments of a site's long-term report, without those that serve only its real days."""
    of_real_days = set(_OF_REAL_DAYS)
    if "measured" not in arguments:
        of_real_days |= set(declarations(RecordOptions))
        if "sites" in arguments or files_among([arguments.get("stations")]):
            of_real_days.remove("skip_invalid")
    others = {name: value for name, value in arguments.items() if name not in of_real_days}
    return _for_report(siamsun.site, others, output)


def _take_expected(arguments: Arguments, has_series: bool) -> None:
    """Turn --expected into the member None, which is how the functions ask for expected values."""
    if not arguments.pop("expected", False):
        return
    if not has_series:
        raise InputError("--expected shapes a series: add -o FILE.csv to write one.")
    if "member" in arguments:
        raise InputError("--expected is the mean over all members: leave out either it or --member.")
    arguments["member"] = None


def _write_site_series(arguments: Arguments, output: str) -> None:
    """Write a site's series as a plain table, or its hours as a weather file."""
    layout = arguments.pop("format", None)
    if layout or output.lower().endswith(".epw"):
        if "vars" in arguments:
            notify(f"--vars was not used: a weather file always has {', '.join(WEATHER_COLUMNS)}.")
        if "given" in arguments:
            # The gaps of a weather file need clouds, which a best guess does not have.
            arguments.setdefault("member", 0)
        # A weather file has its own units, so the options for them serve only the report.
        for_file = {"step": "hour", **arguments, "units": "W", "totals": False, "vars": WEATHER_COLUMNS}
        hours = siamsun.site_series(**for_file)
        if "given" in arguments:
            _check_year_of_records(hours.index[0], hours.index[-1], output)
        _write(hours, output, format=layout)
        return
    series = siamsun.site_series(**arguments)
    _write(series, output)
    radiation = label_of(series.attrs["units"])
    pvout = label_of(series.attrs["pvout_units"])
    _say(f"the series has radiation in {radiation} and pvout in {pvout}, and each time is the start of its step")


def _check_year_of_records(first: datetime, last: datetime, output: str) -> None:
    """Refuse a weather file of real days whose first and last steps are not those of one calendar year."""
    if first.year != last.year or (first.month, first.day) != (1, 1) or (last.month, last.day) != (12, 31):
        raise InputError(
            f"{output} needs one whole year from 1 January, but the real days run from {first:%Y-%m-%d} to "
            f"{last:%Y-%m-%d}. Give --start {first.year}-01-01 --end {first.year}-12-31, and any days without records "
            "are filled with random weather."
        )


def _portfolio(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli import site_reports

    as_json = arguments.pop("json", False)
    table = arguments.pop("report", None)
    picture = arguments.pop("plot", None)
    _take_expected(arguments, has_series=bool(output))
    for_report = _for_report(siamsun.portfolio, arguments, output)
    if output and "years" in arguments:
        # Fewer years than the report needs are the length of the series alone.
        for_report["years"] = max(arguments["years"], FEWEST_YEARS)
    report = siamsun.portfolio(**for_report)
    if output:
        _write(siamsun.portfolio_series(**arguments), output)
    _write_report(report, table, picture)
    print(site_reports.portfolio_json(report) if as_json else site_reports.portfolio_text(report))


def _for_report(function: Callable[..., Any], arguments: Arguments, output: str | None) -> Arguments:
    """Return the arguments that a report's function takes. The rest shape a series, and are refused without one."""
    taken = inspect.signature(function).parameters
    for_series = sorted(name for name in arguments if name not in taken)
    if for_series and not output:
        raise InputError(f"--{for_series[0]} shapes a series: add -o FILE.csv to write one.")
    return {name: value for name, value in arguments.items() if name in taken}


def _write_report(report: Any, table: str | None, picture: str | None) -> None:
    """Write a report as a table and as a picture, to whichever of those paths are given."""
    if table:
        _write(report, table)
    if picture:
        _write(siamsun.plot(report), picture)


def _zones(arguments: Arguments, output: str | None) -> None:
    from siamsun.cli.reports import zones_text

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


def _plot(arguments: Arguments, output: str) -> None:
    _write(siamsun.plot(**arguments), output)


def _qgis_plugin(arguments: Arguments, output: str) -> None:
    siamsun.qgis_plugin(output)
    _say(f"wrote {output}. In QGIS, choose Plugins > Manage and Install Plugins > Install from ZIP")


# Each takes the arguments and the path of -o. A gridded command needs no function of its own.
_OTHER_COMMANDS: dict[str, Callable[[Arguments, Any], None]] = {
    "fit": _fit,
    "check": _check,
    "validate": _validate,
    "site": _site,
    "portfolio": _portfolio,
    "zones": _zones,
    "stations": _stations,
    "plot": _plot,
    "qgis-plugin": _qgis_plugin,
}
