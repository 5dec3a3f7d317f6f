"""Cuts a page into panels, in each of which things stand only above one another."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.sheets.grid import Box
from engine.suppliers.manuals.ink import SNAP, Rule, joined
from engine.suppliers.manuals.phrases import WRAPPED, Phrase, lines_of

_TALLEST_ROW = 130
"""In points. Rules that lie further apart are not those of one table."""
_ROW = 22
_MOST_RULES = 1500
"""More are a drawing, and only the longest are looked at."""
_WORDS_OF_PROSE = 6


@dataclass
class Panel:
    phrases: list[Phrase]
    level: list[Rule]
    upright: list[Rule]
    is_grid: bool = False
    """It is one table, with rules both ways."""

    def within(self, box: Box) -> "Panel":
        """With the parts of the rules that lie in it or on its edge."""
        wide = box.grown(SNAP)
        return replace(
            self,
            phrases=[phrase for phrase in self.phrases if box.holds(phrase.box.x, phrase.box.y)],
            level=_clipped(self.level, wide.top, wide.bottom, box.left, box.right),
            upright=_clipped(self.upright, wide.left, wide.right, box.top, box.bottom),
        )


def _clipped(rules: list[Rule], least: float, most: float, start: float, end: float) -> list[Rule]:
    parts = (Rule(rule.at, max(rule.start, start), min(rule.end, end)) for rule in rules if least <= rule.at <= most)
    return [part for part in parts if part.end - part.start > 2 * SNAP]


def panels_of(page: Panel, box: Box) -> list[Panel]:
    """In the order of reading."""
    level, upright = (
        sorted(rules, key=lambda r: r.start - r.end)[:_MOST_RULES] for rules in (page.level, page.upright)
    )
    page = Panel(page.phrases, sorted(level), sorted(upright))
    return [panel for panel in _cut(page, box, list(_grids(page))) if panel.phrases]


def _cut(page: Panel, box: Box, grids: list[Box]) -> Iterator[Panel]:
    part = page.within(box)
    grids = [grid for grid in grids if box.holds(grid.x, grid.y)]
    if not part.phrases:
        return
    if gutter := _gutter(part, box):
        above, below = box._replace(bottom=gutter.top), box._replace(top=gutter.bottom)
        sides = [gutter._replace(left=box.left), gutter._replace(right=box.right)]
        for each in (above, *sides, below):
            yield from _cut(part, each, grids)
        return
    stacks = (stack for stack in _stacks(part) if _stands_beside_text(part, stack))
    if not (table := max(grids, key=lambda grid: grid.height, default=None) or next(stacks, None)):
        yield part
        return
    others = [grid for grid in grids if grid is not table]
    band = box._replace(top=table.top, bottom=table.bottom)
    yield from _cut(part, box._replace(bottom=table.top), others)
    yield from _cut(part, band._replace(right=table.left), others)
    own = part.within(table)
    if table in grids:
        edges = [Rule(at, table.top, table.bottom) for at in (table.left, table.right)]  # which a table may lack
        own = replace(own, upright=joined([*own.upright, *edges]), is_grid=True)
    yield own
    yield from _cut(part, band._replace(left=table.right), others)
    yield from _cut(part, box._replace(top=table.bottom), others)


def _grids(page: Panel) -> Iterator[Box]:
    """Where rules meet to make cells. A frame round a page, or round its parts, makes none."""
    nets: list[tuple[set[Rule], list[Rule]]] = []
    for wall in page.upright:
        met = {rule for rule in page.level if _meet(rule, wall)}
        touched = [net for net in nets if not met.isdisjoint(net[0])]
        nets = [net for net in nets if met.isdisjoint(net[0])]
        nets.append((met.union(*(level for level, _ in touched)), [wall, *(w for _, its in touched for w in its)]))
    for level, walls in (net for net in nets if net[0]):
        box = Box.around(
            [*(Box(r.start, r.at, r.end, r.at) for r in level), *(Box(w.at, w.start, w.at, w.end) for w in walls)]
        )
        inner = [wall for wall in walls if box.left + 2 * SNAP < wall.at < box.right - 2 * SNAP]
        if inner and (part := page.within(box)).phrases and not _holds_a_page(part, box):
            yield box


def _meet(level: Rule, upright: Rule) -> bool:
    return (
        level.start - SNAP <= upright.at <= level.end + SNAP and upright.start - SNAP <= level.at <= upright.end + SNAP
    )


def _holds_a_page(part: Panel, box: Box) -> bool:
    """Whether one of its cells is tall and has both running text and a table in it."""
    heights = sorted(
        {box.top, box.bottom, *(rule.at for rule in part.level if rule.end - rule.start > 0.9 * box.width)}
    )
    for top, bottom in (pair for pair in pairwise(heights) if pair[1] - pair[0] > 2 * _TALLEST_ROW):
        band = part.within(box._replace(top=top, bottom=bottom))
        walls = sorted({box.left, box.right, *(w.at for w in band.upright if w.end - w.start > 0.9 * (bottom - top))})
        left, right = max(pairwise(walls), key=lambda pair: pair[1] - pair[0])
        lines = lines_of(band.within(Box(left, top, right, bottom)).phrases)
        if right - left > 0.6 * box.width and sum(len(line.phrases) > 1 for line in lines) > 2:
            return True
    return False


def _stacks(part: Panel) -> Iterator[Box]:
    """Level rules of one width above one another, the widest first, with room for a header above them."""
    found: list[list[Rule]] = []
    for rule in joined(part.level, gap=12):
        alike = (s for s in found if abs(s[-1].start - rule.start) + abs(s[-1].end - rule.end) < 3 * SNAP)
        if stack := next((stack for stack in alike if rule.at - stack[-1].at < _TALLEST_ROW), None):
            stack.append(rule)
        else:
            found.append([rule])
    boxes = [Box(s[0].start - SNAP, s[0].at, s[0].end + SNAP, s[-1].at) for s in found if len(s) > 2]
    for box in sorted(boxes, key=lambda box: -box.width):
        if not any(other.width > box.width and other.holds(box.x, box.y) for other in boxes):
            for line in reversed(lines_of(part.within(box._replace(top=box.top - 70, bottom=box.top)).phrases)):
                is_header = len(line.phrases) > 1 or line.box.left > box.left + 0.2 * box.width
                if not is_header or box.top - line.box.bottom > 1.5 * line.size:
                    break
                box = box._replace(top=min(line.box.top, box.top))
            yield box


def _stands_beside_text(part: Panel, stack: Box) -> bool:
    """Labels that line up with its rows are its own, if it has none within its rules."""
    level_with = [phrase for phrase in part.phrases if stack.top < phrase.box.y < stack.bottom]
    beside = [phrase for phrase in level_with if not stack.left < phrase.box.x < stack.right]
    edges = stack.left + SNAP, stack.right - SNAP
    if not beside or any(p.box.left + SNAP < edge < p.box.right - SNAP for p in level_with for edge in edges):
        return False
    near = (rule for rule in part.level if stack.top - _ROW < rule.at < stack.bottom + _ROW)
    if any(rule.covers(stack.x) and rule.covers(beside[0].box.x) for rule in near):
        return False  # it is a wider table, whose rules pass by a merged cell
    if any(
        stack.top < rule.at < stack.bottom and not stack.left < rule.start + SNAP < stack.right for rule in part.level
    ):
        return True
    lines = lines_of(level_with)
    starts = [line.phrases[0] for line in lines_of(phrase for phrase in level_with if phrase not in beside)]
    if not any(phrase.is_value for phrase in starts):
        return True
    mixed = sum(len({phrase in beside for phrase in line.phrases}) > 1 for line in lines)
    return mixed < 0.6 * len(lines) or 2 * sum(map(_is_prose, beside)) > len(beside)


def _is_prose(phrase: Phrase) -> bool:
    return len(phrase.words) >= _WORDS_OF_PROSE


def _gutter(part: Panel, box: Box) -> Box | None:
    """The line between two columns of running text, as far as nothing crosses it."""
    extent = Box.around(phrase.box for phrase in part.phrases)
    prose = [p for p in part.phrases if _is_prose(p) and 0.33 * extent.width < p.box.width < 0.55 * extent.width]
    starts = sorted(phrase.box.left for phrase in prose if phrase.box.left > extent.left + 0.42 * extent.width)
    if len(starts) < 3 or box.width < 400:
        return None
    x = starts[0] - 2 * SNAP
    crossing = [phrase.box.y for phrase in part.phrases if phrase.box.left < x < phrase.box.right]
    crossing += [rule.at for rule in part.level if rule.start + SNAP < x < rule.end - SNAP]
    for top, bottom in pairwise(sorted([box.top, *crossing, box.bottom])):
        sides = ([p for p in prose if top < p.box.y < bottom and (p.box.x > x) == is_right] for is_right in (0, 1))
        if all(map(_has_a_paragraph, sides)):
            return Box(x, top + 1, x, bottom - 1)
    return None


def _has_a_paragraph(prose: list[Phrase]) -> bool:
    """Three full lines in a row, which the cells of a table seldom have."""
    lines = lines_of(prose)
    follows = [lower.base - upper.base < WRAPPED * upper.size for upper, lower in pairwise(lines)]
    return any(map(all, pairwise(follows)))
