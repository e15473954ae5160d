"""Solar-radiation maps and weather ensembles of Thailand.

The names in ``__all__`` and the module ``siamsun.solar`` are the public API. They load on first use, which
keeps ``siamsun --help`` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from siamsun.errors import InputError, Notice
from siamsun.version import __version__

if TYPE_CHECKING:
    from siamsun import solar
    from siamsun.products.atlas import atlas
    from siamsun.products.coefficients import coefficients
    from siamsun.products.ensemble import ensemble
    from siamsun.products.estimate import estimate
    from siamsun.products.expected import expected
    from siamsun.products.fit import fit
    from siamsun.products.plot import plot
    from siamsun.products.portfolio import portfolio, portfolio_series
    from siamsun.products.qgis_plugin import qgis_plugin
    from siamsun.products.site import site, site_series
    from siamsun.products.stations import stations
    from siamsun.products.terrain import terrain
    from siamsun.products.validate import validate
    from siamsun.products.write import write
    from siamsun.products.zones import zones

__all__ = [
    "InputError",
    "Notice",
    "__version__",
    "atlas",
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
        return getattr(import_module(f"siamsun.products.{name.removesuffix('_series')}"), name)
    raise AttributeError(f"module 'siamsun' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
