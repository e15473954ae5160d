"""What drives the Ångström and temperature models: relative sunshine, or the daily range of temperature."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from siamsun.climate.covariates import Covariates
from siamsun.climate.entries import mean_over_entries
from siamsun.climate.field_groups import FieldGroup
from siamsun.core.period import month_starts, months_of, step_index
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

# The measured quantities that each model's driver comes from.
QUANTITIES = {"angstrom": ("sunshine",), "temperature": ("tmax", "tmin")}
# Each driver is held between these. Relative sunshine is a share of the day's length, and the range is in K.
LIMITS = {"angstrom": (0.0, 1.0), "temperature": (0.0, 25.0)}
# How much each driver varies between stations, for when they are too few to fit a variogram.
_TYPICAL_SD = {"angstrom": 0.15, "temperature": 2.0}
_MOST_STATION_STEPS = 60_000_000
_MOST_STEPS_FOR_VARIOGRAM = 60

Series = Callable[[np.ndarray], np.ndarray]
"""A function from days since 1970 to (day, cell) values."""


class Driver(Protocol):
    """A source of a model's driver at any place on any day."""

    @property
    def monthly(self) -> bool:
        """Whether the values are means, about which the days scatter, and not those of the days themselves."""

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        """Return the driver's series at some places."""


@dataclass(frozen=True)
class Normals:
    """Seasonal curves of a driver, fitted to climate normals and kriged."""

    model: str
    mean: Surface
    """The annual mean."""
    seasons: Surface
    """The weights of the four seasonal harmonics."""
    monthly = True

    @classmethod
    def of(cls, model: str, table: StationTable) -> "Normals":
        """Return the kriging of a table that gives the curves of the model's driver as C0–C4."""
        mean, seasons = normals_groups(model, table)
        return cls(model, mean.surface(), seasons.surface())

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        """Return the driver's series at some places."""
        places = Covariates().places(lat, lon)
        parts = np.vstack([self.mean.predict(places), self.seasons.predict(places)])
        return partial(self._series, parts.astype(np.float32))

    def _series(self, parts: np.ndarray, days: np.ndarray) -> np.ndarray:
        low, high = LIMITS[self.model]
        return seasonal_curves(parts, days, low, high)


def normals_groups(model: str, table: StationTable) -> list[FieldGroup]:
    """Return the fields of a table of normals as two groups: the annual mean, and then the seasons."""
    parts = to_parts(table.values(*HARMONICS))
    fields = {"c0": parts[:, :1], "c1-c4": parts[:, 1:]}
    return [
        FieldGroup.of(name, table, values, "kriging", Covariates(), typical_sd=_TYPICAL_SD[model])
        for name, values in fields.items()
    ]


@cache
def builtin_normals(model: str) -> Normals:
    """Return the built-in seasonal curves of the driver of the angstrom or the temperature model."""
    return Normals.of(model, builtin.table(builtin.NORMALS[model]))


def driver_values(records: Records, model: str) -> np.ndarray:
    """Return the (entry,) values of the model's driver, from records that hold its `QUANTITIES`."""
    if model == "temperature":
        return records.values["tmax"] - records.values["tmin"]
    return np.minimum(records.values["sunshine"] / mean_over_entries(records, day_length), 1)


class DriverTable(NamedTuple):
    """A driver's values at the stations and in the steps that have any."""

    places: Places
    day: np.ndarray
    """The (step,) sorted days, or first days of months."""
    values: np.ndarray
    """The (station, step) values, in which NaN is a gap."""


def driver_table(records: Records, model: str) -> DriverTable:
    """Return the model's driver by station and step, from records that hold its `QUANTITIES`."""
    days, step_of_entry = np.unique(records.day, return_inverse=True)
    stations, station_of_entry = np.unique(records.station, return_inverse=True)
    if days.size * stations.size > _MOST_STATION_STEPS:
        raise InputError(
            f"{records.source} spans {stations.size:,} stations × {days.size:,} days, too many at once. "
            "Split it by period."
        )
    values = np.full((stations.size, days.size), np.nan)
    values[station_of_entry, step_of_entry] = driver_values(records, model)
    return DriverTable(Places(records.lat[stations], records.lon[stations]), days, values)


