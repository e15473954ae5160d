"""Measurements at stations, by day or by month, and the pooling of those of several files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from siamsun.core.intervals import Intervals, joined
from siamsun.core.period import dates_of, month_lengths, month_starts, months_of
from siamsun.core.station_table import MAX_STATIONS
from siamsun.errors import InputError, refuse_many, some

# A month of daily records counts only if it has this many days.
FULL_MONTH_DAYS = 15
# Two files' stations are at one place if their degrees agree to this many decimals, which is about 100 m.
_PLACE_DECIMALS = 3
# Two files' values for one station and day agree if they differ by no more than this, in the quantity's unit.
_VALUE_TOLERANCE = 1e-6
# An entry's key is one int64 that sorts by station and then by day. The day takes its low bits, with an offset that
# makes those before 1970 positive.
_DAY_BITS = 32
_DAY_MASK = 2**_DAY_BITS - 1
_DAY_OFFSET = 2 ** (_DAY_BITS - 1)


@dataclass(frozen=True)
class Records:
    """Measurements with one entry for each station and day (or month), sorted by station and then by time."""

    source: str
    """What messages call the file or files."""
    names: np.ndarray
    """The (station,) names."""
    lat: np.ndarray
    """The (station,) latitudes, in degrees."""
    lon: np.ndarray
    """The (station,) longitudes, in degrees."""
    station: np.ndarray
    """The (entry,) station, as an index into `names`."""
    day: np.ndarray
    """The (entry,) day, or first day of the month."""
    values: dict[str, np.ndarray]
    """The (entry,) values of any of `ghi` (MJ/m²/day), `sunshine` (h/day), `tmax` and `tmin` (°C). NaN is a gap."""
    monthly: bool = False
    """Whether the entries are months."""
    normals: bool = False
    """Whether the file gave months without years, which were placed in the default year."""
    network: np.ndarray | None = None
    """The (station,) network, counted from 0, for records from several files."""
    modelled_sunshine: tuple[str, ...] = ()
    """The files whose sunshine comes from a weather model, and not from a recorder."""
    modelled: tuple[str, ...] = ()
    """The files whose format says that they come from a satellite or a weather model, and not from a sensor."""
    option_uses: frozenset[str] = frozenset()
    """The uses that the options for reading had in these files."""
    fewest_days: int = FULL_MONTH_DAYS
    """The days that a month needs to have a mean."""
    intervals: Intervals | None = None
    """The radiation within the days, of the stations whose files have it. Picking entries leaves it whole."""

    @property
    def networks(self) -> np.ndarray:
        """The (station,) network, counted from 0. The stations of a single file are all of one network."""
        return np.zeros(self.lat.size, int) if self.network is None else self.network

    @property
    def lengths(self) -> np.ndarray:
        """The (entry,) number of days that each entry stands for."""
        if self.monthly:
            return month_lengths(months_of(self.day))
        return np.ones(self.day.size, np.int64)

    @property
    def has_entries(self) -> np.ndarray:
        """The (station,) mask of the stations that have any entry."""
        return np.isin(np.arange(self.lat.size), self.station)

    @property
    def has_radiation(self) -> np.ndarray:
        """The (station,) mask of the stations that have any radiation, if only in the intervals of incomplete days."""
        has_any = self.having("ghi").has_entries
        if self.intervals is not None:
            has_any[self.intervals.station] = True
        return has_any

    def label_of(self, station: int) -> str:
        """Return what a report calls a station: its name or, if it has none, its place."""
        if _comparable_name(self.names[station]):
            return self.names[station]
        return f"The sensor at {self.lat[station]:g}, {self.lon[station]:g}"

    def take(self, rows: np.ndarray | slice) -> "Records":
        """Return the entries that a mask, indices or a slice picks. The list of stations stays whole."""
        values = {name: column[rows] for name, column in self.values.items()}
        return replace(self, station=self.station[rows], day=self.day[rows], values=values)

    def of_station(self, index: int) -> "Records":
        """Return the entries of one station. The list of stations stays whole."""
        start, stop = np.searchsorted(self.station, [index, index + 1])
        return self.take(slice(start, stop))

    def of_stations(self, chosen: np.ndarray) -> "Records":
        """Return the records of the stations that a (station,) mask keeps, with those stations numbered anew."""
        kept = self.take(chosen[self.station])
        new_numbers = np.cumsum(chosen) - 1
        intervals = self.intervals
        if intervals is not None:
            intervals = intervals.take(chosen[intervals.station]).renumbered(new_numbers)
        return replace(
            kept,
            names=self.names[chosen],
            lat=self.lat[chosen],
            lon=self.lon[chosen],
            station=new_numbers[kept.station],
            network=None if self.network is None else self.network[chosen],
            intervals=intervals,
        )

    def having(self, *names: str) -> "Records":
        """Return the entries that hold all of these quantities."""
        if any(name not in self.values for name in names):
            return self.take(slice(0, 0))
        is_complete = np.all([np.isfinite(self.values[name]) for name in names], axis=0)
        return self.take(is_complete)

    def month_runs(self) -> np.ndarray:
        """Return the index of the entry with which each month begins at each station."""
        month = months_of(self.day)
        begins_month = np.diff(month, prepend=month[:1] - 1) != 0
        begins_station = np.diff(self.station, prepend=self.station[:1]) != 0
        return np.flatnonzero(begins_month | begins_station)

    def monthly_means(self, *columns: np.ndarray) -> tuple["Records", list[np.ndarray]]:
        """Return the means of the records, and those of further (entry,) columns, for each station and month.

        The records must have no gaps. A month with fewer than `fewest_days` entries is left out.
        """
        if self.monthly:
            return self, list(columns)
        starts = self.month_runs()
        day_counts = np.diff(starts, append=self.day.size)
        is_full = day_counts >= self.fewest_days

        def means_of(column: np.ndarray) -> np.ndarray:
            if not starts.size:
                return column
            means = np.add.reduceat(column, starts) / day_counts
            return means[is_full]

        first_entries = starts[is_full]
        monthly_records = replace(
            self,
            station=self.station[first_entries],
            day=month_starts(months_of(self.day[first_entries])),
            values={name: means_of(column) for name, column in self.values.items()},
            monthly=True,
        )
        return monthly_records, [means_of(column) for column in columns]


class _StationIdentity(NamedTuple):
    """What two files must agree on for their stations to be one."""

    name: str
    lat: float
    lon: float


def pooled(parts: Sequence[Records]) -> Records:
    """Return the records of several files as one.

    Stations of the same name and place are one station, and files that share a station are one network. Where files
    overlap they must agree.
    """
    if len(parts) == 1:
        return parts[0]
    _refuse_mixed_steps(parts)
    station_numbers = _number_stations(parts)
    # A station keeps the name and the place that its first file gives it.
    _, first_seen = np.unique(np.concatenate(station_numbers), return_index=True)
    refuse_many(" and ".join(part.source for part in parts), first_seen.size, MAX_STATIONS, "stations")

    keys_by_part = [
        _entry_keys(numbers[part.station], part.day) for part, numbers in zip(parts, station_numbers, strict=True)
    ]
    keys = np.unique(np.concatenate(keys_by_part))
    pool = Records(
        source=some((part.source for part in parts), 3),
        names=np.concatenate([part.names for part in parts])[first_seen],
        lat=np.concatenate([part.lat for part in parts])[first_seen],
        lon=np.concatenate([part.lon for part in parts])[first_seen],
        station=keys >> _DAY_BITS,
        day=(keys & _DAY_MASK) - _DAY_OFFSET,
        values={},
        monthly=parts[0].monthly,
        normals=parts[0].normals,
        network=_networks(station_numbers, first_seen.size),
        modelled_sunshine=tuple(source for part in parts for source in part.modelled_sunshine),
        modelled=tuple(source for part in parts for source in part.modelled),
        option_uses=frozenset().union(*(part.option_uses for part in parts)),
        intervals=_pooled_intervals(parts, station_numbers),
    )
    for part, part_keys in zip(parts, keys_by_part, strict=True):
        _add_values(pool, part, keys.searchsorted(part_keys))
    return pool


def _pooled_intervals(parts: Sequence[Records], station_numbers: Sequence[np.ndarray]) -> Intervals | None:
    """Return the intervals of the files that have any, given the (station,) numbers of each file's stations."""
    renumbered = [
        part.intervals.renumbered(numbers)
        for part, numbers in zip(parts, station_numbers, strict=True)
        if part.intervals is not None
    ]
    return joined(renumbered) if renumbered else None


