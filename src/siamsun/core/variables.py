"""Every variable that siamsun writes, with its CF metadata.

A variable is declared by one row in a table below, which gives its name and its `Variable`. The row says what the
variable is. A function elsewhere says how it is computed:

- A variable that runs through time has its row in `_THROUGH_TIME`, with a `source` that says what it is computed from.
  engine/days.py holds its function, which has the same name. Cubes, series, the atlas, site reports and zones then
  have the variable. The beam on level ground would be declared so:

      "bhi": Variable("Beam horizontal radiation", source=Source.HOURS),

- A single map has its row in `_SINGLE_MAPS`, without a `source`. engine/layers.py works it out.

A row for radiation names no `units`, since the user chooses them. The lists of names that products offer follow from
the rows, in their order. For a variable that is mapped by month, `NAME_annual` is the map of the whole year, and
needs no row of its own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any

from siamsun.core.units import DAILY_YIELD_UNITS, HOURS_A_DAY_UNITS, Unit, label_of
from siamsun.errors import InputError, choose

# Radiation and clearness keep this many of float32's 23 mantissa bits: a relative error of 2**-14 at most.
KEPT_BITS = 13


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
    """What a variable is: its CF attributes, and what it is computed from."""

    long_name: str
    units: str | None = None
    """The units as CF spells them, or None for radiation, whose units the user chooses."""
    standard_name: str | None = None
    """The name in CF's table of standard names, if that has one."""
    comment: str | None = None
    source: Source | None = None
    """What a variable that runs through time is computed from. None for any other."""
    monthly: bool = True
    """Whether the atlas maps a variable that runs through time, for each month and for the year."""


_GHI_STANDARD_NAME = "surface_downwelling_shortwave_flux_in_air"

# The levels of exceedance, each with the share of years in which its value is exceeded.
LEVELS = {"p50": 0.50, "p75": 0.75, "p90": 0.90, "p99": 0.99}
_GHI_EXCEEDANCE = {f"ghi_{level}": share for level, share in LEVELS.items()}
_PVOUT_EXCEEDANCE = {f"pvout_{level}": share for level, share in LEVELS.items()}
EXCEEDANCE = _GHI_EXCEEDANCE | _PVOUT_EXCEEDANCE

# The rows that each site has in a report.
SITE_ROWS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "year")
# The lengths, in days, of the worst spells that a portfolio is searched for.
SPELL_DAYS = (1, 3, 7)

# engine/days.py has the function of each of these.
_THROUGH_TIME = {
    "ghi": Variable(
        "Global horizontal radiation",
        standard_name=_GHI_STANDARD_NAME,
        source=Source.DAY,
    ),
    "dni": Variable(
        "Direct normal radiation",
        standard_name="surface_direct_along_beam_shortwave_flux_in_air",
        source=Source.HOURS,
    ),
    "dhi": Variable(
        "Diffuse horizontal radiation",
        standard_name="surface_diffuse_downwelling_shortwave_flux_in_air",
        source=Source.HOURS,
    ),
    "gti": Variable(
        "Global radiation on the tilted plane",
        comment="Hay-Davies sky",
        source=Source.HOURS | Source.PLANE,
    ),
    "ghi_clear": Variable(
        "Clear-sky global horizontal radiation",
        standard_name=f"{_GHI_STANDARD_NAME}_assuming_clear_sky",
        source=Source.SUN,
    ),
    "ghi_toa": Variable(
        "Extraterrestrial horizontal radiation",
        standard_name="toa_incoming_shortwave_flux",
        source=Source.SUN,
        monthly=False,
    ),
    "clearness": Variable(
        "Clearness",
        units="1",
        comment="Exell's k = ghi / ghi_clear, not the index ghi / ghi_toa",
        source=Source.CLEARNESS,
    ),
    "pvout": Variable(
        "PV output",
        units=DAILY_YIELD_UNITS,
        comment="AC, for each kWp of modules",
        source=Source.HOURS | Source.PLANE | Source.AIR | Source.SYSTEM,
    ),
    "temp_air": Variable(
        "Air temperature",
        units="degC",
        standard_name="air_temperature",
        source=Source.CLEARNESS | Source.AIR,
    ),
    "temp_dew": Variable(
        "Dew point",
        units="degC",
        standard_name="dew_point_temperature",
        source=Source.CLEARNESS | Source.AIR,
        monthly=False,
    ),
    "wind_speed": Variable(
        "Wind speed",
        units="m s-1",
        standard_name="wind_speed",
        comment="A stated constant",
        source=Source.SUN,
        monthly=False,
    ),
}

