"""Summing hourly or finer records to days."""

import re

import numpy as np

from siamsun.core.period import day_number
from siamsun.core.variables import MJ_PER_WATT_DAY
from siamsun.errors import InputError, counted, notify
from siamsun.physics import sun
from siamsun.physics.angstrom import normal_extraterrestrial
from siamsun.readers.tables.raw import RawRecords
from siamsun.readers.tables.words import plain

# A pyranometer reads a little below zero at night.
_NIGHT_OFFSET_W = -20.0
# Cloud edges can briefly focus more than the solar constant onto a sensor.
_BRIEF_EXCESS = 1.2
_TO_MIDDLE = {"start": 0.5, "middle": 0.0, "end": -0.5}


def sum_to_days(raw: RawRecords) -> None:
    """Replace sorted, distinct entries within days by one for each day, in MJ/m² and hours."""
    assert raw.minute is not None
    starts = np.flatnonzero(np.diff(raw.station, prepend=-1) | np.diff(raw.day, prepend=raw.day[0] - 1))
    group = np.repeat(np.arange(starts.size, dtype=np.int32), np.diff(starts, append=raw.day.size))
    station, number = raw.station[starts], day_number(raw.day[starts])
    step = _steps(raw, group)[station]
    noon = 720 - 4 * sun.hour_angle(number, 12, raw.sites.lon[station])
    half = 4 * sun.sunset_angle(raw.sites.lat[station], sun.declination(number))
    totals = {}
    for name, values in raw.values.items():
        if name in ("tmax", "tmin"):
            continue
        amounts = _amounts(raw, name, values, step[group], float(normal_extraterrestrial(1)))
        # Stamps, moved to the middle of their intervals, as minutes from solar noon.
        middle = raw.minute - noon[group]
        shift = _to_middle(raw, name, amounts, middle, float(np.median(step)))
        middle += shift * step[group]
        raw.times = f", each at the {next(key for key, value in _TO_MIDDLE.items() if value == shift)} of its step"
        phase = middle[starts]
        needed = np.ceil((half - phase) / step) - np.floor((-half - phase) / step) - 1
        present = np.add.reduceat(np.isfinite(amounts) & (np.abs(middle) < half[group]), starts, dtype=np.int32)
        # A last stamp at midnight does not begin another day.
        begun = np.logical_or.reduceat(raw.minute > 0, starts)
        totals[name] = np.where(present >= needed, np.add.reduceat(np.nan_to_num(amounts), starts), np.nan)
        notify(
            f"{raw.sites.label}: summed {name} at steps of {np.median(step):g} minutes into "
            f"{counted(int((present >= needed).sum()), 'day')}, and left out "
            f"{counted(int(((present < needed) & begun).sum()), 'incomplete day')}."
        )
    for name, extreme in (("tmax", np.fmax), ("tmin", np.fmin)):
        if name in raw.values:
            present = np.add.reduceat(np.isfinite(raw.values[name]), starts, dtype=np.int32)
            totals[name] = np.where(present * step >= 1440, extreme.reduceat(raw.values[name], starts), np.nan)
    raw.values, raw.minute = {}, None
    raw.keep(starts)
    raw.values = totals


def _steps(raw: RawRecords, group: np.ndarray) -> np.ndarray:
    """Each station's interval in minutes: the commonest one, of which all others must be multiples."""
    assert raw.minute is not None
    within = np.flatnonzero(np.diff(group) == 0)
    gap, station = np.diff(raw.minute)[within], raw.station[within]
    counts = np.bincount(station * 1441 + gap, minlength=raw.sites.lat.size * 1441).reshape(-1, 1441)
    steps = np.where(counts.any(axis=1), counts.argmax(axis=1), counts.sum(axis=0).argmax())
    for i in np.flatnonzero((gap % steps[station] != 0) | (steps[station] > 180))[:1]:
        raise InputError(
            f"{raw.sites.label}, row {raw.row[within[i] + 1]} comes {gap[i]} minutes after the one before, "
            "where "
            f"{raw.sites.names[station[i]]} usually has {steps[station[i]]}. "
            "Give each station one regular interval, of three hours or less."
        )
    return steps.astype(np.float32)


def _amounts(raw: RawRecords, name: str, values: np.ndarray, step: np.ndarray, normal: float) -> np.ndarray:
    """MJ/m² or hours of sunshine in each interval."""
    unit, day_share = raw.units[name], step / np.float64(1440)
    if unit.per == "month":
        raise InputError(f"{raw.sites.label} has several rows a day, so its {name} cannot be a total for the month.")
    rate = MJ_PER_WATT_DAY if unit.kind == "power" else 1.0 if unit.per == "day" else None
    amounts = values * unit.factor * (1 if rate is None else rate * day_share)
    low, high = (_NIGHT_OFFSET_W * MJ_PER_WATT_DAY, _BRIEF_EXCESS * normal) if name == "ghi" else (0.0, 24.01)
    wrong = (amounts < low * day_share) | (amounts > high * day_share)
    limit = "reaches the top of the atmosphere" if name == "ghi" else "there is time for"
    raw.problems.add(
        wrong,
        raw.row,
        lambda i: (
            f"column {raw.column_title(name, i)!r}: {values[i]:g} is "
            + ("negative" if values[i] < 0 else f"more than {limit} in {step[i]:g} minutes")
        ),
    )
    amounts[wrong] = np.nan
    return np.maximum(amounts, 0, out=amounts)


def _to_middle(raw: RawRecords, name: str, amounts: np.ndarray, from_noon: np.ndarray, step: float) -> float:
    """Whether stamps mark the start (0.5), middle (0) or end (−0.5) of their intervals: from the header, or else
    from where the light is centred. This decides only which intervals a complete day needs."""
    weights = np.nan_to_num(amounts)
    centre = float(weights @ from_noon / weights.sum()) if weights.any() else 0.0
    if abs(centre) > 150 + step / 2:
        raise InputError(
            f"{raw.sites.label}: its {name} is centred {abs(centre) / 60:.1f} h from solar noon, "
            "so the times are not "
            "Thai time. Add the zone to them (2024-02-29T05:00Z), or put UTC in the header."
        )
    if raw.header.stamps:
        return _TO_MIDDLE[raw.header.stamps]
    titles = plain(" ".join(column.title for role, column in raw.header.columns.items() if role in ("date", "time")))
    if stated := re.search(r"(start|begin)|end", titles):
        return 0.5 if stated[1] else -0.5
    return float(np.clip(np.rint(-2 * centre / step), -1, 1)) / 2
