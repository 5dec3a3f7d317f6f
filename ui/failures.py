"""The error log, and what is said when the program cannot start.

This must work when Qt or the engine is what failed to load, so it relies on neither.
"""

import contextlib
import ctypes
import platform
import sys
import tempfile
import traceback
from datetime import datetime
from pathlib import Path

NOT_STARTED = 2
_LARGEST_LOG = 1_000_000
_ERROR_ICON, _IN_FRONT = 0x10, 0x10000
_WHAT_TO_DO = "Install it again. If that does not help, a virus scanner may be holding back one of its files."
_ON_WINDOWS = " It needs 64-bit Windows 10 (1809) or later."


def _spare_log() -> Path:
    return Path(tempfile.gettempdir()) / "msil-workbench-errors.log"


def log_file() -> Path:
    try:
        from engine.storage.user_data import data_folder
    except Exception:
        return _spare_log()
    return data_folder() / "errors.log"


def _heading() -> str:
    try:
        from engine.version import __version__ as version
    except Exception:
        version = "unknown"
    return f"{datetime.now():%Y-%m-%d %H:%M:%S}, version {version}, {platform.platform()}"


def log(details: str) -> Path | None:
    """Returns the file that took it. A full disk must not hide the error itself."""
    for choose in (log_file, _spare_log):
        with contextlib.suppress(OSError):
            (path := choose()).parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _LARGEST_LOG:
                path.replace(path.with_suffix(".old"))
            with path.open("a", encoding="utf-8", errors="replace") as stream:
                stream.write(f"{_heading()}\n{details}\n")
            return path
    return None


def has_console() -> bool:
    """pip's launcher of a window hands pythonw streams that lead nowhere."""
    return sys.stderr is not None and Path(sys.executable).stem.lower() != "pythonw"


def _message_box(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "MSIL Workbench", _ERROR_ICON | _IN_FRONT)


def refuse(text: str) -> int:
    """Say it where the user can see it, and give the exit status."""
    if has_console():
        print(f"msil: {text}", file=sys.stderr)
    else:
        _message_box(text)
    return NOT_STARTED


def cannot_start(cause: str | Exception) -> int:
    """For a part of the program that does not load."""
    details = cause if isinstance(cause, str) else "".join(traceback.format_exception(cause))
    while isinstance(cause, Exception) and isinstance(cause.__cause__, Exception):
        cause = cause.__cause__  # libraries wrap the one useful line in a page of advice
    summary = cause if isinstance(cause, str) else f"{type(cause).__name__}: {cause}"
    paragraphs = [
        "MSIL Workbench cannot start, because a part of it did not load.",
        summary.strip()[:600],
        _WHAT_TO_DO + (_ON_WINDOWS if sys.platform == "win32" else ""),
    ]
    if path := log(details):
        paragraphs.append(f"The details are in {path}")
    return refuse("\n\n".join(paragraphs))
