"""Choosing the variable, member and steps of a Dataset that a picture shows."""

import re
from calendar import month_name
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from siamsun.core.cf import space_dims
from siamsun.errors import InputError, choose, some
from siamsun.pictures import maps
from siamsun.readers.outputs import time_labels

# Without --var, the first of these that the Dataset has is shown.
_USUAL_VARIABLES = ("ghi", "c0")
# Steps are read about this many values at a time, which keeps the memory small.
_VALUES_AT_ONCE = 8_000_000


class _TimeMean(NamedTuple):
    """The mean of a layer over some of its steps."""

    layer: xr.DataArray
    has_gaps: bool
    """Whether any cell has a value in only some of the steps."""


def chosen_map(data: xr.Dataset, var: str | None, time: str | None, member: int | None) -> Figure:
    """Return the map of the variable `var` for one `member`, averaged over the steps that `time` names."""
    name = _choose_variable(data, var)
    if "crs" in data:
        # A file opened without its grid mapping as a coordinate has it as a variable.
        data = data.set_coords("crs")
    layer = maps.thinned(data[name])
    if member is not None and "realization" not in layer.dims:
        raise InputError(f"--member: {name} has no realization axis, so leave the option out.")
    if time is not None and "time" not in layer.dims:
        raise InputError(f"--time: {name} has no time axis, so leave the option out.")

    notes = []
    if "realization" in layer.dims:
        layer = _choose_member(layer, member)
        notes.append(f"member {int(layer['realization'])}")
    if "time" in layer.dims:
        labels = time_labels(data)
        steps = _choose_steps(labels, time)
        mean = _mean_over(layer, steps, _step_lengths(data))
        notes.insert(0, _describe_mean(data, mean, [labels[step] for step in steps]))
        layer = mean.layer
    if layer.ndim > 2:
        raise InputError(f"{name} has the dimensions {some(layer.dims)}: select down to lat and lon first.")
    return maps.map_figure(layer.compute(), ", ".join(notes))


def _choose_variable(data: xr.Dataset, var: str | None) -> str:
    """Return the name of the variable to show. NAME stands for NAME_annual where only that is present."""
    mappable = []
    for name, variable in data.data_vars.items():
        if set(space_dims(data)) <= set(variable.dims) and variable.size:
            mappable.append(str(name))
    if not mappable:
        raise InputError(
            f"There is no map among {some(data.data_vars)}: a map has cells along lat (north first) and lon."
        )
    if var not in mappable and f"{var}_annual" in mappable:
        var = f"{var}_annual"
    if not var:
        usual = [name for name in _USUAL_VARIABLES if name in mappable]
        var = usual[0] if usual else mappable[0]
    return choose("--var", var, mappable)


def _choose_member(layer: xr.DataArray, member: int | None) -> xr.DataArray:
    """Return the layer of one member, which is the first if none is named."""
    members = layer["realization"].to_numpy().tolist()
    if member is None:
        member = members[0]
    elif member not in members:
        raise InputError(f"--member {member} is not in the file, which has {members[0]} to {members[-1]}.")
    return layer.sel(realization=member)


def _choose_steps(labels: list[str], time: str | None) -> list[int]:
    """Return the indices of the steps that have a name beginning with `time`. Without it, that is every step."""
    # In a label, a T joins the hour to its date, and a month's number has two digits.
    wanted = str(time or "").strip().lower().replace(" ", "t")
    if wanted.isdigit():
        wanted = wanted.zfill(2)
    steps = []
    for step, label in enumerate(labels):
        if any(name.startswith(wanted) for name in _names_of(label)):
            steps.append(step)
    if not steps:
        raise InputError(f"--time {time} matches no step. They run from {labels[0]} to {labels[-1]}.")
    return steps


def _names_of(label: str) -> list[str]:
    """Return the names of a step in lower case: the words of its label, and its month if the label is a date."""
    words = [word.strip("()") for word in label.lower().split()]
    date = re.match(r"\d{4}-(?P<month>\d\d)", label)
    month = month_name[int(date["month"])] if date else ""
    return [*words, month.lower()]


def _step_lengths(data: xr.Dataset) -> np.ndarray:
    """Return the (step,) lengths of the steps in any one unit. Steps without bounds count as equally long."""
    for name in ("time_bnds", "climatology_bnds"):
        if name in data.variables:
            return np.diff(data[name].to_numpy(), axis=1)[:, 0].astype(float)
    return np.ones(data.sizes["time"])


def _mean_over(layer: xr.DataArray, steps: list[int], lengths: np.ndarray) -> _TimeMean:
    """Return the mean of these steps of a layer, weighted by their lengths and with missing values left out.

    The steps are read a few at a time. `lengths` has an entry for every step of the layer.
    """
    layer = layer.transpose("time", ...)
    weighted_sum = np.zeros(layer.shape[1:])
    length_with_values = np.zeros(layer.shape[1:])
    batch_count = min(1 + len(steps) * weighted_sum.size // _VALUES_AT_ONCE, len(steps))
    for batch in np.array_split(steps, batch_count):
        first, last = batch[0], batch[-1]
        first_to_last = layer.isel(time=slice(first, last + 1))
        values = first_to_last.to_numpy()[batch - first]
        weighted_sum += np.tensordot(lengths[batch], np.nan_to_num(values), axes=1)
        length_with_values += np.tensordot(lengths[batch], np.isfinite(values), axes=1)

    has_values = length_with_values > 0
    # The factor allows for rounding in the sums.
    lacks_steps = length_with_values < lengths[steps].sum() * (1 - 1e-9)
    mean = weighted_sum / np.where(has_values, length_with_values, np.nan)
    return _TimeMean(layer.isel(time=0, drop=True).copy(data=mean), has_gaps=(has_values & lacks_steps).any())


def _describe_mean(data: xr.Dataset, mean: _TimeMean, labels: list[str]) -> str:
    """Return the words of a subtitle for the mean of the steps with these labels."""
    text = labels[0] if len(labels) == 1 else f"mean of {labels[0]} to {labels[-1]}"
    step = data["time"].attrs.get("siamsun_step")
    if step and "time: sum" in mean.layer.attrs.get("cell_methods", ""):
        article = "an" if step == "hour" else "a"
        text += f", total of {article} {step}"
    if mean.has_gaps:
        text += ", gaps left out"
    return text
