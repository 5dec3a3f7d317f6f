"""The components on offer in the import preview. Each can be unticked, renamed, and given an MTBF if it needs one."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from engine.suppliers import Choices
from engine.suppliers.choices import Key
from engine.suppliers.components import Offer
from engine.suppliers.reading import Reading
from engine.suppliers.remarks import Remark, warning
from engine.suppliers.stated import value_text
from engine.suppliers.vocabulary import short_name
from engine.wording.notation import format_number, format_percent
from engine.wording.provenance import assumptions_of, conditions_of
from ui.text import tip, tr
from ui.theme import colours
from ui.widgets.tables import LEFT, RIGHT, ROOT, Index, Role

HEADERS = ("Name", "λSD", "λSU", "λDD", "λDU", "SFF", "Name exists", "States", "Missing", "MTBF [years]", "Check")
CLASH_COLUMN, STATED_COLUMN, MISSING_COLUMN, MTBF_COLUMN, CHECK_COLUMN = range(6, 11)
_STATED = ("mttfd", "b10d", "b10", "mttf", "pfh")


class OfferModel(QAbstractTableModel):
    ticked = Signal(object, bool)
    renamed = Signal(object, str)
    completed = Signal(object, str)
    """With the MTBF as it was typed."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.offers: list[Offer] = []
        self.tables: dict[Key, Reading] = {}
        self._clashes: Mapping[Key, str] = {}
        self._choices = Choices()

    def show(self, offers: list[Offer], clashes: Mapping[Key, str], choices: Choices) -> None:
        """As many offers as before keep their place and their selection."""
        is_new = len(offers) != len(self.offers)
        if is_new:
            self.beginResetModel()
        self.offers, self._clashes, self._choices = offers, clashes, choices
        if is_new:
            self.endResetModel()
        else:
            self.follow(choices)

    def follow(self, choices: Choices) -> None:
        """A tick shows at once, though its outcome is still being worked out."""
        self._choices = choices
        if self.offers:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.offers) - 1, len(HEADERS) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.offers)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(HEADERS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if index.column() == MTBF_COLUMN and "mtbf_years" in self.offers[index.row()].asks:
            return flags | Qt.ItemFlag.ItemIsEditable
        return flags if index.column() else flags | Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsUserCheckable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        return tr(HEADERS[section]) if role == Role.DisplayRole else _alignment(section, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        offer, column = self.offers[index.row()], index.column()
        if column == MTBF_COLUMN and role in (Role.DisplayRole, Role.EditRole) and "mtbf_years" in offer.asks:
            years = self._choices.mtbfs.get(offer.key, self._choices.mtbf_years)
            return format_number(years, 12) if years else tr("type it here") if role == Role.DisplayRole else ""
        if role in (Role.DisplayRole, Role.EditRole):
            return self._text(offer, column)
        if role == Role.CheckStateRole and not column:
            return Qt.CheckState.Checked if offer.is_wanted(self._choices) else Qt.CheckState.Unchecked
        if role == Role.ToolTipRole:
            return tip(offer.name)
        if role == Role.ForegroundRole and column and not (offer.is_ticked and offer.component):
            return QColor(colours().muted)
        return _alignment(column, role)

    def _text(self, offer: Offer, column: int) -> str:
        if column == 0:
            return offer.name
        if column == CLASH_COLUMN:
            return self._clashes.get(offer.key, "")
        if column == CHECK_COLUMN:
            return _to_check(offer, self.tables.get(offer.table))
        if column > CLASH_COLUMN:
            return (
                _stated(offer) if column == STATED_COLUMN else self._missing(offer) if column == MISSING_COLUMN else ""
            )
        if not offer.component:
            return "–" if offer.lacks or not offer.is_ticked else "✖"
        fit = offer.component.fit.four
        return format_number(fit[column - 1], 5) if column < 5 else format_percent(offer.component.sff)

    def _missing(self, offer: Offer) -> str:
        if offer.component:
            return ""
        if "operations_per_hour" in offer.asks and not self._choices.operations_per_hour:
            return tr("operations per hour")
        if "mtbf_years" in offer.asks:
            is_given = self._choices.mtbf_years or offer.key in self._choices.mtbfs
            return tr("a shorter MTBF") if is_given else tr("MTBF")
        return tr("a sound figure") if _stated(offer) else tr("any figure")

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        offer = self.offers[index.row()]
        if role == Role.CheckStateRole:
            self.ticked.emit(offer, Qt.CheckState(value) == Qt.CheckState.Checked)
        elif (text := " ".join(value.split())) != self.data(index, Role.EditRole):
            (self.completed if index.column() == MTBF_COLUMN else self.renamed).emit(offer, text)
        return True


class FramedTicks(QStyledItemDelegate):
    """The style's own frame round a tick all but vanishes on a dark palette."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        own = QStyleOptionViewItem(option)
        self.initStyleOption(own, index)
        box = QApplication.style().subElementRect(QStyle.SubElement.SE_ItemViewItemCheckIndicator, own)
        painter.save()
        painter.setPen(QColor(colours().muted))
        painter.drawRect(box.adjusted(0, 0, -1, -1))
        painter.restore()


def about(offer: Offer) -> list[str]:
    """What the component will keep besides its rates, or what its file says of one that has none yet."""
    if component := offer.component:
        return [assumptions_of(component), "; ".join(conditions_of(component)), " ".join(component.notes.split())]
    details = offer.entry.details if offer.entry else {}
    return ["; ".join(details.get(name, "").splitlines()) for name in ("notes", "conditions")]


def words_of(offer: Offer) -> str:
    """All that a search looks at."""
    entry = offer.entry
    return " ".join((offer.name, entry.group, *entry.details.values(), _stated(offer)) if entry else [offer.name])


def _stated(offer: Offer) -> str:
    figures = offer.entry.figures if offer.entry else {}
    stated = ((meaning, figures[meaning]) for meaning in _STATED if meaning in figures)
    return next((f"{short_name(m)} {'?' if its.fault else value_text(m, its.value)}" for m, its in stated), "")


def remarks_on(offer: Offer, table: Reading | None) -> list[Remark]:
    """Its errors and warnings, with those of its table. Like ones are given once."""
    held_back = (
        [warning(f"held back: {offer.held_back}. To import it all the same, tick it")]
        if offer.held_back and not offer.is_ticked
        else []
    )
    remarks = (each for each in (*held_back, *offer.remarks, *(table.remarks if table else ())) if each.level != "note")
    return sorted({remark.cause: remark for remark in remarks}.values(), key=lambda remark: remark.level)


def _to_check(offer: Offer, table: Reading | None) -> str:
    if offer.held_back and not offer.is_ticked:
        return tr("held back")
    remarks = remarks_on(offer, table)
    return f"{'✖' if remarks[0].level == 'error' else '⚠'} {len(remarks)}" if remarks else ""


def _alignment(column: int, role: int) -> Any:
    is_number = 0 < column < CLASH_COLUMN or column == MTBF_COLUMN
    return (RIGHT if is_number else LEFT) if role == Role.TextAlignmentRole else None
