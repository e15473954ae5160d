"""What the writing of any Dataset shares: its checks, its workers and its progress bar."""

import math
from collections.abc import Collection
from pathlib import Path

import xarray as xr
from tqdm import tqdm

from siamsun.core.cf import UNMASKED_SHARE, space_dims
from siamsun.core.limits import Size
from siamsun.core.paths import PathLike
from siamsun.errors import InputError, notify, some
from siamsun.options.others import WriteOptions
from siamsun.writers import formats
from siamsun.writers.conform import Conformed, conformed
from siamsun.writers.stream import runner
from siamsun.writers.targets import check_room, output_path

_BAR_FORMAT = "{l_bar}{bar}| {elapsed} gone, {remaining} to go"


def write_dataset(
    given: xr.Dataset | xr.DataArray, path: PathLike, options: WriteOptions, inputs: Collection[str]
) -> list[Path]:
    """Compute a Dataset while writing it in the format that the path asks for, and return what was written.

    None of the files in `inputs` is ever replaced.
    """
    suffix = Path(path).suffix.lower()
    as_folder = given.attrs.get("siamsun_product") in formats.FOLDER_PRODUCTS and suffix not in formats.DATASETS
    if Path(path).name.strip() and not suffix and not as_folder:
        raise InputError(
            f"{path}: only the maps of atlas or terrain, with their attributes, can be written as a folder. "
            f"Otherwise the suffix picks the format, and must be one of {', '.join(formats.DATASETS)}."
        )
    target = output_path(path, None if as_folder else formats.DATASETS, inputs)
    parts = conformed(given)
    if parts.not_maps and (as_folder or suffix.startswith(".tif")):
        raise InputError(
            f"A GeoTIFF holds only maps, and {some(parts.not_maps)} lack the rows or the columns. Write .nc or .zarr."
        )
    if suffix.startswith(".tif"):
        _check_for_geotiff(parts, target)
    if parts.data.data_vars:
        check_room(_size_of(parts.data, _kept_share(given)), target, "" if as_folder else suffix)
    total_values = sum(array.size for array in parts.data.data_vars.values())
    total_values += sum(variable.size for variable in (parts.not_maps | parts.labels).values())
    with (
        tqdm(total=total_values, disable=not options["progress"], leave=False, bar_format=_BAR_FORMAT) as bar,
        runner(options["workers"], options["scheduler"], bar.update) as running,
    ):
        write = formats.writer(formats.ATLAS_FOLDER if as_folder else formats.DATASETS[suffix])
        written = write(parts.whole(running), target, running, inputs)
    return written or [target]


def _check_for_geotiff(parts: Conformed, target: Path) -> None:
    """Refuse maps of dates, and give a notice of the coordinates for which a GeoTIFF has no place."""
    if dates := [name for name, variable in parts.data.items() if "calendar" in variable.attrs]:
        raise InputError(
            f"A GeoTIFF holds only numbers, and {some(dates)} holds dates. "
            "Write .nc or .zarr, or take a number such as .dt.dayofyear."
        )
    if unplaced := [name for name, label in parts.labels.items() if label.ndim]:
        notify(f"{target.name} has no place for the coordinate {some(unplaced)}. A .nc or .zarr would keep it.")


def _size_of(data: xr.Dataset, kept: float) -> Size:
    """Return the size of a Dataset whose variables are all maps, with this share of their cells kept."""
    row_dim, column_dim = space_dims(data)
    rows, columns = data.sizes[row_dim], data.sizes[column_dim]
    steps_by_variable = []
    for variable in data.data_vars.values():
        values_per_step = rows * columns * variable.sizes.get("realization", 1)
        steps_by_variable.append(variable.size // values_per_step)
    steps = max(steps_by_variable)
    # In an atlas, most variables have a single step. Each counts as a fraction of a variable that has all steps.
    variables = math.ceil(sum(steps_by_variable) / steps)
    members = data.sizes.get("realization", 1)
    return Size(variables, steps, members, rows, columns, kept)


def _kept_share(data: xr.Dataset | xr.DataArray) -> float:
    """Return the share of the cells that is not masked. If that is no longer known, all of them count."""
    return data["crs"].encoding.get(UNMASKED_SHARE, 1.0) if "crs" in data.coords else 1.0
