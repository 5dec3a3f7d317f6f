"""The Library tab."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QMenu, QTableView, QWidget

from engine.editing import edits
from engine.editing.merging import with_components
from engine.model import Component, InputError
from engine.model.project import IdMaker
from engine.model.rates import UNIT_LABELS
from engine.storage.user_library import new_entry_id
from engine.studies.findings import Link
from engine.wording.notation import counted
from ui.library.details import Details
from ui.library.importing import import_file, import_pasted
from ui.library.parts import blank_part, chosen_unit, create_part, edit_part, keep_part
from ui.library.picker import NoMatch
from ui.library.request import save_request
from ui.library.table_model import FILTERS, LibraryModel
from ui.state.document import Document
from ui.state.library_store import Entry, Shelf, shelf_name
from ui.state.settings import settings
from ui.text import label, tr
from ui.theme import SPACE
from ui.widgets.builders import Choice, action, column, fill_menu, overlaid, panel, row, scrolling, splitter, tool_row
from ui.widgets.dialogs import choose_save, explained
from ui.widgets.tables import list_like, select_row
from ui.widgets.waiting import run_modal

_SHELVES: tuple[Shelf, ...] = ("project", "user", "builtin")
_Key = QKeySequence.StandardKey


class LibraryTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._stale = document, True
        self._wanted: tuple[Shelf, str] | None = None
        self.model, self.details = LibraryModel(document, self), Details(document)
        self.table = list_like(QTableView())
        self.table.setModel(self.model)
        self.table.setAccessibleName(tr("Components"))
        header = self.table.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)
        self.model.modelReset.connect(self._reselect)
        self.table.doubleClicked.connect(self._edit)
        self._count = label(muted=True)
        side = scrolling(self.details)
        side.setMinimumWidth(290)
        filters = self._filters()
        self._size_columns()
        self.unit.chosen.connect(self._size_columns)
        self.no_match = NoMatch(document, self.search)
        shown = overlaid(self.table, self.no_match, Qt.AlignmentFlag.AlignCenter)
        listing = panel(column(filters, (shown, 1), self._count))
        self.setLayout(
            column(
                self._commands(),
                (splitter([(listing, 1045), (side, 305)], grows=0, remember="library"), 1),
                margin=SPACE,
            )
        )
        document.changed.connect(self.refresh)
        document.library.changed.connect(self.refresh)
        document.part_added.connect(self._show_part)

    def _size_columns(self) -> None:
        """A rate must never be cut short, which would hide its exponent. In FIT it needs the least room."""
        rate, digit = 8 if self.unit.value == "fit" else 11, self.fontMetrics().horizontalAdvance("0")
        for section, characters in enumerate((10, 11, 12, *[rate] * 5, 7, 13), start=1):
            self.table.horizontalHeader().resizeSection(section, characters * digit)

    def _filters(self) -> QWidget:
        self.search = QLineEdit()
        self.search.setPlaceholderText(tr("Search by name, kind, manufacturer or source"))
        self.search.setClearButtonEnabled(True)
        self.shelf = Choice([("all", tr("Everywhere")), *((shelf, shelf_name(shelf)) for shelf in _SHELVES)])
        self.kind = Choice((key, tr(text)) for key, text in FILTERS.items())
        self.unit = Choice(UNIT_LABELS.items(), tr("1 FIT is one failure in 10⁹ hours"))
        self.unit.show_value(chosen_unit())
        self.unit.chosen.connect(lambda unit: settings().setValue("unit", unit))
        for signal in (self.search.textChanged, self.shelf.chosen, self.kind.chosen, self.unit.chosen):
            signal.connect(self.refresh)
        action(self, tr("Search"), self.search.setFocus, _Key.Find)
        return panel(row((self.search, 1), self.shelf, self.kind, label(tr("Rates in")), self.unit))

    def _commands(self) -> QWidget:
        document, table = self._document, self.table
        self.import_action = action(
            self,
            tr("Import sheet…"),
            lambda: self.show_shelf(import_file(self, document)),
            hint=tr(
                "Read a supplier's sheet, a manual in PDF or a VDMA library. You can also drop a file on the window"
            ),
        )
        self.paste_action = action(
            self,
            tr("Paste cells…"),
            lambda: self.show_shelf(import_pasted(self, document)),
            _Key.Paste,
            tr("Import cells that you copied in a spreadsheet"),
        )
        self.add_action = action(self, tr("Add…"), lambda: create_part(self, document, blank_part()), "Ins")
        self.edit_action = action(table, tr("Edit…"), self._edit, ["F2", "Return"], local=True)
        self.duplicate_action = action(
            table,
            tr("Duplicate"),
            self._duplicate,
            "Ctrl+D",
            tr("A built-in entry is duplicated into your library"),
            local=True,
        )
        self.delete_action = action(table, tr("Delete"), self._delete, "Del", local=True)
        self.to_project_action = action(table, tr("Copy to this project"), self._to_project)
        self.to_library_action = action(table, tr("Copy to my library"), self._to_library)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.export_action = action(
            self, tr("My library, as Excel…"), lambda: self._export(list(document.library.entries.values()))
        )
        listed = action(
            self, tr("The entries listed, as Excel…"), lambda: self._export([e.component for e in self.model.entries])
        )
        self.template_action = action(self, tr("A blank template for suppliers…"), lambda: save_request(self, document))
        self.request_action = action(self, tr("A request for the selected parts' rates…"), self._request_selected)
        exports = [self.export_action, listed, self.template_action, self.request_action]
        groups = (
            (self.import_action, self.paste_action),
            (self.add_action, self.edit_action, self.duplicate_action, self.delete_action),
            (self.to_project_action, self.to_library_action),
            (fill_menu(QMenu(tr("Export"), self), exports),),
        )
        return panel(tool_row(*groups))

    # Showing

    @property
    def selected(self) -> list[Entry]:
        ranges = self.table.selectionModel().selection()
        rows = {row for at in range(ranges.count()) for row in range(ranges.at(at).top(), ranges.at(at).bottom() + 1)}
        return [self.model.entries[row] for row in sorted(rows)]

    def show_shelf(self, shelf: Shelf | None) -> None:
        if shelf:
            self.search.clear()
            self.kind.show_value("all")
            self.shelf.choose(shelf)

    def _show_part(self, part: Component) -> None:
        shelf: Shelf = "user" if part.id in self._document.library.entries else "project"
        self.search.clear()
        if self.shelf.value not in ("all", shelf) or self.kind.value != "all":
            self.show_shelf(shelf)
        self._wanted = shelf, part.id
        self.refresh()

    def reveal(self, link: Link) -> None:
        self._show_part(self._document.project.components_by_id()[link.key])

    def refresh(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            model = self.model
            model.query, model.shelf, model.kind, model.unit = (
                self.search.text(),
                self.shelf.value,
                self.kind.value,
                self.unit.value,
            )
            model.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self.refresh()

    def _reselect(self) -> None:
        entries = self.model.entries
        found = (
            row
            for row, (shelf, c) in enumerate(entries)
            if self._wanted and c.id == self._wanted[1] and shelf == self._wanted[0]
        )
        if entries:
            select_row(self.table, next(found, 0))
        self._follow_selection()
        self.no_match.setVisible(not entries)
        self._count.setText(tr("{:,} of {:,} components").format(len(entries), self.model.total))

    def _follow_selection(self) -> None:
        selected = self.selected
        shelves = {entry.shelf for entry in selected}
        self._wanted = (selected[0].shelf, selected[0].component.id) if selected else self._wanted
        self.details.show_entry(selected[0] if len(selected) == 1 else None, self.model.unit)
        self.edit_action.setEnabled(len(selected) == 1)
        self.request_action.setEnabled(bool(selected))
        self.duplicate_action.setEnabled(len(selected) == 1)
        self.delete_action.setEnabled(bool(shelves) and "builtin" not in shelves)
        self.to_project_action.setEnabled(bool(shelves - {"project"}) and not self._document.project.aggregate)
        self.to_library_action.setEnabled(shelves == {"project"})

    # Editing

    def _edit(self) -> None:
        for shelf, component in self.selected[:1]:
            edit_part(self, self._document, shelf, component)

    def _duplicate(self) -> None:
        with explained(self):
            for shelf, component in self.selected[:1]:
                keep_part(
                    self._document,
                    tr("Duplicate the component"),
                    "project" if shelf == "project" else "user",
                    component,
                )

    def _delete(self) -> None:
        """Deleting a library entry leaves projects' copies of it alone."""
        document = self._document
        ids = {shelf: [e.component.id for e in self.selected if e.shelf == shelf] for shelf in _SHELVES}
        with explained(self):
            project = edits.delete_components(document.project, ids["project"])
            with document.one_step(tr("Delete components")):
                document.apply("", project)
                if ids["user"]:
                    document.change_library("", [], ids["user"])

    def _to_project(self) -> None:
        with explained(self):
            project = self._document.project
            have = {component.library_id for component in project.components}
            entries = [c for shelf, c in self.selected if shelf != "project" and c.id not in have]
            ids = IdMaker(project.components_by_id())
            copies = [entry.replace(id=ids.make(entry.name), library_id=entry.id) for entry in entries]
            self._document.apply(tr("Copy to the project"), with_components(project, copies))
            self._document.said.emit(
                tr("Copied {} that the project did not have.").format(counted(len(copies), "component"))
            )

    def _to_library(self) -> None:
        """A copy of a library entry updates that entry. Any other becomes a new one, which the project then follows."""
        document, copies = self._document, [entry.component for entry in self.selected]
        linked = [
            c if c.library_id in document.library.entries else c.replace(library_id=new_entry_id()) for c in copies
        ]
        entries = [copy.replace(id=copy.library_id, library_id="", revised=None) for copy in linked]
        with explained(self):
            document.library.edits_for(entries, [])  # which refuses too many before anything is changed
            with document.one_step(tr("Copy to my library")):
                document.change_library("", entries, [])
                document.apply("", with_components(document.project, linked))

    def _export(self, components: list[Component]) -> None:
        from engine.workbook.library_sheets import export_library  # openpyxl is slow to import

        with explained(self):
            if not components:
                raise InputError(tr("There are no components to export."))
            if path := choose_save(self, tr("Export the library"), tr("components"), {".xlsx": tr("Excel workbook")}):
                run_modal(self, tr("Exporting…"), lambda progress: export_library(components, path, progress))
                self._document.said.emit(tr("Saved {}").format(path))

    def _request_selected(self) -> None:
        parts = [(entry.component.name, entry.component.manufacturer) for entry in self.selected]
        save_request(self, self._document, list(dict.fromkeys(parts)))


build_tab = LibraryTab
