"""Fitting the built-in background to Global Solar Atlas. rebuild_tables.py calls this; no station is used."""

from pathlib import Path

import numpy as np
import shapely
import xarray as xr

from siamsun.climate import thai_pattern as pattern
from siamsun.physics.clearsky import clear_day
from siamsun.readers.vectors import provinces

# In degrees: the lattice of the broad bumps, their width, and that of the narrow ones.
SPACING, BROAD, NARROW = 0.6, 0.42, 0.15
NARROW_BUMPS = 35
TERRAIN_RIDGE, BUMP_RIDGE = 1e-3, 0.05


def coarse(terms: np.ndarray) -> np.ndarray:
    """Each of the Atlas's cells is the mean of four of ours."""
    return terms.reshape(len(terms), pattern.LAT.size // 2, 2, -1, 2).mean(axis=(2, 4))


def bumps_at(bumps: np.ndarray) -> np.ndarray:
    down, across = (profile.reshape(len(bumps), -1, 2).mean(axis=2) for profile in pattern.bump_profiles(*bumps.T))
    return down[:, :, None] * across[:, None]


def fit_background(atlas: Path) -> dict:
    """By ridge regression on the cells in and beside Thailand. Each narrow bump goes where most is still missed,
    with the lowlands counting most, since that is where people build."""
    lat, lon = (axis.reshape(-1, 2).mean(axis=1) for axis in (pattern.LAT, pattern.LON))
    ghi = xr.load_dataset(atlas)["ghi"].sel(lat=lat, lon=lon, method="nearest").to_numpy()
    lon, lat = np.meshgrid(lon, lat)
    country = provinces().region().geometry
    margin = country.buffer(SPACING / 2)
    inside, used = (shapely.contains_xy(shape, lon, lat) & np.isfinite(ghi) for shape in (country, margin))
    target = np.log(ghi / clear_day(lat[:, :1], np.arange(1, 366)).mean(axis=1, keepdims=True))
    target, weight = (target - target[inside].mean())[used], np.where(inside[used], 1, 0.3)
    y, x = np.mgrid[pattern.SOUTH : pattern.NORTH : SPACING, pattern.WEST : pattern.EAST : SPACING]
    bumps = np.stack([y, x, np.full(x.shape, BROAD)], axis=-1)[shapely.contains_xy(margin, x, y)].round(3)
    candidates = np.column_stack([lat[inside], lon[inside], np.full(inside.sum(), NARROW)]).round(3)
    terrain, narrow = coarse(pattern.terrain_terms())[:, used], bumps_at(candidates)[:, used]
    design, lowland = np.vstack([np.ones(target.size), terrain, bumps_at(bumps)[:, used]]), terrain[0] < 0.3
    for added in range(NARROW_BUMPS + 1):
        ridge = np.diag([0, *[TERRAIN_RIDGE] * len(terrain), *[BUMP_RIDGE] * len(bumps)])
        weights = np.linalg.solve((design * weight) @ design.T + ridge, design @ (weight * target)).round(4)
        miss = target - weights @ design
        if added < NARROW_BUMPS:
            best = np.abs(narrow @ (miss * weight * np.where(lowland, 1, 0.3))).argmax()
            bumps, design = np.vstack([bumps, candidates[best]]), np.vstack([design, narrow[best]])
    rms = np.sqrt(np.mean(miss[inside[used]] ** 2))
    print(
        f"The background has {weights.size} weights, and misses {inside.sum():,} cells of the Atlas by {rms:.2%} RMS."
    )
    return {
        "constant": weights[0],
        "terrain": weights[1 : 1 + len(terrain)].tolist(),
        "bumps": np.column_stack([bumps, weights[1 + len(terrain) :]]).tolist(),
    }
