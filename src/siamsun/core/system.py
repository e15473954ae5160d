"""All that differs between operating systems. The tests simulate Windows here."""

import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

WINDOWS = sys.platform == "win32"

# Linux's AT_FDCWD, which makes a relative path start from the working folder.
_FROM_WORKING_FOLDER = -100
# Linux's RENAME_EXCHANGE and macOS's RENAME_SWAP, which have the same value.
_SWAP_FLAG = 2


def try_writing(folder: Path) -> None:
    """Raise an OSError unless a file can be made in a folder. On Windows, `tempfile` would try again for hours."""
    probe = folder / f".siamsun-{uuid4().hex[:8]}.probe"
    probe.open("x").close()
    probe.unlink()


def move(source: Path, target: Path) -> None:
    """Rename a file or folder, replacing any file at the target.

    Windows refuses this while another program has either of them open.
    """
    os.replace(source, target)


@contextmanager
def locked(folder: Path, wait: bool = True) -> Iterator[bool | None]:
    """Hold an advisory lock on a folder, which the system drops if the process dies.

    Yield True if the lock is held, False if another holds it and `wait` is off, and None where there are no such locks.
    """
    # Tests set `WINDOWS`, while mypy understands only the test of `sys.platform`.
    if WINDOWS or sys.platform == "win32":
        yield None
        return
    import fcntl

    operation = fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        held: bool | None
        try:
            fcntl.flock(descriptor, operation)
            held = True
        except BlockingIOError:
            held = False
        except OSError:
            held = None
        yield held
    finally:
        os.close(descriptor)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step if the system can, and say whether it did.

    Python has no call for this, but the C libraries of Linux and macOS do.
    """
    import ctypes

    first_path = os.fsencode(first)
    second_path = os.fsencode(second)
    # Not every C library has the function.
    with suppress(AttributeError):
        if sys.platform == "linux" and not WINDOWS:
            rename = ctypes.CDLL(None).renameat2
            return rename(_FROM_WORKING_FOLDER, first_path, _FROM_WORKING_FOLDER, second_path, _SWAP_FLAG) == 0
        if sys.platform == "darwin":
            rename = ctypes.CDLL(None).renamex_np
            return rename(first_path, second_path, _SWAP_FLAG) == 0
    return False


def quoted(word: str) -> str:
    """Return a word as it must be typed on a command line.

    Double quotes serve in every shell, unless a Unix one would expand what is within them.
    """
    unix_quoted = shlex.quote(word)
    if unix_quoted == word:
        return word
    if not WINDOWS and _is_altered_in_double_quotes(word):
        return unix_quoted
    escaped = word.replace('"', '""')
    return f'"{escaped}"'


def _is_altered_in_double_quotes(word: str) -> bool:
    """Say whether a Unix shell would give some of a word a meaning of its own, even between double quotes."""
    has_special_character = any(character in word for character in '"$`!\n')
    has_escape = "\\\\" in word or word.endswith("\\")
    return has_special_character or has_escape


def cache_folder() -> Path:
    """Return siamsun's folder in the user's own cache. It may not exist yet."""
    variable = "LOCALAPPDATA" if WINDOWS else "XDG_CACHE_HOME"
    user_cache = os.environ.get(variable) or os.path.expanduser("~/.cache")
    return Path(user_cache, "siamsun")
