"""The verdict and what lies behind it, in sentences and tables."""

import math

from engine.markov.trajectory import Trajectory
from engine.model import Timeline
from engine.model.classes import msil_name
from engine.model.limits import HOURS_PER_DAY
from engine.model.timeline import total
from engine.studies.checks import SwitchoverCheck
from engine.studies.contributions import Contributions
from engine.studies.results import Analysis, Verdict
from engine.wording.findings import OBSTACLES
from engine.wording.labels import PFM, STATE_NAMES
from engine.wording.notation import (
    counted,
    format_duration,
    format_factor,
    format_figure,
    format_number,
    format_percent,
)
from engine.wording.table import Column, Table, Value


def target_sentence(verdict: Verdict) -> str:
    target = f"the target, {msil_name(verdict.target_msil)} (below {format_figure(verdict.bound, 1)})"
    if not math.isfinite(verdict.margin):
        return f"Meets {target}."
    if verdict.meets_target:
        return f"Meets {target}, by a factor of {format_factor(verdict.margin)}."
    return f"Misses {target}, by a factor of {format_factor(1 / verdict.margin)}."


def figure_sentence(verdict: Verdict) -> str:
    """The figure against the target's bound, for beside a line that says whether the target is met."""
    text = f"The blocking figure, {PFM}, is {format_figure(verdict.pfm_avg)}"
    bound = f"the target's bound of {format_figure(verdict.bound, 1)}"
    if not math.isfinite(verdict.margin):
        return f"{text}."
    if verdict.meets_target:
        return f"{text}: under {bound} by a factor of {format_factor(verdict.margin)}."
    return f"{text}: {format_factor(1 / verdict.margin)} times {bound}."


def basis_sentence(analysis: Analysis) -> str:
    method = analysis.verdict.method
    if analysis.missions:
        worst = analysis.missions[analysis.worst_mission]
        return f"The verdict is that of the worst mission, '{worst.name}', by the continuous method."
    if not analysis.published:
        return "The verdict is by the continuous method, the only one that applies."
    if analysis.project.verdict_method == "worse":
        return f"The verdict is by the {method} method, which gives the worse figure."
    return f"The verdict is by the {method} method, as the project asks."


def chance_sentence(analysis: Analysis) -> str:
    chance = analysis.riskiest.blocked_at_end
    if not chance:
        return "With these rates no mission is ever blocked."
    names = [mission.name for mission in analysis.missions if mission.result is analysis.riskiest]
    source = (
        f"continuous method; '{names[0]}', the one most at risk" if len(analysis.missions) > 1 else "continuous method"
    )
    if chance > 0.2:
        return f"About {format_percent(chance, 0)} of missions are blocked before they end ({source})."
    missions = float(f"{1 / chance:.2g}")
    count = f"{missions:,.0f}" if missions < 1e12 else format_figure(missions, 2)
    return f"About 1 mission in {count} is blocked before it ends ({source})."


def method_text(analysis: Analysis) -> str:
    """Which method the verdict's figure is by, and whether the other had a say."""
    alone = not analysis.published or analysis.project.verdict_method != "worse"
    return f"by the {analysis.verdict.method} method{' alone' if alone else ', the worse of two'}"


def lost_method_sentence(before: Analysis, after: Analysis) -> str:
    """For an edit that raised the class only by silencing the published method; else empty."""
    silenced = after.verdict.method == "continuous" and (not after.published or after.project.verdict_method != "worse")
    if not (silenced and before.verdict.method == "published" and after.verdict.msil > before.verdict.msil):
        return ""
    reason = published_reason(after) or "the project no longer asks it"
    return (
        f"The verdict went from {msil_name(before.verdict.msil)} to {msil_name(after.verdict.msil)}, but the equipment "
        f"need be no better. The published method, which gave the worse figure, has no say now: {reason}."
    )


def switchover_sentence(check: SwitchoverCheck | None) -> str:
    """Empty where no stage has a switch-over of 1."""
    if not check:
        return ""
    return (
        f"With a switch-over of 0.98 (IEC 61508-6) in place of 1, the continuous figure is "
        f"{format_figure(check.continuous.pfm_avg)} and the verdict is {msil_name(check.verdict.msil)} "
        f"({format_figure(check.verdict.pfm_avg)})."
    )


def difference_sentence(analysis: Analysis) -> str:
    if not analysis.published:
        return f"The published method does not apply: {published_reason(analysis)}."
    published, continuous = analysis.published.pfm_avg, analysis.continuous.pfm_avg
    ratio = (
        f"The published figure is {format_factor(published / continuous)} times the continuous one. "
        if continuous
        else ""
    )
    return (
        f"{ratio}They differ because the published method is an index: it is divided by its time step "
        f"({format_number(analysis.project.profile.step_hours)} h), its test removes at most a quarter of the faults "
        "in sight, and it multiplies the state at mission entry. The continuous method follows true probabilities."
    )


