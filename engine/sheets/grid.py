"""A sheet as plain values, whatever file it came from."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.model.errors import InputError
from engine.model.limits import MAX_CELLS, MAX_FILLED_ROWS

Position = tuple[int, int]
"""Row and column, from 0."""
MOST_COLUMNS = 2**14
FLAG_WORDS = dict.fromkeys(("true", "yes", "1", "wahr", "ja", "igaz", "igen"), True)
FLAG_WORDS |= dict.fromkeys(("false", "no", "0", "falsch", "nein", "hamis", "nem"), False)

_SUPERSCRIPTS = str.maketrans("0123456789+-−–()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾")


class Shown(float):
    """A number whose format adds to its meaning: a unit, a percent sign, a bound or a scale."""

    text: str = ""
    """What the cell shows, with every digit that is stored."""
    percent_places: int | None = None
    """Set for a true percentage, whose stored number is the fraction."""
    is_scaled: bool = False


class Run(NamedTuple):
    """A stretch of a cell's text in one font. Where `struck` is None, the cell's own font decides."""

    text: str
    raised: bool = False
    struck: bool | None = None

    @property
    def shown(self) -> str:
        """Raised text gets raised characters, so that a footnote mark does not become one more digit."""
        return self.text.translate(_SUPERSCRIPTS) if self.raised else self.text


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but nothing that can be taken as a number."""

    text: str
    cause: str


Cell = str | float | bool | Unreadable | None

UNCALCULATED = Unreadable(
    "=…", "holds a formula with no stored value. Open the file in Excel or LibreOffice, recalculate and save it"
)


def error_cell(text: str) -> Unreadable:
    return Unreadable(text, f"holds the spreadsheet error {text}")


def date_cell(text: str) -> Unreadable:
    return Unreadable(text, f"holds a date ({text}); the spreadsheet may have turned a number into one")


def trimmed(cells: list[Cell]) -> list[Cell]:
    """The same list, without the empty cells at its end."""
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(position: Position) -> str:
    return f"{column_letters(position[1])}{position[0] + 1}"


def text_of(cell: Cell) -> str:
    """A cell as the user sees it, near enough."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, Unreadable | Shown):
        return cell.text
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    return f"{cell:.15g}"


def loose(text: str) -> str:
    """The same for texts that differ only in letter case, spaces or how their characters are encoded."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Position] = field(default_factory=set)
    corrected: set[Position] = field(default_factory=set)
    """The cells of which a part was struck through. That part is left out of `rows`."""
    anchors: dict[Position, Position] = field(default_factory=dict)
    """For each cell that a merge covers, the cell whose value it shows. `rows` has the value in both."""
    separator: str = ""
    """Of a text file. Excel parts cells by semicolons where the decimal mark is a comma, and else by commas."""

    def cell(self, row: int, column: int) -> Cell:
        try:
            return self.rows[row][column]
        except IndexError:
            return None

    def place(self, position: Position) -> str:
        return f"sheet '{self.name}', cell {address(position)}" if self.name else f"cell {address(position)}"

    def text_at(self, position: Position, runs: Sequence[Run], cell_is_struck: bool) -> str:
        """The text of a cell in several fonts, taking note of what is struck through."""
        kept = [run for run in runs if not (cell_is_struck if run.struck is None else run.struck)]
        if len(kept) < len(runs) and any(run.text.strip() for run in kept):
            self.corrected.add(position)
            runs = kept
        elif len(kept) < len(runs):
            self.struck.add(position)
        return "".join(run.shown for run in runs)

    def put(self, position: Position, value: Cell) -> None:
        """Rows are replaced, not changed, since copies of a sheet and runs of empty rows share them."""
        row, column = position
        self.rows.extend([[]] * (row + 1 - len(self.rows)))
        cells = self.rows[row] + [None] * (column + 1 - len(self.rows[row]))
        cells[column] = value
        self.rows[row] = trimmed(cells)


ROWS_VETTED = 300
Vet = Callable[[Sheet, int], None]
"""Given the first `ROWS_VETTED` rows of a sheet and the number that follow, it may refuse the file at once."""


class Budget:
    """Counts a file's rows and cells against the limits as it is read."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def spend(self, rows: int, cells: int) -> None:
        self._rows += rows
        self._cells += cells
        if self._rows > MAX_FILLED_ROWS:
            raise InputError(f"the file has more than the limit of {MAX_FILLED_ROWS:,} filled rows")
        if self._cells > MAX_CELLS:
            raise InputError(f"the file's filled rows span more than the limit of {MAX_CELLS:,} cells")

    def add_row(self, sheet: Sheet, row: int, cells: list[Cell]) -> None:
        if not 0 <= row < 2**20:
            raise InputError("the file has a row beyond the end of a sheet")
        self.spend(1, len(cells))
        if row >= len(sheet.rows):
            self.spend(0, (row - len(sheet.rows)) // 2)
            sheet.rows.extend([[]] * (row + 1 - len(sheet.rows)))
        sheet.rows[row] = cells

    def merge(self, sheet: Sheet, ranges: list[tuple[Position, Position]]) -> None:
        """Give each merged cell's value to every cell that it spans, within the part of the sheet that is in use."""
        width = max(map(len, sheet.rows), default=0) if ranges else 0
        for anchor, (last_row, last_column) in ranges:
            if (value := sheet.cell(*anchor)) is None:
                continue
            rows = range(anchor[0], min(last_row + 1, len(sheet.rows)))
            columns = range(anchor[1], min(last_column + 1, width))
            self.spend(0, 10 * len(rows) * len(columns))  # an anchor takes about ten times a cell's memory
            for row in rows:
                sheet.put((row, columns[-1]), value)
                sheet.rows[row][columns.start : columns.stop] = [value] * len(columns)
                sheet.anchors.update(((row, column), anchor) for column in columns if (row, column) != anchor)
