"""The period and the variables that a request asks for, in a cube or in a series."""

import datetime as dt
from collections.abc import Sequence

from siamsun.core.area import Area, Cube
from siamsun.core.period import BUDDHIST_OFFSET, BUDDHIST_YEARS, Period, dates_of
from siamsun.core.variables import CUBE_VARIABLES, pick
from siamsun.errors import InputError, notify
from siamsun.request.request import Request
from siamsun.request.run import check_size

# Giving one of these options adds the variable to the usual ones.
_ADDED_BY = {
    "gti": ("tilt", "azimuth", "albedo", "mount"),
    "pvout": ("mount", "losses", "dc_ac", "temp_coefficient", "wind_speed"),
}


def checked_cube(area: Area, period: Period, variables: tuple[str, ...], members: int = 1) -> Cube:
    """Return the cube with these axes, and refuse it if it is too large."""
    cube = Cube(area, period, variables, members)
    check_size(cube.size)
    return cube


def variables_of(request: Request, usual: Sequence[str], extra: Sequence[str] = ()) -> tuple[str, ...]:
    """Return the variables of --vars, or else the usual ones with those that the plane or the system calls for.

    `extra` names variables that only this product offers. They are among its usual ones, and come last.
    """
    usual = list(usual)
    for variable, names in _ADDED_BY.items():
        if variable not in usual and any(map(request.was_given, names)):
            usual.append(variable)
    return pick(request.options["vars"], (*CUBE_VARIABLES, *extra), (*usual, *extra))


def period_of(request: Request) -> Period:
    """Return the period of --start, --end, --years and --step."""
    options = request.options
    if options["years"] > 1 and request.was_given("end"):
        raise InputError("--years and --end both say when the period ends: give one of them.")
    period = Period.between(options["start"], options["end"], options["step"], options["years"])
    first_year = dates_of(period.first).item().year
    last_year = dates_of(period.last).item().year
    if _looks_buddhist(first_year):
        _notify_buddhist("starts", first_year)
    elif request.was_given("end") and _looks_buddhist(last_year):
        _notify_buddhist("ends", last_year)
    if period.is_ragged:
        notify(
            f"The period cuts a {period.step} short: that step is the {'sum' if options['totals'] else 'mean'} of "
            f"only the days within it, as its bounds show."
        )
    return period


def with_dates_of_records(request: Request, first: dt.date, last: dt.date) -> Request:
    """Return the request with the dates that it leaves open set to the first and last days of its records."""
    options = request.options
    start = options["start"] or first
    end = options["end"]
    if end is None and not request.was_given("years"):
        end = last
    chose_both = request.was_given("start") and request.was_given("end")
    # ISO dates sort as their text does.
    if end is not None and not chose_both and str(start) > str(end):
        raise InputError(f"The records run from {first} to {last}: set --start and --end within them.")
    return request.with_options(start=start, end=end)


def _looks_buddhist(year: int) -> bool:
    earliest, latest = BUDDHIST_YEARS
    return earliest <= year <= latest


def _notify_buddhist(verb: str, year: int) -> None:
    notify(f"The period {verb} in {year} of the Western calendar. Buddhist {year} would be {year - BUDDHIST_OFFSET}.")
