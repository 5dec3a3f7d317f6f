"""Two designs side by side: both assessments, and what each changed input does by itself."""

import math
from dataclasses import dataclass
from functools import cached_property

from engine.editing.difference import Change, changes_between
from engine.markov.trajectory import Trajectory, trajectories
from engine.model import InputError, Project, UnfinishedChainError
from engine.model.errors import Progress, in_turn, no_progress, part_of
from engine.model.problems import find_problems
from engine.model.project import Method
from engine.studies.analysis import verdict_of
from engine.studies.assessment import Assessment, assess
from engine.studies.checks import checks_of
from engine.studies.costs import cost_of
from engine.studies.results import Verdict
from engine.studies.sil import FunctionSil, SilChange, rated_functions, sil_changes

_MOST_WORKED_OUT = 500


@dataclass(frozen=True)
class Side:
    name: str
    """Empty for the project as it stands."""
    project: Project
    assessment: Assessment | None
    """None for an unfinished chain."""
    trajectories: dict[Method, Trajectory]

    @property
    def verdict(self) -> Verdict | None:
        return self.assessment.verdict if self.assessment else None

    @cached_property
    def cost(self) -> float:
        return cost_of(self.project)

    @cached_property
    def functions(self) -> tuple[FunctionSil, ...]:
        return rated_functions(self.project)


@dataclass(frozen=True)
class Effect:
    """What one change does when it alone is made to the old design."""

    change: Change
    figure: float | None = None
    """The verdict's. None where the change makes sense only with another, or was not worked out."""
    under_checks: float | None = None
    """The worst figure under the checks, where that moves though the verdict's does not."""
    sil: tuple[SilChange, ...] = ()
    """The functions whose SIL moves."""
    extra_cost: float = 0.0


@dataclass(frozen=True)
class Comparison:
    old: Side
    new: Side
    effects: tuple[Effect, ...]
    """One for each input that differs. The largest comes first."""
    rewordings: tuple[Change, ...]
    """Names, notes and sources that differ."""

    @property
    def changed_stages(self) -> frozenset[str]:
        return frozenset(stage for effect in self.effects for stage in effect.change.stages)

    @property
    def sil(self) -> tuple[SilChange, ...]:
        return sil_changes(self.old.functions, self.new.functions)


def _side(name: str, subject: Project | Assessment, progress: Progress) -> Side:
    try:
        found = subject if isinstance(subject, Assessment) else assess(subject, part_of(progress, 0, 0.9))
    except UnfinishedChainError:
        assert isinstance(subject, Project)
        return Side(name, subject, None, {})
    return Side(name, found.project, found, trajectories(found.project, part_of(progress, 0.9, 1)))


def _effect(change: Change, old: Side, before: Assessment, progress: Progress) -> Effect:
    progress(0)
    if change.alone is None:
        return Effect(change, before.verdict.pfm_avg)
    try:
        project = change.alone()
        if any(problem.blocking and problem.code != "duplicate-tag" for problem in find_problems(project)):
            return Effect(change)
    except InputError:  # it makes sense only together with another change
        return Effect(change)
    verdict, under_checks = verdict_of(project, progress)[0], None
    if math.isclose(verdict.pfm_avg, before.verdict.pfm_avg):
        worst = max((check.verdict.pfm_avg for check in checks_of(project, verdict)), default=verdict.pfm_avg)
        under_checks = None if math.isclose(worst, before.figure_under_checks) else worst
    levels = sil_changes(old.functions, rated_functions(project))
    moved = tuple(each for each in levels if each.old and each.new and each.old != each.new)
    return Effect(change, verdict.pfm_avg, under_checks, moved, cost_of(project) - old.cost)


def compare(
    old: Project, new: Project | Assessment, names: tuple[str, str] = ("Old", "New"), progress: Progress = no_progress
) -> Comparison:
    """`new` may be the full assessment of a project, where that is at hand."""
    before, after = _side(names[0], old, part_of(progress, 0, 0.3)), _side(names[1], new, part_of(progress, 0.3, 0.6))
    every = list(changes_between(old, after.project))
    effects = [Effect(change) for change in every if not change.is_wording]
    if base := before.assessment:
        steps = in_turn(part_of(progress, 0.6, 1), min(len(effects), _MOST_WORKED_OUT))
        effects[:_MOST_WORKED_OUT] = [_effect(e.change, before, base, s) for e, s in zip(effects, steps, strict=False)]

        def size(effect: Effect) -> tuple[float, int, bool, float]:
            figure = base.verdict.pfm_avg if effect.figure is None else effect.figure
            moves = 0.0 if math.isclose(figure, base.verdict.pfm_avg) else abs(figure - base.verdict.pfm_avg)
            return moves, len(effect.sil), effect.under_checks is not None, abs(effect.extra_cost)

        effects.sort(key=size, reverse=True)
    return Comparison(before, after, tuple(effects), tuple(change for change in every if change.is_wording))
