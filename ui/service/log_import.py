"""The preview of a service log, with the mapping of a maintenance system's export."""

from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from engine.editing.service_edits import service_of
from engine.logs.columns import HEADERS, Log, open_log
from engine.logs.dates import depends_on_an_order
from engine.logs.mapping import Meaning, Rules, values_in, with_column, with_date_order, with_meaning, words_in
from engine.logs.reading import Addition, LogReading, read_log, with_log
from engine.model import InputError, Project
from engine.model.errors import Progress
from engine.model.service import EVENT_KINDS
from engine.wording.labels import Label
from engine.wording.notation import counted
from engine.wording.service import LOG_COLUMNS, added_sentence, device_choices
from engine.wording.table import Column, Outcome, Table
from ui.service.log_panel import LogRows
from ui.service.meanings_panel import MeaningsPanel
from ui.state.document import Document
from ui.state.tasks import Runner
from ui.text import tr
from ui.theme import WIDE
from ui.widgets.builders import BusyBar, Choice, button, check_box, column, panel, row
from ui.widgets.dialogs import accepted, ask, choose_open, explained, ok_cancel
from ui.widgets.drawers import Drawer, Drawers
from ui.widgets.fields import Form
from ui.widgets.notices import Answer
from ui.widgets.tables import TablePanel
from ui.widgets.waiting import run_modal

_ORDERS = {"day-first": "day, month, year", "month-first": "month, day, year", "year-first": "year, month, day"}
_AS_A_NEW_UNIT = object()


@dataclass
class Preview:
    units: list[Meaning]
    kinds: list[Meaning]
    reading: LogReading = field(default_factory=LogReading)
    words: list[Meaning] = field(default_factory=list)
    addition: Addition | None = None
    obstacle: str = ""
    """Why there is no addition."""
    doubtful_date: str = ""
    """One whose meaning depends on the order of its numbers."""


def _preview(log: Log, project: Project, rules: Rules, order: str, progress: Progress) -> Preview:
    found = Preview(values_in(log, project, rules, "unit"), values_in(log, project, rules, "kind"))
    try:
        found.reading = read_log(log, project, rules, order, date.today(), progress)
        found.words = words_in(found.reading.events, project, rules)
        found.doubtful_date = next(filter(depends_on_an_order, log.texts(log.columns(rules)["date"])), "")
        found.addition = with_log(project, found.reading, with_date_order(rules, log, order), date.today())
    except InputError as error:
        found.obstacle = f"{error.cause[:1].upper()}{error.cause[1:]}."
    return found


