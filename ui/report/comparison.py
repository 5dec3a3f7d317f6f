"""Two designs on paper, by themselves or as a section of the report."""

from engine.studies.comparison import Comparison
from engine.wording.comparison import changes_table, comparison_sentence, statements, verdicts_table
from ui.charts.life import comparison_chart
from ui.report.diagram import diagram_blocks
from ui.report.flow import Block, Flow
from ui.text import tr
from ui.theme import SMALL


def comparison_blocks(flow: Flow, comparison: Comparison) -> list[Block]:
    new, changes = comparison.new, changes_table(comparison)
    blocks = flow.text(comparison_sentence(comparison), bold=True) + flow.table(verdicts_table(comparison), SMALL)
    blocks += flow.chart(comparison_chart(comparison), 230) if comparison.old.trajectories or new.trajectories else []
    blocks += flow.table(changes, SMALL) if changes.rows else flow.text(changes.note)
    for title, lines in statements(comparison):
        blocks += flow.title(title[:120]) + flow.bullets(lines, SMALL)
    if comparison.changed_stages:
        blocks += flow.title(tr("The new design, with the changed stages marked"))
        blocks += diagram_blocks(flow, new.project, {}, comparison.changed_stages, brief=True)
    return blocks
