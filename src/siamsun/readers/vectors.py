"""Provinces, and polygons from the user's vector files."""

import os
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import cast

import numpy as np
import shapely
import shapely.geometry

from siamsun.core.cached import cached
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.paths import PathLike
from siamsun.core.region import Region, polygons_of
from siamsun.data import builtin
from siamsun.errors import InputError, counted, suggestion
from siamsun.readers.features import read_layers
from siamsun.readers.filters import Features, picked

THAILAND = "Thailand"
# These names of the country, and these other names of provinces, are spelled as `_name_key` leaves them.
_COUNTRY_NAMES = ("thailand", "ประเทศไทย", "ไทย")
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
_DROP_PUNCTUATION = str.maketrans("", "", "-_.ฯ")
# The coast is drawn to about a kilometre. Stations this many degrees off it still count as in it.
_SHORE_DEGREES = 0.2
_MOST_NAMES_IN_TITLE = 3


@dataclass(frozen=True)
class Zones:
    """Named polygons: provinces, or the features of a file."""

    label: str
    """The name of the country, of the provinces or of the file."""
    title: str
    """What a map of them is called."""
    columns: dict[str, np.ndarray]
    """The (zone,) values of `name`, and of the other fields of the source."""
    shapes: np.ndarray
    """The (zone,) shapely polygons, in degrees of WGS 84."""
    provinces: tuple[str, ...] = ()
    """The English names of the zones if they are built-in provinces. The features of a file have none."""

    def region(self) -> Region:
        """Return all the zones as one region."""
        return Region(self.label, self._union_wkb)

    @cached
    def _union_wkb(self) -> bytes:
        return shapely.union_all(self.shapes).wkb


@cache
def provinces() -> Zones:
    """Return all provinces, with their English `name` and their Thai `name_th`."""
    features = builtin.provinces()
    columns = {}
    for field in ("name", "name_th"):
        columns[field] = np.array([feature["properties"][field] for feature in features], object)
    shapes = np.array([shapely.geometry.shape(feature["geometry"]) for feature in features])
    return Zones(THAILAND, THAILAND, columns, shapes, tuple(columns["name"]))


def find_zones(source: PathLike | None, name_field: str | None = None, where: str | None = None) -> Zones:
    """Return all provinces, one by its name, or the polygons of a file.

    `name_field` is the field that names them, and `where` a condition in OGR's SQL that picks among them.
    """
    zones = _built_in_zones(source)
    if zones is None:
        return _read_zones(cast(PathLike, source), name_field, where)
    if where is not None:
        label = "the built-in provinces" if zones.label == THAILAND else f"the built-in province {zones.label}"
        (rows,) = picked(where, [Features(zones.columns, shapely.to_wkb(zones.shapes))], label)
        zones = _some_provinces(zones, rows)
    if name_field is None:
        return zones
    if name_field not in zones.columns:
        raise InputError(
            f"--name-field: the built-in provinces have no field {name_field!r}, only name and name_th. "
            "Choose one of those, or give the file of polygons that has it."
        )
    return replace(zones, columns=_with_names(zones.columns[name_field], zones.columns))


def _built_in_zones(source: PathLike | None) -> Zones | None:
    """Return the provinces that a source names, or None if it is a file."""
    if source is None:
        return provinces()
    text = os.fspath(source)
    if _name_key(text) in _COUNTRY_NAMES:
        return provinces()
    province = _province_named(text)
    if province is not None:
        return province
    if not Path(text).suffix and not os.path.exists(text):
        names = np.concatenate(list(provinces().columns.values()))
        raise InputError(
            f"--region: {text!r} is neither a province nor a file.{suggestion(text, names)} siamsun zones lists them."
        )
    return None


def _some_provinces(zones: Zones, rows: np.ndarray) -> Zones:
    """Return these rows of built-in provinces."""
    if rows.size == zones.shapes.size:
        return zones
    columns = {field: values[rows] for field, values in zones.columns.items()}
    label = _listed(columns["name"], "province")
    return Zones(label, label, columns, zones.shapes[rows], tuple(columns["name"]))


def _listed(names: np.ndarray, noun: str) -> str:
    """Return a few names as a title has them, or else their count with the noun."""
    if names.size > _MOST_NAMES_IN_TITLE:
        return counted(names.size, noun)
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def _name_key(name: str) -> str:
    """Reduce a name to what its spellings share: no letter case, spaces, punctuation or word for "province"."""
    key = name.strip().removeprefix("จ.").casefold()
    # The Thai vowel sara am is often typed as its two parts.
    key = key.replace("\u0e4d\u0e32", "\u0e33")
    key = "".join(key.split()).translate(_DROP_PUNCTUATION)
    return key.removeprefix("จังหวัด").removesuffix("province")


def _province_named(text: str) -> Zones | None:
    """Return the province with this English, Thai or other name, or None if there is none."""
    country = provinces()
    wanted = _name_key(_ALIASES.get(_name_key(text), text))
    for index, (name, thai_name) in enumerate(zip(country.columns["name"], country.columns["name_th"], strict=True)):
        if wanted in (_name_key(name), _name_key(thai_name)):
            return _some_provinces(country, np.array([index]))
    return None


def _read_zones(source: PathLike, name_field: str | None, where: str | None) -> Zones:
    """Read the chosen features of a file, which must all be polygons within the latitudes of the models."""
    (layer,) = read_layers(source, where=where)
    names = layer.labels(name_field)
    shapes = shapely.make_valid(layer.shapes)
    for number, name, shape in zip(layer.numbers, names, shapes, strict=True):
        feature = f"{layer.path}, feature {number} ({name})"
        if shape is None or not shape.area:
            raise InputError(
                f"{feature} is not a polygon with an area. Remove it, or leave it out with --where; "
                "for points, use siamsun site --sites."
            )
        _, south, _, north = shape.bounds
        if not (abs(south) <= LATITUDE_LIMIT and abs(north) <= LATITUDE_LIMIT):
            raise InputError(
                f"{feature} reaches past latitude 25°, where the models end. Clip it, or check the file's CRS."
            )
    title = os.path.basename(source)
    if where is not None:
        title = f"{_listed(names, 'polygon')} ({title})"
    polygons = np.array([polygons_of(shape) for shape in shapes])
    return Zones(str(source), title, _with_names(names, layer.fields), polygons)


def _with_names(names: np.ndarray, fields: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Return the column `name`, and then the fields. One called `name` that holds other values is `source_name`."""
    columns = {"name": names}
    for field, values in fields.items():
        if field != "name":
            columns[field] = values
        elif not np.array_equal(values, names):
            columns["source_name"] = values
    return columns


def shore_stations(zones: Zones, lat: np.ndarray, lon: np.ndarray) -> tuple[tuple[float, float], ...]:
    """Return the (lat, lon) of the stations just off Thailand's outline whose nearest province is among these zones."""
    if not zones.provinces:
        return ()
    country = provinces()
    (stations, nearest_provinces), distances = shapely.STRtree(country.shapes).query_nearest(
        shapely.points(lon, lat), max_distance=_SHORE_DEGREES, return_distance=True
    )
    is_offshore = distances > 0
    is_among_zones = np.isin(country.columns["name"][nearest_provinces], zones.provinces)
    places = {(float(lat[station]), float(lon[station])) for station in stations[is_offshore & is_among_zones]}
    return tuple(sorted(places))


def in_thailand(lat: float, lon: float) -> bool:
    """Say whether a place is in Thailand, or just off its outline."""
    return bool(shapely.dwithin(provinces().shapes, shapely.Point(lon, lat), _SHORE_DEGREES).any())
