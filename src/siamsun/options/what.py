"""The options that say what is computed: the variables, their units, the plane and the PV system."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, TypedDict

from siamsun.core.units import UNITS
from siamsun.core.variables import CUBE_VARIABLES
from siamsun.options import checks
from siamsun.options.option import Option

what = partial(Option, section="what")
of_system = partial(Option, section="PV system")
MOUNTS = ("rack", "roof", "tracker")


class VariableOptions(TypedDict, total=False):
    """The variables of a result."""

    vars: Annotated[
        str | Sequence[str] | None,
        what(f"the variables; cubes have {', '.join(CUBE_VARIABLES)}", metavar="A,B", unset="the usual ones"),
    ]


class YieldOptions(TypedDict, total=False):
    """The PV system and its plane, apart from the tilt, whose default differs between products."""

    mount: Annotated[
        str,
        of_system(
            "rack; roof, which is hotter; or tracker, on a north-south axis",
            default="rack",
            metavar="NAME",
            check=checks.one_of(*MOUNTS),
        ),
    ]
    losses: Annotated[
        float,
        of_system(
            "losses to soiling, wiring and the like", default=14.0, metavar="PCT", check=checks.losses, unit="percent"
        ),
    ]
    dc_ac: Annotated[
        float,
        of_system(
            "the modules' peak power over the inverter's", default=1.2, metavar="RATIO", check=checks.number(0.5, 3)
        ),
    ]
    temp_coefficient: Annotated[
        float,
        of_system(
            "change of the modules' power for each K",
            default=-0.37,
            metavar="PCT",
            check=checks.temp_coefficient,
            unit="percent",
        ),
    ]
    wind_speed: Annotated[
        float,
        of_system(
            "the constant wind that cools the modules",
            default=1.0,
            metavar="SPEED",
            check=checks.number(0, 15),
            unit="m/s",
        ),
    ]
    totals: Annotated[bool, what("give sums over each step, in place of daily means", default=False)]
    azimuth: Annotated[
        float,
        what(
            "the way that the plane faces",
            default=180.0,
            metavar="DEG",
            check=checks.azimuth(),
            unit="degrees clockwise from north",
        ),
    ]
    albedo: Annotated[
        float, what("reflectance of the ground, from 0 to 1", default=0.2, metavar="SHARE", check=checks.number(0, 1))
    ]


class UnitOptions(TypedDict, total=False):
    """The unit of radiation."""

    units: Annotated[
        str | None,
        what(
            "MJ (MJ/m²/day), kWh (kWh/m²/day) or W (W/m²)",
            metavar="NAME",
            check=checks.one_of(*UNITS),
            unset="MJ; W for hours; kWh for totals",
        ),
    ]


class TiltOptions(TypedDict, total=False):
    """The tilt of a plane that is the best one by default."""

    tilt: Annotated[
        float | str,
        what(
            "tilt of the plane for gti and pvout",
            default="optimal",
            metavar="DEG|optimal",
            check=checks.tilt,
            unit="degrees",
        ),
    ]


class SurfaceTiltOptions(TypedDict, total=False):
    """The tilt of a plane that lies on a DEM's surface by default."""

    tilt: Annotated[
        float | str,
        what(
            "the plane for gti: the surface as it lies, optimal, or degrees",
            default="surface",
            metavar="DEG|NAME",
            check=checks.tilt,
        ),
    ]


class RadiationOptions(YieldOptions, UnitOptions, TiltOptions):
    """The units, the plane and the PV system."""
