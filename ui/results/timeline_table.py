"""The phases of a timeline as an editable tree."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from engine.editing.timeline_edits import Path
from engine.model import Phase, Profile, Timeline
from engine.wording.phases import COLUMNS, phase_texts
from ui.text import tr
from ui.widgets.tables import Index, Role


class _Cells(QStyledItemDelegate):
    """A cell can be edited where it has an edit text, which leaves out the bracketed default."""

    typed = Signal(object, str, str)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> Any:
        return None if index.data(Role.UserRole) is None else QLineEdit(parent)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        editor.setText(index.data(Role.UserRole))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if editor.text() != index.data(Role.UserRole):
            self.typed.emit(_path_of(index), list(COLUMNS)[index.column()], editor.text())


def _path_of(index: Index) -> Path:
    return (*_path_of(index.parent()), index.row()) if index.isValid() else ()


class PhaseTree(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cells = _Cells(self)
        self.setItemDelegate(self.cells)
        self.setHeaderLabels([tr(title) for title in COLUMNS.values()])
        self.setAccessibleName(tr("Phases"))
        self.setAlternatingRowColors(True)
        self.setItemsExpandable(False)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ContiguousSelection)
        self.setSelectionBehavior(QTreeWidget.SelectionBehavior.SelectItems)
        self.setEditTriggers(self.editTriggers() | QTreeWidget.EditTrigger.AnyKeyPressed)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(0, 150)

    @property
    def paths(self) -> list[Path]:
        """The selected phases, in order."""
        return sorted({_path_of(index) for index in self.selectedIndexes()})

    def select(self, path: Path, column: int = 1) -> None:
        item: QTreeWidgetItem | None = self.invisibleRootItem()
        for index in path:
            item = item.child(min(index, item.childCount() - 1)) if item and item.childCount() else item
        if item and item is not self.invisibleRootItem():
            self.setCurrentItem(item, column)

    def show_timeline(self, timeline: Timeline, profile: Profile) -> None:
        """Rows are reused, so that the cursor and the scroll position stay."""
        self._fill(self.invisibleRootItem(), timeline.phases, profile)
        self.expandAll()

    def _fill(self, parent: QTreeWidgetItem, phases: tuple[Phase, ...], profile: Profile) -> None:
        while parent.childCount() > len(phases):
            parent.takeChild(parent.childCount() - 1)
        for index, phase in enumerate(phases):
            item = parent.child(index) or QTreeWidgetItem(parent)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            for column, (shown, editable) in enumerate(phase_texts(phase, profile)):
                item.setText(column, shown)
                item.setData(column, Role.UserRole, editable)
            self._fill(item, phase.phases, profile)
