"""Restoring the axes and CF coordinates of a Dataset after a user has sliced it or calculated with it."""

import re
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from siamsun.core.cf import AXES, crs_in, dataset, space_coords, space_dims
from siamsun.core.projection import Crs, is_projected
from siamsun.core.variables import is_timeless
from siamsun.errors import InputError, some
from siamsun.writers.chunking import in_even_blocks
from siamsun.writers.conform_attrs import coverage_attrs, described_variable, history_attrs, storable
from siamsun.writers.conform_time import time_with_bounds

_TIME_BOUNDS = ("time_bnds", "climatology_bnds")
_SPACE_BOUNDS = ("lat_bnds", "lon_bnds", "y_bnds", "x_bnds")
# siamsun's name for the coordinate that holds the CRS, and rioxarray's.
_GRID_MAPPINGS = ("crs", "spatial_ref")
# NumPy's kinds of number: signed integers, unsigned integers and floats.
_NUMBER_KINDS = "iuf"
# Two spacings of cells count as the same if they differ by no more than this share.
_SPACING_TOLERANCE = 1e-4
# A cell size that is worked out from the centres is rounded to this many decimals.
_SPACING_DECIMALS = 10


class Conformed(NamedTuple):
    """A Dataset as the writers want it."""

    data: xr.Dataset
    """The Dataset. Its data variables are float32 maps in even dask blocks, with the rows running north first."""
    not_maps: list[str]
    """The variables that lack the rows or the columns, such as a mean over the area.

    They are small, so they have been computed, and they stand among the coordinates of `data`.
    """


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

    maps = {}
    not_maps = {}
    for name in map(str, data.data_vars):
        variable = described_variable(data, name, has_time_bounds)
        if row_dim in variable.dims and column_dim in variable.dims:
            maps[name] = in_even_blocks(variable)
        else:
            not_maps[name] = variable
    computed = xr.Dataset(not_maps).compute()
    coords |= {name: computed[name].variable.astype(np.float32) for name in not_maps}

    restored = dataset(maps, coords, storable(data.attrs))
    restored = restored.assign_attrs(history_attrs(restored) | coverage_attrs(restored))
    return Conformed(restored, list(not_maps))


def _as_dataset(data: xr.Dataset | xr.DataArray) -> xr.Dataset:
    """Return a Dataset in which the bounds and the CRS are coordinates. xarray reads them from a file as variables."""
    if isinstance(data, xr.DataArray):
        data = data.to_dataset(name=data.name or "value")
    misplaced = [name for name in (*_TIME_BOUNDS, *_SPACE_BOUNDS, *_GRID_MAPPINGS) if name in data.data_vars]
    return data.set_coords(misplaced)


def _with_one_pair_of_axes(data: xr.Dataset, crs: Crs) -> xr.Dataset:
    """Return the Dataset with either y and x or lat and lon. rioxarray says y and x even where they are degrees."""
    if space_dims(data) != ("y", "x"):
        return data
    data = data.drop_vars(["lat", "lon", "lat_bnds", "lon_bnds"], errors="ignore")
    return data if is_projected(crs) else data.rename(y="lat", x="lon")


def _check_variables(data: xr.Dataset) -> None:
    """Refuse a Dataset that has no values, or a variable whose name a file cannot hold."""
    if not data.data_vars or 0 in data.sizes.values():
        raise InputError(
            f"Nothing to write: the Dataset has {dict(data.sizes)}, and needs variables with values. "
            "Rows run north first, so slice them as slice(north, south)."
        )
    bad_names = [name for name in data.data_vars if not re.fullmatch(r"\w[\w .+-]*", str(name))]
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
    if values.dtype.kind in "iu":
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
