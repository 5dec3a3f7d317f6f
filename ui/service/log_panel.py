"""The events of the service record, the latest first."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QWidget

from engine.editing.service_edits import change_event, delete_events, service_of
from engine.model import Project
from engine.model.service import Event
from engine.wording.notation import counted
from engine.wording.service import LOG_COLUMNS, log_row, parts_by_tag
from engine.wording.table import Table, Value
from ui.service.event_dialog import EventDialog
from ui.state.document import Document
from ui.text import tr
from ui.widgets.builders import Choice, action, button, column, row
from ui.widgets.dialogs import accepted, explained
from ui.widgets.tables import TablePanel


class LogRows(Sequence[Sequence[Value]]):
    """Each row is made when it is asked for, since a record may hold 200,000."""

    def __init__(self, events: Sequence[Event], project: Project) -> None:
        self._events, self._project, self._parts = events, project, parts_by_tag(project)

    def __len__(self) -> int:
        return len(self._events)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return LogRows(self._events[index], self._project)
        return log_row(self._events[index], self._parts)


class LogPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._listed = document, list[int]()
        self.table = TablePanel(stretch=len(LOG_COLUMNS) - 1, titled=False)
        view = self.table.view
        view.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        view.doubleClicked.connect(self._edit)
        view.entered_row.connect(self._edit)
        view.selectionModel().selectionChanged.connect(self._enable)
        action(view, tr("Delete"), self._delete, "Del", local=True)
        kinds = ((None, "All events"), ("fault", "Faults"), ("open", "Open faults"), ("mission", "Missions"))
        self.kind, self.unit = Choice((key, tr(words)) for key, words in kinds), Choice(narrow=True)
        for choice, name in ((self.kind, tr("Events to list")), (self.unit, tr("Units to list"))):
            choice.setAccessibleName(name)
            choice.chosen.connect(self._refresh)
        self.edit_button, self.delete_button = button(tr("Change…"), self._edit), button(tr("Delete"), self._delete)
        self.mended_button = button(tr("Mark as mended"), self._mend, tr("The unit is then ready again"))
        commands = self.edit_button, self.mended_button, self.delete_button, self.table.exports.button()
        self.setLayout(row((self.table, 1), column(self.kind, self.unit, *commands, None)))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        project, kind, unit = self._document.project, self.kind.value, self.unit.value
        events, names = service_of(project).events, [each.name for each in service_of(project).units]
        self.unit.set_options([(None, tr("All units")), *((name, name) for name in names)])
        self.unit.show_value(unit := unit if unit in names else None)
        wanted = (
            index
            for index, event in enumerate(events)
            if unit in (None, event.unit) and (kind in (None, event.kind) or (kind == "open" and event.open))
        )
        self._listed = sorted(wanted, key=lambda index: events[index].date)[::-1]
        self.table.show_table(Table(tr("Log"), LOG_COLUMNS, LogRows([events[i] for i in self._listed], project)))
        self._enable()

    def _selected(self) -> list[int]:
        """Places among the record's events."""
        selection = self.table.view.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return [self._listed[at] for span in spans for at in range(span.top(), span.bottom() + 1)]

    def _enable(self) -> None:
        selected, events = self._selected(), service_of(self._document.project).events
        self.edit_button.setEnabled(len(selected) == 1)
        self.mended_button.setEnabled(len(selected) == 1 and events[selected[0]].open)
        self.delete_button.setEnabled(bool(selected))

    def _edit(self) -> None:
        project = self._document.project
        for index in self._selected()[:1]:
            old = service_of(project).events[index]
            if accepted(dialog := EventDialog(self, project, old.kind, old)):
                with explained(self):
                    self._document.apply(tr("Change the event"), change_event(project, index, dialog.events[0]))

    def _mend(self) -> None:
        project, (index,) = self._document.project, self._selected()
        mended = service_of(project).events[index].replace(open=False)
        self._document.apply(tr("Mark as mended"), change_event(project, index, mended))

    def _delete(self) -> None:
        if selected := set(self._selected()):
            self._document.apply(tr("Delete events"), delete_events(self._document.project, selected))
            self._document.said.emit(tr("Deleted {}. Undo takes that back.").format(counted(len(selected), "event")))
