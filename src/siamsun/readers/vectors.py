"""Provinces, and polygons from the user's vector files."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import shapely.geometry

from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.paths import input_file
from siamsun.core.region import Region, polygons_of
from siamsun.errors import InputError, notify, some, suggestion
from siamsun.readers import builtin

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
_NAME_FIELDS = ("name", "name_en", "name_th", "zone", "ชื่อ", "label", "title")
# The coast is drawn to about a kilometre. Stations this many degrees off it still count as in it.
_SHORE = 0.2


@dataclass(frozen=True)
class Zones:
    label: str
    columns: dict[str, np.ndarray]
    """`name`, and whatever else identifies a zone."""
    shapes: np.ndarray

    def region(self) -> Region:
        return Region(self.label, shapely.union_all(self.shapes).wkb)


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


def _read_zones(source: Any, name_field: str | None) -> Zones:
    import pyogrio
    import pyogrio.errors

    path, layer = input_file(source)
    try:
        layers = [name for name, kind in pyogrio.list_layers(path) if kind]
        if (layer is None and len(layers) > 1) or (layer is not None and layer not in layers):
            raise InputError(f"{path} has the layers {some(layers, 12)}. Name one, as in '{path}#{layers[0]}'.")
        meta, _, wkb, fields = _read_layer(path, layer or (layers[0] if layers else None))
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise InputError(f"{path} is not a readable GeoPackage, shapefile or GeoJSON: {error}") from None
    if wkb is None or not len(wkb):
        raise InputError(f"{path} holds no features: give a file of polygons.")
    names = _names(path, dict(zip(meta["fields"], fields, strict=True)), name_field, len(wkb))
    shapes = shapely.make_valid(_in_degrees(path, shapely.from_wkb(wkb, on_invalid="fix"), meta["crs"]))
    for i, shape in enumerate(shapes):
        where = f"{path}, feature {i + 1} ({names[i]})"
        if shape is None or not shape.area:
            raise InputError(f"{where} is not a polygon with an area. Remove it; for points, use siamsun site --sites.")
        if not np.abs(shape.bounds[1::2]).max() <= LATITUDE_LIMIT:
            raise InputError(
                f"{where} reaches past latitude 25°, where the models end. Clip it, or check the file's CRS."
            )
    return Zones(str(source), {"name": names}, np.array([polygons_of(shape) for shape in shapes]))


def _read_layer(path: Path, layer: str | None) -> Any:
    from pyogrio.raw import read

    if path.suffix.lower() != ".shp" or path.with_suffix(".cpg").exists():
        return read(path, layer=layer, force_2d=True)
    # Without a .cpg file, a shapefile does not say how its text is encoded.
    table = path.with_suffix(".dbf").read_bytes() if path.with_suffix(".dbf").exists() else b""
    text = table[int.from_bytes(table[8:10], "little") :]
    utf8 = text.decode("utf-8", "ignore").encode()
    return read(
        path,
        layer=layer,
        force_2d=True,
        encoding="utf-8" if len(utf8) >= 0.99 * len(text) and b"\xe0" in utf8 else "cp874",
    )


def _names(path: Path, fields: dict[str, np.ndarray], wanted: str | None, count: int) -> np.ndarray:
    if wanted is not None and wanted not in fields:
        raise InputError(f"--name-field: {path} has no field {wanted!r}. Its fields: {some(fields, 20)}.")
    likely = [field for name in _NAME_FIELDS for field in fields if field.casefold() == name]
    likely += [field for field in fields if "name" in field.casefold()]
    likely += [field for field, values in fields.items() if values.dtype == object]
    # Boundary files begin with the name of the country, which is the same in every row.
    field = wanted or max(likely, key=lambda name: len(set(fields[name])) / count > 0.5, default=None)
    values = fields[field] if field else [None] * count
    return np.array([f"feature {i + 1}" if value is None else str(value) for i, value in enumerate(values)], object)


def _in_degrees(path: Path, shapes: np.ndarray, crs: str | None) -> np.ndarray:
    import pyproj

    west, south, east, north = shapely.total_bounds(shapes)
    looks_projected = max(abs(west), abs(south), abs(east), abs(north)) > 360
    if looks_projected and (crs is None or pyproj.CRS(crs).is_geographic):
        raise InputError(
            f"{path} has coordinates such as {west:.0f}, {south:.0f}, which are not degrees, "
            "but names no projected CRS. "
            "Assign one, such as EPSG:32647 for UTM 47N."
        )
    if crs is None:
        notify(f"{path} names no CRS, and was taken to be in degrees of WGS 84.")
        return shapes
    if pyproj.CRS(crs).is_projected:
        # Straight edges on the projection curve in degrees.
        shapes = shapely.segmentize(shapes, 5000)
    return shapely.transform(
        shapes, pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform, interleaved=False
    )
