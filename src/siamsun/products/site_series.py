"""The weather and the yield of one place, or of each of many, through time."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Unpack, cast

import numpy as np
import pandas as pd

from siamsun.climate.map_error import MapError
from siamsun.core.paths import listed
from siamsun.core.period import Period, calendar_year, dates_of
from siamsun.engine.blocks import block
from siamsun.engine.fleet import Group
from siamsun.engine.simulation import Simulation
from siamsun.engine.tile import Tile
from siamsun.engine.typical import typical_year
from siamsun.errors import InputError
from siamsun.options.positional import LatitudeArgument, LongitudeArgument
from siamsun.options.products import SeriesOptions
from siamsun.options.signature import public
from siamsun.products.parts.measured import with_measured
from siamsun.products.parts.sites import groups_of, in_table_order
from siamsun.products.parts.tables import time_index, with_facts
from siamsun.readers.tables.places import Sites
from siamsun.request.cubes import period_of, variables_of
from siamsun.request.idle import notify_of_idle_options
from siamsun.request.places import PlacedSimulation, simulation_at_sites
from siamsun.request.request import Request
from siamsun.request.site_records import GivenAtSites

_USUAL_VARIABLES = ("ghi", "dni", "dhi", "gti", "pvout", "temp_air", "temp_dew", "wind_speed")
_MAX_ROWS = 20_000_000


@public
def site_series(
    lat: LatitudeArgument = None, lon: LongitudeArgument = None, **options: Unpack[SeriesOptions]
) -> pd.DataFrame:
    """Simulate one member's weather at a place. `member=None` gives the expected values.

    The series equals `ensemble` at a cell whose centre is there. `siamsun.write` makes a weather file of a year of
    its hours.

    With `given` records the series is of real days, and its period follows theirs. The hours or days of a sensor within
    2 km stay as they were measured, and stations further off are kriged. Gaps are filled with the best guess or, if a
    `member` or a `seed` is given, with random weather that agrees with the records.

    Returns
    -------
    pandas.DataFrame
        A column for each of `vars`, under the names that pvlib uses, indexed by the start of each step in Thai time.
        With a table of `sites`, a `site` column tells them apart. `attrs["units"]` and `attrs["pvout_units"]` name the
        units. Hours are by default in W/m²; they are means, so take the sun's position 30 minutes after the index.
        With `given`, the column `measured` is the share of each step that was measured at the site, from 0 to 1.

    Examples
    --------
    >>> hours = siamsun.site_series(13.73, 100.56, step="hour", years=2)
    """
    has_records = bool(listed(options.get("given")))
    if has_records and options.get("seed") is None:
        options.setdefault("member", None)
    request = Request.of(SeriesOptions, options)
    names = variables_of(request, _USUAL_VARIABLES)
    member = request.options["member"]
    level = cast(str | None, request.options["typical"])
    if level and has_records:
        raise InputError("--typical makes up a year of the long-term climate, and --given has real days: give one.")
    placed = simulation_at_sites(request, lat, lon, random=member is not None)
    places = placed.table.sites
    given = GivenAtSites.of(request, placed.simulation, places) if has_records else None
    period = given.period if given else period_of(request)
    if level:
        _check_typical_year(period, member)
    if given:
        placed = placed._replace(simulation=given.simulation)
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
        groups = _groups_with_sensors(placed, given) if given else groups_of(placed)
        weather = "expected" if member is None else f"member {member} of seed {simulation.seed}"
    group_rows = []
    blocks = []
    for rows_of_group, tile in groups:
        group_rows.append(rows_of_group)
        values = values_of(tile)
        blocks.append(with_measured(values, tile, period) if given else values)
    if places.lat.size == 1:
        simulation = tile.simulation

    # A block has the sites on its last axis, and the table has one site after another.
    columns = {name: values.T.ravel() for name, values in in_table_order(group_rows, blocks).items()}
    series = pd.DataFrame(columns, time_index(period, repeats=places.lat.size))
    if request.was_given("sites"):
        series.insert(0, "site", np.repeat(places.names, period.size))
    facts = _facts(simulation, places, weather)
    if given:
        facts |= _facts_of_records(given, simulation, weather)
    return with_facts(series, request.inputs, facts)


def _groups_with_sensors(placed: PlacedSimulation, given: GivenAtSites) -> Iterator[Group]:
    """Yield the groups of the sites. If any has a sensor, each stands alone, with the record of its own."""
    if not any(given.sensors):
        yield from groups_of(placed)
        return
    for rows, tile in groups_of(placed, size=1):
        yield Group(rows, Tile(given.at_site(tile.simulation, rows[0]), tile.cells))


def _facts_of_records(given: GivenAtSites, simulation: Simulation, weather: str) -> dict[str, Any]:
    """Return what the head of a weather file says of a series of real days.

    A best guess still counts as expected weather, which has no clouds, unless most of its hours were measured.
    """
    facts: dict[str, Any] = {"given": given.records.source}
    if simulation.site_record:
        facts["shaded"] = False
        if weather == "expected" and simulation.site_record.on(given.period.days).day_share.mean() > 0.5:
            facts["weather"] = "the best guess"
    return facts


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
        "stations": simulation.climate.source,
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
