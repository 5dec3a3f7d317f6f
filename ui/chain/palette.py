"""The components to drag into the diagram, with buttons that do the same by keyboard."""

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QDrag, QShowEvent
from PySide6.QtWidgets import QGridLayout, QListView, QWidget

from engine.editing.symbols import symbol_of
from ui.chain.controller import Controller
from ui.chain.view import component_mime
from ui.drawing.symbols import symbol_icon
from ui.library.picker import ComponentList, EntryModel
from ui.text import tr
from ui.theme import TIGHT, colours
from ui.widgets.builders import action, button, column


class _DragList(QListView):
    def startDrag(self, supported: Qt.DropAction) -> None:
        index, model = self.currentIndex(), self.model()
        if index.isValid() and isinstance(model, EntryModel):
            drag = QDrag(self)
            drag.setMimeData(component_mime(part := model.entries[index.row()].component))
            drag.setPixmap(symbol_icon(symbol_of(part), colours().ink).pixmap(QSize(28, 28)))
            drag.setHotSpot(QPoint(-10, -10))  # clear of the target under the pointer
            drag.exec(Qt.DropAction.CopyAction | Qt.DropAction.MoveAction, Qt.DropAction.CopyAction)


class Palette(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller, document = controller, controller.document
        self._components: object = None
        self.list = ComponentList(document, _DragList())
        self.list.view.setDragEnabled(True)
        self.list.chosen.connect(controller.add)
        buttons = QGridLayout()
        buttons.setSpacing(TIGHT)
        self.buttons = {}
        for number, (how, text, hint) in enumerate(
            (
                ("stage", tr("New stage"), tr("Add it as a stage, where its role belongs in the chain")),
                (
                    "series",
                    tr("In series"),
                    tr("Add it to the selected channel, or to every channel of the selected stage"),
                ),
                ("parallel", tr("Redundant"), tr("Add it as a spare or a further channel of the selected stage")),
                ("replace", tr("Replace"), tr("Give it to the selected device, as dropping it on the device does")),
            )
        ):
            keys = f"Alt+{number + 1}"
            self.buttons[how] = button(text, lambda how=how: self._add(how), f"{hint} ({keys})")  # type: ignore[misc]
            action(self, text, self.buttons[how].click, keys)
            buttons.addWidget(self.buttons[how], number // 2, number % 2)
        self.setLayout(column((self.list, 1), buttons, spacing=TIGHT))
        document.changed.connect(self._follow_project)
        document.opened.connect(self.list.start_over)
        document.opened.connect(self._follow_library)
        document.library.changed.connect(self._follow_library)
        controller.selection_changed.connect(self._enable)
        self._follow_project()

    def _add(self, how: str) -> None:
        if self.list.current:
            self._controller.add(self.list.current, how)

    def _enable(self) -> None:
        depth = self._controller.current.depth if self._controller.current else 0
        for how, least in (("series", 1), ("parallel", 1), ("replace", 3)):
            self.buttons[how].setEnabled(depth >= least)

    def _follow_project(self) -> None:
        self._enable()
        if self.isVisible() and self._components != (components := self._controller.project.components):
            self._components = components
            self.list.refresh()

    def _follow_library(self) -> None:
        self._components = None
        self._follow_project()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_project()
