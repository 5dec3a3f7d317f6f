"""A log's rows as events. Each row that cannot be read is named, and none is left out in silence."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from engine.editing.edits import tags_of
from engine.editing.kinds import folded
from engine.editing.service_edits import Merged, add_events, change_service, merged_events, service_of
from engine.logs.columns import DUE_HEADER, HEADERS, KIND_WORDS, REQUIRED, Log, meanings
from engine.logs.dates import AmbiguousDateError, depends_on_an_order, only_order, read_date
from engine.model import InputError, Project
from engine.model.base import storable_text
from engine.model.errors import Progress, no_progress, watched
from engine.model.service import Event, LogRule, Unit
from engine.sheets.grid import FLAG_WORDS, Unreadable, loose, text_of
from engine.wording.notation import counted, listed, named, parse_number
from engine.wording.service import parts_by_tag, update_sentences

_Value = TypeVar("_Value")
_FLAGS = FLAG_WORDS | {"y": True, "x": True, "n": False, "-": False, "closed": False, "mended": False}
_MOST_REFUSALS_SHOWN = 5


@dataclass
class LogReading:
    events: list[Event] = field(default_factory=list)
    refusals: list[InputError] = field(default_factory=list)
    """One for each row that cannot be read."""
    warnings: list[str] = field(default_factory=list)
    left_out: int = 0
    """The rows that the mapping leaves out."""

    @property
    def has_ambiguous_dates(self) -> bool:
        return any(isinstance(refusal, AmbiguousDateError) for refusal in self.refusals)

    @property
    def first_of_each_cause(self) -> list[InputError]:
        by_cause: dict[str, InputError] = {}
        for each in self.refusals:
            by_cause.setdefault(each.cause, each)
        return list(by_cause.values())

    def refusal(self) -> InputError:
        """For the whole log. It names the first few causes."""
        first, *others = self.first_of_each_cause
        lines = [first.cause, *map(str, others[: _MOST_REFUSALS_SHOWN - 1])]
        rows = counted(len(self.refusals), "row")
        return InputError("\n".join([*lines, f"Nothing was added, since {rows} cannot be read."]), first.place)


def words_of(text: str) -> list[str]:
    return re.findall(r"\w+(?:[-/]\w+)*", folded(text))


def _flag(text: str, name: str) -> bool:
    """The field's own name, such as "open", is a yes."""
    if (word := loose(text)) != name and word not in _FLAGS:
        raise InputError(f"must be yes or no, not '{text[:40]}'")
    return _FLAGS.get(word, True)


