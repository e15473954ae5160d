"""One function that writes anything that siamsun returns."""

from pathlib import Path
from typing import Unpack, cast

import pandas as pd

from siamsun.core.paths import PathLike
from siamsun.errors import InputError, notify
from siamsun.options.others import WriteOptions
from siamsun.options.positional import OutputArgument, ResultArgument
from siamsun.options.products import defaults
from siamsun.options.signature import public
from siamsun.products.parts import inputs
from siamsun.products.parts.tables import guarded_by_table, with_facts_restored
from siamsun.writers import formats
from siamsun.writers.targets import output_path


@public
def write(data: ResultArgument, path: OutputArgument, **options: Unpack[WriteOptions]) -> list[Path]:
    """Write a Dataset, a table or a figure. The output appears whole or not at all, and never replaces an input.

    A Dataset goes to .nc, .tif or .zarr, or for the atlas and the terrain to a folder. A table goes to .csv or .gpkg,
    or for a site's hours to .epw. A figure goes to .png, .pdf or .svg.

    A Dataset is computed as it is written: on `scheduler`, which may also be a dask Client; on the current Client if
    there is one; or else on local threads.

    Returns
    -------
    list of pathlib.Path
        What was written. That is one file or folder, or a GeoTIFF for each variable and member.

    Examples
    --------
    >>> cube = siamsun.ensemble(res=0.5, members=20, step="month")
    >>> files = siamsun.write(cube.mean("realization").sel(time="2023-08"), "august.tif")
    """
    options = cast(WriteOptions, defaults(WriteOptions) | dict(options))
    suffix = Path(path).suffix.lower()
    for_sam = options["format"] == "sam"
    if for_sam and not (isinstance(data, pd.DataFrame) and suffix == ".csv"):
        raise InputError(f"--format sam writes a site's hours as .csv, which {path} is not.")
    before = inputs.versions_at(path)
    if isinstance(data, pd.DataFrame):
        _notify_of_running_options(options, "table")
        written = [_write_table(with_facts_restored(data), path, for_sam)]
    elif hasattr(data, "savefig"):
        _notify_of_running_options(options, "figure")
        written = [output_path(path, formats.FIGURES, inputs.guarded_by_figure(data))]
        formats.writer("figures:write")(data, written[0], suffix)
    elif hasattr(data, "coords"):
        written = formats.writer("datasets:write_dataset")(data, path, options, inputs.guarded_by_dataset(data))
    else:
        raise InputError(f"siamsun.write takes a Dataset, a DataFrame or a Figure, not a {type(data).__name__}.")
    inputs.note_written(written, before)
    return written


def _notify_of_running_options(options: WriteOptions, kind: str) -> None:
    """Give a notice of each option that serves only the computing of a Dataset. `kind` is what is written instead."""
    for name in ("workers", "scheduler", "progress"):
        if options.get(name):
            notify(f"--{name} was not used: only a Dataset is computed as it is written, and this is a {kind}.")


def _write_table(table: pd.DataFrame, path: PathLike, for_sam: bool) -> Path:
    target = output_path(path, formats.TABLES, guarded_by_table(table))
    writer = formats.SAM if for_sam else formats.TABLES[Path(path).suffix.lower()]
    formats.writer(writer)(table, target)
    return target
