"""The conventional SIL check."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine import sil_check
from engine.model import Project
from engine.model.errors import Progress
from engine.studies.sil import SilCheck
from engine.wording.findings import sentences
from engine.wording.labels import SIL_LABELS
from engine.wording.sil import NOT_THE_MSIL, sil_rows, sil_sentence, sil_stages_table, sil_table
from ui.state.document import Document
from ui.text import tr
from ui.widgets.builders import Choice, column, panel
from ui.widgets.drawers import Drawer
from ui.widgets.fields import Form
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer, Sentences
from ui.widgets.tables import TablePanel, select_row


class SilPage(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._check: SilCheck | None = None
        self.form = Form(partial(document.change_part, tr("Change the SIL check"), "sil"))
        for name, about in SIL_LABELS.items():
            self.form.number(name, about)
        self.answer, self.messages = Answer(2), Sentences(tr("Messages"))
        self.shares = Choice(
            (("pfd_avg", tr("Shares of PFDavg, for low demand")), ("pfh", tr("Shares of PFH, for high demand")))
        )
        self.shares.chosen.connect(lambda _: self._check and self.present(self._check))
        self.functions, self.stages = TablePanel(stretch=0), TablePanel()
        self.functions.view.selectionModel().currentRowChanged.connect(self._show_stages)
        side = panel(column(self.form, (self.messages, 1), self.shares))
        side.setFixedWidth(330)
        stages = Drawer(tr("The stages of the selected function"), self.stages)
        self.lay_out(column(self.answer, (self.functions, 1)), side=side, stages=stages)

    def prepare(self, project: Project) -> Callable[[Progress], SilCheck]:
        self.form.show_values(project.sil)
        self.messages.say()
        return lambda _: sil_check(project)

    def present(self, result: SilCheck) -> None:
        self._check, selected = result, self.functions.view.currentIndex().row()
        table = sil_table(result, self.shares.value)
        self.functions.show_table(replace(table, note=table.note.removeprefix(NOT_THE_MSIL).strip()))
        self.answer.tell(sil_sentence(result), [tr(NOT_THE_MSIL)])
        self.messages.say_parts([(tr("Assumed"), sentences(result.findings))])
        select_row(self.functions.view, selected if 0 <= selected < len(table.rows) else 0)

    def _show_stages(self) -> None:
        if self._check and (index := self.functions.view.currentIndex().row()) >= 0:
            self.stages.show_table(sil_stages_table(sil_rows(self._check)[index][1]))
