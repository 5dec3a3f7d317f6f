"""Draws the seven-state graph, for the Markov view and the report."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.markov.linalg import Array
from engine.wording.labels import STATE_NAMES
from engine.wording.notation import format_figure
from ui.drawing.geometry import text_width
from ui.text import tr
from ui.theme import Colours, drawing_font, tinted

GRAPH_SIZE = QSizeF(860, 330)
_NODES = [QPointF(70, 165), *(QPointF(360, y) for y in (60, 130, 200, 270)), QPointF(780, 85), QPointF(780, 245)]
_NODE = QSizeF(122, 46)


def draw_graph(q: Array, painter: QPainter, room: QRectF, theme: Colours) -> None:
    """Scaled to fit. The stops straight from state 1 go round the outside."""
    scale = min(room.width() / GRAPH_SIZE.width(), room.height() / GRAPH_SIZE.height(), 1.5)
    painter.fillRect(room, QColor(theme.paper))
    painter.translate(room.center() - QRectF(QPointF(), GRAPH_SIZE * scale).center())
    painter.scale(scale, scale)
    boxes = [QRectF(centre - QPointF(_NODE.width(), _NODE.height()) / 2, _NODE) for centre in _NODES]
    labels = []
    for source, target in ((i, j) for i in range(5) for j in range(1, 7) if i != j and q[i, j] > 0):
        start, end = boxes[source], boxes[target]
        if source == 0 and target > 4:
            y, top = (12.0, True) if target == 5 else (318.0, False)
            ends = [QPointF(box.center().x(), box.top() if top else box.bottom()) for box in (start, end)]
            points, along = [ends[0], QPointF(ends[0].x(), y), QPointF(ends[1].x(), y), ends[1]], 0.2
        else:
            out = (target - 2.5) * 9 if source == 0 else (target - 5.5) * 22
            into = 0 if source == 0 else (source - 2.5) * 10
            points = [QPointF(start.right(), start.center().y() + out), QPointF(end.left(), end.center().y() + into)]
            along = 0.62 if source == 0 else 0.13
        last = QLineF(points[-1], points[-2])
        last.setLength(9)
        side = QPointF(-last.dy(), last.dx()) * 0.4
        painter.setPen(QPen(QColor(theme.muted), 1.1))
        painter.drawPolyline(points)
        painter.setBrush(QColor(theme.muted))
        painter.drawPolygon([last.p1(), last.p2() + side, last.p2() - side])
        carrier = QLineF(*points[1:3]) if len(points) > 2 else QLineF(*points)
        labels.append((carrier.pointAt(along), format_figure(float(q[source, target]))))
    painter.setFont(drawing_font(11))
    for centre, text in labels:
        box = QRectF(centre.x() - text_width(text) / 2 - 2, centre.y() - 7, text_width(text) + 4, 14)
        painter.fillRect(box, QColor(theme.paper))
        painter.setPen(QColor(theme.ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    for number, (box, name) in enumerate(zip(boxes, STATE_NAMES, strict=True), 1):
        tone = theme.good if number == 1 else theme.caution if number < 6 else theme.bad
        painter.setPen(QPen(QColor(tone), 2.2 if number > 5 else 1.1))
        painter.setBrush(tinted(tone, 0.12, theme.paper))
        painter.drawRoundedRect(box, 12, 12)
        painter.setPen(QColor(theme.ink))
        painter.drawText(
            box.adjusted(3, 0, -3, 0),
            int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap),
            f"{number}  {tr(name)}",
        )
    painter.setBrush(Qt.BrushStyle.NoBrush)
