"""The two usual ensembles, of days and of hours, each in one compiled pass.

They call the very kernels that engine/days.py reaches one by one, and give the same bits. Here those work on pieces
that stay in the processor's cache, and many days go by without the GIL. The climate comes as it does there, from
`LocalClimate.clearness` and `LocalClimate.clear_by_latitude`.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from siamsun.core.cells import OUTPUT_ROUNDING, Runs, multiply_by_row, unpack_lines
from siamsun.core.compiled import formula, kernel
from siamsun.core.variables import scale_of
from siamsun.engine.days import Days
from siamsun.engine.tile import Tile
from siamsun.physics.clearsky import beam_clearness, split
from siamsun.physics.sky import CellAngles, HourMeans, SunTable, angles_of_strip, average_hours, low_sun_of
from siamsun.weather.hourly import BRIGHTEST, HourShape, hour_means, meet_day
from siamsun.weather.lattice import STRIDE, AxisStencils, field_on_axes
from siamsun.weather.laws import daily_table
from siamsun.weather.quantiles import look_up_quantiles

f32 = np.float32
# The passes keep little for a whole batch, so a day weighs only this many daily values in one.
BATCH_WEIGHTS = {"day": 0.15, "hour": 5}
# The daily pass asks the climate for about this many means at a time, which stay in the cache until they are used.
# Those of a whole batch would not, and the pass would take up to a fifth longer.
_MEANS_AT_ONCE = 250_000
# The hourly pass works on this many cells at a time.
_STRIP_CELLS = 512

Filler = Callable[[dict[str, np.ndarray], int, int, Days], None]
"""A pass. It takes each variable's (step, member, row, column) block, the positions there of a batch's first day and
of a member, and that member's `Days`. It writes the batch into the blocks."""


class _Placing(NamedTuple):
    """Where one member's values go in a (step, member, row, column) block, and in which unit."""

    runs: Runs
    member_index: int
    scale: f32
    """The factor from MJ/m²/day to the unit of the block."""


class _DailyInputs(NamedTuple):
    """All that the daily pass needs to know of a batch, apart from its mean clearness. Arrays are float32."""

    node_noise: np.ndarray
    """The (day, node) noise of the lattice."""
    stencils: AxisStencils
    quantile_table: np.ndarray
    """The law of daily clearness."""
    clear: np.ndarray
    """The (day, row) clear-sky radiation in MJ/m²/day."""


class _HourlyInputs(NamedTuple):
    """All that the hourly pass needs to know of a batch. Arrays are float32, and hours are only the sunlit ones."""

    angles: CellAngles
    sun_table: SunTable
    daily_clearness: np.ndarray
    """The member's (day, cell) clearness."""
    daily_ghi: np.ndarray
    """The member's (day, cell) radiation in MJ/m²/day."""
    field: np.ndarray
    """The member's (day, hour, cell) Gaussian field."""
    shape: HourShape
    quantile_table: np.ndarray
    """The law of hourly clearness."""


class _Irradiance(NamedTuple):
    """An array for each of the variables that the hourly pass makes."""

    ghi: np.ndarray
    dni: np.ndarray
    dhi: np.ndarray


def filler(tile: Tile, names: Sequence[str], step: str) -> Filler | None:
    """Return the pass that serves these variables at this step, or None if neither does."""
    simulation = tile.simulation
    if simulation.seed is None or simulation.skylines:
        return None
    if step == "day" and _suits_daily_pass(tile, names):
        return _days
    if step == "hour" and _suits_hourly_pass(tile, names):
        return _hours
    return None


def _suits_daily_pass(tile: Tile, names: Sequence[str]) -> bool:
    """Say whether only `ghi` is wanted, on rows of latitude, from a tabled law and without measured days."""
    simulation = tile.simulation
    if simulation.distribution == "binomial" or simulation.measured is not None:
        return False
    return list(names) == ["ghi"] and tile.cells.axes is not None


