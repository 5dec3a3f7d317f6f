"""Finds the figures that stand in a cell together with their label, as in "B10d = 100,000"."""

import re
from collections.abc import Iterator
from itertools import groupby

from engine.sheets.grid import Sheet
from engine.suppliers.labels import Labels
from engine.suppliers.numbers import is_numeric, numerals_of
from engine.suppliers.tables.lines import Line
from engine.suppliers.tables.table import Field, Placed, Table
from engine.suppliers.vocabulary import DECISIVE_MEANINGS

_BETWEEN = re.compile(r"[\n;]|, (?=[^\W\d][^,]*=)|(?<=[\d)%a-z])\s(?=(?:[A-Zλ][A-Z\d]\w*|λ\w+) ?=)")
"""Parts two statements. Without a line break or a comma, the next must start with a symbol."""
_STATEMENT = re.compile(r"\W*(?P<label>[^=:<>≤≥]{1,80}?)\s*(?:[=:]|(?=[<>≤≥]))\s*(?P<value>\S.*)")


def statements_in(placed: Placed, labels: Labels) -> Iterator[tuple[Placed, Placed]]:
    """Each label in a cell, with its value. One that is not known counts where its value is a rate."""
    for part in _BETWEEN.split(placed.cell) if isinstance(placed.cell, str) else ():
        if not (found := _STATEMENT.fullmatch(part.strip())):
            continue
        term, is_rate = labels.term(found["label"]), any(numeral.unit for numeral in numerals_of([found["value"]]))
        if not term.has("other") and ((term.exact and term.meaning) or (is_rate and len(found["label"].split()) < 3)):
            yield placed._replace(cell=found["label"]), placed._replace(cell=found["value"])


def statement_tables(sheet: Sheet, lines: list[Line], labels: Labels) -> Iterator[tuple[Table, list[Line]]]:
    """Each with the lines that it takes up. A line that starts with a name is a device; others add to the last."""
    stated = {line: figures_in(line, labels) for line in lines}
    for has_figures, group in groupby(lines, lambda line: bool(stated[line])):
        run = list(group)
        names: dict[int, Placed] = {}
        fields: dict[str, tuple[Placed, dict[int, Placed]]] = {}
        records: list[int] = []
        for line in run if has_figures else ():
            is_named = stated[line][0][0].position[1] > line.filled[0]
            meanings = [labels.term(label.cell).meaning or label.text for label, _ in stated[line]]
            if is_named or not records or any(records[-1] in fields[m][1] for m in meanings if m in fields):
                records.append(line.row)
            if is_named:
                names[line.row] = line.at(line.filled[0])
            for meaning, (label, value) in zip(meanings, stated[line], strict=True):
                fields.setdefault(meaning, (label, {}))[1].setdefault(records[-1], value)
        if not DECISIVE_MEANINGS.isdisjoint(fields):
            made = [Field(None, [], values=names), *(Field(None, [label], values=v) for label, v in fields.values())]
            columns = range(min(line.filled[0] for line in run), max(len(line.cells) for line in run))
            yield Table(sheet, False, run[0].row, made, records, range(run[0].row, run[-1].row + 1), columns), run


def figures_in(line: Line, labels: Labels) -> list[tuple[Placed, Placed]]:
    """The labels and numbers of a line's statements."""
    found = (pair for column in line.filled for pair in statements_in(line.at(column), labels))
    return [(label, value) for label, value in found if is_numeric(value.cell)]
