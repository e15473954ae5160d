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

# Points, and the south-west corners of squares, in metres of UTM zone 47N.
POINTS = {"=หนึ่ง": (812_000, 1_683_000), "two": (500_000, 2_000_000), "Total": (700_000, 1_500_000)}
SQUARES = {"แปลง ก": (650_000, 1_550_000), "b": (750_000, 1_750_000), "not selected": (450_000, 2_000_000)}
SQUARE_SIDE_METRES = 9000
ROOFS = [["north", 30, "เหนือ", 5.0], ["south", 30, "ใต้", 20.0], ["blank", None, None, None]]
# QGIS sets such variables on Windows. They would break the command if they reached it.
HARMFUL_VARIABLES = {"PYTHONHOME": "/nowhere", "PYTHONPATH": "/nowhere", "PYTHONIOENCODING": "cp874"}
# A dialog or a model gives a choice by its place in the list.
ROOF_MOUNT = 1
YEAR_STEP = 3


class Feedback(core.QgsProcessingFeedback):
    """A record of a run's warnings and progress. With `cancel`, it presses Cancel at the first progress."""

    def __init__(self, cancel: bool = False) -> None:
        super().__init__()
        self.warnings = []
        self.percents = []
        self.progressChanged.connect(self.percents.append)
        if cancel:
            self.progressChanged.connect(self.cancel)

    def pushWarning(self, text: str) -> None:
        """Keep a warning that QGIS would put in its log."""
        self.warnings.append(text)


def install(archive_path: str, profile: Path) -> str:
    """Unpack the plugin in a profile, start it, and return the name of its package."""
    plugin_folder = str(profile / "python/plugins")
    with zipfile.ZipFile(archive_path) as archive:
        archive.extractall(plugin_folder)
        package = archive.namelist()[0].split("/")[0]
    qgis.utils.plugin_paths = [plugin_folder]
    # Processing is itself a plugin, among those that come with QGIS.
    built_in_folder = os.path.join(core.QgsApplication.pkgDataPath(), "python/plugins")
    sys.path[:0] = [plugin_folder, built_in_folder]
    qgis.utils.updateAvailablePlugins()
    if not (qgis.utils.loadPlugin(package) and qgis.utils.startProcessingPlugin(package)):
        sys.exit("QGIS cannot start the plugin.")
    return package


def open_files() -> set[str]:
    """Return the paths of the files that this process has open."""
    return {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}


def hold_files_as_windows_does() -> None:
    """Make it an error to delete a file that this process has open."""
    unlink = os.unlink

    def unlink_unless_open(path: str, *, dir_fd: int | None = None) -> None:
        folder = "" if dir_fd is None else f"/proc/self/fd/{dir_fd}"
        if os.path.realpath(os.path.join(folder, path)) in open_files():
            raise PermissionError(f"{path} is being used by another process")
        unlink(path, dir_fd=dir_fd)

    os.unlink = os.remove = unlink_unless_open


def scratch_files() -> list[str]:
    """Return the files that runs have left in their temporary folders."""
    return [str(path) for path in Path(core.QgsProcessingUtils.tempFolder()).glob("siamsun-*/*")]


def memory_layer(geometry_type: str, geometries: dict[str, core.QgsGeometry]) -> core.QgsVectorLayer:
    """Add a layer of named geometries to the project, and return it.

    Its other fields are awkward on purpose: `fid` is not unique, and `ghi` is also a field of the results.
    """
    definition = f"{geometry_type}?crs=EPSG:32647&field=name:string&field=fid:integer&field=ghi:integer"
    layer = core.QgsVectorLayer(definition, "ที่ดิน", "memory")
    for name, geometry in geometries.items():
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(geometry)
        feature.setAttributes([name, 7, 1])
        layer.dataProvider().addFeature(feature)
    return core.QgsProject.instance().addMapLayer(layer)


def point_layer() -> core.QgsVectorLayer:
    """Return a layer of the points, and of one more feature that has no geometry."""
    geometries = {name: core.QgsGeometry.fromPointXY(core.QgsPointXY(x, y)) for name, (x, y) in POINTS.items()}
    geometries["nowhere"] = core.QgsGeometry()
    return memory_layer("Point", geometries)


