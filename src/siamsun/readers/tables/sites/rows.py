"""The rows of a table of places, or the features of a vector file, before their settings are read."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siamsun.readers.tables.places import Sites
from siamsun.readers.tables.problems import Problems

MAX_SITES = 100_000
MAX_PLANTS = 2000


class TextColumn(NamedTuple):
    """A column that says neither where a place is nor what it is called."""

    title: str
    cells: list[str]
    """The text in each place's row."""


@dataclass(frozen=True)
class PlaceRows:
    """Places with the rest of their columns as text."""

    sites: Sites
    has_position: np.ndarray
    """The (row,) mask of the rows whose position could be read. The others are among the problems."""
    others: list[TextColumn]
    problems: Problems
    origins: list[str]
    """Phrases that tell the user where the names and the positions came from."""
    decimal_mark: str
    """The decimal mark that the source proves, or "" if it leaves that in doubt."""
    remarks: str = ""
    """The lines above a table's header."""


def limit_on(plants: bool) -> tuple[int, str]:
    """Return how many rows a table of plants or of sites may have, and what messages call them."""
    return (MAX_PLANTS, "plants") if plants else (MAX_SITES, "sites")
