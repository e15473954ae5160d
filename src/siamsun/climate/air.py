"""Seasonal curves of the air's temperature, its daily range and its dew point, at any place."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.interpolation.drift import Drift, Places
from siamsun.interpolation.elevation import Elevation
from siamsun.interpolation.surface import Kriging
from siamsun.interpolation.variogram import Variogram
from siamsun.physics import air
from siamsun.physics.clearness import seasonal_curves, to_parts
from siamsun.physics.sun import STANDARD_LONGITUDE

QUANTITIES = ("mean", "range", "dew")
# Only its form matters: a range of 8°, with a twentieth of the sill for a station's own surroundings.
_VARIOGRAM = Variogram(0.95, 8.0, 0.05)
_LIMITS = {"mean": (-40, 45), "range": (1, 25), "dew": (-40, 30)}


@dataclass(frozen=True)
class Air:
    """The curves are kriged as they would be at sea level, and then carried to each place's height."""

    surface: Kriging
    own_heights: Elevation | None = None
    metres: float | None = None
    """The height of every place, if the user gave one."""

    @classmethod
    def of(cls, table: StationTable, own_heights: Elevation | None = None, metres: float | None = None) -> "Air":
        parts = [to_parts(table.values(*(f"{name}_c{i}" for i in range(5)))) for name in QUANTITIES]
        drift = Drift({"lat": (float(table.lat.min()) - 1, float(table.lat.max()) + 1)})
        return cls(
            Kriging.solve(Places(table.lat, table.lon), np.hstack(parts), _VARIOGRAM, drift), own_heights, metres
        )

    def heights(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        if self.metres is not None:
            return np.full(lat.size, self.metres)
        usual = np.nan_to_num(builtin.elevation().at(lat, lon))
        own = self.own_heights.at(lat, lon) if self.own_heights else usual
        return np.where(np.isnan(own), usual, own)

    def at(self, lat: np.ndarray, lon: np.ndarray) -> "LocalAir":
        mean, swing, dew = np.split(self.surface.predict(Places(lat, lon)), 3)
        heights = self.heights(lat, lon)
        mean[0] -= air.LAPSE * heights
        dew[0] -= air.DEW_LAPSE * heights
        parts = (each.astype(np.float32) for each in (mean, swing * air.HOURLY_RANGE, dew))
        return LocalAir(lon, dict(zip(QUANTITIES, parts, strict=True)))


@dataclass
class LocalAir:
    lon: np.ndarray
    parts: dict[str, np.ndarray]

    def normal(self, quantity: str, days: np.ndarray) -> np.ndarray:
        """(day, cell) °C or K."""
        return seasonal_curves(self.parts[quantity], days, *_LIMITS[quantity])

    @cached
    def cycle(self) -> np.ndarray:
        """(clock hour, cell) departures from the day's mean, for a range of 1."""
        distinct, which = np.unique(self.lon, return_inverse=True)
        hours = np.arange(24)[:, None] + 0.5 + (distinct - STANDARD_LONGITUDE) / 15
        return np.ascontiguousarray(air.daily_cycle(hours)[:, which])
