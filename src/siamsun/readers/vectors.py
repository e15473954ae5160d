"""Provinces, and polygons from the user's vector files."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import shapely
import shapely.geometry

from siamsun.core.cached import cached
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.paths import PathLike
from siamsun.core.region import Region, polygons_of
from siamsun.data import builtin
from siamsun.errors import InputError, suggestion
from siamsun.readers.features import read_layers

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


@dataclass(frozen=True)
class Zones:
    """Named polygons: provinces, or the features of a file."""

    label: str
    """The name of the country, of the province or of the file."""
    columns: dict[str, np.ndarray]
    """The (zone,) values of `name`, and of the other fields of the source."""
    shapes: np.ndarray
    """The (zone,) shapely polygons, in degrees of WGS 84."""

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
    return Zones(THAILAND, columns, shapes)


def find_zones(source: PathLike | None, name_field: str | None = None) -> Zones:
    """Return all provinces, one by its name, or the polygons of a file, which `name_field` names."""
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
    return _read_zones(source, name_field)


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
            row = slice(index, index + 1)
            columns = {field: values[row] for field, values in country.columns.items()}
            return Zones(name, columns, country.shapes[row])
    return None


def _read_zones(source: PathLike, name_field: str | None) -> Zones:
    """Read the features of a file, which must all be polygons within the latitudes of the models."""
    (layer,) = read_layers(source)
    names = layer.labels(name_field)
    shapes = shapely.make_valid(layer.shapes)
    for number, (name, shape) in enumerate(zip(names, shapes, strict=True), start=1):
        where = f"{layer.path}, feature {number} ({name})"
        if shape is None or not shape.area:
            raise InputError(f"{where} is not a polygon with an area. Remove it; for points, use siamsun site --sites.")
        _, south, _, north = shape.bounds
        if not (abs(south) <= LATITUDE_LIMIT and abs(north) <= LATITUDE_LIMIT):
            raise InputError(
                f"{where} reaches past latitude 25°, where the models end. Clip it, or check the file's CRS."
            )
    columns = {"name": names}
    for field, values in layer.fields.items():
        if field != "name":
            columns[field] = values
        elif not np.array_equal(values, names):
            columns["source_name"] = values
    return Zones(str(source), columns, np.array([polygons_of(shape) for shape in shapes]))


def shore_stations(zones: Zones, lat: np.ndarray, lon: np.ndarray) -> tuple[tuple[float, float], ...]:
    """Return the (lat, lon) of the stations just off Thailand's outline whose nearest province is among these zones."""
    country = provinces()
    if zones.label != THAILAND and zones.label not in country.columns["name"]:
        return ()
    (stations, nearest_provinces), distances = shapely.STRtree(country.shapes).query_nearest(
        shapely.points(lon, lat), max_distance=_SHORE_DEGREES, return_distance=True
    )
    is_offshore = distances > 0
    is_among_zones = np.isin(country.columns["name"][nearest_provinces], zones.columns["name"])
    places = {(float(lat[station]), float(lon[station])) for station in stations[is_offshore & is_among_zones]}
    return tuple(sorted(places))


def in_thailand(lat: float, lon: float) -> bool:
    """Say whether a place is in Thailand, or just off its outline."""
    return bool(shapely.dwithin(provinces().shapes, shapely.Point(lon, lat), _SHORE_DEGREES).any())
