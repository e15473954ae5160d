"""One run of an algorithm: from the values of its parameters to the command's arguments."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QDate, QDateTime

from . import command
from .layer_files import raster_file, vector_file

# For these options the command also takes a name, such as a province's, in place of a file.
_LAYER_OR_NAME = ("region", "background")
# These cannot stand in the name of a file, or have a meaning of their own in a path that GDAL opens.
_UNSAFE_CHARACTERS = '\\/:*?"<>|#!;'
_MOST_NAME_CHARACTERS = 60


@dataclass
class Run:
    """What Processing hands an algorithm for one run, and a folder for that run's temporary files."""

    algorithm: core.QgsProcessingAlgorithm
    parameters: dict[str, Any]
    context: core.QgsProcessingContext
    feedback: core.QgsProcessingFeedback
    scratch: Path

    def call_siamsun(self, arguments: list[str]) -> str | None:
        """Run the command, and return what it printed, or None if the user cancelled it."""
        return command.run(arguments, self.scratch, self.feedback)

    def is_given(self, name: str) -> bool:
        """Say whether a parameter has a value. Blank text and QGIS's NULL count as none."""
        value = self.parameters.get(name)
        if value is None or str(value) == "NULL":
            return False
        is_blank = isinstance(value, str) and not value.strip()
        return not is_blank

    def is_ticked(self, name: str) -> bool:
        """Say whether a switch is on."""
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def feature_source(self, name: str) -> core.QgsProcessingFeatureSource | None:
        """Return the features that a parameter names, or None if QGIS cannot open them."""
        return self.algorithm.parameterAsSource(self.parameters, name, self.context)

    def destination(self, name: str) -> str:
        """Return the absolute path of an output file or folder, after making the folder that it goes in."""
        path = os.path.abspath(self.algorithm.parameterAsFileOutput(self.parameters, name, self.context))
        os.makedirs(os.path.dirname(path), exist_ok=True)
        return path

    def flags(self, options: list[dict[str, Any]]) -> list[str]:
        """Return the command's flags for those options whose values differ from their defaults."""
        if self.is_given("PROVINCE") and self.is_given("REGION"):
            raise core.QgsProcessingException("Choose a province or a layer of polygons, not both.")
        flags = []
        for option in options:
            if not option["flag"] or not self.is_given(option["name"].upper()):
                continue
            value = self.value(option)
            if value is not None and value != option["default"]:
                flags += _flags_for(option, value)
        return flags

    def value(self, option: dict[str, Any]) -> Any:
        """Return an option's value as the command wants it. A layer that is no plain file is saved in `scratch`."""
        name = option["name"].upper()
        kind = option["kind"]
        given = self.parameters[name]
        if kind == "choice":
            if given in option["choices"]:
                return given
            return option["choices"][self.algorithm.parameterAsEnum(self.parameters, name, self.context)]
        if kind == "extent":
            return self._extent_text(name)
        if kind == "crs":
            return self._crs_text(name)
        if kind == "polygons":
            return self._polygon_file(option)
        if kind == "raster":
            return self._raster_file(option)
        if isinstance(given, (QDate, QDateTime)):
            return given.toString("yyyy-MM-dd")
        if kind == "switch":
            return self.is_ticked(name)
        if kind == "whole":
            return self.algorithm.parameterAsInt(self.parameters, name, self.context)
        if kind == "number":
            return self.algorithm.parameterAsDouble(self.parameters, name, self.context)
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def _extent_text(self, name: str) -> str:
        """Return an extent as W,S,E,N in the CRS of the grid."""
        box = self.algorithm.parameterAsExtent(self.parameters, name, self.context, self._grid_crs())
        edges = (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
        return ",".join(f"{edge:.12g}" for edge in edges)

    def _grid_crs(self) -> core.QgsCoordinateReferenceSystem:
        """Return the CRS of the grid: the DEM's on terrain, and otherwise the chosen one or degrees of WGS 84."""
        if self.algorithm.name() == "terrain":
            return self.algorithm.parameterAsRasterLayer(self.parameters, "DEM", self.context).crs()
        crs = self.algorithm.parameterAsCrs(self.parameters, "CRS", self.context)
        return crs if crs.isValid() else core.QgsCoordinateReferenceSystem("EPSG:4326")

    def _crs_text(self, name: str) -> str | None:
        """Return a CRS as its EPSG code, or else as WKT. An invalid one gives None."""
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        if crs.authid().startswith("EPSG:"):
            return crs.authid()
        return crs.toWkt() or None

    def _polygon_file(self, option: dict[str, Any]) -> str:
        """Return the path of a GeoPackage with the polygons of an option, or the name given in their place."""
        source = self.feature_source(option["name"].upper())
        if source is None:
            return self._name_in_place_of_layer(option)
        # The file's name becomes the map's title.
        path = self.scratch / f"{_file_stem(source.sourceName())}.gpkg"
        return vector_file(source, source.getFeatures(), path, self.context)

    def _raster_file(self, option: dict[str, Any]) -> str:
        """Return the path of a GeoTIFF with the raster of an option, or the name given in its place."""
        layer = self.algorithm.parameterAsRasterLayer(self.parameters, option["name"].upper(), self.context)
        if layer is None:
            return self._name_in_place_of_layer(option)
        return raster_file(layer, self.scratch / f"{option['name']}.tif", self.context)

    def _name_in_place_of_layer(self, option: dict[str, Any]) -> str:
        """Return a value that QGIS could not open as a layer, if the command may know it as a name."""
        given = self.parameters[option["name"].upper()]
        if isinstance(given, str) and option["name"] in _LAYER_OR_NAME:
            return given
        raise core.QgsProcessingException(f"{option['label']}: {given} is not a layer that QGIS can open.")


def _flags_for(option: dict[str, Any], value: Any) -> list[str]:
    """Return the words that give an option this value. Pairs, parted by semicolons, each repeat the flag.

    Each value is joined to its flag, so that none passes for another flag.
    """
    flag = option["flag"]
    if option["kind"] == "switch":
        return [flag]
    if option["kind"] == "pairs":
        pairs = [pair.strip() for pair in value.split(";")]
        return [f"{flag}={pair}" for pair in pairs if pair]
    return [f"{flag}={value}"]


def _file_stem(layer_name: str) -> str:
    """Return a safe name for a file, without a suffix, that is as near as it can be to a layer's name."""
    safe_name = "".join(letter for letter in layer_name if letter not in _UNSAFE_CHARACTERS)
    short_name = safe_name.strip()[:_MOST_NAME_CHARACTERS] or "region"
    stem, _suffix = os.path.splitext(short_name)
    return stem
