"""The search for the cheapest design that meets the target."""

from collections.abc import Callable
from functools import partial

from engine.editing.designs import take_over
from engine.model import Project
from engine.model.errors import Progress
from engine.studies.assessment import Depth
from engine.studies.improving.answer import Improvement, Proposal, improve
from engine.studies.improving.requirements import with_requirements
from engine.wording.assessment import headline, message_parts
from engine.wording.findings import sentences
from engine.wording.improving import answer_sentence, price_sentence, proposal_name, proposal_parts, singles_table
from ui.charts.studies import front_chart
from ui.planning.budgets import BudgetsPanel
from ui.planning.offers import OffersPanel
from ui.planning.prices import PricesEditor
from ui.state.document import Document
from ui.state.tasks import Runner
from ui.text import tr
from ui.theme import WIDE
from ui.widgets.builders import Choice, button, check_box, column, row
from ui.widgets.chart_panel import ChartPanel
from ui.widgets.diagram_view import DiagramView
from ui.widgets.dialogs import explained
from ui.widgets.drawers import Drawer
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer, Sentences
from ui.widgets.tables import TablePanel


class ImprovePage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found: Improvement | None = None
        self.picked: Proposal | None = None
        self.cautious = check_box(
            tr("Even if assumptions fail"),
            tr("A design counts only if it meets the target under the checks, which take each kind assumption back."),
        )
        self._applied: Project | None = None
        """It stays picked, so that a second click on Apply cannot put a cheaper design in its place."""
        self.scope = Choice(((False, tr("Change stages and tests")), (True, tr("Change only the tests"))))
        self._deepener = Runner(self)
        for signal in (self.cautious.clicked, self.scope.chosen):
            signal.connect(self.refresh)
        self.answer, self.prices, self.diagram = Answer(2), PricesEditor(document), DiagramView()
        self.chart, self.singles = ChartPanel(readout=False), TablePanel(stretch=0)
        self.designs, self.words = Choice(hint=tr("The design that is shown"), narrow=True), Sentences(tr("The design"))
        hint = tr("The present design is saved first")
        self.apply_button = button(tr("Apply this design"), self._apply, hint, primary=True)
        self.chart.clicked.connect(lambda index: self.found and self.pick(self.found.front[index]))
        self.singles.picked.connect(lambda index: self.found and self.pick(self.found.singles[index]))
        self.designs.chosen.connect(lambda index: self.found and self.pick(self.found.front[index]))
        self.outcome, self.grounds = Answer(2), Sentences(tr("What its verdict rests on"))
        self.about_search = Sentences(tr("About the search"), 5)
        left = column((self.chart, 1), self.about_search)
        right = column(row((self.designs, 1), self.apply_button), self.outcome, (self.words, 1))
        hint = tr("It is marked as a requirement, not as data. The search then finds the cheapest design with it")
        self.require_button = button("", self._require, hint, primary=True)
        self.budgets, self.offers = BudgetsPanel(document, self.cautious), OffersPanel(document)
        self.lay_out(
            column(
                row((self.answer, 1), column(self.require_button, None)),
                (row((left, 1), (right, 1), spacing=WIDE), 1),
            ),
            prices=Drawer(tr("Prices and choices"), self.prices, 0.55, False),
            budgets=Drawer(tr("Budgets"), self.budgets, 0.9, False),
            offers=Drawer(tr("Offers"), self.offers, 0.9, False),
            singles=Drawer(tr("Single changes"), self.singles, 0.4),
            grounds=Drawer(tr("Its checks"), self.grounds, 0.4),
            diagram=Drawer(tr("Its diagram"), self.diagram, 0.5),
        )
        for control in (self.scope, self.cautious):
            self.drawers.bar.addWidget(control)

    def prepare(self, project: Project) -> Callable[[Progress], Improvement]:
        self._deepener.drop()
        self.scope.setEnabled(not project.aggregate)
        if project.aggregate:  # which has no stages to change
            self.scope.show_value(True)
        return partial(improve, project, self.cautious.isChecked(), tests_only=self.scope.value)

    def present(self, result: Improvement) -> None:
        self.found = result
        lead, stop, rest = answer_sentence(result).partition(". ")
        in_reach = result.best or result.today.judged < result.today.verdict.bound
        self.answer.tell(lead + stop, [rest], "open" if in_reach else "missed")
        self.about_search.say(" ".join(sentences(result.findings)))
        self.require_button.setVisible(result.need is not None)
        several = result.need and result.need.parts[1:]
        self.require_button.setText(tr("Add the parts that would do") if several else tr("Add the part that would do"))
        self.singles.show_table(singles_table(result))
        self.designs.set_options(enumerate(proposal_name(proposal, result) for proposal in result.front))
        self.pick(result.today if self.document.project is self._applied else result.answer)
        self._applied = None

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
        found = proposal.assessment
        self.outcome.tell(headline(found), [price_sentence(proposal, self.found)], found.state)
        *changes, grounds = proposal_parts(proposal)
        self.words.say_parts([*changes, (tr("To act on"), sentences(found.to_act_on)), *message_parts(found)])
        self.grounds.say(*grounds[1])

    def _require(self) -> None:
        if self.found and self.found.need and self.is_current:
            with explained(self):
                self.document.apply(tr("Add a requirement"), with_requirements(self.document.project, self.found.need))
                self.document.said.emit(
                    tr("Added as an alternative. Apply the design, then save a tender under Budgets.")
                )

    def _apply(self) -> None:
        if self.picked and self.is_current:
            with explained(self):
                project = self._applied = take_over(self.document.project, self.picked.project, tr("Before the search"))
                self.document.apply(tr("Apply the design"), project)
                self.document.said.emit(
                    tr("The design is applied. The one before is under Designs, and Undo takes it back.")
                )
