"""Draws a chart as vectors with a painter: for the report, and for saving as SVG or PNG. It needs no widget."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from engine.markov.linalg import Array
from ui.charts.chart import Chart, Curve, HeatMap, thinned
from ui.charts.style import colour_of, draw_legend, heat_colours, heat_range, pen_of, shade_of
from ui.drawing.pictures import Drawing
from ui.theme import BODY, LIGHT, SMALL, drawing_font

Ranges = tuple[tuple[float, float], tuple[float, float]]


def chart_drawing(chart: Chart, size: QSizeF, ranges: Ranges | None = None) -> Drawing:
    def paint(painter: QPainter) -> None:
        box = QRectF(QPointF(0, 0), size)
        painter.fillRect(box, QColor(LIGHT.paper))
        draw_chart(painter, chart, box.adjusted(8, 6, -8, -6), ranges)

    return size, paint


def draw_chart(painter: QPainter, chart: Chart, box: QRectF, ranges: Ranges | None = None) -> None:
    painter.save()
    _Canvas(painter, chart, box, ranges or (chart.extent(False), chart.extent(True))).draw()
    painter.restore()


class _Canvas:
    def __init__(self, painter: QPainter, chart: Chart, box: QRectF, ranges: Ranges) -> None:
        self.painter, self.chart, self.box = painter, chart, box
        self.across, self.up = ranges
        self.font = drawing_font(SMALL)
        self.metrics = QFontMetricsF(self.font)
        self.legend = QRectF(box.left(), box.top() + 18, box.width(), 0)
        top = self.legend.top() + draw_legend(None, chart, self.legend, self.font, LIGHT) + 6
        self.y_ticks = chart.y.ticks(*self.up, max(3, int((box.bottom() - top) / 38)))
        left = box.left() + 22 + max((self.metrics.horizontalAdvance(text) for _, text in self.y_ticks), default=0)
        self.plot = QRectF(left, top, box.right() - left - 12, box.bottom() - top - 32)

    def x(self, place: Array | float) -> Array:
        low, high = self.across
        return self.plot.left() + np.clip((place - np.float64(low)) / (high - low), -50, 50) * self.plot.width()

    def y(self, place: Array | float) -> Array:
        low, high = self.up
        return self.plot.bottom() - np.clip((place - np.float64(low)) / (high - low), -50, 50) * self.plot.height()

    def at(self, x: float, y: float) -> QPointF:
        return QPointF(float(self.x(self.chart.x.placed(x))), float(self.y(self.chart.y.placed(y))))

    def text(self, text: str, at: QPointF, anchor: tuple[float, float], *, inside: bool = False) -> None:
        width, height = self.metrics.horizontalAdvance(text), self.metrics.height()
        left, top = at.x() - anchor[0] * width, at.y() - anchor[1] * height
        if inside:
            left = max(self.plot.left() + 2, min(left, self.plot.right() - width - 2))
            top = max(self.plot.top(), min(top, self.plot.bottom() - height))
            if not self.chart.heat:
                self.painter.fillRect(QRectF(left, top + 1, width, height - 2), QColor(LIGHT.paper))
        self.painter.setFont(self.font)
        self.painter.setPen(QColor(LIGHT.ink))
        self.painter.drawText(QPointF(left, top + self.metrics.ascent()), text)

    def line(self, line: QLineF, colour: str, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self.painter.setPen(QPen(QColor(colour), width, style))
        self.painter.drawLine(line)

    def draw(self) -> None:
        painter, chart, plot = self.painter, self.chart, self.plot
        painter.setFont(drawing_font(BODY, True))
        painter.setPen(QColor(LIGHT.ink))
        title = painter.fontMetrics().elidedText(chart.title, Qt.TextElideMode.ElideRight, int(self.box.width()))
        painter.drawText(QPointF(self.box.left(), self.box.top() + 11), title)
        draw_legend(painter, chart, self.legend, self.font, LIGHT)
        for span in chart.spans:
            for start, end in span.ranges:
                left, right = float(self.x(start)), float(self.x(end))
                shaded = QRectF(left, plot.top(), max(right - left, 1.5), plot.height())
                painter.fillRect(shaded.intersected(plot), shade_of(span, LIGHT))
        self._axes()
        if chart.heat:
            self._heat(chart.heat)
        for bars in chart.bars:
            for left, right, bottom, top in bars.boxes:
                bar = QRectF(self.at(left, top), self.at(right, bottom)).normalized()
                painter.fillRect(bar.intersected(plot), shade_of(bars, LIGHT))
        painter.save()
        painter.setClipRect(plot.adjusted(-3, -3, 3, 3))
        for x in np.unique(self.x(np.array(chart.marks)).round(0)).tolist():
            self.line(QLineF(x, plot.bottom(), x, plot.bottom() - 6), LIGHT.ink, 0.9)
        for curve in chart.curves:
            self._curve(curve)
        painter.restore()
        self._annotations()
        painter.setPen(QPen(QColor(LIGHT.muted), 0.8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(plot)

    def _axes(self) -> None:
        plot, chart = self.plot, self.chart
        for place, text in self.y_ticks:
            y = float(self.y(place))
            self.line(QLineF(plot.left() - 3, y, plot.right(), y), "#dde1e6", 0.6)
            self.text(text, QPointF(plot.left() - 5, y), (1, 0.5))
        for place, text in chart.x.ticks(*self.across, max(3, int(plot.width() / 55))):
            x = float(self.x(place))
            self.line(QLineF(x, plot.top(), x, plot.bottom() + 3), "#dde1e6", 0.6)
            self.text(text, QPointF(x, plot.bottom() + 4), (0.5, 0))
        self.text(chart.x.title, QPointF(plot.center().x(), self.box.bottom()), (0.5, 1))
        self.painter.save()
        self.painter.translate(self.box.left(), plot.center().y())
        self.painter.rotate(-90)
        self.text(chart.y.title, QPointF(0, 0), (0.5, 0))
        self.painter.restore()

    def _heat(self, heat: HeatMap) -> None:
        colours = heat_colours(heat.values, heat_range(heat))
        half_x, half_y = (heat.x[1] - heat.x[0]) / 2, (heat.y[1] - heat.y[0]) / 2
        for i, j in np.ndindex(heat.values.shape):
            corners = self.at(heat.x[i] - half_x, heat.y[j] + half_y), self.at(heat.x[i] + half_x, heat.y[j] - half_y)
            cell = QRectF(*corners).normalized().adjusted(0, -0.5, 0.5, 0).intersected(self.plot)
            self.painter.fillRect(cell, QColor(*colours[i, j].tolist()))

    def _curve(self, curve: Curve) -> None:
        x, y = thinned(self.chart.x.placed(curve.x), self.chart.y.placed(curve.y))
        points = np.stack([self.x(x), self.y(y)], axis=-1)
        known = np.isfinite(points.sum(1))
        for part in np.split(np.arange(len(points)), np.flatnonzero(~known)):
            run = [QPointF(*point) for point in points[part[known[part]]].tolist()]
            if curve.width and len(run) > 1:
                self.painter.setPen(pen_of(replace(curve, width=curve.width * 0.75), LIGHT))
                self.painter.drawPolyline(run)
            self.painter.setPen(Qt.PenStyle.NoPen)
            self.painter.setBrush(QColor(colour_of(curve.colour, LIGHT)))
            for point in run if curve.points and len(points) <= 200 else ():
                self.painter.drawEllipse(point, *(2 * [2.0 if curve.width else 4.0]))
            self.painter.setBrush(Qt.BrushStyle.NoBrush)

    def _annotations(self) -> None:
        plot, chart = self.plot, self.chart
        for rule in chart.rules:
            point = self.at(rule.value, rule.value)
            if rule.vertical and plot.left() <= point.x() <= plot.right():
                self.line(
                    QLineF(point.x(), plot.top(), point.x(), plot.bottom()), LIGHT.muted, 0.9, Qt.PenStyle.DashLine
                )
                self.text(rule.text, QPointF(point.x() + 4, plot.top() + 2), (0, 0), inside=True)
            elif not rule.vertical and plot.top() <= point.y() <= plot.bottom():
                self.line(
                    QLineF(plot.left(), point.y(), plot.right(), point.y()), LIGHT.muted, 0.9, Qt.PenStyle.DashLine
                )
                self.text(rule.text, QPointF(plot.left() + 4, point.y() + 1), (0, 0), inside=True)
        for note in chart.notes:
            if plot.adjusted(-1, -1, 1, 1).contains(point := self.at(note.x, note.y)):
                self.text(note.text, point, note.anchor, inside=True)
