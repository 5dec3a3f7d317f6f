"""Pens, shades and the legend, the same on screen and on paper."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from engine.wording.notation import format_figure
from ui.charts.chart import DASHES, INK, Bars, Chart, Curve, HeatMap, Span
from ui.theme import LIGHT, Colours, tinted

_SAMPLE, _GAP = 24.0, 14.0
_HEAT = np.array([[247, 251, 255], [254, 232, 170], [246, 160, 90], [214, 96, 77]])  # darker is worse, in grey too


def colour_of(index: int, colours: Colours) -> str:
    return colours.ink if index == INK else colours.series[index % len(colours.series)]


def pen_of(curve: Curve, colours: Colours) -> QPen:
    pen = QPen(QColor(colour_of(curve.colour, colours)), curve.width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashes := DASHES[curve.dash % len(DASHES)]:
        pen.setDashPattern(list(dashes))
    return pen


def shade_of(item: Span | Bars, colours: Colours) -> QColor:
    """The strengths differ from one colour to the next, so that they can be told apart in grey."""
    strength = (0.4, 0.85)[item.colour % 2] if isinstance(item, Bars) else (0.1, 0.3)[item.colour % 2]
    return tinted(colour_of(item.colour, colours), strength, colours.paper)


def heat_range(field: HeatMap) -> tuple[float, float]:
    positive = field.values[field.values > 0]
    return (float(positive.min()), float(positive.max())) if len(positive) else (1.0, 1.0)


def heat_colours(values: NDArray[np.float64], span: tuple[float, float]) -> NDArray[np.uint8]:
    """RGB on a log scale; grey where there is no value."""
    low, high = np.log10(span)
    level = (np.log10(np.clip(np.nan_to_num(values), *span)) - low) / (high - low or 1)
    rgb = np.stack([np.interp(level, np.linspace(0, 1, len(_HEAT)), _HEAT[:, c]) for c in range(3)], axis=-1)
    return np.where(np.isnan(values)[..., None], 170, rgb).astype(np.uint8)


def _legend_items(chart: Chart) -> Iterator[tuple[str, object]]:
    parts: list[Curve | Bars | Span] = [*chart.curves, *chart.bars, *(span for span in chart.spans if span.ranges)]
    yield from ((part.name, part) for part in parts if part.name)
    if chart.marks:
        yield chart.marks_name, None
    if chart.heat:
        span = heat_range(chart.heat)
        for value in np.geomspace(*span, 4):
            yield format_figure(value), QColor(*heat_colours(np.array(value), span).tolist())


def draw_legend(painter: QPainter | None, chart: Chart, box: QRectF, font: QFont, colours: Colours) -> float:
    """Flows within the box's width, and returns the height used. With no painter, it only measures."""
    metrics = QFontMetricsF(font)
    line, x, y, used = metrics.height() + 2, box.left(), box.top(), False
    for name, item in _legend_items(chart):
        name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, box.width() - _SAMPLE - 6)
        width, used = _SAMPLE + 5 + metrics.horizontalAdvance(name), True
        if x > box.left() and x + width > box.right():
            x, y = box.left(), y + line
        if painter:
            sample = QRectF(x, y + 3, _SAMPLE, line - 6)
            if chart.heat and isinstance(item, Curve):  # a heat map is light in either theme
                painter.fillRect(sample, QColor(LIGHT.paper))
            _draw_sample(painter, item, sample, LIGHT if chart.heat else colours)
            painter.setFont(font)
            painter.setPen(QColor(colours.ink))
            painter.drawText(QPointF(x + _SAMPLE + 5, y + 1 + metrics.ascent()), name)
        x += width + _GAP
    return y + line - box.top() if used else 0.0


def _draw_sample(painter: QPainter, item: object, box: QRectF, colours: Colours) -> None:
    middle = box.center()
    if isinstance(item, Curve):
        if item.width:
            painter.setPen(pen_of(item, colours))
            painter.drawLine(QLineF(box.left(), middle.y(), box.right(), middle.y()))
        if item.points:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour_of(item.colour, colours)))
            painter.drawEllipse(middle, 3, 3)
    elif isinstance(item, Span | Bars | QColor):
        painter.setPen(QPen(QColor(colours.muted), 0.6))
        painter.setBrush(item if isinstance(item, QColor) else shade_of(item, colours))
        painter.drawRect(box.adjusted(6, 0, 0, 0))
    else:
        painter.setPen(QPen(QColor(colours.ink), 1.2))
        painter.drawLine(QLineF(box.right() - 4, box.top(), box.right() - 4, box.bottom()))
    painter.setBrush(Qt.BrushStyle.NoBrush)
