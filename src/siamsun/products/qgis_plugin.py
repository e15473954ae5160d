"""The plugin for QGIS."""

from pathlib import Path

from siamsun.options.declared import Output
from siamsun.options.signature import public
from siamsun.writers import plugin_zip
from siamsun.writers.targets import output_path


@public
def qgis_plugin(path: Output) -> Path:
    """Write the Processing plugin as a .zip for QGIS's "Install from ZIP". It calls this installation of siamsun, so
    write it again after moving or upgrading that.

    Examples
    --------
    >>> written = siamsun.qgis_plugin("siamsun.zip")
    """
    plugin_zip.write(target := output_path(path, (".zip",)))
    return target
