"""The service record: entering what has happened, and whether the claimed rates are holding."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from engine.editing.service_edits import add_events, change_service, service_of
from engine.model import Project
from engine.model.errors import Progress
from engine.model.service import EventKind
from engine.studies.results import Analysis
from engine.studies.service import Experience, experience_of, with_record_rates
from engine.wording.notation import counted
from engine.wording.service import evidence_table, most_telling, record_headline, record_sentences
from ui.charts.service import MOST_COMPONENTS, evidence_chart
from ui.comparison.offers import offer
from ui.service.event_dialog import EventDialog
from ui.service.log_panel import LogPanel
from ui.service.units import UnitsPanel, ask_for_units
from ui.state.document import Document
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import button, column, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.dialogs import accepted, explained
from ui.widgets.drawers import Drawer
from ui.widgets.live_page import AnalysisPage
from ui.widgets.notices import Answer
from ui.widgets.tables import TablePanel

NO_UNITS = (
    "Once the equipment is in service, keep its tests, missions and faults here. You then see whether the rates are "
    "holding, what is due, and which units to send."
)
_CHART_LINES = MOST_COMPONENTS + 4
"""One for each name, and the axis below. Where a drawer leaves less, the page scrolls."""
_BUTTONS: dict[EventKind, str] = {"test": "Test…", "mission": "Mission…", "fault": "Fault…", "overhaul": "Overhaul…"}


class RecordPage(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found: Experience | None = None
        self.answer, self.table = Answer(4), TablePanel(stretch=0, titled=False)
        self.chart = ChartPanel(readout=False)
        self.chart.plot.setMinimumHeight(_CHART_LINES * self.fontMetrics().height())
        self.buttons = {kind: button(tr(text), partial(self._record, kind)) for kind, text in _BUTTONS.items()}
        hint = tr("A crew's form, your own list, or a maintenance system's export")
        self.import_button = button(tr("Import a log…"), self.import_log, hint)
        hint = tr("See first what they would do to the verdict")
        self.take_button = button(tr("Take the record's rates…"), self._take_rates, hint)
        hint = tr("Hold the whole record against the design as it is now, as if the units had always had it")
        self.present_button = button(tr("Check the present design"), self._drop_kept_factors, hint)
        self.log, self.units = LogPanel(document), UnitsPanel(document)
        self.lay_out(
            column(self.answer, (row((self.table, 5), (self.chart, 4), spacing=WIDE), 1)),
            row(label(tr("Record"), bold=True), *self.buttons.values(), self.import_button, None),
            log=Drawer(tr("Log"), self.log, 0.55, False),
            units=Drawer(tr("Units"), self.units, 0.45, False),
        )
        for each in (self.present_button, self.take_button):
            self.drawers.bar.addWidget(each)

    def prepare(self, project: Project) -> Callable[[Progress], Experience] | None:
        for each in self.buttons.values():
            each.setEnabled(project.has_record)
        self.take_button.setEnabled(False)
        self.present_button.hide()
        if project.has_record:
            return super().prepare(project)
        self.say(tr(NO_UNITS), tr("Add the units…"), partial(ask_for_units, self, self.document))
        return None

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Experience]:
        def work(_progress: Progress) -> Experience:
            found = experience_of(analysis, service_of(analysis.project))
            evidence_table(found.evidence)  # so that SciPy is imported here, and not on the UI thread
            return found

        return work

    def present(self, result: Experience) -> None:
        self.found, lead, ranked = result, record_headline(result), most_telling(result.evidence)
        self.answer.tell(lead, record_sentences(result), lead.state)
        self.table.show_table(evidence_table(ranked, intervals=False))
        self.chart.show_chart(evidence_chart(ranked))
        self.chart.setVisible(bool(ranked))
        self.table.setVisible(bool(ranked))
        self.take_button.setEnabled(any(each.expected or each.found for each in ranked))
        self.present_button.setVisible(result.is_of_an_earlier_design)

    def _record(self, kind: EventKind) -> None:
        if accepted(dialog := EventDialog(self, self.document.project, kind)):
            with explained(self):
                self.document.apply(
                    tr("Record the {}").format(tr(kind)), add_events(self.document.project, dialog.events)
                )
                recorded = counted(len(dialog.events), tr(kind)), dialog.events[0].date
                self.document.said.emit(tr("Recorded {} on {}. See the Log below.").format(*recorded))

    def import_log(self, path: Path | None = None) -> None:
        from ui.service.log_import import import_log  # the spreadsheet readers are slow to import

        import_log(self, self.document, path)

    def _take_rates(self) -> None:
        if self.found and self.is_current:
            with explained(self):
                old, new = self.document.project, with_record_rates(self.found, date.today())
                names, answers = ("", tr("the record's rates")), (tr("Take the record's rates"), tr("Close"))
                if not offer(self, tr("The record's rates"), old, new, names, *answers):
                    self.document.apply(tr("Take the record's rates"), new)

    def _drop_kept_factors(self) -> None:
        self.document.apply(tr("Check the present design"), change_service(self.document.project, kept=None))
