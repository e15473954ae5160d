"""The user's own polygons, packed into a short text that travels with a result, for pictures to draw.

The text is base 64 of deflated, little-endian int32. First come the steps in a degree and the numbers of features,
polygons and rings. Then come the sizes of each of those in turn, and last each corner's step in longitude and latitude
from the corner before it.
"""

import base64
import zlib
from collections.abc import Sequence

import numpy as np
import shapely
import xarray as xr

from siamsun.core.grid import Box
from siamsun.core.region import polygons_of
from siamsun.errors import notify

TIFF_DOMAIN = "siamsun"
"""The domain of a GeoTIFF's metadata that holds the text. GDAL does not list it with the rest."""

# The text is cut into numbered attributes of the coordinate `crs`, since CDO keeps only 8,191 characters of each.
_KEY_PREFIX = "siamsun_outline_"
_PIECE_CHARACTERS = 8000
_MOST_CHARACTERS = 30_000
# No corner takes less than a character, so an outline with more corners than that is not even tried.
_MOST_CORNERS = _MOST_CHARACTERS
# Corners are kept to about a tenth of a metre, if there is room.
_MOST_STEPS_IN_DEGREE = 1_000_000
# Lines that may move by more than this share of the map's side look coarse, and the borders between features go first.
_COARSE_SHARE = 1 / 1000


def packed(polygons: Sequence[bytes], box: Box) -> dict[str, str]:
    """Return the attributes for those of some polygons that reach into a box. All are in degrees.

    The polygons are given as well-known binary. They are simplified only as far as the length of the text demands.
    """
    shapes = shapely.from_wkb(np.array(polygons, object))
    shapes = shapes[shapely.intersects(shapes, shapely.box(*box))]
    west, south, east, north = box
    coarse_degrees = _COARSE_SHARE * max(east - west, north - south)
    tolerance = 1 / _MOST_STEPS_IN_DEGREE
    simplified = shapes
    while True:
        if shapely.get_num_coordinates(simplified).sum() <= _MOST_CORNERS:
            text = _encoded(simplified, steps_in_degree=max(round(1 / tolerance), 1))
            if len(text) <= _MOST_CHARACTERS:
                return _in_pieces(text)
        tolerance *= 2
        if tolerance > coarse_degrees and shapes.size > 1:
            return packed([shapely.union_all(shapes).wkb], box)
        simplified = shapely.simplify(simplified, tolerance, preserve_topology=False)


def outline_of(data: xr.Dataset | xr.DataArray) -> np.ndarray | None:
    """Return the (feature,) polygons in degrees that travel with some maps, or None if there are none."""
    pieces = attrs_of(data)
    if not pieces:
        return None
    try:
        return _decoded("".join(pieces[key] for key in sorted(pieces)))
    except (ValueError, zlib.error):
        notify("Another program has cut short the outline of the region in this file, so the provinces are drawn.")
        return None


def attrs_of(data: xr.Dataset | xr.DataArray) -> dict[str, str]:
    """Return the attributes that hold the outline of some maps. They are none if the maps have no outline."""
    attrs = data["crs"].attrs if "crs" in data.coords else {}
    return {key: value for key, value in attrs.items() if str(key).startswith(_KEY_PREFIX)}


def _in_pieces(text: str) -> dict[str, str]:
    starts = range(0, len(text), _PIECE_CHARACTERS)
    return {f"{_KEY_PREFIX}{number}": text[start : start + _PIECE_CHARACTERS] for number, start in enumerate(starts, 1)}


def _encoded(shapes: np.ndarray, steps_in_degree: int) -> str:
    """Return the text for some shapes, whose corners are rounded to so many steps in a degree."""
    features = [polygons_of(shape) for shape in shapes[~shapely.is_empty(shapes)]]
    polygons = shapely.get_parts(features)
    rings = shapely.get_rings(polygons)
    corners = np.rint(shapely.get_coordinates(rings) * steps_in_degree)
    parts = [
        [steps_in_degree, len(features), len(polygons), len(rings)],
        shapely.get_num_geometries(features),
        shapely.get_num_interior_rings(polygons) + 1,
        shapely.get_num_coordinates(rings),
        np.diff(corners, axis=0, prepend=0).ravel(),
    ]
    numbers = np.concatenate(parts).astype("<i4")
    return base64.b64encode(zlib.compress(numbers.tobytes())).decode()


def _decoded(text: str) -> np.ndarray:
    """Return the (feature,) MultiPolygons of a text."""
    numbers = np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i4")
    steps_in_degree, *counts = numbers[:4]
    feature_sizes, polygon_sizes, ring_sizes, steps = np.split(numbers[4:], np.cumsum(counts))
    if not steps.size:
        return np.empty(0, object)
    corners = steps.reshape(-1, 2).cumsum(axis=0) / steps_in_degree
    offsets = tuple(np.cumsum([0, *sizes]) for sizes in (ring_sizes, polygon_sizes, feature_sizes))
    return shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, corners, offsets)
