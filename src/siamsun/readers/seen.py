"""Files whose values are read later than they were opened, and may have changed in between."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path

from siamsun.core.paths import Version
from siamsun.errors import InputError


@dataclass(frozen=True)
class SeenFile:
    """A file as it was when it was first opened."""

    path: Path
    """The absolute path."""
    version: Version

    @classmethod
    def of(cls, path: Path) -> "SeenFile":
        """Return the file as it is now."""
        return cls(path.absolute(), Version.of(path))

    def require_unchanged(self) -> None:
        """Refuse to go on if the file is gone or has changed, since one result would mix two of its versions."""
        if not self.path.exists() or Version.of(self.path) != self.version:
            raise InputError(
                f"{self.path} was changed or removed while a result still had to read it. Ask for the result again, "
                "or compute it before the file changes."
            )


def identity_of(paths: Iterable[Path]) -> Hashable:
    """Return a key for a cache, which differs once any of these files has been written to.

    A copy may keep the size and the time of the file that it replaces, so the time of its last change of status counts.
    """
    statuses = {path.resolve(): path.stat() for path in paths}
    return tuple((path, status.st_size, status.st_mtime_ns, status.st_ctime_ns) for path, status in statuses.items())
