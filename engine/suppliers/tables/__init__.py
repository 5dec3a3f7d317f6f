"""A sheet as tables, stacked or side by side, each with its titles and footnotes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from engine.sheets.grid import Cell, Sheet, trimmed
from engine.suppliers.choices import Choices
from engine.suppliers.labels import Labels
from engine.suppliers.tables.across import Across
from engine.suppliers.tables.down import Down
from engine.suppliers.tables.lines import Line, panels
from engine.suppliers.tables.statements import statement_tables
from engine.suppliers.tables.surroundings import surround
from engine.suppliers.tables.table import Field, Placed, Table

__all__ = ["Field", "Placed", "Table", "find_tables"]


def find_tables(sheet: Sheet, choices: Choices, *, totals: bool = False) -> list[Table]:
    """Those that hold rates or machinery figures, in the order of reading. `totals` is as for `Labels`."""
    sheet, labels = _without_blanks(sheet), Labels(choices.labels, totals=totals)
    tables: list[Table] = []
    for lines in panels(sheet, labels):
        found, loose = _split(sheet, lines, labels, choices)
        surround(found, loose, labels)
        tables += found
    margins = tables[0].above + tables[-1].below if tables else []
    for table in tables:
        table.margins = margins
    return tables


def _without_blanks(sheet: Sheet) -> Sheet:
    """A cell of spaces looks empty, and so it is."""

    def is_blank(cell: Cell) -> bool:
        return type(cell) is str and cell.isspace()

    rows = list(sheet.rows)
    for row in (row for row, cells in enumerate(rows) if any(map(is_blank, cells))):
        rows[row] = trimmed([None if is_blank(cell) else cell for cell in rows[row]])
    return replace(sheet, rows=rows)


def _split(sheet: Sheet, lines: list[Line], labels: Labels, choices: Choices) -> tuple[list[Table], list[Line]]:
    """A panel's tables, and the lines that are left over. Each kind of table is sought among what the last left."""
    tables: list[Table] = []
    taken: set[Line] = set()

    def take(found: Iterator[tuple[Table, list[Line]]]) -> None:
        for table, its_lines in found:
            tables.append(table)
            taken.update(its_lines)

    def free_runs() -> list[list[Line]]:
        return [list(run) for is_taken, run in groupby(lines, taken.__contains__) if not is_taken]

    if choices.layout != "columns":
        across = Across(sheet, lines, labels)
        take(across.tables() if choices.header is None else across.table_at(choices.header))
    if choices.layout == "columns" or (choices.layout is None and choices.header is None):
        for run in free_runs():
            take(Down(sheet, labels, choices.header).tables(run))
    if choices.layout is None and choices.header is None:
        for run in free_runs():
            take(statement_tables(sheet, run, labels))
    return sorted(tables, key=lambda table: table.rows.start), [line for line in lines if line not in taken]
