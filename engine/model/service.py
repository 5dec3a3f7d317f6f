"""The service record: units of one design, and what has happened to each."""

import datetime
import re
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from engine.model.base import FieldError, Flag, Name, Number, Record, Text, Whole
from engine.model.limits import FIRST_YEAR, LAST_YEAR, MAX_EVENTS, MAX_FLEET, MAX_MISSION_HOURS

EventKind = Literal["test", "mission", "fault", "overhaul"]
EVENT_KINDS: tuple[EventKind, ...] = get_args(EventKind)
ONLY_OF_KIND: dict[str, EventKind] = {"device": "fault", "open": "fault", "lost": "mission"}
"""The fields of an event that only one kind of event may have."""
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


def _checked_day(value: object) -> datetime.date:
    if isinstance(value, str) and _ISO_DATE.fullmatch(value):
        try:
            value = datetime.date.fromisoformat(value)
        except ValueError:
            raise ValueError(f"there is no such day as {value}") from None
    if type(value) is not datetime.date:
        raise ValueError(f"must be a date such as 2026-01-31, not {str(value)[:40]!r}")
    if not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise ValueError(f"must be in the years {FIRST_YEAR} to {LAST_YEAR}, not {value}")
    return value


Day = Annotated[datetime.date, BeforeValidator(_checked_day)]


class Unit(Record):
    name: Name
    since: Day
    """Its first day in service, on which it is as new."""
    retired: Day | None = None
    """From this day on it is no part of the fleet. Its events stay as evidence."""


class Event(Record):
    date: Day
    unit: Name
    kind: EventKind
    hours: Annotated[Number, Field(ge=0, le=MAX_MISSION_HOURS)] | None = None
    """How long a test or a mission ran. None is as long as the profile says."""
    device: Text | None = None
    """The tag of the device that had the fault. It stays as it is when the design changes."""
    open: Flag = False
    """The fault is not mended yet."""
    lost: Flag = False
    """The mission was not finished."""
    note: Text = ""

    def model_post_init(self, _context: object, /) -> None:
        """Unlike a validator, this does not run again each time that the event is put in a record."""
        for name, kind in ONLY_OF_KIND.items():
            if getattr(self, name) and self.kind != kind:
                raise FieldError([name], f"applies to a {kind}, and not to an event of kind '{self.kind}'")


class LogRule(Record):
    """One line of the saved mapping, by which a maintenance system's export is read.

    | `about` | `text` is                      | `means` is                              |
    | column  | a header                       | the field of an event that it holds     |
    | dates   | the header of the dates        | their order, such as "day-first"        |
    | unit    | a value in the column of units | a unit's name, or "" to leave rows out  |
    | kind    | a value in the column of kinds | a kind of event, or "" to leave them out |
    | device  | words in a fault's text        | a device's tag                          |
    """

    about: Literal["column", "dates", "unit", "kind", "device"]
    text: Text = ""
    means: Text = ""


class KeptFactors(Record):
    """The `service_record` check's factors, as they were for the design that served.

    A study keeps them, so that a new design neither gains from the record nor is blamed for the old parts' faults.
    A saved design has them in place of the record.
    """

    components: tuple[Name, ...] = ()
    factors: tuple[Annotated[Number, Field(ge=1)], ...] = ()
    """One for each of `components`, on its rates as they stand."""
    basis: Text = ""
    """A digest of the faults and of those rates. The factors lapse when either changes; if it is empty, never."""

    @model_validator(mode="after")
    def _one_for_each(self) -> Self:
        if len(self.components) != len(self.factors):
            raise FieldError(["factors"], "must have one number for each of the components")
        return self


class Service(Record):
    needed: Annotated[Whole, Field(ge=1, le=MAX_FLEET)] = 1
    """How many units must finish a mission."""
    units: Annotated[tuple[Unit, ...], Field(max_length=MAX_FLEET)] = ()
    events: Annotated[tuple[Event, ...], Field(max_length=MAX_EVENTS)] = ()
    mapping: tuple[LogRule, ...] = ()
    kept: KeptFactors | None = None

    def model_post_init(self, _context: object, /) -> None:
        """Each event must be of one of the units. A validator would go through them again at every edit."""
        first_days: dict[str, datetime.date] = {}
        for index, unit in enumerate(self.units):
            if unit.name in first_days:
                raise FieldError(("units", index, "name"), f"two units are named '{unit.name}'")
            first_days[unit.name] = unit.since
        for index, event in enumerate(self.events):
            if (since := first_days.get(event.unit)) is None:
                raise FieldError(("events", index, "unit"), f"there is no unit named '{event.unit}'")
            if event.date < since:
                cause = f"the {event.kind} of {event.date} is before the first day of '{event.unit}', {since}"
                raise FieldError(("events", index, "date"), cause)

    def until(self, day: datetime.date) -> "Service":
        """Without the events after that day."""
        events = tuple(event for event in self.events if event.date <= day)
        return self if len(events) == len(self.events) else self.model_copy(update={"events": events})
