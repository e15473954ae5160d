"""Checks of the path of an output, made before any work starts."""

import os
import tempfile
from collections.abc import Collection, Iterable
from pathlib import Path

from siamsun.core.paths import PathLike
from siamsun.errors import InputError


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
