"""Great-circle distance. Loops work on chords of the unit sphere, which need no trigonometry."""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel

EARTH_KM = 6371.0
KM_PER_DEGREE = EARTH_KM * np.pi / 180


class Nearest(NamedTuple):
    """The station that is nearest to each of some places."""

    station: np.ndarray
    """The (place,) index of that station."""
    km: np.ndarray
    """The (place,) distance to it."""


def unit_vectors(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return the (3, place) points on the unit sphere at latitudes and longitudes in degrees."""
    lat_radians = np.radians(np.array(lat, float, ndmin=1))
    lon_radians = np.radians(np.array(lon, float, ndmin=1))
    return _unit_vectors(lat_radians, lon_radians)


@kernel
def _unit_vectors(lat_radians: np.ndarray, lon_radians: np.ndarray) -> np.ndarray:
    vectors = np.empty((3, lat_radians.size))
    cos_lat = 0.0
    sin_lat = 0.0
    for place in range(lat_radians.size):
        # Cells come row by row, so the latitude seldom changes.
        if place == 0 or lat_radians[place] != lat_radians[place - 1]:
            cos_lat = np.cos(lat_radians[place])
            sin_lat = np.sin(lat_radians[place])
        lon = lon_radians[place]
        vectors[0, place] = cos_lat * np.cos(lon)
        vectors[1, place] = cos_lat * np.sin(lon)
        vectors[2, place] = sin_lat
    return vectors


@kernel
def chords(stations: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Return the (station, place) lengths of the straight lines between two sets of `unit_vectors`."""
    lengths = np.empty((stations.shape[1], places.shape[1]))
    x, y, z = places[0], places[1], places[2]
    for station in range(stations.shape[1]):
        station_x, station_y, station_z = stations[0, station], stations[1, station], stations[2, station]
        row = lengths[station]
        for place in range(x.size):
            row[place] = np.sqrt(
                (x[place] - station_x) ** 2 + (y[place] - station_y) ** 2 + (z[place] - station_z) ** 2
            )
    return lengths


def arc_degrees(chord: np.ndarray) -> np.ndarray:
    """Return the great-circle distances, in degrees of arc, that chords of the unit sphere span."""
    return np.degrees(2 * np.arcsin(np.minimum(chord / 2, 1)))


def distance_km(lat: np.ndarray, lon: np.ndarray, to_lat: np.ndarray, to_lon: np.ndarray) -> np.ndarray:
    """Return the distance in km from each of the first places (rows) to each of the second (columns)."""
    return arc_degrees(chords(unit_vectors(lat, lon), unit_vectors(to_lat, to_lon))) * KM_PER_DEGREE


def nearest(station_lat: np.ndarray, station_lon: np.ndarray, lat: np.ndarray, lon: np.ndarray) -> Nearest:
    """Return the nearest station to each place, and its distance in km."""
    chord = chords(unit_vectors(station_lat, station_lon), unit_vectors(lat, lon))
    return Nearest(chord.argmin(axis=0), arc_degrees(chord.min(axis=0)) * KM_PER_DEGREE)
