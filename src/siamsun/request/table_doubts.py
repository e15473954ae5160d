"""Notices of what makes a user's station table less than it looks: short records, a cluster, and odd stations."""

import numpy as np

from siamsun.climate.fitted import Climate
from siamsun.climate.map_error import MapError, level_group
from siamsun.core.station_table import HARMONICS, StationTable
from siamsun.data import builtin
from siamsun.errors import counted, notify, some
from siamsun.interpolation.distance import KM_PER_DEGREE, distance_km
from siamsun.interpolation.surface import FEWEST_FOR_VARIOGRAM
from siamsun.physics.clearness import MID_MONTH_ANGLES, harmonics, to_parts

_SHORT_YEARS = 0.5
_CLUSTER_KM = 30.0
# A station is set beside the median of this many neighbours, in a table of at least so many.
_NEIGHBOURS = 5
_FEWEST_TO_COMPARE = 4
# It is odd if it misses them by this share, and by this many times the usual miss. Weighted kriging takes weight from
# odd stations by itself, so there it takes a larger share, which even the station on the highest summit stays within.
_ODD_SHARE = 0.15
_ODD_SHARE_IF_WEIGHTED = 0.3
_ODD_TIMES_USUAL = 5
# A station whose miss is within this many of its stated errors has been weighed down already.
_STATED_ERRORS = 3


def notify_of_doubts(climate: Climate) -> None:
    """Give notice of short records, of stations that all stand together, and of those unlike their neighbours."""
    table = climate.table
    if table.source in builtin.TABLES:
        return
    _notify_of_short_records(table)
    _notify_of_cluster(climate)
    if len(table) >= _FEWEST_TO_COMPARE:
        _notify_of_odd_stations(climate)


def _notify_of_short_records(table: StationTable) -> None:
    stated_error, years = table.values("record_se", "years").T
    is_weighed = np.isfinite(stated_error) & (len(table) >= FEWEST_FOR_VARIOGRAM)
    short = np.flatnonzero((years < _SHORT_YEARS) & ~is_weighed)
    if short.size:
        lengths = [f"{table.names[row]} (about {counted(round(365 * years[row]), 'day')})" for row in short]
        notify(
            f"{table.source} takes a short record for the climate at {some(lengths)}, and the stated error is larger "
            "for it. Give such records as --measured instead, which weighs them against the map."
        )


def _notify_of_cluster(climate: Climate) -> None:
    cluster = MapError.of(climate).level_error.cluster
    if cluster is None or len(climate.table) < FEWEST_FOR_VARIOGRAM:
        return
    if cluster.span_degrees * KM_PER_DEGREE < _CLUSTER_KM:
        notify(
            f"The stations of {climate.table.source} stand at no more than three sites, so away from those the map is "
            "a guess and its error is assumed. To keep the built-in map there, give their records as --measured."
        )


def _notify_of_odd_stations(climate: Climate) -> None:
    table = climate.table
    values = _monthly_levels(climate)
    km = distance_km(table.lat, table.lon, table.lat, table.lon)
    np.fill_diagonal(km, np.inf)
    neighbours = np.argsort(km, axis=1)[:, : min(_NEIGHBOURS, len(table) - 1)]
    of_neighbours = np.median(values[neighbours], axis=1)
    departure = (values - of_neighbours) / of_neighbours.mean(axis=1, keepdims=True)
    miss = np.sqrt(np.mean(departure**2, axis=1))

    is_weighed_down = miss < _STATED_ERRORS * table.values("record_se")[:, 0]
    odd_share = _ODD_SHARE_IF_WEIGHTED if MapError.of(climate).counts_sensors_apart else _ODD_SHARE
    is_odd = (miss > max(odd_share, _ODD_TIMES_USUAL * np.median(miss))) & ~is_weighed_down
    if not is_odd.any():
        return
    misses = [f"{table.names[row]} ({miss[row]:.0%})" for row in np.flatnonzero(is_odd)]
    cure = "take its row out"
    if len(table) >= FEWEST_FOR_VARIOGRAM and climate.covariates:
        cure += f", or weigh it down: add a column record_se, with {miss.max():.1f} in its row and the others blank"
    notify(
        f"{table.source}: a station that lies far from its neighbours moves the map around it: {some(misses)}. "
        f"If one is in doubt, {cure}."
    )


def _monthly_levels(climate: Climate) -> np.ndarray:
    """Return the stations' (station, month) clearness or, in a model with a driver, their (station, 1) usual H/H0."""
    table = climate.table
    if climate.normals is None:
        return to_parts(table.values(*HARMONICS)) @ harmonics(MID_MONTH_ANGLES).T
    return level_group(climate.model, table, climate.method, None, climate.normals).values
