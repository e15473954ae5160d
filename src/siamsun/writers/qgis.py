"""QGIS styles and projects, as QGIS 3.22 and later read them."""

import re
import zipfile
from calendar import month_name
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from siamsun.core.projection import WGS84, Crs, is_projected, metres_in_unit, pyproj_crs
from siamsun.core.units import label_of
from siamsun.pictures.palette import hex_colours, legend_of
from siamsun.writers.geotiff import Raster

# Every style of ours names this as its author, which tells it from one that the user saved.
STYLE_MARK = "siamsun-style"
# The user's own polygons, under a name that their own file is unlikely to have.
OUTLINE_FILE = "siamsun_outline.geojson"

_QGIS_VERSION = "3.22.0"
_DOCTYPE = b"<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
# These are QGIS's own numbers for a blend mode, a way to classify values, and the direction of a legend.
_MULTIPLY = 6
_EQUAL_INTERVAL = 2
_VERTICAL = 2
_WGS84_ELLIPSOID = "EPSG:7030"
# A project opens with this share of the map's height free on every side.
_MARGIN_SHARE = 0.03


class _Overlay(NamedTuple):
    """A vector layer that lies over the rasters of every project, and the one symbol that it is drawn with."""

    file: str
    title: str
    geometry: str
    symbol_type: str
    symbol_class: str
    symbol_properties: dict[str, str]


_STATIONS = _Overlay(
    file="stations.geojson",
    title="Stations",
    geometry="Point",
    symbol_type="marker",
    symbol_class="SimpleMarker",
    symbol_properties={"color": "255,255,255,255", "outline_color": "0,0,0,255", "size": "1.8"},
)
_PROVINCES = _Overlay(
    file="provinces.geojson",
    title="Provinces",
    geometry="Polygon",
    symbol_type="fill",
    symbol_class="SimpleFill",
    symbol_properties={"style": "no", "outline_color": "255,255,255,170", "outline_width": "0.15"},
)
_OUTLINE = _PROVINCES._replace(
    file=OUTLINE_FILE,
    title="Region",
    symbol_properties={"style": "no", "outline_color": "0,0,0,200", "outline_width": "0.3"},
)


def write_style(raster: Raster, path: Path) -> None:
    """Write a .qml style that colours the first band of a raster."""
    root = Element("qgis", {"version": _QGIS_VERSION, "styleCategories": "Symbology", "author": STYLE_MARK})
    _add_raster_style(root, raster)
    path.write_bytes(_document(root))


def write_project(
    path: Path, title: str, groups: dict[str, list[Raster]], box: tuple[float, ...], crs: Crs, has_outline: bool
) -> None:
    """Write a .qgz project of groups of rasters, under the stations and either the user's outline or the provinces.

    All those files lie beside the project, and are named by relative paths. The first raster of one band is the one
    shown. The project opens on `box`, which is west, south, east and north in `crs`, the CRS of the rasters.
    """
    root = Element("qgis", {"version": _QGIS_VERSION, "projectname": _xml_text(title)})
    _add(root, "title", title)
    _add_crs(_add(root, "projectCrs"), crs)
    _add_layers(root, groups, crs, borders=_OUTLINE if has_outline else _PROVINCES)
    _add_canvas(root, box, crs)
    _add_properties(root)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(zipfile.ZipInfo(f"{path.stem}.qgs"), _document(root), zipfile.ZIP_DEFLATED)


def _add_layers(root: Element, groups: dict[str, list[Raster]], crs: Crs, borders: _Overlay) -> None:
    """Add every layer to a project, from the top down.

    A project names each layer twice. `tree` is what the Layers panel shows, and `layers` has each one's file and style.
    """
    tree = _add(root, "layer-tree-group")
    layers = _add(root, "projectlayers")
    _add_overlay(layers, tree, _STATIONS)
    _add_overlay(layers, tree, borders)

    all_rasters = [raster for rasters in groups.values() for raster in rasters]
    for raster in all_rasters:
        if raster.name == "hillshade":
            _add_hillshade(layers, tree, raster, crs)

    shown = next(raster for raster in all_rasters if raster.bands == 1)
    for name, rasters in groups.items():
        if not rasters:
            continue
        group = _add(tree, "layer-tree-group", name=name, checked="Qt::Checked", expanded=int(shown in rasters))
        for raster in rasters:
            if raster.name == "hillshade":
                continue
            if raster.bands == 12:
                _add_months(layers, group, raster, crs)
            else:
                _add_single_map(layers, group, raster, crs, is_shown=raster is shown)


