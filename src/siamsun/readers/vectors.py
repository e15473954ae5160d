"""Provinces, and polygons from the user's vector files."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import shapely.geometry

from siamsun.core.cached import cached
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.region import Region, polygons_of
from siamsun.data import builtin
from siamsun.errors import InputError, suggestion
from siamsun.readers.features import read_layers

THAILAND = "Thailand"
_ALIASES = {
    "ayutthaya": "Phra Nakhon Si Ayutthaya",
    "อยุธยา": "Phra Nakhon Si Ayutthaya",
    "korat": "Nakhon Ratchasima",
    "โคราช": "Nakhon Ratchasima",
    "bangkokmetropolis": "Bangkok",
    "krungthep": "Bangkok",
    "กรุงเทพ": "Bangkok",
    "กทม": "Bangkok",
}
# The coast is drawn to about a kilometre. Stations this many degrees off it still count as in it.
_SHORE = 0.2


@dataclass(frozen=True)
class Zones:
    label: str
    columns: dict[str, np.ndarray]
    """`name`, and the other fields of the source."""
    shapes: np.ndarray

    def region(self) -> Region:
        return Region(self.label, self._whole)

    @cached
    def _whole(self) -> bytes:
        return shapely.union_all(self.shapes).wkb


@cache
def provinces() -> Zones:
    features = builtin.provinces()
    columns = {
        key: np.array([feature["properties"][key] for feature in features], object) for key in ("name", "name_th")
    }
    return Zones(THAILAND, columns, np.array([shapely.geometry.shape(feature["geometry"]) for feature in features]))


def _key(name: str) -> str:
    key = "".join(name.strip().removeprefix("จ.").casefold().replace("\u0e4d\u0e32", "\u0e33").split()).translate(
        str.maketrans("", "", "-_.ฯ")
    )
    return key.removeprefix("จังหวัด").removesuffix("province")


def find_zones(source: Any, name_field: str | None = None) -> Zones:
    """All provinces, one by its name, or the polygons of a file."""
    everything = provinces()
    text = THAILAND if source is None else os.fspath(source)
    if _key(text) in ("thailand", "ประเทศไทย", "ไทย"):
        return everything
    wanted = _key(_ALIASES.get(_key(text), text))
    for i, names in enumerate(zip(*everything.columns.values(), strict=True)):
        if wanted in map(_key, names):
            return Zones(
                names[0],
                {key: column[i : i + 1] for key, column in everything.columns.items()},
                everything.shapes[i : i + 1],
            )
    if not Path(text).suffix and not os.path.exists(text):
        known = np.concatenate(list(everything.columns.values()))
        raise InputError(
            f"--region: {text!r} is neither a province nor a file.{suggestion(text, known)} siamsun zones lists them."
        )
    return _read_zones(source, name_field)


def shore_stations(zones: Zones, lat: np.ndarray, lon: np.ndarray) -> tuple[tuple[float, float], ...]:
    """The stations just off Thailand's outline whose nearest province is among these zones."""
    everything = provinces()
    if zones.label != THAILAND and zones.label not in everything.columns["name"]:
        return ()
    (station, province), gap = shapely.STRtree(everything.shapes).query_nearest(
        shapely.points(lon, lat), max_distance=_SHORE, return_distance=True
    )
    ours = station[(gap > 0) & np.isin(everything.columns["name"][province], zones.columns["name"])]
    return tuple(sorted({(float(lat[i]), float(lon[i])) for i in ours}))


def in_thailand(lat: float, lon: float) -> bool:
    return bool(shapely.dwithin(provinces().shapes, shapely.Point(lon, lat), _SHORE).any())


def _read_zones(source: Any, name_field: str | None) -> Zones:
    (layer,) = read_layers(source)
    names, shapes = layer.labels(name_field), shapely.make_valid(layer.shapes)
    for i, shape in enumerate(shapes):
        where = f"{layer.path}, feature {i + 1} ({names[i]})"
        if shape is None or not shape.area:
            raise InputError(f"{where} is not a polygon with an area. Remove it; for points, use siamsun site --sites.")
        if not np.abs(shape.bounds[1::2]).max() <= LATITUDE_LIMIT:
            raise InputError(
                f"{where} reaches past latitude 25°, where the models end. Clip it, or check the file's CRS."
            )
    fields = {
        "source_name" if key == "name" else key: values
        for key, values in layer.fields.items()
        if key != "name" or not np.array_equal(values, names)
    }
    return Zones(str(source), {"name": names, **fields}, np.array([polygons_of(shape) for shape in shapes]))
