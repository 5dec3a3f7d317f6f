"""Every option solved once for each test plan, from which thousands of designs are estimated at once.

A design is a test plan's index and a row with one option for each stage. Only a full assessment accepts one.
"""

from collections.abc import Sequence

import numpy as np

from engine.markov import continuous, life, published
from engine.markov.linalg import Array, Indices
from engine.markov.scenarios import Scenarios
from engine.markov.system import AGGREGATE, System
from engine.markov.trajectory import life_of
from engine.model import Profile, Project
from engine.model.errors import Progress, no_progress
from engine.studies.analysis import published_decides
from engine.studies.checks import CheckName, under

_MOST_MISSIONS = 3
_DESIGNS_AT_ONCE = 4096


class Estimates:
    """The verdict's figure of any design, with the changes of some checks made."""

    def __init__(
        self,
        pool: Project,
        starts: Indices,
        plans: Sequence[Profile],
        checks: Sequence[CheckName],
        progress: Progress,
        *,
        needs_published: bool,
    ) -> None:
        """`pool` has all the options as its stages, and `starts` says where those of each stage begin."""
        self._starts, self._needs_published = starts, needs_published
        judged, bare = under(pool, checks), pool.model_copy(update={"stages": (), "components": ()})
        self._profiles = [under(bare.model_copy(update={"profile": plan}), checks).profile for plan in plans]
        self._method = "continuous" if pool.active_timeline else judged.verdict_method
        system, ids = System.of(judged), [stage.id for stage in pool.stages] or [AGGREGATE]
        place = {key: index for index, key in enumerate(ids)}
        self._q, self.kinds = np.empty((len(ids), 7, 7)), np.empty(len(ids), dtype=np.int64)
        """`kinds` is equal for options that have the same numbers."""
        for batch, each in zip(system.batches, system.stage_q, strict=True):
            for members, q in zip(batch.members, each[0], strict=True):
                alike = [place[key] for key in members]
                self._q[alike], self.kinds[alike] = q, alike[0]
        self._alone = self._solve(judged, system, ids, progress)
        """(test plan, mission, option): the continuous figure of each option alone."""

    def _solve(self, judged: Project, system: System, ids: list[str], progress: Progress) -> Array:
        if judged.active_timeline:
            figures = life.evaluate(system, life_of(judged), progress)
        else:
            names = ("test_interval_days", "standby_days", "coverage")
            columns = {name: [getattr(profile, name) for profile in self._profiles] for name in names}
            figures = continuous.evaluate(system, Scenarios(judged.profile, columns), progress, by_stage=True)
        alone = np.array([figures.by_stage[key] for key in ids]).T
        return np.array([alone] * len(self._profiles)) if judged.active_timeline else alone[:, None]

    def _published(self, plan: int, q: Array) -> Array:
        return published.evaluate(q, Scenarios(self._profiles[plan], {"variant": np.arange(len(q))})).pfm_avg

    def of(self, plan: int, rows: Indices, progress: Progress = no_progress) -> Array:
        """Never too low, and at most by `overlap` too high; infinite where a method that is needed lapses."""
        figures = np.empty(len(rows))
        for start in range(0, len(rows), _DESIGNS_AT_ONCE):
            progress(start / len(rows))
            part = rows[start : start + _DESIGNS_AT_ONCE]
            summed = sum(self._alone[plan][:, column] for column in part.T).max(0)  # type: ignore[union-attr]
            if self._method != "continuous":
                other = self._published(plan, np.asarray(sum(self._q[column] for column in part.T)))
                summed = np.where(published_decides(self._method, other, summed), other, summed)
                summed[np.isnan(other) & self._needs_published] = np.inf
            figures[start : start + len(part)] = summed
        return figures

    def continuous_weights(self, plan: int, near: Indices) -> list[Array]:
        """Each option's figure in the missions that are worst for the design `near`."""
        alone = self._alone[plan]
        return list(alone[np.argsort(-alone[:, near].sum(1))[:_MOST_MISSIONS]])

    def sure_weights(self, plan: int, near: Indices) -> list[Array]:
        """Those whose sum any design that meets a bound keeps within it, but for the `overlap`."""
        return [] if self._method == "published" else self.continuous_weights(plan, near)

    def likely_weights(self, plan: int, near: Indices) -> list[Array]:
        """Those, and the published figure as a sum that is exact for `near` and for any one change to it."""
        weights = self.sure_weights(plan, near)
        if self._method != "continuous":
            others = self._q[near].sum(0) - self._q[near].repeat(np.diff(self._starts), axis=0)
            swapped = self._published(plan, others + self._q)
            if not np.isnan(own := swapped[near[0]]):
                weights.append(np.nan_to_num(swapped, nan=1.0) - own + own / len(near))
        return weights or self.continuous_weights(plan, near)


def overlap(bound: float) -> float:
    """By how much a sum over the stages can exceed a continuous figure that is below `bound`.

    The sum counts twice that two stages have both stopped. That is at most half the chance of being blocked at the
    end of the mission, which is at most four times its average, since no stage takes more than three faults.
    """
    return 1 + 2.5 * bound
