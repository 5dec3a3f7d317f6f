"""The selected component in the import preview: each figure with the words that it came from, and its warnings."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from engine.sheets.grid import Position
from engine.suppliers.components import Offer
from engine.suppliers.reading import Reading
from engine.suppliers.stated import stated_figures
from ui.library.offer_model import about, remarks_on
from ui.text import tip, tr
from ui.theme import colours
from ui.widgets.tables import list_like

_SIGNS = {"error": "✖", "warning": "⚠"}


def for_the_window(message: object) -> str:
    """The engine's messages name the command's flags and the preview, where the window has controls."""
    text = re.sub(r" \(--[^)]*\)| in the import preview(?! or)", "", str(message))
    return text[:1].upper() + text[1:]


class OfferDetails(QTableWidget):
    pointed = Signal(int, object)
    """At a sheet and a cell."""

    def __init__(self) -> None:
        super().__init__(0, 3)
        list_like(self).setAccessibleName(tr("The selected component"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalHeaderLabels([tr("Figure"), tr("Read as"), tr("From these words")])
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.setWordWrap(True)
        self._cells: list[tuple[int, Position | None]] = []
        self.cellClicked.connect(self._point)

    def show_offer(self, offer: Offer | None, table: Reading | None) -> None:
        self.clearSpans()
        self.setRowCount(0)
        self._cells = []
        if not offer:
            return
        sheet, theme = offer.key[0], colours()
        for figure in stated_figures(offer):
            self._add((sheet, figure.position), (tr(figure.name), figure.value, figure.words))
        self.resizeColumnToContents(0)
        self.resizeColumnToContents(1)
        for remark in (remarks := remarks_on(offer, table)):
            text = f"{_SIGNS[remark.level]} {for_the_window(remark.cause)}"
            self._add((sheet, remark.position), (text,), theme.bad if remark.level == "error" else theme.caution)
        for text in about(offer):
            for remark in remarks:  # an assumption that is a warning too is said once
                text = text.replace(f"{for_the_window(remark.cause)}.", "").strip()
            if text:
                self._add((sheet, None), (text,), theme.muted)
        self._fit_rows()

    def lines(self) -> list[str]:
        """All that is shown, row by row."""
        cells = ((self.item(row, column) for column in range(3)) for row in range(self.rowCount()))
        return [" | ".join(item.text() for item in row if item) for row in cells]

    def _add(self, cell: tuple[int, Position | None], texts: tuple[str, ...], colour: str = "") -> None:
        self.insertRow(row := self.rowCount())
        self._cells.append(cell)
        for column, text in enumerate(texts):
            self.setItem(row, column, item := QTableWidgetItem(text))
            item.setToolTip(tip(text))
            if colour:
                item.setForeground(QColor(colour))
        if len(texts) == 1:
            self.setSpan(row, 0, 1, 3)

    def _fit_rows(self) -> None:
        """The table's own fitting takes no account of a text that spans its columns."""
        for row in range(self.rowCount()):
            spans = self.columnSpan(row, 0) > 1
            item, width = self.item(row, 0 if spans else 2), self.viewport().width() if spans else self.columnWidth(2)
            room = self.fontMetrics().boundingRect(
                0, 0, width - 14, 0, Qt.TextFlag.TextWordWrap, item.text() if item else ""
            )
            self.setRowHeight(row, room.height() + 6)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _point(self, row: int) -> None:
        sheet, position = self._cells[row]
        if position:
            self.pointed.emit(sheet, position)
