"""A list of a log's values or words, and a drop-down that says what the selected ones mean."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from engine.logs.mapping import Meaning
from engine.wording.table import Column, Table, Value
from ui.text import label, tr
from ui.theme import TIGHT
from ui.widgets.builders import Choice, Part, column
from ui.widgets.tables import TablePanel, select_row


class MeaningsPanel(QWidget):
    decided = Signal(list, object)
    """These texts mean that."""

    def __init__(self, title: str, header: str, unknown: Value, *more: Part) -> None:
        """`unknown` stands where a meaning is lacking, and `more` goes under the drop-down."""
        super().__init__()
        self._header, self._unknown = header, unknown
        self.meanings: Sequence[Meaning] = ()
        self.table, self.choice = TablePanel(stretch=2, titled=False), Choice(narrow=True)
        self.table.view.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.choice.setPlaceholderText(tr("The selected ones mean…"))
        self.choice.setAccessibleName(title)
        self.choice.chosen.connect(self._decide)
        self.setLayout(column(label(title, bold=True), (self.table, 1), self.choice, *more, spacing=TIGHT))

    def show_meanings(self, meanings: Sequence[Meaning], options: Sequence[tuple[object, str]]) -> None:
        """The first that is not known is selected, so that the drop-down alone takes the user through them."""
        self.meanings, words = meanings, dict(options)
        rows: list[list[Value]] = [
            [text or tr("(empty)"), count, self._unknown if means is None else words.get(means, means)]
            for text, count, means in meanings
        ]
        self.table.show_table(
            Table(self._header, [Column(self._header), Column("Rows", "number"), Column("Means")], rows)
        )
        self.choice.set_options(options)
        self.choice.setCurrentIndex(-1)
        select_row(self.table.view, next((at for at, each in enumerate(meanings) if each.means is None), 0))

    def _decide(self, means: object) -> None:
        rows = self.table.view.selectionModel().selectedRows()
        self.decided.emit([self.meanings[index.row()].text for index in rows], means)
