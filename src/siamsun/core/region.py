"""A named area, and which cells it covers."""

from dataclasses import dataclass

import numpy as np
import shapely

from siamsun.core.grid import Box, Grid

# A cell that only shares an edge with a region is not in it.
_INSET = 1e-9
_EQUATORIAL_KM, _ECCENTRICITY2 = 6378.137, 0.00669437999014


@dataclass(frozen=True)
class Region:
    """An area in EPSG:4326, kept as WKB because GEOS objects must not be shared between threads."""

    name: str
    wkb: bytes
    stations: tuple[tuple[float, float], ...] = ()
    """Latitude and longitude of shore and island stations, whose cells are kept although the outline misses them."""

    @property
    def geometry(self) -> shapely.Geometry:
        return shapely.from_wkb(self.wkb)

    @property
    def box(self) -> Box:
        return shapely.GeometryCollection([self.geometry, self._points]).bounds

    @property
    def _points(self) -> shapely.Geometry:
        return shapely.MultiPoint([station[::-1] for station in self.stations])

    def overlaps(self, grid: Grid) -> bool:
        return self.share_of(grid) > 0 or self._points.intersects(shapely.box(*grid.box))

    def holds(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        return shapely.contains_xy(self.geometry, lon, lat)

    def share_of(self, grid: Grid) -> float:
        """The part of the grid's rectangle that lies in the region."""
        rectangle = shapely.box(*grid.box)
        return self.geometry.intersection(rectangle).area / rectangle.area

    def mask(self, lat: np.ndarray, lon: np.ndarray, res: float) -> np.ndarray:
        """Which cells of a north-first block overlap the region."""
        kept, _ = _classify(self.geometry, lat, lon, res)
        for station_lat, station_lon in self.stations:
            kept |= np.outer(abs(lat - station_lat) <= res / 2 + _INSET, abs(lon - station_lon) <= res / 2 + _INSET)
        return kept


def _boxes(lat: np.ndarray, lon: np.ndarray, half: float) -> np.ndarray:
    return shapely.box(lon - half, lat - half, lon + half, lat + half)


def _classify(
    geometry: shapely.Geometry, lat: np.ndarray, lon: np.ndarray, res: float
) -> tuple[np.ndarray, np.ndarray]:
    """The cells that overlap the geometry, and those near enough to its edge to do so in part."""
    frame = shapely.box(lon[0] - 3 * res, lat[-1] - 3 * res, lon[-1] + 3 * res, lat[0] + 3 * res)
    piece = polygons_of(geometry.intersection(frame))
    near = np.zeros((lat.size + 2, lon.size + 2), bool)
    if piece.is_empty:
        return near[1:-1, 1:-1].copy(), near[1:-1, 1:-1]
    shapely.prepare(piece)
    kept = shapely.contains_xy(piece, lon[None, :], lat[:, None])
    x, y = shapely.get_coordinates(shapely.segmentize(piece.boundary, res / 2)).T
    for dy in (-0.3, 0.3):
        for dx in (-0.3, 0.3):
            rows = np.clip(np.rint((lat[0] - y) / res + dy) + 1, 0, lat.size + 1).astype(int)
            columns = np.clip(np.rint((x - lon[0]) / res + dx) + 1, 0, lon.size + 1).astype(int)
            near[rows, columns] = True
    near = near[1:-1, 1:-1]
    rows, columns = np.nonzero(near & ~kept)
    kept[rows, columns] = shapely.intersects(piece, _boxes(lat[rows], lon[columns], res / 2 - _INSET))
    return kept, near


def polygons_of(geometry: shapely.Geometry) -> shapely.Geometry:
    """The geometry without any points and lines."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty])


def areas_km2(geometry: shapely.Geometry, lat: np.ndarray, lon: np.ndarray, res: float) -> np.ndarray:
    """How much of the geometry lies in each cell of a north-first block, on the WGS 84 ellipsoid."""
    kept, near = _classify(geometry, lat, lon, res)
    square_degrees = kept * res**2
    rows, columns = np.nonzero(kept & near)
    square_degrees[rows, columns] = shapely.area(
        shapely.intersection(geometry, _boxes(lat[rows], lon[columns], res / 2))
    )
    phi = np.radians(lat)[:, None]
    scale = (1 - _ECCENTRICITY2) * np.cos(phi) / (1 - _ECCENTRICITY2 * np.sin(phi) ** 2) ** 2
    return square_degrees * scale * np.radians(_EQUATORIAL_KM) ** 2
