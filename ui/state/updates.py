"""The parts in use for which the user's library has rates that the project has neither taken nor recorded."""

from PySide6.QtCore import QObject, Signal

from engine.editing.revised_rates import Revisions, parts_in_use
from engine.model import Project
from ui.state.library_store import LibraryStore


class Updates(QObject):
    changed = Signal()
    review_wanted = Signal()

    def __init__(self, library: LibraryStore, parent: QObject) -> None:
        super().__init__(parent)
        self._library, self._project = library, Project()
        self.pending: Revisions = {}
        """The library's entries, by the ids of the project's copies."""
        library.changed.connect(lambda: self.follow(self._project, offer=True))

    def follow(self, project: Project, *, offer: bool = False) -> None:
        """With `offer`, a review is asked for if there is anything new."""
        self._project, before = project, self.pending
        self.pending = {
            part.id: entry
            for part in parts_in_use(project)
            if (entry := self._library.entries.get(part.library_id))
            and not (part.has_figures_of(entry) or part.as_revised().has_figures_of(entry))
        }
        if self.pending != before:
            self.changed.emit()
        if offer and any(before.get(key) != entry for key, entry in self.pending.items()):
            self.review_wanted.emit()
