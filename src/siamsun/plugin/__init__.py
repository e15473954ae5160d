"""siamsun's Processing plugin.

It runs in QGIS's own Python, which may be as old as 3.9. So it imports only what every QGIS brings, which is qgis,
osgeo, numpy and the standard library, and calls the installed command. `siamsun qgis-plugin` packs it together with
settings.json.
"""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """Return the plugin. QGIS calls this when it loads the package."""
    from .provider import Plugin

    return Plugin()