def selected_squares() -> core.QgsProcessingFeatureSourceDefinition:
    """Return two of the squares, as "Selected features only" gives them."""
    geometries = {}
    for name, (west, south) in SQUARES.items():
        square = core.QgsRectangle(west, south, west + SQUARE_SIDE_METRES, south + SQUARE_SIDE_METRES)
        geometries[name] = core.QgsGeometry.fromRect(square)
    layer = memory_layer("Polygon", geometries)
    layer.selectByExpression("name != 'not selected'")
    return core.QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)


def roofs() -> core.QgsVectorLayer:
    """Return a layer of plots at one place, each with its own plane and capacity under Thai and English names."""
    definition = "Polygon?crs=EPSG:32647&field=name:string&field=tilt:integer&field=ทิศ:string&field=capacity_kw:double"
    layer = core.QgsVectorLayer(definition, "roofs", "memory")
    for attributes in ROOFS:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromRect(core.QgsRectangle(660_000, 1_520_000, 660_020, 1_520_020)))
        feature.setAttributes(attributes)
        layer.dataProvider().addFeature(feature)
    return core.QgsProject.instance().addMapLayer(layer)


def run(algorithm: object, cancel: bool = False, **parameters: object) -> dict:
    """Run a model, or an algorithm by its id. Return its error, or else its new layers, warnings and first progress."""
    # It can be imported only after `install`.
    import processing

    project = core.QgsProject.instance()
    feedback = Feedback(cancel)
    earlier_ids = set(project.mapLayers())
    try:
        processing.runAndLoadResults(algorithm, parameters, feedback=feedback)
    except core.QgsProcessingException as error:
        return {"error": str(error)}
    new_layers = [layer for layer_id, layer in project.mapLayers().items() if layer_id not in earlier_ids]
    return {
        "layers": {layer.name(): describe(layer) for layer in new_layers},
        "warnings": feedback.warnings,
        "progress": min((percent for percent in feedback.percents if percent > 0), default=0),
    }


def describe(layer: core.QgsMapLayer) -> dict:
    """Return whether a layer is valid, its CRS, its kind of style and its legend, and the table of a vector layer."""
    description = {"valid": layer.isValid(), "crs": layer.crs().authid(), "style": layer.renderer().type()}
    if isinstance(layer, core.QgsVectorLayer):
        description["legend"] = [item.label() for item in layer.renderer().legendSymbolItems()]
        description["fields"] = layer.fields().names()
        description["headings"] = [field.displayName() for field in layer.fields()]
        description["rows"] = []
        for feature in layer.getFeatures():
            description["rows"].append([None if value == core.NULL else value for value in feature.attributes()])
    else:
        description["legend"] = [label for label, _ in layer.renderer().legendSymbologyItems()]
    return description


