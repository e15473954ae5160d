"""The five algorithms. Each turns its parameters into a command line, and the command's output into layers."""

from __future__ import annotations

import json
import os
import re
import tempfile
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QVariant

from . import command
from .layers import Graduated, load, vector_file
from .parameters import Values, definition

_TEXTS = command.SETTINGS["texts"]
_MONTHLY = ("ghi", "gti", "pvout")


class Algorithm(core.QgsProcessingAlgorithm):
    def name(self) -> str:
        return type(self).__name__.lower()

    def createInstance(self) -> Algorithm:
        return type(self)()

    @property
    def facts(self) -> dict:
        return command.SETTINGS["algorithms"][self.name()]

    def displayName(self) -> str:
        return self.facts["label"]

    def shortHelpString(self) -> str:
        return self.facts["help"]

    def tags(self) -> list[str]:
        return ["solar", "radiation", "irradiance", "pv", "แสงอาทิตย์", "โซลาร์"]

    def initAlgorithm(self, configuration: Any = None) -> None:
        for option in self.facts["options"]:
            self.addParameter(definition(option))
        self.add_outputs()

    def processAlgorithm(self, parameters: dict, context: Any, feedback: Any) -> dict:
        with tempfile.TemporaryDirectory(prefix="siamsun-") as scratch:
            values = Values(self, parameters, context, Path(scratch))
            return self.run_with(values, values.flags(self.facts["options"]), feedback)

    def add_outputs(self) -> None:
        raise NotImplementedError

    def run_with(self, values: Values, flags: list[str], feedback: Any) -> dict:
        raise NotImplementedError

    def add_loading(self) -> None:
        self.addParameter(core.QgsProcessingParameterBoolean("LOAD", _TEXTS["load"], True))


def _destination(values: Values, name: str = "OUTPUT") -> str:
    path = os.path.abspath(values.get("FileOutput", name))
    os.makedirs(os.path.dirname(path), exist_ok=True)
    return path


class Atlas(Algorithm):
    loaded: tuple[str, ...] = ("ghi_annual", "pvout_annual")

    def add_outputs(self) -> None:
        self.add_loading()
        self.addParameter(core.QgsProcessingParameterFolderDestination("OUTPUT", _TEXTS["folder"]))
        self.addOutput(core.QgsProcessingOutputFile("PROJECT", "siamsun.qgz"))
        for layer in self.facts["layers"]:
            self.addOutput(core.QgsProcessingOutputRasterLayer(layer.upper(), layer))

    def inputs(self, values: Values) -> list[str]:
        return []

    def run_with(self, values: Values, flags: list[str], feedback: Any) -> dict:
        folder = _destination(values)
        if command.run([self.name(), *self.inputs(values), *flags, "-o", folder], values.scratch, feedback) is None:
            return {}
        files = {layer: os.path.join(folder, f"{layer}.tif") for layer in self.facts["layers"]}
        for layer in self.loaded if values.get("Boolean", "LOAD") else ():
            load(files[layer], layer, values.context)
        project = os.path.join(folder, "siamsun.qgz")
        feedback.pushInfo(f"{_TEXTS['project']}: {project}")
        return {"OUTPUT": folder, "PROJECT": project, **{layer.upper(): path for layer, path in files.items()}}


class Terrain(Atlas):
    loaded = ("gti_annual", "pvout_annual", "shading_loss")

    def inputs(self, values: Values) -> list[str]:
        return [os.path.abspath(values.value(self.facts["options"][0]))]


class Ensemble(Algorithm):
    def add_outputs(self) -> None:
        self.add_loading()
        kinds = "GeoTIFF (*.tif);;NetCDF (*.nc)"
        self.addParameter(core.QgsProcessingParameterFileDestination("OUTPUT", _TEXTS["cube"], kinds))
        self.addOutput(core.QgsProcessingOutputMultipleLayers("LAYERS", _TEXTS["files"]))

    def run_with(self, values: Values, flags: list[str], feedback: Any) -> dict:
        path = Path(_destination(values))
        own = re.compile(rf"{re.escape(path.stem)}(_\w+?)?(_m(?P<member>\d+))?{re.escape(path.suffix)}")

        def versions() -> set[tuple[Path, int]]:
            return {(file, file.stat().st_mtime_ns) for file in path.parent.iterdir() if own.fullmatch(file.name)}

        before = versions()
        if command.run(["ensemble", *flags, "-o", str(path)], values.scratch, feedback) is None:
            return {}
        files = sorted(file for file, _ in versions() - before)
        for file in files if values.get("Boolean", "LOAD") else ():
            # Of each variable, the first member.
            if not re.search(r"_m(?!0+$)\d+$", file.stem[len(path.stem) :]):
                load(
                    str(file),
                    file.stem.replace("OUTPUT", "ensemble"),
                    values.context,
                    "Mesh" if file.suffix == ".nc" else "Raster",
                )
        return {"OUTPUT": str(path if path in files else files[0]), "LAYERS": [str(file) for file in files]}


