"""The grid that a request covers, and which of its cells are kept."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

import numpy as np

from siamsun.core.grid import MAX_CELLS, Box, Grid
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.projection import Crs, crs_of, described, is_projected, metres_in_unit, transformer
from siamsun.core.region import Region
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.errors import InputError, tell
from siamsun.options.declared import DEFAULT_RES, Extent
from siamsun.readers.vectors import Zones, shore_stations

if TYPE_CHECKING:
    from siamsun.core.cells import Cells
    from siamsun.readers.gridded import GridFile

_DEFAULT_METRES, _LEAST_METRES, _MOST_DEGREES = 5000, 0.1, 10


@dataclass(frozen=True)
class Area:
    grid: Grid
    region: Region | None
    """In the CRS of the grid. None where the whole rectangle is filled."""
    name: str
    kept: float
    """The share of the rectangle that is not masked."""

    @classmethod
    def of(cls, options: Extent, zones: Zones, *own_tables: StationTable) -> "Area":
        box, like = cast(Box | None, options["bbox"]), options["like"]
        tables = [*(builtin.table(name) for name in (*builtin.TABLES, *builtin.NORMALS.values())), *own_tables]
        shore = shore_stations(zones, *(np.concatenate([getattr(t, axis) for t in tables]) for axis in ("lat", "lon")))
        region, name = Region(zones.label, zones.region().wkb, shore), os.path.basename(zones.label)
        if like is not None:
            grid, extent = _grid_like(options), f"--like {like}"
            region, unmasked = region.on(grid.crs, grid.box), os.path.basename(like)
        else:
            crs = None if options["crs"] is None else crs_of("--crs", options["crs"])
            extent, unmasked = (f"--bbox {spelled(box)}", f"the box {spelled(box)}") if box else (name, name)
            grid = _grid_over(_checked(box, crs) if box else region.on(crs).box, options["res"], crs, extent)
            region = region.on(crs, grid.box)
        if not options["mask"]:
            return cls(grid, None, unmasked, 1.0)
        if not region.overlaps(grid):
            raise InputError(f"{extent} lies outside {name}, so every cell would be masked. Add --no-mask to fill it.")
        return cls(grid, region, unmasked if like and options["region"] is None else name, region.share_of(grid))

    @classmethod
    def on_raster(cls, file: "GridFile", box: Box | None, zones: Zones | None, mask: bool) -> "Area":
        """Cells of a raster's own grid: all, or those of a box or a region. The box may also be in degrees."""
        label, whole = file.label, file.grid
        region = zones.region().on(whole.crs, whole.box) if zones else None
        grid: Grid | None = whole
        if region and not region.overlaps(whole):
            grid = None
        elif box:
            in_degrees = is_projected(whole.crs) and _looks_like_degrees(box, whole.box)
            grid = whole.around(transformer(None, whole.crs).transform_bounds(*box) if in_degrees else box).within(
                whole
            )
        elif region:
            grid = whole.around(region.box).within(whole)
        if grid is None or (region and not region.overlaps(grid)):
            asked = " and ".join(([f"--bbox {spelled(box)}"] if box else []) + ([zones.label] if zones else []))
            degrees = f", or {spelled(whole.box, 5)} in degrees" if whole.crs else ""
            raise InputError(f"{asked}: no cell of {label} lies there. It spans {spelled(whole.bounds)}{degrees}.")
        _require_tropics(label, grid.box)
        _require_size(grid, label, "Choose a part of it with --bbox or --region: the pieces will agree.")
        name = os.path.basename(region.name) if region else file.path.name
        return cls(grid, region, name, region.share_of(grid)) if region and mask else cls(grid, None, name, 1.0)

    def mask(self, rows: slice, columns: slice) -> np.ndarray | None:
        grid = self.grid
        return self.region.mask(grid.y[rows], grid.x[columns], grid.height, grid.width) if self.region else None

    def cells(self, rows: slice, columns: slice) -> "Cells":
        """The kept cells of one tile. This is all that the computation knows of the grid."""
        from siamsun.core.cells import Cells

        grid, mask = self.grid, self.mask(rows, columns)
        if grid.crs:
            return Cells.at(*grid.places(*np.ogrid[rows, columns]), mask)
        return Cells.on_axes(grid.y[rows], grid.x[columns], mask)


