"""A chain to look at or to pick a device on, wrapped to the width that there is."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QWidget

from engine.editing.channels import in_the_order_of
from engine.model import Project
from ui.drawing.diagram import Artist
from ui.drawing.geometry import Diagram, lay_out
from ui.text import menu_text, tr
from ui.theme import colours
from ui.widgets.builders import action, fill_menu

_LEAST_WIDTH = 620


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.project, self.changed, self.diagram = Project(), frozenset[str](), Diagram([], {})
        self.pick: Callable[[str], object] | None = None
        self.marked: str | None = None
        """A device's tag."""

    @property
    def zoom(self) -> float:
        return min(1.0, max(self.width(), 100) / _LEAST_WIDTH)

    def arrange(self) -> None:
        self.diagram = lay_out(self.project, names=bool(self.pick), width=(self.width() - 2) / self.zoom, paper=True)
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
            painter.setPen(QPen(QColor(colours().accent), 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for box in (box for box, tags in self.tiles() if self.marked in tags) if self.marked else ():
                painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 4, 4)

    def tiles(self) -> Iterator[tuple[QRectF, list[str]]]:
        """Each with its device's tag. In a group, one tile stands for a device of each channel."""
        for block in self.diagram.blocks:
            stage = block.stage
            for tiles, own in zip(block.shape.tiles, stage.channels, strict=False):
                channels = in_the_order_of(stage, 0) if stage.rule.is_group else [own]
                for at, tile in enumerate(tiles):
                    yield tile.translated(block.origin), [channel[at].tag for channel in channels]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        tags = next((tags for box, tags in self.tiles() if box.contains(event.position() / self.zoom)), None)
        if not (self.pick and tags):
            return
        if tags[1:]:
            menu = fill_menu(QMenu(self), (action(self, menu_text(tag), partial(self.pick, tag)) for tag in tags))
            menu.popup(event.globalPosition().toPoint())
        else:
            self.pick(tags[0])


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

    def let_devices_be_picked(self, pick: Callable[[str], object]) -> None:
        """`pick` is given the tag of the one that is clicked."""
        self.sheet.pick = pick
        self.sheet.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(tr("Diagram: click a device"))

    def mark(self, tag: str | None) -> None:
        self.sheet.marked = tag
        self.sheet.update()

    def _scroll_to_change(self) -> None:
        sheet = self.sheet
        lanes = (lane for lane in sheet.diagram.lanes if any(block.stage.id in sheet.changed for block in lane.blocks))
        self.verticalScrollBar().setValue(next((round(lane.rect.top() * sheet.zoom) for lane in lanes), 0))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._scroll_to_change)
