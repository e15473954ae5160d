"""The features of the user's vector files: their shapes in degrees, their fields, and which field names them."""

import codecs
import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely

from siamsun.core.paths import input_file
from siamsun.core.projection import transformer
from siamsun.errors import InputError, counted, notify, some

_SUFFIXES = (".geojson", ".json", ".gpkg", ".shp", ".zip", ".kml", ".kmz", ".gpx", ".fgb", ".gml")
_NAME_FIELDS = ("name", "name_en", "name_th", "zone", "ชื่อ", "label", "title")
_CODE_FIELD = re.compile(r"code|(^|_)(id|idn|no)$|^(f|g|object)id|รหัส", re.IGNORECASE)


@dataclass(frozen=True)
class Layer:
    path: Path
    shapes: np.ndarray
    fields: dict[str, np.ndarray]

    def labels(self, wanted: str | None = None) -> np.ndarray:
        """Each feature's name, from the field `wanted` or else the likeliest."""
        if wanted is not None and wanted not in self.fields:
            raise InputError(f"--name-field: {self.path} has no field {wanted!r}. Its fields: {some(self.fields, 20)}.")
        texts = [
            key for key, values in self.fields.items() if any(isinstance(value, str) and value for value in values)
        ]
        field = wanted or max(texts, key=self._likeness, default=None)
        values = self.fields[field] if field else [None] * self.shapes.size
        return np.array([f"feature {i + 1}" if v is None or v == "" else str(v) for i, v in enumerate(values)], object)

    def _likeness(self, field: str) -> tuple[bool, ...]:
        """How much a field of text looks like names. Boundary files begin with the country's name, which is the same
        in every row, and with codes."""
        values, key = [str(value) for value in self.fields[field]], field.casefold()
        share = len(set(values)) / len(values)
        coded = bool(_CODE_FIELD.search(field)) or all(sum(map(str.isdigit, v)) > len(v) / 2 for v in values)
        return key in _NAME_FIELDS and share >= 0.5, not coded, share > 0.5, key in _NAME_FIELDS, "name" in key


def is_vector_file(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) and input_file(source)[0].suffix.lower() in _SUFFIXES


def read_points(source: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Names, ids, latitudes and longitudes, from all layers unless one is named."""
    names, ids, points, others = [], [], [], 0
    for layer in read_layers(source, every=True):
        is_point = np.isin(shapely.get_type_id(layer.shapes), (0, 4)) & ~shapely.is_empty(layer.shapes)
        found, index = shapely.get_coordinates(layer.shapes[is_point], return_index=True)
        names.append(layer.labels()[is_point][index])
        code = next((field for field in layer.fields if _CODE_FIELD.search(field)), None)
        ids.append(layer.labels(code)[is_point][index] if code else np.full(index.size, "", object))
        points.append(found)
        others += int((~is_point).sum())
    if not sum(map(len, points)):
        raise InputError(f"{source} has no points. For polygons, use siamsun zones.")
    if others:
        notify(f"{source}: left out {counted(others, 'feature')} with no point. For polygons, use siamsun zones.")
    lon, lat = np.concatenate(points).T
    return np.concatenate(names), np.concatenate(ids), lat, lon


def read_layers(source: Any, every: bool = False) -> list[Layer]:
    """The layer that is named after a '#', or the only one, or with `every` all that have features."""
    path, wanted = input_file(source)
    with _plainly_named(path) as plain:
        return _layers(path, plain, wanted, every)


@contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """The file, or a copy if pyogrio would take its path for a URI and split it."""
    if not re.search("[!;?#]", str(path.resolve())):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        for file in (
            file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower() and file.is_file()
        ):
            shutil.copyfile(file, Path(folder, f"layer{file.suffix}"))
        yield Path(folder, f"layer{path.suffix}")


def _layers(path: Path, plain: Path, wanted: str | None, every: bool) -> list[Layer]:
    from pyogrio import errors, list_layers, raw

    try:
        sources: dict[str, tuple[str, str | None]] = dict(_shapefiles(plain))
        sources = sources or {name: (str(plain), None) for name, kind in list_layers(plain) if kind}
        if (wanted is None and len(sources) > 1 and not every) or (wanted is not None and wanted not in sources):
            first = next(iter(sources), "LAYER")
            raise InputError(f'{path} has the layers {some(sources, 12)}. Name one, as in "{path}#{first}".')
        read = [
            raw.read(address, layer=None if encoding else name, force_2d=True, encoding=encoding)
            for name, (address, encoding) in sources.items()
            if wanted in (None, name)
        ]
    except (errors.DataSourceError, errors.DataLayerError, zipfile.BadZipFile, UnicodeError) as error:
        raise InputError(f"{path} is not a readable GeoPackage, shapefile, GeoJSON or KML: {error}") from None
    layers = []
    for meta, _, wkb, fields in read:
        if wkb is not None and len(wkb):
            shapes = _in_degrees(path, shapely.from_wkb(wkb, on_invalid="fix"), meta["crs"])
            layers.append(Layer(path, shapes, dict(zip(meta["fields"], fields, strict=True))))
    if not layers:
        raise InputError(f"{path} holds no features: give a file of polygons or points.")
    return layers


def _shapefiles(path: Path) -> dict[str, tuple[str, str]]:
    """Where GDAL finds each shapefile that the path is or holds, and the encoding of its text."""
    if path.suffix.lower() == ".shp":
        beside = {file.suffix.lower(): file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower()}
        table, page = (beside[suffix].read_bytes() if suffix in beside else b"" for suffix in (".dbf", ".cpg"))
        return {path.stem: (str(path), _encoding(table, page))}
    found = {}
    if path.suffix.lower() == ".zip":
        with zipfile.ZipFile(path) as archive:
            members = {name.lower(): name for name in archive.namelist() if not name.startswith("__MACOSX")}
            for key in (key for key in members if key.endswith(".shp")):
                beside_it = (members.get(key[:-4] + suffix) for suffix in (".dbf", ".cpg"))
                table, page = (archive.read(name) if name else b"" for name in beside_it)
                address = f"/vsizip/{path.resolve().as_posix()}/{members[key]}"
                member = PurePosixPath(members[key])
                found[str(member.with_suffix("")) if member.stem in found else member.stem] = (
                    address,
                    _encoding(table, page),
                )
    return found


def _encoding(table: bytes, page: bytes) -> str:
    """A .cpg file is often missing, vague or wrong, so the text itself comes first. Thai Windows is the default."""
    text = table[int.from_bytes(table[8:10], "little") :]
    high = len(re.findall(rb"[\x80-\xff]", text))
    # A field may cut its last letter short.
    if len(re.findall(rb"[\x80-\xff]", text.decode("utf-8", "ignore").encode())) >= 0.9 * high:
        return "utf-8"
    name = re.sub(r"^(oem|ansi|windows|cp)?[ -]*(?=\d{3,4}$)", "cp", page.decode("ascii", "ignore").strip().lower())
    try:
        return name if codecs.lookup(name).name != "utf-8" else "cp874"
    except (LookupError, ValueError):
        return "cp874"


def _in_degrees(path: Path, shapes: np.ndarray, crs: str | None) -> np.ndarray:
    import pyproj

    # A GeoPackage's srs_id of −1 or 0 stands for no CRS.
    crs = None if crs and (pyproj.CRS(crs).is_engineering or pyproj.CRS(crs).name.startswith("Undefined")) else crs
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
    return shapely.transform(shapes, transformer(crs, None).transform, interleaved=False)
