"""Starts Qt, for the window or for `msil report`. Nothing here imports Qt until it is known that Qt can load."""

import contextlib
import ctypes
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import resources
from engine import InputError
from engine.cli import COMMANDS
from engine.cli.console import tolerate_any_console
from engine.model import Project
from engine.studies.budgets import Budget
from engine.studies.comparison import Comparison
from engine.studies.review import Review
from ui import failures
from ui.system_libraries import what_is_missing

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from ui.shell.window import MainWindow


@contextlib.contextmanager
def _explaining_aborts() -> Iterator[None]:
    """Qt aborts the process when it has no plugin for the screen, and gives its reasons only to a console."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    said: list[str] = []

    def hear(kind: QtMsgType, _context: object, text: str) -> None:
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            os._exit(failures.cannot_start("\n".join(said)))

    previous = qInstallMessageHandler(hear)
    try:
        yield
    finally:
        qInstallMessageHandler(previous)
        if said and failures.has_console():
            print(*said, sep="\n", file=sys.stderr)


def create_window() -> "tuple[QApplication, MainWindow]":
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QFontDatabase
    from PySide6.QtWidgets import QApplication

    from ui import theme
    from ui.shell.crash import catch_unexpected_errors
    from ui.shell.window import MainWindow
    from ui.state import tasks
    from ui.state.settings import settings
    from ui.widgets import dialogs

    # Or the taskbar shows Python's icon. A bundle has its own, and must stay one with its pinned shortcut.
    if sys.platform == "win32" and not getattr(sys, "frozen", False):
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("MSIL.Workbench")
    with _explaining_aborts():
        app = QApplication(sys.argv[:1])
    app.setApplicationName(dialogs.APP_NAME)
    app.setStyle("Fusion")  # the one style that follows a dark palette on every platform
    has_fonts = bool(QFontDatabase.families())
    theme.load_fonts()
    if not has_fonts:
        app.setFont(resources.FONT_FAMILY)

    def follow_the_setting() -> None:
        theme.apply_theme(str(settings().value("theme", "system")))

    follow_the_setting()
    app.styleHints().colorSchemeChanged.connect(follow_the_setting, Qt.ConnectionType.QueuedConnection)
    sys.setswitchinterval(0.001)  # so that a busy worker hands the interpreter back to the window quickly
    tasks.collect_garbage_on_ui_thread(app)
    app.aboutToQuit.connect(tasks.finish_all)
    window = MainWindow()
    catch_unexpected_errors(window, window.files.autosave)
    window.show()
    return app, window


def run_window(project: str | None) -> int:
    tolerate_any_console()
    if project and not Path(project).suffix and not Path(project).exists():
        return failures.refuse(f"'{project}' is neither a file nor a command ({', '.join(COMMANDS)})")
    if missing := what_is_missing(window=True):
        failures.log(missing)  # started from a file manager, nobody sees what is printed
        return failures.refuse(missing)
    try:
        app, window = create_window()
    except Exception as error:
        return failures.cannot_start(error)
    from PySide6.QtCore import QTimer

    def begin() -> None:
        window.files.offer_recovery()
        if project and window.document.path != Path(project).absolute():
            window.files.open(Path(project))

    QTimer.singleShot(0, window, begin)
    return app.exec()


def save_pdf_with_no_window(subject: Project | Comparison | Budget | Review, path: str) -> int:
    if missing := what_is_missing(window=False):
        raise InputError(missing, file=path)
    try:
        from PySide6.QtGui import QGuiApplication

        from ui.report.printing import save_pdf
    except (ImportError, OSError) as error:
        sys.exit(failures.cannot_start(error))

    # Windows needs no display for its own platform, and has its fonts there.
    with _explaining_aborts():
        _app = QGuiApplication.instance() or QGuiApplication(
            ["msil"] + (["-platform", "offscreen"] if sys.platform != "win32" else [])
        )
    return save_pdf(subject, path)
