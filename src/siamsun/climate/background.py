"""A background: a pattern of long-term radiation that gives a map its detail, while the stations give its level."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from siamsun.climate.thai_pattern import thai_pattern
from siamsun.core.grid import Box
from siamsun.core.period import default_year
from siamsun.physics.clearness import MID_MONTH_DAYS, analyse_months
from siamsun.physics.clearsky import clear_day

if TYPE_CHECKING:
    from siamsun.readers.rasters.sampling import Raster

_MONTH_SHARES = default_year("month").lengths / 365
# A raster is sampled on a lattice of this many places a side, which reaches this far past the stations.
_SAMPLE_SIDE = 40
_SAMPLE_MARGIN_DEGREES = 2
# Long-term radiation lies within these multiples of its median. Anything else is a spike, or nodata without a tag.
_LEAST_PLAUSIBLE = 0.25
_MOST_PLAUSIBLE = 1.6


class Pattern(NamedTuple):
    """What a background says of some places."""

    annual: np.ndarray
    """The (place,) logarithm of annual clearness."""
    seasons: np.ndarray | None
    """The (part, place) weights of the seasonal harmonics as shares of the mean, for a raster of twelve months."""


@dataclass(frozen=True)
class Background:
    """The user's raster where it has values, and the built-in pattern elsewhere."""

    name: str = "thailand"
    raster: "Raster | None" = None
    """The user's raster of long-term radiation, with one band for the year or twelve for the months."""
    level: float = 0.0
    """What brings the logarithm of the raster's clearness, whose unit is unknown, to the level of the built-in one."""
    sample: tuple[np.ndarray, np.ndarray] | None = None
    """The latitudes and longitudes of places, spread over the raster, at which it has values."""

    @classmethod
    def of(cls, name: str, raster: "Raster", lat: np.ndarray, lon: np.ndarray) -> "Background | None":
        """Return a raster as the background of stations at `lat` and `lon`, or None if it has no value around them.

        The level does not depend on the map that is asked for.
        """
        sample_lat, sample_lon = _lattice(_part_around_stations(raster.cells.box, lat, lon))
        values = raster.at(sample_lat, sample_lon)
        if np.isnan(values).all():
            return None
        median = float(np.nanmedian(values))
        raster = replace(raster, usable=(median * _LEAST_PLAUSIBLE, median * _MOST_PLAUSIBLE))

        unlevelled = cls(name, raster)
        offsets = thai_pattern(sample_lat, sample_lon) - unlevelled.from_raster(sample_lat, sample_lon).annual
        known = np.isfinite(offsets)
        if not known.any():
            return None
        return cls(name, raster, level=float(np.median(offsets[known])), sample=(sample_lat[known], sample_lon[known]))

    @property
    def has_seasons(self) -> bool:
        """Whether there is a raster with a band for each month."""
        return self.raster is not None and self.raster.count == 12

    def from_raster(self, lat: np.ndarray, lon: np.ndarray) -> Pattern:
        """Return the pattern of the user's raster alone, with NaN in its gaps."""
        assert self.raster is not None
        radiation = self.raster.at(lat, lon)
        clear_sky = clear_day(lat, MID_MONTH_DAYS[:, None])
        if not self.has_seasons:
            annual_clear_sky = (_MONTH_SHARES[:, None] * clear_sky).sum(axis=0)
            return Pattern(np.log(radiation[0] / annual_clear_sky) + self.level, None)

        # The harmonic analysis is summed month by month, since the order of a matrix product depends on its shape.
        analysis = analyse_months(np.eye(12))
        clearness = radiation / clear_sky
        parts = (analysis[:, :, None] * clearness[:, None]).sum(axis=0)
        mean = parts[0]
        return Pattern(np.log(mean) + self.level, parts[1:] / mean)

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Pattern:
        """Return the pattern at some places. The built-in one fills the gaps of the year, but not those of seasons."""
        built_in = thai_pattern(lat, lon)
        if self.raster is None:
            return Pattern(built_in, None)
        annual, seasons = self.from_raster(lat, lon)
        return Pattern(np.where(np.isnan(annual), built_in, annual), seasons)


def _part_around_stations(box: Box, lat: np.ndarray, lon: np.ndarray) -> Box:
    """Return the part of a raster's box around the stations, or all of it if it does not reach them.

    A raster of the world is thus compared with the built-in pattern only where the stations are.
    """
    west, south, east, north = box
    west = max(west, lon.min() - _SAMPLE_MARGIN_DEGREES)
    south = max(south, lat.min() - _SAMPLE_MARGIN_DEGREES)
    east = min(east, lon.max() + _SAMPLE_MARGIN_DEGREES)
    north = min(north, lat.max() + _SAMPLE_MARGIN_DEGREES)
    if west < east and south < north:
        return west, south, east, north
    return box


def _lattice(box: Box) -> tuple[np.ndarray, np.ndarray]:
    """Return the (place,) latitudes and longitudes of places that are spread evenly over a box."""
    west, south, east, north = box
    fractions = (np.arange(_SAMPLE_SIDE) + 0.5) / _SAMPLE_SIDE
    lat, lon = np.meshgrid(south + fractions * (north - south), west + fractions * (east - west))
    return lat.ravel(), lon.ravel()
