"""The rows of a worksheet as its two halves see them: what a mode's rate is, and where that rate goes."""

from typing import NamedTuple

from engine.sheets.grid import Position
from engine.suppliers.reading.entries import Figure
from engine.suppliers.reading.roles import Roles
from engine.suppliers.reading.values import Values
from engine.suppliers.remarks import Refusal, Remark, warning
from engine.suppliers.tables import Field, Table
from engine.wording.notation import format_number


class Factor(NamedTuple):
    """A number in a row's arithmetic, and how it reads there."""

    value: float
    words: str


def in_fit(rate: Figure) -> Factor:
    return Factor(rate.value, f"{format_number(rate.value)} FIT")


class Rows:
    """Reads cells for one device, and keeps all that was doubtful about them."""

    def __init__(self, table: Table, roles: Roles, values: Values) -> None:
        self.table, self.roles, self.values = table, roles, values
        self.remarks: list[Remark] = []
        self.assumptions: dict[str, None] = {}

    def column(self, *meanings: str) -> Field | None:
        return next((field for field in self.roles.fields(*meanings) if not field.shared), None)

    def text(self, row: int, of: Field | None) -> str:
        return self.table.at(row, of).text if of else ""

    def position(self, row: int, of: Field) -> Position:
        return self.table.at(row, of).position

    def is_continued(self, row: int, of: Field) -> bool:
        """Whether a cell is merged with the one above it."""
        return self.table.sheet.anchors.get(self.position(row, of), (row, 0))[0] != row

    def figure(self, row: int, of: Field, meaning: str) -> Figure | None:
        """None for an empty cell. One that cannot be read is refused."""
        figure = self.values.read(row, of, meaning)
        for doubt in figure.sound().doubts if figure else ():
            self.doubt(self.position(row, of), *doubt)
        return figure

    def share(self, row: int, of: Field) -> float:
        if (figure := self.figure(row, of, "share")) is None:
            raise Refusal("the percentage is empty", self.position(row, of))
        return min(figure.value, 1.0)

    def take_as_zero(self, row: int, of: Field, what: str) -> None:
        position = self.position(row, of)
        self.doubt(
            position,
            f"the {what} is empty; it was taken as 0",
            f"{self.values.places.subject(position)} was empty, and was taken as 0.",
        )

    def doubt(self, position: Position, cause: str, assumption: str = "", kind: str = "") -> None:
        if cause:
            self.remarks.append(warning(cause, position, kind))
        if assumption:
            self.assumptions[assumption] = None
