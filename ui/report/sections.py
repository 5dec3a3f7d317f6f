"""The sections that follow page one. One that does not apply to the project gives no blocks."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine.model.settings import Section
from engine.studies.dossier import Dossier
from engine.studies.replacements import replacements
from engine.wording.components import component_tables, used_components
from engine.wording.findings import sentences
from engine.wording.improving import plans_table
from engine.wording.inputs import devices_table, scores_table, stages_table, timeline_table
from engine.wording.notation import counted
from engine.wording.planning import (
    HOW_INPUTS_SWING,
    NEEDS_SIMPLE_PROFILE,
    interval_sentence,
    solutions_table,
    spread_sentence,
    study_tables,
    tornado_table,
    uncertainty_basis,
)
from engine.wording.pool import pool_answers_table, pool_inputs_table
from engine.wording.provenance import start_failure_text
from engine.wording.sil import sil_basis, sil_table
from engine.wording.table import Column, Table, Value
from engine.wording.upkeep import replacements_table
from engine.wording.verdict import contribution_tables, missions_table, settling_sentence
from ui.charts.figures import TIMELINE_BAR_HEIGHT, draw_timeline_bar
from ui.charts.life import LifeView, life_chart, mission_chart
from ui.charts.pool import pool_charts
from ui.charts.studies import tornado_chart, uncertainty_chart
from ui.report.appendix import appendix
from ui.report.comparison import comparison_blocks
from ui.report.crew_sheet import crew_sheet
from ui.report.diagram import diagram_blocks
from ui.report.flow import Block, Flow
from ui.report.review import review_blocks
from ui.text import tr
from ui.theme import BODY, LIGHT, SMALL


def _diagram(flow: Flow, dossier: Dossier) -> list[Block]:
    return diagram_blocks(flow, dossier.project, dossier.analysis.stage_shares)


def _stages(flow: Flow, dossier: Dossier) -> list[Block]:
    project = dossier.project
    if project.aggregate:
        return []
    names = {c.id: f"{number}. {c.name}" for number, c in enumerate(used_components(project), 1)}
    blocks = flow.table(stages_table(dossier.analysis), SMALL, titled=False)
    blocks += flow.table(devices_table(project, names), SMALL)
    starting: list[list[Value]] = [
        [names[c.id], start_failure_text(c)] for c in project.counted_components() if c.start_failure
    ]
    starts = Table("Start failures", [Column("Component"), Column("Chance of failing to start")], starting)
    notes = [(f.name, f.notes) for f in project.functions] + [(stage.id, stage.notes) for stage in project.stages]
    notes += [(device.tag, device.notes) for stage in project.stages for device in stage.devices]
    written = Table("Notes", [Column("Of"), Column("Note")], [pair for pair in notes if pair[1]])
    return blocks + flow.tables((starts, scores_table(project), replacements_table(replacements(project)), written))


def _timeline(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (timeline := dossier.project.active_timeline):
        return []
    bar = Block(TIMELINE_BAR_HEIGHT, lambda painter, box: draw_timeline_bar(painter, box, timeline, LIGHT))
    phases = replace(timeline_table(dossier.project), title="Phases")
    return [bar, *flow.table(missions_table(dossier.analysis), SMALL), *flow.table(phases, SMALL)]


def _trajectories(flow: Flow, dossier: Dossier) -> list[Block]:
    analysis, curves = dossier.analysis, dossier.trajectories
    both, continuous = LifeView(curves), LifeView({"continuous": curves["continuous"]})
    name = analysis.missions[analysis.worst_mission].name if analysis.missions else ""
    mission, redundancy = (
        mission_chart(both, analysis.worst_mission, name),
        life_chart(replace(continuous, view="redundancy")),
    )
    redundancy = replace(redundancy, title=tr("What the redundancy buys"), spans=[], marks=[])
    return [
        *flow.chart(life_chart(both, analysis.missions), 270, captioned=True),
        *flow.text(
            settling_sentence(curves["continuous"]),
            BODY,
        ),
        flow.beside(lambda f: f.chart(mission, 220), lambda f: f.chart(redundancy, 220)),
        *flow.chart(life_chart(replace(continuous, view="states", log=True)), 290, captioned=True),
        *flow.text(
            tr(
                "By the continuous method, the equipment is in the state of its worst stage. A log axis leaves out "
                "zeros."
            )
            + (
                tr(" Where a backup keeps it working, a stopped stage counts as state 5.")
                if dossier.project.backed_up()
                else ""
            ),
            SMALL,
            colour=LIGHT.muted,
        ),
    ]


def _contributions(flow: Flow, dossier: Dossier) -> list[Block]:
    return flow.tables(contribution_tables(dossier.contributions))


def _studies(flow: Flow, dossier: Dossier) -> list[Block]:
    titled = (
        replace(table, title=f"{tr(table.title)}, {table.note[0].lower()}{table.note[1:-1]}", note="")
        for table in study_tables(dossier)
    )
    return flow.tables(titled) or flow.text(tr(NEEDS_SIMPLE_PROFILE))


def _comparison(flow: Flow, dossier: Dossier) -> list[Block]:
    return comparison_blocks(flow, dossier.comparison) if dossier.comparison else []


def _sensitivity(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (found := dossier.tornado):
        return []
    chart = flow.chart(tornado_chart(found), 90 + 17 * len(found.swings), captioned=True)
    return chart + flow.text(f"{tr(HOW_INPUTS_SWING)} {tornado_table(found).note}", 10, colour=LIGHT.muted)


def _uncertainty(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (found := dossier.assessment.draws):
        return []
    chart = flow.chart(uncertainty_chart(found), 200, captioned=True)
    return chart + flow.text(f"{spread_sentence(found)} {uncertainty_basis(dossier.project)}")


def _plan(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (limits := dossier.limits):
        return flow.text(tr(NEEDS_SIMPLE_PROFILE))
    interval, profile = limits.solutions[0], dossier.project.profile
    blocks = flow.text(interval_sentence(dossier.project, interval), bold=True)
    blocks += flow.text(" ".join(sentences(limits.advice)))
    blocks += flow.text(
        tr("The verdict on page one is for the project's own interval, {}.").format(
            counted(profile.test_interval_days, "day")
        ),
        BODY,
    )
    blocks += flow.table(solutions_table(limits), SMALL)
    return blocks + (flow.table(plans_table(dossier.cheapest, limits.advice), SMALL) if dossier.cheapest else [])


def _sil(flow: Flow, dossier: Dossier) -> list[Block]:
    if not dossier.sil:
        return []
    said = dossier.assessment.findings
    said_once = {finding.code for finding in said} & {"assumed-rates"}  # whichever parts it names
    unsaid = (finding for finding in dossier.sil.findings if finding not in said and finding.code not in said_once)
    blocks = flow.table(sil_table(dossier.sil), SMALL, titled=False)
    return blocks + flow.bullets((*sil_basis(dossier.project), *sentences(unsaid)), SMALL)


def _hidden_faults(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (result := dossier.pool):
        return []
    blocks = flow.text(
        tr("A pool of redundant units, after P. Kesselyák (1982). This study does not enter the MSIL verdict."), 11
    )
    blocks += flow.table(pool_inputs_table(result.pool), SMALL) + flow.table(pool_answers_table(result), SMALL)
    charts = [partial(Flow.chart, chart=chart, height=230) for chart in pool_charts(result)]
    return [*blocks, flow.beside(*charts[:2]), flow.beside(*charts[2:])]  # type: ignore[arg-type]


def _service(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (found := dossier.review):
        return []
    dated = tr("As of {}. It follows the record, and so is no part of an issued revision.").format(found.fleet.day)
    return flow.text(dated, SMALL, colour=LIGHT.muted) + review_blocks(flow, found)


SECTION_BUILDERS: dict[Section, tuple[str, Callable[[Flow, Dossier], list[Block]]]] = {
    "diagram": ("Control chain", _diagram),
    "components": ("Components", lambda flow, dossier: flow.tables(component_tables(dossier.project))),
    "stages": ("Stages and devices", _stages),
    "timeline": ("Service life", _timeline),
    "trajectories": ("Trajectories", _trajectories),
    "contributions": ("Contributions", _contributions),
    "comparison": ("Comparison with a saved design", _comparison),
    "studies": ("Interval, crew and mission length", _studies),
    "sensitivity": ("Sensitivity", _sensitivity),
    "uncertainty": ("Uncertainty", _uncertainty),
    "plan": ("Recommended test plan", _plan),
    "sil": ("Conventional SIL check", _sil),
    "hidden_faults": ("Hidden faults", _hidden_faults),
    "service": ("Yearly review of the service record", _service),
    "appendix": ("Appendix", appendix),
    "test_sheet": (
        "Test sheet for the crew",
        lambda flow, dossier: crew_sheet(flow, dossier.project, flow.height - 50),
    ),
}
