"""Measurements at stations, by day or by month."""

from dataclasses import dataclass, replace

import numpy as np

from siamsun.core.period import month_lengths, month_starts, months_of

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

    def take(self, rows: np.ndarray | slice) -> "Records":
        values = {name: column[rows] for name, column in self.values.items()}
        return replace(self, station=self.station[rows], day=self.day[rows], values=values)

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
