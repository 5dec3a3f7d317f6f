"""An unexpected error is logged and explained, and the project stays open."""

import sys
import time
import traceback
from collections.abc import Callable
from types import TracebackType

from PySide6.QtWidgets import QWidget

from engine.model.errors import OUT_OF_MEMORY, InputError
from ui.failures import log, log_file
from ui.state.tasks import on_ui_thread
from ui.text import tr
from ui.widgets.dialogs import ask, warn

_QUIET_SECONDS = 10
_WENT_WRONG = (
    "Something went wrong in the program, and the last action may not have been carried out. Your project "
    "is still open: save it.\n\n{}\n\nThe details are in {}"
)
_NO_MEMORY = f"{OUT_OF_MEMORY} Your project is still open: save it."


def catch_unexpected_errors(window: QWidget, autosave: Callable[[], None]) -> None:
    """An error that comes again and again, as one in painting does, is shown once."""
    quiet_until = 0.0

    def show(text: str, details: str) -> None:
        nonlocal quiet_until
        autosave()
        ask(window, text, [tr("OK")], details, warning=True)
        quiet_until = time.monotonic() + _QUIET_SECONDS

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal quiet_until
        if isinstance(error, InputError):  # any edit can be refused, as where it makes the project too large
            return on_ui_thread(lambda: warn(window, str(error)))
        details = "".join(traceback.format_exception(kind, error, trace))
        logged_in = log(details) or log_file()
        if time.monotonic() >= quiet_until:
            quiet_until = float("inf")
            if isinstance(error, MemoryError):
                on_ui_thread(lambda: show(tr(_NO_MEMORY), ""))
            else:
                text = tr(_WENT_WRONG).format(f"{kind.__name__}: {error}"[:300], logged_in)
                on_ui_thread(lambda: show(text, details))

    sys.excepthook = hook
