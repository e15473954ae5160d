"""The content of the QGIS plugin's settings.json.

The plugin cannot import siamsun, so this file tells it all that it needs: how to start the command, and the parameters
of each algorithm, which follow from the declared options.
"""

import html
import sys
from collections.abc import Mapping
from typing import Any, TypedDict

from siamsun.core.units import TOTALS, UNITS, label_of
from siamsun.core.variables import GROUND_LAYERS, MONTHLY_LAYERS, SINGLE_LAYERS, TERRAIN_MONTHLY
from siamsun.data import builtin
from siamsun.options import labels, others, positional, products, where
from siamsun.options.option import Option, declarations

# The kinds of the options whose type does not tell how QGIS should ask for them.
_KINDS_BY_NAME = {
    "bbox": "extent",
    "crs": "crs",
    "region": "polygons",
    "sites": "points",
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
    "sites", "province", "region", "name_field", "bbox", "crs", "res", "like", "terrain", "start", "end", "step",
    "members", "vars", "units", "totals", "tilt", "azimuth", "mount",
)  # fmt: skip
# A whole number in a dialog has 32 bits.
_LARGEST_WHOLE = 2**31 - 1
# The values of a site's year that become fields of its point.
_SITE_FIELDS = (
    *MONTHLY_LAYERS,
    *SINGLE_LAYERS,
    "sun_hours",
    *GROUND_LAYERS,
    "behind_best_pct",
    "behind_best_se_pct",
    "nearest_station",
    "units",
    "pvout_units",
)
# It says, in Thai, that the Thai was translated by a language model.
_TRANSLATION_NOTE = "(ภาษาไทยแปลโดยแบบจำลองภาษา)"


class Parameter(TypedDict):
    """An option as a dialog of the plugin offers it."""

    name: str
    flag: str | None
    """The flag of the command, or None if the algorithm passes the value in a way of its own."""
    kind: str
    """The kind of input, for which plugin/parameters.py chooses a class of QGIS."""
    default: Any
    choices: list[str]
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
        "units": {cf_units: label_of(cf_units) for cf_units in _units_of_tables()},
        "site_fields": list(_SITE_FIELDS),
    }


def _units_of_tables() -> list[str]:
    """Return every CF unit that radiation or PV output may have in a table of sites or zones."""
    cf_units = []
    for unit in (*UNITS.values(), *TOTALS.values()):
        cf_units += [unit.cf, unit.pvout.cf]
    return cf_units


def _algorithms() -> dict[str, dict[str, Any]]:
    """Return the label, the help and the parameters of each algorithm, and the layers of those that fill a folder."""
    dem = _parameter(Option.of("dem", positional.DemArgument))
    dem.update({"flag": None, "required": True, "advanced": False})
    workers = _parameter(declarations(others.RunningOptions)["workers"])
    zone_options = declarations(products.ZoneOptions)
    # The function takes its polygons by position, so they are not among its keywords.
    zone_options["region"] = Option.of("region", where.RegionArgument)

    contents: dict[str, dict[str, Any]] = {
        "atlas": {
            "options": [*_parameters(declarations(products.AtlasOptions)), workers],
            "layers": _layer_names(MONTHLY_LAYERS, SINGLE_LAYERS),
        },
        "ensemble": {"options": [*_parameters(declarations(products.EnsembleOptions)), workers]},
        "terrain": {
            "options": [dem, *_parameters(declarations(products.TerrainOptions)), workers],
            "layers": _layer_names(TERRAIN_MONTHLY, GROUND_LAYERS),
        },
        "sites": {"options": _parameters(declarations(products.SiteOptions))},
        "zones": {"options": _parameters(zone_options)},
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


def _parameters(options: Mapping[str, Option]) -> list[Parameter]:
    """Return the parameters for these options, in the order of the dialog."""
    parameters = []
    for name, option in options.items():
        parameter = _parameter(option)
        if name == "sites":
            parameter.update({"flag": None, "required": True})
        parameters.append(parameter)
    if "region" in options:
        parameters.append(_province_parameter())
    return sorted(parameters, key=_place_in_dialog)


def _place_in_dialog(parameter: Parameter) -> int:
    """Return the key that sorts the main parameters first, and leaves the advanced ones in their declared order."""
    if parameter["name"] in _MAIN_PARAMETERS:
        return _MAIN_PARAMETERS.index(parameter["name"])
    return len(_MAIN_PARAMETERS)


def _province_parameter() -> Parameter:
    """Return the list of provinces, which a dialog offers as a second way to give --region."""
    names = sorted(feature["properties"]["name"] for feature in builtin.provinces())
    parameter = _parameter(Option("a province, in place of a layer of polygons", name="province"))
    parameter.update({"flag": "--region", "kind": "choice", "choices": names})
    return parameter


def _parameter(option: Option) -> Parameter:
    """Return the parameter that follows from an option's declaration."""
    # A check that has choices or limits is a partial function, with those as its keywords.
    rules = getattr(option.check, "keywords", {})
    limits = [rules["low"], min(rules["high"], _LARGEST_WHOLE)] if "low" in rules else []

    help_text = html.escape(option.sentence)
    if option.name in labels.LABELS:
        english_label, thai_label, thai_help = labels.LABELS[option.name]
        label = f"{english_label} · {thai_label}"
        help_text += f"<br>{html.escape(thai_help)}"
    else:
        label = option.name.replace("_", " ").capitalize()

    return Parameter(
        name=option.name,
        flag=option.flag,
        kind=_kind(option, has_choices="choices" in rules),
        default=option.default,
        choices=list(rules.get("choices", ())),
        limits=limits,
        label=label,
        help=help_text,
        required=False,
        advanced=option.name not in _MAIN_PARAMETERS,
    )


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
