"""The sun's direction and the clear sky, hour by hour: the formulas of clock_hour.py at many days, hours and cells."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.core.cached import cached
from siamsun.core.compiled import formula, kernel
from siamsun.core.period import DAY_NUMBERS, day_index, default_year
from siamsun.core.units import MJ_PER_WATT_DAY
from siamsun.physics import clock_hour, sun
from siamsun.physics.angstrom import normal_extraterrestrial
from siamsun.physics.clock_hour import Angle, Sunset

f32 = np.float32
# The mean day of each month goes in steps of solar time, from 05:00 to 19:00. These are their length and their
# middles in hours, and the hour angles of their edges in radians.
SOLAR_STEP_HOURS = 0.25
SOLAR_MIDDLES = np.arange(5, 19, SOLAR_STEP_HOURS) + SOLAR_STEP_HOURS / 2
_SOLAR_EDGES = np.radians(sun.DEGREES_PER_HOUR * np.arange(-7, 7.1, SOLAR_STEP_HOURS))


@dataclass(frozen=True)
class Sky:
    """The hourly means of the sun's direction and of the clear sky, on some days at some cells.

    Arrays are float32 (day, hour, cell) and cover only `hours`. Fluxes are in MJ/m²/day.
    """

    hours: np.ndarray
    """The clock hours in which the sun may be up at some cell."""
    night: np.ndarray
    """The other clock hours."""
    dni_extra: np.ndarray
    """The (day,) extraterrestrial flux along the beam."""
    clear: np.ndarray
    """The clear-sky global horizontal flux, Gc."""
    beam: np.ndarray
    """The beam's part of that flux, Ic cos(zenith)."""
    sunlit: np.ndarray
    """The share of the hour in which the sun is up."""
    cos_zenith: np.ndarray
    """The cosine of the sun's zenith angle, with the night counted as zero."""
    along_azimuth: np.ndarray
    """The horizontal part of the sun's direction that lies along the plane's azimuth."""

    @cached
    def clear_sum(self) -> np.ndarray:
        """The (day, cell) sum of `clear` over the hours."""
        return sum_hours(self.clear)

    @cached
    def low_sun(self) -> np.ndarray:
        """How low the sun is in each hour, by the measure of `low_sun_of`."""
        return low_sun_of(self.clear, self.cos_zenith)


class HourMeans(NamedTuple):
    """The float32 (day, hour, cell) arrays that `average_hours` fills. Each is the field of `Sky` of the same name."""

    clear: np.ndarray
    beam: np.ndarray
    sunlit: np.ndarray
    cos_zenith: np.ndarray
    along_azimuth: np.ndarray
    """An empty array here spares the work of filling it."""


class CellAngles(NamedTuple):
    """The float32 (cell,) angles that say where cells lie, and which way their planes face."""

    sin_lat: np.ndarray
    cos_lat: np.ndarray
    offset: np.ndarray
    """The longitude east of the standard meridian in radians, by which a cell's hour angle is ahead of that there."""
    sin_offset: np.ndarray
    cos_offset: np.ndarray
    sin_azimuth: np.ndarray
    cos_azimuth: np.ndarray


class SunTable(NamedTuple):
    """The sun's course at the standard meridian, on some days that are cut into equal steps. Values are float32."""

    sin_declination: np.ndarray
    """The (day,) sine of the declination."""
    cos_declination: np.ndarray
    flux_scale: np.ndarray
    """The (day,) factor from kW/m² at the mean distance from the sun to MJ/m²/day at the day's own."""
    step_length: f32
    """The length of a step, as an hour angle in radians."""
    start: np.ndarray
    """The (day, step) hour angle in radians at which each step starts."""
    sin_start: np.ndarray
    cos_start: np.ndarray
    sin_end: np.ndarray
    """The (day, step) sine of the hour angle at which each step ends."""
    cos_end: np.ndarray

    def part(self, days: np.ndarray, steps: np.ndarray) -> "SunTable":
        """Return the table of the days and the steps at these positions."""
        days_and_steps = days[:, None], steps
        return SunTable(
            sin_declination=self.sin_declination[days],
            cos_declination=self.cos_declination[days],
            flux_scale=self.flux_scale[days],
            step_length=self.step_length,
            start=self.start[days_and_steps],
            sin_start=self.sin_start[days_and_steps],
            cos_start=self.cos_start[days_and_steps],
            sin_end=self.sin_end[days_and_steps],
            cos_end=self.cos_end[days_and_steps],
        )


