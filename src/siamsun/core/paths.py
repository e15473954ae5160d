"""The files that users name as inputs."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from siamsun.core.files_behind import UNTRACED, files_behind_array, files_behind_name
from siamsun.errors import InputError

PathLike = str | os.PathLike[str]


class Version(NamedTuple):
    """What tells a file from an earlier one of the same name."""

    size: int
    changed_ns: int

    @classmethod
    def of(cls, path: Path) -> "Version":
        """Return the version that the file has now."""
        status = path.stat()
        return cls(status.st_size, status.st_mtime_ns)


def input_file(source: Any, folder_too: bool = False) -> tuple[Path, str | None]:
    """Return the path of a readable file, and the name of the sheet, layer or variable that follows a '#' in it."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not a {type(source).__name__}.")
    path = Path(source).expanduser()
    part = None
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


def short_name(source: Any) -> str:
    """Return what a title calls a raster: a file's own name, that of the first of its tiles, or an array's name."""
    first = listed(source)[0]
    if isinstance(first, str | os.PathLike):
        return os.path.basename(first)
    return str(getattr(first, "name", None) or "the given array")


def listed(sources: Any) -> list[Any]:
    """Return as a list the value of an option that takes no file, one or several."""
    if sources is None:
        return []
    return list(sources) if isinstance(sources, list | tuple) else [sources]


def files_among(values: Iterable[Any]) -> list[str]:
    """Return the absolute paths of all that is read for these options' values. An xarray object adds `UNTRACED`."""
    files = []
    for source in (source for value in values for source in listed(value)):
        if isinstance(source, str | os.PathLike):
            files += files_behind_name(source)
        elif hasattr(source, "coords") and hasattr(source, "encoding"):
            files += [*files_behind_array(source), UNTRACED]
    return files
