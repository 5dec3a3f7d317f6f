"""The parts that stand for a purchase: the requirement that is put to suppliers, and the offers that come back.

Both name, in `offered_for`, the part whose place they would take.
"""

from collections.abc import Sequence

from engine.editing.merging import with_components
from engine.editing.provenance import with_start_failure
from engine.model import Component, Project
from engine.model.project import self_contained


def name_asked_for(part: Component) -> str:
    """What a tender calls it. That stays the same when a requirement or an offer has taken the first part's place."""
    return " ".join((part.offered_for or part.name).split())


def is_offer(component: Component) -> bool:
    return bool(component.offered_for) and not component.is_requirement


def offers_for(project: Project, part: Component) -> list[Component]:
    name = name_asked_for(part)
    return [c for c in project.components if c.offered_for == name and is_offer(c) and c.id != part.id]


def _is_first_asked(part: Component, offer: Component) -> bool:
    return part.name.split() == offer.offered_for.split()


def completed(project: Project, part: Component, offer: Component) -> Component:
    """An offer that states no failure to start gets that of the part first asked for, so that silence gains nothing."""
    first = next((c for c in project.components if _is_first_asked(c, offer) and c.start_failure), part)
    return (
        offer
        if offer.start_failure or not first.start_failure
        else with_start_failure(offer, first.start_failure, first)
    )


def with_alternatives(project: Project, key: str, new: Sequence[Component]) -> Project:
    """They join a component's alternatives, and any requirement that was among those leaves."""
    components = project.components_by_id()
    dropped = {other for other in components[key].alternatives if components[other].is_requirement}
    ids = dict.fromkeys(
        (*(other for other in components[key].alternatives if other not in dropped), *(c.id for c in new))
    )
    project = with_components(project, [*new, components[key].replace(alternatives=list(ids))])
    wanted = {other for component in project.components for other in component.alternatives}
    unused = {other for other in dropped - wanted if not project.uses_of(other)}
    return project.replace(components=self_contained(c for c in project.components if c.id not in unused))


def with_offers_as_alternatives(project: Project) -> Project:
    for part in project.counted_components():
        if offers := offers_for(project, part):
            project = with_alternatives(project, part.id, [completed(project, part, offer) for offer in offers])
    return project
