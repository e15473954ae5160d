"""Opening a NetCDF file, and reading the values of one of its variables."""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import mended_text
from siamsun.errors import InputError

_ENGINES: dict[str, dict] = {"h5netcdf": {"phony_dims": "sort"}}


def is_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def open_netcdf(path: Path, **options: Any) -> xr.Dataset:
    """With netcdf-c where it can: on Windows it refuses a path with Thai letters, and its wheel can clash with
    h5py's."""
    path, options = path.resolve(), {"decode_timedelta": False, "cache": False, **options}
    with path.open("rb") as file:
        kind = file.read(4)
    engines = ["netcdf4", {b"\x89HDF": "h5netcdf"}.get(kind, "scipy")]
    if not str(path).isascii() and kind != b"CDF\x05":
        engines.reverse()
    errors = []
    for engine in engines:
        try:
            return _with_plain_text(xr.open_dataset(path, engine=engine, **options, **_ENGINES.get(engine, {})))
        except (OSError, ValueError, TypeError, KeyError, IndexError) as error:
            errors.append(error)
    advice = "" if str(path).isascii() else " On Windows, try it in a folder whose path has only English letters."
    raise InputError(f"{path} is not a readable NetCDF file: {errors[0]}.{advice}")


def _with_plain_text(data: xr.Dataset) -> xr.Dataset:
    """h5netcdf takes the UTF-8 that netcdf-c wrote for stray bytes."""
    for attrs in (data.attrs, *(variable.attrs for variable in data.variables.values())):
        attrs.update({key: mended_text(value) for key, value in attrs.items() if isinstance(value, str)})
    return data


def values_of(variable: xr.DataArray) -> np.ndarray:
    """As float32, with NaN outside the valid range that the file states."""
    values, attrs, encoding = variable.to_numpy().astype(np.float32), variable.attrs, variable.encoding
    low, high = np.ravel(attrs.get("valid_range", [attrs.get("valid_min", -np.inf), attrs.get("valid_max", np.inf)]))[
        :2
    ]
    stated = next((attrs[key] for key in ("valid_range", "valid_min", "valid_max") if key in attrs), None)
    if stated is None or np.asarray(stated).dtype.kind not in "iuf":
        return values
    # In a packed variable, a range of whole numbers is that of the packed values.
    if np.asarray(stated).dtype.kind in "iu":
        scale, offset = encoding.get("scale_factor", 1), encoding.get("add_offset", 0)
        low, high = sorted(np.array([low - 0.5, high + 0.5]) * scale + offset) if scale != 1 or offset else (low, high)
    return np.where((values < np.float32(low)) | (values > np.float32(high)), np.float32(np.nan), values)
