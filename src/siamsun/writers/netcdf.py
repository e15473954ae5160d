"""Writing NetCDF-4.

h5netcdf lays the file out. The workers then shuffle and deflate the chunks, as HDF5's own filters would but in parallel
and with ISA-L, which makes a zlib stream four times as fast. One thread appends them. Chunks that are all NaN are not
stored. All goes through h5py and a Python file: netcdf-c cannot open a Thai path on Windows, and the two libraries'
wheels can clash.
"""

import io
import itertools
import math
from functools import partial
from pathlib import Path
from typing import Any, Final

import h5netcdf
import h5py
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
    if (bands := max((math.prod(variable.shape[:-2]) for variable in data.values()), default=0)) > _GDAL_BANDS:
        notify(
            f"{target.name} has {bands:,} bands, and GDAL and QGIS show only the first {_GDAL_BANDS:,}. "
            "xarray and CDO read all."
        )
    with new_file(target) as staged:
        write_netcdf(data, staged, runner)


def write_netcdf(data: xr.Dataset, path: Path, runner: Runner) -> None:
    variables = {str(name): variable.variable for name, variable in data.data_vars.items()}
    chunks = {name: file_chunks(variable, CHUNK_VALUES) for name, variable in variables.items()}
    with _Disk(path, "w+") as disk:
        coords = stored_coords(data)
        _lay_out(data, coords, disk, chunks)
        disk.check()
        with h5py.File(disk, "r+") as file:
            _describe(file, stored_attrs(data))
            for name, variable in (coords | variables).items():
                _describe(file[name], variable.attrs)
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


def _describe(owner: Any, attrs: dict) -> None:
    """Text is stored as UTF-8 characters: CDO and older GDAL pass over NetCDF's type for strings."""
    for key, value in attrs.items():
        if isinstance(value, str):
            text = value.encode(errors="replace")
            owner.attrs.create(
                key, text, dtype=h5py.string_dtype("ascii" if text.isascii() else "utf-8", len(text) or 1)
            )
        else:
            owner.attrs.create(key, np.atleast_1d(value))


def _lay_out(
    data: xr.Dataset, coords: dict[str, xr.Variable], disk: io.FileIO, chunks: dict[str, tuple[int, ...]]
) -> None:
    packed = {"compression": "gzip", "compression_opts": DEFLATE_LEVEL, "shuffle": True}
    with h5netcdf.File(disk, "w") as file:
        file.dimensions = {str(dim): size for dim, size in data.sizes.items()}
        for name, coord in coords.items():
            values, dims = coord.to_numpy(), tuple(map(str, coord.dims))
            if values.dtype.kind == "U":
                file.create_variable(name, dims, h5py.string_dtype())[...] = values.astype(object)
            else:
                file.create_variable(name, dims, values.dtype, values, **(packed if coord.size > 10_000 else {}))
        for name, shape in chunks.items():
            dims = tuple(map(str, data[name].dims))
            file.create_variable(name, dims, "f4", chunks=shape, fillvalue=np.float32(np.nan), **packed)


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
