"""Every variable that siamsun writes, with its CF metadata, and the units of radiation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from siamsun.errors import InputError, choose

# Radiation and clearness keep this many of float32's 23 mantissa bits: a relative error of 2**-14 at most.
KEPT_BITS = 13
MJ_PER_WATT_DAY = 0.0864


@dataclass(frozen=True)
class Unit:
    cf: str
    label: str
    per_mj: float


UNITS = {
    "MJ": Unit("MJ m-2 day-1", "MJ/m²/day", 1.0),
    "kWh": Unit("kW h m-2 day-1", "kWh/m²/day", 1 / 3.6),
    "W": Unit("W m-2", "W/m²", 1 / MJ_PER_WATT_DAY),
}


@dataclass(frozen=True)
class Variable:
    long_name: str
    units: str | None = None
    """None for radiation, whose units the user chooses."""
    standard_name: str | None = None
    comment: str | None = None


_GLOBAL = "surface_downwelling_shortwave_flux_in_air"
EXCEEDANCE = {"ghi_p50": 0.50, "ghi_p75": 0.75, "ghi_p90": 0.90, "ghi_p99": 0.99}
_COEFFICIENTS = {
    "a": Variable("Angstrom-Prescott a", "1"),
    "b": Variable("Angstrom-Prescott b", "1"),
    "c0": Variable("Mean clearness C0", "1"),
    "c1": Variable("Annual amplitude of clearness C1", "1"),
    "c2": Variable("Annual phase of clearness C2", "degree"),
    "c3": Variable("Semi-annual amplitude of clearness C3", "1"),
    "c4": Variable("Semi-annual phase of clearness C4", "degree"),
}
VARIABLES = {
    "ghi": Variable("Global horizontal radiation", standard_name=_GLOBAL),
    "dni": Variable("Direct normal radiation", standard_name="surface_direct_along_beam_shortwave_flux_in_air"),
    "dhi": Variable("Diffuse horizontal radiation", standard_name="surface_diffuse_downwelling_shortwave_flux_in_air"),
    "gti": Variable("Global radiation on the tilted plane", comment="Hay-Davies sky; no terrain shading"),
    "ghi_clear": Variable("Clear-sky global horizontal radiation", standard_name=f"{_GLOBAL}_assuming_clear_sky"),
    "ghi_toa": Variable("Extraterrestrial horizontal radiation", standard_name="toa_incoming_shortwave_flux"),
    "clearness": Variable("Clearness", "1", comment="Exell's k = ghi / ghi_clear, not the index ghi / ghi_toa"),
    **{
        name: Variable(f"Annual global horizontal radiation exceeded in {share:.0%} of years", standard_name=_GLOBAL)
        for name, share in EXCEEDANCE.items()
    },
    "ghi_se": Variable(
        "Standard error of mean annual global horizontal radiation",
        standard_name=f"{_GLOBAL} standard_error",
        comment="Interpolation, sensor error, and the shortness of the stations' records",
    ),
    "ghi_year_sd": Variable("Standard deviation of global horizontal radiation between years"),
    "station_distance": Variable("Distance to the nearest station", "km"),
    "optimal_tilt": Variable("Tilt that collects most radiation in a year", "degree"),
    **_COEFFICIENTS,
    **{f"{name}_se": Variable(f"{v.long_name}, standard error", v.units) for name, v in _COEFFICIENTS.items()},
}
COEFFICIENTS = tuple(_COEFFICIENTS)
CUBE_VARIABLES = ("ghi", "dni", "dhi", "gti", "ghi_clear", "ghi_toa", "clearness")
FROM_HOURS = ("dni", "dhi", "gti")
WEATHERLESS = ("ghi_clear", "ghi_toa")
MONTHLY_LAYERS = ("ghi", "dni", "dhi", "gti", "ghi_clear", "clearness")
SINGLE_LAYERS = ("optimal_tilt", *EXCEEDANCE, "ghi_se", "ghi_year_sd", "station_distance")


def attributes(name: str, unit: Unit) -> dict[str, str]:
    """CF attributes of a variable, or of the annual mean `NAME_annual`."""
    variable = VARIABLES[name.removesuffix("_annual")]
    found = {
        "long_name": variable.long_name + (", annual mean" if name.endswith("_annual") else ""),
        "standard_name": variable.standard_name,
        "units": variable.units or unit.cf,
        "comment": variable.comment,
        "coverage_content_type": "qualityInformation" if name.endswith("_se") else "modelResult",
    }
    return {key: value for key, value in found.items() if value}


def is_timeless(name: str) -> bool:
    return name.endswith("_annual") or (name in VARIABLES and name not in CUBE_VARIABLES)


def scale_of(name: str, unit: Unit) -> float:
    """What turns the kernels' value of a variable (MJ/m²/day for radiation) into the stored one."""
    return 1.0 if VARIABLES[name.removesuffix("_annual")].units else unit.per_mj


def unit_for(units: str | None, step: str = "day") -> Unit:
    return UNITS[choose("--units", units or ("W" if step == "hour" else "MJ"), UNITS)]


def label_of(cf_units: str) -> str:
    """Units as a legend shows them."""
    return {"1": "", "degree": "°", **{unit.cf: unit.label for unit in UNITS.values()}}.get(cf_units, cf_units)


def pick(names: str | Iterable[str] | None, offered: Sequence[str], usual: Sequence[str]) -> tuple[str, ...]:
    """The variables that `--vars` asks for."""
    if names is None:
        return tuple(usual)
    listed = [name for name in (names.split(",") if isinstance(names, str) else names) if name.strip()]
    if not listed:
        raise InputError(f"--vars names nothing. Choose from {', '.join(offered)}.")
    return tuple(dict.fromkeys(choose("--vars", name, offered) for name in listed))
