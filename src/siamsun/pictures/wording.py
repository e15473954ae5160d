"""What the printed and the drawn reports of sites both say."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from siamsun.core.variables import LEVELS, unit_named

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


def amount(value: float) -> str:
    """With four figures at least, from a roof's MWh to a country's."""
    return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.4g}"


def uncertainty_of(year: Any) -> str:
    """One SD of each part."""
    parts = np.array([year["ghi_se"], year["ghi_year_sd"]])
    of_output = (1 - year["pvout_p90"] / max(year["pvout_p50"], 1e-9)) / ndtri(LEVELS["p90"]) / np.hypot(*parts)
    return "light: map {:.1%}, weather between years {:.1%}; yield: {:.1%} and {:.1%} (one SD each)".format(
        *parts / year["ghi"], *parts * of_output
    )
