"""The rows and cells of a table, from its level rules and from how its lines follow each other."""

import math
import re
from bisect import bisect, bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import chain, groupby, pairwise, product, takewhile
from statistics import median

from engine.sheets.grid import Run
from engine.suppliers.box import Box
from engine.suppliers.pdf.columns import Piece, Stretch, in_columns
from engine.suppliers.pdf.grids import Grid
from engine.suppliers.pdf.page_content import Stroke, joined
from engine.suppliers.pdf.pages import Area
from engine.suppliers.pdf.phrases import INTERLEAVED, WRAPPED, Phrase, TextLine
from engine.suppliers.vocabulary import FOUR, term_of

Row = list[Piece]
_EDITION = re.compile(r"20[012]\d")
"""The year of a standard, in a line of its own in a header."""


@dataclass
class PrintedCell:
    rows: range
    columns: range
    runs: list[Run]
    phrases: list[Phrase]


def cells_of(grid: Grid, area: Area) -> list[list[PrintedCell]]:
    """For each part of a grid: rows that go on after a break may be printed with columns of other widths."""
    parts = [[grid.lines[0]]]
    for upper, line in pairwise(grid.lines):
        is_a_break = len(upper.phrases) == 1 or line.base - upper.base > 2.5 * line.size
        if is_a_break and not _lines_up(line, parts[-1]):
            parts.append([])
        parts[-1].append(line)
    boxes = (Box.around(line.box for line in lines) for lines in parts)
    return [
        _cells_of_part(lines, _level(box, area), _walls(box, area)) for lines, box in zip(parts, boxes, strict=True)
    ]


def _lines_up(line: TextLine, above: list[TextLine]) -> bool:
    """Whether a line's values are aligned with those of the nearest rows, at either end or in the middle."""
    old = [phrase.box for other in above[-8:] for phrase in other.values if not _EDITION.fullmatch(phrase.text)]
    aligned = [phrase for phrase in line.values if any(phrase.box.misalignment(box) < 3 for box in old)]
    return len(old) < 2 or len(line.values) < 2 or 2 * len(aligned) >= len(line.values)


def _level(box: Box, area: Area) -> list[Stroke]:
    """A table's rules, or if it has none the edges of its shading. A cell is often shaded line by line."""
    rules = area.rules(box.top - 2 * area.usual_size, box.bottom + 2 * area.usual_size, box)
    if any(box.top < rule.at < box.bottom for rule in rules):
        return rules
    shades = [shade for shade in area.shades if box.grown(area.usual_size).holds(shade.x, shade.y)]
    edges = ((shade, y, y + step) for shade in shades for y, step in ((shade.top, -0.4), (shade.bottom, 0.4)))
    ends = (Stroke(y, own.left, own.right) for own, y, past in edges if not any(s.holds(own.x, past) for s in shades))
    return sorted(rules + joined(ends, gap=12))


def _walls(box: Box, area: Area) -> list[Stroke]:
    """A table's upright rules, with its edges, which it may lack."""
    walls = [w for w in area.upright if box.left < w.at < box.right and w.start < box.bottom and box.top < w.end]
    edges = (box.left - 4, box.right + 4) if walls else ()
    return walls + [Stroke(at, min(wall.start for wall in walls), max(wall.end for wall in walls)) for at in edges]


def _cells_of_part(lines: list[TextLine], level: list[Stroke], walls: list[Stroke]) -> list[PrintedCell]:
    columns, pieces = in_columns(lines, walls)
    heights = sorted({rule.at for rule in level})
    tall = _tall_cells(pieces, level, heights)
    by_band = _rows_by_band(pieces, {piece for _, its in tall for piece in its}, heights, has_walls=bool(walls))
    rows = list(chain.from_iterable(by_band))
    for row, under in pairwise(takewhile(lambda row: not _has_a_value(row), rows)):
        _spread_bands(row, under, columns, level)
    cells = [cell for its in by_band for cell in _cells(its, rows.index(its[0]), is_a_group=len(by_band) > 2)]
    for (top, bottom), own in tall:
        within = [at for at, row in enumerate(rows) if top < row[0].phrase.box.y < bottom]
        cells.append(_cell(own, range(within[0], within[-1] + 1)))
    return cells


def _has_a_value(pieces: list[Piece]) -> bool:
    return any(piece.phrase.is_value for piece in pieces)


def _rows_by_band(pieces: list[Piece], tall: set[Piece], heights: list[float], *, has_walls: bool) -> list[list[Row]]:
    """A band is what lies between two level rules."""
    flat = [piece for piece in pieces if piece not in tall]
    bands = [list(its) for _, its in groupby(flat, lambda piece: bisect(heights, piece.phrase.box.y))]
    pitch = _pitch(flat)
    return [_rows(band, pitch, is_ruled=len(bands) > 2 or has_walls) for band in bands]


