"""The project's inputs as tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.markov.scenarios import count_tests
from engine.model import Phase, Profile, Project, Timeline
from engine.model.base import Record
from engine.model.chain import channel_letter
from engine.model.classes import msil_name
from engine.model.limits import HOURS_PER_DAY
from engine.model.project import lowest_sff, single_fault_stops, stage_channels
from engine.studies.results import Analysis
from engine.wording.findings import SENTENCES
from engine.wording.labels import AGGREGATE_LABELS, PROFILE_LABELS, Label, voting_name
from engine.wording.notation import counted, format_duration, format_number, format_value, named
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


def _days(hours: float) -> float:
    """To three digits, since the hours stand beside them."""
    return float(format_number(hours / HOURS_PER_DAY, 3))


def timeline_table(project: Project) -> Table:
    def rows_of(phases: Sequence[Phase], prefix: str) -> list[list[Value]]:
        rows: list[list[Value]] = []
        for number, phase in enumerate(phases, 1):
            length = [None, None] if phase.kind == "group" else [_days(phase.hours), phase.hours]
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
                *(stage.id, stage.role, voting_name(stage.voting), stage.beta if stage.rule.redundant else None),
                stage.switchover if stage.rule.switches else None,
                totals[0] if len(set(totals)) == 1 else " / ".join(map(format_value, totals)),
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
        "it, which gives a spare unit no credit. 'One fault' leaves common cause and a failed "
        "switch-over aside. Shares are of the continuous figure."
    )
    return Table("Stages", columns, rows, note)


def devices_table(project: Project, names: Mapping[str, str]) -> Table:
    """`names` are the components', by id. A value that no device has of its own gets no column."""
    own = ("storage_factor", "environment_factor", "coverage", "latent_coverage")
    rows: list[list[Value]] = [
        [
            *(stage.id, channel_letter(index), d.tag, names[d.component], d.quantity, d.quality_factor),
            *(d.storage_factor, d.environment_factor, *d.own_coverages, d.tested),
        ]
        for stage in project.stages
        for index, channel in enumerate(stage.channels)
        for d in channel
    ]
    numbers = ("Quantity", "Quality", *(f"Own {PROFILE_LABELS[name].words.lower()}" for name in own))
    columns = [*map(Column, ("Stage", "Channel", "Tag", "Component")), *(Column(name, "number") for name in numbers)]
    table = Table("Devices", [*columns, Column("Tested")], rows).without_empty_columns()
    return replace(table, note="A dash means the profile's value.") if len(table.columns) > 7 else table


def storage_remark(profile: Profile) -> str:
    """Storage is counted in whole test intervals."""
    tests = int(count_tests(profile.storage_days, profile.test_interval_days))
    return f"Modelled as {counted(tests * profile.test_interval_days, 'day')}, with {counted(tests, 'test')}."


def timeline_remark(timeline: Timeline) -> str:
    """What someone who edits it most needs to know."""
    if not timeline.enabled:
        return "The simple profile decides the verdict, and this timeline is only kept."
    if timeline.has_missions_in_a_row:
        return f"⚠ {SENTENCES['missions-in-a-row']}"
    return "Type in a cell to change it. Values in brackets come from the profile; clear a cell to go back to that."


def use_summary(project: Project) -> str:
    """How the equipment is stored and used, in one line."""
    profile, target = project.profile, f"target {msil_name(project.target_msil)}"
    if timeline := project.active_timeline:
        return f"{counted(timeline.mission_count, 'mission')} in {format_duration(timeline.hours)} · {target}"
    stored, interval = (counted(days, "day") for days in (profile.storage_days, profile.test_interval_days))
    return f"Stored {stored} · tested every {interval} · {format_value(profile.mission_hours)} h mission · {target}"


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
