"""Packing the QGIS plugin, with parameters that follow from the declared options."""

import html
import json
import sys
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_origin

from siamsun.core.variables import GROUND_LAYERS, MONTHLY_LAYERS, SINGLE_LAYERS, TERRAIN_MONTHLY, TOTALS, UNITS
from siamsun.data import builtin
from siamsun.options import declared, labels, products
from siamsun.options.option import Option, declarations
from siamsun.version import __version__
from siamsun.writers.publish import new_file

_SOURCE, _FOLDER = Path(__file__).parent.parent / "plugin", "siamsun_qgis"
_KINDS = {
    "bbox": "extent",
    "crs": "crs",
    "region": "polygons",
    "sites": "points",
    "name_field": "field",
    "stations": "text",
    **dict.fromkeys(("like", "dem", "terrain", "background"), "raster"),
}
# An option that takes several of these types has the kind of the first.
_PLAIN_KINDS = {str: "text", int: "whole", float: "number"}
# Those that a dialog shows at first, in their order. The rest are its advanced parameters.
_MAIN = (
    "sites", "province", "region", "name_field", "bbox", "crs", "res", "like", "terrain", "start", "end", "step",
    "members", "vars", "units", "totals", "tilt", "azimuth", "mount",
)  # fmt: skip
_LARGEST_WHOLE = 2**31 - 1
_METADATA = f"""[general]
name=siamsun
description=Solar radiation and PV yield in Thailand, in the Processing toolbox
about=Maps, simulated weather, terrain, and reports for points and polygons. It calls the siamsun command that wrote it.
version={__version__}
qgisMinimumVersion=3.22
qgisMaximumVersion=4.99
supportsQt6=True
author=The siamsun project
hasProcessingProvider=yes
category=Raster
tags=solar,radiation,pv,thailand
"""


def _kind(option: Option, checked: Mapping[str, Any]) -> str:
    if option.name in _KINDS:
        return _KINDS[option.name]
    if option.type is bool:
        return "switch"
    if option.file:
        return "file"
    if "choices" in checked:
        return "choice"
    if any(get_origin(kind) is Mapping for kind in option.types):
        return "pairs"
    return next((kind for type_, kind in _PLAIN_KINDS.items() if type_ in option.types), "text")


def _parameter(option: Option, **changes: Any) -> dict[str, Any]:
    checked = getattr(option.check, "keywords", {})
    english, *thai = labels.LABELS.get(option.name, [option.name.replace("_", " ").capitalize()])
    text = option.description()
    return {
        "name": option.name,
        "flag": option.flag,
        "kind": _kind(option, checked),
        "default": option.default,
        "choices": list(checked.get("choices", ())),
        "limits": [checked["low"], min(checked["high"], _LARGEST_WHOLE)] if "low" in checked else [],
        "label": " · ".join([english, *thai[:1]]),
        "help": "<br>".join(html.escape(part) for part in (f"{text[0].upper()}{text[1:]}.", *thai[1:])),
        "required": False,
        "advanced": option.name not in _MAIN,
    } | changes


def _parameters(keywords: type, running: bool = True) -> list[dict[str, Any]]:
    options = declarations(keywords) | ({"workers": declarations(declared.Running)["workers"]} if running else {})
    if keywords is products.ZoneOptions:
        options["region"] = Option.of("region", declared.Region)
    found = [_parameter(option) for name, option in options.items() if name != "sites"]
    if "region" in options:
        names = sorted(feature["properties"]["name"] for feature in builtin.provinces())
        province = Option("a province, in place of a layer of polygons", name="province")
        found.append(_parameter(province, kind="choice", choices=names, flag="--region"))
    if "sites" in options:
        found.append(_parameter(options["sites"], required=True, flag=None))
    return sorted(found, key=lambda each: (*_MAIN, each["name"]).index(each["name"]))


def settings() -> dict[str, Any]:
    dem = _parameter(Option.of("dem", declared.Dem), required=True, advanced=False, flag=None)
    own: dict[str, dict[str, Any]] = {
        "atlas": {"options": _parameters(products.AtlasOptions), "layers": _layers(MONTHLY_LAYERS, SINGLE_LAYERS)},
        "ensemble": {"options": _parameters(products.EnsembleOptions)},
        "terrain": {
            "options": [dem, *_parameters(products.TerrainOptions)],
            "layers": _layers(TERRAIN_MONTHLY, GROUND_LAYERS),
        },
        "sites": {"options": _parameters(products.SiteOptions, running=False)},
        "zones": {"options": _parameters(products.ZoneOptions, running=False)},
    }
    algorithms = {
        name: {
            "label": f"{english} · {thai}",
            "help": f"{help_}\n{thai_help}\n(ภาษาไทยแปลโดยแบบจำลองภาษา)",
            **own[name],
        }
        for name, (english, thai, help_, thai_help) in labels.ALGORITHMS.items()
    }
    texts = ("nearest_station", "units", "pvout_units")
    return {
        # -P keeps a file in the current folder from passing for a module.
        "command": [sys.executable, "-P", "-m", "siamsun"],
        "algorithms": algorithms,
        "texts": labels.TEXTS,
        "units": {each.cf: each.label for unit in (*UNITS.values(), *TOTALS.values()) for each in (unit, unit.pvout)},
        "site_fields": [
            *MONTHLY_LAYERS,
            *SINGLE_LAYERS,
            "sun_hours",
            *GROUND_LAYERS,
            "behind_best_pct",
            "behind_best_se_pct",
            *texts,
        ],
    }


def _layers(monthly: tuple[str, ...], single: tuple[str, ...]) -> list[str]:
    return [*(f"{name}_{span}" for span in ("annual", "monthly") for name in monthly), *single]


def write(target: Path) -> None:
    files = {path.name: path.read_text(encoding="utf-8") for path in sorted(_SOURCE.glob("*.py"))}
    files |= {"metadata.txt": _METADATA, "settings.json": json.dumps(settings(), ensure_ascii=False, indent=1)}
    with new_file(target) as staged, zipfile.ZipFile(staged, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(f"{_FOLDER}/{name}", text)
