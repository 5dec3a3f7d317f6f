"""Which pages may state rates, going by their plain text. Only those are laid out."""

import re
from collections import Counter
from functools import cache
from itertools import takewhile

from engine.suppliers.pdf.document import PageText
from engine.suppliers.words import any_of, fold, listed

_FIGURE = re.compile(
    r"\d(?:[.,]\d+)? ?(?:e ?[-+]?\d|[x*·×⋅∙] ?10|%|fit\b)|(?:[=:<>≤≥]|\.\.) ?\d|\s\d[\d.,]*(?: ?\S+)?\s*$"
    rf"|\d ?[km]? ?{any_of('hour', 'year', 'cycle', 'million')}\b|\d[., ]?000"
)
_STATED = re.compile(r"λ|\b(?:fit|du|mttf ?d?|mtbf|b ?10 ?d?|pfh ?d?)\b")
"""A line with one of these may be a table's own, though it comes again on every page."""
_MOST_WORDS_OF_A_LABEL = 5


@cache
def _names_a_rate() -> re.Pattern[str]:
    concepts = ("dangerous", "undetected", "mttfd", "mttf", "mtbf", "b10d", "b10", "pfh", "rate", "iso26262")
    words = f"{any_of(*concepts, section='labels')}|{any_of('fit')}"
    return re.compile(rf"λ|(?<![^\W_])(?:{words}|l ?d[du]?|du|b ?10 ?d?|gefahr\w*|veszely\w*)(?![^\W\d_])")


@cache
def _fillers() -> frozenset[str]:
    return frozenset(listed("labels")["filler"])


def names_a_rate(text: str) -> bool:
    return bool(_names_a_rate().search(fold(text)))


def likely_pages(pages: list[PageText]) -> list[int]:
    """From 1. A running header such as "Failure rates of PX-210" makes no page likely."""

    def key(line: str) -> str:
        return re.sub(r"[\d\s]", "", line)

    counts = Counter(each for page in pages for each in set(map(key, page.margins.splitlines())))
    likely = []
    for number, page in enumerate(pages, 1):
        own = (line for line in page.margins.splitlines() if not _STATED.search(fold(line)))
        running = {key(line) for line in own if key(line) and counts[key(line)] > max(len(pages) / 2, 3)}
        if _may_state_rates("\n".join(line for line in page.text.splitlines() if key(line) not in running)):
            likely.append(number)
    return likely


def _may_state_rates(text: str) -> bool:
    """Whether a rate's name stands beside a figure or in a line that is no sentence, on a page that is no index."""
    lines = [line.rstrip() for line in fold(text).splitlines() if line.strip()]
    if any(line.strip(" 0123456789.") in listed("words")["contents"] for line in lines[:4]):
        return False
    return any(
        _is_a_label(line, lines[at + 1 : at + 3]) for at, line in enumerate(lines) if _names_a_rate().search(line)
    )


def _is_a_label(line: str, following: list[str]) -> bool:
    words, names, is_a_sentence = line.split(), len(_names_a_rate().findall(line)), line.endswith(".")
    is_short = (len(words) <= _MOST_WORDS_OF_A_LABEL or _STATED.match(line)) and not is_a_sentence
    has_few_fillers = 8 * sum(word in _fillers() for word in words) <= len(words) * names
    is_a_header = (names > 1 or _STATED.search(line)) and has_few_fillers
    # Lowered text may have broken the line.
    rest = takewhile(lambda other: not other[:3].isalpha(), [] if is_a_sentence else following)
    return bool(is_short or is_a_header or any(map(_FIGURE.search, (line, *rest))))
