"""The verdict: both methods, what it rests on, its warnings, and the life at a glance."""

from collections.abc import Callable
from dataclasses import replace

from engine import trajectories
from engine.markov.trajectory import Trajectory
from engine.model.errors import Progress
from engine.model.project import Method
from engine.studies.assessment import Depth
from engine.studies.replacements import replacements
from engine.studies.results import Analysis
from engine.wording.assessment import checks_table, method_notes, outcome_sentence, rests_on
from engine.wording.findings import sentences
from engine.wording.upkeep import replacements_table
from engine.wording.verdict import (
    basis_sentence,
    chance_sentence,
    difference_sentence,
    methods_table,
    target_sentence,
)
from ui.charts.figures import BAND_SCALE_HEIGHT, draw_band_scale
from ui.charts.life import LifeView, life_chart
from ui.state.document import Document
from ui.text import label, tr
from ui.widgets.builders import column, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.live_page import AnalysisPage
from ui.widgets.notices import Sentences
from ui.widgets.painted import Painted
from ui.widgets.tables import TablePanel

Outcome = tuple[Analysis, dict[Method, Trajectory]]


class Overview(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.outcome: Outcome | None = None
        self.headline, self.words = label(wrap=True, bold=True), Sentences(tr("Warnings and remarks"))
        self.checks, self.replacements = TablePanel(fit=True, stretch=0), TablePanel(fit=True, stretch=0, most_rows=3)
        self.methods, self.scale = TablePanel(fit=True, titled=False, stretch=0), Painted(BAND_SCALE_HEIGHT)
        self.life = ChartPanel(readout=False)
        left = column(self.headline, self.checks, (self.words, 1), self.replacements)
        self.lay_out(
            row((left, 1), (column(self.scale, self.methods, (self.life, 1), spacing=4), 1), spacing=14), margin=6
        )
        document.checked.connect(self._show_words)

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Outcome]:
        return lambda progress: (analysis, trajectories(analysis.project, progress))

    def present(self, result: Outcome) -> None:
        self.outcome = analysis, curves = result
        self.methods.show_table(methods_table(analysis), {2, 3})
        self.scale.show_drawing(lambda painter, box, theme: draw_band_scale(painter, box, analysis, theme))
        self.replacements.show_table(replacements_table(replacements(analysis.project)))
        self.replacements.setVisible(bool(self.replacements.table.rows))
        self.life.show_chart(
            replace(life_chart(LifeView(curves, envelope=False), analysis.missions), spans=[], marks=[])
        )
        self._show_words()

    def _show_words(self) -> None:
        if not (self.is_current and (found := self.document.assessment)):
            return
        analysis = found.analysis
        lines = target_sentence(found.verdict), outcome_sentence(found), chance_sentence(analysis)
        self.headline.setText(" ".join(filter(None, lines)))
        self.checks.setEnabled(found.depth >= Depth.CHECKS)
        self.checks.show_table(checks_table(found))
        self.words.say(
            *rests_on(found),
            tr("Working out the margins and the draws…") if found.depth < Depth.FULL else "",
            *(f"⚠ {warning}" for warning in sentences(found.warnings)),
            (tr("Notes on the method."), basis_sentence(analysis)),
            *method_notes(found),
            difference_sentence(analysis),
        )
