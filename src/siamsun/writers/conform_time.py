"""Restoring the time axis after a user has sliced, resampled or coarsened a Dataset.

Stamps are (step,) and bounds are (step, 2). Both are datetime64[s] in UTC, but for the stamps of a calendar with
made-up days, which stay cftime's objects.
"""

from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import AXES, STEP_UNITS, as_seconds, has_made_up_days, is_climatology, time_bounds_names
from siamsun.core.period import ZONE_HOURS, Period, days_of
from siamsun.errors import InputError

_HOUR_SECONDS = 3600
_DAY_SECONDS = 86_400


def time_with_bounds(data: xr.Dataset) -> dict[str, Any]:
    """Return the coordinate of the time and, if the steps are still siamsun's, that of its bounds."""
    given_stamps = data["time"].to_numpy()
    if has_made_up_days(given_stamps):
        return {"time": ("time", given_stamps, AXES["time"])}
    stamps = _real_stamps(data["time"])
    step = data["time"].attrs.get("siamsun_step", "")
    bounds_attribute, bounds_name = time_bounds_names(is_climatology(data))

    bounds = None
    # Bounds that have become floats, or have been spread over other axes, count as lost.
    if bounds_name in data.coords and data[bounds_name].dtype.kind != "f" and data[bounds_name].ndim == 2:
        bounds = _bounds_if_intact(data[bounds_name], stamps, step)
    elif step:
        bounds = _bounds_from_step(stamps, step)
    if bounds is None or _may_be_coarsened(data, bounds):
        return {"time": ("time", stamps, AXES["time"])}

    attrs = {**AXES["time"], bounds_attribute: bounds_name}
    if step:
        attrs["siamsun_step"] = step
    return {"time": ("time", stamps, attrs), bounds_name: (("time", "bnds"), bounds)}


def _real_stamps(time: xr.DataArray) -> np.ndarray:
    """Return the stamps of a time axis, and refuse one that has anything but dates."""
    if getattr(time.dtype, "tz", None):
        return as_seconds(time.to_index().tz_convert(None).to_numpy())
    refusal = InputError("The time axis holds values that are no dates: give each step a date, or rename the axis.")
    if time.dtype.kind not in "MOU":
        raise refusal
    try:
        stamps = as_seconds(time.to_numpy())
    except ValueError:
        raise refusal from None
    if np.isnat(stamps).any():
        raise refusal
    return stamps


def _bounds_if_intact(given: xr.DataArray, stamps: np.ndarray, step: str) -> np.ndarray | None:
    """Return a Dataset's own bounds, if each pair encloses its stamp and starts on a whole hour or day of Thai time.

    Resampling averages the bounds along with the data, and they then mean nothing.
    """
    bounds = as_seconds(given.transpose("time", ...).to_numpy())
    starts, ends = bounds[:, 0], bounds[:, 1]
    encloses_stamp = (starts < stamps) & (stamps < ends)
    local_start_seconds = starts.astype(np.int64) + ZONE_HOURS * _HOUR_SECONDS
    unit_seconds = _HOUR_SECONDS if step == "hour" else _DAY_SECONDS
    starts_on_whole_unit = local_start_seconds % unit_seconds == 0
    return bounds if (encloses_stamp & starts_on_whole_unit).all() else None


def _bounds_from_step(stamps: np.ndarray, step: str) -> np.ndarray | None:
    """Return the bounds that follow from the step, or None if the stamps are no longer siamsun's.

    A Dataset loses its bounds when variables are picked from it.
    """
    local_stamps = stamps + np.timedelta64(ZONE_HOURS, "h")
    # These are the whole years, months or days that the stamps fall in.
    spans = local_stamps.astype(STEP_UNITS.get(step, "datetime64[D]"))
    first_day = int(days_of(spans.min()))
    last_day = int(days_of(spans.max() + 1)) - 1
    period = Period(first_day, last_day, step)
    our_stamps = period.stamps()
    indices = np.searchsorted(our_stamps, stamps).clip(max=period.size - 1)
    if not (our_stamps[indices] == stamps).all():
        return None
    return period.bounds()[indices]


def _may_be_coarsened(data: xr.Dataset, bounds: np.ndarray) -> bool:
    """Say whether each step may stand for several of siamsun's, though its bounds are those of one.

    Coarsening by an odd number averages the stamps and the bounds into those of the middle step, just as if that had
    been selected. A dask graph shows which it was. Of values in memory, such steps are taken for coarsened.
    """
    starts, ends = bounds[:, 0], bounds[:, 1]
    lengths = ends - starts
    # A stride is the distance from one step to the next, counted in steps.
    strides = np.rint(np.diff(starts) / lengths[:-1])
    has_several_steps = strides.size > 0
    if has_several_steps:
        is_regular = np.ptp(strides) == 0
        is_odd_and_skips = strides[0] >= 3 and strides[0] % 2 == 1
        if not (is_regular and is_odd_and_skips):
            return False
    graph = data.__dask_graph__()
    if graph is None:
        return has_several_steps
    # xarray coarsens an axis by reshaping it.
    return any(layer.startswith("reshape") for layer in getattr(graph, "layers", ()))
