"""Making an output appear whole or not at all.

Everything is written in a hidden folder beside the target, and moved into place by renaming.
"""

import os
import re
import shutil
import signal
import socket
import sys
import threading
import time
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from siamsun.core import system
from siamsun.errors import HalfReplaced

_PREFIX, _SUFFIX = ".siamsun-", ".partial"
# What GDAL keeps beside a raster: its statistics and overviews. They would describe the earlier file.
_SIDECARS = (".aux.xml", ".ovr")
# This file marks a work folder that holds the only copy of earlier files.
_KEEP = "earlier-files"
_DAY = 86_400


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


def _machine() -> str:
    return f"{zlib.crc32(socket.gethostname().encode(errors='replace')):08x}"


def _is_abandoned(stage: Path, lock: bool | None) -> bool:
    """By its lock or, where there are none, by the machine and the process that its name gives."""
    if lock is not None:
        # A folder just made may not be locked yet; if it has content, it was.
        return lock and (any(stage.iterdir()) or time.time() - stage.stat().st_mtime > 60)
    if owner := re.match(rf"{_PREFIX}{_machine()}-(\d+)-", stage.name):
        import psutil

        return not psutil.pid_exists(int(owner[1]))
    return time.time() - max(entry.stat().st_mtime for entry in (stage, *stage.rglob("*"))) > _DAY


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden work folder in `folder`, removed afterwards. What killed runs left there is removed first."""
    for old in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
        with suppress(OSError), system.locked(old, wait=False) as lock:
            if _is_abandoned(old, lock) and not (old / _KEEP).exists():
                shutil.rmtree(old)
    stage = folder / f"{_PREFIX}{_machine()}-{os.getpid()}-{uuid4().hex[:6]}{_SUFFIX}"
    try:
        # A plain folder, whose files take the rights of the one around it. On Windows, mkdtemp's stay private.
        stage.mkdir()
        # Workers of a cluster may run as other members of the group.
        with suppress(OSError):
            stage.chmod(folder.stat().st_mode & 0o7777 | 0o700)
        with system.locked(stage):
            yield stage
    finally:
        with uninterrupted():
            if not isinstance(sys.exception(), HalfReplaced):
                shutil.rmtree(stage, ignore_errors=True)


def _flush(path: Path) -> None:
    if path.is_file():
        with path.open("rb+") as file:
            os.fsync(file.fileno())


def _held(path: Path) -> PermissionError:
    return PermissionError(
        f"{path} cannot be replaced, probably because another program has it open. Close it in QGIS or Excel and run "
        "again, or choose another output"
    )


def refuse_held(paths: Iterable[Path]) -> None:
    """Before the work, so that it is not lost at the end."""
    for path in paths if system.WINDOWS else ():
        try:
            system.move(path, path)
        except PermissionError:
            raise _held(path) from None
        except FileNotFoundError:
            pass


def _sidecars(paths: Iterable[Path]) -> list[Path]:
    return [side for path in paths for end in _SIDECARS if (side := path.with_name(path.name + end)).is_file()]


def _replace_all(moves: Mapping[Path, Path], obsolete: Iterable[Path], stage: Path) -> None:
    """Every old entry is first moved aside. If any step fails, all are undone."""
    old = [path for path in dict.fromkeys([*moves.values(), *obsolete]) if os.path.lexists(path)]
    # The last step needs no undoing, so that file is replaced without ever being absent.
    last = [path for path in list(moves.values())[-1:] if path.is_file()]
    aside = [path for path in dict.fromkeys([*old, *_sidecars([*old, *moves.values()])]) if path not in last]
    steps = [(path, stage / f"old-{i}-{path.name}") for i, path in enumerate(aside)]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in [*steps, *moves.items()]:
            system.move(source, target)
            done.append((source, target))
    except OSError as error:
        _undo(done, stage)
        raise (_held(target if source in moves else source) if isinstance(error, PermissionError) else error) from None


def _undo(done: list[tuple[Path, Path]], stage: Path) -> None:
    stuck = False
    for source, target in done[::-1]:
        try:
            system.move(target, source)
        except OSError:
            stuck = True
    if stuck:
        kept = stage.with_name(f"siamsun-earlier-{uuid4().hex[:6]}")
        try:
            stage.rename(kept)
        except OSError:
            kept = stage
            with suppress(OSError):
                (stage / _KEEP).touch()
        raise HalfReplaced(f"{stage.parent} could be neither updated nor put back. Its earlier files are in {kept}")


def publish_files(moves: dict[Path, Path]) -> None:
    """Rename the files of a `staging` folder to their targets, which share a folder."""
    for staged in moves:
        _flush(staged)
    staged, target = next(iter(moves.items()))
    with system.locked(target.parent), uninterrupted():
        _replace_all(moves, (), staged.parent)


@contextmanager
def new_file(target: Path) -> Iterator[Path]:
    """A path to write to, which becomes `target` if the block ends well."""
    refuse_held([target])
    with staging(target.parent) as stage:
        yield stage / "unfinished"
        publish_files({stage / "unfinished": target})


@contextmanager
def new_folder(target: Path, ours: Callable[[Path], set[str]]) -> Iterator[Path]:
    """A folder to fill, which replaces the entries that `ours` names in `target` if the block ends well."""
    movable = not target.exists() or (
        os.access(target.parent, os.W_OK) and not os.path.ismount(target) and not Path.cwd().is_relative_to(target)
    )
    refuse_held(target / name for name in (ours(target) if target.exists() else ()))
    # On Windows a file keeps the rights of the folder that it was made in.
    with staging(target.parent if movable and not (system.WINDOWS and target.exists()) else target) as stage:
        fresh = stage / "unfinished"
        fresh.mkdir()
        yield fresh
        for entry in fresh.iterdir():
            _flush(entry)
        with system.locked(stage.parent), uninterrupted():
            if not target.exists():
                system.move(fresh, target)
                return
            old = ours(target)
            old |= {side.name for side in _sidecars(target / name for name in {*old, *os.listdir(fresh)})}
            if not (stage.parent != target and _swap_whole(fresh, target, old)):
                # The list of an atlas's files comes last, so that even a killed run leaves one.
                entries = sorted(fresh.iterdir(), key=lambda entry: (entry.suffix == ".json", entry.name))
                moves = {entry: target / entry.name for entry in entries}
                _replace_all(moves, (target / name for name in sorted(old)), stage)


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
        if system.exchange(fresh, target):
            # `fresh` now names the old folder. Anything saved there this very moment follows.
            for entry in fresh.iterdir():
                if entry.name not in old:
                    system.move(entry, target / entry.name)
            return True
    for link in linked:
        link.unlink()
    return False
