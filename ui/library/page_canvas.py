"""The picture of a PDF's page, with marks on it. The user clicks a cell, or drags a frame."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from engine.sheets.grid import Box
from engine.suppliers.choices import Key
from ui.drawing.theme import LIGHT
from ui.text import tip, tr

_SMALLEST_FRAME = 8
"""In pixels. A shorter drag is a click."""


class Patch(NamedTuple):
    """A cell on the page."""

    key: Key
    box: Box
    colour: str
    is_label: bool
    sign: str
    hint: str


class PageCanvas(QWidget):
    """The page is paper in any theme, so its marks have the light theme's colours."""

    clicked = Signal(object)
    opened = Signal(object)
    """Both with a cell's key."""
    framed = Signal(object)
    """With a box in shares of the page."""

    def __init__(self) -> None:
        super().__init__()
        self.image, self.note = QImage(), ""
        self.patches: list[Patch] = []
        self.frames: list[Box] = []
        self.current: Key | None = None
        self._start: QPointF | None = None
        self._dragged: QRectF | None = None
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName(tr("The page"))

    def rectangle(self, box: Box) -> QRectF:
        box = box.scaled(self.width(), self.height())
        return QRectF(box.left, box.top, box.width, box.height)

    def _patch_at(self, point: QPointF) -> Patch | None:
        return next((p for p in self.patches if self.rectangle(p.box).adjusted(-3, -3, 3, 3).contains(point)), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            painter.fillRect(self.rect(), QColor(LIGHT.paper))
            if self.image.isNull():
                painter.setPen(QColor(LIGHT.muted))
                painter.drawText(self.rect().adjusted(20, 20, -20, 0), Qt.TextFlag.TextWordWrap, self.note)
                return
            painter.drawImage(QRectF(self.rect()), self.image)
            for patch in self.patches:
                self._paint_patch(painter, patch)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(LIGHT.accent), 2, Qt.PenStyle.DashLine))
            for frame in filter(None, (*map(self.rectangle, self.frames), self._dragged)):
                painter.drawRect(frame)

    def _paint_patch(self, painter: QPainter, patch: Patch) -> None:
        """A value is shaded and a label is only outlined, so that they differ by more than colour."""
        area = self.rectangle(patch.box).adjusted(-2, -1.5, 2, 1.5)
        if patch.colour:
            shade = QColor(patch.colour)
            shade.setAlpha(0 if patch.is_label and not patch.sign else 50)
            painter.setBrush(shade)
            painter.setPen(QPen(QColor(patch.colour), 1))
            painter.drawRoundedRect(area, 2, 2)
            painter.drawText(area.bottomRight() + QPointF(2, -2), patch.sign)
        if patch.key == self.current:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(LIGHT.ink), 2))
            painter.drawRect(area.adjusted(-1, -1, 1, 1))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            patch = self._patch_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(patch.hint) if patch else "", self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._start = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        self._dragged = None
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._start is not None:
            self._dragged = QRectF(self._start, event.position()).normalized() & QRectF(self.rect())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        area, self._start, self._dragged = self._dragged, None, None
        if area is not None and min(area.width(), area.height()) >= _SMALLEST_FRAME:
            box = Box(area.left(), area.top(), area.right(), area.bottom())
            self.framed.emit(box.scaled(1 / self.width(), 1 / self.height()))
        elif area is not None and (patch := self._patch_at(event.position())):
            self.clicked.emit(patch.key)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if patch := self._patch_at(event.position()):
            self.opened.emit(patch.key)
