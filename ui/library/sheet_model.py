"""A supplier's sheet in the import preview, with what was recognised marked on it."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont

from engine.sheets.grid import Sheet, column_letters, text_of
from engine.suppliers import Choices, Imported
from engine.suppliers.choices import Key
from engine.suppliers.picking import picks_in_force
from ui.library.marks import Marks, meaning_name
from ui.text import tip
from ui.theme import colours, tinted
from ui.widgets.tables import LEFT, RIGHT, ROOT, Index, Role

_MOST_COLUMNS = 500


class SheetModel(QAbstractTableModel):
    mended = Signal(object, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.sheet, self.number, self._width = Sheet(""), -1, 0
        self.marks, self._choices = Marks(Imported(), -1), Choices()
        self._picked: set[Key | None] = set()

    def show(self, sheet: Sheet, number: int, choices: Choices, result: Imported) -> None:
        """The same sheet keeps its place and its selection."""
        reset = number != self.number or len(sheet.rows) != len(self.sheet.rows)
        if reset:
            self.beginResetModel()
            self._width = min(max(map(len, sheet.rows), default=0), _MOST_COLUMNS)
        self.sheet, self.number, self._choices = sheet, number, choices
        self.marks = Marks(result, number)
        self._picked = {
            pick.passage.cell for picks in picks_in_force(choices).values() for pick in picks if pick.passage.text
        }
        if reset:
            self.endResetModel()
        elif sheet.rows and self._width:
            self.dataChanged.emit(self.index(0, 0), self.index(len(sheet.rows) - 1, self._width - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._width - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(sheet.rows) - 1)

    def is_left_out(self, row: int, column: int) -> bool:
        return self._choices.leaves_out((self.number, (row, column)))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._width

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        across = orientation == Qt.Orientation.Horizontal
        names = {meaning_name(t.meanings.get(section)) for t in self.marks.tables[:200] if t.on_its_side != across} - {
            ""
        }
        line = column_letters(section) if across else str(section + 1)
        return f"{line}: {names.pop()}" if len(names) == 1 else line

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        position = index.row(), index.column()
        mark = self.marks.sign(position)
        if role in (Role.DisplayRole, Role.EditRole):
            text = text_of(self.sheet.cell(*position))
            return f"{mark} {text}".strip() if role == Role.DisplayRole else text
        if role == Role.TextAlignmentRole:
            return RIGHT if isinstance(self.sheet.cell(*position), float) else LEFT
        use, theme = self.marks.use(position), colours()
        if role == Role.ToolTipRole:
            return tip(self.marks.hint(position))
        if role == Role.BackgroundRole and not self.is_left_out(*position):
            tone = theme.good if (self.number, position) in self._picked else self.marks.colour(position, theme)
            return tinted(tone, 0.32 if mark else 0.2, theme.paper) if tone else None
        if role == Role.ForegroundRole and not use:
            return QColor(theme.muted)
        if role == Role.FontRole:
            font = QFont()
            font.setBold(bool(use and use[1]))
            font.setItalic((self.number, position) in self._choices.mended)
            font.setStrikeOut(self.is_left_out(*position))
            return font
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.mended.emit((index.row(), index.column()), value)
        return True
