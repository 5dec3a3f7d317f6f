"""The import preview: the sheet beside what will come of it. Nothing changes until the user accepts."""

import re
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QInputDialog, QListWidget, QWidget

from engine.editing.merging import Clash
from engine.model import InputError
from engine.model.rates import UNIT_LABELS
from engine.sheets import Book
from engine.suppliers import Choices, Imported, interpret
from engine.suppliers.choices import LAYOUT_NAMES
from engine.suppliers.mappings import SupplierMapping, load_mappings, save_mapping
from engine.suppliers.remarks import Remark, error
from engine.suppliers.vdma import Catalogue
from engine.wording.notation import counted
from ui.library.editor import DETECT_OPTIONS, DETECTS, MTBF, OPERATIONS, TRIP, TRIP_OPTIONS
from ui.library.offers_panel import OffersPanel
from ui.library.request import save_request
from ui.library.source_panel import SourcePanel, sheet_titles
from ui.library.worksheet_panel import WorksheetPanel
from ui.state.document import Document
from ui.state.library_store import Shelf, shelf_name
from ui.state.tasks import Runner
from ui.text import label, tr
from ui.widgets.builders import BusyBar, Choice, button, column, panel, row, splitter
from ui.widgets.dialogs import explained, ok_cancel
from ui.widgets.fields import Form
from ui.widgets.pending import commit_pending

_MOST_REMARKS = 500
_OF_THIS_FILE = (
    "mended",
    "left_out",
    "unticked_tables",
    "unticked",
    "names",
    "split",
    "operations_per_hour",
    "mtbf_years",
    "mtbfs",
)
"""The choices that a saved mapping leaves alone."""


def _for_the_window(remark: Remark) -> str:
    """The engine's messages name the command's flags and the preview, where the window has controls."""
    return re.sub(r" \(--[^)]*\)| in the import preview(?! or)", "", str(remark))


