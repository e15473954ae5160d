"""Writing NetCDF-4.

h5netcdf lays the file out. The workers then shuffle and deflate the chunks, as HDF5's own filters would but in parallel
and with ISA-L, which makes a zlib stream four times as fast. One thread appends them. Chunks that are all NaN are not
stored. All goes through h5py and a Python file: netcdf-c cannot open a Thai path on Windows, and the two libraries'
wheels can clash.
"""

import io
import itertools
import math
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, Final, NamedTuple

import h5netcdf
import h5py
import numpy as np
import xarray as xr
from isal import isal_zlib

from siamsun.core.compiled import kernel
from siamsun.errors import notify
from siamsun.writers.block_order import Corner
from siamsun.writers.chunking import file_chunks
from siamsun.writers.interrupts import uninterrupted
from siamsun.writers.publish import new_file
from siamsun.writers.stored import stored_attrs, stored_coords
from siamsun.writers.stream import Runner

_DEFLATE_LEVEL: Final = 1
_FILTERS = {"compression": "gzip", "compression_opts": _DEFLATE_LEVEL, "shuffle": True}
# Small maps share a chunk, up to about this many values.
_CHUNK_VALUES = 16_000
# A coordinate of up to this many values is stored without compression.
_SMALL_COORDINATE_VALUES = 10_000
# GDAL shows no more bands of a variable than this.
_GDAL_BANDS = 32_768

_ChunkShapes = Mapping[str, tuple[int, ...]]
"""The shape of the chunks of each variable."""


class _Chunk(NamedTuple):
    """One chunk of a variable, ready to be appended to the file."""

    corner: Corner
    """The index of its first value in the variable."""
    content: bytes
    """Its values, shuffled and deflated."""


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: Collection[str]) -> None:
    """Write a conformed Dataset as one NetCDF file, whole or not at all."""
    bands = max((math.prod(variable.shape[:-2]) for variable in data.values()), default=0)
    if bands > _GDAL_BANDS:
        notify(
            f"{target.name} has {bands:,} bands, and GDAL and QGIS show only the first {_GDAL_BANDS:,}. "
            "xarray and CDO read all."
        )
    with new_file(target) as staged:
        write_netcdf(data, staged, runner)


def write_netcdf(data: xr.Dataset, path: Path, runner: Runner) -> None:
    """Compute a conformed Dataset into a NetCDF file at `path`, which the caller publishes."""
    variables = {str(name): array.variable for name, array in data.data_vars.items()}
    chunk_shapes = {name: file_chunks(variable, _CHUNK_VALUES) for name, variable in variables.items()}
    coords = stored_coords(data)
    # HDF5 calls back into the Python file, and would swallow an interrupt that was raised there. So interrupts wait
    # for the end of each call into it.
    with _ErrorKeepingFile(path, "w+") as disk_file:
        with ExitStack() as closing:
            with uninterrupted():
                _lay_out(disk_file, data, coords, chunk_shapes)
                disk_file.raise_kept_error()
                hdf5_file = h5py.File(disk_file, "r+")
                closing.callback(uninterrupted()(hdf5_file.close))
                _set_attrs(hdf5_file, stored_attrs(data))
                for name, variable in (coords | variables).items():
                    _set_attrs(hdf5_file[name], variable.attrs)
                hdf5_datasets = {name: hdf5_file[name].id for name in variables}

            @uninterrupted()
            def append(name: str, _block_corner: Corner, chunks: list[_Chunk]) -> None:
                for chunk in chunks:
                    hdf5_datasets[name].write_direct_chunk(chunk.corner, chunk.content)
                disk_file.raise_kept_error()

            runner.each_block(variables, partial(_compressed_chunks, chunk_shapes), append)
        disk_file.raise_kept_error()


class _ErrorKeepingFile(io.FileIO):
    """A file that keeps its errors from HDF5, which cannot close a file after a failed write and may crash at exit."""

    error: OSError | None = None
    """The first error. Nothing more is written after it."""

    def write(self, data: Any) -> int:
        """Write all the bytes of a buffer, and return their number even if that failed."""
        content = memoryview(data).cast("B")
        remaining = content
        try:
            while remaining and not self.error:
                written = super().write(remaining)
                remaining = remaining[written:]
        except OSError as error:
            self.error = error
        return len(content)

    def truncate(self, size: int | None = None) -> int:
        """Give the file a size in bytes and return it, or return 0 if that failed."""
        try:
            return super().truncate(size)
        except OSError as error:
            self.error = self.error or error
            return 0

    def raise_kept_error(self) -> None:
        """Raise the first error, if there has been one."""
        if self.error:
            raise self.error


