"""Scoring a request's model, or another data set, against measurements."""

import numpy as np
import pandas as pd

from siamsun.calibration import validation
from siamsun.calibration.ratios import has_driver
from siamsun.calibration.scores import overall_scores, station_scores
from siamsun.climate.drivers import QUANTITIES
from siamsun.climate.model import Climate, MapError
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.engine.climates import climate_of
from siamsun.engine.request import Request
from siamsun.errors import InputError, counted, notify, some
from siamsun.interpolation.distance import nearest
from siamsun.readers.tables.records import read_radiation

Result = tuple[np.ndarray, np.ndarray, float]
"""One station's modelled and measured monthly means, and the map's standard error there."""


def score(request: Request) -> pd.DataFrame:
    options = request.options
    measured = read_radiation(options["records"], options)
    if options["against"] is None:
        name, results = _model_results(request, measured)
    elif options["leave_one_out"] or options["stations"] is not None or options["model"] is not None:
        raise InputError(
            "--against scores another data set, not a model: leave out --leave-one-out, --stations and --model."
        )
    else:
        name, results = _other_results(measured, read_radiation(options["against"], options))
    name += ", mean bias removed" if options["remove_bias"] else ""
    scores = _scored(measured, name, results, options["remove_bias"])
    scores.attrs["siamsun_inputs"] = request.inputs
    return scores


def _model_results(request: Request, records: Records) -> tuple[str, list[Result]]:
    options, table, climate = request.options, request.table, climate_of(request, (records.lat, records.lon))
    leave_one_out = bool(options["leave_one_out"])
    model, error = climate.model, MapError.of(climate)
    without = None
    if leave_one_out:
        without = (
            validation.refitting(records, model)
            if options["stations"] is None
            else validation.thinning(climate.table, model, records)
        )
    elif table.source == "dede2023" and (nearest(table.lat, table.lon, records.lat, records.lon)[1] < 1).any():
        notify("dede2023 was fitted at some of these stations, which flatters it. --leave-one-out scores it fairly.")
    driven = model in QUANTITIES and has_driver(records, model)
    usable, results = records.having("ghi", *(QUANTITIES[model] if driven else ())), []
    for station in range(records.lat.size):
        if without:
            error = MapError.of(Climate.fit(model, without(station), climate.method, climate.terrain))
        months, modelled, se = validation.predict(usable, station, error, driven)
        results.append((modelled, months.values["ghi"], se))
    source = "refitted to the records" if leave_one_out and options["stations"] is None else table.source
    words = [f"{model} model", source, *["driven by the records"] * driven, *["leave-one-out"] * leave_one_out]
    return ", ".join(words), results


def _other_results(records: Records, other: Records) -> tuple[str, list[Result]]:
    records, other = records.having("ghi"), other.having("ghi")
    if records.monthly != other.monthly:
        (records, _), (other, _) = records.monthly_means(), other.monthly_means()
    if not (nearest(other.lat, other.lon, records.lat, records.lon)[1] <= validation.SAME_SITE_KM).any():
        raise InputError(
            f"--against: no place in {other.source} is within 1 km of a station. Give it the same positions."
        )
    compared = [validation.predict_from(records, station, other) for station in range(records.lat.size)]
    return other.source, [(modelled, months.values["ghi"], np.nan) for months, modelled in compared]


def _scored(records: Records, name: str, results: list[Result], remove_bias: bool) -> pd.DataFrame:
    modelled, measured = (np.concatenate([result[part] for result in results]) for part in (0, 1))
    if not measured.size:
        raise InputError(
            f"{records.source} has no station-month with {FULL_MONTH_DAYS} days to compare: give longer records, "
            "on the same dates."
        )
    scale = measured.mean() / modelled.mean() if remove_bias else 1.0
    scores = pd.DataFrame([{**station_scores(scale * x, y), "ghi_se": se} for x, y, se in results])
    scores = pd.concat(
        [pd.DataFrame({"station": records.names, "lat": records.lat, "lon": records.lon}), scores], axis=1
    )
    if (unscored := scores["months"] == 0).any():
        notify(
            f"No month with {FULL_MONTH_DAYS} days to compare at {counted(int(unscored.sum()), 'station')}: "
            f"{some(scores['station'][unscored])}."
        )
    misses = ((scores["modelled"] - scores["measured"]).abs() / scores["ghi_se"]).dropna()
    overall = overall_scores(np.repeat(np.arange(len(scores)), scores["months"]), scale * modelled, measured)
    scores.attrs = {
        "overall": {"estimate": name, **overall, "within_2se_pct": float(100 * (misses <= 2).mean())},
        "months": {"modelled": (scale * modelled).tolist(), "measured": measured.tolist()},
    }
    return scores
