"""The studies that vary the profile: curves, the two published tables, and the heat map."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtWidgets import QLineEdit

from engine import sweep, trajectories
from engine.markov.trajectory import Trajectory
from engine.model import InputError, Project
from engine.model.errors import Progress, part_of
from engine.studies.assessment import Depth, assess
from engine.studies.batch import require_simple_profile, varied
from engine.studies.sweep import (
    Sweep,
    by_mission_length,
    default_range,
    interval_by_crew,
    study_intervals,
    study_mission_hours,
)
from engine.wording.labels import PROFILE_LABELS, Label
from engine.wording.notation import format_number
from engine.wording.planning import interval_crew_table, mission_length_table
from engine.wording.table import Table
from ui.charts.life import compared_lives
from ui.charts.studies import figure_chart, heat_chart
from ui.state.document import Document
from ui.text import label, tip, tr
from ui.widgets.builders import CheckBox, Choice, column, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.fields import ValuesForm, typed_numbers
from ui.widgets.live_page import LivePage
from ui.widgets.tables import TablePanel

_HEAT_CELLS = 45
_HEAT_FIELDS = [name for name in PROFILE_LABELS if name != "mission_entry"]


class StudyPage(LivePage):
    """With a choice of method, and a list of values that is the study's own while it is left empty."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        names = {
            "verdict": "The method that decides",
            "published": "Published method",
            "continuous": "Continuous method",
        }
        self.method = Choice((basis, tr(name)) for basis, name in names.items())
        self.method.chosen.connect(self.refresh)

    def value_list(self) -> QLineEdit:
        self.values = QLineEdit()
        self.values.setToolTip(tip(tr("Numbers parted by spaces. Leave it empty for the values shown.")))
        self.values.editingFinished.connect(self.refresh)
        self.document.opened.connect(self._forget_values)
        return self.values

    def _forget_values(self) -> None:
        self.values.clear()
        self.refresh()

    def chosen_values(self, usual: list[float], most: int = 8) -> list[float]:
        self.values.setPlaceholderText("  ".join(map(format_number, usual)))
        return typed_numbers(self.values.text(), most) if self.values.text().strip() else usual


class CurvesPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.field = Choice((("test_interval_days", tr("Test intervals [days]")), ("coverage", tr("Coverages"))))
        self.log, self.chart = CheckBox(tr("Log axis")), ChartPanel()
        self.field.chosen.connect(self._forget_values)
        self.log.clicked.connect(self.refresh)
        self.lay_out(column(self.chart), row(self.field, (self.value_list(), 1), self.method, self.log))

    def prepare(self, project: Project) -> Callable[[Progress], dict[str, Trajectory]]:
        require_simple_profile(project)
        field, basis = self.field.value, self.method.value
        usual = sorted({0.6, 0.8, 0.99, project.profile.coverage}) if field == "coverage" else study_intervals(project)
        variants = {value: varied(project, field, value) for value in self.chosen_values(usual, 7)}

        def work(progress: Progress) -> dict[str, Trajectory]:
            found, method = {}, assess(project, depth=Depth.VERDICT).verdict.method if basis == "verdict" else basis
            for count, (value, variant) in enumerate(variants.items()):
                curves = trajectories(variant, part_of(progress, count / len(variants), (count + 1) / len(variants)))
                if method not in curves:
                    raise InputError(tr("The published method does not apply at {}.").format(format_number(value)))
                found[f"{format_number(value)} {PROFILE_LABELS[field].unit}".strip()] = curves[method]
            return found

        return work

    def present(self, result: dict[str, Trajectory]) -> None:
        title = tr("Blocked, by {} ({} method)").format(
            tr(PROFILE_LABELS[self.field.value].words).lower(), tr(next(iter(result.values())).method)
        )
        self.chart.show_chart(compared_lives(title, result, self.log.isChecked()))


class CrewPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = TablePanel()
        self.lay_out(column(self.table), row(label(tr("Test intervals [days]")), (self.value_list(), 1), self.method))

    def prepare(self, project: Project) -> Callable[[Progress], Table]:
        basis, intervals = self.method.value, self.chosen_values(study_intervals(project), 50)
        return lambda progress: interval_crew_table(interval_by_crew(project, basis, intervals, progress))

    def present(self, result: Table) -> None:
        profile = self.document.project.profile
        own = profile.test_interval_days, f", {format_number(profile.crew_factor)}"
        self.table.show_table(
            result, {i for i, r in enumerate(result.rows) if r[0] == own[0] and str(r[2]).endswith(own[1])}
        )


class MissionPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self.chart = TablePanel(fit=True, most_rows=8), ChartPanel()
        controls = row(label(tr("Mission lengths [h]")), (self.value_list(), 1), self.method)
        self.lay_out(column(self.table, (self.chart, 1)), controls)

    def prepare(self, project: Project) -> Callable[[Progress], Table]:
        basis, hours = self.method.value, sorted(self.chosen_values(study_mission_hours(project), 50))
        return lambda progress: mission_length_table(by_mission_length(project, basis, hours, progress))

    def present(self, result: Table) -> None:
        project = self.document.project
        hours, figures = np.array([(row[0], row[3]) for row in result.rows], dtype=float).T
        self.table.show_table(result, set(np.flatnonzero(hours == project.profile.mission_hours).tolist()))
        self.chart.show_chart(
            figure_chart("mission_hours", hours, {self.method.currentText(): figures}, project.target_msil)
        )


class HeatPage(StudyPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.chart = ChartPanel()
        self.axes = [self._axis(tr("Across"), "test_interval_days"), self._axis(tr("Up"), "coverage")]
        self.lay_out(column(self.chart), row(*((axis, 1) for axis in self.axes), column(self.method, None), spacing=20))
        document.opened.connect(self._reset_ranges)

    def _axis(self, title: str, field: str) -> ValuesForm:
        form = ValuesForm({"field": field, "from": None, "to": None})
        form.choice(
            "field",
            Label(title, "", "The profile field along this axis."),
            ((n, tr(PROFILE_LABELS[n].heading)) for n in _HEAT_FIELDS),
        )
        for name in ("from", "to"):
            form.number(name, Label(name.capitalize(), "", "Leave it empty for the value shown."), empty="–")
        form.fields["field"].chosen.connect(lambda _: self._reset_ranges([form]))
        form.edited.connect(self.refresh)
        form.update_values()
        return form

    def _reset_ranges(self, forms: list[ValuesForm] | None = None) -> None:
        for form in forms or self.axes:
            form.update_values(**{"from": None, "to": None})
        self.refresh()

    def prepare(self, project: Project) -> Callable[[Progress], Sweep]:
        vary: dict[str, Any] = {}
        for form in self.axes:
            ends = []
            for name, usual in zip(("from", "to"), default_range(project.profile, form.values["field"]), strict=True):
                form.fields[name].setPlaceholderText(format_number(usual))
                ends.append(usual if form.values[name] is None else form.values[name])
            if ends[0] >= ends[1]:
                raise InputError(tr("Each range must run from a lower value to a higher one."))
            vary[form.values["field"]] = np.linspace(ends[0], ends[1], _HEAT_CELLS)
        if len(vary) < 2:
            raise InputError(tr("Choose two different fields."))
        basis = self.method.value
        return lambda progress: sweep(project, vary, basis, progress)

    def present(self, result: Sweep) -> None:
        self.chart.show_chart(heat_chart(result, self.document.project.profile))
