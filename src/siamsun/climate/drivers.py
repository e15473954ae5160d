"""What drives the Ångström and temperature models: relative sunshine, or the daily range of temperature."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Protocol

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.core.period import day_number, month_lengths, month_starts, months_of, step_index
from siamsun.core.records import FULL_MONTH_DAYS, Records
from siamsun.core.station_table import HARMONICS, StationTable
from siamsun.data import builtin
from siamsun.errors import InputError
from siamsun.interpolation.bilinear import blend
from siamsun.interpolation.drift import Places
from siamsun.interpolation.locating import Located
from siamsun.interpolation.surface import Surface, fit_surface
from siamsun.physics.angstrom import day_length
from siamsun.physics.clearness import seasonal_curves, to_parts

if TYPE_CHECKING:
    from siamsun.readers.netcdf.records import GriddedRecords

QUANTITIES = {"angstrom": ("sunshine",), "temperature": ("tmax", "tmin")}
LIMITS = {"angstrom": (0.0, 1.0), "temperature": (0.0, 25.0)}
_TYPICAL_SD = {"angstrom": 0.15, "temperature": 2.0}
Series = Callable[[np.ndarray], np.ndarray]
"""From days to (day, cell) values."""


class Driver(Protocol):
    @property
    def monthly(self) -> bool:
        """Whether the values are means, about which the days scatter, and not those of the days themselves."""

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series: ...


@dataclass(frozen=True)
class Normals:
    """Seasonal curves, fitted to climate normals and kriged."""

    model: str
    mean: Surface
    seasons: Surface
    monthly = True

    @classmethod
    def of(cls, model: str, table: StationTable) -> "Normals":
        parts, places = to_parts(table.values(*HARMONICS)), Covariates().places(table.lat, table.lon)
        return cls(
            model, *(fit_surface(places, values, "kriging", _TYPICAL_SD[model]) for values in np.hsplit(parts, [1]))
        )

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        places = Covariates().places(lat, lon)
        return partial(
            self._curves, np.vstack([self.mean.predict(places), self.seasons.predict(places)]).astype(np.float32)
        )

    def _curves(self, parts: np.ndarray, days: np.ndarray) -> np.ndarray:
        return seasonal_curves(parts, days, *LIMITS[self.model])


@cache
def builtin_normals(model: str) -> Normals:
    return Normals.of(model, builtin.table(builtin.NORMALS[model]))


def mean_over_entries(records: Records, function: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
    """A function of latitude and day of the year, averaged over the day or the month of each entry."""
    days, index = np.unique(records.day, return_inverse=True)
    if not records.monthly:
        numbers, which = np.unique(day_number(days), return_inverse=True)
        return function(records.lat[:, None], numbers)[records.station, which[index]]
    months = [day + np.arange(length) for day, length in zip(days, month_lengths(months_of(days)), strict=True)]
    table = np.array([function(records.lat[:, None], day_number(month)).mean(axis=1) for month in months])
    return table.reshape(days.size, records.lat.size)[index, records.station]


def at_entries(records: Records, series: Series) -> np.ndarray:
    """The series of one place, averaged over the day or the month of each entry."""
    if not records.day.size:
        return np.zeros(0)
    lengths = records.lengths
    starts = np.cumsum(lengths) - lengths
    days = np.repeat(records.day - starts, lengths) + np.arange(lengths.sum())
    return np.add.reduceat(series(days)[:, 0].astype(float), starts) / lengths


def driver_values(records: Records, model: str) -> np.ndarray:
    """The model's driver at each entry of records that hold its quantities."""
    if model == "temperature":
        return records.values["tmax"] - records.values["tmin"]
    return np.minimum(records.values["sunshine"] / mean_over_entries(records, day_length), 1)


@dataclass(frozen=True)
class StationSeries:
    """The user's records, interpolated step by step from the stations that have a value then."""

    model: str
    surface: Surface
    day: np.ndarray
    monthly: bool

    @classmethod
    def of(cls, records: Records, model: str, method: str) -> "StationSeries":
        days, step = np.unique(records.day, return_inverse=True)
        used, station = np.unique(records.station, return_inverse=True)
        if days.size * used.size > 60_000_000:
            raise InputError(
                f"{records.source} spans {used.size:,} stations × {days.size:,} days, too many at once. "
                "Split it by period."
            )
        values = np.full((used.size, days.size), np.nan)
        values[station, step] = driver_values(records, model)
        # The variogram is that of up to 60 steps, spread evenly, that have the same stations as the fullest.
        known = np.isfinite(values)
        fullest = known[:, known.sum(axis=0).argmax()]
        alike = np.flatnonzero(known[fullest].all(axis=0))
        sample = values[:, alike[:: 1 + alike.size // 60]]
        surface = fit_surface(Places(records.lat[used], records.lon[used]), values, method, _TYPICAL_SD[model], sample)
        return cls(model, surface, days, records.monthly)

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        return partial(self._series, Places(lat, lon))

    def _series(self, places: Places, days: np.ndarray) -> np.ndarray:
        index, found = step_index(self.day, days, self.monthly)
        steps, which = np.unique(index, return_inverse=True)
        return np.where(found[:, None], self.surface.predict(places, steps)[which].clip(*LIMITS[self.model]), np.nan)


@dataclass(frozen=True)
class GridSeries:
    """The user's grid, interpolated bilinearly from the neighbours that have a value."""

    records: "GriddedRecords"
    monthly: bool

    @property
    def day(self) -> np.ndarray:
        return np.unique(month_starts(months_of(self.records.day))) if self.monthly else self.records.day

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        return partial(self._series, self.records.cells.locate(lat, lon))

    def _read(self, steps: np.ndarray, rows: slice, columns: slice) -> np.ndarray:
        if self.monthly == self.records.monthly:
            return self.records.read(steps, rows, columns)[0]
        starts, means = month_starts(months_of(self.records.day)), []
        for month in self.day[steps]:
            values = self.records.read(np.flatnonzero(starts == month), rows, columns)[0]
            count = np.isfinite(values).sum(axis=0)
            means.append(np.nansum(values, axis=0) / np.where(count >= FULL_MONTH_DAYS, count, np.nan))
        return np.array(means)

    def _series(self, located: Located, days: np.ndarray) -> np.ndarray:
        index, found = step_index(self.day, days, self.monthly)
        steps, which = np.unique(index, return_inverse=True)
        row, down, column, across = located
        values = self._read(steps, slice(row.min(), row.max() + 2), slice(column.min(), column.max() + 2))
        values = blend(values, row - row.min(), down, column - column.min(), across)
        return np.where(found[:, None], values[which], np.nan)
