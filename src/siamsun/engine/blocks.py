"""The values of a tile over a period. Cubes, maps, sites and portfolios all get theirs here.

The period's days go through days.py in batches. They are stored as they come, or averaged over months or years.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.core.period import Period
from siamsun.core.variables import Source, is_amount, scale_of, sources_of
from siamsun.engine import fused
from siamsun.engine.days import FORMULAS, Batch, Days
from siamsun.engine.measured_days import days_of
from siamsun.engine.sampling import sample_days
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile

# Days go through the kernels in batches of about this many values: few enough for the processor's cache, and
# enough that little time is spent in Python, holding the GIL.
_BATCH_VALUES = 800_000
# A day of hours weighs this many daily values in a batch: 13 or so are sunlit, and they need three times the arrays.
_HOURLY_WEIGHT = 42
# A day at a site with a sensor weighs this many, for the systems of equations that fill its gaps.
_FILLING_WEIGHT = 200


class Piece(NamedTuple):
    """Some values of one variable and one member, in the kernels' units."""

    name: str
    steps: np.ndarray
    """(line, n): the steps of the period that each line of values stands at. One line serves all hours of a night."""
    member_index: int
    """The member's position among those that were asked for."""
    values: np.ndarray
    """float32 (line, cell)."""


def block(tile: Tile, names: Sequence[str], period: Period, members: Sequence[int]) -> dict[str, np.ndarray]:
    """Return each variable as float32 (step, member, row, column), rounded and in the simulation's units."""
    shape = (period.size, len(members), *tile.cells.shape)
    if not tile.cells.size:
        return dict.fromkeys(names, np.broadcast_to(np.float32(np.nan), shape))
    out = {name: np.empty(shape, np.float32) for name in names}
    fill = None if tile.simulation.site_record else fused.filler(tile, names, period.step)
    if fill:
        weight = fused.BATCH_WEIGHTS[period.step]
        for batch in _batches(tile, period.days, period.step == "hour", sources_of(*names), weight):
            first_day = int(batch.days[0] - period.first)
            for member_index, member in enumerate(members):
                fill(out, first_day, member_index, Days(batch, member))
        return out
    unit = tile.simulation.unit
    for name, steps, member_index, values in _pieces(tile, names, period, members):
        scale = scale_of(name, unit, 1 / 24 if period.step == "hour" else 1)
        if period.step in ("month", "year") and unit.totals and is_amount(name):
            values = values * period.lengths[:, None].astype(np.float32)
        tile.cells.unpack_into(out[name], values, steps, member_index, scale)
    return out


def step_means(tile: Tile, names: Sequence[str], period: Period) -> dict[str, np.ndarray]:
    """Return each variable's float32 (step, cell) means over months or years, unrounded and in the kernels' units."""
    return {piece.name: piece.values for piece in _pieces(tile, names, period, [0])}


def _pieces(tile: Tile, names: Sequence[str], period: Period, members: Sequence[int]) -> Iterator[Piece]:
    """Yield pieces that together cover every variable, step and member."""
    if period.step in ("hour", "day"):
        yield from _days_or_hours(tile, names, period, members)
        return
    sampled = [name for name in names if _may_be_sampled(tile.simulation, name)]
    summed = [name for name in names if name not in sampled]
    if summed:
        yield from _means(tile, summed, period, period.days, np.ones(period.days.size), members)
    if sampled:
        days, weights = sample_days(period)
        yield from _means(tile, sampled, period, days, weights, members)


def _may_be_sampled(simulation: Simulation, name: str) -> bool:
    """Say whether a variable is costly, and also changes so smoothly that a few days can stand for its month."""
    sources = sources_of(name)
    if Source.HOURS not in sources or not simulation.is_smooth:
        return False
    # The sun passes behind a steep plane at some point of a month, which a few days cannot show.
    return not (Source.PLANE in sources and simulation.plane.may_be_steep)


def _days_or_hours(tile: Tile, names: Sequence[str], period: Period, members: Sequence[int]) -> Iterator[Piece]:
    """Yield the pieces of a period whose steps are days or hours."""
    size = tile.cells.size
    for batch in _batches(tile, period.days, period.step == "hour", tile.simulation.sources(names)):
        day = batch.days[:, None] - period.first
        for member_index, member in enumerate(members):
            days = days_of(batch, member)
            for name in names:
                daily, hours = FORMULAS[name](days)
                if hours is None:
                    yield Piece(name, day, member_index, daily)
                    continue
                if hours.shape[1] == 24:
                    clock_hours = np.arange(24)
                else:
                    clock_hours = batch.sky.hours
                    yield Piece(name, day * 24 + batch.sky.night, member_index, daily)
                steps = (day * 24 + clock_hours).reshape(-1, 1)
                yield Piece(name, steps, member_index, hours.reshape(-1, size))


def _means(
    tile: Tile, names: Sequence[str], period: Period, days: np.ndarray, weights: np.ndarray, members: Sequence[int]
) -> Iterator[Piece]:
    """Yield the means over a period's months or years. Each of `days` counts as many times as its weight says."""
    edges = period.edges
    totals = {name: np.zeros((len(members), period.size, tile.cells.size)) for name in names}
    for batch in _batches(tile, days, False, tile.simulation.sources(names)):
        step_of_day = edges.searchsorted(batch.days, side="right") - 1
        batch_weights = weights[days.searchsorted(batch.days)]
        for member_index, member in enumerate(members):
            weather = days_of(batch, member)
            for name in names:
                _accumulate(totals[name][member_index], step_of_day, batch_weights, FORMULAS[name](weather).daily)
    steps = np.arange(period.size)[:, None]
    for name in names:
        for member_index, total in enumerate(totals[name]):
            yield Piece(name, steps, member_index, (total / period.lengths[:, None]).astype(np.float32))


def _batches(
    tile: Tile, days: np.ndarray, hourly: bool, sources: Source, weight: float | None = None
) -> Iterator[Batch]:
    """Cut days into batches. `weight` is the memory that a day needs at a cell, as a multiple of one daily value."""
    if weight is None:
        weight = _HOURLY_WEIGHT if hourly or Source.HOURS in sources else 1
    if tile.simulation.site_record:
        weight = _FILLING_WEIGHT
    places = tile.cells.size
    if tile.daily_weather:
        places += tile.daily_weather.node_count
    if tile.real_weather:
        places += tile.real_weather.correlations.shape[0]
    at_once = max(int(_BATCH_VALUES / (places * weight)), 1)
    for first in range(0, days.size, at_once):
        yield Batch(tile, days[first : first + at_once], hourly, sources)


@kernel
def _accumulate(totals: np.ndarray, step_of_day: np.ndarray, weights: np.ndarray, values: np.ndarray) -> None:
    """Add weighted (day, cell) values to (step, cell) totals.

    They are added day by day, so that a sum does not depend on where the batches were cut.
    """
    for day in range(values.shape[0]):
        total = totals[step_of_day[day]]
        row = values[day]
        weight = weights[day]
        for cell in range(row.size):
            total[cell] += weight * row[cell]
