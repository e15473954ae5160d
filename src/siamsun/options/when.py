"""The options that say when: dates, years and steps."""

import datetime as dt
from functools import partial
from typing import TYPE_CHECKING, Annotated, TypedDict

from siamsun.options import checks
from siamsun.options.option import Option

if TYPE_CHECKING:
    import numpy as np

    DateLike = str | dt.date | np.datetime64
else:
    DateLike = str | dt.date

when = partial(Option, section="when")
_date = partial(when, metavar="DATE", check=checks.date)
_years = partial(when, metavar="N", check=checks.whole(1, 8000))
_step = partial(when, "hour, day, month or year", metavar="STEP", check=checks.one_of("hour", "day", "month", "year"))


class DateOptions(TypedDict, total=False):
    """The ends of a period."""

    start: Annotated[
        DateLike | None, _date("first Thai civil day, YYYY-MM-DD", unset="2023-01-01, or the records' first")
    ]
    end: Annotated[DateLike | None, _date("last day, included", unset="a year on, or the records' last")]


class PeriodOptions(DateOptions, total=False):
    """The period of a cube or of a site's series."""

    years: Annotated[int, _years("how many years the period lasts, if no end is given", default=1)]
    step: Annotated[str, _step(default="day")]


class RecordedPeriodOptions(DateOptions, total=False):
    """A period that follows the user's records."""

    step: Annotated[str | None, _step(unset="that of the records")]


class PowerPeriodOptions(DateOptions, total=False):
    """The period of a portfolio's series."""

    years: Annotated[
        int,
        _years(
            "how many years the series lasts; the report takes as many, but 30 at least, and 100 if none are given",
            default=1,
        ),
    ]
    step: Annotated[str, _step(default="hour")]


class SimulatedYearsOptions(TypedDict, total=False):
    """The length of the weather that a portfolio's report rests on."""

    years: Annotated[int, _years("how many years are simulated; 30 at least are", default=100)]
