"""The user's DEM for the kriging's drift and the air: checked, and resampled to 30″."""

from dataclasses import replace
from typing import Any

import numpy as np

from siamsun.core.grid import Box
from siamsun.errors import InputError, notify
from siamsun.interpolation.elevation import Elevation
from siamsun.readers.rasters.file import BAND, RasterFile
from siamsun.readers.rasters.heights import checked_heights, height_unit, require_one_band
from siamsun.readers.rasters.lattice import placed, resampled
from siamsun.readers.rasters.likeness import is_far_below_land, notify_of_low_heights, notify_of_sea_floor
from siamsun.readers.rasters.opening import open_raster_file
from siamsun.readers.rasters.survey import FINE_METRES

# A DEM that is less than this many metres across may hold no whole cell of the lattice.
_LEAST_SPAN_METRES = 3000
_NO_SHADE = (
    "--dem gives only heights for the climate, as means over about 1 km, and casts no shade. For shadows, map it with "
    "siamsun terrain, or give it to siamsun site as --terrain."
)


def read_dem(source: Any, box: Box, height_units: str | None = None) -> Elevation:
    """Return the heights in and around `box`, in metres, with depths as 0.

    `height_units` overrides the unit that the file names.
    """
    file = open_raster_file("--dem", source)
    _check_bands(file)
    unit = height_unit(file, height_units)
    raster = placed(file, box)
    heights, sample, compared = checked_heights(raster, unit)
    elevation = resampled(heights, box)
    known = elevation.heights[np.isfinite(elevation.heights)]
    if not known.size:
        span = min(raster.file.shape) * raster.cell_metres
        if sample.size and span < _LEAST_SPAN_METRES:
            raise InputError(f"{file.label} is only {span:,.0f} m across, too small to serve. {_NO_SHADE}")
        raise InputError(f"{file.label} has only nodata over the map and the stations. Leave it out.")
    if raster.cell_metres < FINE_METRES:
        notify(f"{file.label} has cells of {raster.cell_metres:.2g} m, but {_NO_SHADE}")
    if is_far_below_land(compared):
        notify_of_low_heights(file.label, compared, "The air would be too warm.")
    notify_of_sea_floor(file.label, known, "and its depths are taken as 0 m, the level of the sea.")
    return replace(elevation, heights=np.maximum(elevation.heights, 0))


def _check_bands(file: RasterFile) -> None:
    """Refuse a picture, and bands along a dimension such as time. Of bands that are only numbered, the first serves."""
    if file.band_count == 1:
        return
    is_picture = file.dtype == "uint8" and file.band_count >= 3
    if is_picture or file.band_labels().dimension != BAND:
        require_one_band(file)
    notify(f"{file.label} has {file.band_count} bands. The first is taken as the heights, and the others are not used.")
