"""Telling the user how far shadows are followed over a DEM, and where its edge cuts them off."""

import math

import numpy as np

from siamsun.core.area import Area
from siamsun.errors import notify, some, tell
from siamsun.readers.rasters.ground import Ground

# Ground that stands fewer degrees than this above the level takes little light.
_TELLING_DEGREES = 10
# A map's share of cells near the edge is judged at this many rows and columns.
_SAMPLE_SIDE = 200


def announce_reach_on_map(ground: Ground, area: Area, reach_km: float) -> None:
    """Say how far shadows are followed, with a notice if the DEM's edge may leave part of the area too sunny."""
    _tell_reach(reach_km)
    down, across = area.grid.window_in(ground.file.grid)
    rows = np.linspace(down.start, down.stop - 1, _SAMPLE_SIDE)
    columns = np.linspace(across.start, across.stop - 1, _SAMPLE_SIDE)
    margin = _margin_metres(ground, reach_km)
    near_edge = _metres_to_edge(ground, rows[:, None], columns) < margin
    if near_edge.any():
        notify(
            f"The edge of {ground.file.label} cuts shadows off: ground beyond it casts none. With its relief of "
            f"{ground.relief:,.0f} m, cells within {margin / 1000:.2g} km of the edge, "
            f"{max(near_edge.mean(), 0.01):.0%} of the map, may be too sunny. To avoid that, give a wider DEM and "
            "choose the area with --bbox or --region."
        )


def announce_reach_at_sites(
    ground: Ground, names: np.ndarray, rows: np.ndarray, columns: np.ndarray, reach_km: float
) -> None:
    """Say how far shadows are followed, with a notice that names those sites whose cells lie near the DEM's edge."""
    _tell_reach(reach_km)
    margin = _margin_metres(ground, reach_km)
    near_edge = _metres_to_edge(ground, rows, columns) < margin
    if near_edge.any():
        notify(
            f"The edge of {ground.file.label} is within {margin / 1000:.2g} km of {some(names[near_edge])}. Ground "
            "beyond it casts no shadow, so the figures may be too sunny: give a wider DEM."
        )


def _tell_reach(reach_km: float) -> None:
    tell(f"shadows are followed for {reach_km:g} km, or to the edge of the DEM")


def _margin_metres(ground: Ground, reach_km: float) -> float:
    """Return how far inside the DEM's edge a cell could be shaded by ground like the DEM's own that lay beyond it."""
    return min(reach_km * 1000, ground.relief / math.tan(math.radians(_TELLING_DEGREES)))


def _metres_to_edge(ground: Ground, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return the distance from the centres of these cells to the nearest edge of the DEM. The indices broadcast."""
    grid = ground.file.grid
    row_count, column_count = grid.shape
    cell_width, cell_height = np.hypot(*grid.middle_strides)
    rows_to_edge = np.minimum(rows + 0.5, row_count - 0.5 - rows)
    columns_to_edge = np.minimum(columns + 0.5, column_count - 0.5 - columns)
    return np.minimum(rows_to_edge * cell_height, columns_to_edge * cell_width)
