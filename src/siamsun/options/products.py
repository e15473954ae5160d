"""Which options each public function takes."""

from collections.abc import Mapping
from typing import Any, TypedDict, cast

from siamsun.core.paths import files_among
from siamsun.options import declared as d
from siamsun.options.option import declarations


class AtlasOptions(d.Extent, d.Model, d.Radiation, d.Laws): ...


class CoefficientOptions(d.Extent, d.Interpolation, d.Variables): ...


class ExpectedOptions(d.Extent, d.Model, d.Period, d.Radiation, d.Variables, d.Laws): ...


class EnsembleOptions(ExpectedOptions, d.Members, d.Randomness, d.Given, d.RecordOptions): ...


class EstimateOptions(d.Extent, d.Model, d.RecordedPeriod, d.Radiation, d.Variables, d.Laws, d.RecordOptions): ...


class ValidateOptions(d.Scoring, d.Model, d.FitOptions): ...


class TerrainOptions(d.OnGround, d.Stations, d.ModelName, d.Laws): ...


class SiteOptions(d.Sites, d.Skyline, d.Model, d.Radiation, d.Laws): ...


class SeriesOptions(SiteOptions, d.Period, d.Variables, d.Member, d.Typical, d.Randomness): ...


class _Fleet(d.System, d.Tilt, d.Model, d.Randomness): ...


class PortfolioOptions(_Fleet, d.Years): ...


class PortfolioSeriesOptions(_Fleet, d.PowerSteps, d.Member): ...


class ZoneOptions(d.Names, d.Resolution, d.Model, d.Radiation, d.Variables, d.Laws): ...


class _Positional(TypedDict, total=False):
    records: d.Records
    plants: d.PlantTable


class Options(_Positional, EnsembleOptions, SeriesOptions, ValidateOptions, ZoneOptions):
    """Every option that the engine may read."""


KEYWORDS: dict[str, type] = {
    "atlas": AtlasOptions,
    "coefficients": CoefficientOptions,
    "expected": ExpectedOptions,
    "ensemble": EnsembleOptions,
    "estimate": EstimateOptions,
    "terrain": TerrainOptions,
    "fit": d.FitOptions,
    "validate": ValidateOptions,
    "site": SeriesOptions,
    "portfolio": PortfolioSeriesOptions,
    "zones": ZoneOptions,
    "plot": d.PlotOptions,
}
"""By command."""
_ALL = declarations(Options)


def with_defaults(given: Mapping[str, Any], product: str | None = None) -> Options:
    declared = _ALL | (declarations(KEYWORDS[product]) if product else {})
    return cast(Options, {name: option.default for name, option in declared.items()} | dict(given))


def input_files(given: Mapping[str, Any]) -> list[str]:
    return files_among(value for name, value in given.items() if name in _ALL and _ALL[name].file)
