"""Measurements at stations, by day or by month."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from siamsun.core.period import dates_of, month_lengths, month_starts, months_of
from siamsun.core.station_table import MAX_STATIONS
from siamsun.errors import InputError, refuse_many, some

FULL_MONTH_DAYS = 15


@dataclass(frozen=True)
class Records:
    """One entry for each station and day (or month), sorted by station and then by time."""

    source: str
    names: np.ndarray
    lat: np.ndarray
    lon: np.ndarray
    station: np.ndarray
    """Index into `names`."""
    day: np.ndarray
    """The day, or the first day of the month."""
    values: dict[str, np.ndarray]
    """Any of `ghi` (MJ/m²/day), `sunshine` (h/day), `tmax` and `tmin` (°C); NaN is a gap."""
    monthly: bool = False
    normals: bool = False
    """The file gave months without years, and they were placed in the default year."""
    network: np.ndarray | None = None
    """For records from several files, the network of each station, counted from 0."""

    def take(self, rows: np.ndarray | slice) -> "Records":
        values = {name: column[rows] for name, column in self.values.items()}
        return replace(self, station=self.station[rows], day=self.day[rows], values=values)

    def of_stations(self, chosen: np.ndarray) -> "Records":
        """With only the stations that a mask keeps, numbered anew."""
        kept = self.take(chosen[self.station])
        places = {key: getattr(self, key)[chosen] for key in ("names", "lat", "lon")}
        network = None if self.network is None else self.network[chosen]
        return replace(kept, **places, station=(np.cumsum(chosen) - 1)[kept.station], network=network)

    @property
    def networks(self) -> np.ndarray:
        return np.zeros(self.lat.size, int) if self.network is None else self.network

    def of_station(self, index: int) -> "Records":
        return self.take(slice(*np.searchsorted(self.station, [index, index + 1])))

    def having(self, *names: str) -> "Records":
        """The entries that hold all of these quantities."""
        if any(name not in self.values for name in names):
            return self.take(slice(0, 0))
        return self.take(np.all([np.isfinite(self.values[name]) for name in names], axis=0))

    @property
    def lengths(self) -> np.ndarray:
        """How many days each entry stands for."""
        return month_lengths(months_of(self.day)) if self.monthly else np.ones(self.day.size, np.int64)

    def monthly_means(self, *columns: np.ndarray) -> tuple["Records", list[np.ndarray]]:
        """Means over each station-month with enough days: of the records, which must have no gaps, and of
        further per-entry columns."""
        if self.monthly:
            return self, list(columns)
        month = months_of(self.day)
        changes = np.diff(month, prepend=month[:1] - 1) | np.diff(self.station, prepend=self.station[:1])
        starts = np.flatnonzero(changes)
        count = np.diff(starts, append=month.size)
        full = count >= FULL_MONTH_DAYS

        def mean(column: np.ndarray) -> np.ndarray:
            return (np.add.reduceat(column, starts) / count)[full] if starts.size else column

        means = replace(
            self,
            station=self.station[starts][full],
            day=month_starts(month[starts][full]),
            values={name: mean(column) for name, column in self.values.items()},
            monthly=True,
        )
        return means, [mean(column) for column in columns]


def pooled(parts: Sequence[Records]) -> Records:
    """Records of several files as one. Stations of the same name and place are one station, and files that share a
    station are one network."""
    if len(parts) == 1:
        return parts[0]
    for part in parts[1:]:
        if (part.monthly, part.normals) != (parts[0].monthly, parts[0].normals):
            first, other = ("normals" if p.normals else "months" if p.monthly else "days" for p in (parts[0], part))
            raise InputError(f"{parts[0].source} has {first}, but {part.source} has {other}. Give files of one kind.")
    known: dict[tuple[str, float, float], int] = {}
    stations, network = [], np.zeros(sum(part.lat.size for part in parts), int)
    for number, part in enumerate(parts):
        before, keys = len(known), zip(map(_own_name, part.names), part.lat.round(3), part.lon.round(3), strict=True)
        index = np.array([known.setdefault(key, len(known)) for key in keys])
        network[np.isin(network, network[index[index < before]]) & (np.arange(network.size) < before)] = number
        network[index] = number
        stations.append(index)
    refuse_many(" and ".join(part.source for part in parts), len(known), MAX_STATIONS, "stations")
    first_seen = np.unique(np.concatenate(stations), return_index=True)[1]
    names, lat, lon = (np.concatenate([getattr(p, key) for p in parts])[first_seen] for key in ("names", "lat", "lon"))
    keys_of = [
        (index[part.station].astype(np.int64) << 32) + part.day + 2**31
        for index, part in zip(stations, parts, strict=True)
    ]
    entries = np.unique(np.concatenate(keys_of))
    station, day = entries >> 32, (entries & 0xFFFFFFFF) - 2**31
    values = {name: np.full(entries.size, np.nan) for part in parts for name in part.values}
    for part, key in zip(parts, keys_of, strict=True):
        rows = entries.searchsorted(key)
        for name, column in part.values.items():
            earlier = values[name][rows]
            for i in np.flatnonzero(np.abs(earlier - column) > 1e-6)[:1]:
                raise InputError(
                    f"{part.source} gives {name} {column[i]:g} for {names[station[rows[i]]]} on "
                    f"{dates_of(day[rows[i]])}, but an earlier file gives {earlier[i]:g}. "
                    "Take the overlap out, or give two sensors two names."
                )
            values[name][rows] = np.where(np.isnan(column), earlier, column)
    source, network = some((part.source for part in parts), 3), np.unique(network[: len(known)], return_inverse=True)[1]
    return Records(source, names, lat, lon, station, day, values, parts[0].monthly, parts[0].normals, network)


def _own_name(name: str) -> str:
    """A station without a name is called after its first row, which differs from file to file."""
    return "" if re.fullmatch(r"row \d+", name) else name.casefold()
