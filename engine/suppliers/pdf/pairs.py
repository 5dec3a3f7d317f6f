"""Labels first: each label that names a figure, with the value that belongs to it. Nothing else on a page is read."""

from collections.abc import Iterator
from itertools import pairwise

from engine.suppliers.pdf.pages import Area
from engine.suppliers.pdf.pairing import Pair, is_a_unit
from engine.suppliers.pdf.phrases import INTERLEAVED, WRAPPED, Phrase, TextLine
from engine.suppliers.pdf.spotting import FIGURES, Number, PrintedLabel, labels_in, numbers_in
from engine.suppliers.vocabulary import SIDES
from engine.suppliers.words import is_one_of, mentions

_MOST_LINES, _MOST_BETWEEN = 10, 3
"""Of one label's row, and the phrases between a label and its value."""
_WIDEST_PITCH = 2.4
"""Between the lines of one label's row, in font sizes."""


def pairs_in(area: Area) -> list[Pair]:
    """In the order of reading. A label has several where its value is given for several conditions."""
    found = []
    for line in area.lines:
        for phrase in (phrase for phrase in line.phrases if not phrase.is_upright):
            for label in labels_in(phrase.text):
                own = _accepted(_in_its_phrase(label, phrase, line))
                is_open_ended = label.end == len(phrase.text) or _is_shared(phrase)
                found += own or (_in_its_row(area, label, phrase) if is_open_ended else [])
    return found


def with_columns(pairs: list[Pair]) -> set[Phrase]:
    """The labels of figures that have several values side by side."""
    return {
        one.label_phrase
        for one, other in pairwise(pairs)
        if (one.label_phrase, one.label) == (other.label_phrase, other.label)
        if one.meaning in FIGURES and other.phrase.box.left > one.phrase.box.right
    }


def _accepted(candidates: Iterator[Pair]) -> list[Pair]:
    """The first that is accepted, with those that follow it after a semicolon or in a column of their own."""
    pairs: list[Pair] = []
    for pair in candidates:
        is_the_next = not pairs or (pair.clause_start, pair.phrase) != (pairs[-1].clause_start, pairs[-1].phrase)
        if is_the_next and (not pairs or pair.clause_start or not pair.number.start) and pair.is_accepted():
            pairs.append(pair)
    return pairs


def _in_its_phrase(label: PrintedLabel, phrase: Phrase, line: TextLine) -> Iterator[Pair]:
    for number in numbers_in(phrase.text):
        if label.name_end <= number.start < label.end:
            yield Pair(label, phrase, number, phrase, [], _next_word(line, phrase))


def _in_its_row(area: Area, label: PrintedLabel, phrase: Phrase) -> list[Pair]:
    """To its right or under it. Once a value is found, further ones must stand in the same column."""
    own, *others = _lines_of_row(area, phrase)
    pairs = _accepted(_in_line(own, label, phrase))
    for line in others:
        found = _accepted(_in_line(line, label, phrase))
        pairs += [pair for pair in found if not pairs or pair.phrase.box.is_in_column_of(pairs[0].phrase.box)]
    start = [] if pairs or label.meaning in SIDES else _start_of_its_row(area, phrase)
    return pairs + [pair for line in start for pair in _accepted(_in_line(line, label, phrase))]


def _start_of_its_row(area: Area, label: Phrase) -> list[TextLine]:
    """Where a label ends a wrapped text, as "PFH" may, the line with that text's start and so with its value."""
    lower = label
    for line in area.lines_from(area.line_of[label], -1, _MOST_LINES):
        if not (upper := next((p for p in line.phrases if abs(p.box.left - label.box.left) < 1), None)):
            continue
        is_wrapped = area.is_enclosed(lower.box) or _reads_on(upper.text, lower.text)
        is_near = lower.base - upper.base < WRAPPED * label.size
        if not (is_wrapped and is_near) or area.is_ruled_off(upper.box, lower.box, label.box.left + 1):
            break
        rest = TextLine(line.phrases[line.phrases.index(upper) + 1 :])
        if any(phrase.is_value for phrase in rest.phrases[:2]):
            is_its_start = not labels_in(upper.text) and (
                not area.is_enclosed(upper.box) or _is_under_a_rule(area, upper)
            )
            return [rest] if is_its_start else []
        lower = upper
    return []


def _reads_on(upper: str, lower: str) -> bool:
    return upper[-1] in ",-" or is_one_of(upper.split()[-1], "joining") or lower[0] == "(" or lower[:2].islower()


