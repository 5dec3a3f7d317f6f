"""A searchable list of components, and a dialog to choose one."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractListModel, QEvent, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QLineEdit,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from engine.editing.symbols import symbol_of
from engine.model import Component
from engine.wording.notation import format_number
from ui.drawing.symbols import symbol_icon
from ui.drawing.table_painter import wrapped
from ui.drawing.theme import colours, tinted
from ui.state.library_store import Entry, matching, shelf_name
from ui.text import label, tip, tr
from ui.widgets.builders import column
from ui.widgets.dialogs import accepted, ok_cancel
from ui.widgets.tables import LEFT, ROOT, Index, Role


class EntryModel(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.entries: list[Entry] = []

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsDragEnabled

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        shelf, component = self.entries[index.row()]
        facts = f"{format_number(component.fit.total)} FIT · {shelf_name(shelf)}"
        if role == Role.DisplayRole:
            return component.name
        if role == Role.UserRole:
            return facts
        if role == Role.DecorationRole:
            return symbol_icon(symbol_of(component), colours().ink)
        if role == Role.ToolTipRole:
            return tip("\n".join(filter(None, (component.name, facts, component.source))))
        return None


class _TwoLines(QStyledItemDelegate):
    """The name, on two lines if need be, then as many of its facts as there is room for."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 4)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, theme = option.rect, colours()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, tinted(theme.accent, 0.25, theme.paper))
        index.data(Role.DecorationRole).paint(painter, QRect(box.left() + 3, box.center().y() - 9, 20, 20))
        line = QRect(box.left() + 27, box.top() + 2, box.width() - 29, option.fontMetrics.height())
        metrics = option.fontMetrics
        first, *rest = wrapped(index.data(Role.DisplayRole)[:200], option.font, line.width())
        painter.setPen(QColor(theme.ink))
        painter.drawText(line, LEFT, first)
        line.translate(0, line.height())
        second = metrics.elidedText(" ".join(rest), Qt.TextElideMode.ElideRight, line.width())
        painter.drawText(line, LEFT, second)
        line.setLeft(line.left() + metrics.horizontalAdvance(second + ("  " if second else "")))
        facts = index.data(Role.UserRole)
        fitting = (
            text for text in (facts, facts.partition(" · ")[0]) if metrics.horizontalAdvance(text) <= line.width()
        )
        painter.setPen(QColor(theme.muted))
        painter.drawText(line, LEFT, next(fitting, ""))


class ComponentList(QWidget):
    """The arrow keys and Enter work from the search box."""

    chosen = Signal(object)

    def __init__(self, source: Callable[[], list[Entry]], view: QListView | None = None) -> None:
        super().__init__()
        self._source = source
        self._offered: set[str] = set()
        self.search = QLineEdit()
        self.search.setPlaceholderText(tr("Search components"))
        self.search.setAccessibleName(tr("Search components"))
        self.search.setClearButtonEnabled(True)
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self.refresh)
        self.model, self.view = EntryModel(self), view or QListView()
        self.view.setModel(self.model)
        self.view.setItemDelegate(_TwoLines(self.view))
        self.view.setUniformItemSizes(True)
        self.view.setLayoutMode(QListView.LayoutMode.Batched)
        self.view.setBatchSize(2000)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.doubleClicked.connect(self._choose)
        self.view.installEventFilter(self)
        self.setLayout(column(self.search, (self.view, 1), spacing=4))
        self.refresh()

    @property
    def current(self) -> Component | None:
        index = self.view.currentIndex()
        return self.model.entries[index.row()].component if index.isValid() else None

    def refresh(self) -> None:
        """A library entry that the project has copied is listed once, as the project's.

        One that was copied while the list was in use keeps its place, so that nothing moves under the mouse.
        """
        before, entries, scrolled = self.current, self._source(), self.view.verticalScrollBar().value()
        copies = {e.component.library_id: e for e in reversed(entries) if e.shelf == "project"}
        library = [entry for entry in entries if entry.shelf != "project"]
        self._offered |= {entry.component.id for entry in library} - copies.keys()
        in_place = [copies.get(e.component.id, e) for e in library if e.component.id in self._offered]
        placed = {entry.component.id for entry in in_place if entry.shelf == "project"}
        listed = [e for e in entries if e.shelf == "project" and e.component.id not in placed] + in_place
        found, was = matching(listed, self.search.text()), self.model.entries
        self.model.beginResetModel()
        self.model.entries = found
        self.model.endResetModel()
        same = (i for i, (_, c) in enumerate(found) if before and (c is before or c.library_id == before.id))
        self.view.setCurrentIndex(self.model.index(next(same, 0)))
        if len(found) == len(was):
            self.view.doItemsLayout()
            self.view.verticalScrollBar().setValue(scrolled)

    def start_over(self) -> None:
        """List the project's own components first again, from the next refresh."""
        self._offered.clear()

    def _choose(self) -> None:
        if self.current:
            self.chosen.emit(self.current)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._choose()
                return True
            if watched is self.search and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                return QApplication.sendEvent(self.view, event)
        return False


def pick_component(parent: QWidget, title: str, entries: list[Entry], remark: str = "") -> Component | None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    listing = ComponentList(lambda: entries)
    listing.chosen.connect(dialog.accept)
    remarks = [label(remark, wrap=True)] if remark else []
    dialog.setLayout(column(*remarks, (listing, 1), ok_cancel(dialog, tr("Choose"))[0], margin=10))
    dialog.resize(480, 500)
    return listing.current if accepted(dialog) else None