def _refuse_mixed_steps(parts: Sequence[Records]) -> None:
    """Raise an InputError unless the files all hold days, all hold months, or all hold normals."""
    first = parts[0]
    for part in parts[1:]:
        if part.monthly != first.monthly or part.normals != first.normals:
            raise InputError(
                f"{first.source} has {_kind_of_steps(first)}, but {part.source} has {_kind_of_steps(part)}. "
                "Give files of one kind."
            )


def _kind_of_steps(records: Records) -> str:
    if records.normals:
        return "normals"
    return "months" if records.monthly else "days"


def _number_stations(parts: Sequence[Records]) -> list[np.ndarray]:
    """Return, for each file, the (station,) numbers of its stations in the pool. They count up as stations appear."""
    number_of: dict[_StationIdentity, int] = {}
    station_numbers = []
    for part in parts:
        rounded_lat = part.lat.round(_PLACE_DECIMALS)
        rounded_lon = part.lon.round(_PLACE_DECIMALS)
        numbers = []
        for name, lat, lon in zip(part.names, rounded_lat, rounded_lon, strict=True):
            identity = _StationIdentity(_comparable_name(name), lat, lon)
            numbers.append(number_of.setdefault(identity, len(number_of)))
        station_numbers.append(np.array(numbers))
    return station_numbers


