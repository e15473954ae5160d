"""The files that a result was made from, which writing it must never replace.

A result carries their names, but xarray and pandas may drop those, or keep only one operand's. So this process also
remembers every input that any product has read. Of those, a file that siamsun itself wrote here may be replaced by a
result that does not name it, so that a script can be run again. The rest are the user's own files.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from siamsun.core.files_behind import files_behind_array
from siamsun.core.paths import PathLike, Version

KEY = "siamsun_inputs"
"""The key of the absolute paths of a result's inputs: in a table's `attrs`, in the encoding of a Dataset's `crs`, or
among a figure's attributes."""


_read: set[str] = set()
_written: dict[str, Version] = {}


def note_read(paths: list[str]) -> list[str]:
    """Remember that a product has read these files, and return them."""
    _read.update(paths)
    return paths


def versions_at(path: PathLike) -> dict[str, Version]:
    """Return the version of the file at a path or of each file directly in the folder there, by absolute path."""
    target = Path(os.path.realpath(os.path.expanduser(path)))
    versions = {}
    try:
        for entry in target.iterdir() if target.is_dir() else [target]:
            if entry.is_file():
                versions[str(entry)] = Version.of(entry)
    except OSError:
        # A file whose version is not known counts as the user's own, and so stays guarded.
        pass
    return versions


def note_written(paths: list[Path], before: Mapping[str, Version]) -> None:
    """Remember the files that siamsun has written at these paths. Those that are still as `before` were the user's."""
    for path in paths:
        for name, version in versions_at(path).items():
            if version != before.get(name):
                _written[name] = version


def users_files() -> list[str]:
    """Return the inputs that this process has read, except those that are still just as it wrote them."""
    return [path for path in _read.copy() if not _is_as_written(path)]


def _is_as_written(path: str) -> bool:
    """Say whether a file, or every file directly in a folder, is just as this process wrote it."""
    versions = versions_at(path)
    return bool(versions) and all(_written.get(name) == version for name, version in versions.items())


def behind_dataset(data: Any) -> list[str]:
    """Return the files that a Dataset or a DataArray is known to come from, with any that xarray opened it from."""
    parts = [data, *data.coords.values(), *getattr(data, "data_vars", {}).values()]
    named = [path for part in parts for path in part.encoding.get(KEY, ())]
    return named + files_behind_array(data)


def guarded_by_dataset(data: Any) -> list[str]:
    """Return the files that a Dataset or a DataArray must not replace."""
    return sorted({*users_files(), *behind_dataset(data)})


def guarded_by_figure(figure: Any) -> list[str]:
    """Return the files that a figure must not replace."""
    return sorted({*users_files(), *getattr(figure, KEY, ())})
