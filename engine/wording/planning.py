"""The planning studies in sentences and tables."""

from collections.abc import Sequence
from typing import Any, cast

from engine.model import Project
from engine.model.classes import msil_name
from engine.model.profile import CREW_FACTORS
from engine.model.project import has_diagnostics
from engine.model.voting import Voting
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.batch import Basis, standby_for
from engine.studies.dossier import Dossier
from engine.studies.planning import Limits, Plan, Solution
from engine.studies.sensitivity import Swing, Tornado
from engine.studies.sweep import FIGURE_FIELDS, Sweep
from engine.studies.uncertainty import Uncertainty
from engine.studies.what_if import View, WhatIfAnswer
from engine.wording.assessment import (
    assessment_data,
    draws_sentence,
    headline,
    outcome,
    outcome_sentence,
    tightest_margins,
)
from engine.wording.findings import sentences
from engine.wording.labels import PFM, PROFILE_LABELS, voting_name, with_unit
from engine.wording.notation import counted, format_figure, format_number, format_percent, listed, named
from engine.wording.table import Column, Outcome, Style, Table, Value, is_missing, shown

QUESTION_WORDS = {
    "test_interval_days": "Longest test interval",
    "coverage": "Least test coverage",
    "mission_hours": "Longest mission",
    "storage_days": "Longest storage",
}
SETTLING_WORDS = "Interval by the settling time"
BASIS_WORDS: dict[Basis, str] = {
    "verdict": "the verdict's method",
    "published": "the published method",
    "continuous": "the continuous method",
}


PRESET_WORDS = {
    "interval": ("Test interval", "The blocking figure at each test interval"),
    "life": ("Over time", "The chance of being blocked over the whole life, at several test intervals"),
    "map": ("Heat map", "The blocking figure over test interval and coverage, with the class boundaries"),
    "table 16": ("Interval × crew (Table 16)", "On the published example, this is the dissertation's Table 16"),
    "table 17": ("Mission length (Table 17)", "On the published example, this is the dissertation's Table 17"),
}
"""The name and the meaning of each of the what-if study's presets."""
VIEW_WORDS: dict[View, str] = {
    "lines": "As lines",
    "map": "As a heat map",
    "table": "As a table",
    "fine table": "As a table with six digits",
    "time": "Over time",
    "log time": "Over time, on a log axis",
}


def what_if_remark(answer: WhatIfAnswer) -> str:
    """Where what is shown can be better than the verdict, it says so. Else it explains the lines, or is empty."""
    if answer.lone_method:
        return f"This is the {answer.lone_method} method alone. The other has a say in the verdict, which can be worse."
    if answer.question.view != "lines":
        return ""
    if answer.sweep and answer.sweep.outcomes.lapsed.any():
        return "A line stops where the published method does not apply."
    is_stepped = answer.question.first in ("test_interval_days", "storage_days")
    return "The line has steps, since storage is counted in whole test intervals." if is_stepped else ""


def sweep_table(result: Sweep, digits: Style = "figure") -> Table:
    """A row for each combination. With "fine" digits it can be held beside the dissertation's tables."""
    labels = [PROFILE_LABELS[name] for name in result.axes]
    columns, rows = [Column(label.heading, "number") for label in labels], _classed(result)
    crews = {result.profile.crew_factor: "This project"} | {factor: name for name, factor in CREW_FACTORS.items()}
    for at, name in reversed(list(enumerate(result.axes))):
        if name == "crew_factor":
            columns[at] = Column("Crew and its factor")
            for row in rows:
                row[at] = ", ".join(filter(None, (crews.get(cast(float, row[at])), shown(row[at], "number"))))
        elif name == "test_interval_days" and "standby_days" not in result.axes:
            columns.insert(at + 1, Column("Wait [days]", "number"))
            for row in rows:
                row.insert(at + 1, float(standby_for(result.profile, cast(float, row[at]))))
    columns += [*(Column(name, digits) for name in ("Waiting part", "Mission part", PFM)), Column("Class")]
    title = " × ".join(label.words for label in labels).capitalize()
    return Table(title, columns, rows, f"By {BASIS_WORDS[result.method]}.")


def _classed(result: Sweep) -> list[list[Value]]:
    return [
        [
            *row,
            msil_name(msil) + (", continuous method alone" if lapsed else "")
            if isinstance(msil, int)
            else "does not apply",
        ]
        for (*row, msil), lapsed in zip(result.rows(), result.outcomes.lapsed.tolist(), strict=True)
    ]


def answer_text(solution: Solution) -> str:
    return with_unit(solution.field, solution.plan.changes[solution.field]) if solution.plan else "none"


