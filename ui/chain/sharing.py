"""A copy of a function or a backup for it, with the question of which stages the two share."""

from collections.abc import Container

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from engine.editing import edits
from engine.editing.edits import Place, backed_up_by, usually_shared
from engine.model import Project
from engine.wording.notation import named
from ui.chain.controller import Controller
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import column
from ui.widgets.dialogs import accepted, ok_cancel


class SharingDialog(QDialog):
    def __init__(
        self, parent: QWidget, project: Project, index: int, usual: Container[str], words: tuple[str, str, str]
    ) -> None:
        """The `usual` stages are ticked at first. `words` are the title, the question and the button's."""
        super().__init__(parent)
        title, text, ok_text = words
        self.setWindowTitle(title)
        stages, components = project.stages_by_id(), project.components_by_id()
        self.stages = QListWidget()
        self.stages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for stage in (stages[key] for key in project.functions[index].stages):
            parts = named(dict.fromkeys(components[device.component].name for device in stage.devices), 2)
            item = QListWidgetItem(f"{stage.id} ({tr(stage.role)})  {parts}", self.stages)
            item.setData(Qt.ItemDataRole.UserRole, stage.id)
            item.setCheckState(Qt.CheckState.Checked if stage.id in usual else Qt.CheckState.Unchecked)
        buttons, self.ok = ok_cancel(self, ok_text)
        self.setLayout(column(label(text, wrap=True), (self.stages, 1), buttons, margin=WIDE))
        self.resize(560, 320)

    @property
    def shared(self) -> list[str]:
        items = map(self.stages.item, range(self.stages.count()))
        return [item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked]


def duplicate_function(parent: QWidget, controller: Controller) -> bool:
    """False if the user thought better of it."""
    index = controller.current.function or 0 if controller.current else 0
    text = tr(
        "Tick what both functions really share, such as the PLC or a supply. A shared stage is one piece of "
        "equipment, and counts once. The copy gets its own of the rest."
    )
    words = tr("Duplicate the function"), text, tr("Duplicate")
    dialog = SharingDialog(parent, controller.project, index, usually_shared(controller.project, index), words)
    if done := accepted(dialog):
        controller.duplicate_function(dialog.shared)
    return done


def add_backup(parent: QWidget, controller: Controller) -> None:
    """For the selected function, or for the one that it backs up."""
    project = controller.project
    index = backed_up_by(project, controller.current.function or 0 if controller.current else 0)
    function, stages = project.functions[index], project.stages_by_id()
    text = tr(
        "A backup, such as a hand pump, stands in when '{}' stops. Tick every stage that it needs too, such as the "
        "cylinder and its hoses: a stop there stops both. Leaving one out flatters the result.\n\n"
        "All actuators are ticked to begin with: untick those that it replaces. Then add its own parts to its lane."
    ).format(function.name[:80])
    actuators = [key for key in function.stages if stages[key].role == "actuator"]
    dialog = SharingDialog(parent, project, index, actuators, (tr("Add a backup"), text, tr("Add the backup")))
    if accepted(dialog):
        controller.run(
            tr("Add a backup"), lambda p: (edits.add_backup(p, index, dialog.shared), Place(len(p.functions)))
        )
