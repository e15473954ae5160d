"""The look that all pictures share: fonts, colours, headings and notes."""

from contextlib import AbstractContextManager

from matplotlib import font_manager, rc_context
from matplotlib.figure import Figure

ORANGE = "#d9650b"
BLUE = "#2b7bba"
PURPLE = "#7b2a72"
GREY = "#8a929a"
# The size in points of legends, and of labels on bars and dots.
SMALL_TEXT = 7.5

_THAI_FONTS = ("Noto Sans Thai", "Loma", "Garuda", "Leelawadee UI", "Tahoma", "Thonburi")


def style() -> AbstractContextManager[None]:
    """Return the context in which every figure is drawn and saved.

    In it, users' text is never taken for mathematics, and Thai falls back on a Thai font if one is installed.
    """
    installed = {font.name for font in font_manager.fontManager.ttflist}
    thai_fonts = [name for name in _THAI_FONTS if name in installed]
    return rc_context(
        {
            "font.family": ["DejaVu Sans", *thai_fonts],
            "font.size": 9,
            "text.parse_math": False,
            "axes.titlesize": 10,
        }
    )


def add_heading(figure: Figure, text: str, size: float) -> None:
    """Write a bold heading of `size` points at the top left of a figure."""
    figure.suptitle(text, x=0.01, ha="left", size=size, weight="bold")


def add_footnote(figure: Figure, text: str) -> None:
    """Write a note in small print at the bottom left of a figure."""
    figure.supxlabel(text, x=0.01, ha="left", size=8, color="#444444")
