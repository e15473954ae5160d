"""Coefficients at stations."""

from dataclasses import dataclass, replace

import numpy as np

MAX_STATIONS = 2000
HARMONICS = ("c0", "c1", "c2", "c3", "c4")
ANGSTROM = ("a", "b")
SATURATING = ("temp_a", "temp_b", "temp_c")
LINEAR = ("temp_slope", "temp_intercept")
# A station serves a model if it has every column of one of these sets.
MODEL_COLUMNS = {"exell": (HARMONICS,), "angstrom": (ANGSTROM,), "temperature": (SATURATING, LINEAR)}
MODELS = tuple(MODEL_COLUMNS)
# A table with these columns is weighted by them: the relative standard error that the shortness of its record leaves
# in each station's annual mean, and the number of its network.
WEIGHTS = ("record_se", "network_number")


@dataclass(frozen=True)
class StationTable:
    source: str
    names: np.ndarray
    lat: np.ndarray
    lon: np.ndarray
    columns: dict[str, np.ndarray]
    known_error: float = 0.0
    """How far the table's annual means are known to miss measurements, as a fraction."""

    def __len__(self) -> int:
        return self.lat.size

    def values(self, *names: str) -> np.ndarray:
        """(station, column), with NaN for what the table lacks."""
        return np.column_stack([self.columns.get(name, np.full(len(self), np.nan)) for name in names])

    @property
    def is_weighted(self) -> bool:
        return WEIGHTS[0] in self.columns

    def serves(self, model: str) -> np.ndarray:
        """Which stations have the model's coefficients."""
        return np.any([np.isfinite(self.values(*names)).all(axis=1) for names in MODEL_COLUMNS[model]], axis=0)

    def take(self, rows: np.ndarray) -> "StationTable":
        columns = {name: column[rows] for name, column in self.columns.items()}
        return replace(self, names=self.names[rows], lat=self.lat[rows], lon=self.lon[rows], columns=columns)
