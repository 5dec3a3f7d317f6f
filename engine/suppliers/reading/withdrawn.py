"""Hidden and struck cells are read like any other, since only the supplier knows what was meant."""

from collections.abc import Iterable

from engine.sheets.grid import Position, Sheet
from engine.suppliers.remarks import Remark, warning

_READ = "but it was read. Leave it out if it is withdrawn"


def withdrawn(sheet: Sheet, positions: Iterable[Position]) -> list[Remark]:
    """The warnings for the cells of one record."""
    if not (sheet.hidden_rows or sheet.hidden_columns or sheet.struck or sheet.corrected):
        return []
    found: dict[str, Remark] = {}
    for position in positions:
        for applies, kind, cause in (
            (position in sheet.corrected, "corrected", "a part of the text is struck through, and was left out"),
            (position in sheet.struck, "struck", f"the text is struck through, {_READ}"),
            (position[0] in sheet.hidden_rows, "hidden row", f"row {position[0] + 1} is hidden, {_READ}"),
            (position[1] in sheet.hidden_columns, "hidden column", f"the column is hidden, {_READ}"),
        ):
            if applies:
                found.setdefault(kind, warning(cause, position, kind))
    return list(found.values())


def is_hidden(sheet: Sheet, position: Position) -> bool:
    return position[0] in sheet.hidden_rows or position[1] in sheet.hidden_columns or position in sheet.struck
