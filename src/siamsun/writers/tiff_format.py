"""The bytes of a cloud-optimised TIFF (TIFF 6.0, its technical note 3, and BigTIFF).

GDAL cannot take tiles that are already compressed, so it only writes the tags, into a file of one pixel. They are set
here at the head of the real tiles.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from isal import isal_zlib

from siamsun.core.compiled import kernel

_SHORT, _LONG, _LONG8 = 3, 4, 16
_TYPE_BYTES = {1: 1, 2: 1, _SHORT: 2, _LONG: 4, 5: 8, 12: 8, _LONG8: 8}
_KIND, _WIDTH, _HEIGHT, _COMPRESSION, _PREDICTOR = 254, 256, 257, 259, 317
_TILE_WIDTH, _TILE_HEIGHT, _TILE_OFFSETS, _TILE_BYTES = 322, 323, 324, 325
_DEFLATE, _FLOATING_POINT, _OVERVIEW = 8, 3, 1
# Bits, colour model, bands, their order, their meaning, their number format, and nodata.
_OF_EVERY_IMAGE = (258, 262, 277, 284, 338, 339, 42113)
# GeoTIFF's six, and GDAL's metadata.
_OF_THE_FIRST = (33550, 33922, 34264, 34735, 34736, 34737, 42112)
BIG_FROM = 4_000_000_000
Tags = dict[int, tuple[int, bytes]]


class Image(NamedTuple):
    shape: tuple[int, int]
    sizes: np.ndarray
    """The bytes in each tile, by band, row and column."""


def compressed(tile: np.ndarray) -> bytes:
    return isal_zlib.compress(_predicted(np.ascontiguousarray(tile, np.float32).view(np.uint32)).data, 1)


@kernel
def _predicted(tile: np.ndarray) -> np.ndarray:
    """The floating-point predictor: each row as its values' highest bytes, then their next, and so on, with every
    byte less the one before it."""
    rows, columns = tile.shape
    out, planes = np.empty((rows, 4 * columns), np.uint8), np.zeros(4 * columns + 1, np.uint8)
    before, after = planes[:-1], planes[1:]
    for row in range(rows):
        values, line = tile[row], out[row]
        for byte in range(4):
            plane, shift = after[byte * columns : (byte + 1) * columns], np.uint32(24 - 8 * byte)
            for i in range(columns):
                plane[i] = values[i] >> shift
        for i in range(line.size):
            line[i] = after[i] - before[i]
    return out


def tags_of(tiff: bytes) -> Tags:
    """The type and the bytes of each tag in the first directory of a little-endian TIFF."""
    (start,) = struct.unpack_from("<I", tiff, 4)
    found = {}
    for entry in range(start + 2, start + 2 + 12 * struct.unpack_from("<H", tiff, start)[0], 12):
        tag, kind, count, offset = struct.unpack_from("<HHII", tiff, entry)
        size = count * _TYPE_BYTES[kind]
        offset = offset if size > 4 else entry + 8
        found[tag] = kind, tiff[offset : offset + size]
    return found


def _numbers(kind: int, values: object) -> tuple[int, bytes]:
    return kind, np.asarray(values, f"<u{_TYPE_BYTES[kind]}").tobytes()


def head(tags: Tags, tile: tuple[int, int], images: Sequence[Image]) -> bytes:
    """All that comes before the tiles, for an image and then its overviews. The tiles must follow without gaps, those
    of the last overview first."""
    totals = [int(image.sizes.sum()) for image in images]
    big = sum(totals) + 16 * sum(image.sizes.size for image in images) > BIG_FROM

    def directories(first_tile: int) -> bytes:
        out = bytearray(struct.pack("<2sHHHQ", b"II", 43, 8, 0, 16) if big else struct.pack("<2sHI", b"II", 42, 8))
        for level, ((rows, columns), sizes) in enumerate(images):
            own = {tag: tags[tag] for tag in _OF_EVERY_IMAGE + (() if level else _OF_THE_FIRST) if tag in tags}
            longs = {_WIDTH: columns, _HEIGHT: rows, _TILE_WIDTH: tile[1], _TILE_HEIGHT: tile[0], _TILE_BYTES: sizes}
            own |= {tag: _numbers(_LONG, value) for tag, value in (longs | {_KIND: _OVERVIEW * bool(level)}).items()}
            own |= {_COMPRESSION: _numbers(_SHORT, _DEFLATE), _PREDICTOR: _numbers(_SHORT, _FLOATING_POINT)}
            offsets = first_tile + sum(totals[level + 1 :]) + sizes.cumsum() - sizes.ravel()
            own[_TILE_OFFSETS] = _numbers(_LONG8 if big else _LONG, offsets)
            out += _directory(own, len(out), big, last=level == len(images) - 1)
        return bytes(out)

    return directories(len(directories(0)))


def _directory(tags: Tags, start: int, big: bool, last: bool) -> bytes:
    """The entries, the place of the next directory, and the values that are too long for an entry."""
    count, pointer, width = ("<Q", "Q", 8) if big else ("<H", "I", 4)
    entries, values = bytearray(struct.pack(count, len(tags))), bytearray()
    end = start + len(entries) + len(tags) * (4 + 2 * width) + width
    for tag, (kind, content) in sorted(tags.items()):
        entries += struct.pack(f"<HH{pointer}", tag, kind, len(content) // _TYPE_BYTES[kind])
        if len(content) <= width:
            entries += content.ljust(width, b"\0")
        else:
            entries += struct.pack(f"<{pointer}", end + len(values))
            values += content + b"\0" * (len(content) % 2)
    return bytes(entries + struct.pack(f"<{pointer}", 0 if last else end + len(values)) + values)
