"""The checks: each takes back one kind assumption, and works the verdict out again."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

from engine.model import Component, Project, Stage
from engine.model.chain import IEC_SWITCHOVER
from engine.model.errors import Progress, in_turn, no_progress
from engine.model.machinery import IDLE_PART_FIT
from engine.model.project import has_diagnostics
from engine.service.factors import service_factors, with_factors_kept
from engine.studies import variations
from engine.studies.analysis import verdict_of
from engine.studies.results import ContinuousResult, Verdict
from engine.studies.variations import changed, with_components, with_stages

CheckName = Literal[
    "revised_rates",
    "idle_parts",
    "service_record",
    "no_diagnostics",
    "switchover",
    "last_day",
    "beta",
    "storage",
    "no_repair",
    "perfect_test",
    "source_step",
    "other_method",
    "together",
]
_SOURCE_STEP_HOURS = 48.0
_LEAST_STORAGE_FACTOR = 0.1
_START_FAILURE_OF_THE_WAIT = 1e-4
"""A start failure of at least this holds the faults of storage, so its device may have a storage factor of 0."""
_BEST_COVERAGE = 0.99
_WORSE = 1 + 1e-9


@dataclass(frozen=True)
class Check:
    name: CheckName
    verdict: Verdict
    places: tuple[str, ...] = ()
    """The components, stages or functions that it changed, by name."""
    made: tuple[CheckName, ...] = ()
    """The checks whose changes give its figure: itself, or for `together` the worst combination."""

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name} | {key: getattr(self.verdict, key) for key in ("pfm_avg", "msil", "meets_target")}


def _idle(component: Component) -> Component:
    dangerous = component.fit.dd + component.fit.du
    if component.machinery and component.machinery.counts_operations and 0 < dangerous < IDLE_PART_FIT:
        return variations.with_rates_times(component, IDLE_PART_FIT / dangerous)
    return component


def _as_in_service(project: Project, factors: dict[str, float]) -> Project:
    if not factors:
        return project
    return with_components(project, lambda c: variations.scaled(c, factors[c.id]) if c.id in factors else c)


def _undetected(component: Component) -> Component:
    fit = component.fit
    hidden = changed(fit, sd=0.0, su=fit.sd + fit.su, dd=0.0, du=fit.dd + fit.du)
    return component if component.has_sff else changed(component, fit=hidden)


def _no_diagnostics(project: Project) -> Project:
    project = with_components(project, _undetected)
    components = project.components_by_id()

    def voting(stage: Stage) -> Stage:
        lacks_them = stage.rule.diagnostic and not has_diagnostics(stage, components)
        return changed(stage, voting="1oo2", switchover=1.0) if lacks_them else stage

    return with_stages(project, voting)


def _beta(stage: Stage) -> Stage:
    least = stage.scored_beta or stage.cautious_beta
    return changed(stage, beta=max(stage.beta, least)) if stage.rule.redundant else stage


def _storage(project: Project) -> Project:
    started = {c.id for c in project.components if c.start_failure >= _START_FAILURE_OF_THE_WAIT}
    return variations.with_storage_factors(
        project, lambda factor: max(factor, _LEAST_STORAGE_FACTOR), spared=lambda device: device.component in started
    )


def _no_repair(project: Project) -> Project:
    project = variations.with_profile(project, repair_hours=None)
    return variations.with_phases(project, "mission", lambda phase: changed(phase, repair_hours=None))


def _of_simple_profile(project: Project, **changes: float) -> Project:
    return project if project.active_timeline else variations.with_profile(project, **changes)


_CHANGES: dict[CheckName, Callable[[Project], Project]] = {
    "revised_rates": lambda p: with_components(p, Component.as_revised),
    "idle_parts": lambda p: with_components(p, _idle),
    "service_record": lambda p: _as_in_service(p, service_factors(p)),
    "no_diagnostics": _no_diagnostics,
    "switchover": lambda p: variations.with_switchovers_and_takeovers(p, lambda chance: min(chance, IEC_SWITCHOVER)),
    "last_day": lambda p: _of_simple_profile(p, standby_days=max(p.profile.standby_days, p.profile.test_interval_days)),
    "beta": lambda p: with_stages(p, _beta),
    "storage": _storage,
    "no_repair": _no_repair,
    "perfect_test": lambda p: variations.with_coverages(p, lambda coverage: min(coverage, _BEST_COVERAGE)),
    "source_step": lambda p: _of_simple_profile(p, step_hours=_SOURCE_STEP_HOURS),
    "other_method": lambda p: changed(p, verdict_method="worse") if p.verdict_method == "published" else p,
}
"""In the order in which they are made together."""
EVERY_CHECK = tuple(_CHANGES)


def under(project: Project, names: Iterable[CheckName]) -> Project:
    """The project with the changes of these checks made. The service record's factors are those before any change."""
    if "service_record" in (names := tuple(names))[1:]:
        project = with_factors_kept(project, even_if_rates_change=True)
    return reduce(lambda varied, name: _CHANGES[name](varied), names, project)


def _places(project: Project, varied: Project) -> tuple[str, ...]:
    parts = (old.name for old, new in zip(project.components, varied.components, strict=True) if old is not new)
    stages = (old.id for old, new in zip(project.stages, varied.stages, strict=True) if old is not new)
    functions = (old.name for old, new in zip(project.functions, varied.functions, strict=True) if old is not new)
    return *parts, *stages, *functions


def checks_of(project: Project, verdict: Verdict, progress: Progress = no_progress) -> tuple[Check, ...]:
    """Those that make `verdict`, the project's own, worse; and last `together`, which is never better than any.

    One change can hide another, as where it improves the method that decides. So `together` is the worst of the
    single checks, of their changes made at once, and of every change made at once.
    """
    steps, solved = in_turn(progress, len(_CHANGES) + 2), [(project, verdict)]

    def check(name: CheckName, made: tuple[CheckName, ...]) -> Check:
        varied, step = under(project, made), next(steps)
        known = next((result for other, result in solved if other is varied or other == varied), None)
        solved.append((varied, result := known or verdict_of(varied, step)[0]))
        return Check(name, result, () if name == "together" else _places(project, varied), made)

    def is_worse(found: Check) -> bool:
        return found.verdict.pfm_avg > verdict.pfm_avg * _WORSE

    singles = [found for name in _CHANGES if is_worse(found := check(name, (name,)))]
    combined = [check("together", tuple(single.name for single in singles)), check("together", EVERY_CHECK)]
    worst = max([*singles, *combined], key=lambda found: found.verdict.pfm_avg)
    return (*singles, Check("together", worst.verdict, (), worst.made)) if is_worse(worst) else ()


@dataclass(frozen=True)
class SwitchoverCheck:
    """The figures with 0.98 in place of each switch-over of 1. They are given whichever method decides."""

    continuous: ContinuousResult
    verdict: Verdict


def at_iec_switchover(project: Project, progress: Progress = no_progress) -> SwitchoverCheck | None:
    varied = variations.with_switchovers(project, lambda chance: IEC_SWITCHOVER if chance == 1 else chance)
    if varied is project:
        return None
    verdict, continuous = verdict_of(varied, progress)
    return SwitchoverCheck(continuous, verdict)
