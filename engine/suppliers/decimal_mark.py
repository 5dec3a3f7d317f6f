"""The decimal mark of a whole document, which decides whether 1.640 is 1.64 or 1640."""

import re
from collections import Counter

from engine.suppliers.numbers import Mark
from engine.suppliers.words import fold, languages

_LONGEST_SAMPLE = 300_000
_UNIT = r"[kmµμn]?(?:m|g|v|a|w|s|hz|n|pa|bar|l)|cm|nm|fit|%|°[cf]?|e ?[-+]?\d+|[x×·] ?10\S*"
_FRACTION = re.compile(rf"(?<![\w.,])(?:0([.,])\d+(?![.,]?\d)|\d+([.,])(?:\d\d?|\d{{4,}}) ?(?:{_UNIT})(?!\w))")
"""A number that can only be read one way. Without a unit or a leading 0, 5.2 may be a section or a version."""
_MILLIONS = re.compile(r"(?<![\w.,])\d{1,3}([.,])\d{3}\1(?:000)(?![\w.,])")
_MARKS: dict[str, Mark] = {",": "comma", ".": "point"}
_CLEAR_MAJORITY = 0.8
_FEWEST_WORDS: dict[Mark, int] = {"comma": 2, "point": 20}
"""It takes more to show English, whose labels are used in sheets from everywhere."""
_NUMBERS_THAT_OUTWEIGH = 3
"""So many unambiguous numbers outweigh the language, since translations often keep their decimal commas."""


def decimal_mark_of(text: str) -> Mark | None:
    """By the numbers that can only be read one way, and by the language. None where they do not settle it."""
    text = fold(text[:_LONGEST_SAMPLE])
    numbers = Counter(_MARKS[one or other] for one, other in _FRACTION.findall(text))
    numbers.update(_MARKS["," if grouping == "." else "."] for grouping in _MILLIONS.findall(text))
    by_numbers, by_language = _majority(numbers), _by_language(text)
    if not numbers:
        return by_language
    agree = by_language in (None, by_numbers)
    return by_numbers if agree or numbers.total() >= _NUMBERS_THAT_OUTWEIGH else None


def _by_language(text: str) -> Mark | None:
    words, marks = Counter(re.findall(r"[a-z]+", text)), Counter[Mark]()
    for language in languages():
        marks[language["decimal_mark"]] += sum(words[fold(word)] for word in language["words"]["common"])
    mark = _majority(marks)
    return mark if mark and marks[mark] >= _FEWEST_WORDS[mark] else None


def _majority(votes: Counter[Mark]) -> Mark | None:
    return next((mark for mark, count in votes.items() if count and count >= _CLEAR_MAJORITY * votes.total()), None)
