"""The revisions of a report in words."""

from engine.model import Project
from engine.model.classes import msil_name, msil_of
from engine.model.project import Design
from engine.studies.revisions import Standing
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


def recalculated_sentence(standing: Standing) -> str:
    """Empty unless this version of the program gives an issued revision another verdict."""
    if not (standing.recalculated and standing.last and (issued := standing.last.issued)):
        return ""
    return (
        f"Nothing was changed since revision {issued.revision}, but it works out differently now. Version "
        f"{issued.program} gave {format_figure(issued.pfm_avg)}, with the target {issued_outcome(standing.last)}."
    )


def issued_outcome(design: Design, most: int = 5) -> str:
    assert design.issued
    met = msil_of(design.issued.pfm_avg) >= design.project.target_msil
    left_out = [function.name for function in design.project.functions if not function.included]
    return outcome_words(met, design.issued.conditions, left_out, most)


def revisions_table(project: Project) -> Table:
    rows: list[list[Value]] = [
        [
            *(issued.revision, design.date, issued.pfm_avg),
            f"{msil_name(design.project.target_msil)} {issued_outcome(design)}",
            *(issued.program, design.note),
        ]
        for design in project.designs
        if (issued := design.issued)
    ]
    columns = [Column("Revision"), Column("Issued"), Column(PFM, "rated"), *map(Column, ("Target", "Program", "Note"))]
    return Table("Revisions", columns, rows)
