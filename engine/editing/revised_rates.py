"""A supplier's later rates for a part in use: they are taken, or else the project records that they were not."""

from collections.abc import Iterable, Mapping

from engine.editing.merging import in_place_of, name_key, with_components
from engine.model import Component, Project, Revised

Revisions = Mapping[str, Component]
"""By the id of a project's component, what a later source says of it."""


def parts_in_use(project: Project) -> list[Component]:
    """Those that any device uses, and their alternatives."""
    components = project.components_by_id()
    used = {device.component for stage in project.stages for device in stage.devices}
    used.update(*(components[key].alternatives for key in used))
    return [component for component in project.components if component.id in used]


def revisions_among(project: Project, incoming: Iterable[Component]) -> Revisions:
    """The incoming components that have the name of a part in use, and other figures.

    Where several have its name, the worst stands for them, unless one of them is the part as it is.
    """
    namesakes: dict[str, list[Component]] = {}
    for component in incoming:
        namesakes.setdefault(name_key(component), []).append(component)
    return {
        part.id: max(others, key=lambda other: other.fit.total)
        for part in parts_in_use(project)
        if (others := namesakes.get(name_key(part))) and not any(map(part.has_figures_of, others))
    }


def with_revisions_taken(project: Project, revisions: Revisions) -> Project:
    components = project.components_by_id()
    return with_components(project, [in_place_of(components[key], new) for key, new in revisions.items()])


def with_revisions_recorded(project: Project, revisions: Revisions, reason: str = "") -> Project:
    """The project keeps its rates. With no reason, one that was given for the very same figures stays."""

    def recorded(part: Component, new: Component) -> Component:
        earlier = part.revised.reason if part.revised and part.as_revised().has_figures_of(new) else ""
        revised = {
            "fit": new.fit,
            "source": str(new.origin or "") or new.source,
            "reason": reason.strip() or earlier,
            "start_failure": None if new.start_failure in (0, part.start_failure) else new.start_failure,
            "assumed": new.is_assumed,
        }
        return part.replace(revised=Revised.checked(revised))

    components = project.components_by_id()
    return with_components(project, [recorded(components[key], new) for key, new in revisions.items()])


def with_record_taken(part: Component) -> Component:
    """A component with the revised rates that it has on record. They must not be assumed ones."""
    assert part.revised and not part.revised.assumed
    bases = dict.fromkeys(("assumed_split", "fail_high_low", "field_data", "machinery", "origin"))
    return part.as_revised().replace(source=part.revised.source, assumption="", rates_from="maker", **bases)


def unlinked_from_older_entries(project: Project, revisions: Revisions, library: Mapping[str, Component]) -> Project:
    """A part that took a revision no longer follows a library entry that did not, which would offer the old rates."""
    parts = (part for part in project.components if part.id in revisions and part.has_figures_of(revisions[part.id]))
    stale = [p for p in parts if p.library_id in library and not p.has_figures_of(library[p.library_id])]
    return with_components(project, [part.replace(library_id="") for part in stale]) if stale else project
