"""Restoring the axes and CF coordinates of a Dataset after a user has sliced it or calculated with it."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from siamsun.core import outline
from siamsun.core.cf import AXES, crs_in, dataset, space_coords, space_dims
from siamsun.core.projection import Crs, is_projected
from siamsun.core.variables import is_timeless
from siamsun.errors import InputError, notify, some
from siamsun.writers.chunking import in_even_blocks
from siamsun.writers.conform_attrs import (
    coverage_attrs,
    described_coordinate,
    described_variable,
    history_attrs,
    storable,
)
from siamsun.writers.conform_time import time_with_bounds
from siamsun.writers.conform_values import as_floats, as_stored
from siamsun.writers.stream import Runner

_TIME_BOUNDS = ("time_bnds", "climatology_bnds")
_SPACE_BOUNDS = ("lat_bnds", "lon_bnds", "y_bnds", "x_bnds")
# siamsun's name for the coordinate that holds the CRS, and rioxarray's.
_GRID_MAPPINGS = ("crs", "spatial_ref")
# These are made anew for every file.
_OUR_COORDINATES = (*_TIME_BOUNDS, *_SPACE_BOUNDS, *_GRID_MAPPINGS)
# The usual names of the axis that runs over the two ends of a cell or a step.
_BOUNDS_DIMS = ("bnds", "bounds", "nv", "nb2")
# NumPy's kinds of number: signed integers, unsigned integers and floats.
_NUMBER_KINDS = "iuf"
# The name of a variable. Thai vowels and tone marks do not count as letters in \w.
_NAME = r"\w[\w\u0e31-\u0e4e .+-]*"
# Two spacings of cells count as the same if they differ by no more than this share.
_SPACING_TOLERANCE = 1e-4
# A cell size that is worked out from the centres is rounded to this many decimals.
_SPACING_DECIMALS = 10


class Conformed(NamedTuple):
    """A Dataset as the writers want it."""

    data: xr.Dataset
    """Its maps and its axes. The maps are floats in even dask blocks, with the rows running north first."""
    not_maps: dict[str, xr.Variable]
    """The variables that lack the rows or the columns, such as a mean over the area. They may still be lazy."""
    labels: dict[str, xr.Variable]
    """The coordinates that are no axes, such as the month of each step. They may still be lazy."""

    def whole(self, runner: Runner) -> xr.Dataset:
        """Return the Dataset with `not_maps` and `labels` among its coordinates. They are small, and are computed."""
        computed = runner.computed(self.not_maps | self.labels)
        return self.data.assign_coords({name: as_stored(name, variable) for name, variable in computed.items()})


def conformed(data: xr.Dataset | xr.DataArray) -> Conformed:
    """Return a Dataset as the writers want it, whatever selection or arithmetic it has been through."""
    data = _as_dataset(data)
    crs = crs_in(data)
    data = _with_one_pair_of_axes(data, crs)
    row_dim, column_dim = space_dims(data)
    _check_variables(data)
    data = _with_dates(data)
    data = _with_single_values_as_axes(data)
    data = data.transpose("time", ..., row_dim, column_dim, missing_dims="ignore")
    has_maps = row_dim in data.dims and column_dim in data.dims
    if has_maps:
        data = _north_west_first(data, row_dim, column_dim)

    coords: dict[str, Any] = {str(dim): _plain_axis(data[dim]) for dim in data.dims if dim in data.coords}
    if has_maps:
        coords |= _space_with_bounds(data[row_dim], data[column_dim], crs)
    if "time" in coords:
        coords |= time_with_bounds(data)
    has_time_bounds = any(name in coords for name in _TIME_BOUNDS)

    labels = _labels(data, axes=coords)
    maps = {}
    not_maps = {}
    for name in map(str, data.data_vars):
        variable = described_variable(data, name, has_time_bounds)
        variable.attrs |= _naming(label for label in labels if label in data[name].coords)
        if row_dim in variable.dims and column_dim in variable.dims:
            maps[name] = as_floats(name, in_even_blocks(variable))
        else:
            not_maps[name] = variable

    attrs = storable(data.attrs)
    attrs.pop("coordinates", None)
    restored = dataset(maps, coords, attrs | _naming(labels))
    restored = restored.assign_attrs(history_attrs(restored) | coverage_attrs(restored))
    if has_maps:
        restored["crs"].attrs |= outline.attrs_of(data)
    return Conformed(restored, not_maps, labels)


def _labels(data: xr.Dataset, axes: Collection[str]) -> dict[str, xr.Variable]:
    """Return the coordinates that are not among the axes, and are neither bounds nor the CRS."""
    labels = {}
    for name in map(str, data.coords):
        if name in axes or name in _OUR_COORDINATES:
            continue
        if re.fullmatch(_NAME, name):
            labels[name] = described_coordinate(data[name])
        else:
            notify(f"The coordinate {name!r} was left out, since a file cannot hold that name: rename it.")
    return labels


def _naming(labels: Iterable[str]) -> dict[str, str]:
    """Return the attribute by which CF names some coordinates. It has no room for a name with a space."""
    names = " ".join(name for name in labels if " " not in name)
    return {"coordinates": names} if names else {}


def _as_dataset(data: xr.Dataset | xr.DataArray) -> xr.Dataset:
    """Return a Dataset in which the bounds and the CRS are coordinates. xarray reads them from a file as variables."""
    if isinstance(data, xr.DataArray):
        data = data.to_dataset(name=data.name or "value")
    misplaced = [name for name in _OUR_COORDINATES if name in data.data_vars]
    taken = [name for name in misplaced if _is_users_map(data[name])]
    if "bnds" in data.data_vars:
        taken.append("bnds")
    if taken:
        raise InputError(f"A file keeps the name {some(taken)} for its grid or its time: rename that variable.")
    return _with_text_names(data.set_coords(misplaced))


def _is_users_map(array: xr.DataArray) -> bool:
    """Say whether a variable with the name of bounds or of the CRS is a map, and not those spread over the map."""
    if not set(space_dims(array)) <= set(array.dims):
        return False
    if array.name in _GRID_MAPPINGS:
        return "crs_wkt" not in array.attrs
    return not set(array.dims) & set(_BOUNDS_DIMS)


def _with_text_names(data: xr.Dataset) -> xr.Dataset:
    """Return the Dataset with text for the names of its variables, which xarray also lets be numbers or dates."""
    counts = Counter(map(str, data.variables))
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise InputError(f"Several variables would be named {some(repeated)} in a file: rename them.")
    return data.rename_vars({name: str(name) for name in data.variables if not isinstance(name, str)})


def _with_one_pair_of_axes(data: xr.Dataset, crs: Crs) -> xr.Dataset:
    """Return the Dataset with either y and x or lat and lon. rioxarray says y and x even where they are degrees."""
    if space_dims(data) != ("y", "x"):
        return data
    # Those that are axes are left over from before a reprojection.
    left_over = [name for name in ("lat", "lon") if name in data.dims]
    data = data.drop_vars([*left_over, "lat_bnds", "lon_bnds"], errors="ignore")
    if is_projected(crs):
        return data
    if taken := [name for name in ("lat", "lon") if name in data.data_vars]:
        raise InputError(f"A file keeps the names lat and lon for its axes: rename the variable {some(taken)}.")
    return data.drop_vars(["lat", "lon"], errors="ignore").rename(y="lat", x="lon")


def _check_variables(data: xr.Dataset) -> None:
    """Refuse a Dataset that has no values, or a variable whose name a file cannot hold."""
    if not data.data_vars or 0 in data.sizes.values():
        raise InputError(
            f"Nothing to write: the Dataset has {dict(data.sizes)}, and needs variables with values. "
            "Rows run north first, so slice them as slice(north, south)."
        )
    bad_names = [name for name in data.data_vars if not re.fullmatch(_NAME, str(name))]
    if bad_names:
        raise InputError(f"{some(bad_names)} cannot name a variable in a file: use letters, digits and underscores.")


def _with_dates(data: xr.Dataset) -> xr.Dataset:
    """Return the Dataset with its times as dates, if it was read without decoding them."""
    if "time" not in data.coords or data["time"].dtype.kind not in _NUMBER_KINDS:
        return data
    data = xr.decode_cf(data, decode_times=xr.coders.CFDatetimeCoder(time_unit="s"))
    if data["time"].dtype.kind in _NUMBER_KINDS:
        raise InputError("The time axis holds plain numbers: give it dates, or rename it.")
    return data


def _with_single_values_as_axes(data: xr.Dataset) -> xr.Dataset:
    """Return the Dataset with a single selected time, member, row or column as an axis of length one again."""
    for axis in AXES:
        if axis in data.coords and axis not in data.dims and data[axis].ndim == 0:
            data = _with_time_as_axis(data) if axis == "time" else data.expand_dims(axis)
    return data


def _with_time_as_axis(data: xr.Dataset) -> xr.Dataset:
    """Return the Dataset with its single time as an axis. The bounds get that axis, and timeless maps do not."""
    bounds = {name: data[name].variable.set_dims(("time", "bnds")) for name in _TIME_BOUNDS if name in data.coords}
    timeless = {name: array.variable for name, array in data.data_vars.items() if _never_had_time(array)}
    expanded = data.drop_vars([*bounds, *timeless]).expand_dims("time")
    return expanded.assign_coords(bounds).assign(timeless)


def _never_had_time(array: xr.DataArray) -> bool:
    """Say whether a variable is one of those that siamsun makes without a time axis.

    The name alone does not tell: the standard error of measured days runs through time, and the map's does not.
    """
    return is_timeless(str(array.name)) and "time:" not in array.attrs.get("cell_methods", "")


def _north_west_first(data: xr.Dataset, row_dim: str, column_dim: str) -> xr.Dataset:
    """Return the Dataset with its rows from north to south, and its columns from west to east."""
    if row_dim not in data.coords or column_dim not in data.coords:
        raise InputError(f"The maps have no place: keep the coordinates {row_dim} and {column_dim}.")
    if not data.indexes[row_dim].is_monotonic_decreasing:
        data = data.sortby(row_dim, ascending=False)
    if not data.indexes[column_dim].is_monotonic_increasing:
        data = data.sortby(column_dim, ascending=True)
    return data


def _plain_axis(axis: xr.DataArray) -> tuple[str, np.ndarray, dict[str, Any]]:
    """Return an axis without bounds, as xarray's (dimension, values, attributes), in types that every format holds."""
    name = str(axis.name)
    values = axis.to_numpy()
    if name != "time" and values.dtype.kind not in _NUMBER_KINDS:
        values = np.array([str(value) for value in values])
    if values.dtype.kind in "iu" and (values.astype(np.int32) == values).all():
        values = values.astype(np.int32)
    attrs = storable(axis.attrs)
    attrs.pop("bounds", None)
    attrs.pop("climatology", None)
    if name != "time" and attrs.get("standard_name") == "time":
        # groupby gives its axis the attributes of the time.
        attrs = {}
    return name, values, {"long_name": name, **attrs, **AXES.get(name, {})}


