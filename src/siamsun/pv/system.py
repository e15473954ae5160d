"""The numbers that describe a PV system."""

from dataclasses import dataclass

import numpy as np

# The steps from the light on the plane to the output, in their order.
STAGES = ("glass", "temperature", "system", "inverter", "clipping")
# Faiman's heat loss in W/m²/K: in still air, and for each m/s of wind.
_STILL, _WINDY = 25.0, 6.84
# Cells near a roof stand this much farther above the air, as PVWatts's 49 °C and 45 °C do above 20 °C.
_ROOF = 29 / 25
# PVWatts's inverter: its nominal and reference efficiencies, and its curve in the load.
_NOMINAL, _REFERENCE, _CURVE = 0.96, 0.9637, (-0.0059, 0.9858, -0.0162)


@dataclass(frozen=True)
class System:
    mount: str
    losses: float
    """Percent."""
    dc_ac: float
    temp_coefficient: float
    """Percent for each K."""
    wind_speed: float
    last_stage: str = STAGES[-1]
    """Those after it lose nothing, which shows what each one takes."""

    @property
    def tracks(self) -> bool:
        return self.mount == "tracker"

    @property
    def change_with_air(self) -> float:
        """The share by which the output changes for each K, with the cells at about 50 °C."""
        return self.temp_coefficient / (100 + 25 * self.temp_coefficient)

    @property
    def described(self) -> dict[str, float | str]:
        return {name: value for name, value in vars(self).items() if name != "last_stage"}

    @property
    def constants(self) -> tuple[np.float32, ...]:
        """For `models.ac_power`."""
        counted = STAGES[: STAGES.index(self.last_stage) + 1]
        warming = 1000 / (_STILL + _WINDY * self.wind_speed) * (_ROOF if self.mount == "roof" else 1)
        most_dc = 1 / self.dc_ac / _NOMINAL
        curve = np.array(_CURVE) * (most_dc, 1, 1 / most_dc) * _NOMINAL / _REFERENCE
        numbers = (
            warming,
            self.temp_coefficient / 100 if "temperature" in counted else 0,
            1 - self.losses / 100 if "system" in counted else 1,
            *(curve if "inverter" in counted else (0, 1, 0)),
            1 / self.dc_ac if "clipping" in counted else np.inf,
        )
        return tuple(map(np.float32, numbers))