def _add_overlay(layers: Element, group: Element, overlay: _Overlay) -> None:
    """Add a vector layer in degrees of WGS 84, with its symbol."""
    layer = _add_layer(layers, group, overlay.file, overlay.title, crs=None, ticked=True, expanded=True)
    layer.set("geometry", overlay.geometry)
    renderer = _add(layer, "renderer-v2", type="singleSymbol")
    symbols = _add(renderer, "symbols")
    symbol = _add(symbols, "symbol", name=0, type=overlay.symbol_type, alpha=1)
    symbol_layer = _add(symbol, "layer", enabled=1)
    symbol_layer.set("class", overlay.symbol_class)
    options = _add(symbol_layer, "Option", type="Map")
    for name, value in overlay.symbol_properties.items():
        _add(options, "Option", name=name, value=value, type="QString")


def _add_hillshade(layers: Element, group: Element, raster: Raster, crs: Crs) -> None:
    """Add a hillshade that darkens whichever map is shown under it."""
    layer = _add_layer(layers, group, raster.path.name, "Hillshade", crs, ticked=True, expanded=True)
    _add_raster_style(layer, raster)
    _add(layer, "blendMode", _MULTIPLY)


def _add_single_map(layers: Element, group: Element, raster: Raster, crs: Crs, is_shown: bool) -> None:
    """Add the layer of a raster of one band."""
    layer = _add_layer(layers, group, raster.path.name, _title_of(raster), crs, ticked=is_shown, expanded=is_shown)
    _add_raster_style(layer, raster)


def _add_months(layers: Element, parent: Element, raster: Raster, crs: Crs) -> None:
    """Add a group with a layer for each month, all on one scale of colours. Ticking one unticks the others."""
    group = _add(parent, "layer-tree-group", name=_title_of(raster), checked="Qt::Unchecked", expanded=0)
    group.set("mutually-exclusive", "1")
    group.set("mutually-exclusive-child", "0")
    for band, month in enumerate(month_name[1:], 1):
        title = f"{raster.name}, {month}"
        layer = _add_layer(layers, group, raster.path.name, title, crs, ticked=band == 1, expanded=False)
        _add_raster_style(layer, raster, band)


def _title_of(raster: Raster) -> str:
    """Return a raster's title in the Layers panel: the name of its file, its long name and its unit."""
    title = f"{raster.path.stem}: {raster.attrs.get('long_name', '')}"
    unit = label_of(raster.attrs.get("units", ""))
    return f"{title} ({unit})" if unit else title


def _add_layer(
    layers: Element, group: Element, file: str, title: str, crs: Crs, ticked: bool, expanded: bool
) -> Element:
    """Add a file to a project's layers and to a group of its tree. Return the layer, which has no style yet."""
    if file.endswith(".tif"):
        layer_type = "raster"
        provider = "gdal"
    else:
        layer_type = "vector"
        provider = "ogr"
    # QGIS replaces an id of ten characters or fewer, and the tree then loses its layer.
    layer_id = f"siamsun_layer_{Path(file).stem}_{len(layers)}"
    source = f"./{file}"
    _add(
        group,
        "layer-tree-layer",
        id=layer_id,
        name=title,
        source=source,
        providerKey=provider,
        checked="Qt::Checked" if ticked else "Qt::Unchecked",
        expanded=int(expanded),
    )
    layer = _add(layers, "maplayer", type=layer_type)
    _add(layer, "id", layer_id)
    _add(layer, "datasource", source)
    _add(layer, "layername", title)
    _add(layer, "provider", provider)
    _add_crs(_add(layer, "srs"), crs)
    return layer


