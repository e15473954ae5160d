"""All that differs between operating systems. The tests simulate Windows here."""

import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

WINDOWS = sys.platform == "win32"


def try_writing(folder: Path) -> None:
    """Raise an OSError unless a file can be made there. On Windows, `tempfile` would try again for hours."""
    probe = folder / f".siamsun-{uuid4().hex[:8]}.probe"
    probe.open("x").close()
    probe.unlink()


def move(source: Path, target: Path) -> None:
    """Windows refuses this while another program has either of them open."""
    os.replace(source, target)


@contextmanager
def locked(folder: Path, wait: bool = True) -> Iterator[bool | None]:
    """Hold an advisory lock on a folder, which the system drops if the process dies. Yields whether it is held, or
    None where there are no such locks."""
    if WINDOWS or sys.platform == "win32":
        yield None
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        held: bool | None = True
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except OSError as error:
            held = False if isinstance(error, BlockingIOError) else None
        yield held
    finally:
        os.close(handle)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, if the system can. Python has no call for this; Linux and macOS do."""
    import ctypes

    paths = os.fsencode(first), os.fsencode(second)
    here, swap = -100, 2
    with suppress(AttributeError):
        if sys.platform == "linux" and not WINDOWS:
            return ctypes.CDLL(None).renameat2(here, paths[0], here, paths[1], swap) == 0
        if sys.platform == "darwin":
            return ctypes.CDLL(None).renamex_np(*paths, swap) == 0
    return False


def quoted(word: str) -> str:
    """For a command line. Double quotes serve in every shell, unless a Unix one would expand what is within them."""
    if shlex.quote(word) == word:
        return word
    if WINDOWS or not (set(word) & set('"$`!\n') or "\\\\" in word or word.endswith("\\")):
        return '"{}"'.format(word.replace('"', '""'))
    return shlex.quote(word)


def cache_folder() -> Path:
    """The user's own."""
    named = os.environ.get("LOCALAPPDATA" if WINDOWS else "XDG_CACHE_HOME")
    return Path(named or os.path.expanduser("~/.cache"), "siamsun")
