"""QGIS styles and projects, as QGIS 3.22 and later read them."""

import re
import zipfile
from calendar import month_name
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from siamsun.core.projection import WGS84, Crs, described, is_projected, metres_in_unit
from siamsun.core.variables import label_of
from siamsun.pictures.palette import colours, legend_ticks
from siamsun.writers.geotiff import Raster

STYLE_MARK = "siamsun-style"
_VERSION, _MULTIPLY = "3.22.0", 6
_DOCTYPE = b"<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
_OUTLINE = ("fill", "SimpleFill", {"style": "no", "outline_color": "255,255,255,170", "outline_width": "0.15"})
_DOT = ("marker", "SimpleMarker", {"color": "255,255,255,255", "outline_color": "0,0,0,255", "size": "1.8"})


def _add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    child = SubElement(parent, tag, {key: _legal(value) for key, value in attributes.items()})
    child.text = None if text is None else _legal(text)
    return child


def _legal(value: object) -> str:
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "", str(value))


def _document(root: Element) -> bytes:
    indent(root)
    return _DOCTYPE + tostring(root, encoding="unicode").encode()


def _raster_style(parent: Element, raster: Raster, band: int = 1) -> None:
    ticks, digits = legend_ticks(raster.name, raster.low, raster.high)
    limits, unit = (ticks[0], ticks[-1]), label_of(raster.attrs.get("units", ""))
    pipe = _add(parent, "pipe")
    renderer = _add(
        pipe, "rasterrenderer", type="singlebandpseudocolor", band=band, opacity=1, alphaBand=-1,
        classificationMin=limits[0], classificationMax=limits[1],
    )  # fmt: skip
    shader = _add(
        _add(renderer, "rastershader"), "colorrampshader", colorRampType="INTERPOLATED", classificationMode=2, clip=0,
        minimumValue=limits[0], maximumValue=limits[1], labelPrecision=digits,
    )  # fmt: skip
    for value, colour in zip(ticks, colours(raster.name, np.linspace(0, 1, len(ticks))), strict=True):
        _add(shader, "item", value=value, color=colour, alpha=255, label=f"{value:.{digits}f} {unit}".strip())
    _add(shader, "rampLegendSettings", suffix=f" {unit}".rstrip(), useContinuousLegend=0, orientation=2, direction=0)


def write_style(raster: Raster, path: Path) -> None:
    root = Element("qgis", {"version": _VERSION, "styleCategories": "Symbology", "author": STYLE_MARK})
    _raster_style(root, raster)
    path.write_bytes(_document(root))


def _crs(parent: Element, own: Crs) -> None:
    crs, system = _add(parent, "spatialrefsys"), described(own)
    facts = {"wkt": own or WGS84, "authid": ":".join(system.to_authority(min_confidence=90) or ())}
    facts |= {"description": system.name, "geographicflag": str(system.is_geographic).lower()}
    # QGIS 3.22 takes a CRS without these two for none.
    facts |= {"proj4": "", "srsid": "0"}
    for tag, text in facts.items():
        _add(crs, tag, text)


def _layer(layers: Element, group: Element, file: str, title: str, crs: Crs, shown: bool, **attributes: Any) -> Element:
    provider = "gdal" if file.endswith(".tif") else "ogr"
    # QGIS replaces an id of ten characters or fewer, and the tree then loses its layer.
    identity, source = f"siamsun_layer_{Path(file).stem}_{len(layers)}", f"./{file}"
    state = {"checked": "Qt::Checked" if shown else "Qt::Unchecked", "expanded": int(shown)}
    _add(group, "layer-tree-layer", id=identity, name=title, source=source, providerKey=provider, **state)
    layer = _add(layers, "maplayer", type="raster" if provider == "gdal" else "vector", **attributes)
    for tag, text in (("id", identity), ("datasource", source), ("layername", title), ("provider", provider)):
        _add(layer, tag, text)
    _crs(_add(layer, "srs"), crs)
    return layer


