"""A table on a sheet that a colleague may have edited: its columns, its rows, and each cell as a field's type."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import lru_cache
from typing import Any

from engine.logs.dates import read_date
from engine.model import InputError
from engine.model.base import Record
from engine.model.rates import UNIT_LABELS, RateUnit, to_fit
from engine.sheets.grid import FLAG_WORDS, Cell, Sheet, Unreadable, address, loose, text_of
from engine.suppliers.numbers import read_number
from engine.workbook.field_kinds import FieldKind, kind_of
from engine.workbook.layout import NO_CHOICES

_WITH_UNIT = re.compile(r"(.+?)[\[(](.+)[\])]")
_ROWS_ABOVE_HEADERS = 50
_MOST_CELLS_OF_A_NOTE = 3


@lru_cache(maxsize=1024)
def _key(header: str) -> str:
    return loose(header).replace(" ", "")


_RATE_UNITS: dict[str, RateUnit] = {_key(label): unit for unit, label in UNIT_LABELS.items()}
_RATE_UNITS |= {"/h": "per-hour", "perhour": "per-hour", "1/10^6h": "per-1e6h", "peryear": "per-year"}


class SheetTable:
    """Our headers count wherever they stand, in any case. Every other column is left alone."""

    def __init__(self, sheet: Sheet, required: Iterable[str], optional: Iterable[str] = ()) -> None:
        self.sheet = sheet
        needed = list(required)
        tops = [self._headers_in(row) for row in range(min(len(sheet.rows), _ROWS_ABOVE_HEADERS))] or [{}]
        self.top = max(range(len(tops)), key=lambda row: sum(_key(header) in tops[row] for header in needed))
        self._found = tops[self.top]
        self.columns: dict[str, int] = {}
        self.units: dict[str, RateUnit] = {}
        """Of the columns of rates."""
        for header in dict.fromkeys((*needed, *optional)):
            self._find(header)
        if missing := [header for header in needed if header not in self.columns]:
            raise InputError(f"the column '{missing[0]}' is missing", f"sheet '{sheet.name}', row {self.top + 1}")

    def _headers_in(self, row: int) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for column, cell in enumerate(self.sheet.rows[row]):
            if isinstance(cell, str) and self.sheet.anchors.get((row, column), (row, column))[1] == column:
                found.setdefault(_key(cell), []).append(column)
        return found

    def _find(self, header: str) -> None:
        """Failing the header itself, the same words with another unit."""
        ours = _WITH_UNIT.fullmatch(_key(header))
        found = [(column, ours[2] if ours else "") for column in self._found.get(_key(header), ())]
        if ours and not found:
            others = ((_WITH_UNIT.fullmatch(key), columns) for key, columns in self._found.items())
            found = [(c, other[2]) for other, columns in others if other and other[1] == ours[1] for c in columns]
        if not found:
            return
        column, unit = found[-1]
        place = self.sheet.place((self.top, column))
        if len(found) > 1:
            first = address((self.top, found[0][0]))
            raise InputError(f"the column '{header}' is here and in {first}; delete or rename one of them", place)
        if ours and ours[2] == "fit":
            if unit not in _RATE_UNITS:
                raise InputError(f"the unit of '{header}' must be one of {', '.join(UNIT_LABELS.values())}", place)
            self.units[header] = _RATE_UNITS[unit]
        elif ours and unit != ours[2]:
            raise InputError(f"the unit of '{header}' cannot be changed", place)
        self.columns[header] = column

    def series(self, stem: str) -> list[str]:
        """Adds the columns "Stem 1", "Stem 2" and so on, and gives their headers from left to right."""
        numbers = (re.fullmatch(rf"{_key(stem)}(\d+)", key) for key in self._found)
        headers = [f"{stem} {number[1]}" for number in numbers if number]
        for header in headers:
            self._find(header)
        return sorted(headers, key=self.columns.__getitem__)

    def rows(self, belongs: "Callable[[Row], object]") -> "list[Row]":
        """Without the notes: a few words under the table, or one remark within it, that `belongs` does not claim."""
        rows = (Row(self, row) for row in range(self.top + 1, len(self.sheet.rows)) if self.sheet.rows[row])
        kept: list[Row] = []
        for row in reversed(list(rows)):
            if not row.is_banner() and (belongs(row) or not row.is_remark(1 if kept else _MOST_CELLS_OF_A_NOTE)):
                kept.append(row)
        return kept[::-1]


class Row:
    def __init__(self, table: SheetTable, number: int) -> None:
        self.table, self.number = table, number

    def cell(self, header: str) -> Cell:
        """None where it is empty, or the sheet has no such column."""
        column = self.table.columns.get(header)
        return None if column is None else self.table.sheet.cell(self.number, column)

    def text(self, header: str) -> str:
        return text_of(self.cell(header)).strip()

    def place(self, header: str) -> str:
        sheet, column = self.table.sheet, self.table.columns.get(header)
        if column is None:
            return f"sheet '{sheet.name}', row {self.number + 1}"
        return f"{sheet.place((self.number, column))} ({header})"

    def refusal(self, header: str, cause: str) -> InputError:
        return InputError(cause, self.place(header))

    def is_remark(self, most_cells: int) -> bool:
        """Whether our columns hold no more than a few words or dates."""
        texts = {self.text(header) for header in self.table.columns} - {""}
        numbers = (text for text in texts if re.fullmatch(r"[-+]?\d*[.,]?\d+([eE][-+]?\d+)? ?%?|TRUE|FALSE", text))
        return len(texts) <= most_cells and not any(numbers)

    def is_banner(self) -> bool:
        """Whether it is one remark, merged across columns."""
        anchors, columns = self.table.sheet.anchors, self.table.columns.values()
        return (
            bool(anchors) and any(anchors.get((self.number, c), (0, c))[1] != c for c in columns) and self.is_remark(1)
        )

    def is_flag(self, header: str) -> bool:
        return loose(self.text(header)) in FLAG_WORDS

    def reference(self, header: str) -> str:
        """A text that stands for something: a choice, or the name of what another row holds."""
        self._check_not_struck(header)
        return self._words(header)

    def value(self, header: str, kind: FieldKind) -> Any:
        """None where the cell is empty."""
        if str in kind.types and not kind.choices:
            return self._words(header) or None
        if not self.text(header):
            return None
        if kind.choices:
            return self._choice(header, self.reference(header), kind)
        if date in kind.types:
            return self._date(header)
        if bool not in kind.types:
            return self._number(header)
        if (word := loose(self.reference(header))) not in FLAG_WORDS:
            raise self.refusal(header, f"must be TRUE or FALSE, not '{self.text(header)}'")
        return FLAG_WORDS[word]

    def fields(self, model: type[Record], headers: Mapping[str, str]) -> dict[str, Any]:
        """The filled cells, by their fields' dotted paths."""
        fields = {}
        for header, path in headers.items():
            if self.cell(header) is not None:
                kind = kind_of(model, path)
                value = self._choices(header, kind) if kind.is_list else self.value(header, kind)
                if value is not None:
                    fields[path] = value
        return fields

    def _check_not_struck(self, header: str) -> None:
        if (self.number, self.table.columns.get(header)) in self.table.sheet.struck:
            raise self.refusal(header, "this is struck through. Delete it, or take the stroke away if it still counts")

    def _words(self, header: str) -> str:
        cell = self.cell(header)
        if isinstance(cell, Unreadable) and cell.text.startswith(("=", "#")):
            raise self.refusal(header, cell.cause)
        return text_of(cell)

    def _choice(self, header: str, text: str, kind: FieldKind) -> str:
        for choice in kind.choices:
            if _key(choice) == _key(text):
                return choice
        raise self.refusal(header, f"must be one of {', '.join(kind.choices)}, not '{text.strip()[:60]}'")

    def _choices(self, header: str, kind: FieldKind) -> list[str] | None:
        words = re.findall(r"[^\s,;]+", self.reference(header))
        return [self._choice(header, word, kind) for word in words if loose(word) != NO_CHOICES] if words else None

    def _date(self, header: str) -> date:
        text = self.reference(header)
        try:
            return read_date(text)
        except InputError as error:
            raise self.refusal(header, error.cause) from None

    def _number(self, header: str) -> float:
        self._check_not_struck(header)
        cell, unit = self.cell(header), self.table.units.get(header)
        try:
            reading = read_number(cell)
        except InputError as error:
            raise self.refusal(header, error.cause) from None
        has_digits = any(map(str.isdigit, text_of(cell)))
        if reading.doubt or reading.bound or reading.unit or (unit and reading.percent) or not has_digits:
            raise self.refusal(header, f"'{self.text(header)}' is not a plain number; type it as one, with no unit")
        if unit and reading.value < 0:
            raise self.refusal(header, "a rate cannot be negative")
        return to_fit(reading.value, unit) if unit else reading.value