def model_step(name: str, **parameters: object) -> core.QgsProcessingModelChildAlgorithm:
    """Return one of siamsun's algorithms as a step of a model, with fixed values for these parameters."""
    step = core.QgsProcessingModelChildAlgorithm(f"siamsun:{name}")
    step.setChildId(name)
    for parameter, value in parameters.items():
        step.addParameterSources(parameter, [core.QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    return step


def run_model(folder: Path) -> dict:
    """Run a model in which the atlas's annual map gives its grid to an ensemble. It is saved and loaded first."""
    atlas = model_step("atlas", RES=1.0, LOAD=False, OUTPUT=str(folder / "model atlas"))
    ensemble = model_step("ensemble", MEMBERS=1, STEP=YEAR_STEP, OUTPUT=str(folder / "model.tif"))
    annual_map = core.QgsProcessingModelChildParameterSource.fromChildOutput("atlas", "GHI_ANNUAL")
    ensemble.addParameterSources("LIKE", [annual_map])

    model = core.QgsProcessingModelAlgorithm("chain")
    model.addChildAlgorithm(atlas)
    model.addChildAlgorithm(ensemble)
    path = str(folder / "chain.model3")
    model.toFile(path)
    loaded = core.QgsProcessingModelAlgorithm()
    loaded.fromFile(path)
    return run(loaded)


def run_without_siamsun(package: str, folder: Path) -> dict:
    """Run the atlas as if siamsun had been uninstalled. No later run can find the command either."""
    settings = importlib.import_module(f"{package}.settings").SETTINGS
    settings["command"][0] = str(folder / "gone")
    os.environ["PATH"] = ""
    return run("siamsun:atlas", OUTPUT=str(folder / "missing"))


def parameter_labels() -> dict:
    """Return the label of each parameter, by the names of its algorithm and of itself."""
    labels = {}
    for algorithm in core.QgsApplication.processingRegistry().providerById("siamsun").algorithms():
        parameters = algorithm.parameterDefinitions()
        labels[algorithm.name()] = {parameter.name(): parameter.description() for parameter in parameters}
    return labels


def check(package: str, dem: str, folder: Path, quick: bool) -> dict:
    """Run every case, with outputs in `folder`, and return the result of each by its name."""
    report = {}
    report["atlas"] = run(
        "siamsun:atlas", PROVINCE="Phuket", UNITS="kWh", MOUNT=ROOF_MOUNT, OUTPUT=str(folder / "แผนที่ atlas")
    )
    if quick:
        return report

    report["ensemble"] = run(
        "siamsun:ensemble",
        BBOX="100.2,100.8,14.2,14.6 [EPSG:4326]",
        CRS="EPSG:32647",
        RES=20_000,
        MEMBERS=2,
        END="2023-01-05",
        SEED=4,
        OUTPUT=str(folder / "อากาศ.tif"),
    )
    ground = core.QgsProject.instance().addMapLayer(core.QgsRasterLayer(dem, "ground"))
    report["terrain"] = run("siamsun:terrain", DEM=ground.id(), TILT="10", OUTPUT=str(folder / "ภูเขา terrain"))
    picture = str(folder / "จุด.png")
    report["sites"] = run("siamsun:sites", SITES=point_layer(), TOTALS=True, PLOT=picture, OUTPUT="TEMPORARY_OUTPUT")
    report["roofs"] = run("siamsun:sites", SITES=roofs(), TOTALS=True, OUTPUT="TEMPORARY_OUTPUT")
    report["zones"] = run(
        "siamsun:zones", REGION=selected_squares(), VARS="pvout,ghi", OUTPUT=str(folder / "พื้นที่ zones.gpkg")
    )
    report["refused"] = run("siamsun:atlas", REGION="Atlantis", OUTPUT=str(folder / "refused"))
    report["cancelled"] = run("siamsun:ensemble", cancel=True, RES=0.01, OUTPUT=str(folder / "cancelled/big.nc"))
    report["model"] = run_model(folder)
    report["scratch"] = scratch_files()
    report["picture"] = QImage(picture).width()
    report["missing"] = run_without_siamsun(package, folder)
    report["parameters"] = parameter_labels()
    return report


def start_qgis(archive_path: str, folder: Path) -> tuple[core.QgsApplication, str]:
    """Start QGIS with the plugin in a fresh profile. Return the application, which must be kept, and the package."""
    profile = folder / "profile"
    application = core.QgsApplication([], True, str(profile))
    application.initQgis()
    return application, install(archive_path, profile)


def finish(report: dict, status: int = 0) -> None:
    """Print a report, and end."""
    print(json.dumps(report, indent=1), flush=True)
    # QGIS can crash while Python tears its objects down, so that step is skipped.
    os._exit(status)


def main() -> None:
    """Print the report, and end with the status 0 if the atlas gave layers."""
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    archive_path, dem, folder, *flags = sys.argv[1:]
    _application, package = start_qgis(archive_path, Path(folder))
    os.environ.update(HARMFUL_VARIABLES)
    hold_files_as_windows_does()
    report = check(package, dem, Path(folder), quick="quick" in flags)
    finish(report, 0 if report["atlas"].get("layers") else 1)


if __name__ == "__main__":
    main()
