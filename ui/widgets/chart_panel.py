"""Shows a chart with pyqtgraph: zoom, a cursor read-out, copy and save."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ui.charts.chart import Axis, Chart, HeatMap, Span, thinned
from ui.charts.painting import chart_drawing
from ui.charts.style import colour_of, draw_legend, heat_colours, heat_range, pen_of, shade_of
from ui.drawing.pictures import Drawing
from ui.text import escaped, label, tip, tr
from ui.theme import LIGHT, colours
from ui.widgets.builders import action, column, row
from ui.widgets.exporting import Exports


class _AxisItem(pg.AxisItem):
    """Its ticks are the chart's own. pyqtgraph's automatic SI prefix would show 1e-4 as 0.1."""

    def __init__(self, side: str) -> None:
        self.axis, self._texts = Axis(""), dict[float, str]()
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, hideOverlappingLabels=False, textFillLimits=[(0, 2.0)])
        self.setGrid(45)
        self.setZValue(-5)

    def boundingRect(self) -> QRectF:
        """With room for the texts at either end, which pyqtgraph would otherwise leave out."""
        room = (0, 10) if self.orientation == "left" else (14, 0)
        return super().boundingRect().adjusted(-room[0], -room[1], *room)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        self._texts = dict(self.axis.ticks(low, high, max(3, int(size / (28 if self.orientation == "left" else 62)))))
        return [(1.0, list(self._texts))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._texts.get(value, "") for value in values]


class _Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart("", Axis(""), Axis(""))

    def fit(self) -> None:
        box = QRectF(self.rect())
        self.setFixedHeight(math.ceil(draw_legend(None, self.chart, box, self.font(), colours())))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_legend(painter, self.chart, QRectF(self.rect()), self.font(), colours())


class ChartPanel(QWidget):
    hovered = Signal(object)
    """The point (x, y) under the cursor, or None."""
    clicked = Signal(int)
    """The point of the first curve that is nearest to a click."""

    def __init__(self, *, legend: bool = True, readout: bool = True) -> None:
        super().__init__()
        self.chart = Chart("", Axis(""), Axis(""))
        self._zoomed = False
        self.axes = {side: _AxisItem(side) for side in ("left", "bottom")}
        self.plot = pg.PlotWidget(axisItems=self.axes, enableMenu=False)
        self.plot.setMinimumSize(180, 170)
        self.plot.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)  # or a page would scroll
        self.plot.setAntialiasing(True)
        self.plot.hideButtons()
        self.plot.getPlotItem().layout.setContentsMargins(2, 8, 14, 2)
        self._box = self.plot.getViewBox()
        self._box.disableAutoRange()
        self._box.sigRangeChangedManually.connect(self._mark_zoomed)
        self._cursor = pg.InfiniteLine()
        self._title, self._legend, self.readout = label(bold=True), _Legend(), label(muted=True)
        for text in (self._title, self.readout):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._click)

        self.exports = Exports(self.plot, lambda: self.chart.title, self.drawing, lambda: self.chart.table())
        self.exports.copies[0].setShortcuts(QKeySequence.StandardKey.Copy)
        action(self.plot, tr("Zoom in"), lambda: self._zoom(0.7), "+", local=True)
        action(self.plot, tr("Zoom out"), lambda: self._zoom(1 / 0.7), "-", local=True)
        action(self.plot, tr("Show all"), self.reset_zoom, "0", local=True)
        self.plot.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        export = self.exports.button()
        self.setLayout(column(row((self._title, 1), export), self._legend, (self.plot, 1), self.readout, spacing=2))
        self._legend.setVisible(legend)
        self.readout.setVisible(readout)

    def show_chart(self, chart: Chart) -> None:
        """A zoom is kept while the axes stay the same, so that an edit can be watched up close."""
        before = self.chart
        same_axes = (before.title, before.x.title, before.y.title, before.y.log) == (
            (chart.title, chart.x.title, chart.y.title, chart.y.log)
        )
        self.chart = self._legend.chart = chart
        self._title.setText(chart.title)
        self._title.setToolTip(tip(chart.title))
        self.plot.setAccessibleName(chart.title)
        self._legend.fit()
        self._draw(chart)
        lines = 2 if sum(bool(curve.name) for curve in chart.curves) > 4 else 1
        self.readout.setWordWrap(lines > 1)
        self.readout.setFixedHeight(lines * self.fontMetrics().lineSpacing())
        self.readout.setText(tr("Point to read, scroll to zoom, double-click for all."))
        if not (same_axes and self._zoomed):
            self.reset_zoom()

    def link_x(self, other: "ChartPanel") -> None:
        """Zooming either along x zooms both."""
        for source, follower in ((self._box, other._box), (other._box, self._box)):
            source.sigXRangeChanged.connect(lambda _, span, box=follower: box.setXRange(*span, padding=0))

    def reset_zoom(self) -> None:
        self._zoomed = False
        self._box.setRange(xRange=self.chart.extent(False), yRange=self.chart.extent(True), padding=0.008)

    def _mark_zoomed(self) -> None:
        self._zoomed = True

    def _zoom(self, factor: float) -> None:
        self._mark_zoomed()
        self._box.scaleBy((factor, factor))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw(self.chart)
        elif event.type() == QEvent.Type.EnabledChange:
            self._box.setOpacity(1.0 if self.isEnabled() else 0.35)
        super().changeEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)
        self.show_cursor(None)

    def _add(self, item: Any, z: float = 0) -> None:
        item.setZValue(z)
        self.plot.addItem(item, ignoreBounds=True)

    def _draw(self, chart: Chart) -> None:
        theme = colours()
        self.plot.clear()
        self.plot.setBackground(theme.paper)
        for item, axis in ((self.axes["left"], chart.y), (self.axes["bottom"], chart.x)):
            item.axis = axis
            item.setPen(theme.muted)
            item.setTextPen(theme.ink)
            item.setLabel(escaped(axis.title), color=theme.ink)
        widest = max(map(self.fontMetrics().horizontalAdvance, chart.y.names or []), default=0)
        self.axes["left"].setWidth(widest + 16 if widest else None)
        for span in chart.spans:
            self._shade(span)
        if chart.heat:
            self._heat(chart.heat)
        for bars in (bars for bars in chart.bars if bars.boxes):
            left, right, bottom, top = np.array(bars.boxes).T
            sides = {"x0": chart.x.placed(left), "x1": chart.x.placed(right), "y0": bottom, "y1": top}
            self._add(pg.BarGraphItem(**sides, brush=shade_of(bars, theme), pen=pg.mkPen(None)))
        if chart.marks:
            self._add(pg.VTickGroup(chart.marks[:: 1 + len(chart.marks) // 2000], [0, 0.035], pg.mkPen(theme.ink)))
        on_top = LIGHT if chart.heat else theme  # the heat map is light in either theme
        for curve in chart.curves:
            x, y = thinned(chart.x.placed(curve.x), chart.y.placed(curve.y), 6000)
            if curve.width and np.isfinite(y).any():
                pen = pen_of(curve, on_top)
                pen.setCosmetic(True)
                if len(x) > 1500:  # wide lines are slow to draw
                    pen.setWidthF(1)
                line = pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=True)
                line.setSegmentedLineMode("off")
                self._add(line, 2)
            if curve.points and len(x) <= 200 and (known := np.isfinite(y)).any():
                brush, size = colour_of(curve.colour, on_top), 5 if curve.width else 10
                self._add(pg.ScatterPlotItem(x[known], y[known], size=size, brush=brush, pen=None), 4.5)
        backing = QColor(theme.paper)
        backing.setAlpha(170)
        for rule in chart.rules:
            if math.isfinite(place := float((chart.x if rule.vertical else chart.y).placed(rule.value))):
                pen = pg.mkPen(theme.muted, style=Qt.PenStyle.DashLine)
                options = {
                    "position": 1.0 if rule.vertical else 0.0,
                    "color": theme.muted,
                    "fill": backing,
                    "anchors": [(0, 0), (1, 0) if rule.vertical else (0, 0)],
                }
                self._add(
                    pg.InfiniteLine(place, 90 if rule.vertical else 0, pen, label=rule.text, labelOpts=options), 4
                )
        for note in chart.notes:
            place_x, place_y = float(chart.x.placed(note.x)), float(chart.y.placed(note.y))
            if math.isfinite(place_x + place_y):
                text = pg.TextItem(note.text, on_top.ink, anchor=note.anchor, fill=None if chart.heat else backing)
                text.setPos(place_x, place_y)
                self._add(text, 4)
        self._cursor.setPen(pg.mkPen(theme.muted, style=Qt.PenStyle.DotLine))
        self._cursor.hide()
        self._add(self._cursor, 5)

    def _shade(self, span: Span) -> None:
        shade = shade_of(span, colours())
        for start, end in span.ranges[:200]:
            self._add(pg.LinearRegionItem((start, end), brush=shade, pen=pg.mkPen(shade, width=2), movable=False), -10)

    def _heat(self, heat: HeatMap) -> None:
        image = pg.ImageItem(heat_colours(heat.values, heat_range(heat)), levels=(0, 255), axisOrder="col-major")
        step_x, step_y = heat.x[1] - heat.x[0], heat.y[1] - heat.y[0]
        image.setRect(heat.x[0] - step_x / 2, heat.y[0] - step_y / 2, step_x * len(heat.x), step_y * len(heat.y))
        self._add(image, -10)

    def _hover(self, position: QPointF) -> None:
        if self._box.sceneBoundingRect().contains(position):
            at = self._box.mapSceneToView(position)
            point = self.chart.x.value_at(at.x()), self.chart.y.value_at(at.y())
            self.show_cursor(point)
            self.hovered.emit(point)

    def _click(self, event: Any) -> None:
        if event.double():
            self.reset_zoom()
        elif self.chart.curves and len((curve := self.chart.curves[0]).x):
            at, (wide, high) = self._box.mapSceneToView(event.scenePos()), self._box.viewPixelSize()
            apart = np.hypot(
                (self.chart.x.placed(curve.x) - at.x()) / wide, (self.chart.y.placed(curve.y) - at.y()) / high
            )
            self.clicked.emit(int(np.nan_to_num(apart, nan=np.inf).argmin()))

    def show_cursor(self, point: tuple[float, float] | None) -> None:
        self._cursor.setVisible(point is not None)
        if point:
            self._cursor.setPos(float(self.chart.x.placed(point[0])))
            self.readout.setText(self.chart.reading(*point))

    def drawing(self) -> Drawing:
        """What is in view, on white whatever the theme."""
        (left, right), (bottom, top) = self._box.viewRange()
        return chart_drawing(self.chart, QSizeF(800, 460), ((left, right), (bottom, top)))
