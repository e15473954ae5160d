"""The content of the QGIS plugin's settings.json.

The plugin cannot import siamsun, so this file tells it all that it needs: how to start the command, and the parameters
of each algorithm, which follow from the declared options.
"""

import html
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypedDict

from siamsun.core.units import TOTALS, UNITS, Unit, label_of
from siamsun.core.variables import (
    GROUND_LAYERS,
    MONTH_ERROR,
    MONTHLY_LAYERS,
    SINGLE_LAYERS,
    TERRAIN_MONTHLY,
    attributes,
    is_amount,
)
from siamsun.data import builtin
from siamsun.options import labels, others, positional, products, where
from siamsun.options.option import Option, declarations

# The kinds of the options whose type does not tell how QGIS should ask for them.
_KINDS_BY_NAME = {
    "bbox": "extent",
    "crs": "crs",
    "region": "polygons",
    "sites": "places",
    "name_field": "field",
    "stations": "text",
    "like": "raster",
    "dem": "raster",
    "terrain": "raster",
    "background": "raster",
}
# An option that takes several of these types has the kind of the first.
_KINDS_BY_TYPE = {str: "text", int: "whole", float: "number"}
# The parameters that a dialog shows at first, in their order. The rest are its advanced parameters.
_MAIN_PARAMETERS = (
    "province", "region", "where", "name_field", "bbox", "crs", "res", "like", "terrain", "start", "end",
    "step", "members", "vars", "units", "totals", "tilt", "azimuth", "mount", "measured",
)  # fmt: skip
# A whole number in a dialog has 32 bits.
_LARGEST_WHOLE = 2**31 - 1
# The limits of numbers whose checks do not state theirs.
_LIMITS: dict[str, list[float]] = {"losses": [0, 99], "temp_coefficient": [-1, 0]}
# The variables that a table of sites or of zones may have.
_TABLE_VARIABLES = (*MONTHLY_LAYERS, *SINGLE_LAYERS, "sun_hours", *GROUND_LAYERS)
# The values of a site's year that become fields of its feature.
_SITE_FIELDS = (
    *_TABLE_VARIABLES,
    "behind_best_pct",
    "behind_best_se_pct",
    "nearest_station",
    "units",
    "pvout_units",
    "energy_mwh",
)
# The settings that a site may have of its own, with their units.
_SITE_SETTINGS = {
    "tilt": "°",
    "azimuth": "°",
    "mount": "",
    "losses": "%",
    "dc_ac": "",
    "temp_coefficient": "%/°C",
    "albedo": "",
    "wind_speed": "m/s",
    "elevation": "m",
    "capacity_mw": "MWp",
}
# The units of the fields that are no variables.
_OTHER_UNITS = {"behind_best_pct": "%", "behind_best_se_pct": "%", "energy_mwh": "MWh/year", "area_km2": "km²"}
# It says, in Thai, that the Thai was translated by a language model.
_TRANSLATION_NOTE = "(ภาษาไทยแปลโดยแบบจำลองภาษา)"


class Parameter(TypedDict):
    """An option as a dialog of the plugin offers it."""

    name: str
    flag: str | None
    """The flag of the command, or None if the algorithm passes the value in a way of its own."""
    kind: str
    """The kind of input, for which plugin/parameters.py chooses a class of QGIS."""
    default: bool | None
    """The state of a switch at first. Any other parameter begins blank, so that a value in it is the user's own."""
    choices: list[str]
    """The values that the command takes. Models hold a choice by its place, so a new one goes last."""
    choice_labels: list[str]
    limits: list[float]
    """The least and the greatest value of a number, or nothing."""
    label: str
    help: str
    """The help in English and in Thai, as HTML."""
    required: bool
    advanced: bool


def settings() -> dict[str, Any]:
    """Return the content of settings.json for this installation."""
    return {
        # -P keeps a file in the current folder from passing for a module.
        "command": [sys.executable, "-P", "-m", "siamsun"],
        "algorithms": _algorithms(),
        "texts": labels.TEXTS,
        "units": {unit.cf: _table_units(unit) for unit in (*UNITS.values(), *TOTALS.values())},
        "site_fields": list(_SITE_FIELDS),
        "site_settings": _SITE_SETTINGS,
    }


def _table_units(unit: Unit) -> dict[str, Any]:
    """Return how the fields of a table are labelled when its radiation is in `unit`.

    "year" and "month" have the unit of each field as a legend shows it, and "pvout" is that of the yield in CF's words.
    """
    return {
        "year": {name: _unit_label(name, unit, "year") for name in _TABLE_VARIABLES} | _OTHER_UNITS,
        "month": {name: _unit_label(name, unit, "month") for name in MONTHLY_LAYERS},
        "pvout": unit.pvout.cf,
    }


def _unit_label(variable: str, unit: Unit, period: str) -> str:
    """Return the unit of a variable as a legend shows it. That of a total names the period that it is over."""
    label = label_of(attributes(variable, unit)["units"])
    return f"{label}/{period}" if unit.totals and is_amount(variable) else label


