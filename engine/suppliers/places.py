"""How the cells of a sheet are named to the user: in a message, and as a component's origin."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from engine.sheets.grid import Position, address

_MOST_NAMED = 8


def in_a_list(names: Iterable[str], count: int) -> str:
    """The first few of so many names: "A, B and 3 more"."""
    names = list(islice(names, _MOST_NAMED))
    names += [f"{count - len(names):,} more"] if count > len(names) else []
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


@dataclass(frozen=True)
class Places:
    """Those of a spreadsheet. Other kinds of file have subclasses."""

    sheet_name: str = ""

    def listed(self, cells: Sequence[Position]) -> str:
        """Within the sheet."""
        names = in_a_list(map(address, cells), len(cells))
        return names and f"{'cells' if len(cells) > 1 else 'cell'} {names}"

    def of(self, cells: Sequence[Position]) -> str:
        """Within the file."""
        return ", ".join(filter(None, (self.sheet_name and f"sheet '{self.sheet_name}'", self.listed(cells))))

    def subject(self, cell: Position) -> str:
        """To start a sentence with."""
        return f"Cell {address(cell)}"

    def of_table(self, first: Position, last: Position) -> str:
        return ", ".join(filter(None, (self.sheet_name, f"{address(first)}:{address(last)}")))

    def origin(self, cell: Position, words: Iterable[str]) -> dict[str, str | int]:
        """The fields of `Origin`, other than the file. `words` are the figures', for where a cell has no address."""
        return {"sheet": self.sheet_name, "cell": address(cell)}