class _Reader:
    def __init__(self, log: Log, project: Project, rules: Sequence[LogRule], order: str, latest: date) -> None:
        self._latest = latest
        self._log, self._columns, self.found = log, log.columns(rules), LogReading()
        self._first_days = {unit.name: unit.since for unit in service_of(project).units}
        self._units = {loose(name): name for name in self._first_days} | meanings(rules, "unit")
        self._kinds = KIND_WORDS | meanings(rules, "kind")
        self._tags = tags_of(project)
        parts = parts_by_tag(project)
        uses = Counter(map(loose, parts.values()))
        self._tags_by_key = {loose(name): tag for tag, name in parts.items() if uses[loose(name)] == 1}
        """A component's name stands for its only device."""
        self._tags_by_key |= {loose(tag): tag for tag in self._tags}
        self._phrases = [(words_of(r.text), r.means) for r in rules if r.about == "device" and words_of(r.text)]
        if unread := log.unread_headers(rules):
            self.found.warnings.append(f"These columns are not read: {named(unread, 8)}.")
        self._order = self._order_of_dates(order, rules)

    def _order_of_dates(self, given: str, rules: Sequence[LogRule]) -> str:
        """As it is given, else as it was saved for this header, else as the log's own dates prove it."""
        log, column = self._log, self._columns["date"]
        texts = [text for text in dict.fromkeys(log.texts(column)) if depends_on_an_order(text)]
        saved = meanings(rules, "dates").get(loose(log.headers[column]), "")
        if not (texts and (order := given or saved or only_order(texts))):
            return ""
        if not given:
            why = "as the saved mapping says" if saved else "the only order in which all of them are dates"
            self.found.warnings.append(f"Dates such as '{texts[0]}' were read {order}, {why}.")
        if any(isinstance(cells[column], Unreadable) for cells in log.sheet.rows if len(cells) > column):
            self.found.warnings.append(
                "Some dates are text and others are the spreadsheet's own. It may have swapped day and month in those."
            )
        return order

    def _text(self, row: int, name: str) -> str:
        column = self._columns.get(name)
        return "" if column is None else storable_text(text_of(self._log.sheet.cell(row, column))).strip()

    def _at(self, row: int, name: str, read: Callable[[str], _Value]) -> _Value:
        """A refusal names the cell."""
        try:
            return read(self._text(row, name))
        except InputError as error:
            raise type(error)(error.cause, self._place(row, name)) from None

    def _place(self, row: int, name: str) -> str:
        column = self._columns.get(name, self._columns["date"])
        return f"{self._log.sheet.place((row, column))} ({self._log.headers[column][:40]})"

    def _unit(self, text: str) -> str:
        if text in self._first_days and loose(self._units[loose(text)]) == loose(text):
            return text  # of two whose names differ only in letter case
        if loose(text) not in self._units:
            units = listed(f"'{name}'" for name in itertools.islice(self._first_days, 2))
            cause = f"there is no unit named '{text[:60]}'" if text else "the unit is missing"
            raise InputError(f"{cause}. The project has " + (f"such units as {units}" if units else "no units yet"))
        return self._units[loose(text)]

    def _kind(self, text: str) -> str:
        if loose(text) not in self._kinds:
            raise InputError(f"must be test, mission, fault or overhaul, not '{text[:60]}'")
        return self._kinds[loose(text)]

    def _device_in(self, text: str) -> str | None:
        """By the rule with the most words, each of which begins a word of the text. A tie names no device."""
        words = words_of(text) if self._phrases else []
        found = [(len(p), tag) for p, tag in self._phrases if all(any(w.startswith(x) for w in words) for x in p)]
        tags = {tag for length, tag in found if length == max(found)[0]}
        return tags.pop() or None if len(tags) == 1 else None

    def _events(self, row: int) -> Iterator[Event]:
        """A row that names a device or an open fault is that fault too, whatever its kind."""
        unit = self._at(row, "unit", self._unit)
        if not (unit and (kind := self._at(row, "kind", self._kind))):
            self.found.left_out += 1
            return
        day = self._at(row, "date", lambda text: read_date(text, self._order))
        if day < self._first_days.get(unit, day):
            cause = f"{day} is before the first day of '{unit}', {self._first_days[unit]}"
            raise InputError(cause, self._place(row, "date"))
        if day > self._latest:
            raise InputError(f"{day} is still to come", self._place(row, "date"))
        note, tag = self._text(row, "note"), self._text(row, "device")
        fields: dict[str, Any] = {"date": day, "unit": unit, "kind": kind, "note": note}
        if self._text(row, "hours"):
            fields["hours"] = self._at(row, "hours", lambda text: parse_number(text.removesuffix("h")))
        if self._text(row, "lost"):
            fields["lost"] = self._at(row, "lost", lambda text: _flag(text, "lost"))
        fault: dict[str, Any] = {"device": self._device(tag, note if kind == "fault" else "")}
        if self._text(row, "open"):
            fault["open"] = self._at(row, "open", lambda text: _flag(text, "open"))
        try:
            yield Event.checked(fields | (fault if kind == "fault" else {}))
            if kind != "fault" and any(fault.values()):
                yield Event.checked({"date": day, "unit": unit, "kind": "fault", "note": note} | fault)
        except InputError as error:
            raise InputError(error.cause, self._place(row, error.place)) from None

    def _device(self, tag: str, note: str) -> str | None:
        if tag in self._tags:
            return tag
        if tag and tag not in ("-", "–"):
            return self._tags_by_key.get(loose(tag)) or self._device_in(tag) or tag
        return self._device_in(note)

    def read(self, progress: Progress) -> LogReading:
        log, found, unfilled, struck = self._log, self.found, list[str](), list[str]()
        rows, is_form = range(log.header + 1, len(log.sheet.rows)), DUE_HEADER in log.headers
        for row in watched(rows, len(rows), progress):
            filled = {name for name in self._columns if self._text(row, name)}
            if not filled or log.sheet.rows[row] == log.sheet.rows[log.header]:
                continue
            if any((row, self._columns[name]) in log.sheet.struck for name in filled.intersection(REQUIRED)):
                struck.append(str(row + 1))
            elif is_form and filled <= {"unit", "kind"}:
                unfilled.append(f"'{self._text(row, 'unit')}'")
            else:
                try:
                    found.events += list(self._events(row))
                except InputError as refusal:
                    found.refusals.append(refusal)
        found.warnings += [f"Rows that are struck through were left out: {named(struck, 8)}."] if struck else []
        found.warnings += [f"The form has no date for {named(unfilled, 8)}."] if unfilled else []
        return found


