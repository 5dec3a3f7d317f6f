"""Labels first: each label that names a figure, with the value that belongs to it. Nothing else on a page is read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from engine.suppliers.box import Box
from engine.suppliers.pdf.pages import Area
from engine.suppliers.pdf.phrases import Phrase, TextLine
from engine.suppliers.pdf.spotting import (
    FIGURES,
    Label,
    Number,
    has_its_unit,
    is_bare,
    labels_in,
    needs_no_unit,
    numbers_in,
)
from engine.suppliers.scoring import NOTHING, Clue, always, rank
from engine.suppliers.units import only_life_unit, only_unit
from engine.suppliers.vocabulary import KIND_MEANINGS, term_of
from engine.suppliers.words import any_of, fold, mentions

_MOST_LINES, _MOST_BETWEEN = 10, 3
"""Of one label's row, and the phrases between a label and its value."""
_OPERATOR_AFTER = re.compile(r"\s*(?:[=+×*·÷<≤]|x\b|/ ?[(\d]|(?:-|–|…|\.\.+|to|bis) ?[<≤]? ?\d)")
_OPERATOR_BEFORE = re.compile(r"(?:[+×*·÷/≤<∑Σ]|\bx|\d ?(?:-|–|…|\.\.+|to|bis))\s*\(?$")
_OTHER_UNIT = re.compile(rf"\s*(?:°|(?!{any_of('joining')}\b)[a-zµ]{{1,4}}\b(?! [a-z]{{3}})|{any_of('distance')}\b)")


@dataclass(eq=False)
class Pair:
    """A label with a number that may be its value."""

    label: Label
    label_phrase: Phrase
    number: Number
    phrase: Phrase
    """That of the number, which may be the label's own."""
    between: list[Phrase]
    following: Phrase | None
    """The next in the number's line, which may be its unit."""

    @property
    def meaning(self) -> str:
        return self.label.meaning

    @property
    def is_inline(self) -> bool:
        return self.phrase is self.label_phrase

    @cached_property
    def label_text(self) -> str:
        return self.label_phrase.text[self.label.start : self.number.start if self.is_inline else self.label.end]

    @cached_property
    def before(self) -> str:
        """The words between the label's phrase and the number."""
        own = "" if self.is_inline else re.split("; ", self.phrase.text[: self.number.start])[-1]
        return " ".join((*(phrase.text for phrase in self.between), own)).strip()

    @cached_property
    def after(self) -> str:
        rest = self.phrase.text[self.number.end : self.label.end if self.is_inline else None]
        return re.split(r";|\. [A-Z]| / (?=[\d<>])", rest)[0].strip()

    @cached_property
    def unit(self) -> Phrase | None:
        """One that stands in a column of its own."""
        beside = (*([] if self.after else [self.following]), *self.between)
        return next((phrase for phrase in beside if phrase and is_a_unit(phrase.text)), None)

    @cached_property
    def has_its_unit(self) -> bool:
        beside = (self.unit.text if self.unit else "", self.label_text, self.before)
        return has_its_unit(self.meaning, self.number.numeral, beside)

    def unknown_words_between(self) -> int:
        words = f"{self.label_text[self.label.name_end - self.label.start :] if self.is_inline else ''} {self.before}"
        return sum(not term_of(word).exact for word in re.sub(r"\(.*?\)", "", words).split() if word.isalpha())

    def is_in_a_formula(self) -> bool:
        lead = self.label_phrase.text[: self.label.name_end].rpartition(" ")[0] if self.label.start == 0 else ""
        tail = self.label_text[self.label.name_end - self.label.start :] if self.is_inline else self.before
        is_operand = _OPERATOR_BEFORE.search(lead) or _OPERATOR_BEFORE.search(tail.rstrip("<≤ "))
        return bool(is_operand or _OPERATOR_AFTER.match(self.after) or re.search(r"= ?[^\s=<>≤≥].*[=/×*]", tail))


def is_a_unit(text: str) -> bool:
    bare = re.split(r" \(", text)[0].strip("[]() ")
    return bare == "%" or bool(
        only_unit(bare) or (bare != "A" and (life := only_life_unit(bare)) and life.hours is not None)
    )