def _algorithms() -> dict[str, dict[str, Any]]:
    """Return the label, the help and the parameters of each algorithm, and the layers of those that fill a folder."""
    workers = {"workers": declarations(others.RunningOptions)["workers"]}
    # These functions take their DEM and their polygons by position, so those are not among their keywords.
    dem = Option.of("dem", positional.DemArgument)
    terrain_options = declarations(products.TerrainOptions) | workers
    zone_options = declarations(products.ZoneOptions) | {"region": Option.of("region", where.RegionArgument)}
    site_options = declarations(products.SiteOptions)
    sites = site_options.pop("sites")
    # It is for tables of eastings and northings, and a layer has a CRS of its own.
    site_options.pop("crs", None)

    contents: dict[str, dict[str, Any]] = {
        "atlas": {
            "options": _parameters("atlas", declarations(products.AtlasOptions) | workers),
            "layers": _layer_names(MONTHLY_LAYERS, (*SINGLE_LAYERS, MONTH_ERROR)),
        },
        "ensemble": {"options": _parameters("ensemble", declarations(products.EnsembleOptions) | workers)},
        "terrain": {
            "options": [_main_input("terrain", dem), *_parameters("terrain", terrain_options)],
            "layers": _layer_names(TERRAIN_MONTHLY, GROUND_LAYERS),
        },
        "sites": {"options": [_main_input("sites", sites), *_parameters("sites", site_options)]},
        "zones": {"options": _parameters("zones", zone_options)},
    }
    algorithms = {}
    for name, (english_label, thai_label, english_help, thai_help) in labels.ALGORITHMS.items():
        algorithms[name] = {
            "label": f"{english_label} · {thai_label}",
            "help": f"{english_help}\n{thai_help}\n{_TRANSLATION_NOTE}",
            **contents[name],
        }
    return algorithms


def _layer_names(monthly: tuple[str, ...], single: tuple[str, ...]) -> list[str]:
    """Return the names of a folder's GeoTIFFs, without their suffix, for these monthly and single layers."""
    annual_files = [f"{name}_annual" for name in monthly]
    monthly_files = [f"{name}_monthly" for name in monthly]
    return [*annual_files, *monthly_files, *single]


def _parameters(algorithm: str, options: Mapping[str, Option]) -> list[Parameter]:
    """Return an algorithm's parameters for these options, in the order of the dialog."""
    parameters = [_parameter(algorithm, option) for option in options.values()]
    if "region" in options:
        parameters.append(_province_parameter(algorithm))
    return sorted(parameters, key=_place_in_dialog)


def _place_in_dialog(parameter: Parameter) -> int:
    """Return the key that sorts the main parameters first, and leaves the advanced ones in their declared order."""
    if parameter["name"] in _MAIN_PARAMETERS:
        return _MAIN_PARAMETERS.index(parameter["name"])
    return len(_MAIN_PARAMETERS)


def _main_input(algorithm: str, option: Option) -> Parameter:
    """Return the parameter for the layer that an algorithm needs, and passes in a way of its own."""
    parameter = _parameter(algorithm, replace(option, unset=""), required=True)
    parameter.update({"flag": None, "advanced": False})
    return parameter


def _province_parameter(algorithm: str) -> Parameter:
    """Return the list of provinces, which a dialog offers as a second way to give --region."""
    thai_names = {feature["properties"]["name"]: feature["properties"]["name_th"] for feature in builtin.provinces()}
    names = sorted(thai_names)
    shown = [f"{name} · {thai_names[name]}" for name in names]
    parameter = _parameter(algorithm, Option("a province, in place of a layer of polygons", name="province"))
    parameter.update({"flag": "--region", "kind": "choice", "choices": names, "choice_labels": shown})
    return parameter


def _parameter(algorithm: str, option: Option, required: bool = False) -> Parameter:
    """Return the parameter that follows from an option's declaration."""
    # A check that has choices or limits is a partial function, with those as its keywords.
    rules = getattr(option.check, "keywords", {})
    limits = [rules["low"], min(rules["high"], _LARGEST_WHOLE)] if "low" in rules else _LIMITS.get(option.name, [])
    choices = list(rules.get("choices", ()))
    kind = _kind(option, has_choices=bool(choices))

    english, thai, thai_help = labels.OWN_LABELS.get((algorithm, option.name)) or labels.LABELS[option.name]
    unit = labels.OWN_UNITS.get((algorithm, option.name)) or labels.UNITS.get(option.name)
    if unit:
        english += f", {unit[0]}"
        thai += f", {unit[1]}"
    if kind != "switch" and not required:
        english_blank, thai_blank = _meaning_of_blank(algorithm, option)
        english += f" (blank: {english_blank})"
        thai += f" (เว้นว่าง: {thai_blank})"

    return Parameter(
        name=option.name,
        flag=option.flag,
        kind=kind,
        default=option.default if kind == "switch" else None,
        choices=choices,
        choice_labels=choices,
        limits=limits,
        # QGIS does not wrap a label, and one that is too long pushes the dialog's buttons out of sight.
        label=f"{english} · {thai}" if kind == "switch" else f"{english}\n{thai}",
        help=f"{html.escape(option.sentence)}<br>{html.escape(thai_help)}",
        required=required,
        advanced=option.name not in _MAIN_PARAMETERS,
    )


def _meaning_of_blank(algorithm: str, option: Option) -> tuple[str, str]:
    """Return what an algorithm does when an option is left blank, in English and in Thai."""
    words = labels.OWN_BLANKS.get((algorithm, option.name)) or labels.BLANKS.get(option.name)
    english, thai = words or ("{}", "{}")
    default = option.unset if option.default is None else option.default
    shown = f"{default:g}" if isinstance(default, float) else default
    return english.format(shown), thai.format(shown)


def _kind(option: Option, has_choices: bool) -> str:
    """Return the kind of input that a dialog offers for an option."""
    if option.name in _KINDS_BY_NAME:
        return _KINDS_BY_NAME[option.name]
    if option.type is bool:
        return "switch"
    if option.file:
        return "file"
    if has_choices:
        return "choice"
    if option.is_mapping:
        return "pairs"
    for plain_type, kind in _KINDS_BY_TYPE.items():
        if plain_type in option.types:
            return kind
    return "text"
