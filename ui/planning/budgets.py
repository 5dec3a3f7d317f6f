"""How good the parts that are still to be bought must be, and the tender sheet that asks for them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem

from engine.editing.provenance import provenance_of
from engine.model import InputError, Project
from engine.model.errors import Progress
from engine.model.problems import require_finished
from engine.studies.budgets import Budget, budget, usually_to_buy
from engine.wording.budgets import budget_grounds, budget_headline, budget_sentences, budget_table
from engine.wording.labels import PROVENANCE_WORDS
from ui.report.printing import save_pdf
from ui.state.document import Document
from ui.text import label, tip, tr
from ui.theme import TIGHT
from ui.widgets.builders import button, column, panel, row
from ui.widgets.dialogs import choose_save, explained
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer, Sentences
from ui.widgets.tables import Role, TablePanel
from ui.widgets.waiting import run_modal


class BudgetsPanel(LivePage):
    def __init__(self, document: Document, cautious: QCheckBox) -> None:
        """`cautious` is the page's tick for "under the checks"."""
        super().__init__(document)
        self.found: Budget | None = None
        self._cautious, self._chosen = cautious, list[str]()
        self._listed: list[str] = []
        """The user's ticks hold until the chain has other parts."""
        self.parts, self.answer, self.table = QListWidget(), Answer(4), TablePanel(stretch=0, titled=False)
        self.parts.setAccessibleName(tr("Still to be bought"))
        self.parts.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.parts.itemChanged.connect(lambda _: self.tick(self._ticked()))
        cautious.clicked.connect(self.refresh)
        document.opened.connect(self._listed.clear)
        hint = tr("The limits, and a form for each supplier's reply")
        self.tender_button = button(tr("Save the tender sheet…"), self._save_tender, hint, primary=True)
        self.instead_button = button(tr("Tick those parts"), self._tick_instead, primary=True)
        every = button(tr("All"), lambda: self.tick(self._listed)), button(tr("None"), lambda: self.tick([]))
        side = panel(
            column(row(label(tr("Still to be bought"), bold=True), None, *every, spacing=TIGHT), (self.parts, 1))
        )
        side.setFixedWidth(330)
        top = row((self.answer, 1), column(self.tender_button, self.instead_button, None))
        self.warnings = Sentences(tr("Warnings"), 3)
        self.lay_out(column(top, (self.table, 1), self.warnings), side=side, margin=0)

    def _ticked(self) -> list[str]:
        items = map(self.parts.item, range(self.parts.count()))
        return [item.data(Role.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked]

    def tick(self, keys: list[str]) -> None:
        self._chosen = list(keys)
        self.refresh()

    def _list_parts(self, project: Project) -> None:
        parts = project.counted_components()
        if (ids := [part.id for part in parts]) != self._listed:
            self._listed[:], self._chosen = ids, usually_to_buy(project)
        with QSignalBlocker(self.parts):
            while self.parts.count() > len(parts):
                self.parts.takeItem(len(parts))
            for index, part in enumerate(parts):
                item = self.parts.item(index) or QListWidgetItem(self.parts)
                item.setText(part.name)
                item.setToolTip(tip(f"{part.name}: {tr(PROVENANCE_WORDS[provenance_of(part)])}"))
                item.setData(Role.UserRole, part.id)
                item.setCheckState(Qt.CheckState.Checked if part.id in self._chosen else Qt.CheckState.Unchecked)

    def prepare(self, project: Project) -> Callable[[Progress], Budget]:
        self._list_parts(project)
        require_finished(project)
        if not (self._chosen or project.aggregate):
            raise InputError(tr("Tick the parts that are still to be bought."))
        return partial(budget, project, self._ticked(), self._cautious.isChecked())

    def present(self, result: Budget) -> None:
        self.found, lead = result, budget_headline(result)
        self.answer.tell(lead, budget_sentences(result), lead.state)
        self.warnings.say(" ".join(text for kind, text in budget_grounds(result) if kind == "Warning"))
        self.table.show_table(budget_table(result))
        self.table.view.setVisible(bool(self.table.table.rows))
        self.tender_button.setVisible(result.factor is not None)
        self.instead_button.setVisible(result.instead is not None)

    def _tick_instead(self) -> None:
        if self.found and self.found.instead:
            self.tick([part.id for part in self.found.instead.parts])

    def _save_tender(self) -> None:
        from engine.workbook.library_sheets import export_tender  # openpyxl is slow to import

        kinds, found = {".xlsx": tr("Excel workbook"), ".pdf": "PDF"}, self.found if self.is_current else None
        if found and (path := choose_save(self, tr("Save the tender sheet"), tr("Tender"), kinds)):
            write = save_pdf if path.suffix.lower() == ".pdf" else export_tender
            with explained(self):
                run_modal(self, tr("Saving…"), lambda _: write(found, path))
                self.document.said.emit(tr("Saved {}. Import the replies under Offers.").format(path))
