"""The features of the user's vector files: their shapes in degrees, their fields, and which field names them."""

import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from siamsun.core.paths import PathLike, input_file
from siamsun.core.projection import transformer
from siamsun.errors import InputError, notify, some
from siamsun.readers.filters import Features, picked
from siamsun.readers.shapefiles import Shapefile, find_shapefiles, namesakes

_SUFFIXES = (".geojson", ".json", ".gpkg", ".shp", ".zip", ".kml", ".kmz", ".gpx", ".fgb", ".gml")
_USUAL_NAME_FIELDS = ("name", "name_en", "name_th", "zone", "ชื่อ", "label", "title")
_CODE_FIELD = re.compile(r"code|(^|_)(id|idn|no)$|^(f|g|object)id|รหัส", re.IGNORECASE)
# pyogrio takes a path with one of these for a URI, and splits it.
_URI_CHARACTERS = re.compile("[!;?#]")
# Straight edges on a projection curve in degrees, so they are first cut to this length, in the projection's unit.
_LONGEST_EDGE = 5000
_LAUNDER_KML_NAMES = "LIBKML_LAUNDER_FIELD_NAMES"


class _NameLikeness(NamedTuple):
    """How much a field of text looks like the features' names. The signs compare in this order."""

    is_usual_and_varied: bool
    is_not_a_code: bool
    is_mostly_distinct: bool
    is_usual: bool
    mentions_name: bool


@dataclass(frozen=True)
class Layer:
    """The features of one layer of a vector file."""

    path: Path
    shapes: np.ndarray
    """The (feature,) shapely geometries, in degrees of WGS 84."""
    fields: dict[str, np.ndarray]
    """The (feature,) values of each field."""
    numbers: np.ndarray
    """The (feature,) places in the layer, from 1. Features that a filter left out count too."""
    name_field: str | None
    """The field that is likeliest to hold the names, as all the layer's features show it."""

    @property
    def code_field(self) -> str | None:
        """The first field that looks like a code, if there is one."""
        return next((field for field in self.fields if _CODE_FIELD.search(field)), None)

    def codes(self) -> np.ndarray:
        """Return each feature's code, which is empty in a layer that has no field of codes."""
        return self.labels(self.code_field) if self.code_field else np.full(self.shapes.size, "", object)

    def labels(self, wanted: str | None = None) -> np.ndarray:
        """Return each feature's name, from the field `wanted` or else the likeliest. A nameless one is numbered."""
        if wanted is not None and wanted not in self.fields:
            raise InputError(f"--name-field: {self.path} has no field {wanted!r}. Its fields: {some(self.fields, 20)}.")
        field = wanted or self.name_field
        values = self.fields[field] if field else [None] * self.shapes.size
        labels = []
        for number, value in zip(self.numbers, values, strict=True):
            is_blank = value is None or value == ""
            labels.append(f"feature {number}" if is_blank else str(value))
        return np.array(labels, object)


def _likeliest_name_field(fields: dict[str, np.ndarray]) -> str | None:
    text_fields = [field for field, values in fields.items() if _has_text(values)]
    return max(text_fields, key=lambda field: _likeness(field, fields[field]), default=None)


def _likeness(field: str, values: np.ndarray) -> _NameLikeness:
    """Judge a field of text as the source of names.

    The first field will not do: boundary files begin with the country's name, which is the same in every row, and
    with codes.
    """
    texts = [str(value) for value in values]
    distinct_share = len(set(texts)) / len(texts)
    is_usual = field.casefold() in _USUAL_NAME_FIELDS
    is_code = bool(_CODE_FIELD.search(field)) or all(_is_mostly_digits(text) for text in texts)
    return _NameLikeness(
        is_usual_and_varied=is_usual and distinct_share >= 0.5,
        is_not_a_code=not is_code,
        is_mostly_distinct=distinct_share > 0.5,
        is_usual=is_usual,
        mentions_name="name" in field.casefold(),
    )


def _has_text(values: np.ndarray) -> bool:
    return any(isinstance(value, str) and value for value in values)


def _is_mostly_digits(text: str) -> bool:
    return sum(map(str.isdigit, text)) > len(text) / 2


def is_vector_file(source: Any) -> bool:
    """Say whether a source is the path of a file with the suffix of a vector format. A missing file is refused."""
    if not isinstance(source, str | os.PathLike):
        return False
    path, _ = input_file(source)
    return path.suffix.lower() in _SUFFIXES


class _StoredLayer(NamedTuple):
    """A layer as the file holds it."""

    wkb: np.ndarray
    crs: str | None
    fields: dict[str, np.ndarray]
    fids: np.ndarray
    """The (feature,) numbers by which GDAL and QGIS know the features."""

    @property
    def fields_with_fid(self) -> dict[str, np.ndarray]:
        """The fields that a filter can name: the layer's own, and `fid`."""
        has_fid = any(field.casefold() == "fid" for field in self.fields)
        return self.fields if has_fid else {**self.fields, "fid": self.fids}


def read_layers(source: PathLike, every: bool = False, where: str | None = None) -> list[Layer]:
    """Read the layer that is named after a '#', or the only one, or with `every` all that have features.

    `where` is a condition in OGR's SQL. Only the features that meet it are kept, and at least one must.
    """
    from pyogrio.errors import DataLayerError, DataSourceError

    path, wanted = input_file(source)
    with _plainly_named(path) as plain_path:
        try:
            stored_layers = _stored_layers(path, plain_path, wanted, every)
        except (DataSourceError, DataLayerError, zipfile.BadZipFile, UnicodeError) as error:
            raise InputError(f"{path} is not a readable GeoPackage, shapefile, GeoJSON or KML: {error}") from None
    if not stored_layers:
        raise InputError(f"{path} holds no features: give a file of polygons or points.")
    if where is None:
        picked_rows = [np.arange(stored.wkb.size) for stored in stored_layers]
    else:
        candidates = [Features(stored.fields_with_fid, stored.wkb) for stored in stored_layers]
        picked_rows = picked(where, candidates, str(path))
    return [_layer(path, stored, rows) for stored, rows in zip(stored_layers, picked_rows, strict=True) if rows.size]


