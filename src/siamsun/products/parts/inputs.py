"""The files that a result was made from, which writing it must never replace.

A result carries their names, but xarray and pandas may drop those, or keep only one operand's. So this process also
remembers every input that any product has read. Of those, only a file that siamsun itself wrote here may be replaced,
and only by a result that does not name it: a script can then be run again.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from siamsun.core.paths import files_among

KEY = "siamsun_inputs"
_read: set[str] = set()
_written: set[str] = set()


def note_read(paths: list[str]) -> list[str]:
    """Remember that a product has read these files, and return them."""
    _read.update(paths)
    return paths


def note_written(paths: Iterable[Path]) -> None:
    """Remember that siamsun has written these files, or these folders with all that is in them."""
    _written.update(str(path) for path in paths)


def guarded_by_table(table: Any) -> list[str]:
    """Return the files that a DataFrame must not replace.

    pandas keeps `attrs` only where all operands agree, so a list that has survived is whole.
    """
    return list(table.attrs[KEY]) if KEY in table.attrs else _users_files()


def guarded_by_dataset(data: Any) -> list[str]:
    """Return the files that a Dataset or a DataArray must not replace, with any that xarray opened it from."""
    parts = [data, *data.coords.values(), *getattr(data, "data_vars", {}).values()]
    guarded = set(_users_files())
    for part in parts:
        guarded.update(part.encoding.get(KEY, ()))
        guarded.update(files_among([part.encoding.get("source")]))
    return sorted(guarded)


def _users_files() -> list[str]:
    """Return the inputs that this process has read and has not itself written."""
    return [path for path in _read.copy() if path not in _written and str(Path(path).parent) not in _written]
