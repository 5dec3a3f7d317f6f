"""What a header or a label means."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from engine.suppliers.scoring import NOTHING, Ranking
from engine.suppliers.units import only_life_unit, split_unit
from engine.suppliers.words import any_of, fold, is_one_of, listed

MEANINGS = {
    "ignore": "Not used",
    "name": "Device or part name",
    "variant": "Variant",
    "sd": "Safe detected, λSD",
    "su": "Safe undetected, λSU",
    "dd": "Dangerous detected, λDD",
    "du": "Dangerous undetected, λDU",
    "safe": "All safe, λS",
    "dangerous": "All dangerous, λD",
    "high": "Fail high",
    "low": "Fail low",
    "detected": "Detected (rate, or yes/no)",
    "no_effect": "No effect",
    "annunciation": "Annunciation",
    "no_part": "Not part of the function",
    "total": "Total rate",
    "sff": "SFF",
    "dc": "Diagnostic coverage",
    "unit": "Unit",
    "mttfd": "MTTFd",
    "mttf": "MTTF",
    "b10d": "B10d",
    "b10": "B10",
    "pfh": "PFH",
    "mtbf": "MTBF",
    "category": "Category (ISO 13849)",
    "hft": "Fault tolerance, HFT",
    "sil": "SIL",
    "useful_life": "Useful life",
    "condition": "Condition",
    "manufacturer": "Manufacturer",
    "type": "Type A or B",
    "source": "Source",
    "notes": "Notes",
    "rate": "Part's rate",
    "quantity": "Quantity",
    "mode": "Failure mode",
    "mode_rate": "Failure mode's rate",
    "share": "Failure mode's share",
    "class": "Failure mode's class",
    "safe_share": "Safe percentage",
    "dangerous_share": "Dangerous percentage",
    "sd_share": "Tick or percentage for SD",
    "su_share": "Tick or percentage for SU",
    "dd_share": "Tick or percentage for DD",
    "du_share": "Tick or percentage for DU",
    "dc_safe": "Coverage of safe failures",
}
"""The meanings that a user can give a column, with their names."""

FOUR = frozenset({"sd", "su", "dd", "du"})
SIDES = {"safe": ("sd", "su"), "dangerous": ("dd", "du")}
KIND_MEANINGS = FOUR | {"safe", "dangerous", "high", "low"}
"""The rates that can stop something."""
CLASSES = KIND_MEANINGS | {"no_effect", "annunciation", "no_part"}
"""What a failure mode can be."""
RATE_MEANINGS = CLASSES | {"detected", "total", "rate", "mode_rate"}
MACHINERY_MEANINGS = frozenset({"mttfd", "mttf", "b10d", "b10", "pfh"})
DECISIVE_MEANINGS = MACHINERY_MEANINGS | {"du", "dangerous"}
"""Any one of these makes a table worth reading."""
KEY_MEANINGS = KIND_MEANINGS | MACHINERY_MEANINGS
"""A device has each of these once."""
TOTALS = frozenset({"mtbf", "total", "rate"})
"""These give rates only by assumed shares."""
CONDITIONS = frozenset({"condition", "hft", "sil", "category"})

_NOT_READ = ("other", "timing", "iso26262")
_SUBJECTS = (*MACHINERY_MEANINGS, "mtbf", "sff", "dc", "dc_safe", "dangerous_share", "useful_life", *_NOT_READ)
"""Of these, the first that a label names is what it is about: "MTBF = MTTF + MTTR"."""
_OF_ANY_TIME = ("useful_life", "timing")
"""These yield to another subject: "Service life value B10"."""
_PLAIN = "manufacturer quantity hft category sil edition condition class mode source notes index variant name part"
_PLAIN += " description type unit"
"""The concepts that are a meaning by themselves, the weightiest first."""
_PATTERNS: list[tuple[str, int, str]] = [
    # A meaning, its points, and the concepts that it needs. A bar is "or", and "-" rules concepts out.
    ("dc_safe", 99, "dc safe"),
    ("other", 99, "mttf|mtbf safe"),
    ("mttfd", 98, "mttf|mtbf dangerous"),
    ("b10d", 98, "b10 dangerous"),
    *(("other" if subject in _NOT_READ else subject, 95, subject) for subject in _SUBJECTS),
    (NOTHING, 90, "negation safe|dangerous|detected"),  # "not" somewhere in a label could turn it round
    ("class", 82, "safe dangerous -total|rate|has_unit"),
    ("other", 81, "safe dangerous detected|undetected"),
    ("total", 80, "safe dangerous"),
    ("other", 74, "share undetected -has_unit"),
    ("dc_safe", 73, "share detected safe -has_unit"),
    ("dc", 72, "share detected -has_unit"),
    ("safe_share", 71, "share safe -has_unit"),
    ("dangerous_share", 71, "share dangerous -has_unit"),
    ("share", 70, "share -has_unit"),
    ("sd", 61, "safe detected -undetected"),
    ("su", 61, "safe undetected -detected"),
    ("dd", 61, "dangerous detected -undetected"),
    ("du", 61, "dangerous undetected -detected"),
    ("safe", 60, "safe"),
    ("dangerous", 60, "dangerous"),
    ("no_part", 52, "no_part"),
    ("annunciation", 51, "annunciation"),
    ("no_effect", 50, "no_effect"),
    ("high", 46, "high -variant"),
    ("low", 45, "low -variant"),
    ("undetected", 41, "undetected"),
    ("detected", 40, "detected"),
    ("total", 35, "total|subtotal"),
    ("mode_rate", 31, "mode rate"),
    ("mode_rate", 31, "mode has_unit -unit|name|class|category"),
    ("rate", 30, "rate"),
    ("rate", 30, "has_unit -unit|name|class|category"),
    ("mode", 25, "type failure"),
    ("type", 24, "type name|part -class|mode"),
    *(
        ({"category": "class", "edition": "condition"}.get(concept, concept), 20 - at, concept)
        for at, concept in enumerate(_PLAIN.split())
    ),
]
_CLASSES_WITH_LETTERS = ("high", "low", "no_effect", "annunciation", "no_part")
_SIDE_LETTERS = {"s": "safe", "d": "dangerous"}
_SYMBOL = re.compile(r"(?:λ|l|lambda)?([sd])([du])\d?")
_SIDE_SYMBOL = re.compile(r"(?:λ|l|lambda)([sd])\d?")
_BRACKETS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_FOOTNOTES = re.compile(r"\^\d\)?|\*\d|(?<![\w(])[0-9a-z]\)|\(\d\)|\[\d\]|(?<=[a-z]{3})\d\)")
_STANDARD = re.compile(r"(?<=\b\d{5})(?:[-:]\s*\d+)+|(?<=\bsil) ?[1-4]\b")
"""The part and year of a standard, and the number of a SIL."""
_TOTAL = re.compile(rf"\b{any_of('total', 'subtotal', section='labels')}\b")
_REQUIRED = re.compile(rf"^{any_of('required')}\b|\({any_of('required')}\)|, ?{any_of('required')}$")
"""What the application asks for is no figure of the device's."""
_LONGEST_PHRASE = 8
_RATE = r"(?:λ|(?<![a-z])lambda) ?(?:[sd][du]?|tot(?:al)?)?(?![a-z])"
_FORMULA = re.compile(rf"{_RATE}[ )]*(?:[*×·/][ (]*(?:{_RATE}|(?:t[a-z\d]?|tce|tproof|mttr)\b)|[ (]t[a-z\d]? ?/ ?\d)")
"""A rate times or over another rate or a time."""
_BOTH_OF_A_SIDE = re.compile(r"λ ?([sd])[du] ?/ ?λ ?\1[du]")
_RATIOS = {
    "dangerous_share": re.compile(r"λd/λ(?:tot(?:al)?)?"),
    "dc": re.compile(r"λdd/(?:λd|\(λdd\+λdu\)|\(λdu\+λdd\))"),
}


