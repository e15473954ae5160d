"""The long-term maps on the ground of a DEM, tile by tile."""

import math
from dataclasses import dataclass

import numpy as np

from siamsun.climate.annual import monthly_means, over_year
from siamsun.core.cells import Cells, rounded
from siamsun.core.grid import Grid
from siamsun.core.period import default_year
from siamsun.core.variables import TERRAIN_LAYERS, TERRAIN_MONTHLY
from siamsun.engine.area import Area
from siamsun.engine.layers import layer_scale
from siamsun.engine.simulation import Simulation
from siamsun.errors import notify, tell
from siamsun.physics.air import cycle_at
from siamsun.physics.clearness import MID_MONTH_DAYS
from siamsun.physics.sky import SOLAR_MIDDLES, SOLAR_STEP_HOURS, mean_days
from siamsun.readers.ground import Ground
from siamsun.relief import slopes
from siamsun.relief.patches import Weather, shaded
from siamsun.relief.rays import Rays

TILE_SIDE = 256
_RAYS = 48
# Cells share one sun over at most this many cells and metres.
_PATCH_CELLS, _PATCH_METRES = 32, 16_000
# The climate is worked out at most this many metres apart, and closer where the user's own raster gives it detail.
_NODE_METRES, _FINE_NODE_METRES = 2000, 250
_CELLS_AT_ONCE = 16_384
_MID_MONTHS = default_year().first - 1 + MID_MONTH_DAYS
# Ground that stands lower than this above the level takes little light.
_TELLING_DEGREES = 10


def rays_of(ground: Ground, count: int, reach_km: float) -> Rays:
    grid = ground.file.grid
    strides = grid.strides(*((size - 1) / 2 for size in grid.shape))
    # No ray need go farther than across the DEM.
    return Rays.of(strides, count, min(reach_km * 1000, 1.1 * np.hypot(*(np.hypot(*strides) * grid.shape[::-1]))))


def cut_off(ground: Ground, rows: np.ndarray, columns: np.ndarray, reach_km: float) -> tuple[np.ndarray, float]:
    """Which of these cells lie so near the DEM's edge that ground like its own could shade them from beyond it, and
    how many km that is."""
    grid = ground.file.grid
    width, height = np.hypot(*grid.strides(*((size - 1) / 2 for size in grid.shape)))
    metres = min(reach_km * 1000, ground.relief / math.tan(math.radians(_TELLING_DEGREES)))
    down, across = (np.minimum(at + 0.5, size - 0.5 - at) for at, size in zip((rows, columns), grid.shape, strict=True))
    return np.minimum(down * height, across * width) < metres, metres / 1000


def tell_reach(reach_km: float) -> None:
    tell(f"shadows are followed for {reach_km:g} km, or to the edge of the DEM")


def announce_reach(ground: Ground, area: Area, reach_km: float) -> None:
    tell_reach(reach_km)
    rows, columns = (np.linspace(axis.start, axis.stop - 1, 200) for axis in area.grid.window_in(ground.file.grid))
    near, km = cut_off(ground, rows[:, None], columns, reach_km)
    if near.any():
        notify(
            f"The edge of {ground.file.label} cuts shadows off: ground beyond it casts none. With its relief of "
            f"{ground.relief:,.0f} m, cells within {km:.2g} km of the edge, {max(near.mean(), 0.01):.0%} of the map, "
            f"may be too sunny. To avoid that, give a wider DEM and choose the area with --bbox or --region."
        )


def _power_of_two(most: float, limit: int) -> int:
    return min(2 ** max(math.floor(math.log2(most)), 0), limit)


