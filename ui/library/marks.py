"""What the preview marks in one sheet: the cells that were read, and those of which there is something to say."""

from itertools import chain

from engine.sheets.grid import Position
from engine.suppliers import Imported
from engine.suppliers.reading import Outline
from engine.suppliers.vocabulary import MEANINGS, short_name
from ui.text import tr
from ui.theme import Colours

_OF_TEXTS = {"name": "Name", "part": "Name", "description": "Description"}


def meaning_name(meaning: str | None) -> str:
    """Empty for a row or a column that is not read."""
    if not meaning or meaning == "ignore":
        return ""
    return tr(_OF_TEXTS.get(meaning) or (short_name(meaning) if meaning in MEANINGS else ""))


class Marks:
    def __init__(self, result: Imported, number: int) -> None:
        self.tables = [table.outline for table in result.tables if table.sheet == number and table.outline]
        self._by_row: dict[int, list[tuple[Outline, set[int]]]] = {}
        """The tables that cover each row, with their records."""
        self._marked: dict[Position, tuple[str, bool]] = {}
        for table in self.tables:
            covering = table, set(table.records)
            for row in table.rows:
                self._by_row.setdefault(row, []).append(covering)
            for cells, is_label in ((table.labels, True), (table.elsewhere, False)):
                self._marked |= {at: (meaning, is_label) for at, meaning in cells.items() if meaning_name(meaning)}
        self._remarks = {
            position: (sign, remark.cause)
            for sign, remarks in (("⚠", result.warnings), ("✖", result.errors))
            for remark in remarks
            if remark.sheet == number and remark.position
            for position in (remark.position, *remark.others)
        }

    def table_near(self, position: Position) -> Outline | None:
        """The table that holds a cell, else the last that starts above it, else the first."""
        row, column = position
        holding = (table for table, _ in self._by_row.get(row, ()) if column in table.columns)
        above = (table for table in reversed(self.tables) if table.rows.start <= row)
        return next(chain(holding, above, self.tables), None)

    def use(self, position: Position) -> tuple[str, bool] | None:
        """A cell's meaning, and whether it is the label and not a value."""
        for table, records in self._by_row.get(position[0], ()) if position not in self._marked else ():
            record, index = position[::-1] if table.on_its_side else position
            if record in records and meaning_name(table.meanings.get(index)):
                return table.meanings[index], False
        return self._marked.get(position)

    def sign(self, position: Position) -> str:
        """That of a warning or an error, if the cell has one."""
        return self._remarks.get(position, ("", ""))[0]

    def hint(self, position: Position) -> str:
        if position in self._remarks:
            return self._remarks[position][1]
        use = self.use(position)
        return tr(MEANINGS.get(use[0], "")) or meaning_name(use[0]) if use else ""

    def colour(self, position: Position, theme: Colours) -> str:
        """Empty for a cell that is not marked."""
        use = self.use(position)
        by_use = (theme.accent if use[1] else theme.good) if use else ""
        return {"✖": theme.bad, "⚠": theme.caution}.get(self.sign(position), by_use)
