"""New, Open and Save, with the questions and the autosave that keep work from being lost."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

import resources
from engine import load_project
from engine.editing import edits
from engine.model import Cancelled, InputError, Project, new_project
from engine.model.errors import Progress
from engine.storage.files import digest
from engine.storage.project_file import ChangedOnDiskError, save_in_turn
from engine.storage.recovery import Slot, Unsaved, abandoned
from ui.shell.profile_panel import NewProjectDialog
from ui.state.document import Document
from ui.state.settings import settings
from ui.state.tasks import Runner, on_ui_thread
from ui.text import tr
from ui.widgets.dialogs import accepted, ask, choose_open, choose_save, explained, remembered, warn
from ui.widgets.pending import commit_pending
from ui.widgets.waiting import run_modal

AUTOSAVE_MILLISECONDS = 1500
_MOST_RECENT = 8


def recent_files() -> list[Path]:
    return [Path(name) for name in str(settings().value("recent", "")).split("\n") if name]


def _set_recent(paths: list[Path]) -> None:
    settings().setValue("recent", "\n".join(map(str, list(dict.fromkeys(paths))[:_MOST_RECENT])))


class ProjectFiles(QObject):
    started = Signal(str)
    """A project was opened or begun. Gives the key of the tab to start on."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self.document = window, document
        self._digest = ""
        self._slot, self._autosaver, self._autosave_failed = Slot(), Runner(self), False
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MILLISECONDS)
        self._timer.timeout.connect(self.autosave)
        document.file_changed.connect(self._schedule_autosave)

    # Leaving and starting projects

    def may_leave(self) -> bool:
        """Ask about unsaved work. False if the user stays."""
        entered = commit_pending()
        if not self.document.modified:
            question = tr("The value that you were typing was refused, so it is not in the project.")
            return entered or ask(self._window, question, [tr("Go on without it"), tr("Go back")]) == 0
        question = tr("Save the changes to '{}'?").format(self.document.name)
        answer = ask(self._window, question, [tr("Save"), tr("Discard"), tr("Cancel")])
        return self.save() if answer == 0 else answer == 1

    def _start(
        self, project: Project, tab: str, path: Path | None = None, seen: str = "", *, modified: bool = False
    ) -> None:
        self._digest = seen
        remembered(path)
        self.document.open(project, path, modified=modified)
        self.started.emit(tab)

    def new(self, kind: str = "empty") -> None:
        """ "empty", "1oo2D" or "aggregate". It asks first how the equipment is stored and used."""
        project = edits.add_1oo2d_chain(new_project()) if kind == "1oo2D" else new_project()
        if kind == "aggregate":
            project = project.replace(aggregate=load_project(resources.example("published-case").path).aggregate)
        if self.may_leave() and accepted(dialog := NewProjectDialog(self._window, project)):
            self._start(dialog.project, "chain", modified=dialog.project != project)

    def open_example(self, name: str) -> None:
        if self.may_leave():
            self._open_loaded(load_project(resources.example(name).path))

    def _open_loaded(self, project: Project, path: Path | None = None, seen: str = "") -> None:
        has_no_diagram = project.aggregate or project.active_timeline
        tab = (
            "service" if (project.pool or project.has_record) and not path else "results" if has_no_diagram else "chain"
        )
        self._start(project, tab, path, seen)

    def open(self, path: Path | None = None) -> None:
        """A workbook or a backup opens as a project with no file, so that saving cannot overwrite it."""
        chosen = path or choose_open(
            self._window,
            tr("Open a project"),
            tr("Projects and exported workbooks"),
            (".msil", ".xlsx", ".bak"),
            "work",
        )
        if not chosen or not self.may_leave():
            return
        chosen = chosen.absolute()

        def load(progress: Progress) -> tuple[str, Project]:
            if not os.path.exists(chosen):
                on_ui_thread(lambda: _set_recent([other for other in recent_files() if other != chosen]))
            return digest(chosen), load_project(chosen, progress)

        with explained(self._window):
            seen, project = run_modal(self._window, tr("Opening…"), load, "abandon")
            _set_recent([chosen, *recent_files()])
            self._open_loaded(project, chosen if chosen.suffix.lower() == ".msil" else None, seen)

    # Saving

    def save(self) -> bool:
        return self.save_as() if self.document.path is None else self._write(self.document.path, self._digest)

    def save_as(self) -> bool:
        path = choose_save(self._window, tr("Save the project"), self.document.name, {".msil": tr("MSIL project")})
        return path is not None and self._write(path)

    def _write(self, path: Path, seen: str | None = None) -> bool:
        """With `seen`, it asks before it overwrites a file whose digest is another."""
        refused, project = not commit_pending(), self.document.project
        try:
            self._digest = run_modal(self._window, tr("Saving…"), partial(save_in_turn, project, path, seen))
        except ChangedOnDiskError:
            question = tr("'{}' has changed on disk since you opened it, perhaps in another window.").format(path.name)
            answers = [tr("Save under another name…"), tr("Overwrite it"), tr("Cancel")]
            answer = ask(self._window, question, answers, warning=True)
            return self._write(path) if answer == 1 else answer == 0 and self.save_as()
        except InputError as error:
            warn(self._window, tr("{}\n\nYour work is still open. Use Save as to put it somewhere else.").format(error))
            return False
        except Cancelled:
            return False
        _set_recent([path, *recent_files()])
        self.document.mark_saved(project, path)
        self.document.said.emit(
            tr("Saved {}").format(path) + (tr(", without the value that was refused") if refused else "")
        )
        return True

    # Autosave

    def _schedule_autosave(self) -> None:
        """The timer is not restarted, so that steady editing cannot put the autosave off for ever."""
        if not self.document.modified:
            self.forget_autosave()
        elif not self._timer.isActive():
            self._timer.start()

    def autosave(self) -> None:
        if self.document.modified:
            unsaved = Unsaved(self.document.project, self.document.path, self._digest)
            slot, ticket = self._slot, self._slot.ticket()
            self._autosaver.start(lambda _: slot.write(unsaved, ticket), lambda _: None, self._autosave_refused)

    def _autosave_refused(self, error: InputError) -> None:
        if not self._autosave_failed:
            self._autosave_failed = True
            warn(self._window, tr("Autosave is not working, so save often. {}").format(error))

    def forget_autosave(self) -> None:
        self._timer.stop()
        self._slot.discard()

    def offer_recovery(self) -> bool:
        """After a crash. One project can be restored here; any others wait for the next start."""
        restored = False
        for slot in run_modal(self._window, tr("Looking for unsaved work…"), lambda _: abandoned(), "never"):
            if not restored and self._offer(slot):
                restored = True
            else:
                slot.release()
        return restored

    def _offer(self, slot: Slot) -> bool:
        try:
            unsaved, saved_at = run_modal(self._window, tr("Opening…"), lambda _: (slot.read(), slot.saved_at), "never")
        except InputError as error:
            question = tr("Autosaved work could not be read: {}").format(error.in_file(slot.file))
            if ask(self._window, question, [tr("Keep the file"), tr("Delete it"), tr("Close")], warning=True) == 1:
                slot.discard()
            return False
        name = unsaved.path.name if unsaved.path else unsaved.project.title or tr("Untitled")
        question = tr("The program ended with unsaved work on '{}', autosaved at {:%Y-%m-%d %H:%M}.").format(
            name, saved_at
        )
        answer = ask(self._window, question, [tr("Restore it"), tr("Discard it"), tr("Ask me next time")])
        if answer == 1:
            slot.discard()
        elif answer == 0:
            self._slot = slot  # it stays on disk until the work is saved or given up
            self._start(unsaved.project, "chain", unsaved.path, unsaved.digest, modified=True)
        return answer == 0
