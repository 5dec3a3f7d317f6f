"""The revisions of a report in words."""

from engine.model import Project
from engine.model.classes import msil_name, msil_of
from engine.model.project import Design, Issue
from engine.studies.assessment import requirements_of
from engine.studies.revisions import Recalculation, Standing
from engine.wording.assessment import outcome_words
from engine.wording.labels import PFM
from engine.wording.notation import format_figure
from engine.wording.table import Column, Table, Value


def revision_text(project: Project, standing: Standing) -> str:
    """What a report is called, such as "Revision A" or "Draft, changed since revision A"."""
    if not (standing.last and (issued := standing.last.issued)):
        typed = " ".join(project.report.revision.split())[:40]
        return f"Draft of revision {typed}, not issued" if typed else "Draft, not issued"
    if standing.changed:
        return f"Draft, changed since revision {issued.revision}"
    return (
        f"Draft, worked out anew since revision {issued.revision}"
        if standing.recalculated
        else f"Revision {issued.revision}"
    )


def recalculated_sentence(found: Recalculation | None) -> str:
    if not found:
        return ""
    then, now = (
        f"{format_figure(each.pfm_avg)} ({_outcome(found.design, each, 0)})" for each in (found.then, found.now)
    )
    levels = " A function's SIL differs." if found.then.sil != found.now.sil else ""
    return (
        f"Revision {found.then.revision} works out differently now. Version {found.then.program} gave {then}, and this "
        f"one gives {now}.{levels} Check it, and issue it again."
    )


def _outcome(design: Design, issued: Issue, most: int = 5) -> str:
    target, left_out = design.project.target_msil, [f.name for f in design.project.functions if not f.included]
    met, requirements = msil_of(issued.pfm_avg) >= target, requirements_of(design.project)
    return f"{msil_name(target)} {outcome_words(met, issued.conditions, left_out, requirements, most)}"


def revisions_table(project: Project) -> Table:
    rows: list[list[Value]] = [
        [
            *(issued.revision, design.date, issued.pfm_avg),
            _outcome(design, issued),
            *(issued.program, design.note),
        ]
        for design in project.designs
        if (issued := design.issued)
    ]
    columns = [Column("Revision"), Column("Issued"), Column(PFM, "rated"), *map(Column, ("Target", "Program", "Note"))]
    return Table("Revisions", columns, rows)
