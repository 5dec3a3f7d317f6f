"""The columns of a table, from its upright rules and from the gaps that its lines leave."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby, pairwise

from engine.suppliers.pdf.page_content import SNAP, Stroke
from engine.suppliers.pdf.phrases import INTERLEAVED, Phrase, TextLine, as_one

Stretch = tuple[float, float]


@dataclass(eq=False)
class Piece:
    """One line of a cell."""

    phrase: Phrase
    line: TextLine
    left: float
    right: float
    is_walled: bool
    """Rules show how wide its cell is."""
    columns: range = range(0)


def in_columns(lines: list[TextLine], walls: list[Stroke]) -> tuple[list[Stretch], list[Piece]]:
    """The columns from the left, and each phrase with those that it stands in."""
    pieces = _pieces(lines, walls)
    by_line = [list(its) for _, its in groupby(pieces, lambda piece: piece.line)]
    groups = _without_strays(_overlapping(_in_one_column(pieces, by_line) or pieces))
    columns = [(min(piece.left for piece in group), max(piece.right for piece in group)) for group in groups]
    for at, group in enumerate(groups):
        for piece in group:
            piece.columns = range(at, at + 1)
    for its in by_line:
        for piece in (piece for piece in its if not piece.columns):
            piece.columns = _spanned(piece, columns, {at for other in its for at in other.columns})
    return columns, pieces


def _in_one_column(pieces: list[Piece], by_line: list[list[Piece]]) -> list[Piece]:
    """Those that reach over no gap between two others, and over no wall. Words alone in their line show nothing."""
    gaps = _narrowest_gaps(pieces, by_line)
    divided = (piece for piece in pieces if piece.is_walled or len(piece.line.phrases) > 1 or piece.phrase.is_value)
    return [p for p in divided if not any(p.left < start + 0.5 and end - 0.5 < p.right for start, end in gaps)]


def _narrowest_gaps(pieces: list[Piece], by_line: list[list[Piece]]) -> list[Stretch]:
    """Whatever reaches over any gap or wall reaches over one of these."""
    gaps = {(round(one.right, 1), round(other.left, 1)) for its in by_line for one, other in pairwise(its)}
    gaps |= {(edge, edge) for piece in pieces if piece.is_walled for edge in (piece.left - 1, piece.right + 1)}
    narrowest: list[Stretch] = []
    for start, end in sorted((min(gap), max(gap)) for gap in gaps)[::-1]:
        if not narrowest or end < narrowest[-1][1]:
            narrowest.append((start, end))
    return narrowest


def _pieces(lines: list[TextLine], walls: list[Stroke]) -> list[Piece]:
    """Between two rules there is one cell, unless values stand apart there as in a table of their own."""
    cells: list[tuple[TextLine, Stretch | None, list[Phrase]]] = []
    for line in lines:
        edges = sorted(wall.at for wall in walls if wall.covers(line.base - 0.3 * line.size))
        for between, its in groupby(line.phrases, lambda phrase: _between(edges, phrase)):  # noqa: B023
            cells.append((line, between, list(its)))
    divided = {between for _, between, phrases in cells if between is None or _are_apart(phrases)}
    pieces = []
    for line, between, phrases in cells:
        if between is None or between in divided:
            pieces += [Piece(phrase, line, phrase.box.left, phrase.box.right, False) for phrase in phrases]
        else:
            pieces.append(Piece(as_one(phrases), line, between[0] + 1, between[1] - 1, True))
    return pieces


def _are_apart(phrases: list[Phrase]) -> bool:
    """Not the words of justified text, among which a number may be."""
    return sum(phrase.is_value for phrase in phrases) > 1 or any(
        after.is_value and after.box.left - before.box.right > 1.5 * after.size for before, after in pairwise(phrases)
    )


def _between(edges: list[float], phrase: Phrase) -> Stretch | None:
    """Text that is too long for its cell belongs where it starts."""
    start = min(phrase.box.x, phrase.box.left + 2 * phrase.size)
    around = (pair for pair in pairwise(edges) if pair[0] <= start < pair[1] and pair[1] - pair[0] > SNAP)
    return next(around, None) if len(edges) > 1 else None


def _overlapping(pieces: list[Piece]) -> list[list[Piece]]:
    groups: list[list[Piece]] = []
    reach = 0.0
    for piece in sorted(pieces, key=lambda piece: piece.left):
        if not groups or piece.left >= reach:
            groups.append([])
        groups[-1].append(piece)
        reach = max(reach, piece.right)
    return groups


def _without_strays(groups: list[list[Piece]]) -> list[list[Piece]]:
    """A header may be aligned otherwise than its values, and a merged cell's text may lie between its columns."""
    groups = list(groups)
    for group in sorted(groups, key=len):
        at = groups.index(group)
        free = [
            other for other in (*groups[max(at - 1, 0) : at], *groups[at + 1 : at + 2]) if _could_join(group, other)
        ]
        distances = [_distance(group, other) for other in free]
        if len(free) == 2 and _share_a_line(*free) and max(distances) < 3 * min(distances) + 2 * group[0].phrase.size:
            groups.remove(group)
        elif free := [other for other in free if _completes(group, other)]:
            min(free, key=lambda other: _distance(group, other)).extend(group)
            groups.remove(group)
    return groups


def _could_join(group: list[Piece], other: list[Piece]) -> bool:
    return not (any(piece.is_walled for piece in group) or _share_a_line(group, other))


def _share_a_line(group: list[Piece], other: list[Piece]) -> bool:
    """Or nearly: cells of one row that are centred in it may each have a baseline of their own."""
    bases = defaultdict[int, list[float]](list)
    for piece in other:
        bases[int(piece.line.base // 20)].append(piece.line.base)
    return any(
        abs(base - piece.line.base) < INTERLEAVED * piece.line.size
        for piece in group
        for step in (-1, 0, 1)
        for base in bases[int(piece.line.base // 20) + step]
    )


def _completes(group: list[Piece], other: list[Piece]) -> bool:
    """Two columns of figures are two, and so are two headers."""
    with_figures = _has_figures(group) + _has_figures(other)
    return with_figures == 1 or (not with_figures and len(other) > 2)


def _has_figures(group: list[Piece]) -> bool:
    return any(piece.phrase.is_value and any(map(str.isdigit, piece.phrase.text)) for piece in group)


def _distance(group: list[Piece], other: list[Piece]) -> float:
    left, right = sorted((group, other), key=lambda pieces: pieces[0].left)
    return min(piece.left for piece in right) - max(piece.right for piece in left)


def _spanned(piece: Piece, columns: list[Stretch], taken: set[int]) -> range:
    """The columns that a piece reaches into, else the two that it lies between."""
    reached = [at for at, (left, right) in enumerate(columns) if left < piece.right and piece.left < right]
    after = sum(right <= piece.left for _, right in columns)
    reached = reached or [at for at in (after - 1, after) if 0 <= at < len(columns)]
    free = [at for at in reached if at not in taken] or reached[:1]
    return range(free[0], next((at for at in range(free[0], free[-1]) if at + 1 not in free), free[-1]) + 1)
