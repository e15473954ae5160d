"""Random weather through time."""

from typing import TYPE_CHECKING, Unpack

from siamsun.core.paths import listed
from siamsun.options.products import EnsembleOptions
from siamsun.options.signature import public
from siamsun.request.area import area_of
from siamsun.request.cubes import checked_cube, period_of, variables_of
from siamsun.request.request import Request
from siamsun.request.stations import station_table

if TYPE_CHECKING:
    import xarray

_GIVEN_NOTE = "The members agree with measured days at the stations of --given."


@public
def ensemble(**options: Unpack[EnsembleOptions]) -> "xarray.Dataset":
    """Simulate random weather that is coherent in space and time.

    A value depends only on the stations, options, seed, member, date and place: a smaller box, a shorter period or
    fewer members give the same numbers where they overlap. With `given` records, the members agree with the measured
    days at the stations, and the period follows the records.

    Returns
    -------
    xarray.Dataset
        A lazy float32 (time, realization, lat, lon) cube of each of `vars`, with its `units`. By default that is
        `ghi`, and by the hour `dni` and `dhi` too. Times are in UTC, and `time_bnds` has each step's ends.

    Examples
    --------
    >>> years = siamsun.ensemble(region="Phuket", members=100, years=20, step="year")
    """
    request = Request.of(EnsembleOptions, options)
    usual = ("ghi", "dni", "dhi") if request.options["step"] == "hour" else ("ghi",)
    variables = variables_of(request, usual)
    if listed(request.options["given"]):
        from siamsun.request.radiation import given_days

        request, period, records = given_days(request)
    else:
        period = period_of(request)
        records = None
    table = station_table(request)
    area = area_of(request, table)
    cube = checked_cube(area, period, variables, request.options["members"])

    from siamsun.products.parts.datasets import cube_dataset
    from siamsun.products.parts.provenance import Heading, provenance
    from siamsun.request.climate import climate_of
    from siamsun.request.idle import notify_of_idle_options
    from siamsun.request.simulation import simulation_of

    climate = climate_of(request, table, area)
    simulation = simulation_of(request, climate, random=True)
    heading = Heading("ensemble", "Simulated solar radiation")
    if records is not None:
        from siamsun.request.radiation import following_radiation

        simulation = following_radiation(request, table, simulation, records)
        heading = heading._replace(note=_GIVEN_NOTE)
    notify_of_idle_options(request, simulation, cube.variables)
    return cube_dataset(request, simulation, cube, provenance(heading, request, area, [climate]))
