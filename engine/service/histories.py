"""Each unit's events laid out in time, and the sums over all units."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from engine.model import Profile
from engine.model.identity import Same
from engine.model.limits import HOURS_PER_DAY
from engine.model.service import Event, Service, Unit

FEWEST_FOR_A_TREND = 4


class Run(NamedTuple):
    """A test or a mission, with the storage before it."""

    stored_hours: float
    is_mission: bool
    hours: float


class Use(NamedTuple):
    """From a unit's first day to the end of its last test or mission."""

    storage_hours: float = 0.0
    test_hours: float = 0.0
    mission_hours: float = 0.0
    tests: int = 0
    missions: int = 0


@dataclass(frozen=True)
class History:
    unit: Unit
    events: Sequence[Event]
    """In the order of time."""
    use: Use
    runs: Sequence[Run]
    """Since it was new or overhauled."""
    stored_from: float
    """When the last of those ended, or else when it was made new, in hours from its first day."""

    def last_day_of(self, *kinds: str) -> date:
        """Of the latest event of these kinds; its first day where there is none."""
        return next((event.date for event in reversed(self.events) if event.kind in kinds), self.unit.since)

    def stored_hours_until(self, day: date) -> float:
        return max(0.0, (day - self.unit.since).days * HOURS_PER_DAY - self.stored_from)


def _history(unit: Unit, events: list[Event], usual_hours: dict[str, float]) -> History:
    """An event starts at midnight, or when the test or mission before it ends."""
    events.sort(key=attrgetter("date"))
    runs, hours_of, counts = list[Run](), {"test": 0.0, "mission": 0.0}, {"test": 0, "mission": 0}
    stored_from = last_end = 0.0
    for event in (event for event in events if event.kind != "fault"):
        start = max((event.date - unit.since).days * HOURS_PER_DAY, last_end)
        if event.kind == "overhaul":
            runs, stored_from = [], start
            continue
        hours = usual_hours[event.kind] if event.hours is None else event.hours
        runs.append(Run(start - stored_from, event.kind == "mission", hours))
        hours_of[event.kind] += hours
        counts[event.kind] += 1
        stored_from = last_end = start + hours
    stored = max(0.0, last_end - sum(hours_of.values()))
    use = Use(stored, hours_of["test"], hours_of["mission"], counts["test"], counts["mission"])
    return History(unit, events, use, runs, stored_from)


def histories_of(service: Service, profile: Profile) -> list[History]:
    return _histories(service.units, service.events, profile.test_hours, profile.mission_hours)


def _histories(units: Sequence[Unit], events: Iterable[Event], test: float, mission: float) -> list[History]:
    own: dict[str, list[Event]] = {unit.name: [] for unit in units}
    for event in events:
        own[event.unit].append(event)
    return [_history(unit, own[unit.name], {"test": test, "mission": mission}) for unit in units]


@dataclass(frozen=True)
class Tally:
    """A whole record in a few numbers."""

    use: Use
    faults: Counter[str]
    """By the device's tag. Those with no device are under ""."""
    lost_missions: int
    trend: float | None
    """Laplace's U, which is positive where faults get more frequent. None with too few faults."""


def _trend(histories: Iterable[History]) -> float | None:
    """U = Σ(t − T/2) / √(Σ T²/12), with t the day of a fault and T that of its unit's last event."""
    days = [
        ((event.date - each.unit.since).days, (each.events[-1].date - each.unit.since).days)
        for each in histories
        for event in each.events
        if event.kind == "fault"
    ]
    spread = math.sqrt(sum(last**2 for _, last in days) / 12)
    return sum(day - last / 2 for day, last in days) / spread if len(days) >= FEWEST_FOR_A_TREND and spread else None


def tally_of(service: Service, profile: Profile) -> Tally:
    """The last few are remembered, so that an edit to the chain does not go through the events again."""
    return _tally(Same(service.units), Same(service.events), profile.test_hours, profile.mission_hours)


@lru_cache(maxsize=4)
def _tally(units: Same[tuple[Unit, ...]], events: Same[tuple[Event, ...]], test: float, mission: float) -> Tally:
    histories = _histories(units.value, events.value, test, mission)
    return Tally(
        Use(*map(sum, zip(*(history.use for history in histories), strict=True))),
        Counter(event.device or "" for event in events.value if event.kind == "fault"),
        sum(event.lost for event in events.value),
        _trend(histories),
    )