def _suits_hourly_pass(tile: Tile, names: Sequence[str]) -> bool:
    """Say whether nothing but `ghi`, `dni` and `dhi` is wanted, from the shaped generator."""
    return tile.simulation.generator.name == "shaped" and set(names) <= set(_Irradiance._fields)


def _days(blocks: dict[str, np.ndarray], first_day: int, member_index: int, days: Days) -> None:
    """Write a batch of one member's daily `ghi` into its block. This is a `Filler`."""
    batch = days.batch
    tile = batch.tile
    simulation = tile.simulation
    weather = tile.daily_weather
    assert weather is not None
    assert isinstance(weather.lattice.stencils, AxisStencils)
    inputs = _DailyInputs(
        node_noise=weather.node_noise(batch.days, days.member),
        stencils=weather.lattice.stencils,
        quantile_table=daily_table(simulation.distribution, simulation.weather),
        clear=tile.local.clear_by_latitude(batch.days),
    )
    placing = _Placing(tile.cells.runs, member_index, f32(scale_of("ghi", simulation.unit)))
    batch_steps = blocks["ghi"][first_day:]
    days_at_once = max(_MEANS_AT_ONCE // tile.cells.size, 1)
    for start in range(0, batch.days.size, days_at_once):
        mean_clearness = tile.local.clearness(batch.days[start : start + days_at_once])
        _fill_days(inputs, start, mean_clearness, batch_steps, placing)


@kernel
def _fill_days(
    inputs: _DailyInputs, start: int, mean_clearness: np.ndarray, batch_steps: np.ndarray, placing: _Placing
) -> None:
    """Work out the radiation of a batch's days from the one at `start`, which have this (day, cell) mean clearness.

    `batch_steps` is the part of the block that begins with the batch's first day.
    """
    day_count, cell_count = mean_clearness.shape
    runs = placing.runs
    # One line of values holds the day's Gaussian field, then its clearness, and at last its radiation.
    padded = np.empty(cell_count + STRIDE, f32)
    line = padded[:cell_count].reshape(1, cell_count)
    for offset in range(day_count):
        day = start + offset
        today = slice(day, day + 1)
        field_on_axes(inputs.node_noise[today], inputs.stencils, runs, padded)
        means = mean_clearness[offset : offset + 1]
        look_up_quantiles(means, line.reshape(1, 1, cell_count), inputs.quantile_table, f32(1))
        multiply_by_row(line, inputs.clear[today], runs)
        step = np.full((1, 1), day)
        unpack_lines(batch_steps, line, runs, step, placing.member_index, placing.scale, OUTPUT_ROUNDING)


def _hours(blocks: dict[str, np.ndarray], first_day: int, member_index: int, days: Days) -> None:
    """Write a batch of one member's hourly `ghi`, `dni` and `dhi` into those blocks that exist. This is a `Filler`."""
    batch = days.batch
    tile = batch.tile
    simulation = tile.simulation
    assert tile.hourly_weather is not None
    daylight = tile.sun_paths.daylight(batch.days)
    inputs = _HourlyInputs(
        angles=tile.sun_paths.angles,
        sun_table=daylight.sun_table,
        daily_clearness=days.clearness,
        daily_ghi=days.ghi,
        field=tile.hourly_weather.field(daylight.hours, batch.days, days.member),
        shape=simulation.generator.shape,
        quantile_table=simulation.generator.quantile_table,
    )
    unwanted = np.empty((0, 0, 0, 0), f32)
    all_blocks = _Irradiance(*(blocks.get(name, unwanted) for name in _Irradiance._fields))
    placing = _Placing(tile.cells.runs, member_index, f32(scale_of("ghi", simulation.unit, 1 / 24)))
    midnight_steps = 24 * (first_day + np.arange(batch.days.size)[:, None])
    _fill_hours(inputs, all_blocks, placing, midnight_steps + daylight.hours, midnight_steps + daylight.night)


@kernel
def _fill_hours(
    inputs: _HourlyInputs, blocks: _Irradiance, placing: _Placing, sunlit_steps: np.ndarray, night_steps: np.ndarray
) -> None:
    """Work out each day's hours in turn, strip by strip, and write them into the blocks that are not empty.

    `sunlit_steps` and `night_steps` are the (day, hour) steps of the blocks at which those hours stand.
    """
    day_count, hour_count, cell_count = inputs.field.shape
    light = _Irradiance(
        ghi=np.empty((hour_count, cell_count), f32),
        dni=np.empty((hour_count, cell_count), f32),
        dhi=np.empty((hour_count, cell_count), f32),
    )
    unwanted = np.empty((0, 0, 0), f32)
    for day in range(day_count):
        for start in range(0, cell_count, _STRIP_CELLS):
            end = min(start + _STRIP_CELLS, cell_count)
            strip = slice(start, end)
            shape = (1, hour_count, end - start)
            sky = HourMeans(
                clear=np.empty(shape, f32),
                beam=np.empty(shape, f32),
                sunlit=np.empty(shape, f32),
                cos_zenith=np.empty(shape, f32),
                along_azimuth=unwanted,
            )
            average_hours(angles_of_strip(inputs.angles, strip), inputs.sun_table, day, sky)

            daily_clearness = inputs.daily_clearness[day, strip].reshape(1, -1)
            means = hour_means(daily_clearness, low_sun_of(sky.clear, sky.cos_zenith), inputs.shape)
            # The strip's Gaussian field is turned into its clearness in place.
            clearness = _copy_of_strip(inputs.field[day], start, end)
            look_up_quantiles(means[0], clearness.reshape(hour_count, 1, -1), inputs.quantile_table, f32(BRIGHTEST))
            meet_day(clearness, sky.clear, inputs.daily_ghi[day, strip].reshape(1, -1))
            _split_strip(clearness, sky, light, strip)

        # Multiplying by zero keeps the night of a day without records NaN.
        night = inputs.daily_ghi[day : day + 1] * f32(0)
        runs, member_index, scale = placing
        for block, sunlit in zip(blocks, light):  # noqa: B905, since numba's zip has no `strict`
            if block.size:
                steps = sunlit_steps[day].reshape(-1, 1)
                unpack_lines(block, sunlit, runs, steps, member_index, scale, OUTPUT_ROUNDING)
                unpack_lines(block, night, runs, night_steps[day : day + 1], member_index, scale, OUTPUT_ROUNDING)


@formula
def _copy_of_strip(hourly: np.ndarray, start: int, end: int) -> np.ndarray:
    """Return the cells from `start` up to `end` of one day's (hour, cell) values, as a new (1, hour, cell) array."""
    copy = np.empty((1, len(hourly), end - start), f32)
    for hour in range(len(hourly)):
        source = hourly[hour, start:end]
        target = copy[0, hour]
        for cell in range(target.size):
            target[cell] = source[cell]
    return copy


@formula
def _split_strip(clearness: np.ndarray, sky: HourMeans, light: _Irradiance, strip: slice) -> None:
    """Split a strip's (1, hour, cell) clearness into its cells of the day's (hour, cell) `light`."""
    for hour in range(clearness.shape[1]):
        ghi = light.ghi[hour, strip]
        dni = light.dni[hour, strip]
        dhi = light.dhi[hour, strip]
        clearness_now = clearness[0, hour]
        clear = sky.clear[0, hour]
        beam = sky.beam[0, hour]
        cos_zenith = sky.cos_zenith[0, hour]
        for cell in range(ghi.size):
            beam_share = beam_clearness(clearness_now[cell])
            ghi[cell], dni[cell], dhi[cell] = split(
                clearness_now[cell], beam_share, clear[cell], beam[cell], cos_zenith[cell]
            )
        # The split gives dni while the sun is up, and the variable is its mean over the whole hour.
        sunlit = sky.sunlit[0, hour]
        for cell in range(dni.size):
            dni[cell] *= sunlit[cell]
