"""How siamsun tells users about mistakes and about things they should know."""

import difflib
import math
import os
import sys
import warnings
from collections.abc import Collection, Iterable
from typing import Any


class InputError(ValueError):
    """An option or a file cannot be used. The message names the cause and the fix."""


class HalfReplaced(OSError):
    """The one failure after which an earlier output is not as it was."""


class Notice(UserWarning):
    """The result is usable, but the user should know something about it."""


def notify(message: str) -> None:
    """Issue a `Notice`, attributed to the nearest caller outside the package."""
    package = os.path.dirname(__file__)
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Notice, stacklevel=level)


def tell(message: str) -> None:
    """Say what was done, to the logger "siamsun" at the level INFO. The command prints it to standard error."""
    import logging

    logging.getLogger("siamsun").info(message)


def some(items: Iterable[object], most: int = 5) -> str:
    """The first few items, and how many follow."""
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest choice, or nothing."""
    folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word.casefold(), folded, n=1)
    return f" Did you mean {folded[close[0]]!r}?" if close else ""


def choose(option: str, value: object, choices: Collection[str]) -> str:
    """The choice that `value` spells, in any letter case."""
    for choice in choices:
        if choice.casefold() == str(value).strip().casefold():
            return choice
    raise InputError(
        f"{option}: unknown name {value!r}. Choose from {', '.join(choices)}.{suggestion(str(value), choices)}"
    )


def number_between(option: str, value: Any, low: float, high: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not low <= number <= high:
        raise InputError(f"{option} is {value}: give a number from {low:g} to {high:g}.")
    return number


def refuse_many(label: str, count: int, limit: int, noun: str) -> None:
    if count > limit:
        raise InputError(
            f"{label} has {count:,} {noun} or more, past the limit of {limit:,}. Split it, or thin it out."
        )
