"""Edits whatever is selected in the diagram."""

from functools import partial
from typing import Any, get_args

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from engine.editing import edits
from engine.editing.edits import Place
from engine.model import Component, Device, Stage
from engine.model.chain import IEC_SWITCHOVER, Role
from engine.model.profile import ENVIRONMENT_FACTORS, QUALITY_FACTORS
from engine.model.voting import RULES
from engine.storage.builtin_library import faradip_components
from engine.wording.labels import (
    DEVICE_LABELS,
    PROFILE_LABELS,
    START_FAILURE,
    START_FAILURES,
    START_FAILURES_SOURCE,
    USEFUL_LIFE,
    Label,
    voting_name,
)
from engine.wording.notation import counted, format_value
from engine.wording.stages import channels_table, stage_facts
from ui.chain.compare import compare
from ui.chain.controller import Controller
from ui.chain.duplicating import duplicate_function
from ui.chain.score_dialog import ScoreDialog
from ui.drawing.diagram import KEY_HEIGHT, draw_key
from ui.library.picker import pick_component
from ui.state.library_store import Entry
from ui.text import label, tr
from ui.theme import TIGHT, WIDE
from ui.widgets.builders import ErrorLabel, button, column, panel, scrolling
from ui.widgets.dialogs import accepted
from ui.widgets.fields import Form
from ui.widgets.painted import Painted
from ui.widgets.tables import TablePanel

_NOTES = Label("Notes", "", "Anything worth remembering. It is saved with the project.")
_SELECT = "Select a function, a stage or a device to edit it. Right-click for more."
_FILL_IN = (
    "Drag a component from the list onto a stage's name to fill all its channels, or onto one empty channel. "
    "Select and delete any stage that you do not need."
)
_OWN_FACTORS = ("storage_factor", "environment_factor")