_VALUE = "its value"
_CLUES: list[Clue[Pair]] = [
    Clue(NOTHING, 5, always),
    Clue(_VALUE, 12, lambda p: p.has_its_unit),
    Clue(_VALUE, 9, lambda p: not p.has_its_unit and needs_no_unit(p.meaning, p.number.numeral)),
    # A number with no unit of its own must not have that of something else, nor stand among other words.
    Clue(_VALUE, -20, lambda p: is_bare(p.number.numeral) and _OTHER_UNIT.match(fold(p.after))),
    Clue(_VALUE, -20, lambda p: is_bare(p.number.numeral) and p.following and mentions(p.following.text, "distance")),
    Clue(
        _VALUE, -20, lambda p: is_bare(p.number.numeral) and p.is_inline and "(" in p.label_text.rpartition(")")[2][1:]
    ),
    Clue(
        _VALUE,
        -20,
        lambda p: (
            is_bare(p.number.numeral)
            and p.is_inline
            and p.following
            and p.following.is_value
            and "=" not in p.label_text
        ),
    ),
    Clue(_VALUE, -4, lambda p: p.unknown_words_between() > 3),
    Clue(_VALUE, -4, lambda p: p.unknown_words_between() > 8),
    Clue(_VALUE, -4, lambda p: len(p.between) > 1 and not p.unit),
    # What looks like a label may be none: a bit or a pin, a part of a formula, or what a standard asks for.
    Clue(_VALUE, -20, lambda p: re.search(r"\bb ?10\b", p.label_text)),
    Clue(_VALUE, -20, Pair.is_in_a_formula),
    Clue(
        _VALUE,
        -20,
        lambda p: mentions(f"{p.label_phrase.text[: p.label.start]} {p.label_text} {p.before}", "of_a_rule"),
    ),
    Clue(_VALUE, -20, lambda p: p.meaning in KIND_MEANINGS and not term_of(p.label_text.strip("=:<> ")).is_sure),
    Clue(_VALUE, -20, lambda p: p.meaning in ("rate", "total") and p.phrase.box.y > p.label_phrase.box.bottom),
    # The value of another label, or a time that is a condition: "at T1 = 20 years".
    Clue(
        _VALUE,
        -20,
        lambda p: any(label.meaning != p.meaning for phrase in p.between for label in labels_in(phrase.text)),
    ),
    Clue(
        _VALUE,
        -20,
        lambda p: p.meaning in FIGURES and term_of(re.sub(r"\(.*?\)", "", p.before)).has("other", "useful_life"),
    ),
]


def pairs_in(area: Area) -> list[Pair]:
    """In the order of reading. A label has several where its value is given for several conditions."""
    found = []
    for at, line in enumerate(area.lines):
        for phrase in (phrase for phrase in line.phrases if not phrase.is_upright):
            labels = labels_in(phrase.text)
            for label in labels:
                own = _accepted(_in_its_phrase(label, phrase, line))
                is_free = not own and (
                    label is labels[-1] or phrase.text[label.end - 3 : label.end].strip().endswith("/")
                )
                found += own + (_in_its_row(area, at, label, phrase) if is_free else [])
    return found


def _accepted(candidates: Iterator[Pair]) -> list[Pair]:
    """The first that is accepted, with those that follow it after a semicolon or in a column of their own."""
    pairs: list[Pair] = []
    for pair in candidates:
        is_further = not pairs or pair.phrase.text[: pair.number.start].strip()[-1:] in ("", ";")
        if is_further and (ranking := rank(_CLUES, pair)).best == _VALUE and not ranking.rivals:
            pairs.append(pair)
    return pairs


def _following(line: TextLine, phrase: Phrase) -> Phrase | None:
    return next(iter(line.phrases[line.phrases.index(phrase) + 1 :]), None)


