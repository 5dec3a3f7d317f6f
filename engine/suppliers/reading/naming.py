"""Which fields of a table name its records: the product, and what tells its variants apart."""

import re
from itertools import takewhile

from engine.suppliers.numbers import is_numeric
from engine.suppliers.reading.roles import Roles
from engine.suppliers.tables import Field, Table
from engine.suppliers.units import only_unit
from engine.suppliers.vocabulary import CONDITIONS, KIND_MEANINGS, MACHINERY_MEANINGS, says_total, term_of
from engine.suppliers.words import fold, listed

_TELLING = ("variant", None, "part", "description", "class", "type", "condition", "index", "hft", "category", "sil")
"""The meanings of the fields that can tell records apart, the likeliest first."""
_OF_A_HEADING = ("value", "rate", "has_unit", "type", "description", "notes", "standard")
_ANSWERS = listed("words")["yes"] + listed("words")["no"]
_MOST_RECORDS_COMPARED = 200
_MOST_NAME_FIELDS = 3


def _says_nothing(text: str) -> bool:
    """Such as a dash, a unit, or "Value" over a list."""
    is_heading = len(text) > 2 and term_of(text).is_generic and term_of(text).has(*_OF_A_HEADING)
    return not text.strip("-–— ") or only_unit(text) is not None or is_heading


class Naming:
    def __init__(self, table: Table, roles: Roles) -> None:
        self._table, self._meanings = table, roles.meanings
        self._products = self._product_fields()
        self._variants = self._variant_fields()
        self.fields = self._products + self._variants

    def product(self, record: int) -> str:
        """A name may be given on the first of its variants only."""
        name = self._name(record)
        if name or self._table.on_its_side or not self._products:
            return name
        if not (variant := self.variant(record)) or any(map(says_total, variant)):
            return ""
        return next(filter(None, map(self._name, range(record - 1, self._table.header, -1))), "")

    def variant(self, record: int) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, [self._variant_text(record, of) for of in self._variants])))

    def _name(self, record: int) -> str:
        return ", ".join(dict.fromkeys(filter(None, [self._text(record, of) for of in self._products])))

    def _text(self, record: int, of: Field) -> str:
        text = self._table.at(record, of).text
        return "" if (self._table.on_its_side or not text[:1].isalnum()) and _says_nothing(text) else text

    def _variant_text(self, record: int, of: Field) -> str:
        """A number says little without its label: "Size 6", "HFT 1"."""
        text = self._text(record, of)
        is_bare = re.fullmatch(r"\d[\d.,]{0,4}[a-z]?|[a-z]", text) or (len(text) > 1 and fold(text) in _ANSWERS)
        return f"{self._table.label_of(of)} {text}" if is_bare and of in self._meanings and of.labels else text

    def _product_fields(self) -> list[Field]:
        """The table's own fields of names, else the nearest line such as "Product | PX-210" above it."""
        table = self._table
        heads_labels = table.on_its_side and len(table.records) > 1  # as "Item" does, over several variants
        naming = ("name",) if heads_labels else ("name", "part")
        fields = [of for of in table.fields if self._meanings.get(of) in naming and table.sample(of)]
        return [of for of in fields if of.index is not None or not of.shared][:_MOST_NAME_FIELDS] or fields[-1:]

    def _variant_fields(self) -> list[Field]:
        """The columns that say they are variants, then as many other fields as it takes to tell the records apart."""
        table, fields = self._table, [of for of in self._table.fields if self._could_tell_apart(of)]
        names = self._names_by_record(fields)

        def distinct(fields: list[Field]) -> int:
            return len({(name, *(self._text(record, of) for of in fields)) for record, name in names.items()})

        chosen = [] if table.on_its_side else self._stated_variants(fields, "".join(names.values()))
        for candidate in self._heads(fields) if table.on_its_side else sorted(fields, key=self._likelihood):
            is_unnamed = not chosen and all(of.shared for of in self._products)
            if distinct([*chosen, candidate]) > distinct(chosen) or (is_unnamed and self._could_name(candidate)):
                chosen.append(candidate)
            if chosen and distinct(chosen) == len(names):
                break
        return sorted(chosen, key=table.fields.index) if table.on_its_side else chosen

    def _could_tell_apart(self, of: Field) -> bool:
        is_free = self._meanings.get(of) in _TELLING and not of.shared and of not in self._products
        return is_free and (of in self._meanings or self._is_worded(of))

    def _names_by_record(self, fields: list[Field]) -> dict[int, str]:
        """Not of a line with no words at all, which is a total."""
        names, name = {}, ""
        for record in self._table.records[:_MOST_RECORDS_COMPARED]:
            if self._name(record) or any(self._text(record, of) for of in fields):
                name = names[record] = self._name(record) or name
        return names

    def _stated_variants(self, fields: list[Field], all_names: str) -> list[Field]:
        """Part numbers say too little without their descriptions."""
        are_part_numbers = self._products and not any(map(str.isalpha, all_names))
        wanted = ("variant", "description") if are_part_numbers else ("variant",)
        stated = [of for of in fields if self._meanings.get(of) in wanted]
        return [of for of in stated if self._is_worded(of) or term_of(of.label).exact]  # not "Efficiency, min."

    def _likelihood(self, of: Field) -> int:
        return _TELLING.index(self._meanings.get(of))

    def _heads(self, fields: list[Field]) -> list[Field]:
        """Of a list: its headings from the top, then the other lines over its figures from the nearest."""
        everything = self._table.fields
        rates = [at for at, of in enumerate(everything) if self._meanings.get(of) in KIND_MEANINGS]
        lives = [at for at, of in enumerate(everything) if self._meanings.get(of) in MACHINERY_MEANINGS]
        above = everything[: min(rates) if rates else max(lives, default=0)]
        at_the_top = takewhile(lambda of: of is everything[0] or self._is_heading(of), above)
        headings = [of for of in at_the_top if of in fields and self._meanings.get(of) not in CONDITIONS]
        others = [of for of in reversed(fields) if of in above or self._meanings.get(of) == "variant"]
        return headings + sorted((of for of in others if of not in headings), key=lambda of: not self._is_worded(of))

    def _could_name(self, of: Field) -> bool:
        """Whether a field names a record even where there is no other to tell it from. An attribute does not."""
        table = self._table
        if self._meanings.get(of) in (*CONDITIONS, "index", "type"):
            return False
        has_text = any(self._text(record, of) for record in table.records[:_MOST_RECORDS_COMPARED])
        return has_text and (not table.on_its_side or (self._is_heading(of) and len(table.records) == 1))

    def _is_heading(self, of: Field) -> bool:
        """Whether a line of a list has no label, or one such as "Parameter" or "Failure category"."""
        terms = [term_of(label.text) for label in self._table.leading_labels(of)]
        return not terms or any(term.exact and term.has("value", "failure") for term in terms)

    def _is_worded(self, of: Field) -> bool:
        """A model's number over a column of values counts as a word."""
        is_heading = self._table.on_its_side and self._is_heading(of)
        return is_heading or not all(is_numeric(placed.cell) for placed in self._table.sample(of))
