"""The interpolated coefficients."""

from typing import TYPE_CHECKING, Unpack

from siamsun.core.variables import COEFFICIENT_LAYERS, pick
from siamsun.errors import InputError
from siamsun.options.products import CoefficientOptions
from siamsun.options.signature import public
from siamsun.request.area import area_of
from siamsun.request.request import Request
from siamsun.request.run import check_size
from siamsun.request.stations import mappable_models, station_table

if TYPE_CHECKING:
    import xarray


@public
def coefficients(**options: Unpack[CoefficientOptions]) -> "xarray.Dataset":
    """Map the coefficients of a station table.

    Returns
    -------
    xarray.Dataset
        Lazy float32 (lat, lon) maps of those of `a`, `b` and `c0` … `c4` that the table has, each with its standard
        error as `NAME_se`. `c2` and `c4` are phases in degrees, and the others have no unit.

    Examples
    --------
    >>> maps = siamsun.coefficients(res=0.25, vars=["c0", "c0_se"])
    """
    request = Request.of(CoefficientOptions, options)
    table = station_table(request)
    area = area_of(request, table)
    at_most = pick(request.options["vars"], COEFFICIENT_LAYERS, COEFFICIENT_LAYERS)
    check_size(area.size(len(at_most)))
    models = mappable_models(table)
    if not models:
        raise InputError(
            f"{table.source} has only the temperature model, whose parameters cannot be mapped, since they "
            "trade off against each other. Map its radiation with siamsun expected --model temperature."
        )

    from siamsun.products.parts.datasets import coefficient_maps, on_area
    from siamsun.products.parts.provenance import Heading, provenance
    from siamsun.request.climate import climates_of

    climates = climates_of(request, table, models, area)
    maps = coefficient_maps(climates, area)
    names = pick(request.options["vars"], list(maps), list(maps))
    attrs = provenance(Heading("coefficients", "Solar radiation coefficients"), request, area, climates, table)
    del attrs["model"]
    return on_area(request, area, {name: maps[name] for name in names}, {}, attrs)
