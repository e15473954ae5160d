"""Writing a figure as PNG, PDF or SVG."""

import warnings
from pathlib import Path

from matplotlib.figure import Figure

from siamsun.pictures.style import style
from siamsun.writers.publish import new_file

_DOTS_PER_INCH = 130


def write(figure: Figure, target: Path, suffix: str) -> None:
    """Save the figure in the format that `suffix` names, whole or not at all."""
    with new_file(target) as staged, style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(staged, format=suffix.lstrip("."), dpi=_DOTS_PER_INCH)
