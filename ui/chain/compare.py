"""The verdict under each voting rule for one stage."""

from PySide6.QtWidgets import QDialog, QWidget

from engine.model.voting import Voting
from engine.studies.architectures import compare_architectures
from engine.studies.assessment import Assessment
from engine.wording.planning import architectures_table
from ui.chain.controller import Controller
from ui.text import tr
from ui.theme import WIDE
from ui.widgets.builders import column
from ui.widgets.dialogs import accepted, explained, ok_cancel
from ui.widgets.tables import TablePanel, select_row
from ui.widgets.waiting import run_modal


class CompareDialog(QDialog):
    def __init__(self, parent: QWidget, options: dict[Voting, Assessment], stage_id: str, present: Voting) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Compare architectures"))
        self._votings = list(options)
        self.table = TablePanel(fit=True, stretch=8)
        now = self._votings.index(present)
        self.table.show_table(architectures_table(options, stage_id), {now})
        select_row(self.table.view, now)
        self.table.view.doubleClicked.connect(self.accept)
        self.table.view.entered_row.connect(self.accept)
        self.setLayout(column(self.table, None, ok_cancel(self, tr("Apply the selected voting"))[0], margin=WIDE))
        self.resize(1180, 330)
        self.table.view.setFocus()

    @property
    def voting(self) -> Voting:
        return self._votings[self.table.view.currentIndex().row()]


def compare(parent: QWidget, controller: Controller) -> None:
    place, project = controller.current, controller.project
    if not (place and (stage := place.stage)):
        return
    with explained(parent):
        options = run_modal(parent, tr("Comparing…"), lambda progress: compare_architectures(project, stage, progress))
        dialog = CompareDialog(parent, options, stage, project.stages_by_id()[stage].voting)
        if accepted(dialog):
            controller.select([place])
            controller.set_voting(dialog.voting)
