"""The files that users name as inputs."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from siamsun.errors import InputError

PathLike = str | os.PathLike[str]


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


def listed(sources: Any) -> list[Any]:
    """What an option that takes one file or several was given."""
    return [] if sources is None else list(sources) if isinstance(sources, list | tuple) else [sources]


def files_among(sources: Iterable[Any]) -> list[str]:
    """Those of these options that name existing files, as absolute paths."""
    found = []
    for source in (source for each in sources for source in listed(each)):
        if isinstance(source, str | os.PathLike):
            names = (os.path.expanduser(name) for name in (os.fspath(source), os.fspath(source).rsplit("#", 1)[0]))
            found += [os.path.realpath(name) for name in names if os.path.exists(name)][:1]
    return found
