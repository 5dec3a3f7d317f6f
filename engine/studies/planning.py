"""Solving for the target: how far one input may go."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.markov.linalg import Array, Indices
from engine.markov.scenarios import count_tests
from engine.model import Phase, Project, Timeline
from engine.model.classes import MSIL_BOUNDS, msil_of
from engine.model.errors import Progress, in_turn, no_progress, part_of
from engine.model.limits import HOURS_PER_DAY, MAX_MISSION_HOURS, MAX_STORAGE_DAYS
from engine.model.rates import tidy
from engine.service.factors import service_factors, with_factors_kept
from engine.studies.analysis import analyse, verdict_of
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.batch import evaluate, require_simple_profile, standby_for
from engine.studies.cautions import of_long_waits
from engine.studies.contributions import largest_contributors
from engine.studies.findings import Finding
from engine.studies.settling import settling_interval

QUESTIONS = ("test_interval_days", "coverage", "mission_hours", "storage_days")
"""The profile fields whose limit can be asked for."""
_COVERAGE_STEPS = 1000
_FIRST_PASS, _LATER_PASS = 14, 8


@dataclass(frozen=True)
class ProfileChange:
    """Some profile fields to change, and the verdict's figure with them."""

    changes: dict[str, float]
    pfm_avg: float
    tests: int

    @property
    def msil(self) -> int:
        return msil_of(self.pfm_avg)

    def applied_to(self, project: Project) -> Project:
        """The service record's factors are kept, where the plan would otherwise move them."""
        planned = project.with_profile(**self.changes)
        if service_factors(planned) == service_factors(project):
            return planned
        return with_factors_kept(project).with_profile(**self.changes)


@dataclass(frozen=True)
class Plan(ProfileChange):
    assessment: Assessment | None = None
    """Of the project with these changes. Every plan that is recommended has one, with at least its checks."""


@dataclass(frozen=True)
class Solution:
    field: str
    plan: Plan | None
    """None where no value meets the target."""
    best: Plan | None
    """The value with the lowest figure; None where there was no value to try."""
    findings: tuple[Finding, ...]
    """What to know about the answer, or how near the best value comes."""

    @property
    def value(self) -> float | None:
        return self.plan.changes[self.field] if self.plan else None

    def to_dict(self) -> dict[str, Any]:

        def described(plan: Plan | None) -> dict[str, Any]:
            changes = {k: int(v) if v.is_integer() else v for k, v in plan.changes.items()} if plan else {}
            figures = {name: getattr(plan, name, None) for name in ("pfm_avg", "msil", "tests")}
            return {self.field: None} | changes | figures

        return described(self.plan) | {"best": self.best and described(self.best)}


@dataclass(frozen=True)
class Limits:
    solutions: tuple[Solution, ...]
    """One for each of `QUESTIONS`."""
    advice: tuple[Finding, ...]
    """Where the project misses its target: what can be done, judged from all four answers."""
    settling: Solution | None = None
    """The interval that the settling time calls for. Unlike the others, it need not meet the target."""


def _checked(project: Project, plan: Plan, progress: Progress) -> Plan:
    return replace(plan, assessment=assess(plan.applied_to(project), progress, Depth.CHECKS))


def _plan(project: Project, changes: dict[str, float], figure: float) -> Plan:
    changes = {name: float(value) for name, value in changes.items()}
    if "test_interval_days" in changes:
        changes["standby_days"] = tidy(float(standby_for(project.profile, changes["test_interval_days"])))
    profile = project.profile.replace(**changes)
    return Plan(changes, float(figure), int(count_tests(profile.storage_days, profile.test_interval_days)))


def _whole_day_intervals(project: Project) -> Array:
    """Up to the storage time, leaving out those that the test does not fit in."""
    profile = project.profile
    days = np.arange(1.0, math.floor(profile.storage_days + 1e-9) + 1)
    return days[(days * HOURS_PER_DAY >= profile.test_hours) & (standby_for(profile, days) <= MAX_STORAGE_DAYS)]


