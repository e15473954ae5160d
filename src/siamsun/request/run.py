"""What the public functions share while one command runs. Called from Python, they share nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar

from siamsun.core.limits import MAX_VALUES, Size
from siamsun.errors import InputError

Value = TypeVar("Value")


@dataclass
class Run:
    """One command. It lets the command check a result's size early, and keeps what its calls have in common.

    Its input files are taken not to change meanwhile.
    """

    on_size: Callable[[Size], None] | None = None
    """The command's own check of a gridded result's size, which may raise an `InputError`."""
    made: dict[str, Any] = field(default_factory=dict)
    """What `once` has made so far."""
    used: set[str] = field(default_factory=set)
    """The options that its report has used, so that a series of a few variables need not."""


_CURRENT: ContextVar[Run | None] = ContextVar("run", default=None)


@contextmanager
def during(run: Run) -> Iterator[None]:
    """Make the calls within this block part of a run."""
    token = _CURRENT.set(run)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def check_size(size: Size) -> None:
    """Refuse a gridded result that is past the limit, or too large for the disk that a command is to write it to."""
    if size.values > MAX_VALUES:
        raise InputError(
            f"The request is {size}, past the limit of {MAX_VALUES:,}. "
            "Use a coarser --res or --step, or split it by --bbox or period: the pieces will agree."
        )
    run = _CURRENT.get()
    if run and run.on_size:
        run.on_size(size)


def used_so_far() -> set[str]:
    """Return the options that this command has put to use, as a set that may be added to. Outside one it is new."""
    run = _CURRENT.get()
    return run.used if run else set()


def once(make: Callable[[], Value], *identity: object) -> Value:
    """Return what `make` gives. Within a run, it is made only once for each identity.

    A command that asks for a report and a series thus reads and prepares their places once. Identities are compared by
    their `repr`, which is exact for the numbers and texts that a command line holds.
    """
    run = _CURRENT.get()
    if run is None:
        return make()
    key = repr(identity)
    if key not in run.made:
        run.made[key] = make()
    return run.made[key]
