"""The chance of being blocked over the whole life, and in one mission."""

from collections.abc import Callable

from engine import trajectories
from engine.markov.trajectory import Trajectory
from engine.model.classes import msil_name
from engine.model.errors import Progress
from engine.model.problems import find_problems
from engine.model.project import Method
from engine.studies.results import Analysis
from engine.wording.verdict import chance_sentence, missions_table, settling_sentence
from ui.charts.life import VIEWS, LifeView, life_chart, mission_chart
from ui.results.timeline_editor import TimelineEditor
from ui.state.document import Document
from ui.text import tr
from ui.widgets.builders import Choice, check_box, column, row, splitter
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.drawers import Drawer
from ui.widgets.live_page import AnalysisPage
from ui.widgets.notices import Answer
from ui.widgets.tables import TablePanel

Lives = tuple[Analysis, dict[Method, Trajectory], dict[Method, Trajectory]]
"""The project's analysis and curves, and the curves of the saved design that was chosen."""


class LifePage(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.outcome: Lives | None = None
        self.answer, self.timeline = Answer(), TimelineEditor(document)
        self.life, self.mission = ChartPanel(), ChartPanel(legend=False, readout=False)
        self.missions = TablePanel(stretch=0)
        self.mission.hovered.connect(lambda _: self.life.readout.setText(self.mission.readout.text()))

        self.view = Choice(((key, tr(title)) for key, (title, _) in VIEWS.items()), tr("What to draw"))
        methods = (("both", tr("Both methods")), ("continuous", tr("Continuous")), ("published", tr("Published")))
        self.method, self.which_mission = Choice(methods), Choice(hint=tr("The mission in the right-hand panel"))
        self.log = check_box(tr("Log axis"), tr("A probability of 0 has no place on a log axis, and is left out."))
        self.envelope = check_box(tr("Worst moments"), tr("The worst moments to be called are just before each test."))
        self.envelope.setChecked(True)
        self.design = Choice(hint=tr("Draw a design that was saved under Planning as well, in grey"))
        self.design.chosen.connect(self.refresh)
        self.view.chosen.connect(self._choose_view)
        for signal in (self.method.chosen, self.which_mission.chosen, self.log.clicked, self.envelope.clicked):
            signal.connect(self._draw)
        controls = row(self.view, self.method, self.log, self.envelope, self.design, None, self.which_mission)
        charts = splitter([(self.life, 700), (self.mission, 300)], grows=0)
        self.lay_out(
            column(self.answer, controls, (charts, 1)),
            timeline=Drawer(tr("Timeline: several missions, seasons and overhauls"), self.timeline, 0.5, False),
            missions=Drawer(tr("Each mission's figures"), self.missions, 0.35),
        )

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Lives]:
        designs, chosen = {design.name: design.project for design in analysis.project.designs}, self.design.value
        self.design.set_options([(None, tr("No saved design beside it")), *((name, name[:40]) for name in designs)])
        self.design.show_value(chosen if chosen in designs else None)
        self.design.setVisible(bool(designs))

        def work(progress: Progress) -> Lives:
            other = designs.get(chosen)
            finished = other and not any(problem.blocking for problem in find_problems(other))
            return (
                analysis,
                trajectories(analysis.project, progress),
                trajectories(other, progress) if other and finished else {},
            )

        return work

    def present(self, result: Lives) -> None:
        self.outcome = analysis, curves, _ = result
        self.answer.tell(chance_sentence(analysis), [settling_sentence(curves["continuous"])])
        self.missions.show_table(missions_table(analysis), {analysis.worst_mission})
        self.drawers.offer("missions", bool(analysis.missions))
        self.method.setVisible("published" in curves)
        self.which_mission.set_options(
            (index, f"M{index + 1}: {m.name[:24]}, {msil_name(m.result.msil)}")
            for index, m in enumerate(analysis.missions)
        )
        self.which_mission.show_value(analysis.worst_mission)
        self.which_mission.setVisible(len(analysis.missions) > 1)
        self._draw()

    def _choose_view(self, view: str) -> None:
        """Seven curves that span many powers of ten want one method and a log axis."""
        if view == "states":
            self.log.setChecked(True)
            self.method.show_value("continuous" if self.method.value == "both" else self.method.value)
        self._draw()

    def _draw(self) -> None:
        if not self.outcome:
            return
        analysis, curves, baseline = self.outcome
        shown = {method: curve for method, curve in curves.items() if self.method.value in ("both", method)} or curves
        view = LifeView(
            shown, self.view.value, self.log.isChecked(), self.envelope.isChecked(), baseline, self.design.value or ""
        )
        index = self.which_mission.value or 0
        self.life.show_chart(life_chart(view, analysis.missions))
        self.mission.show_chart(mission_chart(view, index, analysis.missions[index].name if analysis.missions else ""))
