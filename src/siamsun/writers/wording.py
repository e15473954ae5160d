"""What the printed and the drawn reports of sites both say."""

from typing import Any

import pandas as pd

from siamsun.core.variables import unit_named

LOSSES = {
    "glass": "reflection at the glass",
    "temperature": "heat of the cells",
    "system": "soiling, wiring and the like",
    "inverter": "inverter",
    "clipping": "clipping",
}
_MOUNTS = {"rack": "an open rack", "roof": "a roof", "tracker": "a north-south tracker"}


def to_yearly(report: pd.DataFrame) -> tuple[float, float]:
    """What turns the year's radiation into kWh/m² a year, and its pvout into kWh/kWp a year."""
    unit = unit_named(report["units"].iloc[0])
    days = 1 if unit.totals else 365
    return days / 3.6 / unit.per_mj, days


def azimuth_of(year: Any, facts: dict) -> float:
    return float(year["aspect"] if facts["tilt"] == "surface" and year["slope"] else facts["azimuth"])


def plane_of(year: Any, facts: dict) -> str:
    if facts["mount"] == "tracker":
        return f"on {_MOUNTS['tracker']}"
    tilt = {"optimal": year["optimal_tilt"], "surface": year.get("slope")}.get(facts["tilt"], facts["tilt"])
    return f"on {_MOUNTS[facts['mount']]} at tilt {tilt:.1f}° and azimuth {azimuth_of(year, facts):.4g}°"


def system_of(facts: dict) -> str:
    return (
        f"losses {facts['losses']:g}%, DC/AC {facts['dc_ac']:g}, {facts['temp_coefficient']:g}%/K, "
        f"wind {facts['wind_speed']:g} m/s"
    )


def is_behind(years: pd.DataFrame) -> pd.Series:
    """Which sites are below the best by more than twice the map's error in that difference."""
    return years["behind_best_pct"] > 2 * years["behind_best_se_pct"]
