"""Running the siamsun command as a child of QGIS."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import threading
import time
from pathlib import Path
from queue import Empty, Queue
from typing import IO, Any

from qgis.core import QgsProcessingException

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
# QGIS sets these for its own Python, PROJ and GDAL. The command has its own of each.
_THEIRS = ("PYTHON", "PROJ_", "GDAL_", "GEOTIFF_CSV")
_PATIENCE_SECONDS = 60
_MISSING = (
    "The siamsun command was not found: {0} is gone, or no longer has siamsun. Install siamsun again, run "
    "`siamsun qgis-plugin -o siamsun.zip`, and install that ZIP in QGIS.\n"
    "ไม่พบคำสั่ง siamsun โปรดติดตั้ง siamsun อีกครั้ง สั่ง `siamsun qgis-plugin -o siamsun.zip` แล้วติดตั้งไฟล์ ZIP นั้นใน QGIS"
)


def _program() -> list[str]:
    """The installation that wrote the plugin, or else one on the PATH."""
    if os.path.isfile(SETTINGS["command"][0]):
        return SETTINGS["command"]
    found = shutil.which("siamsun")
    if found is None:
        raise QgsProcessingException(_MISSING.format(SETTINGS["command"][0]))
    return [found]


def _pass_on(stream: IO[str], lines: Queue) -> None:
    for line in stream:
        lines.put(line.rstrip())
    lines.put(None)


def run(words: list[str], scratch: Path, feedback: Any) -> str | None:
    """What the command printed, or None if the user cancelled it."""
    program, stop = _program(), scratch / "stop"
    environment = {key: value for key, value in os.environ.items() if not key.upper().startswith(_THEIRS)}
    environment.update(SIAMSUN_PROGRESS="1", SIAMSUN_STOP_FILE=str(stop))
    feedback.pushCommandInfo(subprocess.list2cmdline(["siamsun", *words]))
    with (scratch / "printed").open("w+", encoding="utf-8") as printed:
        try:
            child = subprocess.Popen(
                [*program, *words],
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=subprocess.PIPE,
                env=environment,
                encoding="utf-8",
                errors="replace",
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise QgsProcessingException(f"{_MISSING.format(program[0])}\n{error}") from None
        with child:
            said = _follow(child, stop, feedback)
        printed.seek(0)
        if not child.returncode:
            return printed.read()
    if feedback.isCanceled():
        return None
    if any("No module named siamsun" in line for line in said):
        raise QgsProcessingException(_MISSING.format(program[0]))
    start = next(
        (i for i, line in enumerate(said) if re.match("siamsun: (error|failed)", line)), max(len(said) - 20, 0)
    )
    raise QgsProcessingException("\n".join(said[start:]) or f"siamsun ended with the status {child.returncode}.")


def _follow(child: subprocess.Popen, stop: Path, feedback: Any) -> list[str]:
    """Show its progress and all its messages until it ends. On Cancel it is asked to stop, so that it tidies up."""
    lines: Queue = Queue()
    threading.Thread(target=_pass_on, args=(child.stderr, lines), daemon=True).start()
    said: list[str] = []
    deadline = float("inf")
    while True:
        if feedback.isCanceled() and not stop.exists():
            stop.touch()
            deadline = time.monotonic() + _PATIENCE_SECONDS
        if time.monotonic() > deadline:
            child.kill()
        try:
            line = lines.get(timeout=0.1)
        except Empty:
            continue
        if line is None:
            return said
        percent = re.match(r"\s*(\d+)%\|", line)
        if percent:
            feedback.setProgress(int(percent[1]))
        elif line.strip():
            said.append(line)
            (feedback.pushWarning if re.match("siamsun: (notice|warning)", line) else feedback.pushInfo)(line)
