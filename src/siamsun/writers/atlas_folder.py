"""Writing the atlas or the terrain's maps as a folder of NetCDF, styled GeoTIFFs, a QGIS project and a picture."""

import json
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

import xarray as xr

from siamsun.core.cf import crs_in, space_dims
from siamsun.core.variables import (
    BY_MONTH,
    COEFFICIENT_LAYERS,
    COEFFICIENTS,
    EXCEEDANCE,
    GROUND_LAYERS,
    LAYERS,
    TERRAIN_LAYERS,
    UNITS,
    attributes,
)
from siamsun.data import builtin
from siamsun.errors import InputError, notify, some
from siamsun.pictures import overviews
from siamsun.readers.outputs import read_thinned
from siamsun.relief.slopes import hillshade
from siamsun.version import FORMAT_VERSION
from siamsun.writers import figures, qgis
from siamsun.writers.geotiff import Raster, geotiffs, in_tiles
from siamsun.writers.netcdf import write_netcdf
from siamsun.writers.publish import new_folder
from siamsun.writers.stream import Runner
from siamsun.writers.targets import refuse_inputs

MANIFEST = "siamsun.json"
_FIXED = ("siamsun.qgz", "overview.png", "provinces.geojson", "stations.geojson")


def _stem(name: str) -> str:
    return f"{name}_monthly" if name in BY_MONTH else name


def _group(name: str) -> str:
    if name.endswith("_annual") or name == "optimal_tilt":
        return "The year"
    if name in EXCEEDANCE:
        return "Exceedance"
    if name in (*GROUND_LAYERS, "hillshade"):
        return "The ground"
    if name in BY_MONTH:
        return "By month"
    return "Coefficients" if name in COEFFICIENTS else "Errors"


def _ours(folder: Path) -> set[str]:
    """The files that an earlier run wrote here."""
    try:
        listed = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))["files"]
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return {entry.name for entry in folder.iterdir() if entry.name in (*listed, MANIFEST) and entry.is_file()}


def write(data: xr.Dataset, target: Path, runner: Runner, inputs: Collection[str]) -> None:
    on_terrain = data.attrs["siamsun_product"] == "terrain"
    layers = TERRAIN_LAYERS if on_terrain else LAYERS
    # Format 1 had neither PV output nor air, and an atlas stored then is still whole.
    if missing := [name for name in layers if name not in data and not name.startswith(("pvout", "temp_air"))]:
        raise InputError(
            f"An atlas folder needs every layer, and {some(missing)} are missing. Write .nc or .tif instead."
        )
    names = [str(name) for name in data.data_vars if name in layers or name in COEFFICIENT_LAYERS]
    if extra := [name for name in data.data_vars if name not in names]:
        notify(
            f"An atlas folder has fixed layers, so {some(extra)} was left out. Write it to a .nc or .tif of its own."
        )
    if on_terrain:
        data, names, layers = data.assign(hillshade=_hillshade(data)), [*names, "hillshade"], (*layers, "hillshade")
    contents = {"coefficients.nc": COEFFICIENT_LAYERS, "climatology.nc": layers}
    chosen = {file: kept for file, own in contents.items() if (kept := [name for name in names if name in own])}
    rasters = [name for name in names if name in layers or name in COEFFICIENTS]
    files = [*_FIXED, *chosen, *(_stem(name) + suffix for name in rasters for suffix in (".tif", ".qml"))]
    if target.exists():
        refuse_inputs((target / name for name in {*files, *_ours(target)}), inputs)
        if foreign := sorted({name for name in (*files, MANIFEST) if (target / name).exists()} - _ours(target)):
            raise InputError(
                f"{target} has {some(foreign)}, which siamsun did not write. Move them, or choose another folder."
            )
    with new_folder(target, _ours) as folder:
        written: list[Raster] = []
        for file, kept in chosen.items():
            part = data.drop_vars([name for name in data.data_vars if name not in kept])
            part = in_tiles(part.drop_dims("time") if file == "coefficients.nc" else part)
            with geotiffs(
                part, {(name, 0): folder / f"{_stem(name)}.tif" for name in kept if name in rasters}
            ) as tiffs:
                write_netcdf(part, folder / file, replace(runner, also=((tiffs.encode, tiffs.keep),)))
                written += tiffs.finish(runner.threads)
        for raster in written:
            qgis.write_style(raster, raster.path.with_suffix(".qml"))
        _write_map_files(data, written, folder)
        manifest = {"siamsun_format": FORMAT_VERSION, "command": data.attrs.get("command"), "files": sorted(files)}
        (folder / MANIFEST).write_text(json.dumps(manifest, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def _hillshade(data: xr.Dataset) -> xr.Variable:
    lit = xr.apply_ufunc(
        hillshade, data["slope"].variable, data["aspect"].variable, dask="parallelized", output_dtypes=["f4"]
    )
    return xr.Variable(lit.dims, lit.data, {**attributes("hillshade", UNITS["MJ"]), "grid_mapping": "crs"})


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
    # The months lie on top, so that ticking one shows it.
    order = ("ghi", "ghi_annual", "ghi_p90", "ghi_se", "slope", "c0")
    groups: dict[str, list[Raster]] = {_group(name): [] for name in order}
    on_terrain = "hillshade" in data
    # The first layer is the one shown.
    for raster in sorted(rasters, key=lambda raster: not (on_terrain and raster.name == "gti_annual")):
        groups[_group(raster.name)].append(raster)
    y, x = (data[f"{axis}_bnds"].to_numpy() for axis in space_dims(data))
    box = (float(x.min()), float(y.min()), float(x.max()), float(y.max()))
    qgis.write_project(folder / "siamsun.qgz", data.attrs["title"], groups, box, crs_in(data))
    notes = "No terrain shading. Outlines: Natural Earth and DCW-GMT."
    notes = f"Shadows are followed for {data.attrs['shadow_reach_km']:g} km." if on_terrain else notes
    caption = f"{data.attrs['summary']} {notes} Made with {data.attrs['source']}."
    shown = {r.name: read_thinned(r.path, r.attrs).rename(r.name) for r in rasters if r.name in overviews.SHOWN}
    draw = overviews.terrain_figure if on_terrain else partial(overviews.atlas_figure, stations=stations)
    figure = draw(shown, data.attrs["title"], caption)
    figures.write(figure, folder / "overview.png", ".png")
