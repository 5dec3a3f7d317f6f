"""What is printed on a page: words and rules, in points from the top left corner of the page as its text runs."""

import io
import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from engine.model.errors import InputError
from engine.suppliers.box import Box

UNKNOWN = "\ufffd"
"""Stands for a glyph whose font does not say which character it is."""
SNAP = 2.5
"""In points. Rules that are closer than this are one."""
_THICKEST_RULE = 3.2
_LEVEL_BIAS = 3
"""A table may have long headers that are set upright, so a page is turned only for this many times more text."""
_USUAL_DESCENT = -0.2
_GREEK = {"l": "λ", "b": "β", "S": "Σ", "m": "µ", "a": "α", "£": "≤", "³": "≥", "´": "×", "×": "·", "·": "•", "»": "≈"}
"""What the Symbol font shows for these codes. Its digits and signs are those of ASCII."""
_LIGATURES = {"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "\xad": "-", "\uf0fc": "✓"}

logging.getLogger("pdfminer").addHandler(logging.NullHandler())  # it reports every flaw that it works round


@dataclass(slots=True, eq=False)
class Word:
    """Glyphs of one size on one baseline, with no space between them."""

    text: str
    left: float
    right: float
    base: float
    size: float
    space: float = 0.0
    """The width of the space that was printed after it."""
    is_struck: bool = False


class Stroke(NamedTuple):
    """A straight line, such as a table's rule.

    A level one lies at the height `at`, and an upright one at that distance from the left.
    """

    at: float
    start: float
    end: float

    def covers(self, point: float) -> bool:
        return self.start - 1 <= point <= self.end + 1


@dataclass
class PageContent:
    number: int
    """Of the page, from 1."""
    width: float
    height: float
    turns: int
    """The quarter turns by which the page was turned to make its text level."""
    words: dict[int, list[Word]]
    """By the further quarter turns that make them level, and in the coordinates that those give."""
    level: list[Stroke]
    upright: list[Stroke]
    shades: list[Box]

    def as_shown(self, box: Box) -> Box:
        """In shares of the page as a viewer shows it."""
        return turned(box.scaled(1 / self.width, 1 / self.height), -self.turns, 1, 1)


def turned(box: Box, turns: int, width: float, height: float) -> Box:
    """Where a box lies after so many clockwise quarter turns of its page."""
    for _ in range(turns % 4):
        box, width, height = Box(height - box.bottom, box.left, height - box.top, box.right), height, width
    return box


@contextmanager
def page_reader(data: bytes) -> Iterator["PageReader"]:
    import pdfplumber  # slow to import

    with _damage_refused(""):
        document = pdfplumber.open(io.BytesIO(data))
        pages = document.pages
    yield PageReader(pages)


@contextmanager
def _damage_refused(place: str) -> Iterator[None]:
    """A parser raises whatever it happens to on a damaged file."""
    try:
        yield
    except MemoryError:
        raise
    except Exception:
        raise InputError("the PDF is damaged here, and cannot be read. Ask for a new copy", place) from None


class PageReader:
    def __init__(self, pages: list[Any]) -> None:
        self._pages = pages

    def content(self, number: int) -> PageContent:
        with _damage_refused(f"page {number}"):
            page = self._pages[number - 1]
            # The layout is taken as it is. Making a dictionary of each glyph would take three times as long.
            items, shown = list(_flat(page.layout)), _shown_part(page)
            page.close()
        glyphs = [item for item in items if hasattr(item, "adv")]
        by_turns = _by_direction(glyphs)
        turns = max(by_turns, key=lambda turns: len(by_turns[turns]) * (1 if turns else _LEVEL_BIAS), default=0)
        width, height = (shown.height, shown.width) if turns % 2 else (shown.width, shown.height)
        words = {(own - turns) % 4: _words(its, own, shown) for own, its in by_turns.items()}
        strokes, shades = list[Box](), list[Box]()
        for shape in (item for item in items if hasattr(item, "pts")):
            for box, is_shade in _marks(shape):
                (shades if is_shade else strokes).append(_placed(box, turns, shown))
        level = joined(Stroke(box.y, box.left, box.right) for box in strokes if box.width >= box.height)
        upright = joined(Stroke(box.x, box.top, box.bottom) for box in strokes if box.height >= box.width)
        return PageContent(number, width, height, turns, {0: []} | words, level, upright, shades)


def _flat(container: Any) -> Iterator[Any]:
    for item in container:
        if hasattr(item, "__iter__"):
            yield from _flat(item)
        else:
            yield item


def _shown_part(page: Any) -> Box:
    """The crop box in the layout's coordinates, which run upwards."""
    media, crop = (Box.around([Box(*box), Box(*box[2:], *box[:2])]) for box in _boxes_of(page.page_obj))
    left, top = max(crop.left, media.left) - media.left, max(crop.top, media.top) - media.top
    right, bottom = min(crop.right, media.right) - media.left, min(crop.bottom, media.bottom) - media.top
    box = Box(left, top, right, bottom) if right > left and bottom > top else Box(0, 0, media.width, media.height)
    return turned(box, -(page.rotation // 90), media.width, media.height)


def _boxes_of(page: Any) -> list[list[float]]:
    return [[float(edge) for edge in box] for box in (page.mediabox, page.cropbox)]


def _placed(box: Box, turns: int, shown: Box) -> Box:
    """From the layout's coordinates to ours."""
    own = Box(box.left - shown.left, shown.bottom - box.bottom, box.right - shown.left, shown.bottom - box.top)
    return turned(own, turns, shown.width, shown.height) if turns else own


def _by_direction(glyphs: list[Any]) -> dict[int, list[Any]]:
    """Slanting text, such as a watermark, is left out."""
    found = defaultdict(list)
    for glyph in glyphs:
        across, up = glyph.matrix[:2]
        if abs(up) <= 0.1 * abs(across):
            found[0 if across > 0 else 2].append(glyph)
        elif abs(across) <= 0.1 * abs(up):
            found[1 if up > 0 else 3].append(glyph)
    return found


def _words(glyphs: list[Any], turns: int, shown: Box) -> list[Word]:
    """In the order of printing, so that texts which overlap stay apart."""
    glyphs = [glyph for glyph in glyphs if shown.holds((glyph.x0 + glyph.x1) / 2, (glyph.y0 + glyph.y1) / 2)]
    boxes = [_placed(Box(*glyph.bbox), turns, shown) for glyph in glyphs]
    descents = _descents(glyphs, boxes, turns, shown)
    words: list[Word] = []
    for glyph, box in zip(glyphs, boxes, strict=True):
        text, size = _character(glyph.get_text(), glyph.fontname), box.height
        if size >= 1 and text:
            has_no_width = box.width < 0.01 * size and text.isalnum()  # its font does not give one
            base = box.bottom + descents.get(glyph.fontname, _USUAL_DESCENT) * size
            _append(words, Word(text, box.left, box.left + 0.55 * size if has_no_width else box.right, base, size))
    return words


def _append(words: list[Word], glyph: Word) -> None:
    """To the last word, if the glyph goes on from that."""
    last, size = words[-1] if words else None, glyph.size
    if last and abs(glyph.base - last.base) < 0.06 * size and abs(size - last.size) < 0.08 * size:
        if not last.space and -0.25 * size < glyph.left - last.right < 0.15 * size:
            if glyph.text.isspace():
                last.space = max(glyph.right - glyph.left, 0.1)
            else:
                last.text, last.right = last.text + glyph.text, glyph.right
            return
        if last.text.endswith(glyph.text) and abs(glyph.right - last.right) < 0.1 * size:
            return  # printed twice to look bold
    if not glyph.text.isspace():
        words.append(glyph)


def _descents(glyphs: list[Any], boxes: list[Box], turns: int, shown: Box) -> dict[str, float]:
    """How far each font reaches below its baseline. A glyph's origin would not do, since it omits a text rise."""
    seen = defaultdict[str, Counter[float]](Counter)
    for glyph, box in zip(glyphs, boxes, strict=True):
        if box.height >= 1 and (counts := seen[glyph.fontname]).total() < 200:
            origin = _placed(Box(*glyph.matrix[4:], *glyph.matrix[4:]), turns, shown)
            counts[round((origin.top - box.bottom) / box.height, 2)] += 1
    commonest = {font: counts.most_common(1)[0][0] for font, counts in seen.items()}
    return {font: descent for font, descent in commonest.items() if -0.7 < descent <= 0}


def _character(text: str, font: object) -> str:
    if text.startswith("(cid:") or text == "\0":
        return UNKNOWN
    if text in _LIGATURES:
        return _LIGATURES[text]
    if len(text) == 1 and "\uf020" <= text <= "\uf0ff":
        plain = chr(ord(text) - 0xF000)
        return _GREEK.get(plain, plain if plain.isascii() and not plain.isalpha() else "•")
    return "λ" if text == "l" and str(font).endswith(("Symbol", "SymbolMT")) else text


def _marks(shape: Any) -> Iterator[tuple[Box, bool]]:
    """The straight strokes of a shape, or the area that it shades. Tables' rules are often drawn as thin areas."""
    box = Box(*shape.bbox)
    if min(box.width, box.height) <= _THICKEST_RULE:
        if shape.stroke or shape.fill:
            yield box, False
    elif shape.stroke:
        closing = shape.pts[:1] if type(shape).__name__ == "LTRect" else []
        for (x, y), (next_x, next_y) in pairwise([*shape.pts, *closing]):
            if min(abs(next_x - x), abs(next_y - y)) < 0.5:
                yield Box(min(x, next_x), min(y, next_y), max(x, next_x), max(y, next_y)), False
    elif shape.fill and shape.non_stroking_color not in (1, (1,), (1, 1, 1), (0, 0, 0, 0)):
        yield box, True


def joined(pieces: Iterable[Stroke], gap: float = SNAP + 1) -> list[Stroke]:
    """Pieces in one line become one rule, across the gaps of a dotted one."""
    lines: list[list[Stroke]] = []
    for piece in sorted(pieces):
        if not lines or piece.at - lines[-1][0].at > SNAP:
            lines.append([])
        lines[-1].append(piece)
    rules = []
    for line in lines:
        run, at = list[Stroke](), max(line, key=lambda piece: piece.end - piece.start).at
        for piece in sorted(line, key=lambda piece: piece.start):
            if run and piece.start <= run[-1].end + gap:
                run[-1] = run[-1]._replace(end=max(run[-1].end, piece.end))
            else:
                run.append(piece._replace(at=at))
        rules += [rule for rule in run if rule.end - rule.start > 2 * SNAP]
    return rules
