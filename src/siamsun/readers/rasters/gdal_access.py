"""Calling GDAL: opening a file for a moment, and keeping another program's PROJ database out of the way."""

import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import rasterio
from rasterio.crs import CRS
from rasterio.env import PROJDataFinder, set_proj_data_search_path
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.io import DatasetReader

from siamsun.core.files_behind import files_behind_name
from siamsun.errors import InputError

# rasterio looks for PROJ's database where the first of these points. QGIS, PostGIS and conda set them.
_PROJ_VARIABLES = ("PROJ_DATA", "PROJ_LIB")


@contextmanager
def gdal_environment() -> Iterator[None]:
    """Surround calls of GDAL. If the environment names a PROJ database that it cannot read, it gets its own."""
    with rasterio.Env():
        if _misleading_variable() and (own_database := PROJDataFinder().search_wheel()):
            set_proj_data_search_path(own_database)
        yield


@contextmanager
def opened(label: str, path: Path) -> Iterator[DatasetReader]:
    """Yield an open file. An error of GDAL's becomes an `InputError` that gives its cause."""
    try:
        with gdal_environment(), _open_quietly(path) as dataset:
            yield dataset
    except RasterioError as error:
        raise InputError(f"{label} is not a readable GeoTIFF or NetCDF: {error.__cause__ or error}") from None


def _open_quietly(path: Path) -> DatasetReader:
    """Open a file without rasterio's warning that it has no transform. Such a file is refused later."""
    if threading.current_thread() is not threading.main_thread():
        # The filters of warnings belong to all threads, so a worker must not change them.
        return rasterio.open(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        return rasterio.open(path)


def files_of(dataset: DatasetReader) -> list[Path]:
    """Return the files that GDAL reads for an open raster: itself, its sidecars, and all that a VRT draws on."""
    names = list(dataset.files)
    if dataset.driver == "VRT":
        sources = files_behind_name(dataset.name)
        names += [source + ending for source in sources for ending in ("", ".aux.xml", ".msk")]
    return [Path(name) for name in names if os.path.exists(name)]


def require_proj_database(label: str, crs: CRS | None) -> None:
    """Refuse a file whose CRS was not understood, if the cause is a PROJ database of another program."""
    is_understood = crs is not None and (crs.is_projected or crs.is_geographic)
    variable = _misleading_variable()
    if variable and not is_understood and not PROJDataFinder().search_wheel():
        raise InputError(
            f"{label}: its CRS cannot be looked up, since the environment variable {variable} points to "
            f"{os.environ[variable]}, which has no PROJ database that fits. Unset {variable}."
        )


def _misleading_variable() -> str | None:
    """Return the name of the environment variable that leads GDAL to a PROJ database that it cannot read, if any."""
    variable = next((name for name in _PROJ_VARIABLES if name in os.environ), None)
    if variable is None or _is_readable_database(os.environ[variable]):
        return None
    return variable


@cache
def _is_readable_database(folder: str) -> bool:
    """Say whether GDAL can look up a CRS in the PROJ database of a folder."""
    with rasterio.Env():
        set_proj_data_search_path(folder)
        try:
            # GDAL remembers what it has looked up, so this is a CRS that nobody here uses: that of Pitcairn.
            CRS.from_epsg(4763)
        except CRSError:
            return False
    return True
