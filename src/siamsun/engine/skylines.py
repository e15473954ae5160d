"""The skylines of a request's sites, from a DEM or from a table."""

import numpy as np

from siamsun.data import builtin
from siamsun.engine.area import spelled
from siamsun.errors import InputError, counted, notify, some
from siamsun.options.products import Options
from siamsun.readers.horizons import read_horizon
from siamsun.readers.tables.places import Sites
from siamsun.relief import slopes
from siamsun.relief.skyline import Skylines

_RAYS, _TELLING_METRES = 360, 300


def skylines_of(options: Options, places: Sites) -> Skylines | None:
    """Given both, the higher one counts at each azimuth."""
    found = None if options["terrain"] is None else _from_dem(options, places)
    if options["horizon"] is None:
        return found
    azimuths, heights = read_horizon(options["horizon"])
    if places.lat.size > 1:
        notify(f"--horizon gives all {counted(places.lat.size, 'site')} the same skyline.")
    own = Skylines.of(azimuths[None], heights[None])
    return Skylines(np.maximum(found.tangents, own.tangents), found.ground) if found else own


def _from_dem(options: Options, places: Sites) -> Skylines:
    """Each is seen from the centre of the cell that holds the place."""
    from siamsun.engine.terrain import cut_off, rays_of, tell_reach
    from siamsun.readers.ground import open_ground

    ground, reach = open_ground("--terrain", options["terrain"], options["height_units"]), options["reach"]
    grid, label, rays = ground.file.grid, ground.file.label, rays_of(ground, _RAYS, reach)
    rows, columns = np.floor(np.add(grid.indices(places.lat, places.lon), 0.5))
    if not (inside := (rows >= 0) & (rows < grid.shape[0]) & (columns >= 0) & (columns < grid.shape[1])).all():
        raise InputError(
            f"{label} does not cover {some(places.names[~inside])}. It spans {spelled(grid.box, 6)} (W,S,E,N): give a "
            "DEM that holds every site."
        )
    heights = np.empty(rows.size)
    rises, leans = np.empty((rows.size, _RAYS)), np.empty((2, rows.size), np.float32)
    # In the order of the rows, so that each part of the DEM is read about once.
    for i in np.argsort(rows):
        row, column = int(rows[i]), int(columns[i])
        around = ground.heights(0, slice(row - 1, row + 2), slice(column - 1, column + 2))
        if np.isnan(around[1, 1]):
            raise InputError(
                f"{label} has a void at {places.names[i]}. Fill it, as with gdal_fillnodata, or move the site."
            )
        rises[i] = rays.rises(ground.heights, slice(row, row + 1), slice(column, column + 1)).ravel()
        leans[:, i], heights[i] = slopes.rises(around).ravel(), around[1, 1]
    tell_reach(reach)
    near, km = cut_off(ground, rows, columns, reach)
    if near.any():
        notify(
            f"The edge of {label} is within {km:.2g} km of {some(places.names[near])}. Ground beyond it casts no "
            "shadow, so the figures may be too sunny: give a wider DEM."
        )
    apart = np.abs(heights - np.nan_to_num(builtin.elevation().at(places.lat, places.lon)))
    if options["elevation"] is None and options["dem"] is None and apart.max() > _TELLING_METRES:
        notify(
            f"{label} puts {places.names[apart.argmax()]} at {heights[apart.argmax()]:,.0f} m, but gives only the "
            "geometry: the air is that of a 9 km grid. For the air of that height, add --elevation."
        )
    strides = grid.strides(rows, columns)
    azimuths, metres = rays.bearings(strides)
    return Skylines.of(np.degrees(azimuths), np.degrees(np.arctan(rises / metres)), slopes.normals(leans, strides))
