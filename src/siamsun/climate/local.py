"""A climate at a set of cells, which gives their expected clearness and their clear sky on any day."""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.climate.drivers import LIMITS, Driver, Series
from siamsun.core.cells import Cells
from siamsun.core.period import day_number
from siamsun.physics.angstrom import extraterrestrial
from siamsun.physics.clearness import seasonal_curves
from siamsun.physics.clearsky import clear_days

# The parameters of the stations' temperature curves cannot be blended, so their values at these daily ranges, in K,
# are. There is one knot to spare, so that the widest range also has a next one.
_KNOT_STEP = 0.25
_, _WIDEST_RANGE = LIMITS["temperature"]
TEMPERATURE_KNOTS = np.arange(0, _WIDEST_RANGE + 2 * _KNOT_STEP, _KNOT_STEP)


@dataclass(frozen=True)
class LocalClimate:
    """One model's interpolated coefficients at a set of cells. Its methods take days since 1970."""

    model: str
    cells: Cells
    fields: np.ndarray
    """The float32 (field, cell) coefficients. They are the weights of the five harmonics for the exell model, a and b
    for the angstrom model, and H/H0 at each of `TEMPERATURE_KNOTS` for the temperature model."""
    clear_terms: np.ndarray
    """The clear sky's `latitude_terms`."""
    series: Series | None = None
    """The model's driver at the cells. The exell model has none."""

    def driven_by(self, driver: Driver | None) -> "LocalClimate":
        """Return the same climate with another driver."""
        series = driver.at(self.cells.lat, self.cells.lon) if driver else None
        return replace(self, series=series)

    def clearness(self, days: np.ndarray) -> np.ndarray:
        """Return the float32 (day, cell) expected clearness, which is radiation as a share of the clear sky's."""
        if self.series is None:
            return seasonal_curves(self.fields, days, 0, 1)
        top_of_atmosphere = extraterrestrial(self.cells.latitudes, day_number(days)[:, None])
        clearness_per_ratio = top_of_atmosphere / self.clear_by_latitude(days)
        return self.cells.by_latitude(clearness_per_ratio, self.ratio(self.series(days)), in_place=True)

    def ratio(self, driver: np.ndarray) -> np.ndarray:
        """Return the float32 (day, cell) H/H0, from the (day, cell) relative sunshine or range of temperature.

        H is the radiation at the ground, and H0 that at the top of the atmosphere.
        """
        if self.model == "angstrom":
            a, b = self.fields
            ratio = a + b * driver
        else:
            ratio = self._between_knots(driver)
        return np.ascontiguousarray(ratio.clip(0, 1), np.float32)

    def _between_knots(self, daily_range: np.ndarray) -> np.ndarray:
        """Return the temperature model's (day, cell) H/H0, linear between its values at the knots."""
        position = np.minimum(daily_range, _WIDEST_RANGE) / _KNOT_STEP
        knot = np.nan_to_num(position).astype(np.intp)
        below = np.take_along_axis(self.fields, knot, axis=0)
        above = np.take_along_axis(self.fields, knot + 1, axis=0)
        return below + (position - knot) * (above - below)

    def clear(self, days: np.ndarray, clearness: np.ndarray | None = None, in_place: bool = False) -> np.ndarray:
        """Return the (day, cell) clear-sky radiation in MJ/m²/day, times the (day, cell) clearness if that is given.

        With `in_place`, the result may overwrite the clearness.
        """
        return self.cells.by_latitude(self.clear_by_latitude(days), clearness, in_place)

    def radiation(self, days: np.ndarray) -> np.ndarray:
        """Return the (day, cell) expected radiation in MJ/m²/day."""
        return self.clear(days, self.clearness(days))

    def clear_by_latitude(self, days: np.ndarray) -> np.ndarray:
        """Return clear-sky radiation in MJ/m²/day, on each day at each of `Cells.latitudes`."""
        return clear_days(self.clear_terms, days)
