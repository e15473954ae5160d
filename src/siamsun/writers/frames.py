"""Writing tables: CSV that Excel opens with Thai intact, and GeoPackage."""

import io
from pathlib import Path

import numpy as np
import pandas as pd

from siamsun.errors import InputError
from siamsun.version import FORMAT_VERSION
from siamsun.writers.publish import new_file

_ROWS_AT_ONCE = 200_000


def as_text(value: object) -> object:
    """An apostrophe stops a spreadsheet from running a name as a formula. siamsun's reader takes it off again."""
    return f"'{value}" if isinstance(value, str) and value.lstrip("'").startswith(tuple("=+-@\t\r")) else value


def write_csv(frame: pd.DataFrame, target: Path) -> None:
    frame = frame.drop(columns="geometry", errors="ignore")
    frame = frame.reset_index(drop=not any(frame.index.names))
    with new_file(target) as path, path.open("w", encoding="utf-8-sig", newline="") as file:
        for start in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
            part = frame.iloc[start : start + _ROWS_AT_ONCE]
            columns = {as_text(name): _for_csv(column) for name, column in part.items()}
            pd.DataFrame(columns).to_csv(file, index=False, header=not start, lineterminator="\n")


def _for_csv(column: pd.Series) -> np.ndarray:
    if isinstance(column.dtype, pd.DatetimeTZDtype) and len(column):
        clock = column.dt.tz_localize(None).to_numpy().astype("datetime64[s]")
        return np.strings.add(clock.astype(str), column.iloc[0].isoformat()[-6:])
    if column.dtype == np.float32:
        # Six digits tell all the rounded values apart.
        return np.where(column.isna(), "", np.char.mod("%.6g", column.to_numpy()))
    return column.to_numpy() if column.dtype.kind in "iufbM" else column.map(as_text).to_numpy()


def write_geopackage(frame: pd.DataFrame, target: Path) -> None:
    import shapely
    from pyogrio import raw

    if "geometry" not in frame:
        raise InputError(f"{target.name}: this table has no geometry, so write it as .csv.")
    fields: dict[str, np.ndarray] = {}
    for name, column in frame.drop(columns="geometry").items():
        # A GeoPackage ignores the letter case of a field's name, and keeps two names for itself.
        while str(name).casefold() in {"fid", "geom", *map(str.casefold, fields)}:
            name = f"source_{name}"
        values = column.to_numpy()
        texts = values.dtype == object
        fields[str(name)] = (
            np.array([None if v is None or v is np.nan else str(v) for v in values], object) if texts else values
        )
    # In memory, since pyogrio takes a path for a URI, and splits it at a ! or a ;.
    raw.write(
        content := io.BytesIO(),
        shapely.to_wkb(frame["geometry"].to_numpy()),
        list(fields.values()),
        list(fields),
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
