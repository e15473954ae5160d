"""From the options in settings.json to Processing's parameters, and from their values back to flags."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QDate, QDateTime

from .layers import raster_file, vector_file

_OR_A_NAME = ("region", "background")


class _Choice(core.QgsProcessingParameterEnum):
    """A script may give the name of a choice in place of its number."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return value in self.options() or super().checkValueIsAcceptable(value, context)


class _Polygons(core.QgsProcessingParameterFeatureSource):
    """A script may give the name of a province in place of a layer."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return isinstance(value, str) or super().checkValueIsAcceptable(value, context)


class _Pattern(core.QgsProcessingParameterRasterLayer):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return value in ("thailand", "none") or super().checkValueIsAcceptable(value, context)


def definition(option: dict) -> Any:
    name, label, kind, default = option["name"].upper(), option["label"], option["kind"], option["default"]
    optional, sources = default is None and not option["required"], core.QgsProcessing.SourceType
    if kind == "choice":
        index = None if default is None else option["choices"].index(default)
        parameter = _Choice(name, label, option["choices"], defaultValue=index, optional=optional)
    elif kind in ("whole", "number"):
        types = core.QgsProcessingParameterNumber.Type
        limits = dict(zip(("minValue", "maxValue"), option["limits"]))
        number = types.Integer if kind == "whole" else types.Double
        parameter = core.QgsProcessingParameterNumber(name, label, number, default, optional, **limits)
    elif kind == "polygons":
        parameter = _Polygons(name, label, [sources.TypeVectorPolygon], optional=optional)
    elif kind == "points":
        parameter = core.QgsProcessingParameterFeatureSource(name, label, [sources.TypeVectorPoint])
    elif kind == "field":
        parameter = core.QgsProcessingParameterField(name, label, parentLayerParameterName="REGION", optional=True)
    else:
        plain = {
            "switch": core.QgsProcessingParameterBoolean,
            "extent": core.QgsProcessingParameterExtent,
            "crs": core.QgsProcessingParameterCrs,
            "raster": _Pattern if option["name"] in _OR_A_NAME else core.QgsProcessingParameterRasterLayer,
            "file": core.QgsProcessingParameterFile,
        }
        parameter = plain.get(kind, core.QgsProcessingParameterString)(
            name, label, defaultValue=default, optional=optional
        )
    parameter.setHelp(option["help"])
    if option["advanced"]:
        parameter.setFlags(parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


class Values:
    """One run's parameters, as the command wants them. Layers that are not plain files are saved in `scratch`."""

    def __init__(self, algorithm: Any, parameters: dict, context: Any, scratch: Path) -> None:
        self.algorithm, self.parameters, self.context, self.scratch = algorithm, parameters, context, scratch

    def get(self, kind: str, name: str, *more: Any) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context, *more)

    def is_given(self, name: str) -> bool:
        value = self.parameters.get(name)
        return not (value is None or (isinstance(value, str) and not value.strip()) or str(value) == "NULL")

    def flags(self, options: list[dict]) -> list[str]:
        """Those that differ from the default. Each value is joined to its flag, so that none passes for another
        flag."""
        if self.is_given("PROVINCE") and self.is_given("REGION"):
            raise core.QgsProcessingException("Choose a province or a layer of polygons, not both.")
        words = []
        for option in options:
            value = self.value(option) if self.is_given(option["name"].upper()) and option["flag"] else None
            if value is None or value == option["default"]:
                continue
            items = (
                [item.strip() for item in value.split(";") if item.strip()] if option["kind"] == "pairs" else [value]
            )
            words += [option["flag"]] if option["kind"] == "switch" else [f"{option['flag']}={item}" for item in items]
        return words

    def value(self, option: dict) -> Any:
        name, kind = option["name"].upper(), option["kind"]
        given = self.parameters[name]
        if kind == "choice":
            return given if given in option["choices"] else option["choices"][self.get("Enum", name)]
        if kind == "extent":
            box = self.get("Extent", name, self._grid_crs())
            return ",".join(f"{edge:.12g}" for edge in (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()))
        if kind == "crs":
            crs = self.get("Crs", name)
            return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt() or None
        if kind in ("polygons", "raster"):
            return self._layer(option, given)
        if isinstance(given, (QDate, QDateTime)):
            return given.toString("yyyy-MM-dd")
        return self.get({"switch": "Boolean", "whole": "Int", "number": "Double"}.get(kind, "String"), name)

    def _grid_crs(self) -> Any:
        if self.algorithm.name() == "terrain":
            return self.get("RasterLayer", "DEM").crs()
        crs = self.get("Crs", "CRS")
        return crs if crs.isValid() else core.QgsCoordinateReferenceSystem("EPSG:4326")

    def _layer(self, option: dict, given: Any) -> str:
        name = option["name"].upper()
        found = self.get("Source" if option["kind"] == "polygons" else "RasterLayer", name)
        if found is None:
            if isinstance(given, str) and option["name"] in _OR_A_NAME:
                return given
            raise core.QgsProcessingException(f"{option['label']}: {given} is not a layer that QGIS can open.")
        if option["kind"] == "raster":
            return raster_file(found, self.scratch / f"{option['name']}.tif", self.context)
        # The file's name becomes the map's title.
        stem = (
            "".join(letter for letter in found.sourceName() if letter not in '\\/:*?"<>|#!;').strip()[:60] or "region"
        )
        return vector_file(found, found.getFeatures(), self.scratch / f"{os.path.splitext(stem)[0]}.gpkg", self.context)
