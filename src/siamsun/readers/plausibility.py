"""Whether a whole record can be Thai, in its level, its daily range and its seasons. Single values are checked where
they are read."""

from dataclasses import dataclass

import numpy as np

from siamsun.core.period import dates_of, day_number, months_of
from siamsun.core.records import Records
from siamsun.errors import InputError, notify, some
from siamsun.physics.angstrom import day_length, extraterrestrial

# Refraction and the sun's width lengthen the day that a recorder sees.
SUNSHINE_SLACK_H = 0.25
AIR_LIMITS_C = (-25.0, 55.0)
STORED_UNITS = {"ghi": "MJ/m²/day", "sunshine": "h/day", "tmax": "°C", "tmin": "°C"}
# North of this latitude, December to March are clearer than July to September all over Thailand.
_MONSOON_BOX, _DRY, _WET, _WETTER_BY = (97, 12, 106, 21), [11, 0, 1, 2], [6, 7, 8], 1.1
_FEWEST_DAYS = 10


@dataclass(frozen=True)
class Measure:
    """A measure of how clear the sky is, with the limits of its mean at any place."""

    name: str
    low: float
    high: float
    usual: str
    advice: str


RADIATION = Measure(
    "radiation over that above the atmosphere", 0.2, 0.75, "0.5", "Check the unit, and that it is global horizontal"
)
SUNSHINE = Measure("sunshine over the length of the day", 0.05, 0.97, "0.5", "Check the unit, and the column")
RANGE = Measure("Tmax − Tmin", 2.0, 22.0, "10 °C", "Check that they are the highest and the lowest of whole days")


def span(days: np.ndarray, monthly: bool, normals: bool) -> str:
    if normals:
        return "normals"
    first, last = dates_of(np.array([days.min(), days.max()])).astype("datetime64[M]" if monthly else "datetime64[D]")
    return f"{first} to {last}"


def check_records(records: Records) -> None:
    values, count = records.values, records.lat.size
    days, index = np.unique(records.day, return_inverse=True)
    numbers = np.rint(day_number(days + 14 * records.monthly)).astype(int)[index]
    slot, lengths = records.station * 12 + (months_of(days) % 12)[index], records.lengths
    measures = {}
    for measure, name, limit in ((RADIATION, "ghi", extraterrestrial), (SUNSHINE, "sunshine", day_length)):
        if name in values:
            measures[measure] = values[name] / limit(records.lat[:, None], np.arange(366))[records.station, numbers]
    if {"tmax", "tmin"} <= values.keys():
        measures[RANGE] = values["tmax"] - values["tmin"]
    for measure, found in measures.items():
        weights = np.where(np.isfinite(found), lengths, 0)
        sums = (np.bincount(slot, x, count * 12).reshape(count, 12) for x in (np.nan_to_num(found) * weights, weights))
        check_means(records.source, measure, records.names, records.lat, records.lon, *sums)


def check_means(
    label: str,
    measure: Measure,
    names: np.ndarray,
    lat: np.ndarray,
    lon: np.ndarray,
    total: np.ndarray,
    days: np.ndarray,
) -> None:
    """From (place, calendar month) sums of a measure, and the days in them."""

    def mean(months: list[int] | slice, fewest: int) -> np.ndarray:
        count = days[:, months].sum(axis=1)
        return total[:, months].sum(axis=1) / np.where(count >= fewest, count, np.nan)

    level = mean(slice(None), 1 if measure is RADIATION else _FEWEST_DAYS)
    odd = (level < measure.low) | (mean(slice(None), _FEWEST_DAYS) > measure.high)
    if odd.any():
        notify(
            f"{label}: {measure.name} averages {level[odd][0]:.2g} at {some(names[odd])}, where {measure.usual} is "
            f"usual. {measure.advice}."
        )
    west, south, east, north = _MONSOON_BOX
    swapped = mean(_WET, 45) > _WETTER_BY * mean(_DRY, 45)
    if (swapped := swapped & (west < lon) & (lon < east) & (south < lat) & (lat < north)).any():
        notify(
            f"{label}: by {measure.name}, the rains are clearer than the dry season at {some(names[swapped])}, which "
            "is not so in Thailand. Check the dates, and the order of the months."
        )


def require_daily_range(label: str, means: np.ndarray) -> None:
    """From each place's mean of Tmax − Tmin."""
    if (largest := np.fmax.reduce(means, axis=None)) < RANGE.low:
        raise InputError(
            f"{label}: Tmax − Tmin averages {largest:.1f} °C at most, which is no daily range; {RANGE.usual} is usual. "
            "Give the highest and the lowest temperature of each whole day, and not those of one hour."
        )
