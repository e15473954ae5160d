"""The defaults that the dialogs of earlier plugins filled in, and that their models and scripts therefore hold.

The command counts a value as given even at its default: losses of 14 add pvout, and a reach of 30 asks for a DEM. New
dialogs begin blank. An earlier one could not be left blank, so what it saved is known by having all of these values.
"""

from __future__ import annotations

from typing import Any

_PREFILLED = {
    "res": 0.05,
    "years": 1,
    "step": "day",
    "members": 10,
    "seed": 0,
    "tilt": "optimal",
    "azimuth": 180,
    "albedo": 0.2,
    "mount": "rack",
    "losses": 14,
    "dc_ac": 1.2,
    "temp_coefficient": -0.37,
    "wind_speed": 1,
    "reach": 30,
    "method": "kriging",
    "distribution": "skewed",
    "hourly": "shaped",
}
_PREFILLED_ON_TERRAIN = {**_PREFILLED, "tilt": "surface"}


def untouched_defaults(algorithm: str, option_names: list[str], values: dict[str, Any]) -> list[str]:
    """Return the options that an earlier dialog left at their defaults, or none if the values come from no such dialog.

    `option_names` are those of the algorithm, and `values` has each option that is not blank.
    """
    prefilled = _PREFILLED_ON_TERRAIN if algorithm == "terrain" else _PREFILLED
    names = [name for name in option_names if name in prefilled]
    if any(name not in values for name in names):
        return []
    return [name for name in names if values[name] == prefilled[name]]
