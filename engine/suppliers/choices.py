"""What the user tells the importer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.model import Split
from engine.model.rates import Detects, RateUnit, Trip
from engine.sheets.grid import Position
from engine.suppliers.box import Box
from engine.suppliers.numbers import Mark

Layout = Literal["rows", "columns", "worksheet"]
LAYOUT_NAMES: dict[Layout, str] = {
    "rows": "A device in each row",
    "columns": "Labels down a column",
    "worksheet": "Failure-mode worksheet",
}
Key = tuple[int, Position]
"""A sheet's number and a cell, by which a table or a component is known from one reading of a file to the next."""


@dataclass(frozen=True)
class Passage:
    """A number or some words of the file that the user has pointed at."""

    text: str
    words: str = ""
    """With those around it."""
    labels: tuple[str, ...] = ()
    """The texts that may say what it is, the nearest first."""
    cell: Key | None = None
    """In a spreadsheet."""
    page: int | None = None
    box: Box | None = None
    """In a PDF, in shares of the page."""


@dataclass(frozen=True)
class Pick:
    """A figure that the user pointed out."""

    passage: Passage
    text: str
    """The passage's own, unless the user typed another."""
    meaning: str
    unit: str = ""
    """Where the text has none."""

    @property
    def is_typed(self) -> bool:
        return self.text != self.passage.text


@dataclass(frozen=True)
class Choices:
    """Whatever is left at its default is worked out from the sheet."""

    sheet: int | None = None
    """The only sheet to read. `header` and `meanings` apply to it."""
    layout: Layout | None = None
    header: int | None = None
    """The row of the headers, or for the columns layout the column of the labels."""
    meanings: Mapping[int, str] = field(default_factory=dict)
    """By column, or for the columns layout by row."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """A saved mapping: meanings by `label_key` of a header's text, wherever it stands."""
    classes: Mapping[str, str] = field(default_factory=dict)
    """The classes of failure modes that have only words, by `label_key` of those words."""
    unit: RateUnit | None = None
    """For rates that state none."""
    unit_overrides: bool = False
    """Let `unit` replace what headers and titles state. A unit in the cell itself still holds."""
    trip: Trip | None = None
    detects: Detects | None = None
    decimal: Mark | None = None
    split: Split | None = None
    """Accept devices that have a total rate only, and split it by these shares."""
    operations_per_hour: float | None = None
    """In an hour of running, for parts that state a B10 value."""
    mtbf_years: float | None = None
    """For parts that state only a PFH."""
    mtbfs: Mapping[Key, float] = field(default_factory=dict)
    """The same for single components, in place of that."""
    mended: Mapping[Key, str] = field(default_factory=dict)
    """Text typed over a cell, by sheet and position."""
    left_out: frozenset[Key] = frozenset()
    """Rows as (sheet, (row, −1)) and columns as (sheet, (−1, column))."""
    unticked_tables: frozenset[Key] = frozenset()
    unticked: frozenset[Key] = frozenset()
    """The components that are not wanted."""
    names: Mapping[Key, str] = field(default_factory=dict)
    """Typed in place of the names that were found."""
    confirmed: frozenset[Key] = frozenset()
    """The components that were held back, and are wanted all the same."""
    accept_implausible: bool = False
    """Hold back none for an implausible figure."""
    picks: Mapping[Key, tuple[Pick, ...]] = field(default_factory=dict)
    """The figures that the user pointed out, by the component that they are for."""

    def wants(self, table: Key, component: Key, line: Position | None) -> bool:
        """Whether a component is ticked, and neither its table nor its row or column is left out."""
        return not (table in self.unticked_tables or component in self.unticked or (table[0], line) in self.left_out)

    def leaves_out(self, cell: Key) -> bool:
        """Whether a cell's row or its column is left out."""
        sheet, (row, column) = cell
        return not self.left_out.isdisjoint([(sheet, (row, -1)), (sheet, (-1, column))])
