"""Duplicating a function, with the question of what the copy shares."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from engine.editing.edits import usually_shared
from engine.model import Project
from engine.wording.notation import named
from ui.chain.controller import Controller
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import column
from ui.widgets.dialogs import accepted, ok_cancel


class SharingDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, index: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Duplicate the function"))
        stages, components, usual = project.stages_by_id(), project.components_by_id(), usually_shared(project, index)
        self.stages = QListWidget()
        for stage in (stages[key] for key in project.functions[index].stages):
            parts = named(dict.fromkeys(components[device.component].name for device in stage.devices), 2)
            item = QListWidgetItem(f"{stage.id} ({tr(stage.role)})  {parts}", self.stages)
            item.setData(Qt.ItemDataRole.UserRole, stage.id)
            item.setCheckState(Qt.CheckState.Checked if stage.id in usual else Qt.CheckState.Unchecked)
        text = tr(
            "Tick what both functions really share, such as the PLC or a supply. A shared stage is one piece of "
            "equipment, and counts once. The copy gets its own of the rest."
        )
        buttons, self.ok = ok_cancel(self, tr("Duplicate"))
        self.setLayout(column(label(text, wrap=True), (self.stages, 1), buttons, margin=WIDE))
        self.resize(560, 320)

    @property
    def shared(self) -> list[str]:
        items = map(self.stages.item, range(self.stages.count()))
        return [item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked]


def duplicate_function(parent: QWidget, controller: Controller) -> bool:
    """False if the user thought better of it."""
    index = controller.current.function or 0 if controller.current else 0
    dialog = SharingDialog(parent, controller.project, index)
    if done := accepted(dialog):
        controller.duplicate_function(dialog.shared)
    return done
