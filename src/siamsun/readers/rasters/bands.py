"""What the bands of a raster stand for, and the order in which twelve of them make a year."""

import numpy as np
import xarray as xr

from siamsun.core.period import dates_of
from siamsun.errors import InputError, notify, some, tell
from siamsun.readers.netcdf.month_labels import are_other_than_months, are_positions, months_in
from siamsun.readers.netcdf.steps import UnreadableTimes, days_of_keys, steps_of, time_coordinates
from siamsun.readers.rasters.file import BandLabels, RasterFile


def labels_along(data: xr.Dataset, dim: str, label: str) -> BandLabels:
    """Return the dates along a dimension of a Dataset whose times are not decoded, or else its names or numbers."""
    axis = data[dim]
    times = [time for time in time_coordinates(data, axis) if time.ndim]
    if times:
        try:
            steps = steps_of(data, axis, label)
        except UnreadableTimes:
            # Their units still say what they count, as in "months since 0000-00".
            counted = times[0].attrs["units"].split()[0]
            return BandLabels(counted, tuple(map(str, times[0].to_numpy())))
        dates = dates_of(days_of_keys(steps.key))
        are_within_a_day = np.unique(dates).size == 1 and np.unique(times[0]).size > 1
        name = "hour" if are_within_a_day else "time"
        return BandLabels(name, tuple(map(str, dates.astype("datetime64[M]") if steps.monthly else dates)))
    if "month" in data.variables and data["month"].dims == (dim,):
        axis = data["month"]
    is_of_members = axis.attrs.get("standard_name") == "realization"
    name = "realization" if is_of_members else str(axis.name)
    return BandLabels(name, tuple(f"{name} {value}" for value in axis.to_numpy()))


def calendar_order(file: RasterFile) -> tuple[int, ...]:
    """Return the bands of January to December, among twelve. Bands that stand for something else are refused."""
    dimension, texts = file.band_labels()
    in_order = tuple(range(12))
    months = months_in(texts, dimension)
    if months is not None:
        order = tuple(np.argsort(months).tolist())
        if order != in_order:
            tell(f"{file.label} begins with {texts[0]}; its months were put in the order of the calendar")
        return order
    if are_other_than_months(texts, dimension):
        raise InputError(
            f"{file.label} has twelve bands, but they are not the twelve months: {some(texts, 3)}. Give their mean as "
            "one band, or a mean for each month of the year."
        )
    if not are_positions(texts):
        notify(f"{file.label} calls its bands {some(texts, 3)}. They are taken as January to December.")
    return in_order
