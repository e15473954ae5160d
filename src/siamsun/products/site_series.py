"""The weather and the yield of one place, or of each of many, through time."""

from functools import partial
from typing import Any, Unpack, cast

import numpy as np
import pandas as pd

from siamsun.climate.map_error import MapError
from siamsun.core.period import Period, calendar_year, dates_of
from siamsun.engine.blocks import block
from siamsun.engine.simulation import Simulation
from siamsun.engine.typical import typical_year
from siamsun.errors import InputError
from siamsun.options.positional import LatitudeArgument, LongitudeArgument
from siamsun.options.products import SeriesOptions
from siamsun.options.signature import public
from siamsun.products.parts.sites import groups_of, in_table_order
from siamsun.products.parts.tables import time_index, with_facts
from siamsun.readers.tables.places import Sites
from siamsun.request.cubes import period_of, variables_of
from siamsun.request.idle import notify_of_idle_options
from siamsun.request.places import simulation_at_sites
from siamsun.request.request import Request

_USUAL_VARIABLES = ("ghi", "dni", "dhi", "gti", "pvout", "temp_air", "temp_dew", "wind_speed")
_MAX_ROWS = 20_000_000


@public
def site_series(
    lat: LatitudeArgument = None, lon: LongitudeArgument = None, **options: Unpack[SeriesOptions]
) -> pd.DataFrame:
    """Simulate one member's weather at a place. `member=None` gives the expected values.

    The series equals `ensemble` at a cell whose centre is there. `siamsun.write` makes a weather file of a year of
    its hours.

    Returns
    -------
    pandas.DataFrame
        A column for each of `vars`, under the names that pvlib uses, indexed by the start of each step in Thai time.
        With a table of `sites`, a `site` column tells them apart. `attrs["units"]` and `attrs["pvout_units"]` name the
        units. Hours are by default in W/m²; they are means, so take the sun's position 30 minutes after the index.

    Examples
    --------
    >>> hours = siamsun.site_series(13.73, 100.56, step="hour", years=2)
    """
    request = Request.of(SeriesOptions, options)
    period = period_of(request)
    names = variables_of(request, _USUAL_VARIABLES)
    member = request.options["member"]
    level = cast(str | None, request.options["typical"])
    if level:
        _check_typical_year(period, member)
    placed = simulation_at_sites(request, lat, lon, random=member is not None)
    places = placed.table.sites
    simulation = placed.simulation
    notify_of_idle_options(request, simulation, names)
    rows = places.lat.size * period.size
    if rows > _MAX_ROWS:
        raise InputError(
            f"The series would have {rows:,} rows, past the limit of {_MAX_ROWS:,}. Ask for fewer sites or years."
        )

    if level:
        error = MapError.of(simulation.climate)
        values_of = partial(typical_year, error=error, names=names, year=period, level=level)
        groups = groups_of(placed, size=1)
        weather = f"a typical year at {level.upper()} of seed {simulation.seed}"
    else:
        values_of = partial(block, names=names, period=period, members=[member or 0])
        groups = groups_of(placed)
        weather = "expected" if member is None else f"member {member} of seed {simulation.seed}"
    group_rows = []
    blocks = []
    for rows_of_group, tile in groups:
        group_rows.append(rows_of_group)
        blocks.append(values_of(tile))
    if places.lat.size == 1:
        simulation = tile.simulation

    # A block has the sites on its last axis, and the table has one site after another.
    columns = {name: values.T.ravel() for name, values in in_table_order(group_rows, blocks).items()}
    series = pd.DataFrame(columns, time_index(period, repeats=places.lat.size))
    if request.was_given("sites"):
        series.insert(0, "site", np.repeat(places.names, period.size))
    return with_facts(series, request.inputs, _facts(simulation, places, weather))


def _check_typical_year(period: Period, member: int | None) -> None:
    """Refuse a period or a member that a typical year cannot have."""
    if period != calendar_year(period.first, period.step):
        raise InputError(
            f"A typical year is one whole year from 1 January, but the period is {dates_of(period.first)} to "
            f"{dates_of(period.last)}. Leave out --end and --years, and start on 1 January."
        )
    if member != 0:
        raise InputError("--typical chooses its own months of weather: leave out --member and --expected.")


def _facts(simulation: Simulation, places: Sites, weather: str) -> dict[str, Any]:
    """Return the series' units, and what the head of a weather file says of it."""
    facts = {
        "units": simulation.unit.cf,
        "pvout_units": simulation.unit.pvout.cf,
        "weather": weather,
        "stations": simulation.climate.table.source,
        "albedo": simulation.plane.albedo,
        "shaded": simulation.skylines is not None,
    }
    if places.lat.size == 1:
        facts["place"] = {
            "name": places.names[0],
            "lat": float(places.lat[0]),
            "lon": float(places.lon[0]),
            "elevation": float(simulation.air.heights(places.lat, places.lon)[0]),
        }
    return facts
