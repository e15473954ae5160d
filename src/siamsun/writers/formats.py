"""The formats that can be written, by suffix. Each names its writer, which is imported only when it is used."""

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
# The products that can be written as a folder with a QGIS project.
FOLDERS, ATLAS_FOLDER = ("atlas", "terrain"), "atlas_folder:write"
# A writer of tables takes (table, target).
TABLES = {".csv": "frames:write_csv", ".gpkg": "frames:write_geopackage", ".epw": "weather_files:write_epw"}
SAM = "weather_files:write_sam"
FIGURES = (".png", ".pdf", ".svg")


def writer(name: str) -> Callable[..., Any]:
    return resolve_name(f"siamsun.writers.{name}")