@dataclass(frozen=True)
class Term:
    """A text's concepts. It is `exact` where every word outside brackets is known."""

    concepts: frozenset[str] = frozenset()
    exact: bool = False
    meaning: str | None = None

    def has(self, *concepts: str) -> bool:
        return not self.concepts.isdisjoint(concepts)

    @property
    def is_generic(self) -> bool:
        """Whether it says nothing that could name a device, as "Failure rates in FIT" does."""
        return self.exact and not self.has("variant", "high", "low")

    @property
    def is_sure(self) -> bool:
        """Whether to believe its meaning. "High pressure switch" and "Safe torque off" are no rates."""
        return self.exact or self.meaning not in RATE_MEANINGS - FOUR or self.has("rate", "failure", "has_unit")


def short_name(meaning: str) -> str:
    """Its symbol, if it has one: λDU, HFT."""
    return MEANINGS.get(meaning, meaning).rpartition(", ")[2].removesuffix(" (ISO 13849)")


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|[%#+]", text)


@cache
def _phrases() -> dict[tuple[str, ...], str]:
    known = {tuple(words_of(phrase)): concept for concept, phrases in listed("labels").items() for phrase in phrases}
    return known | {("%",): "share", ("#",): "index", ("+",): "filler"}


def _concepts_at(words: list[str], at: int) -> tuple[list[str], int]:
    """The concepts of the phrase or symbol that starts at a word, and its length. An unknown word has none."""
    word = words[at]
    for length in range(min(_LONGEST_PHRASE, len(words) - at), 0, -1):
        if concept := _phrases().get(tuple(words[at : at + length])):
            concepts = ["failure", "mode"] if concept == "failure_mode" else [concept]
            return [*concepts, "rate"] if word.startswith("λ") else concepts, length
    if concepts := _symbol_at(words, at):
        return concepts, 1
    if word[0] in "λl" and word[1:]:  # joined to its phrase, as in "λno effect" and "lhigh"
        concepts, length = _concepts_at([word[1:], *words[at + 1 :]], 0)
        if concepts and (word[0] == "λ" or concepts[0] in CLASSES | {"total"}):
            return [*concepts, "rate"], length
    return _marked_or_unit(word), 1


def _symbol_at(words: list[str], at: int) -> list[str]:
    """The concepts of a symbol such as λDU, lS, or the D of "λ D"."""
    word = words[at]
    if symbol := _SYMBOL.fullmatch(word):
        return [_SIDE_LETTERS[symbol[1]], "detected" if symbol[2] == "d" else "undetected"]
    if symbol := _SIDE_SYMBOL.fullmatch(word):
        return [_SIDE_LETTERS[symbol[1]], "rate"]
    after_lambda = at > 0 and words[at - 1] in ("λ", "l", "lambda")
    if word in _SIDE_LETTERS and (after_lambda or set(words) <= {"s", "d", "ne", "%"}):
        return [_SIDE_LETTERS[word]]
    return ["rate"] if word == "l" and at == 0 else []


def _marked_or_unit(word: str) -> list[str]:
    """The concepts of a known word with a footnote mark that is no longer raised, or of a word such as "years"."""
    if len(word) > 3 and word[-1].isdigit() and (concept := _phrases().get((word[:-1],))):
        return [concept]
    return ["filler"] if len(word) > 1 and word.isalpha() and only_life_unit(word) else []


def _concepts(text: str) -> tuple[list[str], bool]:
    words, found, exact, at = words_of(text), [], True, 0
    while at < len(words):
        concepts, length = _concepts_at(words, at)
        found += concepts
        is_footnote_mark = 0 < at == len(words) - 1 and len(words[at]) == 1 and words[at].isdigit()
        exact = exact and bool(concepts or (is_footnote_mark and not re.search(r"-\d\W*$", text)))
        at += length
    return found, exact


@lru_cache(maxsize=1 << 14)
def term_of(text: str) -> Term:
    symbol, equals, _ = text.partition(" = ")
    if equals and (defined := term_of(symbol)).exact and defined.meaning:  # what follows only explains it
        return defined
    unit, rest = split_unit(text)
    rest = re.sub(r"\b([sd])\. ?([du])\b", r"\1\2", _STANDARD.sub("", _FOOTNOTES.sub(" ", rest)))
    rest = re.sub(r"(?<![^\W_])((?:λ|l|lambda) ?[sd])[ ,.]+([du])\b", r"\1\2", rest)
    rest = re.sub(r"\b(l?[sd][du]?)-(?=\d)", r"\1x", rest)  # DU-7 and LS-4 are models
    found, exact = _concepts(_BRACKETS.sub(" ", rest))
    if no_figure := _requirement_or_formula(rest, found):
        return no_figure
    for brackets in _BRACKETS.findall(rest):
        aside, aside_exact = _concepts(brackets)
        found += _completing(aside, found) if aside_exact else []
    concepts = frozenset(found) - {"filler"} | ({"has_unit"} if unit else set())
    subjects = sorted((name for name in found if name in _SUBJECTS), key=_OF_ANY_TIME.__contains__)
    return Term(concepts, exact, meaning_of(concepts.difference(_SUBJECTS).union(subjects[:1])))


def _requirement_or_formula(text: str, found: list[str]) -> Term | None:
    if (bare := _REQUIRED.sub("", text)) != text and (wanted := term_of(bare)).exact and wanted.meaning:
        return Term(frozenset({"other"}), True, "other")
    if not _is_formula(text, found):
        return None
    compact = text.replace("lambda", "λ").replace(" ", "").rstrip(":")
    ratio = next((name for name, pattern in _RATIOS.items() if pattern.fullmatch(compact)), None)
    return Term(frozenset({ratio or "formula"}), True, ratio)


def _is_formula(text: str, found: list[str]) -> bool:
    """ "λDU × T / 2" is worked out from a rate and is none. One in brackets after a label only explains that."""
    if not _FORMULA.search(text) or _BOTH_OF_A_SIDE.search(text) or not set(found).isdisjoint(_SUBJECTS):
        return False
    return bool(re.match(rf"[ (]*{_RATE}", text))


def _completing(aside: list[str], main: list[str]) -> list[str]:
    """Brackets complete a label, as in "Failure rate (DU)" and "Safe (%)", or only remark on it."""
    if ("mttfd" in aside and "mttf" in main) or ("b10d" in aside and "b10" in main):
        return ["dangerous"]
    if "share" in aside or "pfh" in aside:
        return aside
    if not {"high", "low", "no_effect", "annunciation"}.isdisjoint(main):
        return []
    if SIDES.keys().isdisjoint(main):
        return aside
    is_split = not {"detected", "undetected"}.isdisjoint(main)
    return [concept for concept in aside if concept in ("detected", "undetected") and not is_split]


@cache
def meaning_of(concepts: frozenset[str]) -> str | None:
    """The meaning with the most points, of the patterns that a label's concepts fit."""

    def fits(pattern: str) -> bool:
        return all(concepts.isdisjoint(part.lstrip("-").split("|")) == (part[0] == "-") for part in pattern.split())

    fitting = sorted((points, meaning) for meaning, points, pattern in _PATTERNS if fits(pattern))
    best = Ranking({meaning: points for points, meaning in fitting}).best
    return None if best == NOTHING else best


def class_in(text: str) -> str | None:
    """The class that a cell of a worksheet names."""
    by_letter = (name for name in _CLASSES_WITH_LETTERS if is_one_of(text, f"class_{name}"))
    meaning = next(by_letter, None) or (term_of(text).meaning if term_of(text).exact else None)
    return meaning if meaning in CLASSES else None


def says_total(name: str) -> bool | None:
    """True for "Total" or "Subtotal sensors"; None for "Total flow meter", where only the numbers can tell."""
    if not _TOTAL.search(fold(name)):  # so that not every device's name need be taken apart
        return False
    term = term_of(name)
    if term.has("subtotal") or (term.has("total") and term.exact):
        return True
    return None if term.has("total") else False
