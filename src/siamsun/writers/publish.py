"""Making an output appear whole or not at all.

Everything is written in a stage, which is a hidden folder beside the target, and moved into place by renaming.
"""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from siamsun.core import system
from siamsun.errors import HalfReplaced
from siamsun.writers.interrupts import uninterrupted
from siamsun.writers.staging import preserve, staging

# What GDAL keeps beside a raster: its statistics and overviews. They would describe the earlier file.
_SIDECAR_SUFFIXES = (".aux.xml", ".ovr")


class _Move(NamedTuple):
    """The renaming of one file or folder."""

    source: Path
    destination: Path


@contextmanager
def new_file(target: Path) -> Iterator[Path]:
    """Yield a path to write to, which becomes `target` if the block ends well."""
    refuse_held([target])
    with staging(target.parent) as stage:
        staged = stage / "unfinished"
        yield staged
        publish_files({staged: target})


def publish_files(targets: Mapping[Path, Path]) -> None:
    """Rename the files of a stage, all or none. `targets` gives the new path of each, and those share a folder."""
    for staged in targets:
        _flush(staged)
    first_staged, first_target = next(iter(targets.items()))
    with system.locked(first_target.parent), uninterrupted():
        _replace_all(targets, obsolete=(), stage=first_staged.parent)


@contextmanager
def new_folder(target: Path, our_entries: Callable[[Path], set[str]]) -> Iterator[Path]:
    """Yield a folder to fill, whose entries are published in the folder `target` if the block ends well.

    `our_entries` gives the names of what an earlier run wrote in a folder. Those entries go, and the user's own stay.
    """
    if target.exists():
        refuse_held(target / name for name in our_entries(target))
    with staging(target.parent if _can_stage_beside(target) else target) as stage:
        fresh = stage / "unfinished"
        fresh.mkdir()
        yield fresh
        for entry in fresh.iterdir():
            _flush(entry)
        with system.locked(stage.parent), uninterrupted():
            if target.exists():
                _update_folder(fresh, target, our_entries(target))
            else:
                system.move(fresh, target)


def refuse_held(paths: Iterable[Path]) -> None:
    """Raise a PermissionError if another program holds one of these files open, so that Windows would not replace it.

    This is checked before the work, so that the work is not lost at the end.
    """
    if not system.WINDOWS:
        return
    for path in paths:
        try:
            system.move(path, path)
        except PermissionError:
            raise _held_error(path) from None
        except FileNotFoundError:
            pass


def _held_error(path: Path) -> PermissionError:
    return PermissionError(
        f"{path} cannot be replaced, probably because another program has it open. Close it in QGIS or Excel and run "
        "again, or choose another output"
    )


def _flush(path: Path) -> None:
    """Make the system put a file's content on the disk. A folder is passed over."""
    if path.is_file():
        with path.open("rb+") as file:
            os.fsync(file.fileno())


def sidecars(paths: Iterable[Path]) -> list[Path]:
    """Return the files that GDAL has left beside these paths."""
    found = []
    for path in paths:
        for suffix in _SIDECAR_SUFFIXES:
            sidecar = path.with_name(path.name + suffix)
            if sidecar.is_file():
                found.append(sidecar)
    return found


def _can_stage_beside(folder: Path) -> bool:
    """Say whether a folder can be made anew beside its place and then moved there. If not, the stage goes inside it."""
    if not folder.exists():
        return True
    if system.WINDOWS:
        # There a file keeps the rights of the folder that it was made in.
        return False
    return os.access(folder.parent, os.W_OK) and not os.path.ismount(folder) and not Path.cwd().is_relative_to(folder)


def _update_folder(fresh: Path, target: Path, earlier_names: set[str]) -> None:
    """Put the entries of `fresh`, which lies in a stage, in place of those that an earlier run wrote in `target`."""
    stage = fresh.parent
    changing = [target / name for name in {*earlier_names, *os.listdir(fresh)}]
    obsolete_names = earlier_names | {sidecar.name for sidecar in sidecars(changing)}
    if stage.parent != target:
        swapped = _swap_folders(fresh, target, obsolete_names)
        if swapped:
            return
    # The list of an atlas's files comes last, so that even a killed run leaves one.
    entries = sorted(fresh.iterdir(), key=lambda entry: (entry.suffix == ".json", entry.name))
    targets = {entry: target / entry.name for entry in entries}
    obsolete = [target / name for name in sorted(obsolete_names)]
    _replace_all(targets, obsolete, stage)


def _swap_folders(fresh: Path, target: Path, obsolete_names: set[str]) -> bool:
    """Link the user's own files into the fresh folder, exchange the two in one step, and say whether that worked."""
    users_entries = [entry for entry in target.iterdir() if entry.name not in obsolete_names]
    if any(entry.is_dir() or entry.is_symlink() for entry in users_entries):
        return False
    links = []
    with suppress(OSError):
        for entry in users_entries:
            link = fresh / entry.name
            os.link(entry, link)
            links.append(link)
        shutil.copymode(target, fresh)
        if system.exchange(fresh, target):
            # `fresh` now names the earlier folder. Anything saved there this very moment follows.
            for entry in fresh.iterdir():
                if entry.name not in obsolete_names:
                    system.move(entry, target / entry.name)
            return True
    for link in links:
        link.unlink()
    return False


def _replace_all(targets: Mapping[Path, Path], obsolete: Iterable[Path], stage: Path) -> None:
    """Move staged entries to their targets, and take the obsolete ones away. If any move fails, all are undone.

    The earlier entries are first moved aside into the stage, and so are removed along with it.
    """
    in_the_way = _in_the_way(list(targets.values()), obsolete)
    moves = [_Move(path, stage / f"old-{number}-{path.name}") for number, path in enumerate(in_the_way)]
    moves += [_Move(staged, target) for staged, target in targets.items()]
    done: list[_Move] = []
    for move in moves:
        try:
            system.move(move.source, move.destination)
        except OSError as error:
            _undo(done, stage)
            if isinstance(error, PermissionError):
                outside_stage = move.destination if move.source in targets else move.source
                raise _held_error(outside_stage) from None
            raise
        done.append(move)


def _in_the_way(targets: Sequence[Path], obsolete: Iterable[Path]) -> list[Path]:
    """Return the existing entries that are to be moved aside, with their sidecars, each once."""
    earlier = [path for path in (*targets, *obsolete) if os.path.lexists(path)]
    entries = list(dict.fromkeys([*earlier, *sidecars([*earlier, *targets])]))
    # The last move needs no undoing, so that file is replaced without ever being absent.
    if targets and targets[-1].is_file():
        return [entry for entry in entries if entry != targets[-1]]
    return entries


def _undo(done: Sequence[_Move], stage: Path) -> None:
    """Reverse some moves. If one cannot be reversed, keep the stage and raise `HalfReplaced`."""
    stuck = False
    for move in reversed(done):
        try:
            system.move(move.destination, move.source)
        except OSError:
            stuck = True
    if stuck:
        kept = preserve(stage)
        raise HalfReplaced(f"{stage.parent} could be neither updated nor put back. Its earlier files are in {kept}")
