"""Building the mapping of a maintenance system's export: what there is to map, and changes to its rules."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from engine.editing.edits import tags_of
from engine.editing.service_edits import service_of
from engine.logs.columns import HEADERS, KIND_WORDS, Log, meanings
from engine.logs.reading import words_of
from engine.model import Project
from engine.model.base import storable_text
from engine.model.service import Event, LogRule
from engine.sheets.grid import loose

Rules = tuple[LogRule, ...]
_MOST_VALUES, _MOST_WORDS = 2000, 60
_SHORTEST_WORD = 3


class Meaning(NamedTuple):
    text: str
    rows: int
    """How many rows hold it."""
    means: str | None
    """None while it is not known."""


def with_meaning(rules: Sequence[LogRule], about: str, texts: Iterable[str], means: str | None) -> Rules:
    """With None, the rules for these texts are dropped."""
    by_key = {loose(text): storable_text(text) for text in texts}
    others = (rule for rule in rules if rule.about != about or loose(rule.text) not in by_key)
    new = ({"about": about, "text": text, "means": means} for text in by_key.values() if means is not None)
    return (*others, *map(LogRule.checked, new))


def with_column(rules: Sequence[LogRule], log: Log, field: str, column: int | None) -> Rules:
    """With None, no column of this log holds the field."""
    if (before := log.columns(rules).get(field)) is not None:
        header = log.headers[before]
        rules = with_meaning(rules, "column", [header], "" if loose(header) in map(loose, HEADERS) else None)
    return tuple(rules) if column is None else with_meaning(rules, "column", [log.headers[column]], field)


def with_date_order(rules: Sequence[LogRule], log: Log, order: str) -> Rules:
    """It is not kept for our own header, since anybody's list may have that."""
    header = log.headers[log.columns(rules)["date"]]
    return tuple(rules) if loose(header) == "date" or not order else with_meaning(rules, "dates", [header], order)


def values_in(log: Log, project: Project, rules: Sequence[LogRule], field: str) -> list[Meaning]:
    """Of the column of units or of kinds. Where there is no such column, every row has the empty value."""
    column = log.columns(rules).get(field)
    counts = Counter("" if column is None else text for text in log.texts(column or 0))
    known = KIND_WORDS if field == "kind" else {loose(unit.name): unit.name for unit in service_of(project).units}
    means = known | meanings(rules, field)
    return [Meaning(text, rows, means.get(loose(text))) for text, rows in counts.most_common(_MOST_VALUES)]


def words_in(events: Iterable[Event], project: Project, rules: Sequence[LogRule]) -> list[Meaning]:
    """The words that name a device; what stands for one but is no tag; then the commonest in the other faults."""
    faults = [event for event in events if event.kind == "fault"]
    placed = Counter(event.device for event in faults)
    unplaced = Counter(word for event in faults if not event.device for word in set(words_of(event.note)))
    ruled = [Meaning(rule.text, placed[rule.means], rule.means) for rule in rules if rule.about == "device"]
    tags = tags_of(project)
    ruled += [Meaning(tag, rows, None) for tag, rows in placed.most_common(_MOST_VALUES) if tag and tag not in tags]
    taken = {loose(each.text) for each in ruled}
    free = ((w, n) for w, n in unplaced.most_common() if len(w) >= _SHORTEST_WORD and w not in taken)
    return ruled + [Meaning(word, rows, None) for word, rows in islice(free, _MOST_WORDS)]
