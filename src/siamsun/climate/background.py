"""A background: a pattern of long-term radiation that gives a map its detail, while the stations give its level."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from siamsun.climate.thai_pattern import thai_pattern
from siamsun.core.period import default_year
from siamsun.physics.clearness import MID_MONTH_DAYS, analyse_months
from siamsun.physics.clearsky import clear_day

if TYPE_CHECKING:
    from siamsun.readers.rasters import Raster

_MONTH_SHARES = default_year("month").lengths / 365
_SAMPLE_SIDE = 40
# Long-term radiation lies within these multiples of its median. Anything else is a spike, or nodata without a tag.
_PLAUSIBLE = 0.25, 1.6


@dataclass(frozen=True)
class Background:
    """The user's raster where it has values, and the built-in pattern elsewhere."""

    name: str = "thailand"
    raster: "Raster | None" = None
    level: float = 0.0
    """What brings the logarithm of the raster's clearness, whose unit is unknown, to the level of the built-in one."""
    sample: tuple[np.ndarray, np.ndarray] | None = None
    """Places spread over the raster at which it has values."""

    @classmethod
    def of(cls, name: str, raster: "Raster", lat: np.ndarray, lon: np.ndarray) -> "Background | None":
        """With the stations at `lat` and `lon`. It is None if the raster has no value around them. The level does not
        depend on the map that is asked for."""
        west, south, east, north = raster.cells.box
        # A raster of the world is compared with the built-in pattern only around the stations, if it reaches them.
        near = max(west, lon.min() - 2), max(south, lat.min() - 2), min(east, lon.max() + 2), min(north, lat.max() + 2)
        west, south, east, north = near if near[0] < near[2] and near[1] < near[3] else (west, south, east, north)
        steps = (np.arange(_SAMPLE_SIDE) + 0.5) / _SAMPLE_SIDE
        lats, lons = (
            axis.ravel() for axis in np.meshgrid(south + steps * (north - south), west + steps * (east - west))
        )
        values = raster.at(lats, lons)
        if np.isnan(values).all():
            return None
        usual = float(np.nanmedian(values))
        raster = replace(raster, usable=(usual * _PLAUSIBLE[0], usual * _PLAUSIBLE[1]))
        gap = thai_pattern(lats, lons) - cls(name, raster).own(lats, lons)[0]
        known = np.isfinite(gap)
        return cls(name, raster, float(np.median(gap[known])), (lats[known], lons[known])) if known.any() else None

    @property
    def has_seasons(self) -> bool:
        return self.raster is not None and self.raster.count == 12

    def own(self, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        """From the raster, with NaN in its gaps: the logarithm of annual clearness and, if it has twelve months, the
        (part, place) weights of their harmonics as shares of the mean."""
        assert self.raster is not None
        values, clear = self.raster.at(lat, lon), clear_day(lat, MID_MONTH_DAYS[:, None])
        shares = _MONTH_SHARES[:, None]
        if not self.has_seasons:
            return np.log(values[0] / (shares * clear).sum(axis=0)) + self.level, None
        parts = (analyse_months(np.eye(12))[:, :, None] * (values / clear)[:, None]).sum(axis=0)
        return np.log(parts[0]) + self.level, parts[1:] / parts[0]

    def at(self, lat: np.ndarray, lon: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        """As `own`, with the built-in pattern in the gaps of the first."""
        if self.raster is None:
            return thai_pattern(lat, lon), None
        annual, seasons = self.own(lat, lon)
        return np.where(np.isnan(annual), thai_pattern(lat, lon), annual), seasons
