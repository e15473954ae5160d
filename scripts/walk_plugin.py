"""Set each parameter of the plugin in real QGIS, and report as JSON what the command would be given.

    /usr/bin/python3 scripts/walk_plugin.py siamsun.zip FOLDER [CASES.json]

It needs the Python that has QGIS, and no screen. The command is not run: a stand-in keeps its arguments and files.

The report has two parts. Under "dialogs", each algorithm's dialog is run as it opens, and then with each parameter set
alone. Under "cases" are the runs that CASES.json lists by name, each as an algorithm and its parameters. There a raster
layer may be {"raster": PATH, "crs": CRS, "nodata": [[LOW, HIGH]], "band": 1, "source_nodata": false}, a vector layer
may be {"vector": PATH, "crs": CRS, "filter": SQL, "select": EXPRESSION, "edit": {FIELD: VALUE}}, and any value may be
{"expression": TEXT}. Only the first key is needed.
"""

import importlib
import io
import json
import shutil
import sys
from pathlib import Path

import check_plugin
from osgeo import gdal
from qgis import core

# What the stand-in answers with. The plugin reads no more of the command's results than this.
ZONE_TABLE = {
    "type": "Feature",
    "properties": {"area_km2": 1.5, "ghi_mean": 18.5, "units": "MJ m-2 day-1"},
    "geometry": {"type": "Polygon", "coordinates": [[[100, 14], [101, 14], [101, 15], [100, 14]]]},
}
SITE_REPORT = {"pvout": 3.9, "units": "MJ m-2 day-1", "monthly": []}
# Text that the command takes, for the parameters that will not take just any.
TEXTS = {
    "START": ["2023-01-01"],
    "END": ["2024-02-03"],
    "TILT": ["12", "optimal", "surface"],
    "WEATHER": ["day_correlation=0.3"],
    "COLUMN": ["ghi=SlrW_Avg"],
}


class StandIn:
    """A stand-in for the command. It keeps the arguments of its last call, and a copy of each temporary file."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.arguments = None
        self.calls = 0
        self.held_file = io.StringIO()

    def __call__(self, arguments: list[str], scratch: Path, feedback: core.QgsProcessingFeedback) -> str:
        """Answer as the command would, with the least that the plugin needs."""
        self.calls += 1
        kept = shutil.copytree(scratch, self.folder / str(self.calls))
        self.arguments = [word.replace(str(scratch), str(kept)) for word in arguments]
        # A virus scanner may hold any new file.
        self.held_file.close()
        self.held_file = (scratch / "scanned").open("w")
        if arguments[0] == "site":
            return json.dumps([SITE_REPORT] * self._site_count())
        if arguments[0] == "zones":
            gdal.VectorTranslate(arguments[-1], json.dumps(ZONE_TABLE), layerName="zones")
        if arguments[0] == "ensemble":
            Path(arguments[-1]).write_text(str(self.calls))
        return ""

    def _site_count(self) -> int:
        """Return how many sites are reported on. The command may skip some, and the stand-in skips one of several."""
        count = core.QgsVectorLayer(self.arguments[1].removeprefix("--sites=")).featureCount()
        return count - 1 if "--skip-invalid" in self.arguments and count > 1 else count


class Walk:
    """The runs of the plugin's algorithms with a stand-in for the command, and the layers that they take."""

    def __init__(self, package: str, folder: Path) -> None:
        self.folder = folder
        self.stand_in = StandIn(folder / "handed over")
        importlib.import_module(f"{package}.command").run = self.stand_in
        core.QgsProject.instance().setCrs(core.QgsCoordinateReferenceSystem("EPSG:3857"))
        self.rasters = [self._raster_layer(name) for name in ("first", "second")]
        point = core.QgsGeometry.fromPointXY(core.QgsPointXY(650_000, 1_550_000))
        self.points = check_plugin.memory_layer("Point", {"point": point})
        square = core.QgsGeometry.fromRect(core.QgsRectangle(650_000, 1_550_000, 659_000, 1_559_000))
        self.polygons = check_plugin.memory_layer("Polygon", {"square": square})
        self.polygons.setName("plots")
        self.table = folder / "table.csv"
        self.table.touch()

    def _raster_layer(self, name: str) -> core.QgsRasterLayer:
        path = str(self.folder / f"{name}.tif")
        raster = gdal.GetDriverByName("GTiff").Create(path, 2, 2)
        raster.SetGeoTransform((100, 0.5, 0, 15, 0, -0.5))
        raster.SetProjection("EPSG:4326")
        # Deleting the dataset closes the file.
        del raster
        return core.QgsProject.instance().addMapLayer(core.QgsRasterLayer(path, name))

    def run(self, algorithm: core.QgsProcessingAlgorithm, parameters: dict) -> dict:
        """Return a run's error, or else the command's arguments, the warnings, the output and the layers to load."""
        context = core.QgsProcessingContext()
        context.setProject(core.QgsProject.instance())
        context.setExpressionContext(core.QgsProject.instance().createExpressionContext())
        feedback = check_plugin.Feedback()
        is_valid, message = algorithm.checkParameterValues(parameters, context)
        if not is_valid:
            return {"error": message}
        try:
            outputs, _ = algorithm.run(parameters, context, feedback, {}, False)
        except core.QgsProcessingException as error:
            return {"error": str(error)}
        return {
            "arguments": self.stand_in.arguments,
            "warnings": feedback.warnings,
            "output": outputs["OUTPUT"],
            "loads": len(context.layersToLoadOnCompletion()),
        }

    def dialog(self, algorithm: core.QgsProcessingAlgorithm) -> dict:
        """Run a dialog as it opens, and then once for each trial value of each of its parameters."""
        from processing.gui.AlgorithmDialog import AlgorithmDialog

        dialog = AlgorithmDialog(algorithm.create())
        required = {"terrain": {"DEM": self.rasters[0].id()}, "sites": {"SITES": self.points.id()}}
        dialog.setParameters(required.get(algorithm.name(), {}))
        opening = dialog.createProcessingParameters()
        report = {"opening": self.run(algorithm, opening), "parameters": {}}
        for parameter in algorithm.parameterDefinitions():
            runs = []
            for value, meaning in self.trials(algorithm, parameter):
                # A dialog lists the fields of the chosen layer, and has none without one.
                beside = {"REGION": self.polygons.id()} if parameter.type() == "field" else {}
                dialog.setParameters({**beside, parameter.name(): value})
                runs.append({"meaning": meaning, **self.run(algorithm, dialog.createProcessingParameters())})
                dialog.setParameters({name: opening.get(name) for name in (*beside, parameter.name())})
            report["parameters"][parameter.name()] = {
                "type": parameter.type(),
                "label": parameter.description(),
                "choices": parameter.options() if parameter.type() == "enum" else [],
                "runs": runs,
            }
        return report

    def trials(self, algorithm: core.QgsProcessingAlgorithm, parameter: core.QgsProcessingParameterDefinition) -> list:
        """Return values for a parameter, each with what it means. A type that is not known here is an error."""
        kind = parameter.type()
        if parameter.isDestination():
            suffix = "" if kind == "folderDestination" else f".{parameter.defaultFileExtension()}"
            path = str(self.folder / f"{algorithm.name()} {parameter.name().lower()}{suffix}")
            return [(path, path)]
        if kind == "enum":
            return [(index, label.split(" · ")[0]) for index, label in enumerate(parameter.options())]
        if kind == "boolean":
            return [(not parameter.defaultValue(), not parameter.defaultValue())]
        if kind == "number":
            return [(number, number) for number in (parameter.minimum(), parameter.maximum())]
        if kind == "string":
            return [(text, text) for text in TEXTS.get(parameter.name(), ["some text"])]
        by_type = {
            "raster": (self.rasters[1].id(), self.rasters[1].source()),
            "source": (self.polygons.id(), "square"),
            "field": ("ghi", "ghi"),
            "file": (str(self.table), str(self.table)),
            "crs": (core.QgsCoordinateReferenceSystem("EPSG:32647"), "EPSG:32647"),
            "extent": ("100.25,100.75,14.25,14.5 [EPSG:4326]", [100.25, 14.25, 100.75, 14.5]),
        }
        return [by_type[kind]]


