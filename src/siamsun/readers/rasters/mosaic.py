"""Tiles on one lattice, read as one raster."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from rasterio import Affine

from siamsun.core.grid import Grid, overlap
from siamsun.core.projection import crs_of, pyproj_crs
from siamsun.errors import InputError, counted, notify
from siamsun.interpolation.locating import Axes
from siamsun.readers.rasters.file import BandLabels, RasterFile, centres_of, grid_of
from siamsun.readers.rasters.lengths import metres_in
from siamsun.readers.rasters.voids import is_void

# A tile is on the lattice if none of its edges strays from it by more than this share of a cell.
_MOST_STRAY_CELLS = 0.1
# At most this many overlaps are compared, the largest first, each in a square of at most this many cells on a side.
_COMPARED_OVERLAPS = 24
_COMPARED_SIDE = 256
# Two values differ if they are further apart than this share of the larger, and two tiles if this share of them does.
_DIFFERENT_SHARE = 0.02
_MERGE = "Merge them into one raster first, as with gdalwarp."


class _Tile(NamedTuple):
    """A raster, with the rows and columns of the mosaic that it holds. They count from the south-west."""

    file: RasterFile
    rows: slice
    columns: slice


@dataclass(frozen=True)
class Mosaic(RasterFile):
    """The rectangle around some tiles. Cells that no tile holds are nodata."""

    tiles: tuple[_Tile, ...] = field(compare=False)
    transform: Affine

    @classmethod
    def of(cls, label: str, files: Sequence[RasterFile], cells_only: bool) -> "Mosaic":
        """Put tiles together, and refuse those that do not fit. With `cells_only`, their values do not matter."""
        grids = [file.grid() for file in files]
        first, lattice = files[0], grids[0]
        for file, grid in zip(files[1:], grids[1:], strict=True):
            _require_same_cells(file, grid, first, lattice)
            if not cells_only:
                _require_same_values(file, first)
        bounds = np.array([grid.bounds for grid in grids])
        west, south, _, _ = bounds.min(axis=0).tolist()
        _, _, _, north = bounds.max(axis=0).tolist()
        tiles = []
        for file, (tile_west, tile_south, _, _) in zip(files, bounds, strict=True):
            row = round((tile_south - south) / lattice.height)
            column = round((tile_west - west) / lattice.width)
            row_count, column_count = file.shape
            tiles.append(_Tile(file, slice(row, row + row_count), slice(column, column + column_count)))
        if not cells_only:
            _check_overlaps(tiles)
        return cls(
            label=label,
            identity=tuple(file.identity for file in files),
            shape=(max(tile.rows.stop for tile in tiles), max(tile.columns.stop for tile in tiles)),
            band_count=first.band_count,
            dtype=first.dtype,
            units=max((file.units for file in files), key=bool),
            crs=first.crs,
            tiles=tuple(tiles),
            transform=Affine(lattice.width, 0, west, 0, -lattice.height, north),
        )

    def cells(self) -> Axes:
        """Return the centres of the cells."""
        return centres_of(self.label, self.transform, self.shape, self.crs)

    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up."""
        return grid_of(self.transform, self.shape, crs_of(self.label, self.crs or 4326))

    def placement(self) -> Affine:
        """Return the transform, which has north up."""
        return self.transform

    def band_labels(self) -> BandLabels:
        """Return the labels of the bands, and refuse tiles that differ in them."""
        first, *others = (tile.file for tile in self.tiles)
        labels = first.band_labels()
        for file in others:
            if self.band_count > 1 and file.band_labels().texts != labels.texts:
                raise InputError(
                    f"{file.label} dates or names its bands otherwise than {first.label}. Make them alike."
                )
        return labels

    def read(self, rows: slice, columns: slice, first_band: bool = False) -> np.ndarray:
        """Return (band, row, column) values. Where tiles overlap, the first that has more than a filler counts."""
        band_count = 1 if first_band else self.band_count
        values = np.full((band_count, rows.stop - rows.start, columns.stop - columns.start), np.nan, np.float32)
        for tile in self.tiles:
            down, across = overlap(rows, tile.rows), overlap(columns, tile.columns)
            if down is None or across is None:
                continue
            from_tile = tile.file.read(down.in_second, across.in_second, first_band)
            so_far = values[:, down.in_first, across.in_first]
            is_open = np.isnan(so_far)
            if not is_open.all():
                is_open |= _is_filler(so_far) & ~_is_filler(from_tile)
            np.copyto(so_far, from_tile, where=is_open)
        return values


