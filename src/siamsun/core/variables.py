"""Every variable that siamsun writes, with its CF metadata, and the units of radiation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from functools import reduce
from operator import or_
from typing import Any

from siamsun.errors import InputError, choose

# Radiation and clearness keep this many of float32's 23 mantissa bits: a relative error of 2**-14 at most.
KEPT_BITS = 13
MJ_PER_WATT_DAY = 0.0864


@dataclass(frozen=True)
class Unit:
    cf: str
    label: str
    per_mj: float
    totals: bool = False
    """Whether amounts are summed over each step, in place of their daily means."""
    hourly: bool = False

    @property
    def pvout(self) -> "Unit":
        """That of a PV system's output, beside radiation in this one."""
        if self.totals:
            return Unit("kW h kW-1", "kWh/kWp", 1.0)
        return Unit("kW kW-1", "kW/kWp", 1 / 24) if self.hourly else Unit("kW h kW-1 day-1", "kWh/kWp/day", 1.0)


UNITS = {
    "MJ": Unit("MJ m-2 day-1", "MJ/m²/day", 1.0),
    "kWh": Unit("kW h m-2 day-1", "kWh/m²/day", 1 / 3.6),
    "W": Unit("W m-2", "W/m²", 1 / MJ_PER_WATT_DAY),
}
TOTALS = {"MJ": Unit("MJ m-2", "MJ/m²", 1.0, True), "kWh": Unit("kW h m-2", "kWh/m²", 1 / 3.6, True)}
_YIELD, _SUN_TIME = "kW h kW-1 day-1", "h day-1"
_LABELS = {"1": "", "degree": "°", "percent": "%", _SUN_TIME: "h/day", "degC": "°C", "m s-1": "m/s"} | {
    each.cf: each.label
    for unit in (*UNITS.values(), *TOTALS.values(), Unit("", "", 1, hourly=True))
    for each in (unit, unit.pvout)
}


class Source(Flag):
    """What a variable is computed from. The engine prepares only what the variables of a request name."""

    SUN = auto()
    """Nothing but the place and the date, so the variable is the same in every member."""
    DAY = auto()
    """The global radiation of each day."""
    CLEARNESS = auto()
    """The clearness of each day."""
    HOURS = auto()
    """The beam and diffuse light of each hour, whatever the step."""
    PLANE = auto()
    """The tilt and azimuth of the plane."""
    AIR = auto()
    """The seasonal curves of the air."""
    SYSTEM = auto()
    """The PV system."""


@dataclass(frozen=True)
class Variable:
    long_name: str
    units: str | None = None
    """None for radiation, whose units the user chooses."""
    standard_name: str | None = None
    comment: str | None = None
    source: Source | None = None
    """None for a single map. Otherwise the variable runs through time, and engine/days.py has its function."""
    monthly: bool = True
    """Whether the atlas maps a variable that runs through time, for each month and for the year."""


