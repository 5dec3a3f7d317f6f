"""Finds the tables whose headers run along a row."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from engine.sheets.grid import Sheet
from engine.suppliers.labels import Labels
from engine.suppliers.numbers import is_numeric, numerals_of
from engine.suppliers.scoring import NOTHING, Clue, always, rank
from engine.suppliers.tables.lines import Line, extent
from engine.suppliers.tables.statements import figures_in
from engine.suppliers.tables.table import Field, Table
from engine.suppliers.units import only_unit
from engine.suppliers.vocabulary import (
    KEY_MEANINGS,
    KIND_MEANINGS,
    RATE_MEANINGS,
    SIDES,
    Term,
    says_total,
)
from engine.suppliers.words import mentions

_MOST_HEADER_LINES = 3
"""Above the main one, and again below it."""
_SURELY_A_RECORD = 3
"""True numbers among the figures, as nearly every line of a long table has."""
_LOOK_AHEAD = 12
_WIDEST_BAND = 8
_RATES = {"rate", "total", "mode_rate"}
_SORTING = {"class", "safe_share", "dangerous_share", "dc"}
_OF_PARTS = {"name", "part", "mode", "quantity", "safe_share", "dangerous_share"}
_OF_THE_WHOLE = {"other", "condition", "useful_life", "hft", "sil", "mtbf", "pfh", "manufacturer", "source", "notes"}


@dataclass
class _Head:
    """A line that may be a header, with the lines that follow it."""

    line: Line
    following: list[Line]
    labels: Labels

    def __post_init__(self) -> None:
        self.terms = {column: self.labels.term(self.line.cell(column)) for column in self.line.texts}
        sure = {column: term for column, term in self.terms.items() if term.meaning and term.is_sure}
        self.meanings = {term.meaning for term in sure.values()}
        self.figures = {column: term for column, term in sure.items() if self.labels.names_a_figure(term)}
        self.surely = {term.meaning for term in self.figures.values() if term.exact or term.has("rate", "failure")}

    def is_over_numbers(self) -> bool:
        return any(is_numeric(line.cell(column)) for line in self.following[:4] for column in self.figures)

    def heads_a_list(self) -> bool:
        """As "Failure mode | FIT" does where λDU is one of the labels under it."""
        cells = (other.cell(column) for other in self.following if other.numbers for column in other.texts[:2])
        first, *others = (term.meaning for term in self.terms.values())
        is_sorted = not _SORTING.isdisjoint(others) or (first == "class" and not _OF_PARTS.isdisjoint(others))
        return not is_sorted and any(term.meaning == "du" and term.exact for term in map(self.labels.term, cells))

    def is_a_line_of_a_list(self) -> bool:
        """Such as "MTTFd | 1 / PFH"."""
        first = self.line.filled[0]
        under = self.following[0].cell(first) if self.following else None
        return first in self.figures and len(self.line.filled) == 2 and bool(under) and not is_numeric(under)


_HEADER_CLUES: list[Clue[_Head]] = [
    Clue(NOTHING, 5, always),
    Clue("header", 10, lambda h: len(h.meanings & KEY_MEANINGS) > (1 if h.surely else 3)),
    Clue(
        "header",
        10,
        lambda h: (h.surely | h.meanings - KIND_MEANINGS - _RATES) & h.labels.decisive and h.is_over_numbers(),
    ),
    # Those of a worksheet, and of devices with only a total.
    Clue("header", 10, lambda h: h.meanings & _RATES and any(term.has("mode") for term in h.terms.values())),
    Clue("header", 10, lambda h: h.meanings & _RATES and h.meanings & _OF_PARTS and h.meanings & {*_SORTING, *SIDES}),
    Clue("header", 10, lambda h: h.meanings & _RATES and h.meanings & _OF_PARTS and h.labels.totals),
    Clue(NOTHING, 100, lambda h: "du" not in h.surely and h.heads_a_list()),
    Clue(NOTHING, 100, _Head.is_a_line_of_a_list),
]


class Across:
    def __init__(self, sheet: Sheet, lines: list[Line], labels: Labels) -> None:
        self._sheet, self._lines, self._labels = sheet, lines, labels

    def tables(self) -> Iterator[tuple[Table, list[Line]]]:
        """Each with the lines that it takes up."""
        at = free = 0
        while at < len(self._lines):
            if self._is_header(at):
                table, taken = self._table(at, free)
                yield table, taken
                at = free = self._lines.index(taken[-1], at) + 1
            else:
                at += 1

    def table_at(self, row: int) -> Iterator[tuple[Table, list[Line]]]:
        """The one table whose header the user pointed out."""
        return (self._table(at, 0) for at, line in enumerate(self._lines) if line.row == row)

    def _terms(self, line: Line) -> dict[int, Term]:
        return {column: self._labels.term(line.cell(column)) for column in line.texts}

    # The header

    def _is_header(self, at: int) -> bool:
        line, following = self._lines[at], self._lines[at + 1 : at + _LOOK_AHEAD]
        over_unheaded_names = bool(following) and following[0].filled[0] < line.filled[0]
        if len(line.texts) + over_unheaded_names < 2 + 3 * len(line.numbers) or figures_in(line, self._labels):
            return False
        return rank(_HEADER_CLUES, _Head(line, following, self._labels)).best == "header"

    def _is_band(self, line: Line, under: Line) -> bool:
        """A line such as "Revision | C" may stand right above a header too."""
        if under.after_gap or line.numbers:
            return False
        if line.prose:
            return line.filled[0] > under.filled[0]
        first = line.filled[0]
        has_own_header = under.cell(first) not in (None, line.cell(first)) and (line.row, first + 1) not in line.anchors
        return not (len(line.filled) == 2 and has_own_header and first <= under.filled[0])

    def _is_subheader(self, at: int, figures: list[int], first_column: int) -> bool:
        """Symbols, units or variants under the words of a header."""
        line = self._lines[at]
        cells = [line.at(column) for column in figures if line.cell(column) is not None]
        if line.after_gap or line.numbers or (line.prose and line.filled[0] == first_column):
            return False
        goes_on = line.cell(first_column) in (None, self._lines[at - 1].cell(first_column))
        if not cells:  # known labels, such as "Category", under headers other than the figures'
            return goes_on and self._count_known(line, line.texts) > 1
        is_named = self._has_a_name(line, figures, first_column)
        if all(only_unit(cell.text) for cell in cells):
            return not is_named or self._lack_a_unit(self._lines[at + 1 : at + 3], figures)
        return goes_on or (not is_named and self._count_known(line, figures) == len(cells))

    def _count_known(self, line: Line, columns: list[int]) -> int:
        return sum(self._labels.term(line.cell(column)).exact for column in columns if line.cell(column) is not None)

    def _has_a_name(self, line: Line, figures: list[int], first_column: int) -> bool:
        others = (term for column, term in self._terms(line).items() if column not in figures)
        return any(not term.is_generic for term in others) and (line.row, first_column) not in line.anchors

    @staticmethod
    def _lack_a_unit(lines: list[Line], figures: list[int]) -> bool:
        """ "1e-7/h" in a named row is a rate, unless the numbers under it need it as their unit."""
        numerals = numerals_of(line.cell(column) for line in lines for column in figures)
        return any(numeral.value and not numeral.unit for numeral in numerals)

    def _table(self, at: int, free: int) -> tuple[Table, list[Line]]:
        lines, main = self._lines, self._lines[at]
        top, end = at, at + 1
        while top > max(free, at - _MOST_HEADER_LINES) and self._is_band(lines[top - 1], lines[top]):
            top -= 1
        first_column = min(line.filled[0] for line in lines[top:end])
        figures = self._figure_columns(lines[at:end])
        while end < min(len(lines), at + 1 + _MOST_HEADER_LINES) and self._is_subheader(end, figures, first_column):
            end += 1
        head = lines[top:end]
        table = Table(self._sheet, False, main.row, [], [], range(0), range(0))
        body = self._read_body(table, end, self._figure_columns(lines[at:end]), self._is_worksheet(head))
        sample, taken = [*head, *body[:50]], [line for line in head if not line.prose or line.row >= main.row] + body
        table.rows = range(taken[0].row, taken[-1].row + 1)
        table.columns = extent(sample)
        table.fields = [self._field(head, column) for column in table.columns]
        return table, taken

    def _figure_columns(self, head: list[Line]) -> list[int]:
        """Where no header is understood, as in a table that the user pointed out, any column may hold rates."""
        wanted = RATE_MEANINGS | KEY_MEANINGS | self._labels.decisive | {"share", "undetected"}
        columns = {c for line in head for c, cell in enumerate(line.cells) if self._labels.term(cell).meaning in wanted}
        return sorted(columns) or head[0].filled[1:]

    def _is_worksheet(self, head: list[Line]) -> bool:
        return any(term.meaning in ("class", "mode") for line in head for term in self._terms(line).values())

    def _field(self, head: list[Line], column: int) -> Field:
        labels = [line.at(column) for line in reversed(head) if line.cell(column) is not None]
        bands = []
        for line, under in zip(head[-2::-1], head[:0:-1], strict=True):
            spanned = takewhile(lambda other: under.cell(other) is not None, range(column, column - _WIDEST_BAND, -1))  # noqa: B023
            nearest = next((other for other in spanned if line.cell(other) is not None), column)
            bands += [line.at(nearest)] if nearest != column else []
        return Field(column, labels, bands)

    # The records

    def _read_body(self, table: Table, start: int, figures: list[int], sorts: bool) -> list[Line]:
        """Gives a table its records and the headings among them. Returns the lines of both."""
        taken: list[Line] = []
        heading = None
        for at in range(start, len(self._lines)):
            line = self._lines[at]
            if sum(type(line.cell(column)) is float for column in figures) < _SURELY_A_RECORD:
                if line.prose:
                    heading = line
                    continue
                is_set_apart = line.after_gap or heading is not None
                if self._ends_table(at, figures, sorts, set_apart=is_set_apart):
                    break
                if not self._is_record(line, figures, sorts):
                    if not is_set_apart and all(is_numeric(line.cell(column)) for column in figures):
                        table.passed_over.append(line.at(line.filled[0]))
                    continue
            if heading:
                table.sections[line.row] = heading.at(heading.filled[0])
                taken.append(heading)
            table.records.append(line.row)
            taken.append(line)
            heading = None
        return taken

    def _ends_table(self, at: int, figures: list[int], sorts: bool, *, set_apart: bool) -> bool:
        line = self._lines[at]
        if line.numbers:
            starts_a_list = not sorts and self._is_listed(line, figures, set_apart)
            return starts_a_list or self._is_of_tests(line, figures, set_apart)
        if any(is_numeric(line.cell(column)) for column in figures):
            return set_apart and all(term.exact or only_unit(line.at(c).text) for c, term in self._terms(line).items())
        return self._is_another_header(at, figures, sorts, set_apart=set_apart)

    def _is_another_header(self, at: int, figures: list[int], sorts: bool, *, set_apart: bool) -> bool:
        """Not a record with words such as "on request" in place of its rates."""
        line = self._lines[at]
        if any(mentions(line.at(column).text, "placeholder") for column in line.texts if column in figures):
            return False
        return (
            set_apart or (not sorts and all(term.exact for term in self._terms(line).values())) or self._is_header(at)
        )

    def _is_of_tests(self, line: Line, figures: list[int], set_apart: bool) -> bool:
        """Whether a line starts a table of the PFD by proof test interval."""
        first = next(iter(self._terms(line).values()), Term())
        is_another = set_apart or all(numeral.life for numeral in numerals_of(map(line.cell, figures)))
        return is_another and first.has("other") and not first.has("failure")

    def _is_listed(self, line: Line, figures: list[int], set_apart: bool) -> bool:
        """Whether a line starts a list of labels and values."""
        labels = (term for column, term in list(self._terms(line).items())[:2] if set_apart or column not in figures)
        is_labelled = any(term.exact and term.meaning in KEY_MEANINGS - {"pfh", "high", "low"} for term in labels)
        return is_labelled and len(line.numbers) < 2 and (set_apart or len(figures) > 1)

    def _is_record(self, line: Line, figures: list[int], sorts: bool) -> bool:
        """Not a line such as "Revision | 3" or "MTTR | 8 | h". Words in place of rates are a record, to be refused."""
        first = self._labels.term(line.cell(line.filled[0]))
        has_all_figures = len(figures) > 2 and not line.after_gap and set(figures) <= set(line.numbers)
        if has_all_figures or says_total(line.at(line.filled[0]).text) is not False:
            return True
        if first.has("failure") or not (first.meaning in _OF_THE_WHOLE or first.has("document")):
            return sorts or not line.after_gap or any(line.cell(column) is not None for column in figures)
        is_short = len(line.filled) <= 3 and (first.exact or line.after_gap)
        return not (is_short or (first.exact and first.meaning == "other"))
