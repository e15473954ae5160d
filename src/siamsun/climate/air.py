"""Seasonal curves of the air's temperature, its daily range and its dew point, at any place."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.station_table import HARMONICS, StationTable
from siamsun.data import builtin
from siamsun.interpolation.drift import Drift, Places, latitude_limits
from siamsun.interpolation.elevation import Elevation
from siamsun.interpolation.surface import Kriging
from siamsun.interpolation.variogram import Variogram
from siamsun.physics import air
from siamsun.physics.clearness import seasonal_curves, to_parts
from siamsun.physics.sun import DEGREES_PER_HOUR, STANDARD_LONGITUDE

_QUANTITIES = ("mean", "range", "dew")
# Only its form matters: a range of 8°, with a twentieth of the sill for a station's own surroundings.
_VARIOGRAM = Variogram(psill=0.95, range=8.0, nugget=0.05)
# Each curve is held between these, in °C or, for the range, in K.
_LIMITS = {"mean": (-40, 45), "range": (1, 25), "dew": (-40, 30)}


@dataclass(frozen=True)
class Air:
    """The air's normals. The curves are kriged as they would be at sea level, and then carried to a place's height."""

    table: StationTable
    """The stations' curves, as C0–C4 of each quantity: `mean_c0` … `dew_c4`."""
    dem: Elevation | None = None
    """The user's DEM, which goes before the built-in heights."""
    metres: float | np.ndarray = np.nan
    """The height that the user gave: one for every place, or one for each. It is NaN where there is none."""

    @cached
    def surface(self) -> Kriging:
        """The kriging of the weights of the harmonics, five for each quantity, with a drift in latitude.

        It is solved only when the curves at some place are first asked for.
        """
        parts = []
        for quantity in _QUANTITIES:
            columns = [f"{quantity}_{name}" for name in HARMONICS]
            parts.append(to_parts(self.table.values(*columns)))
        stations = Places(self.table.lat, self.table.lon)
        return Kriging.solve(stations, np.hstack(parts), _VARIOGRAM, Drift({"lat": latitude_limits(stations)}))

    def heights(self, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
        """Return the (place,) heights in metres that the air is carried to."""
        heights = np.nan_to_num(builtin.elevation().at(lat, lon))
        if self.dem is not None:
            from_dem = self.dem.at(lat, lon)
            heights = np.where(np.isnan(from_dem), heights, from_dem)
        is_given = ~np.isnan(self.metres)
        return np.where(is_given, np.asarray(self.metres), heights) if is_given.any() else heights

    def at(self, lat: np.ndarray, lon: np.ndarray) -> "LocalAir":
        """Return the curves at some places."""
        mean, daily_range, dew_point = np.split(self.surface.predict(Places(lat, lon)), len(_QUANTITIES))
        heights = self.heights(lat, lon)
        # Height lowers only the first part of a curve, which is its annual mean.
        mean[0] -= air.LAPSE * heights
        dew_point[0] -= air.DEW_LAPSE * heights
        parts = {
            "mean": mean.astype(np.float32),
            "range": (daily_range * air.HOURLY_RANGE).astype(np.float32),
            "dew": dew_point.astype(np.float32),
        }
        return LocalAir(lon, parts)


@dataclass
class LocalAir:
    """The air's seasonal curves at a set of cells."""

    lon: np.ndarray
    parts: dict[str, np.ndarray]
    """The float32 (part, cell) weights of the harmonics of each quantity."""

    def normal(self, quantity: str, days: np.ndarray) -> np.ndarray:
        """Return the (day, cell) normal of the "mean" or the "dew" point in °C, or of the daily "range" in K."""
        low, high = _LIMITS[quantity]
        return seasonal_curves(self.parts[quantity], days, low, high)

    @cached
    def cycle(self) -> np.ndarray:
        """The (clock hour, cell) departures of the temperature from the day's mean, for a daily range of 1."""
        longitudes, longitude_of_cell = np.unique(self.lon, return_inverse=True)
        mid_hours = np.arange(24)[:, None] + 0.5
        local_hours = mid_hours + (longitudes - STANDARD_LONGITUDE) / DEGREES_PER_HOUR
        return np.ascontiguousarray(air.daily_cycle(local_hours)[:, longitude_of_cell])