class LogDialog(QDialog):
    """After it is accepted, `preview.addition` has the project with the log's events and the mapping."""

    def __init__(self, parent: QWidget, project: Project, log: Log) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import the log {}").format(Path(log.path).name))
        self._project, self._log, self._runner = project, log, Runner(self)
        self.rules: Rules = (*service_of(project).mapping, *log.suggested(service_of(project).mapping))
        self._first_rules = self.rules
        self.preview: Preview | None = None
        self.answer, self.events = Answer(3), TablePanel(stretch=-1, titled=False)
        self.order = Choice(((order, tr(words)) for order, words in _ORDERS.items()), tr("The order in the dates"))
        self.order.setCurrentIndex(-1)
        self.order.setMinimumWidth(230)
        self.order.chosen.connect(self._refresh)
        self.leave_out = check_box("")
        self.leave_out.clicked.connect(self._show_rows)
        self.drawers = Drawers(
            panel(column(self.answer, (self.events, 1))),
            {"mapping": Drawer(tr("Mapping: what the columns and values mean"), self._mapping_panel(), 0.55)},
        )
        buttons, self.ok = ok_cancel(self, tr("Import"))
        for widget in (BusyBar(self._runner), self.order, self.leave_out, buttons):
            self.drawers.bar.addWidget(widget)
        self.setLayout(column(self.drawers, margin=WIDE))
        self.resize(min(1280, self.screen().availableGeometry().width() - 40), 660)
        self._is_first = True
        self._refresh()

    def _mapping_panel(self) -> QWidget:
        self.columns = Form(lambda name, at: self._change(with_column(self.rules, self._log, name, at)))
        self.columns.heading(tr("Columns"))
        self.columns.message.hide()
        options = [(None, tr("none")), *((at, header) for at, header in enumerate(self._log.headers) if header)]
        for header, name in HEADERS.items():
            self.columns.choice(name, Label(header, "", "The column of the log that holds this."), options)
        self.columns.setFixedWidth(230)
        unknown, self.phrase = Outcome(tr("not known"), "missed"), QLineEdit()
        self.phrase.setPlaceholderText(tr("Or type words, then choose their device"))
        self.new_units_button = button(tr("Add all unknown ones as units"), self._add_unknown_units)
        self.units = MeaningsPanel(tr("Units"), "Value", unknown, self.new_units_button)
        self.kinds = MeaningsPanel(tr("Kinds of event"), "Value", unknown)
        self.words = MeaningsPanel(tr("Devices, by words in a fault's note"), "Words", "", self.phrase)
        self.phrase.returnPressed.connect(self.words.choice.showPopup)
        self.units.decided.connect(self._decide_units)
        self.kinds.decided.connect(lambda texts, kind: self._change(with_meaning(self.rules, "kind", texts, kind)))
        self.words.decided.connect(self._decide_words)
        return panel(row(column(self.columns, None), (self.units, 1), (self.kinds, 1), (self.words, 1), spacing=WIDE))

    def _decide_units(self, texts: list[str], means: object) -> None:
        rules = self.rules
        for text in texts:
            rules = with_meaning(rules, "unit", [text], (text or None) if means is _AS_A_NEW_UNIT else str(means))
        self._change(rules)

    def _add_unknown_units(self) -> None:
        self._decide_units([each.text for each in self.units.meanings if each.means is None], _AS_A_NEW_UNIT)

    def _decide_words(self, texts: list[str], tag: str | None) -> None:
        typed = self.phrase.text().strip()
        self.phrase.clear()
        self._change(with_meaning(self.rules, "device", [typed] if typed else texts, tag))

    def _change(self, rules: Rules) -> None:
        self.rules = rules
        self._refresh()

    def _refresh(self) -> None:
        self.ok.setEnabled(False)
        self.columns.show_values(dict.fromkeys(HEADERS.values()) | self._log.columns(self.rules))
        work = partial(_preview, self._log, self._project, self.rules, self.order.value or "")
        self._runner.start(work, self._present, lambda error: self.answer.tell(error.cause, state="missed"))

    def _present(self, found: Preview) -> None:
        self.preview, reading, added = found, found.reading, found.addition
        if not added:
            self.answer.tell(tr("The log cannot be read yet."), [found.obstacle], "missed")
        elif reading.has_ambiguous_dates:
            question = tr("In which order are dates such as '{}' written? Choose it below.").format(found.doubtful_date)
            self.answer.tell(question, state="conditional")
        elif reading.refusals:
            lead = tr("{} cannot be read. Mend the mapping or the file, or leave the errors out.")
            details = [added_sentence(added.merged, reading.left_out), *added.warnings]
            self.answer.tell(lead.format(counted(len(reading.refusals), "row")), details, "missed")
        else:
            self.answer.tell(added_sentence(added.merged, reading.left_out), added.warnings)
        self.order.setPlaceholderText(tr("'{}' is written…").format(found.doubtful_date[:20]))
        self.order.setVisible(bool(found.doubtful_date))
        self.leave_out.setText(tr("Leave out the {} in error").format(counted(len(reading.refusals), "row")))
        self.leave_out.setVisible(bool(reading.refusals) and not reading.has_ambiguous_dates)
        self._show_meanings(found)
        self._show_rows()

    def _show_meanings(self, found: Preview) -> None:
        project, left_out = self._project, ("", tr("leave out"))
        names = [(unit.name, unit.name) for unit in service_of(project).units]
        self.units.show_meanings(found.units, [(_AS_A_NEW_UNIT, tr("a new unit of that name")), left_out, *names])
        self.new_units_button.setEnabled(any(each.means is None and each.text for each in found.units))
        self.kinds.show_meanings(found.kinds, [*((kind, tr(kind)) for kind in EVENT_KINDS), left_out])
        self.words.show_meanings(found.words, [(None, tr("no device")), *device_choices(project)])
        is_new = self.rules != service_of(project).mapping
        is_unknown = any(each.means is None for each in (*found.units, *found.kinds)) and found.reading.refusals
        if self._is_first and (is_new or is_unknown or not found.addition):
            self.drawers.open("mapping")
        self._is_first = False

    def _show_rows(self) -> None:
        """Those that cannot be read, until that is settled. Then the events that are new or change."""
        if not (found := self.preview):
            return
        added, reading = found.addition, found.reading
        is_settled = not reading.refusals or (self.leave_out.isChecked() and not reading.has_ambiguous_dates)
        if is_settled:
            events = [*(new for _, new in added.merged.updated), *added.merged.added] if added else []
            self.events.show_table(Table(tr("New and changed events"), LOG_COLUMNS, LogRows(events, self._project)))
        else:
            rows = [[each.place, each.cause] for each in reading.first_of_each_cause]
            self.events.show_table(Table(tr("Errors"), [Column("First in"), Column("Why it cannot be read")], rows))
        self.ok.setEnabled(is_settled and not self._runner.busy and bool(added and added.project != self._project))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in the box for words must not import the log."""
        if not (self.phrase.hasFocus() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)

    def reject(self) -> None:
        question, answers = tr("The mapping is saved only with an import. Drop it?"), [tr("Drop it"), tr("Go back")]
        if self.rules == self._first_rules or not ask(self, question, answers, default=1):
            super().reject()


def import_log(parent: QWidget, document: Document, path: Path | None = None) -> None:
    suffixes = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
    if not (path := path or choose_open(parent, tr("Import a log"), tr("Spreadsheets"), suffixes)):
        return
    with explained(parent):
        rules = service_of(document.project).mapping
        log = run_modal(parent, tr("Reading…"), partial(open_log, path, rules), "abandon")
        if accepted(dialog := LogDialog(parent, document.project, log)) and dialog.preview and dialog.preview.addition:
            document.apply(tr("Import a log"), dialog.preview.addition.project)
            document.said.emit(tr("Added {}.").format(counted(len(dialog.preview.addition.merged.added), "event")))
