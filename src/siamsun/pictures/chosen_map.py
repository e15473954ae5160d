"""Choosing the variable, member and steps of a Dataset that a picture shows."""

import re
from calendar import month_name

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from siamsun.core.cf import space_dims
from siamsun.errors import InputError, choose, some
from siamsun.pictures import maps
from siamsun.readers.outputs import time_labels


def chosen_map(data: xr.Dataset, var: str | None, time: str | None, member: int | None) -> Figure:
    names = [
        str(name)
        for name, variable in data.data_vars.items()
        if {*space_dims(data)} <= set(variable.dims) and variable.size
    ]
    if not names:
        raise InputError(
            f"There is no map among {some(data.data_vars)}: a map has cells along lat (north first) and lon."
        )
    var = f"{var}_annual" if var not in names and f"{var}_annual" in names else var
    name = choose("--var", var or next((name for name in ("ghi", "c0") if name in names), names[0]), names)
    # A file opened without its grid mapping as a coordinate has it as a variable.
    layer, notes = maps.thinned(data.set_coords([key for key in ("crs",) if key in data])[name]), []
    for option, value, dim in (("--member", member, "realization"), ("--time", time, "time")):
        if value is not None and dim not in layer.dims:
            raise InputError(f"{option}: {name} has no {dim} axis, so leave the option out.")
    if "realization" in layer.dims:
        members = layer["realization"].to_numpy().tolist()
        if member is not None and member not in members:
            raise InputError(f"--member {member} is not in the file, which has {members[0]} to {members[-1]}.")
        layer = layer.sel(realization=members[0] if member is None else member)
        notes.append(f"member {int(layer['realization'])}")
    if "time" in layer.dims:
        layer, when = _over_time(data, layer, time)
        notes.insert(0, when)
    if layer.ndim > 2:
        raise InputError(f"{name} has the dimensions {some(layer.dims)}: select down to lat and lon first.")
    return maps.map_figure(layer.compute(), ", ".join(notes))


def _names_of(label: str) -> list[str]:
    """The words of a step's label, and the name of its month."""
    month = re.match(r"\d{4}-(\d\d)", label)
    return [*(word.strip("()") for word in label.lower().split()), month_name[int(month[1]) if month else 0].lower()]


def _over_time(data: xr.Dataset, layer: xr.DataArray, time: str | None) -> tuple[xr.DataArray, str]:
    """The mean of the chosen steps, weighted by their length, read a few at a time."""
    labels, wanted = time_labels(data), str(time or "").strip().lower().replace(" ", "t")
    wanted = wanted.zfill(2) if wanted.isdigit() else wanted
    steps = [i for i, label in enumerate(labels) if any(name.startswith(wanted) for name in _names_of(label))]
    if not steps:
        raise InputError(f"--time {time} matches no step. They run from {labels[0]} to {labels[-1]}.")
    bounds = next((data[name] for name in ("time_bnds", "climatology_bnds") if name in data.variables), None)
    weights = np.ones(len(labels)) if bounds is None else np.diff(bounds.to_numpy(), axis=1)[:, 0].astype(float)
    layer = layer.transpose("time", ...)
    total, seen = np.zeros(layer.shape[1:]), np.zeros(layer.shape[1:])
    for part in np.array_split(steps, min(1 + len(steps) * total.size // 8_000_000, len(steps))):
        values = layer.isel(time=slice(part[0], part[-1] + 1)).to_numpy()[part - part[0]]
        total += np.tensordot(weights[part], np.nan_to_num(values), 1)
        seen += np.tensordot(weights[part], np.isfinite(values), 1)
    when = labels[steps[0]] if len(steps) == 1 else f"mean of {labels[steps[0]]} to {labels[steps[-1]]}"
    gappy = ((seen > 0) & (seen < weights[steps].sum() * (1 - 1e-9))).any()
    mean = layer.isel(time=0, drop=True).copy(data=total / np.where(seen > 0, seen, np.nan))
    step = data["time"].attrs.get("siamsun_step")
    when += f", total of {'an' if step == 'hour' else 'a'} {step}" * bool(
        step and "time: sum" in layer.attrs.get("cell_methods", "")
    )
    return mean, when + (", gaps left out" if gappy else "")
