"""What was found on the pages, as small sheets: a grid or a group of pairs, with its titles and its footnotes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, takewhile
from typing import NamedTuple

from engine.sheets.grid import Budget, Position, Run, Sheet
from engine.suppliers.box import Box
from engine.suppliers.choices import Choices
from engine.suppliers.numbers import is_numeric
from engine.suppliers.pdf.grids import Grid
from engine.suppliers.pdf.pages import Area, is_a_footnote, paragraphs
from engine.suppliers.pdf.pairs import Pair
from engine.suppliers.pdf.phrases import WRAPPED, Phrase, TextLine, as_one
from engine.suppliers.pdf.rows import PrintedCell
from engine.suppliers.pdf.spotting import FIGURES
from engine.suppliers.reading.clues import DEVICE_TYPE, category_in
from engine.suppliers.tables import find_tables
from engine.suppliers.titles import NUMBERED, caption_number, has_a_designation
from engine.suppliers.vocabulary import term_of
from engine.suppliers.words import fold, mentions

_NEAR, _FURTHEST_HEADING = 130, 700
"""In points: how far from its figure a DC or a category may stand, and how far up a heading is sought."""
_MOST_TITLES, _MOST_LINES_AROUND = 3, 7


class Spot(NamedTuple):
    """Where a cell is printed."""

    page: int
    box: Box
    """In shares of the page."""


@dataclass
class Excerpt(Sheet):
    spots: dict[Position, Spot] = field(default_factory=dict)
    caption: str = ""
    """Such as "Table 7"."""
    is_an_example: bool = False
    doubt: str = ""

    def add_row(self, *cells: tuple[str, Phrase]) -> None:
        self.spots |= {(len(self.rows), at): Spot(phrase.page, phrase.shown) for at, (_, phrase) in enumerate(cells)}
        self.rows.append([text.strip() for text, _ in cells])

    def add_cells(self, cells: list[PrintedCell], budget: Budget) -> None:
        top, merges = len(self.rows), []
        budget.spend(max(cell.rows.stop for cell in cells), len(cells))
        for cell in cells:
            first, last = ((top + cell.rows[end], cell.columns[end]) for end in (0, -1))
            self.put(first, self.text_at(first, cell.runs, False).strip())
            page = cell.phrases[0].page
            self.spots[first] = Spot(page, Box.around(phrase.shown for phrase in cell.phrases if phrase.page == page))
            merges += [(first, last)] if first != last else []
        budget.merge(self, merges)


class Excerpts:
    """Of one area, whose grids are known."""

    def __init__(self, area: Area, grids: list[Grid], budget: Budget) -> None:
        self._area, self._grids, self._budget = area, grids, budget
        self._in_grids = {phrase for grid in grids for line in grid.lines for phrase in line.phrases}
        self._line_of = {phrase: at for at, line in enumerate(area.lines) for phrase in line.phrases}

    def of(self, pairs: list[Pair]) -> list[Excerpt]:
        """In the order of reading. The pairs within a grid count only if that cannot be read."""
        found = [(grid.first, self._of_grid(grid)) for grid in self._grids]
        read = (
            grid for grid, (_, its) in zip(self._grids, found, strict=True) if find_tables(its, Choices(), totals=True)
        )
        taken = {phrase for grid in read for line in grid.lines for phrase in line.phrases}
        found += self._of_pairs([pair for pair in pairs if pair.label_phrase not in taken])
        return [excerpt for _, excerpt in sorted(found, key=lambda each: each[0])]

    def _of_grid(self, grid: Grid) -> Excerpt:
        box = grid.box._replace(left=grid.left, right=grid.right)
        last = self._line_of[grid.lines[-1].phrases[0]]
        above, below = self._text_from(grid.first, -1, box), self._text_from(last, 1, box)
        titles = self._titles(grid.first, box, above)
        excerpt = self._begun(titles + below[:1], titles, grid.first, box)
        parts = [grid.cells(lines, self._area) for lines in grid.parts()]
        # Of a list, each line has its own label. Under a header, only as many columns can be trusted to match.
        kept = [cells for cells in parts if grid.is_a_list or _width(cells) == _width(parts[0])]
        for cells in kept:
            excerpt.add_cells(_without_type(cells) if grid.is_a_list else cells, self._budget)
        if len(kept) < len(parts) or self._has_stray_rows(grid, last, box):
            excerpt.doubt = "some rows of numbers under this table do not line up with it, so they were not read"
        excerpt.rows.append([])
        for phrase in below:
            excerpt.add_row((phrase.text, phrase))
        return self._with_footnotes(excerpt)

    def _has_stray_rows(self, grid: Grid, last: int, box: Box) -> bool:
        """Whether the next line of several cells has as many values as the grid's rows, and no header of its own."""
        following = next((line for line in islice(self._lines_from(last, 1, box), 4) if len(line.phrases) > 1), None)
        if grid.is_a_list or not following or following.phrases[0] in self._in_grids:
            return False
        own, other = (sum(phrase.is_value for phrase in line.phrases) for line in (grid.lines[-1], following))
        return other >= max(own - 1, 2)

    def _of_pairs(self, pairs: list[Pair]) -> Iterator[tuple[int, Excerpt]]:
        """Each with the place of its first line."""
        groups = self._grouped([pair for pair in pairs if pair.meaning in FIGURES])
        for group in groups:
            first = group[0].label_phrase
            at, box = (
                self._line_of[first],
                Box.around(p.box for pair in group for p in (pair.label_phrase, pair.phrase)),
            )
            titles = self._row_name(group[0]) + self._titles(at, box, [])
            excerpt = self._begun([], titles, at, box)
            excerpt.is_an_example |= any(map(self._is_an_example, group))
            further = [
                pair for pair in pairs if pair.meaning not in FIGURES and _nearest(pair.label_phrase, groups) is group
            ]
            for pair in _distinct(group + further):
                excerpt.add_row(
                    *_row_of(pair, is_one_of_several=sum(p.meaning == pair.meaning for p in _distinct(group)) > 1)
                )
            for row in self._levels(at, group, groups):
                excerpt.add_row(*row)
            yield at, self._with_footnotes(excerpt)

    def _begun(self, captions: list[Phrase], titles: list[Phrase], at: int, box: Box) -> Excerpt:
        excerpt = Excerpt("", caption=next(filter(None, (caption_number(phrase.text) for phrase in captions)), ""))
        context = (
            *titles,
            *captions,
            *self._lead_in(at, box),
            *(p for p in self._area.running if p.page == self._area.lines[at].phrases[0].page),
        )
        excerpt.is_an_example = any(mentions(phrase.text, "example") for phrase in context)
        for phrase in reversed(titles):
            excerpt.add_row((phrase.text, phrase))
        for line in self._line_of_product(at, box):
            excerpt.add_row(*((phrase.text, phrase) for phrase in line.phrases))
        return excerpt

    def _with_footnotes(self, excerpt: Excerpt) -> Excerpt:
        pages = {spot.page for spot in excerpt.spots.values()}
        top = min(spot.box.top for spot in excerpt.spots.values() if spot.page == min(pages))
        for note in (note for note in self._area.footnotes if note.page in pages):
            if note.page > min(pages) or note.shown.top > top:
                excerpt.add_row((note.text, note))
        return excerpt

    # Which pairs belong together

    def _grouped(self, pairs: list[Pair]) -> list[list[Pair]]:
        """Another device starts where a label comes again, or after a heading that names a model."""
        groups: list[list[Pair]] = []
        for pair in pairs:
            last = groups[-1] if groups else []
            is_repeated = any(p.label_phrase is not pair.label_phrase and p.label_text == pair.label_text for p in last)
            if not last or is_repeated or self._is_apart(last[-1].label_phrase, pair.label_phrase):
                groups.append([])
            groups[-1].append(pair)
        return groups

    def _is_apart(self, upper: Phrase, lower: Phrase) -> bool:
        between = self._area.lines[self._line_of[upper] + 1 : self._line_of[lower]]
        is_far = upper.page != lower.page and lower.box.y - upper.box.y > _NEAR
        return is_far or any(self._is_a_heading(line) and has_a_designation(line.text) for line in between)

    def _is_an_example(self, pair: Pair) -> bool:
        """By its own words, or by the head of its column."""
        above = islice(self._lines_from(self._line_of[pair.phrase], -1, pair.phrase.box), 25)
        heads = (phrase.text for line in above for phrase in line.phrases if " " not in phrase.text)
        return any(mentions(text, "example") for text in (pair.label_phrase.text, *heads))

    def _row_name(self, pair: Pair) -> list[Phrase]:
        """What stands before a statement such as "B10d = 100,000" in its row."""
        own, at = pair.label_phrase, self._line_of[pair.label_phrase]
        if not (pair.is_inline and "=" in own.text and self._area.lines[at].phrases.index(own) == 1):
            return []
        name = [self._area.lines[at].phrases[0]]
        for line in islice(self._lines_from(at, 1, name[0].box), 2):
            name += (
                line.phrases[:1] if line.text[:2].islower() and line.base - name[-1].base < WRAPPED * line.size else []
            )
        return [as_one(name)] if len(name[0].text.split()) < 6 else []

    def _levels(self, at: int, group: list[Pair], groups: list[list[Pair]]) -> list[list[tuple[str, Phrase]]]:
        """The category, fault tolerance and SIL that are stated near a group. Of several, the least flattering."""
        lines = self._area.lines[max(at - 25, 0) : self._line_of[group[-1].label_phrase] + 25]
        stated = (_level(*pair) for line in lines for pair in zip(line.phrases, [*line.phrases[1:], None], strict=True))
        near = sorted(
            (each for each in stated if each and _nearest(each.row[0][1], groups) is group),
            key=lambda each: each.caution,
        )
        return list({level.meaning: level.row for level in near}.values())

    # What stands around

    def _lines_from(self, at: int, step: int, box: Box) -> Iterator[TextLine]:
        """Those that reach into the width of a box, outwards from a line."""
        lines = self._area.lines
        for line in lines[at + 1 : at + 80] if step > 0 else lines[max(at - 80, 0) : at][::-1]:
            if own := [
                phrase for phrase in line.phrases if phrase.box.left < box.right and box.left < phrase.box.right
            ]:
                yield TextLine(own)

    def _text_from(self, at: int, step: int, box: Box) -> list[Phrase]:
        """The paragraphs right above or under a grid, the nearest first. Not those that belong to the next table."""
        lines, gaps = list[Phrase](), list[int]()
        edge = box.bottom if step > 0 else box.top
        for line in islice(self._lines_from(at, step, box), _MOST_LINES_AROUND):
            gaps.append(round(line.box.top - edge if step > 0 else edge - line.box.bottom))
            if len(line.phrases) > 1 or line.phrases[0] in self._in_grids:
                if step > 0 or line.phrases[0] in self._in_grids:  # they part at the widest gap
                    del lines[gaps.index(max(gaps)) if step > 0 else len(gaps) - 1 - gaps[::-1].index(max(gaps)) :]
                break
            starts_anew = step > 0 and self._is_a_heading(line) and not caption_number(line.text)
            if gaps[-1] > 4 * line.size or is_a_footnote(line) or starts_anew:
                break
            lines.append(line.phrases[0])
            edge = line.box.bottom if step > 0 else line.box.top
        return paragraphs(lines[::step])[::step][:_MOST_TITLES]

    def _is_a_heading(self, line: TextLine) -> bool:
        is_marked = line.size > 1.1 * self._area.usual_size or NUMBERED.match(line.text) or caption_number(line.text)
        is_short = len(line.text.split()) < 14 and not line.text.endswith(".")
        return len(line.phrases) == 1 and bool(is_marked) and is_short and not line.phrases[0].is_value

    def _titles(self, at: int, box: Box, above: list[Phrase]) -> list[Phrase]:
        """The lines right above, then the nearest heading and those that rank over it. A caption is its own table's."""
        titles, size = list(above), 0.0
        for line in takewhile(lambda line: box.top - line.box.y < _FURTHEST_HEADING, self._lines_from(at, -1, box)):
            if self._is_a_heading(line) and line.size > size and not caption_number(line.text):
                titles += [phrase for phrase in line.phrases if phrase not in titles + list(self._in_grids)]
                size = 1.02 * line.size
        return titles[: len(above) + _MOST_TITLES]

    def _line_of_product(self, at: int, box: Box) -> list[TextLine]:
        """The nearest above such as "Product | PX-210", if there is one."""
        lines = takewhile(lambda line: line.phrases[0] not in self._in_grids, islice(self._lines_from(at, -1, box), 12))
        pairs = (line for line in lines if len(line.phrases) == 2 and has_a_designation(line.phrases[1].text))
        return [line for line in pairs if (term := term_of(line.phrases[0].text)).exact and term.concepts == {"name"}][
            :1
        ]

    def _lead_in(self, at: int, box: Box) -> list[Phrase]:
        """The short lines and the starts of sentences since the last heading, which may announce an example."""
        lines = takewhile(lambda line: not self._is_a_heading(line), islice(self._lines_from(at, -1, box), 14))
        return [
            line.phrases[0]
            for line in lines
            if len(line.phrases) == 1 and mentions(" ".join(line.text.split()[:3]), "example")
        ]


