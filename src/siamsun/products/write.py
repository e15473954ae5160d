"""One function that writes anything that siamsun returns."""

from pathlib import Path
from typing import Unpack

import pandas as pd

from siamsun.errors import InputError
from siamsun.options.declared import Output, Result, WriteOptions
from siamsun.options.signature import public
from siamsun.writers import formats
from siamsun.writers.targets import output_path


@public
def write(data: Result, path: Output, **options: Unpack[WriteOptions]) -> list[Path]:
    """Write a Dataset (.nc, .tif, .zarr, or for the atlas a folder), a table (.csv, .gpkg, or for a site's hours .epw)
    or a figure (.png, .pdf, .svg), and return what was written. The output appears whole or not at all.

    A Dataset is computed as it is written: on `scheduler`, which may also be a dask Client; on the current Client if
    there is one; or else on local threads.

    Examples
    --------
    >>> cube = siamsun.ensemble(res=0.5, members=20, step="month")
    >>> files = siamsun.write(cube.mean("realization").sel(time="2023-08"), "august.tif")
    """
    suffix = Path(path).suffix.lower()
    if options["format"] and not (isinstance(data, pd.DataFrame) and suffix == ".csv"):
        raise InputError(f"--format sam writes a site's hours as .csv, which {path} is not.")
    if isinstance(data, pd.DataFrame):
        target = output_path(path, formats.TABLES, data.attrs.get("siamsun_inputs", ()))
        formats.writer(formats.SAM if options["format"] else formats.TABLES[suffix])(data, target)
    elif hasattr(data, "savefig"):
        formats.writer("figures:write")(data, target := output_path(path, formats.FIGURES), suffix)
    elif hasattr(data, "coords"):
        return formats.writer("datasets:write_dataset")(data, path, options)
    else:
        raise InputError(f"siamsun.write takes a Dataset, a DataFrame or a Figure, not a {type(data).__name__}.")
    return [target]
