"""The stage: a hidden work folder in which an output is written before it is published.

A stage is named .siamsun-MACHINE-PROCESS-RANDOM.partial, and is locked while it is in use. So a later run can tell
one that a killed run left behind, and remove it.
"""

import os
import re
import shutil
import socket
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from siamsun.core import system
from siamsun.errors import HalfReplaced
from siamsun.writers.interrupts import uninterrupted

_PREFIX = ".siamsun-"
_SUFFIX = ".partial"
# A file of this name marks a stage that holds the only copy of earlier files.
_KEEP_MARK = "earlier-files"
# A run has this long to lock the stage that it has made.
_LOCKING_SECONDS = 60
# A stage whose run cannot be looked for is abandoned once nothing in it has changed for this long, which is a day.
_IDLE_SECONDS = 86_400


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Yield a new stage in `folder`, and remove it afterwards. What killed runs left there is removed first."""
    _remove_abandoned_stages(folder)
    stage = folder / f"{_PREFIX}{_machine()}-{os.getpid()}-{uuid4().hex[:6]}{_SUFFIX}"
    try:
        # The files of a plain folder take the rights of the one around it. On Windows, mkdtemp's stay private.
        stage.mkdir()
        # Workers of a cluster may run as other members of the group.
        with suppress(OSError):
            folder_rights = stat.S_IMODE(folder.stat().st_mode)
            stage.chmod(folder_rights | stat.S_IRWXU)
        with system.locked(stage):
            yield stage
    finally:
        with uninterrupted():
            if not isinstance(sys.exception(), HalfReplaced):
                shutil.rmtree(stage, ignore_errors=True)


def preserve(stage: Path) -> Path:
    """Keep later runs from removing a stage that holds the only copy of earlier files, and return where it now is.

    It gets a visible name or, failing that, a mark. The caller must raise `HalfReplaced`, for this run to leave it too.
    """
    visible = stage.with_name(f"siamsun-earlier-{uuid4().hex[:6]}")
    try:
        stage.rename(visible)
    except OSError:
        with suppress(OSError):
            (stage / _KEEP_MARK).touch()
        return stage
    return visible


def _machine() -> str:
    """Return eight hexadecimal digits that stand for this computer's name."""
    host_name = socket.gethostname().encode(errors="replace")
    return f"{zlib.crc32(host_name):08x}"


def _remove_abandoned_stages(folder: Path) -> None:
    for stage in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
        with suppress(OSError), system.locked(stage, wait=False) as got_lock:
            if _is_abandoned(stage, got_lock) and not (stage / _KEEP_MARK).exists():
                shutil.rmtree(stage)


def _is_abandoned(stage: Path, got_lock: bool | None) -> bool:
    """Say whether the run that made a stage has ended.

    The lock tells, but `got_lock` is None where there are no locks. Then the process that the stage's name gives is
    looked for. If it ran on another machine, only the age of the files is left to go by.
    """
    if got_lock is not None:
        if not got_lock:
            return False
        # A stage just made may not be locked yet; if it has content, it was.
        return any(stage.iterdir()) or time.time() - stage.stat().st_mtime > _LOCKING_SECONDS
    made_here = re.match(rf"{_PREFIX}{_machine()}-(?P<process>\d+)-", stage.name)
    if made_here:
        import psutil

        return not psutil.pid_exists(int(made_here["process"]))
    last_change = max(entry.stat().st_mtime for entry in (stage, *stage.rglob("*")))
    return time.time() - last_change > _IDLE_SECONDS
