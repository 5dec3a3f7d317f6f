"""Where a log's headers are, and which column holds what."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.editing.kinds import folded
from engine.logs.dates import is_a_date
from engine.model import InputError
from engine.model.errors import Progress, no_progress
from engine.model.service import EVENT_KINDS, Event, LogRule
from engine.sheets import read_book
from engine.sheets.grid import Sheet, loose, text_of
from engine.storage.files import PathLike

HEADERS = {field.capitalize(): field for field in Event.model_fields}
"""Our own, which need no mapping. They are a file format."""
REQUIRED = ("date", "unit", "kind")
DUE_HEADER = "Test due"
"""Only the crew's form has it. There a row that nobody has filled in is no error."""
KIND_WORDS = {
    word: kind
    for kind, words in zip(
        EVENT_KINDS,
        ("test prüfung teszt", "mission einsatz bevetés", "fault failure störung hiba", "overhaul überholung"),
        strict=True,
    )
    for word in words.split()
}
_LIKELY = {
    "unit": "unit|asset|equip|machine|vehicle|location|anlage|gerat|einheit|gep",
    "kind": "kind|type|categ|\\bart$|sart$|tipus",
    "note": "note|text|descr|remark|comment|beschreib|bemerk|leiras|megjegyz",
}
"""Parts of the headers that other systems use. They only make a suggestion, which the user sees."""
_MOST_ROWS_ABOVE = 20
_ROWS_SAMPLED = 30


def meanings(rules: Sequence[LogRule], about: str) -> dict[str, str]:
    """By the key of each rule's text."""
    return {loose(rule.text): rule.means for rule in rules if rule.about == about}


def _fields_by_header(rules: Sequence[LogRule]) -> dict[str, str]:
    ours = {loose(header): field for header, field in HEADERS.items()}
    return ours | {"notes": "note", "hours [h]": "hours"} | meanings(rules, "column")


@dataclass(frozen=True)
class Log:
    path: PathLike
    sheet: Sheet
    header: int
    """The row of the headers."""

    @cached_property
    def headers(self) -> list[str]:
        return [text_of(cell).strip() for cell in self.sheet.rows[self.header]]

    def texts(self, column: int, most: int | None = None) -> Iterator[str]:
        rows = range(self.header + 1, len(self.sheet.rows))[:most]
        return (text_of(self.sheet.cell(row, column)).strip() for row in rows if self.sheet.rows[row])

    def columns(self, rules: Sequence[LogRule]) -> dict[str, int]:
        """By field. A column that a rule names comes before one with our own header, but not on our form."""
        rules = () if DUE_HEADER in self.headers else rules
        fields, mapped, found = _fields_by_header(rules), meanings(rules, "column"), dict[str, int]()
        for column, key in sorted(enumerate(map(loose, self.headers)), key=lambda pair: pair[1] not in mapped):
            if (field := fields.get(key, "")) in found and loose(self.headers[found[field]]) == key:
                place = self.sheet.place((self.header, column))
                raise InputError(f"the column '{self.headers[column]}' is there twice", place, self.path)
            if field in HEADERS.values():
                found.setdefault(field, column)
        return found

    def unread_headers(self, rules: Sequence[LogRule]) -> list[str]:
        """One may be a misspelt header of ours. Those that we write for the reader's sake are not among them."""
        read = self.columns(rules).values()
        return [h for at, h in enumerate(self.headers) if at not in read and h not in ("", DUE_HEADER, "Component")]

    def suggested(self, rules: Sequence[LogRule]) -> list[LogRule]:
        """Rules for the columns that are still lacking, where the log is not in our own form."""
        found = self.columns(rules)
        if found.keys() >= set(REQUIRED):
            return []
        free = {column: header for column, header in enumerate(self.headers) if header and column not in found.values()}
        suggestions = []
        for field in (field for field in ("date", *_LIKELY) if field not in found):
            column = max(free, key=lambda column: self._points(column, field), default=None)
            if column is not None and self._points(column, field):
                suggestions.append(LogRule(about="column", text=free.pop(column), means=field))
        return suggestions

    def _points(self, column: int, field: str) -> int:
        """For holding this field. What most of its cells hold counts for more than its header."""
        sample = list(self.texts(column, _ROWS_SAMPLED))
        fits = {"date": is_a_date, "kind": lambda text: not KIND_WORDS.keys().isdisjoint(loose(text).split())}
        has_such_values = field in fits and 2 * sum(map(fits[field], sample)) > len(sample)
        return 2 * has_such_values + bool(field in _LIKELY and re.search(_LIKELY[field], folded(self.headers[column])))


def _likeness(sheet: Sheet, row: int, fields: Mapping[str, str]) -> tuple[int, int]:
    """To a row of headers: how many of the required ones it has, and how many texts of any kind."""
    texts = {loose(cell) for cell in sheet.rows[row] if isinstance(cell, str) and not is_a_date(cell)}
    return len({fields.get(text) for text in texts}.intersection(REQUIRED)), len(texts)


def open_log(path: PathLike, rules: Sequence[LogRule], progress: Progress = no_progress) -> Log:
    """Of all visible sheets, the one whose headers are most like a log's."""
    fields = _fields_by_header(rules)
    sheets = [sheet for sheet in read_book(path, progress).sheets if not sheet.hidden]
    tops = [(sheet, row) for sheet in sheets for row, cells in enumerate(sheet.rows[:_MOST_ROWS_ABOVE]) if cells]
    if not tops:
        raise InputError("the file holds no rows", file=path)
    best = max(tops, key=lambda top: _likeness(top[0], top[1], fields))
    others = (s for s, row in tops if s is not best[0] and _likeness(s, row, fields)[0] == len(REQUIRED))
    if other := next(others, None):
        cause = f"the sheets '{best[0].name}' and '{other.name}' are both logs. Save each as a file of its own"
        raise InputError(cause, file=path)
    return Log(path, *best)
