"""The skylines of the cells of each patch, along a fan of rays that is denser toward anything tall and narrow.

A tower that is narrower than the sector between two rays is hit by one of them from some cells, and by neither from
their neighbours, which would draw a star of spokes around it. So where the skyline jumps from one ray to the next, by
much of all that it hides, more rays are sent between the two. That is decided for each patch from its own cells, so
no value depends on the tile.
"""

from typing import NamedTuple

import numpy as np

from siamsun.core.compiled import kernel
from siamsun.physics import shade
from siamsun.relief.patch_window import PatchWindow
from siamsun.relief.rays import Heights, Rays

f32 = np.float32
_SECTORS = 48
_RAYS_IN_SECTOR = 8
# This many rays are evenly spaced. Every patch follows the first of each sector, and the others where it needs them.
RAY_COUNT = _SECTORS * _RAYS_IN_SECTOR
# A skyline jumps if the sin² of its height changes by this much, and by this share of its sum over the sectors.
_LEAST_JUMP = f32(0.02)
_LEAST_JUMP_SHARE = f32(0.25)
# A patch gets more rays if the skyline jumps for this share of its cells. They go to the sectors in which it jumps for
# at least this many.
_LEAST_CELL_SHARE = 0.15
_FEWEST_CELLS = 4


class Fans(NamedTuple):
    """The skylines along the rays of all patches, one patch after another."""

    tangents: np.ndarray
    """The float32 (ray, cell) tangents of the skylines' heights."""
    azimuths: np.ndarray
    """The (ray,) true azimuths in radians, which ascend within each patch."""
    starts: np.ndarray
    """The first ray of each patch, and at the end the number of all rays."""
    narrow_peaks: np.ndarray
    """The (ray,) highest tangent among the cells, along the rays that were added. It is zero along the others."""

    @property
    def shares(self) -> np.ndarray:
        """The (ray,) share of a whole turn that each ray stands for: half the way to each of its neighbours."""
        first, last = self.starts[:-1], self.starts[1:] - 1
        before, after = np.roll(self.azimuths, 1), np.roll(self.azimuths, -1)
        before[first] = self.azimuths[last] - 2 * np.pi
        after[last] = self.azimuths[first] + 2 * np.pi
        return (after - before) / (4 * np.pi)


def fans_of(rays: Rays, heights: Heights, window: PatchWindow, strides: np.ndarray) -> Fans:
    """Return the skylines in a window, along some of `RAY_COUNT` rays. `strides` are the patches' `Grid.strides`."""
    is_main = np.arange(RAY_COUNT) % _RAYS_IN_SECTOR == 0
    tangents, azimuths = _skylines(rays.some(is_main), heights, window, strides)
    is_known = np.isfinite(heights(0, window.rows, window.columns))
    known_counts = window.by_patch(is_known[None])[0].sum(axis=1)
    is_followed = _jumps(tangents, known_counts).repeat(_RAYS_IN_SECTOR, axis=1) | is_main
    starts = np.append(0, is_followed.sum(axis=1).cumsum())
    cell_count = tangents.shape[2]
    if starts[-1] == azimuths.size:
        return Fans(tangents.reshape(-1, cell_count), azimuths.ravel(), starts, np.zeros(azimuths.size, f32))

    all_azimuths, _ = rays.bearings(strides)
    all_azimuths[:, is_main] = azimuths
    fans = Fans(np.empty((starts[-1], cell_count), f32), all_azimuths[is_followed], starts, np.zeros(starts[-1], f32))
    for patch, followed in enumerate(is_followed):
        of_patch = np.arange(starts[patch], starts[patch + 1])
        fans.tangents[of_patch[is_main[followed]]] = tangents[patch]
        is_extra = followed & ~is_main
        if is_extra.any():
            extra, _ = _skylines(rays.some(is_extra), heights, window.patch(patch), strides[patch : patch + 1])
            added = of_patch[is_extra[followed]]
            fans.tangents[added] = extra[0]
            fans.narrow_peaks[added] = extra[0].max(axis=1)
    return fans


def _skylines(rays: Rays, heights: Heights, window: PatchWindow, strides: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the (patch, ray, cell) tangents of the skylines along all of these rays, and the (patch, ray) azimuths."""
    azimuths, step_metres = rays.bearings(strides)
    patch_count, ray_count = step_metres.shape
    rises = window.split(rays.rises(heights, window.rows, window.columns))
    runs = step_metres.astype(f32).reshape(window.down, window.across, ray_count, 1, 1)
    # One pass both divides them and puts each patch's rays together.
    tangents = np.divide(np.moveaxis(rises, 0, 2), runs, order="C")
    return tangents.reshape(patch_count, ray_count, -1), azimuths


@kernel
def _jumps(tangents: np.ndarray, known_counts: np.ndarray) -> np.ndarray:
    """Say, for each (patch, ray) of (patch, ray, cell) tangents, whether the sector up to the next ray needs more.

    `known_counts` is the (patch,) number of cells that are no voids.
    """
    patches, rays, cells = tangents.shape
    jumps = np.zeros((patches, rays), np.bool_)
    hidden = np.empty((rays, cells), f32)
    least_jump = np.empty(cells, f32)
    has_jump = np.empty(cells, np.int32)
    for patch in range(patches):
        least_jump[:] = 0
        has_jump[:] = 0
        for ray in range(rays):
            tangent, along_ray = tangents[patch, ray], hidden[ray]
            for cell in range(cells):
                along_ray[cell] = shade.level_sky_hidden(tangent[cell])
                least_jump[cell] += _LEAST_JUMP_SHARE * along_ray[cell]
        for cell in range(cells):
            least_jump[cell] = max(least_jump[cell], _LEAST_JUMP)
        for ray in range(rays):
            this, following = hidden[ray], hidden[(ray + 1) % rays]
            count = np.int32(0)
            for cell in range(cells):
                is_jump = np.int32(abs(following[cell] - this[cell]) > least_jump[cell])
                count += is_jump
                has_jump[cell] |= is_jump
            jumps[patch, ray] = count >= _FEWEST_CELLS
        if has_jump.sum() < _LEAST_CELL_SHARE * known_counts[patch]:
            jumps[patch] = False
    return jumps
