"""PVGIS: hourly series on a level plane, typical years and monthly totals as CSV; the first two also as JSON."""

import io
import re

from siamsun.core.paths import input_file
from siamsun.errors import InputError
from siamsun.readers.formats.layout import Layout, Row, lines_of, row_of, starts_with_digit, stated
from siamsun.readers.tables.numbers import number
from siamsun.readers.tables.rows import Reading, readings

_PARTS = ("Gb(i)", "Gd(i)", "Gr(i)")
_UNITS = {**dict.fromkeys(("G(h)", "G(i)", *_PARTS), "W/m2"), "H(h)_m": "kWh/m2/month"}


def layout(reading: Reading) -> Layout | None:
    lines = lines_of(reading)
    if reading.delimiter != "," and reading.delimiter:
        return None
    if re.match(r'\s*{\s*"inputs"\s*:\s*{\s*"location"', "".join(lines[:4])):
        return _from_json(reading)
    if not lines[0].startswith("Latitude (decimal degrees)"):
        return None
    top = row_of(lines, r"(time|time\(UTC\)|year)[,;\t]", "header that begins with time or year")
    place = stated(lines, r"Latitude.*:\W*?(-?[\d.]+)"), stated(lines, r"Longitude.*:\W*?(-?[\d.]+)")
    # A tracker has a dash for the angle that it turns.
    angles = dict(re.findall(r"^(Slope|Azimuth):\s*(\S+)", "\n".join(lines[:top]), re.MULTILINE))
    level = number(angles.get("Slope", "")) == 0 and angles.get("Azimuth") != "-"
    found = _layout(reading.label, top + 1, _split(reading.head[top]), place, level)
    found.split = _split
    return found


def _split(cells: list[str]) -> list[str]:
    """Monthly files part their cells by several tabs."""
    return re.split(r"\t+|;", cells[0]) if len(cells) == 1 else cells


def _layout(label: str, rows: int, names: list[str], place: tuple[str, str], level: bool) -> Layout:
    ghi = next((name for name in ("G(h)", "H(h)_m", *(("G(i)", _PARTS[0]) if level else ())) if name in names), None)
    if ghi is None:
        raise InputError(
            f"{label} is from PVGIS, but has no global horizontal radiation: G(i) and H(i) are on a tilted plane. "
            "Download it again with a fixed slope of 0, or with the horizontal irradiation."
        )
    found = Layout(rows, names, {"ghi": ghi}, _UNITS, place=place, is_data=starts_with_digit(names[0]))
    if ghi == _PARTS[0]:
        found.derived["ghi"] = _sum_of_parts
    if names[0] == "year":
        found.columns |= {"year": "year", "month": "month"}
    else:
        # Its values are those of an instant.
        found.columns["date"], found.zone, found.stamps = names[0], 0, "middle"
        found.derived["date"] = lambda row: re.sub(r"^(\d{8}):(\d{4})$", r"\1 \2", row[names[0]])
    return found


def _sum_of_parts(row: Row) -> str:
    parts = [number(row[name]) for name in _PARTS]
    return f"{sum(parts):.2f}" if float("inf") not in parts else " + ".join(row[name] for name in _PARTS)


def _from_json(reading: Reading) -> Layout:
    from pvlib.iotools import read_pvgis_hourly, read_pvgis_tmy

    text = input_file(reading.label)[0].read_text(encoding="utf-8-sig")
    read = read_pvgis_tmy if '"tmy_hourly"' in text else read_pvgis_hourly
    frame, meta = read(io.StringIO(text), pvgis_format="json", map_variables=False)
    inputs = meta["inputs"]
    level = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value") == 0
    (source,) = readings(frame.tz_localize(None).rename_axis("time"))
    place = str(inputs["location"]["latitude"]), str(inputs["location"]["longitude"])
    found = _layout(reading.label, 1, source.head[0], place, level)
    found.source = source
    return found
