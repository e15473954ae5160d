"""Running the engine at a list of places."""

from collections.abc import Iterator
from dataclasses import replace

from siamsun.core.cells import Cells
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.readers.tables.places import Sites

_SITES_AT_ONCE = 2048


def tiles_of(simulation: Simulation, places: Sites, size: int = _SITES_AT_ONCE) -> Iterator[Tile]:
    """Yield tiles of up to `size` places each, in their order, with each place's own skyline."""
    for start in range(0, places.lat.size, size):
        part = slice(start, start + size)
        skylines = simulation.skylines.take(part) if simulation.skylines else None
        yield Tile(replace(simulation, skylines=skylines), Cells.at(places.lat[part], places.lon[part]))
