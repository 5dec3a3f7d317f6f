"""Spots the labels and the numbers in a printed text, and says whether a number could be a label's value."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from engine.suppliers.numbers import Numeral, is_value, leading_numeral
from engine.suppliers.reading.values import PLAUSIBLE_PFH
from engine.suppliers.units import life_unit_in, unit_in
from engine.suppliers.vocabulary import MACHINERY_MEANINGS, RATE_MEANINGS, SIDES, Term, term_of
from engine.suppliers.words import any_of, fold, mentions

LIVES = frozenset({"mttfd", "mttf", "mtbf", "useful_life"})
SHARES = frozenset({"dc", "sff", "dangerous_share"})
FIGURES = MACHINERY_MEANINGS | RATE_MEANINGS - {"high", "low", "detected"} | {"mtbf"}
"""What a component can come from."""
_FEWEST_CYCLES = 5000
_LONGEST_LABEL = 200
_YEARS = range(1990, 2100)
"""Those of a standard's edition, which may stand under a header such as "PFH [1/h]"."""
_NO_LABEL = re.compile(r"://|\bb10\b|\w-B10|B10\d|^[^(]* [^(]{3,}\)")
"""A web address, a bit of a register, an order code, or the end of a label that is wrapped."""
_STARTS_A_NUMBER = re.compile(r"(?<![\w.,/^⁻-])(?:[<>≤≥~≈]=? ?)?\d")
_NO_FIGURE = re.compile(r"\d ?[Am]$|^1 ?/|^\d[a-z]$")
"""Amperes, metres, the unit 1/h, or a note such as 4a."""
_BEFORE_ITS_VALUE = re.compile(r"[=<>≤≥]|(?<=[ :])\d[\d.,]* ?[^\W\d]")
_NUMBERED_THING = re.compile(
    rf"\b{any_of('standard', 'caption', 'page', 'sil', 'category', section='labels')}[ .]*$|\b{any_of('page')} $"
    r"|\b\d{5}(?:-\d+)* ?: $"
)


class PrintedLabel(NamedTuple):
    """A stretch of a text that names a figure. It runs up to the next one, and so holds its value if that is there."""

    start: int
    name_end: int
    end: int
    meaning: str


class Number(NamedTuple):
    start: int
    written: str
    """With its unit."""
    numeral: Numeral

    @property
    def end(self) -> int:
        return self.start + len(self.written)


@cache
def _name() -> re.Pattern[str]:
    concepts = (*MACHINERY_MEANINGS, *LIVES, *SHARES)
    words = any_of(*concepts, section="labels").replace(r"\ ", r"[ _-]?")
    side, rate = (any_of(*names, section="labels") for names in (("safe", "dangerous"), ("rate",)))
    return re.compile(rf"(?<![^\W_])(?:λ\w*|(?:{words}|{side}|{rate}|l?[sd][du])(?![^\W\d_]|\d\d))")


def _folded_in_place(text: str) -> str:
    """With each character where it was."""
    return "".join((fold(character) or " ")[-1] for character in text)


@lru_cache(maxsize=1 << 14)
def labels_in(text: str) -> tuple[PrintedLabel, ...]:
    """A name in brackets, or one that only goes on from the last, is no further label."""
    starts: list[re.Match[str]] = []
    for found in _name().finditer(_folded_in_place(text)):
        if not starts or _starts_anew(text[starts[-1].start() : found.start()], starts[-1][0], found[0]):
            starts.append(found)
    labels = []
    for found, following in zip(starts, [*starts[1:], None], strict=False):
        end = following.start() if following else len(text)
        start = _clause_start(text, found.start()) if found is starts[0] else found.start()
        words = text[start : found.start()] + _BEFORE_ITS_VALUE.split(text[found.start() : end])[0]
        term = label_term(words.strip(" :/")[-_LONGEST_LABEL:])
        # "Dangerous" is a word of many a sentence, and ends many a label that is wrapped.
        is_sure = term.meaning not in (*SIDES, "total", "rate") or (term.exact and term.has("rate", "failure"))
        if term.meaning in FIGURES | LIVES | SHARES and is_sure:
            labels.append(PrintedLabel(start, found.end(), end, term.meaning or ""))
    return tuple(labels)


