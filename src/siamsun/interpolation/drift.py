"""The trend that kriging follows between stations.

It is a constant plus, where the stations support them, slopes in height, in latitude and in a background.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from siamsun.core.cached import cached
from siamsun.interpolation.distance import arc_degrees, chords, unit_vectors

# Each term costs a degree of freedom, and needs this many stations, spread this widely, to show a slope.
_ELEVATION_STATIONS = 12
_ELEVATION_SPAN_M = 200.0
_LATITUDE_STATIONS = 20
_LATITUDE_SPAN_DEGREES = 3.0
# Above this condition number of the terms, latitude cannot be told from height.
_WORST_CONDITION = 1e3
# A slope is followed this far past the stations and then held. For height it is a share of the stations' span.
_ELEVATION_HEADROOM = 0.1
_LATITUDE_MARGIN_DEGREES = 1.0
# A background is followed from half of its usual value to twice that, which is this far in its logarithm.
_BACKGROUND_REACH = 0.7


@dataclass(frozen=True)
class Places:
    """Stations or cells, with what is known of each besides its position. Arrays are (place,) unless they say so."""

    lat: np.ndarray
    lon: np.ndarray
    elevation: np.ndarray | None = None
    """The height in metres."""
    relief: np.ndarray | None = None
    """The SD of the heights round about, in metres."""
    background: np.ndarray | None = None
    """The logarithm of the background's clearness."""
    seasons: np.ndarray | None = None
    """The (part, place) weights of the harmonics of a background that has seasons, as shares of its mean."""

    @cached
    def vectors(self) -> np.ndarray:
        """The (3, place) points on the unit sphere."""
        return unit_vectors(self.lat, self.lon)

    def degrees_to(self, others: "Places") -> np.ndarray:
        """Return the (place, other place) great-circle distances in degrees of arc."""
        return arc_degrees(chords(self.vectors, others.vectors))

    def __getitem__(self, index: slice | np.ndarray) -> "Places":
        """Return some of the places. The seasons are left behind, since no surface needs them."""

        def chosen(values: np.ndarray | None) -> np.ndarray | None:
            return None if values is None else values[index]

        return Places(
            lat=self.lat[index],
            lon=self.lon[index],
            elevation=chosen(self.elevation),
            relief=chosen(self.relief),
            background=chosen(self.background),
        )


class Prior(NamedTuple):
    """What a slope, or each of several, is expected to be before the stations are seen: a normal distribution."""

    mean: np.ndarray | float
    sd: np.ndarray | float


@dataclass(frozen=True)
class Drift:
    """The terms of a trend. The constant is always one of them, and is not listed."""

    limits: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The range to which each term is held. A term is named for its attribute of `Places`."""

    @classmethod
    def supported_by(cls, stations: Places) -> "Drift":
        """Return the terms that these stations can determine, which are none if they come without elevations."""
        if stations.elevation is None:
            return cls()
        count = stations.lat.size
        limits = {}
        lowest, highest = float(stations.elevation.min()), float(stations.elevation.max())
        if count >= _ELEVATION_STATIONS and highest - lowest >= _ELEVATION_SPAN_M:
            headroom = _ELEVATION_HEADROOM * (highest - lowest)
            limits["elevation"] = (lowest - headroom, highest + headroom)
        if count >= _LATITUDE_STATIONS and np.ptp(stations.lat) >= _LATITUDE_SPAN_DEGREES:
            with_latitude = cls({**limits, "lat": latitude_limits(stations)})
            if np.linalg.cond(with_latitude.terms(stations)) <= _WORST_CONDITION:
                return with_latitude
        return cls(limits)

    @classmethod
    def around(cls, stations: Places, names: Iterable[str]) -> "Drift":
        """Return the named terms, however few the stations, for slopes that a prior keeps in bounds.

        Height is followed from sea level to a little above the highest station.
        """
        assert stations.elevation is not None
        highest = (1 + _ELEVATION_HEADROOM) * float(stations.elevation.max())
        limits = {
            "elevation": (0.0, max(highest, _ELEVATION_SPAN_M)),
            "lat": latitude_limits(stations),
            "background": (-_BACKGROUND_REACH, _BACKGROUND_REACH),
        }
        return cls({name: limits[name] for name in names})

    def terms(self, places: Places) -> np.ndarray:
        """Return the (term, place) values of the constant and of the other terms, each scaled to run from 0 to 1."""
        terms = [np.ones(places.lat.size)]
        for name, (low, high) in self.limits.items():
            scaled = (getattr(places, name) - low) / (high - low)
            terms.append(np.clip(scaled, 0, 1))
        return np.array(terms)


def latitude_limits(stations: Places) -> tuple[float, float]:
    """Return the southern and the northern latitude between which a slope in latitude is followed."""
    south = float(stations.lat.min()) - _LATITUDE_MARGIN_DEGREES
    north = float(stations.lat.max()) + _LATITUDE_MARGIN_DEGREES
    return south, north
