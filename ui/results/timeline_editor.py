"""Builds the timeline of a whole service life."""

from collections.abc import Callable
from functools import partial, reduce
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from engine.editing import timeline_edits
from engine.editing.timeline_edits import Path
from engine.model import InputError, Timeline
from engine.model.timeline import PhaseKind, new_phase
from engine.wording.inputs import timeline_remark
from engine.wording.phases import parsed_change
from ui.charts.figures import TIMELINE_BAR_HEIGHT, draw_timeline_bar
from ui.results.seasons import SeasonsDialog
from ui.results.timeline_table import PhaseTree
from ui.state.document import Document
from ui.text import label, tr
from ui.theme import TIGHT, WIDE
from ui.widgets.builders import ErrorLabel, action, button, check_box, column, fill_menu, panel, row, tool_row
from ui.widgets.dialogs import accepted, explained
from ui.widgets.painted import Painted


class TimelineEditor(QStackedWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tree, self.bar, self.error = PhaseTree(), Painted(TIMELINE_BAR_HEIGHT), ErrorLabel(2)
        self.enabled = check_box(tr("Use for the verdict"))
        self.enabled.clicked.connect(document.use_timeline)
        self.tree.cells.typed.connect(self.type_in)
        self.addWidget(self._invitation())
        self.addWidget(panel(column(self._commands(), self.bar, (self.tree, 1), self.error, spacing=TIGHT)))
        document.changed.connect(self._show_phases)
        self._show_phases()

    def _invitation(self) -> QWidget:
        text = label(
            tr(
                "Real equipment goes out several times, at irregular dates. A timeline of storage, tests, missions and "
                "overhauls gives each mission its own class, and the worst one decides.\n\nOnly the continuous method "
                "applies to it. Converting the profile leaves that method's figures unchanged, but the "
                "verdict changes if the published method now decides it."
            ),
            wrap=True,
        )
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.convert_button = button(tr("Convert the profile to a timeline"), self._convert, primary=True)
        seasons = button(tr("Expected life under a seasonal rate…"), self._seasons)
        return panel(column(None, text, row(None, self.convert_button, seasons, None), None, margin=WIDE))

    def _commands(self) -> QWidget:
        tree = self.tree
        names = {"group": tr("Test cycle (a group that repeats)")}
        self.add_actions = {
            kind: action(self, names.get(kind, tr(kind).capitalize()), partial(self._add, kind))
            for kind in get_args(PhaseKind)
        }
        self.group_action = action(
            tree,
            tr("Group"),
            self._group,
            "Ctrl+G",
            tr("Put the selected phases in a group that can repeat"),
            local=True,
        )
        edits = [
            self.group_action,
            action(tree, tr("Duplicate"), self._duplicate, "Ctrl+D", local=True),
            action(tree, tr("Delete"), self._delete, "Del", local=True),
            action(tree, tr("Up"), partial(self._move, -1), "Ctrl+Up", local=True),
            action(tree, tr("Down"), partial(self._move, 1), "Ctrl+Down", local=True),
        ]
        tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        more = [
            action(self, tr("Start again from the profile"), self._convert),
            action(
                self, tr("Remove the timeline"), lambda: self._document.change(tr("Remove the timeline"), timeline=None)
            ),
            action(self, tr("Expected life under a seasonal rate…"), self._seasons),
        ]
        menus = fill_menu(QMenu(tr("Add"), self), self.add_actions.values()), fill_menu(QMenu(tr("More"), self), more)
        return panel(row((tool_row(menus[:1], edits, menus[1:]), 1), self.enabled))

    def _convert(self) -> None:
        with explained(self):
            self._document.convert_to_timeline()

    def _seasons(self) -> None:
        accepted(SeasonsDialog(self))

    def _edit(self, text: str, edit: Callable[[Timeline], Timeline], then_select: Path | None = None) -> None:
        try:
            self._document.change(text, timeline=edit(self._document.project.timeline or Timeline()))
        except InputError as error:
            self.error.report(f"{text}: {error.cause}")
            return
        self.error.report("")
        if then_select:
            self.tree.select(then_select)

    def type_in(self, path: Path, field: str, text: str) -> None:
        name = tr("Edit the {}").format(
            tr(timeline_edits.phase_at(self._document.project.timeline or Timeline(), path).kind)
        )
        self._edit(name, lambda timeline: timeline_edits.change(timeline, path, **parsed_change(field, text)))

    def _after_selection(self) -> Path:
        paths = self.tree.paths
        last = max((path for path in paths if len(path) == len(paths[0])), default=(self.tree.topLevelItemCount() - 1,))
        return (*last[:-1], last[-1] + 1)

    def _add(self, kind: PhaseKind) -> None:
        path, phase = self._after_selection(), new_phase(kind, self._document.project.profile)
        self._edit(tr("Add a phase"), lambda timeline: timeline_edits.insert(timeline, path, phase), path)
        self.tree.setFocus()

    def _duplicate(self) -> None:
        if paths := self.tree.paths:
            at = paths[0]
            self._edit(
                tr("Duplicate the phase"), lambda t: timeline_edits.insert(t, at, timeline_edits.phase_at(t, at))
            )

    def _delete(self) -> None:
        if paths := self.tree.paths:
            self._edit(
                tr("Delete phases"), lambda timeline: reduce(timeline_edits.remove, reversed(paths), timeline), paths[0]
            )

    def _group(self) -> None:
        if paths := self.tree.paths:
            outer = [path for path in paths if path[:-1] == min(paths, key=len)[:-1]]
            count = outer[-1][-1] - outer[0][-1] + 1
            self._edit(tr("Group phases"), lambda timeline: timeline_edits.group(timeline, outer[0], count), outer[0])

    def _move(self, step: int) -> None:
        landed: list[Path] = []

        def edit(timeline: Timeline) -> Timeline:
            moved, path = timeline_edits.move(timeline, self.tree.paths[0], step)
            landed.append(path)
            return moved

        if self.tree.paths:
            self._edit(tr("Move the phase"), edit)
            for path in landed:
                self.tree.select(path)

    def _show_phases(self) -> None:
        project = self._document.project
        self.setCurrentIndex(project.timeline is not None)
        if timeline := project.timeline:
            self.enabled.setChecked(timeline.enabled)
            self.tree.show_timeline(timeline, project.profile)
            self.bar.show_drawing(lambda painter, box, theme: draw_timeline_bar(painter, box, timeline, theme))
            self.error.hint(timeline_remark(timeline))
