"""The long-term maps with slopes and shadows."""

from typing import Unpack

import xarray

from siamsun.core.variables import GROUND_LAYERS, TERRAIN_LAYERS, TERRAIN_MONTHLY
from siamsun.engine.graph import tiled_maps
from siamsun.engine.terrain import TILE_SIDE, TerrainMaps
from siamsun.options.positional import DemArgument
from siamsun.options.products import TerrainOptions
from siamsun.options.signature import public
from siamsun.products.parts.datasets import climatology_dataset, describe_layers
from siamsun.products.parts.provenance import Heading, provenance, weather_attributes
from siamsun.readers.rasters.ground import open_ground
from siamsun.request.area import area_on_raster
from siamsun.request.climate import climate_of, has_users_background
from siamsun.request.request import Request
from siamsun.request.run import check_size
from siamsun.request.shadows import announce_reach_on_map
from siamsun.request.simulation import simulation_of
from siamsun.request.stations import station_table

# A monthly layer has a map for each month and one for the year.
_MAPS = 13 * len(TERRAIN_MONTHLY) + len(GROUND_LAYERS)


@public
def terrain(dem: DemArgument, **options: Unpack[TerrainOptions]) -> xarray.Dataset:
    """Map the long-term radiation and PV yield on a DEM's own grid, with its slopes and shadows.

    The DEM gives only the geometry: the climate does not change with it. Ground outside `bbox` or `region` still casts
    its shadow. `siamsun.write` makes of the maps a folder with a QGIS project.

    Returns
    -------
    xarray.Dataset
        Lazy float32 maps, each with its `units`. `ghi`, `gti`, `pvout` and `sun_hours` have twelve months, and
        `NAME_annual` is their mean. `slope`, `aspect`, `sky_view` and `shading_loss` are single maps.

    Examples
    --------
    >>> maps = siamsun.terrain("dem.tif", units="kWh")
    >>> files = siamsun.write(maps, "terrain")
    """
    # This DEM casts shadows, as a site's `terrain` does. The option `dem` of other products shapes their climate.
    request = Request.of(TerrainOptions, options, terrain=dem)
    reach_km = request.options["reach"]
    ground = open_ground("DEM", dem, request.options["height_units"])
    area = area_on_raster(request, ground.file)
    check_size(area.size(_MAPS))

    climate = climate_of(request, station_table(request), area)
    simulation = simulation_of(request, climate)
    announce_reach_on_map(ground, area, reach_km)
    maps = TerrainMaps.of(ground, simulation, reach_km, fine_climate=has_users_background(climate))
    variables = tiled_maps(area, maps, TERRAIN_LAYERS, TILE_SIDE)
    describe_layers(simulation, variables)

    attrs = provenance(Heading("terrain", "Solar radiation on the terrain"), request, area, [climate])
    attrs |= weather_attributes(simulation)
    attrs["shadow_reach_km"] = reach_km
    return climatology_dataset(request, area, variables, attrs)
