"""The user's library as the window sees it. Changes show at once, and reach the disk off the UI thread."""

from collections.abc import Iterable
from functools import partial, reduce
from typing import Literal, NamedTuple

from PySide6.QtCore import QEventLoop, QObject, Signal

from engine.editing import kinds
from engine.model import Component, InputError, Project
from engine.model.limits import MAX_COMPONENTS, MAX_FILE_BYTES
from engine.storage.builtin_library import builtin_components
from engine.storage.user_library import Edits, UserLibrary, edited
from ui.state.tasks import Runner
from ui.text import tr

Shelf = Literal["project", "user", "builtin"]


def shelf_name(shelf: Shelf) -> str:
    return {"project": tr("This project"), "user": tr("My library"), "builtin": tr("Built in")}[shelf]


class Entry(NamedTuple):
    shelf: Shelf
    component: Component


def matching(entries: Iterable[Entry], query: str) -> list[Entry]:
    return kinds.matching(entries, query, lambda entry: entry.component, lambda entry: entry.shelf != "builtin")


class LibraryStore(QObject):
    changed = Signal()
    notice = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.entries: dict[str, Component] = {}
        self._file = UserLibrary()
        self._runner = Runner(self)
        self._unsaved: list[Edits] = []
        """A step stays here until it is on disk, so a failed save loses nothing."""
        self._last_failure = ""

    @property
    def has_unsaved(self) -> bool:
        return bool(self._unsaved)

    def catalogue(self, project: Project) -> list[Entry]:
        """The project's components, the user's, then the built-in ones."""
        return [
            *(Entry("project", component) for component in project.components),
            *(Entry("user", component) for component in self.entries.values()),
            *(Entry("builtin", component) for component in builtin_components()),
        ]

    def original_of(self, copy: Component) -> Component | None:
        """The library entry that a project's component was copied from."""
        if not copy.library_id or copy.library_id in self.entries:
            return self.entries.get(copy.library_id)
        return next((entry for entry in builtin_components() if entry.id == copy.library_id), None)

    def edits_for(self, put: list[Component], remove: list[str]) -> Edits:
        """Raises `InputError` where the library could then not be saved."""
        new: dict[str, Component | None] = {component.id: component for component in put} | dict.fromkeys(remove)
        edits = {key: (self.entries.get(key), entry) for key, entry in new.items()}
        if len(self.entries) + sum(component.id not in self.entries for component in put) > MAX_COMPONENTS:
            raise InputError(tr("The library would pass the limit of {:,} components.").format(MAX_COMPONENTS))
        if not self._file.has_room_for(edits):
            raise InputError(tr("The library would pass the limit of {} MB.").format(MAX_FILE_BYTES // 10**6))
        return edits

    def make(self, edits: Edits) -> None:
        self._unsaved.append(edits)
        self._last_failure = ""
        self._show(edited(self.entries, edits)[0])
        self.synchronise()

    def synchronise(self) -> None:
        """Save what is unsaved, and take in what another running copy has saved."""
        if not self._runner.busy:
            saving = list(self._unsaved)
            work = partial(self._file.make, saving) if saving else self._file.refresh
            self._runner.start(lambda _: work(), lambda _: self._saved(len(saving)), self._failed)

    def flush(self) -> None:
        """Wait until the disk has been tried."""
        self.synchronise()
        loop = QEventLoop()
        while self._runner.busy:
            loop.processEvents(
                QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents | QEventLoop.ProcessEventsFlag.WaitForMoreEvents
            )

    def _saved(self, count: int) -> None:
        del self._unsaved[:count]
        self._show(reduce(lambda entries, edits: edited(entries, edits)[0], self._unsaved, self._file.entries))
        notices, self._file.notices = self._file.notices, []
        if self._unsaved:
            self.synchronise()
        for text in notices:
            self.notice.emit(text)

    def _failed(self, error: InputError) -> None:
        if str(error) != self._last_failure:
            self._last_failure = str(error)
            kept = tr("\n\nYour changes are kept while the program runs, and saving will be tried again.")
            self.notice.emit(str(error) + (kept if self.has_unsaved else ""))

    def _show(self, entries: dict[str, Component]) -> None:
        if entries != self.entries:
            self.entries = entries
            self.changed.emit()
