"""A DEM's heights in metres, whatever they are used for: their unit, their voids, and the checks of a sample."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.projection import Crs, is_projected, metres_in_unit
from siamsun.errors import InputError, notify
from siamsun.readers.rasters.collar import has_inland_collar, is_inland
from siamsun.readers.rasters.file import RasterFile
from siamsun.readers.rasters.lengths import FOOT_METRES, metres_in
from siamsun.readers.rasters.likeness import Compared, notify_of_unlikely_heights
from siamsun.readers.rasters.survey import PlacedRaster, flattened, sample_of
from siamsun.readers.rasters.voids import VOIDS, in_metres

_LEAST_CELL_METRES = 0.009


class HeightUnit(NamedTuple):
    """The unit of a DEM's heights."""

    metres: float
    """The metres in one unit."""
    is_assumed: bool
    """Whether nothing named a unit, so that the heights are taken as metres."""


@dataclass(frozen=True)
class Heights:
    """A DEM whose heights are read when they are asked for."""

    raster: PlacedRaster
    metres_per_unit: float
    has_collar: bool
    """Whether zeros are voids where they lie inland."""

    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """Return the (row, column) float32 metres of a window that counts from the north-west, with NaN for voids."""
        heights = in_metres(self.raster.file.read_from_north(rows, columns), self.metres_per_unit)
        if self.has_collar and (is_zero := heights == 0).any():
            heights[is_zero & is_inland(self.raster.land(rows, columns))] = np.nan
        return heights


class Checked(NamedTuple):
    """A DEM, with what the check of a sample of its cells has found."""

    heights: Heights
    known: np.ndarray
    """The (cell,) heights of the sample in metres, without its voids."""
    compared: Compared


def checked_heights(raster: PlacedRaster, unit: HeightUnit) -> Checked:
    """Check a sample of a DEM. Impossible heights are refused if there are many, and all else gets a notice."""
    label = raster.file.label
    _check_cell_size(raster)
    sample = sample_of(raster)
    values = flattened(square.values for square in sample)
    heights = in_metres(values, unit.metres)
    _check_left_out(label, values[np.isfinite(values) & np.isnan(heights)])
    has_collar = has_inland_collar(raster, sample, unit.metres)
    if has_collar:
        heights[(heights == 0) & flattened(is_inland(square.land) for square in sample)] = np.nan
    compared = Compared.of(heights, sample)
    notify_of_unlikely_heights(label, compared, unit.is_assumed)
    return Checked(Heights(raster, unit.metres, has_collar), heights[np.isfinite(heights)], compared)


def require_one_band(file: RasterFile) -> None:
    """Refuse a raster of several bands as a DEM."""
    if file.band_count > 1:
        raise InputError(
            f"{file.label} has {file.band_count} bands, and a DEM has one. Keep one, as with gdal_translate -b 1."
        )


def height_unit(file: RasterFile, height_units: str | None) -> HeightUnit:
    """Return the unit that the user gave, or else that of the band or of the CRS, or else the metre."""
    name = height_units or file.units or file.vertical_unit
    if not name and _is_in_feet(file.crs):
        notify(f"{file.label} has a CRS in feet, so its heights are taken as feet. If not, add --height-units m.")
        name = "ft"
    metres = metres_in(name)
    if metres is None:
        raise InputError(f"{file.label} is in {name!r}, which is no unit of height. Give a grid of heights in metres.")
    return HeightUnit(metres, is_assumed=not name)


def _is_in_feet(crs: Crs) -> bool:
    """Say whether a CRS is projected in international feet or in US survey feet."""
    return is_projected(crs) and abs(metres_in_unit(crs) - FOOT_METRES) < 1e-3


def _check_cell_size(raster: PlacedRaster) -> None:
    """Refuse a DEM whose coordinates cannot be those of the CRS that it names."""
    label = raster.file.label
    if not np.isfinite(raster.cell_metres):
        raise lies_nowhere(label)
    if raster.cell_metres < _LEAST_CELL_METRES:
        raise InputError(
            f"{label} has cells of {raster.cell_metres:.2g} m in the CRS that it names. If they are degrees, assign "
            "EPSG:4326."
        )


def lies_nowhere(label: str) -> InputError:
    """Return the error for a DEM whose coordinates lie beyond the reach of its CRS."""
    return InputError(f"{label} lies nowhere on the Earth in the CRS that it names. Assign the right one.")


def _check_left_out(label: str, left_out: np.ndarray) -> None:
    """Judge the values that `in_metres` took for no heights. A few different ones are voids, and more a wrong unit."""
    different = np.unique(left_out)
    if different.size > len(VOIDS):
        raise InputError(
            f"{label} has heights from {different[0]:,.6g} to {different[-1]:,.6g}, which no ground has in metres. If "
            "they are feet, add --height-units ft; if decimetres, scale them, as with gdal_edit -scale 0.1. If some "
            "stand for nodata, tag them as such."
        )
    if different.size:
        notify(f"{label} holds {different[0]:g} as if it were a height. Such cells are taken as voids.")
