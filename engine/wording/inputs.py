"""The project's inputs as tables."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.markov.scenarios import count_tests
from engine.model import Phase, Profile, Project
from engine.model.base import Record
from engine.model.limits import HOURS_PER_DAY
from engine.model.project import lowest_sff, single_fault_stops, stage_channels
from engine.studies.results import Analysis
from engine.wording.labels import AGGREGATE_LABELS, PROFILE_LABELS, Label
from engine.wording.notation import counted, format_number, named
from engine.wording.table import Column, Table, Value

_TIMELINE_FIELDS = (
    "coverage",
    "latent_coverage",
    "storage_factor",
    "environment_factor",
    "crew_factor",
    "repair_hours",
)


def values_table(title: str, record: Record | None, labels: Mapping[str, Label], note: str = "") -> Table:
    values = ((label, getattr(record, name)) for name, label in labels.items())
    rows = [[label.title, *(("none", "") if value is None else (value, label.unit))] for label, value in values]
    return Table(title, [Column("Input"), Column("Value", "number"), Column("Unit")], rows, note)


def profile_table(project: Project) -> Table:
    """With the storage time that was modelled. With a timeline, only the fields that it takes from the profile."""
    names, profile = _TIMELINE_FIELDS if project.active_timeline else PROFILE_LABELS, project.profile
    table = values_table("Profile", profile, {name: PROFILE_LABELS[name] for name in names})
    if project.active_timeline:
        return table
    tests = int(count_tests(profile.storage_days, profile.test_interval_days))
    modelled: list[Value] = [f"Modelled, with {counted(tests, 'test')}", tests * profile.test_interval_days, "days"]
    return replace(table, rows=[table.rows[0], modelled, *table.rows[1:]])


def aggregate_table(project: Project) -> Table:
    return values_table("Aggregate estimate", project.aggregate, AGGREGATE_LABELS)


def timeline_table(project: Project) -> Table:
    def rows_of(phases: Sequence[Phase], prefix: str) -> list[list[Value]]:
        rows: list[list[Value]] = []
        for number, phase in enumerate(phases, 1):
            length = [None, None] if phase.kind == "group" else [phase.hours / HOURS_PER_DAY, phase.hours]
            own = [phase.factor, phase.crew_factor, phase.repair_hours]
            rows.append([f"{prefix}{number}", phase.kind, phase.name, *length, phase.repeat, *own])
            rows += rows_of(phase.phases, f"{prefix}{number}.")
        return rows

    columns = [Column(name) for name in ("No.", "Phase", "Name")]
    columns += [Column(name, "number") for name in ("Days", "Hours", "Repeats", "Factor", "Crew factor", "Repair [h]")]
    rows = rows_of(project.timeline.phases if project.timeline else (), "")
    return Table("Timeline", columns, rows, "A factor that is not given is the profile's, or 1 in a test.")


def stages_table(analysis: Analysis) -> Table:
    """The counted stages. Rates are those of each channel, with quantities and quality factors."""
    components, shares = analysis.project.components_by_id(), analysis.stage_shares
    rows: list[list[Value]] = []
    for stage in analysis.project.counted_stages():
        channels = stage_channels(stage, components)
        totals = [rates.total for rates in channels]
        stops = " and ".join(sorted(single_fault_stops(stage, components))) or "no"
        rows.append(
            [
                *(stage.id, stage.role, stage.voting, stage.beta if stage.rule.redundant else None),
                stage.switchover if stage.rule.switches else None,
                totals[0] if len(set(totals)) == 1 else " / ".join(map(format_number, totals)),
                lowest_sff(stage.devices, components),
                *(stage.rule.fault_tolerance, stops.replace("dangerous and spurious", "yes"), shares[stage.id]),
            ]
        )
    columns = [
        Column("Stage"),
        Column("Role"),
        Column("Voting"),
        Column("β", "number"),
        Column("Switch-over", "number"),
    ]
    columns += [Column("Channel λ [FIT]", "number"), Column("SFF", "percent"), Column("Fault tolerance", "number")]
    columns += [Column("One fault stops it"), Column("Share", "percent")]
    note = (
        "SFF is that of the weakest device, as in IEC 61508:2010. Fault tolerance is as the SIL check counts "
        "it, which gives a standby unit no credit. 'One fault' leaves common cause and a failed "
        "switch-over aside. Shares are of the continuous figure."
    )
    return Table("Stages", columns, rows, note)


def storage_remark(profile: Profile) -> str:
    """Empty where the storage time is a whole number of intervals."""
    tests = int(count_tests(profile.storage_days, profile.test_interval_days))
    if math.isclose(stored := tests * profile.test_interval_days, profile.storage_days):
        return ""
    return f"Modelled as {counted(stored, 'day')}: {counted(tests, 'whole interval')}."


def chain_coverage_remark(project: Project) -> str:
    """Goes with a coverage that was worked out from the chain."""
    untested = [device.tag for stage in project.counted_stages() for device in stage.devices if not device.tested]
    text = "This is the detected share of the chain's rates."
    if not untested:
        return text
    return (
        f"{text} It already counts the devices that the test does not exercise ({named(untested)}). They have no "
        "coverage in the continuous method either, so there they count twice, on the safe side."
    )


def scores_table(project: Project) -> Table:
    rows: list[list[Value]] = [
        [stage.id, stage.beta_score.score, stage.scored_beta, stage.beta, stage.beta_score.reasons]
        for stage in project.counted_stages()
        if stage.beta_score and stage.rule.redundant
    ]
    columns = [
        Column("Stage"),
        *(Column(name, "number") for name in ("Score", "β by the score", "β used")),
        Column("Reasons"),
    ]
    note = "The scores are the author's own, by IEC 61508-6 Annex D. The bands that give β are second-hand."
    return Table("Common cause from scores", columns, rows, note)
