"""Which units are ready on a day, what is due on each, and how many to send."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from engine.markov.fleet import blocked_at_end
from engine.markov.system import System
from engine.model import Component, Project
from engine.model.classes import MSIL_BOUNDS
from engine.model.errors import Progress, no_progress
from engine.model.limits import HOURS_PER_DAY, HOURS_PER_YEAR
from engine.model.service import Event, Service
from engine.service.factors import service_factors
from engine.service.histories import History, Run, histories_of

_FARTHEST_DAYS = 200 * 365


class DueReplacement(NamedTuple):
    component: Component
    next_day: date
    last_day: date | None
    """When it last fell due, if it has since the unit was new or overhauled."""


@dataclass(frozen=True)
class Readiness:
    """One unit on one day."""

    history: History
    day: date
    due: date
    """Its next test."""
    blocked_at_end: float
    """Its chance of losing a mission that starts on that day."""
    at_record_rates: float
    """The same, with the components scaled as in the `service_record` check."""
    replacements: tuple[DueReplacement, ...]
    """The one that is due first comes first."""

    @property
    def name(self) -> str:
        return self.history.unit.name

    @property
    def open_faults(self) -> list[Event]:
        return [event for event in self.history.events if event.open]

    @property
    def ready(self) -> bool:
        return self.history.unit.since <= self.day and not self.open_faults

    @property
    def lost_its_last_mission(self) -> bool:
        """With no fault or overhaul on that day and no event after it, so that nothing says that it was mended."""
        events = self.history.events
        latest = itertools.takewhile(lambda event: event.date == events[-1].date, reversed(events))
        kinds = {"lost" if event.lost else event.kind for event in latest}
        return "lost" in kinds and kinds.isdisjoint(("fault", "overhaul"))

    @property
    def overdue(self) -> bool:
        return self.day > self.due


@dataclass(frozen=True)
class Dispatch:
    """The ready units, the safest first, and what sending more of them buys."""

    units: tuple[Readiness, ...]
    shortfalls: tuple[float, ...]
    """For 0, 1, 2 … of them sent: the chance that fewer than are needed finish."""
    shortfalls_at_record_rates: tuple[float, ...]
    """The same at the record's rates, which are never lower. The order and `enough` go by those."""
    enough: int | None
    """The fewest that keep that chance under the target's bound. None where not even all do."""


@dataclass(frozen=True)
class Fleet:
    project: Project
    day: date
    needed: int
    histories: Sequence[History]
    units: tuple[Readiness, ...]
    """Without those that are retired."""
    dispatch: Dispatch
    has_record_rates: bool
    """Whether the record calls for higher rates than the project has."""

    @property
    def shortfall(self) -> float:
        """With every ready unit sent."""
        return self.dispatch.shortfalls[-1]


def shortfalls(chances_of_loss: Sequence[float], needed: int) -> list[float]:
    """The chance that fewer than `needed` finish, of none of the units, of the first, of the first two and so on."""
    finishing, found = np.eye(1, needed)[0], [1.0]  # the chances that 0, 1 … needed − 1 finish
    for sent, loss in enumerate(chances_of_loss, 1):
        finishing = finishing * loss + np.append(0, finishing[:-1]) * (1 - loss)
        found.append(min(float(finishing.sum()), 1.0) if sent >= needed else 1.0)
    return found


def _dispatch(units: Sequence[Readiness], needed: int, bound: float) -> Dispatch:
    ready = sorted((unit for unit in units if unit.ready), key=lambda unit: (unit.at_record_rates, unit.blocked_at_end))
    claimed = shortfalls([unit.blocked_at_end for unit in ready], needed)
    cautious = shortfalls([unit.at_record_rates for unit in ready], needed)
    enough = next((sent for sent, chance in enumerate(cautious) if chance < bound), None)
    return Dispatch(tuple(ready), tuple(claimed), tuple(cautious), enough)


def _replacements(parts: Sequence[Component], renewed: date, day: date) -> tuple[DueReplacement, ...]:
    due = []
    for part in parts:
        life = max(1.0, (part.useful_life_years or 0) * HOURS_PER_YEAR / HOURS_PER_DAY)
        if life < _FARTHEST_DAYS:
            passed = max(0, math.ceil((day - renewed).days / life) - 1)
            last, coming = (renewed + timedelta(days=math.floor(count * life)) for count in (passed, passed + 1))
            due.append(DueReplacement(part, coming, last if passed else None))
    return tuple(sorted(due, key=lambda each: each.next_day))


def fleet_on(project: Project, service: Service, day: date, progress: Progress = no_progress) -> Fleet:
    """For a finished project, and its record up to that day."""
    profile, factors = project.profile, service_factors(project.model_copy(update={"service": service}))
    system = System.of(project, {key: np.array([1.0, factor]) for key, factor in factors.items()})
    every = histories_of(service, profile)
    histories = [each for each in every if day < (each.unit.retired or date.max)]
    lives = [[*each.runs, Run(each.stored_hours_until(day), True, profile.mission_hours)] for each in histories]
    figures = blocked_at_end(system, profile, lives, progress)
    interval = timedelta(days=math.floor(profile.test_interval_days))
    wearing = [part for part in project.counted_components() if part.useful_life_years]
    units = tuple(
        Readiness(
            history,
            day,
            history.last_day_of("test", "overhaul") + interval,
            own[0],
            own[-1],
            _replacements(wearing, history.last_day_of("overhaul"), day),
        )
        for history, own in zip(histories, figures.T.tolist(), strict=True)
    )
    dispatch = _dispatch(units, service.needed, MSIL_BOUNDS[project.target_msil])
    return Fleet(project, day, service.needed, every, units, dispatch, bool(factors))
