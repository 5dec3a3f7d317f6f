"""The supplier's file in the import preview: its cells, to correct, and for a PDF its pages."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTableView, QTabWidget, QWidget

from engine.model import Split
from engine.sheets import Book
from engine.sheets.grid import Position, Sheet, column_letters, text_of
from engine.suppliers import Choices, Imported, mended_sheet
from engine.suppliers.choices import Key
from engine.suppliers.labels import label_key
from engine.suppliers.manuals import Manual
from engine.suppliers.vocabulary import MEANINGS
from ui.library.page_view import PageView
from ui.library.sheet_model import SheetModel
from ui.text import label, tip, tr
from ui.widgets.builders import CheckBox, Choice, button, column, panel, row


def sheet_titles(book: Book) -> dict[int, str]:
    """By number. Not of a page that a frame has emptied."""
    return {n: _title(sheet) or book.name for n, sheet in enumerate(book.sheets) if any(sheet.rows) or sheet.name}


def _title(sheet: Sheet) -> str:
    spots = sheet.spots.values()
    if not (pages := sorted({spot.page for spot in spots if spot.table} or {spot.page for spot in spots})):
        return sheet.name
    return tr("Page {}").format(pages[0]) if len(pages) == 1 else tr("Pages {} to {}").format(pages[0], pages[-1])


class SourcePanel(QWidget):
    changed = Signal(object)
    """With the user's new choices."""

    def __init__(self, book: Book) -> None:
        super().__init__()
        self._choices, self._imported = Choices(), Imported()
        self.pages = PageView(book) if isinstance(book, Manual) else None
        cells = self._sheet_side()
        self.setLayout(column(self._with_pages(self.pages, cells) if self.pages else cells))
        self.take_book(book)

    def _with_pages(self, pages: PageView, cells: QWidget) -> QWidget:
        pages.canvas.clicked.connect(lambda key: self.jump(*key))
        pages.canvas.opened.connect(self._open_cell)
        cells.setContentsMargins(4, 4, 4, 4)
        self.tabs = QTabWidget()
        self.tabs.addTab(pages, tr("&Page"))
        self.tabs.addTab(cells, tr("&Cells, to correct"))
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
        self.split = CheckBox(tr("Split total-only rates"))
        self.split.setToolTip(
            tip(tr("By assumed shares, 0.6 dangerous and 0.9 detected. Reports mark them as assumed."))
        )
        self.split.clicked.connect(lambda checked: self._change(split=Split() if checked else None))
        key = label(
            tr("Bold: header. Shaded: read. Type over a cell to mend it; the file is not changed."),
            muted=True,
            wrap=True,
        )
        tools = row(self._line_name, self.meaning, self.header_button, self.leave_button, None)
        return panel(column(tools, (self.grid, 1), row(self.viewed, (key, 1), self.split)))

    # Showing

    def take_book(self, book: Book) -> None:
        self._book = book
        self.viewed.set_options(sheet_titles(book).items())
        self.viewed.setHidden(self.viewed.count() < 2)

    def follow(self, choices: Choices) -> None:
        """The choices that are being worked out, so that a quick second correction builds on the first."""
        self._choices = choices

    def show_import(self, imported: Imported) -> None:
        self._imported = imported
        self._show_sheet()
        if self.pages:
            self.pages.show_import(self._choices, imported)

    def jump(self, sheet: int, position: Position) -> None:
        if sheet >= len(self._book.sheets) or not any(self._book.sheets[sheet].rows):
            return
        if self.pages:
            self.pages.point_at((sheet, position))
        if sheet != self.cells.number:
            self.viewed.choose(sheet)
        self.grid.setCurrentIndex(self.cells.index(max(position[0], 0), max(position[1], 0)))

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
            self.cells.show(mended_sheet(self._book, number, self._choices), number, self._choices, self._imported)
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

    def _leave_out(self) -> None:
        at, across = self._position()
        self._change(
            left_out=self._choices.left_out ^ {(self.cells.number, (-1, across) if self._is_transposed() else (at, -1))}
        )
