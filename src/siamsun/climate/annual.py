"""Annual radiation with its two uncertainties, and what follows from them."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np
from scipy.special import ndtri

from siamsun.climate.model import LocalClimate, MapError
from siamsun.core.cached import cached
from siamsun.core.period import default_year
from siamsun.weather.daily import annual_sd
from siamsun.weather.parameters import Weather


def over_year(monthly: np.ndarray) -> np.ndarray:
    """The annual mean of means whose first axis is the month."""
    lengths = default_year("month").lengths
    return reduce(add, (length * values for length, values in zip(lengths, monthly, strict=True))) / 365


def monthly_means(local: LocalClimate) -> dict[str, np.ndarray]:
    """(month, cell) `clearness`, `ghi_clear` and `ghi`."""
    year = default_year("month")
    months = []
    for days in np.split(year.days, year.edges[1:-1] - year.first):
        k = local.clearness(days)
        months.append([values.mean(axis=0, dtype=float) for values in (k, local.clear(days), local.clear(days, k))])
    return dict(zip(("clearness", "ghi_clear", "ghi"), np.array(months).swapaxes(0, 1), strict=True))


@dataclass
class Annual:
    """Annual mean radiation at a set of cells, from their monthly means."""

    local: LocalClimate
    error: MapError
    weather: Weather
    distribution: str
    monthly: dict[str, np.ndarray]

    @cached
    def ghi(self) -> np.ndarray:
        return over_year(self.monthly["ghi"])

    @cached
    def year_sd(self) -> np.ndarray:
        return annual_sd(self.monthly["clearness"], self.monthly["ghi_clear"], self.weather, self.distribution)

    @cached
    def map_se(self) -> np.ndarray:
        return self.error.standard_error(self.local.cells, self.ghi, self.year_sd)

    def exceeded(self, share: float) -> np.ndarray:
        """What this share of years exceeds, if the weather and the map's error are independent and normal."""
        return np.maximum(self.ghi - ndtri(share) * np.hypot(self.year_sd, self.map_se), 0)
