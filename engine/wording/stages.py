"""The parts of a chain in words, for the editor."""

from engine.editing.edits import Place, device_at, twins_of, users_of
from engine.model import Project, Stage
from engine.model.chain import channel_letter
from engine.model.project import lowest_sff, single_fault_stops, stage_channels
from engine.model.rates import KINDS
from engine.wording.labels import voting_text
from engine.wording.notation import format_number, format_percent, format_value
from engine.wording.table import Column, Table, Value


def channels_table(project: Project, stage: Stage) -> Table:
    components = project.components_by_id()
    channels = stage_channels(stage, components)[: len(stage.drawn_channels)]
    rows: list[list[Value]] = [[f"λ{kind.upper()}", *(getattr(rates, kind) for rates in channels)] for kind in KINDS]
    rows.append(["Lowest SFF", *(format_percent(lowest_sff(channel, components)) for channel in stage.drawn_channels)])
    names = ["Each"] if stage.rule.is_group else map(channel_letter, range(len(channels)))
    columns = [Column("FIT"), *(Column(name, "number") for name in names)]
    return Table(f"Stage {stage.id}", columns, rows)


def stage_facts(project: Project, stage: Stage, share: float | None = None) -> list[str]:
    facts = [
        f"{voting_text(stage.voting)[0].upper()}{voting_text(stage.voting)[1:]}.",
        f"Fault tolerance in the SIL check: {stage.rule.fault_tolerance}.",
    ]
    if stage.rule.is_group:
        facts.append(f"Its {stage.rule.channels} channels are alike: an edit changes all, and each keeps its tags.")
    if stage.beta_score and stage.scored_beta:
        score, beta = map(format_number, (stage.beta_score.score, stage.scored_beta))
        facts.append(f"An Annex D score of {score} gives β = {beta}.")
    if share is not None:
        facts.append(f"Share of the risk: {format_percent(share)}.")
    if sides := single_fault_stops(stage, project.components_by_id()):
        facts.append(f"One fault alone can cause a {' or '.join(sorted(sides))} stop.")
    if (users := len(users_of(project, stage.id))) > 1:
        facts.append(f"Shared by {users} functions: an edit changes all of them, and it counts once.")
    return facts


def place_text(project: Project, place: Place) -> str:
    """For tooltips and screen readers."""
    if place.stage is None:
        return project.functions[place.function or 0].name
    if place.device is not None:
        device = device_at(project, place)
        part = project.components_by_id()[device.component]
        tags = ", ".join(twin.tag for twin in twins_of(project, place))
        return f"{tags}: {device.quantity} × {part.name}\n{format_value(part.fit.total * device.multiplier)} FIT"
    if place.channel is not None:
        return f"Stage {place.stage}, channel {channel_letter(place.channel)}"
    stage = project.stages_by_id()[place.stage]
    return "\n".join(
        [f"Stage {stage.id}: {stage.role}. Click the voter to change the voting.", *stage_facts(project, stage)]
    )
