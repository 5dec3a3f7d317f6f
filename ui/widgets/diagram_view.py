"""A chain to look at and not to edit, wrapped to the width that there is."""

import math

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from engine.model import Project
from ui.drawing.diagram import Artist
from ui.drawing.geometry import Diagram, lay_out
from ui.text import tr
from ui.theme import colours

_LEAST_WIDTH = 620


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.project, self.changed, self.diagram = Project(), frozenset[str](), Diagram([], {})

    @property
    def zoom(self) -> float:
        return min(1.0, max(self.width(), 100) / _LEAST_WIDTH)

    def arrange(self) -> None:
        self.diagram = lay_out(self.project, width=(self.width() - 2) / self.zoom, paper=True)
        self.setFixedHeight(min(math.ceil(self.diagram.rect.height() * self.zoom) + 2, 16_000_000))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        artist = Artist(self.project, self.diagram, colours(), {}, self.changed)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            painter.scale(self.zoom, self.zoom)
            exposed = painter.transform().inverted()[0].mapRect(QRectF(event.rect()))
            for lane in self.diagram.lanes:
                if lane.rect.intersects(exposed):
                    artist.lane_with_blocks(painter, lane)


class DiagramView(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.sheet = _Sheet()
        self.setWidget(self.sheet)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or wrapping would oscillate
        self.setAccessibleName(tr("Diagram, with the changed stages marked"))

    def show_project(self, project: Project, changed: frozenset[str]) -> None:
        """It scrolls to the first changed stage."""
        self.sheet.project, self.sheet.changed = project, changed
        self.sheet.arrange()
        QTimer.singleShot(0, self, self._scroll_to_change)

    def _scroll_to_change(self) -> None:
        sheet = self.sheet
        lanes = (lane for lane in sheet.diagram.lanes if any(block.stage.id in sheet.changed for block in lane.blocks))
        self.verticalScrollBar().setValue(next((round(lane.rect.top() * sheet.zoom) for lane in lanes), 0))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._scroll_to_change)
