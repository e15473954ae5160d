"""A raster that GDAL reads, such as a GeoTIFF or a VRT."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr
from rasterio import Affine
from rasterio.crs import CRS
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import CRSError
from rasterio.io import DatasetReader
from rasterio.windows import Window

from siamsun.core.grid import Grid
from siamsun.core.projection import crs_of
from siamsun.errors import InputError
from siamsun.interpolation.locating import Axes
from siamsun.readers.netcdf.files import valid_range, within
from siamsun.readers.netcdf.space import MOST_TURN_CELLS, rotated
from siamsun.readers.rasters.bands import labels_along
from siamsun.readers.rasters.file import BAND, BandLabels, RasterFile, centres_of, from_other_end, grid_of, starting_at
from siamsun.readers.rasters.gdal_access import files_of, opened, require_proj_database
from siamsun.readers.rasters.lengths import metres_in
from siamsun.readers.seen import SeenFile, identity_of

# GDAL keeps each band's place along a dimension of NetCDF in a tag that begins so.
_DIMENSION_TAG = "NETCDF_DIM_"


@dataclass(frozen=True)
class GdalFile(RasterFile):
    """A raster whose cells an affine transform places in its CRS."""

    transform: Affine
    """From the stored column and row to x and y. Its terms `a` and `e` are a cell's signed width and height, `c` and
    `f` the first corner, and `b` and `d` the rotation."""
    file: SeenFile
    """The path at which GDAL found the CRS, which may be that of a link."""
    value_bands: tuple[int, ...]
    """GDAL's numbers of the bands of values, which count from 1."""
    alpha_bands: tuple[int, ...]

    @classmethod
    def open(cls, label: str, path: Path) -> "GdalFile":
        """Describe the file, and close it again."""
        # GDAL looks for files such as a .prj beside the path that it is given, and a link may or may not have them.
        candidates = [path]
        if path.is_symlink():
            candidates = sorted([path, path.resolve()], key=lambda candidate: -_file_count(label, candidate))
        for candidate in candidates:
            with opened(label, candidate) as dataset:
                crs = _named_crs(dataset)
                if dataset.count:
                    require_proj_database(label, crs)
                if crs is not None and dataset.count and not dataset.transform.is_identity:
                    return cls._of(label, candidate, dataset, crs)
        raise InputError(f"{label} names no CRS or no position. Assign them, as with gdal_edit -a_srs EPSG:32647.")

    @classmethod
    def _of(cls, label: str, path: Path, dataset: DatasetReader, crs: CRS) -> "GdalFile":
        meanings = dict(zip(dataset.indexes, dataset.colorinterp, strict=True))
        # The first band holds values, whatever it is called.
        alpha_bands = tuple(band for band in dataset.indexes[1:] if meanings[band] == ColorInterp.alpha)
        value_bands = tuple(band for band in dataset.indexes if band not in alpha_bands)
        return cls(
            label=label,
            identity=identity_of(files_of(dataset)),
            shape=dataset.shape,
            band_count=len(value_bands),
            dtype=dataset.dtypes[0],
            units=dataset.units[0] or _tagged_length_unit(dataset),
            crs=crs.to_wkt(),
            transform=_without_rotation_noise(dataset.transform, dataset.shape),
            # Only a link to the file itself is kept, since the folders above it hold the same files either way.
            file=SeenFile.of(path.parent.resolve() / path.name),
            value_bands=value_bands,
            alpha_bands=alpha_bands,
        )

    def cells(self) -> Axes:
        """Return the centres of the cells. A rotated raster is refused."""
        return centres_of(self.label, self._upright_placement(), self.shape, self.crs)

    def grid(self) -> Grid:
        """Return the cells as a regular grid with north up. A rotated raster is refused."""
        return grid_of(self._upright_placement(), self.shape, crs_of(self.label, self.crs))

    def placement(self) -> Affine:
        """Return the stored transform, turned so that it begins in the north-west."""
        rows, columns = self.shape
        placement = self.transform
        if not self._is_north_first:
            placement = starting_at(placement, 0, rows, row_step=-1)
        if self._is_east_first:
            placement = starting_at(placement, columns, 0, column_step=-1)
        return placement

    def band_labels(self) -> BandLabels:
        """Return the places of the bands along a dimension that they had in NetCDF, or else their descriptions."""
        with opened(self.label, self.file.path) as dataset:
            descriptions = tuple(dataset.descriptions[band - 1] or "" for band in self.value_bands)
            file_tags = dataset.tags()
            band_tags = [dataset.tags(band) for band in self.value_bands]
        for key in band_tags[0]:
            steps = [tags.get(key, "") for tags in band_tags]
            if key.startswith(_DIMENSION_TAG) and len(set(steps)) > 1:
                with suppress(ValueError):
                    numbers = np.array(steps, float)
                    dim = key.removeprefix(_DIMENSION_TAG)
                    attrs = {name: file_tags.get(f"{dim}#{name}") for name in ("units", "calendar")}
                    stated = {name: value for name, value in attrs.items() if value}
                    return labels_along(xr.Dataset(coords={dim: (dim, numbers, stated)}), dim, self.label)
        return BandLabels(BAND, descriptions)

    def read(self, rows: slice, columns: slice, first_band: bool = False) -> np.ndarray:
        """Return (band, row, column) float32 values, with their scale and offset applied.

        They are NaN wherever the nodata value, a mask, an alpha band or a valid range kept from NetCDF says so.
        """
        self.file.require_unchanged()
        bands = self.value_bands[:1] if first_band else self.value_bands
        window = Window.from_slices(*self._stored_window(rows, columns))
        with opened(self.label, self.file.path) as dataset, self._refusing_damage():
            values = np.array([_band_values(dataset, band, window) for band in bands])
            # GDAL itself heeds an alpha band only in pictures, and not in the rasters of heights that gdalwarp writes.
            for band in self.alpha_bands:
                values[:, dataset.read(band, window=window) == 0] = np.nan
        row_step = -1 if self._is_north_first else 1
        column_step = -1 if self._is_east_first else 1
        return values[:, ::row_step, ::column_step]

    def _upright_placement(self) -> Affine:
        if self.transform.b or self.transform.d:
            raise rotated(self.label)
        return self.placement()

    @property
    def _is_north_first(self) -> bool:
        return self.transform.e < 0

    @property
    def _is_east_first(self) -> bool:
        return self.transform.a < 0

    def _stored_window(self, rows: slice, columns: slice) -> tuple[slice, slice]:
        """Return where the file stores the rows and columns that count from the south-west."""
        row_count, column_count = self.shape
        if self._is_north_first:
            rows = from_other_end(rows, row_count)
        if self._is_east_first:
            columns = from_other_end(columns, column_count)
        return rows, columns