@dataclass(frozen=True)
class StationSeries:
    """The user's records of a driver, whose values are interpolated step by step from the stations that have one."""

    model: str
    surface: Surface
    """A surface with one field for each step."""
    day: np.ndarray
    """The (step,) sorted days, or first days of months."""
    monthly: bool

    @classmethod
    def of(cls, records: Records, model: str, method: str) -> "StationSeries":
        """Return the interpolation, by the method "kriging" or "idw", of records that hold the model's quantities."""
        places, days, values = driver_table(records, model)
        surface = fit_surface(places, values, method, _TYPICAL_SD[model], sample=_steps_for_variogram(values))
        return cls(model, surface, days, records.monthly)

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        """Return the driver's series at some places. It is NaN on days without a record."""
        return partial(self._series, Places(lat, lon))

    def _series(self, places: Places, days: np.ndarray) -> np.ndarray:
        index, is_recorded = step_index(self.day, days, self.monthly)
        steps, step_of_day = np.unique(index, return_inverse=True)
        low, high = LIMITS[self.model]
        values = self.surface.predict(places, steps).clip(low, high)
        return np.where(is_recorded[:, None], values[step_of_day], np.nan)


def _steps_for_variogram(values: np.ndarray) -> np.ndarray:
    """Return some steps of (station, step) values, spread evenly, that have all the stations of the fullest step."""
    known = np.isfinite(values)
    fullest_step = known.sum(axis=0).argmax()
    its_stations = known[:, fullest_step]
    full_steps = np.flatnonzero(known[its_stations].all(axis=0))
    stride = 1 + full_steps.size // _MOST_STEPS_FOR_VARIOGRAM
    return values[:, full_steps[::stride]]


@dataclass(frozen=True)
class GridSeries:
    """The user's grid of a driver, interpolated bilinearly from the neighbours that have a value."""

    records: "GriddedRecords"
    monthly: bool
    """Whether the steps are months. A grid of days is then averaged."""

    @property
    def day(self) -> np.ndarray:
        """The (step,) sorted days, or first days of months."""
        if self.monthly:
            return np.unique(month_starts(months_of(self.records.day)))
        return self.records.day

    def at(self, lat: np.ndarray, lon: np.ndarray) -> Series:
        """Return the driver's series at some places. It is NaN on days without a record, and outside the grid."""
        return partial(self._series, self.records.cells.locate(lat, lon))

    def _series(self, located: Located, days: np.ndarray) -> np.ndarray:
        index, is_recorded = step_index(self.day, days, self.monthly)
        steps, step_of_day = np.unique(index, return_inverse=True)
        top, left = located.row.min(), located.column.min()
        rows = slice(top, located.row.max() + 2)
        columns = slice(left, located.column.max() + 2)
        values = self._read(steps, rows, columns)
        values = blend(values, located.row - top, located.down, located.column - left, located.across)
        return np.where(is_recorded[:, None], values[step_of_day], np.nan)

    def _read(self, steps: np.ndarray, rows: slice, columns: slice) -> np.ndarray:
        """Return (step, row, column) values. A month that is averaged from too few days is NaN."""
        if self.monthly == self.records.monthly:
            return self.records.read(steps, rows, columns)[0]
        month_start_of_day = month_starts(months_of(self.records.day))
        means = []
        for month_start in self.day[steps]:
            days = np.flatnonzero(month_start_of_day == month_start)
            values = self.records.read(days, rows, columns)[0]
            count = np.isfinite(values).sum(axis=0)
            means.append(np.nansum(values, axis=0) / np.where(count >= FULL_MONTH_DAYS, count, np.nan))
        return np.array(means)
