"""Finds the grids of a page. There is one only where the labels of figures line up as its header or its side."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise, takewhile

from engine.suppliers.box import Box
from engine.suppliers.numbers import numerals_of
from engine.suppliers.pdf.page_content import SNAP, joined
from engine.suppliers.pdf.pages import Area, is_a_footnote
from engine.suppliers.pdf.pairing import Pair
from engine.suppliers.pdf.pairs import with_columns
from engine.suppliers.pdf.phrases import INTERLEAVED, WRAPPED, Phrase, TextLine
from engine.suppliers.pdf.spotting import FIGURES, has_its_unit, is_bare, label_term, needs_no_unit
from engine.suppliers.titles import NUMBERED, caption_number
from engine.suppliers.vocabulary import FOUR, RATE_MEANINGS, SIDES

_WIDEST_GAP = 3
"""Between two rows with no rule between them, in font sizes."""
_MOST_HEADER_LINES, _MOST_LINES_OVER_A_LIST, _MOST_LINES_WITHOUT = 8, 45, 7
"""The last is of lines in a row that have no figure."""
_WORDS_OF_PROSE = 7


@dataclass
class Grid:
    lines: list[TextLine]
    """Without what stands beside it."""
    box: Box
    """As wide as its rules, or as the room that it has."""
    is_a_list: bool


def grids_in(area: Area, pairs: list[Pair]) -> list[Grid]:
    """From the top. `pairs` are the labels with values, of which those with several values each start a list."""
    starts, grids = _Starts(area, pairs), list[Grid]()
    for phrase in (phrase for line in area.lines for phrase in line.phrases):
        ceiling = max((grid.box.bottom for grid in grids[-6:] if grid.box.is_in_column_of(phrase.box)), default=-1e9)
        if phrase.box.y > ceiling and ((is_a_list := starts.is_listed(phrase)) or starts.is_a_header(phrase)):
            grid = _Extent(area, starts, phrase).grid(ceiling, is_a_list=is_a_list)
            grids += [grid] if _holds_figures(grid, phrase) else []
    return grids


def _holds_figures(grid: Grid, label: Phrase) -> bool:
    """A lone "SD", or a λ with no unit of a rate anywhere near, is something else: a memory card, a wavelength."""
    texts = [phrase.text for line in grid.lines for phrase in line.phrases]
    if label_term(label.text).meaning not in RATE_MEANINGS or any(numeral.unit for numeral in numerals_of(texts)):
        return any(line.values for line in grid.lines)
    terms = {text: term for text in texts if (term := label_term(text)).exact}
    is_telling = any(term.has("has_unit") or (term.meaning == "du" and len(text) > 2) for text, term in terms.items())
    return is_telling or len({term.meaning for term in terms.values()} & FOUR) > 2


class _Starts:
    """Which labels start a grid."""

    def __init__(self, area: Area, pairs: list[Pair]) -> None:
        self._area, self._with_columns = area, with_columns(pairs)
        self._paired = {p.label_phrase for p in pairs if p.is_inline or p.phrase.box.left > p.label_phrase.box.right}

    def _level_with(self, label: Phrase, within: float) -> list[Phrase]:
        """From the left, within so many font sizes above or below."""
        at = self._area.line_of[label]
        phrases = (phrase for line in self._area.lines[max(at - 2, 0) : at + 3] for phrase in line.phrases)
        return sorted((p for p in phrases if abs(p.base - label.base) < within * label.size), key=lambda p: p.box)

    def is_listed(self, label: Phrase) -> bool:
        """Whether it is a rate's label with a number to its right, or any figure's with several values."""
        term = label_term(label.text)
        if term.meaning not in (*FOUR, *SIDES):
            return label in self._with_columns
        beside = [phrase for phrase in self._level_with(label, INTERLEAVED) if phrase.box.left > label.box.right]
        first = next((p for p in beside[:4] if p.is_value or label_term(p.text).meaning in FOUR - {term.meaning}), None)
        return first.is_value if first else not beside and label in self._paired

    def is_a_header(self, label: Phrase) -> bool:
        """Whether it is a figure's label with a value under it that fits, and other headers beside it."""
        meaning = label_term(label.text).meaning or ""
        if meaning not in FIGURES or label in self._paired or not self._has_company(label):
            return False
        at = self._area.line_of[label]
        lines = self._area.lines_from(at, 1)[: _MOST_HEADER_LINES + 1]
        under = [phrase for line in lines for phrase in _under(label, self._area.lines[at], line)]
        units = (label.text, *(phrase.text for phrase in takewhile(lambda phrase: not phrase.is_value, under)))
        numerals = numerals_of(phrase.text for phrase in under if phrase.is_value)[:3]
        if meaning in RATE_MEANINGS:
            return any(is_bare(numeral) or numeral.unit for numeral in numerals)
        return any(has_its_unit(meaning, numeral, units) or needs_no_unit(meaning, numeral) for numeral in numerals)

    def _has_company(self, label: Phrase) -> bool:
        """Alone it is a title. "Rate" needs others that speak of failures, or it may be a baud rate."""
        own = self._area.lines[self._area.line_of[label]].phrases
        of_failures = (label_term(phrase.text).has("failure", "has_unit", "dangerous") for phrase in own)
        if label_term(label.text).meaning in ("rate", "total") and not ("λ" in label.text or any(of_failures)):
            return False
        return len(own) > 1 or self._level_with(label, 2)[0].box.left < label.box.left - label.size


