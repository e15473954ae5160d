"""The detail that a background of twelve months adds to the seasons of the exell model."""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.climate.field_groups import FieldGroup
from siamsun.interpolation.drift import Places
from siamsun.interpolation.surface import Surface


@dataclass(frozen=True)
class RasterSeasons:
    """How the seasons of a background of twelve months differ from those that the stations alone give.

    The difference has a mean of zero over the raster, and is zero in its gaps.
    """

    from_stations: Surface
    """The four seasonal parts, kriged from the stations alone."""
    clearness: float
    """The stations' mean clearness, which turns the raster's shares of its mean into clearness."""
    mean_difference: np.ndarray
    """The (part, 1) mean over the raster that is taken out of the difference."""

    @classmethod
    def of(cls, seasonal_parts: FieldGroup, covariates: Covariates) -> "RasterSeasons":
        """Compare the group of the stations' four seasonal parts with the covariates' background."""
        assert covariates.background is not None
        assert covariates.background.sample is not None
        clearness = float(seasonal_parts.table.columns["c0"].mean())
        uncentred = cls(seasonal_parts.surface(), clearness, mean_difference=np.zeros((4, 1)))
        lat, lon = covariates.background.sample
        differences = uncentred.at(covariates.places(lat, lon))
        return replace(uncentred, mean_difference=differences.mean(axis=1, keepdims=True))

    def at(self, places: Places) -> np.ndarray:
        """Return the (part, place) difference, in clearness."""
        assert places.seasons is not None
        from_raster = self.clearness * places.seasons
        return np.nan_to_num(from_raster - self.from_stations.predict(places) - self.mean_difference)