def _space_with_bounds(rows: xr.DataArray, columns: xr.DataArray, crs: Crs) -> dict[str, Any]:
    """Return the coordinates of the rows and the columns, with their bounds and the CRS."""
    axes = (rows, columns)
    centres = [axis.to_numpy().astype(float) for axis in axes]
    cell_sizes = [_cell_size(axis) for axis in axes]
    origins = [axis.attrs.get("siamsun_origin", 0.0) for axis in axes]
    return space_coords(centres, cell_sizes, origins, crs)


def _cell_size(axis: xr.DataArray) -> float:
    """Return the size of the cells along an axis, in its units.

    That is the recorded size, unless there is none or the user has thinned or coarsened the axis evenly.
    """
    recorded = axis.attrs.get("siamsun_res")
    spacings = np.abs(np.diff(axis.to_numpy()))
    if not spacings.size:
        if recorded is None:
            raise InputError("A single cell has no size that can be worked out: keep the attributes of its axes.")
        return float(recorded)
    is_even = np.allclose(spacings, spacings[0], rtol=_SPACING_TOLERANCE, atol=0)
    spacing = spacings.mean() if is_even else spacings.min()
    if recorded is None or (is_even and not np.isclose(spacing, recorded, rtol=_SPACING_TOLERANCE, atol=0)):
        return round(float(spacing), _SPACING_DECIMALS)
    return float(recorded)
