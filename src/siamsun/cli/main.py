"""Running a command: notices and errors to standard error, and an exit status."""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from siamsun.cli.arguments import parse
from siamsun.cli.console import set_encodings, watch_for_stop
from siamsun.errors import HalfReplaced, InputError, Notice

_UNCHANGED = "Nothing half-written was left, and any earlier output is as it was."


class _Stopped(BaseException):
    """The process was asked to end, by SIGTERM."""


def main(words: Sequence[str]) -> int:
    """Run a command line, and return its exit status.

    That is 0 for success, 2 for the user's mistake, 1 for a failure, and 128 plus the number of a signal.
    """
    try:
        with _printing_notices():
            arguments = parse(list(words))
            # Only now, since --help has no need of it.
            from siamsun.cli import commands

            with _printing_log():
                commands.run(arguments)
            sys.stdout.flush()
    except InputError as error:
        return _fail(f"error: {error}", 2)
    except KeyboardInterrupt:
        return _fail(f"interrupted. {_UNCHANGED}", 128 + signal.SIGINT)
    except _Stopped:
        return _fail(f"terminated. {_UNCHANGED}", 128 + signal.SIGTERM)
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would fail again when it flushes the stream at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except HalfReplaced as error:
        return _fail(f"failed: {error}.", 1)
    except (OSError, MemoryError) as error:
        return _fail(f"failed: {str(error) or 'out of memory'}. {_UNCHANGED}", 1)
    return 0


@contextmanager
def _printing_notices() -> Iterator[None]:
    """Print each distinct notice or warning once to standard error, as one plain line."""
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(f"siamsun: {'notice' if category is Notice else 'warning'}: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", Notice)
        warnings.showwarning = show
        yield


@contextmanager
def _printing_log() -> Iterator[None]:
    """Print to standard error what the package says that it has read and done."""
    import logging

    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("siamsun: %(message)s"))
    logger = logging.getLogger("siamsun")
    earlier_level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(earlier_level)


def _fail(message: str, status: int) -> int:
    print(f"siamsun: {message}", file=sys.stderr)
    return status


def _stop(*_: object) -> NoReturn:
    raise _Stopped


def run() -> NoReturn:
    """Run the `siamsun` command in a process of its own, and exit with its status."""
    signal.signal(signal.SIGTERM, _stop)
    # dask owns the threads; a BLAS pool beside them only slows the start and the small products here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and large tables make millions of objects, none of them garbage.
    gc.set_threshold(1_000_000)
    set_encodings()
    watch_for_stop()
    status = main(sys.argv[1:])
    # All files are closed by now. Python would spend a second more on collecting the libraries' objects.
    gc.freeze()
    sys.exit(status)
