"""Edits whatever is selected in the diagram."""

from dataclasses import replace
from functools import partial
from typing import Any, get_args

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from engine.editing import edits
from engine.editing.edits import Place
from engine.editing.merging import with_components
from engine.editing.provenance import provenance_of, with_start_failure
from engine.model import Component, Stage
from engine.model.chain import IEC_SWITCHOVER, Role, channel_letter
from engine.model.profile import ENVIRONMENT_FACTORS, QUALITY_FACTORS
from engine.storage.builtin_library import faradip_components
from engine.wording.labels import (
    DEVICE_LABELS,
    PROFILE_LABELS,
    PROVENANCE_WORDS,
    START_FAILURE,
    TAKEOVER,
    USEFUL_LIFE,
    Label,
)
from engine.wording.notation import counted, format_value
from engine.wording.stages import channels_table, stage_facts
from ui.chain.compare import compare
from ui.chain.controller import Controller
from ui.chain.score_dialog import ScoreDialog
from ui.chain.sharing import add_backup, duplicate_function
from ui.chain.voting_field import SOME_MUST_WORK, UnitsRow, listed_votings, units_rule
from ui.drawing.diagram import KEY_HEIGHT, draw_key
from ui.library.picker import pick_component
from ui.library.start_failures import BORROW_START_FAILURE, with_borrowed_start_failure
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
            project, index = self._document.project, self._shown.function
            index = edits.backed_up_by(project, index) if name == "takeover" else index
            changed = edits.change_function(project, index, **{name: value})
            self._controller.run(tr("Edit the function"), lambda _: changed)
            if self._document.project is project:  # the user thought better of it
                QTimer.singleShot(0, self, self.refresh)

        form = Form(commit, self.message)
        form.heading(tr("Function"))
        form.text("name", Label("Name", "", "What this function does, such as Boom lift."))
        form.flag(
            "included", Label("Included in the analysis", "", "A function that is left out cannot block the equipment.")
        )
        form.choice("backs_up", Label("Backup of", "", "The function that this one stands in for after a stop."), ())
        form.number("takeover", TAKEOVER)
        form.notes("notes", _NOTES)
        self.duplicate_button = button(tr("Duplicate the function…"), self._duplicate)
        form.wide(self.duplicate_button)
        hint = tr("Something that stands in when it stops, such as a hand pump or a manual override")
        self.backup_button = button(tr("Add a backup…"), lambda: add_backup(self, self._controller), hint)
        form.wide(self.backup_button)
        return form

    def _duplicate(self) -> None:
        if duplicate_function(self, self._controller):
            self.focus_first()

    def _change_device(self, **changes: object) -> None:
        assert self._shown
        self._document.apply(tr("Edit the device"), edits.change_device(self._document.project, self._shown, **changes))

    @property
    def _part(self) -> Component:
        """That of the device that is shown."""
        assert self._shown
        project = self._document.project
        return project.components_by_id()[edits.device_at(project, self._shown).component]

    def _component(self) -> Form:
        def put(part: Component) -> None:
            if part != self._part:
                self._document.apply(tr("Edit the component"), with_components(self._document.project, [part]))

        def commit(name: str, value: Any) -> None:
            is_start = name == "start_failure"
            put(with_start_failure(self._part, value or 0.0) if is_start else self._part.replace(**{name: value}))

        form = Form(commit, self.message)
        form.heading(tr("Component"))
        self._component_name, self._uses = label(wrap=True), label(wrap=True, muted=True)
        self.choose_button = button(tr("Choose another…"), self._choose_component)
        for widget in (self._component_name, self.choose_button, self._uses):
            form.wide(widget)
        borrow = {tr(BORROW_START_FAILURE): lambda: put(with_borrowed_start_failure(self, self._part))}
        form.number("start_failure", START_FAILURE, empty=tr("none"), helpers=borrow)
        form.number("useful_life_years", USEFUL_LIFE, empty=tr("none"))
        return form

    def _device(self) -> Form:
        def commit(name: str, value: Any) -> None:
            if name == "channel":
                self._select_twin(value)
            else:
                self._change_device(**{name: value})

        form = Form(commit, self.message)
        form.heading(tr("This device alone"), "alone")
        form.heading(tr("This device, in every channel"), "channel heading")
        form.choice("channel", Label("Tag of channel", "", "Each channel has its own tag. All else is the same."), ())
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

    def _select_twin(self, channel: int) -> None:
        assert self._shown and self._shown.stage
        project = self._document.project
        devices = project.stages_by_id()[self._shown.stage].channels[channel]
        index = devices.index(edits.twins_of(project, self._shown)[channel])
        self._controller.select([replace(self._shown, channel=channel, device=index)])

    def _stage(self) -> Form:
        def commit(name: str, value: Any) -> None:
            assert self._shown and self._shown.stage
            if name == "id":
                self._controller.rename_stage(value)
            elif name == "voting":
                rule = self._document.project.stages_by_id()[self._shown.stage].rule
                units = rule.name if rule.shares_the_work else units_rule(max(rule.channels - 1, 2), rule.channels)
                self._controller.set_voting(units if value == SOME_MUST_WORK else value)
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
        form.choice("voting", voting, listed_votings())
        self.units = UnitsRow()
        self.units.chosen.connect(self._set_units)
        form.wide(self.units, "units")
        form.number(
            "beta",
            Label("Common cause", "", "The share, 0 to 1, of faults that hit all channels at once.", "β"),
            helpers={tr("From your Annex D score…"): self.take_beta_from_score},
        )
        detected = Label("If detected", "", "The common-cause share of detected faults. SIL check only.", "βD")
        form.number("beta_detected", detected, empty="β / 2")
        switchover = Label("Switch-over", "", "The chance, 0 to 1, that the rest take over from a faulty channel.", "K")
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

    def _set_units(self, voting: str) -> None:
        self._controller.set_voting(voting)
        self.refresh()  # the row must not keep numbers that were refused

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
            self._show_function(place.function or 0)
        elif place and place.stage:
            self._show_stage(stage := project.stages_by_id()[place.stage])
            if place.depth == 3:
                self._show_device(stage, place)

    def _show_function(self, index: int) -> None:
        project, form = self._document.project, self.function_form
        function, main = project.functions[index], project.functions[edits.backed_up_by(project, index)]
        has_backups = any(other.backs_up == main.name for other in project.functions)
        names = [other.name for other in project.functions if other is not function and other.backs_up is None]
        form.fields["backs_up"].set_options([(None, tr("none")), *((name, name[:60]) for name in names)])
        form.show_values(dict(function) | {"takeover": main.takeover})
        form.show_rows(["backs_up"], bool(names) and not (has_backups and function is main))
        form.show_rows(["takeover"], has_backups)

    def _show_device(self, stage: Stage, place: Place) -> None:
        project = self._document.project
        device, twins = edits.device_at(project, place), edits.twins_of(project, place)
        part, uses = project.components_by_id()[device.component], len(project.uses_of(device.component))
        self.component_form.show_values(dict(part) | {"start_failure": part.start_failure or None})
        assumed = tr(", in part assumed") if part.is_assumed else ""
        whose = tr(PROVENANCE_WORDS[provenance_of(part)])
        self._component_name.setText(f"{part.name}\n{format_value(part.fit.total)} FIT: {whose}{assumed}")
        self._uses.setText(tr("A change here holds for its {} in this project.").format(counted(uses, "device")))
        self.device_form.fields["channel"].set_options(
            (c, f"{channel_letter(c)}: {d.tag}") for c, d in enumerate(twins)
        )
        self.device_form.show_values(dict(device) | {"channel": place.channel})
        self.device_form.show_rows(["alone"], not stage.rule.is_group)
        self.device_form.show_rows(["channel heading", "channel"], stage.rule.is_group)
        self.device_form.enable_rows(["coverage"], device.tested)
        self.device_form.enable_rows(["latent_coverage"], device.tested and stage.rule.redundant)

    def _show_stage(self, stage: Stage) -> None:
        project, result, form = self._document.project, self._document.result, self.stage_form
        form.show_values(dict(stage) | {"voting": SOME_MUST_WORK if stage.rule.shares_the_work else stage.voting})
        form.show_rows(["units"], stage.rule.shares_the_work)
        self.units.show_rule(stage.rule)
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
        if component := pick_component(self, self._document, tr("Choose a component"), like=self._part):
            self._controller.add(component, "replace")

    def _take_from_faradip(self) -> None:
        """The device's own component comes first, if it is a FARADIP entry."""
        known = [c for c in faradip_components() if c.environments and c.environments.storage_factor is not None]
        entries = [Entry("builtin", c) for c in sorted(known, key=lambda c: c.name != self._part.name)]
        remark = tr(
            "The entry's dormant/fixed ratio becomes the storage factor, and its mobile/fixed ratio the environment "
            "factor."
        )
        chosen = pick_component(self, self._document, tr("Take the factors from FARADIP"), remark, only=entries)
        if chosen and (rates := chosen.environments):
            self._change_device(storage_factor=rates.storage_factor, environment_factor=rates.environment_factor)
