"""What follows page one in every report: the rest of the assessment, and the revisions."""

from dataclasses import replace

from engine.studies.assessment import Assessment
from engine.studies.comparison import Comparison
from engine.studies.dossier import Dossier
from engine.wording.assessment import TIGHTEST, checks_table, method_notes
from engine.wording.backups import backups_table
from engine.wording.comparison import changes_table, comparison_sentence
from engine.wording.margins import margins_table
from engine.wording.notation import counted
from engine.wording.revisions import revisions_table
from ui.report.flow import Block, Flow
from ui.text import tr
from ui.theme import SMALL

_MOST_CHANGES_IF_SHORT = 10


def grounds_blocks(flow: Flow, found: Assessment) -> list[Block]:
    """The full report has the checks and margins that page one leaves out. Both have what the backups buy,
    and the notes on the method."""
    blocks = []
    if found.verdict.meets_target and not found.project.report.short:
        passed = replace(found, checks=tuple(check for check in found.checks if check.verdict.meets_target))
        tables = (
            replace(checks_table(passed, places=True), title="Checks under which the target is still met"),
            replace(margins_table(found.margins[TIGHTEST:], found.project), title="Further margins"),
        )
        blocks = flow.tables(tables)
    backups = flow.tables([backups_table(found)])
    notes = flow.bullets(method_notes(found), SMALL)
    notes[:-2] = [replace(block, keep_with_next=True) for block in notes[:-2]]
    if not blocks:
        return backups + (notes and flow.heading(tr("Notes on the method")) + notes)
    return (
        flow.heading(tr("Checks and margins"))
        + blocks
        + backups
        + (notes and flow.title(tr("Notes on the method")) + notes)
    )


def revisions_blocks(flow: Flow, dossier: Dossier, since: Comparison | None) -> list[Block]:
    """`since` compares the revision before with this report."""
    if not (table := revisions_table(dossier.project)).rows:
        return []
    blocks = flow.heading(tr("Revisions")) + flow.table(table, SMALL, titled=False)
    if not since:
        return blocks
    changes = changes_table(since)
    blocks += flow.title(tr("What changed since {}").format(since.old.name)) + flow.text(comparison_sentence(since))
    if dossier.project.report.short and (more := len(changes.rows) - _MOST_CHANGES_IF_SHORT) > 0:
        note = tr("The full report lists {}.").format(counted(more, "more change"))
        changes = replace(changes, rows=changes.rows[:_MOST_CHANGES_IF_SHORT], note=note)
    return blocks + (flow.table(changes, SMALL, titled=False) if changes.rows else [])
