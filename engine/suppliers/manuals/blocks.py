"""A page as paragraphs and tables, in the order of reading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from engine.sheets.grid import Box, Run
from engine.suppliers.manuals.extents import is_under, tables_in
from engine.suppliers.manuals.ink import Ink, Rule, joined
from engine.suppliers.manuals.panels import Panel, panels_of
from engine.suppliers.manuals.phrases import Line, as_one, lines_of
from engine.suppliers.manuals.rows import Grid, PrintedCell, grid_of
from engine.suppliers.titles import caption_number

_BULLET = re.compile(r"[•·▪■●◦►▶‣➔→*†‡–—-]+|\(?[\da-z*]{1,2}\)|\[\d\]|[⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾]+")
_SECTION = re.compile(r"(?:[A-Z]\.)?\d{1,2}(?:\.\d+)*\.?")


@dataclass
class Block:
    """A table, or a paragraph as a table of one cell."""

    grid: Grid
    box: Box
    size: float
    """Of its font."""
    is_table: bool
    is_ruled: bool = False

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.grid.cells)


def blocks_of(page: Panel, ink: Ink, box: Box, *, is_one_table: bool = False) -> list[Block]:
    """Of the part of a page that lies in a box. The user may have said that all its rows are of one table."""
    blocks = []
    for panel in panels_of(page, box):
        lines = lines_of(panel.phrases)
        if panel.is_grid:
            blocks.append(_table(lines, panel, ink))
            continue
        lines, done = [_as_text(line) for line in lines], 0
        tables = list(tables_in(lines, panel.level))
        if is_one_table and tables:
            tables = [lines[lines.index(tables[0][0]) : lines.index(tables[-1][-1]) + 1]]
        for own in tables:
            blocks += _paragraphs(lines[done : lines.index(own[0])], lines)
            blocks += [] if _is_contents(own) and not is_one_table else [_table(own, panel, ink)]
            done = lines.index(own[-1]) + 1
        blocks += _paragraphs(lines[done:], lines)
    return blocks


def _table(lines: list[Line], panel: Panel, ink: Ink) -> Block:
    box, size = Box.around(line.box for line in lines), lines[-1].size
    level = [r for r in panel.level if box.top - 2 * size < r.at < box.bottom + 2 * size and is_under(r, box)]
    if panel.is_grid:
        level, box = panel.level, box._replace(left=panel.upright[0].at, right=panel.upright[-1].at)
    if not any(box.top < rule.at < box.bottom for rule in level):
        level = [*level, *_edges_of_shades([shade for shade in ink.shades if box.grown(size).holds(shade.x, shade.y)])]
    return Block(grid_of(lines, level, panel.upright if panel.is_grid else []), box, size, True, panel.is_grid)


def _edges_of_shades(shades: list[Box]) -> list[Rule]:
    """A cell is often shaded line by line, so an edge counts only where the shading ends."""

    def is_shaded(x: float, y: float) -> bool:
        return any(shade.holds(x, y) for shade in shades)

    edges = ((shade, y, step) for shade in shades[:500] for y, step in ((shade.top, -0.4), (shade.bottom, 0.4)))
    return joined((Rule(y, s.left, s.right) for s, y, step in edges if not is_shaded(s.x, y + step)), gap=12)


def _as_text(line: Line) -> Line:
    """Without the gap that follows a bullet, or the number of a heading or a caption."""
    if len(line.phrases) < 2:
        return line
    first, second, *others = line.phrases
    gap = (second.box.left - first.box.right) / line.size
    is_heading = not others and (caption_number(first.text) or _SECTION.fullmatch(first.text)) and gap < 8
    if (is_heading or (_BULLET.fullmatch(first.text) and gap < 2.5)) and not second.is_value:
        return Line([as_one([first, second]), *others])
    return line


def _is_contents(lines: list[Line]) -> bool:
    """A table of contents would give "MTTFd | 14"."""
    rows = [line for line in lines if len(line.phrases) > 1]
    pages = [int(text) for line in rows if re.fullmatch(r"[0-9]{1,4}", text := line.phrases[-1].text)]
    numbered = sum(bool(_SECTION.fullmatch(line.text.split()[0])) for line in rows)
    is_plain = not any(phrase.is_value for line in rows for phrase in line.phrases[1:-1])
    return is_plain and len(pages) == len(rows) > 2 and pages == sorted(pages) and 2 * numbered > len(rows)


def _paragraphs(lines: list[Line], panel: list[Line]) -> Iterator[Block]:
    margin = max(line.box.right for line in panel)
    groups: list[list[Line]] = []
    for line in lines:
        if not groups or not _runs_on(groups[-1][-1], line, margin):
            groups.append([])
        groups[-1].append(line)
    for group in groups:
        box = Box.around(line.box for line in group)
        runs = [run for line in group for run in (Run(" "), *as_one(line.phrases).runs)][1:]
        yield Block(
            Grid([(box.left, box.right)], [PrintedCell(range(1), range(1), runs, box)]), box, group[0].size, False
        )


def _runs_on(upper: Line, lower: Line, margin: float) -> bool:
    """Whether a line was broken only because the next word did not fit."""
    first = lower.phrases[0].words[0]
    is_close = lower.base - upper.base < 1.7 * upper.size and abs(lower.size - upper.size) < 0.05 * upper.size
    is_full = upper.box.right + first.right - first.left + 2 * upper.size > margin
    signs = is_full + lower.text[:2].islower() + (len(upper.text.split()) > 5)
    starts_anew = _BULLET.fullmatch(lower.text.split()[0]) or re.match(r"λ|[⁰¹²³⁴⁵⁶⁷⁸⁹*]|\S+ ?[=:]", lower.text)
    return is_close and signs > 1 and not starts_anew