def settling_sentence(trajectory: Trajectory) -> str:
    """About the envelope: the curve through the worst moments to be called."""
    hours, peaks = trajectory.envelope
    if not trajectory.regular or len(hours) < 2:
        return ""
    text = "The worst moment to be called is just before a test. "
    if trajectory.settling_hours is None:
        return text + "That peak does not settle: it still rises by 2 % or more from test to test."
    settled = peaks[hours <= trajectory.settling_hours][-1]
    text += f"After {format_duration(trajectory.settling_hours)} that peak rises by under 2 % a test"
    if peaks[-1] <= 1.05 * settled:
        return f"{text}, and has settled."
    rise = format_percent(peaks[-1] / settled - 1, 0)
    return f"{text}. But it does not level off: it rises by another {rise} up to the last test."


def methods_table(analysis: Analysis) -> Table:
    published, continuous = analysis.published, analysis.continuous
    parts = {
        "Waiting part": "standby_avg",
        "Mission part": "mission_avg",
        f"Sum, {PFM}": "pfm_avg",
        "Blocked at mission start": "blocked_at_start",
        "Blocked at mission end": "blocked_at_end",
        "Dangerous stop, backups aside" if analysis.project.backed_up() else "Of that, dangerous": "dangerous_at_end",
    }
    rows: list[list[Value]] = [
        [words, getattr(published, name, None), getattr(continuous, name)] for words, name in parts.items()
    ]
    rows.insert(3, ["Class", msil_name(published.msil) if published else "does not apply", msil_name(continuous.msil)])
    if analysis.riskiest is not continuous:
        rows.append(["At the end of the riskiest mission", None, analysis.riskiest.blocked_at_end])
    return Table(
        "Both methods", [Column("Figure"), Column("Published", "figure"), Column("Continuous", "figure")], rows
    )


def missions_table(analysis: Analysis) -> Table:
    columns = [
        Column("Mission"),
        *(Column(name, "number") for name in ("Start [day]", "Length [h]", "Wait [days]")),
        *(Column(name, "figure") for name in ("Waiting part", "Mission part", PFM)),
        Column("Class"),
        Column("Blocked at end", "figure"),
    ]
    rows: list[list[Value]] = [
        [
            *(m.name, m.start_hours / HOURS_PER_DAY, m.hours, m.standby_hours / HOURS_PER_DAY),
            *(m.result.standby_avg, m.result.mission_avg, m.result.pfm_avg),
            *(msil_name(m.result.msil), m.result.blocked_at_end),
        ]
        for m in analysis.missions
    ]
    return Table("Missions", columns, rows, "The verdict is that of the worst mission.")


def trajectory_table(trajectory: Trajectory) -> Table:
    columns = [
        Column("Time [days]", "number"),
        Column("Blocked", "figure"),
        *(Column(n, "figure") for n in STATE_NAMES),
    ]
    series = (trajectory.hours, trajectory.blocked, trajectory.states)
    samples = zip(*(values[trajectory.outline].tolist() for values in series), strict=True)
    rows = [[hours / HOURS_PER_DAY, blocked, *states] for hours, blocked, states in samples]
    return Table(f"Trajectory, {trajectory.method} method", columns, rows)


def weakest_sentences(found: Contributions) -> tuple[str, str]:
    """About the component and the stage that contribute most."""
    if not (found.components and found.components[0].share):
        return "Nothing contributes, since nothing can fail.", ""
    part, stage = found.components[0], found.stages[0]
    return (
        f"'{part.name[:80]}' makes up {format_percent(part.share, 0)} of the risk.",
        f"The weakest stage is {stage.name[:40]}, with {format_percent(stage.share, 0)}.",
    )


def contribution_tables(found: Contributions) -> list[Table]:
    """By stage, by function and by component."""
    share = Column("Share", "bar")
    return [
        Table(
            "Contributions by stage",
            [Column("Stage"), share],
            [[item.name, item.share] for item in found.stages],
            "Shares of the continuous figure. A shared stage counts once.",
        ),
        Table(
            "Contributions by function",
            [Column("Function"), share, Column("Unshared stages alone", "percent")],
            [[item.name, item.share, item.own_share] for item in found.functions],
            "Each function counts its shared stages in full, so these shares can sum to over 100 %.",
        ),
        Table(
            "Contributions by component",
            [Column("Component"), share, Column("Mostly in stage")],
            [[item.name, item.share, item.stage] for item in found.components],
            "A stage's share is divided by how strongly its figure depends on each component's rates.",
        ),
    ]


def published_reason(analysis: Analysis) -> str:
    """Why the published method does not apply; empty where it does."""
    if analysis.missions:
        return "it needs the simple profile, and this project uses a timeline"
    return OBSTACLES.get(analysis.obstacle, "")


def timeline_sentence(analysis: Analysis, timeline: Timeline) -> str:
    stored = total(timeline.phases, lambda phase: phase.hours if phase.kind == "storage" else 0.0)
    worst = analysis.missions[analysis.worst_mission]
    return (
        f"The life is a timeline of {format_duration(timeline.hours)}, with {format_duration(stored)} of storage and "
        f"{counted(len(analysis.missions), 'mission')}. Its phases may have factors of their own. The worst "
        f"mission starts after {format_duration(worst.start_hours)} and lasts {format_duration(worst.hours)}, with an "
        f"environment factor of {format_number(worst.environment_factor)} and a crew factor of "
        f"{format_number(worst.crew_factor)}."
    )
