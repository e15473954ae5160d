"""The long-term maps on the ground of a DEM, tile by tile.

The climate gives each cell its radiation in the open. relief/patches.py says what multiple of that the cell gets on its
own slope and under its own skyline.
"""

import math
from dataclasses import dataclass

import numpy as np

from siamsun.climate.annual import monthly_means, over_year
from siamsun.core.area import Area
from siamsun.core.cells import Cells, rounded
from siamsun.core.grid import Grid
from siamsun.core.period import default_year
from siamsun.core.variables import TERRAIN_LAYERS, TERRAIN_MONTHLY
from siamsun.engine.layers import layer_scale
from siamsun.engine.simulation import Simulation
from siamsun.physics.air import cycle_at
from siamsun.physics.clearness import MID_MONTH_DAYS
from siamsun.physics.light import Light
from siamsun.physics.sky import SOLAR_MIDDLES, SOLAR_STEP_HOURS, mean_days
from siamsun.pv.output import SkyKinds
from siamsun.readers.rasters.ground import Ground
from siamsun.relief import slopes
from siamsun.relief.fans import RAY_COUNT, fans_of
from siamsun.relief.patch_window import PatchWindow
from siamsun.relief.patches import MonthlyShares, PatchWeather, shade_patches
from siamsun.relief.rays import Rays, widened

# The maps are computed in tiles of this many cells a side.
TILE_SIDE = 256
# Cells share one sun over at most this many cells and this many metres.
_PATCH_CELLS = 32
_PATCH_METRES = 16_000
# The climate is worked out at most this many metres apart, and closer where the user's own raster gives it detail.
_NODE_METRES = 2000
_FINE_NODE_METRES = 250
_NODES_AT_ONCE = 16_384
# The middle of each month, in days since 1970.
_MID_MONTHS = default_year().first - 1 + MID_MONTH_DAYS


def rays_of(ground: Ground, count: int, reach_km: float) -> Rays:
    """Return this many rays over a DEM. They go as far as `reach_km`, but little farther than across the DEM."""
    grid = ground.file.grid
    strides = grid.middle_strides
    cell_width, cell_height = np.hypot(*strides)
    row_count, column_count = grid.shape
    diagonal = np.hypot(cell_width * column_count, cell_height * row_count)
    return Rays.of(strides, count, min(reach_km * 1000, 1.1 * diagonal))


