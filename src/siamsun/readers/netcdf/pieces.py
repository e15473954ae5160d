"""One quantity in one NetCDF file of records, with its unit and its dates."""

import re
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from siamsun.errors import InputError, some
from siamsun.readers.netcdf.sources import Source
from siamsun.readers.netcdf.steps import Steps, steps_of
from siamsun.readers.tables.units import Unit, given_units, in_celsius, settle_unit, unit_in
from siamsun.readers.tables.words import GAP_NUMBERS

_SUMMED_OVER_STEP = re.compile(r"time: sum(?! within days)")
# This many steps are read to tell monthly totals from daily means.
_SAMPLE_STEPS = 12


@dataclass(frozen=True)
class Piece:
    """One quantity in one file, whose values are read when they are asked for."""

    quantity: str
    """One of sunshine, tmax and tmin."""
    variable: xr.DataArray
    unit: Unit
    steps: Steps
    source: Source
    corner: tuple[int, int] = (0, 0)
    """The row and the column of the whole grid at which the file begins, if it is a tile."""

    def span(self, axis: int) -> slice:
        """Return the rows (axis 0) or the columns (axis 1) of the whole grid that the file holds."""
        start = self.corner[axis]
        return slice(start, start + self.variable.sizes["yx"[axis]])

    def read(self, index: np.ndarray, rows: slice, columns: slice) -> np.ndarray:
        """Return (step, row, column) values in hours or °C, with NaN for gaps. All indices are the file's own."""
        window = self.variable.isel(y=rows, x=columns)
        if self.steps.dim:
            window = window.isel({self.steps.dim: index}).transpose(..., self.steps.dim, "y", "x")
        else:
            window = window.transpose(..., "y", "x")
        values = self.source.values(window)
        values[np.isin(values, np.array(GAP_NUMBERS, np.float32))] = np.nan
        # ERA5 parts its final values and its early ones by `expver`; each step has one or the other.
        versions = values.reshape(-1, index.size, *values.shape[-2:])
        values = np.fmax.reduce(versions, axis=0)
        if self.quantity == "sunshine":
            return values * self.unit.factor
        return in_celsius(values, self.unit.name)


def piece_of(quantity: str, data: xr.Dataset, name: str, source: Source, input_units: str | None) -> Piece:
    """Find the dates and the unit of the variable `name`, which holds that quantity."""
    variable = data[name]
    where = f"{source.name}, variable {name}"
    steps = steps_of(data, variable, source.name)
    expected_dims = (steps.dim, "y", "x", "expver")
    extra_dims = [dim for dim in variable.dims if dim not in expected_dims and data.sizes[dim] > 1]
    if extra_dims:
        raise InputError(
            f"{where} has the dimension {some(extra_dims)} besides time and space. Select one of its values."
        )

    stated_unit = unit_in(str(variable.attrs.get("units", "")), quantity) or unit_in(name, quantity)
    unit = settle_unit(where, quantity, stated_unit, given_units(input_units))
    is_summed = _SUMMED_OVER_STEP.search(str(variable.attrs.get("cell_methods", "")))
    if quantity == "sunshine" and is_summed and steps.monthly and unit.per is None:
        unit = replace(unit, per=_period_of_sums(Piece(quantity, variable, unit, steps, source)))

    if unit.per == "month" and steps.key.size == 1:
        steps = steps.as_months()
    if unit.per == "month" and not steps.monthly:
        raise InputError(f"{source.name} has a step for each day, so its sunshine cannot be a total for the month.")
    return Piece(quantity, variable, unit, steps, source)


def _period_of_sums(sunshine: Piece) -> str:
    """Return "month" or "day" for monthly sunshine that calls itself a sum.

    Tools that average days into months leave the days' "sum" standing, so values that fit in a day are a day's.
    """
    first_steps = np.arange(min(sunshine.steps.key.size, _SAMPLE_STEPS))
    hours = sunshine.read(first_steps, slice(None), slice(None))
    return "month" if (hours > 24).any() else "day"
