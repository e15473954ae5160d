"""Save a picture of each of the plugin's dialogs. That of the atlas is docs/images/qgis-plugin.png.

    /usr/bin/python3 scripts/photograph_plugin.py siamsun.zip FOLDER [THAI_FONT.ttf]

It needs the Python that has QGIS, and no screen. Name a font if the system has none with Thai letters.
"""

import sys
from pathlib import Path

import check_plugin
from qgis import core
from qgis.PyQt.QtGui import QFont, QFontDatabase
from qgis.PyQt.QtWidgets import QGroupBox, QSplitter

WIDTH = 950
HELP_WIDTH = 250
# The first height shows a dialog as it opens, and the second all of it.
HEIGHTS = {"": 1110, "-advanced": 3000}


def photograph(algorithm: core.QgsProcessingAlgorithm, folder: Path) -> None:
    """Save the dialog of an algorithm as it opens, and again with its advanced parameters shown."""
    # It can be imported only after QGIS has started.
    from processing.gui.AlgorithmDialog import AlgorithmDialog

    for ending, height in HEIGHTS.items():
        dialog = AlgorithmDialog(algorithm.create())
        dialog.show()
        dialog.resize(WIDTH, height)
        dialog.findChild(QSplitter).setSizes([WIDTH - HELP_WIDTH, HELP_WIDTH])
        dialog.findChild(QGroupBox, "grpAdvanced").setProperty("collapsed", not ending)
        core.QgsApplication.processEvents()
        dialog.grab().save(str(folder / f"{algorithm.name()}{ending}.png"))


def main() -> None:
    """Save the pictures, and print their names."""
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    archive_path, folder, *fonts = sys.argv[1:]
    application, _ = check_plugin.start_qgis(archive_path, Path(folder))
    application.setFont(QFont("DejaVu Sans", 9))
    for font in fonts:
        QFontDatabase.addApplicationFont(font)
    for algorithm in core.QgsApplication.processingRegistry().providerById("siamsun").algorithms():
        photograph(algorithm, Path(folder))
    check_plugin.finish({"pictures": sorted(path.name for path in Path(folder).glob("*.png"))})


if __name__ == "__main__":
    main()
