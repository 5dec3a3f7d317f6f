"""Uses the window from inside a built program, and writes down what it shows. `smoke.py` judges that.

It reads and writes only in the folder that it is given.
"""

import json
import os
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImageReader
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog

from ui import launch


def prepare(folder: str) -> None:
    """The program then starts as always, and the tour begins once its window is up."""
    os.environ["MSIL_DATA_DIR"] = str(Path(folder, "data"))
    create_window = launch.create_window

    def create_and_tour() -> Any:
        QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        app, window = create_window()
        Tour(window, Path(folder)).begin()
        return app, window

    launch.create_window = create_and_tour


class Tour:
    def __init__(self, window: Any, folder: Path) -> None:
        self.window, self.folder = window, folder
        self.seen: dict[str, Any] = {}
        self._answer: Callable[[Any], object] | None = None
        self._watch = QTimer(interval=50)
        self._watch.timeout.connect(self._serve_dialog)

    def begin(self) -> None:
        sys.excepthook = lambda _kind, error, _trace: self._fail("".join(traceback.format_exception(error)))
        self._watch.start()
        self._await_project(tries=600)

    def _await_project(self, tries: int) -> None:
        """The one that the program was started with."""
        if tries and not (self.window.document.path and self.window.thread().loopLevel() == 1):
            QTimer.singleShot(100, lambda: self._await_project(tries - 1))
        else:
            self._run()

    def _run(self) -> None:
        self._settle()
        self.seen["opened"] = self.window.verdict.figure.text()
        for step in (self._show_every_page, self._import_sheets, self._enter_field_data, self._save, self._read_manual):
            step()
        self.seen["picture_formats"] = [bytes(name.data()).decode() for name in QImageReader.supportedImageFormats()]
        self._write()
        self.window.close()

    def _write(self) -> None:
        (self.folder / "seen.json").write_text(json.dumps(self.seen), encoding="utf-8")

    def _fail(self, cause: str) -> None:
        self.seen["failure"] = cause
        self._write()
        os._exit(1)

    def _settle(self) -> None:
        from ui.state import tasks

        QApplication.processEvents()
        while tasks._running:
            QApplication.processEvents()
            time.sleep(0.01)
        QApplication.processEvents()

    def _serve_dialog(self) -> None:
        dialog: Any = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            self._fail(f"The window said: {dialog.text()}\n{dialog.detailedText()}")
        elif dialog and self._answer and not isinstance(dialog, QProgressDialog):
            answer, self._answer = self._answer, None
            QTimer.singleShot(0, lambda: self._give(answer, dialog))

    def _give(self, answer: Callable[[Any], object], dialog: Any) -> None:
        self._settle()
        answer(dialog)

    def _with_dialog(self, command: Callable[..., object], answer: Callable[[Any], object], *given: object) -> None:
        self._answer = answer
        command(*given)
        self._settle()

    def _show_every_page(self) -> None:
        self.window.files.open_example("crane")
        self._settle()
        self.seen["example"] = self.window.verdict.figure.text()
        self.seen["has_icon"] = not self.window.windowIcon().pixmap(32).isNull()
        self.window.grab().save(str(self.folder / "window.png"))
        for key in self.window.tabs.keys:
            tab = self.window.show_tab(key)
            for page in getattr(tab, "keys", [None]):
                if page:
                    tab.open(page)
                self._settle()
                self.window.grab()

    def _import_sheets(self) -> None:
        def accept(dialog: Any) -> None:
            if not dialog.ok.isEnabled():
                self._fail(f"{dialog.windowTitle()}: {dialog.status.text()}")
            dialog.ok.click()

        for path in sorted((self.folder / "sheets").iterdir()):
            self._with_dialog(self.window.import_sheet, accept, path)

    def _enter_field_data(self) -> None:
        def fill_in(dialog: Any) -> None:
            dialog.rates.fields["way"].choose("field")
            for name, text in (("name", "Seen in service"), ("failures", "0"), ("hours", "2e6")):
                form = dialog.about if name == "name" else dialog.rates
                form.fields[name].setText(text)
                form.fields[name].commit()
            dialog.accept()

        self._with_dialog(self.window.show_tab("library").add_action.trigger, fill_in)

    def _save(self) -> None:
        def choose(dialog: QFileDialog) -> None:
            field: Any = dialog.findChild(QLineEdit, "fileNameEdit")
            field.setText(str(self.folder / "window"))
            dialog.accept()

        for command in (self.window.menus.save_pdf, self.window.menus.export):
            self._with_dialog(command.trigger, choose)

    def _read_manual(self) -> None:
        from ui.shell.manual import manual_pages

        self.seen["manual"] = {}
        for page in manual_pages():
            self.window.show_manual(page)
            self.seen["manual"][page] = self.window.manual.text.toPlainText()[:100]
