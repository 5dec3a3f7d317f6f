"""All designs of a project, and what is known so far of which can be accepted.

A design is a test plan's index and a row with one option for each stage. The space starts with one set of estimates
and no limit on the SIL. Each time that a design is refused for a reason that these did not foresee, it learns that
reason, so the search pays only for the checks and the limits that matter.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from engine.editing.edits import tags_of
from engine.markov.linalg import Array, Indices
from engine.model import Project
from engine.model.errors import Progress, no_progress
from engine.studies import costs
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.batch import published_counts
from engine.studies.checks import EVERY_CHECK, CheckName
from engine.studies.improving.choices import options_of, plans_to_try
from engine.studies.improving.estimates import Estimates
from engine.studies.improving.knapsack import Items
from engine.studies.improving.sil_limits import SilLimits
from engine.studies.sil import rated_functions


class Found(NamedTuple):
    """One design."""

    cost: float
    plan: int
    row: Indices


class Space:
    def __init__(self, project: Project, progress: Progress, *, under_checks: bool, tests_only: bool) -> None:
        self.project, self.under_checks, self.stages = project, under_checks, project.counted_stages()
        self.plans = [*plans_to_try(project), project.profile]
        """The last is the project's own, which a design may not be free to choose."""
        grouped = options_of(project, all_locked=tests_only)
        self.size = math.prod(map(len, grouped)) * (len(self.plans) - 1)
        self.functions = rated_functions(project)
        kept = self.functions if project.planning.keep_sil else ()
        self.sil = SilLimits(project, kept, [[stage for _, stage in group] for group in grouped])
        allowed = iter(self.sil.allowed.tolist())
        grouped = [[pair for pair in group if next(allowed)] for group in grouped]
        self.options = [option for option, _ in itertools.chain(*grouped)]
        self._starts = np.cumsum([0, *(map(len, grouped) if grouped else [1])])  # an aggregate is one fixed option
        self.as_it_is = self._starts[:-1]

        stages = tuple(s.model_copy(update={"id": str(i)}) for i, (_, s) in enumerate(itertools.chain(*grouped)))
        groups = itertools.pairwise(self._starts.tolist())
        options = {stage.id: [str(i) for i in range(*group)] for stage, group in zip(self.stages, groups, strict=False)}
        functions = tuple(
            function.model_copy(update={"stages": tuple(each for key in function.stages for each in options[key])})
            for function in project.counted_functions()
        )
        self._pool = project.model_copy(update={"stages": stages, "functions": functions})
        planned = [project.model_copy(update={"profile": plan}) for plan in self.plans]
        self.test_costs = list(map(costs.tests_cost, planned))
        self._option_costs = list(map(self._costs_of_options, planned))

        self._needs_published = published_counts(project)
        self._estimates: dict[tuple[CheckName, ...], Estimates] = {}
        self._sil_limits: list[int] = []
        self._assessed: dict[tuple[int, bytes], Assessment] = {}
        self.is_exact = True
        """Whether all that was learnt holds for every design, so that nothing is ruled out that could be accepted."""
        self.learn_checks(EVERY_CHECK if under_checks else (), progress)

    def _costs_of_options(self, planned: Project) -> Array:
        """They depend on the test plan, which sets the length of the life and so how often a part is bought."""
        prices, changeover = costs.lifetime_prices(planned), planned.planning.changeover_cost
        return np.array([costs.stage_cost(stage, prices, changeover) for stage in self._pool.stages] or [0.0])

    @property
    def own_plan(self) -> int:
        return len(self.plans) - 1

    def learn_checks(self, checks: tuple[CheckName, ...], progress: Progress) -> bool:
        """Estimate designs with these changes too. False if they are already."""
        if checks in self._estimates:
            return False
        needs_published = self._needs_published and not checks
        self._estimates[checks] = Estimates(
            self._pool, self._starts, self.plans, checks, progress, needs_published=needs_published
        )
        self.is_exact &= len(checks) <= 1 or checks == EVERY_CHECK  # any other combination is one design's own
        return True

    def learn_sil_limits(self, row: Indices) -> bool:
        """Keep designs within the limits that this one breaks. False if there is none to add."""
        broken = [
            limit for limit in np.flatnonzero(self.sil.broken(row[None])).tolist() if limit not in self._sil_limits
        ]
        self._sil_limits += broken
        return bool(broken)

    @property
    def sil_shares(self) -> list[Array]:
        return list(self.sil.shares[self._sil_limits])

    def items(self, plan: int) -> Items:
        numbers = np.array([*(each.kinds for each in self._estimates.values()), *self.sil_shares], dtype=float)
        kinds = np.unique(numbers, axis=1, return_inverse=True)[1].ravel()
        marks = np.random.default_rng(1).integers(2**50, size=len(kinds))[kinds]
        return Items(self._starts, self._option_costs[plan], marks)

    def costs(self, plan: int, rows: Indices) -> Array:
        return self._option_costs[plan][rows].sum(-1) + self.test_costs[plan]

    def found(self, plan: int, row: Indices) -> Found:
        return Found(float(self.costs(plan, row)), plan, row)

    def estimates(self, plan: int, rows: Indices, progress: Progress = no_progress) -> Array:
        return np.max([each.of(plan, rows, progress) for each in self._estimates.values()], axis=0)

    def leeway(self, bound: float) -> float:
        """By what factor an estimate can exceed a figure that is below `bound`."""
        return max(each.leeway(bound) for each in self._estimates.values())

    def sure_weights(self, plan: int, near: Indices) -> list[Array]:
        return [weights for each in self._estimates.values() for weights in each.sure_weights(plan, near)]

    def likely_weights(self, plan: int, near: Indices) -> list[Array]:
        return [weights for each in self._estimates.values() for weights in each.likely_weights(plan, near)]

    def safest(self, plan: int) -> Indices:
        """The design with the lowest figure, as far as the sums can tell."""
        groups = list(itertools.pairwise(self._starts.tolist()))

        def lightest(weights: Array) -> Indices:
            return np.array([start + weights[start:end].argmin() for start, end in groups])

        rows = [lightest(next(iter(self._estimates.values())).continuous_weights(plan, self.as_it_is)[0])]
        for _ in range(2):
            weights = self.likely_weights(plan, rows[-1])
            rows += map(lightest, [*weights, np.mean(weights, axis=0)])
        fit = self.sil.repaired(np.array([*rows, self.as_it_is]), self.as_it_is)
        return fit[int(self.estimates(plan, fit).argmin())] if len(fit) else self.as_it_is

    def assessed(self, found: Found, depth: Depth, progress: Progress = no_progress) -> Assessment:
        """The design as a project, with its full analysis."""
        key = found.plan, found.row.tobytes()
        if key not in self._assessed:
            self._assessed[key] = assess(self._design(found), depth=Depth.VERDICT)
        self._assessed[key] = self._assessed[key].deepened(depth, progress)
        return self._assessed[key]

    def _design(self, found: Found) -> Project:
        project, taken = self.project, tags_of(self.project)
        chosen = zip(self.stages, found.row.tolist(), strict=False)
        new = {stage.id: self.options[item].applied_to(stage, project.profile, taken) for stage, item in chosen}
        return project.replace(stages=[new.get(s.id, s) for s in project.stages], profile=self.plans[found.plan])

    def own_figure(self, assessment: Assessment) -> float:
        """The verdict's figure; infinite where a method that decides today's verdict stops applying."""
        return math.inf if self._needs_published and not assessment.analysis.published else assessment.verdict.pfm_avg

    def judged(self, assessment: Assessment) -> float:
        """The figure that must meet the target: that one, or the worst of it and all its checks."""
        return max(self.own_figure(assessment), assessment.figure_under_checks if self.under_checks else 0.0)
