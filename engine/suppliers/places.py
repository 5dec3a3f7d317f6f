"""How the cells of a sheet are named to the user: in a message, and as a component's origin."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.sheets.grid import Position, Sheet, Spot, address

_MOST_NAMED = 8


def _joined(names: list[str], count: int) -> str:
    names = names + [f"{count - len(names):,} more"] * (count > len(names))
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


@dataclass(frozen=True)
class Places:
    """Those of a spreadsheet."""

    sheet_name: str = ""

    def listed(self, cells: Sequence[Position]) -> str:
        """Within the sheet."""
        names = _joined([address(cell) for cell in cells[:_MOST_NAMED]], len(cells))
        return names and f"{'cells' if len(cells) > 1 else 'cell'} {names}"

    def of(self, cells: Sequence[Position]) -> str:
        """Within the file."""
        return ", ".join(filter(None, (self.sheet_name and f"sheet '{self.sheet_name}'", self.listed(cells))))

    def subject(self, cell: Position) -> str:
        """To start a sentence with."""
        return f"Cell {address(cell)}"

    def of_table(self, first: Position, last: Position) -> str:
        return ", ".join(filter(None, (self.sheet_name, f"{address(first)}:{address(last)}")))

    def origin(self, cell: Position) -> dict[str, str | int]:
        """The fields of `Origin`, other than the file."""
        return {"sheet": self.sheet_name, "cell": address(cell)}


@dataclass(frozen=True, kw_only=True)
class PrintedPlaces(Places):
    """Those of a PDF, whose cells have no addresses."""

    spots: Mapping[Position, Spot]

    def spot(self, cell: Position) -> Spot:
        """An empty cell is known by its neighbours."""
        if spot := self.spots.get(cell):
            return spot
        row, column = min(self.spots, key=lambda at: (abs(at[0] - cell[0]), abs(at[1] - cell[1])))
        return self.spots[row, column]._replace(column=cell[1] + 1)

    def listed(self, cells: Sequence[Position]) -> str:
        names, last = list[str](), ""
        spots = list(dict.fromkeys(map(self.spot, cells[: _MOST_NAMED // 2])))  # a merged cell is one
        for spot in spots:
            table = ", ".join(filter(None, (f"page {spot.page}", spot.table)))
            parts = (table * (table != last), f"row {spot.row} column {spot.column}" * bool(spot.table))
            names, last = [*names, ", ".join(filter(None, parts))], table
        return _joined(names, len(spots) + len(cells[_MOST_NAMED // 2 :]))

    def of(self, cells: Sequence[Position]) -> str:
        return self.listed(cells) or f"page {self.spot((0, 0)).page}"

    def subject(self, cell: Position) -> str:
        spot = self.spot(cell)
        return f"Row {spot.row}, column {spot.column}" if spot.table else "The text"

    def of_table(self, first: Position, last: Position) -> str:
        start, end = self.spot(first), self.spot(last)
        pages = f"Page {start.page}" if start.page == end.page else f"Pages {start.page} to {end.page}"
        return f"{pages}, {end.table if start.page == end.page else start.table}".removesuffix(", ")

    def origin(self, cell: Position) -> dict[str, str | int]:
        spot = self.spot(cell)
        return {"page": spot.page, "table": spot.table}


@dataclass(frozen=True, kw_only=True)
class ListedPlaces(Places):
    """Those of a maker's library, which has an entry in each row."""

    entries: Sequence[str]

    def listed(self, cells: Sequence[Position]) -> str:
        return _joined([self.entries[row] for row, _ in cells[:1]], len(cells))

    def of(self, cells: Sequence[Position]) -> str:
        return ", ".join(filter(None, (self.sheet_name, self.listed(cells))))

    def subject(self, cell: Position) -> str:
        return "The entry"

    def of_table(self, first: Position, last: Position) -> str:
        return self.sheet_name

    def origin(self, cell: Position) -> dict[str, str | int]:
        return {"sheet": self.sheet_name, "cell": self.entries[cell[0]]}


def places_of(sheet: Sheet) -> Places:
    return PrintedPlaces(spots=sheet.spots) if sheet.spots else Places(sheet.name)
