"""The algorithms that make rasters: the atlas, sunlight on terrain, and simulated weather."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from qgis import core

from .algorithm import Algorithm
from .results import load_on_completion
from .run import Run
from .settings import TEXTS

_PROJECT_FILE = "siamsun.qgz"


def _load_switch() -> core.QgsProcessingParameterBoolean:
    """Return the parameter that says whether the main maps are added to the project."""
    return core.QgsProcessingParameterBoolean("LOAD", TEXTS["load"], defaultValue=True)


class Atlas(Algorithm):
    """Long-term maps in a folder. Each is an output of its own, so that a model can use it."""

    # The maps that are added to the project.
    main_layers: tuple[str, ...] = ("ghi_annual", "pvout_annual")

    def add_outputs(self) -> None:
        """Declare the folder, its QGIS project and each of its maps."""
        self.addParameter(_load_switch())
        self.addParameter(core.QgsProcessingParameterFolderDestination("OUTPUT", TEXTS["folder"]))
        self.addOutput(core.QgsProcessingOutputFile("PROJECT", _PROJECT_FILE))
        for layer in self.settings["layers"]:
            self.addOutput(core.QgsProcessingOutputRasterLayer(layer.upper(), layer))

    def positional_arguments(self, run: Run) -> list[str]:
        """Return the arguments that stand before the flags. The atlas has none."""
        return []

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Write the folder, and load its main maps."""
        folder = run.destination("OUTPUT")
        arguments = [self.name(), *self.positional_arguments(run), *flags, "-o", folder]
        files = {layer: os.path.join(folder, f"{layer}.tif") for layer in self.settings["layers"]}
        run.refuse_to_overwrite(files.values())
        printed = run.call_siamsun(arguments)
        if printed is None:
            return {}
        if run.is_ticked("LOAD"):
            for layer in self.main_layers:
                load_on_completion(files[layer], layer, run.context)
        project = os.path.join(folder, _PROJECT_FILE)
        run.feedback.pushInfo(f"{TEXTS['project']}: {project}")
        maps = {layer.upper(): path for layer, path in files.items()}
        return {"OUTPUT": folder, "PROJECT": project, **maps}


class Terrain(Atlas):
    """Long-term maps on the grid of a DEM, in a folder like the atlas's."""

    main_layers = ("gti_annual", "pvout_annual", "shading_loss")

    def positional_arguments(self, run: Run) -> list[str]:
        """Return the path of the DEM."""
        dem = next(option for option in self.settings["options"] if option["name"] == "dem")
        return [os.path.abspath(run.value(dem))]


class Ensemble(Algorithm):
    """Simulated weather, as one NetCDF file or as a GeoTIFF for each variable and member."""

    def add_outputs(self) -> None:
        """Declare the file that the user names, and the list of all the files that are written."""
        self.addParameter(_load_switch())
        file_types = "GeoTIFF (*.tif);;NetCDF (*.nc)"
        self.addParameter(core.QgsProcessingParameterFileDestination("OUTPUT", TEXTS["cube"], file_types))
        self.addOutput(core.QgsProcessingOutputMultipleLayers("LAYERS", TEXTS["files"]))

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Write the files, and load the first member of each variable."""
        target = Path(run.destination("OUTPUT"))
        run.refuse_to_overwrite([target])
        # The folder may hold files of an earlier run under like names. This run's are those that are new or changed.
        before = _modification_times(target)
        printed = run.call_siamsun(["ensemble", *flags, "-o", str(target)])
        if printed is None:
            return {}
        after = _modification_times(target)
        written = sorted(file for file in after if after[file] != before.get(file))

        if run.is_ticked("LOAD"):
            for file in written:
                if _has_first_member(file, target):
                    # QGIS names a temporary file after its parameter.
                    name = file.stem.replace("OUTPUT", "ensemble")
                    load_on_completion(str(file), name, run.context, as_mesh=file.suffix == ".nc")
        main_file = target if target in written else written[0]
        return {"OUTPUT": str(main_file), "LAYERS": [str(file) for file in written]}


def _modification_times(target: Path) -> dict[Path, int]:
    """Return when each file that the command may write for `target` was last changed, in nanoseconds.

    For weather.tif, those are the file itself and such as weather_ghi.tif and weather_ghi_m001.tif.
    """
    names = re.compile(rf"{re.escape(target.stem)}(_\w+)?{re.escape(target.suffix)}")
    return {file: file.stat().st_mtime_ns for file in target.parent.iterdir() if names.fullmatch(file.name)}


def _has_first_member(file: Path, target: Path) -> bool:
    """Say whether a file that was written for `target` holds member 0, as one does whose name has no member."""
    ending = file.stem[len(target.stem) :]
    member = re.search(r"_m(?P<number>\d+)$", ending)
    return member is None or int(member["number"]) == 0
