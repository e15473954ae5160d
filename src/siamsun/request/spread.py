"""How `estimate` carries stations' records to the map, which --spread chooses."""

from siamsun.climate.drivers import GridSeries
from siamsun.core.area import Cube
from siamsun.core.variables import Source, sources_of
from siamsun.data import builtin
from siamsun.engine.simulation import Simulation
from siamsun.errors import tell
from siamsun.request.companions import notify_unused
from siamsun.request.request import Request

# The `command` of every file from before --spread spells out all of these, which people hardly ever type together.
_IN_STORED_COMMANDS = ("stations", "background", "model", "start", "step")
# The built-in tables from before --spread.
_EARLIER_TABLES = ("thailand", "dede2023", "exell1984", "keawsang", "temperature")


def spread_of(request: Request, model: str) -> str:
    """Return the --spread of a request as the user made it, whose records serve this model."""
    return "values" if _sign_of_earlier_release(request, model) else request.options["spread"]


def _sign_of_earlier_release(request: Request, model: str) -> str:
    """Return what shows that a request without --spread wants the numbers from before that option, or else ""."""
    if request.was_given("spread") or request.was_given("measured"):
        return ""
    stations = request.options["stations"]
    name = stations.strip().lower() if isinstance(stations, str) else None
    if name in builtin.TABLES and name not in _EARLIER_TABLES:
        return ""
    if model == "angstrom" and name in _EARLIER_TABLES:
        return f"--stations {name} is a table of an earlier release"
    if all(map(request.was_given, _IN_STORED_COMMANDS)):
        return "this has the form of a command that an earlier release stored"
    return ""


def notify_of_spread(request: Request, simulation: Simulation, cube: Cube) -> None:
    """Say if a request, as the user made it, asks for values in vain, or gets them without having asked."""
    needs_hours = cube.period.step == "hour" or Source.HOURS in sources_of(*cube.variables)
    if isinstance(simulation.driver, GridSeries):
        why_idle = "the records are a grid, and have no stations"
    elif simulation.measured and simulation.measured.monthly:
        why_idle = "months of measured radiation are always spread as departures"
    elif simulation.measured and not needs_hours:
        why_idle = "measured radiation is always spread as departures, and only its beam and its hours would differ"
    else:
        why_idle = ""
    if why_idle and request.was_changed("spread"):
        notify_unused("spread", why_idle)
    sign = _sign_of_earlier_release(request, simulation.climate.model)
    if sign and not why_idle:
        tell(
            f"{sign}, so the numbers are that release's, with --spread values; for a better estimate away from the "
            "stations, add --spread departures"
        )
