"""The numbers that describe a PV system."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from siamsun.pv.models import RATED_CELL_TEMPERATURE, PowerConstants

# The steps from the light on the plane of array to the output, in their order.
STAGES = ("glass", "temperature", "system", "inverter", "clipping")

# Faiman's heat loss in W/m²/K: in still air, and for each m/s of wind.
_STILL_HEAT_LOSS = 25.0
_WIND_HEAT_LOSS = 6.84
# Cells near a roof stand this much farther above the air, as PVWatts's 49 °C and 45 °C do above 20 °C.
_ROOF_HEATING = 29 / 25
# The effect of a small change of the air is worked out for cells at this many °C.
_WORKING_CELL_TEMPERATURE = 50

# PVWatts's inverter has the efficiency nominal / reference · (offset / load + linear + quadratic · load).
_NOMINAL_EFFICIENCY = 0.96
_REFERENCE_EFFICIENCY = 0.9637
_CURVE_OFFSET = -0.0059
_CURVE_LINEAR = 0.9858
_CURVE_QUADRATIC = -0.0162


@dataclass(frozen=True)
class System:
    """A PV system's mount, modules and inverter. Its plane is described elsewhere.

    Each of its numbers may also be a (cell,) array, for sites or plants that have their own.
    """

    mount: str
    """One of "rack", "roof" and "tracker"."""
    losses: Any
    """The percent of DC power that is lost before the inverter."""
    dc_ac: Any
    """The modules' rated power over the inverter's."""
    temp_coefficient: Any
    """The percent by which DC power changes for each K of the cells."""
    wind_speed: Any
    """The wind at the modules, in m/s."""
    last_stage: str = STAGES[-1]
    """The last of `STAGES` that counts. Those after it lose nothing, which shows what each one takes."""

    @property
    def tracks(self) -> bool:
        """Whether the modules turn with the sun."""
        return self.mount == "tracker"

    @property
    def change_with_air(self) -> float:
        """The share by which the output changes for each K of the air, with the cells at their working temperature."""
        above_rating = _WORKING_CELL_TEMPERATURE - RATED_CELL_TEMPERATURE
        return self.temp_coefficient / (100 + above_rating * self.temp_coefficient)

    @property
    def described(self) -> dict[str, Any]:
        """The settings that a user can choose, by name, for a file's attributes or a report."""
        return {name: value for name, value in vars(self).items() if name != "last_stage"}

    @property
    def constants(self) -> PowerConstants:
        """The numbers that `models.ac_power` needs."""
        counted = STAGES[: STAGES.index(self.last_stage) + 1]
        offset, linear, quadratic = self._inverter_curve() if "inverter" in counted else (0, 1, 0)
        constants = PowerConstants(
            heating=np.float32(self._heating()),
            temp_coefficient=np.float32(self.temp_coefficient / 100 if "temperature" in counted else 0),
            derate=np.float32(1 - self.losses / 100 if "system" in counted else 1),
            inverter_offset=np.float32(offset),
            inverter_linear=np.float32(linear),
            inverter_quadratic=np.float32(quadratic),
            ac_limit=np.float32(1 / self.dc_ac if "clipping" in counted else np.inf),
        )
        if not any(map(np.ndim, constants)):
            return constants
        # If any is an array, all become so, since each mixture would be compiled anew.
        return PowerConstants(*np.array(np.broadcast_arrays(*constants)))

    def _heating(self) -> Any:
        """Return the K by which the cells stand above the air, for each kW/m² on the plane of array."""
        on_rack = 1000 / (_STILL_HEAT_LOSS + _WIND_HEAT_LOSS * self.wind_speed)
        return on_rack * _ROOF_HEATING if self.mount == "roof" else on_rack

    def _inverter_curve(self) -> list[Any]:
        """Return the three factors of AC power as a quadratic in DC power, from the constant term up."""
        full_load_dc = 1 / self.dc_ac / _NOMINAL_EFFICIENCY
        curve = _CURVE_OFFSET * full_load_dc, _CURVE_LINEAR, _CURVE_QUADRATIC * (1 / full_load_dc)
        return [factor * _NOMINAL_EFFICIENCY / _REFERENCE_EFFICIENCY for factor in curve]
