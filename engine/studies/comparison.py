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

_MOST_WORKED_OUT, _FEWEST_WORKED_OUT, _CHANGES_TIMES_STAGES = 500, 50, 50_000
"""Each change takes an analysis, so a long chain has fewer of them worked out."""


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
    worked_out: bool = True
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
    def not_worked_out(self) -> int:
        """How many changes were too many to work out. They are those that seemed to matter least."""
        return sum(not effect.worked_out for effect in self.effects)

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
    assert change.alone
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
    return Effect(change, verdict.pfm_avg, True, under_checks, moved, cost_of(project) - old.cost)


def _what_matters_first(changes: list[Change], old: Side, new: Side) -> list[Change]:
    """By what became of the stages that each touches, which both assessments know already.

    A change to the whole project or a function leads, as do revised rates. Then come those to a stage whose cap
    moved a SIL, then the rest by how far their stages' own figures moved. Among equals the larger change leads.
    """
    before, after = (side.assessment.analysis.stage_figures if side.assessment else {} for side in (old, new))
    moved = {each.name for each in sil_changes(old.functions, new.functions) if each.old != each.new}
    caps = [{s.id: s.cap for f in side.functions if f.name in moved for s in f.stages} for side in (old, new)]
    capping = {key for key, cap in caps[1].items() if cap != caps[0].get(key)}

    def weight(change: Change) -> tuple[bool, bool, float, float]:
        stages = change.stages or ((change.name,) if change.subject == "stage" else ())
        shift = sum(abs(after.get(stage, 0.0) - before.get(stage, 0.0)) for stage in stages)
        is_number = all(isinstance(value, int | float) for value in (change.old, change.new))
        is_wide = change.subject in ("project", "function") or "revised" in change.path
        return is_wide, not capping.isdisjoint(stages), shift, abs(change.new - change.old) if is_number else math.inf

    return sorted(changes, key=weight, reverse=True)


def _effects(changes: list[Change], old: Side, new: Side, progress: Progress) -> list[Effect]:
    """The largest first."""
    if not (base := old.assessment):
        return list(map(Effect, changes))
    stages, figure = len(old.project.counted_stages()) or 1, base.verdict.pfm_avg
    most = max(_FEWEST_WORKED_OUT, min(_MOST_WORKED_OUT, _CHANGES_TIMES_STAGES // stages))
    moving = _what_matters_first([change for change in changes if change.alone], old, new)
    steps = in_turn(progress, len(moving[:most]))
    effects = [_effect(change, old, base, step) for change, step in zip(moving, steps, strict=False)]

    def size(effect: Effect) -> tuple[float, int, bool, float]:
        moves = 0.0 if effect.figure is None or math.isclose(effect.figure, figure) else abs(effect.figure - figure)
        return moves, len(effect.sil), effect.under_checks is not None, abs(effect.extra_cost)

    return [
        *sorted(effects, key=size, reverse=True),
        *(Effect(change, worked_out=False) for change in moving[most:]),
        *(Effect(change, figure) for change in changes if not change.alone),
    ]


def compare(
    old: Project, new: Project | Assessment, names: tuple[str, str] = ("Old", "New"), progress: Progress = no_progress
) -> Comparison:
    """`new` may be the full assessment of a project, where that is at hand."""
    before, after = _side(names[0], old, part_of(progress, 0, 0.3)), _side(names[1], new, part_of(progress, 0.3, 0.6))
    every = list(changes_between(old, after.project))
    effects = _effects([c for c in every if not c.is_wording], before, after, part_of(progress, 0.6, 1))
    return Comparison(before, after, tuple(effects), tuple(change for change in every if change.is_wording))
