"""Two ways of printing a list that must be undone before it can be split."""

from collections.abc import Iterator
from itertools import pairwise

from engine.sheets.grid import MOST_COLUMNS
from engine.suppliers.labels import Labels
from engine.suppliers.tables.lines import Line
from engine.suppliers.tables.table import Placed
from engine.suppliers.vocabulary import KEY_MEANINGS


def unfolded(lines: list[Line], labels: Labels) -> Iterator[Line]:
    """A list set in two columns, as "λSD | 12 | λDD | 30", with one label to a line."""
    for line in lines:
        starts = [
            column
            for before, column, after in zip(line.filled, line.filled[1:], line.filled[2:], strict=False)
            if before in line.numbers and after in line.numbers and line.filled[0] in line.texts
            if (term := labels.term(line.cell(column))).exact and term.meaning and term.concepts != {"has_unit"}
        ]
        for start, stop in pairwise([0, *starts, MOST_COLUMNS]):
            part = line.within(range(start, stop)) if starts else line
            part.after_gap = part.after_gap and not start
            yield part


def under_subheadings(lines: list[Line], labels: Labels) -> dict[Line, Placed]:
    """The lines that go on from a label above them, as "– detected | 5" does from "Dangerous failures"."""
    found, heading = {}, None
    for line in lines:
        first = line.cell(line.filled[0])
        if line.prose:
            term = labels.term(line.prose.cell)
            heading = line.prose if term.exact and term.meaning in KEY_MEANINGS | {"dangerous_share"} else None
        elif heading and not line.after_gap and isinstance(first, str) and _goes_on(first, labels):
            found[line] = heading
        else:
            heading = None
    return found


def _goes_on(label: str, labels: Labels) -> bool:
    return not label[0].isalnum() or label[0].islower() or labels.term(label).meaning in ("detected", "undetected")
