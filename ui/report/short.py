"""What follows page one in the short report, for a reader who has five minutes."""

from textwrap import shorten

from engine.model.settings import Section
from engine.studies.dossier import Dossier
from engine.wording.comparison import comparison_sentence
from engine.wording.findings import sentences
from engine.wording.method import ASSUMPTIONS, LIMITS
from engine.wording.planning import interval_sentence, remark
from engine.wording.table import Column, Table, Value
from ui.charts.life import LifeView, life_chart
from ui.report.flow import Block, Flow
from ui.text import tr
from ui.theme import LIGHT, SMALL

_MOST_COMPONENTS = 6
NEEDED: tuple[Section, ...] = ("trajectories", "plan", "comparison")


def short_blocks(flow: Flow, dossier: Dossier) -> list[Block]:
    project, analysis = dossier.project, dossier.analysis
    blocks = flow.heading(tr("Over the whole life"))
    blocks += flow.chart(life_chart(LifeView(dossier.trajectories, envelope=False), analysis.missions), 220)
    components = project.components_by_id()
    rows: list[list[Value]] = [
        [
            item.name[:120],
            item.share,
            tr("assumed in part") if (part := components[item.key]).is_assumed else tr("as stated"),
            shorten(part.source or str(part.origin or ""), 120, placeholder=" …") or tr("none recorded"),
        ]
        for item in dossier.contributions.components[:_MOST_COMPONENTS]
    ]
    if rows:
        columns = [Column("Component"), Column("Share", "percent"), Column("Rates"), Column("Source")]
        blocks += flow.heading(tr("What matters most")) + flow.table(Table("", columns, rows), SMALL, titled=False)
    if limits := dossier.limits:
        interval = limits.solutions[0]
        blocks += flow.heading(tr("What can be done")) + flow.text(interval_sentence(project, interval), bold=True)
        blocks += flow.text(" ".join([remark(interval), *sentences(limits.advice)]))
    if dossier.comparison:
        blocks += flow.heading(tr("Compared with {}").format(dossier.comparison.old.name[:60]))
        blocks += flow.text(comparison_sentence(dossier.comparison))
    blocks += flow.heading(tr("Assumptions and limits")) + flow.bullets(
        map(tr, (*ASSUMPTIONS[:3], *LIMITS[-2:])), SMALL
    )
    return blocks + flow.text(
        tr("The full report, with the same fingerprint, lists every input."), SMALL, colour=LIGHT.muted
    )
