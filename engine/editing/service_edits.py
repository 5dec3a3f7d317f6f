"""Edits to the service record: its units, and its events."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from engine.model import InputError, Profile, Project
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


def change_unit(project: Project, index: int, name: str, since: date) -> Project:
    """Its events and the saved mapping follow a new name."""
    service = service_of(project)
    old, before, after = service.units[index].name, service.units[:index], service.units[index + 1 :]
    _check_names_are_free([name], (*before, *after))
    return change_service(
        project,
        units=(*before, Unit.checked({"name": name, "since": since}), *after),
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
    updated: int
    """How many of those now say otherwise whether a fault is open or a mission lost."""


def merged_events(own: Sequence[Event], incoming: Iterable[Event], profile: Profile) -> Merged:
    """Each of the record's events stands for one that comes in, so the same log can be added again and again.

    `open` and `lost` are taken from an incoming event that states them.
    """
    usual_hours = {"test": profile.test_hours, "mission": profile.mission_hours}

    def keys(event: Event) -> tuple[tuple[object, ...], tuple[object, ...]]:
        """The exact one, and a looser one that survives a device or a note added by hand."""
        hours = usual_hours.get(event.kind) if event.hours is None else event.hours
        when = event.date, event.unit, event.kind, hours
        return (*when, event.device or "", event.note.strip()), when

    events, unmatched, known, updated = list(own), list(incoming), 0, 0
    free = dict(enumerate(own))
    for loosely in (False, True):
        places = defaultdict[tuple[object, ...], list[int]](list)
        for index, event in free.items():
            places[keys(event)[loosely]].append(index)
        waiting, unmatched = unmatched, []
        for event in waiting:
            alike = places.get(keys(event)[loosely], [])
            if (index := next((at for at in alike if not loosely or _may_be_one(own[at], event)), -1)) < 0:
                unmatched.append(event)
                continue
            alike.remove(index)
            stated = {name: getattr(event, name) for name in ("open", "lost") if name in event.model_fields_set}
            known += 1
            if any(getattr(own[index], name) != value for name, value in stated.items()):
                events[index], updated = own[index].replace(**stated), updated + 1
            del free[index]
    return Merged([*events, *unmatched], unmatched, known, updated)


def _may_be_one(first: Event, second: Event) -> bool:
    """For two of one kind, on one day and one unit."""
    if first.kind != "fault" or (first.device and second.device):
        return first.device == second.device
    return bool(first.note.strip()) and first.note.strip() == second.note.strip()


def merged_records(project: Project, other: Service | None) -> Service | None:
    """The project's record with the units and events that `other` adds, such as a colleague's. None is ever lost."""
    own = project.service
    if not (other and other.units):
        return own
    if not own or (own.units is other.units and own.events is other.events):
        return other
    first_days = {unit.name: unit.since for unit in own.units}
    for unit in other.units:
        first_days[unit.name] = min(unit.since, first_days.get(unit.name, unit.since))
    units = [Unit(name=name, since=since) for name, since in first_days.items()]
    return other.replace(units=units, events=merged_events(own.events, other.events, project.profile).events)