_GLOBAL = "surface_downwelling_shortwave_flux_in_air"
_CLEAR, _TOP = f"{_GLOBAL}_assuming_clear_sky", "toa_incoming_shortwave_flux"
_DIRECT = "surface_direct_along_beam_shortwave_flux_in_air"
_DIFFUSE = "surface_diffuse_downwelling_shortwave_flux_in_air"
_SKY, _EXELL_K = "Hay-Davies sky", "Exell's k = ghi / ghi_clear, not the index ghi / ghi_toa"
_PV, _AIR = Source.HOURS | Source.PLANE | Source.AIR | Source.SYSTEM, Source.CLEARNESS | Source.AIR
LEVELS = {"p50": 0.50, "p75": 0.75, "p90": 0.90, "p99": 0.99}
EXCEEDANCE = {f"{name}_{level}": share for name in ("ghi", "pvout") for level, share in LEVELS.items()}
WEATHER_COLUMNS = ("ghi", "dni", "dhi", "temp_air", "temp_dew", "wind_speed")
_COEFFICIENTS = {
    "a": Variable("Angstrom-Prescott a", "1"),
    "b": Variable("Angstrom-Prescott b", "1"),
    "c0": Variable("Mean clearness C0", "1"),
    "c1": Variable("Annual amplitude of clearness C1", "1"),
    "c2": Variable("Annual phase of clearness C2", "degree"),
    "c3": Variable("Semi-annual amplitude of clearness C3", "1"),
    "c4": Variable("Semi-annual phase of clearness C4", "degree"),
}
_THROUGH_TIME = {
    "ghi": Variable("Global horizontal radiation", standard_name=_GLOBAL, source=Source.DAY),
    "dni": Variable("Direct normal radiation", standard_name=_DIRECT, source=Source.HOURS),
    "dhi": Variable("Diffuse horizontal radiation", standard_name=_DIFFUSE, source=Source.HOURS),
    "gti": Variable("Global radiation on the tilted plane", comment=_SKY, source=Source.HOURS | Source.PLANE),
    "ghi_clear": Variable("Clear-sky global horizontal radiation", standard_name=_CLEAR, source=Source.SUN),
    "ghi_toa": Variable("Extraterrestrial horizontal radiation", standard_name=_TOP, source=Source.SUN, monthly=False),
    "clearness": Variable("Clearness", "1", comment=_EXELL_K, source=Source.CLEARNESS),
    "pvout": Variable("PV output", _YIELD, comment="AC, for each kWp of modules", source=_PV),
    "temp_air": Variable("Air temperature", "degC", "air_temperature", source=_AIR),
    "temp_dew": Variable("Dew point", "degC", "dew_point_temperature", source=_AIR, monthly=False),
    "wind_speed": Variable("Wind speed", "m s-1", "wind_speed", "A stated constant", Source.SUN, monthly=False),
}
# engine/layers.py has the function of each.
_SINGLE = {
    "optimal_tilt": Variable("Tilt that collects most radiation in a year", "degree"),
    **{
        f"ghi_{level}": Variable(f"Annual global horizontal radiation exceeded in {share:.0%} of years", None, _GLOBAL)
        for level, share in LEVELS.items()
    },
    **{
        f"pvout_{level}": Variable(f"Annual PV output exceeded in {share:.0%} of years", _YIELD)
        for level, share in LEVELS.items()
    },
    "ghi_se": Variable(
        "Standard error of mean annual global horizontal radiation",
        standard_name=f"{_GLOBAL} standard_error",
        comment="Of the long-term mean: from interpolation, the stations' sensors, and the shortness of their records",
    ),
    "ghi_year_sd": Variable("Standard deviation of global horizontal radiation between years"),
    "station_distance": Variable("Distance to the nearest station", "km"),
}
# Only where a DEM or a skyline is given.
_OF_THE_GROUND = {
    "sun_hours": Variable(
        "Time with the sun above the skyline", _SUN_TIME, comment="Of the sun's centre, whatever the cloud"
    ),
    "slope": Variable("Slope of the ground", "degree", "ground_slope_angle"),
    "aspect": Variable(
        "Way that the ground faces", "degree", comment="Clockwise from true north; none on level ground"
    ),
    "sky_view": Variable("Sky view", "1", comment="Light from an even sky on the ground, over that on an open plain"),
    "shading_loss": Variable("Share of annual gti that the skyline takes", "percent"),
    "hillshade": Variable("Hillshade", "1", comment="For display: the ground lit from the north-west, at 45 degrees"),
}
_ERRORS = {f"{name}_se": Variable(f"{v.long_name}, standard error", v.units) for name, v in _COEFFICIENTS.items()}
VARIABLES = _THROUGH_TIME | _SINGLE | _OF_THE_GROUND | _COEFFICIENTS | _ERRORS
CUBE_VARIABLES, SINGLE_LAYERS, COEFFICIENTS = tuple(_THROUGH_TIME), tuple(_SINGLE), tuple(_COEFFICIENTS)
COEFFICIENT_LAYERS = (*COEFFICIENTS, *_ERRORS)
MONTHLY_LAYERS = tuple(name for name, variable in _THROUGH_TIME.items() if variable.monthly)
LAYERS = (*MONTHLY_LAYERS, *(f"{name}_annual" for name in MONTHLY_LAYERS), *SINGLE_LAYERS)
TERRAIN_MONTHLY, GROUND_LAYERS = ("ghi", "gti", "pvout", "sun_hours"), ("slope", "aspect", "sky_view", "shading_loss")
TERRAIN_LAYERS = (*TERRAIN_MONTHLY, *(f"{name}_annual" for name in TERRAIN_MONTHLY), *GROUND_LAYERS)
BY_MONTH = {*MONTHLY_LAYERS, *TERRAIN_MONTHLY}
# These go round a circle, and cannot be averaged.
ANGLES = ("c2", "c4", "aspect")
# In a cube of measured radiation, this name runs through time.
STEP_ERROR = "ghi_se"
STEP_ERROR_ATTRIBUTES = {
    "long_name": "Standard error of global horizontal radiation",
    "comment": "Of each kriged day or month. Shorter steps share that error out; a year has its months' mean",
}


