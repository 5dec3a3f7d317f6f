"""The dialog that issues a revision of the report."""

from PySide6.QtWidgets import QWidget

from engine.editing.designs import next_revision
from engine.model import InputError
from engine.studies.assessment import Assessment
from engine.studies.revisions import issue
from engine.wording.assessment import statement
from engine.wording.labels import Label
from ui.text import tr
from ui.widgets.fields import FormDialog, ValuesForm
from ui.widgets.notices import Sentences
from ui.widgets.pending import commit_pending


class IssueDialog(FormDialog):
    """Once it is accepted, `issued` is the project with the new revision."""

    def __init__(self, parent: QWidget, found: Assessment) -> None:
        super().__init__(
            parent, tr("Issue the report"), ValuesForm({"revision": next_revision(found.project), "note": ""})
        )
        self._found, self.issued = found, found.project
        self.words, self.refusal = Sentences(tr("What is issued")), self.form.message
        self.words.say(*(f"{tr(name)}: {text}" for name, text in statement(found) if name != "Note"))
        self.form.text("revision", Label("Revision", "", "Such as A or 1.0. Each name can be used once."))
        self.form.text("note", Label("Note", "", "What this revision is for. The list of revisions prints it."))
        final = tr(
            "The project is saved with this design and this verdict under the revision, which cannot be undone. "
            "After any later change the report prints as a draft, until you issue the next."
        )
        self.lay_out(tr("Issue and save"), final, (self.words, 1), self.form)
        self.resize(720, 480)

    def accept(self) -> None:
        commit_pending()
        try:
            self.issued = issue(self._found, **self.form.values)
        except InputError as error:
            self.refusal.report(tr("The revision's name {}.").format(error.cause) if error.place else error.cause)
        else:
            super().accept()
