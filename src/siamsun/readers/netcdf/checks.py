"""Checking every value of the user's grids, and saying what was read."""

from dataclasses import dataclass, field

import numpy as np

from siamsun.core.period import dates_of, months_of
from siamsun.errors import InputError, counted, notify, tell
from siamsun.readers import plausibility
from siamsun.readers.netcdf.records import GriddedRecords, RecordWindow

_VALUES_AT_ONCE = 4_000_000
_MOST_EXAMPLES = 5
_DAYS_IN_MONTH = 30


@dataclass
class _Tally:
    """What a pass over all values of the records has found."""

    driver_sums: np.ndarray
    """The (calendar month, row, column) sums of the usable values of the driver."""
    usable_counts: np.ndarray
    """The (calendar month, row, column) number of values in those sums."""
    quantity_sums: dict[str, float]
    """The sum of each quantity, wherever the driver is usable."""
    missing_count: int = 0
    impossible_count: int = 0
    examples: list[str] = field(default_factory=list)
    """The date, place and values of the first few that are impossible."""


def check_grids(records: GriddedRecords, skip_invalid: bool) -> None:
    """Read all values once. Refuse impossible ones unless they are to be skipped, and say what the files hold."""
    tally = _tally(records)
    if tally.impossible_count:
        _report_impossible(records, tally, skip_invalid)
    if not tally.usable_counts.any():
        raise InputError(f"{records.source} has no usable value over the map. Set --bbox or --region to where it has.")
    if tally.missing_count:
        notify(f"{records.source}: {counted(tally.missing_count, 'missing value')}, left out and not taken for zero.")
    tell(_summary(records, tally))
    _check_means(records, tally)


def _tally(records: GriddedRecords) -> _Tally:
    """Go through the records a few steps at a time."""
    lat, _ = records.centres
    tally = _Tally(
        driver_sums=np.zeros((12, *lat.shape)),
        usable_counts=np.zeros((12, *lat.shape)),
        quantity_sums={piece.quantity: 0.0 for piece in records.pieces},
    )
    step_count = records.day.size
    batch_count = min(1 + step_count * lat.size // _VALUES_AT_ONCE, step_count)
    for steps in np.array_split(np.arange(step_count), batch_count):
        window = records.read(steps, slice(None), slice(None))
        usable = np.isfinite(window.driver)
        tally.impossible_count += int(window.impossible.sum())
        tally.missing_count += int((~usable & ~window.impossible).sum())
        calendar_months = months_of(records.day[steps]) % 12
        for month in np.unique(calendar_months):
            in_month = calendar_months == month
            tally.driver_sums[month] += np.nansum(window.driver[in_month], axis=0)
            tally.usable_counts[month] += usable[in_month].sum(axis=0)
        for quantity, values in window.quantities.items():
            tally.quantity_sums[quantity] += float(values[usable].sum(dtype=float))
        tally.examples += _examples(records, steps, window, _MOST_EXAMPLES - len(tally.examples))
    return tally


def _examples(records: GriddedRecords, steps: np.ndarray, window: RecordWindow, most: int) -> list[str]:
    """Describe the first impossible values in a window that holds the whole grid at these steps."""
    lat, lon = records.centres
    examples = []
    for step, row, column in np.argwhere(window.impossible)[:most]:
        date = dates_of(records.day[steps[step]])
        values = ", ".join(f"{name} {array[step, row, column]:.4g}" for name, array in window.quantities.items())
        examples.append(f"{date} at {lat[row, column]:g}, {lon[row, column]:g}: {values}")
    return examples


def _report_impossible(records: GriddedRecords, tally: _Tally, skip_invalid: bool) -> None:
    """Refuse the records for their impossible values, or give notice that those are skipped."""
    if records.has_sunshine:
        rule = "sunshine, in hours a day, must fit in the day"
    else:
        rule = "Tmax and Tmin, in °C, must be in order"
    heading = f"{counted(tally.impossible_count, 'impossible value')} ({rule}):"
    listing = "\n  ".join([heading, *tally.examples])
    if skip_invalid:
        notify(f"{records.source}: skipped {listing}")
        return
    cures = ["Check the units attribute"]
    if records.has_sunshine and records.monthly:
        cures.append("add --input-units h/month if these are monthly totals")
    cures.append("or add --skip-invalid to go on without them")
    raise InputError(f"{records.source} has {listing}\n{', '.join(cures)}.")


def _summary(records: GriddedRecords, tally: _Tally) -> str:
    """Say in one line which variables were read, with their units and means, and over which cells and dates."""
    descriptions = {}
    for piece in records.pieces:
        mean = tally.quantity_sums[piece.quantity] / tally.usable_counts.sum()
        descriptions[piece.quantity] = (
            f"{piece.quantity} from {piece.variable.name!r} in {piece.unit.label}, "
            f"mean {mean:.2f} {plausibility.STORED_UNITS[piece.quantity]}"
        )
    dates = plausibility.describe_period(records.day, records.monthly, records.pieces[0].steps.normals)
    lat, _ = records.centres
    rows, columns = lat.shape
    return (
        f"read {records.source} as NetCDF: {'; '.join(descriptions.values())}; dates in the file's own zone; "
        f"{rows:,} × {columns:,} cells; {dates}"
    )


def _check_means(records: GriddedRecords, tally: _Tally) -> None:
    """Check that the level and the seasons can be Thai. For that, the cells count as one place, at their middle."""
    if not records.has_sunshine:
        counts = tally.usable_counts.sum(axis=0)
        mean_ranges = tally.driver_sums.sum(axis=0) / np.where(counts > 0, counts, np.nan)
        plausibility.require_daily_range(records.source, mean_ranges)
    measure = plausibility.SUNSHINE if records.has_sunshine else plausibility.DAILY_RANGE
    days_in_step = _DAYS_IN_MONTH if records.monthly else 1
    # Both are (place, calendar month).
    sums = days_in_step * tally.driver_sums.mean(axis=(1, 2))[None]
    days = days_in_step * tally.usable_counts.mean(axis=(1, 2))[None]
    lat, lon = records.centres
    middle_lat, middle_lon = np.array([lat.mean()]), np.array([lon.mean()])
    plausibility.check_means(records.source, measure, np.array(["its cells"]), middle_lat, middle_lon, sums, days)