def _vector_style(layer: Element, kind: str, symbol_class: str, properties: dict[str, str]) -> None:
    symbol = _add(
        _add(_add(layer, "renderer-v2", type="singleSymbol"), "symbols"), "symbol", name=0, type=kind, alpha=1
    )
    options = _add(_add(symbol, "layer", enabled=1, **{"class": symbol_class}), "Option", type="Map")
    for name, value in properties.items():
        _add(options, "Option", name=name, value=value, type="QString")


def _months(layers: Element, parent: Element, raster: Raster, label: str, crs: Crs) -> None:
    """A layer for each month, on one scale of colours. Ticking one unticks the others."""
    exclusive = {"mutually-exclusive": 1, "mutually-exclusive-child": 0}
    group = _add(parent, "layer-tree-group", name=label, checked="Qt::Unchecked", expanded=0, **exclusive)
    for band, month in enumerate(month_name[1:], 1):
        _raster_style(_layer(layers, group, raster.path.name, f"{raster.name}, {month}", crs, band == 1), raster, band)
        group[-1].set("expanded", "0")


def write_project(path: Path, title: str, groups: dict[str, list[Raster]], box: tuple[float, ...], crs: Crs) -> None:
    """A project of rasters, provinces.geojson and stations.geojson, all beside it and named by relative paths.
    The first raster of one band is the one shown."""
    root = Element("qgis", {"version": _VERSION, "projectname": _legal(title)})
    _add(root, "title", title)
    _crs(_add(root, "projectCrs"), crs)
    tree, layers = _add(root, "layer-tree-group"), _add(root, "projectlayers")
    _vector_style(_layer(layers, tree, "stations.geojson", "Stations", None, True, geometry="Point"), *_DOT)
    _vector_style(_layer(layers, tree, "provinces.geojson", "Provinces", None, True, geometry="Polygon"), *_OUTLINE)
    for raster in (raster for rasters in groups.values() for raster in rasters if raster.name == "hillshade"):
        shade = _layer(layers, tree, raster.path.name, "Hillshade", crs, True)
        _raster_style(shade, raster)
        _add(shade, "blendMode", _MULTIPLY)
    shown = next(raster for rasters in groups.values() for raster in rasters if raster.bands == 1)
    for name, rasters in ((name, rasters) for name, rasters in groups.items() if rasters):
        group = _add(tree, "layer-tree-group", name=name, checked="Qt::Checked", expanded=int(shown in rasters))
        for raster in (raster for raster in rasters if raster.name != "hillshade"):
            unit = label_of(raster.attrs.get("units", ""))
            label = f"{raster.path.stem}: {raster.attrs.get('long_name', '')}" + (f" ({unit})" if unit else "")
            if raster.bands == 12:
                _months(layers, group, raster, label, crs)
            else:
                _raster_style(_layer(layers, group, raster.path.name, label, crs, raster is shown), raster)
    canvas = _add(root, "mapcanvas", name="theMapCanvas")
    _add(canvas, "units", "degrees" if not is_projected(crs) else "meters" if metres_in_unit(crs) == 1 else "feet")
    extent, margin = _add(canvas, "extent"), 0.03 * (box[3] - box[1])
    for tag, edge, side in zip(("xmin", "ymin", "xmax", "ymax"), box, (-1, -1, 1, 1), strict=True):
        _add(extent, tag, round(edge + side * margin, 6))
    _crs(_add(canvas, "destinationsrs"), crs)
    properties = _add(root, "properties")
    _add(_add(properties, "Paths"), "Absolute", "false", type="bool")
    _add(_add(properties, "SpatialRefSys"), "ProjectionsEnabled", 1, type="int")
    # Without an ellipsoid, QGIS measures areas on the flat map.
    _add(_add(properties, "Measure"), "Ellipsoid", "EPSG:7030", type="QString")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(zipfile.ZipInfo(f"{path.stem}.qgs"), _document(root), zipfile.ZIP_DEFLATED)
