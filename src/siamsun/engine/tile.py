"""Values at a set of cells, for any days and members. Cubes, the atlas and sites all get theirs here."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from siamsun.climate.measured import RealWeather
from siamsun.core.cached import cached
from siamsun.core.cells import Cells
from siamsun.core.compiled import keep_freed_memory, kernel
from siamsun.core.period import Period, default_year
from siamsun.core.variables import Source, is_amount, scale_of, sources_of
from siamsun.engine import fused
from siamsun.engine.days import FORMULAS, Batch, Days
from siamsun.engine.sampling import sample_days
from siamsun.engine.simulation import Simulation
from siamsun.physics.sky import SunPaths
from siamsun.relief.slopes import normal_of, slope_and_aspect
from siamsun.weather.daily import DailyWeather, GivenWeather
from siamsun.weather.hourly import HourlyWeather

# Days go through the kernels in batches of about this many values: few enough for the processor's cache, and
# enough that little time is spent in Python, holding the GIL.
_BATCH_VALUES = 800_000
# A day of hours weighs this many daily values in a batch: 13 or so are sunlit, and they need three times the arrays.
_HOURLY_WEIGHT = 42
# The fused passes keep little for a whole batch.
_FUSED_WEIGHTS = {"day": 0.15, "hour": 5}
_TILT_DAYS, _TILT_CELLS = 24, 1024
_EAST, _DIMMED = 90.0, 0.05


class Tile:
    """Cells, with all that does not change from day to day. Threads share it, so what these variables need at this
    step is prepared at once."""

    def __init__(self, simulation: Simulation, names: Sequence[str], hourly: bool, cells: Cells) -> None:
        keep_freed_memory()
        self.simulation, self.cells = simulation, cells
        self.daily_weather: DailyWeather | None = None
        self.hourly_weather = self.real_weather = None
        if not cells.size:
            return
        sources, plane, seed = simulation.sources(names), simulation.plane, simulation.seed
        self.local = simulation.climate.at(cells, simulation.driver)
        weather, measured = simulation.weather, simulation.measured
        if seed is None:
            self.real_weather = RealWeather(measured, weather, cells) if measured else None
        elif measured:
            self.daily_weather = GivenWeather(cells, weather, simulation.distribution, seed, measured)
        else:
            self.daily_weather = DailyWeather(cells, weather, simulation.distribution, seed)
        self.azimuth = np.full(cells.size, plane.azimuth)
        self.tilt: np.ndarray | None = None
        """None for a tracker, and where no variable needs it."""
        tracks = simulation.system.tracks
        if Source.PLANE in sources and not tracks:
            self._set_plane()
        if hourly or Source.HOURS in sources:
            self.sun_paths = SunPaths(cells.lat, cells.lon, _EAST if tracks else self.azimuth)
            self.hourly_weather = None if seed is None else HourlyWeather(cells, simulation.generator, seed)
        if Source.AIR in sources:
            self.air = simulation.air.at(cells.lat, cells.lon)

    def _set_plane(self) -> None:
        tilt, skylines = self.simulation.plane.tilt, self.simulation.skylines
        if not isinstance(tilt, str):
            self.tilt = (
                np.where(np.isnan(tilt), self.optimal_tilt, tilt)
                if np.isnan(tilt).any()
                else np.full(self.cells.size, tilt)
            )
        elif tilt == "optimal":
            self.tilt = self.optimal_tilt
        else:
            assert skylines is not None and skylines.ground is not None
            self.tilt, aspect = slope_and_aspect(skylines.ground)
            self.azimuth = np.where(np.isnan(aspect), self.azimuth, aspect)

    @cached
    def sky_views(self) -> tuple[np.ndarray, np.ndarray]:
        """Under the skylines: of level ground, and of the plane. A tracker counts as level."""
        skylines, level = self.simulation.skylines, np.zeros(self.cells.size)
        assert skylines is not None
        tilt = level if self.tilt is None else self.tilt
        level_view, view = (skylines.view(normal_of(t, self.azimuth)) for t in (level, tilt))
        return level_view, view

    @cached
    def optimal_tilt(self) -> np.ndarray:
        """For the expected light of the long-term climate, on days spread evenly through the year."""
        cells, plane, local = self.cells, self.simulation.plane, self.local
        days = default_year().days[((np.arange(_TILT_DAYS) + 0.5) * 365 / _TILT_DAYS).astype(int)]
        if self.simulation.driver:
            local = local.driven_by(self.simulation.climate.normals)
        ghi, tilt = local.clear(days, local.clearness(days)), np.empty(cells.size)
        for start in range(0, cells.size, _TILT_CELLS):
            part = slice(start, start + _TILT_CELLS)
            sky = SunPaths(cells.lat[part], cells.lon[part], self.azimuth[part]).sky(days)
            tilt[part] = self.simulation.moments().light(sky, ghi[:, part]).best_tilt(plane.albedo)
        return tilt

    @cached
    def sensitivity(self) -> np.ndarray:
        """By how many percent the expected pvout falls for each percent less ghi. Heat and clipping make it less than
        one, and a tracker's need for the beam makes it more. A plane that lives on diffuse light hardly follows
        ghi, but varies all the same, so this is held to a half at least."""
        batch, outputs = Batch(self, default_year().days[30::61], False, self.simulation.sources(["pvout"])), []
        for share in (1, 1 - _DIMMED):
            days = Days(batch, 0)
            days.clearness = batch.mean_clearness * np.float32(share)
            outputs.append(reduce(np.add, FORMULAS["pvout"](days).daily))
        return np.maximum((1 - outputs[1] / np.maximum(outputs[0], 1e-9)) / _DIMMED, 0.5)

    def block(self, names: Sequence[str], period: Period, members: Sequence[int]) -> dict[str, np.ndarray]:
        """Rounded (step, member, row, column) values in the simulation's units."""
        shape = (period.size, len(members), *self.cells.shape)
        if not self.cells.size:
            return dict.fromkeys(names, np.broadcast_to(np.float32(np.nan), shape))
        out, unit = {name: np.empty(shape, np.float32) for name in names}, self.simulation.unit
        if fill := fused.filler(self, names, period.step):
            hourly = period.step == "hour"
            for batch in self._batches(period.days, hourly, sources_of(*names), _FUSED_WEIGHTS[period.step]):
                for place, member in enumerate(members):
                    fill(out, int(batch.days[0] - period.first), place, Days(batch, member))
            return out
        for name, steps, place, values in self.pieces(names, period, members):
            scale = scale_of(name, unit, 1 / 24 if period.step == "hour" else 1)
            if period.step in ("month", "year") and unit.totals and is_amount(name):
                values = values * period.lengths[:, None].astype(np.float32)
            self.cells.unpack_into(out[name], values, steps, place, scale)
        return out

    def pieces(
        self, names: Sequence[str], period: Period, members: Sequence[int]
    ) -> Iterator[tuple[str, np.ndarray, int, np.ndarray]]:
        """Each piece is a variable's name, the steps that each line of values is for, a place among the members,
        and (line, cell) values."""
        edges, size, simulation = period.edges, self.cells.size, self.simulation
        if period.step in ("month", "year"):
            is_smooth = not (
                simulation.seed is not None or simulation.driver or simulation.measured or simulation.skylines
            )
            sampled = [name for name in names if is_smooth and Source.HOURS in sources_of(name)]
            # The sun passes behind a steep plane at some point of a month, which a few days cannot show.
            sampled = [
                name for name in sampled if not (simulation.plane.may_be_steep and Source.PLANE in sources_of(name))
            ]
            if others := [name for name in names if name not in sampled]:
                yield from self._means(others, edges, period.days, np.ones(period.days.size), members)
            if sampled:
                yield from self._means(sampled, edges, *sample_days(period), members)
            return
        for batch in self._batches(period.days, period.step == "hour", simulation.sources(names)):
            step = batch.days[:, None] - period.first
            for place, member in enumerate(members):
                days = Days(batch, member)
                for name in names:
                    daily, hours = FORMULAS[name](days)
                    if hours is None:
                        yield name, step, place, daily
                    elif hours.shape[1] == 24:
                        yield name, (step * 24 + np.arange(24)).reshape(-1, 1), place, hours.reshape(-1, size)
                    else:
                        yield name, step * 24 + batch.sky.night, place, daily
                        yield name, (step * 24 + batch.sky.hours).reshape(-1, 1), place, hours.reshape(-1, size)

    def _means(
        self, names: Sequence[str], edges: np.ndarray, days: np.ndarray, weights: np.ndarray, members: Sequence[int]
    ) -> Iterator[tuple[str, np.ndarray, int, np.ndarray]]:
        """Over the steps between these edges, from days that each stand for so many."""
        totals = {name: np.zeros((len(members), edges.size - 1, self.cells.size)) for name in names}
        for batch in self._batches(days, False, self.simulation.sources(names)):
            step, own = edges.searchsorted(batch.days, side="right") - 1, weights[days.searchsorted(batch.days)]
            for place, member in enumerate(members):
                weather = Days(batch, member)
                for name in names:
                    _accumulate(totals[name][place], step, own, FORMULAS[name](weather).daily)
        for name, total in totals.items():
            for place, sums in enumerate(total):
                yield name, np.arange(len(sums))[:, None], place, (sums / np.diff(edges)[:, None]).astype(np.float32)

    def _batches(self, days: np.ndarray, hourly: bool, sources: Source, weight: float = 0) -> Iterator[Batch]:
        nodes = self.daily_weather.node_count if self.daily_weather else 0
        nodes += self.real_weather.links.shape[0] if self.real_weather else 0
        weight = weight or (_HOURLY_WEIGHT if hourly or Source.HOURS in sources else 1)
        at_once = max(int(_BATCH_VALUES / ((self.cells.size + nodes) * weight)), 1)
        for first in range(0, days.size, at_once):
            yield Batch(self, days[first : first + at_once], hourly, sources)


@kernel
def _accumulate(totals: np.ndarray, step: np.ndarray, weights: np.ndarray, values: np.ndarray) -> None:
    """Day by day, so that a sum does not depend on where the batches were cut."""
    for day in range(values.shape[0]):
        total, row, weight = totals[step[day]], values[day], weights[day]
        for cell in range(row.size):
            total[cell] += weight * row[cell]
