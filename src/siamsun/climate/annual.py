"""Annual radiation with its two uncertainties, the weather's and the map's, and what follows from them."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np
from scipy.special import ndtri

from siamsun.climate.local import LocalClimate
from siamsun.climate.map_error import MapError
from siamsun.core.cached import cached
from siamsun.core.period import default_year
from siamsun.weather.daily import annual_sd
from siamsun.weather.parameters import Weather


def over_year(monthly: np.ndarray) -> np.ndarray:
    """Return the annual mean of monthly means, whose first axis is the month. Each month counts by its days."""
    lengths = default_year("month").lengths
    month_totals = (length * mean for length, mean in zip(lengths, monthly, strict=True))
    return reduce(add, month_totals) / 365


def monthly_means(local: LocalClimate) -> dict[str, np.ndarray]:
    """Return the (month, cell) means of `clearness`, and of `ghi_clear` and `ghi` in MJ/m²/day."""
    year = default_year("month")
    month_starts = year.edges[1:-1] - year.first
    months = []
    for days in np.split(year.days, month_starts):
        daily_clearness = local.clearness(days)
        daily = (daily_clearness, local.clear(days), local.clear(days, daily_clearness))
        months.append([values.mean(axis=0, dtype=float) for values in daily])
    clearness, ghi_clear, ghi = np.array(months).swapaxes(0, 1)
    return {"clearness": clearness, "ghi_clear": ghi_clear, "ghi": ghi}


@dataclass
class Annual:
    """Annual mean radiation at a set of cells, from their monthly means. Results are (cell,), in MJ/m²/day."""

    local: LocalClimate
    error: MapError
    weather: Weather
    distribution: str
    """The name of the law of daily clearness."""
    monthly: dict[str, np.ndarray]
    """The (month, cell) means of at least the variables of `monthly_means`."""

    @cached
    def ghi(self) -> np.ndarray:
        """The long-term annual mean of global horizontal radiation."""
        return over_year(self.monthly["ghi"])

    @cached
    def year_sd(self) -> np.ndarray:
        """The SD of the means of single years about it."""
        return annual_sd(self.monthly["clearness"], self.monthly["ghi_clear"], self.weather, self.distribution)

    @cached
    def map_se(self) -> np.ndarray:
        """The standard error of the long-term mean itself."""
        return self.error.standard_error(self.local.cells, self.ghi, self.year_sd)

    def exceeded(self, share: float) -> np.ndarray:
        """Return the annual mean that this share of years exceeds, such as P90 for a share of 0.9.

        The weather and the map's error are taken to be independent and normal.
        """
        total_sd = np.hypot(self.year_sd, self.map_se)
        return np.maximum(self.ghi - ndtri(share) * total_sd, 0)
