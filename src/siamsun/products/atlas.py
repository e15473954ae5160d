"""The long-term maps."""

from typing import TYPE_CHECKING, Unpack

from siamsun.core.variables import COEFFICIENT_LAYERS, MONTHLY_LAYERS, SINGLE_LAYERS
from siamsun.options.products import AtlasOptions
from siamsun.options.signature import public
from siamsun.request.area import area_of
from siamsun.request.request import Request
from siamsun.request.run import check_size
from siamsun.request.stations import mappable_models, model_for, station_table

if TYPE_CHECKING:
    import xarray

# A monthly layer has a map for each month and one for the year. The error of the months has no year.
_MAPS = 13 * len(MONTHLY_LAYERS) + 12 + len(SINGLE_LAYERS) + len(COEFFICIENT_LAYERS)


@public
def atlas(**options: Unpack[AtlasOptions]) -> "xarray.Dataset":
    """Map the long-term radiation and PV yield. `siamsun.write` makes of the maps a folder with a QGIS project.

    Returns
    -------
    xarray.Dataset
        Lazy float32 maps, each with its `units`. `ghi`, `dni`, `dhi`, `gti`, `pvout`, `temp_air`, `ghi_clear` and
        `clearness` are (time, lat, lon) with twelve months, and `NAME_annual` is their mean. `ghi_month_se` is the
        error of each month. The rest are single maps: `optimal_tilt`, `ghi_p50` … `ghi_p99`, `pvout_p50` …
        `pvout_p99`, `ghi_se`, `ghi_year_sd`, `station_distance` and the coefficients. A projected grid has y and x
        for lat and lon.

    Examples
    --------
    >>> maps = siamsun.atlas(region="Chiang Mai", res=0.1, units="kWh")
    >>> files = siamsun.write(maps, "chiang-mai")
    """
    request = Request.of(AtlasOptions, options)
    table = station_table(request)
    area = area_of(request, table)
    check_size(area.size(_MAPS))

    from siamsun.products.parts.datasets import climatology_dataset, coefficient_maps, long_term_maps
    from siamsun.products.parts.provenance import Heading, provenance, weather_attributes
    from siamsun.request.climate import climates_of
    from siamsun.request.simulation import simulation_of

    # One model gives the radiation. The table's other models are fitted only to map their coefficients.
    model = model_for(table, request.options["model"])
    others = [name for name in mappable_models(table) if name != model]
    climates = climates_of(request, table, [model, *others], area)
    simulation = simulation_of(request, climates[0])
    variables = long_term_maps(simulation, area) | coefficient_maps(climates, area)
    attrs = provenance(Heading("atlas", "Solar atlas"), request, area, climates, table)
    return climatology_dataset(request, area, variables, attrs | weather_attributes(simulation))
