"""Load an atlas, and a daily NetCDF as a mesh, in real QGIS; render both and report what QGIS sees as JSON.

    /usr/bin/python3 scripts/check_qgis.py atlas/siamsun.qgz daily.nc OUTPUT_DIR

It needs the Python that has QGIS (Debian: python3-qgis, qgis-providers), and no screen. It fails if any layer is
invalid or has no style.
"""

import json
import os
import sys
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from qgis import core
from qgis.PyQt.QtCore import QDateTime, QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter

BANGKOK = core.QgsPointXY(100.56, 13.73)


def box(layer: core.QgsMapLayer) -> list[float]:
    extent = layer.extent()
    return [round(edge, 6) for edge in (extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum())]


def describe(layer: core.QgsMapLayer) -> dict:
    facts = {
        "file": Path(layer.source()).name,
        "valid": layer.isValid(),
        "crs": layer.crs().authid(),
        "box": box(layer),
    }
    if isinstance(layer, core.QgsVectorLayer):
        return {
            **facts,
            "styled": layer.renderer() is not None,
            "names": [f["name"] for f in layer.getFeatures()],
        }
    # Opened alone, as when it is dragged in, the file must find its .qml too.
    alone = core.QgsRasterLayer(layer.source())
    styled = all(each.isValid() and each.renderer().type() == "singlebandpseudocolor" for each in (layer, alone))
    legend = [label for label, _ in layer.legendSymbologyItems()]
    return {
        **facts,
        "styled": styled,
        "legend": legend,
        "bangkok": layer.dataProvider().sample(BANGKOK, 1)[0],
    }


def render(layers: list, extent: core.QgsRectangle, path: Path, moment: QDateTime | None = None) -> None:
    """The map, with the legend of its lowest layer."""
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(core.QgsProject.instance().crs())
    settings.setExtent(extent.buffered(0.013 * extent.height()))
    settings.setOutputSize(QSize(520, 860))
    settings.setBackgroundColor(QColor("white"))
    if moment:
        settings.setIsTemporal(True)
        settings.setTemporalRange(core.QgsDateTimeRange(moment, moment))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = QImage(700, 860, QImage.Format_RGB32)
    image.fill(QColor("white"))
    painter = QPainter(image)
    painter.drawImage(0, 0, job.renderedImage())
    items = layers[-1].legendSymbologyItems() if isinstance(layers[-1], core.QgsRasterLayer) else []
    for row, (label, colour) in enumerate(items):
        painter.fillRect(530, 40 + 22 * row, 20, 20, colour)
        painter.drawText(556, 55 + 22 * row, label)
    painter.end()
    image.save(str(path))


def describe_mesh(mesh: core.QgsMeshLayer) -> dict:
    provider, groups = mesh.dataProvider(), {}
    start = mesh.temporalProperties().referenceTime()
    for group in range(provider.datasetGroupCount()):
        steps = [core.QgsMeshDatasetIndex(group, i) for i in range(provider.datasetCount(group))]
        times = [
            start.addSecs(round(3600 * provider.datasetMetadata(step).time())).toString(Qt.ISODate) for step in steps
        ]
        groups[provider.datasetGroupMetadata(group).name()] = times
    return {"valid": mesh.isValid(), "box": box(mesh), "times": groups}


def square_km(project: core.QgsProject) -> float:
    """$area of a square degree at Bangkok, as the field calculator gives it."""
    measure = core.QgsDistanceArea()
    measure.setSourceCrs(core.QgsCoordinateReferenceSystem("EPSG:4326"), project.transformContext())
    measure.setEllipsoid(project.ellipsoid())
    return measure.measureArea(core.QgsGeometry.fromRect(core.QgsRectangle(100, 13, 101, 14))) / 1e6


def months(tree: core.QgsLayerTree) -> list[list[int]]:
    """The bands that show, as the months of the first monthly layer are ticked in turn."""
    group, seen = tree.findGroup("By month").findGroups()[0], []
    group.setItemVisibilityChecked(True)
    for node in group.findLayers():
        node.setItemVisibilityChecked(True)
        seen.append([each.layer().renderer().band() for each in group.findLayers() if each.isVisible()])
    return seen


def check(project_path: str, netcdf: str, folder: Path) -> dict:
    project = core.QgsProject.instance()
    if not project.read(project_path):
        sys.exit(f"QGIS cannot read {project_path}: {project.error()}")
    tree, mesh = project.layerTreeRoot(), core.QgsMeshLayer(netcdf, "daily", "mdal")
    shown = [node.layer() for node in tree.findLayers() if node.isVisible()]
    render(shown, shown[-1].extent(), folder / "qgis-atlas.png")
    if mesh.isValid():
        render(
            [*shown[:-1], mesh],
            mesh.extent(),
            folder / "qgis-mesh.png",
            mesh.temporalProperties().timeExtent().begin(),
        )
    return {
        "crs": project.crs().authid(),
        "square_km": square_km(project),
        "months": months(tree),
        "groups": {group.name(): len(group.findLayers()) for group in tree.findGroups()},
        "layers": [describe(node.layer()) for node in {n.layer().source(): n for n in tree.findLayers()}.values()],
        "mesh": describe_mesh(mesh) if mesh.isValid() else {"valid": False},
    }


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    application = core.QgsApplication([], False)
    application.initQgis()
    report = check(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
    print(json.dumps(report, indent=1), flush=True)
    sound = report["mesh"]["valid"] and all(layer["valid"] and layer["styled"] for layer in report["layers"])
    # QGIS can crash while Python tears its objects down.
    os._exit(0 if sound else 1)
