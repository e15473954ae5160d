"""Writing Zarr, format 2, which xarray and GDAL both read. The workers write their own chunks."""

import json
from collections import Counter
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import xarray as xr
import zarr

from siamsun.core.cf import crs_in
from siamsun.core.projection import pyproj_crs
from siamsun.errors import InputError, notify, some
from siamsun.writers.block_order import Corner
from siamsun.writers.chunking import file_chunks
from siamsun.writers.interrupts import uninterrupted
from siamsun.writers.publish import new_folder
from siamsun.writers.stored import stored_attrs, stored_coords
from siamsun.writers.stream import Runner
from siamsun.writers.targets import as_disks_compare, refuse_inputs

# Maps share a chunk, up to about this many values.
_CHUNK_VALUES = 4_000_000
_COMPRESSOR: Any = {"id": "blosc", "cname": "zstd", "clevel": 1, "shuffle": 1}
_GDAL_FILE = "pam.aux.xml"
# The files at the top of a store: those of Zarr's formats 2 and 3, and GDAL's.
_GROUP_FILES = {".zgroup", ".zattrs", ".zmetadata", "zarr.json", _GDAL_FILE}


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: Collection[str]) -> None:
    """Write a conformed Dataset as a Zarr store, whole or not at all."""
    if target.exists() and any(target.iterdir()) and not _store_entries(target):
        raise InputError(f"{target} is a folder of other files, not a Zarr store: choose another path.")
    if target.exists():
        entries = [target / name for name in _store_entries(target)]
        inputs_within = [Path(name) for name in inputs if any(map(Path(name).is_relative_to, entries))]
        refuse_inputs([*entries, *inputs_within], inputs)
    variables = {str(name): array.variable for name, array in data.data_vars.items()}
    with new_folder(target, _store_entries) as folder:
        _make_array_folders(folder, [str(name) for name in data.variables])
        # zarr writes from a thread of its own, which would carry on after an interrupt, into a folder being removed.
        with uninterrupted():
            _lay_out(folder, data)
        runner.each_block(variables, partial(_write_block, str(folder)))
        # The group comes last, so that an unfinished folder is no store.
        with uninterrupted():
            group = zarr.open_group(folder, mode="a", zarr_format=2)
            group.attrs.update(_as_json_types(stored_attrs(data)))
            zarr.consolidate_metadata(folder, zarr_format=2)
        if variables:
            _write_gdal_crs(data, folder / _GDAL_FILE)


def _store_entries(folder: Path) -> set[str]:
    """Return the names of those entries of a folder that belong to a Zarr store."""
    names = set()
    for entry in folder.iterdir():
        if entry.name in _GROUP_FILES or (entry / ".zarray").exists() or (entry / "zarr.json").exists():
            names.add(entry.name)
    return names


def _make_array_folders(folder: Path, names: list[str]) -> None:
    """Make a folder for each array. Names that differ only in letter case are refused on a disk that overlooks it."""
    if reserved := _GROUP_FILES.intersection(names):
        raise InputError(f"A Zarr store keeps the name {some(reserved)} for itself: rename that variable.")
    counts = Counter(map(as_disks_compare, names))
    alike = some(name for name in names if counts[as_disks_compare(name)] > 1)
    try:
        for name in names:
            (folder / name).mkdir()
    except FileExistsError:
        raise InputError(f"This disk cannot tell the variables {alike} apart: rename them, or write .nc.") from None
    if alike:
        notify(f"Windows and macOS cannot tell the variables {alike} apart, so rename them before copying the store.")


def _write_gdal_crs(data: xr.Dataset, path: Path) -> None:
    """Write the CRS of each map in GDAL's own side file.

    GDAL before 3.9 does not read CF's grid mapping in a store. It would also read the attribute `_CRS`, but that is a
    mapping, with which xarray could not save the store as NetCDF.
    """
    north_comes_first = pyproj_crs(crs_in(data)).axis_info[0].direction in ("north", "south")
    root = Element("PAMDataset")
    for name, variable in data.data_vars.items():
        # GDAL counts an array's axes from 1, and wants them in the order of the CRS's axes.
        rows, columns = variable.ndim - 1, variable.ndim
        axes = f"{rows},{columns}" if north_comes_first else f"{columns},{rows}"
        array = SubElement(root, "Array", name=f"/{name}")
        SubElement(array, "SRS", dataAxisToSRSAxisMapping=axes).text = data["crs"].attrs["crs_wkt"]
    path.write_text(tostring(root, encoding="unicode"), encoding="utf-8")


def _lay_out(folder: Path, data: xr.Dataset) -> None:
    """Write the coordinates, each as one chunk, and declare the variables, which stay empty."""
    for name, coord in stored_coords(data).items():
        array = _create_array(folder / name, coord, coord.shape, fill_value=None)
        array[...] = coord.to_numpy()
    for name in map(str, data.data_vars):
        variable = data[name].variable
        _create_array(folder / name, variable, file_chunks(variable, _CHUNK_VALUES), fill_value=np.nan)


def _create_array(path: Path, variable: xr.Variable, chunks: tuple[int, ...], fill_value: float | None) -> zarr.Array:
    """Create an empty array with the shape, type and attributes of a variable."""
    return zarr.create_array(
        path,
        shape=variable.shape,
        dtype=variable.dtype,
        chunks=chunks,
        compressors=_COMPRESSOR,
        fill_value=fill_value,
        attributes=_as_json_types({**variable.attrs, "_ARRAY_DIMENSIONS": list(variable.dims)}),
        zarr_format=2,
        # Without a fill value, nothing says what a missing chunk holds.
        config={"write_empty_chunks": fill_value is None},
    )


def _as_json_types(attrs: dict[str, Any]) -> dict[str, Any]:
    """Return attributes with NumPy's numbers and arrays turned into Python's numbers and lists."""
    text = json.dumps(attrs, default=lambda value: value.tolist())
    return json.loads(text)


def _write_block(folder: str, name: str, corner: Corner, block: np.ndarray) -> None:
    """Write a block into its array in the staged store, unless it is all NaN. A worker runs this."""
    if np.isnan(block).all():
        return
    array_folder = Path(folder, name)
    if not array_folder.is_dir():
        stage = Path(folder).parent
        raise InputError(f"A worker cannot see {stage.parent}: write Zarr to a disk that all workers share.")
    array = zarr.open_array(array_folder, mode="r+", zarr_format=2)
    window = tuple(slice(start, start + size) for start, size in zip(corner, block.shape, strict=True))
    array[window] = block
