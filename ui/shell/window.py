"""The main window."""

import importlib
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QWidget

from engine import __version__
from engine.editing.edits import Place
from engine.storage.user_data import data_folder
from engine.wording.provenance import updates_sentence
from ui.drawing.theme import icon
from ui.shell.manual import Manual
from ui.shell.menus import Commands, Menus
from ui.shell.project_files import ProjectFiles
from ui.shell.start_page import StartPage
from ui.shell.verdict_bar import VerdictBar
from ui.state.document import Document
from ui.state.settings import settings
from ui.text import tr
from ui.widgets.builders import button, column, panel
from ui.widgets.dialogs import APP_NAME, ask, warn
from ui.widgets.lazy_tabs import LazyTabs
from ui.widgets.notices import Banner

_TABS = {  # package: title, class, page of the manual
    "library": ("Library", "LibraryTab", "library.md"),
    "chain": ("Control chain", "ChainTab", "editor.md"),
    "results": ("Results", "ResultsTab", "results.md"),
    "planning": ("Planning", "PlanningTab", "planning.md"),
    "hidden": ("Hidden faults", "HiddenFaultsTab", "hidden-faults.md"),
}
_ABOUT = (
    "Mission reliability of equipment that is stored for months and must then work for days.\n\n"
    "The published method is J. Neszveda's (PhD dissertation, ZMNE, 2011), and the hidden-fault model is "
    "P. Kesselyák's (1982). This program is not certified.\n\n"
    "Built with Qt for Python (LGPL), NumPy, SciPy, pyqtgraph, pydantic, openpyxl, xlrd, pdfplumber, PDFium "
    "and the DejaVu fonts.\n\n"
    "Your library, settings and autosaves are in {}"
)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(icon("app"))
        self.setAcceptDrops(True)
        self.document = document = Document(self)
        self.files = ProjectFiles(self, document)
        self.manual: Manual | None = None
        self.tabs = LazyTabs([(key, tr(title), partial(self._build_tab, key)) for key, (title, _, _) in _TABS.items()])
        self.tabs.setDocumentMode(True)
        self.start_page = StartPage(self.files, self.import_sheet, partial(self.show_manual, "tutorial.md"))
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.tabs)
        self.caution = Banner(
            button(tr("Undo"), document.undo_stack.undo), button(tr("OK"), lambda: self.caution.hide())
        )
        self.outdated = Banner(button(tr("Review the update…"), partial(self.review, "review_updates")))
        self.recalculated = Banner(
            button(tr("What has changed?"), partial(self.show_manual, "upgrading.md")),
            button(tr("OK"), lambda: self.recalculated.hide()),
        )
        self.setCentralWidget(
            panel(column(self.recalculated, self.outdated, self.caution, (self._stack, 1), spacing=0))
        )
        self.verdict = VerdictBar(document, lambda: self.show_tab("results").pages.open("overview"))
        commands = Commands(
            self.show_tab, self.import_sheet, self.output, self.review, self.show_manual, self.show_about
        )
        self.menus = Menus(self, self.files, self.tabs, self.verdict, commands)
        self.statusBar().setSizeGripEnabled(False)

        self.files.started.connect(self.show_tab)
        document.file_changed.connect(self.refresh_commands)
        document.undo_stack.indexChanged.connect(self.refresh_commands)
        document.cautioned.connect(self.caution.say)
        document.opened.connect(self.caution.hide)
        document.recalculated.connect(self.recalculated.say)
        document.save_wanted.connect(self.files.save)
        document.place_wanted.connect(self._reveal)
        document.page_wanted.connect(lambda tab, page: self.show_tab(tab).pages.open(page))
        document.updates.changed.connect(lambda: self.outdated.say(updates_sentence(document.updates.pending.values())))
        document.updates.review_wanted.connect(self._offer_updates, Qt.ConnectionType.QueuedConnection)
        document.said.connect(lambda text: self.statusBar().showMessage(text, 12_000))
        document.library.notice.connect(lambda text: warn(self, text))
        document.recalculate()
        self.refresh_commands()
        self._restore_geometry()
        self.start_page.setFocus()
        QTimer.singleShot(0, self, document.library.synchronise)

    def _build_tab(self, key: str) -> QWidget:
        """A tab's code is imported when it is first shown, since pyqtgraph alone would double the start-up."""
        return getattr(importlib.import_module(f"ui.{key}.tab"), _TABS[key][1])(self.document)

    def show_tab(self, key: str) -> Any:
        page = self.tabs.open(key)
        self._stack.setCurrentWidget(self.tabs)
        self.refresh_commands()
        return page

    def _reveal(self, place: Place) -> None:
        self.show_tab("chain").reveal(place)

    def refresh_commands(self) -> None:
        project_open = self._stack.currentWidget() is self.tabs
        self.menus.refresh(project_open)
        self.setWindowTitle(
            f"{self.document.name.replace('[*]', '[*][*]')}[*] – {APP_NAME}" if project_open else f"{APP_NAME}[*]"
        )
        self.setWindowModified(self.document.modified)

    def import_sheet(self, path: Path | None = None, *, pasted: bool = False) -> None:
        from ui.library.importing import import_file, import_pasted

        if shelf := import_pasted(self, self.document) if pasted else import_file(self, self.document, path):
            self.show_tab("library").show_shelf(shelf)

    def output(self, command: str) -> None:
        """Run one of `ui.report.outputs`."""
        from ui.report import outputs

        getattr(outputs, command)(self, self.document)

    def review(self, command: str) -> None:
        """Run one of `ui.comparison.offers`."""
        from ui.comparison import offers

        getattr(offers, command)(self, self.document)

    def _offer_updates(self) -> None:
        """It waits for whatever else is going on, such as the import that brought the new rates."""
        if QApplication.activeModalWidget() or self.thread().loopLevel() > 1:
            QTimer.singleShot(200, self, self._offer_updates)
        else:
            self.review("review_updates")

    def show_manual(self, page: str = "") -> None:
        """At the page for the tab in sight."""
        self.manual = self.manual or Manual(self)
        on_tab = self._stack.currentWidget() is self.tabs
        self.manual.open(page or (_TABS[self.tabs.current_key][2] if on_tab else "tutorial.md"))

    def show_about(self) -> None:
        ask(self, f"{APP_NAME} {__version__}\n\n{tr(_ABOUT).format(data_folder())}", [tr("OK")])

    def _restore_geometry(self) -> None:
        saved = settings().value("geometry")
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            room = self.screen().availableGeometry()
            self.resize(min(1400, room.width()), min(860, room.height() - 30))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        """Dialogs wait until the drop is over, or the file manager would hang meanwhile."""
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]

        def take() -> None:
            for path in paths:
                (self.files.open if path.suffix.lower() == ".msil" else self.import_sheet)(path)

        event.acceptProposedAction()
        QTimer.singleShot(0, self, take)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.document.library.synchronise()  # another running copy may have changed the library
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        library = self.document.library
        library.flush()
        question = tr("Changes to your library could not be saved. You can still export it from the Library tab.")
        if (
            library.has_unsaved and ask(self, question, [tr("Quit and lose them"), tr("Cancel")], warning=True)
        ) or not self.files.may_leave():
            event.ignore()
            return
        self.files.forget_autosave()
        settings().setValue("geometry", self.saveGeometry())
        if self.manual:
            self.manual.close()
        event.accept()
