"""The selection in the chain, and the edits that act on it. It has no widgets."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from functools import partial
from typing import get_args

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication

from engine.editing import clipping, edits
from engine.editing.edits import Place
from engine.editing.symbols import role_of
from engine.model import Component, InputError, Project
from engine.model.chain import Role
from engine.model.voting import Voting
from engine.storage import json_text
from engine.wording.questions import questions_about, questions_about_deleting, questions_about_voting
from ui.chain import targets
from ui.state.document import Document
from ui.text import tr

_CLIPPING = "application/x-msil-clipping"


class Controller(QObject):
    selection_changed = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self._selection: list[Place] = []
        self.ask: Callable[[str, list[str]], int] = lambda _question, _answers: 0
        """Puts a question to the user, and gives the index of the answer. The last answer calls the edit off."""
        document.opened.connect(lambda: self.select([]))

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def selection(self) -> list[Place]:
        """What an undo or an edit has taken away drops out."""
        return [place for place in self._selection if place.exists_in(self.project)]

    @property
    def current(self) -> Place | None:
        """The place that was selected last."""
        return next((place for place in reversed(self._selection) if place.exists_in(self.project)), None)

    def select(self, places: Sequence[Place]) -> None:
        self._selection = list(dict.fromkeys(places))
        self.selection_changed.emit()

    def toggle(self, place: Place) -> None:
        self.select(
            [other for other in self.selection if other != place] + ([place] if place not in self.selection else [])
        )

    def select_all(self) -> None:
        self.select([Place(i, stage) for i, function in enumerate(self.project.functions) for stage in function.stages])

    def run(
        self,
        text: str,
        edit: Callable[[Project], Project | tuple[Project, Place | None]],
        questions: Callable[[Project, Project], list[str]] = questions_about,
    ) -> None:
        """Apply an edit, which may also say what to select. A broken rule is announced and changes nothing.

        `questions` takes the project before and after, and gives what the user must confirm first.
        """
        try:
            outcome = edit(self.project)
        except InputError as error:
            self.refused.emit(str(error))
            return
        doubts = questions(self.project, outcome[0] if isinstance(outcome, tuple) else outcome)
        if doubts and self.ask("\n\n".join(doubts[:3]), [tr("Go on"), tr("Cancel")]):
            return
        if isinstance(outcome, tuple):
            self._selection = []
            self.document.apply(text, outcome[0])
            self.select([outcome[1]] if outcome[1] else [])
        else:
            self.document.apply(text, outcome)

    # Functions

    def add_function(self) -> None:
        self.run(tr("Add a function"), lambda p: (edits.add_function(p), Place(len(p.functions))))

    def add_1oo2d_chain(self) -> None:
        def edit(project: Project) -> tuple[Project, Place]:
            project = edits.add_1oo2d_chain(project)
            return project, Place(len(project.functions) - 1, project.functions[-1].stages[0])

        self.run(tr("Insert a 1oo2D chain"), edit)

    def _function(self) -> int:
        return self.current.function or 0 if self.current else 0

    def duplicate_function(self, shared: Container[str]) -> None:
        index = self._function()
        self.run(tr("Duplicate the function"), lambda p: (edits.duplicate_function(p, index, shared), Place(index + 1)))

    def toggle_included(self) -> None:
        included = not self.project.functions[self._function()].included
        text = tr("Include the function") if included else tr("Leave the function out")
        self.run(text, lambda p: edits.change_function(p, self._function(), included=included))

    def toggle_collapsed(self, index: int | None = None) -> None:
        at = self._function() if index is None else index
        collapsed = not self.project.functions[at].collapsed
        self.run(
            tr("Collapse") if collapsed else tr("Expand"), lambda p: edits.change_function(p, at, collapsed=collapsed)
        )

    def collapse_all(self) -> None:
        """Or expand all, if they are collapsed already."""
        collapsed = not all(function.collapsed for function in self.project.functions)
        functions = tuple(function.replace(collapsed=collapsed) for function in self.project.functions)
        self.run(tr("Collapse all") if collapsed else tr("Expand all"), lambda p: p.replace(functions=functions))

    # Stages

    def _stage(self) -> str:
        return self.current.stage or "" if self.current else ""

    def set_voting(self, voting: Voting) -> None:
        """For every selected stage."""

        def edit(project: Project) -> tuple[Project, Place]:
            for stage in {place.stage for place in self.selection if place.stage}:
                project = edits.set_voting(project, stage, voting)
            return project, Place(self.current.function if self.current else None, self._stage())

        self.run(tr("Change the voting"), edit, questions_about_voting)

    def rename_stage(self, new_id: str) -> None:
        """Raises `InputError`, for the field to show."""
        old, project = self._stage(), edits.rename_stage(self.project, self._stage(), new_id)
        self._selection = [replace(place, stage=new_id) if place.stage == old else place for place in self._selection]
        self.document.apply(tr("Rename the stage"), project)

    def add_channel(self) -> None:
        self.run(tr("Add a channel"), lambda p: edits.add_channel(p, self._stage()))

    def remove_channel(self) -> None:
        """The last one."""
        stage = self.project.stages_by_id()[self._stage()]
        self.run(
            tr("Remove a channel"), lambda p: edits.remove_channel(p, stage.id, len(stage.channels) - 1), lambda *_: []
        )

    def share_with(self, function: int) -> None:
        """It goes where its role belongs in that lane."""
        stage = self._stage()
        position = edits.position_for(self.project, function, self.project.stages_by_id()[stage].role)
        self.run(
            tr("Share the stage"), lambda p: (edits.share_stage(p, stage, function, position), Place(function, stage))
        )

    def use_instead(self, other: str) -> None:
        """Put a stage that exists, such as another function's CPU, in the place of the selected one."""
        function, stage = self._function(), self._stage()

        def edit(project: Project) -> tuple[Project, Place]:
            project = edits.share_stage(project, other, function, project.functions[function].stages.index(stage))
            return edits.remove_stage(project, function, stage), Place(function, other)

        self.run(tr("Share the stage"), edit)

    def unshare(self) -> None:
        def edit(project: Project) -> tuple[Project, Place]:
            if len(edits.users_of(project, self._stage())) < 2:
                raise InputError(tr("This stage is not shared."))
            project = edits.unshare_stage(project, self._function(), self._stage())
            return project, Place(self._function(), project.stages[-1].id)

        self.run(tr("Unshare the stage"), edit)

    # Components

    def add(self, component: Component, how: str = "auto") -> None:
        """The keyboard's drop: "stage", "series", "parallel" or "replace" at the selection, or "auto"."""
        place = self.current
        channels = self.project.stages_by_id()[place.stage].channels if place and place.stage else None
        if how == "auto":
            how = "series" if place and channels and (place.channel is not None or not any(channels)) else "stage"
        if how == "stage":
            self._add_stage(component)
        elif not (place and channels) or (how == "replace" and place.device is None):
            self.refused.emit(
                tr("Select a device first.") if how == "replace" else tr("Select a stage or a channel first.")
            )
        elif how == "replace":
            self.run(tr("Replace the component"), partial(targets.instead, place=place, component=component))
        elif how == "parallel":
            self.run(tr("Add a redundant channel"), partial(targets.in_parallel, place=place, component=component))
        elif place.channel is not None:
            index = None if place.device is None else place.device + 1
            self.run(tr("Add in series"), partial(targets.in_series, place=place, index=index, component=component))
        else:
            self.run(tr("Add to every channel"), partial(targets.in_every_channel, place=place, component=component))
            if not any(channels):
                self._select_next_unfilled(place)

    def _add_stage(self, component: Component) -> None:
        """Where its role belongs, and after the selected stage if that has the same role."""
        project, place, roles = self.project, self.current, get_args(Role)
        if not (role := role_of(component)):
            question = tr("What is the role of '{}' in the chain?").format(component.name[:100])
            if (answer := self.ask(question, [*(tr(each).capitalize() for each in roles), tr("Cancel")])) == len(roles):
                return
            role = roles[answer]
        function = place.function if place and place.function is not None else max(len(project.functions) - 1, 0)
        listed = project.functions[function].stages if project.functions else ()
        position = edits.position_for(project, function, role) if listed else 0
        if place and place.stage in listed and project.stages_by_id()[place.stage].role == role:
            position = listed.index(place.stage) + 1
        self.run(tr("Add a stage"), lambda p: targets.new_stage(p, function, position, component, role))

    def _select_next_unfilled(self, place: Place) -> None:
        stages = self.project.stages_by_id()
        listed = self.project.functions[place.function].stages if place.function is not None else ()
        for stage in [stage for stage in listed if not any(stages[stage].channels)][:1]:
            self.select([Place(place.function, stage)])

    # The selection as a whole

    def delete(self, *, is_copied: bool = False) -> None:
        if selection := self.selection:
            last = selection[-1]
            parent = Place(last.function, last.stage if last.depth > 1 else None) if last.depth else None
            functions = () if is_copied else {place.function for place in selection if place.stage is None}
            doubts = questions_about_deleting(self.project, functions)
            self.run(tr("Delete"), lambda p: (edits.delete(p, selection), parent), lambda *_: doubts)

    def copy(self) -> None:
        if self.selection:
            data = QMimeData()
            data.setData(_CLIPPING, clipping.copy(self.project, self.selection).model_dump_json().encode())
            QGuiApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        if selection := self.selection:
            depth = min(place.depth for place in selection)
            self.select([place for place in selection if place.depth == depth])  # delete only what is copied
            self.copy()
            self.delete(is_copied=True)

    def paste(self, *, shared: bool = False) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if not data or not data.hasFormat(_CLIPPING):
            self.refused.emit(tr("Copy a function, a stage or a device first."))
            return

        def edit(project: Project) -> Project:
            copied = clipping.Clipping.checked(json_text.parse_object(bytes(data.data(_CLIPPING).data()), "a chain"))
            return clipping.paste(project, copied, self.current, shared=shared)

        self.run(tr("Paste"), edit)

    def move(self, across: int, down: int) -> None:
        """One step along a lane or a channel, or up or down to the next one."""
        if not (place := self.current):
            return
        project, function = self.project, place.function
        if function is not None and place.depth < 2:
            own, order = project.functions[function], edits.drawn_order(project)
            lanes = order if place.stage else [i for i in order if project.functions[i].backs_up == own.backs_up]
            if 0 <= (at := lanes.index(function) + down) < len(lanes):
                self._move_along_or_to(place, function, lanes[at], across)
        elif place.stage and place.channel is not None and place.device is not None:
            stage, channel = project.stages_by_id()[place.stage], place.channel + down
            if 0 <= channel < len(channels := stage.channels) and not (down and stage.rule.is_group):
                index = max(0, min(place.device + across, len(channels[channel]) - (not down)))
                moved = replace(place, channel=channel, device=index)
                gap = index + (index > place.device and not down)
                self.run(
                    tr("Move the device"),
                    lambda p: (edits.move_device(p, place, moved.stage or "", channel, gap), moved),
                )

    def _move_along_or_to(self, place: Place, function: int, to: int, across: int) -> None:
        """A function to the place of another, or a stage along its lane or to another."""
        functions = self.project.functions
        if stage := place.stage:
            gap = max(
                0, min(functions[function].stages.index(stage) + across + (across > 0), len(functions[to].stages))
            )
            self.run(tr("Move the stage"), lambda p: (edits.move_stage(p, function, stage, to, gap), Place(to, stage)))
        else:
            self.run(tr("Move the function"), lambda p: (edits.move_function(p, function, to), Place(to)))
