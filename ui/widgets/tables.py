"""Shows a `Table`, with copy and save."""

from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from engine.wording.labels import TERMS
from engine.wording.table import Outcome, Table, shown
from ui.text import label, tip, tr
from ui.theme import STATE_ICONS, TIGHT, colours, tinted
from ui.widgets.builders import column, row
from ui.widgets.exporting import Exports

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_NARROWEST_TEXT = 110


def list_like(view: QTableView) -> QTableView:
    """Whole rows are selected, and Tab leaves the table."""
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.setTabKeyNavigation(False)
    view.setAlternatingRowColors(True)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.verticalHeader().hide()
    view.verticalHeader().setMinimumSectionSize(10)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)
    view.horizontalHeader().setHighlightSections(False)
    view.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    return view


def select_row(view: QTableView, row: int) -> None:
    """QTableView.selectRow heeds any Ctrl or Shift that is still held from a shortcut, and extends the selection."""
    flags = QItemSelectionModel.SelectionFlag
    view.selectionModel().setCurrentIndex(view.model().index(row, 0), flags.ClearAndSelect | flags.Rows)


def _indent(table: Table, column: int) -> str:
    """Keeps left-aligned text clear of the right-aligned number before it."""
    return (
        "    "
        if column > 0 and table.columns[column].style == "text" and table.columns[column - 1].style != "text"
        else ""
    )


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = Table("", [], [])
        self.bold: set[int] = set()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        about = self.table.columns[section]
        answers: dict[int, object] = {
            Role.DisplayRole: _indent(self.table, section) + tr(about.header),
            Role.TextAlignmentRole: LEFT if about.style == "text" else RIGHT,
            Role.ToolTipRole: tip(tr(TERMS.get(about.header, ""))),
        }
        return answers.get(role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value, style = self.table.rows[index.row()][index.column()], self.table.columns[index.column()].style
        if role == Role.DisplayRole:
            return STATE_ICONS[value.state] + value if isinstance(value, Outcome) else shown(value, style)
        if role == Role.ForegroundRole and isinstance(value, Outcome):
            return QColor(colours().of(value.state))
        if role == Role.TextAlignmentRole:
            return LEFT if style == "text" else RIGHT
        if role == Role.ToolTipRole:
            return tip(f"{value:.10g}" if isinstance(value, float) else shown(value, style))
        if role == Role.FontRole and index.row() in self.bold:
            font = QFont()
            font.setBold(True)
            return font
        return value if role == Role.UserRole else None


class _Cells(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if isinstance(model := index.model(), TableModel):
            option.text = _indent(model.table, index.column()) + option.text

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, share = index.model(), index.data(Role.UserRole)
        if isinstance(model, TableModel) and model.table.columns[index.column()].style == "bar" and share:
            box = QRectF(option.rect).adjusted(2, 3, -2, -3)
            box.setWidth(box.width() * share / model.table.largest_share)
            painter.fillRect(box, tinted(colours().accent, 0.3, colours().paper))
        super().paint(painter, option, index)


class _View(QTableView):
    entered_row = Signal(int)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.entered_row.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)


def _narrowed(widths: list[int], is_text: list[bool], room: int) -> list[int]:
    """The widest columns of text give way together until all fit, or are too narrow to read. Numbers are never cut."""
    for most in range(max(widths), _NARROWEST_TEXT, -4):
        if sum(narrowed := [min(w, most) if text else w for w, text in zip(widths, is_text, strict=True)]) <= room:
            return narrowed
    return [min(w, _NARROWEST_TEXT) if text else w for w, text in zip(widths, is_text, strict=True)]


class TablePanel(QWidget):
    """With `fit`, it is as tall as its rows. `stretch` is the column that takes the spare width; None shares it."""

    picked = Signal(int)
    """A row was clicked, or Enter was pressed on it."""

    def __init__(
        self,
        *,
        fit: bool = False,
        stretch: int | None = None,
        titled: bool = True,
        most_rows: int = 12,
    ) -> None:
        super().__init__()
        self._fit, self._stretch, self._most_rows = fit, stretch, most_rows
        self.model = TableModel(self)
        self.view = _View()
        list_like(self.view).setModel(self.model)
        self.view.horizontalHeader().setResizeContentsPrecision(100)
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.clicked.connect(lambda index: self.picked.emit(index.row()))
        self.view.entered_row.connect(self.picked)
        self.view.setItemDelegate(_Cells(self.view))
        self.exports = Exports(self.view, lambda: self.table.title, table=lambda: self.table)
        self.exports.copies[0].setShortcuts(QKeySequence.StandardKey.Copy)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._title, self._note = label(bold=True), label(wrap=True, muted=True)
        self.setLayout(column((self.view, 1), self._note, spacing=TIGHT))
        if titled:
            self.layout().insertLayout(0, row(self._title, None, self.exports.button()))  # type: ignore[union-attr]
        self._note.hide()

    @property
    def table(self) -> Table:
        return self.model.table

    def show_table(self, table: Table, bold: set[int] | None = None) -> None:
        self.model.beginResetModel()
        self.model.table, self.model.bold = table, bold or set()
        self.model.endResetModel()
        self.view.setAccessibleName(table.title)
        self._title.setText(tr(table.title))
        self._note.setText(table.note)
        self._note.setVisible(bool(table.note))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _arrange(self) -> None:
        view, header = self.view, self.view.horizontalHeader()
        if not (count := len(self.table.columns)):
            return
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        view.resizeColumnsToContents()
        widths = [
            max(header.sectionSize(i) + 4, (160 if c.style == "bar" else 0)) for i, c in enumerate(self.table.columns)
        ]
        scrolls = not self._fit or len(self.table.rows) > self._most_rows
        spare = (
            self.width() - 2 * view.frameWidth() - sum(widths) - scrolls * view.verticalScrollBar().sizeHint().width()
        )
        if self._stretch is None:
            widths = [width + max(spare, 0) // count for width in widths]
        elif spare >= 0:
            widths[self._stretch] += spare
        else:
            widths = _narrowed(widths, [c.style == "text" for c in self.table.columns], sum(widths) + spare)
        for index, width in enumerate(widths):
            header.resizeSection(index, width)
        if self._fit:
            rows = min(len(self.table.rows), self._most_rows) * view.verticalHeader().defaultSectionSize()
            bar = view.horizontalScrollBar().sizeHint().height() * (header.length() > self.width())
            view.setFixedHeight(header.sizeHint().height() + rows + 2 * view.frameWidth() + bar)
