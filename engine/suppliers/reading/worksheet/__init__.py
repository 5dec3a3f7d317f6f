"""Reads a failure-mode worksheet, which sums to one device."""

import math
from collections import defaultdict
from collections.abc import Iterator

from engine.model.errors import Progress, watched
from engine.model.rates import tidy
from engine.suppliers.choices import Choices
from engine.suppliers.numbers import is_numeric
from engine.suppliers.reading.details import Details
from engine.suppliers.reading.entries import Entry, Figure, Reading
from engine.suppliers.reading.roles import Roles
from engine.suppliers.reading.values import Values
from engine.suppliers.reading.withdrawn import withdrawn
from engine.suppliers.reading.worksheet.classes import ModeClasses
from engine.suppliers.reading.worksheet.rates import ModeRates
from engine.suppliers.reading.worksheet.rows import Factor, Rows, in_fit
from engine.suppliers.reading.worksheet.sums import Sums
from engine.suppliers.remarks import Refusal
from engine.suppliers.tables import Field, Table
from engine.suppliers.vocabulary import (
    CLASSES,
    FOUR,
    KIND_MEANINGS,
    RATE_MEANINGS,
    SIDES,
    class_in,
    says_total,
    short_name,
    term_of,
)
from engine.wording.notation import counted, format_number

_OF_THE_DEVICE = ("useful_life", "sff", "dc")


def read_worksheet(
    table: Table, roles: Roles, values: Values, choices: Choices, reading: Reading, progress: Progress
) -> None:
    details = Details(table, roles, (field for field in table.fields if field.shared), [])  # columns are of the parts
    rates = [(field, meaning) for field, meaning in roles.meanings.items() if meaning in RATE_MEANINGS]
    kept = [row for row in table.records if (reading.sheet, table.line_of(row)) not in choices.left_out]
    for device, its_rows in _devices(table, roles, kept):
        sheet = _Worksheet(Rows(table, roles, values), its_rows, choices)
        for row in watched(its_rows, len(its_rows), progress):
            sheet.read(row)
        first = (its_rows[0] if device else table.header, table.columns.start)
        stated = next((field.shared.text for field in reversed(roles.fields("name", "part")) if field.shared), "")
        entry = sheet.entry(Entry(first, first, product=device or stated))
        entry.details = details.of(table.header, rates, entry.remarks)
        reading.entries.append(entry)
        reading.questions += sheet.classes.questions
        reading.worked_row = reading.worked_row or sheet.worked_row


def _devices(table: Table, roles: Roles, rows: list[int]) -> Iterator[tuple[str, list[int]]]:
    """A column of devices' names makes several worksheets of one, each with several rows."""
    names = next((field for field in roles.fields("name") if not field.shared), None)
    # Beside modes or shares, and with no column of parts, it is the parts that it names.
    names_devices = roles.fields("part") or (
        roles.fields("class") and not roles.fields("mode", "share", "quantity", "dc")
    )
    count = len({table.at(row, names).text for row in rows} - {""}) if names and names_devices else 0
    if not names or not 0 < count <= len(rows) / 2:
        yield from [("", rows)] if rows else []
        return
    devices, name = defaultdict(list), ""
    for row in rows:
        name = table.at(row, names).text or name
        devices[name].append(row)
    yield from ((name, its_rows) for name, its_rows in devices.items() if not says_total(name))


