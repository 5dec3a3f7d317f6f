"""Tells the running headers and footers of a document from the body of its pages."""

import re

from engine.suppliers.pdf.document import MARGIN, PageText
from engine.suppliers.pdf.likely import names_a_rate
from engine.suppliers.pdf.page_content import PageContent
from engine.suppliers.pdf.phrases import Phrase, TextLine, lines_of
from engine.suppliers.titles import caption_number
from engine.suppliers.words import any_of

_PAGE = any_of("page")
PAGE_NUMBER = re.compile(
    rf"(?:^|\s)(?:(?:{_PAGE}(?:\. ?| )\d{{1,4}}|\d+\. ?{_PAGE})(?: ?(?:/|[a-z]{{2,3}}) ?\d+)?|\d+ ?/ ?\d+)(?!\S)",
    re.IGNORECASE,
)


class RunningHeaders:
    """Knows a running header by its coming again on another page."""

    def __init__(self, pages: list[PageText]) -> None:
        self._count = len(pages)
        self._texts = [self._key(page.margins) for page in pages]

    def _key(self, text: str) -> str:
        """Without spaces, and without the numbers that may be the page's."""
        text = re.sub(r"(?<![\w.,-])\d{1,4}(?![\w.,-])", lambda n: n[0] if int(n[0]) > self._count + 20 else "", text)
        return "".join(text.split())

    def among(self, phrases: list[Phrase], content: PageContent) -> list[Phrase]:
        """A table's own header may come again too, but it does not stand apart from the rest of the page."""
        lines, found = lines_of(phrase for phrase in phrases if not phrase.is_upright), []
        for inwards in (lines, lines[::-1]):
            outer = 0
            while outer < len(inwards) and self._could_run(inwards[outer], content):
                outer += 1
            while 0 < outer < len(inwards) and not _stand_apart(inwards[outer - 1], inwards[outer]):
                outer -= 1
            found += [phrase for line in inwards[:outer] for phrase in line.phrases]
        edges = (MARGIN * content.width, (1 - MARGIN) * content.width)
        return found + [
            p for p in phrases if p.is_upright and not edges[0] < p.box.x < edges[1] and not _in_rules(p, content)
        ]

    def _could_run(self, line: TextLine, content: PageContent) -> bool:
        if MARGIN < line.box.y / content.height < 1 - MARGIN or names_a_rate(line.text) or caption_number(line.text):
            return False
        if len(line.values) > 2:
            return False
        keys = [key for phrase in line.phrases if (key := self._key(phrase.text))]
        others = [text for number, text in enumerate(self._texts, 1) if number != content.number]
        if not keys:
            return len(line.phrases) == 1
        return bool(PAGE_NUMBER.search(line.text)) or any(max(keys, key=len) in text for text in others)


def _in_rules(phrase: Phrase, content: PageContent) -> bool:
    return any(rule.covers(phrase.box.x) for rule in content.level)


def _stand_apart(one: TextLine, other: TextLine) -> bool:
    return abs(one.base - other.base) > 2.3 * min(one.size, other.size)
