"""Whether a whole record can be Thai, in its level, its daily range and its seasons.

Single values are checked where they are read, against the limits that are given here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from siamsun.core.period import dates_of, day_number, months_of
from siamsun.core.records import Records
from siamsun.errors import InputError, notify, some
from siamsun.physics.angstrom import day_length, extraterrestrial

# Refraction and the sun's width lengthen the day that a recorder sees.
SUNSHINE_SLACK_H = 0.25
# The lowest and the highest air temperature that is believed.
AIR_LIMITS_C = (-25.0, 55.0)
STORED_UNITS = {"ghi": "MJ/m²/day", "sunshine": "h/day", "tmax": "°C", "tmin": "°C"}

# In Thailand north of 12° N, December to March are clearer than July to September everywhere.
# The box is west, south, east and north in degrees, and the months count from January as 0.
_MONSOON_BOX = (97, 12, 106, 21)
_DRY_MONTHS = [11, 0, 1, 2]
_WET_MONTHS = [6, 7, 8]
_ALL_MONTHS = slice(None)
# The seasons look swapped if the wet one is clearer than the dry one by this factor.
_SWAPPED_SEASONS_FACTOR = 1.1
_FEWEST_DAYS_FOR_A_LEVEL = 10
_FEWEST_DAYS_FOR_A_SEASON = 45
# Over a whole year, Thailand's recorders see the sun for at most two thirds of the day. The box is as above.
_MOST_RECORDED_SUNSHINE = 0.75
_THAI_BOX = (97, 5, 106, 21)
_FEWEST_DAYS_FOR_A_YEAR = 300
# A month is judged by its 15th.
DAYS_TO_MID_MONTH = 14


@dataclass(frozen=True)
class Measure:
    """A measure of how clear the sky is, with the limits of its mean at any place."""

    name: str
    low: float
    high: float
    usual: str
    """A usual mean with its unit, as a notice gives it."""
    advice: str
    """What the user should check if a mean lies outside the limits."""


RADIATION = Measure(
    name="radiation over that above the atmosphere",
    low=0.2,
    high=0.75,
    usual="0.5",
    advice="Check the unit, and that it is global horizontal",
)
SUNSHINE = Measure(
    name="sunshine over the length of the day",
    low=0.05,
    high=0.97,
    usual="0.5",
    advice="Check the unit, and the column",
)
DAILY_RANGE = Measure(
    name="Tmax − Tmin",
    low=2.0,
    high=22.0,
    usual="10 °C",
    advice="Check that they are the highest and the lowest of whole days",
)


def describe_period(days: np.ndarray, monthly: bool, normals: bool) -> str:
    """Return the period that days since 1970 cover, in words such as "2020-01 to 2023-12"."""
    if normals:
        return "normals"
    precision = "datetime64[M]" if monthly else "datetime64[D]"
    first, last = dates_of(np.array([days.min(), days.max()])).astype(precision)
    return f"{first} to {last}"


def daily_limit(
    formula: Callable[[np.ndarray, np.ndarray], np.ndarray],
    lat: np.ndarray,
    station: np.ndarray,
    day: np.ndarray,
    monthly: bool,
) -> np.ndarray:
    """Return the (entry,) values of a formula of latitude and day of the year, such as the length of the day.

    `lat` is (station,), and `station` and `day` are (entry,). A month is given by its first day, and judged by its
    15th. The values are looked up in a table, since there may be millions of entries.
    """
    first_day = int(day.min())
    every_day = np.arange(first_day, day.max() + 1)
    if monthly:
        every_day += DAYS_TO_MID_MONTH
    day_of_year = np.rint(day_number(every_day)).astype(np.int16)
    by_station_and_day_of_year = formula(lat[:, None], np.arange(366))
    return by_station_and_day_of_year[station, day_of_year[day - first_day]]


def check_records(records: Records) -> None:
    """Give a notice of the stations whose radiation, sunshine or daily range is unlikely in Thailand."""
    station_count = records.lat.size
    station_and_month = records.station * 12 + months_of(records.day) % 12
    entry_days = records.lengths

    def sum_by_station_and_month(values: np.ndarray) -> np.ndarray:
        return np.bincount(station_and_month, values, station_count * 12).reshape(station_count, 12)

    for measure, values in _measures_of(records).items():
        weights = np.where(np.isfinite(values), entry_days, 0)
        total = sum_by_station_and_month(np.nan_to_num(values) * weights)
        days = sum_by_station_and_month(weights)
        check_means(records.source, measure, records.names, records.lat, records.lon, total, days)
        if measure is SUNSHINE and not records.modelled_sunshine:
            _check_for_modelled_sunshine(records, total, days)


def _check_for_modelled_sunshine(records: Records, total: np.ndarray, days: np.ndarray) -> None:
    """Give a notice of Thai stations whose years have more sunshine than any recorder's, as weather models' have.

    `total` and `days` are as in `check_means`.
    """
    has_year = (days > 0).all(axis=1) & (days.sum(axis=1) >= _FEWEST_DAYS_FOR_A_YEAR)
    level = (total / np.maximum(days, 1)).mean(axis=1)
    # A level above the measure's limit has had its notice.
    too_high = (level > _MOST_RECORDED_SUNSHINE) & (level <= SUNSHINE.high)
    suspect = has_year & too_high & _within(_THAI_BOX, records.lat, records.lon)
    if suspect.any():
        notify(
            f"{records.source}: the sun shines for {level[suspect][0]:.0%} of the day at "
            f"{some(records.names[suspect])}, where Thai recorders see about half. If this sunshine is modelled, the "
            "radiation from it will be too high."
        )


def notify_of_modelled_sunshine(records: Records, consequence: str) -> None:
    """Give a notice, which ends with the `consequence`, if the sunshine that is about to be used is a model's."""
    if records.modelled_sunshine:
        notify(
            f"{some(records.modelled_sunshine, 3)}: Open-Meteo's sunshine_duration is modelled, not measured, and in "
            f"Thailand about half as long again as a recorder's. {consequence}."
        )


