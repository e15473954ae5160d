"""Writing tables: CSV that Excel opens with Thai intact, and GeoPackage."""

import io
from pathlib import Path

import numpy as np
import pandas as pd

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
    """Write a table as CSV, whole or not at all. Its geometry is left out, and so is an index that has no name."""
    frame = frame.drop(columns="geometry", errors="ignore")
    has_named_index = any(frame.index.names)
    frame = frame.reset_index(drop=not has_named_index)
    # The byte order mark of utf-8-sig tells Excel the encoding.
    with new_file(target) as staged, staged.open("w", encoding="utf-8-sig", newline="") as file:
        # A table without rows still gets its header.
        for start in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
            part = frame.iloc[start : start + _ROWS_AT_ONCE]
            columns = {without_formula(name): _csv_values(column) for name, column in part.items()}
            pd.DataFrame(columns).to_csv(file, index=False, header=start == 0, lineterminator="\n")


def _csv_values(column: pd.Series) -> np.ndarray:
    """Return a column's values as they are to be written. Times with a zone take the first one's offset from UTC."""
    if isinstance(column.dtype, pd.DatetimeTZDtype) and len(column):
        clock_times = column.dt.tz_localize(None).to_numpy().astype("datetime64[s]")
        utc_offset = column.iloc[0].isoformat()[-len("+07:00") :]
        return np.strings.add(clock_times.astype(str), utc_offset)
    if column.dtype == np.float32:
        # Six digits tell all the rounded values apart.
        texts = np.char.mod("%.6g", column.to_numpy())
        return np.where(column.isna(), "", texts)
    if column.dtype.kind in _PLAIN_KINDS:
        return column.to_numpy()
    return column.map(without_formula).to_numpy()


def write_geopackage(frame: pd.DataFrame, target: Path) -> None:
    """Write a table whose geometry is polygons in degrees as a GeoPackage, whole or not at all."""
    import shapely
    from pyogrio import raw

    if "geometry" not in frame:
        raise InputError(f"{target.name}: this table has no geometry, so write it as .csv.")
    fields = _geopackage_fields(frame.drop(columns="geometry"))
    # The file is made in memory, since pyogrio takes a path for a URI, and splits it at a ! or a ;.
    content = io.BytesIO()
    raw.write(
        content,
        geometry=shapely.to_wkb(frame["geometry"].to_numpy()),
        field_data=list(fields.values()),
        fields=list(fields),
        layer="zones",
        driver="GPKG",
        geometry_type="MultiPolygon",
        promote_to_multi=True,
        crs="EPSG:4326",
        layer_metadata={"siamsun_format": str(FORMAT_VERSION)},
        # Older GDAL and QGIS warn of the later versions.
        dataset_options={"VERSION": "1.2"},
    )
    with new_file(target) as staged:
        staged.write_bytes(content.getvalue())


def _geopackage_fields(frame: pd.DataFrame) -> dict[str, np.ndarray]:
    """Return each column's values under a name that a GeoPackage takes. Objects become text, or None if missing."""
    fields = {}
    # A GeoPackage ignores the letter case of a field's name.
    taken = set(_RESERVED_FIELDS)
    for column_name, column in frame.items():
        name = str(column_name)
        while name.casefold() in taken:
            name = f"source_{name}"
        taken.add(name.casefold())
        values = column.to_numpy()
        if values.dtype == object:
            texts = [None if value is None or value is np.nan else str(value) for value in values]
            values = np.array(texts, object)
        fields[name] = values
    return fields
