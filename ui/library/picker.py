"""A searchable list of components, and a dialog to choose one."""

from functools import lru_cache
from typing import Any, cast

from PySide6.QtCore import QAbstractListModel, QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter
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

from engine.editing.kinds import kind_named
from engine.editing.provenance import provenance_of
from engine.editing.symbols import kind_of_part, symbol_of
from engine.model import Component
from engine.wording.labels import PROVENANCE_WORDS
from engine.wording.notation import format_value
from ui.drawing.symbols import symbol_icon
from ui.drawing.table_painter import wrapped
from ui.library.parts import blank_part, create_part
from ui.state.document import Document
from ui.state.library_store import Entry, matching, shelf_name
from ui.text import label, tip, tr
from ui.theme import SPACE, TIGHT, WIDE, colours, tinted
from ui.widgets.builders import button, column, overlaid, row
from ui.widgets.dialogs import accepted, ok_cancel
from ui.widgets.tables import ROOT, Index, Role


def _provenance(part: Component) -> str:
    return tr(PROVENANCE_WORDS[provenance_of(part)])


def _group_of(entry: Entry) -> str:
    """The built-in entries are grouped by kind, under the project's and the user's own."""
    return kind_named(entry.component.name).group if entry.shelf == "builtin" else ""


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
        if role == Role.ToolTipRole:
            facts = f"{format_value(component.fit.total)} FIT · {_provenance(component)} · {shelf_name(shelf)}"
            return tip("\n".join(filter(None, (component.name, facts, component.source))))
        return component.name if role == Role.DisplayRole else None