def remark(solution: Solution) -> str:
    """What the answer rests on, and anything else to know about it."""
    found = solution.plan and solution.plan.assessment
    rests_on: Sequence[str] = (
        (outcome_sentence(found), *tightest_margins(found)[:1], draws_sentence(found)) if found else ()
    )
    if found and not found.verdict.meets_target:
        rests_on = (f"The target is {outcome(found)}.",)
    return " ".join(filter(None, (*rests_on, *sentences(solution.findings))))


def questions_and_answers(found: Limits) -> list[tuple[str, Solution]]:
    settling = [(SETTLING_WORDS, found.settling)] if found.settling else []
    return [*((QUESTION_WORDS[solution.field], solution) for solution in found.solutions), *settling]


def plan_sentences(found: Limits) -> tuple[str, ...]:
    """About the longest interval; where there is none, what can be done."""
    interval = found.solutions[0]
    return remark(interval), *sentences(() if interval.plan else found.advice)


def plan_data(project: Project, found: Limits) -> dict[str, Any]:
    """What `msil plan --json` prints. With no plan, the warnings are the project's own."""
    interval, *others = found.solutions
    limits = dict(zip(("least_coverage", "longest_mission_hours", "longest_storage_days"), others, strict=True))
    values = {
        name: int(x.value) if x.value is not None and x.value.is_integer() else x.value for name, x in limits.items()
    }
    rests_on = {name: x.plan and x.plan.assessment and assessment_data(x.plan.assessment) for name, x in limits.items()}
    planned = interval.plan and interval.plan.assessment
    own = assessment_data(planned) if planned else assessment_data(assess(project, depth=Depth.CHECKS)) | {"checks": []}
    more: dict[str, Any] = {
        "limits": rests_on,
        "note": " ".join(plan_sentences(found)),
        "target_msil": project.target_msil,
    }
    settled = found.settling and found.settling.plan and found.settling.plan.assessment
    more["by_settling_time"] = (
        found.settling.to_dict() | settled.verdict.to_dict() | assessment_data(settled)
        if found.settling and settled
        else None
    )
    return interval.to_dict() | values | own | more


def full_remark(solution: Solution) -> str:
    if not (plan := solution.plan):
        return remark(solution)
    tests = f", with {_tests_and_standby(plan)}" if "standby_days" in plan.changes else ""
    return f"Gives {format_figure(plan.pfm_avg)}{tests}. {remark(solution)}"


def _tests_and_standby(plan: Plan) -> str:
    standby = float(format_number(plan.changes["standby_days"], 3))
    return f"{counted(plan.tests, 'test')} and a wait of {counted(standby, 'day')} since the last"


def plan_headline(project: Project, interval: Solution) -> Outcome:
    target = msil_name(project.target_msil)
    if not (found := interval.plan and interval.plan.assessment):
        return Outcome(f"No test interval meets {target}.", "missed")
    return Outcome(f"At the longest interval, {answer_text(interval)}: {headline(found)}.", found.state)


def interval_sentence(project: Project, solution: Solution) -> str:
    """The recommended test plan."""
    target = msil_name(project.target_msil)
    if not (plan := solution.plan):
        return f"No test interval meets {target}."
    return (
        f"The longest test interval that meets {target} is {answer_text(solution)}, at a coverage of "
        f"{format_number(project.profile.coverage)}: {_tests_and_standby(plan)}. {PFM} is then "
        f"{format_figure(plan.pfm_avg)}."
        + (f" {headline(plan.assessment)}." if plan.assessment and plan.assessment.state == "conditional" else "")
    )


def sweep_columns(result: Sweep) -> list[Column]:
    """Those of its `rows`."""
    return [Column(name, "figure" if name.endswith("_avg") else "number") for name in (*result.axes, *FIGURE_FIELDS)]


def solutions_table(found: Limits) -> Table:
    """Conditions that are those of the row above are not spelt out again."""
    rows, above = list[list[Value]](), ""
    for words, solution in questions_and_answers(found):
        planned, said = solution.plan and solution.plan.assessment, remark(solution)
        own = outcome(planned) if planned and planned.conditions else ""
        said = said.replace(own, "met on the same conditions", 1) if own and own == above else said
        rows.append([words, answer_text(solution), solution.plan.pfm_avg if solution.plan else None, said])
        above = own
    columns = [Column("Question"), Column("Answer"), Column(PFM, "rated"), Column("Remark")]
    return Table("What meets the target", columns, rows, "Each answer changes one input and keeps the rest.")