def _lay_out(
    disk_file: io.FileIO, data: xr.Dataset, coords: Mapping[str, xr.Variable], chunk_shapes: _ChunkShapes
) -> None:
    """Write the dimensions and the coordinates, and declare the variables, which stay empty."""
    with h5netcdf.File(disk_file, "w") as file:
        file.dimensions = {str(dim): None if dim == "time" else size for dim, size in data.sizes.items()}
        if "time" in data.dims:
            # NCO joins and averages only along an unlimited dimension.
            file.resize_dimension("time", data.sizes["time"])
        for name, coord in coords.items():
            dims = tuple(map(str, coord.dims))
            values = coord.to_numpy()
            # What runs along an unlimited dimension is always stored in chunks.
            chunks = _coordinate_chunks(coord) if "time" in dims else None
            if values.dtype.kind == "U":
                labels = file.create_variable(name, dims, h5py.string_dtype(), chunks=chunks)
                labels[...] = values.astype(object)
            else:
                filters = _FILTERS if coord.size > _SMALL_COORDINATE_VALUES else {}
                file.create_variable(name, dims, values.dtype, values, chunks=chunks, **filters)
        for name, shape in chunk_shapes.items():
            dims = tuple(map(str, data[name].dims))
            dtype = data[name].dtype
            file.create_variable(name, dims, dtype, chunks=shape, fillvalue=dtype.type(np.nan), **_FILTERS)


def _coordinate_chunks(coord: xr.Variable) -> tuple[int, ...]:
    """Return the shape of the chunks of a coordinate whose first axis is the time."""
    steps, *other_sizes = coord.shape
    steps_that_fit = max(_CHUNK_VALUES // math.prod(other_sizes), 1)
    return (min(steps, steps_that_fit), *other_sizes)


def _set_attrs(owner: h5py.File | h5py.Dataset, attrs: Mapping[str, Any]) -> None:
    """Store the attributes of a file or a variable.

    Text is stored as UTF-8 characters, because CDO and older GDAL pass over NetCDF's type for strings.
    """
    for key, value in attrs.items():
        if isinstance(value, str):
            text = value.encode(errors="replace")
            encoding = "ascii" if text.isascii() else "utf-8"
            owner.attrs.create(key, text, dtype=h5py.string_dtype(encoding, max(len(text), 1)))
        else:
            owner.attrs.create(key, np.atleast_1d(value))


def _compressed_chunks(chunk_shapes: _ChunkShapes, name: str, corner: Corner, block: np.ndarray) -> list[_Chunk]:
    """Cut a block of floats into chunks, and return those that are not all NaN. A worker runs this."""
    shape = chunk_shapes[name]
    offsets_by_axis = [range(0, size, length) for size, length in zip(block.shape, shape, strict=True)]
    chunks = []
    for offsets in itertools.product(*offsets_by_axis):
        window = tuple(slice(offset, offset + length) for offset, length in zip(offsets, shape, strict=True))
        values = block[window]
        if np.isnan(values).all():
            continue
        chunk_corner = tuple(start + offset for start, offset in zip(corner, offsets, strict=True))
        chunks.append(_Chunk(chunk_corner, _compressed(values, shape)))
    return chunks


def _compressed(values: np.ndarray, shape: tuple[int, ...]) -> bytes:
    """Return floats as HDF5 stores a chunk of this shape. One at the variable's edge is padded with NaN."""
    if values.shape != shape:
        padded = np.full(shape, np.nan, values.dtype)
        padded[tuple(slice(size) for size in values.shape)] = values
        values = padded
    bits = np.ascontiguousarray(values).view(f"u{values.itemsize}").ravel()
    return isal_zlib.compress(_shuffled(bits).data, _DEFLATE_LEVEL)


@kernel
def _shuffled(bits: np.ndarray) -> np.ndarray:
    """Apply HDF5's shuffle filter to unsigned integers (value,), and return uint8 (byte, value).

    First comes every value's lowest byte, then every value's next, and so on.
    """
    planes = np.empty((bits.itemsize, bits.size), np.uint8)
    for byte in range(bits.itemsize):
        plane = planes[byte]
        shift = np.uint32(8 * byte)
        for index in range(bits.size):
            plane[index] = bits[index] >> shift
    return planes