class _TwoLines(QStyledItemDelegate):
    """The name, on two lines if need be, then as many of its facts as there is room for."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 4)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, theme = option.rect, colours()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, tinted(theme.accent, 0.25, theme.paper))
        entries, at = cast(EntryModel, index.model()).entries, index.row()
        if at and _group_of(entries[at]) != _group_of(entries[at - 1]):
            painter.fillRect(box.left(), box.top(), box.width(), 1, QColor(theme.muted))
        shelf, part = entries[at]
        symbol_icon(symbol_of(part), theme.ink).paint(painter, box.left() + 3, box.center().y() - 9, 20, 20)
        box = box.adjusted(27, 2, -2, -2)
        whose = _provenance(part) if shelf == "builtin" or part.is_requirement else shelf_name(shelf)
        name, facts = _two_lines(part.name, part.fit.total, whose, box.width(), QFont(option.font))
        painter.setPen(QColor(theme.ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignTop, name)
        painter.setPen(QColor(theme.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, facts)


@lru_cache(maxsize=256)
def _two_lines(name: str, fit: float, whose: str, width: int, font: QFont) -> tuple[str, str]:
    metrics, (first, *rest) = QFontMetrics(font), wrapped(name[:200], font, width)
    second = metrics.elidedText(" ".join(rest), Qt.TextElideMode.ElideRight, width)
    facts = f"{format_value(fit)} FIT · {whose}"
    fitting = (
        text for text in (facts, facts.partition(" · ")[0]) if metrics.horizontalAdvance(f"{second}  {text}") <= width
    )
    return f"{first}\n{second}", next(fitting, "")


class NoMatch(QWidget):
    """What a search with no hit offers, over its empty list."""

    def __init__(self, document: Document, search: QLineEdit, like: Component | None = None) -> None:
        super().__init__()
        self._document, self._search, self._like = document, search, like
        self.create_button = button(tr("Create this part…"), self.create_part, primary=True)
        self.import_button = button(tr("Import a supplier's file…"), self.import_parts)
        self.setLayout(column(label(tr("No part matches.")), self.create_button, self.import_button, margin=SPACE))

    def create_part(self) -> Component | None:
        return create_part(self, self._document, blank_part(self._search.text(), self._like))

    def import_parts(self) -> None:
        from ui.library.importing import import_file  # the importer is slow to load

        import_file(self, self._document)


class ComponentList(QWidget):
    """The arrow keys and Enter work from the search box. With `like`, the parts of its kind come first."""

    chosen = Signal(object)

    def __init__(
        self,
        document: Document,
        view: QListView | None = None,
        like: Component | None = None,
        only: list[Entry] | None = None,
    ) -> None:
        super().__init__()
        self._document, self._like, self._only = document, like, only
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
        self.no_match = NoMatch(document, self.search, like)
        self.setLayout(
            column(self.search, (overlaid(self.view, self.no_match, Qt.AlignmentFlag.AlignTop), 1), spacing=TIGHT)
        )
        document.part_added.connect(self.show_part)
        self.refresh()

    @property
    def current(self) -> Component | None:
        index = self.view.currentIndex()
        return self.model.entries[index.row()].component if index.isValid() else None

    def refresh(self) -> None:
        """A library entry that the project has copied is listed once, as the project's.

        One that was copied while the list was in use keeps its place, so that nothing moves under the mouse.
        """
        before, scrolled = self.current, self.view.verticalScrollBar().value()
        entries = self._only or self._document.library.catalogue(self._document.project)
        copies = {e.component.library_id: e for e in reversed(entries) if e.shelf == "project"}
        library = [entry for entry in entries if entry.shelf != "project"]
        self._offered |= {entry.component.id for entry in library} - copies.keys()
        offered = [entry for entry in library if entry.component.id in self._offered]
        placed = {copies[e.component.id].component.id for e in offered if e.component.id in copies}
        listed = [e for e in entries if e.shelf == "project" and e.component.id not in placed] + offered
        found = [
            e if e.shelf == "project" else copies.get(e.component.id, e) for e in matching(listed, self.search.text())
        ]
        was = self.model.entries
        if like := self._like:
            others = (entry for entry in found if entry.component is not like)
            found = sorted(others, key=lambda entry: kind_of_part(entry.component) != kind_of_part(like))
        self.no_match.setVisible(not found and not self._only)
        self.model.beginResetModel()
        self.model.entries = found
        self.model.endResetModel()
        same = (i for i, (_, c) in enumerate(found) if before and (c is before or c.library_id == before.id))
        is_guess = like and not self.search.text()  # nothing is preselected in place of a given part
        self.view.setCurrentIndex(self.model.index(next(same, -1 if is_guess else 0)))
        if len(found) == len(was):
            self.view.doItemsLayout()
            self.view.verticalScrollBar().setValue(scrolled)

    def show_part(self, part: Component) -> None:
        self.search.clear()
        self.refresh()
        found = (at for at, entry in enumerate(self.model.entries) if entry.component.id == part.id)
        self.view.doItemsLayout()
        self.view.setCurrentIndex(self.model.index(next(found, -1)))

    def start_over(self) -> None:
        """List the project's own components first again, from the next refresh."""
        self._offered.clear()

    def _choose(self) -> None:
        if self.current:
            self.chosen.emit(self.current)
            self.search.setFocus()
            self.search.selectAll()  # so that the next part's name can be typed at once
        elif self.no_match.isVisible():
            self.no_match.create_part()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._choose()
                return True
            if watched is self.search and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                return QApplication.sendEvent(self.view, event)
        return False


def pick_component(
    parent: QWidget,
    document: Document,
    title: str,
    remark: str = "",
    *,
    like: Component | None = None,
    only: list[Entry] | None = None,
) -> Component | None:
    """Unless it is to list `only` some, the user can also create or import the part."""
    dialog, listing = QDialog(parent), ComponentList(document, like=like, only=only)
    dialog.setWindowTitle(title)
    listing.chosen.connect(dialog.accept)
    buttons, ok = ok_cancel(dialog, tr("Choose"))
    ok.setEnabled(listing.current is not None)
    for signal in (listing.view.selectionModel().currentChanged, listing.model.modelReset):
        signal.connect(lambda *_: ok.setEnabled(listing.current is not None))
    create = button(tr("New part…"), lambda: dialog.accept() if listing.no_match.create_part() else None)
    foot = row(*([] if only else [create, button(tr("Import…"), listing.no_match.import_parts)]), None, buttons)
    dialog.setLayout(column(*([label(remark, wrap=True)] if remark else []), (listing, 1), foot, margin=WIDE))
    dialog.resize(480, 500)
    return listing.current if accepted(dialog) else None
