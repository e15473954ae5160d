"""Opening a NetCDF file, and reading the values of one of its variables."""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from siamsun.errors import InputError


def is_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def open_netcdf(path: Path, **options: Any) -> xr.Dataset:
    try:
        return xr.open_dataset(path.resolve(), engine="netcdf4", decode_timedelta=False, cache=False, **options)
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not a readable NetCDF file: {error}") from None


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