class Daylight(NamedTuple):
    """The clock hours that may have sun on some days, the other hours, and the sun's course through the former."""

    hours: np.ndarray
    night: np.ndarray
    sun_table: SunTable


def _sun_table(declination: np.ndarray, distance_factor: np.ndarray, edges: np.ndarray, step_hours: float) -> SunTable:
    """Tabulate days of this declination in degrees, whose steps have these (day, step + 1) edges in radians."""
    sin_edges = np.sin(edges)
    cos_edges = np.cos(edges)
    return SunTable(
        sin_declination=sun.sind(declination).astype(f32),
        cos_declination=sun.cosd(declination).astype(f32),
        flux_scale=(distance_factor * 1000 * MJ_PER_WATT_DAY).astype(f32),
        step_length=f32(clock_hour.HOUR * step_hours),
        start=edges[:, :-1].astype(f32),
        sin_start=sin_edges[:, :-1].astype(f32),
        cos_start=cos_edges[:, :-1].astype(f32),
        sin_end=sin_edges[:, 1:].astype(f32),
        cos_end=cos_edges[:, 1:].astype(f32),
    )


# These have a row for each of `DAY_NUMBERS`.
_CLOCK_EDGES = np.radians(sun.hour_angle(DAY_NUMBERS[:, None], np.arange(25), sun.STANDARD_LONGITUDE))
_CLOCK_HOURS = _sun_table(sun.declination(DAY_NUMBERS), sun.distance_factor(DAY_NUMBERS), _CLOCK_EDGES, step_hours=1)
_DNI_EXTRA = normal_extraterrestrial(DAY_NUMBERS).astype(f32)


class SunPaths:
    """The paths of the sun over a set of cells: what their hours have in common from day to day."""

    def __init__(
        self, lat: np.ndarray, lon: np.ndarray, azimuth: np.ndarray | float = 180.0, with_night: bool = False
    ) -> None:
        """Take the (cell,) latitudes and longitudes, and the way that each plane faces, all in degrees.

        With `with_night`, a sky has all 24 hours.
        """
        offset = _within_half_turn(lon - sun.STANDARD_LONGITUDE)
        self.angles = _cell_angles(lat, offset, azimuth)
        self._may_have_sun = _may_have_sun(lat, offset) | with_night

    def daylight(self, days: np.ndarray) -> Daylight:
        """Return the hours in which some cell may have sun on any of these days since 1970. The rest need no work."""
        index = day_index(days)
        is_daytime = self._may_have_sun[index].any(axis=0)
        hours = np.flatnonzero(is_daytime)
        night = np.flatnonzero(~is_daytime)
        return Daylight(hours, night, _CLOCK_HOURS.part(index, hours))

    def sky(self, days: np.ndarray) -> Sky:
        """Return the sky of each clock hour of these days since 1970."""
        return _sky(self.angles, self.daylight(days), _DNI_EXTRA[day_index(days)])


def _within_half_turn(degrees: np.ndarray) -> np.ndarray:
    """Wrap angles into the range from −180 to 180 degrees."""
    return (degrees + 180) % 360 - 180


def _may_have_sun(lat: np.ndarray, offset: np.ndarray) -> np.ndarray:
    """Say, for each of `DAY_NUMBERS` and each of the 24 clock hours, whether the sun may be up at some cell.

    The cells lie at these latitudes, and `offset` degrees east of the standard meridian.
    """
    extreme_lats = np.array([[lat.min()], [lat.max()]])
    latest_sunset = sun.sunset_angle(extreme_lats, sun.declination(DAY_NUMBERS)).max(axis=0)
    central_lon = sun.STANDARD_LONGITUDE + (offset.min() + offset.max()) / 2
    at_mid_hour = sun.hour_angle(DAY_NUMBERS[:, None], np.arange(24) + 0.5, central_lon)
    # An hour reaches half an hour from its middle, and the cells reach half their spread from the central longitude.
    reach = latest_sunset[:, None] + sun.DEGREES_PER_HOUR / 2 + np.ptp(offset) / 2
    return np.abs(_within_half_turn(at_mid_hour)) < reach


