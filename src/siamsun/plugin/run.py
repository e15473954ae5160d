"""One run of an algorithm: from the values of its parameters to the command's arguments."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QDate, QDateTime

from . import command
from .parameters import index_of_choice
from .prefilled import untouched_defaults
from .raster_files import crs_text, raster_file
from .vector_files import vector_file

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
    layer_files: list[str] = field(default_factory=list)
    """The files of the input layers so far. The command may get only copies of them, and then cannot guard them."""

    def call_siamsun(self, arguments: list[str]) -> str | None:
        """Run the command, and return what it printed, or None if the user cancelled it."""
        # The copy of a layer is not whole if it was cancelled.
        if self.feedback.isCanceled():
            return None
        return command.run(arguments, self.scratch, self.feedback)

    def is_given(self, name: str) -> bool:
        """Say whether a parameter has a value. Blank text, QGIS's NULL and a dialog's empty CRS count as none."""
        value = self.evaluated(name)
        if value is None or str(value) == "NULL":
            return False
        if isinstance(value, core.QgsCoordinateReferenceSystem):
            return value.isValid()
        if isinstance(value, core.QgsRectangle):
            return not value.isNull()
        is_blank = isinstance(value, str) and not value.strip()
        return not is_blank

    def evaluated(self, name: str) -> Any:
        """Return what a parameter was given. An expression gives its result, and an output layer its address."""
        value = self.parameters.get(name)
        if isinstance(value, core.QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, core.QgsProperty):
            value, _ = value.value(self.context.expressionContext())
        return value

    def is_ticked(self, name: str) -> bool:
        """Say whether a switch is on."""
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def feature_source(self, name: str) -> core.QgsProcessingFeatureSource | None:
        """Return the features that a parameter names, or None if QGIS cannot open them."""
        self._note_file_of(self.algorithm.parameterAsVectorLayer(self._with_plain_source(name), name, self.context))
        return self.algorithm.parameterAsSource(self.parameters, name, self.context)

    def _with_plain_source(self, name: str) -> dict[str, Any]:
        """Return one parameter as its whole layer, without such wishes as "Selected features only"."""
        value = self.parameters[name]
        return {name: value.source if isinstance(value, core.QgsProcessingFeatureSourceDefinition) else value}

    def _note_file_of(self, layer: core.QgsMapLayer | None) -> None:
        """Remember the file that an input layer is stored in, if it has one."""
        if layer is not None:
            parts = core.QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
            if os.path.isfile(parts.get("path") or ""):
                self.layer_files.append(parts["path"])

    def refuse_to_overwrite(self, outputs: Iterable[str | Path]) -> None:
        """Refuse to go on if one of these outputs is the file of an input layer."""
        for output in filter(os.path.isfile, outputs):
            if any(os.path.samefile(output, file) for file in self.layer_files):
                raise core.QgsProcessingException(f"{output} holds an input layer. Choose another name for the output.")

    def destination(self, name: str) -> str:
        """Return the absolute path of an output file or folder, after making the folder that it goes in."""
        path = os.path.abspath(self.algorithm.parameterAsFileOutput(self.parameters, name, self.context))
        os.makedirs(os.path.dirname(path), exist_ok=True)
        return path

    def flags(self, options: list[dict[str, Any]]) -> list[str]:
        """Return the command's flags for the options that the user has set."""
        if self.is_given("PROVINCE") and self.is_given("REGION"):
            raise core.QgsProcessingException("Choose a province or a layer of polygons, not both.")
        with_flags = {option["name"]: option for option in options if option["flag"]}
        values = {name: self.value(option) for name, option in with_flags.items() if self.is_given(name.upper())}
        untouched = untouched_defaults(self.algorithm.name(), list(with_flags), values)
        if untouched:
            self.feedback.pushInfo(
                "Every default is filled in, as the dialogs of earlier plugins did, so these count as blank: "
                f"{', '.join(untouched).upper()}."
            )
        flags = []
        for name, value in values.items():
            if name not in untouched:
                flags += _flags_for(with_flags[name], value)
        return flags

    def value(self, option: dict[str, Any]) -> Any:
        """Return an option's value as the command wants it. A layer that is no plain file is saved in `scratch`."""
        name = option["name"].upper()
        kind = option["kind"]
        given = self.evaluated(name)
        if kind == "choice":
            return self._choice(option)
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
        if kind in ("whole", "number"):
            return self._number(name, is_whole=kind == "whole")
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def _choice(self, option: dict[str, Any]) -> str:
        """Return the choice that a parameter gives by its name or by its place in the list."""
        name = option["name"].upper()
        given = self.evaluated(name)
        index = index_of_choice(given, option["choice_labels"])
        if index is None:
            index = int(self._number(name, is_whole=True))
        if index not in range(len(option["choices"])):
            raise core.QgsProcessingException(
                f"{name} is {given}: give a choice from 0 to {len(option['choices']) - 1}."
            )
        return option["choices"][index]

    def _number(self, name: str, is_whole: bool) -> float:
        """Return a parameter's number. Other text is refused, since QGIS would take it for zero."""
        given = self.evaluated(name)
        try:
            float(given)
        except (TypeError, ValueError):
            raise core.QgsProcessingException(f"{name} is {given!r}: give a number.") from None
        if is_whole:
            return self.algorithm.parameterAsInt(self.parameters, name, self.context)
        return self.algorithm.parameterAsDouble(self.parameters, name, self.context)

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

    def _crs_text(self, name: str) -> str:
        """Return a CRS as the command takes it. Text that QGIS does not know is left for the command to judge."""
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        return crs_text(crs) if crs.isValid() else str(self.evaluated(name))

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
        self._note_file_of(layer)
        # The command's messages and titles have the file's name. Two options may have layers of one name.
        path = self.scratch / option["name"] / f"{_file_stem(layer.name())}.tif"
        return raster_file(layer, path, self.feedback)

    def _name_in_place_of_layer(self, option: dict[str, Any]) -> str:
        """Return a value that QGIS could not open as a layer, if the command may know it as a name."""
        given = self.evaluated(option["name"].upper())
        if isinstance(given, str) and option["name"] in _LAYER_OR_NAME:
            return given
        raise core.QgsProcessingException(f"{option['name'].upper()}: {given} is not a layer that QGIS can open.")


def _flags_for(option: dict[str, Any], value: Any) -> list[str]:
    """Return the words that give an option this value. Pairs, parted by semicolons, each repeat the flag.

    Each value is joined to its flag, so that none passes for another flag.
    """
    flag = option["flag"]
    if option["kind"] == "switch":
        return [] if value == option["default"] else [flag]
    if option["kind"] == "pairs":
        pairs = [pair.strip() for pair in value.split(";")]
        return [f"{flag}={pair}" for pair in pairs if pair]
    return [f"{flag}={value}"]


def _file_stem(layer_name: str) -> str:
    """Return a safe name for a file, without a suffix, that is as near as it can be to a layer's name."""
    safe_name = "".join(letter for letter in layer_name if letter not in _UNSAFE_CHARACTERS)
    short_name = safe_name.strip()[:_MOST_NAME_CHARACTERS] or "layer"
    stem, _suffix = os.path.splitext(short_name)
    return stem
