"""The yearly review of the service record, by itself or as a section of the report."""

from dataclasses import replace

from engine.studies.review import Review
from engine.wording.assessment import statement
from engine.wording.fleet import (
    fleet_headline,
    fleet_sentences,
    troubles_table,
    units_table,
    year_sentence,
)
from engine.wording.service import evidence_table, most_telling, record_headline, record_sentences
from engine.wording.table import Column, Outcome, Table
from ui.charts.service import MOST_COMPONENTS, evidence_chart
from ui.report.flow import Block, Flow
from ui.text import tr
from ui.theme import LIGHT, SMALL, STATE_ICONS

_MOST_UNITS, _MOST_TROUBLES = 16, 10
"""So that a large fleet's review stays within three pages."""
_LONGEST_NOTE = 90


def _first_rows(table: Table, most: int) -> Table:
    if len(table.rows) <= most:
        return table
    more = tr("These are the {} that matter most, of {:,}. The workbook has them all.").format(most, len(table.rows))
    return replace(table, rows=table.rows[:most], note=f"{more} {table.note}".strip())


def _answer(flow: Flow, question: str, lead: Outcome, details: list[str]) -> list[Block]:
    said = flow.text(STATE_ICONS[lead.state] + lead, bold=True, colour=LIGHT.of(lead.state))
    return flow.title(question) + [replace(b, keep_with_next=True) for b in said] + flow.text(" ".join(details).strip())


def review_blocks(flow: Flow, found: Review) -> list[Block]:
    experience, fleet, ranked = found.experience, found.fleet, most_telling(found.experience.evidence)
    blocks = flow.text(year_sentence(found))
    blocks += _answer(flow, tr("Are the rates holding?"), record_headline(experience), record_sentences(experience))
    if ranked:
        blocks += flow.chart(evidence_chart(ranked), 95 + 16 * min(len(ranked), MOST_COMPONENTS))
    blocks += flow.tables([_first_rows(evidence_table(ranked), MOST_COMPONENTS)])
    blocks += _answer(flow, tr("Which units are ready?"), fleet_headline(found), fleet_sentences(found))
    worst_first = sorted(fleet.units, key=lambda unit: (unit.ready, not unit.overdue, -unit.blocked_at_end))
    units = units_table(fleet, worst_first if len(worst_first) > _MOST_UNITS else None)
    troubles = _first_rows(troubles_table(found), _MOST_TROUBLES)
    short = [[cell[:_LONGEST_NOTE] if type(cell) is str else cell for cell in row] for row in troubles.rows]
    return blocks + flow.tables([_first_rows(units, _MOST_UNITS), replace(troubles, rows=short)])


def whole_review_blocks(flow: Flow, found: Review) -> list[Block]:
    """With the verdict, and room to sign."""
    lines = (f"{name}: {text}" for name, text in statement(found.assessment) if name != "Note")
    signing = [Column(name) for name in ("Decided", "Reviewed by", "Date", "Signature")]
    blocks = review_blocks(flow, found) + flow.title(tr("The design's verdict, with the whole record as a check"))
    return blocks + flow.bullets(lines, SMALL) + flow.table(Table("", signing, [["\n \n ", "", "", ""]]), titled=False)
