"""Install the plugin in a fresh profile of real QGIS, run each algorithm, and report what QGIS sees as JSON.

    /usr/bin/python3 scripts/check_plugin.py siamsun.zip dem.tif FOLDER [quick]

It needs the Python that has QGIS, and no screen. The DEM must hold 15.2°N 101.9°E. With `quick`, only the atlas is run.
"""

import importlib
import json
import os
import sys
import zipfile
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import qgis.utils
from qgis import core
from qgis.PyQt.QtGui import QImage

POINTS = {"=หนึ่ง": (812_000, 1_683_000), "two": (500_000, 2_000_000), "Total": (700_000, 1_500_000)}
SQUARES = {"แปลง ก": (650_000, 1_550_000), "b": (750_000, 1_750_000), "not selected": (450_000, 2_000_000)}


class Feedback(core.QgsProcessingFeedback):
    def __init__(self, cancel: bool = False) -> None:
        super().__init__()
        self.warnings, self.percents = [], []
        self.progressChanged.connect(self.percents.append)
        if cancel:
            self.progressChanged.connect(self.cancel)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)


def install(archive: str, profile: Path) -> str:
    with zipfile.ZipFile(archive) as plugin:
        plugin.extractall(profile / "python/plugins")
        name = plugin.namelist()[0].split("/")[0]
    qgis.utils.plugin_paths = [str(profile / "python/plugins")]
    sys.path[:0] = [*qgis.utils.plugin_paths, os.path.join(core.QgsApplication.pkgDataPath(), "python/plugins")]
    qgis.utils.updateAvailablePlugins()
    if not (qgis.utils.loadPlugin(name) and qgis.utils.startProcessingPlugin(name)):
        sys.exit("QGIS cannot start the plugin.")
    return name


def memory_layer(kind: str, shapes: dict[str, core.QgsGeometry]) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer(
        f"{kind}?crs=EPSG:32647&field=name:string&field=fid:integer&field=ghi:integer", "ที่ดิน", "memory"
    )
    for name, shape in shapes.items():
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(shape)
        feature.setAttributes([name, 7, 1])
        layer.dataProvider().addFeature(feature)
    return core.QgsProject.instance().addMapLayer(layer)


def run(algorithm: object, cancel: bool = False, **parameters: object) -> dict:
    import processing

    project, feedback = core.QgsProject.instance(), Feedback(cancel)
    before = set(project.mapLayers())
    try:
        name = f"siamsun:{algorithm}" if isinstance(algorithm, str) else algorithm
        processing.runAndLoadResults(name, parameters, feedback=feedback)
    except core.QgsProcessingException as error:
        return {"error": str(error)}
    layers = {layer.name(): describe(layer) for key, layer in project.mapLayers().items() if key not in before}
    return {
        "layers": layers,
        "warnings": feedback.warnings,
        "progress": min(filter(None, feedback.percents), default=0),
    }


def describe(layer: core.QgsMapLayer) -> dict:
    facts = {"valid": layer.isValid(), "crs": layer.crs().authid(), "style": layer.renderer().type()}
    if isinstance(layer, core.QgsVectorLayer):
        rows = [[None if value == core.NULL else value for value in f.attributes()] for f in layer.getFeatures()]
        facts |= {"fields": layer.fields().names(), "rows": rows}
    return facts


def in_a_model(folder: Path) -> dict:
    """The atlas's annual map gives its grid to an ensemble. The model is saved and loaded first."""
    model, source = core.QgsProcessingModelAlgorithm("chain"), core.QgsProcessingModelChildParameterSource
    steps = {
        "atlas": {"RES": 1.0, "LOAD": False, "OUTPUT": str(folder / "model atlas")},
        "ensemble": {"MEMBERS": 1, "STEP": 3, "OUTPUT": str(folder / "model.tif")},
    }
    for name, values in steps.items():
        child = core.QgsProcessingModelChildAlgorithm(f"siamsun:{name}")
        child.setChildId(name)
        for key, value in values.items():
            child.addParameterSources(key, [source.fromStaticValue(value)])
        if name == "ensemble":
            child.addParameterSources("LIKE", [source.fromChildOutput("atlas", "GHI_ANNUAL")])
        model.addChildAlgorithm(child)
    model.toFile(str(folder / "chain.model3"))
    loaded = core.QgsProcessingModelAlgorithm()
    loaded.fromFile(str(folder / "chain.model3"))
    return run(loaded)


def check(plugin: str, dem: str, folder: Path, quick: bool) -> dict:
    report = {"atlas": run("atlas", PROVINCE="Phuket", UNITS="kWh", MOUNT=1, OUTPUT=str(folder / "แผนที่ atlas"))}
    if quick:
        return report
    at = core.QgsGeometry.fromPointXY
    points = memory_layer(
        "Point", {name: at(core.QgsPointXY(*xy)) for name, xy in POINTS.items()} | {"nowhere": core.QgsGeometry()}
    )
    squares = memory_layer(
        "Polygon",
        {
            name: core.QgsGeometry.fromRect(core.QgsRectangle(x, y, x + 9000, y + 9000))
            for name, (x, y) in SQUARES.items()
        },
    )
    squares.selectByExpression("name != 'not selected'")
    selected = core.QgsProcessingFeatureSourceDefinition(squares.id(), True)
    ground = core.QgsProject.instance().addMapLayer(core.QgsRasterLayer(dem, "ground"))
    extent = {"BBOX": "100.2,100.8,14.2,14.6 [EPSG:4326]", "CRS": "EPSG:32647", "RES": 20_000}
    report |= {
        "ensemble": run("ensemble", **extent, MEMBERS=2, END="2023-01-05", SEED=4, OUTPUT=str(folder / "อากาศ.tif")),
        "terrain": run("terrain", DEM=ground.id(), TILT="10", OUTPUT=str(folder / "ภูเขา terrain")),
        "sites": run("sites", SITES=points, TOTALS=True, PLOT=str(folder / "จุด.png"), OUTPUT="TEMPORARY_OUTPUT"),
        "zones": run("zones", REGION=selected, OUTPUT=str(folder / "พื้นที่ zones.gpkg")),
        "refused": run("atlas", REGION="Atlantis", OUTPUT=str(folder / "refused")),
        "cancelled": run("ensemble", cancel=True, RES=0.01, OUTPUT=str(folder / "cancelled/big.nc")),
        "model": in_a_model(folder),
        "picture": QImage(str(folder / "จุด.png")).width(),
    }
    importlib.import_module(f"{plugin}.command").SETTINGS["command"][0] = str(folder / "gone")
    os.environ["PATH"] = ""
    report["missing"] = run("atlas", OUTPUT=str(folder / "missing"))
    provider = core.QgsApplication.processingRegistry().providerById("siamsun")
    report["parameters"] = {
        a.name(): {p.name(): p.description() for p in a.parameterDefinitions()} for a in provider.algorithms()
    }
    return report


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    # As QGIS sets them on Windows. They would break the command if they reached it.
    poisoned = {"PYTHONHOME": "/nowhere", "PYTHONPATH": "/nowhere", "PYTHONIOENCODING": "cp874"}
    target = Path(sys.argv[3])
    application = core.QgsApplication([], True, str(target / "profile"))
    application.initQgis()
    name = install(sys.argv[1], target / "profile")
    os.environ.update(poisoned)
    found = check(name, sys.argv[2], target, "quick" in sys.argv[4:])
    print(json.dumps(found, indent=1), flush=True)
    # QGIS can crash while Python tears its objects down.
    os._exit(0 if found["atlas"].get("layers") else 1)
