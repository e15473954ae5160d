"""Scores of a model, or of another data set, against measurements."""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from siamsun.calibration import validation
from siamsun.calibration.comparison import Comparison, Scoring, score_table
from siamsun.calibration.long_term import read_references
from siamsun.calibration.ratios import has_driver
from siamsun.climate.drivers import QUANTITIES
from siamsun.climate.fitted import Climate
from siamsun.climate.map_error import MapError
from siamsun.core.period import months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.errors import InputError, notify
from siamsun.interpolation.distance import nearest
from siamsun.options.positional import RecordsArgument
from siamsun.options.products import ValidateOptions
from siamsun.options.signature import public
from siamsun.products.parts.tables import with_facts
from siamsun.readers.records import read_radiation, read_second_sources
from siamsun.request.background import Points, given_background
from siamsun.request.climate import climate_of
from siamsun.request.request import Request
from siamsun.request.sensors import Measured, measured_of, with_sensors
from siamsun.request.stations import station_table


@public
def validate(records: RecordsArgument, **options: Unpack[ValidateOptions]) -> pd.DataFrame:
    """Score a model's monthly means against measured radiation.

    With `leave_one_out`, each station is predicted by a table fitted to the other stations' records or, if
    `stations` is given, by that table without its row there. If the records hold the sunshine or temperatures that
    the model runs on, they drive it. With `daily`, the estimate is that of `siamsun.estimate`: each station's days
    are kriged from the other stations' radiation on those days, and are scored by the day as well.

    Returns
    -------
    pandas.DataFrame
        A row for each station, with its means and stated errors in MJ/m²/day and its scores in percent.
        `attrs["overall"]` has the scores of all stations together. `siamsun.plot` draws them.

    Examples
    --------
    >>> scores = siamsun.validate("measured.csv", leave_one_out=True)
    >>> rmsd = scores.attrs["overall"]["annual_rmsd_pct"]
    """
    request = Request.of(ValidateOptions, options, records=records)
    measured = _with_part_months_if_need_be(read_radiation(records, request.options))
    if request.was_given("reference") and not (_refits(request) or request.was_given("measured")):
        raise InputError(
            "--reference serves --measured, or to refit the table: add --leave-one-out, and leave out --stations."
        )
    _check_daily(request, measured)
    if request.was_given("against"):
        scores, facts = _score_data_set(request, measured)
    else:
        table = station_table(request)
        scores, facts = _score_model(request, table, measured)
        if given_background(request) not in (None, "none"):
            facts["overall"]["other_backgrounds"] = _score_rival_backgrounds(request, table, measured)
    return with_facts(scores, request.inputs, facts)


def _with_part_months_if_need_be(records: Records) -> Records:
    """Return the records as they are or, if they have no whole month, with part months counting, after a notice."""
    months, _ = records.having("ghi").monthly_means()
    if months.day.size:
        return records
    notify(
        f"{records.source} has no month with {FULL_MONTH_DAYS} days, so the few that it has are scored. Beside a "
        "long-term map, so few days show the weather, and not the map's error."
    )
    return replace(records, fewest_days=1)


def _refits(request: Request) -> bool:
    """Say whether each station is predicted by a table that is fitted to the other stations' records."""
    return bool(request.options["leave_one_out"]) and not request.was_given("stations")


def _check_daily(request: Request, records: Records) -> None:
    if request.options["daily"] and records.monthly:
        raise InputError(f"--daily needs days or finer steps, but {records.source} has months. Leave the option out.")


def _scoring(request: Request) -> Scoring:
    options = request.options
    return Scoring(options["daily"], options["calendar_months"], options["remove_bias"])


def _has_seen(table: StationTable, records: Records) -> bool:
    """Say whether a table has a station at the place of any of the records."""
    _, km = nearest(table.lat, table.lon, records.lat, records.lon)
    return bool((km < validation.SAME_SITE_KM).any())


