"""The tags that place and describe a GeoTIFF. They are read from a file of one pixel that GDAL writes."""

from typing import Any

import numpy as np
import rasterio
import xarray as xr

from siamsun.core import outline
from siamsun.core.cf import step_labels, transform_of
from siamsun.errors import InputError
from siamsun.writers import tiff_format

# The attributes of the Dataset that each of its GeoTIFFs carries.
_GLOBAL_ATTRS = (
    "title",
    "source",
    "command",
    "references",
    "seed",
    "stations_source",
    "siamsun_version",
    "siamsun_format",
)
# The attributes of a variable that mean nothing in a GeoTIFF.
_LEFT_OUT_ATTRS = ("grid_mapping", "coverage_content_type", "ancillary_variables", "coordinates")


def gdal_tags(data: xr.Dataset, name: str, member_index: int) -> tiff_format.Tags:
    """Return the tags for one member of one variable: its CRS, transform, nodata, bands and metadata."""
    transform = transform_of(data)
    if transform is None:
        raise InputError("A GeoTIFF needs evenly spaced cells, and these have gaps. Write .nc, or select a plain box.")
    labels = _band_labels(data, name)
    metadata = _metadata(data, name, member_index)
    units = data[name].attrs.get("units", "")
    with rasterio.Env(GDAL_PAM_ENABLED="NO"), rasterio.MemoryFile() as file:
        with file.open(
            driver="GTiff",
            width=1,
            height=1,
            count=len(labels),
            crs=data["crs"].attrs["crs_wkt"],
            transform=rasterio.Affine.from_gdal(*transform),
            dtype=data[name].dtype,
            nodata=np.nan,
            interleave="band",
            endianness="little",
            bigtiff="no",
        ) as one_pixel:
            one_pixel.descriptions = labels
            one_pixel.units = [units] * len(labels)
            one_pixel.update_tags(**metadata)
            if outline_attrs := outline.attrs_of(data):
                one_pixel.update_tags(ns=outline.TIFF_DOMAIN, **outline_attrs)
        return tiff_format.tags_of(file.read())


def _band_labels(data: xr.Dataset, name: str) -> list[str]:
    """Return a label for each band. The bands run along a variable's one axis besides members, rows and columns."""
    band_dims = [str(dim) for dim in data[name].dims[:-2] if dim != "realization"]
    if not band_dims:
        return [name]
    if len(band_dims) > 1:
        raise InputError(
            f"A GeoTIFF has one axis of bands, and {name} has {' and '.join(band_dims)}. Write .nc, or select one."
        )
    band_dim = band_dims[0]
    if band_dim == "time":
        return step_labels(data)
    return [f"{band_dim} {value}" for value in data[band_dim].to_numpy()]


def _metadata(data: xr.Dataset, name: str, member_index: int) -> dict[str, Any]:
    """Return the items of GDAL's metadata for one member of one variable."""
    variable = data[name]
    metadata = {key: value for key, value in variable.attrs.items() if key not in _LEFT_OUT_ATTRS}
    if "realization" in variable.dims:
        metadata["realization"] = data["realization"][member_index].item()
    for coord_name, coord in data.coords.items():
        if coord.ndim == 0 and coord_name != "crs":
            metadata[f"coordinate_{coord_name}"] = f"{coord.item()} {coord.attrs.get('units', '')}".strip()
    metadata["variable"] = name
    metadata |= {key: data.attrs[key] for key in _GLOBAL_ATTRS if key in data.attrs}
    return metadata