def changed_raster(wishes: dict) -> core.QgsRasterLayer:
    """Return a raster layer with the nodata that a user may set in its properties."""
    layer = core.QgsRasterLayer(wishes["raster"], "ground")
    provider = layer.dataProvider()
    ranges = [core.QgsRasterRange(*ends) for ends in wishes.get("nodata", [])]
    provider.setUserNoDataValue(wishes.get("band", 1), ranges)
    if not wishes.get("source_nodata", True):
        provider.setUseSourceNoDataValue(1, False)
    return layer


def changed_vector(wishes: dict) -> core.QgsVectorLayer:
    """Return a vector layer with a filter, a selection and edits of all its features that are not saved."""
    layer = core.QgsVectorLayer(wishes["vector"], "plots")
    layer.setSubsetString(wishes.get("filter", ""))
    layer.selectByExpression(wishes.get("select", "false"))
    for field, value in wishes.get("edit", {}).items():
        layer.startEditing()
        for feature in layer.getFeatures():
            layer.changeAttributeValue(feature.id(), layer.fields().indexOf(field), value)
    return layer


def parameter_value(given: object) -> object:
    """Return a value of CASES.json as QGIS takes it."""
    if not isinstance(given, dict):
        return given
    if "expression" in given:
        return core.QgsProperty.fromExpression(given["expression"])
    layer = changed_raster(given) if "raster" in given else changed_vector(given)
    if "crs" in given:
        layer.setCrs(core.QgsCoordinateReferenceSystem(given["crs"]))
    core.QgsProject.instance().addMapLayer(layer)
    if "select" in given:
        return core.QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
    return layer.id()


def main() -> None:
    """Print the report."""
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    archive_path, folder, *case_files = sys.argv[1:]
    _application, package = check_plugin.start_qgis(archive_path, Path(folder))
    check_plugin.hold_files_as_windows_does()
    walk = Walk(package, Path(folder))
    provider = core.QgsApplication.processingRegistry().providerById("siamsun")
    report = {"dialogs": {algorithm.name(): walk.dialog(algorithm) for algorithm in provider.algorithms()}, "cases": {}}
    for case_file in case_files:
        for case, (name, given) in json.loads(Path(case_file).read_text(encoding="utf-8")).items():
            parameters = {"OUTPUT": "TEMPORARY_OUTPUT"} | {key: parameter_value(value) for key, value in given.items()}
            report["cases"][case] = walk.run(provider.algorithm(name), parameters)
    check_plugin.finish(report)


if __name__ == "__main__":
    main()
