"""Words as phrases, each with its raised and lowered text, and phrases as lines."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from engine.sheets.grid import Run
from engine.suppliers.box import Box
from engine.suppliers.numbers import is_value
from engine.suppliers.pdf.page_content import PageContent, Stroke, Word, turned

# Distances are in font sizes.
INTERLEAVED = 0.9
"""Lines whose baselines are closer are of different cells in one row."""
WRAPPED = 1.45
"""Lines whose baselines are further apart are seldom of one cell."""
_WIDEST_SPACE = 0.48
_NARROWEST_SPACE = 0.13
_LEAST_RISE = 0.14
_NOWHERE = Box(0, 0, 0, 0)
_LEADER = re.compile(r"(?:[.·…_] ?){4,}|…{2,}")


@dataclass(eq=False)
class Phrase:
    """Words with no more than a space between them."""

    words: list[Word]
    main: Word
    """The one that the others are raised or lowered from."""
    box: Box = field(init=False)
    is_upright: bool = False
    is_shown_level: bool = True
    page: int = 0
    shown: Box = _NOWHERE
    """In shares of its page as a viewer shows it. `box` moves when pages are stacked."""

    def close(self) -> "Phrase":
        main = self.main
        right = max(word.right for word in self.words)
        self.box = Box(self.words[0].left, main.base - 0.8 * main.size, right, main.base + 0.2 * main.size)
        return self

    @property
    def size(self) -> float:
        return self.main.size

    @property
    def base(self) -> float:
        return self.box.bottom - 0.2 * self.size

    @cached_property
    def runs(self) -> list[Run]:
        """One for each word."""
        runs, main = [], self.main
        for before, word in zip([None, *self.words], self.words, strict=False):
            is_raised = main.base - word.base > _LEAST_RISE * main.size
            is_lowered = word.base > main.base + 0.04 * main.size and word.size < 0.92 * main.size
            gap = (word.left - before.right) / main.size if before else 0
            is_spaced = before and (before.space or gap > _NARROWEST_SPACE) and not (is_lowered and before is main)
            text = word.text
            if is_raised and before and re.fullmatch(r"\(?[a-z]\)?", text):  # there are no raised letters to put
                text, is_raised, is_spaced = f"{text.strip('()')})", False, True
            runs.append(Run(f" {text}" if is_spaced else text, is_raised, word.is_struck))
        return runs

    @cached_property
    def text(self) -> str:
        return "".join(run.shown for run in self.runs)

    @cached_property
    def is_value(self) -> bool:
        return is_value(self.text)


def as_one(phrases: list[Phrase]) -> Phrase:
    """Of phrases in one line."""
    if len(phrases) == 1:
        return phrases[0]
    whole = Phrase([word for phrase in phrases for word in phrase.words], max(phrases, key=_weight).main)
    whole.box, whole.page = Box.around(phrase.box for phrase in phrases), phrases[0].page
    whole.shown, whole.is_shown_level = Box.around(phrase.shown for phrase in phrases), phrases[0].is_shown_level
    whole.runs = list(phrases[0].runs)
    for first, *others in (phrase.runs for phrase in phrases[1:]):
        whole.runs += [first._replace(text=f" {first.text}"), *others]
    return whole


def _weight(phrase: Phrase) -> tuple[int, int]:
    return round(phrase.size), len(phrase.text)


def phrases_of(content: PageContent) -> tuple[list[Phrase], list[Stroke]]:
    """A page's phrases, and its level rules without those that underline or strike out text."""
    lines = lines_of(_chained(content.words[0], content.upright))
    level = _of_tables(content, [phrase for line in lines for phrase in line.phrases])
    phrases = [phrase for line in lines for phrase in _unjustified(line.phrases, content.upright)]
    for turns, words in content.words.items():
        for phrase in _chained(words, []) if turns else ():
            size = (content.height, content.width) if turns % 2 else (content.width, content.height)
            phrase.box, phrase.is_upright = turned(phrase.box, -turns, *size), True
            phrases.append(phrase)
    for phrase in phrases:
        phrase.page, phrase.shown = content.number, content.as_shown(phrase.box)
        phrase.is_shown_level = not (content.turns or phrase.is_upright)
    return phrases, level


def _of_tables(content: PageContent, phrases: list[Phrase]) -> list[Stroke]:
    """The level strokes that neither underline nor strike out text."""
    by_base = sorted(content.words[0], key=lambda word: word.base)
    bases = [word.base for word in by_base]
    scripts = {word for phrase in phrases for word in phrase.words if word.size < 0.92 * phrase.size}
    near = (by_base[bisect_left(bases, rule.at - 5) : bisect_left(bases, rule.at + 10)] for rule in content.level)
    return [rule for rule, words in zip(content.level, near, strict=True) if not _marks_text(rule, words, scripts)]


def _unjustified(phrases: list[Phrase], upright: list[Stroke]) -> Iterator[Phrase]:
    """Justified text has wide spaces, but all of one width, between words in small letters."""
    gaps = [(after.box.left - before.box.right) / before.size for before, after in pairwise(phrases)]
    start = 0
    while start < len(phrases):
        stop = start + 1
        while stop < len(phrases) and abs(gaps[stop - 1] - gaps[start]) < 0.12:
            if not _could_be_a_space(phrases[stop - 1], phrases[stop], gaps[start], upright):
                break
            stop += 1
        words = [word.text for phrase in phrases[start:stop] for word in phrase.words] if stop > start + 2 else []
        if 2 * sum(word.islower() and word[0].isalpha() and word[0] != "λ" for word in words) <= len(words):
            stop = start + 1
        yield as_one(phrases[start:stop])
        start = stop


