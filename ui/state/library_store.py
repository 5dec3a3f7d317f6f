"""The user's library as the window sees it. Changes show at once, and reach the disk off the UI thread."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from PySide6.QtCore import QEventLoop, QObject, Signal

from engine.model import Component, InputError, Project
from engine.model.limits import MAX_COMPONENTS
from engine.storage.builtin_library import builtin_components
from engine.storage.user_library import UserLibrary
from ui.state.tasks import Runner
from ui.text import tr

Shelf = Literal["project", "user", "builtin"]


def shelf_name(shelf: Shelf) -> str:
    return {"project": tr("This project"), "user": tr("My library"), "builtin": tr("Built in")}[shelf]


class Entry(NamedTuple):
    shelf: Shelf
    component: Component


def matching(entries: Iterable[Entry], query: str) -> list[Entry]:
    """Those that hold every word of the query. Any that need their source for that come last."""
    by_name: list[Entry] = []
    by_source: list[Entry] = []
    if not (words := query.casefold().split()):
        return list(entries)
    for entry in entries:
        named = f"{(c := entry.component).name} {c.manufacturer} {c.group}".casefold()
        source = f"{c.source} {c.origin.file if c.origin else ''}".casefold()
        if not (rest := [word for word in words if word not in named]) or all(word in source for word in rest):
            (by_source if rest else by_name).append(entry)
    return by_name + by_source


class LibraryStore(QObject):
    changed = Signal()
    notice = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.entries: dict[str, Component] = {}
        self._file = UserLibrary()
        self._runner = Runner(self)
        self._unsaved: dict[str, Component | None] = {}
        """None marks a deletion. A change stays here until it is on disk, so a failed save loses nothing."""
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

    def check_room(self, put: list[Component]) -> None:
        if len(self.entries) + sum(component.id not in self.entries for component in put) > MAX_COMPONENTS:
            raise InputError(tr("The library would pass the limit of {:,} components.").format(MAX_COMPONENTS))

    def change(self, put: list[Component], remove: list[str]) -> None:
        self._unsaved |= {component.id: component for component in put} | dict.fromkeys(remove)
        self._last_failure = ""
        self._show(self.entries)
        self.synchronise()

    def synchronise(self) -> None:
        """Save what is unsaved, and take in what another running copy has saved."""
        if self._runner.busy or not (self._unsaved or self._file.changed_on_disk):
            return
        saving = dict(self._unsaved)

        def work(_progress: object) -> None:
            if saving:
                self._file.change(filter(None, saving.values()), [key for key in saving if saving[key] is None])
            else:
                self._file.refresh()

        self._runner.start(work, lambda _: self._saved(saving), self._failed)

    def flush(self) -> None:
        """Wait until the disk has been tried."""
        self.synchronise()
        loop = QEventLoop()
        while self._runner.busy:
            loop.processEvents(
                QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents | QEventLoop.ProcessEventsFlag.WaitForMoreEvents
            )

    def _saved(self, saving: dict[str, Component | None]) -> None:
        self._unsaved = {
            key: value for key, value in self._unsaved.items() if key not in saving or saving[key] is not value
        }
        self._show(self._file.entries)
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

    def _show(self, base: dict[str, Component]) -> None:
        entries = {key: value for key, value in (base | self._unsaved).items() if value}
        if entries != self.entries:
            self.entries = entries
            self.changed.emit()
