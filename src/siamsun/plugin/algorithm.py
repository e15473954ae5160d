"""What the five algorithms share. Each turns its parameters into a command line, and the output into layers."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any

from qgis import core

from .parameters import parameter_for
from .run import Run
from .settings import SETTINGS


class Algorithm(core.QgsProcessingAlgorithm):
    """An algorithm whose words and inputs are in settings.json, under the name of its class in lower case.

    A subclass supplies `add_outputs` and `execute`. QGIS calls the other methods, and gives them their names.
    """

    @property
    def settings(self) -> dict[str, Any]:
        """This algorithm's entry in settings.json."""
        return SETTINGS["algorithms"][self.name()]

    def name(self) -> str:
        """Return the name that scripts use, as in siamsun:atlas."""
        return type(self).__name__.lower()

    def createInstance(self) -> Algorithm:
        """Return a fresh algorithm of the same class."""
        return type(self)()

    def displayName(self) -> str:
        """Return the name in the toolbox."""
        return self.settings["label"]

    def shortHelpString(self) -> str:
        """Return the help beside the dialog."""
        return self.settings["help"]

    def tags(self) -> list[str]:
        """Return the words that find the algorithm in a search of the toolbox."""
        return ["solar", "radiation", "irradiance", "pv", "แสงอาทิตย์", "โซลาร์"]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        """Declare a parameter for each option, and then the outputs."""
        for option in self.settings["options"]:
            self.addParameter(parameter_for(option))
        self.add_outputs()

    def processAlgorithm(
        self, parameters: dict[str, Any], context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Run the algorithm with a temporary folder of its own, and return its outputs by name."""
        for name in parameters:
            if self.parameterDefinition(name) is None or name != name.upper():
                feedback.pushWarning(f"{name} was not used: {self.id()} has no parameter of that name.")
        scratch = tempfile.mkdtemp(prefix="siamsun-", dir=core.QgsProcessingUtils.tempFolder())
        try:
            run = Run(self, parameters, context, feedback, Path(scratch))
            return self.execute(run, run.flags(self.settings["options"]))
        finally:
            # Windows cannot delete a file that some program holds. QGIS empties its temporary folder when it quits.
            shutil.rmtree(scratch, ignore_errors=True)

    def add_outputs(self) -> None:
        """Declare the outputs, and the parameters that say where they go."""
        raise NotImplementedError

    def execute(self, run: Run, flags: list[str]) -> dict[str, Any]:
        """Call the command with these flags, and return the outputs by name. A cancelled run has none."""
        raise NotImplementedError
