"""The library's entries as a table. Filtering and sorting work on plain lists, which stays quick at 50,000."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from engine.editing.kinds import GROUPS, kind_named
from engine.editing.merging import differences
from engine.editing.provenance import provenance_of
from engine.model.rates import UNIT_LABELS, RateUnit, from_fit
from engine.wording.labels import KIND_WORDS, PROVENANCE_WORDS
from engine.wording.notation import format_number, format_percent
from ui.state.document import Document
from ui.state.library_store import Entry, matching, shelf_name
from ui.text import tip, tr
from ui.widgets.tables import LEFT, RIGHT, ROOT, Index, Role

FILTERS = {
    "all": "Any kind",
    "used": "Used in the chain",
    "assumed": "With assumed rates",
    "outdated": "Differs from the library",
    **{name: words.capitalize() for name, words in PROVENANCE_WORDS.items()},
    **{group: group for group in GROUPS},
    "A": "Type A",
    "B": "Type B",
}
_HEADERS = ("Name", "Kind", "Kept in", "Rates are", "λSD", "λSU", "λDD", "λDU", "Total", "SFF", "Remarks")
_RATES = dict(zip(range(4, 9), ("sd", "su", "dd", "du", "total"), strict=True))
_SFF = 9


class LibraryModel(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.entries: list[Entry] = []
        self.unit: RateUnit = "fit"
        self.query, self.shelf, self.kind = "", "all", "all"
        self.total = 0
        self._order: tuple[int, bool] = (-1, False)
        self._uses: Counter[str] = Counter()

    def refresh(self) -> None:
        project = self._document.project
        self._uses = Counter(device.component for stage in project.stages for device in stage.devices)
        entries = self._document.library.catalogue(project)
        self.total = len(entries)
        if self.shelf != "all":
            entries = [entry for entry in entries if entry.shelf == self.shelf]
        if self.kind != "all":
            entries = list(filter(self._passes, entries))
        entries = matching(entries, self.query)
        if self._order[0] >= 0:
            entries.sort(key=self._sort_key(self._order[0]), reverse=self._order[1])
        self.beginResetModel()
        self.entries = entries
        self.endResetModel()

    def _passes(self, entry: Entry) -> bool:
        component = entry.component
        if self.kind == "used":
            return entry.shelf == "project" and component.id in self._uses
        if self.kind in ("assumed", "outdated"):
            return component.is_assumed if self.kind == "assumed" else self._is_outdated(entry)
        if self.kind in ("A", "B"):
            return component.device_type == self.kind
        return self.kind == (kind_named(component.name).group if self.kind in GROUPS else provenance_of(component))

    def _is_outdated(self, entry: Entry) -> bool:
        original = self._document.library.original_of(entry.component) if entry.shelf == "project" else None
        return bool(original and differences(entry.component, original))

    def _sort_key(self, column: int) -> Callable[[Entry], Any]:
        if column in _RATES:
            return lambda entry: getattr(entry.component.fit, _RATES[column])
        if column == _SFF:
            return lambda entry: entry.component.sff or 0.0
        if _HEADERS[column] == "Kind":
            return lambda entry: kind_named(entry.component.name).order
        return lambda entry: self._text(entry, column).casefold()

    def _text(self, entry: Entry, column: int) -> str:
        component = entry.component
        if column in _RATES:
            return format_number(from_fit(getattr(component.fit, _RATES[column]), self.unit), 5)
        if _HEADERS[column] == "Remarks":
            uses = self._uses[component.id] if entry.shelf == "project" else 0
            remarks = [tr("library differs")] if self._is_outdated(entry) else []
            remarks += [tr("revised rates not taken")] if component.as_revised() is not component else []
            remarks += [tr("assumed split" if component.assumed_split else "assumed")] if component.is_assumed else []
            return ", ".join(remarks + ([tr("used {}×").format(uses)] if uses else []))
        if column == 0:
            maker = component.manufacturer
            return f"{component.name} ({maker})" if maker and maker not in component.name else component.name
        if _HEADERS[column] == "Kind":
            return tr(kind_named(component.name).group)
        if _HEADERS[column] == "Rates are":
            return tr(PROVENANCE_WORDS[provenance_of(component)])
        if column == _SFF:
            return format_percent(component.sff)
        return shelf_name(entry.shelf)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.DisplayRole:
            return tr(_HEADERS[section]) + (f"\n[{UNIT_LABELS[self.unit]}]" if section in _RATES else "")
        if role == Role.ToolTipRole:
            words = (*KIND_WORDS, "Sum of the four")
            return tr(
                dict(zip(_RATES, words, strict=True)).get(section, "Safe failure fraction" if section == _SFF else "")
            )
        return (RIGHT if min(_RATES) <= section <= _SFF else LEFT) if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = self._text(self.entries[index.row()], index.column())
            return text if role == Role.DisplayRole else tip(text)
        return (RIGHT if min(_RATES) <= index.column() <= _SFF else LEFT) if role == Role.TextAlignmentRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self.refresh()
