"""A component's revised rates that the project has not taken, and the two things that can be done about them."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from engine.editing.merging import with_components
from engine.editing.revised_rates import with_record_taken
from engine.model import Component
from engine.wording.provenance import revised_table
from ui.comparison.offers import ask_for_reason
from ui.state.document import Document
from ui.text import breakable, label, tr
from ui.widgets.builders import button, column, row
from ui.widgets.tables import TablePanel


class RevisedPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._part: Component | None = None
        self.table = TablePanel(fit=True, titled=False, stretch=0)
        self.take_button, self.reason_button = button(tr("Take them"), self._take), button(tr("Reason…"), self._explain)
        notice = label(tr("⚠ Revised rates were not taken."), bold=True, wrap=True)
        self.setLayout(column(notice, self.table, row(self.take_button, self.reason_button, None)))
        self.hide()

    def show_part(self, part: Component | None) -> None:
        self._part = part if part and part.as_revised() is not part else None
        self.setVisible(self._part is not None)
        if self._part and self._part.revised:
            table = revised_table(self._part)
            self.table.show_table(replace(table, note=breakable(table.note)))
            self.take_button.setEnabled(not self._part.revised.assumed)

    def _take(self) -> None:
        if self._part:
            self._put(tr("Take the revised rates"), with_record_taken(self._part))

    def _explain(self) -> None:
        if (part := self._part) and part.revised:
            revised = part.revised.replace(reason=ask_for_reason(self, part.revised.reason))
            self._put(tr("Give the reason"), part.replace(revised=revised))

    def _put(self, text: str, part: Component) -> None:
        self._document.apply(text, with_components(self._document.project, [part]))