class Zones(Algorithm):
    def add_outputs(self) -> None:
        kind = core.QgsProcessing.SourceType.TypeVectorPolygon
        self.addParameter(core.QgsProcessingParameterFeatureSink("OUTPUT", _TEXTS["zones"], kind))

    def run_with(self, values: Values, flags: list[str], feedback: Any) -> dict:
        table = str(values.scratch / "statistics of siamsun.gpkg")
        if command.run(["zones", *flags, "-o", table], values.scratch, feedback) is None:
            return {}
        layer = core.QgsVectorLayer(table, "zones", "ogr")
        # The first field is only the GeoPackage's own count.
        fields, rows = (
            _fields(list(layer.fields())[1:]),
            [(f.geometry(), f.attributes()[1:]) for f in layer.getFeatures()],
        )
        kind, crs = layer.wkbType(), layer.crs()
        del layer
        destination, names = _fill(values, fields, kind, crs, rows), fields.names()
        shown = next(name for name in names[names.index("area_km2") :] if name.endswith("_mean"))
        unit = command.SETTINGS["units"].get(rows[0][1][names.index("units")], "")
        Graduated(shown, unit if re.match("ghi|d.i|gti", shown) else "").attach(destination, values.context)
        return {"OUTPUT": destination}


class Sites(Algorithm):
    def add_outputs(self) -> None:
        kind = core.QgsProcessing.SourceType.TypeVectorPoint
        self.addParameter(core.QgsProcessingParameterFeatureSink("OUTPUT", _TEXTS["sites"], kind))
        kinds = "PDF (*.pdf);;PNG (*.png)"
        self.addParameter(core.QgsProcessingParameterFileDestination("PLOT", _TEXTS["plot"], kinds, None, True, False))

    def run_with(self, values: Values, flags: list[str], feedback: Any) -> dict:
        source = values.get("Source", "SITES")
        features = list(source.getFeatures())
        placed = [core.QgsFeature(feature) for feature in features if not feature.geometry().isEmpty()]
        if len(placed) < len(features):
            feedback.pushWarning(f"{len(features) - len(placed)} of the features have no point, and get no values.")
        for feature in placed:
            # Several points in one feature count as their middle.
            feature.setGeometry(feature.geometry().centroid())
        places = vector_file(source, placed, values.scratch / "sites.gpkg", values.context)
        picture = {"PLOT": _destination(values, "PLOT")} if values.is_given("PLOT") else {}
        words = ["site", f"--sites={places}", *flags, "--json", *(f"--plot={path}" for path in picture.values())]
        printed = command.run(words, values.scratch, feedback)
        if printed is None:
            return {}
        reports = [_flat(report) for report in json.loads(printed)]
        kinds = {
            name: QVariant.String if isinstance(value, str) else QVariant.Double for name, value in reports[0].items()
        }
        ours, remaining = [core.QgsField(name, kind) for name, kind in kinds.items()], iter(reports)
        theirs = [core.QgsField(field) for field in source.fields()]
        for field in (field for field in theirs if field.name().lower() in kinds):
            field.setName(f"source_{field.name()}")
        rows = [
            (
                f.geometry(),
                f.attributes() + ([None] * len(ours) if f.geometry().isEmpty() else list(next(remaining).values())),
            )
            for f in features
        ]
        destination = _fill(values, _fields(theirs + ours), source.wkbType(), source.sourceCrs(), rows)
        Graduated("pvout", command.SETTINGS["units"][reports[0]["pvout_units"]]).attach(destination, values.context)
        return {"OUTPUT": destination, **picture}


def _flat(report: dict) -> dict:
    """A site's year, and the months of its main variables."""
    kept = {name: report[name] for name in command.SETTINGS["site_fields"] if name in report}
    return {**kept, **{f"{name}_{month['month']:02d}": month[name] for name in _MONTHLY for month in report["monthly"]}}


def _fields(listed: list[Any]) -> Any:
    fields = core.QgsFields()
    for field in listed:
        fields.append(field)
    return fields


def _fill(values: Values, fields: Any, kind: Any, crs: Any, rows: list[tuple[Any, list]]) -> str:
    sink, destination = values.get(
        "Sink", "OUTPUT", fields, kind, crs, core.QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    )
    for shape, attributes in rows:
        feature = core.QgsFeature(fields)
        feature.setGeometry(shape)
        feature.setAttributes(attributes)
        if not sink.addFeature(feature):
            raise core.QgsProcessingException(f"The result could not be written to {destination}: {sink.lastError()}")
    return destination