def _in_its_phrase(label: Label, phrase: Phrase, line: TextLine) -> Iterator[Pair]:
    for number in numbers_in(phrase.text):
        if label.name_end <= number.start < label.end:
            yield Pair(label, phrase, number, phrase, [], _following(line, phrase))


def _in_its_row(area: Area, at: int, label: Label, phrase: Phrase) -> list[Pair]:
    """To its right or under it. Once a value is found, further ones must stand in the same column."""
    pairs: list[Pair] = []
    for line in _lines_of_row(area, at, phrase):
        found = _accepted(_in_line(line, label, phrase))
        pairs += [
            pair for pair in found if not pairs or line is area.lines[at] or _line_up(pair.phrase, pairs[0].phrase)
        ]
    return pairs


def _line_up(one: Phrase, other: Phrase) -> bool:
    return one.box.left < other.box.right and other.box.left < one.box.right


def _in_line(line: TextLine, label: Label, own: Phrase) -> Iterator[Pair]:
    """Beyond a value, only further values count: words start what belongs to another label."""
    between: list[Phrase] = []
    has_passed_a_value = False
    for phrase in (phrase for phrase in line.phrases if phrase is not own and phrase.box.right > own.box.left):
        numbers = numbers_in(phrase.text)
        is_value = bool(numbers) and numbers[0].start == 0
        if len(between) > _MOST_BETWEEN or (has_passed_a_value and not (is_value or is_a_unit(phrase.text))):
            return
        if not any(other.meaning != label.meaning or other.start == 0 for other in labels_in(phrase.text)):
            for number in _share_of(numbers, phrase, label, own):
                yield Pair(label, own, number, phrase, list(between), _following(line, phrase))
        has_passed_a_value |= is_value and not phrase.text.endswith(("°C", "°F", "℃"))
        between += [] if is_value and has_passed_a_value else [phrase]


def _share_of(numbers: tuple[Number, ...], phrase: Phrase, label: Label, own: Phrase) -> tuple[Number, ...]:
    """Of "100 years / 90 %" beside "MTTFd / DC", each label gets its own."""
    labels = labels_in(own.text)
    if len(labels) < 2 or "/" not in own.text[labels[0].name_end : labels[0].end]:
        return numbers
    at = labels.index(label)
    return numbers[at : at + 1] if len(numbers) == len(labels) else ()


def _lines_of_row(area: Area, at: int, label: Phrase) -> list[TextLine]:
    """The label's own line first, then those below and above it that have no other label in its column."""
    own = [area.lines[at]]
    for step in (1, -1):
        last = area.lines[at]
        for line in area.lines[at + 1 : at + _MOST_LINES] if step > 0 else area.lines[max(at - 3, 0) : at][::-1]:
            is_near = abs(line.base - last.base) < (2.4 if step > 0 else 0.9) * label.size
            if not (is_near and _goes_on(area, label, line)):
                break
            own.append(last := line)
    return own


def _goes_on(area: Area, label: Phrase, line: TextLine) -> bool:
    """Whether what stands in a label's column, in another line, is more of that label."""
    under = next((phrase for phrase in line.phrases if _line_up(phrase, label)), None)
    if not under:
        return not area.is_ruled_off(label.box, line.box, label.box.left + 1)
    if any(own.meaning != other.meaning for own in labels_in(label.text) for other in labels_in(under.text)):
        return False
    is_subordinate = under.box.left > label.box.left + 0.5 * label.size or under.text[0] in "•●·-–—"
    if is_subordinate or area.is_ruled_off(label.box, under.box, label.box.left + 1):
        return is_subordinate and not labels_in(under.text)
    return (
        under.is_value or under.text[0] in "([" or under.text[:2].islower() or _is_one_cell(area, label.box, under.box)
    )


def _is_one_cell(area: Area, one: Box, other: Box) -> bool:
    """Whether two rules enclose both so closely that no more than a few lines fit between them."""
    rules = [
        rule.at for rule in area.rules(one.y - 3 * one.height, one.y + 4 * one.height) if rule.covers(one.left + 1)
    ]
    return bool(rules) and rules[0] < min(one.y, other.y) and rules[-1] > max(one.y, other.y)
