"""Finds where a sheet states the unit of a rate. The nearest statement holds."""

import math
from collections.abc import Iterable
from functools import cached_property

from engine.suppliers.numbers import is_value
from engine.suppliers.reading.roles import Roles
from engine.suppliers.remarks import Refusal
from engine.suppliers.tables import Field, Placed, Table
from engine.suppliers.units import Unit, only_unit, unit_in
from engine.suppliers.vocabulary import RATE_MEANINGS, term_of

_OF_HEADS = (None, "name", "part", "class", "mode", "description", "variant", "index")
"""A unit in a field of one of these meanings is that of the rates."""
_NOT_OF_RATES = ("pfh", "mttfd", "b10d", "iso26262")
"""A line about one of these has a unit too, but not that of the rates."""


def _units_in(texts: Iterable[Placed]) -> list[Unit]:
    said = (placed.text for placed in texts if isinstance(placed.cell, str) and not is_value(placed.cell))
    return [unit for text in said if (unit := unit_in(text)) and not term_of(text).has(*_NOT_OF_RATES)]


def _differ(one: Unit | None, other: Unit | None) -> bool:
    return bool(one and other and one.fit and other.fit and not math.isclose(one.fit, other.fit))


class StatedUnits:
    def __init__(self, table: Table, roles: Roles) -> None:
        self._table, self._roles = table, roles
        self._unit_fields = roles.fields("unit")
        self._of_labels: dict[Field, Unit | None] = {}
        self._of_section: Unit | None = None

    def enter_section(self, heading: Placed) -> None:
        """A heading among the records may state the unit of those that follow it."""
        self._of_section = next(iter(_units_in([heading])), self._of_section)

    @property
    def vary_by_record(self) -> bool:
        return self._table.on_its_side or bool(self._unit_fields)

    def of(self, record: int, field: Field) -> tuple[Unit | None, str]:
        """The unit, and a warning if another statement contradicts it."""
        labelled = self._of_label(field, record)
        if self._table.on_its_side:
            return labelled or self._of_column(record, field) or self.of_title, ""
        own, heading = self._of_row(record, field), self._of_section
        if not (_differ(own, labelled) or _differ(heading, labelled or self.of_title)):
            return own or labelled or heading or self.of_title, ""
        where = "row" if own else "header" if labelled else "heading"
        return (
            own or labelled or heading,
            f"two different units are stated for this rate; the one in its {where} was used",
        )

    def _of_label(self, field: Field, record: int) -> Unit | None:
        if self._table.on_its_side:  # the unit that follows a value, else the one before it
            beside = sorted(field.labels, key=lambda at: (at.position[1] < record, abs(at.position[1] - record)))
            if unit := next(filter(None, (only_unit(label.text) for label in beside)), None):
                return unit
        if field not in self._of_labels:
            before_values = (at for at in field.labels if not self._table.on_its_side or at.position[1] < record)
            in_labels = filter(None, (unit_in(label.text) for label in before_values))
            self._of_labels[field] = next(in_labels, None) or next(iter(_units_in(field.bands)), None)
        return self._of_labels[field]

    def _of_row(self, record: int, field: Field) -> Unit | None:
        own = field.index or 0
        nearest = sorted(self._unit_fields, key=lambda at: ((at.index or 0) < own, abs((at.index or 0) - own)))
        cells = [placed for at in nearest if (placed := self._table.at(record, at)).text]
        unit = next(filter(None, (only_unit(placed.text) for placed in cells)), None)
        if cells and not unit:
            raise Refusal(f"'{cells[0].text}' is not a unit that is known", cells[0].position)
        return unit

    def _of_column(self, record: int, field: Field) -> Unit | None:
        """From the heads over a column of values, the nearest first."""
        meanings = self._roles.meanings
        heads = [at for at in self._table.fields if meanings.get(at) in (*_OF_HEADS, "unit")]
        above = [at for at in reversed(heads) if at.index is not None and at.index < (field.index or 0)]
        of_rates = (
            at for at in above if meanings.get(at) or not any(only_unit(c.text) for c in self._table.sample(at))
        )
        return next(iter(_units_in(self._table.at(record, at) for at in (*of_rates, *self._unit_fields))), None)

    @cached_property
    def of_title(self) -> Unit | None:
        """From the text above the table, else under it, else around the sheet's tables, else from the sheet's name."""
        table = self._table
        for texts in (table.above + self._other_labels(), table.below, table.margins):
            if units := {unit for unit in _units_in(texts) if unit.fit}:
                return units.pop() if len(units) == 1 else None
        return unit_in(table.sheet.name)

    def _other_labels(self) -> list[Placed]:
        """Those that head no figure, such as "Failure category [FIT]"."""
        table, meanings = self._table, self._roles.meanings
        # A worksheet's other rates are parts of the one that it starts from.
        telling = (*_OF_HEADS, "rate") if self._roles.layout == "worksheet" else _OF_HEADS
        heads = [field for field in table.fields if meanings.get(field) in telling and not field.shared]
        if table.on_its_side:
            first = min((field.index or 0 for field in self._roles.fields(*RATE_MEANINGS)), default=0)
            heads = [field for field in heads if (field.index or 0) < first]
        return [label for field in heads for label in field.labels]
