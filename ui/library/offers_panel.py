"""What an import will bring: the tables that were found, and their components."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHeaderView, QLineEdit, QListWidget, QListWidgetItem, QTableView, QWidget

from engine.editing.merging import Clash, already_there, name_key
from engine.editing.revised_rates import revisions_among
from engine.model import Component, InputError, Project
from engine.sheets.grid import column_letters
from engine.suppliers import Choices, Imported
from engine.suppliers.choices import LAYOUT_NAMES, Key
from engine.suppliers.components import Offer
from engine.suppliers.reading import Reading
from engine.suppliers.words import fold
from engine.wording.notation import named, parse_number
from ui.library.marks import meaning_name
from ui.library.offer_details import OfferDetails
from ui.library.offer_model import (
    CHECK_COLUMN,
    CLASH_COLUMN,
    MISSING_COLUMN,
    MTBF_COLUMN,
    STATED_COLUMN,
    FramedTicks,
    OfferModel,
    words_of,
)
from ui.text import label, tip, tr
from ui.theme import TIGHT
from ui.widgets.builders import Choice, ErrorLabel, action, button, check_box, column, panel, row, splitter
from ui.widgets.tables import list_like, select_row

_CLASHES: dict[Clash, str] = {"keep-both": "Keep both", "replace": "Replace", "skip": "Skip"}
_MOST_TABLES, _TABLES_IN_SIGHT = 1000, 3
_LONGEST_TITLE = 120
_FEWEST_TO_SEARCH = 12


class OffersPanel(QWidget):
    changed = Signal(object)
    """With the user's new choices."""
    pointed = Signal(int, object)
    """At a sheet and a cell."""
    followed = Signal()
    """Another component is selected."""

    def __init__(self, *, is_a_catalogue: bool, lists_tables: bool) -> None:
        """A maker's library has the whole width, and says what each entry states and lacks."""
        super().__init__()
        self._is_a_catalogue, self._lists_tables = is_a_catalogue, lists_tables
        self._choices, self._imported = Choices(), Imported()
        self._existing: dict[str, Component] = {}
        self._revising: set[Key] = set()
        """The ticked components that have other rates for a part in use."""
        self._into_project = False
        self.there: set[Key] = set()
        """The ticked components that the destination has just as they are."""
        self._words: dict[tuple[Key, str], str] = {}
        self._own_clashes: dict[Key, Clash] = {}
        self.tables = QListWidget()
        self.tables.setAccessibleName(tr("Tables found"))
        self.tables.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.tables.itemChanged.connect(self._tick_table)
        self.tables.currentRowChanged.connect(self._follow_table)
        self.model, self.view = OfferModel(self), list_like(QTableView())
        self.view.setModel(self.model)
        self.view.setItemDelegateForColumn(0, FramedTicks(self))
        self.view.setAccessibleName(tr("Components"))
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # variants differ at the end
        self.view.setMinimumHeight(2 * self.fontMetrics().height() + 24)
        header = self.view.horizontalHeader()
        header.setResizeContentsPrecision(100)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0" * 7))
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.view.selectionModel().currentRowChanged.connect(self._follow_offer)
        self.view.clicked.connect(lambda index: self.pointed.emit(*self.model.offers[index.row()].key))
        self.model.ticked.connect(self._tick)
        self.model.renamed.connect(self._rename)
        self.model.completed.connect(self._complete)
        header.moveSection(CHECK_COLUMN, 1)
        self.view.setColumnHidden(CHECK_COLUMN, is_a_catalogue)
        self.view.setColumnHidden(STATED_COLUMN, not is_a_catalogue)
        self.view.setColumnHidden(MISSING_COLUMN, not is_a_catalogue)
        action(self.view, tr("Tick or untick"), self._toggle, "Space", local=True)
        self.refusal, self._search_row = ErrorLabel(), self._searching()
        self.details, self.worksheet = OfferDetails(), label(wrap=True)
        self.details.pointed.connect(self.pointed)
        self.clash, self.own_clash = (Choice((value, tr(text)) for value, text in _CLASHES.items()) for _ in range(2))
        self.clash.chosen.connect(self._set_all_clashes)
        self.own_clash.chosen.connect(self._set_own_clash)
        self._clash_row = panel(
            row(label(tr("Names that exist: all")), self.clash, label(tr("selected")), self.own_clash, None)
        )
        heading = row(
            label(tr("Components, in FIT"), bold=True), None, label(tr("Double-click a name to change it"), muted=True)
        )
        title = label(tr("Libraries found") if is_a_catalogue else tr("Tables found"), bold=True)
        self._found = panel(column(title, self.tables, spacing=TIGHT))
        self.revising = label(wrap=True, bold=True)
        lists = splitter([(self.view, 200), (self.details, 110 if is_a_catalogue else 220)], grows=0, vertical=True)
        below = (self.refusal, self.worksheet, self._clash_row, self.revising)
        self.setLayout(column(self._found, heading, self._search_row, (lists, 1), *below, spacing=TIGHT))

    def _searching(self) -> QWidget:
        self.search, self._count = QLineEdit(), label(muted=True)
        self.search.setPlaceholderText(tr("Search by name, part number or description"))
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._show_offers)
        self.search.returnPressed.connect(self._enter_list)
        action(self, tr("Search"), self.search.setFocus, QKeySequence.StandardKey.Find)
        self.tick_button = button(tr("Tick listed"), lambda: self._tick_all(self.model.offers, True))
        self.untick_button = button(tr("Untick listed"), lambda: self._tick_all(self.model.offers, False))
        self.only_ticked = check_box(tr("Only ticked"), tr("List only what will be imported"))
        self.only_ticked.toggled.connect(self._show_offers)
        self.only_ticked.setVisible(self._is_a_catalogue)
        return panel(row((self.search, 1), self._count, self.only_ticked, self.tick_button, self.untick_button))

    @property
    def current(self) -> Offer | None:
        """The selected one, else the first."""
        return next(iter(self.model.offers[max(self.view.currentIndex().row(), 0) :][:1]), None)

    def show_import(
        self, imported: Imported, choices: Choices, project: Project, library: Collection[Component] | None
    ) -> None:
        """`library` is the entries of the user's library, where that and not the project is the destination."""
        self._imported, self._choices, self._into_project = imported, choices, library is None
        existing = project.components if library is None else library
        self._existing = {name_key(component): component for component in existing}
        wanted = [offer for offer in imported.offers if offer.is_ticked and offer.component]
        revisions = set(map(id, revisions_among(project, imported.components).values()))
        self._revising = {offer.key for offer in wanted if id(offer.component) in revisions}
        self.there = {wanted[at].key for at in already_there(existing, imported.components)} - self._not_added
        self.model.tables = {table.key: table for table in imported.tables}
        self._found.setHidden(len(imported.tables) < 2 or not self._lists_tables)
        self._search_row.setVisible(self._is_a_catalogue or len(imported.offers) >= _FEWEST_TO_SEARCH)
        self.view.setColumnHidden(MTBF_COLUMN, not any("mtbf_years" in offer.asks for offer in imported.offers))
        self._show_tables()
        self._show_offers()

    @property
    def _not_added(self) -> set[Key]:
        """In a project, a revision replaces its part or is recorded with it, and is never a component of its own."""
        return self._revising if self._into_project else set()

    def clashes(self) -> dict[int, Clash]:
        """What to do with each component whose name the destination has, by its place among those to import."""
        wanted, skipped = (
            (o for o in self._imported.offers if o.is_ticked and o.component),
            self.there | self._not_added,
        )
        clashes = enumerate("skip" if offer.key in skipped else self._clash_of(offer) for offer in wanted)
        return {index: clash for index, clash in clashes if clash}

    def _clash_of(self, offer: Offer | None) -> Clash | None:
        if not (offer and offer.is_ticked and offer.component and name_key(offer.component) in self._existing):
            return None
        if offer.key in self.there or offer.key in self._not_added:
            return None
        return self._own_clashes.get(offer.key, "replace" if offer.key in self._revising else self.clash.value)

    def _show_tables(self) -> None:
        tables = [table for table in self._imported.tables[:_MOST_TABLES] if table.sheet >= 0]
        self.tables.blockSignals(True)
        if len(tables) != self.tables.count():
            self.tables.clear()
            self.tables.addItems([""] * len(tables))
        for index, table in enumerate(tables):
            item, text = (
                self.tables.item(index),
                ("✖ " if table.key in self._imported.bad_tables else "") + _describe(table),
            )
            item.setText(text)
            item.setToolTip(tip(text))
            is_ticked = table.key not in self._choices.unticked_tables
            item.setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
        self.tables.blockSignals(False)
        height = max(self.tables.sizeHintForRow(0), self.fontMetrics().height())
        self.tables.setFixedHeight(height * min(max(len(tables), 1), _TABLES_IN_SIGHT) + 6)

    def _show_offers(self) -> None:
        clashes = {
            offer.key: tr(_CLASHES[clash]) for offer in self._imported.offers if (clash := self._clash_of(offer))
        }
        listed = self._listed()
        settled = dict.fromkeys(self.there, tr("Same, skipped")) | dict.fromkeys(self._not_added, tr("Revised"))
        self.model.show(listed, clashes | settled, self._choices)
        self._count.setText(tr("{:,} of {:,}").format(len(listed), len(self._imported.offers)))
        self.view.setColumnHidden(CLASH_COLUMN, not (clashes or settled))
        self._clash_row.setVisible(bool(clashes))
        names = named((f"'{offer.name}'" for offer in self._imported.offers if offer.key in self._revising), 3)
        self.revising.setText(
            tr("⚠ The project uses {} with other rates. You will see what these do to the verdict, and decide.").format(
                names
            )
        )
        self.revising.setVisible(bool(names))
        self._follow_offer()

    def _listed(self) -> list[Offer]:
        """Those that have every word that is sought, and first those that have them in their names."""
        offers = [offer for offer in self._imported.offers if offer.is_ticked or not self.only_ticked.isChecked()]
        if self._search_row.isHidden() or not (sought := fold(self.search.text()).split()):
            return offers
        self._words |= {(o.key, o.name): fold(words_of(o)) for o in offers if (o.key, o.name) not in self._words}
        found = [offer for offer in offers if all(word in self._words[offer.key, offer.name] for word in sought)]
        return sorted(found, key=lambda offer: sum(word not in offer.name.casefold() for word in sought))

    def select(self, key: Key) -> None:
        """The component with that key, or with a figure in that cell."""
        for at, offer in enumerate(self.model.offers):
            cells = (figure.position for figure in offer.entry.figures.values()) if offer.entry else ()
            if offer.key == key or (offer.key[0] == key[0] and key[1] in cells):
                select_row(self.view, at)
                return

    def _enter_list(self) -> None:
        if self.model.offers:
            self.view.setFocus()
            select_row(self.view, 0)

    def _follow_offer(self) -> None:
        clash = self._clash_of(self.current) if self.view.currentIndex().isValid() else None
        self.own_clash.setEnabled(clash is not None)
        self.own_clash.show_value(clash)
        table = self.model.tables.get(self.current.table) if self.current else None
        self.details.show_offer(self.current, table)
        self.worksheet.setText(_how_it_is_summed(table) if table else "")
        self.worksheet.setVisible(bool(self.worksheet.text()))
        self.followed.emit()

    def _follow_table(self, index: int) -> None:
        if index >= 0:
            self.pointed.emit(*self._imported.tables[index].key)

    def _tick_table(self, item: QListWidgetItem) -> None:
        key, unticked = self._imported.tables[self.tables.row(item)].key, self._choices.unticked_tables
        is_ticked = item.checkState() == Qt.CheckState.Checked
        self.changed.emit(replace(self._choices, unticked_tables=unticked - {key} if is_ticked else unticked | {key}))

    def _tick(self, offer: Offer, is_ticked: bool) -> None:
        """One that is held back is confirmed by its own tick alone."""
        choices = self._ticked([offer]) if is_ticked else self._unticked([offer])
        confirmed = (
            choices.confirmed | {offer.key} if is_ticked and offer.held_back else choices.confirmed - {offer.key}
        )
        self.changed.emit(replace(choices, confirmed=confirmed))

    def _toggle(self) -> None:
        if offer := self.current:
            self._tick(offer, not offer.is_wanted(self._choices))

    def _tick_all(self, offers: list[Offer], is_ticked: bool) -> None:
        self.changed.emit(self._ticked(offers) if is_ticked else self._unticked(offers))

    def _unticked(self, offers: list[Offer]) -> Choices:
        return replace(self._choices, unticked=self._choices.unticked | {offer.key for offer in offers})

    def _ticked(self, offers: list[Offer]) -> Choices:
        """Ticking a component of an unticked table takes that one alone."""
        choices = self._choices
        opened = choices.unticked_tables & {offer.table for offer in offers}
        unticked = choices.unticked | {other.key for other in self._imported.offers if other.table in opened}
        return replace(
            choices,
            unticked_tables=choices.unticked_tables - opened,
            unticked=unticked - {offer.key for offer in offers},
            left_out=choices.left_out - {(offer.key[0], offer.line) for offer in offers},
        )

    def _complete(self, offer: Offer, text: str) -> None:
        """Whoever gives a part its MTBF wants that part. An empty one takes it back."""
        mtbfs = {key: years for key, years in self._choices.mtbfs.items() if key != offer.key}
        try:
            if text:
                mtbfs[offer.key] = parse_number(text)
            if text and mtbfs[offer.key] <= 0:
                raise InputError(tr("it must be more than 0"))
        except InputError as error:
            self.refusal.report(tr("The MTBF of {} was not changed: {}").format(offer.name, error.cause))
            return
        self.changed.emit(replace(self._ticked([offer]) if text else self._choices, mtbfs=mtbfs))

    def _rename(self, offer: Offer, name: str) -> None:
        """An empty name brings back the one that was found."""
        self.changed.emit(replace(self._choices, names={**self._choices.names, offer.key: name}))

    def follow(self, choices: Choices) -> None:
        """The choices that are being worked out, so that a quick second click builds on the first."""
        self._choices = choices
        self.model.follow(choices)
        self.refusal.report("")

    def _set_all_clashes(self) -> None:
        self._own_clashes.clear()
        self._show_offers()

    def _set_own_clash(self, clash: Clash) -> None:
        if self.current:
            self._own_clashes[self.current.key] = clash
            self._show_offers()


def _how_it_is_summed(table: Reading) -> str:
    """Of a worksheet: what each column is, and one row's arithmetic."""
    if table.layout != "worksheet" or not table.outline:
        return ""
    named = ((index, meaning_name(meaning)) for index, meaning in table.outline.meanings.items())
    columns = " · ".join(f"{column_letters(index)}:\u00a0{name}" for index, name in named if name)
    return f"{tr('A worksheet, summed by these columns:')} {columns}\n{table.worked_row}".strip()


def _describe(table: Reading) -> str:
    """Such as "Sheet1, A3:E9 · A device in each row · Table 2: Failure rates"."""
    if not (outline := table.outline):
        return " · ".join(filter(None, (table.sheet_name, *table.titles[:1])))
    place = table.places.of_table(table.corner, (outline.rows[-1], outline.columns[-1]))
    titles = [title for title in table.titles if len(title) < _LONGEST_TITLE]
    return " · ".join((place, tr(LAYOUT_NAMES[table.layout]), *titles[:1]))
