"""Changes from outside the project, shown beside it before they are taken."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QDialog, QWidget

from engine import load_project
from engine.editing.designs import take_over
from engine.editing.revised_rates import Revisions, with_revisions_recorded, with_revisions_taken
from engine.model import Cancelled, Project, Revised
from engine.studies.comparison import Comparison, compare
from engine.wording.labels import Label
from engine.wording.notation import counted
from ui.comparison.view import ComparisonView
from ui.state.document import Document
from ui.text import tr
from ui.theme import WIDE
from ui.widgets.builders import button, column, row
from ui.widgets.dialogs import accepted, choose_open, explained
from ui.widgets.fields import FormDialog, ValuesForm
from ui.widgets.waiting import run_modal


class OfferDialog(QDialog):
    """`answer` is the index of the button that closed it; Escape gives the last."""

    def __init__(self, parent: QWidget, title: str, comparison: Comparison, answers: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.view, self.answer = ComparisonView(), len(answers) - 1
        self.buttons = [button(text, partial(self._finish, index)) for index, text in enumerate(answers)]
        self.setLayout(column((self.view, 1), row(None, *self.buttons), margin=WIDE))
        self.resize(min(1280, self.screen().availableGeometry().width() - 40), 600)
        self.view.show_comparison(comparison)

    def _finish(self, answer: int) -> None:
        self.answer = answer
        self.accept()


def offer(parent: QWidget, title: str, old: Project, new: Project, names: tuple[str, str], *answers: str) -> int:
    """Shows the two side by side, and gives the index of the answer."""
    comparison = run_modal(parent, tr("Comparing…"), lambda progress: compare(old, new, names, progress), "abandon")
    accepted(dialog := OfferDialog(parent, title, comparison, answers))
    return dialog.answer


def decide_on_revisions(parent: QWidget, project: Project, revisions: Revisions, source: str) -> Project:
    """Shows what other rates do to the verdict. The project then has them, or a record that it has not."""
    new, title = with_revisions_taken(project, revisions), tr("Other rates for {} in use")
    answers = tr("Take the new rates"), tr("Keep the project's rates…"), tr("Decide later")
    try:
        answer = offer(
            parent,
            title.format(counted(len(revisions), "part")),
            project,
            new,
            (tr("the project's rates"), source),
            *answers,
        )
    except Cancelled:
        answer = 2
    if answer == 0:
        return new
    return with_revisions_recorded(project, revisions, ask_for_reason(parent) if answer == 1 else "")


def review_updates(parent: QWidget, document: Document) -> None:
    if pending := document.updates.pending:
        with explained(parent):
            decided = decide_on_revisions(parent, document.project, pending, tr("your library's rates"))
            document.apply(tr("Review the library's rates"), decided)


def ask_for_reason(parent: QWidget, reason: str = "") -> str:
    """Cancelling leaves it as it was."""
    form = ValuesForm({"reason": reason}, lambda values: Revised.checked(values | {"fit": {}}))
    form.text("reason", Label("Reason", "", "Such as: they are for a later model than ours."))
    about = tr(
        "The project goes on with its own rates. It records the revised ones and checks every verdict against "
        "them, and the report prints your reason."
    )
    (dialog := FormDialog(parent, tr("Why are the revised rates not taken?"), form)).lay_out(tr("OK"), about)
    return str(form.values["reason"]) if accepted(dialog) else reason


def choose_other(parent: QWidget) -> tuple[str, Project] | None:
    """A project or an exported workbook, with its file's name."""
    kinds = tr("Projects and exported workbooks"), (".msil", ".xlsx", ".bak")
    if not (path := choose_open(parent, tr("Compare with"), *kinds)):
        return None
    return path.name, run_modal(parent, tr("Opening…"), lambda _: load_project(path), "abandon")


def review_file(parent: QWidget, document: Document) -> None:
    with explained(parent):
        if chosen := choose_other(parent):
            name, other = chosen
            answers = tr("Take these changes"), tr("Close")
            if not offer(parent, tr("Comparison with {}").format(name), document.project, other, ("", name), *answers):
                document.apply(tr("Take the changes"), take_over(document.project, other, tr("Before {}").format(name)))
                document.said.emit(tr("The changes are taken. The design as it was is saved under Planning."))
