"""Which lines of a panel make a table, where no grid of rules shows it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from engine.sheets.grid import Box
from engine.suppliers.manuals.columns import in_columns
from engine.suppliers.manuals.ink import SNAP, Rule, joined
from engine.suppliers.manuals.phrases import INTERLEAVED, WRAPPED, Line
from engine.suppliers.titles import caption_number

# In font sizes.
_WIDEST_GAP = 2.2
"""Between two rows with no rule between them."""
_WIDEST_PADDING = 1.1
"""Between a row's text and its rules."""
_ROWS_COMPARED = 12


@dataclass(eq=False)
class _Strip:
    """Lines that overlap in height, as those of cells do that are centred in their row."""

    lines: list[Line]

    @cached_property
    def box(self) -> Box:
        return Box.around(line.box for line in self.lines)

    @cached_property
    def gutter(self) -> tuple[float, float] | None:
        """The first gap between its cells."""
        boxes = sorted(phrase.box for line in self.lines for phrase in line.phrases)
        reach = boxes[0].right
        for box in boxes[1:]:
            if box.left > reach:
                return reach, box.left
            reach = max(reach, box.right)
        return next(((a.box.right, b.box.left) for line in self.lines for a, b in pairwise(line.phrases)), None)

    @property
    def size(self) -> float:
        return self.lines[0].size

    @property
    def text(self) -> str:
        return self.lines[0].text


def tables_in(lines: list[Line], level: list[Rule]) -> Iterator[list[Line]]:
    """Each one's lines. It starts from those that are divided, and takes in the lone ones that belong to them."""
    groups: list[list[Line]] = []
    for line in lines:
        if not groups or line.base - groups[-1][-1].base >= INTERLEAVED * min(line.size, groups[-1][-1].size):
            groups.append([])
        groups[-1].append(line)
    return _Finder([_Strip(group) for group in groups], joined(level, gap=12)).tables()


def is_under(rule: Rule, box: Box) -> bool:
    return rule.start < box.right and box.left < rule.end


def _lines(strips: list[_Strip]) -> list[Line]:
    return [line for strip in strips for line in strip.lines]


