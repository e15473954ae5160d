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
    """An output was only partly replaced. After any other failure, an earlier output is as it was."""


class Notice(UserWarning):
    """The result is usable, but the user should know something about it."""


def notify(message: str) -> None:
    """Issue a `Notice`, attributed to the nearest caller outside the package."""
    package = os.path.dirname(__file__)
    frame = sys._getframe()
    level = 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame = frame.f_back
        level += 1
    warnings.warn(message, Notice, stacklevel=level)


def tell(message: str) -> None:
    """Say what was done, to the logger "siamsun" at the level INFO. The command prints it to standard error."""
    import logging

    logging.getLogger("siamsun").info(message)


def some(items: Iterable[object], most: int = 5) -> str:
    """Return the first few items as text, with a count of those that follow."""
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, as in "1 station" or "2,000 stations"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return a sentence, with a space before it, that offers the choice closest to a word. It is "" if none is."""
    folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word.casefold(), folded, n=1)
    return f" Did you mean {folded[close[0]]!r}?" if close else ""


def choose(option: str, value: object, choices: Collection[str]) -> str:
    """Return the choice that `value` spells, in any letter case, or raise an `InputError` that lists them."""
    for choice in choices:
        if choice.casefold() == str(value).strip().casefold():
            return choice
    raise InputError(
        f"{option}: unknown name {value!r}. Choose from {', '.join(choices)}.{suggestion(str(value), choices)}"
    )


def number_between(option: str, value: Any, low: float, high: float, advice: str = "") -> float:
    """Return a value as a float, or raise an `InputError` unless it lies from `low` to `high`. `advice` ends that."""
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not low <= number <= high:
        raise InputError(f"{option} is {value}: give a number from {low:g} to {high:g}{advice}.")
    return number


def refuse_many(label: str, count: int, limit: int, noun: str) -> None:
    """Raise an `InputError` if the file that `label` names has more things than the limit. `noun` is their plural."""
    if count > limit:
        raise InputError(
            f"{label} has {count:,} {noun} or more, past the limit of {limit:,}. Split it, or thin it out."
        )
