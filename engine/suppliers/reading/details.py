"""What a table says of a record in words: its maker and type, the conditions of its rates, and their footnotes."""

import re
from collections.abc import Iterable
from functools import cached_property

from engine.suppliers.reading.clues import DEVICE_TYPE
from engine.suppliers.reading.roles import Roles
from engine.suppliers.remarks import Remark, warning
from engine.suppliers.tables import Field, Placed, Table
from engine.suppliers.tables.surroundings import marks_in
from engine.suppliers.vocabulary import CLASSES, CONDITIONS, RATE_MEANINGS, term_of
from engine.suppliers.words import fold

_TEXTS = {"manufacturer": "manufacturer", "source": "source", "notes": "notes", "description": "notes"}
"""The component's field for each meaning."""
_TEMPERATURE = re.compile(r"\d\s*°\s*[CF]")
_LONGEST = 400


class Details:
    """`names` are the fields that name the records. `fields` are those that may give details."""

    def __init__(self, table: Table, roles: Roles, fields: Iterable[Field], names: list[Field]) -> None:
        self._table, self._roles, self._names = table, roles, names
        meanings = {of: roles.meanings.get(of) for of in fields}
        self._texts = {of: _TEXTS[meaning] for of, meaning in meanings.items() if meaning in _TEXTS and of not in names}
        self._types = [of for of, meaning in meanings.items() if meaning == "type"]
        self._conditions = [
            of
            for of, meaning in meanings.items()
            if of.labels and (meaning in CONDITIONS or (meaning == "variant" and of not in names))
        ]

    def of(self, record: int, figures: Iterable[tuple[Field, str]], remarks: list[Remark]) -> dict[str, str]:
        """By the names of the component's fields. `figures` are the record's fields of figures, with their meanings."""
        table, lines = self._table, dict[str, list[str]]()
        for of, name in self._texts.items():
            lines.setdefault(name, []).append(table.at(record, of).text)
        for of in self._types:
            if letter := DEVICE_TYPE.fullmatch(fold(table.at(record, of).text)):
                lines["device_type"] = [letter[1].upper()]
        if self._conditions or self._said_around:
            lines["conditions"] = self._stated(record) + self._said_around
        if table.footnotes:
            lines.setdefault("notes", []).extend(self._footnotes(record, figures, remarks))
        return {name: "\n".join(dict.fromkeys(filter(None, texts))) for name, texts in lines.items()}

    def _stated(self, record: int) -> list[str]:
        stated = ((of, self._table.at(record, of).text) for of in self._conditions)
        return [f"{self._table.label_of(of)}: {text}"[:_LONGEST] for of, text in stated if text.strip("-–— ")]

    @cached_property
    def _said_around(self) -> list[str]:
        """The lines around the table that state a condition, or are notes that no mark ties to a cell."""
        table = self._table
        facts = {of.shared.position for of in self._roles.meanings if of.shared}
        lines = (line for line in (*reversed(table.above), *table.below, *table.margins) if line.position not in facts)
        return [line.text[:_LONGEST] for line in lines if self._is_condition(line.text)]

    def _is_condition(self, text: str) -> bool:
        if marks := {mark for mark, footnote in self._table.footnotes.items() if footnote == text}:
            return bool(_TEMPERATURE.search(text)) and marks.isdisjoint(self._marks_used)
        first_word, _, rest = text.partition(" ")
        is_dated = term_of(text).has("edition", "useful_life") and any(map(str.isdigit, text))
        return bool(rest and term_of(first_word).meaning == "notes") or is_dated or bool(_TEMPERATURE.search(text))

    @cached_property
    def _marks_used(self) -> set[str]:
        table = self._table
        labels = (mark for of in table.fields for at in of.labels for mark in marks_in(at.cell, is_label=True))
        cells = (at for of in table.fields for at in table.sample(of, 500))
        return {*labels, *(mark for at in (*cells, *table.above) for mark in marks_in(at.cell, is_label=False))}

    def _footnotes(self, record: int, figures: Iterable[tuple[Field, str]], remarks: list[Remark]) -> list[str]:
        """Those on the record's figures, on its name and on the table's titles."""
        table, found = self._table, []

        def on(placed: Placed, *, is_label: bool = False) -> list[tuple[Placed, str]]:
            marks = marks_in(placed.cell, is_label=is_label)
            return [(placed, table.footnotes[mark][:_LONGEST]) for mark in marks if mark in table.footnotes]

        for of, meaning in figures:
            on_labels = [pair for label in of.labels for pair in on(label, is_label=True)]
            for placed, text in on_labels + on(table.at(record, of)):
                found.append(text)
                if meaning in RATE_MEANINGS and _names_a_class(text, meaning):
                    remarks.append(warning(f"a footnote may change what this rate counts as: {text}", placed.position))
        names = (table.at(record, of) for of in self._names)
        return found + [text for placed in (*names, *table.above) for _, text in on(placed)]


def _names_a_class(footnote: str, meaning: str) -> bool:
    """One that starts by spelling out its own label, as "1) Safe detected: …", only defines it."""
    head, colon, _ = footnote.partition(":")
    if colon and term_of(head).exact and term_of(head).meaning == meaning:
        return False
    term = term_of(re.sub(r"[()\[\]]", " ", footnote))
    return term.has(*CLASSES - {"high", "low"}) or (term.has("high", "low") and term.has("failure", "rate"))
