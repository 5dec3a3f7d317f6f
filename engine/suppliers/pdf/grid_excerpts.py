"""A grid as an excerpt."""

from itertools import groupby, islice

from engine.sheets.grid import Budget
from engine.suppliers.box import Box
from engine.suppliers.numbers import numerals_of
from engine.suppliers.pdf.excerpt import Excerpt, Spot
from engine.suppliers.pdf.grids import Grid
from engine.suppliers.pdf.neighbourhood import Neighbourhood
from engine.suppliers.pdf.pages import Area
from engine.suppliers.pdf.phrases import Phrase
from engine.suppliers.pdf.rows import PrintedCell, cells_of
from engine.suppliers.pdf.spotting import label_term
from engine.suppliers.reading.clues import DEVICE_TYPE
from engine.suppliers.vocabulary import RATE_MEANINGS, term_of
from engine.suppliers.words import fold


def grid_excerpt(grid: Grid, area: Area, in_grids: set[Phrase], budget: Budget) -> Excerpt:
    around = Neighbourhood(area, grid.box, grid.lines[0].phrases[0], grid.lines[-1].phrases[0], in_grids)
    excerpt, parts = around.excerpt(around.text(-1), below := around.text(1)), cells_of(grid, area)
    # Of a list, each line has its own label. Under a header, only as many columns can be trusted to match.
    kept = [cells for cells in parts if grid.is_a_list or _width(cells) == _width(parts[0])]
    for cells in kept:
        _add_cells(excerpt, _without_lookalikes(cells) if grid.is_a_list else cells, budget)
    if len(kept) < len(parts) or _has_stray_rows(grid, around, in_grids):
        excerpt.doubt = "some rows of numbers under this table do not line up with it, so they were not read"
    excerpt.rows.append([])
    excerpt.add_lines((*below, *around.footnotes()))
    return excerpt


def _width(cells: list[PrintedCell]) -> int:
    return max(cell.columns.stop for cell in cells)


def _add_cells(excerpt: Excerpt, cells: list[PrintedCell], budget: Budget) -> None:
    top, merges = len(excerpt.rows), []
    budget.spend(max(cell.rows.stop for cell in cells), len(cells))
    for cell in cells:
        first, last = ((top + cell.rows[end], cell.columns[end]) for end in (0, -1))
        excerpt.put(first, excerpt.text_at(first, cell.runs, False).strip() or None)
        page = cell.phrases[0].page
        excerpt.spots[first] = Spot(page, Box.around(phrase.shown for phrase in cell.phrases if phrase.page == page))
        merges += [(first, last)] if first != last else []
    budget.merge(excerpt, merges)


def _has_stray_rows(grid: Grid, around: Neighbourhood, in_grids: set[Phrase]) -> bool:
    """Whether the next line of several cells has as many values as the grid's rows, and no header of its own."""
    following = next((line for line in islice(around.lines(1), 4) if len(line.phrases) > 1), None)
    if grid.is_a_list or not following or following.phrases[0] in in_grids:
        return False
    return len(following.values) >= max(len(grid.lines[-1].values) - 1, 2)


def _without_lookalikes(cells: list[PrintedCell]) -> list[PrintedCell]:
    """Empties the rows of a list that would pass for the product's name or for a rate: "Type", "SD card"."""
    in_order = sorted(cells, key=lambda cell: (cell.rows.start, cell.columns.start))
    for row in (list(its) for _, its in groupby(in_order, lambda cell: cell.rows)):
        if len(row) == 2 and _is_a_lookalike(*("".join(run.shown for run in cell.runs) for cell in row)):
            row[0].runs = row[1].runs = []
    return cells


def _is_a_lookalike(label: str, value: str) -> bool:
    meaning = term_of(label[:200]).meaning
    if meaning == "type":
        return not DEVICE_TYPE.fullmatch(fold(value))
    return meaning in RATE_MEANINGS and not (label_term(label).meaning or any(n.unit for n in numerals_of([value])))