@lru_cache(maxsize=1 << 14)
def label_term(text: str) -> Term:
    """What a text means as a label. Nothing, where it only looks like one."""
    if len(text) > _LONGEST_LABEL or is_value(text) or _NO_LABEL.search(text):
        return Term()
    term = term_of(text)
    is_telling = term.exact or term.has("failure", "has_unit") or "λ" in text or mentions(text, "diagnostic")
    return term if is_telling or term.meaning not in (*RATE_MEANINGS, "dc") else Term()  # an SD card, 24 V DC


def _starts_anew(since_the_last: str, last: str, name: str) -> bool:
    if since_the_last.count("(") > since_the_last.count(")"):
        return False
    rest = since_the_last[len(last) :]
    has_a_value = any("=" in rest or not number.written.isdigit() for number in numbers_in(rest))
    return has_a_value or (rest.strip().endswith(("/", ";", ",")) and term_of(name).meaning not in (None, "dangerous"))


def _clause_start(text: str, at: int) -> int:
    """After the last sentence, bullet or open bracket before a place."""
    starts = (found.end() for found in re.finditer(r"[.;] (?=[A-Z])|[;•] ?|\((?![^)]*\).)", text[: at + 1]))
    return max((start for start in starts if start <= at), default=0)


@lru_cache(maxsize=1 << 14)
def numbers_in(text: str) -> tuple[Number, ...]:
    """Not those of a standard, a table or a level."""
    numbers: list[Number] = []
    for at in (found.start() for found in _STARTS_A_NUMBER.finditer(text[:400])):
        if (numbers and at < numbers[-1].end) or _NUMBERED_THING.search(fold(text[:at])):
            continue
        is_in_brackets = text.count("(", 0, at) > text.count(")", 0, at)
        rest = re.split(r"; | / |\)" if is_in_brackets else r"; | / (?=[\d<>])", text[at:])[0]
        numeral, written = leading_numeral(rest)
        if numeral and not _NO_FIGURE.search(written):
            numbers.append(Number(at, written.rstrip(",;"), numeral))
    return tuple(numbers)


def has_its_unit(meaning: str, numeral: Numeral, beside: tuple[str, ...] = ()) -> bool:
    """Whether a number has the unit that a figure needs: its own, else one in the texts beside it."""
    if meaning in SHARES:
        return numeral.percent or (is_bare(numeral) and any("%" in text for text in beside))
    if meaning in (*LIVES, "b10", "b10d"):
        return _has_a_unit_of_life(numeral, beside, is_a_time=meaning in LIVES)
    rate = next(filter(None, map(unit_in, beside)), None) if is_bare(numeral) else numeral.unit
    return bool(rate and rate.fit != 0 and (rate.fit == 1 or numeral.value not in _YEARS))


def _has_a_unit_of_life(numeral: Numeral, beside: tuple[str, ...], *, is_a_time: bool) -> bool:
    """A time, or else cycles. "2 million" may have its hours beside it."""
    is_open = is_bare(numeral) or (is_a_time and numeral.life and numeral.life.hours is None)
    life = next(filter(None, map(life_unit_in, beside)), None) if is_open else numeral.life
    is_a_resistance = life and life.hours is None and life.times == 1000  # "10k" beside pin B10 in a circuit diagram
    return bool(life and bool(life.hours) == is_a_time and not is_a_resistance)


def is_bare(numeral: Numeral) -> bool:
    return not (numeral.unit or numeral.percent or numeral.life)


def needs_no_unit(meaning: str, numeral: Numeral) -> bool:
    """Whether a bare number has a size that only this figure has: the name says what it counts."""
    if meaning in ("b10", "b10d"):
        return is_bare(numeral) and numeral.value * (1000 if numeral.doubt else 1) >= _FEWEST_CYCLES
    return meaning == "pfh" and is_bare(numeral) and PLAUSIBLE_PFH[0] < numeral.value < PLAUSIBLE_PFH[1]
