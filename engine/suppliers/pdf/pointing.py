"""What can be clicked on a page: each number, and each phrase."""

from collections.abc import Iterator
from itertools import accumulate

from engine.suppliers.box import Box
from engine.suppliers.choices import Passage
from engine.suppliers.pdf.pages import Area
from engine.suppliers.pdf.pairing import is_a_unit
from engine.suppliers.pdf.phrases import Phrase
from engine.suppliers.pdf.spotting import Number, label_term, labels_in, numbers_in

_MOST_WORDS = 12
"""That are quoted on each side of a number."""


def passages_on(page: Area) -> list[Passage]:
    """The numbers first, since they lie within the phrases."""
    phrases = [phrase for line in page.lines for phrase in line.phrases] + page.running
    numbers = [passage for phrase in phrases for passage in _numbers_of(phrase, phrases)]
    return numbers + [Passage(phrase.text, phrase.text, page=phrase.page, box=phrase.shown) for phrase in phrases]


def _numbers_of(phrase: Phrase, others: list[Phrase]) -> Iterator[Passage]:
    if not (numbers := numbers_in(phrase.text)):
        return
    (left, right, above), near = _around(phrase, others), _nearest_label(phrase, others)
    for number in numbers:
        own = [label.start for label in labels_in(phrase.text) if label.name_end <= number.start]
        before = " ".join(phrase.text[max(own, default=0) : number.start].split()[-_MOST_WORDS:])
        after = " ".join(phrase.text[number.end :].split()[:_MOST_WORDS])
        labels = tuple(filter(None, (before, *left[:1], *above[:1], *left[1:], *above[1:], after or right, near)))
        heads = [text for text in above if labels_in(text) or label_term(text).exact or is_a_unit(text)][:1]
        after = after or (right if is_a_unit(right) else "")
        words = " ".join(filter(None, (*([] if own else left[::-1] + heads), before, number.written, after)))
        yield Passage(number.written, words, labels, page=phrase.page, box=_box_of(number, phrase))


def _around(phrase: Phrase, others: list[Phrase]) -> tuple[list[str], str, list[str]]:
    """The nearest texts to its left, the one to its right, and the nearest above it."""
    box = phrase.box
    texts = [other for other in others if other is not phrase and not other.is_value]
    level = sorted((other for other in texts if abs(other.box.y - box.y) < 0.9 * phrase.size), key=lambda p: p.box)
    over = [p for p in texts if p.box.bottom < box.y and p.box.left < box.right + 5 and box.left - 5 < p.box.right]
    left = [other.text[-100:] for other in reversed(level) if other.box.right <= box.left]
    right = next((other.text[:100] for other in level if other.box.left >= box.right), "")
    return left[:2], right, [other.text[:100] for other in reversed(over[-3:])]


def _nearest_label(phrase: Phrase, others: list[Phrase]) -> str:
    """One that heads the few rows above a number, in any column before it."""
    over = (p for p in others if 0 <= phrase.box.y - p.box.y < 8 * phrase.size and p.box.left <= phrase.box.left)
    return next((other.text[:100] for other in reversed(list(over)) if labels_in(other.text)), "")


def _box_of(number: Number, phrase: Phrase) -> Box:
    """That of the words which spell it. On a page that is shown turned, the whole phrase's."""
    shown, (left, right) = phrase.shown, (phrase.words[0].left, max(word.right for word in phrase.words))
    ends = accumulate(len(run.shown) for run in phrase.runs)
    spans = ((word, end - len(word.text), end) for word, end in zip(phrase.words, ends, strict=True))
    own = [word for word, start, end in spans if start < number.end and number.start < end]
    if not own or not phrase.is_shown_level or right <= left:
        return shown
    scale = shown.width / (right - left)
    return shown._replace(
        left=shown.left + (own[0].left - left) * scale, right=shown.left + (own[-1].right - left) * scale
    )
