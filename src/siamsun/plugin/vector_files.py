"""Saving QGIS's vector layers as files that the command can read."""

from __future__ import annotations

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
    # The user may have fields with the usual names of these two, fid and geom.
    options.layerOptions = ["FID=siamsun_feature", "GEOMETRY_NAME=siamsun_shape"]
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
