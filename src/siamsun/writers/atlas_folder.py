"""Writing the atlas as a folder of NetCDF, styled GeoTIFFs, a QGIS project and a picture."""

import json
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import xarray as xr

from siamsun.core.variables import COEFFICIENT_LAYERS, COEFFICIENTS, EXCEEDANCE, LAYERS, MONTHLY_LAYERS
from siamsun.errors import InputError, notify, some
from siamsun.readers import builtin
from siamsun.version import FORMAT_VERSION
from siamsun.writers import pictures, qgis
from siamsun.writers.conform import conformed
from siamsun.writers.geotiff import Raster, write_geotiffs
from siamsun.writers.netcdf import write_netcdf
from siamsun.writers.publish import new_folder
from siamsun.writers.stream import Runner
from siamsun.writers.targets import refuse_inputs

MANIFEST = "siamsun.json"
_FIXED = ("coefficients.nc", "climatology.nc", "siamsun.qgz", "overview.png", "provinces.geojson", "stations.geojson")


def _stem(name: str) -> str:
    return f"{name}_monthly" if name in MONTHLY_LAYERS else name


def _group(name: str) -> str:
    if name.endswith("_annual") or name == "optimal_tilt":
        return "Annual means"
    if name in EXCEEDANCE:
        return "Exceedance"
    if name in MONTHLY_LAYERS:
        return "Monthly means (band 1 is January)"
    return "Coefficients" if name in COEFFICIENTS else "Errors"


def _ours(folder: Path) -> set[str]:
    """The files that an earlier run wrote here."""
    try:
        listed = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))["files"]
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return {entry.name for entry in folder.iterdir() if entry.name in (*listed, MANIFEST) and entry.is_file()}


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: Collection[str]) -> None:
    if missing := [name for name in LAYERS if name not in data]:
        raise InputError(
            f"An atlas folder needs every layer, and {some(missing)} are missing. Write .nc or .tif instead."
        )
    names = [str(name) for name in data.data_vars if name in LAYERS or name in COEFFICIENT_LAYERS]
    if extra := [name for name in data.data_vars if name not in names]:
        notify(
            f"An atlas folder has fixed layers, so {some(extra)} was left out. Write it to a .nc or .tif of its own."
        )
    rasters = [name for name in names if name in LAYERS or name in COEFFICIENTS]
    files = [*_FIXED, *(_stem(name) + suffix for name in rasters for suffix in (".tif", ".qml"))]
    if target.exists():
        refuse_inputs((target / name for name in {*files, *_ours(target)}), inputs)
        if foreign := sorted({name for name in (*files, MANIFEST) if (target / name).exists()} - _ours(target)):
            raise InputError(
                f"{target} has {some(foreign)}, which siamsun did not write. Move them, or choose another folder."
            )
    with new_folder(target, _ours) as folder:
        written: list[Raster] = []
        for file, chosen in (
            ("coefficients.nc", [name for name in names if name in COEFFICIENT_LAYERS]),
            ("climatology.nc", [name for name in names if name in LAYERS]),
        ):
            if not chosen:
                continue
            others = data.drop_vars([name for name in data.data_vars if name not in chosen])
            write_netcdf(others.drop_dims("time") if file == "coefficients.nc" else others, folder / file, runner)
            # The rest is made from the file, so nothing is computed twice. No cluster need see that file.
            with xr.open_dataset(folder / file, cache=False) as stored:
                written += _write_rasters(
                    conformed(stored), [name for name in chosen if name in rasters], folder, runner
                )
        _write_map_files(data, written, folder)
        manifest = {"siamsun_format": FORMAT_VERSION, "command": data.attrs.get("command"), "files": sorted(files)}
        (folder / MANIFEST).write_text(json.dumps(manifest, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def _write_rasters(stored: xr.Dataset, names: list[str], folder: Path, runner: Runner) -> list[Raster]:
    rasters = []
    for name in names:
        rasters += write_geotiffs(stored, {(name, 0): folder / f"{_stem(name)}.tif"}, replace(runner, start=_here))
        qgis.write_style(rasters[-1], rasters[-1].path.with_suffix(".qml"))
    return rasters


def _here(graph: dict, keys: list) -> Any:
    from dask.local import get_sync

    return lambda: get_sync(graph, keys)


def _write_features(path: Path, features: list[dict]) -> None:
    collection = {"type": "FeatureCollection", "features": features}
    path.write_text(json.dumps(collection, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")


def _write_map_files(data: xr.Dataset, rasters: list[Raster], folder: Path) -> None:
    stations = json.loads(data.attrs["stations"])
    points = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Point", "coordinates": [lon, lat]}}
        for name, lat, lon in zip(stations["station"], stations["lat"], stations["lon"], strict=True)
    ]
    _write_features(folder / "stations.geojson", points)
    _write_features(folder / "provinces.geojson", builtin.provinces())
    groups: dict[str, list[Raster]] = {_group(name): [] for name in ("ghi_annual", "ghi_p90", "ghi_se", "ghi", "c0")}
    for raster in rasters:
        groups[_group(raster.name)].append(raster)
    lat, lon = data["lat_bnds"].to_numpy(), data["lon_bnds"].to_numpy()
    box = (float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max()))
    qgis.write_project(folder / "siamsun.qgz", data.attrs["title"], groups, box)
    notes = "No terrain shading. Outlines: Natural Earth and DCW-GMT."
    caption = f"{data.attrs['summary']} {notes} Made with {data.attrs['source']}."
    with xr.open_dataset(folder / "climatology.nc", cache=False) as stored:
        pictures.write(pictures.overview_figure(stored, stations, caption), folder / "overview.png", ".png")
