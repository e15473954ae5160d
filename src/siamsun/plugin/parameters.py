"""Making Processing's parameters from the options in settings.json. Each is named as its option is, in capitals."""

from __future__ import annotations

from typing import Any

from qgis import core


class _Choice(core.QgsProcessingParameterEnum):
    """A choice from a list. A script may give its name in place of its number."""

    def checkValueIsAcceptable(self, value: Any, context: core.QgsProcessingContext | None = None) -> bool:
        """Say whether a value names a choice, or is one that QGIS itself accepts."""
        return index_of_choice(value, self.options()) is not None or super().checkValueIsAcceptable(value, context)


def index_of_choice(value: Any, choice_labels: list[str]) -> int | None:
    """Return the place of the choice that a value names: by its whole label, or by its English or its Thai half."""
    for index, label in enumerate(choice_labels):
        if isinstance(value, str) and value in (label, *label.split(" · ")):
            return index
    return None


class _Polygons(core.QgsProcessingParameterFeatureSource):
    """A layer of polygons. A script may give the name of a province in its place."""

    def checkValueIsAcceptable(self, value: Any, context: core.QgsProcessingContext | None = None) -> bool:
        """Say whether a value is text, which the command will judge, or a layer."""
        return isinstance(value, str) or super().checkValueIsAcceptable(value, context)


class _Background(core.QgsProcessingParameterRasterLayer):
    """A raster of long-term radiation. A script may give "thailand" or "none" in its place."""

    def checkValueIsAcceptable(self, value: Any, context: core.QgsProcessingContext | None = None) -> bool:
        """Say whether a value names a built-in background, or is a raster layer."""
        return value in ("thailand", "none") or super().checkValueIsAcceptable(value, context)


# The kinds of parameter that need only a name, a label and a default. Any kind that is not named here or in
# `_bare_parameter` is typed as text.
_SIMPLE_CLASSES = {
    "switch": core.QgsProcessingParameterBoolean,
    "extent": core.QgsProcessingParameterExtent,
    "crs": core.QgsProcessingParameterCrs,
    "raster": core.QgsProcessingParameterRasterLayer,
    "file": core.QgsProcessingParameterFile,
}


def parameter_for(option: dict[str, Any]) -> core.QgsProcessingParameterDefinition:
    """Return the parameter that asks for an option, with its help and its place among the main or the advanced."""
    parameter = _bare_parameter(option)
    parameter.setHelp(option["help"])
    if option["advanced"]:
        parameter.setFlags(parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def _bare_parameter(option: dict[str, Any]) -> core.QgsProcessingParameterDefinition:
    """Return a parameter of the class that suits an option's kind."""
    name = option["name"].upper()
    label = option["label"]
    kind = option["kind"]
    default = option["default"]
    optional = kind != "switch" and not option["required"]
    source_types = core.QgsProcessing.SourceType

    if kind == "choice":
        return _Choice(name, label, option["choice_labels"], optional=optional)
    if kind in ("whole", "number"):
        number_types = core.QgsProcessingParameterNumber.Type
        number_type = number_types.Integer if kind == "whole" else number_types.Double
        limits = dict(zip(("minValue", "maxValue"), option["limits"]))
        return core.QgsProcessingParameterNumber(name, label, number_type, default, optional, **limits)
    if kind == "polygons":
        return _Polygons(name, label, [source_types.TypeVectorPolygon], optional=optional)
    if kind == "places":
        shapes = [source_types.TypeVectorPoint, source_types.TypeVectorPolygon]
        return core.QgsProcessingParameterFeatureSource(name, label, shapes)
    if kind == "field":
        return core.QgsProcessingParameterField(name, label, parentLayerParameterName="REGION", optional=True)
    if option["name"] == "background":
        return _Background(name, label, defaultValue=default, optional=optional)
    parameter_class = _SIMPLE_CLASSES.get(kind, core.QgsProcessingParameterString)
    return parameter_class(name, label, defaultValue=default, optional=optional)
