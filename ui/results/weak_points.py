"""What contributes most, how much worse each input may get, how much each matters, and how sure the class is."""

from collections.abc import Callable
from functools import partial

from engine import contributions
from engine.editing.edits import Place
from engine.model import InputError, Project
from engine.model.errors import Progress
from engine.studies.contributions import Contributions
from engine.studies.findings import Link
from engine.studies.margins import margins_of
from engine.studies.results import Analysis
from engine.studies.sensitivity import Tornado, tornado
from engine.studies.uncertainty import Uncertainty, uncertainty
from engine.wording.labels import UNCERTAINTY_LABELS
from engine.wording.margins import margins_table
from engine.wording.planning import HOW_INPUTS_SWING, HOW_RATES_ARE_DRAWN, spread_sentence, uncertainty_sentence
from engine.wording.table import Table
from engine.wording.verdict import contribution_tables, weakest_sentences
from ui.charts.studies import tornado_chart, uncertainty_chart
from ui.state.document import Document
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import column, panel, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.drawers import Drawer
from ui.widgets.fields import Form
from ui.widgets.live_page import AnalysisPage, LivePage
from ui.widgets.notices import Answer
from ui.widgets.tables import TablePanel


class WeakPointsPage(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._found = Contributions([], [], [])
        self.answer, self.tables = Answer(), [TablePanel(stretch=stretch) for stretch in (1, 0, 0)]
        for kind, table in enumerate(self.tables):
            table.picked.connect(partial(self._go_to, kind))
        stages, functions, components = self.tables
        self.lay_out(
            column(self.answer, (row((components, 2), (stages, 1), spacing=WIDE), 1)),
            functions=Drawer(tr("By function"), functions, 0.6),
            margins=Drawer(tr("Margins: how much worse may it get?"), _Margins(document), 0.6, False),
            sensitivity=Drawer(tr("Sensitivity: which inputs matter?"), _Sensitivity(document), 0.9, False),
            uncertainty=Drawer(tr("Uncertainty: how sure is the class?"), _Uncertainty(document), 0.7, False),
        )

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Contributions]:
        if analysis.project.aggregate:
            raise InputError(tr("An aggregate estimate has no parts to rank. The studies below apply to it."))
        return partial(contributions, analysis)

    def present(self, result: Contributions) -> None:
        self._found, (part, stage) = result, weakest_sentences(result)
        self.answer.tell(part, (stage, tr("Click a row to go to its place in the chain.")))
        for shown, table in zip(self.tables, contribution_tables(result), strict=True):
            shown.show_table(table)

    def _go_to(self, kind: int, index: int) -> None:
        item = (self._found.stages, self._found.functions, self._found.components)[kind][index]
        if kind == 1:
            self.document.link_wanted.emit(Link("chain", place=Place(int(item.key))))
        else:
            self.document.show_stage(item.stage)


class _Margins(AnalysisPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = TablePanel(stretch=0)
        self.lay_out(column(self.table), margin=0)

    def build_on(self, analysis: Analysis) -> Callable[[Progress], Table]:
        if not analysis.verdict.meets_target:
            raise InputError(tr("The target is missed, so there is no margin. Sensitivity shows what would help."))
        return lambda progress: margins_table(margins_of(analysis, progress), analysis.project)

    def present(self, result: Table) -> None:
        self.table.show_table(result)


class _Sensitivity(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.chart = ChartPanel(readout=False)
        self.lay_out(column((self.chart, 1), label(tr(HOW_INPUTS_SWING), wrap=True, muted=True)), margin=0)

    def prepare(self, project: Project) -> Callable[[Progress], Tornado]:
        return partial(tornado, project)

    def present(self, result: Tornado) -> None:
        self.chart.show_chart(tornado_chart(result))


class _Uncertainty(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = Form(partial(document.change_part, tr("Change the uncertainty"), "planning"))
        for name, about in UNCERTAINTY_LABELS.items():
            self.form.number(name, about)
        side = panel(column(label(tr(HOW_RATES_ARE_DRAWN), wrap=True, muted=True), self.form, None))
        side.setFixedWidth(280)
        self.answer, self.chart = Answer(2), ChartPanel(legend=False)
        self.lay_out(column(self.answer, (self.chart, 1)), side=side, margin=0)

    def prepare(self, project: Project) -> Callable[[Progress], Uncertainty]:
        self.form.show_values(project.planning)
        return partial(uncertainty, project)

    def present(self, result: Uncertainty) -> None:
        self.answer.tell(uncertainty_sentence(result), [spread_sentence(result)])
        self.chart.show_chart(uncertainty_chart(result))