# engine/layers.py works these out.
_SINGLE_MAPS = {
    "optimal_tilt": Variable(
        "Tilt that collects most radiation in a year",
        units="degree",
        comment="Of the open site: no skyline counts",
    ),
    **{
        name: Variable(
            f"Annual global horizontal radiation exceeded in {share:.0%} of years",
            standard_name=_GHI_STANDARD_NAME,
        )
        for name, share in _GHI_EXCEEDANCE.items()
    },
    **{
        name: Variable(f"Annual PV output exceeded in {share:.0%} of years", units=DAILY_YIELD_UNITS)
        for name, share in _PVOUT_EXCEEDANCE.items()
    },
    "ghi_se": Variable(
        "Standard error of mean annual global horizontal radiation",
        standard_name=f"{_GHI_STANDARD_NAME} standard_error",
        comment="Of the long-term mean: from interpolation, the stations' sensors, and the shortness of their records",
    ),
    "ghi_year_sd": Variable("Standard deviation of global horizontal radiation between years"),
    "station_distance": Variable("Distance to the nearest station", units="km"),
}

# engine/layers.py works this out too. It has a map for each month, and `ghi_se` is that of the year.
MONTH_ERROR = "ghi_month_se"
_MONTH_ERROR = Variable(
    "Standard error of mean monthly global horizontal radiation",
    standard_name=f"{_GHI_STANDARD_NAME} standard_error",
    comment="Of each month's long-term mean. The months' errors partly cancel in the year, whose error is ghi_se",
)

# These exist only where a DEM or a skyline is given.
_OF_THE_GROUND = {
    "sun_hours": Variable(
        "Time with the sun above the skyline",
        units=HOURS_A_DAY_UNITS,
        comment="Of the sun's centre, whatever the cloud",
    ),
    "slope": Variable("Slope of the ground", units="degree", standard_name="ground_slope_angle"),
    "aspect": Variable(
        "Way that the ground faces",
        units="degree",
        comment="Clockwise from true north; none on level ground",
    ),
    "sky_view": Variable(
        "Sky view",
        units="1",
        comment="Light from an even sky on the ground, over that on an open plain",
    ),
    "shading_loss": Variable("Share of annual gti that the skyline takes", units="percent"),
    "hillshade": Variable(
        "Hillshade",
        units="1",
        comment="For display: the ground lit from the north-west, at 45 degrees",
    ),
}

# The stations' coefficients, interpolated to maps.
_COEFFICIENTS = {
    "a": Variable("Angstrom-Prescott a", units="1"),
    "b": Variable("Angstrom-Prescott b", units="1"),
    "c0": Variable("Mean clearness C0", units="1"),
    "c1": Variable("Annual amplitude of clearness C1", units="1"),
    "c2": Variable("Annual phase of clearness C2", units="degree"),
    "c3": Variable("Semi-annual amplitude of clearness C3", units="1"),
    "c4": Variable("Semi-annual phase of clearness C4", units="degree"),
}
_COEFFICIENT_ERRORS = {
    f"{name}_se": Variable(f"{coefficient.long_name}, standard error", units=coefficient.units)
    for name, coefficient in _COEFFICIENTS.items()
}

VARIABLES = (
    _THROUGH_TIME | _SINGLE_MAPS | {MONTH_ERROR: _MONTH_ERROR} | _OF_THE_GROUND | _COEFFICIENTS | _COEFFICIENT_ERRORS
)

# What a cube or a series can hold, and what a weather file needs.
CUBE_VARIABLES = tuple(_THROUGH_TIME)
WEATHER_COLUMNS = ("ghi", "dni", "dhi", "temp_air", "temp_dew", "wind_speed")

# The layers of the atlas.
MONTHLY_LAYERS = tuple(name for name, variable in _THROUGH_TIME.items() if variable.monthly)
_ANNUAL_LAYERS = tuple(f"{name}_annual" for name in MONTHLY_LAYERS)
SINGLE_LAYERS = tuple(_SINGLE_MAPS)
LAYERS = (*MONTHLY_LAYERS, *_ANNUAL_LAYERS, *SINGLE_LAYERS, MONTH_ERROR)

# The layers of the maps of coefficients.
COEFFICIENTS = tuple(_COEFFICIENTS)
COEFFICIENT_LAYERS = (*COEFFICIENTS, *_COEFFICIENT_ERRORS)

# The layers of the maps on a DEM.
TERRAIN_MONTHLY = ("ghi", "gti", "pvout", "sun_hours")
_TERRAIN_ANNUAL = tuple(f"{name}_annual" for name in TERRAIN_MONTHLY)
GROUND_LAYERS = ("slope", "aspect", "sky_view", "shading_loss")
TERRAIN_LAYERS = (*TERRAIN_MONTHLY, *_TERRAIN_ANNUAL, *GROUND_LAYERS)

