"""Making an output appear whole or not at all.

Everything is written in a hidden folder beside the target, and moved into place by renaming.
"""

import ctypes
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX, _SUFFIX = ".siamsun-", ".partial"


@contextmanager
def _locked(folder: Path, wait: bool = True) -> Iterator[bool]:
    """Hold an advisory lock on a folder, which the system drops if the process dies. Yields whether it is held."""
    if sys.platform == "win32":
        yield False
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            held = True
        except OSError:
            held = False
        yield held
    finally:
        os.close(handle)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and SIGTERM until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    before = {
        number: signal.signal(number, lambda n, _: caught.append(n)) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden work folder in `folder`, removed afterwards. What killed runs left there is removed first."""
    for old in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
        # A folder just made may not be locked yet; if it has content, it was.
        with suppress(OSError), _locked(old, wait=False) as abandoned:
            if abandoned and (any(old.iterdir()) or time.time() - old.stat().st_mtime > 60):
                shutil.rmtree(old)
    stage = Path(tempfile.mkdtemp(_SUFFIX, _PREFIX, folder))
    try:
        # Workers of a cluster may run as other members of the group.
        stage.chmod(folder.stat().st_mode & 0o7777 | 0o700)
        with _locked(stage):
            yield stage
    finally:
        with uninterrupted():
            shutil.rmtree(stage, ignore_errors=True)


def _flush(path: Path) -> None:
    if path.is_file():
        with path.open("rb+") as file:
            os.fsync(file.fileno())


def publish_files(moves: dict[Path, Path]) -> None:
    """Rename staged files to their targets, which share a folder. Each is replaced in one step."""
    for staged in moves:
        _flush(staged)
    with _locked(next(iter(moves.values())).parent), uninterrupted():
        for staged, target in moves.items():
            os.replace(staged, target)


@contextmanager
def new_file(target: Path) -> Iterator[Path]:
    """A path to write to, which becomes `target` if the block ends well."""
    with staging(target.parent) as stage:
        yield stage / "unfinished"
        publish_files({stage / "unfinished": target})


@contextmanager
def new_folder(target: Path, ours: Callable[[Path], set[str]]) -> Iterator[Path]:
    """A folder to fill, which replaces the entries that `ours` names in `target` if the block ends well."""
    movable = not target.exists() or (
        os.access(target.parent, os.W_OK) and not os.path.ismount(target) and not Path.cwd().is_relative_to(target)
    )
    with staging(target.parent if movable else target) as stage:
        fresh = stage / "unfinished"
        fresh.mkdir()
        yield fresh
        for entry in fresh.iterdir():
            _flush(entry)
        with _locked(stage.parent), uninterrupted():
            if not target.exists():
                fresh.rename(target)
                return
            old = ours(target)
            if not (movable and _swap_whole(fresh, target, old)):
                _swap_entries(fresh, target, old, stage)


def _swap_whole(fresh: Path, target: Path, old: set[str]) -> bool:
    """Exchange the folders in one step, after linking the user's own files into the new one."""
    theirs = [entry for entry in target.iterdir() if entry.name not in old]
    if any(entry.is_dir() or entry.is_symlink() for entry in theirs):
        return False
    linked = []
    with suppress(OSError):
        for entry in theirs:
            os.link(entry, fresh / entry.name)
            linked.append(fresh / entry.name)
        shutil.copymode(target, fresh)
        if _exchange(fresh, target):
            # `fresh` now names the old folder. Anything saved there this very moment follows.
            for entry in fresh.iterdir():
                if entry.name not in old:
                    os.replace(entry, target / entry.name)
            return True
    for link in linked:
        link.unlink()
    return False


def _swap_entries(fresh: Path, target: Path, old: set[str], bin_: Path) -> None:
    """One rename an entry, for a folder that must stay where it is."""
    names = {entry.name for entry in fresh.iterdir()}
    for name in sorted(names | old):
        place = target / name
        if place.is_dir() or (name not in names and place.exists()):
            place.rename(bin_ / f"old-{name}")
        if name in names:
            os.replace(fresh / name, place)


def _exchange(first: Path, second: Path) -> bool:
    """Python has no call for this; Linux and macOS do."""
    paths = os.fsencode(first), os.fsencode(second)
    here, swap = -100, 2
    with suppress(AttributeError):
        if sys.platform == "linux":
            return ctypes.CDLL(None).renameat2(here, paths[0], here, paths[1], swap) == 0
        if sys.platform == "darwin":
            return ctypes.CDLL(None).renamex_np(*paths, swap) == 0
    return False
