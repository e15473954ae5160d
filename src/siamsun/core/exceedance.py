"""What a pair of exceedance values says of the spread behind them."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from siamsun.core.variables import LEVELS


def standard_deviation(p50: Any, p90: Any) -> Any:
    """Return the SD of a normal law from the values that half of all years and nine in ten exceed."""
    return (np.asarray(p50, float) - p90) / ndtri(LEVELS["p90"])


def pvout_spread(layers: Any, part: str) -> Any:
    """Return one part of the SD between a yield's P50 and P90, in the yield's own unit.

    `layers` maps names to numbers or arrays, as a row of a report does. `part` is "ghi_se" for the map's error, or
    "ghi_year_sd" for the weather. The yield's spread is shared between the two as that of the light is.
    """
    whole = standard_deviation(layers["pvout_p50"], layers["pvout_p90"])
    return whole * layers[part] / np.hypot(layers["ghi_se"], layers["ghi_year_sd"])
