"""Taking a failure to start from a built-in entry, for a part whose maker states none."""

from PySide6.QtWidgets import QDialog, QWidget

from engine.editing.kinds import kind_named
from engine.editing.provenance import with_start_failure
from engine.model import Component
from engine.storage.builtin_library import builtin_components
from engine.wording.labels import START_FAILURE
from engine.wording.table import Column, Table
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import column
from ui.widgets.dialogs import accepted, ok_cancel
from ui.widgets.tables import TablePanel

BORROW_START_FAILURE = "Take it from a library entry…"


class StartFailureDialog(QDialog):
    """The entries that are most like the part come first."""

    def __init__(self, parent: QWidget, part: Component) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Take a failure to start"))
        own = kind_named(part.name)
        self.entries = sorted(
            (entry for entry in builtin_components() if entry.start_failure),
            key=lambda entry: ((kind := kind_named(entry.name)).group != own.group, kind != own),
        )
        columns = [Column("Entry"), Column(START_FAILURE.words, "figure")]
        self.table = TablePanel(stretch=0, titled=False)
        self.table.show_table(Table(tr("Entries"), columns, [[e.name, e.start_failure] for e in self.entries]))
        buttons, self.ok = ok_cancel(self, tr("Take it"))
        self.ok.setEnabled(False)
        self.table.view.selectionModel().selectionChanged.connect(lambda *_: self.ok.setEnabled(True))
        self.table.view.doubleClicked.connect(self.accept)
        self.table.view.entered_row.connect(self.accept)
        remark = tr("These are mostly averages of maintained nuclear plant. The report will say which one you took.")
        self.setLayout(column(label(remark, wrap=True), (self.table, 1), buttons, margin=WIDE))
        self.resize(620, 480)


def with_borrowed_start_failure(parent: QWidget, part: Component) -> Component:
    """The part as it is, unless the user picks an entry."""
    if not accepted(dialog := StartFailureDialog(parent, part)):
        return part
    entry = dialog.entries[dialog.table.view.currentIndex().row()]
    return with_start_failure(part, entry.start_failure, entry)
