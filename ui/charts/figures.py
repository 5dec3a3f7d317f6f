"""Two drawings that the window and the report share: the scale of MSIL bands, and the bar of a timeline."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from engine.model import Timeline
from engine.model.classes import MSIL_BOUNDS, msil_name
from engine.model.limits import HOURS_PER_DAY
from engine.model.timeline import written_out
from engine.studies.results import Analysis
from engine.wording.notation import format_figure
from ui.charts.chart import Axis
from ui.text import tr
from ui.theme import BODY, SMALL, Colours, drawing_font, tinted

BAND_SCALE_HEIGHT = 78
TIMELINE_BAR_HEIGHT = 84
_BEST, _WORST = -7, -2  # the powers of ten at the ends of the scale


def _centred(painter: QPainter, text: str, x: float, baseline: float, box: QRectF) -> None:
    width = QFontMetricsF(painter.font()).horizontalAdvance(text)
    painter.drawText(QPointF(max(box.left(), min(x - width / 2, box.right() - width)), baseline), text)


def draw_band_scale(painter: QPainter, box: QRectF, analysis: Analysis, colours: Colours) -> None:
    """The published figure is marked from above and the continuous one from below."""

    def x_of(figure: float) -> float:
        power = min(max(math.log10(figure) if figure else _BEST, _BEST), _WORST)
        return box.left() + (power - _BEST) / (_WORST - _BEST) * box.width()

    band = QRectF(box.left(), box.top() + 22, box.width() / 5, 34)
    for index, msil in enumerate(range(4, -1, -1)):
        cell, target = band.translated(index * band.width(), 0), analysis.verdict.target_msil
        painter.setPen(QPen(QColor(colours.muted), 0.8))
        painter.setBrush(tinted(colours.good, 0.2, colours.paper) if msil >= target else QColor(colours.paper))
        painter.drawRect(cell)
        painter.setPen(QColor(colours.ink))
        painter.setFont(drawing_font(BODY, msil == analysis.verdict.msil))
        _centred(painter, msil_name(msil), cell.center().x(), cell.top() + 14, box)
        painter.setFont(drawing_font(SMALL))
        bound = f"< {format_figure(MSIL_BOUNDS[msil], 1)}" if msil else f"≥ {format_figure(MSIL_BOUNDS[1], 1)}"
        _centred(painter, bound + (tr(", target") if msil == target else ""), cell.center().x(), cell.top() + 28, box)
    for name, result, edge, way, colour in (
        ("published", analysis.published, band.top(), -1, colours.series[1]),
        ("continuous", analysis.continuous, band.bottom(), 1, colours.series[0]),
    ):
        if result:
            x = x_of(result.pfm_avg)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawPolygon(
                [QPointF(x, edge - 2 * way), QPointF(x - 5, edge + 7 * way), QPointF(x + 5, edge + 7 * way)]
            )
            painter.setPen(QColor(colours.ink))
            painter.setFont(drawing_font(BODY, name == analysis.verdict.method))
            _centred(
                painter,
                f"{tr(name).capitalize()} {format_figure(result.pfm_avg)}",
                x,
                edge + (19 if way > 0 else -10),
                box,
            )
    painter.setBrush(Qt.BrushStyle.NoBrush)


def draw_timeline_bar(painter: QPainter, box: QRectF, timeline: Timeline, colours: Colours) -> None:
    """Storage is shaded by its factor, tests are ticks, and missions (M) and overhauls (O) stand out above."""
    whole = timeline.hours or 1.0
    bar = QRectF(box.left() + 8, box.top() + 24, box.width() - 16, 22)
    phases = list(written_out(timeline.phases))
    factors = sorted({phase.factor or 0.0 for phase in phases if phase.kind == "storage"})
    shades = {
        f: tinted(colours.series[0], 0.15 + 0.3 * i / max(len(factors) - 1, 1), colours.paper)
        for i, f in enumerate(factors)
    }
    events, ticks, hours, drawn_to = [], set(), 0.0, -1.0
    for phase in phases:
        left, width = bar.left() + hours / whole * bar.width(), phase.hours / whole * bar.width()
        if phase.kind == "storage" and left + width > drawn_to:
            drawn_to = min(left + max(width + 0.5, 1), bar.right())
            painter.fillRect(QRectF(left, bar.top(), drawn_to - left, bar.height()), shades[phase.factor or 0.0])
        elif phase.kind == "test":
            ticks.add(round(left * 2) / 2)
        elif phase.kind != "storage":
            events.append((phase.kind, left, max(width, 3.0)))
        hours += phase.hours
    painter.setPen(QPen(QColor(colours.muted), 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(bar)
    painter.drawLines([QLineF(x, bar.bottom() - 8, x, bar.bottom()) for x in ticks])
    missions, free = 0, -math.inf
    for kind, left, width in events:
        missions += kind == "mission"
        painter.fillRect(
            QRectF(left, bar.top() - 6, width, bar.height() + 6), QColor(colours.series[1 if kind == "mission" else 2])
        )
        text = f"M{missions}" if kind == "mission" else "O"
        painter.setFont(drawing_font(SMALL, True))
        painter.setPen(QColor(colours.ink))
        half = QFontMetricsF(painter.font()).horizontalAdvance(text) / 2 + 2
        x = max(left + width / 2, free + half)
        if x - left - width / 2 < 20:
            _centred(painter, text, x, bar.top() - 9, box)
            free = x + half
    painter.setFont(drawing_font(SMALL))
    painter.setPen(QColor(colours.muted))
    days = whole / HOURS_PER_DAY
    for day, text in Axis("").ticks(0, days, max(2, int(bar.width() / 80))):
        _centred(painter, text, bar.left() + day / days * bar.width(), bar.bottom() + 14, box)
    key = tr("Days from new. Shaded: storage, stronger for a higher factor. Ticks: tests. M: mission. O: overhaul.")
    _centred(painter, key, box.center().x(), bar.bottom() + 31, box)
