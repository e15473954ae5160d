"""The bytes of a cloud-optimised TIFF (TIFF 6.0, its technical note 3, and BigTIFF).

GDAL cannot take tiles that are already compressed, so it only writes the tags, into a file of one pixel. They are set
here at the head of the real tiles. All numbers are little-endian.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from isal import isal_zlib
from numpy.typing import ArrayLike

from siamsun.core.compiled import kernel

# The types of a tag's values, and the bytes that one value of each takes.
_BYTE = 1
_ASCII = 2
_SHORT = 3
_LONG = 4
_RATIONAL = 5
_DOUBLE = 12
_LONG8 = 16
_TYPE_BYTES = {_BYTE: 1, _ASCII: 1, _SHORT: 2, _LONG: 4, _RATIONAL: 8, _DOUBLE: 8, _LONG8: 8}

# The codes of the tags that are set here.
_NEW_SUBFILE_TYPE = 254
_IMAGE_WIDTH = 256
_IMAGE_LENGTH = 257
_COMPRESSION = 259
_PREDICTOR = 317
_TILE_WIDTH = 322
_TILE_LENGTH = 323
_TILE_OFFSETS = 324
_TILE_BYTE_COUNTS = 325

# The values of the subfile type, of the compression and of the predictor.
_FULL_RESOLUTION = 0
_REDUCED_RESOLUTION = 1
_DEFLATE = 8
_FLOATING_POINT_PREDICTOR = 3

# The codes of the tags that are copied from GDAL to the full image and to every overview.
_COPIED_TO_EVERY_IMAGE = (
    258,  # BitsPerSample
    262,  # PhotometricInterpretation, the colour model
    277,  # SamplesPerPixel, the number of bands
    284,  # PlanarConfiguration, the order of the bands
    338,  # ExtraSamples, the meaning of the bands
    339,  # SampleFormat
    42113,  # GDAL_NODATA
)
# The codes of those that only the full image gets: GeoTIFF's six, and GDAL's metadata.
_COPIED_TO_FULL_IMAGE = (
    33550,  # ModelPixelScale
    33922,  # ModelTiepoint
    34264,  # ModelTransformation
    34735,  # GeoKeyDirectory
    34736,  # GeoDoubleParams
    34737,  # GeoAsciiParams
    42112,  # GDAL_METADATA
)

# A file of more than about this many bytes is a BigTIFF, since the offsets of a classic one end at 4 GiB.
BIG_FROM = 4_000_000_000
# Enough for a tile's offset and byte count in a directory.
_DIRECTORY_BYTES_PER_TILE = 16


class Tag(NamedTuple):
    """The values of one tag."""

    value_type: int
    """One of the keys of `_TYPE_BYTES`."""
    content: bytes


Tags = dict[int, Tag]
"""The tags of one image, by their codes."""


class Image(NamedTuple):
    """The full image of a file, or one of its overviews."""

    shape: tuple[int, int]
    """Its rows and columns."""
    tile_bytes: np.ndarray
    """The (band, tile row, tile column) size of each compressed tile."""


class _Variant(NamedTuple):
    """All that differs between a classic TIFF and a BigTIFF."""

    header: bytes
    """The byte order, the version, and the offset of the first directory, which follows at once."""
    entry_count_format: str
    """The `struct` format of a directory's number of entries."""
    offset_format: str
    """The `struct` format of an offset, and of a tag's number of values."""
    offset_type: int
    """The type of the tag that holds the offsets of the tiles."""


_CLASSIC = _Variant(struct.pack("<2sHI", b"II", 42, 8), "<H", "<I", _LONG)
# A BigTIFF's header also gives the size of an offset, and a reserved zero.
_BIG = _Variant(struct.pack("<2sHHHQ", b"II", 43, 8, 0, 16), "<Q", "<Q", _LONG8)


def compressed(tile: np.ndarray) -> bytes:
    """Return a (row, column) tile of floats as a TIFF stores it: through the floating-point predictor, and deflated."""
    bits = np.ascontiguousarray(tile).view(f"u{tile.itemsize}")
    return isal_zlib.compress(_predicted(bits).data, level=1)


@kernel
def _predicted(bits: np.ndarray) -> np.ndarray:
    """Apply the floating-point predictor to unsigned integers (row, column), and return uint8 (row, byte × column).

    Each row becomes its values' highest bytes, then their next, and so on, with every byte less the one before it.
    """
    rows, columns = bits.shape
    value_bytes = bits.itemsize
    differences = np.empty((rows, value_bytes * columns), np.uint8)
    # One row's bytes follow a zero, which is what the first of them has before it.
    buffer = np.zeros(value_bytes * columns + 1, np.uint8)
    row_bytes = buffer[1:]
    preceding_bytes = buffer[:-1]
    for row in range(rows):
        row_bits = bits[row]
        for byte in range(value_bytes):
            plane = row_bytes[byte * columns : (byte + 1) * columns]
            shift = np.uint32(8 * (value_bytes - 1 - byte))
            for column in range(columns):
                plane[column] = row_bits[column] >> shift
        row_differences = differences[row]
        for index in range(row_differences.size):
            row_differences[index] = row_bytes[index] - preceding_bytes[index]
    return differences