# The layers of any product that have a map for each month.
BY_MONTH = {*MONTHLY_LAYERS, MONTH_ERROR, *TERRAIN_MONTHLY}
# These go round a circle, and cannot be averaged.
ANGLES = ("c2", "c4", "aspect")

# In a cube from stations' records, this name runs through time, and has these attributes in place of the map's.
STEP_ERROR = "ghi_se"
STEP_ERROR_ATTRIBUTES = {
    "long_name": "Standard error of global horizontal radiation",
    "comment": "Of each kriged day or month. Shorter steps share that error out; a year has its months' mean",
}


def _declared(name: str) -> Variable:
    """Return the row of a variable, which also serves for its `NAME_annual`."""
    return VARIABLES[name.removesuffix("_annual")]


def sources_of(*names: str) -> Source:
    """Return all that these variables are computed from. That always includes `Source.SUN`."""
    sources = Source.SUN
    for name in names:
        source = _declared(name).source
        if source is not None:
            sources |= source
    return sources


def is_amount(name: str) -> bool:
    """Say whether a variable adds up over time, as radiation, PV output and hours of sun do."""
    return _declared(name).units in (None, DAILY_YIELD_UNITS, HOURS_A_DAY_UNITS)


def _is_summed(name: str, unit: Unit) -> bool:
    """Say whether a variable is stored as a total over each step, when radiation is in `unit`."""
    return unit.totals and is_amount(name)


def is_timeless(name: str) -> bool:
    """Say whether a name is that of one of siamsun's maps that have no time axis."""
    if name.endswith("_annual"):
        return True
    has_steps = name in CUBE_VARIABLES or name in BY_MONTH
    return name in VARIABLES and not has_steps


def _stored_unit(name: str, unit: Unit) -> Unit:
    """Return the unit in which a variable is stored, when radiation is in `unit`."""
    cf_units = _declared(name).units
    if cf_units is None:
        return unit
    if cf_units == DAILY_YIELD_UNITS:
        return unit.pvout
    if cf_units == HOURS_A_DAY_UNITS and unit.totals:
        cf_units = "h"
    return Unit(cf_units, label_of(cf_units), per_mj=1.0)


def attributes(name: str, unit: Unit) -> dict[str, str]:
    """Return the CF attributes of a variable or of its `NAME_annual`, when radiation is in `unit`."""
    variable = _declared(name)
    is_summed = _is_summed(name, unit)

    long_name = variable.long_name
    if name.endswith("_annual"):
        long_name += ", annual total" if is_summed else ", annual mean"
    elif is_summed and not is_timeless(name):
        long_name += ", total of each step"

    # The standard names of amounts are those of fluxes. A total has one only if it is of global radiation.
    if not is_summed:
        standard_name = variable.standard_name
    elif variable.standard_name == _GHI_STANDARD_NAME:
        standard_name = f"integral_wrt_time_of_{_GHI_STANDARD_NAME}"
    else:
        standard_name = None

    attrs = {
        "long_name": long_name,
        "standard_name": standard_name,
        "units": _stored_unit(name, unit).cf,
        "units_metadata": "temperature: on_scale" if variable.units == "degC" else None,
        "comment": variable.comment,
        "coverage_content_type": "qualityInformation" if name.endswith("_se") else "modelResult",
    }
    return {key: value for key, value in attrs.items() if value}


def time_method(name: str, unit: Unit) -> str:
    """Return how a step's value is made from those within it, in the words of CF's cell methods: "sum" or "mean"."""
    return "sum" if _is_summed(name, unit) else "mean"


def scale_of(name: str, unit: Unit, days: Any = 1.0) -> Any:
    """Return the factor that turns the kernels' value of a variable (MJ/m²/day for radiation) into the stored one.

    `days` is the length of a step, or an array of such lengths. The factor is an array only for a total over those.
    """
    factor = _stored_unit(name, unit).per_mj
    return factor * days if _is_summed(name, unit) else factor


def pick(names: str | Iterable[str] | None, offered: Sequence[str], usual: Sequence[str]) -> tuple[str, ...]:
    """Return the variables that `--vars` asks for among those `offered`, each once, or else the `usual` ones.

    `names` is a list, or one text with commas. Letter case does not matter.
    """
    if names is None:
        return tuple(usual)
    if isinstance(names, str):
        names = names.split(",")
    asked_for = [name for name in names if name.strip()]
    if not asked_for:
        raise InputError(f"--vars names nothing. Choose from {', '.join(offered)}.")
    chosen = [choose("--vars", name, offered) for name in asked_for]
    return tuple(dict.fromkeys(chosen))
