"""Saving QGIS's layers as files that the command can read."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from qgis import core


def vector_file(
    source: core.QgsFeatureSource, features: Iterable[core.QgsFeature], path: Path, context: core.QgsProcessingContext
) -> str:
    """Save features of a source as a GeoPackage, with their curves straightened, and return its path.

    A source may be any kind of layer, and gives its features with its selection, its filter and its unsaved edits.
    """
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    # A field of the user's that is called fid need not be unique.
    options.layerOptions = ["FID=siamsun_feature"]
    writer = core.QgsVectorFileWriter.create(
        str(path),
        source.fields(),
        core.QgsWkbTypes.Type.Unknown,
        source.sourceCrs(),
        context.transformContext(),
        options,
    )
    is_empty = True
    for feature in features:
        geometry = feature.geometry()
        geometry.convertToStraightSegment()
        feature.setGeometry(geometry)
        if not writer.addFeature(feature):
            raise core.QgsProcessingException(f"{source.sourceName()} could not be saved: {writer.errorMessage()}")
        is_empty = False
    # Deleting the writer closes the file.
    del writer
    if is_empty:
        raise core.QgsProcessingException(f"{source.sourceName()} has no features, or none is selected.")
    return str(path)


def raster_file(layer: core.QgsRasterLayer, path: Path, context: core.QgsProcessingContext) -> str:
    """Return the path of a GeoTIFF of a raster layer: its own file if that will do, or else a copy saved at `path`."""
    if _is_unchanged_geotiff(layer):
        return layer.source()
    provider = layer.dataProvider()
    if not provider.xSize():
        raise core.QgsProcessingException(f"{layer.name()} has no cells of its own: export it as a GeoTIFF first.")
    pipe = core.QgsRasterPipe()
    pipe.set(provider.clone())
    writer = core.QgsRasterFileWriter(str(path))
    error = writer.writeRaster(
        pipe, provider.xSize(), provider.ySize(), provider.extent(), layer.crs(), context.transformContext()
    )
    if error:
        raise core.QgsProcessingException(f"{layer.name()} could not be saved as a GeoTIFF in {path.parent}.")
    return str(path)


def _is_unchanged_geotiff(layer: core.QgsRasterLayer) -> bool:
    """Say whether a layer is a GeoTIFF on disk whose CRS and nodata the project has not changed."""
    is_geotiff = layer.source().lower().endswith((".tif", ".tiff")) and os.path.isfile(layer.source())
    if not is_geotiff:
        return False
    provider = layer.dataProvider()
    return layer.crs() == provider.crs() and not provider.userNoDataValues(1)