@dataclass(frozen=True)
class TerrainMaps:
    """The function that computes the maps of any window of a DEM.

    Patches and the climate's nodes are fixed to the DEM, so no value depends on the tile or the box.
    """

    ground: Ground
    simulation: Simulation
    rays: Rays
    patch_side: int
    """The cells along a patch's side."""
    node_spacing: int
    """The cells from one node of the climate to the next. It divides `patch_side`."""

    @classmethod
    def of(cls, ground: Ground, simulation: Simulation, reach_km: float, fine_climate: bool) -> "TerrainMaps":
        """Choose the rays, patches and nodes for a DEM. `fine_climate` says that a user's raster adds detail."""
        rays = rays_of(ground, RAY_COUNT, reach_km)
        cell_metres = rays.metres.min()
        node_metres = _FINE_NODE_METRES if fine_climate else _NODE_METRES
        patch_side = min(_power_of_two_within(_PATCH_METRES / cell_metres), _PATCH_CELLS)
        node_spacing = min(_power_of_two_within(node_metres / cell_metres), patch_side)
        return cls(ground, simulation, rays, patch_side, node_spacing)

    @property
    def grid(self) -> Grid:
        """The grid of the whole DEM."""
        return self.ground.file.grid

    def __call__(self, area: Area, rows: slice, columns: slice) -> dict[str, np.ndarray]:
        """Return every layer in these rows and columns of the area, rounded and in the simulation's units."""
        area_rows, area_columns = area.grid.window_in(self.grid)
        dem_rows = slice(area_rows.start + rows.start, area_rows.start + rows.stop)
        dem_columns = slice(area_columns.start + columns.start, area_columns.start + columns.stop)
        kept = np.isfinite(self.ground.heights(0, dem_rows, dem_columns))
        mask = area.mask(rows, columns)
        if mask is not None:
            kept &= mask
        if not kept.any():
            return _blank_layers(kept.shape)

        window = PatchWindow.around(dem_rows, dem_columns, self.patch_side)
        one_if_kept = np.where(kept, np.float32(1), np.float32(np.nan))
        layers = {}
        for name, values in self._layers(window).items():
            scale = layer_scale(name, self.simulation.unit, 2).astype(np.float32)
            layers[name] = rounded(window.crop(values, dem_rows, dem_columns) * one_if_kept * scale)
        return layers

    def _layers(self, window: PatchWindow) -> dict[str, np.ndarray]:
        """Return every layer in a window as (month, row, column) or (row, column), in the kernels' units."""
        simulation = self.simulation
        centre_rows, centre_columns = window.centres()
        lat, lon = self.grid.places(centre_rows, centre_columns)
        strides = self.grid.strides(centre_rows, centre_columns)
        fans = fans_of(self.rays, self.ground.heights, window, strides)
        ground = self._ground_normals(window, strides)

        open_ghi, open_air = self._open_climate(window)
        patch_air = window.at_middles(open_air)
        weather = self._patch_weather(lat, lon, window.at_middles(open_ghi), patch_air)
        plane = self._plane_normals(weather.light)
        shares, sky_view = shade_patches(fans, ground, plane, lat, weather, simulation.plane.albedo, simulation.system)

        layers = self._light_layers(window, shares, open_ghi, open_air - window.spread(patch_air))
        slope, aspect = slopes.slope_and_aspect(ground)
        layers["slope"] = window.as_maps(slope)
        layers["aspect"] = window.as_maps(aspect)
        layers["sky_view"] = window.as_maps(sky_view)
        open_gti_annual = over_year(window.as_maps(shares.open_gti) * open_ghi)
        layers["shading_loss"] = _shading_loss(layers["gti_annual"], open_gti_annual)
        return layers

    def _ground_normals(self, window: PatchWindow, strides: np.ndarray) -> np.ndarray:
        """Return the (3, patch, cell) normals of the ground, from the (patch, 2, 2) `Grid.strides`."""
        heights = self.ground.heights(0, widened(window.rows, 1), widened(window.columns, 1))
        return slopes.normals(window.by_patch(slopes.rises(heights)), strides[:, None])

    def _open_climate(self, window: PatchWindow) -> tuple[np.ndarray, np.ndarray]:
        """Return the radiation without slopes or shadows in MJ/m²/day, and the air's temperature in °C.

        Both are (month, row, column), and bilinear between the climate's nodes.
        """
        rows, columns = window.rows, window.columns
        node_rows = np.arange(rows.start, rows.stop + 1, self.node_spacing)
        node_columns = np.arange(columns.start, columns.stop + 1, self.node_spacing)
        lat, lon = self.grid.places(node_rows[:, None], node_columns[None, :])
        shape = (12, *lat.shape)
        lat, lon = lat.ravel(), lon.ravel()

        part_count = 1 + lat.size // _NODES_AT_ONCE
        ghi_parts = []
        for part_lat, part_lon in zip(np.array_split(lat, part_count), np.array_split(lon, part_count), strict=True):
            local = self.simulation.climate.at(Cells.at(part_lat, part_lon))
            ghi_parts.append(monthly_means(local)["ghi"])
        ghi = np.hstack(ghi_parts).reshape(shape)
        air = self.simulation.air.at(lat, lon).normal("mean", _MID_MONTHS).reshape(shape)
        return _between_nodes(ghi, self.node_spacing), _between_nodes(air, self.node_spacing)

    def _patch_weather(self, lat: np.ndarray, lon: np.ndarray, ghi: np.ndarray, mean_air: np.ndarray) -> PatchWeather:
        """Return the mean days of the patches at these places, from their (month, patch) ghi and air in the open."""
        sky = mean_days(lat, self.simulation.plane.azimuth)
        moments = self.simulation.moments()
        # The moments take each of the sky's steps for a whole hour, so the day's light is scaled to match.
        scaled_ghi = ghi / np.float32(SOLAR_STEP_HOURS)
        air_range = self.simulation.air.at(lat, lon).normal("range", _MID_MONTHS)
        temp_air = mean_air[:, None] + air_range[:, None] * cycle_at(SOLAR_MIDDLES)[:, None]
        return PatchWeather(moments.light(sky, scaled_ghi), SkyKinds.of(moments.skies(sky, scaled_ghi)), temp_air)

    def _plane_normals(self, light: Light) -> np.ndarray | None:
        """Return the (3, patch, cell) normals of the modules, or None if they lie on the ground or track the sun."""
        plane = self.simulation.plane
        if plane.lies_on_surface or self.simulation.system.tracks:
            return None
        patch_count = light.ghi.shape[2]
        tilt = light.best_tilt(plane.albedo) if plane.tilt == "optimal" else np.full(patch_count, plane.tilt)
        normals = slopes.normal_of(tilt, plane.azimuth)
        return np.repeat(normals[..., None], self.patch_side**2, axis=2)

    def _light_layers(
        self, window: PatchWindow, shares: MonthlyShares, open_ghi: np.ndarray, air_above_patch: np.ndarray
    ) -> dict[str, np.ndarray]:
        """Return the monthly layers and their annual means.

        `open_ghi` is each cell's (month, row, column) radiation in the open. `air_above_patch` is the K by which its
        air is warmer than that of its patch, for which the output was worked out.
        """
        monthly = {
            "ghi": window.as_maps(shares.ghi) * open_ghi,
            "gti": window.as_maps(shares.gti) * open_ghi,
            "pvout": window.as_maps(shares.pvout) * open_ghi,
            "sun_hours": window.as_maps(shares.sun_hours),
        }
        monthly["pvout"] *= 1 + np.float32(self.simulation.system.change_with_air) * air_above_patch
        annual = {f"{name}_annual": over_year(values) for name, values in monthly.items()}
        return monthly | annual


