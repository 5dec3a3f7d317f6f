"""How the equipment is stored and used: the panel beside every tab, and the first question of a new project."""

from dataclasses import replace
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QWidget

from engine.editing.edits import change_profile
from engine.editing.estimators import coverage_from_chain
from engine.model import Project
from engine.model.classes import MSIL_BOUNDS
from engine.model.profile import CREW_FACTORS, ENVIRONMENT_FACTORS, following_standby
from engine.studies.findings import Link
from engine.wording.inputs import chain_coverage_remark, storage_remark
from engine.wording.labels import PFM, PROFILE_LABELS, TERMS, Label
from engine.wording.notation import format_figure, format_value
from ui.shell.teseo import TeseoDialog
from ui.state.document import Document
from ui.text import tr
from ui.theme import SPACE, WIDE
from ui.widgets.builders import ErrorLabel, column, panel, scrolling
from ui.widgets.dialogs import accepted
from ui.widgets.fields import Form, FormDialog, ValuesForm
from ui.widgets.notices import ShortLabel

_SIMPLE_ONLY = (
    *("storage_days", "test_interval_days", "standby_days", "test_hours", "mission_hours"),
    *("step_hours", "mission_entry", "verdict_method"),
)


def _changed(project: Project, name: str, value: object) -> Project:
    return change_profile(project, name, value) if name in PROFILE_LABELS else project.replace(**{name: value})


def _add_essentials(form: Form) -> ShortLabel:
    """Returns the line that says what is really modelled."""
    form.text("title", Label("Equipment", "", "The title of the project and its report."))
    for name in ("storage_days", "test_interval_days", "mission_hours"):
        form.number(name, PROFILE_LABELS[name])
    classes = ((msil, tr("MSIL {}: below {}").format(msil, format_figure(top, 1))) for msil, top in MSIL_BOUNDS.items())
    about = f"The class that the equipment must reach: 1 is the least strict. {TERMS[PFM]}"
    form.choice("target_msil", Label("Target", "", about), classes)
    form.wide(modelled := ShortLabel())
    return modelled


class NewProjectDialog(FormDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        values = dict(project.profile) | {"title": project.title, "target_msil": project.target_msil}
        super().__init__(parent, tr("How is the equipment stored and used?"), ValuesForm(values, self._take))
        self.project, self._modelled = project, _add_essentials(self.form)
        about = tr(
            "It is stored and tested at intervals, and must then work for one mission. Put your own values in place "
            "of these. You can change them, and much else, at the top right of every tab.\n\n"
            "The target is a Military Safety Integrity Level, from MSIL 1 to the strictest, MSIL 4."
        )
        self.lay_out(tr("Start"), about)
        self._take(values)

    def _take(self, values: dict[str, Any]) -> None:
        for name in (name for name in values if values[name] != self.form.values[name]):
            self.project = _changed(self.project, name, values[name])
        self._modelled.say(storage_remark(self.project.profile))


class ProfilePanel(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("side")
        self._document = document
        self.form = form = Form(self._change, ErrorLabel(3))
        self.modelled = _add_essentials(form)
        life = Label("Service life", "", "One storage period and one mission, or a timeline with several missions.")
        form.choice("life", life, ((False, tr("One mission")), (True, tr("A timeline"))))

        form.heading(tr("Tests"))
        from_chain = {tr("Work out coverage from the chain"): self.take_coverage_from_chain}
        form.number("coverage", PROFILE_LABELS["coverage"], helpers=from_chain)
        form.number("latent_coverage", PROFILE_LABELS["latent_coverage"])
        form.number("test_hours", PROFILE_LABELS["test_hours"])
        wait = PROFILE_LABELS["standby_days"]
        follows = replace(wait, help=f"{wait.help} Until you set it, it is 2/3 of the test interval.")
        form.number("standby_days", follows, empty=tr("2/3 of the interval"))

        form.heading(tr("Conditions"))
        for name in ("storage_factor", "environment_factor"):
            form.number(name, PROFILE_LABELS[name], presets=ENVIRONMENT_FACTORS)
        teseo = {tr("Work it out from five questions (TESEO)…"): self.take_crew_from_teseo}
        form.number("crew_factor", PROFILE_LABELS["crew_factor"], presets=CREW_FACTORS, helpers=teseo)
        form.number("repair_hours", PROFILE_LABELS["repair_hours"], empty=tr("none"))

        form.heading(tr("Method"))
        methods = (("worse", tr("The worse of both")), ("published", tr("Published")), ("continuous", tr("Continuous")))
        form.choice("verdict_method", Label("Verdict by", "", "Which method decides. Both are always shown."), methods)
        form.number("step_hours", PROFILE_LABELS["step_hours"])
        entries = ("immediate", tr("Immediate")), ("gradual", tr("Gradual"))
        form.choice("mission_entry", PROFILE_LABELS["mission_entry"], entries)
        form.notes("notes", Label("Notes on the project", "", "They are saved with it and printed in the report."), 6)
        self.setLayout(column((scrolling(panel(column(form, None, margin=2))), 1), form.message, margin=SPACE))
        self.setFixedWidth(form.minimumSizeHint().width() + 5 * WIDE)
        document.changed.connect(lambda: self.refresh() if self.isVisible() else None)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh(keep_refused=True)

    def _change(self, name: str, value: Any) -> None:
        document = self._document
        if name == "life":
            document.use_timeline(value)
            if value:
                document.link_wanted.emit(Link("timeline"))
        else:
            words = tr(PROFILE_LABELS[name].words).lower() if name in PROFILE_LABELS else tr("project")
            document.apply(tr("Change the {}").format(words), _changed(document.project, name, value))

    def refresh(self, *, keep_refused: bool = False) -> None:
        project, form = self._document.project, self.form
        profile = project.profile
        wait = None if profile.standby_follows else profile.standby_days
        values = dict(profile) | dict(project) | {"life": bool(project.active_timeline), "standby_days": wait}
        form.show_values(values, keep_refused=keep_refused)
        form.fields["standby_days"].setPlaceholderText(format_value(following_standby(profile.test_interval_days)))
        self.modelled.say(tr("The timeline sets the times.") if project.active_timeline else storage_remark(profile))
        form.enable_rows(_SIMPLE_ONLY, not project.active_timeline)
        form.message.hint("")

    def take_coverage_from_chain(self) -> None:
        self.form.submit("coverage", lambda: round(coverage_from_chain(self._document.project), 6))
        self.form.message.hint(chain_coverage_remark(self._document.project))

    def take_crew_from_teseo(self) -> None:
        if accepted(dialog := TeseoDialog(self)):
            self.form.submit("crew_factor", lambda: dialog.factor)
