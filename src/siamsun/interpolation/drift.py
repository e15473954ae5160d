"""The trend that kriging follows between stations: a constant and, where there are any, height, latitude and a
background."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from siamsun.core.cached import cached
from siamsun.interpolation.distance import unit_vectors

# Each term costs a degree of freedom, and needs stations spread widely enough to show a slope.
ELEVATION_STATIONS, ELEVATION_SPAN_M = 12, 200.0
LATITUDE_STATIONS, LATITUDE_SPAN = 20, 3.0
# A slope is followed this far past the stations and then held.
HEADROOM, LATITUDE_MARGIN = 0.1, 1.0
# A background is followed from half of its usual value to twice that.
BACKGROUND_REACH = 0.7


@dataclass(frozen=True)
class Places:
    lat: np.ndarray
    lon: np.ndarray
    elevation: np.ndarray | None = None
    relief: np.ndarray | None = None
    """The SD of the heights round about, in metres."""
    background: np.ndarray | None = None
    """The logarithm of the background's clearness."""
    seasons: np.ndarray | None = None
    """(part, place) seasons of a background that has them."""

    @cached
    def vectors(self) -> np.ndarray:
        return unit_vectors(self.lat, self.lon)

    def __getitem__(self, index: slice | np.ndarray) -> "Places":
        more = (
            None if values is None else values[..., index] for values in (self.elevation, self.relief, self.background)
        )
        return Places(self.lat[index], self.lon[index], *more)


@dataclass(frozen=True)
class Drift:
    limits: dict[str, tuple[float, float]] = field(default_factory=dict)
    """For each term, an attribute of `Places`: the range to which it is held."""

    @classmethod
    def supported_by(cls, stations: Places) -> "Drift":
        """The terms that these stations can determine; none if they come without elevations."""
        limits: dict[str, tuple[float, float]] = {}
        if stations.elevation is None:
            return cls(limits)
        count, low, high = stations.lat.size, float(stations.elevation.min()), float(stations.elevation.max())
        if count >= ELEVATION_STATIONS and high - low >= ELEVATION_SPAN_M:
            limits["elevation"] = (low - HEADROOM * (high - low), high + HEADROOM * (high - low))
        if count >= LATITUDE_STATIONS and np.ptp(stations.lat) >= LATITUDE_SPAN:
            limits["lat"] = (float(stations.lat.min()) - LATITUDE_MARGIN, float(stations.lat.max()) + LATITUDE_MARGIN)
            if np.linalg.cond(cls(limits).terms(stations)) > 1e3:
                del limits["lat"]
        return cls(limits)

    @classmethod
    def around(cls, stations: Places, names: Iterable[str]) -> "Drift":
        """These terms, for slopes that a prior keeps in bounds. Height is followed to `HEADROOM` past the stations."""
        assert stations.elevation is not None
        limits = {
            "elevation": (0.0, max((1 + HEADROOM) * float(stations.elevation.max()), ELEVATION_SPAN_M)),
            "lat": (float(stations.lat.min()) - LATITUDE_MARGIN, float(stations.lat.max()) + LATITUDE_MARGIN),
            "background": (-BACKGROUND_REACH, BACKGROUND_REACH),
        }
        return cls({name: limits[name] for name in names})

    def terms(self, places: Places) -> np.ndarray:
        """(term, place), each scaled to 0–1."""
        scaled = [
            np.clip((getattr(places, name) - low) / (high - low), 0, 1) for name, (low, high) in self.limits.items()
        ]
        return np.array([np.ones(places.lat.size), *scaled])