@dataclass(frozen=True)
class TerrainMaps:
    """Patches and the climate's nodes are fixed to the DEM, so no value depends on the tile or the box."""

    ground: Ground
    simulation: Simulation
    rays: Rays
    patch: int
    """The cells along a patch's side."""
    spacing: int
    """The cells between two nodes of the climate."""

    @classmethod
    def of(cls, ground: Ground, simulation: Simulation, reach_km: float, fine_climate: bool) -> "TerrainMaps":
        rays = rays_of(ground, _RAYS, reach_km)
        cell, node = rays.metres.min(), _FINE_NODE_METRES if fine_climate else _NODE_METRES
        patch = _power_of_two(_PATCH_METRES / cell, _PATCH_CELLS)
        return cls(ground, simulation, rays, patch, _power_of_two(node / cell, patch))

    @property
    def grid(self) -> Grid:
        return self.ground.file.grid

    def __call__(self, area: Area, rows: slice, columns: slice) -> dict[str, np.ndarray]:
        """Every layer in a window of the area, rounded and in the simulation's units."""
        top, left = (axis.start for axis in area.grid.window_in(self.grid))
        window = slice(top + rows.start, top + rows.stop), slice(left + columns.start, left + columns.stop)
        kept = np.isfinite(self.ground.heights(0, *window))
        kept &= True if (mask := area.mask(rows, columns)) is None else mask
        if not kept.any():
            shapes = {name: (12,) * (name in TERRAIN_MONTHLY) + kept.shape for name in TERRAIN_LAYERS}
            return {name: np.broadcast_to(np.float32(np.nan), shape) for name, shape in shapes.items()}
        whole = [slice(a.start // self.patch * self.patch, -(-a.stop // self.patch) * self.patch) for a in window]
        crop = [
            slice(own.start - outer.start, own.stop - outer.start) for own, outer in zip(window, whole, strict=True)
        ]
        blank, unit = np.where(kept, np.float32(1), np.float32(np.nan)), self.simulation.unit
        return {
            name: rounded(values[..., crop[0], crop[1]] * blank * layer_scale(name, unit, 2).astype(np.float32))
            for name, values in self._layers(*whole).items()
        }

    def _layers(self, rows: slice, columns: slice) -> dict[str, np.ndarray]:
        """In a window of whole patches."""
        side, plane = self.patch, self.simulation.plane
        down, across = ((axis.stop - axis.start) // side for axis in (rows, columns))

        def by_patch(values: np.ndarray) -> np.ndarray:
            """(n, row, column) as (n, patch, cell)."""
            return values.reshape(-1, down, side, across, side).swapaxes(2, 3).reshape(-1, down * across, side * side)

        def as_map(values: np.ndarray) -> np.ndarray:
            first = values.shape[:-2]
            return values.reshape(*first, down, across, side, side).swapaxes(-3, -2).reshape(*first, down * side, -1)

        centres = [
            axis.ravel() + (side - 1) / 2
            for axis in np.mgrid[rows.start : rows.stop : side, columns.start : columns.stop : side]
        ]
        (lat, lon), strides = self.grid.places(*centres), self.grid.strides(*centres)
        azimuths, metres = self.rays.bearings(strides)
        rise = self.rays.rises(self.ground.heights, rows, columns).reshape(-1, down, side, across, side)
        skyline = np.empty((down, across, len(rise), side, side), np.float32)
        np.divide(rise.transpose(1, 3, 0, 2, 4), metres.astype(np.float32).reshape(down, across, -1, 1, 1), out=skyline)
        around = self.ground.heights(0, *(slice(axis.start - 1, axis.stop + 1) for axis in (rows, columns)))
        ground = slopes.normals(by_patch(slopes.rises(around)), strides[:, None])
        open_ghi, open_air = self._open_site(rows, columns)
        ghi, air = (each[:, side // 2 :: side, side // 2 :: side].reshape(12, -1) for each in (open_ghi, open_air))
        sky, moments, ghi = mean_days(lat, plane.azimuth), self.simulation.moments(), ghi / np.float32(SOLAR_STEP_HOURS)
        light, system, normal = moments.light(sky, ghi), self.simulation.system, None
        if plane.tilt != "surface" and not system.tracks:
            tilt = light.best_tilt(plane.albedo) if plane.tilt == "optimal" else np.full(lat.size, plane.tilt)
            normal = np.repeat(slopes.normal_of(tilt, plane.azimuth)[..., None], side * side, axis=2)
        swing = self.simulation.air.at(lat, lon).normal("range", _MID_MONTHS)
        weather = Weather(
            light, moments.skies(sky, ghi), air[:, None] + swing[:, None] * cycle_at(SOLAR_MIDDLES)[:, None]
        )
        found = shaded(
            skyline.reshape(lat.size, len(rise), -1), azimuths, ground, normal, lat, weather, plane.albedo, system
        )
        # A cell's air differs a little from its patch's.
        warmer = open_air - air.reshape(12, down, across).repeat(side, axis=1).repeat(side, axis=2)
        monthly = {name: as_map(getattr(found, name)) * open_ghi for name in ("ghi", "gti", "pvout")}
        monthly["pvout"] *= 1 + np.float32(system.change_with_air) * warmer
        monthly["sun_hours"] = as_map(found.sun_hours)
        layers = monthly | {f"{name}_annual": over_year(values) for name, values in monthly.items()}
        layers["slope"], layers["aspect"] = map(as_map, slopes.slope_and_aspect(ground))
        layers["sky_view"] = as_map(found.sky_view)
        loss = 100 * (1 - layers["gti_annual"] / over_year(as_map(found.open_gti) * open_ghi))
        # What float32 leaves of no loss at all would only be noise on the map.
        return layers | {"shading_loss": loss.round(3) + np.float32(0)}

    def _open_site(self, rows: slice, columns: slice) -> np.ndarray:
        """(2, month, row, column): the radiation without slopes or shadows, and the air's temperature. They are
        bilinear between nodes."""
        step = self.spacing
        lat, lon = self.grid.places(
            *np.ogrid[rows.start : rows.stop + 1 : step, columns.start : columns.stop + 1 : step]
        )
        parts = np.array_split(np.array([lat.ravel(), lon.ravel()]), 1 + lat.size // _CELLS_AT_ONCE, axis=1)
        ghi = np.hstack([monthly_means(self.simulation.climate.at(Cells.at(*part)))["ghi"] for part in parts])
        air = self.simulation.air.at(lat.ravel(), lon.ravel()).normal("mean", _MID_MONTHS)
        nodes, way = np.array([ghi, air], np.float32).reshape(24, *lat.shape), np.arange(step, dtype=np.float32) / step
        wide = (nodes[..., :-1, None] + np.diff(nodes, axis=2)[..., None] * way).reshape(24, len(lat), -1)
        return (wide[:, :-1, None] + np.diff(wide, axis=1)[:, :, None] * way[:, None]).reshape(2, 12, -1, wide.shape[2])