def _within(box: tuple[int, int, int, int], lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    west, south, east, north = box
    return (west < lon) & (lon < east) & (south < lat) & (lat < north)


def _measures_of(records: Records) -> dict[Measure, np.ndarray]:
    """Return the (entry,) values of each measure that the records have the quantities for."""
    values = records.values
    measures = {}
    if "ghi" in values:
        limit = daily_limit(extraterrestrial, records.lat, records.station, records.day, records.monthly)
        measures[RADIATION] = values["ghi"] / limit
    if "sunshine" in values:
        limit = daily_limit(day_length, records.lat, records.station, records.day, records.monthly)
        measures[SUNSHINE] = values["sunshine"] / limit
    if "tmax" in values and "tmin" in values:
        measures[DAILY_RANGE] = values["tmax"] - values["tmin"]
    return measures


def check_means(
    label: str,
    measure: Measure,
    names: np.ndarray,
    lat: np.ndarray,
    lon: np.ndarray,
    total: np.ndarray,
    days: np.ndarray,
) -> None:
    """Give a notice of the places where a measure has an unlikely level, or where its seasons look swapped.

    `names`, `lat` and `lon` are (place,). `total` has the (place, calendar month) sums of the measure over days, and
    `days` has how many days are in each sum.
    """

    def mean(months: list[int] | slice, fewest_days: int) -> np.ndarray:
        """Return the (place,) mean over some calendar months, or NaN where they have too few days."""
        day_count = days[:, months].sum(axis=1)
        return total[:, months].sum(axis=1) / np.where(day_count >= fewest_days, day_count, np.nan)

    # Radiation is called too low on the strength of a single day. Every other verdict takes several.
    level = mean(_ALL_MONTHS, 1 if measure is RADIATION else _FEWEST_DAYS_FOR_A_LEVEL)
    too_low = level < measure.low
    too_high = mean(_ALL_MONTHS, _FEWEST_DAYS_FOR_A_LEVEL) > measure.high
    unlikely = too_low | too_high
    if unlikely.any():
        notify(
            f"{label}: {measure.name} averages {level[unlikely][0]:.2g} at {some(names[unlikely])}, where "
            f"{measure.usual} is usual. {measure.advice}."
        )

    has_monsoon = _within(_MONSOON_BOX, lat, lon)
    wet_season = mean(_WET_MONTHS, _FEWEST_DAYS_FOR_A_SEASON)
    dry_season = mean(_DRY_MONTHS, _FEWEST_DAYS_FOR_A_SEASON)
    swapped = has_monsoon & (wet_season > _SWAPPED_SEASONS_FACTOR * dry_season)
    if swapped.any():
        notify(
            f"{label}: by {measure.name}, the rains are clearer than the dry season at {some(names[swapped])}, which "
            "is not so in Thailand. Check the dates, and the order of the months."
        )


def require_daily_range(label: str, means: np.ndarray) -> None:
    """Raise an error if no place has a daily range of temperature. `means` has each place's mean Tmax − Tmin in °C."""
    largest = np.fmax.reduce(means, axis=None)
    if largest < DAILY_RANGE.low:
        raise InputError(
            f"{label}: Tmax − Tmin averages {largest:.1f} °C at most, which is no daily range; "
            f"{DAILY_RANGE.usual} is usual. Give the highest and the lowest temperature of each whole day, and not "
            "those of one hour."
        )
