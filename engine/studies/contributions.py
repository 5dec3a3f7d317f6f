"""What each stage, function and component adds to the figure.

Shares come from the continuous method, in which stages are independent and so have figures of their own.
With backups, a stage's figure is weighted by the chance that its stop blocks the equipment.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from engine.editing.provenance import provenance_of
from engine.markov.system import System
from engine.model import Stage
from engine.model.component import Provenance
from engine.model.errors import Progress, no_progress
from engine.studies.analysis import continuous_figures
from engine.studies.findings import Finding
from engine.studies.results import Analysis

_NUDGE = 1.001


@dataclass(frozen=True)
class Contribution:
    key: str
    """The stage's or component's id, or the function's index."""
    name: str
    share: float
    stage: str
    """The stage to look at first."""
    own_share: float | None = None
    """For a function: the share of the stages that no other included function uses."""


@dataclass(frozen=True)
class Contributions:
    """Each list is ranked. Functions count a shared stage in full, so their shares can sum to over 1."""

    stages: list[Contribution]
    functions: list[Contribution]
    components: list[Contribution]


def _ranked(items: list[Contribution]) -> list[Contribution]:
    return sorted(items, key=lambda item: -item.share)


def contributions(analysis: Analysis, progress: Progress = no_progress) -> Contributions:
    """All three rankings; empty for an aggregate estimate."""
    project, shares = analysis.project, analysis.stage_shares
    if project.aggregate:
        return Contributions([], [], [])
    counted = set(map(id, project.counted_functions()))
    included = [(index, function) for index, function in enumerate(project.functions) if id(function) in counted]
    users = Counter(stage for _, function in included for stage in function.stages)
    functions = [
        Contribution(
            str(index),
            function.name,
            min(1.0, sum(shares[stage] for stage in function.stages)),
            max(function.stages, key=shares.__getitem__),
            sum(shares[stage] for stage in function.stages if users[stage] == 1),
        )
        for index, function in included
    ]
    stages = [Contribution(stage.id, stage.id, shares[stage.id], stage.id) for stage in project.counted_stages()]
    return Contributions(_ranked(stages), _ranked(functions), _ranked(_by_component(analysis, progress)))


def _nudged(stage: Stage, component: str, name: str) -> Stage:
    channels = tuple(
        tuple(
            device.model_copy(update={"quality_factor": device.quality_factor * _NUDGE})
            if device.component == component
            else device
            for device in channel
        )
        for channel in stage.channels
    )
    return stage.model_copy(update={"id": name, "channels": channels})


def _by_component(analysis: Analysis, progress: Progress) -> list[Contribution]:
    """A stage's share is divided by how much the stage's figure rises when each component's rates do."""
    project, shares = analysis.project, analysis.stage_shares
    components = project.components_by_id()
    stages = project.counted_stages()
    rises = {stage.id: dict.fromkeys((device.component for device in stage.devices), 1.0) for stage in stages}
    trials = [(stage, component) for stage in stages if len(rises[stage.id]) > 1 for component in rises[stage.id]]
    if trials:
        nudged = [_nudged(stage, component, str(index)) for index, (stage, component) in enumerate(trials)]
        figures = continuous_figures(project, System.of_stages(nudged, components), progress).by_stage
        for index, (stage, component) in enumerate(trials):
            rise = figures[str(index)][analysis.worst_mission].sum() - analysis.stage_figures[stage.id]
            rises[stage.id][component] = max(float(rise), 0.0)

    parts: dict[str, dict[str, float]] = defaultdict(dict)
    for stage_id, of_stage in rises.items():
        whole = sum(of_stage.values())
        for component, rise in of_stage.items():
            parts[component][stage_id] = shares[stage_id] * (rise / whole if whole else 1 / len(of_stage))
    return [
        Contribution(key, components[key].name, sum(by_stage.values()), max(by_stage, key=by_stage.__getitem__))
        for key, by_stage in parts.items()
    ]


def shares_by_provenance(analysis: Analysis, progress: Progress = no_progress) -> dict[Provenance, float]:
    """How much of the figure rests on each kind of data that the project uses, the largest share first."""
    if analysis.project.aggregate:
        return {"estimate": 1.0}
    components, shares = analysis.project.components_by_id(), defaultdict[Provenance, float](float)
    for item in _by_component(analysis, progress):
        shares[provenance_of(components[item.key])] += item.share
    return {name: min(share, 1.0) for name, share in sorted(shares.items(), key=lambda pair: -pair[1])}


def largest_contributors(analysis: Analysis) -> Iterator[Finding]:
    """The stage and the component to look at first."""
    found = contributions(analysis)
    if found.stages and found.stages[0].share:
        stage, part = found.stages[0], found.components[0]
        yield Finding("largest-stage", stage=stage.name, share=stage.share)
        assumed = analysis.project.components_by_id()[part.key].is_assumed
        yield Finding("largest-assumed-component" if assumed else "largest-component", name=part.name, share=part.share)