def _power_of_two_within(limit: float) -> int:
    """Return the largest power of two that is at most `limit`, or 1 if the limit is lower."""
    return 2 ** max(math.floor(math.log2(limit)), 0)


def _blank_layers(shape: tuple[int, ...]) -> dict[str, np.ndarray]:
    """Return every layer as NaN, in a window of this many rows and columns."""
    layers = {}
    for name in TERRAIN_LAYERS:
        layer_shape = (12, *shape) if name in TERRAIN_MONTHLY else shape
        layers[name] = np.broadcast_to(np.float32(np.nan), layer_shape)
    return layers


def _between_nodes(nodes: np.ndarray, spacing: int) -> np.ndarray:
    """Return float32 (month, row, column) maps that are bilinear between nodes this many cells apart.

    The last row and the last column of nodes lie just outside the maps.
    """
    nodes = nodes.astype(np.float32)
    months, node_rows, _ = nodes.shape
    fractions = np.arange(spacing, dtype=np.float32) / spacing
    along_rows = nodes[:, :, :-1, None] + np.diff(nodes, axis=2)[:, :, :, None] * fractions
    along_rows = along_rows.reshape(months, node_rows, -1)
    maps = along_rows[:, :-1, None] + np.diff(along_rows, axis=1)[:, :, None] * fractions[:, None]
    return maps.reshape(months, -1, along_rows.shape[2])


def _shading_loss(gti: np.ndarray, open_gti: np.ndarray) -> np.ndarray:
    """Return the percent of the light on the plane that the skyline takes."""
    loss = 100 * (1 - gti / open_gti)
    # What float32 leaves of no loss at all would only be noise on the map. Adding zero turns −0 into 0.
    return loss.round(3) + np.float32(0)
