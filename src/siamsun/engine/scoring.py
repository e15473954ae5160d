"""Scoring a request's model, or another data set, against measurements."""

from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from siamsun.calibration import validation
from siamsun.calibration.long_term import read_references
from siamsun.calibration.ratios import has_driver
from siamsun.calibration.scores import calendar_means, daily_scores, overall_scores, station_scores
from siamsun.climate.drivers import QUANTITIES
from siamsun.climate.model import Climate, MapError
from siamsun.core.period import months_of
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.core.station_table import StationTable
from siamsun.engine.climates import climate_of
from siamsun.engine.request import Request
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.distance import nearest
from siamsun.options.products import Options
from siamsun.readers.tables.records import read_radiation, read_second_source

_FITTED = ("thailand", "dede2023")


class Result(NamedTuple):
    """One station's monthly means, and the errors that the map states there, in MJ/m²/day."""

    month: np.ndarray
    modelled: np.ndarray
    measured: np.ndarray
    se: float = np.nan
    sensor_se: float = np.nan
    days: pd.DataFrame | None = None

    @classmethod
    def of_steps(cls, records: Records, station: int, steps: pd.DataFrame) -> "Result":
        """From a table of that station's days, or months, with the columns `day`, `measured` and `modelled`."""
        steps, own = steps.dropna(), records.of_station(station)
        months, (modelled,) = own.take(np.isin(own.day, steps["day"])).monthly_means(steps["modelled"].to_numpy(float))
        return cls(months_of(months.day), modelled, months.values["ghi"], days=steps)


def score(request: Request) -> pd.DataFrame:
    options = request.options
    measured = read_radiation(options["records"], options)
    if options["reference"] is not None and not (options["leave_one_out"] and options["stations"] is None):
        raise InputError("--reference serves to refit the table: add --leave-one-out, and leave out --stations.")
    if options["daily"] and measured.monthly:
        raise InputError(f"--daily needs days or finer steps, but {measured.source} has months. Leave the option out.")
    if options["against"] is None:
        name, results = _model_results(request, measured)
    elif options["leave_one_out"] or any(given is not None for given in _model_choices(options)):
        raise InputError(
            "--against scores another data set, not a model: leave out --leave-one-out, --stations, --background "
            "and --model."
        )
    else:
        other = read_second_source("--against", options["against"], options, own_units=False)
        if options["daily"] and other.monthly:
            raise InputError(f"--daily needs days or finer steps, but {other.source} has months. Leave the option out.")
        name, results = _other_results(measured, other)
    scores = _scored(measured, name, results, options)
    if options["background"] is not None and request.background != "none":
        if not options["leave_one_out"] and _has_seen(request.table, measured):
            notify("At the table's own stations every background looks alike. Add --leave-one-out to compare them.")
        # The same again with the backgrounds that this one has to beat.
        rivals = ["none"] if request.background == "thailand" else ["thailand", "none"]
        others = {rival: Request("validate", {**options, "background": rival}) for rival in rivals}
        scores.attrs["overall"]["other_backgrounds"] = {
            rival: _scored(measured, *_model_results(other, measured), options).attrs["overall"]
            for rival, other in others.items()
        }
    scores.attrs["siamsun_inputs"] = request.inputs
    return scores


def _has_seen(table: StationTable, records: Records) -> bool:
    return bool((nearest(table.lat, table.lon, records.lat, records.lon)[1] < validation.SAME_SITE_KM).any())


def _model_choices(options: Options) -> tuple[object, ...]:
    return options["stations"], options["background"], options["model"]


