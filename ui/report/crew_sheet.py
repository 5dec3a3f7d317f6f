"""The test sheet: a page for the crew to take along and tick."""

from dataclasses import replace

from engine.model import Project
from engine.studies.fleet import Readiness
from engine.studies.replacements import replacements
from engine.wording.fleet import unit_upkeep_table
from engine.wording.table import Column, Table
from engine.wording.upkeep import BOX, crew_table, interval_and_run, replacements_table, schedule_sentence
from ui.report.flow import Block, Flow, height_of
from ui.text import tr
from ui.theme import TITLE


def crew_sheet(flow: Flow, project: Project, height: float, unit: Readiness | None = None) -> list[Block]:
    """In smaller type where that keeps it to one page of this height. It is empty for an aggregate estimate.

    For a `unit`, it has that one's name and dates.
    """
    if project.aggregate:
        return []
    devices, due = crew_table(project), unit_upkeep_table(unit) if unit else replacements_table(replacements(project))
    due = replace(due, rows=[[f"{BOX} {name}", *rest] for name, *rest in due.rows])
    lines = [Column(name) for name in ("Date of the test", "Faults found and mended", "Tested by", "Signature")]
    if project.has_record:
        lines[1:2] = [Column("Hours run"), Column("Faults found: device, and whether mended")]
        lines[:0] = [] if unit else [Column("Unit")]
    schedule = interval_and_run(project.profile) if unit else schedule_sentence(project)
    nothing_due = f"No replacement falls due {'within a year' if unit else 'in the life that was assessed'}."
    for pixels in (11, 10, 9, 8):
        blocks = flow.text(tr("{}: test due {}").format(unit.name[:80], unit.due), TITLE, bold=True) if unit else []
        blocks += flow.text((project.report.equipment or project.title)[:160], pixels + 1, after=2)
        blocks += flow.text(schedule, pixels + 2, bold=True)
        blocks += flow.table(devices, pixels, titled=False)
        blocks += flow.table(due, pixels) if due.rows else flow.text(tr(nothing_due), pixels)
        blocks += flow.table(Table("", lines, [["\n \n ", *[""] * (len(lines) - 1)]]), pixels, titled=False)
        if height_of(blocks) <= height:
            break
    return blocks