class Inspector(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller, self._document = controller, controller.document
        self._shown: Place | None = None
        self._notes, self._hint = label(wrap=True, muted=True), label(wrap=True)
        self._idle = panel(column(self._hint, Painted(KEY_HEIGHT, draw_key), self._notes, spacing=WIDE))
        self._several, self.message = label(wrap=True), ErrorLabel(3)
        self.function_form, self.stage_form = self._function(), self._stage()
        self.component_form, self.device_form = self._component(), self._device()
        self._forms = self.function_form, self.component_form, self.device_form, self.stage_form
        self._area = scrolling(panel(column(self._idle, self._several, *self._forms, None, margin=TIGHT, spacing=WIDE)))
        self.setLayout(column((self._area, 1), self.message, spacing=0))
        self.setMinimumWidth(max(form.minimumSizeHint().width() for form in self._forms) + 2 * WIDE)
        for signal in (controller.selection_changed, self._document.result_changed):
            signal.connect(self.refresh)
        self.refresh()

    def _function(self) -> Form:
        def commit(name: str, value: Any) -> None:
            assert self._shown and self._shown.function is not None
            changed = edits.change_function(self._document.project, self._shown.function, **{name: value})
            self._document.apply(tr("Edit the function"), changed)

        form = Form(commit, self.message)
        form.heading(tr("Function"))
        form.text("name", Label("Name", "", "What this function does, such as Boom lift."))
        form.flag(
            "included", Label("Included in the analysis", "", "A function that is left out cannot block the equipment.")
        )
        form.notes("notes", _NOTES)
        self.duplicate_button = button(tr("Duplicate the function…"), self._duplicate)
        form.wide(self.duplicate_button)
        return form

    def _duplicate(self) -> None:
        if duplicate_function(self, self._controller):
            self.focus_first()

    def _change_device(self, **changes: object) -> None:
        assert self._shown
        self._document.apply(tr("Edit the device"), edits.change_device(self._document.project, self._shown, **changes))

    def _component(self) -> Form:
        def commit(name: str, value: Any) -> None:
            assert self._shown
            project, blank = self._document.project, Component.model_fields[name].default
            key = edits.device_at(project, self._shown).component
            changed = edits.change_component(project, key, **{name: blank if value is None else value})
            self._document.apply(tr("Edit the component"), changed)

        form = Form(commit, self.message)
        form.heading(tr("Component"))
        self._component_name, self._uses = label(wrap=True), label(wrap=True, muted=True)
        self.choose_button = button(tr("Choose another…"), self._choose_component)
        for widget in (self._component_name, self.choose_button, self._uses):
            form.wide(widget)
        form.number(
            "start_failure", START_FAILURE, empty=tr("none"), presets=START_FAILURES, source=START_FAILURES_SOURCE
        )
        form.number("useful_life_years", USEFUL_LIFE, empty=tr("none"))
        return form

    def _device(self) -> Form:
        form = Form(lambda name, value: self._change_device(**{name: value}), self.message)
        form.heading(tr("This device alone"))
        for name, about in DEVICE_LABELS.items():
            if name in ("tag", "tested"):
                (form.text if name == "tag" else form.flag)(name, about)
            else:
                presets = {"quality_factor": QUALITY_FACTORS, **dict.fromkeys(_OWN_FACTORS, ENVIRONMENT_FACTORS)}
                empty = tr("as for all") if name in PROFILE_LABELS else ""
                form.number(name, about, empty=empty, presets=presets.get(name))
        hint = tr("Use the dormant and the mobile rate of an entry in FARADIP, a table of generic rates")
        self.faradip_button = button(tr("Take both factors from a table…"), self._take_from_faradip, hint)
        form.wide(self.faradip_button)
        form.notes("notes", _NOTES, 2)
        return form

    def _stage(self) -> Form:
        def commit(name: str, value: Any) -> None:
            assert self._shown and self._shown.stage
            if name == "id":
                self._controller.rename_stage(value)
            elif name == "voting":
                self._controller.set_voting(value)
            else:
                changed = edits.change_stage(self._document.project, self._shown.stage, **{name: value})
                self._document.apply(tr("Edit the stage"), changed)

        form = Form(commit, self.message)
        form.heading(tr("Stage"))
        form.text("id", Label("Name", "", "The stage's name. Tags that are made from it follow a change."))
        form.choice(
            "role",
            Label("Role", "", "Its place in the chain, for the SIL check's shares."),
            ((r, tr(r).capitalize()) for r in get_args(Role)),
        )
        voting = Label("Voting", "", "How many channels there are, and how many faults stop the stage.")
        form.choice("voting", voting, ((name, voting_name(name)) for name in RULES))
        form.number(
            "beta",
            Label("Common cause", "", "The share, 0 to 1, of faults that hit all channels at once.", "β"),
            helpers={tr("From your Annex D score…"): self.take_beta_from_score},
        )
        detected = Label("If detected", "", "The common-cause share of detected faults. SIL check only.", "βD")
        form.number("beta_detected", detected, empty="β / 2")
        switchover = Label("Switch-over", "", "The chance, 0 to 1, that the other channel takes over.", "K")
        form.number(
            "switchover", switchover, presets={"Perfect, as the source assumes": 1.0, "IEC 61508-6": IEC_SWITCHOVER}
        )
        self._facts, self.rates = label(wrap=True), TablePanel(fit=True, titled=False)
        form.wide(self._facts)
        form.wide(self.rates)
        self.compare_button = button(tr("Compare architectures…"), lambda: compare(self, self._controller))
        form.wide(self.compare_button)
        form.wide(button(tr("Unshare: give this function its own"), self._controller.unshare), "unshare")
        form.notes("notes", _NOTES, 2)
        return form

    def focus(self, name: str) -> None:
        """The first field of that name that is shown."""
        for form in [form for form in self._forms if name in form.fields and not form.isHidden()][:1]:
            form.focus(name)
            QTimer.singleShot(0, self, partial(self._area.ensureWidgetVisible, form.fields[name]))

    def focus_first(self) -> None:
        self.focus(("name", "id", "id", "tag")[self._shown.depth] if self._shown else "")

    def refresh(self) -> None:
        project, selection = self._document.project, self._controller.selection
        place = self._shown = selection[0] if len(selection) == 1 else None
        self._idle.setVisible(not selection)
        unfilled = not all(channel for stage in project.stages for channel in stage.channels)
        self._hint.setText(tr(_FILL_IN if unfilled else _SELECT))
        self._notes.setText(project.notes)
        self._several.setVisible(len(selection) > 1)
        self._several.setText(
            tr("{} items are selected. Copy or delete them, or set their voting.").format(len(selection))
        )
        for form, depths in zip(self._forms, ((0,), (3,), (3,), (1, 2, 3)), strict=True):
            form.setVisible(place is not None and place.depth in depths)
            if form.isHidden():
                form.forget_errors()
        if place and place.stage is None:
            self.function_form.show_values(project.functions[place.function or 0])
        elif place and place.stage:
            self._show_stage(stage := project.stages_by_id()[place.stage])
            if place.depth == 3:
                self._show_device(stage, edits.device_at(project, place))

    def _show_device(self, stage: Stage, device: Device) -> None:
        project = self._document.project
        part, uses = project.components_by_id()[device.component], len(project.uses_of(device.component))
        self.component_form.show_values(dict(part) | {"start_failure": part.start_failure or None})
        assumed = tr(", in part assumed") if part.is_assumed else ""
        self._component_name.setText(f"{part.name}\n{format_value(part.fit.total)} FIT{assumed}")
        self._uses.setText(tr("A change here holds for its {} in this project.").format(counted(uses, "device")))
        self.device_form.show_values(device)
        self.device_form.enable_rows(["coverage"], device.tested)
        self.device_form.enable_rows(["latent_coverage"], device.tested and stage.rule.redundant)

    def _show_stage(self, stage: Stage) -> None:
        project, result, form = self._document.project, self._document.result, self.stage_form
        form.show_values(stage)
        form.show_rows(["beta", "beta_detected"], stage.rule.redundant or stage.beta > 0)
        form.show_rows(["switchover"], stage.rule.switches or stage.switchover != 1)
        form.show_rows(["unshare"], len(edits.users_of(project, stage.id)) > 1)
        self.rates.show_table(channels_table(project, stage))
        self._facts.setText(
            "\n".join(stage_facts(project, stage, result.stage_shares.get(stage.id) if result else None))
        )

    def take_beta_from_score(self) -> None:
        assert self._shown and self._shown.stage
        stage = self._document.project.stages_by_id()[self._shown.stage]
        if accepted(dialog := ScoreDialog(self, stage)):
            changed = edits.change_stage(self._document.project, stage.id, beta_score=dialog.score)
            self._document.apply(tr("Record the score"), changed)

    def _choose_component(self) -> None:
        assert self._shown
        project = self._document.project
        own = project.components_by_id()[edits.device_at(project, self._shown).component]
        if component := pick_component(self, self._document, tr("Choose a component"), like=own):
            self._controller.add(component, "replace")

    def _take_from_faradip(self) -> None:
        """The device's own component comes first, if it is a FARADIP entry."""
        assert self._shown
        project = self._document.project
        own = project.components_by_id()[edits.device_at(project, self._shown).component]
        known = [c for c in faradip_components() if c.environments and c.environments.storage_factor is not None]
        entries = [Entry("builtin", c) for c in sorted(known, key=lambda c: c.name != own.name)]
        remark = tr(
            "The entry's dormant/fixed ratio becomes the storage factor, and its mobile/fixed ratio the environment "
            "factor."
        )
        chosen = pick_component(self, self._document, tr("Take the factors from FARADIP"), remark, only=entries)
        if chosen and (rates := chosen.environments):
            self._change_device(storage_factor=rates.storage_factor, environment_factor=rates.environment_factor)
