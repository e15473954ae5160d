"""The units of radiation and of PV output, as CF spells them and as legends show them."""

from dataclasses import dataclass

# The MJ that one watt delivers in a day.
MJ_PER_WATT_DAY = 0.0864
MJ_PER_KWH = 3.6

# The kernels' units of the two amounts that are not radiation, as CF spells them.
DAILY_YIELD_UNITS = "kW h kW-1 day-1"
HOURS_A_DAY_UNITS = "h day-1"


@dataclass(frozen=True)
class Unit:
    """A unit in which values are stored."""

    cf: str
    """The unit as the CF conventions spell it."""
    label: str
    """The unit as a legend shows it."""
    per_mj: float
    """How many of this unit make one of the kernels' unit, which for radiation is MJ/m²/day."""
    totals: bool = False
    """Whether amounts are summed over each step, in place of their daily means."""
    hourly: bool = False
    """Whether the steps are hours, so that a PV system's output is given as a power."""

    @property
    def pvout(self) -> "Unit":
        """The unit of a PV system's output that goes with radiation in this unit."""
        if self.totals:
            return _PV_TOTAL
        return _PV_POWER if self.hourly else _PV_DAILY


# The units of radiation that a user can choose: for means, and for totals over each step.
UNITS = {
    "MJ": Unit("MJ m-2 day-1", "MJ/m²/day", per_mj=1.0),
    "kWh": Unit("kW h m-2 day-1", "kWh/m²/day", per_mj=1 / MJ_PER_KWH),
    "W": Unit("W m-2", "W/m²", per_mj=1 / MJ_PER_WATT_DAY),
}
TOTALS = {
    "MJ": Unit("MJ m-2", "MJ/m²", per_mj=1.0, totals=True),
    "kWh": Unit("kW h m-2", "kWh/m²", per_mj=1 / MJ_PER_KWH, totals=True),
}
_RADIATION_UNITS = (*UNITS.values(), *TOTALS.values())

_PV_DAILY = Unit(DAILY_YIELD_UNITS, "kWh/kWp/day", per_mj=1.0)
_PV_TOTAL = Unit("kW h kW-1", "kWh/kWp", per_mj=1.0)
_PV_POWER = Unit("kW kW-1", "kW/kWp", per_mj=1 / 24)

# How a legend shows each CF unit that it does not show as it is.
_LABELS = {
    "1": "",
    "degree": "°",
    "percent": "%",
    HOURS_A_DAY_UNITS: "h/day",
    "degC": "°C",
    "m s-1": "m/s",
    **{unit.cf: unit.label for unit in (*_RADIATION_UNITS, _PV_DAILY, _PV_TOTAL, _PV_POWER)},
}


def unit_named(cf_units: str) -> Unit:
    """Return the unit of radiation that CF spells in this way."""
    return next(unit for unit in _RADIATION_UNITS if unit.cf == cf_units)


def label_of(cf_units: str) -> str:
    """Return units as a legend shows them."""
    return _LABELS.get(cf_units, cf_units)
