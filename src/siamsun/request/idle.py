"""Options that shape none of the variables that were asked for. companions.py has those that need other options."""

from collections.abc import Sequence

from siamsun.climate.driver_departures import StationDepartures
from siamsun.core.variables import VARIABLES, Source, is_amount, sources_of
from siamsun.engine.simulation import Simulation
from siamsun.errors import notify
from siamsun.request.companions import asks_for_something, notify_unused
from siamsun.request.request import Request
from siamsun.request.run import used_so_far

_OF_THE_CLIMATE = {"stations", "measured", "background", "method", "drift", "dem", "model"}
_OF_THE_DAYS = {"weather", "distribution"}
_OF_CHANCE = {"seed", "independent", "members", "member", "given", "typical"}
# The options that shape a variable, by what it is computed from.
_SHAPED_BY = {
    Source.DAY: _OF_THE_CLIMATE,
    Source.CLEARNESS: _OF_THE_CLIMATE,
    Source.HOURS: _OF_THE_CLIMATE | _OF_THE_DAYS | {"hourly", "terrain", "horizon"},
    Source.PLANE: {"tilt", "azimuth", "albedo", "mount"},
    Source.AIR: {"elevation"},
    Source.SYSTEM: {"losses", "dc_ac", "temp_coefficient", "wind_speed"},
}
_JUDGED = sorted({"units", "totals"}.union(_OF_CHANCE, *_SHAPED_BY.values()))


def notify_of_idle_options(request: Request, simulation: Simulation, variables: Sequence[str]) -> None:
    """Give a notice of each option that was given, but on which none of the variables depends.

    In a command that makes a report and a series, an option is idle only if the report has no use for it either.
    """
    shaping = used_so_far()
    for variable in variables:
        shaping |= _options_behind(variable, simulation, request.options["step"])
    listing = ", ".join(variables)
    for name in _JUDGED:
        if asks_for_something(name, request.arguments.get(name)) and name not in shaping:
            notify_unused(name, f"it has no effect on {listing}")
    if "weather" in shaping and "hourly" not in shaping:
        for key in request.options["weather"] or {}:
            if key.strip().lower().startswith("hour_"):
                notify(f"--weather {key} was not used: {listing} by the {request.options['step']} needs no hours.")


def _options_behind(variable: str, simulation: Simulation, step: str) -> set[str]:
    """Return the options that a variable or a single map depends on."""
    # A level of exceedance is worked out from the variable that it is named after.
    is_exceedance = variable.startswith(("ghi_p", "pvout_p"))
    sources = sources_of(variable.partition("_")[0] if is_exceedance else variable)
    if variable == "optimal_tilt":
        return _SHAPED_BY[Source.HOURS] | {"azimuth", "albedo"}
    if VARIABLES[variable].source is None:
        sources |= Source.DAY
    follows_weather = sources != Source.SUN
    is_light = Source.DAY in sources or variable == "clearness"
    if is_light and (step == "hour" or (simulation.skylines and variable == "ghi")):
        sources |= Source.HOURS

    options = set().union(*(names for source, names in _SHAPED_BY.items() if source in sources))
    is_of_real_or_random_days = simulation.seed is not None or simulation.measured is not None or simulation.fills_gaps
    if Source.AIR in sources and Source.HOURS not in sources and not is_of_real_or_random_days:
        # The normal air has stations of its own, and takes only its height from the user.
        options -= _OF_THE_CLIMATE - {"dem"}
    if follows_weather and simulation.seed is not None:
        options |= _OF_CHANCE | _OF_THE_DAYS
    if simulation.seed is None:
        # companions.py has spoken of these.
        options |= _OF_CHANCE
    if follows_weather and simulation.measured:
        options |= _OF_THE_DAYS
    if follows_weather and isinstance(simulation.driver, StationDepartures):
        # The departures are kriged with the weather's correlations.
        options.add("weather")
    if is_exceedance or variable == "ghi_year_sd":
        options |= _OF_THE_DAYS
    if simulation.skylines and Source.HOURS in sources:
        options.add("albedo")
    if Source.PLANE in sources and Source.SYSTEM not in sources and simulation.system.mount == "roof":
        # A roof differs from a rack only in the heat of its cells.
        options.remove("mount")
    if variable == "wind_speed":
        options.add("wind_speed")
    if is_amount(variable):
        options.add("totals")
    if VARIABLES[variable].units is None:
        options.add("units")
    return options
