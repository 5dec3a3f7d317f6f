"""The clues to whether a number is the value of a label."""

import re
from dataclasses import dataclass
from functools import cached_property

from engine.suppliers.pdf.phrases import Phrase
from engine.suppliers.pdf.spotting import FIGURES, Number, PrintedLabel, has_its_unit, is_bare, labels_in, needs_no_unit
from engine.suppliers.scoring import NOTHING, Clue, always, rank
from engine.suppliers.units import only_life_unit, only_unit
from engine.suppliers.vocabulary import term_of
from engine.suppliers.words import any_of, fold, mentions

_LONGEST_WARRANTY, _WORDS_OF_A_SENTENCE = 25, 9
_LINKED = re.compile(rf"(?:[=:)\d]|\b{any_of('linking')}\.?)\s*$")
_OPERATOR_AFTER = re.compile(r"\s*(?:[=+×*·÷<≤]|x\b|/ ?[(\d]|(?:-|–|…|\.\.+|to|bis) ?[<≤]? ?\d)")
_OPERATOR_BEFORE = re.compile(r"(?:[+×*·÷/≤<∑Σ]|\bx|\d ?(?:-|–|…|\.\.+|to|bis))\s*\(?$")
_OTHER_UNIT = re.compile(rf"\s*(?:°|(?!{any_of('joining')}\b)[a-zµ]{{1,4}}\b(?! [a-z]{{3}})|{any_of('distance')}\b)")


@dataclass(eq=False)
class Pair:
    """A label with a number that may be its value."""

    label: PrintedLabel
    label_phrase: Phrase
    number: Number
    phrase: Phrase
    """That of the number, which may be the label's own."""
    between: list[Phrase]
    following: Phrase | None
    """The next in the number's line, which may be its unit."""

    def __post_init__(self) -> None:
        label, text, own = self.label, self.label_phrase.text, self.phrase.text
        self.meaning, self.is_inline = label.meaning, self.phrase is self.label_phrase
        self.clause_start = own.rfind(";", label.name_end if self.is_inline else 0, self.number.start) + 1
        """After the last semicolon before the number, and else 0."""
        since = text[self.clause_start or label.name_end : self.number.start if self.is_inline else label.end]
        self.label_text = (
            text[label.start : label.name_end] + since if self.is_inline else text[label.start : label.end]
        )
        lead = "" if self.is_inline else re.split("; | / ", own[: self.number.start])[-1]
        self.before = " ".join((*(phrase.text for phrase in self.between), lead)).strip()
        """The words between the label's phrase and the number."""
        self.since_its_name = since if self.is_inline else self.before
        rest = own[self.number.end : label.end if self.is_inline else None]
        self.after = re.split(r";|\. [A-Z]| / (?=[\d<>])", rest)[0].strip()

    def is_accepted(self) -> bool:
        """A near tie is not: such a figure is better clicked than offered."""
        ranking = rank(_CLUES, self)
        return ranking.best == _VALUE and not ranking.rivals

    @property
    def is_in_a_sentence(self) -> bool:
        return self.is_inline and len(self.phrase.text.split()) >= _WORDS_OF_A_SENTENCE and "=" not in self.label_text

    @cached_property
    def unit(self) -> Phrase | None:
        """One that stands in a column of its own."""
        beside = (*([] if self.after else [self.following]), *self.between)
        return next((phrase for phrase in beside if phrase and is_a_unit(phrase.text)), None)

    @cached_property
    def has_its_unit(self) -> bool:
        beside = (self.unit.text if self.unit else "", self.label_text, self.before)
        return has_its_unit(self.meaning, self.number.numeral, beside)

    @cached_property
    def unknown_words(self) -> int:
        """Between the label's name and the number, outside brackets."""
        words = re.sub(r"\(.*?\)", "", self.since_its_name).split()
        return sum(not term_of(word).exact for word in words if word.isalpha())


def is_a_unit(text: str) -> bool:
    bare = text.split(" (")[0].strip("[]() ")
    life = only_life_unit(bare) if bare != "A" else None
    return bare == "%" or bool(only_unit(bare) or (life and life.hours is not None))


def _has_another_unit(pair: Pair) -> bool:
    is_a_distance = pair.following and not pair.after and mentions(pair.following.text, "distance")
    return is_bare(pair.number.numeral) and bool(is_a_distance or _OTHER_UNIT.match(fold(pair.after)))


def _is_part_of_the_label(pair: Pair) -> bool:
    """A bare number in its brackets, or before the value proper: "TM [a], edition 2006 | 20"."""
    is_in_brackets = "(" in pair.label_text.rpartition(")")[2][1:]
    has_a_value_beside = pair.following and pair.following.is_value and "=" not in pair.label_text
    return pair.is_inline and is_bare(pair.number.numeral) and bool(is_in_brackets or has_a_value_beside)


def _may_be_a_warranty(pair: Pair) -> bool:
    """A few years after unknown words may belong to the page's other column."""
    numeral = pair.number.numeral
    is_short = numeral.life and numeral.life.times == 1 and numeral.value <= _LONGEST_WARRANTY
    return bool(is_short and pair.between and pair.unknown_words)


def _is_in_a_formula(pair: Pair) -> bool:
    lead = pair.label_phrase.text[: pair.label.name_end].rpartition(" ")[0].removesuffix("/")
    is_operand = _OPERATOR_BEFORE.search(lead) or _OPERATOR_BEFORE.search(pair.since_its_name.rstrip("<≤ "))
    is_a_result = re.search(r"= ?[^\s=<>≤≥].*[=/×*]", pair.since_its_name)
    return bool(is_operand or is_a_result or _OPERATOR_AFTER.match(pair.after))


def _follows_another_label(pair: Pair) -> bool:
    """Or a time that is only a condition: "at a proof test interval of 20 years"."""
    is_a_condition = pair.meaning in FIGURES and term_of(re.sub(r"\(.*?\)", "", pair.before)).has(
        "other", "useful_life"
    )
    return is_a_condition or any(
        other.meaning != pair.meaning for each in pair.between for other in labels_in(each.text)
    )


_VALUE = "its value"
_CLUES: list[Clue[Pair]] = [
    Clue(NOTHING, 5, always),
    Clue(_VALUE, 12, lambda p: p.has_its_unit),
    Clue(_VALUE, 11, lambda p: not p.has_its_unit and needs_no_unit(p.meaning, p.number.numeral)),
    Clue(_VALUE, -20, _has_another_unit),
    Clue(_VALUE, -20, lambda p: re.fullmatch("10⁻.", p.number.written)),  # the scale of a chart
    Clue(_VALUE, -20, _is_part_of_the_label),
    Clue(_VALUE, -20, _follows_another_label),
    Clue(_VALUE, -20, _is_in_a_formula),
    Clue(_VALUE, -20, lambda p: mentions(f"{p.label_phrase.text[: p.label.name_end]} {p.since_its_name}", "of_a_rule")),
    Clue(
        _VALUE, -20, lambda p: p.meaning in ("rate", "total") and p.phrase.box.y > p.label_phrase.box.bottom
    ),  # a title
    # The more stands between the two, the less likely they belong together.
    Clue(_VALUE, -8, _may_be_a_warranty),
    Clue(_VALUE, -8, lambda p: p.is_in_a_sentence and p.unknown_words and not _LINKED.search(fold(p.label_text))),
    Clue(_VALUE, -4, lambda p: p.unknown_words > 3),
    Clue(_VALUE, -4, lambda p: p.unknown_words > 8),
    Clue(_VALUE, -4, lambda p: len(p.between) > 1 and not p.unit),
]
