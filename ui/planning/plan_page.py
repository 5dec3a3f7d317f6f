"""How far each input may go while the target is still met, and the what-if chart."""

from collections.abc import Callable
from functools import partial

from engine.model import Project
from engine.model.errors import Progress, part_of
from engine.studies.planning import Limits, Solution, in_full, limits
from engine.wording.findings import sentences
from engine.wording.planning import (
    QUESTION_WORDS,
    SETTLING_WORDS,
    answer_text,
    full_remark,
    plan_headline,
    questions_and_answers,
    solutions_table,
)
from ui.planning.what_if import WhatIfChart
from ui.state.document import Document
from ui.text import label, tr
from ui.theme import LEAD, STATE_ICONS, TIGHT, WIDE
from ui.widgets.builders import button, column, panel, row, scrolling
from ui.widgets.dialogs import explained
from ui.widgets.exporting import Exports
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer, ShortLabel


class PlanPage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found = Limits((), ())
        questions = (*QUESTION_WORDS.values(), SETTLING_WORDS)
        self.answer, self.what_if = Answer(2), WhatIfChart(document)
        self.limits = [ShortLabel(size=LEAD) for _ in questions]
        self.remarks = [label(wrap=True, muted=True) for _ in questions]
        hint = tr("Use this value in the project")
        self.buttons = [button(tr("Apply"), partial(self._apply, index), hint) for index in range(len(questions))]
        rows = zip(questions, self.limits, self.buttons, self.remarks, strict=True)
        cards = (
            column(label(tr(question), bold=True), row((limit, 1), apply), remark, spacing=0)
            for question, limit, apply, remark in rows
        )
        exports = Exports(self, lambda: tr("What meets the target"), table=lambda: solutions_table(self.found))
        each = label(tr("Each changes one input alone."), muted=True)
        side = scrolling(panel(column(*cards, None, row(each, None, exports.button()), spacing=WIDE, margin=TIGHT)))
        side.setFixedWidth(330)
        self.lay_out(column(self.answer, (row(side, (self.what_if, 1), spacing=WIDE), 1)))

    @property
    def solutions(self) -> list[Solution]:
        return [solution for _, solution in questions_and_answers(self.found)]

    def prepare(self, project: Project) -> Callable[[Progress], Limits]:
        return lambda progress: in_full(limits(project, part_of(progress, 0, 0.7)), part_of(progress, 0.7, 1))

    def present(self, result: Limits) -> None:
        self.found = result
        lead = plan_headline(self.document.project, result.solutions[0])
        self.answer.tell(lead, sentences(result.advice), lead.state)
        for solution, limit, remark, apply in zip(self.solutions, self.limits, self.remarks, self.buttons, strict=True):
            found = solution.plan and solution.plan.assessment
            text = f"{STATE_ICONS[found.state]}{answer_text(solution)}" if found else tr("Not by this alone")
            limit.say(text, found.state if found else None)
            apply.setEnabled(solution.plan is not None)
            remark.setText(full_remark(solution))

    def _apply(self, index: int) -> None:
        if self.is_current and (plan := self.solutions[index].plan):
            with explained(self):
                self.document.apply(tr("Apply the plan"), plan.applied_to(self.document.project))
                self.document.said.emit(tr("The plan is applied. Undo takes it back."))
