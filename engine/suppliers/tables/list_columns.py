"""Which columns of a list hold devices, and which cells of each line are its labels."""

from dataclasses import dataclass

from engine.suppliers.labels import Labels
from engine.suppliers.numbers import is_numeric, numerals_of
from engine.suppliers.scoring import NOTHING, Clue, always, rank
from engine.suppliers.tables.lines import Line
from engine.suppliers.tables.table import Field, Placed
from engine.suppliers.units import only_unit, unit_in

_ASIDES = ("index", "share", "source", "notes", "unit")
"""A column of numbers under one of these headings is no device."""


@dataclass
class _Column:
    """`main` are the lines that the rates will come from, `figures` all that give one, and `heads` those above."""

    index: int
    main: list[Line]
    figures: list[Line]
    heads: list[Line]
    labels: Labels

    def __post_init__(self) -> None:
        self.valued = [line for line in self.main if is_numeric(line.cell(self.index))]

    def is_named(self, heads: list[Line]) -> bool:
        return any(
            self.index in line.texts and not self.labels.term(line.cell(self.index)).is_generic for line in heads
        )

    def has_lesser_figures(self) -> bool:
        """As a device has that states less than the others."""
        is_headed = any(line.cell(self.index) is not None for line in self.heads)
        is_empty = all(line.cell(self.index) is None for line in self.main)
        return is_headed and is_empty and any(self.index in line.numbers for line in self.figures)

    def is_an_aside(self) -> bool:
        headings = [line.at(self.index).text for line in self.heads if not line.numbers]
        heading = next(filter(None, reversed(headings)), "")
        term, numerals = self.labels.term(heading), numerals_of(line.cell(self.index) for line in self.valued)
        is_percent = bool(numerals) and all(numeral.percent for numeral in numerals)
        return is_percent or (term.exact and term.meaning in _ASIDES and not unit_in(heading))


_COLUMN_CLUES: list[Clue[_Column]] = [
    Clue(NOTHING, 5, always),
    Clue("device", 10, lambda c: any(c.index in line.filled for line in c.valued)),
    Clue("device", 10, lambda c: c.valued and c.is_named(c.heads)),  # though merged figures only reach over it
    Clue("device", 10, _Column.has_lesser_figures),
    Clue(NOTHING, 100, _Column.is_an_aside),
]


def device_columns(main: list[Line], figures: list[Line], heads: list[Line], after: int, labels: Labels) -> list[int]:
    """Those after the column of the labels, unless there are none."""
    width = max(len(line.cells) for line in (*main, *figures))
    candidates = (_Column(index, main, figures, heads, labels) for index in range(width))
    columns = [column for column in candidates if rank(_COLUMN_CLUES, column).best == "device"]
    columns = [column for column in columns if column.index > after] or columns
    columns = [column for column in columns if not _holds_units(column)] or columns
    return [column.index for column in (columns[1:] if _starts_with_parts(columns) else columns)]


def _holds_units(column: _Column) -> bool:
    """ "1e-9/h" beside each value is its unit."""
    return bool(column.valued) and all(only_unit(line.at(column.index).text) for line in column.valued)


def _starts_with_parts(columns: list[_Column]) -> bool:
    """The parts of a rate may stand in a column of their own, before the rates. No line then has both."""
    if len(columns) < 2:
        return False
    first, *others = columns
    shares_a_line = any(line in first.valued for column in others for line in column.valued)
    return not (shares_a_line or first.is_named([line for line in first.heads if others[0].index in line.texts]))


@dataclass
class _Cell:
    """One that is in no device's column. `outside` are the columns of all such cells of its line."""

    line: Line
    column: int
    outside: list[int]
    is_of_a_figure: bool

    @property
    def could_be_shared(self) -> bool:
        return self.outside == self.line.filled and self.column != self.outside[0]


_SHARED = "value for all devices"
_CELL_CLUES: list[Clue[_Cell]] = [
    Clue("label", 5, lambda c: c.column in c.line.texts),
    Clue(_SHARED, 10, lambda c: c.could_be_shared and c.column in c.line.numbers),
    # "Product | PX-210" over a wider list.
    Clue(_SHARED, 10, lambda c: c.could_be_shared and len(c.outside) == 2 and not c.is_of_a_figure),
]


def field_of(
    line: Line, devices: list[int], bands: list[Placed], outer: list[Placed], *, is_of_a_figure: bool
) -> Field:
    """`outer` are the labels of the line before. Those that stand further left reach over this line too."""
    outside = [column for column in line.filled if column not in devices]
    roles = {column: rank(_CELL_CLUES, _Cell(line, column, outside, is_of_a_figure)).best for column in outside}
    labels = [column for column in outside if roles[column] == "label"]
    if _SHARED in roles.values() and all(line.cell(column) is None for column in devices):
        shared = next(column for column in outside if roles[column] == _SHARED)
        return Field(line.row, list(map(line.at, labels)), bands, shared=line.at(shared))
    return _with_labels(line, [column for column in outside if column in line.texts], devices[0], bands, outer)


def _with_labels(line: Line, texts: list[int], first_device: int, bands: list[Placed], outer: list[Placed]) -> Field:
    left = [column for column in reversed(texts) if column < first_device]
    reaching = [label for label in outer if left and label.position[1] < line.filled[0]]
    return Field(line.row, [line.at(column) for column in (*left, *texts[len(left) :])], bands + reaching)


def spread_values(line: Line, devices: list[int]) -> dict[int, Placed]:
    """Each value for the empty cells after it too, as where a text file has lost a merge."""
    own = [column for column in devices if line.cell(column) is not None]
    return {column: line.at(max(o for o in own if o <= column)) for column in devices if own and column >= own[0]}
