"""Annual radiation with its two uncertainties, and what follows from them."""

import numpy as np
from scipy.special import ndtri

from siamsun.climate.model import LocalClimate, MapError
from siamsun.interpolation.distance import nearest
from siamsun.period import default_year
from siamsun.variables import EXCEEDANCE
from siamsun.weather.daily import annual_sd
from siamsun.weather.parameters import Weather


def over_year(monthly: np.ndarray) -> np.ndarray:
    """The annual mean of (month, cell) means."""
    return (np.diff(default_year("month").edges)[:, None] * monthly).sum(axis=0) / 365


def monthly_means(local: LocalClimate) -> dict[str, np.ndarray]:
    """(month, cell) `clearness`, `ghi_clear` and `ghi`."""
    year = default_year("month")
    months = []
    for days in np.split(year.days, year.edges[1:-1] - year.first):
        k = local.clearness(days)
        months.append([values.mean(axis=0, dtype=float) for values in (k, local.clear(days), local.clear(days, k))])
    return dict(zip(("clearness", "ghi_clear", "ghi"), np.array(months).swapaxes(0, 1), strict=True))


def risk_layers(
    local: LocalClimate, error: MapError, weather: Weather, monthly: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """The exceedance values take the weather and the map's error as independent and normal."""
    cells, table, ghi = local.cells, error.climate.table, over_year(monthly["ghi"])
    year_sd = annual_sd(monthly["clearness"], monthly["ghi_clear"], weather)
    map_se = error.standard_error(cells, ghi, year_sd)
    return {
        **{name: np.maximum(ghi - ndtri(share) * np.hypot(year_sd, map_se), 0) for name, share in EXCEEDANCE.items()},
        "ghi_se": map_se,
        "ghi_year_sd": year_sd,
        "station_distance": nearest(table.lat, table.lon, cells.lat, cells.lon)[1],
    }
