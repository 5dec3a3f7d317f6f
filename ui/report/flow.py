"""Blocks of text, table rows and drawings, flowed onto pages. Lengths are in 96ths of an inch."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from engine.wording.table import Table
from ui.charts.chart import Chart
from ui.charts.painting import draw_chart
from ui.drawing.table_painter import TablePainter, draw_lines, line_height, wrapped
from ui.text import tr
from ui.theme import BODY, HEADING, LIGHT, SMALL, WIDE, drawing_font

Draw = Callable[[QPainter, QRectF], None]
_LEAST_FILL = 0.4
_LEAST_UNDER_A_HEADING = 170
"""A section that goes on overleaf has at least this much of itself on the page with its heading."""


@dataclass(frozen=True)
class Block:
    """Never split between pages."""

    height: float
    draw: Draw | None = None
    """None for a gap, which is dropped at the top of a page."""
    keep_with_next: bool = False
    header: "Block | None" = None
    """Repeated above this block if it starts a page."""
    heading: str = ""
    """What the table of contents lists for the page that this block lands on."""
    starts_section: bool = False


Page = list[tuple[float, Block]]
"""Blocks, each with its distance from the top of the text area."""


def height_of(blocks: Sequence[Block]) -> float:
    return sum(block.height for block in blocks)


def stacked(blocks: Sequence[Block], top: float = 0.0) -> Page:
    page = []
    for block in blocks:
        page.append((top, block))
        top += block.height
    return page


def draw_page(painter: QPainter, page: Page, area: QRectF) -> None:
    for top, block in page:
        if block.draw:
            painter.save()
            block.draw(painter, QRectF(area.left(), area.top() + top, area.width(), block.height))
            painter.restore()


def paginate(blocks: Sequence[Block], height: float) -> list[Page]:
    """The breaks that leave the least empty room, by its square, so that no page is nearly empty for another's sake.

    The last page need only be `_LEAST_FILL` full. Blocks that belong together are parted only if no page holds them.
    """
    count = len(blocks)
    best = [(0.0, count)] * (count + 1)  # from each block on: the cost, and where that block's page ends

    def header(start: int) -> list[Block]:
        return [above] if start and (above := blocks[start].header) else []

    for start in reversed(range(count)):
        if not blocks[start].draw:  # a gap is dropped at the top of a page
            best[start] = best[start + 1]
            continue
        used, heading_at, options = height_of(header(start)), -math.inf, list[tuple[float, int]]()
        for end in range(start + 1, count + 1):
            used += blocks[end - 1].height
            if used > height and options:
                break
            empty = max(0.0, (_LEAST_FILL if end == count else 1) - used / height) * (4 if end == count else 1)
            heading_at = used if blocks[end - 1].heading else heading_at
            stranded = used - heading_at < _LEAST_UNDER_A_HEADING and end < count and not blocks[end].starts_section
            parted = end < count and (blocks[end - 1].keep_with_next or stranded)
            options.append((best[end][0] + 1 + empty**2 + 100 * parted, -end))
        cost, end = min(options)
        best[start] = cost, -end
    pages, start = [], 0
    while (start := next((index for index in range(start, count) if blocks[index].draw), count)) < count:
        pages.append(stacked([*header(start), *blocks[start : best[start][1]]]))
        start = best[start][1]
    return pages


class Flow:
    """Makes blocks of one width, for pages of one height."""

    def __init__(self, width: float, height: float = math.inf) -> None:
        self.width, self.height = width, height

    def text(
        self,
        text: str,
        pixels: int = BODY,
        *,
        bold: bool = False,
        colour: str = LIGHT.ink,
        bullet: str = "",
        after: float = 5,
    ) -> list[Block]:
        font, indent = drawing_font(pixels, bold), 14.0 if bullet else 0.0

        def draw(line: str, first: bool, painter: QPainter, box: QRectF) -> None:
            painter.setPen(QColor(colour))
            if first and bullet:
                draw_lines(painter, [bullet], font, box)
            draw_lines(painter, [line], font, box.adjusted(indent, 0, 0, 0))

        lines = wrapped(text, font, self.width - indent) if text else []
        blocks = [
            Block(line_height(font), partial(draw, line, not n), n < len(lines) - 1 and len(lines) < 6)
            for n, line in enumerate(lines)
        ]
        return blocks + ([Block(after)] if lines else [])

    def bullets(self, texts: Iterable[str], pixels: int = BODY) -> list[Block]:
        return [block for text in texts for block in self.text(text, pixels, bullet="•", after=2)]

    def title(self, text: str, pixels: int = BODY, before: float = 6) -> list[Block]:
        return [
            Block(before, keep_with_next=True),
            *(replace(block, keep_with_next=True) for block in self.text(text, pixels, bold=True, after=3)),
        ]

    def heading(self, text: str) -> list[Block]:
        return [
            Block(WIDE, keep_with_next=True, starts_section=True),
            *self.title(text, HEADING, 0),
            replace(self.rule(), keep_with_next=True, heading=text),
            Block(5, keep_with_next=True),
        ]

    def rule(self) -> Block:
        def draw(painter: QPainter, box: QRectF) -> None:
            painter.setPen(QPen(QColor(LIGHT.ink), 0.9))
            painter.drawLine(QLineF(box.topLeft(), box.topRight()))

        return Block(2, draw)

    def table(self, table: Table, pixels: int = BODY, *, titled: bool = True) -> list[Block]:
        layout = TablePainter(
            replace(table, columns=[replace(c, header=tr(c.header)) for c in table.columns]), self.width, pixels
        )

        def draw(row: int, painter: QPainter, box: QRectF) -> None:
            layout.draw_row(painter, row, box.left(), box.top())

        count = len(table.rows)
        header = Block(layout.heights[0], partial(draw, 0), keep_with_next=True)
        rows = [
            Block(
                layout.heights[row], partial(draw, row), row < count and (count <= 16 or row in (1, count - 1)), header
            )
            for row in range(1, count + 1)
        ]
        note = self.text(table.note, SMALL, colour=LIGHT.muted)
        if rows and note:
            rows[-1] = replace(rows[-1], keep_with_next=True)
        return [
            *(self.title(tr(table.title)) if titled else []),
            header,
            *rows,
            Block(4, keep_with_next=bool(note)),
            *note,
            Block(4),
        ]

    def tables(self, tables: Iterable[Table]) -> list[Block]:
        """In small type. Those with no rows are left out."""
        return [block for table in tables if table.rows for block in self.table(table, SMALL)]

    def chart(self, chart: Chart, height: float, *, captioned: bool = False) -> list[Block]:
        """With `captioned`, it stays on one page with the text that follows."""
        return [
            Block(height, lambda painter, box: draw_chart(painter, chart, box), captioned),
            Block(12, keep_with_next=captioned),
        ]

    def beside(
        self, left: Callable[["Flow"], list[Block]], right: Callable[["Flow"], list[Block]], share: float = 0.5
    ) -> Block:
        """Two columns as one block."""
        gap = 18.0
        widths = (self.width - gap) * share, (self.width - gap) * (1 - share)
        columns = left(Flow(widths[0])), right(Flow(widths[1]))

        def draw(painter: QPainter, box: QRectF) -> None:
            for blocks, start, width in zip(columns, (0, widths[0] + gap), widths, strict=True):
                draw_page(painter, stacked(blocks), QRectF(box.left() + start, box.top(), width, box.height()))

        return Block(max(map(height_of, columns)), draw)
