"""Work off the UI thread. The result of superseded or cancelled work is never delivered."""

import gc
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

import shiboken6
from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer, Signal

from engine.model.errors import OUT_OF_MEMORY, Cancelled, InputError, Progress
from ui.text import tr

_PROGRESS_SECONDS = 0.05
_running: "set[_Task]" = set()


class _Courier(QObject):
    """Runs functions on the UI thread. It outlives every widget, so a late thread has somewhere safe to report."""

    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._run, Qt.ConnectionType.QueuedConnection)

    def _run(self, function: Callable[[], None]) -> None:
        function()


@cache
def _courier() -> _Courier:
    return _Courier()


def on_ui_thread(function: Callable[[], None]) -> None:
    _courier().posted.emit(function)


class _Task(threading.Thread):
    def __init__(self, body: "Callable[[_Task], None]") -> None:
        super().__init__(daemon=True)
        self.cancelled = False
        self._body = body

    def run(self) -> None:
        try:
            self._body(self)
        finally:
            on_ui_thread(self._release)

    def _release(self) -> None:
        """Whatever the work held is let go of here, since Qt objects must not be destroyed on another thread."""
        _running.discard(self)
        del self._body


class Runner(QObject):
    """Runs one piece of work at a time; starting another calls off the one before."""

    busy_changed = Signal(bool)
    progressed = Signal(float)
    cancelled = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._task: _Task | None = None
        _courier()

    @property
    def busy(self) -> bool:
        return self._task is not None

    def start(
        self,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        failed: Callable[[InputError], None],
        pause: float = 0,
    ) -> None:
        """Any other exception is reported to `failed` too, and then raised on the UI thread."""
        self.drop()

        def deliver(task: _Task, *actions: Callable[[], None]) -> None:
            def if_current() -> None:
                if shiboken6.isValid(self) and self._task is task:
                    for action in actions:
                        action()

            on_ui_thread(if_current)

        def body(task: _Task) -> None:
            last = time.monotonic()

            def progress(share: float) -> None:
                nonlocal last
                if task.cancelled:
                    raise Cancelled
                if time.monotonic() - last > _PROGRESS_SECONDS:
                    last = time.monotonic()
                    deliver(task, lambda: self.progressed.emit(share))

            try:
                if pause:
                    time.sleep(pause)
                    progress(0)
                result = work(progress)
            except Cancelled:
                deliver(task, self.cancel)
            except (InputError, MemoryError) as error:
                refusal = error if isinstance(error, InputError) else InputError(tr(OUT_OF_MEMORY))
                deliver(task, self.drop, lambda: failed(refusal))
            except Exception as error:
                fault = error
                apology = InputError(tr("This could not be worked out, because of an error in the program."))
                deliver(task, self.drop, lambda: failed(apology), lambda: _raise(fault))
            else:
                deliver(task, self.drop, lambda: done(result))

        self._task = _Task(body)
        _running.add(self._task)
        self._task.start()
        self.busy_changed.emit(True)

    def wait_before_drawing(self, seconds: float) -> None:
        """Work that ends within this time is delivered before the window is next drawn, which saves drawing twice."""
        task = self._task

        def wait() -> None:
            if task and shiboken6.isValid(self) and task is self._task:
                task.join(seconds)
                QCoreApplication.sendPostedEvents(_courier())

        on_ui_thread(wait)

    def drop(self) -> None:
        """Forget the current work, if any."""
        if self._task:
            self._task.cancelled, self._task = True, None
            self.busy_changed.emit(False)

    def cancel(self) -> None:
        """The user called it off."""
        if self._task:
            self.drop()
            self.cancelled.emit()


def _raise(error: Exception) -> None:
    raise error


def finish_all() -> None:
    """Call off all work and wait for its threads, before the program ends."""
    for task in list(_running):
        task.cancelled = True
    for task in list(_running):
        task.join(30)


def collect_garbage_on_ui_thread(parent: QObject) -> None:
    """Python collects on whichever thread happens to allocate, and a Qt object destroyed there can crash."""
    gc.disable()

    def collect() -> None:
        due = [count > limit for count, limit in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if due[2] else 1 if due[1] else 0)

    timer = QTimer(parent)
    timer.timeout.connect(collect)
    timer.start(1000)
