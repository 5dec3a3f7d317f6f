"""The clues to what a field of a table means: its labels, what it holds, and what stands beside it."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from engine.suppliers.numbers import Numeral, is_numeric, is_value, numerals_of
from engine.suppliers.scoring import NOTHING, Clue, Ranking, always, rank
from engine.suppliers.tables import Field, Table
from engine.suppliers.units import is_of_something_else, only_unit
from engine.suppliers.vocabulary import FOUR, MACHINERY_MEANINGS, RATE_MEANINGS, SIDES, Term, class_in, term_of
from engine.suppliers.words import any_of, fold, mentions

_TYPE = any_of("type", section="labels")
DEVICE_TYPE = re.compile(rf"(?:{_TYPE} )?([ab])(?: {_TYPE}| \(.*\)|, .*)?")
NAMED_CATEGORY = re.compile(rf"\b{any_of('category', section='labels')}[.:]? ?([b1-4])\b")
_BARE_CATEGORY = re.compile(rf"(?:(?:pl ?)?[a-e]\W+|{any_of('up_to')}\.? )?([b1-4])\b(?![.,/-]?\w)")
_PLAIN_CLASSES = (*FOUR, *SIDES, "no_effect")
_OF_TEXTS = ("mode", "name", "part", "description", "variant", "class", "notes")


def category_in(folded: str) -> int | None:
    """The first that a cell names. Category B is 0."""
    found = _BARE_CATEGORY.match(folded) or NAMED_CATEGORY.search(folded)
    return int(found[1].replace("b", "0")) if found else None


@dataclass
class Evidence:
    """What can be seen of one field. `all_labels` are the meanings of all the table's labels."""

    table: Table
    field: Field
    term: Term
    all_labels: Collection[str | None]

    def __post_init__(self) -> None:
        self.cells = self.table.sample(self.field)
        self.texts = [fold(placed.text) for placed in self.cells]
        self.is_column = not (self.table.on_its_side or self.field.shared)
        self.text_meaning = next((name for name in _OF_TEXTS if self.term.has(name)), NOTHING)

    def is_labelled(self, *meanings: str | None) -> bool:
        return self.term.meaning in meanings

    @cached_property
    def numerals(self) -> list[Numeral]:
        return numerals_of(placed.cell for placed in self.cells)

    @cached_property
    def is_rate_over_words(self) -> bool:
        """A rate's label over words is still a rate where it can be nothing else, so that the words are refused."""
        term = self.term
        is_number = is_numeric if term.exact and (term.meaning != "rate" or not self.table.on_its_side) else is_value
        if term.meaning not in RATE_MEANINGS or not self.cells or any(is_number(at.cell) for at in self.cells):
            return False
        heads_the_names = self.is_labelled("rate", "total") and not FOUR.isdisjoint(self.all_labels)
        is_only_a_rate = self.is_column and self.text_meaning == NOTHING and not heads_the_names
        return not (term.exact and (term.meaning in FOUR or is_only_a_rate))

    def holds_units(self) -> bool:
        if self.is_rate_over_words:
            return all(only_unit(at.text) for at in self.cells)
        is_free = self.is_labelled(None, "unit") or self.is_named_in_passing()
        return is_free and any(only_unit(at.text) and not is_value(at.cell) for at in self.cells)

    def is_named_in_passing(self) -> bool:
        """Outside a header, a word such as "part" may be in any label."""
        return self.is_labelled("name", "part", "manufacturer") and not (self.is_column or self.term.exact)

    def states_a_category(self) -> bool:
        """One of ISO 13849, under its own label or in a cell such as "PL e, Cat. 4"."""
        if not (self.cells and self.is_labelled(None, "class", "condition")):
            return False
        if self.term.has("category") and not self.term.has("failure"):
            is_machinery = not MACHINERY_MEANINGS.isdisjoint(self.all_labels)
            return is_machinery or any(category_in(text) is not None for text in self.texts)
        return any(term_of(text).has("category") and NAMED_CATEGORY.search(text) for text in self.texts)

    @cached_property
    def is_direct_current(self) -> bool:
        """As in "Rated voltage DC" and "DC-13", but not in "DC with current monitoring" or "DC (current output)"."""
        if not (self.is_labelled("dc") and self.term.has("dc")):
            return False
        label = fold(self.field.label)
        subject = re.split(rf"\(|\b{any_of('case', 'purpose')}\b", label)[0]
        says_only_dc = not term_of(re.sub(r"\bdc\b", " ", label)).has("dc", "dc_safe")
        return says_only_dc and bool(re.search(r"\bdc ?- ?\d", label) or mentions(subject, "electrical"))

    def may_cover_something_else(self) -> bool:
        """As "Shield coverage" may. In a worksheet, any coverage is the diagnostics'."""
        is_unknown = self.is_labelled("dc") and not self.term.exact and not mentions(self.field.label, "diagnostic")
        return is_unknown and not self.is_direct_current and not MACHINERY_MEANINGS.isdisjoint(self.all_labels)

    @cached_property
    def is_no_device_type(self) -> bool:
        return bool(self.cells) and self.is_labelled("type") and not any(map(DEVICE_TYPE.fullmatch, self.texts))