def sources_of(*names: str) -> Source:
    """All that these variables are computed from."""
    return reduce(or_, (VARIABLES[name.removesuffix("_annual")].source or Source.SUN for name in names), Source.SUN)


def is_amount(name: str) -> bool:
    """Whether it adds up over time."""
    return VARIABLES[name.removesuffix("_annual")].units in (None, _YIELD, _SUN_TIME)


def _unit_of(name: str, unit: Unit) -> Unit:
    own = VARIABLES[name.removesuffix("_annual")].units
    if own is None:
        return unit
    return unit.pvout if own == _YIELD else Unit("h" if own == _SUN_TIME and unit.totals else own, "", 1.0)


def attributes(name: str, unit: Unit) -> dict[str, str]:
    """CF attributes of a variable, or of the year's `NAME_annual`."""
    variable, summed = VARIABLES[name.removesuffix("_annual")], unit.totals and is_amount(name)
    integral = f"integral_wrt_time_of_{_GLOBAL}" if variable.standard_name == _GLOBAL else None
    span = f", annual {'total' if summed else 'mean'}" if name.endswith("_annual") else ""
    found = {
        "long_name": variable.long_name + (", total of each step" if summed and not is_timeless(name) else span),
        "standard_name": integral if summed else variable.standard_name,
        "units": _unit_of(name, unit).cf,
        "units_metadata": "temperature: on_scale" if variable.units == "degC" else None,
        "comment": variable.comment,
        "coverage_content_type": "qualityInformation" if name.endswith("_se") else "modelResult",
    }
    return {key: value for key, value in found.items() if value}


def time_method(name: str, unit: Unit) -> str:
    """As CF's cell methods name it."""
    return "sum" if unit.totals and is_amount(name) else "mean"


def is_timeless(name: str) -> bool:
    return name.endswith("_annual") or (name in VARIABLES and name not in (*CUBE_VARIABLES, *BY_MONTH))


def scale_of(name: str, unit: Unit, days: Any = 1.0) -> Any:
    """What turns the kernels' value of a variable (MJ/m²/day for radiation) into the stored one, for steps of so many
    days."""
    return _unit_of(name, unit).per_mj * (days if unit.totals and is_amount(name) else 1)


def unit_named(cf_units: str) -> Unit:
    return next(unit for unit in (*UNITS.values(), *TOTALS.values()) if unit.cf == cf_units)


def label_of(cf_units: str) -> str:
    """Units as a legend shows them."""
    return _LABELS.get(cf_units, cf_units)


def pick(names: str | Iterable[str] | None, offered: Sequence[str], usual: Sequence[str]) -> tuple[str, ...]:
    """The variables that `--vars` asks for."""
    if names is None:
        return tuple(usual)
    listed = [name for name in (names.split(",") if isinstance(names, str) else names) if name.strip()]
    if not listed:
        raise InputError(f"--vars names nothing. Choose from {', '.join(offered)}.")
    return tuple(dict.fromkeys(choose("--vars", name, offered) for name in listed))