def _could_be_a_space(before: Phrase, after: Phrase, gap: float, upright: list[Stroke]) -> bool:
    """Columns that are fitted to their texts have even gaps too, but narrower spaces within them."""
    is_stretched = gap < 2.5 and before.words[-1].space and " " not in before.text + after.text
    return bool(gap < 0.9 or is_stretched) and not _is_ruled_off(before.words[-1], after.words[0], upright)


def _is_ruled_off(before: Word, word: Word, upright: list[Stroke]) -> bool:
    height = word.base - 0.3 * word.size
    return any(before.right - 0.5 <= rule.at <= word.left + 0.5 and rule.covers(height) for rule in upright)


def _marks_text(rule: Stroke, near: list[Word], scripts: set[Word]) -> bool:
    """Takes note of the words that it strikes out. In a tight table, a row's rule may run through lowered text."""
    words = [w for w in near if rule.covers((w.left + w.right) / 2) and -0.25 < (w.base - rule.at) / w.size < 0.5]
    if not words:
        return False
    fits = rule.start > min(word.left for word in words) - 1 and rule.end < max(word.right for word in words) + 3
    crossed = [word for word in words if word.base - rule.at > 0.15 * word.size]
    is_struck = not scripts.issuperset(crossed) or (fits and len(crossed) == len(words))
    for word in crossed if is_struck else ():
        word.is_struck = True
    return is_struck or fits


def _chained(words: list[Word], upright: list[Stroke]) -> list[Phrase]:
    phrases: list[Phrase] = []
    by_height = defaultdict[int, list[Phrase]](list)
    for word in sorted(_without_leaders(words), key=lambda word: word.left):
        height, reach = int(word.base // 8), 1 + int(word.size // 12)
        near = [each for at in range(height - reach, height + reach + 1) for each in by_height[at][-6:]]
        if any(_repeats(word, other) for phrase in near for other in phrase.words[-1:]):
            continue
        hosts = (phrase for phrase in near if _goes_on(phrase, word, upright))
        if host := min(hosts, key=lambda phrase: abs(phrase.main.base - word.base), default=None):
            host.words.append(word)
            is_larger = word.size > 1.1 * host.main.size
            host.main = word if is_larger and (word.text.isalnum() or len(word.text) > 1) else host.main
        else:
            phrases.append(host := Phrase([word], word))
        if host in by_height[height]:
            by_height[height].remove(host)
        by_height[height].append(host)
    return [phrase.close() for phrase in phrases]


def _without_leaders(words: list[Word]) -> Iterable[Word]:
    """The dots that lead the eye from a label to its value are a gap."""
    for at, word in enumerate(words):
        if word.text == "." and [other.text for other in words[max(at - 2, 0) : at + 3]].count(".") > 2:
            continue
        if not _LEADER.search(word.text):
            yield word
            continue
        before, *_, after = _LEADER.split(word.text)
        dots = len(word.text) - len(before + after)
        step = (word.right - word.left) / (len(before + after) + dots / 2)
        if before:
            yield Word(before, word.left, word.left + step * len(before), word.base, word.size)
        if after:
            yield Word(after, word.right - step * len(after), word.right, word.base, word.size, word.space)


def _repeats(word: Word, other: Word) -> bool:
    """Text may be printed twice, to look bold or to cast a shadow."""
    return word.text == other.text and max(abs(word.left - other.left), abs(word.base - other.base)) < 0.12 * word.size


def _goes_on(phrase: Phrase, word: Word, upright: list[Stroke]) -> bool:
    main, last = phrase.main, phrase.words[-1]
    size = max(main.size, word.size)
    gap, rise = (word.left - last.right) / size, (main.base - word.base) / size
    if gap > max(_WIDEST_SPACE, last.space / size + 0.1) or min(main.size, word.size) < 0.4 * size:
        return False
    if abs(rise) < _LEAST_RISE:
        fits = gap > -0.3
    elif word.size > 1.1 * main.size:  # after a footnote's mark
        fits = gap > -0.3 and -0.7 < rise < 0
    elif word.size < 0.92 * main.size:  # a mark may stand right above lowered text
        fits = -0.5 < rise < 0.7 and (gap > -0.3 or (last is not main and word.left >= last.left - 0.1 * size))
    else:
        fits = -0.4 < rise < 0.6 and -0.2 < gap < _NARROWEST_SPACE
    return fits and not _is_ruled_off(last, word, upright)


@dataclass(eq=False)
class TextLine:
    phrases: list[Phrase]
    """From left to right."""

    @cached_property
    def box(self) -> Box:
        return Box.around(phrase.box for phrase in self.phrases)

    @cached_property
    def base(self) -> float:
        return max(self.phrases, key=_weight).base

    @cached_property
    def size(self) -> float:
        return max(self.phrases, key=_weight).size

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @property
    def values(self) -> list[Phrase]:
        return [phrase for phrase in self.phrases if phrase.is_value]

    def after(self, phrase: Phrase) -> Phrase | None:
        return next(iter(self.phrases[self.phrases.index(phrase) + 1 :]), None)


def lines_of(phrases: Iterable[Phrase]) -> list[TextLine]:
    """From the top."""
    rows: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.base):
        if not rows or phrase.base - rows[-1][0].base > 0.4 * min(phrase.size, rows[-1][0].size):
            rows.append([])
        rows[-1].append(phrase)
    return [TextLine(sorted(row, key=lambda phrase: phrase.box.left)) for row in rows]
