"""The files that make up one raster, when it is given as a folder, a pattern or a list."""

import glob
import os
from pathlib import Path
from typing import Any

from siamsun.core.files_behind import is_store, rasters_in
from siamsun.core.paths import listed
from siamsun.errors import InputError

# These lie beside a raster and describe it. A pattern such as tiles/* catches them too.
_SIDECAR_ENDINGS = (
    *(".xml", ".aux", ".ovr", ".rrd", ".msk", ".prj", ".tfw", ".tifw", ".wld", ".j2w", ".blw", ".hdr", ".stx"),
    *(".sgrd", ".mgrd", ".qml", ".qmd", ".txt", ".md", ".pdf", ".json", "thumbs.db", "desktop.ini"),
)


def tiles_in(given: Any) -> list[Any]:
    """Return each file or array that an option names, once. The name after a '#' passes to every file it stands for."""
    found = [tile for source in listed(given) for tile in _expanded(source)]
    rasters = [tile for tile in found if not _is_sidecar(tile)] or found
    keys = [os.path.realpath(os.path.expanduser(tile)) if _is_path(tile) else id(tile) for tile in rasters]
    return list(dict(zip(keys, rasters, strict=True)).values())


def _expanded(source: Any) -> list[Any]:
    """Return the rasters of a folder or of a pattern in the order of their names, and anything else as it is."""
    if not _is_path(source):
        return [source]
    name = os.path.expanduser(source)
    part = ""
    if "#" in name and not os.path.exists(name) and not glob.glob(name):
        name, variable = name.rsplit("#", 1)
        part = f"#{variable}"
    if os.path.isdir(name):
        paths = _rasters_in(name)
    elif _is_pattern(name):
        paths = _matches(name)
    else:
        return [source]
    return [path + part for path in paths]


def _is_pattern(name: str) -> bool:
    """Say whether a name has wildcards, and is not that of a file."""
    return glob.escape(name) != name and not os.path.exists(name)


def _matches(pattern: str) -> list[str]:
    """Return the files that match a pattern. If only folders do, their rasters are returned."""
    matches = sorted(glob.glob(pattern, recursive=True))
    if not matches:
        raise InputError(f"{pattern}: no such file, and none matches it as a pattern. Check the path.")
    files = [match for match in matches if os.path.isfile(match)]
    return files or [path for folder in matches for path in _rasters_in(folder)]


def _rasters_in(folder: str) -> list[str]:
    """Return the rasters of a folder, and refuse one that has none."""
    if is_store(folder):
        raise InputError(
            f"{folder} is a Zarr store. Open it with xarray.open_zarr and pass that, or save it as NetCDF."
        )
    if rasters := rasters_in(folder):
        return rasters
    raise InputError(
        f"{Path(folder)} is a folder without GeoTIFF or NetCDF files. Name a file, or tiles by a pattern such as "
        f'"{Path(folder, "*.xyz")}".'
    )


def _is_sidecar(source: Any) -> bool:
    return _is_path(source) and os.fspath(source).lower().endswith(_SIDECAR_ENDINGS) and os.path.isfile(source)


def _is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)
