"""A table as the splitting of a sheet hands it on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.sheets.grid import Cell, Position, Sheet, text_of

_LONGEST_UNIT = 16


class Placed(NamedTuple):
    """What a cell holds, or a part of that, and where it stands."""

    cell: Cell
    position: Position

    @property
    def text(self) -> str:
        return " ".join(text_of(self.cell).split())


@dataclass(eq=False)
class Field:
    """A column of a table with a header, or a row of a list of labels: one kind of value for every record."""

    index: int | None
    """Its column or row. None where its values stand elsewhere."""
    labels: list[Placed]
    """The nearest first: a symbol, its unit, the words over it, the band over those."""
    bands: list[Placed] = field(default_factory=list)
    """Labels of earlier fields that may reach over this one too, as where a text file has lost a merge."""
    shared: Placed | None = None
    """The one value that holds for all records, such as a revision above the table."""
    values: Mapping[int, Placed] | None = None
    """By record, where the values do not stand where field and record cross."""

    @property
    def label(self) -> str:
        return " ".join(dict.fromkeys(label.text for label in sorted(self.labels, key=lambda label: label.position)))


@dataclass(eq=False)
class Table:
    """A list of labels is a table turned on its side, so each has *fields* one way and *records* the other."""

    sheet: Sheet
    on_its_side: bool
    header: int
    """The row of the headers, or the column of the labels."""
    fields: list[Field]
    records: list[int]
    rows: range
    columns: range
    sections: dict[int, Placed] = field(default_factory=dict)
    """The headings among the records, by the record that follows each."""
    passed_over: list[Placed] = field(default_factory=list)
    """The labels of the lines among the records that have figures but seem to be no devices, as "MTTR | 8"."""
    above: list[Placed] = field(default_factory=list)
    """Its titles, the nearest first."""
    below: list[Placed] = field(default_factory=list)
    """The lines under it."""
    footnotes: dict[str, str] = field(default_factory=dict)
    """By their marks."""
    margins: list[Placed] = field(default_factory=list)
    """The lines above the sheet's first table and under its last, which may speak for all."""

    @property
    def corner(self) -> Position:
        return self.rows.start, self.columns.start

    def at(self, record: int, of: Field) -> Placed:
        if of.shared:
            return of.shared
        if of.values and record in of.values:
            return of.values[record]
        if of.index is None:
            return Placed(None, self.corner)
        position = (of.index, record) if self.on_its_side else (record, of.index)
        return Placed(self.sheet.cell(*position), position)

    def sample(self, of: Field, most: int = 50) -> list[Placed]:
        """The first filled cells of a field."""
        return [placed for record in self.records[:most] if (placed := self.at(record, of)).cell is not None]

    def leading_labels(self, of: Field) -> list[Placed]:
        """In a list, without the explanation that may follow the values."""
        return [at for at in of.labels if not self.on_its_side or at.position[1] <= self.records[0]]

    def words_around(self, of: Field) -> tuple[str, str]:
        """Those before a field's values, and the unit that may follow them in a list."""
        leading = self.leading_labels(of) or of.labels
        unit = next((at.text for at in of.labels if at not in leading and len(at.text) <= _LONGEST_UNIT), "")
        return Field(None, leading).label, unit

    def label_of(self, of: Field) -> str:
        return min(self.leading_labels(of) or of.labels, key=lambda at: at.position[1]).text.rstrip(":")

    def line_of(self, record: int) -> Position:
        """A record in the form of `Choices.left_out`."""
        return (-1, record) if self.on_its_side else (record, -1)
