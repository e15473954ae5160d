"""The coefficients of the radiation models at stations, and the names of their columns."""

from dataclasses import dataclass, replace

import numpy as np

MAX_STATIONS = 2000

# Exell's clearness through the year: its mean, and the amplitude and phase of its annual and semi-annual waves.
HARMONICS = ("c0", "c1", "c2", "c3", "c4")
# The Angstrom-Prescott line, which gives radiation from sunshine.
ANGSTROM = ("a", "b")
# The two forms of the model that gives radiation from the daily range of temperature.
SATURATING = ("temp_a", "temp_b", "temp_c")
LINEAR = ("temp_slope", "temp_intercept")
# A station serves a model if it has every column of one of the model's sets.
MODEL_COLUMNS = {
    "exell": (HARMONICS,),
    "angstrom": (ANGSTROM,),
    "temperature": (SATURATING, LINEAR),
}
MODELS = tuple(MODEL_COLUMNS)
# A table with these columns is weighted by them: the relative standard error that the shortness of its record leaves
# in each station's annual mean, and the number of its network.
WEIGHTS = ("record_se", "network_number")


@dataclass(frozen=True)
class StationTable:
    """Stations with their places and their coefficients."""

    source: str
    """What messages call the table."""
    names: np.ndarray
    """The (station,) names."""
    lat: np.ndarray
    """The (station,) latitudes, in degrees."""
    lon: np.ndarray
    """The (station,) longitudes, in degrees."""
    columns: dict[str, np.ndarray]
    """The (station,) values of each column that the table has. NaN is a gap."""
    known_error: float = 0.0
    """How far the table's annual means are known to miss measurements, as a fraction."""

    def __len__(self) -> int:
        """Return the number of stations."""
        return self.lat.size

    @property
    def is_weighted(self) -> bool:
        """Whether the table gives the standard errors by which its stations are weighted."""
        return "record_se" in self.columns

    def values(self, *names: str) -> np.ndarray:
        """Return the (station, column) values of these columns, with NaN for what the table lacks."""
        gaps = np.full(len(self), np.nan)
        return np.column_stack([self.columns.get(name, gaps) for name in names])

    def serves(self, model: str) -> np.ndarray:
        """Return a (station,) mask of the stations that have a model's coefficients."""
        serving = np.zeros(len(self), bool)
        for column_set in MODEL_COLUMNS[model]:
            serving |= np.isfinite(self.values(*column_set)).all(axis=1)
        return serving

    def take(self, rows: np.ndarray) -> "StationTable":
        """Return the table of the stations that a mask or indices pick."""
        columns = {name: column[rows] for name, column in self.columns.items()}
        return replace(self, names=self.names[rows], lat=self.lat[rows], lon=self.lon[rows], columns=columns)
