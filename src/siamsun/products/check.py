"""The faults of radiation sensors."""

from collections import Counter
from typing import Any, Unpack

import numpy as np
import pandas as pd

from siamsun.calibration.yardstick import built_in_maps
from siamsun.core.period import dates_of
from siamsun.core.records import Records
from siamsun.errors import notify, some
from siamsun.options.positional import RecordsArgument
from siamsun.options.products import CheckOptions
from siamsun.options.signature import public
from siamsun.products.parts.tables import with_facts
from siamsun.quality.diagnosis import Diagnosis, diagnose
from siamsun.quality.faults import KINDS
from siamsun.quality.overview import Overview
from siamsun.quality.series import Totals
from siamsun.readers.records import read_unscreened, require_radiation
from siamsun.readers.tables.option_use import notify_of_needless_options
from siamsun.request.request import Request

_COLUMN_TYPES = {
    "station": str,
    "fault": str,
    "start": "datetime64[s]",
    "end": "datetime64[s]",
    "effect_pct": float,
    "detail": str,
}


@public
def check(records: RecordsArgument, **options: Unpack[CheckOptions]) -> pd.DataFrame:
    """Find the faults of radiation sensors: zeros, stuck values, a wrong clock, shade, tilt, a wrong gain and drift.

    Records by the hour or finer get every check. Days and months get those that they allow. The faults are reported
    whether or not `skip_invalid` is given, which here only passes over values that cannot be read or cannot be.

    Returns
    -------
    pandas.DataFrame
        A row for each fault, and none for a sound record: `station`, `fault`, its days from `start` to `end`, a
        `detail`, and `effect_pct`, by which it moves the mean of that record. `attrs["sensors"]` lists every sensor,
        with the checks that it did not allow. `siamsun.plot` draws their clearness by day and time of day.

    Examples
    --------
    >>> faults = siamsun.check("measured.csv")
    >>> shaded = faults[faults["fault"] == "shade"]
    """
    request = Request.of(CheckOptions, options, records=records)
    measured = require_radiation(read_unscreened(records, request.options, part_days=True, to_check=True))
    notify_of_needless_options(request.options, measured.option_uses)
    if measured.modelled:
        notify(f"{some(measured.modelled, 3)}: these values are modelled, so a fault is the model's and no sensor's.")
    measured = _with_radiation(measured)
    maps = built_in_maps(measured)

    rows = []
    sensors = []
    overviews = []
    for station, name in enumerate(_distinct_names(measured)):
        diagnosis = diagnose(measured, station, maps[station])
        totals = Totals.of(measured, station)
        overview = Overview.of(measured, station)
        rows += _rows(name, diagnosis, totals)
        label = measured.label_of(station) if name == measured.names[station] else name
        sensors.append({"station": name, "label": label, **_facts(measured, station, totals, overview, diagnosis)})
        overviews.append(overview.packed())
    table = pd.DataFrame(rows, columns=list(_COLUMN_TYPES)).astype(_COLUMN_TYPES)
    return with_facts(table, request.inputs, {"siamsun_product": "check", "sensors": sensors, "overviews": overviews})


def _with_radiation(records: Records) -> Records:
    """Return the records of the stations that have any radiation, and name the others."""
    has_any = records.has_radiation
    if has_any.all():
        return records
    notify(f"{records.source}: no radiation to check at {some(records.names[~has_any])}.")
    return records.of_stations(has_any)


def _distinct_names(records: Records) -> list[str]:
    """Return the stations' names, with the position after any name that several share."""
    counts = Counter(records.names)
    places = zip(records.names, records.lat, records.lon, strict=True)
    return [name if counts[name] == 1 else f"{name} ({lat:g}, {lon:g})" for name, lat, lon in places]


def _rows(name: str, diagnosis: Diagnosis, totals: Totals) -> list[tuple[Any, ...]]:
    """Return the table's rows for one sensor. An effect is a share of what the record would be without any fault."""
    sound_sum = float(totals.ghi @ totals.lengths) - sum(fault.error for fault in diagnosis.faults)
    rows = []
    for fault in diagnosis.faults:
        effect = round(100 * fault.error / sound_sum, 2) + 0.0 if sound_sum > 0 else np.nan
        start, end = dates_of(np.array([fault.start, fault.end]))
        rows.append((name, fault.kind, start, end, effect, fault.detail))
    return rows


def _facts(records: Records, station: int, totals: Totals, overview: Overview, diagnosis: Diagnosis) -> dict[str, Any]:
    """Return what is said of a sensor besides its faults."""
    days = [overview.first_day, overview.first_day + len(overview.clearness) - 1, *totals.day[:1], *totals.day[-1:]]
    return {
        "lat": float(records.lat[station]),
        "lon": float(records.lon[station]),
        "start": str(dates_of(min(days))),
        "end": str(dates_of(max(days))),
        "days": int(totals.lengths.sum()),
        "months": totals.day.size if records.monthly else None,
        "ghi_mj_m2": float(np.average(totals.ghi, weights=totals.lengths)) if totals.day.size else None,
        "faults": len(diagnosis.faults),
        "slight_shade": [f"{shade.dates}, {shade.detail}" for shade in diagnosis.slight_shade],
        "unchecked": {kind: diagnosis.unchecked[kind] for kind in KINDS if kind in diagnosis.unchecked},
    }