class _Level(NamedTuple):
    meaning: str
    caution: int
    row: list[tuple[str, Phrase]]


def _level(phrase: Phrase, following: Phrase | None) -> _Level | None:
    """Under its own label, or in words such as "PL e, Cat. 4"."""
    term = term_of(phrase.text[:100])
    meaning = "category" if term.meaning == "class" and term.has("category") else term.meaning
    if meaning not in ("category", "hft", "sil"):
        return None
    if following and term.exact and (stated := re.match(r"\D{0,12}([0-4])\b(?![.,]\d)", following.text)):
        row = [(phrase.text, phrase), (following.text, following)]
        return _Level(meaning, -int(stated[1]) if meaning == "sil" else int(stated[1]), row)
    category = category_in(fold(phrase.text)) if len(phrase.text) < 30 and meaning == "category" else None
    return _Level(meaning, category, [("Category", phrase), (phrase.text, phrase)]) if category else None


def _nearest(phrase: Phrase, groups: list[list[Pair]]) -> list[Pair] | None:
    """The group that a further figure belongs to: a near one in its own column of the page."""

    def distance(group: list[Pair]) -> float:
        rows = (Box.around((pair.label_phrase.box, pair.phrase.box)) for pair in group)
        return min(
            (abs(row.y - phrase.box.y) for row in rows if row.left - 20 < phrase.box.x < row.right + 20), default=_NEAR
        )

    nearest = min(groups, key=distance, default=None)
    return nearest if nearest and distance(nearest) < _NEAR else None


