"""Finds the grids of a page. There is one only where the labels of figures line up as its header or its side."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise, takewhile

from engine.suppliers.box import Box
from engine.suppliers.numbers import numerals_of
from engine.suppliers.pdf.page_content import SNAP, Stroke, joined
from engine.suppliers.pdf.pages import Area, edges_of_shades, is_a_footnote
from engine.suppliers.pdf.pairs import Pair
from engine.suppliers.pdf.phrases import INTERLEAVED, WRAPPED, Phrase, TextLine
from engine.suppliers.pdf.rows import PrintedCell, cells_of
from engine.suppliers.pdf.spotting import FIGURES, has_its_unit, is_bare, needs_no_unit
from engine.suppliers.titles import NUMBERED, caption_number
from engine.suppliers.vocabulary import FOUR, RATE_MEANINGS, Term, term_of

_WIDEST_GAP = 3
"""Between two rows with no rule between them, in font sizes."""
_MOST_HEADER_LINES, _MOST_LINES_OVER_A_LIST, _MOST_LINES_WITHOUT = 8, 45, 7
"""The last is of lines in a row that have no figure."""
_WORDS_OF_PROSE = 7


@dataclass
class Grid:
    first: int
    """The place of its first line among those of the area."""
    lines: list[TextLine]
    """Without what stands beside it."""
    left: float
    right: float
    is_a_list: bool

    @property
    def box(self) -> Box:
        return Box.around(line.box for line in self.lines)

    def parts(self) -> list[list[TextLine]]:
        """Rows that go on after a break may be printed as a table of their own, with columns of other widths."""
        parts = [[self.lines[0]]]
        for at, (upper, line) in enumerate(pairwise(self.lines), 1):
            is_a_break = len(line.phrases) > 1 and (len(upper.phrases) == 1 or line.base - upper.base > 2.5 * line.size)
            if is_a_break and not _line_up(parts[-1], self.lines[at:]):
                parts.append([])
            parts[-1].append(line)
        return parts

    def cells(self, lines: list[TextLine], area: Area) -> list[PrintedCell]:
        """Of one part."""
        box, size = Box.around(line.box for line in lines), lines[-1].size
        level = [
            r for r in area.rules(box.top - 2 * size, box.bottom + 2 * size) if r.start < box.right and box.left < r.end
        ]
        if not any(box.top < rule.at < box.bottom for rule in level):
            level += edges_of_shades([shade for shade in area.shades if box.grown(size).holds(shade.x, shade.y)])
        return cells_of(lines, sorted(level), self._walls(box, area))

    def _walls(self, box: Box, area: Area) -> list[Stroke]:
        """With its edges, which a table may lack."""
        walls = [w for w in area.upright if box.left < w.at < box.right and w.start < box.bottom and box.top < w.end]
        edges = (min(self.left, box.left - 2), max(self.right, box.right + 2)) if walls else ()
        return walls + [Stroke(at, box.top, box.bottom) for at in edges]


def _line_up(above: list[TextLine], below: list[TextLine]) -> bool:
    """Whether the values of the nearest rows are aligned with each other, at either end or in the middle."""
    old, new = (
        [
            p.box
            for line in islice((line for line in its if _has_a_value(line.phrases)), 3)
            for p in line.phrases
            if p.is_value
        ]
        for its in (above[::-1], below[:1])
    )
    aligned = [
        a for a in new if any(min(abs(a.left - b.left), abs(a.right - b.right), abs(a.x - b.x)) < 3 for b in old)
    ]
    return len(old) < 2 or len(new) < 2 or 2 * len(aligned) >= len(new)


def _term(phrase: Phrase) -> Term:
    is_the_end_of_a_label = phrase.text.count(")") > phrase.text.count("(") and " " in phrase.text[:-3]
    term = Term() if phrase.is_value or len(phrase.text) > 120 or is_the_end_of_a_label else term_of(phrase.text)
    return term if term.exact or term.meaning not in FOUR or term.has("rate", "failure") else Term()  # an SD card


def _overlap(one: Box, other: Box) -> bool:
    return one.left < other.right and other.left < one.right


def grids_in(area: Area, pairs: list[Pair]) -> list[Grid]:
    """From the top. `pairs` are the labels with values, of which those with several values each start a list."""
    finder, grids = _Finder(area, pairs), list[Grid]()
    for at, line in enumerate(area.lines):
        for phrase in line.phrases:
            taken = [grid for grid in grids[-6:] if _overlap(grid.box, phrase.box)]
            if not any(grid.box.grown(1).holds(phrase.box.x, phrase.box.y) for grid in taken):
                grids += filter(None, [finder.grid_at(at, phrase, max((g.box.bottom for g in taken), default=-1e9))])
    return grids


class _Finder:
    def __init__(self, area: Area, pairs: list[Pair]) -> None:
        self._area = area
        self._paired = {
            pair.label_phrase for pair in pairs if pair.is_inline or pair.phrase.box.left > pair.label_phrase.box.right
        }
        beside = (pair for pair in pairwise(pairs) if pair[0].label_phrase is pair[1].label_phrase)
        self._with_columns = {
            a.label_phrase for a, b in beside if a.meaning in FIGURES and b.phrase.box.left > a.phrase.box.right
        }

    def grid_at(self, at: int, label: Phrase, ceiling: float) -> Grid | None:
        """The one that a phrase is a label of, if any. `ceiling` is the foot of the last grid above it."""
        is_a_list = self._is_listed(at, label)
        if not (is_a_list or self._is_a_header(at, label)):
            return None
        left, right = self._sides(at, label)
        above = list(takewhile(lambda each: each[1].box.y > ceiling, self._table_lines(at, -1, left, right)))
        own, below = self._within(at, left, right), list(self._table_lines(at, 1, left, right))
        above = above[:_MOST_LINES_OVER_A_LIST] if is_a_list else _header_lines(above)
        below = self._rest_of_list(below) if is_a_list else self._body(own, below)
        lines = [line for _, line in (*above[::-1], (at, own), *below)]
        if not (below or is_a_list) or not _holds_figures(lines, label):
            return None
        return Grid(above[-1][0] if above else at, lines, left, right, is_a_list)

    # Where a grid starts

    def _is_listed(self, at: int, label: Phrase) -> bool:
        """Whether it is a rate's label with a number to its right, or any figure's with several values."""
        term = _term(label)
        if term.meaning not in FOUR | {"safe", "dangerous"} or not term.is_sure:
            return label in self._with_columns
        lines = (
            line for line in self._area.lines[max(at - 1, 0) : at + 3] if abs(line.base - label.base) < 0.9 * label.size
        )
        beside = sorted(
            (p for line in lines for p in line.phrases if p.box.left > label.box.right), key=lambda p: p.box
        )
        first = next((p for p in beside[:4] if p.is_value or _term(p).meaning in FOUR - {term.meaning}), None)
        return bool(first and first.is_value) or (term.meaning in FOUR and self._is_over_its_value(at, label))

    def _is_over_its_value(self, at: int, label: Phrase) -> bool:
        """As the first line of a wrapped label is, where the value stands in the second."""
        lines = self._area.lines
        is_alone = not any(phrase.box.left > label.box.right for phrase in lines[at].phrases)
        return is_alone and label in self._paired

    def _is_a_header(self, at: int, label: Phrase) -> bool:
        """Whether it is a figure's label with a value under it that fits, and other headers beside it."""
        term, lines = _term(label), self._area.lines
        if term.meaning not in FIGURES or not term.is_sure or label in self._paired:
            return False
        near = (line for line in lines[max(at - 1, 0) : at + 2] if abs(line.base - label.base) < 2 * label.size)
        if len(lines[at].phrases) < 2 and not any(line.box.left < label.box.left - label.size for line in near):
            return False  # a title
        under = [
            phrase for line in lines[at + 1 : at + _MOST_HEADER_LINES + 2] for phrase in _under(label, lines[at], line)
        ]
        units = (label.text, *(phrase.text for phrase in takewhile(lambda phrase: not phrase.is_value, under)))
        numerals = numerals_of(phrase.text for phrase in under if phrase.is_value)[:3]
        if term.meaning in RATE_MEANINGS:
            return any(is_bare(numeral) or numeral.unit for numeral in numerals)
        return any(has_its_unit(term.meaning, n, units) or needs_no_unit(term.meaning, n) for n in numerals)

    # How far it reaches

    def _sides(self, at: int, label: Phrase) -> tuple[float, float]:
        """Those of the nearest rules, else of the page, less any running text beside it."""
        box, area = label.box, self._area
        near = joined(area.rules(box.y - 5 * label.size, box.y + 6 * label.size), gap=12)
        near = sorted((rule for rule in near if rule.covers(box.x)), key=lambda rule: abs(rule.at - box.y))[:3]
        if near and (widest := max(near, key=lambda rule: rule.end - rule.start)).end - widest.start > 1.5 * box.width:
            boxed = [r for r in near if r.end - r.start > 0.6 * (widest.end - widest.start)]
            return min(boxed[0].start, box.left) - SNAP, max(boxed[0].end, box.right) + SNAP
        prose = [phrase.box for phrase in _running_text(area.lines[max(at - 4, 0) : at + 5])]
        left = max((other.right for other in prose if other.right < box.left), default=-1e4)
        return left, min((other.left for other in prose if other.left > box.right), default=1e4)

    def _within(self, at: int, left: float, right: float) -> TextLine:
        return TextLine([phrase for phrase in self._area.lines[at].phrases if left < phrase.box.x < right])

    def _table_lines(self, at: int, step: int, left: float, right: float) -> Iterator[tuple[int, TextLine]]:
        """From a line outwards, as far as they may be of one table. Lone ones count only within it."""
        last, lone = self._within(at, left, right), list[tuple[int, TextLine]]()
        for index in range(at + step, len(self._area.lines) if step > 0 else -1, step):
            if not (line := self._within(index, left, right)).phrases:
                continue
            if not self._are_near(last, line) or _ends_a_table(line) or len(lone) > 4:
                break
            if len(line.phrases) == 1 and not self._is_in_a_cell(line, last, is_first=not lone):
                lone.append((index, line))
            else:
                yield from (*lone, (index, line))
                lone = []
            last = line

    def _are_near(self, one: TextLine, other: TextLine) -> bool:
        """Rows that are ruled off may be further apart, but two rules with nothing between them end a table."""
        upper, lower = sorted((one.box, other.box), key=lambda box: box.y)
        both = Box.around((upper, lower))
        heights = [r.at for r in self._area.rules(upper.y, lower.y) if r.start < both.right and both.left < r.end]
        if heights and heights[-1] - heights[0] > 2 * SNAP:
            return False
        return lower.top - upper.bottom < _WIDEST_GAP * max(one.size, other.size) * (1.5 if heights else 1)

    def _is_in_a_cell(self, lone: TextLine, neighbour: TextLine, *, is_first: bool) -> bool:
        """Whether a lone phrase is a wrapped part of a cell in the line next to it, or a header over some columns."""
        box, distance = lone.box, abs(lone.base - neighbour.base) / neighbour.size
        if distance < INTERLEAVED or not is_first or abs(lone.size - neighbour.size) > 0.25 * neighbour.size:
            return distance < INTERLEAVED
        crossed = [phrase for phrase in neighbour.phrases if _overlap(phrase.box, box)]
        if lone.phrases[0].is_value and _has_a_value(crossed):
            return True
        if len(neighbour.phrases) > 1 and box.left > neighbour.phrases[0].box.right:
            return distance < (2.6 if box.y < neighbour.box.y else WRAPPED + 0.1) or self._is_enclosed(lone)
        if len(crossed) > 1 or self._area.is_ruled_off(box, neighbour.box, box.x):
            return self._is_enclosed(lone) and lone.box.y < neighbour.box.y and lone.box.left > neighbour.box.left + 20
        goes_on = (lone if box.y > neighbour.box.y else neighbour).text[0].islower() or lone.text[-1] in ")]"
        return distance <= WRAPPED and (goes_on or self._is_enclosed(lone))

    def _is_enclosed(self, line: TextLine) -> bool:
        box = line.box
        rules = [
            rule.at for rule in self._area.rules(box.y - 4 * line.size, box.y + 4 * line.size) if rule.covers(box.x)
        ]
        return bool(rules) and rules[0] < box.y < rules[-1]

    def _body(self, header: TextLine, below: list[tuple[int, TextLine]]) -> list[tuple[int, TextLine]]:
        """Up to the next header, or the last line with a value under a label."""
        labels = [phrase for phrase in header.phrases if _term(phrase).meaning in FIGURES]
        end, gaps = (
            0,
            [lower.box.top - upper.box.bottom for upper, lower in pairwise([header, *(line for _, line in below)])],
        )
        for count, (at, line) in enumerate(below):
            is_on_a_new_page = line.phrases[0].page != below[count - 1][1].phrases[0].page
            is_set_apart = (
                end and len(line.phrases) > 1 and (is_on_a_new_page or gaps[count] > max(gaps[:end]) + line.size)
            )
            if count - end > _MOST_LINES_WITHOUT or (
                end and self._heads_another(at, line, is_set_apart=bool(is_set_apart))
            ):
                break
            under = [phrase for label in labels for phrase in _under(label, header, line)]
            # A rate that is merged over several rows stands in one of them.
            if _has_a_value(under if under or count > end else line.phrases[1:]):
                end = count + 1
        return self._with_wrapped(below, end)

    def _heads_another(self, at: int, line: TextLine, *, is_set_apart: bool = False) -> bool:
        return not _has_a_value(line.phrases) and (is_set_apart or any(self._is_a_header(at, p) for p in line.phrases))

    def _with_wrapped(self, lines: list[tuple[int, TextLine]], end: int) -> list[tuple[int, TextLine]]:
        """So many lines, and those that go on with the row of the last."""
        steps = pairwise(line for _, line in lines[end - 1 : end + _MOST_LINES_WITHOUT]) if end else ()
        return lines[: end + len(list(takewhile(lambda pair: self._is_of_one_row(*pair), steps)))]

    def _is_of_one_row(self, upper: TextLine, lower: TextLine) -> bool:
        is_near = lower.base - upper.base <= WRAPPED * upper.size
        return is_near and not self._area.is_ruled_off(upper.box, lower.box, lower.phrases[0].box.x)

    def _rest_of_list(self, below: list[tuple[int, TextLine]]) -> list[tuple[int, TextLine]]:
        """Up to the last line that has a known label or a rate."""
        end = 0
        for count, (at, line) in enumerate(below):
            if count - end > _MOST_LINES_WITHOUT or self._heads_another(at, line):
                break
            if any(_term(p).meaning for p in line.phrases[:2]) or any(
                n.unit for n in numerals_of(p.text for p in line.phrases)
            ):
                end = count + 1
        return self._with_wrapped(below, end)


