"""Handing QGIS's raster layers to the command as files, with the CRS and the nodata that the project gives them."""

from __future__ import annotations

import os
import re
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis import core

# A copy is made in strips of about this many cells.
_CELLS_AT_ONCE = 4_000_000
_CREATION_OPTIONS = ["COMPRESS=DEFLATE", "ZLEVEL=1", "PREDICTOR=3", "INTERLEAVE=BAND", "TILED=YES", "BIGTIFF=IF_SAFER"]
_TILE_ROWS = 256
# GDAL's address of one variable in a NetCDF file.
_NETCDF_VARIABLE = re.compile(r'NETCDF:"(?P<path>.+)":(?P<name>.+)')
# Tags that end so describe the values as they are stored. A copy has them unpacked, with NaN for nodata.
_PACKING_TAGS = ("_FillValue", "missing_value", "scale_factor", "add_offset", "valid_range", "valid_min", "valid_max")


def crs_text(crs: core.QgsCoordinateReferenceSystem) -> str:
    """Return a CRS as its EPSG code, or else as WKT."""
    return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt()


def raster_file(layer: core.QgsRasterLayer, path: Path, feedback: core.QgsProcessingFeedback) -> str:
    """Return the path of a raster layer's own file if that will do, or else of a GeoTIFF that is saved at `path`."""
    own_file = _own_file(layer)
    if own_file and _is_unchanged(layer):
        return own_file
    if not layer.dataProvider().xSize():
        raise core.QgsProcessingException(f"{layer.name()} has no cells of its own: export it as a GeoTIFF first.")
    path.parent.mkdir(exist_ok=True)
    try:
        _save_copy(layer, path, feedback)
    except RuntimeError as error:
        raise core.QgsProcessingException(f"{layer.name()} could not be saved in {path.parent}: {error}") from None
    return str(path)


def _own_file(layer: core.QgsRasterLayer) -> str | None:
    """Return the address of a layer's file if the command reads that at least as well as QGIS does."""
    if layer.source().lower().endswith((".tif", ".tiff")) and os.path.isfile(layer.source()):
        return layer.source()
    # QGIS finds no CRS in a NetCDF file that only has latitudes and longitudes, so a copy would have none.
    if layer.crs().isValid():
        return None
    variable = _NETCDF_VARIABLE.fullmatch(layer.source())
    if variable:
        return f"{variable['path']}#{variable['name']}"
    return layer.source() if layer.source().lower().endswith((".nc", ".nc4")) else None


def _is_unchanged(layer: core.QgsRasterLayer) -> bool:
    """Say whether the project leaves a layer the CRS and the nodata of its source."""
    provider = layer.dataProvider()
    if layer.crs() != provider.crs():
        return False
    for band in range(1, provider.bandCount() + 1):
        is_switched_off = provider.sourceHasNoDataValue(band) and not provider.useSourceNoDataValue(band)
        if is_switched_off or provider.userNoDataValues(band):
            return False
    return True


