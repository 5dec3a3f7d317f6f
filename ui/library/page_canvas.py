"""The picture of a PDF's page, with marks on it. The user clicks a number or some words."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from engine.suppliers.box import Box
from engine.suppliers.choices import Key, Passage
from ui.text import tip, tr
from ui.theme import LIGHT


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

    clicked = Signal(object, object)
    """With the passage and the key of the cell that was read there. Either may be None."""
    opened = Signal(object)
    """With a cell's key."""

    def __init__(self) -> None:
        super().__init__()
        self.image, self.note = QImage(), ""
        self.patches: list[Patch] = []
        self.passages: list[Passage] = []
        self.picked: list[Box] = []
        self.current: Box | None = None
        self._hovered: Box | None = None
        self.setMouseTracking(True)
        self.setAccessibleName(tr("The page"))

    def rectangle(self, box: Box) -> QRectF:
        box = box.scaled(self.width(), self.height())
        return QRectF(box.left, box.top, box.width, box.height)

    def _patch_at(self, point: QPointF) -> Patch | None:
        return next((p for p in self.patches if self.rectangle(p.box).adjusted(-3, -3, 3, 3).contains(point)), None)

    def _passage_at(self, point: QPointF) -> Passage | None:
        return next(
            (p for p in self.passages if p.box and self.rectangle(p.box).adjusted(-2, -1, 2, 1).contains(point)), None
        )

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
            for box in self.picked:
                self._paint_patch(painter, Patch((-1, (0, 0)), box, LIGHT.good, False, "", ""))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for outlined, pen in (
                (self._hovered, QPen(QColor(LIGHT.accent), 1)),
                (self.current, QPen(QColor(LIGHT.ink), 2)),
            ):
                if outlined:
                    painter.setPen(pen)
                    painter.drawRect(self.rectangle(outlined).adjusted(-3, -2.5, 3, 2.5))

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

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            patch = self._patch_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(patch.hint) if patch else "", self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        passage = self._passage_at(event.position())
        self.setCursor(Qt.CursorShape.PointingHandCursor if passage else Qt.CursorShape.ArrowCursor)
        if (box := passage.box if passage else None) != self._hovered:
            self._hovered = box
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            passage, patch = self._passage_at(event.position()), self._patch_at(event.position())
            self.current = passage.box if passage else None
            self.update()
            self.clicked.emit(passage, patch.key if patch else None)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if patch := self._patch_at(event.position()):
            self.opened.emit(patch.key)
