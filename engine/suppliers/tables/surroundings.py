"""Gives each table what stands around it: titles, footnotes, and lines such as "Revision | C"."""

import re
from bisect import bisect_left
from itertools import dropwhile, pairwise, takewhile

from engine.sheets.grid import Cell
from engine.suppliers.labels import Labels
from engine.suppliers.tables.lines import Line
from engine.suppliers.tables.statements import statements_in
from engine.suppliers.tables.table import Field, Placed, Table
from engine.suppliers.units import only_unit
from engine.suppliers.vocabulary import KEY_MEANINGS, RATE_MEANINGS
from engine.suppliers.words import fold

_MOST_LINES = 60
"""Around one table. More are another kind of content."""
_OF_ONE_DEVICE = RATE_MEANINGS | KEY_MEANINGS | {"share", "quantity"}
_MARK = r"\*+\d?|[†‡§]|\^\d\)?|\(?(?:\d|\*+|[a-z])\)|\[\d\]"
_DEFINITION = re.compile(rf"\s*(?P<mark>{_MARK}|\d(?=\s+[^\d.]{{2}}.{{25,}}[.)]\s*$|\s+[a-z\"]))\s*(?=\S)", re.DOTALL)
_REFERENCE = re.compile(r"\*+\d?(?!\s*10)|[†‡§]|\^\d|(?<![\d.,=(])\d\)|(?<=\s)[a-z]\)|[(\[][\da-z][)\]]")
_UNRAISED = re.compile(r"(?<=[^\W\d]{2}) ?\d$")


def _key(mark: str) -> str:
    return re.sub(r"[\s^()\[\]]|\*(?=\d)", "", mark)


def marks_in(cell: Cell, *, is_label: bool) -> list[str]:
    """The footnotes that a cell may refer to. A label's mark may have lost its raising, as in "λs1"."""
    text = fold(cell).strip() if isinstance(cell, str) else ""
    return [_key(mark) for mark in _REFERENCE.findall(text) + (_UNRAISED.findall(text) if is_label else [])]


def _footnote(line: Line) -> tuple[str, str] | None:
    """Its mark and its text."""
    if not line.prose:
        return None
    first, _, rest = line.prose.text.partition(" ")
    found = _DEFINITION.match(f"{fold(first)} {rest}")
    return (_key(found["mark"]), line.prose.text) if found else None


def surround(tables: list[Table], loose: list[Line], labels: Labels) -> None:
    """`tables` are those of one panel from top to bottom, and `loose` its lines that none of them took."""
    footnotes = [(line.row, *found) for line in loose if (found := _footnote(line))]
    rows = [line.row for line in loose]
    starts = [bisect_left(rows, table.rows.start) for table in tables]
    lead = loose[: starts[0]] if tables else []
    for table, (start, end) in zip(tables, pairwise([*starts, len(loose)]), strict=True):
        after = loose[start:end]
        own = len(after) if table is tables[-1] else _own_lines(table, after, labels)
        later = footnotes[bisect_left(footnotes, (table.rows.start,)) :][:_MOST_LINES]
        table.footnotes = {mark: text for _, mark, text in reversed(later)}
        above, below = lead[-_MOST_LINES:], after[:own][:_MOST_LINES]
        table.above += _titles(above[::-1], is_first=table is tables[0])
        table.below = [line.prose for line in below if line.prose and line.row not in table.rows]
        excluded = _OF_ONE_DEVICE | {"sff"} if len(table.records) > 1 else _OF_ONE_DEVICE
        table.fields += [fact for line in (*above, *below) for fact in _facts(line, labels, excluded)]
        lead = after[own:]


def _titles(upwards: list[Line], *, is_first: bool) -> list[Placed]:
    """Between two tables, what lies beyond another table without rates is that one's title."""
    if not is_first:
        upwards = list(takewhile(lambda line: line.prose, dropwhile(lambda line: not line.prose, upwards)))
    return [line.prose for line in upwards if line.prose]


def _own_lines(table: Table, after: list[Line], labels: Labels) -> int:
    """How many of the lines before the next table belong to this one: its notes, and all that they are set off with."""
    notes = [at + 1 for at, line in enumerate(after) if line.row in table.rows or _says_note(line, labels)]
    gap = next((at for at, line in enumerate(after) if line.after_gap and line.row >= table.rows.stop), None)
    ends_in_gap = gap is None and after and not any(table.sheet.rows[after[-1].row + 1 : after[-1].row + 2])
    return max([*notes, len(after) if ends_in_gap else gap or 0])


def _says_note(line: Line, labels: Labels) -> bool:
    first_word = line.prose.text.split(" ", 1)[0] if line.prose else ""
    return bool(_footnote(line)) or labels.term(first_word).meaning == "notes"


def _facts(line: Line, labels: Labels, excluded: frozenset[str]) -> list[Field]:
    """What a line such as "Revision | C", "Useful life | 10 | years" or "Product: PX-210" says of a whole table."""
    pairs: list[tuple[list[Placed], Placed]] = []
    if line.prose:
        pairs = [([label], value) for label, value in statements_in(line.prose, labels)]
    elif len(line.filled) in (2, 3):
        label, value, *unit = map(line.at, line.filled)
        pairs = [([label, *unit], value)] if line.filled[0] in line.texts else []
    return [
        Field(None, texts, shared=value)
        for texts, value in pairs
        if (meaning := labels.term(texts[0].cell).meaning) not in excluded
        or (meaning == "rate" and only_unit(value.text))  # "Failure rates in | FIT"
    ]
