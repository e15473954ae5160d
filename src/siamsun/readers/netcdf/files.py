"""Opening a NetCDF file, and reading the values of one of its variables."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import mended_text
from siamsun.errors import InputError

# The first four bytes of a file tell its format. NetCDF-4 is HDF5, and only netcdf-c reads CDF-5.
_HDF5 = b"\x89HDF"
_CDF5 = b"CDF\x05"
_SIGNATURES = (_HDF5, b"CDF\x01", b"CDF\x02", _CDF5)
_ENGINE_OPTIONS: dict[str, dict[str, Any]] = {"h5netcdf": {"phony_dims": "sort"}}
_NUMBER = re.compile(r"(?<![\d.])[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def is_netcdf(path: Path) -> bool:
    """Say whether a file begins as NetCDF files do, whatever its suffix."""
    return _signature(path) in _SIGNATURES


def _signature(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def open_netcdf(path: Path, **options: Any) -> xr.Dataset:
    """Open a file lazily with the first engine that can read it. The options go to `xarray.open_dataset`."""
    path = path.resolve()
    options = {"decode_timedelta": False, "cache": False, **options}
    errors = []
    for engine in _engines_for(path):
        try:
            data = xr.open_dataset(path, engine=engine, **options, **_ENGINE_OPTIONS.get(engine, {}))
            _mend_attributes(data)
            return data
        except (OSError, ValueError, TypeError, KeyError, IndexError) as error:
            errors.append(error)
    advice = "" if str(path).isascii() else " On Windows, try it in a folder whose path has only English letters."
    raise InputError(f"{path} is not a readable NetCDF file: {errors[0]}.{advice}")


def _engines_for(path: Path) -> list[str]:
    """Return the xarray engines to try, in order.

    netcdf-c comes first where it can. It needs a fallback, since on Windows it refuses a path with Thai letters, and
    its wheel can clash with h5py's.
    """
    signature = _signature(path)
    fallback = "h5netcdf" if signature == _HDF5 else "scipy"
    if str(path).isascii() or signature == _CDF5:
        return ["netcdf4", fallback]
    return [fallback, "netcdf4"]


def _mend_attributes(data: xr.Dataset) -> None:
    """Repair the text of all attributes in place: h5netcdf takes the UTF-8 that netcdf-c wrote for stray bytes."""
    attrs_of_variables = [variable.attrs for variable in data.variables.values()]
    for attrs in [data.attrs, *attrs_of_variables]:
        attrs.update({key: mended_text(value) for key, value in attrs.items() if isinstance(value, str)})


def values_of(variable: xr.DataArray) -> np.ndarray:
    """Read a variable as float32, with NaN outside the valid range that the file states."""
    # This may run within a task of dask's, which must not wait for other tasks.
    stored = variable.variable.compute(scheduler="synchronous").to_numpy()
    # A float64 nodata value may lie beyond the range of float32.
    with np.errstate(over="ignore"):
        values = stored.astype(np.float32)
    scale = variable.encoding.get("scale_factor", 1)
    offset = variable.encoding.get("add_offset", 0)
    return within(values, valid_range(variable.attrs, scale, offset))


def within(values: np.ndarray, limits: tuple[float, float] | None) -> np.ndarray:
    """Return float32 values with NaN outside the limits, if there are any."""
    if limits is None:
        return values
    low, high = limits
    is_invalid = (values < np.float32(low)) | (values > np.float32(high))
    return np.where(is_invalid, np.float32(np.nan), values)


def valid_range(attrs: Mapping[Any, Any], scale: float, offset: float) -> tuple[float, float] | None:
    """Return the lowest and the highest valid value after unpacking, or None if the attributes state no such number."""
    stated = [attrs[key] for key in ("valid_range", "valid_min", "valid_max") if key in attrs]
    if not stated:
        return None
    limits = _numbers_in(attrs.get("valid_range", ()))
    if len(limits) < 2:
        lowest = _numbers_in(attrs.get("valid_min", ())) or [-np.inf]
        highest = _numbers_in(attrs.get("valid_max", ())) or [np.inf]
        limits = [lowest[0], highest[0]]
    low, high = limits[:2]
    kind = np.asarray(stated[0]).dtype.kind
    is_packed = scale != 1 or offset != 0
    if not is_packed or kind == "f":
        return low, high
    # A range of whole numbers is that of the packed values. Half a step allows for rounding in their unpacking.
    unpacked_low, unpacked_high = sorted(np.array([low - 0.5, high + 0.5]) * scale + offset)
    if kind in "iu":
        return unpacked_low, unpacked_high
    # Text does not tell which of the two it means, so a value is valid if it is so by either.
    return min(low, unpacked_low), max(high, unpacked_high)


def _numbers_in(attribute: Any) -> list[float]:
    """Return the numbers of an attribute, also if it is text such as "0, 24", "0-24" or GDAL's "{0,24}"."""
    items = np.ravel(attribute)
    if items.dtype.kind in "iuf":
        return items.tolist()
    return [float(number) for number in _NUMBER.findall(" ".join(map(str, items)))]
