"""The plugin's place in QGIS's Processing toolbox. QGIS calls every method here, and gives each its name."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider

from .raster_algorithms import Atlas, Ensemble, Terrain
from .vector_algorithms import Sites, Zones


class Provider(QgsProcessingProvider):
    """The group of siamsun's five algorithms in the toolbox."""

    def id(self) -> str:
        """Return the prefix that scripts use, as in siamsun:atlas."""
        return "siamsun"

    def name(self) -> str:
        """Return the name of the group in the toolbox."""
        return "siamsun"

    def longName(self) -> str:
        """Return the description of the group, in English and Thai."""
        return "siamsun: sunlight in Thailand · แสงอาทิตย์ในประเทศไทย"

    def loadAlgorithms(self) -> None:
        """Add the algorithms to the group."""
        for algorithm in (Atlas, Ensemble, Terrain, Sites, Zones):
            self.addAlgorithm(algorithm())


class Plugin:
    """The object through which QGIS starts and stops the plugin."""

    provider: Provider | None = None

    def initProcessing(self) -> None:
        """Add the algorithms to the toolbox, once. Without a window, QGIS calls only this."""
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        """Start the plugin in QGIS's window, where it has no menu or button of its own."""
        self.initProcessing()

    def unload(self) -> None:
        """Take the algorithms out of the toolbox."""
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
