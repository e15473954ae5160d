"""The options of the weather: its laws, its random numbers, and the records that it may follow."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, TypedDict

from siamsun.core.limits import MAX_MEMBERS
from siamsun.options import checks
from siamsun.options.option import Option

of_weather = partial(Option, section="weather")


class LawOptions(TypedDict, total=False):
    """How clearness scatters. Expected values depend on this too, since they are means over the weather."""

    weather: Annotated[
        Mapping[str, Any] | None,
        of_weather("parameters of the weather, such as day_correlation=0.3", metavar="KEY=VALUE", unset="as fitted"),
    ]
    distribution: Annotated[
        str,
        of_weather(
            "law of daily clearness: skewed, beta or binomial",
            default="skewed",
            metavar="NAME",
            check=checks.one_of("skewed", "beta", "binomial"),
        ),
    ]
    hourly: Annotated[
        str | None,
        of_weather(
            "hourly generator: shaped2, shaped, correlated, exell or huq",
            unset="shaped2 with the table thailand2, else shaped",
            metavar="NAME",
            # QGIS stores a choice by its position, so a new one goes last.
            check=checks.one_of("shaped", "correlated", "exell", "huq", "shaped2"),
        ),
    ]


class RandomOptions(LawOptions, total=False):
    """All that decides random weather."""

    seed: Annotated[int, of_weather("random seed", default=0, metavar="N", check=checks.whole(0, 2**63 - 1))]
    independent: Annotated[
        bool, of_weather("leave out persistence between days or years, as in the papers", default=False)
    ]


class EnsembleSizeOptions(TypedDict, total=False):
    """The number of members in a cube."""

    members: Annotated[
        int,
        of_weather(
            "size of the ensemble",
            default=10,
            metavar="N",
            check=checks.whole(1, MAX_MEMBERS, "For more, run again with another --seed."),
        ),
    ]


class GivenDaysOptions(TypedDict, total=False):
    """The measured days that random weather agrees with."""

    given: Annotated[
        Any,
        of_weather(
            "measured days of radiation that the members agree with; the period follows them",
            metavar="RECORDS",
            unset="free weather",
            file=True,
            repeated=True,
        ),
    ]


class MemberOptions(TypedDict, total=False):
    """The one member that a series follows."""

    member: Annotated[
        int | None,
        of_weather(
            "which member of the ensemble the series is", default=0, metavar="N", check=checks.whole(0, 2**31 - 1)
        ),
    ]


class TypicalYearOptions(TypedDict, total=False):
    """A typical year in place of one member's."""

    typical: Annotated[
        str | bool | None,
        of_weather(
            "one year of typical months, whose total is that of p50, p75, p90 or p99",
            metavar="LEVEL",
            check=checks.level,
            unset="one member's weather",
            bare="p50",
        ),
    ]
