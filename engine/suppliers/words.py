"""The words that the importer knows, from `resources/library/vocabulary.json`.

Each language has its `decimal_mark`, its `labels`, which are the phrases of headers and titles by concept, and its
`words`, those of units and values. Among the latter, a star stands for any beginning or ending.
"""

import json
import re
import unicodedata
from collections import defaultdict
from functools import cache
from typing import Any, Literal

import resources

Section = Literal["labels", "words"]

_RAISED = re.compile("([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)(?=([0-9])?)")
_PLAIN = str.maketrans(
    {"Σ": "σ", "∑": "σ", "\uf06c": "λ", "\uf062": "β", "\uf0a3": "≤", "\uf0b3": "≥"}  # U+F0xx is the Symbol font
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("⁽⁾", "")
)


def fold(text: str) -> str:
    """Lower case with no accents, plain dashes and spaces, and raised digits after a caret."""
    if text.isascii():
        return text.lower()
    # A space keeps a power apart from a digit that follows it, as in 10⁻⁸1/h.
    text = _RAISED.sub(lambda found: f"^{found[1]} " if found[2] else f"^{found[1]}", text.translate(_PLAIN))
    text = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf")).translate(_PLAIN).replace("*^", "*")


@cache
def languages() -> list[dict[str, Any]]:
    return list(json.loads(resources.path("library", "vocabulary.json").read_text(encoding="utf-8")).values())


@cache
def listed(section: Section) -> dict[str, list[str]]:
    """The folded entries of all languages, by concept."""
    entries = defaultdict[str, list[str]](list)
    for language in languages():
        for concept, phrases in language[section].items():
            entries[concept] += map(fold, phrases)
    return dict(entries)


@cache
def any_of(*concepts: str, section: Section = "words") -> str:
    """A regular expression for the words of these concepts, to match in folded text."""
    words = sorted({word for concept in concepts for word in listed(section)[concept]}, key=lambda w: (-len(w), w))
    return "(?:" + "|".join(re.escape(word).replace(r"\*", r"\w*") for word in words) + ")"


def is_one_of(text: str, concept: str) -> bool:
    return fold(text).strip() in listed("words")[concept]


def mentions(text: str, concept: str) -> bool:
    return bool(re.search(rf"(?<!\w){any_of(concept)}(?!\w)", fold(text)))
