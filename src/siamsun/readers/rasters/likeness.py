"""Notices for a DEM whose heights are unlike those of the land where it lies."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from siamsun.errors import notify
from siamsun.readers.rasters.survey import Land, Square, flattened

# Heights seem to be feet if they average between these multiples of the land's. Land below this height cannot tell.
_LEAST_FEET_RATIO = 2.3
_MOST_FEET_RATIO = 4.7
_LOWLAND_METRES = 50
# A DEM seems to hold the sea floor if more than this share of it lies below this height.
_SEA_FLOOR_SHARE = 0.02
_SEA_FLOOR_METRES = -10
# No pit far from the sea is deeper than this.
_DEEPEST_PIT_METRES = -200
# A DEM is too low if its highest ground is under this share of the lowest land around.
_TOO_LOW_SHARE = 0.2
_RESCALE = "If they are in another unit, such as decimetres, scale them, as with gdal_edit -scale 0.1."


class _Ceiling(NamedTuple):
    """A height that ground stays under: a multiple of the highest built-in cell around, plus some metres.

    Those cells are means over 9 km, so a lone peak or a steep island stands far above them.
    """

    times: float
    metres: float

    def above(self, highest_land: np.ndarray | float) -> np.ndarray | float:
        """Return the ceiling in metres over land of this height."""
        return self.times * highest_land + self.metres


_CEILING_OF_MEAN = _Ceiling(2, 600)
_CEILING_OF_VALLEYS = _Ceiling(5, 150)
_CEILING_OF_CELLS = _Ceiling(2, 1500)
# The valleys of a DEM are its lowest ground up to this percentile.
_VALLEY_PERCENTILE = 5


class Compared(NamedTuple):
    """The (cell,) heights of a sample in metres, and the land at the same cells. Neither has gaps."""

    heights: np.ndarray
    land: Land

    @classmethod
    def of(cls, heights: np.ndarray, sample: Sequence[Square]) -> "Compared":
        """Pair the (cell,) heights of a sample with the land, wherever both are known."""
        land = [flattened(layers) for layers in zip(*(square.land for square in sample), strict=True)]
        is_known = np.isfinite(heights) & np.isfinite(land[0])
        return cls(heights[is_known].astype(float), Land(*(layer[is_known] for layer in land)))


def notify_of_unlikely_heights(label: str, compared: Compared, is_unit_assumed: bool) -> None:
    """Give one notice if the heights seem to be feet, are too high as a whole, or have spikes or pits."""
    heights, land = compared
    if not heights.size:
        return
    mean, land_mean = heights.clip(0).mean(), land.height.mean()
    averages = f"{label} averages {mean:,.0f}, where the land is about {land_mean:,.0f} m high."
    highest_land = float(land.highest.mean())
    valleys = np.percentile(heights, _VALLEY_PERCENTILE)
    is_too_high = mean > _CEILING_OF_MEAN.above(highest_land) or valleys > _CEILING_OF_VALLEYS.above(highest_land)
    is_spike = heights > _CEILING_OF_CELLS.above(land.highest)
    is_pit = (heights < _DEEPEST_PIT_METRES) & (land.lowest > 0)
    if is_unit_assumed and land_mean > _LOWLAND_METRES and _LEAST_FEET_RATIO < mean / land_mean < _MOST_FEET_RATIO:
        notify(f"{averages} Its heights are taken as metres; if they are feet, add --height-units ft.")
    elif is_too_high:
        notify(f"{averages} No ground there is so high, but its heights are taken as they are. {_RESCALE}")
    elif is_spike.any() or (is_pit.any() and not _holds_sea_floor(heights)):
        worst = np.argmax(np.abs(heights) * (is_spike | is_pit))
        notify(
            f"{label} holds {heights[worst]:,.0f} m where the land is about {land.height[worst]:,.0f} m high. No "
            "ground there is like that, but it is taken as it is. If it stands for no data, tag it as nodata."
        )


def is_far_below_land(compared: Compared) -> bool:
    """Say whether the heights cannot be metres above the sea: they are above the ground, or in a larger unit."""
    heights, land = compared
    return bool(
        heights.size and land.lowest.mean() > _LOWLAND_METRES and heights.max() < _TOO_LOW_SHARE * land.lowest.mean()
    )


def notify_of_low_heights(label: str, compared: Compared, consequence: str) -> None:
    """Give notice of heights that are far below the land, with a sentence on what follows from that."""
    notify(
        f"{label} reaches only {compared.heights.max():,.3g} m, where the land is about "
        f"{compared.land.height.mean():,.0f} m high. {consequence} Check that it holds metres above the sea."
    )


def notify_of_sea_floor(label: str, heights: np.ndarray, consequence: str) -> None:
    """Give notice if many of these heights in metres lie under the sea, with a clause on how they are taken."""
    if _holds_sea_floor(heights):
        notify(f"{label} goes down to {heights.min():,.0f} m, {consequence}")


def _holds_sea_floor(heights: np.ndarray) -> bool:
    return bool(heights.size and np.mean(heights < _SEA_FLOOR_METRES) > _SEA_FLOOR_SHARE)
