"""Finds the lists whose labels run down a column."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from engine.sheets.grid import Sheet
from engine.suppliers.labels import Labels
from engine.suppliers.numbers import is_numeric
from engine.suppliers.tables.lines import Line, extent
from engine.suppliers.tables.list_columns import device_columns, field_of, spread_values
from engine.suppliers.tables.list_lines import under_subheadings, unfolded
from engine.suppliers.tables.table import Field, Placed, Table
from engine.suppliers.titles import NUMBERED
from engine.suppliers.vocabulary import DECISIVE_MEANINGS, FOUR, KEY_MEANINGS, KIND_MEANINGS, MACHINERY_MEANINGS, TOTALS


@dataclass
class _List:
    lines: list[Line] = field(default_factory=list)
    keys: dict[Line, str] = field(default_factory=dict)
    """The lines that give a rate or a machinery figure, with its meaning."""

    def stands_alone(self, decisive: frozenset[str]) -> bool:
        meanings = set(self.keys.values())
        return bool(meanings & decisive) or len(meanings & KIND_MEANINGS) > 1

    @property
    def is_whole(self) -> bool:
        """Safe rates alone, or a PFH or an MTTF under a subheading of its own, are only a part of a list."""
        return not (DECISIVE_MEANINGS - {"pfh", "mttf"}).isdisjoint(self.keys.values())

    @property
    def main_lines(self) -> list[Line]:
        """Those that its rates will come from."""
        ranks = (KIND_MEANINGS, MACHINERY_MEANINGS - {"pfh"}, MACHINERY_MEANINGS, TOTALS)
        return next(filter(None, ([line for line, key in self.keys.items() if key in rank] for rank in ranks)), [])


class Down:
    """`column` is that of the labels, where the user pointed it out."""

    def __init__(self, sheet: Sheet, labels: Labels, column: int | None = None) -> None:
        self._sheet, self._labels, self._column = sheet, labels, column
        self._subheadings: dict[Line, Placed] = {}

    def tables(self, lines: list[Line]) -> Iterator[tuple[Table, list[Line]]]:
        """Each with the lines that it takes up."""
        before, by_row = None, {line.row: line for line in lines}
        lines = list(unfolded(lines, self._labels))
        self._subheadings = under_subheadings(lines, self._labels)
        for found in self._lists(lines):
            is_wanted = found.stands_alone(self._labels.decisive) or self._column is not None
            if is_wanted and (table := self._table(found)):
                self._carry_heads_over(before, table)
                yield table, [by_row[line.row] for line in found.lines if not line.prose]
                before = table

    def _key(self, line: Line) -> str | None:
        """The meaning of a line's label, where that is of a rate or a machinery figure."""
        if line.prose:
            return None
        first = next(iter(line.numbers), len(line.cells))
        texts = [line.cell(column) for column in reversed(line.texts) if column < first] or map(line.cell, line.texts)
        term = self._labels.of_stack(texts, [self._subheadings[line].cell] if line in self._subheadings else [])
        has_value = line.numbers or (term.exact and (term.meaning in FOUR or any(map(is_numeric, line.cells))))
        return term.meaning if self._labels.names_a_figure(term) and term.is_sure and has_value else None

    def _label_column(self, line: Line) -> int:
        meant = (column for column in line.texts if self._labels.names_a_figure(self._labels.term(line.cell(column))))
        return next(meant, line.filled[0]) if self._column is None else self._column

    def _is_heading(self, line: Line) -> bool:
        """Such as "Product | PX-210", "Parameter | Value" or "PX-210 | FIT"."""
        if line.numbers or self._key(line):
            return False
        label, *values = (self._labels.term(line.cell(column)) for column in line.filled)
        is_name = label.exact and (label.meaning in ("name", "part") or label.has("value"))
        could_be_title = not label.exact or label.meaning in (None, "class", "mode")
        return is_name or (could_be_title and all(v.exact and v.has("value", "has_unit", "rate") for v in values))

    # Where one list ends and the next begins

    def _lists(self, lines: list[Line]) -> Iterator[_List]:
        current = _List()
        between: list[Line] = []
        for part in self._parts(lines):
            if not part.keys:
                between += part.lines
                continue
            if current.keys and self._continues(current, [*between, *part.lines], part):
                current.lines += between + part.lines
                current.keys |= part.keys
            else:
                tail = self._tail(between) if current.keys else 0
                current.lines += between[:tail]
                yield current
                current = _List(self._lead(between[tail:], is_first=not current.keys) + part.lines, part.keys)
            between = []
        current.lines += between[: self._tail(between)]
        yield current

    def _parts(self, lines: list[Line]) -> Iterator[_List]:
        """The runs between empty rows and headings. One also ends where its very labels come round again."""
        part, seen = _List(), set[tuple[object, ...]]()
        for line in lines:
            key = self._key(line)
            wording = (*(line.cell(column) for column in line.texts), *line.numbers[:1])
            if line.after_gap or line.prose or (key and wording in seen) or (part.keys and self._is_heading(line)):
                yield part
                part, seen = _List(), set()
            if key:
                part.keys[line] = key
                seen.add(wording)
            part.lines.append(line)
        yield part

    def _continues(self, current: _List, lines: list[Line], part: _List) -> bool:
        if not set(current.keys.values()).isdisjoint(part.keys.values()):
            return False
        lead = lines[: lines.index(next(iter(part.keys)))]
        is_introduced = any(line.prose or self._is_heading(line) for line in lead)
        return not (is_introduced and current.is_whole and part.is_whole)

    def _tail(self, lines: list[Line]) -> int:
        """How many of the lines after a list still belong to it."""
        within = self._subheadings.values()
        ends = (line.prose not in within if line.prose else self._is_heading(line) for line in lines)
        return next((at for at, is_end in enumerate(ends) if is_end), len(lines))

    def _lead(self, lines: list[Line], *, is_first: bool) -> list[Line]:
        """The lines before a list that belong to it: those since its title, and the heads that stand over that."""
        start = max((at for at, line in enumerate(lines) if line.prose), default=0)
        while start > 0 and not (lines[start].after_gap or lines[start - 1].prose):
            if not (is_first or self._is_heading(lines[start - 1])):
                break
            start -= 1
        heads = (
            at for at, line in enumerate(lines[:start]) if is_first and len(line.filled) > 2 and self._is_heading(line)
        )
        return lines[max(heads, default=start) :]

    # The columns of one list

    def _table(self, found: _List) -> Table | None:
        lines = [line for line in found.lines if not line.prose]
        keyed = found.main_lines or [line for line in lines if line.numbers]
        if not keyed:
            return None
        label_column = self._label_column(keyed[0])
        heads = [line for line in lines if line.row < keyed[0].row]
        if not (records := device_columns(keyed, [*found.keys], heads, label_column, self._labels)):
            return None
        rows = range(lines[0].row, lines[-1].row + 1)
        table = Table(
            self._sheet, True, label_column, self._fields(lines, records, heads), records, rows, extent(lines)
        )
        titles = (line.prose or line.at(line.filled[0]) for line in found.lines if self._titles(line, heads, keyed[0]))
        table.above = [*titles][::-1]
        return table

    def _fields(self, lines: list[Line], records: list[int], heads: list[Line]) -> list[Field]:
        fields: list[Field] = []
        for line in lines:
            bands = [self._subheadings[line]] if line in self._subheadings else []
            outer = [*fields[-1].labels, *fields[-1].bands] if fields else []
            fields.append(made := field_of(line, records, bands, outer, is_of_a_figure=bool(self._key(line))))
            # The nearest head tells the devices apart, unless it has one word for them all.
            is_one_word = not line.numbers and sum(line.cell(column) is not None for column in records) == 1
            if not (made.shared or self._key(line)) and (line not in heads[-1:] or is_one_word):
                made.values = spread_values(line, records)
        return fields

    def _titles(self, line: Line, heads: list[Line], first: Line) -> bool:
        """Whether a line within a list holds its title, as "PX-210 | FIT" does."""
        if line.prose:
            return bool(heads) and heads[0].row < line.row < first.row
        if line not in heads or self._labels.term(line.cell(line.filled[0])).exact:
            return False
        return self._is_heading(line) or bool(NUMBERED.match(line.at(line.filled[0]).text))

    def _carry_heads_over(self, before: Table | None, table: Table) -> None:
        """Several columns of values under a subheading keep the names that they had above it."""
        if before and len(table.records) > 1 and table.records == before.records and not self._heads(table):
            table.fields[:0] = self._heads(before)

    def _heads(self, table: Table) -> list[Field]:
        """The leading fields whose words tell the columns apart."""
        heads = []
        for candidate in table.fields:
            if any(self._labels.term(label.cell).meaning in KEY_MEANINGS for label in candidate.labels):
                break
            if len({placed.text for placed in table.sample(candidate)}) > 1:
                heads.append(candidate)
        return heads