def read_log(
    log: Log,
    project: Project,
    rules: Sequence[LogRule],
    order: str = "",
    latest: date = date.max,
    progress: Progress = no_progress,
) -> LogReading:
    """`order` is that of the dates, where the user has said it, and a row after `latest` is refused. With no column of
    kinds, a rule for the empty value says what every row is."""
    columns, ruled = log.columns(rules), {"kind"} if "" in meanings(rules, "kind") else set()
    if missing := [f"'{header}'" for header, name in HEADERS.items() if name in set(REQUIRED) - {*columns, *ruled}]:
        cause = f"the log has no column {listed(missing)}. Rename its headers, or map them in the window"
        raise InputError(cause, log.sheet.place((log.header, 0)), log.path)
    return _Reader(log, project, rules, order, latest).read(progress)


@dataclass(frozen=True)
class Addition:
    project: Project
    merged: Merged
    warnings: list[str]


def with_log(project: Project, reading: LogReading, rules: Sequence[LogRule], today: date) -> Addition:
    """The project with the events that are new to it, the units that the rules add, and those rules."""
    service = service_of(project)
    merged, first_days = merged_events(project, reading.events), dict[str, date]()
    known = {unit.name for unit in service.units}
    for event in (event for event in merged.added if event.unit not in known):
        first_days[event.unit] = min(event.date, first_days.get(event.unit, event.date))
    units = (*service.units, *(Unit.checked({"name": name, "since": day}) for name, day in sorted(first_days.items())))
    rules = [rule for rule in rules if rule.about != "unit" or rule.means in {"", *known, *first_days}]
    project = change_service(project, units=units, events=merged.events[: len(service.events)], mapping=rules)
    warnings = [*update_sentences(merged), *reading.warnings, *_doubts(project, merged.added, today)]
    if any(rule not in rules for rule in service.mapping if rule.about in ("unit", "kind") and rule.means):
        warnings.append("A saved meaning has changed. Events that came in under the old one stay: delete them.")
    if first_days:
        warnings.append(f"New units are taken as new on the day of their first row: {named(sorted(first_days))}.")
    return Addition(add_events(project, merged.added), merged, warnings)


def _doubts(project: Project, added: Sequence[Event], today: date) -> Iterator[str]:
    if gone := sorted({event.device for event in added if event.device} - tags_of(project)):
        yield f"The chain has no device {named(gone)}. Those faults are kept, but count for the trend alone."
    if count := sum(event.kind == "fault" and not event.device for event in added):
        yield f"No device is named for {counted(count, 'fault')}, which will count for the trend alone."
    unmended = {(event.unit, event.device) for event in service_of(project).events if event.open}
    if again := next((e for e in added if e.kind == "fault" and (e.unit, e.device) in unmended), None):
        yield (
            f"'{again.unit}' has an open fault on {again.device or 'an unnamed device'} already, and the row of "
            f"{again.date} adds another. To report a repair, put no under Open in the first fault's own row."
        )
    if later := [event.date for event in added if event.date > today]:
        yield f"The log runs to {max(later)}, which is after today. Check its dates."
    runs = Counter((event.date, event.unit, event.kind) for event in added if event.kind in ("test", "mission"))
    if twice := next((run for run, count in runs.items() if count > 1), None):
        yield "On {} '{}' has more than one {}. Each counts, so delete any that is a repeat.".format(*twice)
