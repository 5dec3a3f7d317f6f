"""Availability must not be bought with safety: the limits within which no function's SIL falls.

A function's PFDavg and PFH are sums over its stages, so each is a limit on a sum, just as the target is.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.markov.linalg import Array, Indices
from engine.model import Project, Stage
from engine.studies.sil import PFD_BOUNDS, PFH_BOUNDS, FunctionSil, stage_sil

_MOST_REPAIRS = 3


class SilLimits:
    def __init__(self, project: Project, functions: Sequence[FunctionSil], options: Sequence[Sequence[Stage]]) -> None:
        """`options` has, for each counted stage, what it may become; the first is the stage as it is."""
        components, stages = project.components_by_id(), [stage for group in options for stage in group]
        rated = [stage_sil(stage, components, project.sil) for stage in stages] if functions else []
        sizes, counted = list(map(len, options)), [group[0].id for group in options]
        self.allowed = np.ones(len(stages), dtype=bool)
        """For each option, whether any design with it can keep every SIL."""
        starts, limits = np.cumsum([0, *sizes])[:-1], list[Array]()
        figures = {name: np.array([getattr(each, name) for each in rated]) for name in ("pfd_avg", "pfh", "cap")}
        for function in functions:
            used = np.isin(counted, [stage.id for stage in function.stages]).repeat(sizes)
            self.allowed &= ~used | (figures["cap"] >= max(function.sil_low_demand, function.sil_high_demand))
            for name, bounds, level in (
                ("pfd_avg", PFD_BOUNDS, function.sil_low_demand),
                ("pfh", PFH_BOUNDS, function.sil_high_demand),
            ):
                if level:
                    fixed = sum(getattr(stage, name) for stage in function.stages if stage.id not in counted)
                    shares = np.where(used, figures[name], 0.0) / (bounds[level - 1] - fixed)
                    least = np.minimum.reduceat(shares, starts)
                    self.allowed &= shares + least.sum() - least.repeat(sizes) < 1
                    limits.append(shares)
        self.allowed[starts] = True
        breakable = [row[self.allowed] for row in limits if np.maximum.reduceat(row * self.allowed, starts).sum() >= 1]
        self.shares = np.unique(np.array(breakable).reshape(len(breakable), self.allowed.sum()), axis=0)
        """(limit, allowed option): each option's share of each limit that some design would break."""

    @property
    def rules_out_any(self) -> bool:
        return not self.allowed.all() or len(self.shares) > 0

    def broken(self, rows: Indices) -> NDArray[np.bool_]:
        """(limit, design)"""
        return np.array([share[rows].sum(-1) >= 1 for share in self.shares], dtype=bool).reshape(
            len(self.shares), len(rows)
        )

    def repaired(self, rows: Indices, as_it_is: Indices) -> Indices:
        """The designs with each change that helps to break a limit undone. Any that still breaks one is dropped."""
        for _ in range(_MOST_REPAIRS):
            for share, breaks in zip(self.shares, self.broken(rows), strict=True):
                rows = np.where(breaks[:, None] & (share[rows] > share[as_it_is]), as_it_is, rows)
        return rows[~self.broken(rows).any(0)]
