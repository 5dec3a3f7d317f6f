"""The main window."""

import importlib
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QWidget

from engine import __version__
from engine.storage.user_data import data_folder
from engine.studies.findings import Link
from engine.wording.inputs import use_summary
from ui.shell.manual import Manual
from ui.shell.menus import Commands, Menus
from ui.shell.profile_panel import ProfilePanel
from ui.shell.project_files import ProjectFiles
from ui.shell.start_page import StartPage
from ui.shell.verdict_bar import VerdictBar
from ui.state.document import Document
from ui.state.settings import settings
from ui.text import tr
from ui.theme import icon
from ui.widgets.builders import button, column, overlaid, panel, toggle
from ui.widgets.dialogs import APP_NAME, ask, warn
from ui.widgets.lazy_tabs import LazyTabs
from ui.widgets.notices import Banner

_TABS = {  # package: title, page of the manual
    "library": ("Library", "library.md"),
    "chain": ("Control chain", "editor.md"),
    "results": ("Results", "results.md"),
    "planning": ("Planning", "planning.md"),
    "service": ("In service", "service.md"),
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
        pages = [(key, tr(title), partial(self._build_tab, key)) for key, (title, _) in _TABS.items()]
        self.tabs, self.profile = LazyTabs(pages, "tabs"), ProfilePanel(document)
        self.profile_button = toggle("", self.toggle_profile, tr("How the equipment is stored and used (F9)"))
        self.tabs.setCornerWidget(self.profile_button)
        self.profile.hide()
        self.start_page = StartPage(self.files, self.import_sheet, partial(self.show_manual, "tutorial.md"))
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.tabs)
        self.caution = Banner(
            button(tr("Undo"), document.undo_stack.undo), button(tr("OK"), lambda: self.caution.hide())
        )
        self.recalculated = Banner(
            button(tr("What has changed?"), partial(self.show_manual, "upgrading.md")),
            button(tr("OK"), lambda: self.recalculated.hide()),
        )
        banners = panel(column(self.recalculated, self.caution, spacing=0))
        self.setCentralWidget(overlaid(self._stack, banners, Qt.AlignmentFlag.AlignBottom))
        self.verdict = VerdictBar(document)
        commands = Commands(
            self.show_tab,
            self.toggle_profile,
            self.import_sheet,
            self.output,
            self.review,
            self.show_manual,
            self.show_about,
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
        document.link_wanted.connect(self._follow)
        document.page_wanted.connect(lambda tab, page: self.show_tab(tab).open(page))
        self.tabs.currentChanged.connect(self._place_profile)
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
        return importlib.import_module(f"ui.{key}.tab").build_tab(self.document)

    def show_tab(self, key: str) -> Any:
        page = self.tabs.open(key)
        self._place_profile()
        self._stack.setCurrentWidget(self.tabs)
        self.refresh_commands()
        return page

    def _place_profile(self) -> None:
        """The one panel goes with the tab in sight."""
        layout = self.tabs.currentWidget().layout()
        if layout and layout.indexOf(self.profile) < 0:
            layout.addWidget(self.profile)
            self.profile.setVisible(self.profile_button.isChecked())

    def toggle_profile(self) -> None:
        self.show_profile(self.profile.isHidden())
        if self.profile.isHidden() and self.profile.form.errors:
            self.document.said.emit(tr("Not taken. {}").format(self.profile.form.message.text()))

    def show_profile(self, shown: bool = True) -> None:
        self.show_tab(self.tabs.current_key)
        self.profile_button.setChecked(shown)
        self.profile.setVisible(shown)

    def _follow(self, link: Link) -> None:
        if link.area == "profile":
            self.show_profile()
            self.profile.form.focus(link.key)
        elif link.area == "method":
            self.document.change(tr("Change the method that decides"), verdict_method=link.key)
        elif link.area == "timeline":
            self.show_tab("results").open("life").drawers.open("timeline")
        else:
            self.show_tab(link.area).reveal(link)

    def refresh_commands(self) -> None:
        project_open = self._stack.currentWidget() is self.tabs
        self.menus.refresh(project_open)
        self.profile_button.setText(f"✎ {use_summary(self.document.project)}")
        self.setWindowTitle(
            f"{self.document.name.replace('[*]', '[*][*]')}[*] – {APP_NAME}" if project_open else f"{APP_NAME}[*]"
        )
        self.setWindowModified(self.document.modified)

    def import_sheet(self, path: Path | None = None, *, pasted: bool = False) -> None:
        from ui.library.importing import import_file, import_pasted

        shelf = import_pasted(self, self.document) if pasted else import_file(self, self.document, path)
        has_begun = self._stack.currentWidget() is self.tabs
        if shelf and not (has_begun and self.tabs.current_key == "chain"):  # which has its own list of the parts
            self.show_tab("library").show_shelf(shelf)
            self.show_profile(self.profile.isVisible() or not has_begun)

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
        self.manual.open(page or (_TABS[self.tabs.current_key][1] if on_tab else "tutorial.md"))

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
                if path.suffix.lower() == ".msil":
                    self.files.open(path)
                elif self.tabs.isVisible() and self.tabs.current_key == "service":
                    self.show_tab("service").open("record").import_log(path)
                else:
                    self.import_sheet(path)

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
