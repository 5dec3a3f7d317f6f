"""The main window's menus and toolbar."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

import resources
from ui.shell.project_files import ProjectFiles, recent_files
from ui.state.settings import settings
from ui.text import menu_text, tr
from ui.theme import apply_theme, icon
from ui.widgets.builders import action, fill_menu
from ui.widgets.lazy_tabs import LazyTabs

_Key = QKeySequence.StandardKey


class Commands(NamedTuple):
    """What the window does for its menus."""

    show_tab: Callable[[str], object]
    toggle_profile: Callable[[], None]
    import_sheet: Callable[..., None]
    output: Callable[[str], None]
    review: Callable[[str], None]
    show_manual: Callable[..., None]
    show_about: Callable[[], None]


class Menus:
    def __init__(
        self, window: QMainWindow, files: ProjectFiles, tabs: LazyTabs, verdict: QWidget, commands: Commands
    ) -> None:
        self._window, self._files, self._stack = window, files, files.document.undo_stack
        self.new = action(window, tr("&New project"), files.new, _Key.New)
        self.open = action(window, tr("&Open…"), files.open, _Key.Open)
        self.save = action(window, tr("&Save"), files.save, _Key.Save)
        self.save_as = action(window, tr("Save &as…"), files.save_as, "Ctrl+Shift+S")
        self.import_sheet = action(window, tr("&Import a supplier's sheet…"), commands.import_sheet, "Ctrl+I")
        self.export = action(window, tr("&Export to Excel…"), partial(commands.output, "export_workbook"), "Ctrl+E")
        self.compare = action(
            window, tr("Co&mpare with a project or workbook…"), partial(commands.review, "review_file")
        )
        self.issue = action(window, tr("Iss&ue the report…"), partial(commands.output, "issue"))
        self.report = action(window, tr("&Report details and sections…"), partial(commands.output, "set_up"), "Ctrl+R")
        self.save_pdf = action(window, tr("Save as P&DF…"), partial(commands.output, "save_as_pdf"), "Ctrl+Shift+P")
        self.preview = action(window, tr("Print pre&view…"), partial(commands.output, "preview"))
        self.print = action(window, tr("&Print…"), partial(commands.output, "print_out"), _Key.Print)
        self.undo = action(window, tr("&Undo"), self._stack.undo, _Key.Undo)
        self.redo = action(window, tr("&Redo"), self._stack.redo, ["Ctrl+Y", "Ctrl+Shift+Z"])
        self._of_a_project = [
            self.save,
            self.save_as,
            self.export,
            self.compare,
            self.report,
            self.issue,
            self.save_pdf,
            self.preview,
            self.print,
        ]
        self._build_menus(tabs, commands)
        self._build_toolbar(verdict)

    def _build_menus(self, pages: LazyTabs, commands: Commands) -> None:
        window, files, bar = self._window, self._files, self._window.menuBar()
        self.examples = QMenu(tr("Open e&xample"), window)
        fill_menu(
            self.examples,
            (action(window, tr(e.title), partial(files.open_example, e.name)) for e in resources.EXAMPLES),
        )
        recent = QMenu(tr("Open recen&t"), window)
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        chain = action(window, tr("New 1oo2D &chain"), partial(files.new, "1oo2D"), "Ctrl+Shift+N")
        aggregate = action(window, tr("New a&ggregate estimate"), partial(files.new, "aggregate"))
        leave = action(window, tr("&Quit"), window.close, "Ctrl+Q")
        opening = [self.new, chain, aggregate, self.open, recent, self.examples, None, self.save, self.save_as, None]
        printing = [self.report, self.issue, self.save_pdf, self.preview, self.print]
        fill_menu(
            bar.addMenu(tr("&File")),
            [*opening, self.import_sheet, self.export, self.compare, None, *printing, None, leave],
        )
        pasted = action(window, tr("Import &pasted cells…"), partial(commands.import_sheet, pasted=True))
        fill_menu(bar.addMenu(tr("&Edit")), [self.undo, self.redo, None, pasted])
        tabs = [
            action(window, pages.tabText(index), partial(commands.show_tab, key), f"Ctrl+{index + 1}")
            for index, key in enumerate(pages.keys)
        ]
        profile = action(window, tr("Storage and &use"), commands.toggle_profile, "F9")
        fill_menu(bar.addMenu(tr("&View")), [*tabs, None, profile, self._themes()])
        manual = action(window, tr("&Manual"), commands.show_manual, "F1")
        tutorial = action(window, tr("Ten-minute &tutorial"), partial(commands.show_manual, "tutorial.md"))
        fill_menu(bar.addMenu(tr("&Help")), [manual, tutorial, None, action(window, tr("&About"), commands.show_about)])

    def _themes(self) -> QMenu:
        menu, group = QMenu(tr("&Colours"), self._window), QActionGroup(self._window)

        def choose(name: str) -> None:
            settings().setValue("theme", name)
            apply_theme(name)

        for name, text in (("system", tr("As the &system")), ("light", tr("&Light")), ("dark", tr("&Dark"))):
            item = group.addAction(action(self._window, text, partial(choose, name)))
            item.setCheckable(True)
            item.setChecked(name == settings().value("theme", "system"))
        return fill_menu(menu, group.actions())

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(menu_text(str(path))).triggered.connect(lambda _=False, path=path: self._files.open(path))
        if menu.isEmpty():
            menu.addAction(tr("None yet")).setEnabled(False)

    def _build_toolbar(self, verdict: QWidget) -> None:
        toolbar = self._window.addToolBar(tr("Main"))
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)  # it carries the verdict, which must stay in sight
        toolbar.setIconSize(QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        items: dict[str, QAction] = {
            "new": self.new,
            "open": self.open,
            "save": self.save,
            "undo": self.undo,
            "redo": self.redo,
        }
        for name, item in (items | {"import": self.import_sheet, "report": self.report}).items():
            item.setIcon(icon(name))
            item.setIconText(tr(name.capitalize()))
            if name in ("undo", "import"):
                toolbar.addSeparator()
            toolbar.addAction(item)
        self._verdict = toolbar.addWidget(verdict)

    def refresh(self, project_open: bool) -> None:
        stack = self._stack
        self._verdict.setVisible(project_open)
        for item in self._of_a_project:
            item.setEnabled(project_open)
        for item, word, text, possible in (
            (self.undo, tr("&Undo"), stack.undoText(), stack.canUndo()),
            (self.redo, tr("&Redo"), stack.redoText(), stack.canRedo()),
        ):
            item.setEnabled(possible)
            item.setText(f"{word}: {text}" if text else word)
