"""Bilinear interpolation between the centres of a grid, which may be uneven and may have gaps."""

import numpy as np

# Centres further apart than this many usual steps are no neighbours.
_WIDEST = 20


def neighbours(centres: np.ndarray, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The centre before each place and the way to the next, 0–1; NaN beyond the outer cells' edges."""
    before = (np.searchsorted(centres, places) - 1).clip(0, centres.size - 2)
    way = (places - centres[before]) / (centres[before + 1] - centres[before])
    # A file that reaches past 180° has a wide gap among its longitudes, which is no part of it.
    steps = np.diff(centres)
    bridged = steps[before] <= _WIDEST * np.median(steps)
    return before, np.where(bridged & (np.abs(way - 0.5) <= 1 + 1e-6), way.clip(0, 1), np.nan)


def blend(values: np.ndarray, row: np.ndarray, down: np.ndarray, column: np.ndarray, across: np.ndarray) -> np.ndarray:
    """(layer, place) from (layer, row, column) values and what `neighbours` gives along each axis. A place that lies
    mostly among gaps is a gap."""
    total, weights = np.zeros((2, len(values), row.size))
    for dy, dx in np.ndindex(2, 2):
        corner = values[:, row + dy, column + dx]
        weight = (down if dy else 1 - down) * (across if dx else 1 - across) * np.isfinite(corner)
        total, weights = total + weight * np.nan_to_num(corner), weights + weight
    return total / np.where(weights > 0.25 - 1e-9, weights, np.nan)
