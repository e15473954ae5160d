"""Running the siamsun command as a child of QGIS."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import threading
import time
from pathlib import Path
from queue import Empty, Queue
from typing import IO

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from .settings import SETTINGS

# QGIS sets variables that begin so for its own Python, PROJ and GDAL. The command has its own of each.
_QGIS_VARIABLES = ("PYTHON", "PROJ_", "GDAL_", "GEOTIFF_CSV")
# A command that was asked to stop has this long to tidy up before it is killed.
_PATIENCE_SECONDS = 60
# While the command is silent, Cancel is looked at this often.
_POLL_SECONDS = 0.1
# A failure without an error message of siamsun's own is reported with this many of the last lines.
_LAST_LINES = 20
# The progress bar begins like " 42%|".
_PROGRESS_BAR = re.compile(r"\s*(?P<percent>\d+)%\|")
_NOT_FOUND = (
    "The siamsun command was not found: {executable} is gone, or no longer has siamsun. Install siamsun again, run "
    "`siamsun qgis-plugin -o siamsun.zip`, and install that ZIP in QGIS.\n"
    "ไม่พบคำสั่ง siamsun โปรดติดตั้ง siamsun อีกครั้ง สั่ง `siamsun qgis-plugin -o siamsun.zip` แล้วติดตั้งไฟล์ ZIP นั้นใน QGIS"
)


def run(arguments: list[str], scratch: Path, feedback: QgsProcessingFeedback) -> str | None:
    """Run siamsun with these arguments, and return what it printed, or None if the user cancelled it.

    Its progress and its messages go to `feedback` as they come. `scratch` is a folder for this run alone.
    """
    program = _program()
    stop_file = scratch / "stop"
    feedback.pushCommandInfo(subprocess.list2cmdline(["siamsun", *arguments]))
    with (scratch / "printed").open("w+", encoding="utf-8") as printed:
        with _start([*program, *arguments], printed, stop_file) as child:
            messages = _follow(child, stop_file, feedback)
        if child.returncode == 0:
            printed.seek(0)
            return printed.read()
    if feedback.isCanceled():
        return None
    raise QgsProcessingException(_failure_text(program[0], messages, child.returncode))


def _program() -> list[str]:
    """Return the words that start the installation that wrote the plugin, or else one on the PATH."""
    executable = SETTINGS["command"][0]
    if os.path.isfile(executable):
        return SETTINGS["command"]
    on_the_path = shutil.which("siamsun")
    if on_the_path is None:
        raise QgsProcessingException(_NOT_FOUND.format(executable=executable))
    return [on_the_path]


def _start(command_line: list[str], printed: IO[str], stop_file: Path) -> subprocess.Popen[str]:
    """Start the command, with its standard output in the file `printed` and its standard error in a pipe.

    It is told to show its progress through that pipe, and to stop when `stop_file` appears.
    """
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith(_QGIS_VARIABLES)}
    environment["SIAMSUN_PROGRESS"] = "1"
    environment["SIAMSUN_STOP_FILE"] = str(stop_file)
    try:
        return subprocess.Popen(
            command_line,
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            env=environment,
            encoding="utf-8",
            errors="replace",
            # Only Windows has this flag, and would open a console without it.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise QgsProcessingException(f"{_NOT_FOUND.format(executable=command_line[0])}\n{error}") from None


def _follow(child: subprocess.Popen[str], stop_file: Path, feedback: QgsProcessingFeedback) -> list[str]:
    """Show the command's progress and messages until it ends, and return the messages.

    On Cancel the command is first asked to stop, so that it tidies up.
    """
    # Reading the pipe blocks, so a thread does it while this one watches for Cancel.
    lines: Queue[str | None] = Queue()
    threading.Thread(target=_queue_lines, args=(child.stderr, lines), daemon=True).start()
    messages: list[str] = []
    kill_time = float("inf")
    while True:
        if feedback.isCanceled() and not stop_file.exists():
            stop_file.touch()
            kill_time = time.monotonic() + _PATIENCE_SECONDS
        if time.monotonic() > kill_time:
            child.kill()
        try:
            line = lines.get(timeout=_POLL_SECONDS)
        except Empty:
            continue
        if line is None:
            return messages
        progress = _PROGRESS_BAR.match(line)
        if progress:
            feedback.setProgress(int(progress["percent"]))
        elif line.strip():
            messages.append(line)
            _log(line, feedback)


def _queue_lines(stream: IO[str], lines: Queue[str | None]) -> None:
    """Put each line of a stream in the queue, and None when the stream ends."""
    for line in stream:
        lines.put(line.rstrip())
    lines.put(None)


def _log(message: str, feedback: QgsProcessingFeedback) -> None:
    """Put a message of the command in the log, where notices and warnings stand out."""
    if message.startswith(("siamsun: notice", "siamsun: warning")):
        feedback.pushWarning(message)
    else:
        feedback.pushInfo(message)


def _failure_text(executable: str, messages: list[str], status: int) -> str:
    """Return what to tell the user of a command that failed: its messages from the error on, or else the last few."""
    if any("No module named siamsun" in message for message in messages):
        return _NOT_FOUND.format(executable=executable)
    if not messages:
        return f"siamsun ended with the status {status}."
    for index, message in enumerate(messages):
        if message.startswith(("siamsun: error", "siamsun: failed")):
            return "\n".join(messages[index:])
    return "\n".join(messages[-_LAST_LINES:])