def _is_filler(values: np.ndarray) -> np.ndarray:
    """Say which values may only fill out a tile's rectangle: nodata, tagged or not, and zeros."""
    return np.isnan(values) | (values == 0) | is_void(values)


def _require_same_cells(file: RasterFile, grid: Grid, first: RasterFile, lattice: Grid) -> None:
    """Refuse a tile whose cells are not on the lattice of the first."""
    crs, first_crs = pyproj_crs(grid.crs), pyproj_crs(lattice.crs)
    if grid.crs != lattice.crs and not crs.equals(first_crs, ignore_axis_order=True):
        raise InputError(f"{file.label} is in {crs.name}, and {first.label} in {first_crs.name}. {_MERGE}")
    cell = np.array([lattice.width, lattice.height])
    near_corner, far_corner = (np.reshape(grid.bounds, (2, 2)) - lattice.origin) / cell
    if np.abs(far_corner - near_corner - grid.shape[::-1]).max() > _MOST_STRAY_CELLS:
        raise InputError(
            f"{file.label} has cells of {grid.width:.7g} by {grid.height:.7g}, and {first.label} of "
            f"{lattice.width:.7g} by {lattice.height:.7g}. {_MERGE}"
        )
    stray = np.abs(near_corner - near_corner.round()).max()
    if stray > _MOST_STRAY_CELLS:
        raise InputError(f"{file.label} has cells that lie {stray:.2f} of a cell off those of {first.label}. {_MERGE}")


def _require_same_values(file: RasterFile, first: RasterFile) -> None:
    """Refuse a tile that has other bands than the first, or another unit."""
    advice = "Name only the tiles of one raster, as with a pattern."
    if file.band_count != first.band_count:
        raise InputError(
            f"{file.label} has {counted(file.band_count, 'band')}, and {first.label} {first.band_count}. {advice}"
        )
    unit, first_unit = (tile.units or tile.vertical_unit for tile in (file, first))
    if (metres_in(unit) or unit) != (metres_in(first_unit) or first_unit):
        raise InputError(
            f"{file.label} is in {unit or 'no unit'}, and {first.label} in {first_unit or 'none'}. {advice}"
        )


def _check_overlaps(tiles: Sequence[_Tile]) -> None:
    """Refuse different rasters of the same place, and give notice of tiles that disagree along their seams."""
    starts = np.array([(tile.rows.start, tile.columns.start) for tile in tiles])
    stops = np.array([(tile.rows.stop, tile.columns.stop) for tile in tiles])
    areas = (stops - starts).prod(axis=1)
    overlaps = []
    for index in range(len(tiles)):
        shared_sides = np.minimum(stops[:index], stops[index]) - np.maximum(starts[:index], starts[index])
        shares = shared_sides.clip(0).prod(axis=1) / np.minimum(areas[:index], areas[index])
        overlaps += [(shares[earlier], earlier, index) for earlier in np.flatnonzero(shares).tolist()]
    for share, earlier, later in sorted(overlaps, reverse=True)[:_COMPARED_OVERLAPS]:
        first, second = tiles[earlier], tiles[later]
        if not _differ(first, second):
            continue
        if share > 0.5:
            raise InputError(
                f"{first.file.label} and {second.file.label} have different values in the same cells, so they are not "
                "tiles of one raster. Name one file, or its tiles by a pattern. To make bands of them, use "
                "gdalbuildvrt -separate."
            )
        notify(f"{first.file.label} and {second.file.label} differ where they overlap. The first one counts there.")
        return


def _differ(first: _Tile, second: _Tile) -> bool:
    """Say whether two tiles have different values in the middle of their overlap."""
    down, across = overlap(first.rows, second.rows), overlap(first.columns, second.columns)
    assert down is not None
    assert across is not None
    ours = first.file.read(_middle(down.in_first), _middle(across.in_first), first_band=True)
    theirs = second.file.read(_middle(down.in_second), _middle(across.in_second), first_band=True)
    both = ~_is_filler(ours) & ~_is_filler(theirs)
    ours, theirs = ours[both], theirs[both]
    is_different = np.abs(ours - theirs) > _DIFFERENT_SHARE * np.maximum(np.abs(ours), np.abs(theirs))
    return bool(is_different.sum() > _DIFFERENT_SHARE * is_different.size)


def _middle(axis: slice) -> slice:
    """Return the middle part of some rows or columns, as many as are compared."""
    spare = max(axis.stop - axis.start - _COMPARED_SIDE, 0) // 2
    return slice(axis.start + spare, axis.stop - spare)
