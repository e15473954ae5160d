"""Solar-radiation maps and weather ensembles of Thailand.

The names in ``__all__`` and the module ``siamsun.solar`` are the public API. They load on first use, which
keeps ``siamsun --help`` quick. Editors and type checkers read their signatures from __init__.pyi.
"""

from importlib import import_module
from typing import Any

from siamsun.errors import InputError, Notice
from siamsun.version import __version__

__all__ = [
    "InputError",
    "Notice",
    "__version__",
    "atlas",
    "check",
    "coefficients",
    "ensemble",
    "estimate",
    "expected",
    "fit",
    "plot",
    "portfolio",
    "portfolio_series",
    "qgis_plugin",
    "site",
    "site_series",
    "solar",
    "stations",
    "terrain",
    "validate",
    "write",
    "zones",
]


def __getattr__(name: str) -> Any:
    if name == "solar":
        return import_module("siamsun.solar")
    if name in __all__:
        return getattr(import_module(f"siamsun.products.{name}"), name)
    raise AttributeError(f"module 'siamsun' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