class _Worksheet:
    def __init__(self, rows: Rows, lines: list[int], choices: Choices) -> None:
        self._rows = rows
        unlabelled = (field for field in rows.table.fields if field not in rows.roles.meanings and not field.shared)
        worded = (field for field in unlabelled if not any(is_numeric(at.cell) for at in rows.table.sample(field)))
        naming = rows.column("part", "name", "source", "description", "index") or next(worded, None)
        self._names = {row: rows.text(row, naming) for row in lines}
        self._rates, self.classes = ModeRates(rows, self._names), ModeClasses(rows, choices.classes)
        self._by_class = {name: field for name in sorted(CLASSES) if (field := rows.column(name))}
        """Where the rates stand sorted into columns already."""
        if len(self._by_class.keys() & KIND_MEANINGS) < (2 if self._rates.of_part or self._rates.of_mode else 1):
            self._by_class = {}
        self._sums = Sums(rows, self._rates)
        self._stated: dict[str, Figure] = {}
        self._modes = 0
        self.worked_row = ""

    def read(self, row: int) -> None:
        rows = self._rows
        if heading := rows.table.sections.get(row):
            rows.values.enter_section(heading)
        try:
            words, numbers = self._contents(row)
            if self._is_result(row, words, numbers):
                return
            if self._is_total(row, words):
                self._check_total(row)
                return
            used = (rows.position(row, field) for field in rows.roles.meanings if not field.shared)
            rows.remarks += withdrawn(rows.table.sheet, used)
            steps = self._add_sorted(row) if self._by_class else self._add_mode(row)
            self._modes += 1
            self.worked_row = self.worked_row or (f"Row {row + 1}: {'; '.join(steps)}." if steps else "")
        except Refusal as refusal:
            rows.remarks.append(refusal.remark)

    def _add_mode(self, row: int) -> list[str]:
        """Returns the row's arithmetic. A part may have a row of its own, above those of its modes."""
        if self._rows.column("share") and not self._is_mode(row):
            self._rates.begin_part(row)
            return []
        rate = self._rates.of(row)
        return [self._add([*rate, *shares], name) for name, shares in list(self.classes.of(row))]

    def _add_sorted(self, row: int) -> list[str]:
        """A side with no column for either of its classes is split by the row's coverage."""
        rows, steps = self._rows, []
        for name, field in self._by_class.items():
            if (rate := rows.figure(row, field, name)) and not rows.is_continued(row, field):
                if name in SIDES and self._by_class.keys().isdisjoint(SIDES[name]):
                    parts = list(self.classes.split(row, name, [])) if rate.value else []
                else:
                    parts = [(name, [])]
                steps += [self._add([in_fit(rate), *shares], kind, rate.last_digit / 2) for kind, shares in parts]
        return [step for step in steps if not step.startswith("0 FIT")]

    def _add(self, factors: list[Factor], name: str, rounding: float = 0.0) -> str:
        fit = math.prod(factor.value for factor in factors)
        self._sums.add(name, fit, rounding)
        product = " × ".join(factor.words for factor in factors)
        return f"{product}{f' = {format_number(fit)} FIT' if len(factors) > 1 else ''} to {short_name(name)}"

    # The rows that only check

    def _contents(self, row: int) -> tuple[list[str], list[Field]]:
        """A row's different texts, and the fields of its numbers."""
        table = self._rows.table
        cells = {field: at for field in table.fields if not field.shared and (at := table.at(row, field)).text}
        numbers = [field for field, at in cells.items() if is_numeric(at.cell)]
        return list(dict.fromkeys(at.text for field, at in cells.items() if field not in numbers)), numbers

    def _is_mode(self, row: int) -> bool:
        rows = self._rows
        return self.classes.has_class(row) or any(rows.text(row, rows.column(name)) for name in ("mode", "share"))

    def _is_result(self, row: int, words: list[str], numbers: list[Field]) -> bool:
        """Whether a row is such as "SFF | 93 %" or "λDU | 12", which is then checked."""
        rows = self._rows
        if not len(words) == len(numbers) == 1 or words[0] == rows.text(row, rows.column("mode")):
            return False
        term = term_of(words[0])
        if term.exact and term.meaning in ("sff", "dc") and (figure := rows.values.read(row, numbers[0], "share")):
            self._stated[term.meaning] = figure
            return True
        if (stated := class_in(words[0])) and not self.classes.has_class(row):
            self._sums.check_class(row, numbers[0], stated)
            return True
        return False

    def _is_total(self, row: int, words: list[str]) -> bool:
        """It says so, has neither a part nor a mode, or is the last and equals the sum of the others."""
        rows, name = self._rows, self._names[row]
        label = name or next(iter(words), "")
        is_a_modes_name = self.classes.has_class(row) and label == rows.text(row, rows.column("mode"))
        if says_total(label) and not is_a_modes_name:
            return True
        if not (self._is_mode(row) or (name and says_total(name) is False)):
            return True
        return self._modes > 1 and row == next(reversed(self._names)) and self._equals_the_sums(row)

    def _equals_the_sums(self, row: int) -> bool:
        """Beyond chance: in two classes, or in one where the row has no words but its name."""
        stated = {kind: self._rows.values.read(row, field, kind) for kind, field in self._by_class.items()}
        rates = {kind: figure for kind, figure in stated.items() if figure and figure.value}
        is_telling = len(rates) > 1 or (rates and len(self._contents(row)[0]) < 2)
        return bool(is_telling) and all(self._sums.matches(figure, kind) for kind, figure in rates.items())

    def _check_total(self, row: int) -> None:
        for kind, field in self._by_class.items():
            self._sums.check_class(row, field, kind)
        if not self._by_class:
            self._sums.check_parts(row)

    def entry(self, entry: Entry) -> Entry:
        """With the sums as its figures."""
        rows, sums = self._rows, self._sums.by_class
        self._rates.check()
        if self._by_class:
            self._sums.check_against_rates(list(self._names))
        present = set(self._by_class or FOUR) | sums.keys()
        for side in (side for side in SIDES if side in present and self._by_class.keys().isdisjoint(SIDES[side])):
            present = present - {side} | set(SIDES[side])
        summed = f"the sum of {counted(self._modes, 'row')}"
        entry.figures = {name: Figure(tidy(sums[name]), entry.key, cell=summed) for name in sorted(present)}
        entry.figures |= self._stated
        for meaning in _OF_THE_DEVICE:
            field = next((field for field in rows.roles.fields(meaning) if field.shared), None)
            if field and (figure := rows.values.read(0, field, meaning)):
                entry.figures.setdefault(meaning, figure)
        entry.remarks, entry.assumptions = rows.remarks, tuple(rows.assumptions)
        return entry
