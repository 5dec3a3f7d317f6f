"""Which units are ready on a day, what is due, and how many to send."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QAbstractItemView

from engine.editing.service_edits import change_service, service_of
from engine.model import InputError, Project
from engine.model.errors import Progress, part_of
from engine.storage.files import write_bytes
from engine.studies.assessment import Assessment, Depth
from engine.studies.fleet import Readiness
from engine.studies.results import Analysis
from engine.studies.review import Review, review
from engine.wording.calendar_file import calendar_bytes
from engine.wording.fleet import dispatch_table, fleet_headline, fleet_sentences, units_table
from engine.wording.labels import Label
from ui.report.printing import Report, save_pdf
from ui.service.record_page import NO_UNITS
from ui.service.units import ask_for_units
from ui.state.document import Document
from ui.text import tr
from ui.theme import WIDE
from ui.widgets.builders import ErrorLabel, button, column, row
from ui.widgets.dialogs import choose_save, explained
from ui.widgets.drawers import Drawer
from ui.widgets.fields import Form
from ui.widgets.live_page import AnalysisPage
from ui.widgets.notices import Answer
from ui.widgets.tables import TablePanel
from ui.widgets.waiting import run_modal


class FleetPage(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found: Review | None = None
        self._day: date | None = None
        """None is today, whenever that is."""
        message = ErrorLabel()
        self.when, self.how_many = Form(self._choose_day, message), Form(self._change_needed, message)
        self.when.day("day", Label("Mission starts on", "", "Events after that day are left out."), empty=tr("today"))
        self.how_many.number("needed", Label("Must finish", "units", "How many units the job cannot do without."))
        self.answer, self.table, self.sending = Answer(3), TablePanel(titled=False), TablePanel(stretch=-1)
        self.table.view.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        which = tr("For the units that are selected, or else for all")
        self.outputs = {
            "sheets": button(tr("Test sheets…"), self._save_sheets, tr("A page for each crew. {}").format(which)),
            "form": button(tr("Form to fill in…"), self._save_form, tr("It imports as a log. {}").format(which)),
            "calendar": button(tr("Calendar…"), self._save_calendar, tr("Each unit's next test and replacements")),
            "review": button(tr("Yearly review…"), self._save_review, tr("Two or three pages, up to this day")),
        }
        document.opened.connect(lambda: self._choose_day("day", None))
        self.lay_out(
            column(self.answer, (self.table, 1)),
            row(self.when, self.how_many, (message, 1), spacing=WIDE),
            sending=Drawer(tr("How many to send"), self.sending, 0.35),
        )
        for each in self.outputs.values():
            self.drawers.bar.addWidget(each)

    def _choose_day(self, _name: str, day: date | None) -> None:
        self._day = day
        self.refresh()

    def _change_needed(self, _name: str, needed: Any) -> None:
        if not self.document.project.has_record:
            raise InputError(tr("add the units first"))
        self.document.apply(tr("Change the units needed"), change_service(self.document.project, needed=needed))

    def prepare(self, project: Project) -> Callable[[Progress], Review] | None:
        self.when.show_values({"day": self._day})
        self.how_many.show_values(service_of(project))
        for each in self.outputs.values():
            each.setEnabled(False)
        if project.has_record:
            return super().prepare(project)
        self.say(tr(NO_UNITS), tr("Add the units…"), partial(ask_for_units, self, self.document))
        return None

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Review]:
        return partial(review, Assessment(analysis), self._day or date.today())

    def present(self, result: Review) -> None:
        self.found, fleet, lead = result, result.fleet, fleet_headline(result)
        self.answer.tell(lead, fleet_sentences(result), lead.state)
        self.table.show_table(units_table(fleet))
        self.sending.show_table(dispatch_table(fleet))
        for key, each in self.outputs.items():
            each.setEnabled(
                key == "review" or (bool(fleet.units) and not (key == "sheets" and fleet.project.aggregate))
            )

    def _chosen(self, found: Review) -> list[Readiness]:
        rows = sorted(index.row() for index in self.table.view.selectionModel().selectedRows())
        return [found.fleet.units[at] for at in rows] or list(found.fleet.units)

    def _save(self, title: str, kinds: dict[str, str], write: Callable[[Review, Path, Progress], object]) -> None:
        if (found := self.found) and (path := choose_save(self, title, f"{title} {found.fleet.day}", kinds)):
            with explained(self):
                run_modal(self, tr("Saving…"), partial(write, found, path))
                self.document.said.emit(tr("Saved {}").format(path))

    def _save_sheets(self) -> None:
        units = self._chosen(self.found) if self.found else []

        def write(found: Review, path: Path, progress: Progress) -> None:
            write_bytes(path, Report.for_crews(found.fleet.project, units).as_pdf(progress))

        self._save(tr("Test sheets"), {".pdf": "PDF"}, write)

    def _save_form(self) -> None:
        from engine.workbook.crew_form import export_crew_form  # openpyxl is slow to import

        units, kinds = self._chosen(self.found) if self.found else [], {".xlsx": tr("Excel workbook")}
        self._save(tr("Test form"), kinds, lambda found, path, _: export_crew_form(found.fleet.project, units, path))

    def _save_calendar(self) -> None:
        kinds = {".ics": tr("Calendar file")}
        self._save(tr("Due dates"), kinds, lambda found, path, _: write_bytes(path, calendar_bytes(found.fleet)))

    def _save_review(self) -> None:
        def write(found: Review, path: Path, progress: Progress) -> None:
            in_full = found.assessment.deepened(Depth.FULL, part_of(progress, 0, 0.7))
            save_pdf(replace(found, assessment=in_full), path, part_of(progress, 0.7, 1))

        self._save(tr("Yearly review"), {".pdf": "PDF"}, write)
