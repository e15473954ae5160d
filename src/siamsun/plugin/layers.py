"""Layers as files for the command, and its results as styled layers."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtGui import QColor


def vector_file(source: Any, features: Iterable[Any], path: Path, context: Any) -> str:
    """Whatever the layer is, with its selection, its filter and its unsaved edits."""
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    # A field of the user's that is called fid need not be unique.
    options.driverName, options.layerOptions = "GPKG", ["FID=siamsun_feature"]
    writer = core.QgsVectorFileWriter.create(
        str(path),
        source.fields(),
        core.QgsWkbTypes.Type.Unknown,
        source.sourceCrs(),
        context.transformContext(),
        options,
    )
    count = 0
    for count, feature in enumerate(features, 1):  # noqa: B007
        shape = feature.geometry()
        shape.convertToStraightSegment()
        feature.setGeometry(shape)
        if not writer.addFeature(feature):
            raise core.QgsProcessingException(f"{source.sourceName()} could not be saved: {writer.errorMessage()}")
    # That closes the file.
    del writer
    if not count:
        raise core.QgsProcessingException(f"{source.sourceName()} has no features, or none is selected.")
    return str(path)


def raster_file(layer: Any, path: Path, context: Any) -> str:
    """Its own file if that is a GeoTIFF whose CRS and nodata the project has not changed, or else a copy."""
    provider = layer.dataProvider()
    plain = layer.source().lower().endswith((".tif", ".tiff")) and os.path.isfile(layer.source())
    if plain and layer.crs() == provider.crs() and not provider.userNoDataValues(1):
        return layer.source()
    if not provider.xSize():
        raise core.QgsProcessingException(f"{layer.name()} has no cells of its own: export it as a GeoTIFF first.")
    pipe = core.QgsRasterPipe()
    pipe.set(provider.clone())
    size = provider.xSize(), provider.ySize()
    if core.QgsRasterFileWriter(str(path)).writeRaster(
        pipe, *size, provider.extent(), layer.crs(), context.transformContext()
    ):
        raise core.QgsProcessingException(f"{layer.name()} could not be saved as a GeoTIFF in {path.parent}.")
    return str(path)


def load(path: str, name: str, context: Any, hint: str = "Raster") -> None:
    """When the run ends. A GeoTIFF takes the style that lies beside it."""
    details = core.QgsProcessingContext.LayerDetails(
        name, context.project(), name, getattr(core.QgsProcessingUtils.LayerHint, hint)
    )
    details.forceName = True
    context.addLayerToLoadOnCompletion(path, details)
    _StyleBeside().attach(path, context)


class _Styler(core.QgsProcessingLayerPostProcessorInterface):
    # QGIS uses these after the algorithm is gone, so Python must keep them.
    kept: list[_Styler] = []  # noqa: RUF012

    def attach(self, destination: str, context: Any) -> None:
        if context.willLoadLayerOnCompletion(destination):
            self.kept.append(self)
            context.layerToLoadOnCompletionDetails(destination).setPostProcessor(self)


class _StyleBeside(_Styler):
    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        layer.loadDefaultStyle()
        layer.triggerRepaint()


class Graduated(_Styler):
    """Colours a result by one of its fields."""

    def __init__(self, field: str, unit: str) -> None:
        super().__init__()
        self.field, self.unit = field, unit

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        symbol = core.QgsSymbol.defaultSymbol(layer.geometryType())
        if hasattr(symbol, "setSize"):
            symbol.setSize(3.5)
        method = core.QgsClassificationEqualInterval()
        method.setLabelFormat(f"%1 – %2 {self.unit}")
        method.setLabelPrecision(0 if (layer.maximumValue(layer.fields().indexOf(self.field)) or 0) > 100 else 2)
        renderer = core.QgsGraduatedSymbolRenderer(self.field)
        renderer.setSourceSymbol(symbol)
        renderer.setClassificationMethod(method)
        renderer.updateClasses(layer, 5)
        renderer.updateColorRamp(_ramp())
        layer.setRenderer(renderer)
        layer.triggerRepaint()


def _ramp() -> Any:
    return core.QgsGradientColorRamp(
        QColor("#57106e"), QColor("#f6d746"), False, [core.QgsGradientStop(0.5, QColor("#dd513a"))]
    )
