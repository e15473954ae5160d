"""Restoring the time axis after a user has sliced, resampled or coarsened a Dataset."""

from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import AXES, STEP_UNITS, as_seconds, is_climatology
from siamsun.core.period import ZONE_HOURS, Period, days_of


def time_with_bounds(data: xr.Dataset) -> dict[str, Any]:
    """Without bounds if the steps are no longer siamsun's."""
    stamps, step = as_seconds(data["time"].to_numpy()), data["time"].attrs.get("siamsun_step", "")
    link, name = ("climatology", "climatology_bnds") if is_climatology(data) else ("bounds", "time_bnds")
    bounds = _kept(data, name, stamps, step) if name in data.coords and data[name].dtype.kind != "f" else None
    if step and (name not in data.coords or data[name].dtype.kind == "f"):
        bounds = _of_step(stamps, step)
    if bounds is not None and _may_be_coarsened(data, bounds):
        bounds = None
    if bounds is None:
        return {"time": ("time", stamps, AXES["time"])}
    attrs = {**AXES["time"], link: name, **({"siamsun_step": step} if step else {})}
    return {"time": ("time", stamps, attrs), name: (("time", "bnds"), bounds)}


def _may_be_coarsened(data: xr.Dataset, bounds: np.ndarray) -> bool:
    """Coarsening by an odd number averages the stamps and the bounds into those of the middle step, just as if that had
    been selected. A dask graph shows which it was. Of values in memory, such steps are taken for coarsened."""
    strides = np.rint(np.diff(bounds[:, 0]) / (bounds[:-1, 1] - bounds[:-1, 0]))
    if strides.size and (np.ptp(strides) or strides[0] < 3 or not strides[0] % 2):
        return False
    graph = data.__dask_graph__()
    return (
        bool(strides.size)
        if graph is None
        else any(name.startswith("reshape") for name in getattr(graph, "layers", ()))
    )


def _kept(data: xr.Dataset, name: str, stamps: np.ndarray, step: str) -> np.ndarray | None:
    """Resampling averages the bounds along with the data, and they then mean nothing."""
    bounds = as_seconds(data[name].transpose("time", "bnds").to_numpy())
    opens = (bounds[:, 0].astype(np.int64) + ZONE_HOURS * 3600) % (3600 if step == "hour" else 86400) == 0
    return bounds if ((bounds[:, 0] < stamps) & (stamps < bounds[:, 1]) & opens).all() else None


def _of_step(stamps: np.ndarray, step: str) -> np.ndarray | None:
    """Picking variables drops the bounds. They follow from the step if the stamps are still siamsun's."""
    local = (stamps + np.timedelta64(ZONE_HOURS, "h")).astype(STEP_UNITS.get(step, "datetime64[D]"))
    period = Period(int(days_of(local.min())), int(days_of(local.max() + 1)) - 1, step)
    index = np.searchsorted(period.stamps(), stamps).clip(max=period.size - 1)
    return period.bounds()[index] if (period.stamps()[index] == stamps).all() else None
