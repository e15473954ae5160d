"""What the writing of any Dataset shares: its checks, its workers and its progress bar."""

from pathlib import Path
from typing import Any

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

_BAR = "{l_bar}{bar}| {elapsed} gone, {remaining} to go"


def write_dataset(given: Any, path: PathLike, options: WriteOptions) -> list[Path]:
    suffix = Path(path).suffix.lower()
    inputs = [*given.encoding.get("siamsun_inputs", ()), *files_among([given.encoding.get("source")])]
    folder = given.attrs.get("siamsun_product") in formats.FOLDERS and suffix not in formats.DATASETS
    target = output_path(path, None if folder else formats.DATASETS, inputs)
    data = conformed(given)
    data.encoding = given.encoding | data.encoding
    if (flat := data.encoding["siamsun_flat"]) and (folder or suffix.startswith(".tif")):
        raise InputError(
            f"A GeoTIFF holds only maps, and {some(flat)} lack the rows or the columns. Write .nc or .zarr."
        )
    if data.data_vars:
        check_room(size_of(data), target, "" if folder else suffix)
    total = sum(variable.size for variable in data.data_vars.values())
    with (
        tqdm(total=total, disable=not options["progress"], leave=False, bar_format=_BAR) as bar,
        runner(options["workers"], options["scheduler"], bar.update) as running,
    ):
        write = formats.writer(formats.ATLAS_FOLDER if folder else formats.DATASETS[suffix])
        return write(data, target, running, inputs) or [target]


def size_of(data: xr.Dataset) -> Size:
    (rows, columns), members = (data.sizes[dim] for dim in space_dims(data)), data.sizes.get("realization", 1)
    steps = [v.size // (rows * columns * v.sizes.get("realization", 1)) for v in data.data_vars.values()]
    # In an atlas, most variables have a single step.
    variables = -(-sum(steps) // max(steps))
    return Size(variables, max(steps), members, rows, columns, data.encoding.get("siamsun_kept", 1.0))
