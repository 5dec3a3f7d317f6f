"""A widget that shows one of the drawings that it shares with the report."""

from collections.abc import Callable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ui.theme import Colours, colours


class Painted(QWidget):
    def __init__(self, height: int = 0, draw: Callable[[QPainter, QRectF, Colours], None] | None = None) -> None:
        """With no `height`, it takes the room that there is."""
        super().__init__()
        self._draw = draw
        if height:
            self.setFixedHeight(height)

    def show_drawing(self, draw: Callable[[QPainter, QRectF, Colours], None]) -> None:
        self._draw = draw
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._draw:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setOpacity(1 if self.isEnabled() else 0.35)
                self._draw(painter, QRectF(self.rect()).adjusted(1, 0, -1, 0), colours())
