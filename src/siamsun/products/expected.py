"""Expected radiation through time."""

from typing import TYPE_CHECKING, Unpack

from siamsun.options.products import ExpectedOptions
from siamsun.options.signature import public
from siamsun.request.area import area_of
from siamsun.request.cubes import checked_cube, period_of, variables_of
from siamsun.request.request import Request
from siamsun.request.stations import station_table

if TYPE_CHECKING:
    import xarray

_USUAL_VARIABLES = ("ghi", "dni", "dhi", "ghi_clear", "ghi_toa", "clearness")


@public
def expected(**options: Unpack[ExpectedOptions]) -> "xarray.Dataset":
    """Work out clear-sky radiation, expected clearness and expected radiation through a period.

    `dni`, `dhi` and `gti` are averages over the weather that `ensemble` draws with the same options.

    Returns
    -------
    xarray.Dataset
        A lazy float32 (time, lat, lon) cube of each of `vars`, with its `units`. By default they are `ghi`, `dni`,
        `dhi`, `ghi_clear`, `ghi_toa` and `clearness`. Times are in UTC, and `time_bnds` has each step's ends.

    Examples
    --------
    >>> months = siamsun.expected(region="Chiang Mai", step="month", units="kWh")
    """
    request = Request.of(ExpectedOptions, options)
    variables = variables_of(request, _USUAL_VARIABLES)
    period = period_of(request)
    table = station_table(request)
    area = area_of(request, table)
    cube = checked_cube(area, period, variables)

    from siamsun.products.parts.datasets import cube_dataset
    from siamsun.products.parts.provenance import Heading, provenance
    from siamsun.request.climate import climate_of
    from siamsun.request.idle import notify_of_idle_options
    from siamsun.request.simulation import simulation_of

    climate = climate_of(request, table, area)
    simulation = simulation_of(request, climate)
    notify_of_idle_options(request, simulation, variables)
    attrs = provenance(Heading("expected", "Expected solar radiation"), request, area, [climate])
    return cube_dataset(request, simulation, cube, attrs)
