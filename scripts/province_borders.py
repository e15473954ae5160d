"""Redraw rough borders between provinces, with the help of points at the middle of their subdistricts.

Natural Earth's borders are good to a few hundred metres in some stretches, and tens of kilometres off in others. The
subdistricts show which is which: a true border runs about midway between those of its two provinces. So each small
cell of land goes to the province with the best sum of two odds, one from the subdistricts around it and one from the
side of the rough border on which it lies. The second counts for less where that border does not run midway.

Places are (longitude, latitude), and all lengths are in degrees.
"""

import numpy as np
import rasterio
import rasterio.features
import shapely
import shapely.geometry
from scipy import ndimage
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

CELL = 0.004
NO_PROVINCE = -1
# So many of the nearest subdistricts vote on a place, each by this power of its nearness.
VOTERS = 12
VOTE_POWER = 4
# A subdistrict's size is its mean distance from so many neighbours.
NEIGHBOURS = 4
# The next four were fitted to the Royal Thai Survey Department's borders, and rounded.
# The weight of a rough border that runs exactly midway, and the misfit at which that has fallen by a factor of e.
FULL_TRUST = 1.5
MISFIT_SCALE = 0.3
# Beyond this distance from a rough border, its odds grow only as the logarithm, since a gross error may be of any size.
SHARPNESS = 0.003
# The misfit of a border is averaged over about this distance.
STRETCH = 0.3


class Subdistricts:
    """The (subdistrict, 2) middles of subdistricts, and the index of the province of each."""

    def __init__(self, places: np.ndarray, provinces: np.ndarray) -> None:
        self.places = places
        self.provinces = provinces
        self._tree = KDTree(places)
        distances, _ = self._tree.query(places, NEIGHBOURS + 1)
        self._sizes = distances[:, 1:].mean(axis=1)

    def votes(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the (place, voter) provinces that are voted for, and the weights. A large subdistrict reaches far."""
        distances, voters = self._tree.query(places, VOTERS)
        nearness = self._sizes[voters] / (distances + CELL / 10)
        return self.provinces[voters], nearness**VOTE_POWER


def redrawn(mainland: shapely.Polygon, rough: np.ndarray, subdistricts: Subdistricts) -> list[shapely.Geometry]:
    """Return each province's share of the mainland, which the shapes `rough` tile. Its outline keeps every vertex."""
    west, south, east, north = mainland.buffer(10 * CELL).bounds
    transform = rasterio.Affine(CELL, 0, west, 0, -CELL, north)
    shape = (round((north - south) / CELL), round((east - west) / CELL))
    shapes = [(province, index) for index, province in enumerate(rough) if not province.is_empty]
    owners = rasterio.features.rasterize(shapes, shape, NO_PROVINCE, transform=transform, dtype="int16")

    rows, columns = np.nonzero(owners != NO_PROVINCE)
    centres = np.column_stack(transform * (columns + 0.5, rows + 0.5))
    owners[rows, columns] = _likeliest_owners(centres, owners[rows, columns], rough, subdistricts)
    owners = _without_exclaves(owners)

    faces = _faces(mainland, _borders(owners, transform))
    inner_points = shapely.get_coordinates(shapely.point_on_surface(faces))
    face_owners = owners[rasterio.transform.rowcol(transform, *inner_points.T)]
    return [shapely.union_all(faces[face_owners == index]) for index in range(len(rough))]


def _likeliest_owners(
    centres: np.ndarray, rough_owners: np.ndarray, rough: np.ndarray, subdistricts: Subdistricts
) -> np.ndarray:
    """Return the index of the province with the best odds at each of the (cell, 2) centres."""
    voted_for, weights = subdistricts.votes(centres)
    owners = rough_owners.copy()
    best_odds = np.full(len(centres), -np.inf)
    for index, province in enumerate(rough):
        border = province.boundary & shapely.union_all(shapely.boundary(np.delete(rough, index)))
        if border.is_empty:
            continue
        cells = np.flatnonzero((voted_for == index).any(axis=1) | (rough_owners == index))
        marks = _marks_along(border)
        trust = _trust(marks, _lead(index, *subdistricts.votes(marks)))
        distances, nearest_marks = KDTree(marks).query(centres[cells])
        depths = np.where(rough_owners[cells] == index, distances, -distances)
        odds = _lead(index, voted_for[cells], weights[cells]) + trust[nearest_marks] * np.arcsinh(depths / SHARPNESS)
        is_better = odds > best_odds[cells]
        best_odds[cells[is_better]] = odds[is_better]
        owners[cells[is_better]] = index
    return owners


def _marks_along(border: shapely.Geometry) -> np.ndarray:
    """Return (mark, 2) places at even steps along a border."""
    steps = np.arange(0, border.length, CELL / 2)
    lines = shapely.MultiLineString([part for part in shapely.get_parts(border) if part.length])
    return shapely.get_coordinates(shapely.line_interpolate_point(lines, steps))


def _lead(province: int, voted_for: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the logarithm of how many times nearer each place is to a province's subdistricts than to others."""
    # A side without a voter is taken to have one just beyond the last.
    least = weights.min(axis=1)
    ayes = np.maximum(np.sum(weights, axis=1, where=voted_for == province), least)
    noes = np.maximum(np.sum(weights, axis=1, where=voted_for != province), least)
    return np.log(ayes / noes) / VOTE_POWER


def _trust(marks: np.ndarray, leads: np.ndarray) -> np.ndarray:
    """Return the weight of a rough border at each mark, from the province's leads along it, which should be zero."""
    closeness = np.exp(-cdist(marks, marks, "sqeuclidean") / (2 * STRETCH**2))
    misfit = np.sqrt(closeness @ np.clip(leads, -1, 1) ** 2 / closeness.sum(axis=1))
    return FULL_TRUST * np.exp(-misfit / MISFIT_SCALE)


def _without_exclaves(owners: np.ndarray) -> np.ndarray:
    """Return a grid of owners in which each province is one piece. Other cells, and the sea, go to the nearest."""
    is_kept = np.zeros(owners.shape, bool)
    for index in np.unique(owners[owners != NO_PROVINCE]):
        pieces, _ = ndimage.label(owners == index)
        is_kept |= pieces == 1 + np.bincount(pieces.ravel())[1:].argmax()
    nearest = ndimage.distance_transform_edt(~is_kept, return_distances=False, return_indices=True)
    return owners[tuple(nearest)]


def _borders(owners: np.ndarray, transform: rasterio.Affine) -> shapely.Geometry:
    """Return the lines between the owners of a grid's cells, without their stairs."""
    # The outlines are joined in whole cells, in which neighbours meet exactly.
    outlines = [shapely.geometry.shape(piece).boundary for piece, _ in rasterio.features.shapes(owners)]
    lines = shapely.line_merge(shapely.union_all(outlines)).simplify(1)
    return shapely.transform(lines, lambda x, y: transform * (x, y), interleaved=False)


def _faces(mainland: shapely.Polygon, borders: shapely.Geometry) -> np.ndarray:
    """Return the polygons into which borders cut the mainland. Each border ends at a vertex that its outline has."""
    outline = mainland.exterior
    vertices = shapely.get_coordinates(outline)
    tree = KDTree(vertices)
    lines = [outline]
    for line in shapely.get_parts(borders & mainland):
        points = shapely.get_coordinates(line)
        on_outline = shapely.dwithin(outline, shapely.points(points), 1e-9)
        points[on_outline] = vertices[tree.query(points[on_outline])[1]]
        lines.append(shapely.LineString(points))
    return shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))
