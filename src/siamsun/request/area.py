"""The grid that a request asks for, and its mask."""

from typing import TYPE_CHECKING, cast

import numpy as np
import shapely

from siamsun.core.area import Area, spelled
from siamsun.core.grid import MAX_CELLS, Box, Grid
from siamsun.core.limits import LATITUDE_LIMIT
from siamsun.core.paths import short_name
from siamsun.core.projection import Crs, crs_of, is_projected, metres_in_unit, pyproj_crs, transformer
from siamsun.core.region import Region
from siamsun.core.station_table import StationTable
from siamsun.data import builtin
from siamsun.errors import InputError, notify, tell
from siamsun.readers.vectors import THAILAND, Zones, find_zones, shore_stations
from siamsun.request.request import Request

if TYPE_CHECKING:
    from siamsun.readers.rasters.grids import GridFile

_DEFAULT_CELL_METRES = 5000
# A smaller cell on a projection was meant in degrees, and a larger one in degrees was meant in metres.
_LEAST_CELL_METRES = 0.1
_MOST_CELL_DEGREES = 10
_METRES_IN_DEGREE = 111_000
# A box in degrees is known for one if it comes this many degrees near the raster.
_NEARBY_DEGREES = 10
_APPROXIMATE_BORDERS = (
    "the borders of the built-in provinces are approximate: mostly within 2 km, but up to 32 km off in the hills. "
    "For exact ones, give --region FILE, and pick its polygons with --where"
)


def zones_of(request: Request, each_apart: bool = False) -> Zones:
    """Return the polygons of the request's region, which by default are Thailand's provinces.

    The user is told if built-in borders shape the result: if only some provinces are taken, or all but `each_apart`.
    """
    zones = find_zones(request.options["region"], request.options["name_field"], request.options["where"])
    if zones.provinces and (each_apart or zones.label != THAILAND):
        tell(_APPROXIMATE_BORDERS)
    return zones


def area_of(request: Request, table: StationTable, zones: Zones | None = None) -> Area:
    """Return the area of --region, --bbox, --res, --crs and --like. `zones` spares reading the region again."""
    options = request.options
    zones = zones or zones_of(request)
    region = _with_shore_stations(zones, table)
    region_name = zones.title
    # `extent` is what messages call the rectangle, and `rectangle_name` what a title calls it.
    if options["like"] is not None:
        grid = _grid_like(request)
        rectangle_name = short_name(options["like"])
        extent = f"--like {rectangle_name}"
    else:
        crs = None if options["crs"] is None else crs_of("--crs", options["crs"])
        box = cast(Box | None, options["bbox"])
        if box:
            _check_box(box, crs)
            extent = f"--bbox {spelled(box)}"
            rectangle_name = f"the box {spelled(box)}"
        else:
            box = region.on(crs).box
            extent = rectangle_name = region_name
        grid = _grid_over(box, _cell_size(request, crs), crs, extent)
    if not options["mask"]:
        return Area(grid, None, rectangle_name, 1.0, _own_polygons(zones))
    region = region.on(grid.crs, grid.box)
    if not region.overlaps(grid):
        raise InputError(
            f"{extent} lies outside {region_name}, so every cell would be masked. Add --no-mask to fill it."
        )
    is_named_by_raster = request.was_given("like") and not _names_region(request)
    name = rectangle_name if is_named_by_raster else region_name
    return Area(grid, region, name, region.share_of(grid), _own_polygons(zones))


def area_on_raster(request: Request, file: "GridFile") -> Area:
    """Return the cells of a raster's own grid: all, or those of --bbox or the region. The box may be in degrees."""
    whole = file.grid
    box = cast(Box | None, request.options["bbox"])
    zones = zones_of(request) if _names_region(request) else None
    region = zones.region().on(whole.crs, whole.box) if zones else None
    grid = _part_of(whole, box, region)
    if grid is None:
        asked = [f"--bbox {spelled(box)}"] if box else []
        if zones:
            asked.append(zones.title)
        degrees = f", or {spelled(whole.box, 5)} in degrees" if whole.crs else ""
        raise InputError(
            f"{' and '.join(asked)}: no cell of {file.label} lies there. It spans {spelled(whole.bounds)}{degrees}."
        )
    _require_tropics(file.label, grid.box)
    _require_size(grid, file.label, "Choose a part of it with --bbox or --region: the pieces will agree.")
    name = zones.title if zones else short_name(request.options["terrain"])
    if region and request.options["mask"]:
        return Area(grid, region, name, region.share_of(grid), _own_polygons(zones))
    return Area(grid, None, name, 1.0, _own_polygons(zones))


def _own_polygons(zones: Zones | None) -> tuple[bytes, ...]:
    """Return the user's own polygons as well-known binary. The built-in provinces give none."""
    if zones is None or zones.provinces:
        return ()
    return tuple(shapely.to_wkb(zones.shapes))


def _names_region(request: Request) -> bool:
    return request.was_given("region") or request.was_given("where")


def _with_shore_stations(zones: Zones, table: StationTable) -> Region:
    """Return the zones as one region, with the stations just off its shore: the built-in ones and the table's."""
    tables = [builtin.table(name) for name in (*builtin.TABLES, *builtin.NORMALS.values())]
    if table.source not in builtin.TABLES:
        tables.append(table)
    lat = np.concatenate([stations.lat for stations in tables])
    lon = np.concatenate([stations.lon for stations in tables])
    return Region(zones.label, zones.region().wkb, shore_stations(zones, lat, lon))


