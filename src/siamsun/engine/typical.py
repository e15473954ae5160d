"""A typical year: for each month, the member whose month is most like the usual one at a given level of the year."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from siamsun.climate.annual import over_year
from siamsun.climate.model import MapError
from siamsun.core.cells import Cells, rounded
from siamsun.core.period import Period, dates_of
from siamsun.core.variables import UNITS, time_method
from siamsun.engine.blocks import block
from siamsun.engine.layers import long_term
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.errors import InputError, notify

_NAMES = ("ghi", "pvout")
_CANDIDATES, _ALIKE = 240, 80
# Misses that count as equally bad: in a month's mean and in the year's, as shares; in the distribution of its days;
# and in the correlation from one day to the next.
_MONTH_MISS, _YEAR_MISS, _SPREAD_MISS, _SPELL_MISS = 0.015, 0.0005, 0.03, 0.15
_PROMISED = 0.005


def require_calendar_year(period: Period) -> None:
    first, after = dates_of(np.array([period.first, period.last + 1])).tolist()
    if (first.month, first.day) != (1, 1) or after != first.replace(year=first.year + 1):
        raise InputError(
            f"A typical year is one whole year from 1 January, but the period is {first} to {dates_of(period.last)}. "
            "Leave out --end and --years, and start on 1 January."
        )


def typical_year(
    simulation: Simulation, error: MapError, cell: Cells, names: Sequence[str], period: Period, level: str
) -> dict[str, np.ndarray]:
    """As `Tile.block`, at one place. Months are taken whole and unscaled, so they keep their spells of cloud."""
    plain, months = replace(simulation, unit=UNITS["MJ"]), replace(period, step="month")
    layers = long_term(replace(plain, seed=None), error, cell)
    wanted = np.array([layers[n][:, 0] * layers[f"{n}_{level}"] / layers[f"{n}_annual"] for n in _NAMES], float)
    days = block(Tile(plain, cell), _NAMES, replace(period, step="day"), range(_CANDIDATES))
    by_month = np.split(
        np.array([days[name][..., 0, 0] for name in _NAMES], float), months.edges[1:-1] - period.first, 1
    )
    members, miss = _choose(by_month, np.maximum(wanted, 1e-9))
    if miss > _PROMISED:
        notify(
            f"The typical year at {cell.lat[0]:g} {cell.lon[0]:g} misses its {level.upper()} by {miss:.1%}: "
            "the map's error there is more than the weather can make up."
        )
    tile, step = Tile(simulation, cell), period.step.replace("year", "month")
    parts = [block(tile, names, replace(months.part(i, i + 1), step=step), [m]) for i, m in enumerate(members.tolist())]
    found = {name: np.concatenate([part[name] for part in parts]) for name in names}
    if period.step != "year":
        return found
    means = months.lengths / months.lengths.sum()
    weights = {name: np.ones(12) if time_method(name, simulation.unit) == "sum" else means for name in names}
    return {name: rounded(np.tensordot(weights[name], found[name], 1))[None] for name in names}


def _choose(months: list[np.ndarray], wanted: np.ndarray) -> tuple[np.ndarray, float]:
    """From each month's (variable, day, member) values and the (variable, month) means to aim at."""
    means, lengths = np.stack([month.mean(axis=1) for month in months], axis=1), np.array([m.shape[1] for m in months])
    misses = np.abs(means / wanted[..., None] - 1).mean(axis=0)
    costs = misses / _MONTH_MISS + [_unlikeness(month[0], miss) for month, miss in zip(months, misses, strict=True)]
    # What each member's month adds to the year, as a share of the year's aim.
    shares = means * (lengths / lengths.sum())[:, None] / over_year(wanted.T)[:, None, None]
    chosen, every = costs.argmin(axis=1), np.arange(12)
    for _ in range(60):
        own = shares[:, every, chosen]
        year_misses = np.abs(own.sum(axis=1)[:, None, None] - own[..., None] + shares - 1)
        change = costs - costs[every, chosen][:, None] + year_misses.sum(axis=0) / _YEAR_MISS
        month, member = np.unravel_index(change.argmin(), change.shape)
        if chosen[month] == member:
            break
        chosen[month] = member
    return chosen, float(np.abs(shares[:, every, chosen].sum(axis=1) - 1).max())


def _unlikeness(days: np.ndarray, misses: np.ndarray) -> np.ndarray:
    """How far each member's (day, member) radiation is from that of the members with about the right mean: in the
    statistic of Finkelstein and Schafer (1971), and in persistence."""
    alike = np.argsort(misses)[:_ALIKE]
    pooled = np.sort(days[:, alike], axis=None)
    ranks = pooled.searchsorted(np.sort(days, axis=0)) / pooled.size
    spread = np.abs(ranks - (np.arange(len(days))[:, None] + 0.5) / len(days)).mean(axis=0)
    swings = days - days.mean(axis=0)
    spells = (swings[1:] * swings[:-1]).sum(axis=0) / np.maximum((swings**2).sum(axis=0), 1e-9)
    return spread / _SPREAD_MISS + np.abs(spells - spells[alike].mean()) / _SPELL_MISS