def _tall_cells(pieces: list[Piece], level: list[Stroke], heights: list[float]) -> list[tuple[Stretch, list[Piece]]]:
    """Those that rules pass by, each with its top and bottom."""
    cells = defaultdict[tuple[Stretch, range], list[Piece]](list)
    for piece in pieces:
        if room := _room_over_several_bands(piece.phrase.box, level, heights):
            cells[room, piece.columns].append(piece)
    in_any = set(chain.from_iterable(cells.values()))
    tall = []
    for ((top, bottom), _), its in cells.items():
        beside = {piece.line for piece in pieces if piece not in in_any and top < piece.phrase.box.y < bottom}
        if beside and not _are_rows(its, beside):
            tall.append(((top, bottom), its))
    return tall


def _room_over_several_bands(box: Box, level: list[Stroke], heights: list[float]) -> Stretch | None:
    own = [-math.inf, *(rule.at for rule in level if rule.covers(box.x)), math.inf]
    top, bottom = own[bisect(own, box.y) - 1 :][:2]
    return (top, bottom) if len(own) > 2 and bisect(heights, top) < bisect_left(heights, bottom) else None


def _are_rows(pieces: list[Piece], beside: set[TextLine]) -> bool:
    """Whether the lines of what seems one cell each belong to the row that they stand in."""
    if len(pieces) < 2:
        return False
    is_spaced = any(_distance(upper, lower) > WRAPPED + 0.2 for upper, lower in pairwise(pieces))
    is_aligned = all(piece.line in beside and not _starts_small(piece) for piece in pieces)
    return is_spaced or (is_aligned and not pieces[0].is_walled) or sum(p.phrase.is_value for p in pieces) > 1


def _distance(upper: Piece, lower: Piece) -> float:
    return (lower.line.base - upper.line.base) / max(upper.line.size, lower.line.size)


def _starts_small(piece: Piece) -> bool:
    """As the rest of a wrapped text does, and no symbol."""
    text = piece.phrase.text
    return text[0] in "([" or (text[:2].islower() and text[0] != "λ" and text[:3] not in ("lsd", "lsu", "ldd", "ldu"))


def _completes(upper: Piece, lower: Piece) -> bool:
    """Whether two lines make one label, with the brackets that the first opens or the meaning that it has."""
    start, whole = upper.phrase.text, term_of(f"{upper.phrase.text} {lower.phrase.text}")
    return start.count("(") > start.count(")") or (whole.exact and whole.meaning == term_of(start).meaning in FOUR)


def _pitch(pieces: list[Piece]) -> float:
    """The distance of two rows of one line each."""
    valued = list({piece.line: piece for piece in pieces if piece.phrase.is_value and piece.columns.start}.values())
    distances = [gap for upper, lower in pairwise(valued) if (gap := _distance(upper, lower)) > INTERLEAVED]
    return min(median(distances), min(distances) + 0.1) if distances else 2.0


def _rows(band: list[Piece], pitch: float, *, is_ruled: bool) -> list[Row]:
    """The rows between two rules. Mostly that is one, but a table may have rules only round its header."""
    lines = [list(its) for _, its in groupby(band, lambda piece: piece.line)]
    values = Counter(piece.columns for piece in band if piece.phrase.is_value and "=" not in piece.phrase.text)
    filled = Counter(piece.columns for piece in band)
    most = max(values.values(), default=0)
    is_one = is_ruled and (most < 2 or sum(count > 1 for count in filled.values()) < 2)
    rows = [list(lines[0])]
    for line in lines[1:]:
        if _wraps(rows[-1], line, pitch, is_one=is_one):
            rows[-1] += line
        else:
            rows.append(list(line))
    return rows


def _wraps(row: Row, line: Row, pitch: float, *, is_one: bool) -> bool:
    """Whether a line goes on with the cells of the row above it."""
    under = [(old, new) for old in row for new in line if set(old.columns) & set(new.columns)]
    distance = _distance(row[-1], line[0])
    is_a_band_over_headers = any(old.columns != new.columns for old, new in under)
    if is_a_band_over_headers and (len(under) > 1 or distance > WRAPPED):
        return False
    if is_one:
        return (
            len(under) < 2 or distance < INTERLEAVED or any(_distance(old, new) <= WRAPPED + 0.3 for old, new in under)
        )
    is_close = distance < max(INTERLEAVED, min(0.87 * pitch, WRAPPED))
    return not _has_a_value_twice(under) and (is_close or (distance <= WRAPPED and _reads_on(row, line, under)))


def _has_a_value_twice(under: list[tuple[Piece, Piece]]) -> bool:
    return any(old.phrase.is_value and new.phrase.is_value for old, new in under)


