"""How `estimate` carries stations' records to the map, which --spread chooses."""

from dataclasses import replace

from siamsun.climate.driver_departures import StationDepartures
from siamsun.climate.drivers import GridSeries
from siamsun.climate.map_error import MapError
from siamsun.core.area import Cube
from siamsun.core.records import Records
from siamsun.core.station_table import StationTable
from siamsun.core.variables import Source, sources_of
from siamsun.data import builtin
from siamsun.engine.simulation import Simulation
from siamsun.errors import notify
from siamsun.request.companions import notify_unused
from siamsun.request.radiation import following_radiation
from siamsun.request.records import Series
from siamsun.request.request import Request

# The `command` of every file from before --spread spells out all of these, which people hardly ever type together.
_IN_STORED_COMMANDS = ("stations", "background", "model", "start", "step")
# The built-in tables that such a command can name.
_EARLIER_TABLES = ("thailand", "dede2023", "exell1984", "keawsang", "temperature")


def with_spread(request: Request) -> Request:
    """Return the request with its --spread spelled out. A stored command from before that option spread values."""
    spread = "values" if _is_earlier_command(request) else request.options["spread"]
    return request.with_options(spread=spread)


def _is_earlier_command(request: Request) -> bool:
    """Say whether a request has the form of the `command` of a file from before there was --spread."""
    if request.was_given("spread") or request.was_given("measured"):
        return False
    stations = request.options["stations"]
    if isinstance(stations, str) and stations in builtin.TABLES and stations not in _EARLIER_TABLES:
        return False
    return all(map(request.was_given, _IN_STORED_COMMANDS))


def notify_of_spread(request: Request, simulation: Simulation, cube: Cube) -> None:
    """Say if a request, as the user made it, asks for values in vain, or has been taken for a stored command."""
    needs_hours = cube.period.step == "hour" or Source.HOURS in sources_of(*cube.variables)
    if isinstance(simulation.driver, GridSeries):
        reason = "the records are a grid, and have no stations"
    elif simulation.measured and simulation.measured.monthly:
        reason = "months of measured radiation are always spread as departures"
    elif simulation.measured and not needs_hours:
        reason = "measured radiation is always spread as departures, and only its beam and its hours would differ"
    else:
        reason = ""
    if reason and request.was_changed("spread"):
        notify_unused("spread", reason)
    if not reason and _is_earlier_command(request):
        notify(
            "This has the form of a stored command from before --spread, so it gives that file's numbers, with "
            "--spread values. For a better estimate away from the stations, add --spread departures."
        )


def following_records(request: Request, table: StationTable, simulation: Simulation, series: Series) -> Simulation:
    """Return a simulation whose values are the best guess from the records."""
    simulation = replace(simulation, averages_unknown=request.options["spread"] == "departures")
    if not isinstance(series, Records):
        return replace(simulation, driver=series)
    if simulation.climate.model == "exell":
        return following_radiation(request, table, simulation, series)
    departures = StationDepartures.of(series, MapError.of(simulation.climate), simulation.weather)
    return replace(simulation, driver=departures)
