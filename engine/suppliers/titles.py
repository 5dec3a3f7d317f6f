"""What a title says of a product, once the words that any table has are taken away."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.suppliers.units import unit_in
from engine.suppliers.vocabulary import term_of
from engine.suppliers.words import any_of, is_one_of

NUMBERED = re.compile(r"\s*(?:(?:[A-Z]\.)?\d{1,2}(?:\.\d+)*\.?|[A-Z]\.\d+)\s+(?=[^\W\d_]|\d{3})")
_NUMBERED_WITH_A_BRACKET = re.compile(r"\s*\d{1,2}\)\s+(?=[A-Z](?:\S*\s+){0,7}\S*[^.\s]\s*$)")
"""A heading, where it is too short for a footnote and has no full stop."""
_CAPTION = re.compile(r"\s*(?P<word>[^\W\d_]+)\.?\s+(?:[A-Z]?[-.]?\d+(?:[-.]\d+)*|[A-Z])\b[.:\s–—-]*")
_MARKS = re.compile(r"(?<=\s)\d\)|\s\*+\d?(?!\S)|(?<=[^\W\d]{3})\*+$|[¹²³⁴⁵⁶⁷⁸⁹]⁾|\s[¹²³⁴⁵⁶⁷⁸⁹]+⁾?|\(\*\)")
_COULD_BE_MARKED = re.compile("[)*¹²³⁴⁵⁶⁷⁸⁹]")
_SEPARATOR = re.compile(r"(:\s+|\s+[-–—]\s+|\s*,\s+)")
_NUMBERED_THINGS = any_of("standard", "sil", "hft", "category", "edition", "caption", "page", section="labels")
_NOT_A_MODEL = re.compile(
    rf"\b{_NUMBERED_THINGS}[\s./]*\d[\d:-]*\b|\b[vT]\d\b|\bIP ?\d\dK?\b"
    r"|\b\d ?oo ?\dD?\b|\b(?:19|20)\d\d(?:[-.]\d\d){0,2}\b|\b\d-(?:in-\d|[a-z]{2,}|[AVW])\b"
    rf"|\b\d+ (?=[a-z]{{4}}){any_of('year', 'day', 'hour', 'other_period')}\b"
    r"|(?<!\w)\d[\d.,]*(?: ?(?:\.{2,3}|…|-|–|to) ?\d+)? ?(?:mA|V ?[AD]C|V|°C|°F|%|h|bar|mm|Ω|Hz|k?W)(?!\w)",
    re.IGNORECASE,
)
_NAMED_PROFILE = re.compile(rf"\b(?i:{any_of('profile')}) [\"“'‘]?[A-Z\d][\w&/-]*[\"”'’]?")
_DESIGNATION = re.compile(r"[^\W\d_][-.]?\d|\d[-.]?[A-Z]")
_MODEL = re.compile(rf"{_DESIGNATION.pattern}|\d{{3}}|[A-Z]\w* \d\d|\b[A-Z]{{3}} \d\b")
_OF_ANY_TITLE = frozenset({"value", "page", "standard", "failure", "rate", "has_unit", "sff", "sil", "caption", "mode"})
_OF_ANY_TITLE |= {"pfh", "mttfd", "b10d", "mtbf", "dc", "other", "category", "document"}
_TELLING = ("value", "page", "standard", "has_unit")
_LONGEST_NAME = 9
"""In words. A longer title is a description."""


class Title(NamedTuple):
    words: str
    """Empty where it says nothing of the product or its variant."""
    is_numbered: bool = False
    """A numbered heading or a caption, which is about its table rather than the product."""
    is_whole: bool = False
    """Nothing had to be taken away."""

    @property
    def could_be_product(self) -> bool:
        return bool(self.words) and not self.is_numbered and len(self.words.split()) <= _LONGEST_NAME


@lru_cache(maxsize=4096)
def names_a_model(text: str) -> bool:
    """Whether a text holds something like PX-210 or 3051, other than a standard, a level or a quantity."""
    return bool(_MODEL.search(_NOT_A_MODEL.sub(" ", text)))


def profile_in(sentence: str) -> str:
    """ "Mission profile Heavy", where a sentence that leads to a table names one."""
    found = _NAMED_PROFILE.search(sentence)
    return found[0] if found else ""


def has_a_designation(text: str) -> bool:
    """Whether its model is beyond doubt, with letters and digits joined."""
    return bool(_DESIGNATION.search(_NOT_A_MODEL.sub(" ", text)))


def names_a_product(file_name: str) -> bool:
    """A file's name needs less for that than a title does: a word in capitals will do."""
    capitals = re.findall(r"(?<![^\W_])[A-Z]{3,}(?![^\W_])", file_name)
    return names_a_model(file_name) or any(not term_of(word).exact for word in capitals)


