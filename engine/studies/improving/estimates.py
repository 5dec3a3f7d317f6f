"""Every option solved once for each test plan, from which thousands of designs are estimated at once.

A design is a test plan's index and a row with one option for each stage. Only a full assessment accepts one.

Stages in series add up. With backups, each section's sum goes through the structure, for the wait and for the mission.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.markov import continuous, life, published
from engine.markov.linalg import NUMBERS_AT_ONCE, Array, Indices, log_complement
from engine.markov.scenarios import Scenarios
from engine.markov.structure import IN_SERIES
from engine.markov.system import AGGREGATE, System
from engine.markov.trajectory import life_of
from engine.model import Profile, Project
from engine.model.classes import MSIL_BOUNDS
from engine.model.errors import Progress, no_progress
from engine.studies.analysis import published_decides
from engine.studies.checks import CheckName, under

_MOST_MISSIONS = 3
_DESIGNS_AT_ONCE = 4096
_END_OVER_AVERAGE = 5
"""The most that a stage's chance of a stop can be over its average in a mission, since none takes over four faults."""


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
        """`pool` has all the options as its stages, each in its stage's functions. `starts` says where those of each
        stage begin."""
        self._starts, self._needs_published = starts, needs_published
        judged, bare = under(pool, checks), pool.model_copy(update={"stages": (), "components": ()})
        self._profiles = [under(bare.model_copy(update={"profile": plan}), checks).profile for plan in plans]
        self._method = "continuous" if pool.active_timeline else judged.verdict_method
        system, ids = System.of(judged), [stage.id for stage in pool.stages] or [AGGREGATE]
        place = {key: index for index, key in enumerate(ids)}
        self._structure, self._sections = system.structure, system.structure.sections(ids)
        self._q, self.kinds = np.empty((len(ids), 7, 7)), self._sections * len(ids)
        """`kinds` is equal for options that have the same numbers and the same place in the structure."""
        for batch, each in zip(system.batches, system.stage_q, strict=True):
            for members, q in zip(batch.members, each[0], strict=True):
                alike = [place[key] for key in members]
                self._q[alike] = q
                self.kinds[alike] += alike[0]
        self._q[~self._structure.is_primary[self._sections]] = 0
        self._parts = self._solve(judged, system, ids, progress)
        """(test plan, mission, option, 2): the waiting and the mission part of each option alone."""
        self._alone = self._parts.sum(-1)

    def _solve(self, judged: Project, system: System, ids: list[str], progress: Progress) -> Array:
        if judged.active_timeline:
            figures = life.evaluate(system, life_of(judged), progress)
        else:
            names = ("test_interval_days", "standby_days", "coverage")
            columns = {name: [getattr(profile, name) for profile in self._profiles] for name in names}
            figures = continuous.evaluate(system, Scenarios(judged.profile, columns), progress, by_stage=True)
        alone = np.array([figures.by_stage[key] for key in ids]).swapaxes(0, 1)
        return np.array([alone] * len(self._profiles)) if judged.active_timeline else alone[:, None]

    def _published(self, plan: int, q: Array) -> Array:
        return published.evaluate(q, Scenarios(self._profiles[plan], {"variant": np.arange(len(q))})).pfm_avg

    def _logs(self, plan: int, rows: Indices) -> Array:
        """(section, mission, design, 2), as the structure takes them."""
        parts = self._parts[plan]
        logs = np.zeros((self._structure.size, len(parts), len(rows), 2))
        for column in rows.T:
            logs[self._sections[column[0]]] += log_complement(parts[:, column])
        return logs

    def _continuous(self, plan: int, rows: Indices) -> Array:
        """(mission, design)"""
        if self._structure.levels:
            return self._structure.blocked(self._logs(plan, rows)).sum(-1)
        return np.asarray(sum(self._alone[plan][:, column] for column in rows.T))

    def leeway(self, bound: float) -> float:
        """With backups, the averages of the stages that they concern hide how those stop together. That is an error
        of no more than the chance that any of them has stopped at the end."""
        highest = np.maximum.reduceat(self._parts[..., 1].max((0, 1)), self._starts[:-1])
        any_stopped = _END_OVER_AVERAGE * highest[self._sections[self._starts[:-1]] != IN_SERIES].sum()
        return overlap(bound) / (1 - any_stopped) if any_stopped < 1 else math.inf

    def of(self, plan: int, rows: Indices, progress: Progress = no_progress) -> Array:
        """At most by `leeway` too high, and too low only with backups. Infinite where a needed method lapses."""
        figures = np.empty(len(rows))
        at_once = max(1, min(_DESIGNS_AT_ONCE, NUMBERS_AT_ONCE // (self._structure.size * len(self._parts[plan]))))
        for start in range(0, len(rows), at_once):
            progress(start / len(rows))
            part = rows[start : start + at_once]
            summed = self._continuous(plan, part).max(0)
            if self._method != "continuous":
                other = self._published(plan, np.asarray(sum(self._q[column] for column in part.T)))
                summed = np.where(published_decides(self._method, other, summed), other, summed)
                summed[np.isnan(other) & self._needs_published] = np.inf
            figures[start : start + len(part)] = summed
        return figures

    def _worst_missions(self, plan: int, near: Indices) -> Indices:
        return np.argsort(-self._continuous(plan, near[None])[:, 0])[:_MOST_MISSIONS]

    def continuous_weights(self, plan: int, near: Indices) -> list[Array]:
        """Each option's figure in the missions that are worst for the design `near`."""
        return list(self._alone[plan][self._worst_missions(plan, near)])

    def sure_weights(self, plan: int, near: Indices) -> list[Array]:
        """Those whose sum any design that meets a bound keeps within it, but for the `overlap`."""
        if self._method == "published":
            return []
        return [weights * self._least_shares for weights in self.continuous_weights(plan, near)]

    @cached_property
    def _least_shares(self) -> Array:
        """The share of each option's figure that counts even if no backup ever stops.

        That is the chance of a failed take-over. It is cut by the overlap among the stages behind it, which may
        together be so much likelier to stop than the equipment is to be blocked.
        """
        shares = self._structure.importance(np.zeros((self._structure.size, 1)))[:, 0]
        at_end = _END_OVER_AVERAGE * max(MSIL_BOUNDS.values()) / np.maximum(shares, 1e-9)
        shares[1:] *= np.where(at_end < 1, at_end / -log_complement(at_end), 0)[1:]
        return shares[self._sections]

    def _slopes(self, plan: int, near: Indices) -> list[Array]:
        """With backups: the continuous figure as a sum that is exact for `near`, and nearly so close to it."""
        weights, logs = [], self._logs(plan, near[None])[:, :, 0]
        for mission in self._worst_missions(plan, near):
            rises = (self._parts[plan, mission] * self._structure.importance(logs[:, mission])[self._sections]).sum(-1)
            weights.append(rises + (self._structure.blocked(logs[:, mission]).sum() - rises[near].sum()) / len(near))
        return weights

    def likely_weights(self, plan: int, near: Indices) -> list[Array]:
        """Sums that follow each method's figure at `near`. The published one is exact for any one change to it."""
        weights = self.sure_weights(plan, near)
        if weights and self._structure.levels:
            weights = self._slopes(plan, near)
        if self._method != "continuous":
            others = self._q[near].sum(0) - self._q[near].repeat(np.diff(self._starts), axis=0)
            swapped = self._published(plan, others + self._q)
            if not np.isnan(own := swapped[near[0]]):
                weights.append(np.nan_to_num(swapped, nan=1.0) - own + own / len(near))
        return weights or self.continuous_weights(plan, near)


def overlap(bound: float) -> float:
    """By how much a sum over the stages can exceed a continuous figure that is below `bound`.

    The sum counts twice that two stages have both stopped. That is at most half the chance of being blocked at the
    end of the mission, which is at most `_END_OVER_AVERAGE` times its average. There is a little to spare.
    """
    return 1 + 0.6 * _END_OVER_AVERAGE * bound