def _reads_on(row: Row, line: Row, under: list[tuple[Piece, Piece]]) -> bool:
    """Whether the words of a line complete those above them. An indented one with a value is a row of its own."""
    if not under or (_has_a_value(line) and (_has_a_value(row) or under[0][1].left > under[0][0].left + 2)):
        return False
    return all(_starts_small(new) or _completes(old, new) for old, new in under)


def _spread_bands(row: Row, under: Row, columns: list[Stretch], level: list[Stroke]) -> None:
    """With no upright rules, a header over several others shows its width by a rule under it or by being centred."""
    heads = [piece for piece in row if piece.columns.start > 0]
    if len(heads) >= sum(piece.columns.start > 0 for piece in under):
        return
    for piece in (piece for piece in heads if not piece.is_walled):
        spans, box = _free_spans(piece, row, len(columns)), piece.phrase.box
        rules = [rule for rule in level if box.y < rule.at < under[0].phrase.box.y and rule.covers(box.x)]
        piece.columns = _ruled_span(rules, columns, spans) or _centred_span(piece, under, columns, spans, heads)


def _free_spans(piece: Piece, row: Row, count: int) -> list[range]:
    """The runs of columns that hold a piece's own, and no other's."""
    taken = {at for other in row if other.columns != piece.columns for at in other.columns}
    ends = product(range(1, piece.columns.start + 1), range(piece.columns.stop, count + 1))
    return [range(*each) for each in ends if taken.isdisjoint(range(*each))]


def _ruled_span(rules: list[Stroke], columns: list[Stretch], spans: list[range]) -> range | None:
    ruled = [at for at, column in enumerate(columns) if rules and rules[0].covers(sum(column) / 2)]
    return next((span for span in spans if list(span) == ruled), None)


def _centred_span(piece: Piece, under: Row, columns: list[Stretch], spans: list[range], heads: Row) -> range:
    is_flush_left = any(abs(other.left - piece.left) < 1 for other in under)
    centred = [] if is_flush_left else [span for span in spans if _is_centred(piece, span, columns, heads)]
    return max(centred, key=len, default=piece.columns)


def _is_centred(piece: Piece, span: range, columns: list[Stretch], heads: Row) -> bool:
    first, last, middle = sum(columns[span[0]]) / 2, sum(columns[span[-1]]) / 2, piece.phrase.box.x
    is_nearest = all(abs(end - middle) <= abs(end - other.phrase.box.x) for end in (first, last) for other in heads)
    return is_nearest and abs((first + last) / 2 - middle) < 0.3 * (last - first) / max(len(span) - 1, 1)


def _cells(rows: list[Row], first: int, *, is_a_group: bool) -> list[PrintedCell]:
    """Of the rows between two rules. A name that stands once before several of them is that of all."""
    found = []
    for at, row in enumerate(rows, first):
        own: list[list[Piece]] = []
        for piece in sorted(row, key=lambda piece: piece.columns.start):
            if own and piece.columns.start < max(other.columns.stop for other in own[-1]):
                own[-1].append(piece)
            else:
                own.append([piece])
        found += [(at, its, len(own)) for its in own]
    names = [its for _, its, _ in found if its[0].columns.start == 0]
    cells = []
    for at, its, beside in found:
        names_all = is_a_group and names == [its] and beside > 1 and not its[0].phrase.is_value
        cells.append(_cell(its, range(first, first + len(rows)) if names_all else range(at, at + 1)))
    return cells


def _cell(pieces: list[Piece], rows: range) -> PrintedCell:
    is_upright = all(piece.phrase.is_upright for piece in pieces)
    pieces = sorted(pieces, key=lambda piece: (0 if is_upright else piece.line.base, piece.phrase.box.left))
    phrases = [piece.phrase for piece in pieces]
    runs = list(phrases[0].runs)
    for before, after in pairwise(phrases):
        if re.search(r"[^\W\d]-$", before.text) and after.text[0].islower():
            runs[-1] = runs[-1]._replace(text=runs[-1].text[:-1])
        else:
            runs.append(Run(_joint(before, after)))
        runs += after.runs
    columns = range(min(piece.columns.start for piece in pieces), max(piece.columns.stop for piece in pieces))
    return PrintedCell(rows, columns, runs, phrases)


def _joint(before: Phrase, after: Phrase) -> str:
    """Two values are kept apart by more than a space, or 12 over 345 would be read as 12 345."""
    if before.text[-1].isdigit() and after.text[0].isdigit() and before.is_value and after.text[:2] != "1/":
        return "; "
    return "" if re.search(r"\w-$", before.text) else "\n" if "=" in after.text[1:] else " "
