"""Finding shapefiles, loose or zipped, and the encoding of their text."""

import codecs
import re
import zipfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

_THAI_WINDOWS = "cp874"
# Text is UTF-8 if this share of its bytes beyond ASCII is. Not all need be, as a field may cut its last letter short.
_LEAST_UTF8_SHARE = 0.9
# What stands before the number in names such as "874", "OEM 874" and "windows-1252".
_CODE_PAGE_PREFIX = re.compile(r"^(oem|ansi|windows|cp)?[ -]*(?=\d{3,4}$)")
# A table's header gives itself and each field this many bytes, of which the field's name has the first few.
_FIELD_BYTES = 32
_NAME_BYTES = 11
_CUT_THAI_LETTER = re.compile(rb"\xe0[\xb8\xb9]?$")


class Shapefile(NamedTuple):
    """What GDAL needs to read a shapefile."""

    address: str
    """Its path, which may lead into a zip archive."""
    encoding: str


def find_shapefiles(path: Path) -> dict[str, Shapefile]:
    """Return, by name, the shapefile that a path is, or those in the zip archive that it is. Other files have none."""
    suffix = path.suffix.lower()
    if suffix == ".shp":
        return {path.stem: _loose_shapefile(path)}
    if suffix == ".zip":
        return _zipped_shapefiles(path)
    return {}


def namesakes(path: Path) -> list[Path]:
    """Return a file and all beside it that differ only in suffix or letter case, as the parts of a shapefile do."""
    return [other for other in path.parent.iterdir() if other.stem.lower() == path.stem.lower()]


def _loose_shapefile(path: Path) -> Shapefile:
    parts = {part.suffix.lower(): part for part in namesakes(path)}
    dbf = parts[".dbf"].read_bytes() if ".dbf" in parts else b""
    cpg = parts[".cpg"].read_bytes() if ".cpg" in parts else b""
    return Shapefile(str(path), _encoding(dbf, cpg))


def _zipped_shapefiles(path: Path) -> dict[str, Shapefile]:
    """Return the shapefiles of an archive by name. One whose name is already taken has its folder before it."""
    shapefiles = {}
    with zipfile.ZipFile(path) as archive:
        members = {name.lower(): name for name in archive.namelist() if not name.startswith("__MACOSX")}
        for lower_name, member in members.items():
            if not lower_name.endswith(".shp"):
                continue
            base = lower_name.removesuffix(".shp")
            dbf = archive.read(members[f"{base}.dbf"]) if f"{base}.dbf" in members else b""
            cpg = archive.read(members[f"{base}.cpg"]) if f"{base}.cpg" in members else b""
            name = PurePosixPath(member).stem
            if name in shapefiles:
                name = str(PurePosixPath(member).with_suffix(""))
            shapefiles[name] = Shapefile(f"/vsizip/{path.resolve().as_posix()}/{member}", _encoding(dbf, cpg))
    return shapefiles


def _encoding(dbf: bytes, cpg: bytes) -> str:
    """Return the encoding of a shapefile's text, from the contents of its table and of its code page file.

    A .cpg file is often missing, vague or wrong, so the text itself comes first. Thai Windows is the default.
    """
    header_length = int.from_bytes(dbf[8:10], "little")
    text = dbf[header_length:]
    if text.isascii():
        text = _field_names(dbf[:header_length])
    valid_utf8 = text.decode("utf-8", "ignore").encode()
    if _count_beyond_ascii(valid_utf8) >= _LEAST_UTF8_SHARE * _count_beyond_ascii(text):
        return "utf-8"
    stated = _CODE_PAGE_PREFIX.sub("cp", cpg.decode("ascii", "ignore").strip().lower())
    try:
        codec = codecs.lookup(stated)
    except (LookupError, ValueError):
        return _THAI_WINDOWS
    return _THAI_WINDOWS if codec.name == "utf-8" else stated


def _field_names(header: bytes) -> bytes:
    """Return the names in the header of a table, without any last letter of UTF-8 that their width has cut short."""
    starts = range(_FIELD_BYTES, len(header) - _FIELD_BYTES, _FIELD_BYTES)
    names = [header[start : start + _NAME_BYTES].partition(b"\0")[0] for start in starts]
    return b" ".join(_CUT_THAI_LETTER.sub(b"", name) for name in names)


def _count_beyond_ascii(text: bytes) -> int:
    return len(re.findall(rb"[\x80-\xff]", text))
