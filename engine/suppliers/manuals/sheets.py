"""Pages as sheets: one for each page, or for the pages that a table runs over."""

from typing import NamedTuple

from engine.sheets.grid import Budget, Position, Run, Sheet, Spot
from engine.suppliers.manuals.blocks import Block
from engine.suppliers.manuals.columns import Stretch
from engine.suppliers.manuals.pages import Page, adjoins, finest, gap_between, matched_columns, repeated_rows
from engine.suppliers.numbers import is_value
from engine.suppliers.words import mentions


def sheet_of(pages: list[Page], budget: Budget, *, is_framed: bool = False) -> Sheet:
    """Of pages that each go on from the last. Footnotes that stand in a table's way are put after it."""
    writer, held = _Writer(budget), list[tuple[Page, Block]]()
    for before, page, after in zip([None, *pages], pages, [*pages[1:], None], strict=False):
        resumed = page.first_figures if before and adjoins(before, page) else None
        broken = page.last_figures if after and adjoins(page, after) else None
        blocks = page.blocks[page.blocks.index(resumed) :] if resumed else page.blocks
        for at, block in enumerate(blocks):
            name = page.name_of(block, is_framed=is_framed) if block.is_table else ""
            if not (block is resumed and block.is_table and writer.goes_on(page, block, name)):
                writer.add(page, block, name, after_gap=_is_set_apart(blocks, at) if at else block.is_table)
            if block is broken:
                held += [(page, note) for note in blocks[at + 1 :] if not mentions(note.text, "continued")]
                break
            while held:
                writer.add(*held.pop(0), "", after_gap=False)
    return writer.finished()


def _is_set_apart(blocks: list[Block], at: int) -> bool:
    """An empty row tells the next step which table a text belongs to: the one that it is nearer."""
    before, block = blocks[at - 1 : at + 1]
    gap = gap_between(before, block)
    if block.box.top < before.box.top or (before.is_table and block.is_table):
        return True
    if not block.is_table and "=" not in block.text and is_value(block.text):  # it would be taken as one more row
        return True
    above = next((n for n in range(at - 1, -1, -1) if blocks[n].is_table), None)
    below = next((n for n in range(at, len(blocks)) if blocks[n].is_table), None)
    if above is None or below is None:
        return gap > 2 * block.size
    gaps = {n: round(gap_between(blocks[n - 1], blocks[n])) for n in range(above + 1, below + 1)}
    return at == max(gaps, key=gaps.__getitem__) or gap > max(2 * block.size, 0.8 * max(gaps.values()))


class _Pending(NamedTuple):
    rows: range
    """Within its table."""
    columns: list[Stretch]
    runs: list[Run]
    spot: Spot


class _Writer:
    """A table is held back until its end, since a later page may add a column to it."""

    def __init__(self, budget: Budget) -> None:
        self._sheet, self._budget = Sheet(""), budget
        self._merges: list[tuple[Position, Position]] = []
        self._cells: list[_Pending] = []
        self._columns: list[Stretch] = []
        self._first: Block | None = None

    def add(self, page: Page, block: Block, name: str, *, after_gap: bool) -> None:
        self._flush()
        self._sheet.rows += [[]] * (after_gap and bool(self._sheet.rows))
        self._first, self._columns = block, block.grid.columns
        self._take(page, block, name, block.grid.columns, 0)

    def goes_on(self, page: Page, block: Block, name: str) -> bool:
        """Adds a table to the last as its next part, if their columns can be matched."""
        if not self._first or not (columns := matched_columns(self._columns, block.grid.columns)):
            return False
        self._columns = finest([*self._columns, *columns])
        self._take(page, block, name, columns, repeated_rows(self._first.grid, block.grid))
        return True

    def _take(self, page: Page, block: Block, name: str, columns: list[Stretch], repeated: int) -> None:
        top = max((cell.rows.stop for cell in self._cells), default=0) - repeated
        self._budget.spend(block.grid.height, len(block.grid.cells))
        for cell in (cell for cell in block.grid.cells if cell.rows.stop > repeated):
            spot = Spot(page.ink.number, name, page.ink.as_shown(cell.box), cell.rows.start + 1, cell.columns.start + 1)
            rows = range(top + max(cell.rows.start, repeated), top + cell.rows.stop)
            self._cells.append(_Pending(rows, [columns[at] for at in cell.columns], cell.runs, spot))

    def _flush(self) -> None:
        sheet, top = self._sheet, len(self._sheet.rows)
        for cell in self._cells:
            left, right = cell.columns[0][0], cell.columns[-1][1]
            within = [at for at, column in enumerate(self._columns) if left <= column[0] and column[1] <= right]
            first, last = ((top + cell.rows[end], within[end]) for end in (0, -1))
            sheet.put(first, sheet.text_at(first, cell.runs, False).strip())
            sheet.spots |= {(top + r, c): cell.spot for r in cell.rows for c in range(first[1], last[1] + 1)}
            self._merges += [(first, last)] * (first != last)
        self._cells = []

    def finished(self) -> Sheet:
        self._flush()
        self._budget.merge(self._sheet, self._merges)
        return self._sheet
