"""Checking every value of the user's grids, and saying what was read."""

import numpy as np

from siamsun.core.period import dates_of, months_of
from siamsun.errors import InputError, counted, notify, tell
from siamsun.readers import plausibility
from siamsun.readers.netcdf.records import GriddedRecords

_SLAB = 4_000_000


def check_grids(records: GriddedRecords, skip_invalid: bool) -> None:
    (lat, lon), size = records.centres, records.day.size
    first: list[str] = []
    invalid = gaps = 0
    total, count = np.zeros((2, 12, *lat.shape))
    means = {piece.quantity: 0.0 for piece in records.pieces}
    for steps in np.array_split(np.arange(size), min(1 + size * lat.size // _SLAB, size)):
        driver, wrong, values = records.read(steps, slice(None), slice(None))
        known, month = np.isfinite(driver), months_of(records.day[steps]) % 12
        invalid, gaps = invalid + int(wrong.sum()), gaps + int((~known & ~wrong).sum())
        for each in np.unique(month):
            total[each] += np.nansum(driver[month == each], axis=0)
            count[each] += known[month == each].sum(axis=0)
        means = {name: means[name] + float(array[known].sum(dtype=float)) for name, array in values.items()}
        for step, row, column in np.argwhere(wrong)[: 5 - len(first)]:
            found = ", ".join(f"{name} {array[step, row, column]:.4g}" for name, array in values.items())
            first.append(
                f"\n  {dates_of(records.day[steps[step]])} at {lat[row, column]:g}, {lon[row, column]:g}: {found}"
            )
    rule = (
        "sunshine, in hours a day, must fit in the day"
        if records.has_sunshine
        else "Tmax and Tmin, in °C, must be in order"
    )
    listing = f"{counted(invalid, 'impossible value')} ({rule}):{''.join(first)}"
    if invalid and not skip_invalid:
        totals = "add --input-units h/month if these are monthly totals, " * (records.has_sunshine and records.monthly)
        raise InputError(
            f"{records.source} has {listing}\n"
            f"Check the units attribute, {totals}or add --skip-invalid to go on without them."
        )
    if invalid:
        notify(f"{records.source}: skipped {listing}")
    if not count.any():
        raise InputError(f"{records.source} has no usable value over the map. Set --bbox or --region to where it has.")
    if gaps:
        notify(f"{records.source}: {counted(gaps, 'missing value')}, left out and not taken for zero.")
    tell(_summary(records, {name: value / count.sum() for name, value in means.items()}))
    _check_whole(records, total, count)


def _summary(records: GriddedRecords, means: dict[str, float]) -> str:
    quantities = {
        p.quantity: f"{p.quantity} from {p.variable.name!r} in {p.unit.label}, "
        f"mean {means[p.quantity]:.2f} {plausibility.STORED_UNITS[p.quantity]}"
        for p in records.pieces
    }
    when = plausibility.span(records.day, records.monthly, records.pieces[0].steps.normals)
    rows, columns = records.centres[0].shape
    return (
        f"read {records.source} as NetCDF: {'; '.join(quantities.values())}; dates in the file's own zone; "
        f"{rows:,} × {columns:,} cells; {when}"
    )


def _check_whole(records: GriddedRecords, total: np.ndarray, count: np.ndarray) -> None:
    """From (calendar month, row, column) sums of the driver. The cells count as one place, at their middle."""
    if not records.has_sunshine:
        plausibility.require_daily_range(
            records.source, total.sum(axis=0) / np.where(count.any(axis=0), count.sum(axis=0), np.nan)
        )
    measure, days = plausibility.SUNSHINE if records.has_sunshine else plausibility.RANGE, 30 if records.monthly else 1
    total, count = (days * values.mean(axis=(1, 2))[None] for values in (total, count))
    lat, lon = (np.array([values.mean()]) for values in records.centres)
    plausibility.check_means(records.source, measure, np.array(["its cells"]), lat, lon, total, count)
