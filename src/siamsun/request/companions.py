"""Options that count only beside others. idle.py has those that count only for some variables.

An option that cannot count gets a notice if the result is still the one that was asked for, and is refused if not.
"""

from collections.abc import Mapping
from typing import Any

from siamsun.data import builtin
from siamsun.errors import InputError, notify
from siamsun.options.option import declarations
from siamsun.options.products import Options
from siamsun.options.reading import RecordOptions

_OPTIONS = declarations(Options)
# These options name tables that may hold impossible values.
_TABLES = ("records", "given", "measured", "sites", "plants", "stations")


def notify_unused(name: str, reason: str) -> None:
    """Tell the user that an option had no effect, and why."""
    notify(f"{_OPTIONS[name].flag} was not used: {reason}.")


def check_companions(arguments: Mapping[str, Any]) -> None:
    """Point out or refuse each of a call's arguments that the others leave without effect."""
    given = {name: value for name, value in arguments.items() if asks_for_something(name, value)}
    if "reach" in given and "terrain" not in given and given["reach"] != _OPTIONS["reach"].default:
        raise InputError(
            "--reach is how far shadows are followed over a DEM, but none casts any here. Add --terrain DEM, or leave "
            "it out."
        )
    for name, reason in _reasons(given, is_expected=arguments.get("member", 0) is None).items():
        if name in given:
            notify_unused(name, reason)


def asks_for_something(name: str, value: Any) -> bool:
    """Say whether an argument asks for anything. None does not, nor a switch that is left as it is."""
    if value is None or (isinstance(value, list | tuple | dict) and not value):
        return False
    is_switch = name in _OPTIONS and _OPTIONS[name].type is bool
    return not is_switch or value != _OPTIONS[name].default


def _reasons(given: Mapping[str, Any], is_expected: bool) -> dict[str, str]:
    """Return each option that could have no effect beside these arguments, with the reason."""
    reasons: dict[str, str] = {}
    if not given.keys() & {"records", "given", "measured"}:
        reasons |= dict.fromkeys(declarations(RecordOptions), "it says how to read records, and none were given")
        del reasons["skip_invalid"]
    if not any(name in given and not _is_built_in(given[name]) for name in _TABLES):
        reasons["skip_invalid"] = "no table of records, stations or places was given"
    if "terrain" not in given:
        reasons["reach"] = "no DEM casts shadows here"
        if "dem" not in given:
            reasons["height_units"] = "it is the unit of a DEM's heights, and no DEM was given"

    if "terrain" in given and "region" not in given and "where" not in given:
        reasons["mask"] = "without --region, no cell of a DEM is masked"
    if "mask" in given and ("bbox" in given or "like" in given):
        reasons |= dict.fromkeys(("region", "where"), "it masks nothing, since --no-mask fills all of the given extent")
    if "like" in given and given.get("res") == _OPTIONS["res"].default:
        reasons["res"] = "--like gives the cells"
    if "end" in given and given.get("years") == 1:
        reasons["years"] = "--end says when the period ends"

    if given.get("method") == "idw":
        reasons["drift"] = "only kriging has a drift"
    if "against" in given:
        reasons |= dict.fromkeys(
            ("method", "drift", "dem", "measured"), "--against scores another data set, and not a map"
        )
    if is_expected:
        reasons |= dict.fromkeys(("seed", "independent"), "expected values have no random weather")
    return reasons


def _is_built_in(table: Any) -> bool:
    return isinstance(table, str) and table.strip().lower() in builtin.TABLES