_AS_LABELLED, _AS_TEXT = "what its label says", "what else its label says"
_CLUES: list[Clue[Evidence]] = [
    Clue(NOTHING, 5, always),
    Clue(_AS_LABELLED, 10, lambda e: e.term.meaning),
    Clue(_AS_LABELLED, 100, lambda e: e.term.has("given")),
    # "High pressure switch" and "Safe torque off" are no rates, unless their values say so.
    Clue(_AS_LABELLED, -10, lambda e: not e.term.is_sure and not any(numeral.unit for numeral in e.numerals)),
    Clue(_AS_LABELLED, -10, lambda e: e.is_rate_over_words),
    Clue(_AS_TEXT, 8, lambda e: e.is_rate_over_words),
    Clue("category", 15, Evidence.states_a_category),
    Clue("class", 10, lambda e: e.is_labelled(None) and e.is_column and _all_classes(e)),
    Clue(_AS_LABELLED, -10, Evidence.is_named_in_passing),
    # Units, unless they are those of a test frequency or the like. "Unit" over anything else is a module.
    Clue("unit", -10, lambda e: e.is_labelled("unit") and e.cells),
    Clue("unit", 20, lambda e: e.holds_units() and not is_of_something_else(e.field.label)),
    Clue("name", 8, lambda e: e.is_labelled("unit") and e.is_column and not e.holds_units()),
    # A coverage that is in doubt would flatter the device, so it comes out level with leaving it unread.
    Clue("dc", -10, lambda e: e.is_direct_current),
    Clue("dc", 5, lambda e: e.is_direct_current and any(numeral.percent for numeral in e.numerals)),
    Clue("dc", -5, Evidence.may_cover_something_else),
    # "Type" over anything but A or B names the device, or is a level such as "Type 4" of another standard.
    Clue("type", -10, lambda e: e.is_no_device_type),
    Clue("name", 8, lambda e: e.is_no_device_type and (e.term.exact or not e.table.on_its_side)),
    Clue("condition", 12, lambda e: e.is_no_device_type and all(re.match(rf"{_TYPE} \d\b", t) for t in e.texts)),
    Clue("name", -10, lambda e: e.is_no_device_type and re.search(r"\btyp\.", fold(e.field.label))),  # typical
    # A life in switching operations is no time.
    Clue(
        "condition",
        15,
        lambda e: e.is_labelled("useful_life") and any(n.life and n.life.hours == 0 for n in e.numerals),
    ),
]


def _all_classes(evidence: Evidence) -> bool:
    return bool(evidence.cells) and all(class_in(at.text) in _PLAIN_CLASSES for at in evidence.cells)


def ranking_of(evidence: Evidence) -> Ranking:
    return rank(_CLUES, evidence, {_AS_LABELLED: evidence.term.meaning or NOTHING, _AS_TEXT: evidence.text_meaning})
