"""The open project, its undo stack and its latest result."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.markov.life import phases_of
from engine.model import Component, InputError, Project, Timeline, new_project
from engine.model.problems import find_problems
from engine.storage.size_limit import SizeLimit
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.findings import Link
from engine.studies.results import Analysis
from engine.studies.revisions import recalculation
from engine.wording.findings import sentences
from engine.wording.provenance import updates_sentence
from engine.wording.revisions import recalculated_sentence
from engine.wording.verdict import lost_method_sentence
from ui.state.library_store import LibraryStore
from ui.state.tasks import Runner
from ui.state.updates import Updates
from ui.text import tr

_MOST_PROBLEMS = 300
_QUICK_VERDICT = 0.025
"""Seconds within which a verdict is drawn together with the edit that led to it."""
_TIME_TO_DRAW = 0.05
"""Seconds that the checks wait, since a busy thread would slow the drawing of the verdict."""
_TIME_TO_EDIT_AGAIN = 150
"""Milliseconds that the margins and the draws wait, so that a run of edits does not start them each time."""


class Message(NamedTuple):
    """Text with a link, which leads to its place."""

    text: str
    follow: Callable[[], object]
    edit: str = ""
    """What the link says, where it changes the project instead."""


class Step(QUndoCommand):
    """One undoable step. Projects are immutable, so a step need only remember the two versions."""

    def __init__(self, text: str, forward: Callable[[], None], backward: Callable[[], None]) -> None:
        super().__init__(text)
        self._forward, self._backward = forward, backward

    def redo(self) -> None:
        self._forward()

    def undo(self) -> None:
        self._backward()


class Document(QObject):
    changed = Signal()
    opened = Signal()
    """Another project has taken the place of the last. `changed` comes first."""
    result_changed = Signal()
    checked = Signal()
    """More of the assessment has come in: the checks, then the margins and draws. They never delay the verdict."""
    cautioned = Signal(str)
    """The last edit flatters the verdict, in these words; or, if empty, it does not."""
    recalculated = Signal(str)
    """The project that was opened has an issued revision that works out differently now, in these words; or has not."""
    file_changed = Signal()
    save_wanted = Signal()
    link_wanted = Signal(object)
    """Somebody asks to see where a `Link` leads."""
    page_wanted = Signal(str, str)
    """Somebody asks to see this page of this tab."""
    part_added = Signal(object)
    """The user has created or imported this component, and will want it next."""
    said = Signal(str)
    """A passing remark for the status bar."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = new_project()
        self.path: Path | None = None
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(1000)
        self.library = LibraryStore(self)
        self.updates = Updates(self.library, self)
        self.runner, self.checker, self._recalculator = Runner(self), Runner(self), Runner(self)
        self.latest: Assessment | None = None
        """The last assessment, as far as it got. It may be of an earlier version of the project."""
        self._idle = QTimer(self, singleShot=True, interval=_TIME_TO_EDIT_AGAIN)
        self._idle.timeout.connect(lambda: self._deepen(Depth.FULL))
        self.failure: InputError | None = None
        """Why the project as it stands has no result."""
        self._size_limit = SizeLimit()
        self._saved: Project | None = self.project
        self.runner.cancelled.connect(lambda: self._failed(InputError(tr("The calculation was cancelled."))))

    @property
    def assessment(self) -> Assessment | None:
        """Of the project as it stands, as far as it is worked out."""
        return self.latest if self.latest and self.latest.project is self.project else None

    @property
    def result(self) -> Analysis | None:
        return self.assessment.analysis if self.assessment else None

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self.project.title or tr("Untitled")

    def open(self, project: Project, path: Path | None = None, *, modified: bool = False) -> None:
        self.undo_stack.clear()
        self.path, self.latest, self._saved = path, None, None if modified else project
        self._set(project)
        self.opened.emit()
        self._recalculator.start(
            partial(recalculation, project),
            lambda found: self.recalculated.emit(recalculated_sentence(found)),
            lambda _: None,
        )
        if self.updates.pending:
            self.updates.review_wanted.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self.path, self._saved = path, project
        self.file_changed.emit()

    def apply(self, text: str, project: Project) -> None:
        """Make `project` the current one, as one undoable step. Raises `InputError` if it could not be saved."""
        before = self.project
        if project != before:
            self._size_limit.check(before, project)
            self.undo_stack.push(Step(text, lambda: self._set(project), lambda: self._set(before)))

    def apply_for_good(self, project: Project) -> bool:
        """Make `project` the current one and have it saved, with no way back. If it is not saved, nothing changes."""
        before = self.project
        self._set(project)
        self.save_wanted.emit()
        if self.modified:
            self._set(before)
            return False
        self.undo_stack.clear()
        self.recalculated.emit("")
        return True

    @contextmanager
    def one_step(self, text: str) -> Iterator[None]:
        """The edits made within are undone together."""
        self.undo_stack.beginMacro(text)
        try:
            yield
        finally:
            self.undo_stack.endMacro()

    def change(self, text: str, **changes: object) -> None:
        self.apply(text, self.project.replace(**changes))

    def change_part(self, text: str, part: str, name: str, value: object) -> None:
        """One field of a group of settings, such as the profile. Its last two arguments suit a form."""
        self.change(text, **{part: getattr(self.project, part).replace(**{name: value})})

    def change_library(self, text: str, put: list[Component], remove: list[str]) -> None:
        """One undoable step in the user's library. Undo touches only these entries, and only as this step left them."""
        edits = self.library.edits_for(put, remove)
        back = {key: (new, old) for key, (old, new) in edits.items()}
        self.undo_stack.push(Step(text, lambda: self.library.make(edits), lambda: self.library.make(back)))

    def use_timeline(self, enabled: bool) -> None:
        """The first time, the timeline starts as the profile converted."""
        timeline = self.project.timeline
        if timeline:
            self.change(
                tr("Use the timeline") if enabled else tr("Use the simple profile"),
                timeline=timeline.replace(enabled=enabled),
            )
        elif enabled:
            self.convert_to_timeline()

    def convert_to_timeline(self) -> None:
        timeline = Timeline.checked({"phases": phases_of(self.project.profile)})
        self.change(tr("Convert the profile to a timeline"), timeline=timeline)

    def show_stage(self, stage: str) -> None:
        self.link_wanted.emit(Link.to_stage(self.project, stage))

    def show_first_problem(self) -> None:
        for problem in find_problems(self.project)[:1]:
            self.link_wanted.emit(Link.to_problem(self.project, problem))

    def to_act_on(self) -> list[Message]:
        """Each message that the user can do something about."""
        if self.latest:
            found = self.latest.to_act_on
            linked = [(text, each.link) for text, each in zip(sentences(found), found, strict=True)]
        else:
            problems = find_problems(self.project)[:_MOST_PROBLEMS] if self.failure else []
            linked = [(problem.message, Link.to_problem(self.project, problem)) for problem in problems]
        update = updates_sentence(self.updates.pending.values())
        messages = [Message(update, self.updates.review_wanted.emit)] if update else []
        for text, link in linked:
            edit = tr("Let the {} method decide").format(link.key) if link and link.area == "method" else ""
            messages.append(Message(text, partial(self.link_wanted.emit, link), edit))
        return messages

    def recalculate(self) -> None:
        project, self.failure = self.project, None
        self.runner.start(partial(assess, project, depth=Depth.VERDICT), self._done, self._failed)
        self.runner.wait_before_drawing(_QUICK_VERDICT)
        self.result_changed.emit()

    def _set(self, project: Project) -> None:
        self.project, self.failure = project, None
        self.checker.drop()
        self._idle.stop()
        self.updates.follow(project)
        self.changed.emit()
        self.file_changed.emit()
        self.recalculate()

    def _done(self, found: Assessment) -> None:
        self.cautioned.emit(lost_method_sentence(self.latest.analysis, found.analysis) if self.latest else "")
        self.latest = found
        self.result_changed.emit()
        self._deepen(Depth.CHECKS, _TIME_TO_DRAW)

    def _deepen(self, depth: Depth, pause: float = 0) -> None:
        if found := self.assessment:
            self.checker.start(partial(found.deepened, depth), self._deepened, self._failed, pause)

    def _deepened(self, found: Assessment) -> None:
        self.latest = found
        self.checked.emit()
        if found.depth < Depth.FULL:
            self._idle.start()

    def _failed(self, error: InputError) -> None:
        self.latest, self.failure = None, error
        self.result_changed.emit()
