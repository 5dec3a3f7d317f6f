"""Budgets: how good some parts must be, or how bad they may be, for the target to be met."""

import math
from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from engine.editing.options import with_swaps
from engine.editing.provenance import provenance_of
from engine.editing.purchasing import offers_for
from engine.model import Component, InputError, Project
from engine.model.errors import Progress, no_progress, part_of
from engine.service.factors import with_factors_kept
from engine.studies.analysis import analyse, vouched_figure
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.bracketing import narrowed
from engine.studies.checks import checks_of
from engine.studies.contributions import contributions
from engine.studies.results import Analysis
from engine.studies.sil import rated_functions, sil_changes
from engine.studies.variations import changed, scaled

WIDEST_BUDGET = 1000.0
PERFECT = 1e-9
"""The factor that stands for a part that never fails."""
_STEP = 1.0001


@dataclass(frozen=True)
class Budget:
    own: Analysis
    """Of the project as it stands."""
    parts: tuple[Component, ...]
    under_checks: bool
    factor: float | None
    """By which all of `parts` can be scaled. None where even perfect parts would miss the target."""
    limited_by: Literal["target", "sil", "range"] = "target"
    at_the_limit: Assessment | None = None
    """Of the project with the parts scaled, and marked as requirements."""
    figure_if_new: float | None = None
    """Where it is worse than that: the figure with new parts at the limits, which lose the old ones' kind factors."""
    instead: "Budget | None" = None
    """Where there is no factor: the budget of the fewest largest contributors that have one."""

    @property
    def limits(self) -> tuple[Component, ...]:
        """The worst that each part may be."""
        return tuple(scaled(part, self.factor) for part in self.parts) if self.factor else ()


def usually_to_buy(project: Project) -> list[str]:
    """The ids of the requirements and of the parts with offers; else of those with no maker's data; else of all."""
    parts = project.counted_components()
    asked = [part for part in parts if part.is_requirement or offers_for(project, part)]
    return [part.id for part in asked or [part for part in parts if provenance_of(part) != "maker"] or parts]


class Scaling:
    """A project whose parts can be scaled, and whether it then meets its target."""

    def __init__(self, own: Analysis, under_checks: bool, progress: Progress) -> None:
        self.own, self._under_checks, self._waiting = own, under_checks, part_of(progress, 0, 0)
        self._project = with_factors_kept(own.project, even_if_rates_change=True)

    def project_at(self, keys: Collection[str], factor: float) -> Project:
        components = self._project.components
        return changed(self._project, components=tuple(scaled(c, factor) if c.id in keys else c for c in components))

    def excess(self, keys: Collection[str], factor: float) -> float:
        """Of the figure over the target's bound."""
        self._waiting(0)
        figure = vouched_figure(project := self.project_at(keys, factor), self.own, self._waiting)
        if self._under_checks and math.isfinite(figure):
            checks = checks_of(project, replace(self.own.verdict, pfm_avg=figure), self._waiting)
            figure = checks[-1].verdict.pfm_avg if checks else figure
        return figure - self.own.verdict.bound

    def greatest_factor(self, keys: Collection[str]) -> float | None:
        """The greatest that was found to meet the target. Powers of ten are tried outwards from 1."""
        last = 1.0, self.excess(keys, 1.0)
        is_met = last[1] < 0
        if not is_met and self.excess(keys, PERFECT) >= 0:
            return None
        for factor in (10.0, 100.0, WIDEST_BUDGET) if is_met else (0.1, 0.01, 1e-3, 1e-5, 1e-7, PERFECT):
            if ((point := (factor, self.excess(keys, factor)))[1] < 0) != is_met:
                return narrowed(lambda between: self.excess(keys, between), min(last, point), max(last, point), _STEP)[
                    0
                ][0]
            last = point
        return WIDEST_BUDGET

    def keeping_every_sil(self, keys: Collection[str], factor: float) -> float:
        """`factor`, or the greatest below it at which no function's SIL falls."""
        if factor <= 1 or not self.own.project.planning.keep_sil:
            return factor
        before = rated_functions(self.own.project)

        def falls(factor: float) -> float:
            after = rated_functions(self.project_at(keys, factor))
            return math.inf if any(change.falls for change in sil_changes(before, after)) else -math.inf

        return factor if falls(factor) < 0 else narrowed(falls, (1.0, -math.inf), (factor, math.inf), _STEP)[0][0]

    def fewest_largest(self, factor: float, among: Collection[str] | None = None) -> list[str]:
        """The fewest largest contributors that meet the target when they are scaled by `factor`; else all of them."""
        ranked = [
            item.key for item in contributions(self.own, self._waiting).components if not among or item.key in among
        ]
        counts = range(1, len(ranked))
        return ranked[: bisect_left(counts, True, key=lambda count: self.excess(ranked[:count], factor) < 0) + 1]


def _budget(scaling: Scaling, keys: Sequence[str], under_checks: bool, progress: Progress) -> Budget:
    components = scaling.own.project.components_by_id()
    found = Budget(scaling.own, tuple(components[key] for key in keys), under_checks, None)
    if (widest := scaling.greatest_factor(keys)) is None:
        return found
    project = scaling.project_at(keys, factor := scaling.keeping_every_sil(keys, widest))
    marked = tuple(changed(c, rates_from="requirement") if c.id in keys else c for c in project.components)
    at_the_limit = assess(changed(project, components=marked), progress, Depth.CHECKS)
    new = {key: changed(components[key], environments=None) for key in keys}
    if_new = vouched_figure(with_swaps(project, new, locked_too=True), scaling.own)
    return replace(
        found,
        factor=factor,
        limited_by="sil" if factor < widest else "range" if factor == WIDEST_BUDGET else "target",
        at_the_limit=at_the_limit,
        figure_if_new=if_new if if_new > at_the_limit.verdict.pfm_avg * (1 + 1e-9) else None,
    )


def budget(
    project: Project, keys: Sequence[str] | None = None, under_checks: bool = False, progress: Progress = no_progress
) -> Budget:
    """Of the components with these ids, or of all that are counted."""
    if project.aggregate:
        raise InputError("An aggregate estimate has no parts to budget for. Draw the control chain first.", "aggregate")
    scaling = Scaling(analyse(project, part_of(progress, 0, 0.1)), under_checks, part_of(progress, 0.4, 0.4))
    keys = list(dict.fromkeys(keys or (component.id for component in project.counted_components())))
    found = _budget(scaling, keys, under_checks, part_of(progress, 0.6, 0.8))
    if found.factor:
        return found
    instead = _budget(scaling, scaling.fewest_largest(PERFECT), under_checks, part_of(progress, 0.8, 1))
    return replace(found, instead=instead if instead.factor else None)
