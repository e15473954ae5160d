"""PVGIS: hourly series on a level plane, typical years and monthly totals as CSV; the first two also as JSON."""

import io
import math
import re
from dataclasses import replace
from functools import partial

from siamsun.core.paths import input_file
from siamsun.errors import InputError
from siamsun.readers.formats.heading import lines_of, row_of, stated
from siamsun.readers.formats.layout import Layout, Place, Row, starts_with_digit
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, readings

_HORIZONTAL = "G(h)"
_MONTHLY_HORIZONTAL = "H(h)_m"
_PLANE_OF_ARRAY = "G(i)"
# The beam, the diffuse and the reflected irradiance on the plane of the array.
_BEAM = "Gb(i)"
_COMPONENTS = (_BEAM, "Gd(i)", "Gr(i)")
_UNITS = {
    _HORIZONTAL: "W/m2",
    _MONTHLY_HORIZONTAL: "kWh/m2/month",
    _PLANE_OF_ARRAY: "W/m2",
    **dict.fromkeys(_COMPONENTS, "W/m2"),
}
_JSON_START = re.compile(r'\s*{\s*"inputs"\s*:\s*{\s*"location"')
# Indented JSON spreads its start over a few lines.
_JSON_START_LINES = 4


def layout(reading: Reading) -> Layout | None:
    """Return the layout of a file from PVGIS, or None for any other file."""
    # A workbook has no delimiter. A text file is taken just once, by commas, and `_split` sees to other delimiters.
    if reading.delimiter not in (",", ""):
        return None
    lines = lines_of(reading)
    if _JSON_START.match("".join(lines[:_JSON_START_LINES])):
        return _json_layout(reading)
    if lines[0].startswith("Latitude (decimal degrees)"):
        return _csv_layout(reading, lines)
    return None


def _csv_layout(reading: Reading, lines: list[str]) -> Layout:
    """Return the layout of a CSV file, whose first `lines` state the place and the plane."""
    header_row = row_of(lines, r"(time|time\(UTC\)|year)[,;\t]", "header that begins with time or year")
    place = Place(
        lat=stated(lines, r"Latitude.*:\W*?(-?[\d.]+)", "latitude"),
        lon=stated(lines, r"Longitude.*:\W*?(-?[\d.]+)", "longitude"),
    )
    heading = "\n".join(lines[:header_row])
    angles = dict(re.findall(r"^(Slope|Azimuth):\s*(\S+)", heading, re.MULTILINE))
    # A tracker has a dash for the angle that it turns.
    is_level = number(angles.get("Slope", "")) == 0 and angles.get("Azimuth") != "-"
    names = _split(reading.head[header_row])
    return replace(_table_layout(reading.label, header_row + 1, names, place, is_level), split=_split)


def _split(cells: list[str]) -> list[str]:
    """Return the cells of a row that commas may not have parted. Monthly files part theirs by several tabs."""
    if len(cells) == 1:
        return re.split(r"\t+|;", cells[0])
    return cells


def _json_layout(reading: Reading) -> Layout:
    """Return the layout of a JSON file, whose hours pvlib turns into a table."""
    from pvlib.iotools import read_pvgis_hourly, read_pvgis_tmy

    path, _ = input_file(reading.label)
    text = path.read_text(encoding="utf-8-sig")
    read_json = read_pvgis_tmy if '"tmy_hourly"' in text else read_pvgis_hourly
    hours, metadata = read_json(io.StringIO(text), pvgis_format="json", map_variables=False)

    inputs = metadata["inputs"]
    fixed_mount = inputs.get("mounting_system", {}).get("fixed", {})
    is_level = fixed_mount.get("slope", {}).get("value") == 0
    (table,) = readings(hours.tz_localize(None).rename_axis("time"))
    place = Place(str(inputs["location"]["latitude"]), str(inputs["location"]["longitude"]))
    names = table.head[0]
    return replace(_table_layout(reading.label, 1, names, place, is_level), source=table)


def _table_layout(label: str, rows_above: int, names: list[str], place: Place, is_level: bool) -> Layout:
    """Return the layout of PVGIS's table of months or of hours. `is_level` says whether its plane is horizontal."""
    ghi_name = _ghi_column(label, names, is_level)
    time_name = names[0]
    result = Layout(
        rows_above=rows_above,
        names=names,
        columns={"ghi": ghi_name},
        units=_UNITS,
        place=place,
        modelled=True,
        is_data=partial(starts_with_digit, time_name),
    )
    if ghi_name == _BEAM:
        result.derived["ghi"] = _sum_of_components
        result.also_read = _COMPONENTS
    if time_name == "year":
        result.columns |= {"year": "year", "month": "month"}
    else:
        result.columns["date"] = time_name
        result.derived["date"] = partial(_date_and_time, time_name)
        result.zone = 0
        # Its values are those of an instant.
        result.stamps = "middle"
    return result


def _ghi_column(label: str, names: list[str], is_level: bool) -> str:
    """Return the name of the column of global horizontal radiation, or of the beam if it has only the components."""
    candidates = [_HORIZONTAL, _MONTHLY_HORIZONTAL]
    if is_level:
        candidates += [_PLANE_OF_ARRAY, _BEAM]
    for name in candidates:
        if name in names:
            return name
    raise InputError(
        f"{label} is from PVGIS, but has no global horizontal radiation: G(i) and H(i) are on a tilted plane. "
        "Download it again with a fixed slope of 0, or with the horizontal irradiation."
    )


def _date_and_time(name: str, row: Row) -> str:
    """Return the time in a row's column `name`, with a space for the colon of PVGIS's YYYYMMDD:hhmm."""
    return re.sub(r"^(\d{8}):(\d{4})$", r"\1 \2", row[name])


def _sum_of_components(row: Row) -> str:
    """Return the global irradiance in W/m² as text. If a component is unreadable, return all three for the message."""
    components = [number(row[name]) for name in _COMPONENTS]
    if math.inf in components:
        return " + ".join(row[name] for name in _COMPONENTS)
    return f"{sum(components):.2f}"
