"""A named area, and which cells it covers."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from siamsun.core.grid import Box, Grid
from siamsun.core.projection import Crs, metres_in_degree, transform_points
from siamsun.errors import InputError

# A cell that only shares an edge with a region is not in it. So cells are tested this far inside their edges, in the
# units of the CRS.
_INSET = 1e-9
# When a region is projected, what lies within this many degrees of the wanted box is kept.
_MARGIN_DEGREES = 0.5
# Straight edges in degrees curve on a projection, so they are first cut into pieces of at most this many degrees.
_SEGMENT_DEGREES = 0.02
# A region is cut to a frame this many cells beyond a block's outer centres, so that the cut touches no cell.
_FRAME_CELLS = 3
# An outline is followed through points at most half a cell apart, so none of it is more than a quarter of a cell from
# one. Each point marks the cells within this share of a cell, and so none that the outline crosses is missed.
_POINT_REACH_CELLS = 0.3
_SQUARE_METRES_IN_KM2 = 1e6


@dataclass(frozen=True)
class Region:
    """An area in degrees of WGS 84, unless `on` has moved it to another CRS."""

    name: str
    wkb: bytes
    """The outline as well-known binary, because GEOS objects must not be shared between threads."""
    stations: tuple[tuple[float, float], ...] = ()
    """The (lat, lon) or (y, x) of shore and island stations, whose cells are kept although the outline misses them."""

    @property
    def geometry(self) -> shapely.Geometry:
        """The outline as a new shapely object."""
        return shapely.from_wkb(self.wkb)

    @property
    def box(self) -> Box:
        """The box around the outline and the stations, in the units of the region's CRS."""
        return shapely.GeometryCollection([self.geometry, self._station_points]).bounds

    @property
    def _station_points(self) -> shapely.Geometry:
        return shapely.MultiPoint([(x, y) for y, x in self.stations])

    def on(self, crs: Crs, near: Box | None = None) -> "Region":
        """Return the region in another CRS.

        If a box of degrees is given, only the part `near` it is moved, since a projection may not reach the rest.
        """
        if crs is None:
            return self
        geometry = self.geometry
        if near:
            geometry = geometry.intersection(shapely.box(*near).buffer(_MARGIN_DEGREES))
        finely_cut = shapely.segmentize(polygons_of(geometry), _SEGMENT_DEGREES)
        projected = shapely.transform(finely_cut, partial(transform_points, None, crs), interleaved=False)
        if not np.isfinite(shapely.get_coordinates(projected)).all():
            raise InputError(f"The CRS does not reach {self.name}. For Thailand, use EPSG:32647 or EPSG:32648.")
        lat, lon = np.reshape(self.stations, (-1, 2)).T
        x, y = transform_points(None, crs, lon, lat)
        stations = tuple(zip(y.tolist(), x.tolist(), strict=True))
        return Region(self.name, shapely.make_valid(projected).wkb, stations)

    def overlaps(self, grid: Grid) -> bool:
        """Say whether a grid in the same CRS holds some of the region's area, or one of its stations."""
        rectangle = shapely.box(*grid.bounds)
        return self._station_points.intersects(rectangle) or self.share_of(grid) > 0

    def holds(self, y: np.ndarray, x: np.ndarray) -> np.ndarray:
        """Say which of these points lie inside the outline."""
        return shapely.contains_xy(self.geometry, x, y)

    def share_of(self, grid: Grid) -> float:
        """Return the share of a grid's rectangle that lies in the region, from 0 to 1."""
        inside = shapely.clip_by_rect(self.geometry, *grid.bounds)
        return inside.area / shapely.box(*grid.bounds).area

    def mask(self, y: np.ndarray, x: np.ndarray, height: float, width: float) -> np.ndarray:
        """Return a (row, column) mask of the cells that overlap the region or hold one of its stations.

        `y` and `x` are the centres of a north-first block of cells, each `height` by `width`.
        """
        kept = _cover(self.geometry, y, x, height, width).overlapping
        for station_y, station_x in self.stations:
            in_row = abs(y - station_y) <= height / 2 + _INSET
            in_column = abs(x - station_x) <= width / 2 + _INSET
            kept |= np.outer(in_row, in_column)
        return kept


