"""One function that writes anything that siamsun returns."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from siamsun.errors import InputError, notify, some
from siamsun.io import frames
from siamsun.io.limits import GDAL_NETCDF_BANDS, Size, check_room
from siamsun.io.paths import (
    CUBE_SUFFIXES,
    PICTURE_SUFFIXES,
    TABLE_SUFFIXES,
    PathLike,
    files_among,
    output_path,
)
from siamsun.io.publish import new_file, publish_files, staging
from siamsun.variables import VARIABLES

if TYPE_CHECKING:
    import xarray as xr

    from siamsun.io.stream import Runner


def write(
    data: Any, path: PathLike, *, workers: int | None = None, scheduler: Any = None, progress: bool = False
) -> list[Path]:
    """Write a Dataset (.nc, .tif, .zarr, or for the atlas a folder), a table (.csv, .gpkg) or a figure (.png, .pdf,
    .svg), and return what was written. The output appears whole or not at all.

    A Dataset may have been sliced or reduced. It is computed as it is written: on `scheduler` (an address or a
    dask Client), on the current Client if there is one, or else on `workers` local threads.
    """
    suffix = Path(path).suffix.lower()
    if isinstance(data, pd.DataFrame):
        target = output_path(path, TABLE_SUFFIXES, data.attrs.get("siamsun_inputs", ()))
        (frames.write_csv if suffix == ".csv" else frames.write_geopackage)(data, target)
    elif hasattr(data, "savefig"):
        from siamsun.io import pictures

        with new_file(target := output_path(path, PICTURE_SUFFIXES)) as staged:
            pictures.save(data, staged, suffix)
    elif hasattr(data, "coords"):
        return _write_cube(data, path, suffix, workers, scheduler, progress)
    else:
        raise InputError(f"siamsun.write takes a Dataset, a DataFrame or a Figure, not a {type(data).__name__}.")
    return [target]


def _write_cube(
    given: Any, path: PathLike, suffix: str, workers: int | None, scheduler: Any, progress: bool
) -> list[Path]:
    from tqdm import tqdm

    from siamsun.io.cf import conformed
    from siamsun.io.stream import runner

    inputs = [*given.encoding.get("siamsun_inputs", ()), *files_among([given.encoding.get("source")])]
    folder = given.attrs.get("siamsun_product") == "atlas" and suffix not in CUBE_SUFFIXES
    target = output_path(path, None if folder else CUBE_SUFFIXES, inputs)
    data = conformed(given)
    data.encoding = given.encoding
    size = size_of_dataset(data)
    check_room(size, target, "" if folder else suffix)
    if suffix == ".nc" and (bands := size.steps * size.members) > GDAL_NETCDF_BANDS:
        notify(
            f"{target.name} has {bands:,} bands, and GDAL and QGIS show only the first {GDAL_NETCDF_BANDS:,}. "
            "xarray and CDO read all."
        )
    total = sum(variable.size for variable in data.data_vars.values())
    with (
        tqdm(
            total=total,
            disable=not progress,
            leave=False,
            bar_format="{l_bar}{bar}| {elapsed} gone, {remaining} to go",
        ) as bar,
        runner(workers, scheduler, bar.update) as running,
    ):
        if folder:
            from siamsun.io.atlas_folder import write_atlas

            bar.total *= 2
            write_atlas(data, target, running, inputs)
        elif suffix == ".zarr":
            from siamsun.io.zarr_store import write_zarr

            write_zarr(data, target, running)
        elif suffix == ".nc":
            from siamsun.io.netcdf import write_netcdf

            with new_file(target) as staged:
                write_netcdf(data, staged, running)
        else:
            return _write_geotiffs(data, target, running, inputs)
    return [target]


def size_of_dataset(data: "xr.Dataset") -> Size:
    rows, columns, members = data.sizes["lat"], data.sizes["lon"], data.sizes.get("realization", 1)
    steps = [v.size // (rows * columns * v.sizes.get("realization", 1)) for v in data.data_vars.values()]
    # In an atlas, most variables have a single step.
    return Size(
        -(-sum(steps) // max(steps)),
        max(steps),
        members,
        rows,
        columns,
        data.encoding.get("siamsun_kept", 1.0),
    )


def _write_geotiffs(data: "xr.Dataset", target: Path, runner: "Runner", inputs: Collection[str]) -> list[Path]:
    from siamsun.io import geotiff, qgis

    targets = {
        key: target.with_name(name) for key, name in geotiff.file_names(data, target.stem, target.suffix).items()
    }
    for path in targets.values():
        output_path(path, (target.suffix.lower(),), inputs)
    with staging(target.parent) as stage:
        staged = {key: stage / f"{i}.unfinished" for i, key in enumerate(targets)}
        moves = {staged[key]: path for key, path in targets.items()}
        for raster in geotiff.write_geotiffs(data, staged, runner):
            # A style that the user saved in place of ours is theirs.
            style = moves[raster.path].with_suffix(".qml")
            if not style.exists() or (style.is_file() and qgis.STYLE_MARK.encode() in style.read_bytes()):
                qgis.write_style(raster, raster.path.with_suffix(".style"))
                moves[raster.path.with_suffix(".style")] = style
        publish_files(moves)
    member_file = re.compile(
        rf"{re.escape(target.stem)}_({'|'.join(VARIABLES)})(_m\d{{3,}})?{re.escape(target.suffix)}"
    )
    if older := sorted(
        {e.name for e in target.parent.iterdir() if member_file.fullmatch(e.name)} - {p.name for p in targets.values()}
    ):
        notify(f"{some(older)} in the same folder are not from this run, and were left as they are.")
    return list(targets.values())
