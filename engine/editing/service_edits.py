"""Edits to the service record: its units, and its events."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from engine.editing.edits import tags_of
from engine.model import InputError, Project
from engine.model.limits import MAX_EVENTS, MAX_FLEET
from engine.model.service import Event, Service, Unit


def service_of(project: Project) -> Service:
    """An empty one where the project has none."""
    return project.service or Service()


def change_service(project: Project, **changes: Any) -> Project:
    """With its last unit the record goes, so that the project is again as it was without one."""
    service = service_of(project).replace(**changes)
    return project.replace(service=service if service.units else None)


def unit_names(first: str, count: int) -> list[str]:
    """Numbered on from the first: "Pump 08" and 3 give "Pump 08", "Pump 09" and "Pump 10"."""
    if count == 1:
        return [first]
    number = re.search(r"\d{1,9}$", first)
    stem, digits = (first[: number.start()], number[0]) if number else (f"{first} ", "1")
    return [f"{stem}{int(digits) + step:0{len(digits)}}" for step in range(count)]


def _check_names_are_free(names: Iterable[str], others: Iterable[Unit]) -> None:
    """A log names units in any letter case, so they must differ by more than that."""
    taken = {unit.name.casefold() for unit in others}
    if clash := next((name for name in names if name.casefold() in taken), None):
        raise InputError(f"there is a unit named '{clash}' already", "name")


def add_units(project: Project, first_name: str, since: date, count: int = 1) -> Project:
    units = service_of(project).units
    if not 1 <= count <= MAX_FLEET - len(units):
        raise InputError(f"a record holds from 1 to {MAX_FLEET:,} units", "count")
    _check_names_are_free(names := unit_names(first_name, count), units)
    return change_service(project, units=(*units, *(Unit.checked({"name": name, "since": since}) for name in names)))


def change_unit(project: Project, index: int, name: str, since: date, retired: date | None = None) -> Project:
    """Its events and the saved mapping follow a new name."""
    service = service_of(project)
    old, before, after = service.units[index].name, service.units[:index], service.units[index + 1 :]
    _check_names_are_free([name], (*before, *after))
    return change_service(
        project,
        units=(*before, Unit.checked({"name": name, "since": since, "retired": retired}), *after),
        events=[event.model_copy(update={"unit": name}) if event.unit == old else event for event in service.events],
        mapping=[r.replace(means=name) if (r.about, r.means) == ("unit", old) else r for r in service.mapping],
    )


def delete_unit(project: Project, index: int) -> Project:
    """With all its events."""
    service = service_of(project)
    name = service.units[index].name
    return change_service(
        project,
        units=[unit for unit in service.units if unit.name != name],
        events=[event for event in service.events if event.unit != name],
        mapping=[rule for rule in service.mapping if (rule.about, rule.means) != ("unit", name)],
        kept=None,
    )


def add_events(project: Project, new: Sequence[Event]) -> Project:
    if len(events := service_of(project).events) + len(new) > MAX_EVENTS:
        raise InputError(f"a service record holds at most {MAX_EVENTS:,} events")
    return change_service(project, events=(*events, *new))


def change_event(project: Project, index: int, new: Event) -> Project:
    events = service_of(project).events
    return change_service(project, events=(*events[:index], new, *events[index + 1 :]))


def delete_events(project: Project, indexes: Container[int]) -> Project:
    """Factors that were kept may have rested on them, and so lapse."""
    events = service_of(project).events
    return change_service(project, events=[e for at, e in enumerate(events) if at not in indexes], kept=None)


class Merged(NamedTuple):
    events: list[Event]
    added: list[Event]
    known: int
    """How many the record had already."""
    updated: list[tuple[Event, Event]]
    """Those of them that have changed, as they were and as they are."""


def merged_events(project: Project, incoming: Iterable[Event]) -> Merged:
    """Each of the record's events stands for one that comes in, so the same log can be added again and again."""
    own, tags = service_of(project).events, tags_of(project)
    usual_hours = {"test": project.profile.test_hours, "mission": project.profile.mission_hours}

    def key(event: Event, exactly: bool) -> tuple[object, ...]:
        when = event.date, event.unit, event.kind, usual_hours.get(event.kind) if event.hours is None else event.hours
        return (*when, event.device or "", event.note.strip()) if exactly else when

    events, unmatched, free, updated = list(own), list(incoming), dict(enumerate(own)), []
    for exactly in (True, False):
        places = defaultdict[tuple[object, ...], list[int]](list)
        for index, event in free.items():
            places[key(event, exactly)].append(index)
        waiting, unmatched = unmatched, []
        for event in waiting:
            alike = places.get(key(event, exactly), [])
            if (index := next((at for at in alike if exactly or _may_be_one(own[at], event, tags)), -1)) < 0:
                unmatched.append(event)
                continue
            alike.remove(index)
            events[index] = _brought_up_to(free.pop(index), event, tags)
            updated += [] if events[index] is own[index] else [(own[index], events[index])]
    return Merged([*events, *unmatched], unmatched, len(own) - len(free), updated)


def _may_be_one(first: Event, second: Event, tags: Container[str | None]) -> bool:
    """For two of one kind, on one day and one unit. A fault's device may have been put right in one of them."""
    if first.kind != "fault" or (first.device and first.device == second.device):
        return True
    are_both_placed, note = first.device in tags and second.device in tags, first.note.strip()
    return not are_both_placed and note == second.note.strip() and bool(note or (first.device and second.device))


def _brought_up_to(own: Event, incoming: Event, tags: Container[str | None]) -> Event:
    """With `open` and `lost` where the incoming event states them, and its device where the own is on none."""
    names = {"open", "lost"} & incoming.model_fields_set
    names |= {"device"} if incoming.device in tags and own.device not in tags else set()
    changes = {name: getattr(incoming, name) for name in names if getattr(incoming, name) != getattr(own, name)}
    return own.replace(**changes) if changes else own


def merged_records(project: Project, other: Service | None) -> Service | None:
    """The project's record with the units and events that `other` adds, such as a colleague's. None is ever lost."""
    own = project.service
    if not (other and other.units):
        return own
    if not own or (own.units is other.units and own.events is other.events):
        return other
    units = {unit.name: unit for unit in own.units}
    for unit in other.units:
        units[unit.name] = unit.replace(since=min(unit.since, units.get(unit.name, unit).since))
    return other.replace(units=list(units.values()), events=merged_events(project, other.events).events)