def swing_words(swing: Swing) -> tuple[str, ...]:
    """The input's name, then its low and its high setting."""
    if swing.kind == "profile":
        label = PROFILE_LABELS[swing.name]
        return label.words, *(f"{format_number(value, 3)} {label.unit.strip('×')}".strip() for value in swing.settings)
    name = (
        swing.name
        or {
            "beta": "Common-cause share, β",
            "start": "Start failures",
            "takeover": "Failed take-overs",
            "rates": "Total failure rate",
        }[swing.kind]
    )
    return name, *(f"× {format_number(factor)}" for factor in swing.settings)


def tornado_table(tornado: Tornado) -> Table:
    columns = [Column("Input"), Column("Low"), Column(f"{PFM} at low", "figure")]
    columns += [Column("High"), Column(f"{PFM} at high", "figure")]
    rows: list[list[Value]] = []
    for swing in tornado.swings:
        name, low, high = swing_words(swing)
        rows.append([name, low, swing.at_low, high, swing.at_high])
    return Table(
        "Sensitivity",
        columns,
        rows,
        "A dash: the published method stops applying there."
        if any(is_missing(value) for row in rows for value in row)
        else "",
    )


def uncertainty_sentence(result: Uncertainty) -> str:
    share = format_percent(result.chance_of_target, 0)
    return f"The target, {msil_name(result.target_msil)}, is met in {share} of {len(result.figures):,} draws."


def spread_sentence(result: Uncertainty) -> str:
    low, middle, high = map(format_figure, result.percentiles.values())
    chances = ((msil, result.class_chances[msil]) for msil in range(4, -1, -1))
    classes = listed(f"{msil_name(msil)} in {format_percent(share)}" for msil, share in chances if share)
    lapsed = (
        f" In {counted(result.lapsed, 'draw')} the published method stops applying. They count as no class, and "
        "enter the percentiles with their continuous figure."
    )
    text = f"Nine draws in ten give {low} to {high}, and the middle one {middle}. The class is {classes}."
    return text + (lapsed if result.lapsed else "")


NEEDS_SIMPLE_PROFILE = "These studies vary the simple profile, so they do not apply to a timeline."


def study_tables(dossier: Dossier) -> list[Table]:
    return [sweep_table(each) for each in (*dossier.by_crew, *dossier.by_mission)]


def architectures_table(options: dict[Voting, Assessment], stage_id: str) -> Table:
    columns = [
        Column("Voting"),
        *(Column(name, "number") for name in ("β", "Switch-over", "Tolerance")),
        Column(PFM, "rated"),
    ]
    columns += [
        Column("Lost, dangerous", "figure"),
        Column("Lost, spurious", "figure"),
        Column("Share", "percent"),
        Column("Target"),
    ]
    rows: list[list[Value]] = []
    for voting, option in options.items():
        analysis, project = option.analysis, option.project
        stage, lost = project.stages_by_id()[stage_id], analysis.riskiest
        unfit = stage.rule.diagnostic and not has_diagnostics(stage, project.components_by_id())
        rows.append(
            [
                *(
                    voting_name(voting),
                    stage.beta,
                    stage.switchover if stage.rule.switches else None,
                    stage.rule.fault_tolerance,
                ),
                *(
                    analysis.verdict.pfm_avg,
                    lost.dangerous_at_end,
                    lost.spurious_at_end,
                    analysis.stage_shares[stage_id],
                ),
                Outcome(outcome(option) + ("; too few faults are detected for 1oo2D" if unfit else ""), option.state),
            ]
        )
    note = (
        "Figures are for the whole equipment, and the share is this stage's. 'Lost' is the chance of being blocked at "
        "the end of the mission, by the continuous method. 'Tolerance' is of dangerous faults, as the SIL check counts "
        "it. Added channels are copies of channel A."
    )
    note += " A dangerous stop counts even where a backup stands in." if project.backed_up() else ""
    return Table(f"Architectures of stage {stage_id}", columns, rows, note)


HOW_RATES_ARE_DRAWN = (
    "Each component's rates are drawn from a lognormal distribution around the stated ones, once for all its uses."
)
HOW_INPUTS_SWING = (
    "Each input is halved and doubled while the rest stay. For a component that is its rates "
    "and start failure, for a coverage "
    "the share it misses, and for the crew factor its excess over 1. The longest bars matter most."
)


def uncertainty_basis(project: Project) -> str:
    own = [f"{c.name} {format_number(c.error_factor)}" for c in project.counted_components() if c.error_factor]
    return (
        f"{HOW_RATES_ARE_DRAWN} The 95th percentile is {format_number(project.planning.error_factor)} times the median"
        f"{', except for ' if own else ''}{named(own)}. The seed is {project.planning.seed}."
    )