def _comparable_name(name: str) -> str:
    """Return a station's name without letter case, or "" for a station that has none.

    Such a station is called after its first row, which differs from file to file.
    """
    return "" if re.fullmatch(r"row \d+", name) else name.casefold()


def _networks(station_numbers: Sequence[np.ndarray], station_count: int) -> np.ndarray:
    """Return the network of each station of the pool, counted from 0, given the stations of each file."""
    not_seen = -1
    network = np.full(station_count, not_seen)
    for file_number, stations in enumerate(station_numbers):
        # A file's network takes in every earlier one with which it shares a station.
        earlier = network[stations]
        shared_networks = earlier[earlier != not_seen]
        network[np.isin(network, shared_networks)] = file_number
        network[stations] = file_number
    _, numbered_from_zero = np.unique(network, return_inverse=True)
    return numbered_from_zero


def _entry_keys(station: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Return an int64 for each entry, which sorts by station and then by day."""
    return (station.astype(np.int64) << _DAY_BITS) + day + _DAY_OFFSET


def _add_values(pool: Records, part: Records, entries: np.ndarray) -> None:
    """Write one file's values into these entries of the pool. Raise an InputError where an earlier file disagrees."""
    for name, column in part.values.items():
        if name not in pool.values:
            pool.values[name] = np.full(pool.day.size, np.nan)
        earlier = pool.values[name][entries]
        conflicts = np.flatnonzero(np.abs(earlier - column) > _VALUE_TOLERANCE)
        if conflicts.size:
            conflict = conflicts[0]
            entry = entries[conflict]
            raise InputError(
                f"{part.source} gives {name} {column[conflict]:g} for {pool.names[pool.station[entry]]} on "
                f"{dates_of(pool.day[entry])}, but an earlier file gives {earlier[conflict]:g}. "
                "Take the overlap out, or give two sensors two names."
            )
        pool.values[name][entries] = np.where(np.isnan(column), earlier, column)
