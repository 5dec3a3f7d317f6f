"""The import preview: the sheet beside what will come of it. Nothing changes until the user accepts."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QInputDialog, QListWidget, QWidget

from engine.editing.merging import Clash
from engine.model import InputError, Split
from engine.model.rates import UNIT_LABELS
from engine.suppliers import Choices, Imported, Source, interpret
from engine.suppliers.choices import LAYOUT_NAMES, Key
from engine.suppliers.mappings import SupplierMapping, load_mappings, save_mapping
from engine.suppliers.pdf import PdfFile
from engine.suppliers.remarks import Remark, error
from engine.suppliers.tender_reply import TenderReply
from engine.suppliers.vdma import Catalogue
from engine.wording.labels import Label
from engine.wording.notation import counted
from engine.wording.rate_entry import DETECT_OPTIONS, DETECTS, MTBF, OPERATIONS, TRIP, TRIP_OPTIONS
from ui.library.offer_details import for_the_window
from ui.library.offer_model import remarks_on
from ui.library.offers_panel import OffersPanel
from ui.library.questions_panel import QuestionsPanel
from ui.library.request import save_request
from ui.library.source_panel import SourcePanel, sheet_titles
from ui.state.document import Document
from ui.state.library_store import Shelf, shelf_name
from ui.state.tasks import Runner
from ui.text import label, tr
from ui.theme import SPACE, WIDE
from ui.widgets.builders import BusyBar, Choice, button, column, panel, row, splitter
from ui.widgets.dialogs import explained, ok_cancel
from ui.widgets.fields import Form
from ui.widgets.pending import commit_pending
from ui.widgets.waiting import run_modal

_MOST_REMARKS = 500
_SPLIT = Label(
    "Split a total or an MTBF by assumed shares: 60 % dangerous, 90 % detected",
    "",
    "For parts that state nothing more. Reports mark their rates as assumed.",
)


def _named(options: dict[Any, str], unset: str) -> list[tuple[Any, str]]:
    return [(None, unset), *((value, tr(text)) for value, text in options.items())]


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, file: Source) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {}").format(file.name))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._document, self._file = document, file
        self.choices, self.imported = Choices(), Imported()
        self._remarks: list[Remark] = []
        self._is_a_catalogue = isinstance(file, Catalogue)
        self._is_new = True
        """No result has been shown yet."""
        self._to_select: Key | None = None
        self._mappings: dict[str, SupplierMapping] = {}
        with explained(parent):
            self._mappings = run_modal(parent, tr("Reading your mappings…"), lambda _: load_mappings(), "abandon")
        self.runner = Runner(self)
        self.runner.cancelled.connect(self.reject)
        buttons, self.ok = ok_cancel(self, tr("Import"))
        shelves: list[Shelf] = ["user"] if document.project.aggregate else ["user", "project"]
        self.shelf = Choice((shelf, shelf_name(shelf)) for shelf in shelves)
        if isinstance(self._file, TenderReply) and "project" in shelves:  # offers are judged in the project
            self.shelf.show_value("project")
        self.shelf.chosen.connect(lambda: None if self.runner.busy else self._show_offers())
        self.status = label(bold=True)
        hint = tr("Save a template for the supplier to fill in, with the ticked parts that have too little data")
        self.request_button = button(tr("Ask the supplier…"), self._ask_supplier, hint)
        self.request_button.hide()
        settings, self.source = panel(self._settings()), SourcePanel(file)
        self.source.changed.connect(self._take)
        self.source.picker.picked.connect(self._take_pick)
        sides = splitter([(self.source, 640), (self._result_side(), 620)], grows=0)
        into = label(tr("Import into")), self.shelf, self.request_button
        foot = row(*into, BusyBar(self.runner), None, self.status, buttons)
        self.setLayout(column(settings, (sides, 1), foot, margin=WIDE, spacing=SPACE))
        self.resize(1280, 680)
        if self._is_a_catalogue:  # it has no cells to correct
            settings.hide()
            self.source.hide()
            self.components.search.setFocus()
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
                    [(None, tr("All of the file")), *sheet_titles(self._file).items()],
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

    def _result_side(self) -> QWidget:
        self.questions = Form(self._answer)
        self.questions.choice("trip", TRIP, _named(TRIP_OPTIONS, tr("Not chosen")))
        self.questions.choice("detects", DETECTS, _named(DETECT_OPTIONS, tr("Not chosen")))
        self.questions.number("operations_per_hour", OPERATIONS, empty=tr("in an hour of running"))
        self.questions.number("mtbf_years", MTBF, empty=tr("for parts that state only a PFH"))
        self.questions.flag("is_split", _SPLIT)
        self.components = OffersPanel(is_a_catalogue=self._is_a_catalogue, lists_tables=not self.source.pages)
        self.words = QuestionsPanel()
        self.components.changed.connect(self._take)
        self.components.pointed.connect(self.source.jump)
        self.components.followed.connect(lambda: self.source.picker.show_offer(self.components.current))
        self.source.pointed.connect(self.components.select)
        self.words.changed.connect(self._take)
        self.questions.hide()
        self.messages = QListWidget()
        self.messages.setWordWrap(True)
        self.messages.setSpacing(2)
        self.messages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.messages.setAccessibleName(tr("Errors and warnings"))
        self.messages.currentRowChanged.connect(self._follow_message)
        self.messages.setFixedHeight(5 * self.fontMetrics().height())
        if self._is_a_catalogue:
            below = panel(row(panel(column(self.questions, None)), (self.messages, 1), self.words, spacing=WIDE))
            self.questions.setMinimumWidth(480)
            return panel(column((self.components, 1), below))
        return panel(column((self.components, 1), self.questions, self.words, self.messages))

    # The user's corrections

    def _change(self, **changes: Any) -> None:
        self._take(replace(self.choices, **changes))

    def _take(self, choices: Choices) -> None:
        self.choices = choices
        self.components.follow(choices)
        self.source.follow(choices)
        self.words.follow(choices)
        self.questions.show_values(vars(choices) | {"is_split": bool(choices.split)}, keep_refused=True)
        for name, choice in self.settings.items():
            choice.show_value(getattr(choices, name))
        self.ok.setEnabled(False)
        self.status.setText(tr("Reading…"))
        file = self._file
        self.runner.start(lambda progress: interpret(file, choices, progress), self._show, self._failed)

    def _take_pick(self, choices: Choices, key: Key) -> None:
        self._to_select = key
        self._take(choices)

    def _choose(self, name: str, value: Any) -> None:
        if name == "sheet" and value is not None:
            self.source.viewed.show_value(value)
        forgotten: dict[str, Any] = {"header": None, "meanings": {}} if name in ("sheet", "layout") else {}
        self._change(**{name: value}, **forgotten, **({"unit_overrides": True} if name == "unit" else {}))

    def _answer(self, name: str, value: Any) -> None:
        if isinstance(value, float) and value <= 0:
            raise InputError(tr("must be more than 0"))
        self._change(**({"split": Split() if value else None} if name == "is_split" else {name: value}))

    def _ask_supplier(self) -> None:
        save_request(self, self._document, self.imported.parts_to_ask_about(self._file.product))

    def _list_mappings(self, chosen: str | None) -> None:
        self.mapping.set_options([(None, tr("None")), *((name, name) for name in sorted(self._mappings))])
        self.mapping.show_value(chosen)

    def _apply_mapping(self, supplier: str | None) -> None:
        mapping = self._mappings[supplier] if supplier else SupplierMapping(supplier="none", labels={})
        self._take(mapping.applied_to(self.choices))

    def _save_mapping(self) -> None:
        name, given = QInputDialog.getText(
            self, tr("Save mapping"), tr("Supplier's name"), text=self.mapping.value or ""
        )
        if given:
            with explained(self):
                mapping = SupplierMapping.of(name.strip(), self._file, self.choices, self.imported)
                run_modal(self, tr("Saving…"), lambda _: save_mapping(mapping))
                self._mappings[mapping.supplier] = mapping
                self._list_mappings(mapping.supplier)

    def clashes(self) -> dict[int, Clash]:
        return self.components.clashes()

    # Showing

    def _failed(self, failure: InputError) -> None:
        self._show(Imported(errors=[error(str(failure))]))

    def _show(self, result: Imported) -> None:
        if self._is_new and result.offers and self._file.is_long() and not self.choices.unticked:
            self._change(unticked=frozenset(offer.key for offer in result.offers))
            return
        is_first, self._is_new, self.imported = self._is_new, False, result
        if is_first and result.tables:
            self.source.viewed.show_value(result.tables[0].sheet)
        self.source.show_import(result)
        self._show_offers()
        self._show_questions()
        self._show_messages()
        is_short = bool(result.parts_to_ask_about(self._file.product))
        self.request_button.setVisible(is_short or self._is_a_catalogue)
        self.request_button.setEnabled(is_short)
        self.ok.setEnabled(bool(result.components) and not (result.errors or result.questions))
        if self._to_select:
            self.components.select(self._to_select)
            self._to_select = None
        elif is_first:
            self._show_where_to_start()

    def _show_where_to_start(self) -> None:
        result, pages = self.imported, self.source.pages
        if result.errors and not result.gives_nothing:
            self.messages.setCurrentRow(0)
        elif pages and result.offers:
            self.source.jump(*result.offers[0].key)
        elif pages and isinstance(self._file, PdfFile):
            pages.show_box(next(iter(self._file.pages_that_name_figures()), 1), None)

    def _show_messages(self) -> None:
        """The errors, and what there is to say of the whole file. A component's warnings are shown with it."""
        result = self.imported
        errors = [] if result.gives_nothing and result.offers else result.errors
        warnings = [remark for remark in result.warnings if not remark.is_of_a_component]
        kinds = (("" if result.gives_nothing else "✖ ", errors), ("⚠ ", warnings), (tr("Note: "), result.notes))
        marked = [(mark, remark) for mark, remarks in kinds for remark in remarks[:_MOST_REMARKS]]
        self._remarks = []
        self.messages.clear()
        self._remarks = [remark for _, remark in marked]
        self.messages.addItems([mark + for_the_window(remark) for mark, remark in marked])
        self.messages.setVisible(bool(marked) or self._is_a_catalogue)

    def _what_is_missing(self) -> str:
        """Before anything can be imported. Empty where nothing is."""
        result = self.imported
        if result.gives_nothing and not result.offers:
            return tr("Nothing was found: click a number in the file, or type it")
        if result.errors and not result.gives_nothing:
            has_others = self._is_a_catalogue or any(offer.table not in result.bad_tables for offer in result.offers)
            hint = tr(", or untick what has them") if has_others else ""
            return tr("{} to settle first").format(counted(len(result.errors), "error")) + hint
        if result.questions or (result.asks and not result.components):
            return tr("Answer the question under the list")
        is_any_ticked = any(offer.is_ticked for offer in result.offers)
        return (
            ""
            if result.components
            else tr("Point out more figures" if is_any_ticked else "Tick the entries that you need")
        )

    def _counts(self) -> str:
        result, there, tables = self.imported, len(self.components.there), self.components.model.tables
        ready = (offer for offer in result.offers if offer.is_ticked and offer.component)
        warned = sum(bool(remarks_on(offer, tables.get(offer.table))) for offer in ready)
        counts = ((there, tr("{:,} already there")), (warned, tr("{:,} with warnings")))
        return ", ".join(
            [counted(len(result.components) - there, "component"), *(words.format(n) for n, words in counts if n)]
        )

    def _show_offers(self) -> None:
        document = self._document
        library = document.library.entries.values() if self.shelf.value == "user" else None
        self.components.show_import(self.imported, self.choices, document.project, library)
        self.status.setText(self._what_is_missing() or self._counts())

    def _show_questions(self) -> None:
        """Only those that this file raises. A library raises them before anything is ticked."""
        result = self.imported
        asked = {name for offer in result.offers for name in offer.asks} if self._is_a_catalogue else result.asks
        asked = {"is_split" if name == "split" else name for name in asked}
        self.words.ask(result.questions)
        self.questions.show_rows(self.questions.fields.keys() - asked, False)
        self.questions.show_rows(asked, True)
        self.questions.setVisible(bool(asked))

    def _follow_message(self, index: int) -> None:
        if 0 <= index < len(self._remarks) and (remark := self._remarks[index]).sheet is not None and remark.position:
            self.source.jump(remark.sheet, remark.position)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after a search, a figure or a page's number must not import."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        turns_pages = self.source.pages and self.source.pages.number.hasFocus()
        is_typing = self.components.search.hasFocus() or self.source.picker.text.hasFocus() or turns_pages
        if not (is_enter and (self._is_a_catalogue or is_typing)):
            super().keyPressEvent(event)

    def accept(self) -> None:
        """Not while an answer is refused, or one just typed is still being worked in."""
        commit_pending()
        if self.ok.isEnabled() and not self.questions.errors:
            super().accept()

    def done(self, result: int) -> None:
        self.runner.drop()
        if self.source.pages:
            self.source.pages.stop()
        super().done(result)
