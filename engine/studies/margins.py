"""The margins: by what factor each input must get worse for a target that is met to be missed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from engine.model import Component, Project
from engine.model.errors import Progress, in_turn, no_progress, part_of
from engine.studies import variations
from engine.studies.analysis import vouched_figure
from engine.studies.bracketing import crossing, narrowed
from engine.studies.contributions import contributions
from engine.studies.results import Analysis
from engine.studies.variations import Turn

MarginInput = Literal["storage_factor", "environment_factor", "coverage", "switchover", "beta", "rates", "component"]
WIDEST_MARGIN = 10.0
_MOST_COMPONENTS = 10
_TOLERANCE = 1.0004


@dataclass(frozen=True)
class Margin:
    input: MarginInput
    factor: float
    entered: tuple[float, ...] = ()
    """The values that the input has in the project, the least first. For a component it is the total rate in FIT."""
    limits: tuple[float, ...] = ()
    """What each of those has become when the target is missed."""
    component: Component | None = None

    def to_dict(self) -> dict[str, Any]:
        names = {"input": self.input, "component": self.component and self.component.id}
        return names | {"factor": self.factor, "entered": list(self.entered), "limits": list(self.limits)}


def _times(factor: float, value: float) -> float:
    return factor * value


def _misses_more(factor: float, chance: float) -> float:
    return max(0.0, 1 - factor * (1 - chance))


_WORSENINGS: dict[MarginInput, tuple[Callable[[Project, Turn], Project], Callable[[float, float], float]]] = {
    "storage_factor": (variations.with_storage_factors, _times),
    "environment_factor": (variations.with_environment_factors, _times),
    "coverage": (variations.with_coverages, _misses_more),
    "switchover": (variations.with_switchovers_and_takeovers, _misses_more),
    "beta": (variations.with_betas, lambda factor, beta: min(1.0, factor * beta)),
}
"""For each input: where its values stand in a project, and what a value becomes when it is a factor worse."""


@dataclass(frozen=True)
class _Dial:
    """One input that can be made worse."""

    input: MarginInput
    project_at: Callable[[float], Project]
    entered: tuple[float, ...] = ()
    value_at: Callable[[float, float], float] = _times
    component: Component | None = None


def _dial_of(project: Project, name: MarginInput) -> _Dial:
    (vary, value_at), seen = _WORSENINGS[name], set[float]()

    def noted(value: float) -> float:
        seen.add(value)
        return value

    vary(project, noted)
    entered = tuple(sorted(value for value in seen if value_at(2, value) != value))
    return _Dial(name, lambda factor: vary(project, partial(value_at, factor)), entered, value_at)


def _with_one_scaled(project: Project, key: str, factor: float) -> Project:
    return variations.with_components(project, lambda c: variations.scaled(c, factor) if c.id == key else c)


def _dials(analysis: Analysis, progress: Progress) -> Iterator[_Dial]:
    project, components = analysis.project, analysis.project.components_by_id()
    yield from (dial for name in _WORSENINGS if (dial := _dial_of(project, name)).entered)
    yield _Dial("rates", partial(variations.with_all_rates_times, project))
    for item in contributions(analysis, progress).components[:_MOST_COMPONENTS]:
        part = components[item.key]
        yield _Dial("component", partial(_with_one_scaled, project, part.id), (part.fit.total,), component=part)


def least_factor(excess: Callable[[float], float], at_one: float) -> float | None:
    """The least factor up to `WIDEST_MARGIN` at which `excess` reaches 0, within 0.1 %. `at_one` is below 0."""
    below = 1.0, at_one
    for factor in (math.sqrt(WIDEST_MARGIN), WIDEST_MARGIN):
        if (above := (factor, excess(factor)))[1] >= 0:
            break
        below = above
    else:
        return None
    below, above = narrowed(excess, below, above, _TOLERANCE)
    return below[0] if math.isinf(above[1]) else crossing(below, above)


def margins_of(analysis: Analysis, progress: Progress = no_progress) -> tuple[Margin, ...]:
    """The tightest first. There are none where the target is missed, nor for an input that can be ten times worse."""
    verdict = analysis.verdict
    if not verdict.meets_target:
        return ()

    def excess(dial: _Dial, step: Progress, factor: float) -> float:
        return vouched_figure(dial.project_at(factor), analysis, part_of(step, 0, 0)) - verdict.bound

    dials, found = list(_dials(analysis, part_of(progress, 0, 0))), []
    for dial, step in zip(dials, in_turn(progress, len(dials)), strict=True):
        if factor := least_factor(partial(excess, dial, step), verdict.pfm_avg - verdict.bound):
            limits = tuple(dial.value_at(factor, value) for value in dial.entered)
            found.append(Margin(dial.input, factor, dial.entered, limits, dial.component))
    return tuple(sorted(found, key=lambda margin: margin.factor))
