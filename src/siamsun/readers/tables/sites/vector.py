"""The places in a vector file: its points, and a point inside each plot of land."""

import os

import numpy as np
import shapely

from siamsun.core.paths import PathLike
from siamsun.errors import InputError, counted, notify, refuse_many, some
from siamsun.readers.features import Layer, read_layers
from siamsun.readers.tables.places import Sites
from siamsun.readers.tables.problems import Problems
from siamsun.readers.tables.rows import as_text
from siamsun.readers.tables.sites.rows import PlaceRows, TextColumn, limit_on
from siamsun.readers.tables.sites.titles import may_name_setting

_POINTS, _LINES, _POLYGONS = range(3)


def vector_rows(source: PathLike, plants: bool) -> PlaceRows:
    """Return the features of a file as rows, which are numbered from 1.

    Each feature of the one layer is a plant, so that no capacity counts twice or not at all. Sites come from every
    layer: each point of a multipoint is one, and an open line is none.
    """
    label = os.fspath(source)
    layers = read_layers(source, every=not plants)
    shapes = np.concatenate([layer.shapes for layer in layers])
    names = np.concatenate([layer.labels() for layer in layers])
    ids = np.concatenate([layer.codes() for layer in layers])

    points = _points_within(shapes)
    if not plants:
        points = _without_open_lines(label, shapes, points, names)
    lon_lat, feature = shapely.get_coordinates(points, return_index=True)
    if plants:
        lon_lat, feature = np.column_stack([shapely.get_x(points), shapely.get_y(points)]), np.arange(points.size)
    refuse_many(label, feature.size, *limit_on(plants))

    lon, lat = lon_lat.T
    sites = Sites(label, names[feature], ids[feature], lat, lon, rows=feature + 1)
    problems = Problems(label)
    problems.add(np.isnan(lat), sites.rows, lambda site: f"{sites.names[site]} has no geometry")
    return PlaceRows(sites, ~np.isnan(lat), _other_fields(layers, feature), problems, _origins(layers, shapes), ".")


def _points_within(shapes: np.ndarray) -> np.ndarray:
    """Return each shape's centroid or, if that falls outside a polygon, a point inside it. An empty one has None."""
    shapes = shapely.make_valid(shapes)
    points = shapely.centroid(shapes)
    is_outside = (shapely.get_dimensions(shapes) == _POLYGONS) & ~shapely.covers(shapes, points)
    points[is_outside] = shapely.point_on_surface(shapes[is_outside])
    points[shapely.is_empty(points)] = None
    return points


def _without_open_lines(label: str, shapes: np.ndarray, points: np.ndarray, names: np.ndarray) -> np.ndarray:
    """Return the points with each multipoint whole again, and None for each open line. A notice names those."""
    dimensions = shapely.get_dimensions(shapes)
    left_out = ((dimensions == _LINES) & ~shapely.is_closed(shapes)) | shapely.is_missing(points)
    if left_out.all():
        raise InputError(f"{label} has no points and no polygons. Mark each site with a point, or draw its plot.")
    if left_out.any():
        notify(f"{label}: left out {counted(int(left_out.sum()), 'feature')} with no point: {some(names[left_out])}.")
    points = np.where(dimensions == _POINTS, shapes, points)
    points[left_out] = None
    return points


def _other_fields(layers: list[Layer], feature: np.ndarray) -> list[TextColumn]:
    """Return the fields that give neither names nor codes, with the text of each of these features."""
    titles = [field for layer in layers for field in layer.fields if not _only_names(layer, field)]
    columns = []
    for title in dict.fromkeys(titles):
        cells: list[str] = []
        for layer in layers:
            cells += map(as_text, layer.fields.get(title, np.full(layer.shapes.size, "")).tolist())
        # Formats such as KML have many fields that are empty throughout.
        if any(cells):
            columns.append(TextColumn(title, [cells[index] for index in feature]))
    return columns


def _only_names(layer: Layer, field: str) -> bool:
    """Say whether a field gives names or codes. In a layer without names, its mounts may stand in for them."""
    return field in (layer.name_field, layer.code_field) and not may_name_setting(field)


def _origins(layers: list[Layer], shapes: np.ndarray) -> list[str]:
    """Return the phrases that name the fields of the names, and count the plots of land."""
    fields = dict.fromkeys(repr(field) for layer in layers for field in (layer.name_field, layer.code_field) if field)
    phrases = [f"names from {' and '.join(fields)}"] if fields else []
    if plots := int((shapely.get_dimensions(shapes) == _POLYGONS).sum()):
        phrases.append(f"a point inside each of {counted(plots, 'polygon')}")
    return phrases
