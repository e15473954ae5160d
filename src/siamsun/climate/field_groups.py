"""Fitting a surface to a group of a station table's fields, with stored parameters where the package has them.

The slow part of a fit is the search for its parameters, with the imports that it needs. For the built-in tables,
scripts/rebuild_tables.py stores the results in data/fitted_parameters.json, each under a key that names what it was
fitted to. Any other table, method or covariates have another key, and are searched afresh.
"""

import hashlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from siamsun.climate.covariates import Covariates, places_with
from siamsun.climate.record_length import YEAR_SD
from siamsun.core.cached import remembered
from siamsun.core.station_table import WEIGHTS, StationTable
from siamsun.data import builtin
from siamsun.interpolation.drift import Places, Prior
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM, Surface, fit_surface
from siamsun.interpolation.variogram import Variogram
from siamsun.interpolation.weighted import StationErrors, WeightedKriging, fit_weighted

# How much a coefficient varies across Thailand. Its square is the sill where there are too few stations to fit one.
TYPICAL_SD = 0.05
# The usual clearness, which turns a relative error into one of clearness.
TYPICAL_CLEARNESS = 0.68
# What each slope of the drift is expected to be, in clearness for each metre and for each degree.
_SLOPES = {"elevation": Prior(mean=0.0, sd=0.1 / 1000), "lat": Prior(mean=0.0, sd=0.001)}
# A background is expected to be followed in full, give or take this share.
_BACKGROUND_SD = 0.3


@dataclass(frozen=True)
class FieldGroup:
    """Fields that share a variogram, with all that their surface is fitted to."""

    name: str
    """The name of the group within its table. "c0" is an annual mean, and "c1-c4" the four seasonal parts."""
    table: StationTable
    values: np.ndarray
    """The (station, field) values."""
    method: str
    """The interpolation, "kriging" or "idw"."""
    stations: Places
    """The table's stations, with their covariates."""
    key: str
    """The key under which the parameters of this very fit would be stored."""
    typical_sd: float
    """The SD of the values between stations that is assumed where no variogram can be fitted."""
    sample: np.ndarray | None
    """The (station, field) values that the variogram is fitted to, if those are not all of them."""

    @classmethod
    def of(
        cls,
        name: str,
        table: StationTable,
        values: np.ndarray,
        method: str,
        covariates: Covariates | None,
        typical_sd: float = TYPICAL_SD,
        sample: np.ndarray | None = None,
    ) -> "FieldGroup":
        """Return the group of (station, field) values that come from a table."""
        stations = places_with(covariates, table.lat, table.lon)
        key = ", ".join([table.source, _fingerprint(table), name, method, _covariates_label(covariates)])
        return cls(name, table, values, method, stations, key, typical_sd, sample)

    def surface(self) -> Surface:
        """Return the group's surface. It is remembered, so a loop over sites or options pays for a fit only once."""
        stored = builtin.fitted_parameters().get(self.key)
        # The key does not tell one of the user's rasters from another, but their values at the stations do.
        covariates = (self.stations.elevation, self.stations.relief, self.stations.background)
        return remembered(lambda: self.fit(stored), self.key, covariates, self.values, self.typical_sd)

    def fit(self, parameters: dict[str, Any] | None = None) -> Surface:
        """Fit the surface. The search is skipped if the `parameters_of` an earlier fit of this group are given."""
        if self._weighs_stations:
            log_sizes = np.array(parameters["log_sizes"]) if parameters else None
            return self._fit_weighted(log_sizes)
        variogram = Variogram(**parameters) if parameters else None
        return fit_surface(self.stations, self.values, self.method, self.typical_sd, self.sample, variogram)

    @property
    def _weighs_stations(self) -> bool:
        """Whether stations are weighted, as they are with covariates if there is a background or the table says how."""
        if self.stations.elevation is None:
            return False
        if self.stations.background is not None:
            return True
        return self.table.is_weighted and len(self.table) >= FEWEST_FOR_VARIOGRAM

    def _fit_weighted(self, log_sizes: np.ndarray | None) -> WeightedKriging:
        clearness = TYPICAL_CLEARNESS
        slopes = dict(_SLOPES)
        if self.name == "c0" and self.stations.background is not None:
            # The background is a logarithm, so to follow it in full is to have the clearness itself as slope.
            clearness = float(self.values.mean())
            slopes["background"] = Prior(mean=clearness, sd=_BACKGROUND_SD * clearness)

        stated_error, network_number, years = self.table.values(*WEIGHTS, "years").T
        assumed_error = YEAR_SD / np.sqrt(np.fmax(years, 1))
        record_sd = np.where(np.isnan(stated_error), assumed_error, stated_error) * clearness
        if self.name == "c1-c4":
            # A harmonic's weight has twice the variance that the mean has.
            record_sd *= np.sqrt(2)
        _, network = np.unique(np.nan_to_num(network_number), return_inverse=True)
        return fit_weighted(self.stations, self.values, StationErrors(network, record_sd), slopes, log_sizes)


def parameters_of(surface: Surface) -> dict[str, Any]:
    """Return what the search for a surface found, as plain numbers that `FieldGroup.fit` takes."""
    if isinstance(surface, WeightedKriging):
        return {"log_sizes": surface.log_sizes.tolist()}
    variogram = surface.variogram
    return {"psill": variogram.psill, "range": variogram.range, "nugget": variogram.nugget}


def _fingerprint(table: StationTable) -> str:
    """Return hex digits that change with any position, number or name of a column in a table."""
    digest = hashlib.sha256(table.lat.tobytes() + table.lon.tobytes())
    for name, column in table.columns.items():
        digest.update(name.encode())
        digest.update(column.tobytes())
    return digest.hexdigest()[:16]


def _covariates_label(covariates: Covariates | None) -> str:
    """Return the words that stand for the covariates in a key. Nothing is ever stored for the user's own rasters."""
    if covariates is None:
        return "no drift"
    heights = "built-in heights" if covariates.dem is None else "user's heights"
    if covariates.background is None:
        return heights
    background = "built-in background" if covariates.background.raster is None else "user's background"
    return f"{heights} and {background}"
