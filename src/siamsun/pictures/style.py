"""The look that all pictures share."""

from typing import Any

from matplotlib import font_manager, rc_context

_THAI_FONTS = ("Noto Sans Thai", "Loma", "Garuda", "Leelawadee UI", "Tahoma", "Thonburi")


def style() -> Any:
    """Users' text is never taken for mathematics, and Thai falls back on any font that has it."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    families = ["DejaVu Sans", *(name for name in _THAI_FONTS if name in installed)]
    return rc_context({"font.family": families, "font.size": 9, "text.parse_math": False, "axes.titlesize": 10})