def _file_count(label: str, path: Path) -> int:
    """Return the number of files, sidecars included, that GDAL finds for a raster at this path."""
    with opened(label, path) as dataset:
        return len(files_of(dataset))


def _band_values(dataset: DatasetReader, band: int, window: Window) -> np.ndarray:
    """Return the (row, column) float32 values of one band, unpacked and with NaN for nodata."""
    stored = dataset.read(band, window=window, masked=True)
    scale, offset = dataset.scales[band - 1], dataset.offsets[band - 1]
    unpacked = stored.data if (scale, offset) == (1, 0) else stored.data.astype(float) * scale + offset
    # A float64 nodata value may lie beyond the range of float32.
    with np.errstate(over="ignore"):
        values = unpacked.astype(np.float32)
        is_nodata = np.ma.getmaskarray(stored)
        nodata = dataset.nodatavals[band - 1]
        if nodata is not None and MaskFlags.nodata not in dataset.mask_flag_enums[band - 1]:
            # A mask of the file's own makes GDAL overlook its nodata value.
            is_nodata = is_nodata | (stored.data == nodata)
    values[is_nodata] = np.nan
    return within(values, valid_range(dataset.tags() | dataset.tags(band), scale, offset))


def _without_rotation_noise(transform: Affine, shape: tuple[int, int]) -> Affine:
    """Return a transform without its rotation if that moves no cell noticeably, and else as it is."""
    rows, columns = shape
    moves_along_x = abs(transform.b) * rows > MOST_TURN_CELLS * abs(transform.a)
    moves_along_y = abs(transform.d) * columns > MOST_TURN_CELLS * abs(transform.e)
    if moves_along_x or moves_along_y:
        return transform
    return Affine(transform.a, 0, transform.c, 0, transform.e, transform.f)


def _named_crs(dataset: DatasetReader) -> CRS | None:
    """Return the file's own CRS, or else the one in a tag `crs`, which xarray's attributes may have left."""
    if dataset.crs is None and dataset.count:
        tags = dataset.tags() | dataset.tags(1)
        with suppress(KeyError, CRSError):
            return CRS.from_user_input(tags["crs"])
    return dataset.crs


def _tagged_length_unit(dataset: DatasetReader) -> str:
    """Return the unit of length in a tag `units`, which xarray's attributes may have left, or else ""."""
    unit = (dataset.tags() | dataset.tags(1)).get("units", "")
    return unit if metres_in(unit) else ""
