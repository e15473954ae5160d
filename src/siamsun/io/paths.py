"""Checks of the paths that users give, made before any work starts."""

import os
import tempfile
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from siamsun.errors import InputError

PathLike = str | os.PathLike[str]
CUBE_SUFFIXES = (".nc", ".tif", ".tiff", ".zarr")
TABLE_SUFFIXES = (".csv", ".gpkg")
PICTURE_SUFFIXES = (".png", ".pdf", ".svg")


def input_file(source: Any, folder_too: bool = False) -> tuple[Path, str | None]:
    """A readable file, and the sheet or layer named after a '#'."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not a {type(source).__name__}.")
    path, part = Path(source).expanduser(), None
    if not os.path.exists(path) and "#" in str(source):
        name, part = str(source).rsplit("#", 1)
        path = Path(name).expanduser()
    if not os.path.exists(path):
        raise InputError(f"{path}: no such file. Check the path.")
    if not (path.is_file() or (folder_too and path.is_dir())):
        raise InputError(f"{path} is not a plain file: name a file on disk.")
    if not os.access(path, os.R_OK):
        raise InputError(f"{path} cannot be read: check its permissions.")
    return path, part


def files_among(sources: Iterable[Any]) -> list[str]:
    """Those of these options that name existing files, as absolute paths."""
    found = []
    for source in sources:
        if isinstance(source, str | os.PathLike):
            names = (os.path.expanduser(name) for name in (os.fspath(source), os.fspath(source).rsplit("#", 1)[0]))
            found += [os.path.realpath(name) for name in names if os.path.exists(name)][:1]
    return found


def refuse_inputs(targets: Iterable[Path], inputs: Collection[str]) -> None:
    for target in targets:
        if os.path.exists(target) and any(os.path.exists(name) and target.samefile(name) for name in inputs):
            raise InputError(f"{target} is an input of this run, and is never overwritten: choose another output name.")


def output_path(path: PathLike, suffixes: Collection[str] | None, inputs: Collection[str] = ()) -> Path:
    """Where to write a file with one of these suffixes, or with None a folder. Links are followed."""
    shown = os.fspath(path)
    target = Path(os.path.realpath(os.path.expanduser(path)))
    suffix = Path(shown).suffix.lower()
    if not shown.strip():
        raise InputError("The output path is empty: name a file or a folder.")
    if suffixes is not None and suffix not in suffixes:
        raise InputError(f"{shown}: the suffix picks the format, and must be one of {', '.join(suffixes)}.")
    if not os.path.isdir(target.parent):
        raise InputError(f"{shown}: the folder {Path(shown).parent} does not exist. Create it, or choose another path.")
    wants_folder = suffixes is None or suffix == ".zarr"
    if os.path.exists(target) and not (target.is_dir() if wants_folder else target.is_file()):
        raise InputError(f"{shown} exists, and is not a {'folder' if wants_folder else 'file'}: choose another path.")
    refuse_inputs([target], inputs)
    try:
        with tempfile.TemporaryFile(dir=target if suffixes is None and target.is_dir() else target.parent):
            pass
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(13, "it is read-only")
    except OSError as error:
        raise InputError(f"{shown} cannot be written ({error.strerror}): choose another path.") from None
    return target
