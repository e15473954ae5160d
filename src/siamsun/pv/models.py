"""The models of a PV system, as pvlib publishes them. These are formulas of single float32 values; output.py has the
loops that apply them. Light is in kW/m², and power in kW for each kWp of modules.
"""

from typing import Any

import numpy as np

from siamsun.core.compiled import formula

f32 = np.float32
# The glass: its index of refraction, and its extinction times its thickness.
_INDEX, _ABSORBED = f32(1.526), f32(4 * 0.002)
_HEAD_ON = f32(1) - ((_INDEX - f32(1)) / (_INDEX + f32(1))) ** f32(2)
# What passes of the light from an even sky, at any tilt within 0.01 (Marion 2017; pvlib.iam.marion_diffuse).
SCATTERED_PASSING = f32(0.952)
# The share of the ground that a tracker's rows cover, and how far they turn: the defaults of PVWatts.
GROUND_COVER, TURN_DEGREES = 0.3, 45.0
_COS_TURN, _SIN_TURN = f32(np.cos(np.radians(TURN_DEGREES))), f32(np.sin(np.radians(TURN_DEGREES)))


@formula
def through_glass(cos_incidence: Any) -> Any:
    """What passes the glass, over what would head on: Fresnel's and Bouguer's laws (De Soto and others 2006;
    pvlib.iam.physical)."""
    outer = min(max(cos_incidence, f32(0)), f32(1))
    inner = np.sqrt(f32(1) - (f32(1) - outer * outer) * (f32(1) / (_INDEX * _INDEX)))
    across, along = (
        (outer - _INDEX * inner) / (outer + _INDEX * inner),
        (inner - _INDEX * outer) / (inner + _INDEX * outer),
    )
    unreflected = f32(1) - f32(0.5) * (across * across + along * along)
    return unreflected * (f32(1) - _ABSORBED * (f32(1) / inner - f32(1))) * (f32(1) / _HEAD_ON)


@formula
def tracker_tilt(up: Any, east: Any) -> tuple:
    """The cosine of the tilt, and its sine toward the east, of rows on a level north-south axis. They face the sun
    until they would shade each other, and then turn back (Anderson and Mikofski 2020; pvlib.tracking.singleaxis)."""
    length = np.sqrt(up * up + east * east)
    cos, sin = (up / length, abs(east) / length) if length > 0 else (f32(1), f32(0))
    cos_back = min(cos * f32(1 / GROUND_COVER), f32(1))
    sin_back = np.sqrt(f32(1) - cos_back * cos_back)
    tilt = min(sin * cos_back - cos * sin_back, _SIN_TURN)
    return max(cos * cos_back + sin * sin_back, _COS_TURN), tilt if east > 0 else -tilt


@formula
def ac_power(on_plane: Any, on_cells: Any, air: Any, system: tuple) -> Any:
    """From the light on the plane, the part of it that passes the glass, and the air's temperature in °C. `system` is
    `System.constants`.

    The cells are warmed as in Faiman (2008; pvlib.temperature.faiman). The modules and the inverter are those of
    PVWatts 5 (Dobos 2014; pvlib.pvsystem.pvwatts_dc and pvlib.inverter.pvwatts).
    """
    warming, per_degree, kept, idle, linear, square, most = system
    dc = on_cells * (f32(1) + per_degree * (air + warming * on_plane - f32(25))) * kept
    ac = idle + dc * (linear + square * dc)
    return f32(0) if ac < 0 else most if ac > most else ac