def tags_of(tiff: bytes) -> Tags:
    """Return the tags in the first directory of a classic, little-endian TIFF."""
    _byte_order, _version, directory_start = struct.unpack_from("<2sHI", tiff)
    (entry_count,) = struct.unpack_from("<H", tiff, directory_start)
    first_entry = directory_start + struct.calcsize("<H")
    entry = struct.Struct("<HHI4s")
    tags = {}
    for index in range(entry_count):
        code, value_type, value_count, field = entry.unpack_from(tiff, first_entry + index * entry.size)
        size = value_count * _TYPE_BYTES[value_type]
        # An entry's last field holds the values if they fit, and otherwise their offset.
        if size <= len(field):
            content = field[:size]
        else:
            offset = int.from_bytes(field, "little")
            content = tiff[offset : offset + size]
        tags[code] = Tag(value_type, content)
    return tags


def head(gdal_tags: Tags, tile_shape: tuple[int, int], images: Sequence[Image]) -> bytes:
    """Return all that comes before the tiles in a file. `images` are the full image and then its overviews.

    The tiles must follow without gaps, those of the last overview first and those of the full image last.
    """
    tile_count = sum(image.tile_bytes.size for image in images)
    file_bytes = _bytes_of_tiles(images) + _DIRECTORY_BYTES_PER_TILE * tile_count
    variant = _BIG if file_bytes > BIG_FROM else _CLASSIC
    # The offsets of the tiles depend on the length of the head, which a draft with the wrong offsets gives.
    draft = _head(gdal_tags, tile_shape, images, variant, tiles_start=0)
    return _head(gdal_tags, tile_shape, images, variant, tiles_start=len(draft))


def _bytes_of_tiles(images: Sequence[Image]) -> int:
    return sum(int(image.tile_bytes.sum()) for image in images)


def _head(
    gdal_tags: Tags, tile_shape: tuple[int, int], images: Sequence[Image], variant: _Variant, tiles_start: int
) -> bytes:
    """Return the header and the directory of each image, for tiles that begin `tiles_start` bytes into the file."""
    content = bytearray(variant.header)
    for level, image in enumerate(images):
        coarser_images = images[level + 1 :]
        image_start = tiles_start + _bytes_of_tiles(coarser_images)
        tile_ends = image_start + image.tile_bytes.cumsum()
        tags = _image_tags(gdal_tags, tile_shape, image, is_overview=level > 0)
        tags[_TILE_OFFSETS] = _integer_tag(variant.offset_type, tile_ends - image.tile_bytes.ravel())
        content += _directory(tags, variant, start=len(content), is_last=not coarser_images)
    return bytes(content)


def _image_tags(gdal_tags: Tags, tile_shape: tuple[int, int], image: Image, is_overview: bool) -> Tags:
    """Return all tags of an image but the offsets of its tiles."""
    copied = _COPIED_TO_EVERY_IMAGE if is_overview else _COPIED_TO_EVERY_IMAGE + _COPIED_TO_FULL_IMAGE
    tags = {code: gdal_tags[code] for code in copied if code in gdal_tags}
    rows, columns = image.shape
    tile_rows, tile_columns = tile_shape
    return tags | {
        _NEW_SUBFILE_TYPE: _integer_tag(_LONG, _REDUCED_RESOLUTION if is_overview else _FULL_RESOLUTION),
        _IMAGE_WIDTH: _integer_tag(_LONG, columns),
        _IMAGE_LENGTH: _integer_tag(_LONG, rows),
        _COMPRESSION: _integer_tag(_SHORT, _DEFLATE),
        _PREDICTOR: _integer_tag(_SHORT, _FLOATING_POINT_PREDICTOR),
        _TILE_WIDTH: _integer_tag(_LONG, tile_columns),
        _TILE_LENGTH: _integer_tag(_LONG, tile_rows),
        _TILE_BYTE_COUNTS: _integer_tag(_LONG, image.tile_bytes),
    }


def _integer_tag(value_type: int, values: ArrayLike) -> Tag:
    """Return a tag that holds one or more unsigned integers."""
    dtype = f"<u{_TYPE_BYTES[value_type]}"
    return Tag(value_type, np.asarray(values, dtype).tobytes())


def _directory(tags: Tags, variant: _Variant, start: int, is_last: bool) -> bytes:
    """Return the directory of one image, which is to stand `start` bytes into the file.

    It holds the number of entries, the entries, the offset of the next directory, and then the values that are too
    long for their entries. An entry holds a tag's code, its type, its number of values, and the values or their offset.
    """
    code_and_type = struct.Struct("<HH")
    offset = struct.Struct(variant.offset_format)
    entry_count = struct.pack(variant.entry_count_format, len(tags))
    entry_bytes = code_and_type.size + 2 * offset.size
    long_values_start = start + len(entry_count) + len(tags) * entry_bytes + offset.size
    entries = bytearray()
    long_values = bytearray()
    for code, tag in sorted(tags.items()):
        value_count = len(tag.content) // _TYPE_BYTES[tag.value_type]
        entries += code_and_type.pack(code, tag.value_type)
        entries += offset.pack(value_count)
        if len(tag.content) <= offset.size:
            entries += tag.content.ljust(offset.size, b"\0")
        else:
            entries += offset.pack(long_values_start + len(long_values))
            long_values += tag.content
            if len(tag.content) % 2:
                # Every offset must be even.
                long_values += b"\0"
    next_directory = 0 if is_last else long_values_start + len(long_values)
    return b"".join([entry_count, entries, offset.pack(next_directory), long_values])
