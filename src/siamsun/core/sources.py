"""Fingerprints of the package's own source files, which tell compiled code from that of other sources."""

import hashlib
import re
from functools import cache
from pathlib import Path

_IMPORT_ROOT = Path(__file__).parents[2]
# The package imports its own modules only in this form. Parsing the files would slow every start.
_IMPORT = re.compile(r"^ *from (siamsun[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def fingerprint(module: str) -> str:
    """Return ten hex digits that change with the module's source, or with that of any module that it draws on."""
    digest = hashlib.sha256()
    for name in sorted(drawn_on(module)):
        digest.update(_source(name).encode())
    return digest.hexdigest()[:10]


def drawn_on(module: str) -> set[str]:
    """Return the names of a module and of all the package's modules that it imports, directly or through others."""
    reached = {module}
    waiting = [module]
    while waiting:
        new = _imported_by(waiting.pop()) - reached
        reached |= new
        waiting += new
    return reached


@cache
def _imported_by(module: str) -> frozenset[str]:
    """Return the modules that a module's own import statements name."""
    imported = set()
    for origin, names in _IMPORT.findall(_source(module)):
        if _source(origin):
            imported.add(origin)
        else:
            # The origin is a package, and the names are its modules.
            imported.update(f"{origin}.{name}" for name in re.findall(r"\w+", names))
    return frozenset(name for name in imported if _source(name))


@cache
def _source(module: str) -> str:
    """Return a module's text as it was when first asked for, or "" for a package or a name that is no module."""
    path = _IMPORT_ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else ""