def without_marks(text: str) -> str:
    """The bracket of "(SIL 2)" is no footnote mark's."""

    def unless_it_closes(found: re.Match[str]) -> str:
        return found[0] if text.count("(", 0, found.start()) > text.count(")", 0, found.start()) else ""

    return " ".join(_MARKS.sub(unless_it_closes, text).split()) if _COULD_BE_MARKED.search(text) else text


def caption_number(text: str) -> str:
    """ "Table 4" where a text is a caption that starts so, and else nothing."""
    caption = _CAPTION.match(text)
    if not (caption and term_of(caption["word"]).has("caption")):
        return ""
    is_sentence = text[caption.end() :][:2].islower() and caption[0].rstrip()[-1].isalnum()  # Table 4 lists …
    return "" if is_sentence else caption[0].strip(" .:–—-")


@lru_cache(maxsize=1024)
def read_title(text: str) -> Title:
    caption = _CAPTION.match(text)
    number = caption if caption and term_of(caption["word"]).has("caption") else NUMBERED.match(text)
    number = number or _NUMBERED_WITH_A_BRACKET.match(text)
    rest = without_marks(text[number.end() :] if number else text)
    is_sentence = not number and len(rest.split()) > 5 and rest.rstrip("-* 0123456789)").endswith((".", ":"))
    first_word = term_of(rest.split(" ", 1)[0])
    if is_sentence or not rest[:1].isalnum() or (first_word.has("notes", "edition") and first_word.exact):
        return Title("")
    words = "" if _is_about_something_else(rest) else _trimmed(rest.rstrip(".") if number else rest)
    return Title(words, bool(number), words == text)


def _is_about_something_else(text: str) -> bool:
    """Such as the maker, the report or the proof test."""
    return term_of(text).has("document", "other") and not names_a_model(text)


def _is_generic(text: str) -> bool:
    term = term_of(text)
    return term.is_generic and not re.search(r"[(\[]", text)


def _trimmed(text: str) -> str:
    """ "Failure rates of PX-210 (in FIT)" and "Product: PX-210" both name PX-210."""
    text = re.sub(r"\s*[(\[]([^)\]]*)[)\]]", lambda found: "" if _is_aside(found[1]) else found[0], text)
    parts = _SEPARATOR.split(text)
    while parts and _says_nothing(parts[0]):
        del parts[:2]
    while parts and _says_nothing(parts[-1]):
        del parts[-2:]
    words = "".join(parts).split()
    del words[: _generic_run(words, from_end=False)]
    del words[len(words) - _generic_run(words, from_end=True) :]
    return " ".join(words).strip(" ,:;-–—")


def _is_aside(text: str) -> bool:
    return bool(unit_in(text)) or (len(text) > 2 and _is_generic(text))


def _says_nothing(clause: str) -> bool:
    caption = _CAPTION.fullmatch(clause)
    is_caption = caption and term_of(caption["word"]).has("caption")
    return bool(is_caption) or (_is_generic(clause) and bool(term_of(clause).concepts or len(clause) > 3))


def _generic_run(words: list[str], *, from_end: bool) -> int:
    """How many words at one end could stand in any title. "Safety" or "Lambda" alone may be part of a name."""
    for length in range(len(words), 0, -1):
        run = " ".join(words[-length:] if from_end else words[:length])
        term = term_of(run)
        is_telling = term.has(*_TELLING) or (length > 1 and term.has("rate", "pfh", "mttfd"))
        is_quantity = from_end and length == 1 < len(words) and words[-2].isdigit() and "/" in run  # 20 l/h
        leads_on = not from_end and is_one_of(words[length - 1], "case")  # with partial stroke test
        if is_telling and not (is_quantity or leads_on) and _is_generic(run) and term.concepts <= _OF_ANY_TITLE:
            return length
    return 0
