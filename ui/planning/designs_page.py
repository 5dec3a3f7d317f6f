"""The saved designs, and the comparison of any two."""

from collections.abc import Callable
from functools import partial

from engine.editing.designs import delete_design, save_design, take_over
from engine.model import InputError, Project
from engine.model.errors import Progress
from engine.model.project import Design
from engine.studies.comparison import Comparison, compare
from engine.wording.comparison import PRESENT_DESIGN
from engine.wording.labels import Label
from engine.wording.table import Column, Table
from ui.comparison.offers import choose_other
from ui.comparison.view import ComparisonView
from ui.state.document import Document
from ui.text import label, tr
from ui.widgets.builders import Choice, button, column, panel, row
from ui.widgets.dialogs import accepted, explained
from ui.widgets.fields import FormDialog, ValuesForm
from ui.widgets.live_page import LivePage
from ui.widgets.tables import TablePanel, select_row

_FILE = "/"  # which is no file's name


class DesignsPage(LivePage):
    """A side of the comparison is None for the present design, a saved design's index, or a file's name."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._files: dict[str, Project] = {}
        self._count = 0
        self.list = TablePanel(titled=False, stretch=0)
        self.save_button = button(tr("Save the present design…"), self._save)
        self.restore_button = button(tr("Restore"), self._restore, tr("The present design is saved first"))
        self.delete_button = button(tr("Delete"), self._delete)
        self.sides, self.view = [Choice(narrow=True), Choice(narrow=True)], ComparisonView()
        for side in self.sides:
            side.chosen.connect(partial(self._choose, side))
        self.list.picked.connect(lambda index: self.sides[0].choose(index))
        self.note = label(wrap=True, muted=True)
        pair = row(label(tr("Compare")), (self.sides[0], 1), label(tr("with")), (self.sides[1], 1))
        saved = panel(column(self.save_button, (self.list, 1), self.note, row(self.restore_button, self.delete_button)))
        saved.setFixedWidth(260)
        self.lay_out(column(self.view), pair, saved)
        document.opened.connect(self._files.clear)

    def _show_designs(self, project: Project) -> None:
        designs, selected = project.designs, self.list.view.currentIndex().row()
        rows = [(d.name, tr("issued {}").format(d.date) if d.issued else d.date) for d in designs]
        self.list.show_table(Table(tr("Saved designs"), [Column("Saved design"), Column("Date")], rows))
        options = [
            (None, tr(PRESENT_DESIGN)),
            *enumerate(design.name for design in designs),
            *((name, name) for name in self._files),
        ]
        values = [side.value for side in self.sides]
        if len(designs) != self._count:
            values, selected, self._count = [len(designs) - 1, None], len(designs) - 1, len(designs)
        for side, value in zip(self.sides, values, strict=True):
            side.set_options([*options, (_FILE, tr("A project or a workbook…"))])
            side.show_value(value if value in dict(options) else None)
        select_row(self.list.view, max(selected, 0))
        self.note.setText(designs[self.list.view.currentIndex().row()].note[:300] if designs else "")
        for command in (self.restore_button, self.delete_button):
            command.setEnabled(bool(designs))

    def _choose(self, side: Choice, value: object) -> None:
        if value == _FILE:
            side.show_value(None)
            with explained(self):
                if chosen := choose_other(self):
                    self._files[chosen[0]] = chosen[1]
                    self._show_designs(self.document.project)
                    side.show_value(chosen[0])
        self.refresh()

    def prepare(self, project: Project) -> Callable[[Progress], Comparison]:
        self._show_designs(project)
        if self.sides[0].value == self.sides[1].value:
            raise InputError(
                tr("Choose two different designs above.")
                if project.designs
                else tr(
                    "Save the present design to keep it while you try another, or choose a file above to "
                    "compare it with."
                )
            )

        def side(value: int | str | None) -> tuple[str, Project]:
            if isinstance(value, int):
                return project.designs[value].name, project.designs[value].project
            return (value, self._files[value]) if value else ("", project)

        (old_name, old), (new_name, new) = (side(each.value) for each in self.sides)
        return partial(compare, old, new, (old_name, new_name))

    def present(self, result: Comparison) -> None:
        self.view.show_comparison(result)

    def _save(self) -> None:
        name = tr("Design {}").format(len(self.document.project.designs) + 1)
        form = ValuesForm({"name": name, "note": ""}, lambda values: Design.checked(values | {"project": {}}))
        form.text("name", Label("Name", "", "What to call this design."))
        form.notes("note", Label("Note", "", "What is special about it."))
        dialog = FormDialog(self, tr("Save the present design"), form)
        dialog.lay_out(tr("Save"), tr("It is kept in the project, to compare with or to go back to."))
        if accepted(dialog):
            with explained(self):
                self.document.apply(tr("Save the design"), save_design(self.document.project, **dialog.form.values))

    def _restore(self) -> None:
        project = self.document.project
        design = project.designs[self.list.view.currentIndex().row()]
        with explained(self):
            kept_as = tr("Before restoring {}").format(design.name[:60])
            self.document.apply(tr("Restore the design"), take_over(project, design.project, kept_as))

    def _delete(self) -> None:
        with explained(self):
            project = delete_design(self.document.project, self.list.view.currentIndex().row())
            self.document.apply(tr("Delete the design"), project)
