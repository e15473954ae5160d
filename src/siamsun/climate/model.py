"""The fitted climate, its values at a set of cells, and its error, which each have a module of their own."""

from siamsun.climate.fitted import Climate
from siamsun.climate.local import LocalClimate
from siamsun.climate.map_error import MapError

__all__ = ["Climate", "LocalClimate", "MapError"]
