"""The options of spreading records, scoring, plotting and writing."""

from functools import partial
from typing import Annotated, Any, TypedDict

from siamsun.options import checks
from siamsun.options.option import Option

running = partial(Option, section="running")
_switch = partial(Option, default=False)


class SpreadOptions(TypedDict, total=False):
    """How `estimate` carries records from their stations to the map."""

    spread: Annotated[
        str,
        Option(
            "departures from normals, or values with each day split as if it were known, as in earlier releases",
            section="model",
            default="departures",
            metavar="NAME",
            check=checks.one_of("departures", "values"),
        ),
    ]


class ScoringOptions(TypedDict, total=False):
    """What `validate` scores, and how."""

    calendar_months: Annotated[bool, _switch("score each station's mean of each calendar month, over its years")]
    daily: Annotated[bool, _switch("score real days, each kriged from the other stations' records of that day")]
    leave_one_out: Annotated[bool, _switch("predict each station from a table refitted without it")]
    against: Annotated[
        Any, Option("another data set, at the same places, to score", metavar="FILE", unset="the model", file=True)
    ]
    remove_bias: Annotated[bool, _switch("scale the estimate to the measured mean first")]


class PlotOptions(TypedDict, total=False):
    """Which map of a cube `plot` shows."""

    var: Annotated[str | None, Option("the variable", metavar="NAME", unset="ghi, or the first")]
    time: Annotated[
        str | None,
        Option(
            "a step, or the start of several: 2023-07-14T12, 2023-07, July", metavar="DATE", unset="the mean of all"
        ),
    ]
    member: Annotated[int | None, Option("the member", metavar="N", unset="the first")]


class RunningOptions(TypedDict, total=False):
    """Where a Dataset is computed."""

    workers: Annotated[
        int | None, running("local threads", metavar="N", check=checks.whole(1, 1024), unset="all cores")
    ]
    scheduler: Annotated[
        Any,
        running(
            "a dask scheduler, such as tcp://127.0.0.1:8786", metavar="ADDRESS", unset="the current Client, if any"
        ),
    ]


class WriteOptions(RunningOptions, total=False):
    """All that `write` takes."""

    progress: Annotated[bool, running("show a progress bar", default=False)]
    format: Annotated[
        str | None,
        Option(
            "sam, for a site's hours in the CSV of SAM",
            section="what",
            metavar="NAME",
            check=checks.one_of("sam"),
            unset="by the suffix",
        ),
    ]
