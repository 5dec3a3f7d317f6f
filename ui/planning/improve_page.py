"""The search for the cheapest design that meets the target."""

from collections.abc import Callable
from functools import partial

from engine.editing.designs import take_over
from engine.model import Project
from engine.model.classes import MSIL_BOUNDS, msil_name
from engine.model.errors import Progress
from engine.studies.assessment import Depth
from engine.studies.improving.answer import Improvement, Proposal, improve
from engine.wording.findings import sentences
from engine.wording.improving import answer_sentence, proposal_name, proposal_parts, proposal_sentence, singles_table
from ui.charts.studies import front_chart
from ui.state.document import Document
from ui.state.tasks import Runner
from ui.text import label, tr
from ui.widgets.builders import CheckBox, Choice, button, column, row, splitter
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.diagram_view import DiagramView
from ui.widgets.dialogs import explained
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Sentences
from ui.widgets.tables import TablePanel


class ImprovePage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found: Improvement | None = None
        self.picked: Proposal | None = None
        self.target = Choice((msil, tr("Target {}").format(msil_name(msil))) for msil in MSIL_BOUNDS)
        self.target.chosen.connect(lambda msil: document.change(tr("Change the target"), target_msil=msil))
        self.cautious = CheckBox(
            tr("Meet it under the checks too"),
            tr("A design counts only if it meets the target with each kind assumption taken back, and with all."),
        )
        self.scope = Choice(((False, tr("Change stages and tests")), (True, tr("Change only the tests"))))
        self._deepener = Runner(self)
        for signal in (self.cautious.clicked, self.scope.chosen):
            signal.connect(self.refresh)
        prices = button(tr("Prices and choices…"), lambda: document.page_wanted.emit("planning", "prices"))
        self.answer, self.advice = label(wrap=True, bold=True), label(wrap=True)
        self.chart, self.singles = ChartPanel(readout=False), TablePanel(fit=True, stretch=0, most_rows=6)
        self.designs, self.words, self.diagram = (
            Choice(hint=tr("The design that is shown")),
            Sentences(tr("The design")),
            DiagramView(),
        )
        self.apply_button = button(tr("Apply this design"), self._apply, tr("The present design is saved first"))
        self.chart.clicked.connect(lambda index: self.found and self.pick(self.found.front[index]))
        self.singles.picked.connect(lambda index: self.found and self.pick(self.found.singles[index]))
        self.designs.chosen.connect(lambda index: self.found and self.pick(self.found.front[index]))
        right = column(
            row((self.designs, 1), self.apply_button),
            (splitter([(self.words, 250), (self.diagram, 240)], 1, vertical=True), 1),
        )
        body = column(
            self.answer,
            self.advice,
            (row((column((self.chart, 1), self.singles), 1), (right, 1), spacing=14), 1),
            spacing=4,
        )
        self.lay_out(body, row(self.target, self.scope, self.cautious, prices, None, spacing=14))

    def prepare(self, project: Project) -> Callable[[Progress], Improvement]:
        self.target.show_value(project.target_msil)
        self._deepener.drop()
        self.scope.setEnabled(not project.aggregate)
        if project.aggregate:  # which has no stages to change
            self.scope.show_value(True)
        return partial(improve, project, self.cautious.isChecked(), tests_only=self.scope.value)

    def present(self, result: Improvement) -> None:
        self.found = result
        self.answer.setText(answer_sentence(result))
        self.advice.setText(" ".join(sentences(result.findings)))
        self.singles.show_table(singles_table(result))
        self.designs.set_options(enumerate(proposal_name(proposal, result) for proposal in result.front))
        self.pick(result.answer)

    def pick(self, proposal: Proposal) -> None:
        assert self.found
        self.picked, found = proposal, self.found
        self.designs.setPlaceholderText(tr("One single change") if proposal.changes else tr("Today's design"))
        self.designs.show_value(next((index for index, each in enumerate(found.front) if each is proposal), None))
        self.chart.show_chart(front_chart(found, proposal))
        self._describe(proposal)
        self._deepener.drop()
        if proposal.assessment.depth < Depth.FULL:
            self._deepener.start(proposal.in_full, self._describe, self._failed)
        self.diagram.show_project(
            proposal.project, frozenset(stage for change in proposal.changes for stage in change.stages)
        )
        self.apply_button.setEnabled(bool(proposal.changes))

    def _describe(self, proposal: Proposal) -> None:
        assert self.found
        self.words.say_parts([(proposal_sentence(proposal, self.found), []), *proposal_parts(proposal)])

    def _apply(self) -> None:
        if self.picked and self.is_current:
            with explained(self):
                project = take_over(self.document.project, self.picked.project, tr("Before the search"))
                self.document.apply(tr("Apply the design"), project)
                self.document.said.emit(
                    tr("The design is applied. The one before is under Saved designs, and Undo takes it back.")
                )