def _has_a_value(phrases: list[Phrase]) -> bool:
    return any(phrase.is_value for phrase in phrases)


def _under(label: Phrase, header: TextLine, line: TextLine) -> list[Phrase]:
    """What stands in a header's column. A header may be aligned otherwise than its values."""
    if own := [phrase for phrase in line.phrases if _overlap(phrase.box, label.box)]:
        return own
    free = (phrase for phrase in line.phrases if not any(_overlap(phrase.box, other.box) for other in header.phrases))
    nearest = [p for p in free if label is min(header.phrases, key=lambda other: abs(other.box.x - p.box.x))]
    return [
        phrase for phrase in nearest if len(header.phrases) > 1 and abs(phrase.box.x - label.box.x) < 8 * label.size
    ]


def _header_lines(above: list[tuple[int, TextLine]]) -> list[tuple[int, TextLine]]:
    return list(takewhile(lambda each: not _has_a_value(each[1].phrases), above[:_MOST_HEADER_LINES]))


def _ends_a_table(line: TextLine) -> bool:
    is_a_heading = caption_number(line.text) or (NUMBERED.match(line.text) and "." in line.text.split()[0])
    return len(line.phrases) == 1 and bool(
        is_a_heading or is_a_footnote(line) or len(line.text.split()) > 2 * _WORDS_OF_PROSE
    )


def _running_text(lines: list[TextLine]) -> list[Phrase]:
    """The full lines of paragraphs, which the cells of a table seldom have two of."""
    prose = [phrase for line in lines for phrase in line.phrases if len(phrase.text.split()) >= _WORDS_OF_PROSE]
    return [
        a
        for a in prose
        if any(0 < abs(a.base - b.base) < WRAPPED * a.size and abs(a.box.left - b.box.left) < 1 for b in prose)
    ]


def _holds_figures(lines: list[TextLine], label: Phrase) -> bool:
    """A lone "SD", or a λ with no unit of a rate anywhere near, is something else: a memory card, a wavelength."""
    if _term(label).meaning not in RATE_MEANINGS:
        return True
    phrases = [phrase for line in lines for phrase in line.phrases]
    terms = [term for term in map(_term, phrases) if term.exact]
    has_a_unit = any(term.has("has_unit") for term in terms) or any(
        n.unit for n in numerals_of(p.text for p in phrases)
    )
    kinds = {term.meaning for term in terms} & FOUR
    return has_a_unit or len(kinds) > 2 or any(term.meaning == "du" and term.has("rate", "failure") for term in terms)
