"""The filled rows of a sheet, in the order in which one reads them: tables side by side come one after the other."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from engine.sheets.grid import MOST_COLUMNS, Cell, Sheet, trimmed
from engine.suppliers.labels import Labels
from engine.suppliers.numbers import is_value
from engine.suppliers.tables.table import Placed
from engine.suppliers.units import only_unit
from engine.suppliers.vocabulary import KEY_MEANINGS

_SAMPLE = 200
_LONE_MARK = re.compile(r"\s*(?:\(?[\d*a-z]\)|\*+\d?|[†‡¹²³⁴⁵⁶⁷⁸⁹]⁾?)\s*")


@dataclass(eq=False)
class Line:
    row: int
    cells: list[Cell]
    after_gap: bool
    anchors: dict[tuple[int, int], tuple[int, int]]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if 0 <= column < len(self.cells) else None

    def at(self, column: int) -> Placed:
        return Placed(self.cell(column), (self.row, column))

    @cached_property
    def filled(self) -> list[int]:
        """The columns in which something starts, so that a cell merged along the row counts once."""
        columns = (column for column, cell in enumerate(self.cells) if cell is not None)
        return [column for column in columns if self.anchors.get((self.row, column), (0, column))[1] == column]

    @cached_property
    def numbers(self) -> list[int]:
        return [column for column in self.filled if is_value(self.cells[column])]

    @cached_property
    def texts(self) -> list[int]:
        return [column for column in self.filled if column not in self.numbers]

    @cached_property
    def prose(self) -> Placed | None:
        """The line as one text, where it is a title, a heading or a footnote."""
        if not self.filled or not isinstance((first := self.at(self.filled[0])).cell, str):
            return None
        is_spread = len(self.filled) > 2 and not self.numbers and not only_unit(first.text)  # a merge, written out
        if len(self.filled) == 1 or (is_spread and len(set(map(self.cell, self.filled))) == 1):
            return None if self.numbers and not re.search("[:=]", first.text) else first
        is_footnote = len(self.filled) == 2 and _LONE_MARK.fullmatch(first.text) and self.filled[1] in self.texts
        return first._replace(cell=f"{first.text} {self.at(self.filled[1]).text}") if is_footnote else None

    def within(self, columns: range) -> "Line":
        cells = [cell if column in columns else None for column, cell in enumerate(self.cells[: columns.stop])]
        return Line(self.row, trimmed(cells), self.after_gap, self.anchors)


def extent(lines: list[Line]) -> range:
    """The columns that some lines take up."""
    return range(min(line.filled[0] for line in lines), max(len(line.cells) for line in lines))


def panels(sheet: Sheet, labels: Labels) -> Iterator[list[Line]]:
    """Runs of lines in which tables stand only above one another."""
    rows = sheet.rows
    lines = [Line(row, cells, not rows[row - 1], sheet.anchors) for row, cells in enumerate(rows) if cells]
    lines = [line for line in lines if line.filled] if sheet.anchors else lines
    if cuts := _cuts(lines, labels):
        yield from _cut(lines, cuts)
        return
    whole: list[Line] = []
    for band in _bands(lines):
        if cuts := _cuts(band, labels):
            left, *others = _cut(band, cuts)
            yield from (whole + left, *others)
            whole = []
        else:
            whole += band
    yield whole


def _bands(lines: list[Line]) -> Iterator[list[Line]]:
    """The runs between empty rows. One that holds no number goes with the next, as a title does."""
    band: list[Line] = []
    for line in lines:
        if line.after_gap and any(other.numbers for other in reversed(band[-_SAMPLE:])):
            yield band
            band = []
        band.append(line)
    yield band


def _cut(lines: list[Line], cuts: list[int]) -> Iterator[list[Line]]:
    for start, stop in pairwise([0, *cuts, MOST_COLUMNS]):
        kept = [part for line in lines if (part := line.within(range(start, stop))).filled]
        for before, line in pairwise(kept):
            line.after_gap = line.row > before.row + 1
        yield kept


def _cuts(lines: list[Line], labels: Labels) -> list[int]:
    """The columns at which another table begins: one of words, with numbers both before and after it."""
    sample = [line for line in lines[:_SAMPLE] if len(line.filled) > 1]
    numeric = {column for line in sample for column in line.numbers}
    used = {column for line in sample for column, cell in enumerate(line.cells) if cell is not None}
    cuts = [0]
    for column in sorted(used - numeric)[:_SAMPLE]:
        has_numbers = any(cuts[-1] <= other < column for other in numeric) and max(numeric) > column
        left, right = range(cuts[-1], column), range(column, max(used) + 1)
        if has_numbers and _starts_a_table(sample, left, right, labels, after_gap=column - 1 not in used):
            cuts.append(column)
    return cuts[1:]


def _starts_a_table(lines: list[Line], left: range, right: range, labels: Labels, *, after_gap: bool) -> bool:
    words = [line.at(right.start).text for line in lines if line.cell(right.start) is not None]
    if any(map(only_unit, words[1:])):
        return False
    return _repeats(lines, left, right, labels) or (after_gap and not _joined(lines, left, right, labels))


def _meanings(line: Line, columns: range, labels: Labels) -> list[str | None]:
    return [labels.term(line.cell(column)).meaning for column in line.texts if column in columns]


def _repeats(lines: list[Line], left: range, right: range, labels: Labels) -> bool:
    """Whether the right side starts anew, with a name before the same headers or with the same labels."""
    for line in lines:
        before, after = _meanings(line, left, labels), _meanings(line, right, labels)
        if right.start in line.texts and after[0] in ("name", "part") and set(before) & set(after) & KEY_MEANINGS:
            return True
    before = [meaning for line in lines if line.numbers for meaning in _meanings(line, left, labels)]
    after = [labels.term(line.cell(right.start)).meaning for line in lines]
    return len(set(before) & set(after) & KEY_MEANINGS) > 1


def _joined(lines: list[Line], left: range, right: range, labels: Labels) -> bool:
    """Whether an empty column only spaces out one table, whose header goes on beyond it."""
    for line in (line for line in lines if not line.numbers):
        before, after = _meanings(line, left, labels), _meanings(line, right, labels)
        if before and after and all(before) and all(after) and set(before).isdisjoint(after):
            return True
    return False