def _model_results(request: Request, records: Records) -> tuple[str, list[Result]]:
    options, leave_one_out = request.options, bool(request.options["leave_one_out"])
    refitted = leave_one_out and options["stations"] is None
    if refitted and options["background"] is None:
        # The table is then the user's own, which has no background unless one is asked for.
        request = Request("validate", {**options, "background": "none"})
    table, climate = request.table, climate_of(request, (records.lat, records.lon))
    model, error, without = climate.model, MapError.of(climate), None
    if refitted:
        without = validation.refitting(records, model, read_references(options["reference"], options, records))
    elif leave_one_out:
        without = validation.thinning(climate.table, model, records)
    elif table.source in _FITTED and _has_seen(table, records):
        notify(
            f"{table.source} was fitted at some of these stations, which flatters it. --leave-one-out scores it fairly."
        )
    driven = model in QUANTITIES and has_driver(records, model) and not options["daily"]
    usable, results = records.having("ghi", *(QUANTITIES[model] if driven else ())), []
    for station in range(records.lat.size):
        if without:
            error = MapError.of(Climate.fit(model, without(station), climate.method, climate.covariates))
        if options["daily"]:
            results.append(Result.of_steps(usable, station, validation.predict_days(usable, station, error.climate)))
            continue
        months, modelled, annual = validation.predict(usable, station, error, driven)
        sensor = error.sensor_error(records.networks[station] + 1 if refitted else None) * float(annual.ghi[0])
        results.append(Result(months_of(months.day), modelled, months.values["ghi"], float(annual.map_se[0]), sensor))
    words = [f"{model} model", "refitted to the records" if refitted else table.source]
    words += [f"background {climate.background.name}"] if climate.background else []
    words += ["days kriged from the other stations"] if options["daily"] else []
    return ", ".join([*words, *["driven by the records"] * driven, *["leave-one-out"] * leave_one_out]), results


def _other_results(records: Records, other: Records) -> tuple[str, list[Result]]:
    records, other = records.having("ghi"), other.having("ghi")
    if records.monthly != other.monthly:
        (records, _), (other, _) = records.monthly_means(), other.monthly_means()
    if not (nearest(other.lat, other.lon, records.lat, records.lon)[1] <= validation.SAME_SITE_KM).any():
        raise InputError(
            f"--against: no place in {other.source} is within 1 km of a station. Give it the same positions."
        )
    return other.source, [
        Result.of_steps(records, station, validation.predict_from(records, station, other))
        for station in range(records.lat.size)
    ]


def _scored(records: Records, name: str, results: list[Result], options: Options) -> pd.DataFrame:
    months = pd.DataFrame(
        {key: np.concatenate([getattr(result, key) for result in results]) for key in ("month", "modelled", "measured")}
    ).assign(station=np.repeat(np.arange(len(results)), [result.month.size for result in results]))
    if months.empty:
        raise InputError(
            f"{records.source} has no station-month with {FULL_MONTH_DAYS} days to compare: give longer records, "
            "on the same dates."
        )
    if options["calendar_months"]:
        name, months = f"{name}, calendar months", calendar_means(months)
    scale = months["measured"].mean() / months["modelled"].mean() if options["remove_bias"] else 1.0
    name, months["modelled"] = name + ", mean bias removed" * options["remove_bias"], months["modelled"] * scale
    days = [r.days.assign(modelled=r.days["modelled"] * scale) for r in results if r.days is not None]
    scores = pd.DataFrame({"station": records.names, "lat": records.lat, "lon": records.lon})
    scores = scores.join(pd.DataFrame([station_scores(months[months["station"] == i]) for i in scores.index]))
    scores = scores.assign(ghi_se=[r.se for r in results], sensor_se=[r.sensor_se or np.nan for r in results])
    if options["daily"]:
        scores = scores.join(pd.DataFrame([daily_scores(own) for own in days]))
    if (unscored := scores["months"] == 0).any():
        notify(
            f"No month with {FULL_MONTH_DAYS} days to compare at {counted(int(unscored.sum()), 'station')}: "
            f"{some(scores['station'][unscored])}."
        )
    misses = (scores["modelled"] - scores["measured"]).abs() / np.hypot(scores["ghi_se"], scores["sensor_se"].fillna(0))

    def overall(chosen: np.ndarray) -> dict[str, Any]:
        within = float(100 * (misses[chosen].dropna() <= 2).mean())
        by_day = daily_scores(pd.concat(compress(days, chosen))) if options["daily"] else {}
        return {**overall_scores(months[chosen[months["station"]]]), "within_2se_pct": within, **by_day}

    scores.attrs = {
        "overall": {"estimate": name, **overall(np.ones(len(scores), bool))},
        "months": {key: months[key].tolist() for key in ("modelled", "measured")},
    }
    if records.networks.any():
        scores["network_number"] = records.networks + 1
        scored = np.unique(records.networks[~unscored])
        scores.attrs["overall"]["networks"] = [
            {"network_number": int(number) + 1, **overall(records.networks == number)} for number in scored
        ]
    return scores
