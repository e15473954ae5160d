"""The command's streams, and how another program follows and stops it."""

import _thread
import codecs
import os
import signal
import sys
import threading
import time
import unicodedata

_PLAIN = {"°": " deg", "×": "x", "–": "-", "−": "-", "′": "'", "″": '"', "…": "...", "±": "+/-", "·": "*"}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """Handle an encoding error: return the nearest ASCII for the letters, and the position at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    unprintable = error.object[error.start : error.end]
    letters = [_PLAIN.get(letter) or unicodedata.normalize("NFKC", letter) for letter in unprintable]
    return "".join(letters).encode("ascii", "backslashreplace").decode(), error.end


def set_encodings() -> None:
    """Make files and pipes get UTF-8, whatever the code page, and a terminal the nearest that it can show."""
    codecs.register_error("siamsun", _plainly)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="siamsun")  # type: ignore[union-attr]


def shows_progress() -> bool:
    """Say whether a progress bar is wanted: on a terminal, or by a program that sets SIAMSUN_PROGRESS."""
    return sys.stderr.isatty() or bool(os.environ.get("SIAMSUN_PROGRESS"))


def watch_for_stop() -> None:
    """Stop as on Ctrl-C once the file that SIAMSUN_STOP_FILE names exists. Windows has no signal that would do."""

    def watch(path: str) -> None:
        while not os.path.exists(path):
            time.sleep(0.1)
        _thread.interrupt_main()

    if path := os.environ.get("SIAMSUN_STOP_FILE"):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=watch, args=(path,), daemon=True).start()
