"""The pairs of one device as an excerpt, with the coverage, the category and the like that stand near them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from engine.suppliers.box import Box
from engine.suppliers.numbers import is_numeric
from engine.suppliers.pdf.excerpt import Excerpt, Row
from engine.suppliers.pdf.neighbourhood import Neighbourhood, is_a_heading
from engine.suppliers.pdf.pages import Area, is_a_footnote
from engine.suppliers.pdf.pairing import Pair
from engine.suppliers.pdf.phrases import WRAPPED, Phrase, as_one
from engine.suppliers.pdf.spotting import FIGURES, label_term
from engine.suppliers.reading.clues import category_in
from engine.suppliers.reading.values import coverage_in_words
from engine.suppliers.titles import has_a_designation
from engine.suppliers.words import fold, mentions

_NEAR = 130
"""In points: how far from its figure a coverage or a category may stand."""
Group = list[Pair]


def pair_excerpts(pairs: list[Pair], area: Area, in_grids: set[Phrase]) -> Iterator[tuple[Phrase, Excerpt]]:
    """Each with its first label."""
    groups = _grouped([pair for pair in pairs if pair.meaning in FIGURES], area)
    further = [
        pair
        for pair in pairs
        if pair.meaning not in FIGURES and not is_a_footnote(area.lines[area.line_of[pair.label_phrase]])
    ]
    for group in groups:
        box = Box.around(phrase.box for pair in group for phrase in (pair.label_phrase, pair.phrase))
        around = Neighbourhood(area, box, group[0].label_phrase, group[-1].label_phrase, in_grids)
        excerpt = _begun(group, around, area)
        own = _distinct(group + [pair for pair in further if _nearest(pair.label_phrase, groups) is group])
        counts = Counter(pair.meaning for pair in own)
        for row in [*(_row_of(pair, counts[pair.meaning] > 1) for pair in own), *_levels(group, groups, area)]:
            excerpt.add_row(row)
        excerpt.add_lines(around.footnotes())
        yield group[0].label_phrase, excerpt


def _begun(group: Group, around: Neighbourhood, area: Area) -> Excerpt:
    excerpt = around.excerpt(_name_in_its_row(group[0], area), [])
    excerpt.is_an_example |= any(_is_an_example(pair, area) for pair in group)
    if any(pair.is_in_a_sentence for pair in group):
        excerpt.doubt = "this was read from a sentence. Check that it speaks of the whole product"
    models = (cell for row in excerpt.rows for cell in row if has_a_designation(str(cell)))
    excerpt.gist = frozenset((*models, *((pair.meaning, pair.number.numeral.value) for pair in group)))
    return excerpt


def _grouped(pairs: list[Pair], area: Area) -> list[Group]:
    groups: list[Group] = []
    for pair in pairs:
        if not groups or _starts_another(pair, groups[-1], area):
            groups.append([])
        groups[-1].append(pair)
    return groups


def _starts_another(pair: Pair, group: Group, area: Area) -> bool:
    """Another device starts on another page, after a heading that names a model, or where a label comes again."""
    upper, lower = group[-1].label_phrase, pair.label_phrase
    between = area.lines[area.line_of[upper] + 1 : area.line_of[lower]]
    if upper.page != lower.page and lower.box.y - upper.box.y > _NEAR:
        return True
    is_repeated = any(other.label_phrase is not lower and other.label_text == pair.label_text for other in group)
    is_a_further_case = len(between) < 2 and (pair.before, pair.after) != (group[-1].before, group[-1].after)
    return (is_repeated and not is_a_further_case) or any(
        is_a_heading(line, area) and has_a_designation(line.text) for line in between
    )


def _is_an_example(pair: Pair, area: Area) -> bool:
    """By its own words, or by the head of its column."""
    above = islice(Neighbourhood(area, pair.phrase.box, pair.phrase, pair.phrase, set()).lines(-1), 25)
    heads = (phrase.text for line in above for phrase in line.phrases if " " not in phrase.text)
    return any(mentions(text, "example") for text in (pair.label_phrase.text, *heads))


def _name_in_its_row(pair: Pair, area: Area) -> list[Phrase]:
    """What stands before a statement such as "B10d = 100,000"."""
    first, *others = area.lines[area.line_of[pair.label_phrase]].phrases
    if others[:1] != [pair.phrase] or "=" not in pair.label_text or len(first.text.split()) > 5:
        return []
    under = islice(Neighbourhood(area, first.box, first, first, set()).lines(1), 1)
    rest = [
        line.phrases[0] for line in under if line.text[:2].islower() and line.base - first.base < WRAPPED * first.size
    ]
    return [as_one([first, *rest])]


def _nearest(phrase: Phrase, groups: list[Group]) -> Group | None:
    """The group that a further figure belongs to: a near one in its own column of the page."""

    def distance(group: Group) -> float:
        rows = (Box.around((pair.label_phrase.box, pair.phrase.box)).grown(20) for pair in group)
        return min((abs(row.y - phrase.box.y) for row in rows if row.left < phrase.box.x < row.right), default=_NEAR)

    nearest = min(groups, key=distance, default=None)
    return nearest if nearest and distance(nearest) < _NEAR else None


def _distinct(pairs: list[Pair]) -> list[Pair]:
    """A figure that is stated twice alike, as in two languages, is one."""
    first: dict[object, Pair] = {}
    for pair in pairs:
        first.setdefault((pair.meaning, pair.number.numeral.value), pair)
    return list(first.values())


def _row_of(pair: Pair, is_one_of_several: bool) -> Row:
    """Its label, its value and its unit. The words around one of several values go to the label, to tell them apart."""
    label, value = " ".join(pair.label_text.split()[-20:]).rstrip(" =:/"), pair.number.written
    before = pair.before.replace(pair.unit.text, "") if pair.unit else pair.before
    for words in filter(None, (each.strip(" ,•●()=:") for each in (before, pair.after if is_one_of_several else ""))):
        label += f" ({re.sub('[()]', '', words)[:60]})"
    if pair.after and not is_one_of_several:
        printed = pair.phrase.text[pair.number.start : pair.phrase.text.index(pair.after, pair.number.end)] + pair.after
        value = printed if is_numeric(printed) else f"{value} ({pair.after[:80]})"
    return [(label, pair.label_phrase), (value, pair.phrase), *([(pair.unit.text, pair.unit)] if pair.unit else [])]


class _Level(NamedTuple):
    """A figure that has no unit to be known by: a category, a fault tolerance, a SIL, or a coverage in words."""

    meaning: str
    caution: float
    """Of several, the highest is the least flattering."""
    row: Row


def _levels(group: Group, groups: list[Group], area: Area) -> list[Row]:
    first, last = (area.line_of[group[end].label_phrase] for end in (0, -1))
    stated = (
        _level(phrase, line.after(phrase))
        for line in area.lines[max(first - 25, 0) : last + 25]
        for phrase in line.phrases
    )
    near = [level for level in stated if level and _nearest(level.row[0][1], groups) is group]
    return list({level.meaning: level.row for level in sorted(near, key=lambda level: level.caution)}.values())


def _level(phrase: Phrase, following: Phrase | None) -> _Level | None:
    """Under its own label, or in words such as "PL e, Cat. 4"."""
    term = label_term(phrase.text)
    meaning = "category" if term.meaning == "class" and term.has("category") else term.meaning
    if following and term.exact:
        row, stated = (
            [(phrase.text, phrase), (following.text, following)],
            re.match(r"\D{0,12}([0-4])\b(?![.,]\d)", following.text),
        )
        if meaning == "dc" and (share := coverage_in_words(following.text)):
            return _Level(meaning, -share, row)
        if meaning in ("category", "hft", "sil") and stated:
            return _Level(meaning, -int(stated[1]) if meaning == "sil" else int(stated[1]), row)
    category = category_in(fold(phrase.text)) if meaning == "category" and len(phrase.text) < 30 else None
    return _Level("category", category, [("Category", phrase), (phrase.text, phrase)]) if category else None
