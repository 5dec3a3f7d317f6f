"""A whole service life: any sequence of storage, tests, missions and overhauls."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.model.base import Factor, FieldError, Flag, Number, PositiveFactor, Record, Text, Whole
from engine.model.limits import (
    HOURS_PER_DAY,
    MAX_MISSION_HOURS,
    MAX_STORAGE_DAYS,
    MAX_TIMELINE_DEPTH,
    MAX_TIMELINE_MISSIONS,
    MAX_TIMELINE_PHASES,
)
from engine.model.profile import Profile, RepairHours

PhaseKind = Literal["storage", "test", "mission", "overhaul", "group"]

FIELDS_OF_KIND: dict[PhaseKind, tuple[str, ...]] = {
    "storage": ("hours", "factor"),
    "test": ("hours", "factor"),
    "mission": ("hours", "factor", "crew_factor", "repair_hours"),
    "overhaul": ("hours",),
    "group": ("phases",),
}
"""The fields that mean something for each kind, beside `kind`, `name` and `repeat`."""


class Phase(Record):
    """One phase, or a group of phases, done `repeat` times. A factor left out is the profile's (1 in a test).

    Tests have the profile's coverage: a fault is marked findable or not when it arises, once for all tests.
    Nothing fails during an overhaul, which ends with every stage as new.
    """

    kind: PhaseKind
    name: Text = ""
    hours: Annotated[Number, Field(ge=0, le=MAX_STORAGE_DAYS * HOURS_PER_DAY)] = 0.0
    factor: Factor | None = None
    """The storage factor, the factor while a test runs, or the mission's environment factor."""
    crew_factor: PositiveFactor | None = None
    repair_hours: RepairHours | None = None
    repeat: Annotated[Whole, Field(ge=1, le=MAX_TIMELINE_PHASES)] = 1
    phases: "tuple[Phase, ...]" = ()

    @model_validator(mode="after")
    def _fields_fit_the_kind(self) -> Self:
        for name in ("hours", "factor", "crew_factor", "repair_hours", "phases"):
            if name not in FIELDS_OF_KIND[self.kind] and getattr(self, name) != Phase.model_fields[name].default:
                raise FieldError([name], f"does not apply to a phase of kind '{self.kind}'")
        if self.kind == "mission" and not 0 < self.hours <= MAX_MISSION_HOURS:
            raise FieldError(["hours"], f"a mission must last more than 0 h and at most {MAX_MISSION_HOURS:,} h")
        return self


def total(phases: Sequence[Phase], measure: Callable[[Phase], float]) -> float:
    """The sum of `measure` over the phases, with every repeat counted."""
    return sum(
        phase.repeat * (total(phase.phases, measure) if phase.kind == "group" else measure(phase)) for phase in phases
    )


def written_out(phases: Sequence[Phase]) -> Iterator[Phase]:
    """Each phase that is not a group, in the order of time and once for each time that it happens."""
    for phase in phases:
        once = list(written_out(phase.phases)) if phase.kind == "group" else [phase]
        yield from once * phase.repeat


def _depth(phases: Sequence[Phase]) -> int:
    return max((1 + _depth(phase.phases) for phase in phases if phase.kind == "group"), default=0)


class Timeline(Record):
    """While `enabled`, this replaces the profile's times, and only the continuous method applies."""

    enabled: Flag = True
    phases: tuple[Phase, ...] = ()

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        storage_days = total(self.phases, lambda phase: phase.hours * (phase.kind == "storage")) / HOURS_PER_DAY
        for amount, limit, what in (
            (_depth(self.phases), MAX_TIMELINE_DEPTH, "levels of groups"),
            (total(self.phases, lambda _: 1), MAX_TIMELINE_PHASES, "phases, with repeats"),
            (self.mission_count, MAX_TIMELINE_MISSIONS, "missions"),
            (storage_days, MAX_STORAGE_DAYS, "days of storage"),
        ):
            if amount > limit:
                raise FieldError(["phases"], f"holds {amount:,.0f} {what}; the limit is {limit:,}")
        return self

    @property
    def has_missions_in_a_row(self) -> bool:
        """With no time between them."""
        kinds = (phase.kind for phase in written_out(self.phases) if phase.hours or phase.kind != "storage")
        return ("mission", "mission") in itertools.pairwise(kinds)

    @property
    def mission_count(self) -> int:
        return int(total(self.phases, lambda phase: phase.kind == "mission"))

    @property
    def hours(self) -> float:
        return total(self.phases, lambda phase: phase.hours)


def new_phase(kind: PhaseKind, profile: Profile) -> Phase:
    """With the profile's lengths. A group starts as one test cycle."""
    if kind == "group":
        stored = Phase(kind="storage", hours=profile.test_interval_days * HOURS_PER_DAY - profile.test_hours)
        return Phase(kind="group", name="Test cycle", phases=(stored, new_phase("test", profile)))
    hours = {
        "storage": profile.standby_days * HOURS_PER_DAY,
        "test": profile.test_hours,
        "mission": profile.mission_hours,
    }
    return Phase(kind=kind, hours=hours.get(kind, 0.0))
