"""Writing Zarr, format 2, which xarray and GDAL both read. The workers write their own chunks."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
import zarr

from siamsun.errors import InputError
from siamsun.writers.conform import stored_attrs, stored_coords
from siamsun.writers.publish import new_folder, uninterrupted
from siamsun.writers.stream import Corner, Runner, file_chunks

_CHUNK_VALUES = 4_000_000
_COMPRESSOR: Any = {"id": "blosc", "cname": "zstd", "clevel": 1, "shuffle": 1}
_GROUP_FILES = {".zgroup", ".zattrs", ".zmetadata", "zarr.json", "pam.aux.xml"}


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: object) -> None:
    if target.exists() and any(target.iterdir()) and not _store_entries(target):
        raise InputError(f"{target} is a folder of other files, not a Zarr store: choose another path.")
    variables = {str(name): variable.variable for name, variable in data.data_vars.items()}
    with new_folder(target, _store_entries) as folder:
        # zarr writes from a thread of its own, which would carry on after an interrupt, into a folder being removed.
        with uninterrupted():
            for name, coord in stored_coords(data).items():
                _create(folder / name, coord, coord.shape, None)[...] = coord.to_numpy()
            for name, variable in variables.items():
                # GDAL before 3.9 finds a CRS only here.
                variable = variable.copy(deep=False)
                variable.attrs["_CRS"] = {"wkt": data["crs"].attrs["crs_wkt"]}
                _create(folder / name, variable, file_chunks(variable, _CHUNK_VALUES), np.nan)
        runner.each_block(variables, partial(_put, str(folder)))
        # Last, so that an unfinished folder is no store.
        with uninterrupted():
            zarr.open_group(folder, mode="a", zarr_format=2).attrs.update(_plain(stored_attrs(data)))
            zarr.consolidate_metadata(folder, zarr_format=2)


def _store_entries(folder: Path) -> set[str]:
    entries = list(folder.iterdir())
    return {e.name for e in entries if e.name in _GROUP_FILES or (e / ".zarray").exists() or (e / "zarr.json").exists()}


def _plain(attrs: dict) -> dict:
    return json.loads(json.dumps(attrs, default=lambda value: value.tolist()))


def _create(path: Path, variable: xr.Variable, chunks: tuple[int, ...], fill: float | None) -> Any:
    return zarr.create_array(
        path,
        shape=variable.shape,
        dtype=variable.dtype,
        chunks=chunks,
        compressors=_COMPRESSOR,
        fill_value=fill,
        attributes=_plain({**variable.attrs, "_ARRAY_DIMENSIONS": list(variable.dims)}),
        zarr_format=2,
        config={"write_empty_chunks": fill is None},
    )


def _put(folder: str, name: str, corner: Corner, block: np.ndarray) -> None:
    if np.isnan(block).all():
        return
    if not Path(folder, name).is_dir():
        raise InputError(
            f"A worker cannot see {Path(folder).parent.parent}: write Zarr to a disk that all workers share."
        )
    array = zarr.open_array(Path(folder, name), mode="r+", zarr_format=2)
    array[tuple(slice(start, start + size) for start, size in zip(corner, block.shape, strict=True))] = block