def _layer(path: Path, stored: _StoredLayer, rows: np.ndarray) -> Layer:
    """Return these rows of a stored layer, in degrees."""
    shapes = shapely.from_wkb(stored.wkb[rows], on_invalid="fix")
    return Layer(
        path=path,
        shapes=_in_degrees(path, shapes, stored.crs),
        fields={field: values[rows] for field, values in stored.fields.items()},
        numbers=rows + 1,
        name_field=_likeliest_name_field(stored.fields),
    )


@contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """Yield the path, or that of a temporary copy if pyogrio would take it for a URI."""
    if not _URI_CHARACTERS.search(str(path.resolve())):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        for part in namesakes(path):
            if part.is_file():
                shutil.copyfile(part, Path(folder, f"layer{part.suffix}"))
        yield Path(folder, f"layer{path.suffix}")


def _stored_layers(path: Path, plain_path: Path, wanted: str | None, every: bool) -> list[_StoredLayer]:
    """Read those of the chosen layers that have features from `plain_path`. Messages name the user's `path`."""
    from pyogrio import list_layers

    shapefiles = find_shapefiles(plain_path)
    names = list(shapefiles) or [name for name, geometry_type in list_layers(plain_path) if geometry_type]
    is_ambiguous = wanted is None and len(names) > 1 and not every
    is_unknown = wanted is not None and wanted not in names
    if is_ambiguous or is_unknown:
        example = names[0] if names else "LAYER"
        raise InputError(f'{path} has the layers {some(names, 12)}. Name one, as in "{path}#{example}".')
    if wanted is not None:
        names = [wanted]

    layers = []
    for name in names:
        if shapefiles:
            layers.append(_read_shapefile(shapefiles[name]))
        elif plain_path.suffix.lower() in (".kml", ".kmz"):
            layers.append(_read_kml(str(plain_path), name))
        else:
            layers.append(_read_stored(str(plain_path), layer=name))
    return [layer for layer in layers if layer.wkb.size]


def _read_stored(address: str, **options: str) -> _StoredLayer:
    """Read one layer with these options of pyogrio. A table without geometry counts as having no features."""
    from pyogrio import raw

    meta, fids, wkb, columns = raw.read(address, force_2d=True, return_fids=True, **options)
    fields = dict(zip(meta["fields"], columns, strict=True))
    return _StoredLayer(np.array([]) if wkb is None else wkb, meta["crs"], fields, fids)


def _read_kml(address: str, layer: str) -> _StoredLayer:
    """Read a layer of KML. GDAL turns each byte of a Thai letter in a field's name to "_", unless it is told not to."""
    from pyogrio import get_gdal_config_option, set_gdal_config_options

    stored = _read_stored(address, layer=layer)
    if not any("___" in field for field in stored.fields):
        return stored
    earlier = get_gdal_config_option(_LAUNDER_KML_NAMES)
    set_gdal_config_options({_LAUNDER_KML_NAMES: False})
    try:
        return _read_stored(address, layer=layer)
    finally:
        set_gdal_config_options({_LAUNDER_KML_NAMES: earlier})


def _read_shapefile(shapefile: Shapefile) -> _StoredLayer:
    """Read a shapefile. A letter of UTF-8 that the width of a field, or of its name, has cut short is left off."""
    try:
        return _read_stored(shapefile.address, encoding=shapefile.encoding)
    except UnicodeDecodeError:
        if shapefile.encoding != "utf-8":
            raise
    # Latin-1 has a letter for every byte, so it hands the bytes over as they are.
    stored = _read_stored(shapefile.address, encoding="ISO-8859-1")
    fields = {}
    for field, values in stored.fields.items():
        is_text = values.dtype == object
        fields[_whole_letters(field)] = np.array(list(map(_whole_letters, values)), object) if is_text else values
    if len(fields) < len(stored.fields):
        raise UnicodeError("the names of two fields were cut short to the same letters. Rename them.")
    return stored._replace(fields=fields)


def _whole_letters(latin: Any) -> Any:
    """Return the UTF-8 text whose bytes were read as Latin-1. What is not text is returned as it is."""
    return latin.encode("latin-1").decode("utf-8", "ignore") if isinstance(latin, str) else latin


def _in_degrees(path: Path, shapes: np.ndarray, crs: str | None) -> np.ndarray:
    """Return shapes in degrees of WGS 84. Without a CRS they are taken to be so already, if they can be."""
    import pyproj

    described = pyproj.CRS(crs) if crs else None
    # A GeoPackage's srs_id of −1 or 0 stands for no CRS.
    if described is not None and (described.is_engineering or described.name.startswith("Undefined")):
        described = None
    west, south, east, north = shapely.total_bounds(shapes)
    looks_projected = max(abs(west), abs(south), abs(east), abs(north)) > 360
    if looks_projected and (described is None or described.is_geographic):
        raise InputError(
            f"{path} has coordinates such as {west:.0f}, {south:.0f}, which are not degrees, but names no projected "
            "CRS. Assign one, such as EPSG:32647 for UTM 47N."
        )
    if described is None:
        notify(f"{path} names no CRS, and was taken to be in degrees of WGS 84.")
        return shapes
    if described.is_projected:
        shapes = shapely.segmentize(shapes, _LONGEST_EDGE)
    return shapely.transform(shapes, transformer(crs, None).transform, interleaved=False)