def _save_copy(layer: core.QgsRasterLayer, path: Path, feedback: core.QgsProcessingFeedback) -> None:
    """Save the values that QGIS shows as float32, with NaN for every kind of nodata.

    QGIS's own writer will not do: it can turn additional nodata back into values, and drops the units of bands. A
    failure is a RuntimeError, as GDAL's own are where its exceptions are switched on.
    """
    provider = layer.dataProvider().clone()
    all_bands = range(1, provider.bandCount() + 1)
    # QGIS shows the mask of a file as an alpha band too.
    alpha_bands = [band for band in all_bands if provider.colorInterpretationName(band) == "Alpha"]
    bands = [band for band in all_bands if band not in alpha_bands]
    copy = _empty_copy(layer, bands, path)

    strip_rows = _TILE_ROWS * max(1, _CELLS_AT_ONCE // (_TILE_ROWS * provider.xSize()))
    for top in range(0, provider.ySize(), strip_rows):
        if feedback.isCanceled():
            return
        rows = range(top, min(top + strip_rows, provider.ySize()))
        transparent = [_strip(provider, band, rows) == 0 for band in alpha_bands]
        for number, band in enumerate(bands, start=1):
            values = _strip(provider, band, rows)
            for cells in transparent:
                values[cells] = np.nan
            failed = copy.GetRasterBand(number).WriteRaster(0, top, provider.xSize(), len(rows), values.tobytes())
            if failed:
                raise RuntimeError(gdal.GetLastErrorMsg())


def _empty_copy(layer: core.QgsRasterLayer, bands: list[int], path: Path) -> gdal.Dataset:
    """Return a new GeoTIFF on a layer's grid for these of its bands. It is closed when nothing refers to it."""
    provider = layer.dataProvider()
    columns, rows = provider.xSize(), provider.ySize()
    copy = gdal.GetDriverByName("GTiff").Create(
        str(path), columns, rows, len(bands), gdal.GDT_Float32, _CREATION_OPTIONS
    )
    if copy is None:
        raise RuntimeError(gdal.GetLastErrorMsg())
    extent = provider.extent()
    copy.SetGeoTransform(
        (extent.xMinimum(), extent.width() / columns, 0, extent.yMaximum(), 0, -extent.height() / rows)
    )
    if layer.crs().isValid():
        copy.SetProjection(crs_text(layer.crs()))
    for number in range(1, len(bands) + 1):
        copy.GetRasterBand(number).SetNoDataValue(np.nan)
    if layer.providerType() == "gdal":
        _copy_descriptions(layer.source(), bands, copy)
    return copy


def _copy_descriptions(source: str, bands: list[int], copy: gdal.Dataset) -> None:
    """Give a copy the tags of its source, and the units and names of these bands, which may tell of feet or dates."""
    # Options of QGIS's own may follow the path.
    original = gdal.Open(source.partition("|")[0])
    if original is None:
        raise RuntimeError(gdal.GetLastErrorMsg())
    copy.SetMetadata(_lasting_tags(original.GetMetadata()))
    for number, band in enumerate(bands, start=1):
        original_band = original.GetRasterBand(band)
        copied_band = copy.GetRasterBand(number)
        copied_band.SetUnitType(original_band.GetUnitType())
        copied_band.SetDescription(original_band.GetDescription())
        copied_band.SetMetadata(_lasting_tags(original_band.GetMetadata()))


def _lasting_tags(tags: dict[str, str]) -> dict[str, str]:
    """Return the tags that are still true of a copy."""
    return {
        name: value
        for name, value in tags.items()
        if not name.endswith(_PACKING_TAGS) and not name.startswith("STATISTICS_")
    }


def _strip(provider: core.QgsRasterDataProvider, band: int, rows: range) -> np.ndarray:
    """Return the (row, column) float32 values of whole rows of a band, with NaN for what QGIS takes for nodata."""
    extent = provider.extent()
    cell_height = extent.height() / provider.ySize()
    north = extent.yMaximum() - rows.start * cell_height
    south = extent.yMaximum() - rows.stop * cell_height
    window = core.QgsRectangle(extent.xMinimum(), south, extent.xMaximum(), north)
    block = provider.block(band, window, provider.xSize(), len(rows))
    if not block.isValid() or not block.convert(core.Qgis.DataType.Float64):
        raise RuntimeError(f"QGIS cannot read its band {band} as numbers.")
    # A block without a nodata value of its own keeps the values that the user's ranges cover, so they are applied anew.
    voids = list(provider.userNoDataValues(band))
    # A range from NaN to NaN would hold every value.
    if block.hasNoDataValue() and not np.isnan(block.noDataValue()):
        voids.append(core.QgsRasterRange(block.noDataValue(), block.noDataValue()))
    block.setNoDataValue(np.nan)
    block.applyNoDataValues(voids)
    values = np.frombuffer(bytes(block.data()), np.float64)
    return values.astype(np.float32).reshape(len(rows), provider.xSize())
