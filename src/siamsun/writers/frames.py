"""Writing tables: CSV that Excel opens with Thai intact, and GeoPackage."""

import io
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from siamsun.core.variables import KEPT_BITS, VARIABLES
from siamsun.errors import InputError
from siamsun.version import FORMAT_VERSION
from siamsun.writers.publish import new_file

_ROWS_AT_ONCE = 200_000
# A spreadsheet may take text that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# NumPy's kinds that pandas can write as they are: signed and unsigned integers, floats, booleans and dates.
_PLAIN_KINDS = "iufbM"
# A GeoPackage keeps these names of fields for itself.
_RESERVED_FIELDS = ("fid", "geom")


def without_formula(value: object) -> object:
    """Return a value with an apostrophe before it, if it is text that a spreadsheet would run as a formula.

    siamsun's reader takes the apostrophe off again.
    """
    if isinstance(value, str) and value.lstrip("'").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value


def write_csv(frame: pd.DataFrame, target: Path) -> None:
    """Write a table as CSV, whole or not at all. Its shapes are left out, and so is an index that only numbers rows."""
    frame = _with_index_as_columns(frame)
    if _has_shapes(frame):
        frame = frame.drop(columns="geometry")
    header = frame.columns.map(without_formula)
    # The byte order mark of utf-8-sig tells Excel the encoding.
    with new_file(target) as staged, staged.open("w", encoding="utf-8-sig", newline="") as file:
        # A table without rows still gets its header.
        for start in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
            part = frame.iloc[start : start + _ROWS_AT_ONCE]
            # The columns go by position, since two may share a name.
            columns = {position: _csv_values(column) for position, (_, column) in enumerate(part.items())}
            written = pd.DataFrame(columns).set_axis(header, axis="columns")
            written.to_csv(file, index=False, header=start == 0, lineterminator="\n")


def _with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a table whose index has become its first columns, unless that is whole numbers without a name."""
    index = frame.index
    only_numbers_rows = index.names == [None] and (index.dtype.kind in "iu" or index.empty)
    repeats_column = index.nlevels == 1 and any(
        name == index.name and index.equals(pd.Index(column)) for name, column in frame.items()
    )
    return frame.reset_index(drop=only_numbers_rows or repeats_column, allow_duplicates=True)


def _has_shapes(frame: pd.DataFrame) -> bool:
    """Say whether a table has one column `geometry`, which holds shapes and not text or numbers."""
    if list(frame.columns).count("geometry") != 1:
        return False
    return all(hasattr(value, "geom_type") for value in frame["geometry"].dropna())


def _csv_values(column: pd.Series) -> Any:
    """Return a column's values as they are to be written, as an array of NumPy or pandas."""
    if isinstance(column.dtype, pd.DatetimeTZDtype) and len(column):
        return _zoned_texts(column)
    if _is_rounded(column):
        # Six digits tell all the rounded values apart.
        texts = np.char.mod("%.6g", column.to_numpy())
        return np.where(column.isna(), "", texts)
    if column.dtype.kind in _PLAIN_KINDS:
        return column.array
    return np.fromiter(map(without_formula, column), object, len(column))


def _is_rounded(column: pd.Series) -> bool:
    """Say whether a column is one of siamsun's variables, and still has only the bits that those keep."""
    if column.dtype != np.float32 or column.name not in VARIABLES:
        return False
    bits = column.dropna().to_numpy().view(np.uint32)
    return not (bits % 2 ** (np.finfo(np.float32).nmant - KEPT_BITS)).any()


def _zoned_texts(column: pd.Series) -> np.ndarray:
    """Return times in a zone as ISO 8601 with their offsets from UTC. Those that are missing are empty."""
    clock_times = column.dt.tz_localize(None).to_numpy()
    offsets = clock_times - column.dt.tz_convert(None).to_numpy()
    whole_seconds = clock_times.astype("datetime64[s]")
    if (offsets == offsets[0]).all() and (whole_seconds == clock_times).all():
        # This is the usual case, and far faster.
        utc_offset = column.iloc[0].isoformat()[len("2023-01-01T00:00:00") :]
        return np.strings.add(whole_seconds.astype(str), utc_offset)
    return np.array(["" if time is pd.NaT else time.isoformat() for time in column])


def write_geopackage(frame: pd.DataFrame, target: Path) -> None:
    """Write a table whose geometry is shapes in degrees as a GeoPackage, whole or not at all."""
    import pyproj
    import shapely
    from pyogrio import raw

    if not _has_shapes(frame):
        raise InputError(f"{target.name}: this table has no geometry, so write it as .csv.")
    shapes = frame["geometry"].to_numpy(object, na_value=None)
    are_polygons = all(shape is None or shape.geom_type.endswith("Polygon") for shape in shapes)
    # A GeoDataFrame knows its CRS, and the user may have changed it.
    own_crs = getattr(frame, "crs", None)
    fields = _geopackage_fields(_with_index_as_columns(frame).drop(columns="geometry"))
    # The file is made in memory, since pyogrio takes a path for a URI, and splits it at a ! or a ;.
    content = io.BytesIO()
    raw.write(
        content,
        geometry=shapely.to_wkb(shapes),
        field_data=[_field_values(column) for column in fields.values()],
        field_mask=[column.isna().to_numpy() for column in fields.values()],
        fields=list(fields),
        layer="zones",
        driver="GPKG",
        geometry_type="MultiPolygon" if are_polygons else "Unknown",
        promote_to_multi=are_polygons,
        crs=own_crs.to_wkt() if isinstance(own_crs, pyproj.CRS) else "EPSG:4326",
        layer_metadata={"siamsun_format": str(FORMAT_VERSION)},
        # Older GDAL and QGIS warn of the later versions.
        dataset_options={"VERSION": "1.2"},
    )
    with new_file(target) as staged:
        staged.write_bytes(content.getvalue())


def _geopackage_fields(frame: pd.DataFrame) -> dict[str, pd.Series]:
    """Return each column under a name that a GeoPackage takes."""
    fields = {}
    # A GeoPackage ignores the letter case of a field's name.
    taken = set(_RESERVED_FIELDS)
    for column_name, column in frame.items():
        name = str(column_name)
        while name.casefold() in taken:
            name = f"source_{name}"
        taken.add(name.casefold())
        fields[name] = column
    return fields


def _field_values(column: pd.Series) -> np.ndarray:
    """Return a column's values in a type that a GeoPackage holds. What has no such type becomes text."""
    dtype = column.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        return _field_values(column.astype(object).infer_objects())
    if dtype.kind in "iub" and not (column > np.iinfo(np.int64).max).any():
        # pandas's own types have gaps, which the field's mask keeps.
        return column.to_numpy(getattr(dtype, "numpy_dtype", dtype), na_value=0)
    if dtype.kind == "f":
        return column.to_numpy(np.float32 if dtype == np.float32 else np.float64, na_value=np.nan)
    if dtype.kind == "M" and isinstance(dtype, np.dtype):
        return column.to_numpy()
    return np.array([str(value) for value in column], object)
