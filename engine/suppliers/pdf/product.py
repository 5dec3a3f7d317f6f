"""Names the product of a PDF by the largest type on its first page."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import groupby

from engine.suppliers.pdf.pages import Area
from engine.suppliers.pdf.phrases import Phrase, lines_of
from engine.suppliers.pdf.running_headers import PAGE_NUMBER
from engine.suppliers.titles import names_a_model, read_title
from engine.suppliers.vocabulary import term_of

_DOCUMENT_NUMBER = re.compile(r"(?<!\S)[^\s-]+/\S+/\S|www\.|@|©|^\W*\d+\W*$")
_LARGER, _MOST_WORDS, _MOST_TITLES = 1.18, 14, 4
_FOOT = 0.6
"""Below this share of the page, only very large type is a title rather than a heading."""


def product_of(first_page: Area, running: list[Phrase], text: str) -> str:
    """Its title. Where that names no model, one from smaller titles or the running headers is added.

    `text` is the document's own, for the spelling of a title that is set in capitals.
    """
    titles = _titles([phrase for line in first_page.lines for phrase in line.phrases] + first_page.running)
    headers = [words for words, _ in Counter(_product_in(phrase.text) for phrase in running).most_common() if words]
    title, model = next(iter(titles), ""), next(filter(_is_a_model, (*titles[:_MOST_TITLES], *headers)), "")
    name = title if names_a_model(title) else ", ".join(filter(None, ("" if title in model else title, model)))
    spellings = re.findall(re.escape(name), text, re.IGNORECASE) if name.isupper() else []
    return next((spelling for spelling in spellings if not (spelling.isupper() or spelling.islower())), name)


def _titles(phrases: list[Phrase]) -> list[str]:
    """What is set larger than the body, the largest first. Up to three lines of one size are one title."""
    sizes = Counter[int]()
    for phrase in phrases:
        sizes[round(phrase.size)] += len(phrase.text)
    body = min(max(sizes, key=sizes.__getitem__, default=0), 11)
    large = [p for p in phrases if p.size > (_LARGER if p.shown.top < _FOOT else 2) * body and not p.is_upright]
    large.sort(key=lambda phrase: -round(phrase.size))
    blocks = (block for _, alike in groupby(large, lambda phrase: round(phrase.size)) for block in _blocks(alike))
    titles = [" ".join(filter(None, (_product_in(phrase.text) for phrase in block))) for block in blocks]
    return [title for title in titles if 0 < len(title.split()) <= _MOST_WORDS]


def _blocks(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    blocks: list[list[Phrase]] = []
    for phrase in (phrase for line in lines_of(phrases) for phrase in line.phrases):
        if not (blocks and len(blocks[-1]) < 3 and _goes_on(blocks[-1][-1], phrase)):
            blocks.append([])
        blocks[-1].append(phrase)
    return blocks


def _goes_on(before: Phrase, after: Phrase) -> bool:
    is_under = after.box.left < before.box.right + 2 * after.size and before.box.left < after.box.right
    return is_under and after.base - before.base < 1.7 * after.size


def _is_a_model(words: str) -> bool:
    return names_a_model(words) and len(words.split()) <= _MOST_WORDS / 2


def _product_in(text: str) -> str:
    clauses = (read_title(part.strip()) for part in re.split(r"\s[|│·•]\s", PAGE_NUMBER.sub("", text)))
    words = [title.words for title in clauses if not (title.is_numbered or _DOCUMENT_NUMBER.search(title.words))]
    words = [each for each in words if len(each) > 1 and not term_of(each).exact]
    return next(filter(names_a_model, words), next(iter(words), ""))
