"""A typical year: for each month, the member whose month is most like the usual one at a given level of the year.

Months are taken whole and unscaled, so they keep their spells of cloud.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from siamsun.climate.annual import over_year
from siamsun.climate.map_error import MapError
from siamsun.core.cells import rounded
from siamsun.core.period import Period
from siamsun.core.units import UNITS
from siamsun.core.variables import time_method
from siamsun.engine.blocks import block
from siamsun.engine.layers import long_term
from siamsun.engine.tile import Tile
from siamsun.errors import notify

# The months are chosen by these variables, from so many members.
_MATCHED = ("ghi", "pvout")
_CANDIDATES = 240
# The usual distribution of a month's days is that of so many members with about the right mean.
_ALIKE = 80
# These misses count as equally bad.
_MONTH_MISS = 0.015  # in a month's mean, as a share
_YEAR_MISS = 0.0005  # in the year's mean, as a share
_DISTRIBUTION_MISS = 0.03  # in the Finkelstein-Schafer statistic of a month's days
_PERSISTENCE_MISS = 0.15  # in the correlation from one day to the next
_MOST_SWAPS = 60
# A year that misses its level by more than this share gets a notice.
_PROMISED = 0.005


def typical_year(tile: Tile, error: MapError, names: Sequence[str], year: Period, level: str) -> dict[str, np.ndarray]:
    """Return the variables of a calendar year whose total is that of `level`, such as "p90".

    The tile has one cell and random weather. The values are shaped as those of `blocks.block` for one member.
    """
    months = replace(year, step="month")
    step = "month" if year.step == "year" else year.step
    parts = []
    for month, member in enumerate(_typical_members(tile, error, year, level).tolist()):
        period = replace(months.part(month, month + 1), step=step)
        parts.append(block(tile, names, period, [member]))
    values = {name: np.concatenate([part[name] for part in parts]) for name in names}
    if year.step != "year":
        return values
    for name in names:
        is_summed = time_method(name, tile.simulation.unit) == "sum"
        weights = np.ones(12) if is_summed else months.lengths / months.lengths.sum()
        values[name] = rounded(np.tensordot(weights, values[name], 1))[None]
    return values


def _typical_members(tile: Tile, error: MapError, year: Period, level: str) -> np.ndarray:
    """Return the member chosen for each month, with a notice if together they miss the level."""
    cell = tile.cells
    in_mj = replace(tile.simulation, unit=UNITS["MJ"])
    layers = long_term(replace(in_mj, seed=None), error, cell)
    aims = [layers[name][:, 0] * layers[f"{name}_{level}"] / layers[f"{name}_annual"] for name in _MATCHED]

    candidates = block(Tile(in_mj, cell), _MATCHED, replace(year, step="day"), range(_CANDIDATES))
    days = np.array([candidates[name][..., 0, 0] for name in _MATCHED], float)
    month_starts = replace(year, step="month").edges[1:-1] - year.first
    members, miss = _choose(np.split(days, month_starts, axis=1), np.maximum(np.array(aims, float), 1e-9))
    if miss > _PROMISED:
        notify(
            f"The typical year at {cell.lat[0]:g} {cell.lon[0]:g} misses its {level.upper()} by {miss:.1%}: "
            "the map's error there is more than the weather can make up."
        )
    return members


def _choose(months: list[np.ndarray], aims: np.ndarray) -> tuple[np.ndarray, float]:
    """Return a member for each month, and the share by which their year misses its aim.

    `months` has each month's (variable, day, member) values, and `aims` the (variable, month) means to aim at. Each
    month starts with its own best member. Then single months are swapped for as long as that helps the whole.
    """
    means = np.stack([month.mean(axis=1) for month in months], axis=1)
    misses = np.abs(means / aims[..., None] - 1).mean(axis=0)
    unlikeness = [_unlikeness(month[0], miss) for month, miss in zip(months, misses, strict=True)]
    costs = misses / _MONTH_MISS + unlikeness

    # This is what each (variable, month, member) adds to the year, as a share of the year's aim.
    lengths = np.array([month.shape[1] for month in months])
    shares = means * (lengths / lengths.sum())[:, None] / over_year(aims.T)[:, None, None]

    chosen = costs.argmin(axis=1)
    every_month = np.arange(12)
    for _ in range(_MOST_SWAPS):
        chosen_shares = shares[:, every_month, chosen]
        year_after_swap = chosen_shares.sum(axis=1)[:, None, None] - chosen_shares[..., None] + shares
        year_cost = np.abs(year_after_swap - 1).sum(axis=0) / _YEAR_MISS
        cost_after_swap = costs - costs[every_month, chosen][:, None] + year_cost
        month, member = np.unravel_index(cost_after_swap.argmin(), cost_after_swap.shape)
        if chosen[month] == member:
            break
        chosen[month] = member
    year = shares[:, every_month, chosen].sum(axis=1)
    return chosen, float(np.abs(year - 1).max())


def _unlikeness(ghi: np.ndarray, misses: np.ndarray) -> np.ndarray:
    """Return the cost of how each member's days differ from those of the members with about the right mean.

    `ghi` is one month's (day, member) radiation, and `misses` says how far each member's mean is from the aim. Days
    are compared by the statistic of Finkelstein and Schafer (1971), and by their persistence.
    """
    alike = np.argsort(misses)[:_ALIKE]
    usual_days = np.sort(ghi[:, alike], axis=None)
    usual_ranks = usual_days.searchsorted(np.sort(ghi, axis=0)) / usual_days.size
    own_ranks = (np.arange(len(ghi))[:, None] + 0.5) / len(ghi)
    finkelstein_schafer = np.abs(usual_ranks - own_ranks).mean(axis=0)

    anomalies = ghi - ghi.mean(axis=0)
    persistence = (anomalies[1:] * anomalies[:-1]).sum(axis=0) / np.maximum((anomalies**2).sum(axis=0), 1e-9)
    persistence_miss = np.abs(persistence - persistence[alike].mean())
    return finkelstein_schafer / _DISTRIBUTION_MISS + persistence_miss / _PERSISTENCE_MISS