def _part_of(whole: Grid, box: Box | None, region: Region | None) -> Grid | None:
    """Return the part of a grid that covers a box, or else a region. It is None if either misses the grid."""
    if region and not region.overlaps(whole):
        return None
    if box and is_projected(whole.crs) and _looks_like_degrees(box, whole.box):
        box = transformer(None, whole.crs).transform_bounds(*box)
    if box is None:
        if region is None:
            return whole
        box = region.box
    part = whole.around(box).within(whole)
    if part is None or (region and not region.overlaps(part)):
        return None
    return part


def _looks_like_degrees(box: Box, raster_box: Box) -> bool:
    """Say whether a box's numbers, taken as degrees, fall near a raster that spans `raster_box` in degrees."""
    west, south, east, north = raster_box
    near_in_longitude = box[0] < east + _NEARBY_DEGREES and box[2] > west - _NEARBY_DEGREES
    near_in_latitude = box[1] < north + _NEARBY_DEGREES and box[3] > south - _NEARBY_DEGREES
    return bool(np.abs(box).max() <= 180 and near_in_longitude and near_in_latitude)


def _check_box(box: Box, crs: Crs) -> None:
    """Refuse a box that is not in the units of the CRS, or that lies where the models do not hold."""
    west, south, east, north = box
    shown = f"--bbox {spelled(box)}"
    if is_projected(crs):
        if np.abs(box).max() <= 180:
            projected = transformer(None, crs).transform_bounds(*box)
            hint = f": those degrees are --bbox {spelled(np.round(projected))}" if np.isfinite(projected).all() else ""
            raise InputError(f"{shown} looks like degrees, but with --crs it is in the units of that CRS{hint}.")
    elif np.abs(box).min() > 1000:
        raise InputError(f"{shown} looks like metres. Name their CRS, as in --crs EPSG:32647, or give degrees.")
    elif max(abs(south), abs(north)) > LATITUDE_LIMIT:
        raise InputError(
            f"{shown}: the models hold from latitude 25°S to 25°N only. "
            "The order is W,S,E,N, longitude first; keep S and N within ±25."
        )
    elif max(abs(west), abs(east)) > 180:
        raise InputError(f"{shown}: keep the longitudes within ±180.")


def _cell_size(request: Request, crs: Crs) -> float:
    """Return the side of a cell in the units of the CRS, and refuse a --res that was meant in other units."""
    res = request.options["res"]
    if not is_projected(crs):
        if res > _MOST_CELL_DEGREES:
            raise InputError(
                f"--res {res:g} looks like metres, but is in degrees here: give a number up to {_MOST_CELL_DEGREES}, "
                "or add a projection such as --crs EPSG:32647."
            )
        return res
    metres = metres_in_unit(crs)
    if not request.was_changed("res"):
        res = round(_DEFAULT_CELL_METRES / metres)
        size = f"cells are {res:,} on a side, in the CRS's unit, the {_unit_name(crs)}"
        if request.was_given("res"):
            notify(f"--res {request.options['res']:g} is taken for degrees, so {size}.")
        else:
            tell(f"{size}; --res sets another size")
    elif res * metres < _LEAST_CELL_METRES:
        same_size = float(f"{res * _METRES_IN_DEGREE / metres:.2g}")
        raise InputError(
            f"--res {res:g} looks like degrees, but with --crs its unit is the {_unit_name(crs)}. "
            f"For cells of that size, give --res {same_size:g}."
        )
    return res


def _unit_name(crs: Crs) -> str:
    return pyproj_crs(crs).axis_info[0].unit_name


def _grid_over(bounds: Box, res: float, crs: Crs, extent: str) -> Grid:
    """Return square cells of side `res` that cover bounds in the units of the CRS. Messages call those `extent`."""
    advice = "Use a coarser --res, or a smaller --bbox or --region."
    if is_projected(crs):
        advice += f" With this --crs, the unit of --res is the {_unit_name(crs)}."
        _require_tropics(extent, transformer(crs, None).transform_bounds(*bounds))
    grid = Grid.covering(bounds, res, crs)
    _require_size(grid, f"--res {res:g}", advice)
    rows, columns = grid.shape
    corner_lat, _ = grid.places(*np.ix_([0, rows - 1], [0, columns - 1]))
    if not np.abs(corner_lat).max() <= LATITUDE_LIMIT + 1:
        raise InputError(
            f"--res {res:g} puts cell centres well past latitude 25°, where the models end: use a finer one."
        )
    return grid


def _grid_like(request: Request) -> Grid:
    """Return the grid of the raster that --like names."""
    from siamsun.readers.rasters.grids import open_grid

    if clashing := [f"--{name}" for name in ("crs", "bbox", "res") if request.was_changed(name)]:
        raise InputError(f"--like gives the CRS, the extent and the cells: leave out {' and '.join(clashing)}.")
    file = open_grid("--like", request.options["like"], any_variable=True)
    _require_tropics(file.label, file.grid.box)
    _require_size(file.grid, file.label, "Crop it, or use --crs with a coarser --res.")
    return file.grid


def _require_tropics(label: str, box: Box) -> None:
    """Refuse a box in degrees that reaches more than a tenth of a degree beyond the models' latitudes."""
    _, south, _, north = box
    if not np.isfinite(box).all() or max(abs(south), abs(north)) > LATITUDE_LIMIT + 0.1:
        raise InputError(
            f"{label} spans latitudes {south:.4g} to {north:.4g}, and the models hold from 25°S to 25°N only. "
            "Check its CRS, or keep to a part within them."
        )


def _require_size(grid: Grid, label: str, advice: str) -> None:
    """Refuse a grid of too many cells."""
    rows, columns = grid.shape
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{label} gives {rows:,} × {columns:,} = {rows * columns:,} cells, past the limit of {MAX_CELLS:,}. "
            f"{advice}"
        )
