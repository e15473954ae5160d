"""What the writing of any Dataset shares: its checks, its workers and its progress bar."""

import math
from dataclasses import replace
from pathlib import Path

import xarray as xr
from tqdm import tqdm

from siamsun.core.cf import space_dims
from siamsun.core.limits import Size
from siamsun.core.paths import PathLike, files_among
from siamsun.errors import InputError, some
from siamsun.options.declared import WriteOptions
from siamsun.writers import formats
from siamsun.writers.conform import conformed
from siamsun.writers.stream import runner
from siamsun.writers.targets import check_room, output_path

_BAR_FORMAT = "{l_bar}{bar}| {elapsed} gone, {remaining} to go"


def write_dataset(given: xr.Dataset | xr.DataArray, path: PathLike, options: WriteOptions) -> list[Path]:
    """Compute a Dataset while writing it in the format that the path asks for, and return what was written."""
    suffix = Path(path).suffix.lower()
    inputs = [*_input_files(given), *_opened_files(given)]
    as_folder = given.attrs.get("siamsun_product") in formats.FOLDERS and suffix not in formats.DATASETS
    target = output_path(path, None if as_folder else formats.DATASETS, inputs)
    data, not_maps = conformed(given)
    if not_maps and (as_folder or suffix.startswith(".tif")):
        raise InputError(
            f"A GeoTIFF holds only maps, and {some(not_maps)} lack the rows or the columns. Write .nc or .zarr."
        )
    if data.data_vars:
        size = replace(size_of(data), kept=_kept_share(given))
        check_room(size, target, "" if as_folder else suffix)
    total_values = sum(variable.size for variable in data.data_vars.values())
    with (
        tqdm(total=total_values, disable=not options["progress"], leave=False, bar_format=_BAR_FORMAT) as bar,
        runner(options["workers"], options["scheduler"], bar.update) as running,
    ):
        write = formats.writer(formats.ATLAS_FOLDER if as_folder else formats.DATASETS[suffix])
        written = write(data, target, running, inputs)
    return written or [target]


def size_of(data: xr.Dataset) -> Size:
    """Return the size of a Dataset whose variables are all maps."""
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
    return Size(variables, steps, members, rows, columns, _kept_share(data))


def _input_files(data: xr.Dataset | xr.DataArray) -> list[str]:
    """Return the files from which siamsun computed the data."""
    return list(data.encoding.get("siamsun_inputs", ()))


def _opened_files(data: xr.Dataset | xr.DataArray) -> list[str]:
    """Return the files that xarray opened to read the data."""
    return files_among([data.encoding.get("source")])


def _kept_share(data: xr.Dataset | xr.DataArray) -> float:
    """Return the share of the cells that is not masked, or 1 if that is not known."""
    return data.encoding.get("siamsun_kept", 1.0)
