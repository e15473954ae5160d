"""The formats that can be written, by suffix.

Each names its writer as "module:function" within this package. A writer is imported only when it is used.
"""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

# A writer of Datasets takes (data, target, runner, inputs). If it writes other files than the target, it lists them.
DATASETS = {
    ".nc": "netcdf:write",
    ".tif": "styled_geotiffs:write",
    ".tiff": "styled_geotiffs:write",
    ".zarr": "zarr_store:write",
}
# The products that can be written as a folder with a QGIS project, and the writer of such a folder.
FOLDER_PRODUCTS = ("atlas", "terrain")
ATLAS_FOLDER = "atlas_folder:write"

# A writer of tables takes (table, target).
TABLES = {
    ".csv": "frames:write_csv",
    ".gpkg": "frames:write_geopackage",
    ".epw": "weather_files:write_epw",
}
# SAM's weather file is a .csv too, so an option picks it, and not the suffix.
SAM = "weather_files:write_sam"

FIGURES = (".png", ".pdf", ".svg")


def writer(name: str) -> Callable[..., Any]:
    """Import and return the writer that is named as "module:function"."""
    return resolve_name(f"siamsun.writers.{name}")
