"""Where grids that follow CF's rules come from: a NetCDF file, or an xarray object that stands in for one."""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import numpy as np
import xarray as xr

from siamsun.core.paths import input_file
from siamsun.readers.netcdf.files import is_netcdf, open_netcdf, values_of
from siamsun.readers.netcdf.objects import as_stored
from siamsun.readers.seen import SeenFile, identity_of

# One thread must not close a file that another is reading. The libraries let only one read at a time in any case.
_ONE_READER = threading.RLock()


@dataclass(frozen=True, eq=False)
class Source:
    """A lazy Dataset whose values are unpacked and whose times are still numbers."""

    name: str
    """What messages call it."""
    data: xr.Dataset
    variable: str | None
    """The name that followed a '#' in the path."""
    identity: Hashable
    """A key for a cache. No two arrays share one, since an array can change without a trace."""
    file: SeenFile | None = None
    close: Callable[[], None] | None = None
    """The function that closes the file. xarray opens it again when it is next read."""

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Surround all reading of `data`, so that its file is the one that was described, and is closed afterwards."""
        if self.file is None or self.close is None:
            yield
            return
        with _ONE_READER:
            try:
                self.file.require_unchanged()
                yield
            finally:
                self.close()

    def values(self, variable: xr.DataArray) -> np.ndarray:
        """Read a part of one of the variables as float32, with NaN outside its valid range."""
        with self.reading():
            return values_of(variable)


def is_array(given: Any) -> bool:
    """Say whether something is an xarray object."""
    return isinstance(given, xr.DataArray | xr.Dataset)


def is_source(given: Any) -> bool:
    """Say whether something is an xarray object or the path of a NetCDF file. A missing file is refused."""
    return is_array(given) or is_netcdf(input_file(given)[0])


def open_source(given: Any) -> Source:
    """Open a NetCDF file or an xarray object. No value is read, and no file is left open."""
    if is_array(given):
        return Source(array_name(given), as_stored(given), variable=None, identity=uuid4())
    path, variable = input_file(given)
    file = SeenFile.of(path.resolve())
    with _ONE_READER:
        data = open_netcdf(path, decode_times=False)
        # `Dataset.close` would serve only once.
        close = data._close
        data.close()
    return Source(str(path), data, variable, (identity_of([path]), variable), file, close)


def array_name(array: xr.DataArray | xr.Dataset) -> str:
    """Return what messages call an xarray object."""
    if isinstance(array, xr.Dataset):
        return "<Dataset>"
    return "<DataArray>" if array.name is None else f"<DataArray {array.name}>"
