"""The rows and cells of a table, from its level rules and from how its lines follow each other."""

from bisect import bisect
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median

from engine.sheets.grid import Box, Run
from engine.suppliers.manuals.columns import Piece, Stretch, in_columns
from engine.suppliers.manuals.ink import Rule
from engine.suppliers.manuals.phrases import INTERLEAVED, WRAPPED, Line
from engine.suppliers.vocabulary import FOUR, term_of

Row = list[Piece]


@dataclass
class PrintedCell:
    rows: range
    columns: range
    runs: list[Run]
    box: Box

    @property
    def text(self) -> str:
        return "".join(run.shown for run in self.runs)


@dataclass
class Grid:
    columns: list[Stretch]
    cells: list[PrintedCell]

    @property
    def height(self) -> int:
        return max(cell.rows.stop for cell in self.cells)


def grid_of(lines: list[Line], level: list[Rule], walls: list[Rule]) -> Grid:
    columns, pieces = in_columns(lines, walls)
    heights = sorted({rule.at for rule in level})
    tall = _tall_cells(pieces, level, heights)
    spanning = {piece for _, its in tall for piece in its}
    flat = [piece for piece in pieces if piece not in spanning]
    bands = [list(its) for _, its in groupby(flat, lambda piece: bisect(heights, piece.phrase.box.y))]
    by_band = [_rows(band, _pitch(flat), is_ruled=len(bands) > 2 or bool(walls)) for band in bands]
    rows = [row for its in by_band for row in its]
    for row, under in pairwise(rows):
        _spread_bands(row, under, columns, level, rows)
    _spread_lone_values(rows, len(columns))
    cells = []
    for its in by_band:
        first = rows.index(its[0])
        cells += _cells(its, first, is_a_group=len(by_band) > 2)
    for (top, bottom), own in tall:
        within = [at for at, row in enumerate(rows) if top < row[0].phrase.box.y < bottom]
        cells.append(_cell(own, range(within[0], within[-1] + 1)))
    return Grid(columns, cells)


def _tall_cells(pieces: list[Piece], level: list[Rule], heights: list[float]) -> list[tuple[Stretch, list[Piece]]]:
    """Those that rules pass by, each with its top and bottom."""
    cells = defaultdict[tuple[float, float, range], list[Piece]](list)
    for piece in pieces:
        box = piece.phrase.box
        own = [rule.at for rule in level if rule.covers(box.x)]
        top = max((at for at in own if at < box.y), default=float("-inf"))
        bottom = min((at for at in own if at > box.y), default=float("inf"))
        if own and any(top < at < bottom for at in heights):
            cells[top, bottom, piece.columns].append(piece)
    in_any = {piece for its in cells.values() for piece in its}
    others = [piece for piece in pieces if piece not in in_any]
    tall = []
    for (top, bottom, _), its in cells.items():
        beside = {piece.line for piece in others if top < piece.phrase.box.y < bottom}
        if beside and not _are_rows(its, beside):
            tall.append(((top, bottom), its))
    return tall


def _are_rows(pieces: list[Piece], beside: set[Line]) -> bool:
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
    if any(old.columns != new.columns for old, new in under) and (len(under) > 1 or distance > WRAPPED):
        return False  # a band over several headers
    if is_one:
        return len(under) < 2 or any(_distance(old, new) <= WRAPPED + 0.3 for old, new in under)
    if any(old.phrase.is_value and new.phrase.is_value for old, new in under):
        return False
    if distance < INTERLEAVED or distance < min(0.87 * pitch, WRAPPED):
        return True
    has_values = [any(piece.phrase.is_value for piece in its) for its in (row, line)]
    is_indented = has_values[1] and any(new.left > old.left + 2 for old, new in under[:1])
    goes_on = bool(under) and all(_starts_small(new) or _completes(old, new) for old, new in under) and not is_indented
    return distance <= WRAPPED and goes_on and not all(has_values)


def _spread_bands(row: Row, under: Row, columns: list[Stretch], level: list[Rule], rows: list[Row]) -> None:
    """With no upright rules, a header over several others shows its width by a rule under it or by being centred."""
    is_header = not any(piece.phrase.is_value for its in rows[: rows.index(row) + 1] for piece in its)
    heads = [piece for piece in row if piece.columns.start > 0]
    if not is_header or len(heads) >= sum(piece.columns.start > 0 for piece in under):
        return
    for piece in (piece for piece in heads if not piece.is_walled):
        box, others = piece.phrase.box, [other for other in row if other.columns != piece.columns]
        free = [at for at in range(1, len(columns)) if not any(at in other.columns for other in others)]
        spans = [
            range(first, last + 1)
            for first in range(1, piece.columns.start + 1)
            for last in range(piece.columns[-1], len(columns))
            if set(range(first, last + 1)) <= set(free)
        ]
        rules = [rule for rule in level if box.y < rule.at < under[0].phrase.box.y and rule.covers(box.x)]
        ruled = [at for at, column in enumerate(columns) if rules and rules[0].covers(sum(column) / 2)]
        if ruled and range(ruled[0], ruled[-1] + 1) in spans:
            piece.columns = range(ruled[0], ruled[-1] + 1)
        elif not _is_flush_left(piece, under):
            piece.columns = max(
                (s for s in spans if _is_centred(piece, s, columns, heads)), key=len, default=piece.columns
            )


def _spread_lone_values(rows: list[Row], count: int) -> None:
    """What stands alone after its label holds for all columns, if it reaches over several or most rows are so."""
    lone = []
    for row in (row for row in rows if not any(piece.is_walled for piece in row)):
        values = [piece for piece in row if piece.columns.start > 0]
        if len({piece.line for piece in values}) == len(values) > 0 and any(p.columns == range(1) for p in row):
            lone.append(values)
    in_the_middle = [values for values in lone if all(2 * piece.columns.start == count for piece in values)]
    for values in lone:
        is_usual = values in in_the_middle and 4 * len(in_the_middle) > 3 * len(rows)
        if is_usual or any(len(piece.columns) > 1 and piece.phrase.is_value for piece in values):
            for piece in values:
                piece.columns = range(1, count)


def _is_flush_left(piece: Piece, under: Row) -> bool:
    return any(abs(other.left - piece.left) < 1 for other in under)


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
    """Two values are kept apart by more than a space, or 12 over 345 would be read as 12 345."""
    is_upright = all(piece.phrase.is_upright for piece in pieces)
    pieces = sorted(pieces, key=lambda piece: (0 if is_upright else piece.line.base, piece.phrase.box.left))
    runs = list(pieces[0].phrase.runs)
    for before, after in pairwise(piece.phrase for piece in pieces):
        if before.text[-1] == "-" and before.text[-2:-1].isalpha() and after.text[0].islower():
            runs[-1] = runs[-1]._replace(text=runs[-1].text[:-1])
        elif before.text[-1].isdigit() and after.text[0].isdigit() and before.is_value and after.text[:2] != "1/":
            runs.append(Run("; "))
        elif not (before.text[-1] == "-" and before.text[-2:-1].isalnum()):
            runs.append(Run("\n" if "=" in after.text[1:] else " "))
        runs += after.runs
    columns = range(min(piece.columns.start for piece in pieces), max(piece.columns.stop for piece in pieces))
    return PrintedCell(rows, columns, runs, Box.around(piece.phrase.box for piece in pieces))
