"""The units in service: their list, and the dialog that adds or changes them."""

from datetime import date
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.editing.service_edits import add_units, change_unit, delete_unit, service_of
from engine.model import InputError, Project
from engine.wording.labels import Label
from engine.wording.notation import counted
from engine.wording.table import Column, Table
from ui.state.document import Document
from ui.text import tr
from ui.widgets.builders import button, column, row
from ui.widgets.dialogs import accepted, explained
from ui.widgets.fields import FormDialog, ValuesForm
from ui.widgets.tables import TablePanel, select_row


class UnitDialog(FormDialog):
    """For new units, or for the one at `index`. After it is accepted, `project` has them."""

    def __init__(self, parent: QWidget, project: Project, index: int | None = None) -> None:
        units = service_of(project).units
        values: dict[str, Any] = {"name": tr("Unit {}").format(len(units) + 1), "count": 1, "since": None}
        form = ValuesForm(values | (dict(units[index]) if index is not None else {}))
        super().__init__(parent, tr("Add units") if index is None else tr("Change the unit"), form)
        self.project, self._index = project, index
        form.text("name", Label("Name", "", "As your logs write it. Further units are numbered on from it."))
        if index is None:
            form.number("count", Label("How many", "units", "Of the same first day."))
        form.day("since", Label("In service since", "", "The day on which it was new. Its storage counts from then."))
        if index is not None:
            retired = Label("Retired on", "", "It then leaves the fleet, and its events stay as evidence.")
            form.day("retired", retired, empty=tr("still in service"))
        about = tr("A unit is one piece of equipment that is built to this design.")
        self.lay_out(tr("Add") if index is None else tr("OK"), about)

    def take_values(self) -> None:
        name, count, since = (self.form.values[key] for key in ("name", "count", "since"))
        try:
            self.project = self._changed(name, count, since)
        except InputError as error:
            raise InputError(error.cause if name else tr("A unit needs a name")) from None

    def _changed(self, name: str, count: float, since: date | None) -> Project:
        if not since:
            self.form.focus("since")
            raise InputError(tr("Give the first day in service"))
        if self._index is not None:
            return change_unit(self.project, self._index, name, since, self.form.values["retired"])
        return add_units(self.project, name, since, int(count) if count == int(count) else 0)


def ask_for_units(parent: QWidget, document: Document) -> None:
    if accepted(dialog := UnitDialog(parent, document.project)):
        with explained(parent):
            document.apply(tr("Add units"), dialog.project)


class UnitsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.table = document, TablePanel(titled=False)
        self.add_button = button(tr("Add units…"), lambda: ask_for_units(self, document))
        self.edit_button = button(tr("Change…"), self._edit)
        self.delete_button = button(
            tr("Delete"), self._delete, tr("The unit, with all its events. To keep those, retire it under Change")
        )
        self.table.view.doubleClicked.connect(self._edit)
        self.setLayout(row((self.table, 1), column(self.add_button, self.edit_button, self.delete_button, None)))
        self._units: object = None
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if (units := service_of(self._document.project).units) is self._units:
            return
        self._units, selected = units, max(0, self.table.view.currentIndex().row())
        columns = [Column("Unit"), Column("In service since"), Column("Retired on")]
        rows = [[unit.name, str(unit.since), str(unit.retired or "")] for unit in units]
        self.table.show_table(Table(tr("Units"), columns, rows))
        select_row(self.table.view, min(selected, len(units) - 1))
        for each in (self.edit_button, self.delete_button):
            each.setEnabled(bool(units))

    def _edit(self) -> None:
        if accepted(dialog := UnitDialog(self, self._document.project, self.table.view.currentIndex().row())):
            with explained(self):
                self._document.apply(tr("Change the unit"), dialog.project)

    def _delete(self) -> None:
        project, index = self._document.project, self.table.view.currentIndex().row()
        name = service_of(project).units[index].name
        events = counted(sum(event.unit == name for event in service_of(project).events), "event")
        self._document.apply(tr("Delete the unit"), delete_unit(project, index))
        self._document.said.emit(tr("'{}' and its {} are deleted. Undo takes that back.").format(name[:60], events))
