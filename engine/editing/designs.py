"""Named designs: the project as it once stood, kept within the project."""

import re
from datetime import date

from engine.editing.difference import changes_between
from engine.editing.merging import name_key
from engine.editing.service_edits import merged_records
from engine.model import Component, InputError, Project
from engine.model.limits import MAX_DESIGNS
from engine.model.project import Design, Issue, unused_name
from engine.model.settings import ReportDetails
from engine.service.factors import record_for_a_saved_design


def _snapshot(project: Project) -> Project:
    return project.replace(designs=(), report=ReportDetails(), service=record_for_a_saved_design(project))


def saved_as(project: Project) -> Design | None:
    """The saved design that the project now is, if any."""
    return next((d for d in project.designs if next(changes_between(d.project, project), None) is None), None)


def save_design(project: Project, name: str, note: str = "") -> Project:
    return _with_design(project, name, note=note, project=_snapshot(project))


def issue_design(project: Project, issued: Issue, note: str) -> Project:
    """A revision's name is used once, so that two reports of one name can never differ."""
    if any(d.issued and d.issued.revision.casefold() == issued.revision.casefold() for d in project.designs):
        raise InputError(f"Revision {issued.revision} has been issued already. Give this one another name.")
    project = project.replace(report=project.report.replace(revision=issued.revision))
    kept = _snapshot(project).replace(report=project.report.replace(logo="", compared_with=""))
    return _with_design(project, f"Revision {issued.revision}", note=note, project=kept, issued=issued)


def last_issued(project: Project) -> Design | None:
    """The design of the revision that was last issued, if any was."""
    return next(reversed(project.issued_designs), None)


def next_revision(project: Project) -> str:
    """A name to suggest: B after A, and 1.3 after 1.2. Before the first issue it is the one typed, or A."""
    if not ((design := last_issued(project)) and design.issued):
        return project.report.revision.strip() or "A"
    last = design.issued.revision
    if number := re.search(r"\d+$", last):
        return f"{last[: number.start()]}{int(number[0]) + 1:0{len(number[0])}}"
    return chr(ord(last) + 1) if re.fullmatch("[A-Ya-y]", last) else ""


def _with_design(owner: Project, name: str, **fields: object) -> Project:
    if len(owner.designs) >= MAX_DESIGNS:
        raise InputError(f"A project keeps at most {MAX_DESIGNS} designs. Delete one first.")
    name = unused_name(name.strip(), {design.name for design in owner.designs}, " ")
    return owner.replace(
        designs=(*owner.designs, Design.checked({"name": name, "date": date.today().isoformat()} | fields))
    )


def delete_design(project: Project, index: int) -> Project:
    if project.designs[index].issued:
        raise InputError("An issued revision cannot be deleted: it is the record of what was signed.")
    report = project.report
    if report.compared_with == project.designs[index].name:
        report = report.replace(compared_with="")
    return project.replace(designs=(*project.designs[:index], *project.designs[index + 1 :]), report=report)


def take_over(project: Project, other: Project, keep_as: str) -> Project:
    """`other` in the project's place. The present design is saved first, unless it is saved already.

    The saved designs, the report's details and the service record stay, and so do components that `other` does not
    know. A supplier's revised rates stay on record too: an earlier design does not make them untrue.
    """
    if not saved_as(project):
        project = save_design(project, keep_as)
    known, present = other.components_by_id(), project.components_by_id()

    def with_record(part: Component) -> Component:
        now = present.get(part.id)
        return part.replace(revised=now.revised) if now and now.revised and name_key(now) == name_key(part) else part

    unknown = (component for component in project.components if component.id not in known)
    components = () if other.aggregate else (*map(with_record, other.components), *unknown)
    return other.replace(
        components=components,
        designs=project.designs,
        report=project.report,
        service=merged_records(project, other.service),
    )