def _candidates(project: Project, field: str) -> Array:
    """The values to try, the most wanted last."""
    if field == "test_interval_days":
        return _whole_day_intervals(project)
    if field == "coverage":
        return np.arange(_COVERAGE_STEPS, -1, -1) / _COVERAGE_STEPS
    if field == "mission_hours":
        return np.arange(1.0, MAX_MISSION_HOURS + 1)
    interval = project.profile.test_interval_days
    return np.minimum(interval * np.arange(1, MAX_STORAGE_DAYS // interval + 1), MAX_STORAGE_DAYS)


def solve(project: Project, field: str, progress: Progress = no_progress) -> Solution:
    """The answer to one of `QUESTIONS`, with all else as it is.

    The figure is not monotonic in the interval, so that answer is the longest one that meets the target. Each other
    answer is the last value before the first that misses it.
    """
    require_simple_profile(project)
    values, bound = _candidates(project, field), MSIL_BOUNDS[project.target_msil]
    if not len(values):
        return Solution(field, None, None, (Finding("no-interval"),))
    figures, done = np.full(len(values), np.nan), 0.0
    while len(tried := _next_to_try(field, figures, bound)):
        start, done = done, 0.85 if len(tried) == len(values) else done + (0.85 - done) * 0.4
        figures[tried] = evaluate(project, {field: values[tried]}, progress=part_of(progress, start, done)).vouched

    lowest = int(np.nanargmin(figures))
    if math.isinf(figures[lowest]):
        return Solution(field, None, None, (Finding("always-lapses"),))
    best = _plan(project, {field: values[lowest]}, figures[lowest])
    missing = np.flatnonzero(figures >= bound)
    answer = (
        max(np.flatnonzero(figures < bound), default=-1)
        if field == "test_interval_days"
        else min(missing, default=len(values)) - 1
    )
    if answer < 0:
        place = lowest if field == "test_interval_days" or math.isinf(figures[0]) else 0
        setting, figure = (field, values[place]), figures[place]
        near = Finding("best-value", setting=setting, figure=figure, over=figure / bound, target=project.target_msil)
        return Solution(field, None, best, (near,))
    findings = []
    if len(shorter := missing[missing < answer]):
        findings.append(Finding("shorter-miss", days=tuple(values[shorter])))
    if answer == len(values) - 1:
        findings.append(Finding("end-of-range"))
    elif math.isinf(figures[answer + 1]):
        findings.append(Finding("lapses-beyond"))
    found = _checked(project, _plan(project, {field: values[answer]}, figures[answer]), part_of(progress, 0.85, 1))
    return Solution(field, found, best, (*findings, *of_long_waits(found.applied_to(project))))


def _next_to_try(field: str, figures: Array, bound: float) -> Indices:
    """Some places whose figure is still NaN; none once the answer is known.

    Every interval is tried, and every storage time up to the first miss. The figure falls with coverage and rises
    with the mission's length, so those are tried on a grid that is then narrowed.
    """
    untried = np.flatnonzero(np.isnan(figures))
    if field == "test_interval_days":
        return untried
    first_miss = min(np.flatnonzero(figures >= bound), default=len(figures))
    if field == "storage_days":
        return untried[untried < first_miss][: max(_FIRST_PASS, 4 * (len(figures) - len(untried)))]
    if len(untried) == len(figures):
        spread = np.linspace if field == "coverage" else np.geomspace
        return np.unique(spread(1, len(figures), _FIRST_PASS).round().astype(np.int64)) - 1
    last_hit = max(np.flatnonzero(figures[:first_miss] < bound), default=-1)
    between = np.linspace(last_hit + 1, first_miss - 1, _LATER_PASS if first_miss - last_hit > 1 else 0)
    return np.unique(between.round().astype(np.int64))


def _by_settling_time(project: Project, progress: Progress) -> Solution:
    field, method = "test_interval_days", verdict_of(project)[0].method
    days = settling_interval(project, method, _whole_day_intervals(project).tolist(), progress)
    if days is None:
        return Solution(field, None, None, (Finding("never-settles", method=method),))
    plan = _checked(project, _plan(project, {field: days}, math.nan), progress)
    assert plan.assessment
    findings = (Finding("settles", method=method), *of_long_waits(plan.assessment.project))
    return Solution(field, replace(plan, pfm_avg=plan.assessment.verdict.pfm_avg), None, findings)


def limits(project: Project, progress: Progress = no_progress) -> Limits:
    steps = in_turn(progress, len(QUESTIONS) + 2)
    solutions = tuple(solve(project, field, next(steps)) for field in QUESTIONS)
    return Limits(solutions, tuple(_advice(project, solutions, next(steps))), _by_settling_time(project, next(steps)))


def in_full(found: Limits, progress: Progress = no_progress) -> Limits:
    """With the margins and the draws of the plan that is recommended, which is the longest interval."""
    first, *others = found.solutions
    if first.plan and first.plan.assessment:
        first = replace(
            first, plan=replace(first.plan, assessment=first.plan.assessment.deepened(Depth.FULL, progress))
        )
    return replace(found, solutions=(first, *others))


def _advice(project: Project, solutions: Sequence[Solution], progress: Progress) -> Iterator[Finding]:
    analysis = analyse(project, part_of(progress, 0, 0.2))
    if analysis.verdict.meets_target:
        return
    if enough := tuple(solution.field for solution in solutions if solution.plan):
        yield Finding("one-change-will-do", fields=enough)
    only_mission = Timeline(phases=(Phase(kind="mission", hours=project.profile.mission_hours),))
    as_new = verdict_of(project.replace(timeline=only_mission))[0]
    if not as_new.meets_target and project.verdict_method != "published":
        yield Finding("new-misses", figure=as_new.pfm_avg)
    elif not enough:
        yield _what_upkeep_can_do(project, solutions[0].best, part_of(progress, 0.2, 0.9))
    yield from largest_contributors(analysis)


def _what_upkeep_can_do(project: Project, best: Plan | None, progress: Progress) -> Finding:
    """No one change is enough, so more and more of them are made together."""
    profile = project.profile
    days = np.append(_whole_day_intervals(project)[:60], [profile.test_interval_days])
    days = np.append(days, [best.changes["test_interval_days"]] if best else [])
    steps = in_turn(progress, 3)

    def meets(**changes: Array | float) -> bool:
        columns = {name: np.broadcast_to(value, days.shape) for name, value in changes.items()}
        figures = evaluate(project, {"test_interval_days": days, **columns}, progress=next(steps)).vouched
        return bool(figures.min() < MSIL_BOUNDS[project.target_msil])

    if not meets(coverage=1, latent_coverage=1, storage_days=days):
        return Finding("design-limits")
    if meets(coverage=1):
        return Finding("coverage-limits")
    return Finding("latent-limits" if meets(coverage=1, latent_coverage=1) else "overhaul-limits")
