"""All that is checked about the heights of a DEM: their unit, untagged voids, impossible values, sea floor and feet.

A DEM has two uses. The ground that casts shadows is read cell by cell, so a cell that is no height can be left out,
with a notice. For the kriging's drift, GDAL averages the cells before they are seen, so such a DEM must be refused.
"""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from rasterio.io import DatasetReader

from siamsun.core.projection import Crs, is_projected, metres_in_unit
from siamsun.data import builtin
from siamsun.errors import InputError, notify
from siamsun.readers.rasters.file import RasterFile

_FOOT_METRES = 0.3048
_GRAVITY_M_S2 = 9.80665
_METRES_IN_UNIT = {
    r"|m|gpm|masl|m ?(above|a\.?s\.?l|msl).*|met(er|re)s?\b.*": 1.0,
    r"km|kilomet(er|re)s?": 1000.0,
    r"cm": 0.01,
    r"(us[ _-]?(survey[ _])?)?(ft|foot|feet)(us)?": _FOOT_METRES,
    # Geopotential, as in ERA5.
    r"m\W*2[ .]?(s\W*-2|/ ?s\W*2)|j ?(/kg|kg\W*-1)": 1 / _GRAVITY_M_S2,
}

# No ground lies outside these heights.
_LOWEST_METRES = -11_000.0
_HIGHEST_METRES = 8900.0
# Elevation models use these values as nodata without saying so. The first two could be depths of the sea.
_VOIDS_LIKE_DEPTHS = (-999, -9999)
_INT16_VOID = -32768
_VOIDS = (*_VOIDS_LIKE_DEPTHS, -32767, _INT16_VOID)
# Before averaging, those two are sought in this many rows and columns, and may make up at most this share of them.
_VOID_SEARCH_SHAPE = (1024, 1024)
_MOST_VOID_SHARE = 1e-3

# A DEM seems to hold the sea floor if more than this share of it lies below this height.
_SEA_FLOOR_SHARE = 0.02
_SEA_FLOOR_METRES = -10
# Heights seem to be feet if they average between these multiples of the land's. Land below this height cannot tell.
_LEAST_FEET_RATIO = 2.3
_MOST_FEET_RATIO = 4.7
_LOWLAND_METRES = 50


class HeightUnit(NamedTuple):
    """The unit of a DEM's heights."""

    metres: float
    """The metres in one unit."""
    is_assumed: bool
    """Whether nothing named a unit, so that the heights are taken as metres."""


def require_one_band(file: RasterFile) -> None:
    """Refuse a raster of several bands as a DEM."""
    if file.band_count > 1:
        raise InputError(
            f"{file.label} has {file.band_count} bands, and a DEM has one. Keep one, as with gdal_translate -b 1."
        )


def height_unit(file: RasterFile, height_units: str | None) -> HeightUnit:
    """Return the unit that the user gave, or else that of the file's band, or else the metre."""
    name = height_units or file.units
    spelling = unicodedata.normalize("NFKC", name).replace("−", "-").strip().lower()
    for pattern, metres in _METRES_IN_UNIT.items():
        if re.fullmatch(pattern, spelling):
            return HeightUnit(metres, is_assumed=not name)
    raise InputError(f"{file.label} is in {name!r}, which is no unit of height. Give a grid of heights in metres.")


def height_unit_with_crs(file: RasterFile, height_units: str | None, horizontal_crs: Crs) -> HeightUnit:
    """Return the unit as `height_unit` does, but ask the CRS before assuming metres. A map in feet suggests feet."""
    name = height_units or file.units or file.vertical_unit
    if not name and _is_in_feet(horizontal_crs):
        notify(f"{file.label} has a CRS in feet, so its heights are taken as feet. If not, add --height-units m.")
        name = "ft"
    return height_unit(file, name)


def _is_in_feet(crs: Crs) -> bool:
    """Say whether a CRS is projected in international feet or in US survey feet."""
    return is_projected(crs) and abs(metres_in_unit(crs) - _FOOT_METRES) < 1e-3


def is_void(values: np.ndarray) -> np.ndarray:
    """Say which values, in the file's own unit, are those that elevation models use as nodata without saying so."""
    return np.isin(values, _VOIDS)


def _is_impossible(heights: np.ndarray) -> np.ndarray:
    return (heights < _LOWEST_METRES) | (heights > _HIGHEST_METRES)


def in_metres(values: np.ndarray, metres_per_unit: float) -> np.ndarray:
    """Return a DEM's values as heights in metres, with NaN for untagged voids and impossible heights."""
    heights = values * np.float32(metres_per_unit)
    return np.where(is_void(values) | _is_impossible(heights), np.nan, heights)


def check_left_out(label: str, left_out: np.ndarray) -> None:
    """Judge the values that `in_metres` took for no heights. A few different ones are voids, and more a wrong unit."""
    different = np.unique(left_out)
    if different.size > len(_VOIDS):
        raise _impossible_heights(label, different)
    if different.size:
        notify(f"{label} holds {different[0]:g} as if it were a height. Such cells are taken as voids.")


def nodata_for_averaging(label: str, dataset: DatasetReader) -> float | None:
    """Return the one value that GDAL is to leave out of its averages: the tagged one, or else the usual one.

    A DEM without a tag is refused if it holds many voids that would pass for depths.
    """
    if dataset.nodata is not None:
        return dataset.nodata
    thinned = dataset.read(1, out_shape=_VOID_SEARCH_SHAPE)
    if np.isin(thinned, _VOIDS_LIKE_DEPTHS).mean() > _MOST_VOID_SHARE:
        raise InputError(f"{label} holds −999 or −9999 as if it were a height. Tag it as nodata (gdal_edit -a_nodata).")
    if dataset.dtypes[0].startswith("float"):
        return np.nan
    if dataset.dtypes[0] == "int16":
        return _INT16_VOID
    return None


def check_averaged(label: str, heights: np.ndarray) -> None:
    """Refuse averaged heights in metres if any is impossible, since what made it so can no longer be left out."""
    if _is_impossible(heights).any():
        raise _impossible_heights(label, heights)


def _impossible_heights(label: str, heights: np.ndarray) -> InputError:
    return InputError(
        f"{label} has heights from {heights.min():,.6g} to {heights.max():,.6g}, which no ground has in metres. If "
        "they are feet, add --height-units ft. If some stand for nodata, tag them as such."
    )


def notify_of_sea_floor(label: str, heights: np.ndarray) -> None:
    """Give notice if many of these heights in metres lie under the sea. A use that sets depths to 0 needs none."""
    if np.mean(heights < _SEA_FLOOR_METRES) > _SEA_FLOOR_SHARE:
        notify(
            f"{label} goes down to {heights.min():,.0f} m, which is taken as dry ground. If that is the sea floor, "
            "set it to 0 first."
        )


def notify_of_feet(label: str, mean_height: float, lat: np.ndarray, lon: np.ndarray) -> None:
    """Give notice if a DEM's mean, taken as metres, is about 3.3 times that of the built-in heights at its places."""
    land_heights = builtin.elevation().at(lat, lon)
    if np.isnan(land_heights).all():
        return
    land_height = np.nanmean(land_heights)
    if land_height > _LOWLAND_METRES and _LEAST_FEET_RATIO < mean_height / land_height < _MOST_FEET_RATIO:
        notify(
            f"{label} averages {mean_height:,.0f}, where the land is about {land_height:,.0f} m high. Its heights are "
            "taken as metres; if they are feet, add --height-units ft."
        )
