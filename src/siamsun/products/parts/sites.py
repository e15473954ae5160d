"""Running the engine at a list of places, and the columns that say how each is set up."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from siamsun.core.cells import Cells
from siamsun.engine.fleet import Group
from siamsun.engine.tile import Tile
from siamsun.request.places import PlacedSimulation
from siamsun.request.setups import setups_of

PLANE_COLUMNS = ("mount", "tilt", "azimuth")
_SITES_AT_ONCE = 2048


def groups_of(placed: PlacedSimulation, size: int = _SITES_AT_ONCE) -> Iterator[Group]:
    """Yield tiles of up to `size` places each, with each place's own plane, system and skyline."""
    sites = placed.table.sites
    for rows, simulation in setups_of(placed.simulation, placed.settings, size):
        yield Group(rows, Tile(simulation, Cells.at(sites.lat[rows], sites.lon[rows])))


def in_table_order(rows: Sequence[np.ndarray], parts: Sequence[dict[str, np.ndarray]]) -> dict[str, np.ndarray]:
    """Join the groups' arrays along their last axis, which is that of the places. `rows` has each group's places."""
    order = np.argsort(np.concatenate(rows))
    return {name: np.concatenate([part[name] for part in parts], axis=-1)[..., order] for name in parts[0]}


def setup_of(tile: Tile, names: Iterable[str]) -> dict[str, np.ndarray]:
    """Return the (place,) values of some settings as the engine takes them. A tracker's angles are NaN."""
    simulation = tile.simulation
    settings = {**simulation.system.described, "albedo": simulation.plane.albedo}
    columns = {}
    for name in names:
        if name in ("tilt", "azimuth") and tile.tilt is None:
            columns[name] = np.full(tile.cells.size, np.nan)
        elif name in ("tilt", "azimuth"):
            columns[name] = getattr(tile, name).astype(float).round(2)
        elif name == "elevation":
            columns[name] = simulation.air.heights(tile.cells.lat, tile.cells.lon).astype(float).round()
        else:
            columns[name] = np.full(tile.cells.size, settings[name], object if name == "mount" else float)
    return columns


def own_setting_names(own: Iterable[str]) -> list[str]:
    """Return the settings that a report shows, given those that its table has. One of the plane brings the others."""
    own = list(own)
    plane = PLANE_COLUMNS if any(name in own for name in PLANE_COLUMNS) else ()
    return list(dict.fromkeys([*plane, *own]))
