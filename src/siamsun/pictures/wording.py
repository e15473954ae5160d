"""What the printed and the drawn reports of sites and portfolios both say.

A `report` is a table from `siamsun.site`. In it each site has twelve rows of months and then its `year`. The `facts`
are the table's `attrs`, which describe the plane and the PV system.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from siamsun.core.exceedance import pvout_spread
from siamsun.core.units import MJ_PER_KWH, Unit, unit_named
from siamsun.errors import counted

Facts = Mapping[str, Any]

LOSS_LABELS = {
    "glass": "reflection at the glass",
    "temperature": "heat of the cells",
    "system": "soiling, wiring and the like",
    "inverter": "inverter",
    "clipping": "clipping",
}
_MOUNT_LABELS = {"rack": "an open rack", "roof": "a roof", "tracker": "a north-south tracker"}
_DAYS_IN_YEAR = 365


class YearlyFactors(NamedTuple):
    """The factors that turn the values in a year's row into totals of the year."""

    radiation: float
    """The factor that gives kWh/m² a year."""
    pvout: float
    """The factor that gives kWh/kWp a year."""


def unit_of(report: pd.DataFrame) -> Unit:
    """Return the unit of radiation of a report."""
    return unit_named(report["units"].iloc[0])


def yearly_factors(report: pd.DataFrame) -> YearlyFactors:
    """Return the factors that give totals of the year from a report, whatever its units."""
    unit = unit_of(report)
    days = 1 if unit.totals else _DAYS_IN_YEAR
    return YearlyFactors(radiation=days / MJ_PER_KWH / unit.per_mj, pvout=days)


def mean_daily_yield(overall: Facts) -> float:
    """Return a portfolio's mean yield in kWh/kWp a day, from the figures of all its plants together."""
    return overall["energy_p50_mwh"] / overall["capacity_mw"] / _DAYS_IN_YEAR


def azimuth_of(year: pd.Series | Facts, facts: Facts) -> float:
    """Return the way that a site's plane faces, in degrees clockwise from north.

    A plane that lies on the surface faces as the ground does, unless the ground is level.
    """
    if facts["tilt"] == "surface" and year["slope"]:
        return float(year["aspect"])
    return float(facts["azimuth"])


def _tilt_of(year: pd.Series, facts: Facts) -> float:
    """Return the tilt of a site's fixed plane in degrees."""
    if facts["tilt"] == "optimal":
        return year["optimal_tilt"]
    if facts["tilt"] == "surface":
        return year["slope"]
    return facts["tilt"]


def describe_plane(year: pd.Series, facts: Facts) -> str:
    """Return a phrase such as "on a roof at tilt 15.0° and azimuth 180°"."""
    mount = _MOUNT_LABELS[facts["mount"]]
    if facts["mount"] == "tracker":
        return f"on {mount}"
    return f"on {mount} at tilt {_tilt_of(year, facts):.1f}° and azimuth {azimuth_of(year, facts):.4g}°"


def describe_system(facts: Facts, rows: pd.DataFrame | None = None) -> str:
    """Return a phrase that lists the PV system's losses, DC/AC ratio, temperature coefficient and wind speed.

    Where the `rows` of sites or plants have their own, it gives their range.
    """

    def amount(name: str) -> str:
        values = rows[name] if rows is not None and name in rows else pd.Series([facts[name]])
        least, most = values.min(), values.max()
        return f"{least:g}" if least == most else f"{least:g} to {most:g}"

    return (
        f"losses {amount('losses')}%, DC/AC {amount('dc_ac')}, {amount('temp_coefficient')}%/K, "
        f"wind {amount('wind_speed')} m/s"
    )


def describe_best_tilt(year: pd.Series, facts: Facts) -> str:
    """Return a phrase that gives a site's best tilt, and under a skyline both that of the open site and its own."""
    best = f"{year['optimal_tilt']:.1f}° at azimuth {azimuth_of(year, facts):.4g}°"
    if "shading_loss" not in year:
        return best
    best += ", of the open site"
    if shaded := facts.get("best_under_skyline"):
        best += f"; under this skyline {shaded['tilt']:g}°, which collects {shaded['gain_pct']:.1f}% more light"
    return best


def describe_uncertainty(year: pd.Series) -> str:
    """Return a phrase that gives the map's error and the variation between years, for the light and for the yield.

    Each is one standard deviation, in percent. The yield's error is split between the two as the light's is.
    """
    light_map = year["ghi_se"] / year["ghi"]
    light_weather = year["ghi_year_sd"] / year["ghi"]
    # The floor avoids a division by zero where there is no yield.
    p50 = max(year["pvout_p50"], 1e-9)
    yield_map = pvout_spread(year, "ghi_se") / p50
    yield_weather = pvout_spread(year, "ghi_year_sd") / p50
    return (
        f"light: map {light_map:.1%}, weather between years {light_weather:.1%}; "
        f"yield: {yield_map:.1%} and {yield_weather:.1%} (one SD each)"
    )


def describe_sensor(year: pd.Series) -> str:
    """Return a sentence, without its full stop, that names the sensor nearest to a site and its record."""
    days = counted(int(year["sensor_days"]), "day")
    return f"The nearest sensor is {year['nearest_sensor']}, {year['sensor_distance']:.0f} km away, with {days}"


def is_behind(years: pd.DataFrame) -> pd.Series:
    """Say of each site whether it is below the best by more than twice the map's error in that difference."""
    return years["behind_best_pct"] > 2 * years["behind_best_se_pct"]


def format_amount(value: float) -> str:
    """Return a number to four significant figures, or in full if it is larger: a roof's MWh or a country's."""
    if abs(value) >= 999.5:
        return f"{value:,.0f}"
    return f"{value:.4g}"
