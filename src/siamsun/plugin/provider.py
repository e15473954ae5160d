"""The plugin's place in QGIS's Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider

from .algorithms import Atlas, Ensemble, Sites, Terrain, Zones


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "siamsun"

    def name(self) -> str:
        return "siamsun"

    def longName(self) -> str:
        return "siamsun: sunlight in Thailand · แสงอาทิตย์ในประเทศไทย"

    def loadAlgorithms(self) -> None:
        for algorithm in (Atlas, Ensemble, Terrain, Sites, Zones):
            self.addAlgorithm(algorithm())


class Plugin:
    provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
