"""A PDF's pages as lines of text among rules. Pages that follow each other are stacked, so that a table runs on."""

import copy
import re
from bisect import bisect_left
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from statistics import median

from engine.suppliers.box import Box
from engine.suppliers.pdf.document import PageText, makeup_of
from engine.suppliers.pdf.page_content import PageContent, PageReader, Stroke
from engine.suppliers.pdf.phrases import Phrase, TextLine, as_one, lines_of, phrases_of
from engine.suppliers.pdf.running_headers import RunningHeaders
from engine.suppliers.titles import caption_number
from engine.suppliers.words import mentions

_BULLET = re.compile(r"[•·▪■●◦►▶‣➔→*†‡–—-]+|\(?[\da-z*]{1,2}\)|\[\d\]|[⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾]+")
_SECTION = re.compile(r"(?:[A-Z]\.)?\d{1,2}(?:\.\d+)*\.?")
_FOOTNOTE = re.compile(r"[*†‡¹²³⁴⁵⁶⁷⁸⁹]|\(?[\da-z]\) |\[\d\]")
_MOST_STROKES = 1500
"""More are a drawing, and only the longest are looked at."""
_LINES_MATCHED, _APART = 6, 100
"""The lines on each side of a page break whose columns are compared, and the gap in points if they do not match."""


@dataclass
class Area:
    """The body of a page, or those of several."""

    lines: list[TextLine]
    level: list[Stroke]
    """From the top."""
    upright: list[Stroke]
    shades: list[Box]
    running: list[Phrase] = field(default_factory=list)
    """The running headers and footers, which are no part of `lines`."""
    footnotes: list[Phrase] = field(default_factory=list)

    @cached_property
    def usual_size(self) -> float:
        return median([phrase.size for line in self.lines for phrase in line.phrases] or [10])

    @cached_property
    def line_of(self) -> dict[Phrase, int]:
        return {phrase: at for at, line in enumerate(self.lines) for phrase in line.phrases}

    def lines_from(self, at: int, step: int, most: int | None = 80) -> list[TextLine]:
        """Those under a line (1) or above it (−1), the nearest first."""
        return (self.lines[at + 1 :] if step > 0 else self.lines[:at][::-1])[:most]

    def rules(self, top: float, bottom: float, under: Box | None = None) -> list[Stroke]:
        """The level ones between two heights, and within the width of a box."""
        rules = self.level[bisect_left(self.level, (top,)) : bisect_left(self.level, (bottom,))]
        return [rule for rule in rules if not under or (rule.start < under.right and under.left < rule.end)]

    def is_ruled_off(self, one: Box, other: Box, x: float) -> bool:
        return any(rule.covers(x) for rule in self.rules(min(one.y, other.y), max(one.y, other.y)))

    def is_enclosed(self, text: Box) -> bool:
        """Whether there is a rule within a few lines above it, and one below."""
        heights = [rule.at for rule in self.rules(text.y - 3.5 * text.height, text.y + 4 * text.height, text)]
        return bool(heights) and heights[0] < text.y < heights[-1]


class Pages:
    """Lays out each page once, when it is first asked for."""

    def __init__(self, data: bytes, reader: PageReader, texts: list[PageText]) -> None:
        self._data, self._reader, self._headers = data, reader, RunningHeaders(texts)
        self.count = len(texts)
        self._areas: dict[int, Area] = {}
        self.doubts: dict[int, str] = {}
        """Why a page may be misread, or is not read."""

    def lay_out(self, number: int) -> Area:
        if number not in self._areas:
            content = self._content(number)
            phrases, level = phrases_of(content)
            running = self._headers.among(phrases, content)
            lines = [_as_text(line) for line in lines_of(phrase for phrase in phrases if phrase not in running)]
            level, upright = (
                sorted(its, key=lambda s: s.start - s.end)[:_MOST_STROKES] for its in (level, content.upright)
            )
            self._areas[number] = Area(lines, sorted(level), upright, content.shades[:500], running, _footnotes(lines))
        return self._areas[number]

    def _content(self, number: int) -> PageContent:
        makeup = makeup_of(self._data, number)
        if makeup.is_too_dense:
            self.doubts[number] = "the page holds too large a drawing, so it was not read"
            return PageContent(number, 1, 1, 0, {0: []}, [], [], [])
        if makeup.is_recognised:
            self.doubts[number] = "the page is a scan whose text a program has recognised. Check every digit and power"
        return self._reader.content(number)


def _as_text(line: TextLine) -> TextLine:
    """Without the gap that follows a bullet, or the number of a heading or a caption."""
    if len(line.phrases) < 2:
        return line
    first, second, *others = line.phrases
    gap = (second.box.left - first.box.right) / line.size
    is_heading = not others and (caption_number(first.text) or _SECTION.fullmatch(first.text)) and gap < 8
    if (is_heading or (_BULLET.fullmatch(first.text) and gap < 2.5)) and not second.is_value:
        return TextLine([as_one([first, second]), *others])
    return line