def spelled(box: Box, digits: int = 8) -> str:
    return ",".join(f"{edge:.{digits}g}" for edge in box)


def _in_tropics(box: Box, slack: float) -> bool:
    return bool(np.isfinite(box).all() and np.abs(box[1::2]).max() <= LATITUDE_LIMIT + slack)


def _require_tropics(label: str, box: Box) -> None:
    if not _in_tropics(box, 0.1):
        raise InputError(
            f"{label} spans latitudes {box[1]:.4g} to {box[3]:.4g}, and the models hold from 25°S to 25°N only. "
            "Check its CRS, or keep to a part within them."
        )


def _require_size(grid: Grid, label: str, advice: str) -> None:
    rows, columns = grid.shape
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{label} gives {rows:,} × {columns:,} = {rows * columns:,} cells, past the limit of {MAX_CELLS:,}. "
            f"{advice}"
        )


def _looks_like_degrees(box: Box, near: Box) -> bool:
    """Whether the numbers, taken as degrees, fall within a few degrees of that place."""
    beside = box[0] < near[2] + 10 and box[2] > near[0] - 10 and box[1] < near[3] + 10 and box[3] > near[1] - 10
    return bool(np.abs(box).max() <= 180 and beside)


def _checked(box: Box, crs: Crs) -> Box:
    shown = f"--bbox {spelled(box)}"
    if is_projected(crs):
        if np.abs(box).max() <= 180:
            found = transformer(None, crs).transform_bounds(*box)
            hint = f": those degrees are --bbox {spelled(np.round(found))}" if np.isfinite(found).all() else ""
            raise InputError(f"{shown} looks like degrees, but with --crs it is in the units of that CRS{hint}.")
    elif np.abs(box).min() > 1000:
        raise InputError(f"{shown} looks like metres. Name their CRS, as in --crs EPSG:32647, or give degrees.")
    elif np.abs(box[1::2]).max() > LATITUDE_LIMIT:
        raise InputError(
            f"{shown}: the models hold from latitude 25°S to 25°N only. "
            "The order is W,S,E,N, longitude first; keep S and N within ±25."
        )
    elif np.abs(box[::2]).max() > 180:
        raise InputError(f"{shown}: keep the longitudes within ±180.")
    return box


def _grid_over(bounds: Box, res: float, crs: Crs, extent: str) -> Grid:
    advice = "Use a coarser --res, or a smaller --bbox or --region."
    if is_projected(crs):
        unit, metres = described(crs).axis_info[0].unit_name, metres_in_unit(crs)
        if res == DEFAULT_RES:
            res = round(_DEFAULT_METRES / metres)
            tell(f"cells are {res:,} on a side, in the CRS's unit, the {unit}; --res sets another size")
        elif res * metres < _LEAST_METRES:
            raise InputError(
                f"--res {res:g} looks like degrees, but with --crs its unit is the {unit}. "
                f"For cells of that size, give --res {float(f'{res * 111_000 / metres:.2g}'):g}."
            )
        advice += f" With this --crs, the unit of --res is the {unit}."
        _require_tropics(extent, transformer(crs, None).transform_bounds(*bounds))
    elif res > _MOST_DEGREES:
        raise InputError(
            f"--res {res:g} looks like metres, but is in degrees here: give a number up to {_MOST_DEGREES}, "
            "or add a projection such as --crs EPSG:32647."
        )
    grid = Grid.covering(bounds, res, crs)
    _require_size(grid, f"--res {res:g}", advice)
    lat, _ = grid.places(*np.ix_(*([0, size - 1] for size in grid.shape)))
    if not _in_tropics((0, lat.min(), 0, lat.max()), 1):
        raise InputError(
            f"--res {res:g} puts cell centres well past latitude 25°, where the models end: use a finer one."
        )
    return grid


def _grid_like(options: Extent) -> Grid:
    from siamsun.readers.gridded import open_grid

    given = {"--crs": options["crs"], "--bbox": options["bbox"], "--res": options["res"] != DEFAULT_RES}
    if clashing := [flag for flag, value in given.items() if value]:
        raise InputError(f"--like gives the CRS, the extent and the cells: leave out {' and '.join(clashing)}.")
    file = open_grid("--like", options["like"], any_variable=True)
    _require_tropics(file.label, file.grid.box)
    _require_size(file.grid, file.label, "Crop it, or use --crs with a coarser --res.")
    return file.grid
