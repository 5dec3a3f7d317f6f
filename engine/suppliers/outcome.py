"""What comes of a file: its tables, the components on offer, and what there is to say about them."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from engine.model import Component, InputError
from engine.suppliers.choices import Choices, Key
from engine.suppliers.components import Offer
from engine.suppliers.places import Places
from engine.suppliers.reading import Question, Reading
from engine.suppliers.remarks import Level, Remark, grouped

_MOST_ERRORS_SHOWN = 10


@dataclass
class Imported:
    tables: list[Reading] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)
    """Nothing may be imported while there are any. Unticking a table or a component takes its errors away."""
    warnings: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    """How the file was understood, where that was not in doubt."""
    bad_tables: dict[Key, Remark] = field(default_factory=dict)
    """The ticked tables that have errors, with the first of each."""
    questions: list[Question] = field(default_factory=list)
    """Of the tables that have a ticked component."""
    gives_nothing: bool = False
    """The errors only say why there is no component. They are no faults in what is ticked."""

    @classmethod
    def of(cls, tables: list[Reading], offers: list[Offer], choices: Choices) -> "Imported":
        """With the remarks of all that is ticked."""
        result, by_table = cls(tables, offers), defaultdict[Key, list[Offer]](list)
        for offer in offers:
            by_table[offer.table].append(offer)
        places: dict[int | None, Places] = {table.sheet: table.places for table in tables}
        remarks = []
        for table in (table for table in tables if table.key not in choices.unticked_tables):
            remarks += (own := _remarks_of(table, by_table[table.key]))
            if errors := [remark for remark in own if remark.level == "error"]:
                result.bad_tables[table.key] = grouped(errors, places)[0]
            if any(offer.is_ticked for offer in by_table[table.key]):
                result.questions += table.questions
        result.add(*grouped(remarks, places))
        return result

    def add(self, *remarks: Remark) -> None:
        lists: dict[Level, list[Remark]] = {"error": self.errors, "warning": self.warnings, "note": self.notes}
        for remark in remarks:
            lists[remark.level].append(remark)

    @property
    def components(self) -> list[Component]:
        return [offer.component for offer in self.offers if offer.is_ticked and offer.component]

    @property
    def skipped(self) -> list[Offer]:
        """The entries that state too little for rates, and those that are held back."""
        return [offer for offer in self.offers if (offer.lacks if offer.is_ticked else offer.held_back)]

    def parts_to_ask_about(self, product: str) -> list[tuple[str, str]]:
        """The name and maker of each ticked part whose supplier has given too little. `product` is the file's."""
        short = (o for o in self.offers if o.is_ticked and not o.component and (o.lacks or not o.asks))
        parts = [(offer.name, offer.entry.details.get("manufacturer", "") if offer.entry else "") for offer in short]
        return list(dict.fromkeys(parts)) if self.offers or not product else [(product, "")]

    @property
    def asks(self) -> set[str]:
        """The fields of `Choices` that the rates of the ticked components depend on."""
        return {name for offer in self.offers if offer.is_ticked for name in offer.asks}

    def require_clean(self) -> "Imported":
        if self.errors:
            first, *others = self.errors[:_MOST_ERRORS_SHOWN]
            more = "".join(f"\n{error}" for error in others)
            more += f"\n… and {rest:,} more" if (rest := len(self.errors) - _MOST_ERRORS_SHOWN) > 0 else ""
            raise InputError(first.cause + more, first.place)
        return self


def _remarks_of(table: Reading, offers: list[Offer]) -> list[Remark]:
    """The table's own count only where something of it is wanted, or it offers nothing at all."""
    is_wanted = not offers or any(offer.is_ticked for offer in offers)
    remarks = [
        replace(remark, sheet=table.sheet, is_of_a_component=bool(offers)) for remark in table.remarks if is_wanted
    ]
    for offer in offers:
        own = offer.remarks if offer.is_ticked else []
        if offer.held_back and not offer.is_ticked:
            own = [Remark("warning", f"'{offer.name}' was held back: {offer.held_back}", offer.key[1], offer.held_back)]
        remarks += [replace(remark, sheet=table.sheet, is_of_a_component=True) for remark in own]
    return remarks