def _add_raster_style(parent: Element, raster: Raster, band: int = 1) -> None:
    """Add a colour ramp for one band of a raster. It spans all the bands, and its legend gives the unit."""
    legend = legend_of(raster.name, raster.low, raster.high)
    lowest, highest = legend.ticks[0], legend.ticks[-1]
    unit = label_of(raster.attrs.get("units", ""))
    renderer = _add(
        _add(parent, "pipe"),
        "rasterrenderer",
        type="singlebandpseudocolor",
        band=band,
        opacity=1,
        alphaBand=-1,
        classificationMin=lowest,
        classificationMax=highest,
    )
    shader = _add(
        _add(renderer, "rastershader"),
        "colorrampshader",
        colorRampType="INTERPOLATED",
        classificationMode=_EQUAL_INTERVAL,
        clip=0,
        minimumValue=lowest,
        maximumValue=highest,
        labelPrecision=legend.decimals,
    )
    colours = hex_colours(raster.name, len(legend.ticks))
    for value, colour in zip(legend.ticks, colours, strict=True):
        label = f"{value:.{legend.decimals}f} {unit}".strip()
        _add(shader, "item", value=value, color=colour, alpha=255, label=label)
    suffix = f" {unit}".rstrip()
    _add(shader, "rampLegendSettings", suffix=suffix, useContinuousLegend=0, orientation=_VERTICAL, direction=0)


def _add_canvas(root: Element, box: tuple[float, ...], crs: Crs) -> None:
    """Add the view that a project opens with: the box and a margin round it."""
    west, south, east, north = box
    margin = _MARGIN_SHARE * (north - south)
    canvas = _add(root, "mapcanvas", name="theMapCanvas")
    _add(canvas, "units", _map_units(crs))
    extent = _add(canvas, "extent")
    _add(extent, "xmin", round(west - margin, 6))
    _add(extent, "ymin", round(south - margin, 6))
    _add(extent, "xmax", round(east + margin, 6))
    _add(extent, "ymax", round(north + margin, 6))
    _add_crs(_add(canvas, "destinationsrs"), crs)


def _map_units(crs: Crs) -> str:
    """Return QGIS's name for the unit of a CRS. Any projected unit but the metre is taken for the foot."""
    if not is_projected(crs):
        return "degrees"
    return "meters" if metres_in_unit(crs) == 1 else "feet"


def _add_properties(root: Element) -> None:
    """Add the project's settings: relative paths, reprojection of layers, and measuring on the ellipsoid."""
    properties = _add(root, "properties")
    _add(_add(properties, "Paths"), "Absolute", "false", type="bool")
    _add(_add(properties, "SpatialRefSys"), "ProjectionsEnabled", 1, type="int")
    # Without an ellipsoid, QGIS measures areas on the flat map.
    _add(_add(properties, "Measure"), "Ellipsoid", _WGS84_ELLIPSOID, type="QString")


def _add_crs(parent: Element, crs: Crs) -> None:
    """Add the description of a CRS to the element of a project, a canvas or a layer."""
    description = pyproj_crs(crs)
    authority_and_code = description.to_authority(min_confidence=90) or ()
    element = _add(parent, "spatialrefsys")
    _add(element, "wkt", crs or WGS84)
    _add(element, "authid", ":".join(authority_and_code))
    _add(element, "description", description.name)
    _add(element, "geographicflag", "true" if description.is_geographic else "false")
    # QGIS 3.22 takes a CRS without these two for none.
    _add(element, "proj4", "")
    _add(element, "srsid", "0")


def _add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    """Add a child to an element, and return the child."""
    child = SubElement(parent, tag, {key: _xml_text(value) for key, value in attributes.items()})
    if text is not None:
        child.text = _xml_text(text)
    return child


def _xml_text(value: object) -> str:
    """Return a value as text, without the control characters that XML forbids."""
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "", str(value))


def _document(root: Element) -> bytes:
    """Return the indented XML of a style or a project, in UTF-8."""
    indent(root)
    return _DOCTYPE + tostring(root, encoding="unicode").encode()
