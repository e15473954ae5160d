"""The files that stand behind one input: tiles, a VRT's sources, side files, and those that xarray reads."""

import glob
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

UNTRACED = "<the files behind an array>"
"""This stands among the inputs for the files that an array in memory came from, which it need not name."""

# A folder with one of these is a Zarr store or one of its arrays.
_STORE_MARKS = (".zgroup", ".zarray", "zarr.json")
# In a folder, the files with these endings are rasters.
_RASTER_ENDINGS = (
    *(".tif", ".tiff", ".vrt", ".nc", ".nc4", ".cdf", ".grd", ".img", ".jp2"),
    *(".asc", ".bil", ".flt", ".sdat", ".dem", ".dt0", ".dt1", ".dt2", ".hgt", ".hgt.zip", ".hgt.gz", "hdr.adf"),
)
# The suffixes of the files with the same stem that GDAL reads along with a shapefile or a raster.
_SIDE_SUFFIXES = (".dbf", ".shx", ".prj", ".cpg", ".hdr", ".tfw", ".wld")
# A raster's VRT names its sources by the first two elements, and one of vectors by the last.
_VRT_SOURCE_TAGS = ("SourceFilename", "SourceDataset", "SrcDataSource")
_VRT_HEAD_BYTES = 1024
# A source such as NETCDF:"heights.nc":z names a part of a file.
_SUBDATASET = re.compile(r'\w{2,}:"?(?P<file>.+?)"?:[^:\\]+')
# xarray's lazy arrays wrap one another by the first attributes, and the innermost names its file by one of the others.
_WRAPPED = ("array", "_array", "datastore", "manager", "_manager", "store")
_FILE_NAMES = ("_filename", "_args", "root")


def files_behind_name(source: str | os.PathLike[str]) -> list[str]:
    """Return the absolute paths of all that is read for a path or a pattern, which may end in '#' and a part."""
    name = os.path.expanduser(source)
    without_part = name.rsplit("#", 1)[0]
    existing = [path for path in (name, without_part) if os.path.exists(path)]
    matches = existing[:1] or glob.glob(name, recursive=True) or glob.glob(without_part, recursive=True)
    waiting = [path for path in matches if os.path.isfile(path)]
    if not waiting:
        waiting = matches + [tile for folder in matches if not is_store(folder) for tile in rasters_in(folder)]
    files: dict[str, None] = {}
    # The list grows while it is gone through, since a VRT may name others.
    for path in waiting:
        real_path = os.path.realpath(path)
        if real_path not in files and os.path.exists(real_path):
            files[real_path] = None
            waiting += _side_files(path) + _vrt_sources(path)
    return list(files)


def files_behind_array(data: Any) -> list[str]:
    """Return the absolute paths of the files that xarray opened a Dataset or a DataArray from, as far as it knows."""
    parts = [data, *data.coords.values(), *getattr(data, "data_vars", {}).values()]
    names = [part.encoding.get("source") for part in parts]
    # Arithmetic drops the encoding, but dask keeps each array that it has wrapped in a layer of its own.
    layers = getattr(data.__dask_graph__(), "layers", {})
    for layer_name, layer in layers.items():
        if layer_name.startswith("original-"):
            names += [name for array in layer.values() for name in _file_names_of(array)]
    paths = dict.fromkeys(name for name in names if isinstance(name, str | os.PathLike))
    return [file for path in paths for file in files_behind_name(path)]


def is_store(path: str | Path) -> bool:
    """Say whether a path is that of a Zarr store or array, all of whose content is one input."""
    return any(os.path.exists(os.path.join(path, mark)) for mark in _STORE_MARKS)


def rasters_in(folder: str) -> list[str]:
    """Return the rasters of a folder in order. If it has none of its own, return those in the folders within it."""
    for depth in ("*", os.path.join("**", "*")):
        paths = glob.glob(os.path.join(glob.escape(folder), depth), recursive=True)
        rasters = [path for path in paths if path.lower().endswith(_RASTER_ENDINGS) and os.path.isfile(path)]
        if rasters:
            return sorted(rasters)
    return []


def _side_files(path: str) -> list[str]:
    """Return the files beside one that are read with it, such as the other parts of a shapefile."""
    if not os.path.isfile(path) or path.lower().endswith(_SIDE_SUFFIXES):
        return []
    stem, _ = os.path.splitext(path)
    return [stem + suffix for suffix in _SIDE_SUFFIXES]


def _vrt_sources(path: str) -> list[str]:
    """Return the paths that a virtual dataset of GDAL names. Any other file names none."""
    if not os.path.isfile(path):
        return []
    try:
        with open(path, "rb") as file:
            head = file.read(_VRT_HEAD_BYTES)
        if b"<VRTDataset" not in head and b"<OGRVRTDataSource" not in head:
            return []
        root = ElementTree.parse(path).getroot()
    except (OSError, ElementTree.ParseError):
        # The reader of the file says what is wrong with it.
        return []
    sources = []
    for element in root.iter():
        if element.tag not in _VRT_SOURCE_TAGS or not element.text:
            continue
        name = element.text.strip()
        if subdataset := _SUBDATASET.fullmatch(name):
            name = subdataset["file"]
        is_relative = element.get("relativeToVRT") == "1"
        sources.append(os.path.join(os.path.dirname(os.path.realpath(path)), name) if is_relative else name)
    return sources


def _file_names_of(array: Any) -> Iterator[Any]:
    """Yield what may be the name of the file behind one of xarray's lazy arrays."""
    for attribute in _FILE_NAMES:
        name = getattr(array, attribute, None)
        yield name[0] if isinstance(name, tuple) and name else name
    for attribute in _WRAPPED:
        wrapped = getattr(array, attribute, None)
        if wrapped is not None:
            yield from _file_names_of(wrapped)
