"""Writing NetCDF-4.

netCDF4 lays the file out. The workers then shuffle and deflate the chunks, as HDF5's own filters would but in
parallel and with ISA-L, which makes a zlib stream four times as fast. One thread appends them through h5py. Chunks
that are all NaN are not stored.
"""

import errno
import io
import itertools
import math
from functools import partial
from pathlib import Path
from typing import Any, Final

import h5py
import netCDF4
import numpy as np
import xarray as xr
from isal import isal_zlib

from siamsun.core.compiled import kernel
from siamsun.errors import notify
from siamsun.writers.conform import stored_attrs, stored_coords
from siamsun.writers.publish import new_file
from siamsun.writers.stream import Corner, Runner, file_chunks

DEFLATE_LEVEL: Final = 1
CHUNK_VALUES = 16_000
_GDAL_BANDS = 32_768


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: object) -> None:
    if (bands := max(math.prod(variable.shape[:-2]) for variable in data.values())) > _GDAL_BANDS:
        notify(
            f"{target.name} has {bands:,} bands, and GDAL and QGIS show only the first {_GDAL_BANDS:,}. "
            "xarray and CDO read all."
        )
    with new_file(target) as staged:
        write_netcdf(data, staged, runner)


def write_netcdf(data: xr.Dataset, path: Path, runner: Runner) -> None:
    variables = {str(name): variable.variable for name, variable in data.data_vars.items()}
    chunks = {name: file_chunks(variable, CHUNK_VALUES) for name, variable in variables.items()}
    try:
        _lay_out(data, path, chunks)
    except RuntimeError as error:
        raise OSError(errno.EIO, f"{error}; is the disk full?") from None
    with _Disk(path, "r+") as disk:
        with h5py.File(disk, "r+") as file:
            stored = {name: file[name].id for name in variables}

            def append(name: str, _: Corner, pieces: Any) -> None:
                for corner, payload in pieces:
                    stored[name].write_direct_chunk(corner, payload)
                disk.check()

            runner.each_block(variables, partial(_deflated, chunks), append)
        disk.check()


class _Disk(io.FileIO):
    """A file that keeps its errors from HDF5, which cannot close a file after a failed write and may crash at exit."""

    error: OSError | None = None

    def write(self, data: Any) -> int:
        rest = view = memoryview(data).cast("B")
        try:
            while rest and not self.error:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.error = error
        return len(view)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.error = self.error or error
            return 0

    def check(self) -> None:
        if self.error:
            raise self.error


def _text(attrs: dict) -> dict:
    """As UTF-8 characters: CDO and older GDAL pass over the string type that netCDF4 would choose for Thai."""
    return {key: value.encode(errors="replace") if isinstance(value, str) else value for key, value in attrs.items()}


def _lay_out(data: xr.Dataset, path: Path, chunks: dict[str, tuple[int, ...]]) -> None:
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(_text(stored_attrs(data)))
        for dim, size in data.sizes.items():
            file.createDimension(str(dim), size)
        for name, coord in stored_coords(data).items():
            stored = file.createVariable(
                name, coord.dtype, tuple(map(str, coord.dims)), zlib=coord.size > 10_000, fill_value=False
            )
            stored.setncatts(_text(coord.attrs))
            stored[...] = coord.to_numpy()
        for name, shape in chunks.items():
            dims = tuple(map(str, data[name].dims))
            stored = file.createVariable(
                name, "f4", dims, zlib=True, complevel=DEFLATE_LEVEL, shuffle=True, chunksizes=shape, fill_value=np.nan
            )
            stored.setncatts(_text(data[name].attrs))


def _deflated(
    chunks: dict[str, tuple[int, ...]], name: str, corner: Corner, block: np.ndarray
) -> list[tuple[Corner, bytes]]:
    shape, pieces = chunks[name], []
    for start in itertools.product(*(range(0, size, step) for size, step in zip(block.shape, shape, strict=True))):
        piece = block[tuple(slice(i, i + step) for i, step in zip(start, shape, strict=True))]
        if np.isnan(piece).all():
            continue
        if piece.shape != shape:
            whole = np.full(shape, np.nan, np.float32)
            whole[tuple(map(slice, piece.shape))] = piece
            piece = whole
        planes = _shuffled(np.ascontiguousarray(piece).view(np.uint32).ravel())
        pieces.append(
            (tuple(a + b for a, b in zip(corner, start, strict=True)), isal_zlib.compress(planes.data, DEFLATE_LEVEL))
        )
    return pieces


@kernel
def _shuffled(values: np.ndarray) -> np.ndarray:
    """HDF5's shuffle filter: every value's lowest byte, then every value's next, and so on."""
    planes = np.empty((4, values.size), np.uint8)
    for byte in range(4):
        plane, shift = planes[byte], np.uint32(8 * byte)
        for i in range(values.size):
            plane[i] = values[i] >> shift
    return planes
