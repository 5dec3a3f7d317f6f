"""The verdict: the class, the figure on its scale, the life at a glance, and what goes with them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine import trajectories
from engine.markov.trajectory import Trajectory
from engine.model.classes import msil_name
from engine.model.errors import Progress
from engine.model.project import Method
from engine.studies.replacements import replacements
from engine.studies.results import Analysis
from engine.wording.assessment import (
    checks_table,
    headline,
    message_parts,
    method_notes,
)
from engine.wording.backups import backups_table
from engine.wording.method import SPELT_OUT
from engine.wording.upkeep import replacements_table
from engine.wording.verdict import (
    basis_sentence,
    chance_sentence,
    difference_sentence,
    figure_sentence,
    methods_table,
)
from ui.charts.figures import BAND_SCALE_HEIGHT, draw_band_scale
from ui.charts.life import LifeView, life_chart
from ui.state.document import Document
from ui.text import tr
from ui.theme import FIGURE_SIZE, WIDE
from ui.widgets.builders import button, column, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.drawers import Drawer
from ui.widgets.live_page import AnalysisPage
from ui.widgets.notices import Answer, Sentences, ShortLabel
from ui.widgets.painted import Painted
from ui.widgets.tables import TablePanel

Lives = tuple[Analysis, dict[Method, Trajectory]]


class VerdictPage(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.outcome: Lives | None = None
        self.msil, self.answer = ShortLabel(bold=True, size=FIGURE_SIZE, room_for=msil_name(0)), Answer(3)
        self.scale, self.life = Painted(BAND_SCALE_HEIGHT), ChartPanel(readout=False)
        self.messages, self.notes = Sentences(tr("Messages")), Sentences(tr("Notes on the method"))
        self.checks, self.backups, self.methods, self.replacements = (TablePanel(stretch=0) for _ in range(4))
        self.improve_button = button("", partial(document.page_wanted.emit, "planning", "improve"), primary=True)
        left = column(row(self.msil, (self.answer, 1), spacing=WIDE), self.scale, (self.life, 1))
        right = column((self.messages, 1), self.improve_button)
        self.lay_out(
            row((left, 2), (right, 1), spacing=2 * WIDE),
            checks=Drawer(tr("If the assumptions fail"), self.checks, 0.35),
            backups=Drawer(tr("What each backup buys"), self.backups, 0.28),
            methods=Drawer(tr("Both methods"), self.methods, 0.4),
            notes=Drawer(tr("Notes on the method"), self.notes, 0.3),
            replacements=Drawer(tr("Parts to replace"), self.replacements, 0.3),
        )
        document.checked.connect(self._show_words)
        document.updates.changed.connect(self._show_words)

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Lives]:
        return lambda progress: (analysis, trajectories(analysis.project, progress))

    def present(self, result: Lives) -> None:
        self.outcome = analysis, curves = result
        self.methods.show_table(methods_table(analysis), {2, 3})
        self.scale.show_drawing(lambda painter, box, theme: draw_band_scale(painter, box, analysis, theme))
        self.replacements.show_table(due := replacements_table(replacements(analysis.project)))
        self.drawers.offer("replacements", bool(due.rows))
        chart = life_chart(LifeView(curves, envelope=False), analysis.missions)
        self.life.show_chart(replace(chart, spans=[], marks=[]))
        self._show_words()

    def _show_words(self) -> None:
        if not (self.is_current and (found := self.document.assessment)):
            return
        analysis, met = found.analysis, found.verdict.meets_target
        state = "conditional" if met and self.document.updates.pending else found.state
        self.msil.say(msil_name(found.verdict.msil), state)
        self.answer.tell(headline(found), (figure_sentence(found.verdict), chance_sentence(analysis)), state)
        self.checks.show_table(checks_table(found, places=True))
        self.backups.show_table(backups_table(found))
        self.drawers.offer("backups", bool(found.project.backed_up()))
        self.messages.say_parts([(tr("To act on"), self.document.to_act_on()), *message_parts(found)])
        self.improve_button.setText(tr("Find a cheaper or safer design" if met else "Find a design that meets it"))
        notes = basis_sentence(analysis), *method_notes(found), difference_sentence(analysis), tr(SPELT_OUT)
        self.notes.say(*notes)
