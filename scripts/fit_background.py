"""Fitting the built-in background to Global Solar Atlas. rebuild_tables.py calls this, and no station is used."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
import xarray as xr

from siamsun.climate import thai_pattern as pattern
from siamsun.physics.clearsky import clear_day
from siamsun.readers.vectors import provinces

# The broad bumps stand on a lattice with this spacing. A bump's width is the SD of its Gaussian.
SPACING_DEGREES = 0.6
BROAD_WIDTH_DEGREES = 0.42
NARROW_WIDTH_DEGREES = 0.15
NARROW_BUMP_COUNT = 35
# The ridge penalty on the weight of each term of the terrain, and on that of each bump.
TERRAIN_PENALTY = 1e-3
BUMP_PENALTY = 0.05
# A cell beside Thailand has this weight in the fit, where one inside has 1.
OUTSIDE_WEIGHT = 0.3
# In the placing of a narrow bump, a cell from this height up has this weight, where a lowland one has 1.
HIGHLAND_KM = 0.3
HIGHLAND_WEIGHT = 0.3
POSITION_DECIMALS = 3
WEIGHT_DECIMALS = 4


class Atlas(NamedTuple):
    """The Atlas over the pattern's grid, as (row, column) arrays. Each of its cells is four of the pattern's."""

    lat: np.ndarray
    lon: np.ndarray
    log_clearness: np.ndarray
    """The logarithm of annual clearness, or NaN where the Atlas has no value."""


def read_atlas(path: Path) -> Atlas:
    """Read the Atlas's annual `ghi`, in MJ/m²/day at 10′."""
    row_lat = pattern.LAT.reshape(-1, 2).mean(axis=1)
    column_lon = pattern.LON.reshape(-1, 2).mean(axis=1)
    ghi = xr.load_dataset(path)["ghi"].sel(lat=row_lat, lon=column_lon, method="nearest").to_numpy()
    clear_sky = clear_day(row_lat[:, None], np.arange(1, 366)).mean(axis=1, keepdims=True)
    lon, lat = np.meshgrid(column_lon, row_lat)
    return Atlas(lat, lon, np.log(ghi / clear_sky))


def terrain_on_atlas() -> np.ndarray:
    """Return the (term, row, column) terms of the terrain, averaged over the Atlas's cells."""
    terms = pattern.terrain_terms()
    return terms.reshape(len(terms), pattern.LAT.size // 2, 2, -1, 2).mean(axis=(2, 4))


def bumps_on_atlas(bumps: np.ndarray) -> np.ndarray:
    """Return the (bump, row, column) means over the Atlas's cells of bumps, given as latitude, longitude and width."""
    lat, lon, width = bumps.T
    by_row, by_column = pattern.bump_profiles(lat, lon, width)
    by_row = by_row.reshape(len(bumps), -1, 2).mean(axis=2)
    by_column = by_column.reshape(len(bumps), -1, 2).mean(axis=2)
    return by_row[:, :, None] * by_column[:, None]


def bumps_at(lat: np.ndarray, lon: np.ndarray, width: float) -> np.ndarray:
    """Return the (bump, 3) latitude, longitude and width of bumps at some places."""
    return np.column_stack([lat, lon, np.full(lat.size, width)]).round(POSITION_DECIMALS)


def broad_bumps(area: shapely.Geometry) -> np.ndarray:
    """Return the bumps of the lattice that stand within an area."""
    lat, lon = np.mgrid[pattern.SOUTH : pattern.NORTH : SPACING_DEGREES, pattern.WEST : pattern.EAST : SPACING_DEGREES]
    within = shapely.contains_xy(area, lon, lat)
    return bumps_at(lat[within], lon[within], BROAD_WIDTH_DEGREES)


def ridge_regression(design: np.ndarray, target: np.ndarray, cell_weight: np.ndarray, terrain_count: int) -> np.ndarray:
    """Return the rounded weights of a (term, cell) design, whose terms are the constant, the terrain and the bumps."""
    penalty = np.full(len(design), BUMP_PENALTY)
    penalty[0] = 0
    penalty[1 : 1 + terrain_count] = TERRAIN_PENALTY
    normal_matrix = (design * cell_weight) @ design.T + np.diag(penalty)
    return np.linalg.solve(normal_matrix, design @ (cell_weight * target)).round(WEIGHT_DECIMALS)


def fit_background(path: Path) -> dict[str, Any]:
    """Return the contents of background.json, fitted by ridge regression to the Atlas in and beside Thailand.

    Each narrow bump goes where most is still missed, with the lowlands counting most, since that is where people build.
    """
    atlas = read_atlas(path)
    country = provinces().region().geometry
    with_margin = country.buffer(SPACING_DEGREES / 2)
    has_value = np.isfinite(atlas.log_clearness)
    inside = shapely.contains_xy(country, atlas.lon, atlas.lat) & has_value
    used = shapely.contains_xy(with_margin, atlas.lon, atlas.lat) & has_value

    # From here on, a cell is one of those that are used.
    target = atlas.log_clearness[used] - atlas.log_clearness[inside].mean()
    cell_weight = np.where(inside[used], 1, OUTSIDE_WEIGHT)
    terrain = terrain_on_atlas()[:, used]
    height_km = terrain[0]
    placing_weight = np.where(height_km < HIGHLAND_KM, 1, HIGHLAND_WEIGHT)
    candidates = bumps_at(atlas.lat[inside], atlas.lon[inside], NARROW_WIDTH_DEGREES)
    candidate_terms = bumps_on_atlas(candidates)[:, used]

    bumps = broad_bumps(with_margin)
    design = np.vstack([np.ones(target.size), terrain, bumps_on_atlas(bumps)[:, used]])
    weights = ridge_regression(design, target, cell_weight, len(terrain))
    for _ in range(NARROW_BUMP_COUNT):
        miss = target - weights @ design
        best = np.abs(candidate_terms @ (miss * cell_weight * placing_weight)).argmax()
        bumps = np.vstack([bumps, candidates[best]])
        design = np.vstack([design, candidate_terms[best]])
        weights = ridge_regression(design, target, cell_weight, len(terrain))

    miss = target - weights @ design
    rms = np.sqrt(np.mean(miss[inside[used]] ** 2))
    print(
        f"The background has {weights.size} weights, and misses {inside.sum():,} cells of the Atlas by {rms:.2%} RMS."
    )
    (constant,), terrain_weights, bump_weights = np.split(weights, [1, 1 + len(terrain)])
    return {
        "constant": constant,
        "terrain": terrain_weights.tolist(),
        "bumps": np.column_stack([bumps, bump_weights]).tolist(),
    }
