"""The supplier's file in the import preview: its cells, to correct, and for a PDF its pages."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTableView, QTabWidget, QWidget

from engine.sheets.grid import Position, Sheet, column_letters, text_of
from engine.suppliers import Choices, Imported, Source
from engine.suppliers.choices import Key, Passage
from engine.suppliers.labels import label_key
from engine.suppliers.pdf import PdfFile
from engine.suppliers.vocabulary import MEANINGS
from ui.library.page_view import PageView
from ui.library.pick_bar import PickBar
from ui.library.sheet_model import SheetModel
from ui.text import label, tr
from ui.widgets.builders import Choice, button, column, panel, row


def sheet_titles(source: Source) -> dict[int, str]:
    """By number."""
    if isinstance(source, PdfFile):
        return {n: source.places(n).of_table((0, 0), (len(sheet.rows), 0)) for n, sheet in enumerate(source.sheets)}
    return {number: sheet.name or source.name for number, sheet in enumerate(source.sheets)}


class SourcePanel(QWidget):
    changed = Signal(object)
    """With the user's new choices."""
    pointed = Signal(object)
    """With the key of a cell that the user has clicked."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source, self._choices, self._imported = source, Choices(), Imported()
        self.pages = PageView(source) if isinstance(source, PdfFile) else None
        self.picker = PickBar()
        cells = self._sheet_side()
        self.setLayout(column((self._with_pages(self.pages, cells) if self.pages else cells, 1), self.picker))
        self.viewed.set_options(sheet_titles(source).items())
        self.viewed.setHidden(self.viewed.count() < 2)
        self.picker.point_at(Passage("", page=1) if self.pages else Passage("", cell=(0, (0, 0))))

    def _with_pages(self, pages: PageView, cells: QWidget) -> QWidget:
        pages.canvas.clicked.connect(self._click_page)
        pages.canvas.opened.connect(self._open_cell)
        pages.number.valueChanged.connect(lambda page: self.picker.point_at(Passage("", page=page)))
        cells.setContentsMargins(4, 4, 4, 4)
        self.tabs = QTabWidget()
        self.tabs.addTab(pages, tr("&Page"))
        self.tabs.addTab(cells, tr("&Cells, to correct"))
        self.tabs.tabBar().setVisible(bool(self._source.sheets))
        self.tabs.currentChanged.connect(self._reveal_cell)
        return self.tabs

    def _sheet_side(self) -> QWidget:
        self.cells, self.grid = SheetModel(self), QTableView()
        self.grid.setModel(self.cells)
        self.grid.setTabKeyNavigation(False)
        self.grid.setWordWrap(False)
        self.grid.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.grid.horizontalHeader().setResizeContentsPrecision(60)
        self.grid.horizontalHeader().setMaximumSectionSize(230)
        self.grid.selectionModel().currentChanged.connect(self._follow_cell)
        self.grid.activated.connect(self._click_cell)
        self.grid.clicked.connect(self._click_cell)
        self.cells.mended.connect(self._mend)
        self.viewed = Choice()
        self.viewed.chosen.connect(self._show_sheet)
        self._line_name, self.meaning = label(), Choice((meaning, tr(text)) for meaning, text in MEANINGS.items())
        self.meaning.chosen.connect(self._set_meaning)
        self.header_button = button(
            tr("Headers are here"),
            self._set_header,
            tr("Take the selected row as the headers, or the column as the labels"),
        )
        self.leave_button = button(tr("Leave out"), self._leave_out)
        key = label(
            tr("Bold: header. Shaded: read. Type over a cell to mend it; the file is not changed."),
            muted=True,
            wrap=True,
        )
        tools = row(self._line_name, self.meaning, self.header_button, self.leave_button, None)
        return panel(column(tools, (self.grid, 1), row(self.viewed, (key, 1))))

    # Showing

    def follow(self, choices: Choices) -> None:
        """The choices that are being worked out, so that a quick second correction builds on the first."""
        self._choices = choices
        self.picker.follow(choices)

    def show_import(self, imported: Imported) -> None:
        self._imported = imported
        self._show_sheet()
        if self.pages:
            self.pages.show_import(self._choices, imported)

    def jump(self, sheet: int, position: Position) -> None:
        """To a cell, or to where a component of picks alone was first pointed out."""
        if sheet < 0:
            first = next((pick.passage for pick in self._choices.picks.get((sheet, position), ())), Passage(""))
            if self.pages and first.page:
                self.pages.show_box(first.page, first.box)
            sheet, position = first.cell or (sheet, position)
        if not (0 <= sheet < len(self._source.sheets) and any(self._source.sheets[sheet].rows)):
            return
        if self.pages:
            self.pages.point_at((sheet, position))
        if sheet != self.cells.number:
            self.viewed.choose(sheet)
        self.grid.setCurrentIndex(self.cells.index(max(position[0], 0), max(position[1], 0)))

    def _click_page(self, passage: Passage | None, key: Key | None) -> None:
        """Where there is no text, as on a scan, the figure is to be typed."""
        if key:
            self.pointed.emit(key)
        self.picker.point_at(passage or Passage("", page=self.pages.page if self.pages else None))
        if not passage:
            self.picker.text.setFocus()

    def _click_cell(self) -> None:
        self.pointed.emit(key := (self.cells.number, self._position()))
        self.picker.point_at(self._source.passage_at(key), self._choices.mended.get(key))

    def _open_cell(self, key: Key) -> None:
        self.tabs.setCurrentIndex(1)
        self.grid.setFocus()
        self.jump(*key)

    def _reveal_cell(self) -> None:
        """The grid may have scrolled while it was hidden and had no size."""
        self.grid.scrollTo(self.cells.index(0, 0))
        self.grid.scrollTo(self.grid.currentIndex())

    def _show_sheet(self) -> None:
        if (number := self.viewed.value) is not None:
            self.cells.show(self._source.mended_sheet(number, self._choices), number, self._choices, self._imported)
            self.grid.resizeColumnsToContents()
            self._follow_cell()
        else:
            self.cells.show(Sheet(""), -1, self._choices, self._imported)
        for tool in (self.meaning, self.header_button, self.leave_button):
            tool.setEnabled(number is not None)

    def _follow_cell(self) -> None:
        position, transposed = self._position(), self._is_transposed()
        table = self.cells.marks.table_near(position)
        meaning = table.meanings.get(position[not transposed]) if table else None
        line = (
            tr("Row {} is").format(position[0] + 1)
            if transposed
            else tr("Column {} is").format(column_letters(position[1]))
        )
        self._line_name.setText(line)
        self.meaning.show_value(
            {"part": "name", "description": "notes"}.get(meaning or "", meaning if meaning in MEANINGS else "ignore")
        )
        record = (
            tr("column {}").format(column_letters(position[1])) if transposed else tr("row {}").format(position[0] + 1)
        )
        self.leave_button.setText(
            (tr("Take back {}") if self.cells.is_left_out(*position) else tr("Leave out {}")).format(record)
        )

    def _position(self) -> Position:
        index = self.grid.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def _is_transposed(self) -> bool:
        table = self.cells.marks.table_near(self._position())
        return table.on_its_side if table else self._choices.layout == "columns"

    # The user's corrections

    def _change(self, **changes: Any) -> None:
        self.changed.emit(replace(self._choices, **changes))

    def _set_header(self) -> None:
        transposed = self._is_transposed()
        layout = "columns" if transposed else self._choices.layout
        self._change(sheet=self.cells.number, header=self._position()[transposed], layout=layout, meanings={})

    def _set_meaning(self, meaning: str) -> None:
        """By the header's text where that tells the column apart, since that also holds in the next file."""
        position, transposed, sheet = self._position(), self._is_transposed(), self.cells.sheet
        table = self.cells.marks.table_near(position)
        header, index = table.header if table else position[transposed], position[not transposed]
        width = max(map(len, sheet.rows[header : header + 1]), default=0)
        places = [(r, header) for r in range(len(sheet.rows))] if transposed else [(header, c) for c in range(width)]
        texts = [text_of(sheet.cell(*place)) for place in places]
        text = "".join(texts[index : index + 1])
        pinned = {
            "sheet": self.cells.number,
            "header": header,
            "layout": "columns" if transposed else self._choices.layout,
        }
        if (
            text
            and texts.count(text) == 1
            and isinstance(sheet.cell(*((index, header) if transposed else (header, index))), str)
        ):
            self._change(labels={**self._choices.labels, label_key(text): meaning}, **({} if table else pinned))
        else:
            self._change(meanings={**self._choices.meanings, index: meaning}, **pinned)

    def _mend(self, position: Position, text: str) -> None:
        self._change(mended={**self._choices.mended, (self.cells.number, position): text})
        self._click_cell()

    def _leave_out(self) -> None:
        at, across = self._position()
        self._change(
            left_out=self._choices.left_out ^ {(self.cells.number, (-1, across) if self._is_transposed() else (at, -1))}
        )