def _cell_angles(lat: np.ndarray, offset: np.ndarray | float, azimuth: np.ndarray | float) -> CellAngles:
    """Return the angles of cells from degrees. One offset or one azimuth may serve them all."""

    def at_each_cell(values: np.ndarray) -> np.ndarray:
        return np.full(lat.shape, values, f32)

    return CellAngles(
        sin_lat=at_each_cell(sun.sind(lat)),
        cos_lat=at_each_cell(sun.cosd(lat)),
        offset=at_each_cell(np.radians(offset)),
        sin_offset=at_each_cell(sun.sind(offset)),
        cos_offset=at_each_cell(sun.cosd(offset)),
        sin_azimuth=at_each_cell(sun.sind(azimuth)),
        cos_azimuth=at_each_cell(sun.cosd(azimuth)),
    )


@formula
def angles_of_strip(angles: CellAngles, strip: slice) -> CellAngles:
    """Return the angles of some consecutive cells."""
    return CellAngles(
        sin_lat=angles.sin_lat[strip],
        cos_lat=angles.cos_lat[strip],
        offset=angles.offset[strip],
        sin_offset=angles.sin_offset[strip],
        cos_offset=angles.cos_offset[strip],
        sin_azimuth=angles.sin_azimuth[strip],
        cos_azimuth=angles.cos_azimuth[strip],
    )


def _sky(angles: CellAngles, daylight: Daylight, dni_extra: np.ndarray) -> Sky:
    """Return the sky at some cells, on all the days and steps of the daylight's table."""
    shape = (*daylight.sun_table.start.shape, angles.offset.size)
    means = HourMeans(*(np.empty(shape, f32) for _ in HourMeans._fields))
    average_hours(angles, daylight.sun_table, 0, means)
    return Sky(daylight.hours, daylight.night, dni_extra, **means._asdict())