def _score_model(request: Request, table: StationTable, measured: Records) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Return the stations' scores of the request's model, and the facts that go with them."""
    options = request.options
    refits = _refits(request)
    if refits and not request.was_given("background"):
        # The table is then the user's own, which has no background unless one is asked for.
        request = request.with_options(background="none")
    sensors = measured_of(request)
    _notify_of_days_in_both(measured, sensors)
    climate = climate_of(request.with_options(measured=None, reference=None), table, _points_of(measured, sensors))
    climate = with_sensors(climate, sensors, announce=not options["leave_one_out"])
    model = climate.model

    table_without = None
    if refits:
        anomalies = read_references(options["reference"], options, measured)
        table_without = validation.refitting(measured, model, anomalies)
    elif options["leave_one_out"]:
        table_without = validation.thinning(climate.table, model, measured)
    elif table.source in builtin.FITTED_TABLES and _has_seen(table, measured):
        notify(
            f"{table.source} was fitted at some of these stations, which flatters it. --leave-one-out scores it fairly."
        )

    driven = model in QUANTITIES and has_driver(measured, model) and not options["daily"]
    usable = measured.having("ghi", *QUANTITIES[model]) if driven else measured.having("ghi")
    error = MapError.of(climate)
    comparisons = []
    for station in range(measured.lat.size):
        if table_without:
            refitted = Climate.fit(model, table_without(station), climate.method, climate.covariates)
            error = MapError.of(with_sensors(refitted, sensors, announce=False))
        if options["daily"]:
            days = validation.predict_days(usable, station, error.climate)
            comparisons.append(Comparison.of_steps(usable, station, days))
        else:
            network = measured.networks[station] + 1 if refits else None
            comparisons.append(_compare_months(usable, station, error, driven, network))
    return score_table(measured, _name_of(request, climate, driven), comparisons, _scoring(request))


def _points_of(scored: Records, sensors: Measured | None) -> Points:
    """Return the places at which the map is needed: those of the scored records, and of any sensors that join it."""
    if sensors is None:
        return Points(scored.lat, scored.lon)
    return Points(np.append(scored.lat, sensors.records.lat), np.append(scored.lon, sensors.records.lon))


def _notify_of_days_in_both(scored: Records, sensors: Measured | None) -> None:
    """Give a notice if the map has been given some of the very days that it is scored on."""
    if sensors is None:
        return
    joined = sensors.records
    closest, km = nearest(scored.lat, scored.lon, joined.lat, joined.lon)
    for sensor in np.flatnonzero(km < validation.SAME_SITE_KM):
        if np.isin(joined.of_station(int(sensor)).day, scored.of_station(closest[sensor]).day).any():
            notify("--measured has some of the days that are scored, which flatters the map. Score other days.")
            return


def _compare_months(records: Records, station: int, error: MapError, driven: bool, network: int | None) -> Comparison:
    """Return a station's measured and modelled months, with the errors stated for a sensor of its network there."""
    months, modelled, annual = validation.predict(records, station, error, driven)
    sensor_se = error.sensor_error(network) * float(annual.ghi[0])
    return Comparison(months_of(months.day), modelled, months.values["ghi"], float(annual.map_se[0]), sensor_se)


def _name_of(request: Request, climate: Climate, driven: bool) -> str:
    """Return the words that say which estimate was scored."""
    words = [f"{climate.model} model", "refitted to the records" if _refits(request) else climate.table.source]
    if climate.background:
        words.append(f"background {climate.background.name}")
    if climate.update:
        words.append(f"with the sensors of {climate.update.sensors.source}")
    if request.options["daily"]:
        words.append("days kriged from the other stations")
    if driven:
        words.append("driven by the records")
    if request.options["leave_one_out"]:
        words.append("leave-one-out")
    return ", ".join(words)


def _score_rival_backgrounds(request: Request, table: StationTable, measured: Records) -> dict[str, Any]:
    """Return the overall scores with each background that the given one has to beat."""
    if not request.options["leave_one_out"] and _has_seen(table, measured):
        notify("At the table's own stations every background looks alike. Add --leave-one-out to compare them.")
    rivals = ["none"] if given_background(request) == "thailand" else ["thailand", "none"]
    overall = {}
    for rival in rivals:
        _, facts = _score_model(request.with_options(background=rival), table, measured)
        overall[rival] = facts["overall"]
    return overall


def _score_data_set(request: Request, measured: Records) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Return the stations' scores of the data set of --against, and the facts that go with them."""
    options = request.options
    if options["leave_one_out"] or any(map(request.was_given, ("stations", "background", "model"))):
        raise InputError(
            "--against scores another data set, not a model: leave out --leave-one-out, --stations, --background "
            "and --model."
        )
    (other,) = read_second_sources("--against", [options["against"]], options, measured, own_units=False)
    _check_daily(request, other)
    usable = measured.having("ghi")
    other = other.having("ghi")
    if usable.monthly != other.monthly:
        usable, _ = usable.monthly_means()
        other, _ = other.monthly_means()
    _, km = nearest(other.lat, other.lon, usable.lat, usable.lon)
    if not np.any(km <= validation.SAME_SITE_KM):
        raise InputError(
            f"--against: no place in {other.source} is within 1 km of a station. Give it the same positions."
        )
    comparisons = [
        Comparison.of_steps(usable, station, validation.predict_from(usable, station, other))
        for station in range(usable.lat.size)
    ]
    return score_table(measured, other.source, comparisons, _scoring(request))