class _Finder:
    def __init__(self, strips: list[_Strip], level: list[Rule]) -> None:
        self._strips, self._level = strips, level

    def tables(self) -> Iterator[list[Line]]:
        strips, runs, free = self._strips, list[list[int]](), 0
        for at in (at for at, strip in enumerate(strips) if strip.gutter):
            if runs and self._goes_on(runs[-1][0], runs[-1][1], at):
                runs[-1][1] = at + 1
            else:
                runs.append([at, at + 1])
        for (start, stop), (limit, _) in pairwise([*runs, [len(strips), 0]]):
            own = strips[start:stop]
            while start > free and self._is_in_a_cell(strips[start - 1], strips[start], own):
                start -= 1
            while stop < limit and self._is_next_row(strips[stop - 1], strips[stop], own):
                stop += 1
            yield _lines(strips[start:stop])
            free = stop

    def _goes_on(self, start: int, stop: int, at: int) -> bool:
        """Whether a divided strip belongs to the table above it. After a break, their columns must agree."""
        strips = self._strips
        steps, between, own = list(pairwise(strips[stop - 1 : at + 1])), strips[stop:at], strips[start:stop]
        if len(steps) > 8 or any(caption_number(strip.text) for strip in between):
            return False
        if not all(self._are_near(upper, lower) for upper, lower in steps):
            return False
        if between and strips[at].text == own[0].text:  # the same header again
            return False
        own, following = own[-_ROWS_COMPARED:], [strip for strip in strips[at : at + 3] if strip.gutter]
        usual = max((lower.box.top - upper.box.bottom for upper, lower in pairwise(own)), default=1.2 * own[0].size)
        is_even = all(lower.box.top - upper.box.bottom < usual + 0.8 * upper.size for upper, lower in steps)
        in_cells = (self._is_next_row(a, b, own) or self._is_in_a_cell(b, c, own) for (a, b), (_, c) in pairwise(steps))
        if is_even and all(in_cells):
            return True
        counts = [len(in_columns(_lines(part), [])[0]) for part in (own, following, own + following)]
        is_header = not any(phrase.is_value for line in _lines(own) for phrase in line.phrases) and len(own) < 3
        return len(between) < 3 and counts[2] == max(counts[:2]) and (counts[0] == counts[1] or is_header)

    def _rules_between(self, one: _Strip, other: _Strip) -> list[Rule]:
        top, bottom = sorted((one.box.y, other.box.y))
        both = Box.around((one.box, other.box))
        return [rule for rule in self._level if top < rule.at < bottom and is_under(rule, both)]

    def _are_near(self, upper: _Strip, lower: _Strip) -> bool:
        """Rows that are ruled off may be further apart, but two rules with nothing between them end a table."""
        heights = [rule.at for rule in self._rules_between(upper, lower)]
        if heights and max(heights) - min(heights) > 2 * SNAP:
            return False
        return lower.box.top - upper.box.bottom < _WIDEST_GAP * max(upper.size, lower.size) * (2 if heights else 1)

    def _rule_near(self, strip: _Strip, edge: float, lines_away: float) -> Rule | None:
        """From an edge of a strip, upwards where the number of lines is negative."""
        top, bottom = sorted((edge - lines_away * 0.2 * strip.size, edge + lines_away * _WIDEST_PADDING * strip.size))
        return next((r for r in self._level if top < r.at < bottom and is_under(r, strip.box)), None)

    def _is_next_row(self, last: _Strip, lone: _Strip, table: list[_Strip]) -> bool:
        """A lone phrase under a table is a wrapped part of a cell, or a row between two of the table's rules."""
        if lone.gutter or caption_number(lone.text):
            return False
        above, below = self._rule_near(lone, lone.box.top, -1), self._rule_near(lone, lone.box.bottom, 1)
        is_enclosed = above and below and above in self._rules_between(last, lone) and abs(above.end - below.end) < SNAP
        fits = below and lone.box.right < below.end and self._are_near(last, lone)
        return bool(is_enclosed and fits) or self._is_in_a_cell(lone, last, table)

    def _is_in_a_cell(self, lone: _Strip, neighbour: _Strip, table: list[_Strip]) -> bool:
        """Whether a lone phrase next to a table's row is a wrapped part of a cell, or a header over some columns."""
        if lone.gutter or abs(lone.size - neighbour.size) > 0.25 * neighbour.size or caption_number(lone.text):
            return False
        is_above, is_ruled_off = lone.box.y < neighbour.box.y, bool(self._rules_between(lone, neighbour))
        distance = 1 + max(neighbour.box.top - lone.box.bottom, lone.box.top - neighbour.box.bottom) / neighbour.size
        gutters = [strip.gutter for strip in table if strip.gutter]
        second = max(gutters)[1] if neighbour.gutter is None else neighbour.gutter[1]
        if lone.box.left > min(gutters)[0] and lone.box.x > min(end for _, end in gutters):
            return distance < 2.6 if is_above else distance < WRAPPED + 0.1 and not is_ruled_off
        if lone.box.right > second or is_ruled_off or distance > WRAPPED:
            return False
        gaps = [lower.box.top - upper.box.bottom for upper, lower in pairwise(table[-_ROWS_COMPARED:])]
        if not is_above and gaps and distance - 1 < max(gaps) / lone.size - 0.4 and not _is_marked(lone.text):
            return True
        if self._rule_near(lone, *((lone.box.top, -2) if is_above else (lone.box.bottom, 2))):
            return True
        return (neighbour if is_above else lone).text[0].islower() or (not is_above and _closes_a_text(lone.text))


def _is_marked(text: str) -> bool:
    """As a footnote is."""
    return text[0] in "*†‡¹²³⁴⁵⁶⁷⁸⁹" or text[1:2] == ")"


def _closes_a_text(text: str) -> bool:
    return (text.count(")") > text.count("(") and " " not in text) or (text[0] in "([" and text[-1] in ")]")