def _width(cells: list[PrintedCell]) -> int:
    return max(cell.columns.stop for cell in cells)


def _distinct(pairs: list[Pair]) -> list[Pair]:
    """A figure that is stated twice alike, as in two languages, is one."""
    return list({(pair.meaning, pair.number.numeral.value): pair for pair in reversed(pairs)}.values())[::-1]


def _row_of(pair: Pair, *, is_one_of_several: bool) -> list[tuple[str, Phrase]]:
    """Its label, its value and its unit. The words around one of several values go to the label, to tell them apart."""
    label = " ".join(pair.label_text.split()[-20:]).rstrip(" =:/")
    before = pair.before.replace(pair.unit.text, "") if pair.unit else pair.before
    for words in filter(None, (each.strip(" ,•●()=:") for each in (before, pair.after if is_one_of_several else ""))):
        label += f" ({re.sub('[()]', '', words)[:60]})"
    value = pair.phrase.text[pair.number.start :][: len(pair.number.written) + len(pair.after) + 2].rstrip("; /")
    value = value if value.endswith(pair.after) and is_numeric(value) else f"{pair.number.written} ({pair.after[:80]})"
    unit = [(pair.unit.text, pair.unit)] if pair.unit else []
    return [(label, pair.label_phrase), (value if pair.after else pair.number.written, pair.phrase), *unit]


def _without_type(cells: list[PrintedCell]) -> list[PrintedCell]:
    """In a datasheet, a row that merely says "Type" is about anything but the product's name."""

    def text(cell: PrintedCell) -> str:
        return "".join(run.shown for run in cell.runs)

    for label in (cell for cell in cells if term_of(text(cell)[:100]).meaning == "type"):
        values = [cell for cell in cells if cell.rows == label.rows and cell is not label]
        if len(values) == 1 and not DEVICE_TYPE.fullmatch(fold(text(values[0]))):
            label.runs, values[0].runs = [Run("")], [Run("")]
    return cells
