"""Which groups of options each public function takes. Their order here is that of its signature and its --help."""

import os
from collections.abc import Mapping
from functools import cache
from typing import Any, TypedDict, cast

from siamsun.core.paths import files_among
from siamsun.options.model import ClimateOptions, InterpolationOptions, ModelNameOptions, StationOptions
from siamsun.options.option import declarations
from siamsun.options.others import PlotOptions, ScoringOptions, SpreadOptions
from siamsun.options.positional import PlantsArgument, RecordsArgument
from siamsun.options.reading import RecordOptions, ReferenceOptions
from siamsun.options.weather import (
    EnsembleSizeOptions,
    GivenDaysOptions,
    LawOptions,
    MemberOptions,
    RandomOptions,
    TypicalYearOptions,
)
from siamsun.options.what import (
    RadiationOptions,
    SurfaceTiltOptions,
    TiltOptions,
    UnitOptions,
    VariableOptions,
    YieldOptions,
)
from siamsun.options.when import PeriodOptions, PowerPeriodOptions, RecordedPeriodOptions, SimulatedYearsOptions
from siamsun.options.where import (
    DemPartOptions,
    ExtentOptions,
    PlaceOptions,
    PolygonOptions,
    ShadowOptions,
    SkylineOptions,
    TableCrsOptions,
)


class AtlasOptions(ExtentOptions, ClimateOptions, RadiationOptions, LawOptions):
    """The keywords of `siamsun.atlas`."""


class CoefficientOptions(ExtentOptions, InterpolationOptions, VariableOptions):
    """The keywords of `siamsun.coefficients`."""


class ExpectedOptions(ExtentOptions, ClimateOptions, PeriodOptions, RadiationOptions, VariableOptions, LawOptions):
    """The keywords of `siamsun.expected`."""


class EnsembleOptions(ExpectedOptions, EnsembleSizeOptions, RandomOptions, GivenDaysOptions):
    """The keywords of `siamsun.ensemble`."""


class EstimateOptions(
    ExtentOptions, ClimateOptions, RecordedPeriodOptions, RadiationOptions, VariableOptions, LawOptions, SpreadOptions
):
    """The keywords of `siamsun.estimate`."""


class TerrainOptions(
    YieldOptions,
    UnitOptions,
    ShadowOptions,
    DemPartOptions,
    SurfaceTiltOptions,
    StationOptions,
    ModelNameOptions,
    LawOptions,
):
    """The keywords of `siamsun.terrain`."""


class FitOptions(RecordOptions, ReferenceOptions):
    """The keywords of `siamsun.fit`."""


class CheckOptions(RecordOptions):
    """The keywords of `siamsun.check`."""


class ValidateOptions(ScoringOptions, ClimateOptions):
    """The keywords of `siamsun.validate`."""


class SurroundingOptions(PlaceOptions, SkylineOptions, ClimateOptions):
    """The options that decide the places of a report or a series, with their climate and their skylines."""


class SiteOptions(SurroundingOptions, RadiationOptions, LawOptions):
    """The keywords of `siamsun.site`."""


class SeriesOptions(
    SiteOptions, PeriodOptions, VariableOptions, MemberOptions, TypicalYearOptions, RandomOptions, GivenDaysOptions
):
    """The keywords of `siamsun.site_series`."""


class FleetOptions(TableCrsOptions, YieldOptions, TiltOptions, ClimateOptions, RandomOptions):
    """The options that decide a portfolio's plants and their weather."""


class PortfolioOptions(FleetOptions, SimulatedYearsOptions):
    """The keywords of `siamsun.portfolio`."""


class PortfolioSeriesOptions(FleetOptions, PowerPeriodOptions, MemberOptions):
    """The keywords of `siamsun.portfolio_series`."""


class ZoneOptions(PolygonOptions, ClimateOptions, RadiationOptions, VariableOptions, LawOptions):
    """The keywords of `siamsun.zones`."""


class _PositionalFiles(TypedDict, total=False):
    records: RecordsArgument
    plants: PlantsArgument


class Options(_PositionalFiles, EnsembleOptions, SeriesOptions, ValidateOptions, ZoneOptions, SpreadOptions):
    """Every option that a `Request` holds, with its type. Those of `plot` and `write` need no request."""


KEYWORDS: dict[str, type] = {
    "atlas": AtlasOptions,
    "coefficients": CoefficientOptions,
    "expected": ExpectedOptions,
    "ensemble": EnsembleOptions,
    "estimate": EstimateOptions,
    "terrain": TerrainOptions,
    "fit": FitOptions,
    "check": CheckOptions,
    "validate": ValidateOptions,
    "site": SeriesOptions,
    "portfolio": PortfolioSeriesOptions,
    "zones": ZoneOptions,
    "plot": PlotOptions,
}
"""The options of each command. One that makes a report and a series has those of the series."""

_ALL = declarations(Options)


@cache
def _file_options() -> set[str]:
    """Return the name of every option of any command that may name an input file."""
    names: set[str] = set()
    for keywords in (Options, *KEYWORDS.values()):
        names.update(name for name, option in declarations(keywords).items() if option.file)
    return names


def defaults(keywords: type) -> dict[str, Any]:
    """Return the default of each option of a group."""
    return {name: option.default for name, option in declarations(keywords).items()}


def with_defaults(given: Mapping[str, Any]) -> Options:
    """Return the given values, with every other option at its usual default."""
    usual = {name: option.default for name, option in _ALL.items()}
    return cast(Options, usual | dict(given))


def input_files(given: Mapping[str, Any]) -> list[str]:
    """Return the absolute paths of all that is read for the options that name inputs."""
    named = {name: value for name, value in given.items() if name in _file_options()}
    return files_among(value for name, value in named.items() if not _is_namesake_of_folder(name, value))


def _is_namesake_of_folder(name: str, value: Any) -> bool:
    """Say whether an option has a built-in name, such as that of a province, that a folder also happens to have."""
    if not isinstance(value, str) or not os.path.isdir(value):
        return False
    return name in ("region", "stations") or (name == "background" and value.lower() in ("thailand", "none"))
