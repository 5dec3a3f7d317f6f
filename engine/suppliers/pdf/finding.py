"""Finds the excerpts of a whole PDF, laying out no more pages than it must."""

from collections.abc import Iterator
from itertools import groupby

from engine.model.errors import Progress, in_turn
from engine.sheets.grid import Budget
from engine.suppliers.choices import Choices
from engine.suppliers.pdf.excerpt import Excerpt
from engine.suppliers.pdf.grid_excerpts import grid_excerpt
from engine.suppliers.pdf.grids import grids_in
from engine.suppliers.pdf.pages import Pages, stacked
from engine.suppliers.pdf.pair_excerpts import pair_excerpts
from engine.suppliers.pdf.pairs import pairs_in, with_columns
from engine.suppliers.pdf.spotting import FIGURES, labels_in
from engine.suppliers.tables import find_tables

_LINES_AT_AN_EDGE = 3


def excerpts_of(pages: Pages, likely: list[int], progress: Progress) -> list[Excerpt]:
    """In the order of reading. One that only repeats another's figures, as a translation does, is left out."""
    for number, step in zip(likely, in_turn(progress, len(likely)), strict=True):
        step(0)
        pages.lay_out(number)
    budget, kept = Budget(), list[Excerpt]()
    for excerpt in (excerpt for run in _runs(pages, likely, progress) for excerpt in run.excerpts(budget)):
        if not (excerpt.gist and any(excerpt.gist <= other.gist and not other.is_an_example for other in kept)):
            kept.append(excerpt)
    return kept


class _PageRun:
    """Some pages that follow each other, with their pairs and grids."""

    def __init__(self, pages: Pages, first: int, last: int) -> None:
        self.first, self.last = first, last
        self._area = stacked([pages.lay_out(number) for number in range(first, last + 1)])
        self._pairs = pairs_in(self._area)
        self._grids = grids_in(self._area, self._pairs)
        self._in_grids = {phrase for grid in self._grids for line in grid.lines for phrase in line.phrases}
        self._of_figures = self._in_grids | {pair.label_phrase for pair in self._pairs if pair.meaning in FIGURES}

    def starts_with_figures(self) -> bool:
        return any(not self._of_figures.isdisjoint(line.phrases) for line in self._area.lines[:_LINES_AT_AN_EDGE])

    def ends_with_figures(self) -> bool:
        """A header may stand there alone."""
        last = [phrase for line in self._area.lines[-_LINES_AT_AN_EDGE:] for phrase in line.phrases]
        labels = [label for phrase in last if len(phrase.text) < 40 for label in labels_in(phrase.text)]
        return len(labels) > 1 or not self._of_figures.isdisjoint(last)

    def excerpts(self, budget: Budget) -> list[Excerpt]:
        """The pairs in a grid count only if that cannot be read, and then only those with one column of values."""
        found, taken = [], with_columns(self._pairs)
        for grid in self._grids:
            found.append((grid.lines[0].phrases[0], excerpt := grid_excerpt(grid, self._area, self._in_grids, budget)))
            if find_tables(excerpt, Choices(), totals=True):
                taken.update(phrase for line in grid.lines for phrase in line.phrases)
        found += pair_excerpts([p for p in self._pairs if p.label_phrase not in taken], self._area, self._in_grids)
        return [excerpt for _, excerpt in sorted(found, key=lambda each: self._area.line_of[each[0]])]


def _runs(pages: Pages, likely: list[int], progress: Progress) -> Iterator[_PageRun]:
    """Each run of likely pages, with the page before it and those after it that its figures run on to."""
    taken = 0
    for _, neighbours in groupby(enumerate(likely), lambda each: each[1] - each[0]):
        if numbers := [number for _, number in neighbours if number > taken]:
            run, more = _PageRun(pages, numbers[0], numbers[-1]), 1
            if run.first > taken + 1 and run.starts_with_figures():
                run = _PageRun(pages, run.first - 1, run.last)
            while run.last < pages.count and run.ends_with_figures():
                progress(1)
                run, more = _PageRun(pages, run.first, min(run.last + more, pages.count)), 2 * more
            yield run
            taken = run.last
