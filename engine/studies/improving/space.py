"""All designs of a project, with each stage's option solved once for each test plan.

A design is a test plan's index and a row with one item for each stage. From the items' own figures this estimates
thousands of designs at once; only a full analysis accepts one.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from engine.editing.edits import tags_of
from engine.markov import continuous, life, published
from engine.markov.linalg import Array, Indices
from engine.markov.scenarios import Scenarios
from engine.markov.system import System
from engine.markov.trajectory import life_of
from engine.model import Project
from engine.model.chain import Function
from engine.model.errors import Progress, no_progress
from engine.studies.analysis import published_decides
from engine.studies.batch import published_counts
from engine.studies.checks import CheckName, under
from engine.studies.improving.choices import options_of, own_testing, stage_cost, testings_of
from engine.studies.improving.knapsack import Items

CAUTIOUS: tuple[CheckName, ...] = ("switchover", "last_day", "beta")
"""The checks that a design can be asked to pass, all at once."""
_MOST_MISSIONS = 3
_DESIGNS_AT_ONCE = 4096


class Space:
    def __init__(self, project: Project, checks: Sequence[CheckName], progress: Progress) -> None:
        self.project, self.checks, self.stages = project, checks, project.counted_stages()
        self.testings = [*testings_of(project), own_testing(project)]
        """The last is the project's own, which a design may not be free to choose."""
        components = project.components_by_id()
        grouped = options_of(self.stages, components)
        self.options = [option for group in grouped for option, _ in group]
        self.size = math.prod(map(len, grouped)) * (len(self.testings) - 1)
        self.needs_published = published_counts(project)
        self._has_published = project.verdict_method != "continuous" and not project.active_timeline
        self._profiles = [under(testing.applied_to(project), checks).profile for testing in self.testings]

        stages = tuple(s.model_copy(update={"id": str(i)}) for i, (_, s) in enumerate(itertools.chain(*grouped)))
        together = Function(name="all", stages=tuple(stage.id for stage in stages))
        judged = under(project.model_copy(update={"stages": stages, "functions": (together,)}), checks)
        system = System.of(judged)
        self._q, marks, random = (
            np.empty((len(stages), 7, 7)),
            np.empty(len(stages), dtype=np.int64),
            np.random.default_rng(1),
        )
        for batch, each in zip(system.batches, system.stage_q, strict=True):
            for ids, q in zip(batch.members, each[0], strict=True):
                self._q[list(map(int, ids))], marks[list(map(int, ids))] = q, random.integers(2**50)
        costs = np.array([stage_cost(stage, components) for stage in stages])
        self.items = Items(np.cumsum([0, *map(len, grouped)]), costs, marks)
        self._alone = self._solve(system, progress)
        """(test plan, mission, item): the continuous figure of each option alone."""

    def _solve(self, system: System, progress: Progress) -> Array:
        if self.project.active_timeline:
            figures = life.evaluate(system, life_of(self.project), progress)
        else:
            columns = {
                name: [getattr(p, name) for p in self._profiles]
                for name in ("test_interval_days", "standby_days", "coverage")
            }
            figures = continuous.evaluate(system, Scenarios(self.project.profile, columns), progress, by_stage=True)
        alone = np.array([figures.by_stage[str(item)] for item in range(len(self.options))]).T
        return np.array([alone] * len(self.testings)) if self.project.active_timeline else alone[:, None]

    @property
    def as_it_is(self) -> Indices:
        return self.items.starts[:-1]

    def costs(self, testing: int, rows: Indices) -> Array:
        return self.items.costs[rows].sum(-1) + self.testings[testing].cost

    def design(self, testing: int, row: Indices) -> Project:
        taken = tags_of(self.project)
        changed = {
            s.id: self.options[item].applied_to(s, taken) for s, item in zip(self.stages, row.tolist(), strict=True)
        }
        return self.testings[testing].applied_to(
            self.project.replace(stages=[changed.get(s.id, s) for s in self.project.stages])
        )

    def _published(self, testing: int, q: Array) -> Array:
        return published.evaluate(q, Scenarios(self._profiles[testing], {"variant": np.arange(len(q))})).pfm_avg

    def estimates(self, testing: int, rows: Indices, progress: Progress = no_progress) -> Array:
        """The verdict's figures, never too low and at most by `overlap` too high; infinite where a method lapses."""
        figures = np.empty(len(rows))
        for start in range(0, len(rows), _DESIGNS_AT_ONCE):
            progress(start / len(rows))
            part = rows[start : start + _DESIGNS_AT_ONCE]
            summed = sum(self._alone[testing][:, column] for column in part.T).max(0)  # type: ignore[union-attr]
            if self._has_published:
                other = self._published(testing, np.asarray(sum(self._q[column] for column in part.T)))
                summed = np.where(published_decides(self.project.verdict_method, other, summed), other, summed)
                summed[np.isnan(other) & self.needs_published] = np.inf
            figures[start : start + len(part)] = summed
        return figures

    def continuous_weights(self, testing: int, near: Indices) -> list[Array]:
        """Each item's figure in the missions that are worst for the design `near`."""
        alone = self._alone[testing]
        return list(alone[np.argsort(-alone[:, near].sum(1))[:_MOST_MISSIONS]])

    def sure_weights(self, testing: int, near: Indices) -> list[Array]:
        """Those whose sum any design that meets a bound keeps within it, but for the `overlap`."""
        return (
            []
            if self.project.verdict_method == "published" and self._has_published
            else self.continuous_weights(testing, near)
        )

    def likely_weights(self, testing: int, near: Indices) -> list[Array]:
        """Those, and the published figure as a sum that is exact for `near` and for any one change to it."""
        weights = self.sure_weights(testing, near)
        if self._has_published:
            others = self._q[near].sum(0) - self._q[near].repeat(np.diff(self.items.starts), axis=0)
            swapped = self._published(testing, others + self._q)
            if not np.isnan(own := swapped[near[0]]):
                weights.append(np.nan_to_num(swapped, nan=1.0) - own + own / len(near))
        return weights or self.continuous_weights(testing, near)


def overlap(bound: float) -> float:
    """By how much a sum over the stages can exceed a continuous figure that is below `bound`.

    The sum counts twice that two stages have both stopped. That is at most half the chance of being blocked at the
    end of the mission, which is at most four times its average, since no stage takes more than three faults.
    """
    return 1 + 2.5 * bound
