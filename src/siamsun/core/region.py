"""A named area, and which cells it covers."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from siamsun.core.grid import Box, Grid
from siamsun.core.projection import Crs, metres_in_degree, moved
from siamsun.errors import InputError

# A cell that only shares an edge with a region is not in it.
_INSET = 1e-9


@dataclass(frozen=True)
class Region:
    """An area in EPSG:4326, unless `on` has moved it. It is kept as WKB because GEOS objects must not be shared between
    threads."""

    name: str
    wkb: bytes
    stations: tuple[tuple[float, float], ...] = ()
    """Latitude and longitude of shore and island stations, whose cells are kept although the outline misses them."""

    @property
    def geometry(self) -> shapely.Geometry:
        return shapely.from_wkb(self.wkb)

    def on(self, crs: Crs, near: Box | None = None) -> "Region":
        """In another CRS. Only the part `near` a box of degrees is moved, since a projection may not reach the rest."""
        if crs is None:
            return self
        geometry = self.geometry.intersection(shapely.box(*near).buffer(0.5)) if near else self.geometry
        # Straight edges in degrees curve on the projection.
        points = shapely.segmentize(polygons_of(geometry), 0.02)
        shape = shapely.transform(points, partial(moved, None, crs), interleaved=False)
        if not np.isfinite(shapely.get_coordinates(shape)).all():
            raise InputError(f"The CRS does not reach {self.name}. For Thailand, use EPSG:32647 or EPSG:32648.")
        x, y = moved(None, crs, *np.reshape(self.stations, (-1, 2)).T[::-1])
        return Region(self.name, shapely.make_valid(shape).wkb, tuple(zip(y.tolist(), x.tolist(), strict=True)))

    @property
    def box(self) -> Box:
        return shapely.GeometryCollection([self.geometry, self._points]).bounds

    @property
    def _points(self) -> shapely.Geometry:
        return shapely.MultiPoint([station[::-1] for station in self.stations])

    def overlaps(self, grid: Grid) -> bool:
        rectangle = shapely.box(*grid.bounds)
        return self._points.intersects(rectangle) or self.share_of(grid) > 0

    def holds(self, y: np.ndarray, x: np.ndarray) -> np.ndarray:
        return shapely.contains_xy(self.geometry, x, y)

    def share_of(self, grid: Grid) -> float:
        """The part of the grid's rectangle that lies in the region."""
        return shapely.clip_by_rect(self.geometry, *grid.bounds).area / shapely.box(*grid.bounds).area

    def mask(self, y: np.ndarray, x: np.ndarray, height: float, width: float) -> np.ndarray:
        """Which cells of a north-first block overlap the region."""
        kept, _ = _classify(self.geometry, y, x, height, width)
        for station_y, station_x in self.stations:
            kept |= np.outer(abs(y - station_y) <= height / 2 + _INSET, abs(x - station_x) <= width / 2 + _INSET)
        return kept


def _boxes(y: np.ndarray, x: np.ndarray, height: float, width: float) -> np.ndarray:
    return shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def _classify(
    geometry: shapely.Geometry, y: np.ndarray, x: np.ndarray, height: float, width: float
) -> tuple[np.ndarray, np.ndarray]:
    """The cells that overlap the geometry, and those near enough to its edge to do so in part."""
    frame = shapely.box(x[0] - 3 * width, y[-1] - 3 * height, x[-1] + 3 * width, y[0] + 3 * height)
    piece = polygons_of(geometry.intersection(frame))
    near = np.zeros((y.size + 2, x.size + 2), bool)
    if piece.is_empty:
        return near[1:-1, 1:-1].copy(), near[1:-1, 1:-1]
    shapely.prepare(piece)
    kept = shapely.contains_xy(piece, x[None, :], y[:, None])
    edge_x, edge_y = shapely.get_coordinates(shapely.segmentize(piece.boundary, min(height, width) / 2)).T
    for dy in (-0.3, 0.3):
        for dx in (-0.3, 0.3):
            rows = np.clip(np.rint((y[0] - edge_y) / height + dy) + 1, 0, y.size + 1).astype(int)
            columns = np.clip(np.rint((edge_x - x[0]) / width + dx) + 1, 0, x.size + 1).astype(int)
            near[rows, columns] = True
    near = near[1:-1, 1:-1]
    rows, columns = np.nonzero(near & ~kept)
    inner = _boxes(y[rows], x[columns], height - 2 * _INSET, width - 2 * _INSET)
    kept[rows, columns] = shapely.intersects(piece, inner)
    return kept, near


def polygons_of(geometry: shapely.Geometry) -> shapely.Geometry:
    """The geometry without any points and lines."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty])


def areas_km2(geometry: shapely.Geometry, lat: np.ndarray, lon: np.ndarray, res: float) -> np.ndarray:
    """How much of the geometry lies in each cell of a north-first block, on the WGS 84 ellipsoid."""
    kept, near = _classify(geometry, lat, lon, res, res)
    square_degrees = kept * res**2
    rows, columns = np.nonzero(kept & near)
    square_degrees[rows, columns] = shapely.area(
        shapely.intersection(geometry, _boxes(lat[rows], lon[columns], res, res))
    )
    return square_degrees * np.prod(metres_in_degree(lat), axis=0)[:, None] / 1e6
