"""The cheapest design that meets a bound.

Sums guide the search to a good design. Then every cheaper one that the continuous method does not rule out is tried,
which proves it the cheapest wherever those are few enough.
"""

import math
from collections.abc import Callable

import numpy as np

from engine.markov.linalg import Array, Indices
from engine.model.errors import Progress, in_turn, part_of
from engine.studies.assessment import Depth
from engine.studies.checks import CheckName
from engine.studies.improving.estimates import overlap
from engine.studies.improving.knapsack import cheapest
from engine.studies.improving.space import Found, Space

ALWAYS_PROVEN = 100_000
"""With no more designs than this, all that could be cheaper are tried, unless backups leave too many in doubt."""
_ROUNDS = 4
_ITEMS_TIMES_WIDTH = 1_000_000
_MOST_IN_DOUBT_IF_SMALL, _MOST_IN_DOUBT = 2000, 40
"""How many designs of one list are analysed before those that are likely to miss are passed over, with the proof."""
_NEAR_MISS = 1.01
_PATIENCE_IF_SMALL, _PATIENCE = 400, 10
"""How many designs may miss by a combination of checks before that is held against all, which forgoes the proof."""

Weights = Callable[[int, Indices], list[Array]]


class Search:
    def __init__(self, space: Space, bound: float) -> None:
        self._space, self._bound, self._small = space, bound, space.size <= ALWAYS_PROVEN
        self._patience = _PATIENCE_IF_SMALL if self._small else _PATIENCE
        self._most_in_doubt = _MOST_IN_DOUBT_IF_SMALL if self._small else _MOST_IN_DOUBT
        self.best: Found | None = None
        self.proven = True

    def run(self, progress: Progress) -> "Search":
        space, bound = self._space, self._bound
        plans, width = range(space.own_plan), max(200, _ITEMS_TIMES_WIDTH // max(len(space.options), 100))
        steps = in_turn(progress, len(plans) * (_ROUNDS + 2))
        near = {plan: space.safest(plan) for plan in plans}
        for turn in range(0 if self._small else _ROUNDS + 1):
            for plan in plans:
                # The sums are a little out, so the last round also tries what they only just refuse.
                limit, kept = (bound * _NEAR_MISS, width) if turn == _ROUNDS else (bound, width // 10)
                rows, _ = self._try(plan, space.likely_weights, near[plan], limit, kept, next(steps))
                near[plan] = rows[0] if len(rows) else near[plan]
        limit, kept = bound * overlap(bound), ALWAYS_PROVEN if self._small else width
        proofs = [self._try(plan, space.sure_weights, near[plan], limit, kept, next(steps))[1] for plan in plans]
        self.proven = all(proofs) and space.is_exact
        return self

    def _try(
        self, plan: int, weights: Weights, near: Indices, limit: float, width: int, progress: Progress
    ) -> tuple[Indices, bool]:
        """Accept the cheapest that meets the bound, of the designs that these sums allow. Gives those designs, and
        whether none was passed over. It starts again whenever the space has learnt something."""
        space = self._space
        below = self.best.cost - space.test_costs[plan] if self.best else math.inf
        while True:
            shares = [each / limit for each in weights(plan, near)]
            shares += [np.mean(shares, axis=0)] if len(shares) > 1 else []
            items = space.items(plan)
            rows, complete = cheapest(items, shares + space.sil_shares, below, width, part_of(progress, 0, 0.4))
            tried_all = self._accept_first(plan, rows, part_of(progress, 0.4, 1))
            if tried_all is not None:
                return rows, complete and tried_all

    def _accept_first(self, plan: int, rows: Indices, progress: Progress) -> bool | None:
        """Whether every design that might do was tried; None as soon as a refusal has taught the space something."""
        space, bound, tried_all = self._space, self._bound, True
        estimates, waiting = space.estimates(plan, rows, part_of(progress, 0, 0.8)), part_of(progress, 0.8, 0.8)
        likely_miss = bound  # the lowest estimate of a design that missed, where the estimates run low
        for count, index in enumerate(np.flatnonzero(estimates < bound * space.leeway(bound))):
            if count >= self._most_in_doubt and estimates[index] >= likely_miss:
                tried_all = False
                continue
            waiting(0)
            if space.learn_sil_limits(rows[index]):
                return None
            if space.sil.broken(rows[index][None]).any():
                continue
            found = space.found(plan, rows[index])
            if (missed := self._missed_under(found)) is None:
                self.best = found
                break
            likely_miss = likely_miss if missed else min(likely_miss, estimates[index])
            self._patience -= len(missed) > 1
            if (len(missed) <= 1 or self._patience < 0) and space.learn_checks(missed, waiting):
                return None
        return tried_all

    def _missed_under(self, found: Found) -> tuple[CheckName, ...] | None:
        """The checks whose changes make a design miss the bound: none for its own verdict. None where it is met."""
        space = self._space
        if space.own_figure(space.assessed(found, Depth.VERDICT)) >= self._bound:
            return ()
        checks = space.assessed(found, Depth.CHECKS).checks if space.under_checks else ()
        return next((check.made for check in checks if check.verdict.pfm_avg >= self._bound), None)
