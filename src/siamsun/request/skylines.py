"""The skylines of a request's sites, from a DEM or from a table."""

from typing import TYPE_CHECKING

import numpy as np

from siamsun.core.area import spelled
from siamsun.data import builtin
from siamsun.errors import InputError, counted, notify, some
from siamsun.readers.horizons import read_horizon
from siamsun.readers.tables.places import Sites
from siamsun.relief import slopes
from siamsun.relief.skyline import Skylines
from siamsun.request.request import Request

if TYPE_CHECKING:
    from siamsun.readers.rasters.ground import Ground

_RAYS = 360
# A site that lies this far above or below the built-in heights has noticeably other air.
_TELLING_METRES = 300


def skylines_of(request: Request, places: Sites) -> Skylines | None:
    """Return the skylines of --terrain or --horizon, if any. Given both, the higher counts at each azimuth."""
    from_dem = _from_dem(request, places) if request.was_given("terrain") else None
    if not request.was_given("horizon"):
        return from_dem
    azimuths, heights = read_horizon(request.options["horizon"])
    if places.lat.size > 1:
        notify(f"--horizon gives all {counted(places.lat.size, 'site')} the same skyline.")
    from_table = Skylines.of(azimuths[None], heights[None])
    if from_dem is None:
        return from_table
    return Skylines(np.maximum(from_dem.tangents, from_table.tangents), from_dem.ground)


def _from_dem(request: Request, places: Sites) -> Skylines:
    """Return the skyline and the slope that each place has at the centre of its cell in the DEM."""
    # These bring rasterio, which an open site does not need.
    from siamsun.engine.terrain import rays_of
    from siamsun.readers.rasters.ground import open_ground
    from siamsun.request.shadows import announce_reach_at_sites

    options = request.options
    ground = open_ground("--terrain", options["terrain"], options["height_units"])
    rays = rays_of(ground, _RAYS, options["reach"])
    rows, columns = _cells_holding(ground, places)
    heights = np.empty(rows.size)
    ray_rises = np.empty((rows.size, _RAYS))
    ground_rises = np.empty((2, rows.size), np.float32)
    # The places go in the order of the rows, so that each part of the DEM is read about once.
    for place in np.argsort(rows):
        row, column = int(rows[place]), int(columns[place])
        neighbourhood = ground.heights(0, slice(row - 1, row + 2), slice(column - 1, column + 2))
        heights[place] = neighbourhood[1, 1]
        if np.isnan(heights[place]):
            raise InputError(
                f"{ground.file.label} has a void at {places.names[place]}. Fill it, as with gdal_fillnodata, or move "
                "the site."
            )
        ray_rises[place] = rays.rises(ground.heights, slice(row, row + 1), slice(column, column + 1)).ravel()
        ground_rises[:, place] = slopes.rises(neighbourhood).ravel()
    announce_reach_at_sites(ground, places.names, rows, columns, options["reach"])
    if not request.was_given("elevation") and not request.was_given("dem"):
        _notify_of_other_air(ground.file.label, places, heights)
    strides = ground.file.grid.strides(rows, columns)
    azimuths, step_metres = rays.bearings(strides)
    elevations = np.arctan(ray_rises / step_metres)
    return Skylines.of(np.degrees(azimuths), np.degrees(elevations), slopes.normals(ground_rises, strides))


def _cells_holding(ground: "Ground", places: Sites) -> tuple[np.ndarray, np.ndarray]:
    """Return the row and the column of each place in the DEM, as whole floats, and refuse places outside it."""
    grid = ground.file.grid
    rows, columns = np.floor(np.add(grid.indices(places.lat, places.lon), 0.5))
    inside = (rows >= 0) & (rows < grid.shape[0]) & (columns >= 0) & (columns < grid.shape[1])
    if not inside.all():
        raise InputError(
            f"{ground.file.label} does not cover {some(places.names[~inside])}. It spans {spelled(grid.box, 6)} "
            "(W,S,E,N): give a DEM that holds every site."
        )
    return rows, columns


def _notify_of_other_air(label: str, places: Sites, heights: np.ndarray) -> None:
    """Give a notice if the DEM's height at a place, in metres, is far from the one that its air is taken at."""
    difference = np.abs(heights - np.nan_to_num(builtin.elevation().at(places.lat, places.lon)))
    worst = difference.argmax()
    if difference[worst] > _TELLING_METRES:
        notify(
            f"{label} puts {places.names[worst]} at {heights[worst]:,.0f} m, but gives only the "
            "geometry: the air is that of a 9 km grid. For the air of that height, add --elevation."
        )
