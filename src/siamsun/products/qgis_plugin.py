"""The plugin for QGIS, packed with the settings that this installation gives it."""

import json
import zipfile
from pathlib import Path

from siamsun.options.positional import OutputArgument
from siamsun.options.signature import public
from siamsun.products.plugin_settings import settings
from siamsun.version import __version__
from siamsun.writers.publish import new_file
from siamsun.writers.targets import output_path

_PLUGIN_SOURCES = Path(__file__).parent.parent / "plugin"
# The folder in the ZIP, whose name QGIS imports the plugin by.
_PLUGIN_FOLDER = "siamsun_qgis"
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


@public
def qgis_plugin(path: OutputArgument) -> Path:
    """Write the Processing plugin as a .zip for QGIS's "Install from ZIP".

    The plugin calls this installation of siamsun, so write it again after moving or upgrading that.

    Returns
    -------
    pathlib.Path
        The .zip file that was written.

    Examples
    --------
    >>> written = siamsun.qgis_plugin("siamsun.zip")
    """
    target = output_path(path, (".zip",))
    files = _plugin_files()
    with new_file(target) as staged, zipfile.ZipFile(staged, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(f"{_PLUGIN_FOLDER}/{name}", text)
    return target


def _plugin_files() -> dict[str, str]:
    """Return the text of each file of the plugin, by its name."""
    files = {source.name: source.read_text(encoding="utf-8") for source in sorted(_PLUGIN_SOURCES.glob("*.py"))}
    files["metadata.txt"] = _METADATA
    files["settings.json"] = json.dumps(settings(), ensure_ascii=False, indent=1)
    return files
