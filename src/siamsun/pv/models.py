"""The models of a PV system, as pvlib publishes them.

These are formulas of single float32 values; plane.py and output.py have the loops that apply them. Light is in kW/m²,
and power in kW for each kWp of modules.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import formula

f32 = np.float32

# The glass: its index of refraction, and its extinction of 4 a metre times its thickness of 2 mm.
_REFRACTIVE_INDEX = f32(1.526)
_OPTICAL_DEPTH = f32(4 * 0.002)
_UNREFLECTED_HEAD_ON = f32(1) - ((_REFRACTIVE_INDEX - f32(1)) / (_REFRACTIVE_INDEX + f32(1))) ** f32(2)
# The incidence angle modifier of isotropic light, at any tilt within 0.01 (Marion 2017; pvlib.iam.marion_diffuse).
DIFFUSE_IAM = f32(0.952)

# The share of the ground that a tracker's rows cover, and how far they turn: the defaults of PVWatts.
_GROUND_COVERAGE_RATIO = 0.3
_MAX_ROTATION_DEGREES = 45.0
_COS_MAX_ROTATION = f32(np.cos(np.radians(_MAX_ROTATION_DEGREES)))
_SIN_MAX_ROTATION = f32(np.sin(np.radians(_MAX_ROTATION_DEGREES)))

# Modules are rated with their cells at this many °C.
RATED_CELL_TEMPERATURE = 25


class PowerConstants(NamedTuple):
    """The numbers of one system that `ac_power` needs. `System.constants` works them out.

    Where cells have systems of their own, each is a (cell,) array until pv/output.py picks one cell's.
    """

    heating: f32
    """The K by which the cells stand above the air, for each kW/m² on the plane of array."""
    temp_coefficient: f32
    """The share by which DC power changes for each K of the cells."""
    derate: f32
    """The share of DC power that is left after the system's losses."""
    inverter_offset: f32
    """With the next two, the inverter's curve: AC = offset + linear · DC + quadratic · DC²."""
    inverter_linear: f32
    inverter_quadratic: f32
    ac_limit: f32
    """The power at which the inverter clips."""


@formula
def tracker_tilt(sun_up: f32, sun_east: f32) -> tuple[f32, f32]:
    """Return the cosine of the tilt, and its sine toward the east, of rows that turn about a level north-south axis.

    The arguments are parts of the sun's direction. The rows face the sun until they would shade each other, and then
    backtrack (Anderson and Mikofski 2020; pvlib.tracking.singleaxis).
    """
    length = np.sqrt(sun_up * sun_up + sun_east * sun_east)
    if length > 0:
        cos_facing, sin_facing = sun_up / length, abs(sun_east) / length
    else:
        cos_facing, sin_facing = f32(1), f32(0)
    cos_backtrack = min(cos_facing * f32(1 / _GROUND_COVERAGE_RATIO), f32(1))
    sin_backtrack = np.sqrt(f32(1) - cos_backtrack * cos_backtrack)
    # The tilt is the angle that faces the sun less the angle of backtracking, up to the limit of rotation.
    cos_tilt = max(cos_facing * cos_backtrack + sin_facing * sin_backtrack, _COS_MAX_ROTATION)
    sin_tilt = min(sin_facing * cos_backtrack - cos_facing * sin_backtrack, _SIN_MAX_ROTATION)
    return cos_tilt, sin_tilt if sun_east > 0 else -sin_tilt


@formula
def incidence_angle_modifier(cos_incidence: f32) -> f32:
    """Return the light that passes the glass, as a share of what would pass it head on.

    It follows from the laws of Snell, Fresnel and Bouguer (De Soto and others 2006; pvlib.iam.physical).
    """
    index = _REFRACTIVE_INDEX
    cos_in_air = min(max(cos_incidence, f32(0)), f32(1))
    sin_squared_in_air = f32(1) - cos_in_air * cos_in_air
    cos_in_glass = np.sqrt(f32(1) - sin_squared_in_air * (f32(1) / (index * index)))
    # These are the reflected amplitudes of the two polarisations.
    perpendicular = (cos_in_air - index * cos_in_glass) / (cos_in_air + index * cos_in_glass)
    parallel = (cos_in_glass - index * cos_in_air) / (cos_in_glass + index * cos_in_air)
    unreflected = f32(1) - f32(0.5) * (perpendicular * perpendicular + parallel * parallel)
    extra_path = f32(1) / cos_in_glass - f32(1)
    unabsorbed = f32(1) - _OPTICAL_DEPTH * extra_path
    return unreflected * unabsorbed * (f32(1) / _UNREFLECTED_HEAD_ON)


@formula
def ac_power(poa_global: f32, effective_irradiance: f32, temp_air: f32, system: PowerConstants) -> f32:
    """Return the AC power, from the light on the plane of array, the part of it that passes the glass, and °C of air.

    The cells are warmed as in Faiman (2008; pvlib.temperature.faiman). The modules and the inverter are those of
    PVWatts 5 (Dobos 2014; pvlib.pvsystem.pvwatts_dc and pvlib.inverter.pvwatts).
    """
    temp_cell = temp_air + system.heating * poa_global
    temperature_factor = f32(1) + system.temp_coefficient * (temp_cell - f32(RATED_CELL_TEMPERATURE))
    dc = effective_irradiance * temperature_factor * system.derate
    ac = system.inverter_offset + dc * (system.inverter_linear + system.inverter_quadratic * dc)
    # Comparisons with NaN are false, so a NaN stays one.
    if ac < 0:
        return f32(0)
    if ac > system.ac_limit:
        return system.ac_limit
    return ac