def is_a_footnote(line: TextLine) -> bool:
    return len(line.phrases) == 1 and bool(_FOOTNOTE.match(line.text)) and len(line.text) > 6


def _footnotes(lines: list[TextLine]) -> list[Phrase]:
    lone = [line.phrases[0] for line in lines if len(line.phrases) == 1]
    return [paragraph for paragraph in paragraphs(lone) if is_a_footnote(TextLine([paragraph]))]


def paragraphs(lines: list[Phrase]) -> list[Phrase]:
    """Each with the lines that it runs on to."""
    groups: list[list[Phrase]] = []
    for line in lines:
        if not (groups and _runs_on(groups[-1][-1], line)):
            groups.append([])
        groups[-1].append(line)
    return list(map(as_one, groups))


def _runs_on(upper: Phrase, lower: Phrase) -> bool:
    is_close = lower.base - upper.base < 1.5 * upper.size and abs(lower.size - upper.size) < 0.05 * upper.size
    is_full = len(upper.text) > 50 or lower.text[:2].islower()
    return is_close and is_full and not (upper.text.endswith(".") or _FOOTNOTE.match(lower.text))


def stacked(pages: list[Area]) -> Area:
    """Each right under the last, without the footnotes and the word "continued" that stand between them."""
    whole = Area(
        [], [], [], [], [p for page in pages for p in page.running], [n for page in pages for n in page.footnotes]
    )
    for page in pages:
        if not (lines := _without_asides(page)):
            continue
        top, bottom = _edge(page, lines[0], -1), _edge(page, lines[-1], 1)
        across = _shift(whole.lines[-_LINES_MATCHED:], lines[:_LINES_MATCHED])
        down = _edge(whole, whole.lines[-1], 1) - top + _gap(whole.lines[-1], lines[0], across) if whole.lines else 0
        _append(whole, Area(lines, page.rules(top - 0.1, bottom + 0.1), page.upright, page.shades), across or 0, down)
    return whole


def _gap(before: TextLine, after: TextLine, shift: float | None) -> float:
    """None within a table. Beside a caption there is enough to show which table it belongs to."""
    if shift is None:
        return _APART
    return after.size if caption_number(before.text) or caption_number(after.text) else 0


def _without_asides(page: Area) -> list[TextLine]:
    noted = {word for note in page.footnotes for word in note.words}

    def is_aside(line: TextLine) -> bool:
        return len(line.phrases) == 1 and (line.phrases[0].words[0] in noted or mentions(line.text, "continued"))

    first, last = (len(list(takewhile(is_aside, lines))) for lines in (page.lines, page.lines[::-1]))
    return page.lines[first : len(page.lines) - last]


def _edge(area: Area, line: TextLine, side: int) -> float:
    """The height of the rule just above a line (−1) or under it (1), or where such a rule would be."""
    y = line.box.top if side < 0 else line.box.bottom
    reach = y + side * 1.5 * line.size
    near = [rule.at for rule in area.rules(min(line.box.y, reach), max(line.box.y, reach))]
    return min(near, key=lambda at: abs(at - y), default=y + side * 0.5 * line.size)


def _shift(before: list[TextLine], after: list[TextLine]) -> float | None:
    """By which the columns of a page line up best with those of the last, since facing pages differ in margins."""
    old, new = ([phrase.box for line in lines for phrase in line.phrases] for lines in (before, after))
    if not old:
        return 0

    def matches(shift: float) -> int:
        return sum(one.moved(shift, 0).misalignment(other) < 1 for one in new for other in old)

    best = max((0, Box.around(old).left - Box.around(new).left), key=matches)
    return best if matches(best) else None


def _append(whole: Area, page: Area, across: float, down: float) -> None:
    def moved(phrase: Phrase) -> Phrase:
        twin = copy.copy(phrase)
        twin.box = phrase.box.moved(across, down)
        return twin

    top, bottom = page.lines[0].box.top - 15, page.lines[-1].box.bottom + 15
    whole.lines += [TextLine(list(map(moved, line.phrases))) for line in page.lines]
    whole.level += [Stroke(rule.at + down, rule.start + across, rule.end + across) for rule in page.level]
    walls = (wall for wall in page.upright if wall.start < bottom and wall.end > top)
    whole.upright += [Stroke(w.at + across, max(w.start, top) + down, min(w.end, bottom) + down) for w in walls]
    whole.shades += [shade.moved(across, down) for shade in page.shades]
    whole.level.sort()
