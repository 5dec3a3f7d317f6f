"""A project with every input of one kind changed, for the checks and the margins.

Only the counted stages and their components change. Whatever does not change stays the same object, so a variation
with nothing to do costs nothing. The results are not validated, since they are only worked out and never saved.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from engine.model import Component, Device, Phase, Project, Stage
from engine.model.base import Record
from engine.model.rates import KINDS
from engine.model.timeline import PhaseKind

Turn = Callable[[float], float]
"""From an input's value to the one that takes its place."""
_Record = TypeVar("_Record", bound=Record)
_HIGHEST_CHANCE = 1 - 1e-15


def changed(record: _Record, **changes: object) -> _Record:
    """A copy with these fields, or the record itself where it has them already."""
    same = all(getattr(record, name) == value for name, value in changes.items())
    return record if same else record.model_copy(update=changes)


def _turned(record: _Record, turn: Turn, *names: str) -> _Record:
    """A field that is None follows the profile, and so is left alone."""
    return changed(record, **{name: turn(value) for name in names if (value := getattr(record, name)) is not None})


def with_stages(project: Project, change: Callable[[Stage], Stage]) -> Project:
    counted = {stage.id for stage in project.counted_stages()}
    return changed(project, stages=tuple(change(s) if s.id in counted else s for s in project.stages))


def with_components(project: Project, change: Callable[[Component], Component]) -> Project:
    counted = {component.id for component in project.counted_components()}
    return changed(project, components=tuple(change(c) if c.id in counted else c for c in project.components))


def with_profile(project: Project, **changes: Any) -> Project:
    return changed(project, profile=changed(project.profile, **changes))


def with_phases(project: Project, kind: PhaseKind, change: Callable[[Phase], Phase]) -> Project:
    """Each phase of this kind, where a timeline is in use."""

    def within(phases: Sequence[Phase]) -> tuple[Phase, ...]:
        return tuple(change(p) if p.kind == kind else changed(p, phases=within(p.phases)) for p in phases)

    timeline = project.active_timeline
    return changed(project, timeline=changed(timeline, phases=within(timeline.phases))) if timeline else project


def _with_profile_and_devices(
    project: Project, turn: Turn, *names: str, spared: Callable[[Device], bool] = lambda _: False
) -> Project:
    def of_stage(stage: Stage) -> Stage:
        channels = (tuple(d if spared(d) else _turned(d, turn, *names) for d in c) for c in stage.channels)
        return changed(stage, channels=tuple(channels))

    return with_stages(changed(project, profile=_turned(project.profile, turn, *names)), of_stage)


def with_storage_factors(project: Project, turn: Turn, spared: Callable[[Device], bool] = lambda _: False) -> Project:
    """The profile's, each phase's, and the own of each device that is not `spared`."""
    project = _with_profile_and_devices(project, turn, "storage_factor", spared=spared)
    return with_phases(project, "storage", lambda phase: _turned(phase, turn, "factor"))


def with_environment_factors(project: Project, turn: Turn) -> Project:
    project = _with_profile_and_devices(project, turn, "environment_factor")
    return with_phases(project, "mission", lambda phase: _turned(phase, turn, "factor"))


def with_coverages(project: Project, turn: Turn) -> Project:
    """Latent coverages too."""
    return _with_profile_and_devices(project, turn, "coverage", "latent_coverage", spared=lambda d: not d.tested)


def with_switchovers(project: Project, turn: Turn) -> Project:
    return with_stages(project, lambda stage: _turned(stage, turn, "switchover") if stage.rule.switches else stage)


def with_takeovers(project: Project, turn: Turn) -> Project:
    backed_up = {function.name for function, _ in project.backed_up()}
    functions = (_turned(f, turn, "takeover") if f.name in backed_up else f for f in project.functions)
    return changed(project, functions=tuple(functions))


def with_switchovers_and_takeovers(project: Project, turn: Turn) -> Project:
    return with_takeovers(with_switchovers(project, turn), turn)


def with_betas(project: Project, turn: Turn) -> Project:
    return with_stages(project, lambda stage: _turned(stage, turn, "beta") if stage.rule.redundant else stage)


def with_rates_times(component: Component, factor: float) -> Component:
    return changed(component, fit=_turned(component.fit, lambda rate: rate * factor, *KINDS))


def scaled(component: Component, factor: float) -> Component:
    """Its four rates and −ln(1 − start failure) times `factor`."""
    start_failure = min(-math.expm1(factor * math.log1p(-component.start_failure)), _HIGHEST_CHANCE)
    return changed(with_rates_times(component, factor), start_failure=start_failure)


def with_all_rates_times(project: Project, factor: float) -> Project:
    """Every component scaled, or the aggregate estimate."""
    if project.aggregate:
        return changed(project, aggregate=_turned(project.aggregate, lambda rate: rate * factor, "rate_per_hour"))
    return with_components(project, lambda component: scaled(component, factor))
