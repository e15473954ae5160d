"""Turning values of any type into what the files hold, so that none is changed.

Maps are always floats, since NaN marks their gaps: float32 if that holds every value of their type, or else float64.
"""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from siamsun.core.cf import mended_text
from siamsun.errors import InputError

# NumPy's kinds of time: dates and durations.
_TIME_KINDS = "Mm"
_TIME_ATTRS = {
    "M": {"units": "seconds since 1970-01-01 00:00:00", "calendar": "proleptic_gregorian"},
    # By `dtype`, xarray knows a duration from a number that is measured in seconds.
    "m": {"units": "seconds", "dtype": "timedelta64[s]"},
}
# From here on, float64 cannot tell every whole number from the next.
_FIRST_INEXACT_INTEGER = 2**53


def as_floats(name: str, variable: xr.Variable) -> xr.Variable:
    """Return a variable as floats, with NaN for its `_FillValue`. Dates and durations become seconds, as CF has them.

    It stays lazy, so a value that floats cannot hold is refused only when it is computed.
    """
    attrs = dict(variable.attrs)
    nodata = attrs.pop("_FillValue", np.nan)
    values = variable.data
    float_type = _float_type(name, values.dtype)
    if values.dtype != float_type or not np.isnan(nodata):
        convert = partial(_converted, name, float_type, nodata)
        if variable.chunks is None:
            values = convert(values)
        else:
            values = values.map_blocks(convert, meta=np.empty((0,) * values.ndim, float_type))
    return xr.Variable(variable.dims, values, attrs | _TIME_ATTRS.get(variable.dtype.kind, {}))


def as_stored(name: str, variable: xr.Variable) -> xr.Variable:
    """Return a computed variable that is no map. Text and whole numbers stay as they are; the rest become floats."""
    values = variable.to_numpy()
    if _holds_text(values):
        texts = [_as_text(value) for value in values.ravel()]
        attrs = {key: value for key, value in variable.attrs.items() if key != "_FillValue"}
        return xr.Variable(variable.dims, np.array(texts).reshape(values.shape), attrs)
    plain = xr.Variable(variable.dims, values, variable.attrs)
    if values.dtype.kind in "iu" and "_FillValue" not in variable.attrs:
        return plain
    return as_floats(name, plain)


def _float_type(name: str, dtype: np.dtype) -> np.dtype:
    """Return the smallest type of float that holds the values of a type, or refuse a type that none holds."""
    if dtype.kind in "SUT":
        raise _text_error(name)
    if dtype.kind in _TIME_KINDS or dtype.kind == "O":
        return np.dtype(np.float64)
    if not np.can_cast(dtype, np.float64):
        raise InputError(f"{name} holds values of the type {dtype}, which no format keeps: convert them to float64.")
    return np.result_type(dtype, np.float32)


def _converted(name: str, float_type: np.dtype, nodata: Any, values: np.ndarray) -> np.ndarray:
    """Return values as floats, with NaN for nodata, or refuse them if that would change one."""
    if values.dtype.kind in _TIME_KINDS:
        return _as_seconds(name, values)
    if _holds_text(values):
        raise _text_error(name)
    floats = np.where(values == nodata, np.nan, values.astype(float_type))
    if values.dtype.kind != "f" and (np.abs(floats) >= _FIRST_INEXACT_INTEGER).any():
        raise InputError(
            f"{name} holds whole numbers of 16 digits or more, which the floats of a map would round. "
            "Number them anew, or convert them to float64 to accept that."
        )
    return floats


def _as_seconds(name: str, times: np.ndarray) -> np.ndarray:
    """Return durations, or dates since 1970, as float64 whole seconds, with NaN for those that are missing."""
    is_missing = np.isnat(times)
    seconds = times.astype(f"{times.dtype.kind}8[s]")
    if ((seconds != times) & ~is_missing).any():
        raise InputError(f'{name} holds times with parts of a second: round them first, with .dt.round("s").')
    return np.where(is_missing, np.nan, seconds.astype(np.int64))


def _holds_text(values: np.ndarray) -> bool:
    """Say whether some values are text, or other objects that are no numbers."""
    if values.dtype.kind != "O":
        return values.dtype.kind in "SUT"
    return not all(value is None or isinstance(value, int | float | np.number | np.bool_) for value in values.flat)


def _as_text(value: object) -> str:
    """Return a value as text, which is empty if the value is missing."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if value is None or (isinstance(value, float) and np.isnan(value)):
        return ""
    return mended_text(str(value))


def _text_error(name: str) -> InputError:
    return InputError(f"{name} holds text or other objects, and a map holds only numbers: give each class a number.")
