"""Paints the part of the diagram that is in view, from pictures that are kept while they look the same."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from ui.drawing.diagram import Artist

_MOST_PIXELS = 2_000_000
"""Anything larger is painted afresh."""


class Sketch:
    def __init__(self) -> None:
        self._kept: dict[object, tuple[object, QPixmap]] = {}

    def paint(self, painter: QPainter, artist: Artist, exposed: QRectF) -> None:
        """A stage is two pictures, since a new result changes its frame but not its devices, which take longest."""
        before, self._kept = self._kept, {}
        view, ratio = painter.transform(), painter.device().devicePixelRatioF()
        scale = view.m11() * ratio

        def show(key: object, look: object, box: QRectF, draw: Callable[[QPainter], None]) -> None:
            box = box.adjusted(-2, -2, 2, 2)
            if box.width() * box.height() * scale**2 > _MOST_PIXELS:
                painter.setTransform(view)
                return draw(painter)
            kept = before.get(key)
            if not kept or kept[0] != (look, scale):
                picture = QPixmap((box.size() * scale).toSize())
                picture.fill(Qt.GlobalColor.transparent)
                with QPainter(picture) as own:
                    own.setRenderHints(painter.renderHints())
                    own.scale(scale, scale)
                    own.translate(-box.topLeft())
                    draw(own)
                picture.setDevicePixelRatio(ratio)
                kept = (look, scale), picture
            self._kept[key] = kept
            painter.resetTransform()
            return painter.drawPixmap(view.map(box.topLeft()).toPoint(), kept[1])

        for lane in (lane for lane in artist.diagram.lanes if lane.rect.intersects(exposed)):
            show((lane.function, lane.first), artist.look_of_lane(lane), lane.rect, partial(artist.lane, lane=lane))
            for block in lane.blocks:
                show((block.place, 0), artist.look_of_frame(block), block.frame, partial(artist.frame, block=block))
                show(block.place, artist.look_of_contents(block), block.frame, partial(artist.contents, block=block))
        painter.setTransform(view)