def polygons_of(geometry: shapely.Geometry) -> shapely.Geometry:
    """Return the polygons of a geometry as one MultiPolygon, without any points and lines."""
    # A collection may hold MultiPolygons, so it is taken apart twice.
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty])


def areas_km2(geometry: shapely.Geometry, lat: np.ndarray, lon: np.ndarray, res: float) -> np.ndarray:
    """Return the (row, column) km² of a geometry that lie in each cell, on the WGS 84 ellipsoid.

    `lat` and `lon` are the centres of a north-first block of square cells, each `res` degrees wide.
    """
    cover = _cover(geometry, lat, lon, res, res)
    square_degrees = cover.overlapping * res**2
    rows, columns = np.nonzero(cover.overlapping & cover.near_outline)
    cut_cells = _rectangles(lat[rows], lon[columns], res, res)
    square_degrees[rows, columns] = shapely.area(shapely.intersection(geometry, cut_cells))
    metres_in_lon, metres_in_lat = metres_in_degree(lat)
    square_metres_in_square_degree = metres_in_lon * metres_in_lat
    return square_degrees * square_metres_in_square_degree[:, None] / _SQUARE_METRES_IN_KM2


class _Cover(NamedTuple):
    """How a geometry covers a block of cells, as two (row, column) masks."""

    overlapping: np.ndarray
    """The cells that share some area with the geometry."""
    near_outline: np.ndarray
    """The cells that are near enough to the outline to be covered only in part."""


def _cover(geometry: shapely.Geometry, y: np.ndarray, x: np.ndarray, height: float, width: float) -> _Cover:
    """Find how a geometry covers the north-first block of cells with these centres.

    Most cells are settled by their centres. Only those near the outline need the slow test of a whole rectangle.
    """
    frame = shapely.box(
        x[0] - _FRAME_CELLS * width,
        y[-1] - _FRAME_CELLS * height,
        x[-1] + _FRAME_CELLS * width,
        y[0] + _FRAME_CELLS * height,
    )
    framed = polygons_of(geometry.intersection(frame))
    if framed.is_empty:
        shape = (y.size, x.size)
        return _Cover(overlapping=np.zeros(shape, bool), near_outline=np.zeros(shape, bool))
    shapely.prepare(framed)
    overlapping = shapely.contains_xy(framed, x[None, :], y[:, None])
    near_outline = _cells_near(framed.boundary, y, x, height, width)
    rows, columns = np.nonzero(near_outline & ~overlapping)
    inset_cells = _rectangles(y[rows], x[columns], height - 2 * _INSET, width - 2 * _INSET)
    overlapping[rows, columns] = shapely.intersects(framed, inset_cells)
    return _Cover(overlapping, near_outline)


def _cells_near(outline: shapely.Geometry, y: np.ndarray, x: np.ndarray, height: float, width: float) -> np.ndarray:
    """Return a (row, column) mask with every cell that an outline crosses, and some that it only comes close to."""
    finely_cut = shapely.segmentize(outline, min(height, width) / 2)
    point_x, point_y = shapely.get_coordinates(finely_cut).T
    point_rows = (y[0] - point_y) / height
    point_columns = (point_x - x[0]) / width
    # A border of one cell around the block catches the points that lie outside it.
    bordered = np.zeros((y.size + 2, x.size + 2), bool)
    for row_shift in (-_POINT_REACH_CELLS, _POINT_REACH_CELLS):
        rows = np.clip(np.rint(point_rows + row_shift) + 1, 0, y.size + 1).astype(int)
        for column_shift in (-_POINT_REACH_CELLS, _POINT_REACH_CELLS):
            columns = np.clip(np.rint(point_columns + column_shift) + 1, 0, x.size + 1).astype(int)
            bordered[rows, columns] = True
    return bordered[1:-1, 1:-1]


def _rectangles(y: np.ndarray, x: np.ndarray, height: float, width: float) -> np.ndarray:
    """Return a shapely rectangle around each of these centres."""
    return shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
