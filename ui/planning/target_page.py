"""How far each input may go while the target is still met."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from engine.model import Project
from engine.model.classes import msil_name
from engine.model.errors import Progress, part_of
from engine.studies.planning import IntervalScan, Limits, Solution, in_full, limits, scan_intervals
from engine.wording.findings import sentences
from engine.wording.planning import QUESTION_WORDS, answer_text, full_remark, solutions_table
from ui.charts.studies import figure_chart
from ui.state.document import Document
from ui.text import label, tr
from ui.widgets.builders import button, column, row, tool_button
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.dialogs import explained
from ui.widgets.exporting import Exports
from ui.widgets.live_page import LivePage

Answers = tuple[Limits, IntervalScan]


class TargetPage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.solutions: Sequence[Solution] = ()
        self.advice = label(wrap=True, bold=True)
        self._title, self.chart = label(bold=True), ChartPanel()
        self.answers, self.remarks, self.buttons = [], [], []
        grid = QGridLayout()
        grid.setColumnStretch(3, 1)
        grid.setHorizontalSpacing(14)
        for index, question in enumerate(QUESTION_WORDS.values()):
            self.answers.append(label(bold=True))
            self.remarks.append(label(wrap=True))
            self.buttons.append(button(tr("Apply"), partial(self._apply, index), tr("Put this value in the profile")))
            for place, widget in enumerate((label(tr(question)), self.answers[-1], self.buttons[-1], self.remarks[-1])):
                grid.addWidget(
                    widget, index, place, Qt.AlignmentFlag.AlignVCenter if place < 3 else Qt.AlignmentFlag(0)
                )
        exports = Exports(self, lambda: tr("What meets the target"), table=lambda: solutions_table(self.solutions))
        top = row(self._title, None, tool_button(exports.menu))
        self.lay_out(column(top, grid, self.advice, (self.chart, 1), spacing=10))

    def prepare(self, project: Project) -> Callable[[Progress], Answers]:
        return lambda progress: (
            in_full(limits(project, part_of(progress, 0, 0.5)), part_of(progress, 0.5, 0.7)),
            scan_intervals(project, part_of(progress, 0.7, 1)),
        )

    def present(self, result: Answers) -> None:
        (found, scan), project = result, self.document.project
        self.solutions = found.solutions
        text = tr("How far each input may go for {}, with the rest as it is. Standby keeps its ratio to the interval.")
        self._title.setText(text.format(msil_name(project.target_msil)))
        for solution, answer, remark, apply in zip(
            self.solutions, self.answers, self.remarks, self.buttons, strict=True
        ):
            answer.setText(answer_text(solution) if solution.plan else tr("Not by this alone"))
            apply.setEnabled(solution.plan is not None)
            remark.setText(full_remark(solution))
        self.advice.setText(" ".join(sentences(found.advice)))
        self.advice.setVisible(bool(found.advice))
        figures = {tr(method).capitalize(): values for method, values in scan.figures.items()}
        current = project.profile.test_interval_days, scan.present_figure
        self.chart.show_chart(figure_chart("test_interval_days", scan.days, figures, project.target_msil, current))

    def _apply(self, index: int) -> None:
        if plan := self.solutions[index].plan:
            with explained(self):
                self.document.apply(tr("Apply the plan"), plan.applied_to(self.document.project))
                self.document.said.emit(tr("The plan is applied. Undo takes it back."))