def _is_under_a_rule(area: Area, text: Phrase) -> bool:
    return bool(area.rules(text.box.top - text.size, text.box.y, text.box))


def _in_line(line: TextLine, label: PrintedLabel, own: Phrase) -> Iterator[Pair]:
    """Beyond a value, only further values count: words start what belongs to another label."""
    between: list[Phrase] = []
    has_passed_a_value = False
    for phrase in (phrase for phrase in line.phrases if phrase is not own and phrase.box.right > own.box.left):
        if _starts_with_a_number(phrase) and not phrase.text.endswith(("°C", "°F", "℃")):
            has_passed_a_value = True
        elif len(between) > _MOST_BETWEEN or _ends_the_row(phrase, has_passed_a_value):
            return
        for number in _numbers_for(label, own, phrase):
            yield Pair(label, own, number, phrase, list(between), _next_word(line, phrase))
        between += [] if has_passed_a_value else [phrase]


def _next_word(line: TextLine, phrase: Phrase) -> Phrase | None:
    """Beyond the dashes of empty columns, as in "2000 | -- | -- | k hours"."""
    return next((each for each in line.phrases[line.phrases.index(phrase) + 1 :] if each.text.strip("-–—")), None)


def _starts_with_a_number(phrase: Phrase) -> bool:
    return any(number.start == 0 for number in numbers_in(phrase.text))


def _ends_the_row(words: Phrase, has_passed_a_value: bool) -> bool:
    """A value may be in words too, such as "high" or "on request"."""
    is_a_band = is_one_of(words.text, "coverage_high") or is_one_of(words.text, "coverage_medium")
    is_a_value = is_a_band or (mentions(words.text, "placeholder") and not numbers_in(words.text))
    return is_a_value or (has_passed_a_value and not is_a_unit(words.text))


def _is_shared(phrase: Phrase) -> bool:
    """Whether it is a list of labels, as "MTTFd / DC" is."""
    labels = labels_in(phrase.text)
    return len(labels) > 1 and phrase.text[: labels[0].end].rstrip().endswith("/")


def _numbers_for(label: PrintedLabel, own: Phrase, phrase: Phrase) -> tuple[Number, ...]:
    """None of a phrase that has a label of its own. Of "100 years / 90 %" beside "MTTFd / DC", each label gets one."""
    numbers, labels = numbers_in(phrase.text), labels_in(own.text)
    if any(other.meaning != label.meaning or other.start == 0 for other in labels_in(phrase.text)):
        return ()
    if not _is_shared(own):
        return numbers
    return (numbers[labels.index(label)],) if len(numbers) == len(labels) else ()


def _lines_of_row(area: Area, label: Phrase) -> list[TextLine]:
    """The label's own line first, then those below and above it that have no other label in its column."""
    at = area.line_of[label]
    own = [area.lines[at]]
    for step, pitch in ((1, _WIDEST_PITCH), (-1, INTERLEAVED)):
        last = own[0]
        for line in area.lines_from(at, step)[:_MOST_LINES]:
            if abs(line.base - last.base) >= pitch * label.size or not _goes_on(area, label, line):
                break
            own.append(last := line)
    return own


def _goes_on(area: Area, label: Phrase, line: TextLine) -> bool:
    """Whether what stands in a label's column, in another line, is more of that label or its value."""
    box, under = label.box, next((phrase for phrase in line.phrases if phrase.box.is_in_column_of(label.box)), None)
    if not under:
        return not area.is_ruled_off(box, line.box, box.left + 1)
    if {other.meaning for other in labels_in(under.text)} - {own.meaning for own in labels_in(label.text)}:
        return False
    if _starts_with_a_number(under) and not line.after(under):
        return under is line.phrases[0] and not area.is_ruled_off(box, under.box, box.left + 1)
    return _is_more_of_it(area, label, under)


def _is_more_of_it(area: Area, label: Phrase, under: Phrase) -> bool:
    """A line that is wrapped, or one such as "• at 40 °C" that gives a condition."""
    box = label.box
    if under.box.left > box.left + 0.5 * label.size or under.text[0] in "•●·-–—":
        return not labels_in(under.text)
    is_wrapped = under.text[0] in "([" or under.text[:2].islower() or area.is_enclosed(box)
    return is_wrapped and not area.is_ruled_off(box, under.box, box.left + 1)
