"""Finds the figures that stand in a cell together with their label, as in "B10d = 100,000"."""

import re
from collections.abc import Iterator
from itertools import groupby

from engine.sheets.grid import Sheet
from engine.suppliers.labels import Labels
from engine.suppliers.numbers import is_numeric, numerals_of
from engine.suppliers.tables.lines import Line, extent
from engine.suppliers.tables.table import Field, Placed, Table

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
        if has_figures and (table := _table(sheet, {line: stated[line] for line in run}, labels)):
            yield table, run


def _table(sheet: Sheet, stated: dict[Line, list[tuple[Placed, Placed]]], labels: Labels) -> Table | None:
    names: dict[int, Placed] = {}
    fields: dict[str, tuple[Placed, dict[int, Placed]]] = {}
    records: list[int] = []
    for line, pairs in stated.items():
        meanings = [labels.term(label.cell).meaning or label.text for label, _ in pairs]
        if pairs[0][0].position[1] > line.filled[0]:
            names[line.row] = line.at(line.filled[0])
        if line.row in names or not records or any(records[-1] in fields[m][1] for m in meanings if m in fields):
            records.append(line.row)
        for meaning, (label, value) in zip(meanings, pairs, strict=True):
            fields.setdefault(meaning, (label, {}))[1].setdefault(records[-1], value)
    if labels.decisive.isdisjoint(fields):
        return None
    made = [Field(None, [], values=names), *(Field(None, [label], values=its) for label, its in fields.values())]
    return Table(sheet, False, records[0], made, records, range(records[0], line.row + 1), extent(list(stated)))


def figures_in(line: Line, labels: Labels) -> list[tuple[Placed, Placed]]:
    """The labels and numbers of a line's statements."""
    found = (pair for column in line.filled for pair in statements_in(line.at(column), labels))
    return [(label, value) for label, value in found if is_numeric(value.cell)]
