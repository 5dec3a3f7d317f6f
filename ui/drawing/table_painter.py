"""Draws a `Table` with a painter, for the report and for saving a table as a picture."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from engine.wording.table import Outcome, Table
from ui.drawing.pictures import Drawing
from ui.theme import BODY, LIGHT, STATE_ICONS, drawing_font, tinted

_PAD_X, _PAD_Y = 5.0, 2.5
_MOST_LINES = 40


def wrapped(text: str, font: QFont, width: float) -> list[str]:
    """Lines that fit. A no-break space joins two words, and a word that is too long by itself is broken."""
    advance, lines = QFontMetricsF(font).horizontalAdvance, []
    for paragraph in text.splitlines() or [""]:
        if advance(paragraph) <= width:
            lines.append(paragraph)
            continue
        line = ""
        for word in re.findall(r"[\S\xa0]+", paragraph):
            if line and advance(f"{line} {word}") <= width:
                line += f" {word}"
                continue
            lines += [line] if line else []
            while len(word) > 1 and advance(word[:400]) > width:
                cut = next(n for n in range(2, len(word) + 1) if advance(word[:n]) > width) - 1
                lines.append(word[:cut])
                word = word[cut:]
            line = word
        lines.append(line)
    return lines


def line_height(font: QFont) -> float:
    return font.pixelSize() * 1.32


def draw_lines(painter: QPainter, lines: Sequence[str], font: QFont, box: QRectF, *, right: bool = False) -> None:
    painter.setFont(font)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)  # or a line that begins with an Arabic name is reversed
    flags = (Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft) | Qt.AlignmentFlag.AlignVCenter
    for count, line in enumerate(lines):
        at = QRectF(box.left(), box.top() + count * line_height(font), box.width(), line_height(font))
        painter.drawText(at, int(flags) | int(Qt.TextFlag.TextDontClip), line)


class TablePainter:
    """Row 0 is the header. Columns get the width they need; where that is too much, the wordiest wrap."""

    def __init__(self, table: Table, width: float, pixels: int = BODY, *, stretch: bool = True) -> None:
        self._table = table
        texts = [[column.header for column in table.columns]]
        for values, line in zip(table.rows, table.texts(), strict=True):
            icons = (STATE_ICONS[v.state].replace(" ", "\xa0") if isinstance(v, Outcome) else "" for v in values)
            texts.append([icon + text for icon, text in zip(icons, line, strict=True)])
        for size in range(pixels, 6, -1):
            self._fonts = drawing_font(size, True), drawing_font(size)
            least, most = self._needs(texts, width)
            if sum(least) <= width:
                break
        spare, wanted = width - sum(least), sum(most) - sum(least)
        if spare < 0:
            self._widths = [each * width / sum(least) for each in least]
        elif wanted > spare:
            self._widths = _shared_out(least, most, spare)
        else:
            growing = [column.style == "bar" for column in table.columns]
            growing = growing if any(growing) else [True] * len(most)
            extra = (spare - wanted) / sum(growing) * stretch
            self._widths = [each + extra * grows for each, grows in zip(most, growing, strict=True)]
        self._cells = [
            [self._lines(text, row, room) for text, room in zip(line, self._widths, strict=True)]
            for row, line in enumerate(texts)
        ]
        self.heights = [max(map(len, line)) * line_height(self._fonts[1]) + 2 * _PAD_Y for line in self._cells]
        self.width = sum(self._widths)
        self._longest_bar = table.largest_share

    def _lines(self, text: str, row: int, room: float) -> list[str]:
        lines = wrapped(text, self._fonts[row > 0], room - 2 * _PAD_X + 0.5)
        return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]  # a row must fit on a page

    def _needs(self, texts: list[list[str]], width: float) -> tuple[list[float], list[float]]:
        header, body = (QFontMetricsF(font).horizontalAdvance for font in self._fonts)
        least, most = [], []
        for title, *cells in zip(*texts, strict=True):
            distinct = set(cells)
            words = {word for cell in distinct for word in (cell.split(" ") if len(cell) > 12 else [cell])}
            narrowest = max([*map(header, title.split()), *map(body, words), 0.0])
            least.append(min(narrowest, width / 4) + 2 * _PAD_X)
            most.append(max([header(title), *map(body, distinct)]) + 2 * _PAD_X)
        return least, most

    def draw_row(self, painter: QPainter, row: int, left: float, top: float) -> None:
        bottom = top + self.heights[row]
        if not row:
            painter.fillRect(QRectF(left, top, self.width, self.heights[0]), QColor(LIGHT.panel))
        painter.setPen(QPen(QColor(LIGHT.line if row else LIGHT.muted), 0.6))
        painter.drawLine(QLineF(left, bottom, left + self.width, bottom))
        for index, (lines, room, column) in enumerate(
            zip(self._cells[row], self._widths, self._table.columns, strict=True)
        ):
            value = self._table.rows[row - 1][index] if row else None
            painter.setPen(QColor(LIGHT.of(value.state) if isinstance(value, Outcome) else LIGHT.ink))
            if column.style == "bar" and isinstance(value, float):
                bar = QRectF(
                    left + _PAD_X, top + 3, max(room - 62, 0) * value / self._longest_bar, self.heights[row] - 6
                )
                painter.fillRect(bar, tinted(LIGHT.accent, 0.35, LIGHT.paper))
            box = QRectF(left + _PAD_X, top + _PAD_Y, room - 2 * _PAD_X, 0)
            draw_lines(painter, lines, self._fonts[row > 0], box, right=column.style != "text")
            left += room


def _shared_out(least: list[float], most: list[float], spare: float) -> list[float]:
    """Equal shares of the spare width, with what a column does not need passed on to the others."""
    widths = list(least)
    for done, index in enumerate(sorted(range(len(least)), key=lambda i: most[i] - least[i])):
        extra = min(most[index] - least[index], spare / (len(least) - done))
        widths[index] += extra
        spare -= extra
    return widths


def table_drawing(table: Table) -> Drawing:
    layout = TablePainter(table, 1100, 13, stretch=False)
    size = QSizeF(layout.width + 20, sum(layout.heights) + 20)

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, size.width(), size.height()), QColor(LIGHT.paper))
        top = 10.0
        for row, height in enumerate(layout.heights):
            layout.draw_row(painter, row, 10, top)
            top += height

    return size, paint
