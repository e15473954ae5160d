"""Choosing the variable, member and steps of a Dataset that a picture shows."""

import re
from calendar import month_name
from collections import Counter
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from siamsun.core.cf import space_dims
from siamsun.core.variables import STEP_ERROR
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
    """Return the map of the variable `var` for one `member`, over the steps that `time` names."""
    name = _choose_variable(data, var)
    if "crs" in data:
        # A file opened without its grid mapping as a coordinate has it as a variable.
        data = data.set_coords("crs")
    layer = maps.thinned(data[name])
    if layer.dtype.kind not in "biuf":
        raise InputError(f"{name} holds no numbers, but {layer.dtype}: a map shows numbers, such as .dt.dayofyear.")
    if member is not None and "realization" not in layer.dims:
        raise InputError(f"--member: {name} has no realization axis, so leave the option out.")
    if time is not None and "time" not in layer.dims:
        raise InputError(f"--time: {name} has no time axis, so leave the option out.")

    notes = []
    if "realization" in layer.dims:
        layer = _choose_member(layer, member)
        notes.append(f"member {layer['realization'].item()}")
    if "time" in layer.dims:
        layer, note = _over_time(data, layer, time)
        notes.insert(0, note)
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
    elif members.count(member) > 1:
        raise InputError(f"--member {member} is in the file {members.count(member)} times: number the members anew.")
    return layer.assign_coords(realization=members).isel(realization=members.index(member))


def _over_time(data: xr.Dataset, layer: xr.DataArray, time: str | None) -> tuple[xr.DataArray, str]:
    """Return one map for the steps that `time` names, and the words of a subtitle for it.

    Totals that make up whole years give the total of a year. Any other steps give their mean.
    """
    all_labels = time_labels(data)
    steps = _choose_steps(all_labels, time)
    labels = [all_labels[step] for step in steps]
    is_total = "time: sum" in layer.attrs.get("cell_methods", "")
    # A total already counts the length of its step.
    weights = np.ones(len(all_labels)) if is_total else _step_lengths(data)
    mean = _mean_over(layer, steps, weights)
    # The standard errors of steps do not add up.
    years = _whole_years(labels) if is_total and layer.name != STEP_ERROR else 0
    if not years:
        return mean.layer, _describe_mean(data, mean, labels, is_total)

    total = mean.layer.copy(data=mean.layer.to_numpy() * len(steps) / years)
    if "long_name" in total.attrs:
        total.attrs["long_name"] = total.attrs["long_name"].replace("total of each step", "annual total")
    span = f"{labels[0]} to {labels[-1]}"
    note = f"total of {span}" if years == 1 else f"mean of {years} years, {span}"
    if mean.has_gaps:
        note += ", gaps filled with the mean"
    return total, note


def _whole_years(labels: list[str]) -> int:
    """Return the number of whole years that the steps with these labels make up, or 0 if they do not."""
    times_of_year = Counter(re.sub(r"^\d{4}", "", label) for label in labels if "-02-29" not in label)
    repeats = set(times_of_year.values())
    if len(repeats) != 1:
        return 0
    first = labels[0]
    if "T" in first:
        steps_in_year = 365 * 24
    elif re.fullmatch(r"\d{4}-\d\d-\d\d", first):
        steps_in_year = 365
    else:
        steps_in_year = 12
    return repeats.pop() if len(times_of_year) == steps_in_year else 0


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
        if name in data.variables and data[name].ndim == 2 and data[name].dtype.kind in "MO":
            lengths = np.diff(data[name].transpose("time", ...).to_numpy(), axis=1)[:, 0]
            return lengths.astype("timedelta64[s]").astype(float)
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


def _describe_mean(data: xr.Dataset, mean: _TimeMean, labels: list[str], is_total: bool) -> str:
    """Return the words of a subtitle for the mean of the steps with these labels."""
    text = labels[0] if len(labels) == 1 else f"mean of {labels[0]} to {labels[-1]}"
    if len(labels) == 1 and re.search(r"\bncra ", str(data.attrs.get("history", ""))):
        # NCO averages the bounds too, so nothing tells which steps it took.
        text = f"mean by ncra, centred on {text}"
    step = data["time"].attrs.get("siamsun_step")
    if step and is_total:
        article = "an" if step == "hour" else "a"
        text += f", total of {article} {step}"
    if mean.has_gaps:
        text += ", gaps left out"
    return text