def _under(label: Phrase, header: TextLine, line: TextLine) -> list[Phrase]:
    """What stands in a header's column. A header may be aligned otherwise than its values."""

    def is_nearest(phrase: Phrase) -> bool:
        nearest = min(header.phrases, key=lambda other: abs(other.box.x - phrase.box.x))
        is_free = not any(phrase.box.is_in_column_of(other.box) for other in header.phrases)
        return is_free and nearest is label and abs(phrase.box.x - label.box.x) < 8 * label.size

    own = [phrase for phrase in line.phrases if phrase.box.is_in_column_of(label.box)]
    return own or (list(filter(is_nearest, line.phrases)) if len(header.phrases) > 1 else [])


class _Extent:
    """How far the grid of a label reaches."""

    def __init__(self, area: Area, starts: _Starts, label: Phrase) -> None:
        self._area, self._starts, self._at = area, starts, area.line_of[label]
        self._left, self._right = self._ruled_sides(label) or self._free_sides(label)
        self._own = TextLine(self._within(area.lines[self._at]).phrases or [label])

    def grid(self, ceiling: float, *, is_a_list: bool) -> Grid:
        """`ceiling` is the foot of the last grid above it."""
        page = self._own.phrases[0].page
        above = takewhile(lambda line: line.box.y > ceiling, self._table_lines(-1))
        above = takewhile(lambda line: is_a_list or (not line.values and line.phrases[0].page == page), above)
        heads = list(islice(above, _MOST_LINES_OVER_A_LIST if is_a_list else _MOST_HEADER_LINES))
        below = list(self._table_lines(1))
        end = self._end_of_list(below) if is_a_list else self._end_of_body(below)
        wrapped = takewhile(lambda pair: self._is_of_one_row(*pair), pairwise([self._own, *below][end : end + 8]))
        lines = [*heads[::-1], self._own, *below[: end + len(list(wrapped))]]
        box = Box.around(line.box for line in lines)
        return Grid(lines, box._replace(left=self._left, right=self._right), is_a_list)

    def _ruled_sides(self, label: Phrase) -> tuple[float, float] | None:
        """Those of the nearest rule, which within a frame is the table's own. Not of one under a single header."""
        box = label.box
        rules = joined(self._area.rules(box.y - 5 * label.size, box.y + 6 * label.size), gap=12)
        near = sorted((rule for rule in rules if rule.covers(box.x)), key=lambda rule: abs(rule.at - box.y))[:3]
        widest = max((rule.end - rule.start for rule in near), default=0)
        own = next((rule for rule in near if rule.end - rule.start > max(0.6 * widest, 1.5 * box.width)), None)
        return own and (min(own.start, box.left) - SNAP, max(own.end, box.right) + SNAP)

    def _free_sides(self, label: Phrase) -> tuple[float, float]:
        """Those of the page, less the paragraphs beside it. The cells of a table seldom have two full lines."""
        lines = self._area.lines[max(self._at - 4, 0) : self._at + 5]
        full = [phrase.box for line in lines for phrase in line.phrases if len(phrase.text.split()) >= _WORDS_OF_PROSE]
        prose = [a for a in full for b in full if 0 < abs(a.y - b.y) < WRAPPED * a.height and abs(a.left - b.left) < 1]
        left = max((box.right for box in prose if box.right < label.box.left), default=-1e4)
        return left, min((box.left for box in prose if box.left > label.box.right), default=1e4)

    def _within(self, line: TextLine) -> TextLine:
        """A sentence that runs on beyond the sides counts, since it ends the table."""
        reaches_in = (
            p for p in line.phrases if p.box.left < self._right - p.size and self._left + p.size < p.box.right
        )
        return TextLine(list(reaches_in))

    def _table_lines(self, step: int) -> Iterator[TextLine]:
        """From the label's line outwards, as far as they may be of one table. Lone ones count only within it."""
        last, lone = self._own, list[TextLine]()
        for line in filter(lambda line: line.phrases, map(self._within, self._area.lines_from(self._at, step, None))):
            is_lone = len(line.phrases) == 1 and not self._is_in_a_cell(line, last, is_first=not lone)
            if not self._are_near(last, line) or len(lone) > 4 or self._ends_a_table(line, is_lone=is_lone):
                return
            lone.append(last := line)
            if not is_lone:
                yield from lone
                lone = []

    def _ends_a_table(self, line: TextLine, *, is_lone: bool) -> bool:
        """A heading, a caption, a footnote, or a sentence across its columns."""
        text, crossed = line.text, sum(phrase.box.is_in_column_of(line.box) for phrase in self._own.phrases)
        is_a_heading = caption_number(text) or (NUMBERED.match(text) and "." in text.split()[0])
        is_a_sentence = is_lone and crossed > 1 and len(text.split()) > _WORDS_OF_PROSE + 1
        return len(line.phrases) == 1 and bool(is_a_heading or is_a_sentence or is_a_footnote(line))

    def _are_near(self, one: TextLine, other: TextLine) -> bool:
        """Rows that are ruled off may be further apart, but two rules with nothing between them end a table."""
        upper, lower = sorted((one.box, other.box), key=lambda box: box.y)
        heights = [rule.at for rule in self._area.rules(upper.y, lower.y, Box.around((upper, lower)))]
        if heights and heights[-1] - heights[0] > 2 * SNAP:
            return False
        return lower.top - upper.bottom < _WIDEST_GAP * max(one.size, other.size) * (1.5 if heights else 1)

    def _is_in_a_cell(self, lone: TextLine, neighbour: TextLine, *, is_first: bool) -> bool:
        """Whether a lone phrase is a wrapped part of a cell in the line next to it, or a header over some columns."""
        box, distance = lone.box, abs(lone.base - neighbour.base) / neighbour.size
        if distance < INTERLEAVED or not is_first or abs(lone.size - neighbour.size) > 0.25 * neighbour.size:
            return distance < INTERLEAVED
        if lone.values and any(phrase.box.is_in_column_of(box) for phrase in neighbour.values):
            return True
        if len(neighbour.phrases) > 1 and box.left > neighbour.phrases[0].box.right:
            return distance < (2.6 if box.y < neighbour.box.y else WRAPPED + 0.1) or self._area.is_enclosed(box)
        return distance <= WRAPPED and self._is_a_wrapped_name(lone, neighbour)

    def _is_a_wrapped_name(self, lone: TextLine, neighbour: TextLine) -> bool:
        box, lower = lone.box, max(lone, neighbour, key=lambda line: line.base)
        crossed = sum(phrase.box.is_in_column_of(box) for phrase in neighbour.phrases)
        goes_on = lower.text[0].islower() or lone.text[-1] in ")]" or self._area.is_enclosed(box)
        return goes_on and crossed < 2 and not self._area.is_ruled_off(box, neighbour.box, box.x)

    def _is_of_one_row(self, upper: TextLine, lower: TextLine) -> bool:
        is_near = lower.base - upper.base <= WRAPPED * upper.size
        return is_near and not self._area.is_ruled_off(upper.box, lower.box, lower.phrases[0].box.x)

    def _end_of_body(self, below: list[TextLine]) -> int:
        """After the last line with a value under a label, before any further header."""
        labels = [phrase for phrase in self._own.phrases if label_term(phrase.text).meaning in FIGURES]
        end, widest_gap = 0, 0.0
        for count, (last, line) in enumerate(pairwise([self._own, *below])):
            gap = line.box.top - last.box.bottom
            is_set_apart = gap > widest_gap + line.size or line.phrases[0].page != last.phrases[0].page
            if count - end > _MOST_LINES_WITHOUT or (end and self._heads_another(line, is_set_apart=is_set_apart)):
                break
            under = [phrase for label in labels for phrase in _under(label, self._own, line)]
            # A rate that is merged over several rows stands in only one of them.
            if any(phrase.is_value for phrase in (under if under or count > end else line.phrases[1:])):
                end, widest_gap = count + 1, max(widest_gap, gap)
        return end

    def _end_of_list(self, below: list[TextLine]) -> int:
        """After the last line that has a known label or a rate."""
        end = 0
        for count, line in enumerate(below):
            is_wider = len(line.phrases) > len(self._own.phrases) and line.phrases[0].page > self._own.phrases[0].page
            if count - end > _MOST_LINES_WITHOUT or self._heads_another(line, is_set_apart=is_wider):
                break
            has_a_rate = any(numeral.unit for numeral in numerals_of(phrase.text for phrase in line.values))
            if has_a_rate or any(label_term(phrase.text).meaning for phrase in line.phrases[:2]):
                end = count + 1
        return end

    def _heads_another(self, line: TextLine, *, is_set_apart: bool) -> bool:
        is_a_header = (is_set_apart and len(line.phrases) > 1) or any(map(self._starts.is_a_header, line.phrases))
        return is_a_header and not line.values
