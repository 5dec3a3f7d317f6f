"""Suppliers' offers, each judged by a full analysis of the project with it in the place of the part asked for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.editing.merging import with_components
from engine.editing.options import with_swaps
from engine.editing.purchasing import completed, is_offer, name_asked_for, offers_for
from engine.model import Component, Project
from engine.model.errors import Progress, in_turn, no_progress
from engine.service.factors import with_factors_kept
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.batch import published_counts
from engine.studies.sil import rated_functions, sil_changes


@dataclass(frozen=True)
class JudgedOffer:
    part: Component
    """The one in use."""
    offer: Component
    """As its supplier states it. In the row of the part in use, it is that part."""
    alone: Assessment
    together: Assessment | None = None
    """With the best offers for the other parts too, where any of those is better than the part in use."""
    lowers_a_sil: bool = False
    silences_a_method: bool = False
    """The published method has a say in today's verdict, and stops applying with this offer."""


@dataclass(frozen=True)
class Offers:
    rows: tuple[JudgedOffer, ...]
    """For each part that has offers: itself, then its offers from the lowest figure to the highest."""
    orphans: tuple[Component, ...]
    """Offers for a part that the chain does not have."""


def with_offers(project: Project, choices: Iterable[tuple[Component, Component]]) -> Project:
    """Each part gives way to its offer in every stage, by the rules of the search for a design."""
    swaps = {part.id: completed(project, part, offer) for part, offer in choices if offer is not part}
    return with_swaps(with_components(with_factors_kept(project), swaps.values()), swaps, locked_too=True)


def judge_offers(project: Project, progress: Progress = no_progress) -> Offers:
    parts = project.counted_components()
    asked = [(part, offers) for part in parts if (offers := offers_for(project, part))]
    names = set(map(name_asked_for, parts))
    orphans = tuple(c for c in project.components if is_offer(c) and c.offered_for not in names)
    if not asked:
        return Offers((), orphans)
    steps = in_turn(progress, 2 * sum(len(offers) + 1 for _, offers in asked))
    today, functions = assess(project, depth=Depth.CHECKS), rated_functions(project)
    needs_published = published_counts(project)

    def judged(part: Component, offer: Component) -> JudgedOffer:
        found = assess(with_offers(project, [(part, offer)]), next(steps), Depth.CHECKS)
        falls = any(change.falls for change in sil_changes(functions, rated_functions(found.project)))
        return JudgedOffer(part, offer, found, None, falls, needs_published and not found.analysis.published)

    def figure(row: JudgedOffer) -> float:
        return row.alone.verdict.pfm_avg

    def together(row: JudgedOffer) -> JudgedOffer:
        others = [(other.part, other.offer) for other in best if other.part is not row.part]
        if not others:
            return row
        return replace(
            row, together=assess(with_offers(project, [(row.part, row.offer), *others]), next(steps), Depth.CHECKS)
        )

    groups = [
        [JudgedOffer(part, part, today), *sorted((judged(part, o) for o in offers), key=figure)]
        for part, offers in asked
    ]
    fit = ([row for row in group if not (row.lowers_a_sil or row.silences_a_method)] for group in groups)
    best = [row for group in fit if (row := min(group, key=figure)).offer is not row.part]
    return Offers(tuple(together(row) for group in groups for row in group), orphans)
