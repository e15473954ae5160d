"""Great-circle distance. Loops work on chords of the unit sphere, which need no trigonometry."""

import numpy as np

from siamsun.core.compiled import kernel

EARTH_KM = 6371.0
KM_PER_DEGREE = EARTH_KM * np.pi / 180


def unit_vectors(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """(3, place)"""
    return _unit_vectors(np.radians(np.array(lat, float, ndmin=1)), np.radians(np.array(lon, float, ndmin=1)))


@kernel
def _unit_vectors(phi: np.ndarray, lam: np.ndarray) -> np.ndarray:
    out, cos, sin = np.empty((3, phi.size)), 0.0, 0.0
    for i in range(phi.size):
        # Cells come row by row, so the latitude seldom changes.
        if i == 0 or phi[i] != phi[i - 1]:
            cos, sin = np.cos(phi[i]), np.sin(phi[i])
        out[0, i], out[1, i], out[2, i] = cos * np.cos(lam[i]), cos * np.sin(lam[i]), sin
    return out


@kernel
def chords(stations: np.ndarray, places: np.ndarray) -> np.ndarray:
    """(station, place), from two sets of unit vectors."""
    out = np.empty((stations.shape[1], places.shape[1]))
    x, y, z = places[0], places[1], places[2]
    for s in range(stations.shape[1]):
        sx, sy, sz, row = stations[0, s], stations[1, s], stations[2, s], out[s]
        for c in range(x.size):
            row[c] = np.sqrt((x[c] - sx) ** 2 + (y[c] - sy) ** 2 + (z[c] - sz) ** 2)
    return out


def arc_degrees(chord: np.ndarray) -> np.ndarray:
    return np.degrees(2 * np.arcsin(np.minimum(chord / 2, 1)))


def distance_km(lat: np.ndarray, lon: np.ndarray, to_lat: np.ndarray, to_lon: np.ndarray) -> np.ndarray:
    """From each of the first places (rows) to each of the second (columns)."""
    return arc_degrees(chords(unit_vectors(lat, lon), unit_vectors(to_lat, to_lon))) * KM_PER_DEGREE


def nearest(
    station_lat: np.ndarray, station_lon: np.ndarray, lat: np.ndarray, lon: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The nearest station to each place, and its distance in km."""
    chord = chords(unit_vectors(station_lat, station_lon), unit_vectors(lat, lon))
    return chord.argmin(axis=0), arc_degrees(chord.min(axis=0)) * KM_PER_DEGREE