def _monthly_means(function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Average a function of the day of the year over each month of a common year."""
    year = default_year("month")
    month_starts = year.edges[:-1] - year.first
    return np.add.reduceat(function(DAY_NUMBERS[:365]), month_starts) / year.lengths


def mean_days(lat: np.ndarray, azimuth: float) -> Sky:
    """Return the sky of one day for each month, with that month's mean declination, at latitudes in degrees.

    Its "hours" are steps of `SOLAR_STEP_HOURS` in solar time. `azimuth` is the way that the planes face, in degrees.
    """
    edges = np.tile(_SOLAR_EDGES, (12, 1))
    table = _sun_table(_monthly_means(sun.declination), _monthly_means(sun.distance_factor), edges, SOLAR_STEP_HOURS)
    daylight = Daylight(hours=np.arange(SOLAR_MIDDLES.size), night=np.arange(0), sun_table=table)
    dni_extra = _monthly_means(normal_extraterrestrial).astype(f32)
    return _sky(_cell_angles(lat, 0.0, azimuth), daylight, dni_extra)


def solar_directions(lat: np.ndarray) -> np.ndarray:
    """Return `sun.direction` at the edges of the steps of the `mean_days`, as float32 (place, month, edge, 3)."""
    declination = np.radians(_monthly_means(sun.declination))
    east, north, up = sun.direction(np.radians(lat)[:, None, None], declination[:, None], _SOLAR_EDGES)
    return np.stack(np.broadcast_arrays(east, north, up), axis=-1, dtype=f32)


@kernel
def average_hours(angles: CellAngles, table: SunTable, first_day: int, means: HourMeans) -> None:
    """Fill `means` for as many days as it has, beginning with the table's day at position `first_day`.

    The loops are short and touch few arrays each, since LLVM gives up vectorising when it has too many overlaps
    to rule out.
    """
    day_count, hour_count, cell_count = means.clear.shape
    sin_lat, cos_lat = angles.sin_lat, angles.cos_lat
    sunset_angle = np.empty(cell_count, f32)
    sin_sunset = np.empty(cell_count, f32)
    cos_sunset = np.empty(cell_count, f32)
    # The hour's means of the cosine, and of minus the sine, of the hour angle.
    mean_cos = np.empty(cell_count, f32)
    mean_minus_sin = np.empty(cell_count, f32)

    for day in range(day_count):
        row = first_day + day
        declination = Angle(table.sin_declination[row], table.cos_declination[row])
        flux_scale = table.flux_scale[row]
        for cell in range(cell_count):
            lat = Angle(sin_lat[cell], cos_lat[cell])
            sunset_angle[cell], sin_sunset[cell], cos_sunset[cell] = clock_hour.sunset(lat, declination)

        for hour in range(hour_count):
            start = table.start[row, hour]
            at_start = Angle(table.sin_start[row, hour], table.cos_start[row, hour])
            at_end = Angle(table.sin_end[row, hour], table.cos_end[row, hour])
            sunlit = means.sunlit[day, hour]
            for cell in range(cell_count):
                offset = Angle(angles.sin_offset[cell], angles.cos_offset[cell])
                sunlit[cell], mean_cos[cell], mean_minus_sin[cell] = clock_hour.sunlit_means(
                    start + angles.offset[cell],
                    table.step_length,
                    clock_hour.angle_sum(at_start, offset),
                    clock_hour.angle_sum(at_end, offset),
                    Sunset(sunset_angle[cell], sin_sunset[cell], cos_sunset[cell]),
                )

            cos_zenith = means.cos_zenith[day, hour]
            for cell in range(cell_count):
                lat = Angle(sin_lat[cell], cos_lat[cell])
                cos_zenith[cell] = clock_hour.upward(lat, declination, sunlit[cell], mean_cos[cell])

            if means.along_azimuth.size:
                along_azimuth = means.along_azimuth[day, hour]
                for cell in range(cell_count):
                    lat = Angle(sin_lat[cell], cos_lat[cell])
                    azimuth = Angle(angles.sin_azimuth[cell], angles.cos_azimuth[cell])
                    along_azimuth[cell] = clock_hour.along_azimuth(
                        azimuth, lat, declination, sunlit[cell], mean_cos[cell], mean_minus_sin[cell]
                    )

            clear = means.clear[day, hour]
            beam = means.beam[day, hour]
            for cell in range(cell_count):
                lat = Angle(sin_lat[cell], cos_lat[cell])
                span = clock_hour.cos_zenith_span(lat, declination, mean_minus_sin[cell], table.step_length)
                clear[cell], beam[cell] = clock_hour.clear_means(cos_zenith[cell], span, sunlit[cell], flux_scale)


@kernel
def low_sun_of(clear: np.ndarray, cos_zenith: np.ndarray) -> np.ndarray:
    """Return (1 − cos zenith)^1.5, less its mean over the day's clear-sky light. All arrays are (day, hour, cell).

    Clearness that varies in proportion to this leaves the day's total as it is.
    """
    day_count, hour_count, cell_count = clear.shape
    low_sun = np.empty_like(clear)
    # It holds the weighted sum until all the hours are in.
    day_mean = np.empty(cell_count, f32)
    clear_sum = np.empty(cell_count, f32)
    for day in range(day_count):
        day_mean[:] = 0
        clear_sum[:] = 0
        for hour in range(hour_count):
            lowness = low_sun[day, hour]
            clear_now = clear[day, hour]
            cos_zenith_now = cos_zenith[day, hour]
            for cell in range(cell_count):
                below_zenith = max(f32(1) - cos_zenith_now[cell], f32(0))
                lowness[cell] = below_zenith * np.sqrt(below_zenith)
                day_mean[cell] += lowness[cell] * clear_now[cell]
                clear_sum[cell] += clear_now[cell]
        for cell in range(cell_count):
            day_mean[cell] /= clear_sum[cell]
        for hour in range(hour_count):
            lowness = low_sun[day, hour]
            for cell in range(cell_count):
                lowness[cell] -= day_mean[cell]
    return low_sun


@kernel
def sum_hours(hourly: np.ndarray) -> np.ndarray:
    """Return the (day, cell) sums of (day, hour, cell) values, added in the order of the hours whatever the shape."""
    day_count, hour_count, cell_count = hourly.shape
    sums = np.zeros((day_count, cell_count), f32)
    for day in range(day_count):
        for hour in range(hour_count):
            for cell in range(cell_count):
                sums[day, cell] += hourly[day, hour, cell]
    return sums