def _named(options: dict[Any, str], unset: str) -> list[tuple[Any, str]]:
    return [(None, unset), *((value, tr(text)) for value, text in options.items())]


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, book: Book) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {}").format(book.name))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._document, self._book = document, book
        self.choices, self.imported = Choices(), Imported()
        self._remarks: list[Remark] = []
        self._is_a_catalogue = isinstance(book, Catalogue)
        self._shown: int | None = None
        """How many sheets the last result came from."""
        self._mappings: dict[str, SupplierMapping] = {}
        with explained(parent):
            self._mappings = load_mappings()
        self.runner = Runner(self)
        self.runner.cancelled.connect(self.reject)
        buttons, self.ok = ok_cancel(self, tr("Import"))
        shelves: list[Shelf] = ["user"] if document.project.aggregate else ["user", "project"]
        self.shelf = Choice((shelf, shelf_name(shelf)) for shelf in shelves)
        self.shelf.chosen.connect(lambda: None if self.runner.busy else self._show_offers())
        self.status = label(bold=True)
        hint = tr("Save a template for the supplier to fill in, with the ticked parts that have too little data")
        self.request_button = button(tr("Ask the supplier…"), self._ask_supplier, hint)
        self.request_button.hide()
        settings, self.source = panel(self._settings()), SourcePanel(book)
        self.source.changed.connect(self._take)
        if self.source.pages:
            self.source.pages.reframed.connect(self._take_book)
        sides = splitter([(self.source, 640), (self._result_side(), 620)], grows=0)
        into = label(tr("Import into")), self.shelf, self.request_button
        foot = row(*into, BusyBar(self.runner), None, self.status, buttons)
        self.setLayout(column(settings, (sides, 1), foot, margin=10, spacing=8))
        self.resize(1280, 680)
        self._list_sheets()
        if isinstance(book, Catalogue):  # it has no cells to correct, and far more than anybody needs
            settings.hide()
            self.source.hide()
            self.components.search.setFocus()
            self._change(unticked=frozenset((r.sheet, entry.key) for r in book.readings for entry in r.entries))
        else:
            self._change()

    # Building

    def _settings(self) -> QGridLayout:
        self.settings: dict[str, Choice] = {}
        grid = QGridLayout()
        for place, (name, title, options, hint) in enumerate(
            (
                (
                    "sheet",
                    tr("Read"),
                    [],
                    tr("Which sheet to take components from"),
                ),
                ("layout", tr("Layout"), _named(LAYOUT_NAMES, tr("Find it")), tr("How the sheet is arranged")),
                (
                    "unit",
                    tr("Unit"),
                    _named(UNIT_LABELS, tr("As the file says")),
                    tr("A unit is never guessed from the size of the numbers"),
                ),
                (
                    "decimal",
                    tr("Decimal mark"),
                    _named({"comma": "Comma", "point": "Point"}, tr("Find it")),
                    tr("Decides numbers such as 1,234"),
                ),
            )
        ):
            choice = self.settings[name] = Choice(options, hint, narrow=True)
            choice.chosen.connect(lambda value, name=name: self._choose(name, value))
            grid.addWidget(label(title, muted=True), 0, place)
            grid.addWidget(choice, 1, place)
            grid.setColumnStretch(place, 1)
        self.mapping = Choice(hint=tr("Corrections that you saved for a supplier"), narrow=True)
        self.mapping.chosen.connect(self._apply_mapping)
        self._list_mappings(None)
        grid.addWidget(label(tr("Saved mapping"), muted=True), 0, 4)
        grid.addWidget(self.mapping, 1, 4)
        grid.setColumnStretch(4, 1)
        hint = tr("Keep these corrections for this supplier's next sheet")
        self.save_button = button(tr("Save mapping…"), self._save_mapping, hint)
        grid.addWidget(self.save_button, 1, 5)
        grid.setVerticalSpacing(1)
        grid.setContentsMargins(0, 0, 0, 0)
        return grid

    def _list_sheets(self) -> None:
        every = tr("Every page") if self.source.pages else tr("Every sheet")
        self.settings["sheet"].set_options([(None, every), *sheet_titles(self._book).items()])

    def _result_side(self) -> QWidget:
        self.questions = Form(self._answer)
        self.questions.choice("trip", TRIP, _named(TRIP_OPTIONS, tr("Not chosen")))
        self.questions.choice("detects", DETECTS, _named(DETECT_OPTIONS, tr("Not chosen")))
        self.questions.number("operations_per_hour", OPERATIONS, empty=tr("in an hour of running"))
        self.questions.number("mtbf_years", MTBF, empty=tr("for parts that state only a PFH"))
        self.components, self.worksheet = OffersPanel(is_a_catalogue=self._is_a_catalogue), WorksheetPanel()
        self.components.changed.connect(self._take)
        self.components.pointed.connect(self.source.jump)
        self.components.followed.connect(self._show_worksheet)
        self.worksheet.classed.connect(self._set_class)
        self.questions.hide()
        self.worksheet.hide()
        self.messages = QListWidget()
        self.messages.setWordWrap(True)
        self.messages.setSpacing(2)
        self.messages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.messages.setAccessibleName(tr("Errors and warnings"))
        self.messages.currentRowChanged.connect(self._follow_message)
        self.messages.setMinimumHeight(3 * self.fontMetrics().height())
        if self._is_a_catalogue:
            below = panel(row(panel(column(self.questions, None)), (self.messages, 1), self.worksheet, spacing=12))
            self.questions.setMinimumWidth(480)
            below.setFixedHeight(6 * self.fontMetrics().height())
            return panel(column((self.components, 1), below))
        return panel(column(self.questions, (self.components, 3), self.worksheet, (self.messages, 2)))

    # The user's corrections

    def _change(self, **changes: Any) -> None:
        self._take(replace(self.choices, **changes))

    def _take(self, choices: Choices) -> None:
        self.choices = choices
        self.components.follow(choices)
        self.source.follow(choices)
        self.questions.show_values(choices, keep_refused=True)
        for name, choice in self.settings.items():
            choice.show_value(getattr(choices, name))
        self.ok.setEnabled(False)
        self.status.setText(tr("Reading…"))
        book = self._book
        self.runner.start(lambda progress: interpret(book, choices, progress), self._show, self._failed)

    def _choose(self, name: str, value: Any) -> None:
        if name == "sheet" and value is not None:
            self.source.viewed.show_value(value)
        forgotten: dict[str, Any] = {"header": None, "meanings": {}} if name in ("sheet", "layout") else {}
        self._change(**{name: value}, **forgotten, **({"unit_overrides": True} if name == "unit" else {}))

    def _answer(self, name: str, value: Any) -> None:
        if isinstance(value, float) and value <= 0:
            raise InputError(tr("must be more than 0"))
        self._change(**{name: value})

    def _set_class(self, words: str, name: str | None) -> None:
        others = {key: given for key, given in self.choices.classes.items() if key != words}
        self._change(classes=others | {words: name} if name else others)

    def _take_book(self, book: Book) -> None:
        """What was chosen for a sheet that is gone must not apply to the next one that gets its number."""
        self._book = book
        self._list_sheets()
        self.source.take_book(book)
        self._take(self.choices.for_sheets(len(book.sheets)))

    def _ask_supplier(self) -> None:
        save_request(self, self._document, self.imported.parts_to_ask_about(self._book.product))

    def _list_mappings(self, chosen: str | None) -> None:
        self.mapping.set_options([(None, tr("None")), *((name, name) for name in sorted(self._mappings))])
        self.mapping.show_value(chosen)

    def _apply_mapping(self, supplier: str | None) -> None:
        mapped = self._mappings[supplier].choices() if supplier else Choices()
        self._take(replace(mapped, **{name: getattr(self.choices, name) for name in _OF_THIS_FILE}))

    def _save_mapping(self) -> None:
        name, given = QInputDialog.getText(
            self, tr("Save mapping"), tr("Supplier's name"), text=self.mapping.value or ""
        )
        if given:
            with explained(self):
                mapping = SupplierMapping.of(name.strip(), self._book, self.choices, self.imported)
                save_mapping(mapping)
                self._mappings[mapping.supplier] = mapping
                self._list_mappings(mapping.supplier)

    def clashes(self) -> dict[int, Clash]:
        return self.components.clashes()

    # Showing

    def _failed(self, failure: InputError) -> None:
        self._show(Imported(errors=[error(str(failure))]))

    def _show(self, result: Imported) -> None:
        count, self.imported = len(self._book.sheets), result
        first, is_framed = self._shown is None, self._shown is not None and count > self._shown
        self._shown = count
        if is_framed or (first and result.tables):
            self.source.viewed.show_value(count - 1 if is_framed else result.tables[0].sheet)
        self.source.show_import(result)
        self._show_offers()
        self._show_questions()
        self._show_messages()
        is_short = bool(result.parts_to_ask_about(self._book.product))
        self.request_button.setVisible(is_short or self._is_a_catalogue)
        self.request_button.setEnabled(is_short)
        self.ok.setEnabled(bool(result.components) and not result.errors)
        if is_framed:
            self.components.select_first_of(count - 1)
        elif first and result.errors:
            self.messages.setCurrentRow(0)
        elif first and self.source.pages and result.offers:
            self.source.jump(*result.offers[0].key)

    def _show_messages(self) -> None:
        result = self.imported
        kinds = ((tr("✖ "), result.errors), (tr("⚠ "), result.warnings), (tr("Note: "), result.notes))
        marked = [(mark, remark) for mark, remarks in kinds for remark in remarks[:_MOST_REMARKS]]
        self._remarks = []
        self.messages.clear()
        self._remarks = [remark for _, remark in marked]
        self.messages.addItems([mark + _for_the_window(remark) for mark, remark in marked] or [tr("No warnings.")])

    def _status(self) -> str:
        result, there = self.imported, len(self.components.there)
        if result.errors:
            has_others = self._is_a_catalogue or any(offer.table not in result.bad_tables for offer in result.offers)
            hint = tr(", or untick what has them") * has_others
            return tr("{} to settle first").format(counted(len(result.errors), "error")) + hint
        if self._is_a_catalogue and not any(offer.is_ticked for offer in result.offers):
            return tr("Tick the entries that you need")
        counts = [counted(len(result.components) - there, "component"), counted(len(result.warnings), "warning")]
        return ", ".join([counts[0], *[tr("{:,} already there").format(there)] * bool(there), counts[1]])

    def _show_offers(self) -> None:
        document = self._document
        existing = document.library.entries.values() if self.shelf.value == "user" else document.project.components
        self.components.show_import(self.imported, self.choices, existing, document.project.counted_components())
        self.status.setText(self._status())

    def _show_questions(self) -> None:
        """Only those that this file raises. A library raises them before anything is ticked."""
        result = self.imported
        asked = {name for offer in result.offers for name in offer.asks} if self._is_a_catalogue else result.asks
        self.questions.show_rows(self.questions.fields.keys() - asked, False)
        self.questions.show_rows(asked, True)
        self.questions.setVisible(bool(asked))

    def _show_worksheet(self) -> None:
        """That of the selected component, else the first that lacks a class."""
        offer, sheets = (
            self.components.current,
            [table for table in self.imported.tables if table.layout == "worksheet"],
        )
        own = (table for table in sheets if offer and table.key == offer.table)
        unclassed = (table for table in sheets if table.modes and table.key in self.imported.bad_tables)
        self.worksheet.show_reading(next(own, None) or next(unclassed, None))

    def _follow_message(self, index: int) -> None:
        if 0 <= index < len(self._remarks) and (remark := self._remarks[index]).sheet is not None and remark.position:
            self.source.jump(remark.sheet, remark.position)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after a search or a page's number must not import."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        turns_pages = self.source.pages and self.source.pages.number.hasFocus()
        if not (is_enter and (self._is_a_catalogue or self.components.search.hasFocus() or turns_pages)):
            super().keyPressEvent(event)

    def accept(self) -> None:
        """Not while an answer is refused, or one just typed is still being worked in."""
        commit_pending()
        if self.ok.isEnabled() and not self.questions.has_errors:
            super().accept()

    def done(self, result: int) -> None:
        self.runner.drop()
        if self.source.pages:
            self.source.pages.stop()
        super().done(result)
