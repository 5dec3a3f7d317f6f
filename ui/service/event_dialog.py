"""Entering a test, a mission, a fault or an overhaul, or changing one."""

from datetime import date

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from engine.editing.service_edits import service_of
from engine.model import InputError, Project
from engine.model.service import Event, EventKind
from engine.wording.labels import Label
from engine.wording.notation import format_number, named
from engine.wording.service import device_choices
from ui.text import label, tr
from ui.theme import TIGHT, WIDE
from ui.widgets.builders import button, column, row
from ui.widgets.diagram_view import DiagramView
from ui.widgets.fields import FormDialog, ValuesForm

_ABOUT: dict[EventKind, tuple[str, str]] = {
    "test": ("A test", "Tick the units that were tested. Record any fault afterwards."),
    "mission": ("A mission", "Tick the units that were sent. Record any fault afterwards."),
    "fault": ("A fault", "Click the device that failed. A fault with no device counts for the trend alone."),
    "overhaul": (
        "An overhaul",
        "Tick the units that were made as new, hidden faults and worn parts included. An open fault "
        "stays open until you mark it as mended.",
    ),
}


class EventDialog(FormDialog):
    """With `old`, it changes that event. After it is accepted, `events` has one for each unit."""

    def __init__(self, parent: QWidget, project: Project, kind: EventKind, old: Event | None = None) -> None:
        self._units, self._kind = service_of(project).units, kind
        self._first_days = {unit.name: unit.since for unit in self._units}
        only = next(iter(self._first_days)) if len(self._first_days) == 1 else None
        fresh = {"date": date.today(), "unit": only, "hours": None, "device": None, "open": False, "lost": False}
        form = ValuesForm(dict(old) if old else fresh | {"note": ""})
        super().__init__(parent, tr(_ABOUT[kind][0]), form)
        self.events: list[Event] = []
        self._recorded = () if old else service_of(project).events
        self._repeats: list[Event] = []
        """The entry that has been questioned as a repeat."""
        self._is_for_one = bool(old or only) or kind == "fault"
        self._add_fields(project)
        self.units, self.diagram = QListWidget(), DiagramView()
        about = tr(_ABOUT[kind][1]) if kind == "fault" or not self._is_for_one else ""
        if kind == "fault" and project.stages:
            self._lay_out_with_diagram(project, about)
        elif self._is_for_one:
            self.lay_out(tr("OK"), about)
        else:
            self._lay_out_with_units(about)

    def _add_fields(self, project: Project) -> None:
        form, kind = self.form, self._kind
        form.day("date", Label("Date", "", "The day on which it began, or on which the fault was found."))
        if self._is_for_one:
            form.choice("unit", Label("Unit", "", "The one that it befell."), ((n, n) for n in self._first_days))
        if kind in ("test", "mission"):
            usual = tr("as planned: {}").format(format_number(getattr(project.profile, f"{kind}_hours")))
            form.number("hours", Label("Running time", "h", "How long the equipment ran."), empty=usual)
        if kind == "mission":
            form.flag("lost", Label("The mission was lost", "", "The equipment was blocked before it had finished."))
        if kind == "fault":
            devices = device_choices(project)
            if (tag := form.values["device"]) and tag not in dict(devices):
                devices.append((tag, tr("{} (not in the chain)").format(tag)))
            form.choice("device", Label("Device", "", "Or click it."), [(None, tr("Not known")), *devices])
            form.flag("open", Label("Not mended yet", "", "The unit is not ready until you mark it as mended."))
        form.text("note", Label("Note", "", "In your own words."))

    def _lay_out_with_diagram(self, project: Project, about: str) -> None:
        self.diagram.let_devices_be_picked(lambda tag: self.form.submit("device", lambda: tag))
        self.diagram.show_project(project, frozenset())
        self.form.edited.connect(lambda: self.diagram.mark(self.form.values["device"]))
        self.diagram.mark(self.form.values["device"])
        self.form.setFixedWidth(360)
        self.lay_out(tr("OK"), about, (row((self.diagram, 1), column(self.form, None), spacing=WIDE), 1))
        self.resize(min(1240, self.screen().availableGeometry().width() - 40), 580)

    def _lay_out_with_units(self, about: str) -> None:
        self.units.setAccessibleName(tr("Units"))
        for name in self._first_days:
            item = QListWidgetItem(name, self.units)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)  # its tick follows the selection
        self.units.setSelectionMode(QListWidget.SelectionMode.MultiSelection)
        self.units.itemSelectionChanged.connect(self._show_ticks)
        self._show_ticks()
        self.all_button = button(tr("All"), lambda: self._tick_all(True))
        every = row(label(tr("Units"), bold=True), None, self.all_button, spacing=TIGHT)
        every.addWidget(button(tr("None"), lambda: self._tick_all(False)))
        self.lay_out(tr("OK"), about, every, (self.units, 1), self.form)

    def _items(self) -> list[QListWidgetItem]:
        return list(map(self.units.item, range(self.units.count())))

    def _show_ticks(self) -> None:
        for item in self._items():
            item.setCheckState(Qt.CheckState.Checked if item.isSelected() else Qt.CheckState.Unchecked)

    def _tick_all(self, wanted: bool) -> None:
        """Only those that are in service on the day."""
        day = self.form.values["date"] or date.today()
        with QSignalBlocker(self.units):
            for item, unit in zip(self._items(), self._units, strict=True):
                item.setSelected(wanted and unit.since <= day < (unit.retired or date.max))
        self._show_ticks()

    def take_values(self) -> None:
        values = self.form.values
        ticked = [item.text() for item in self._items() if item.isSelected()]
        if not (names := list(filter(None, [values["unit"]])) if self._is_for_one else ticked):
            raise InputError(tr("Choose the unit") if self._is_for_one else tr("Tick at least one unit"))
        if not (day := values["date"]) or day > date.today():
            raise InputError(tr("Give a date that is no later than today"))
        if late := next((name for name in names if self._first_days[name] > day), None):
            raise InputError(tr("'{}' has been in service only since {}").format(late[:60], self._first_days[late]))
        events = [Event.checked(values | {"unit": name, "kind": self._kind}) for name in names]
        same = {e.unit for e in self._recorded if (e.date, e.kind, e.device) == (day, self._kind, values["device"])}
        if (repeated := same.intersection(names)) and events != self._repeats:
            self._repeats, again = events, tr("That is on record already for {}. Press OK again to add another")
            raise InputError(again.format(named(sorted(repeated), 3)))
        self.events = events
