"""The two usual ensembles, of days and of hours, each in one compiled pass.

They call the very kernels that engine/days.py reaches one by one, and give the same bits. Here those work on pieces
that stay in the processor's cache, and many days go by without the GIL.
"""

from collections.abc import Callable, Sequence

import numpy as np

from siamsun.core.cells import HALF, KEEP, times_rows, unpack_lines
from siamsun.core.compiled import kernel
from siamsun.core.period import day_index
from siamsun.core.variables import scale_of
from siamsun.engine.days import Days
from siamsun.engine.tile import Tile
from siamsun.physics import clock_hour
from siamsun.physics.clearness import DAILY_BASIS, curves
from siamsun.physics.clearsky import beam_clearness, split
from siamsun.physics.sky import average_hours, low_sun_of
from siamsun.weather.hourly import BRIGHTEST, hour_means, meet_day
from siamsun.weather.lattice import STRIDE, on_axes
from siamsun.weather.laws import beta_table, daily_table, quantiles

f32 = np.float32
_NAMES = ("ghi", "dni", "dhi")
_STRIP = 512
# The passes keep little for a whole batch, so a day weighs only this many daily values in one.
BATCH_WEIGHTS = {"day": 0.15, "hour": 5}
Filler = Callable[[dict[str, np.ndarray], int, int, Days], None]
"""Puts a batch of one member into (step, member, row, column) blocks, from this day of theirs and at this place."""


def filler(tile: Tile, names: Sequence[str], step: str) -> Filler | None:
    """The pass that serves these variables, if one does."""
    simulation = tile.simulation
    if simulation.seed is None or simulation.skylines:
        return None
    if step == "hour":
        return _hours if simulation.generator.name == "shaped" and {*names} <= {*_NAMES} else None
    is_usual = simulation.distribution != "binomial" and simulation.measured is None and tile.local.series is None
    return _days if step == "day" and is_usual and tile.cells.axes and [*names] == ["ghi"] else None


def _days(out: dict[str, np.ndarray], first_day: int, place: int, days: Days) -> None:
    tile, index = days.batch.tile, day_index(days.batch.days)
    simulation, weather, local = tile.simulation, tile.daily_weather, tile.local
    assert weather is not None
    field = weather.nodes(days.batch.days, days.member), weather.lattice.axes
    climate = local.fields, DAILY_BASIS[index], local.clear_by_latitude(days.batch.days)
    target = out["ghi"], tile.cells.runs, first_day, place, f32(scale_of("ghi", simulation.unit))
    _fill_days(field, climate, daily_table(simulation.distribution, simulation.weather), target)


@kernel
def _fill_days(field: tuple, climate: tuple, table: np.ndarray, target: tuple) -> None:
    (noise, axes), (parts, basis, clear), (block, runs, first_day, member, scale) = field, climate, target
    padded = np.empty(parts.shape[1] + STRIDE, f32)
    values = padded[: parts.shape[1]].reshape(1, -1)
    for day in range(len(noise)):
        on_axes(noise[day : day + 1], axes, runs, padded)
        quantiles(curves(parts, basis[day : day + 1], f32(0), f32(1)), values.reshape(1, 1, -1), table, f32(1))
        times_rows(clear[day : day + 1], values, runs)
        unpack_lines(block, values, runs, np.full((1, 1), first_day + day), member, scale, HALF, KEEP)


def _hours(out: dict[str, np.ndarray], first_day: int, place: int, days: Days) -> None:
    batch, tile = days.batch, days.batch.tile
    simulation, (hours, night, *tables) = tile.simulation, tile.sun_paths.tables(batch.days)
    assert tile.hourly_weather is not None
    draws = tile.hourly_weather.field(hours, batch.days, days.member)
    law = np.array(simulation.weather.hour_shape, f32), beta_table(simulation.weather.hour_spread, BRIGHTEST)
    blocks = tuple(out.get(name, np.empty((0, 0, 0, 0), f32)) for name in _NAMES)
    steps = 24 * (first_day + np.arange(batch.days.size)[:, None])
    target = blocks, tile.cells.runs, steps + hours, steps + night, place, f32(scale_of("ghi", simulation.unit, 1 / 24))
    _fill_hours(tile.sun_paths.places, tables[0], tables[1], (days.clearness, days.ghi, draws), law, target)


@kernel
def _fill_hours(
    places: np.ndarray, suns: np.ndarray, edges: np.ndarray, weather: tuple, law: tuple, target: tuple
) -> None:
    (k, daily, draws), (shape, table), (blocks, runs, lit, dark, member, scale) = weather, law, target
    hours, size = draws.shape[1:]
    light, room = np.empty((3, hours, size), f32), np.empty((6, hours * _STRIP), f32)
    for day in range(len(draws)):
        for start in range(0, size, _STRIP):
            end = min(start + _STRIP, size)
            strip, count = (1, hours, end - start), hours * (end - start)
            clear, beam = room[0, :count].reshape(strip), room[1, :count].reshape(strip)
            sunlit, up = room[2, :count].reshape(strip), room[3, :count].reshape(strip)
            sky, own = (clear, beam, sunlit, up, room[4, :0].reshape(0, 0, 0)), room[5, :count].reshape(strip)
            average_hours(places[:, start:end].copy(), suns[day : day + 1], edges[day : day + 1], clock_hour.HOUR, sky)
            means = hour_means(k[day, start:end].reshape(1, -1), low_sun_of(clear, up), shape)
            for hour in range(hours):
                drawn, kept = draws[day, hour, start:end], own[0, hour]
                for c in range(kept.size):
                    kept[c] = drawn[c]
            quantiles(means.reshape(hours, -1), own.reshape(hours, 1, -1), table, f32(BRIGHTEST))
            meet_day(own, clear, daily[day, start:end].reshape(1, -1))
            for hour in range(hours):
                ghi, dni, dhi = light[0, hour, start:end], light[1, hour, start:end], light[2, hour, start:end]
                kept, gc, ic, cos, share = own[0, hour], clear[0, hour], beam[0, hour], up[0, hour], sunlit[0, hour]
                for c in range(kept.size):
                    ghi[c], dni[c], dhi[c] = split(kept[c], beam_clearness(kept[c]), gc[c], ic[c], cos[c])
                for c in range(kept.size):
                    dni[c] *= share[c]
        night = daily[day : day + 1] * f32(0)
        for i in range(3):
            if blocks[i].size:
                unpack_lines(blocks[i], light[i], runs, lit[day].reshape(-1, 1), member, scale, HALF, KEEP)
                unpack_lines(blocks[i], night, runs, dark[day : day + 1], member, scale, HALF, KEEP)
