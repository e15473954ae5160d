"""Adding the command's results to the project as styled layers, when a run ends."""

from __future__ import annotations

from typing import ClassVar

from qgis import core
from qgis.PyQt.QtGui import QColor

_CLASS_COUNT = 5
_DOT_MILLIMETRES = 3.5
# A legend whose values go above this shows no decimals.
_LARGEST_WITH_DECIMALS = 100


def load_on_completion(path: str, name: str, context: core.QgsProcessingContext, as_mesh: bool = False) -> None:
    """Have a raster or a mesh added to the project when the run ends. A GeoTIFF takes the style that lies beside it."""
    hints = core.QgsProcessingUtils.LayerHint
    hint = hints.Mesh if as_mesh else hints.Raster
    details = core.QgsProcessingContext.LayerDetails(name, context.project(), name, hint)
    details.forceName = True
    context.addLayerToLoadOnCompletion(path, details)
    _DefaultStyle().attach(path, context)


class _Styler(core.QgsProcessingLayerPostProcessorInterface):
    """Something that styles a layer once QGIS has loaded it."""

    # QGIS uses the stylers after the algorithm is gone, so Python must keep them.
    kept: ClassVar[list[_Styler]] = []

    def attach(self, destination: str, context: core.QgsProcessingContext) -> None:
        """Have this style the result at `destination`, if QGIS is going to load that."""
        if context.willLoadLayerOnCompletion(destination):
            self.kept.append(self)
            context.layerToLoadOnCompletionDetails(destination).setPostProcessor(self)


class _DefaultStyle(_Styler):
    """A styler that applies the .qml beside a layer's file."""

    def postProcessLayer(
        self, layer: core.QgsMapLayer, context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback
    ) -> None:
        """Style the layer that QGIS has loaded."""
        layer.loadDefaultStyle()
        layer.triggerRepaint()


class GraduatedStyle(_Styler):
    """A styler that colours points or polygons by one of their fields, in classes of equal width.

    `units` has the unit of each field that has one, for the legend and for the headings of the attribute table.
    """

    def __init__(self, field: str, units: dict[str, str]) -> None:
        super().__init__()
        self.field = field
        self.units = units

    def postProcessLayer(
        self, layer: core.QgsVectorLayer, context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback
    ) -> None:
        """Classify the layer that QGIS has loaded, colour its classes, and head its fields with their units."""
        for index, name in enumerate(layer.fields().names()):
            if self.units.get(name):
                layer.setFieldAlias(index, f"{name} ({self.units[name]})")

        symbol = core.QgsSymbol.defaultSymbol(layer.geometryType())
        # Only the symbol of a point has a size.
        if hasattr(symbol, "setSize"):
            symbol.setSize(_DOT_MILLIMETRES)

        largest = layer.maximumValue(layer.fields().indexOf(self.field)) or 0
        classification = core.QgsClassificationEqualInterval()
        classification.setLabelFormat(f"%1 – %2 {self.units.get(self.field, '')}".rstrip())
        classification.setLabelPrecision(0 if largest > _LARGEST_WITH_DECIMALS else 2)

        renderer = core.QgsGraduatedSymbolRenderer(self.field)
        renderer.setSourceSymbol(symbol)
        renderer.setClassificationMethod(classification)
        renderer.updateClasses(layer, _CLASS_COUNT)
        renderer.updateColorRamp(_colour_ramp())
        layer.setRenderer(renderer)
        layer.triggerRepaint()


def _colour_ramp() -> core.QgsGradientColorRamp:
    """Return a ramp from purple through red to yellow, like that of the maps of radiation."""
    purple = QColor("#57106e")
    red = QColor("#dd513a")
    yellow = QColor("#f6d746")
    return core.QgsGradientColorRamp(purple, yellow, discrete=False, stops=[core.QgsGradientStop(0.5, red)])
