"""How sure the class is, given how unsure the rates are."""

import math
from collections import defaultdict
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from engine.markov import life
from engine.markov.linalg import Array
from engine.markov.system import AGGREGATE, System
from engine.markov.trajectory import life_of
from engine.model import Device, Project
from engine.model.errors import Progress, no_progress, part_of
from engine.model.problems import require_finished
from engine.studies.batch import Outcomes, evaluate

_Z_95 = NormalDist().inv_cdf(0.95)
_DEVICE_DRAWS_AT_ONCE = 50_000
_STAGE_DRAWS, _FEWEST_DRAWS = 50_000, 100
"""The most draws times stages that go with a verdict, and the fewest draws that a long chain is left with."""
_LARGEST_STAGE_COUNTS_AS = 25
"""So many more stages, for one of three unlike channels with repair in the mission."""
_EASY_PHASES, _EASY_POSITIONS, _FEWEST_WORTH_SHOWING = 25, 2_500, 20
"""A timeline with more phases than this, as written or with its repeats, gets fewer draws in proportion."""


@dataclass(frozen=True)
class Uncertainty:
    figures: Array
    """The verdict's figure for each draw."""
    class_chances: dict[int, float]
    target_msil: int
    lapsed: int
    """The draws at which the published method stops applying. They count as reaching no class."""

    @property
    def percentiles(self) -> dict[int, float]:
        return {percent: float(np.percentile(self.figures, percent)) for percent in (5, 50, 95)}

    @property
    def chance_of_target(self) -> float:
        return min(1.0, sum(chance for msil, chance in self.class_chances.items() if msil >= self.target_msil))


def error_factors(project: Project) -> dict[str, float]:
    """For each counted component, or for the aggregate estimate.

    The order is that of their numbers and their uses. Random numbers are dealt in it, so that renaming or reordering
    anything leaves the draws as they are.
    """
    default = project.planning.error_factor
    if project.aggregate:
        return {AGGREGATE: default}
    parts = {c.id: c for c in project.counted_components()}
    numbers = {key: repr((c.fit.four, c.start_failure, c.error_factor)) for key, c in parts.items()}
    uses = defaultdict[str, list[str]](list)

    paths = defaultdict[str, list[tuple[bool, float, int]]](list)
    for function, backups in project.backed_up():
        for path in (function, *backups):
            for key in path.stages:
                paths[key].append((path is function, function.takeover, len(path.stages)))

    def described(device: Device) -> str:
        own = device.multiplier, device.storage_factor, device.environment_factor, device.own_coverages
        return f"{numbers[device.component]}{own}"

    for stage in project.counted_stages():
        channels = [sorted(map(described, channel)) for channel in stage.channels]
        whole = stage.voting, stage.beta, stage.switchover, channels if stage.rule.standby else sorted(channels)
        for index, channel in enumerate(stage.channels):
            for device in channel:
                use = f"{described(device)}{channels[index]}{stage.rule.standby and index}{whole}"
                uses[device.component].append(f"{use}{sorted(paths[stage.id]) or ''}")
    return {key: parts[key].error_factor or default for key in sorted(parts, key=lambda key: sorted(uses[key]))}


def draws_with_a_verdict(project: Project) -> int:
    """As many as the project asks for, but fewer for a long chain or timeline; 0 where too few could be made."""
    stages = len(project.counted_stages()) or 1
    if project.profile.repair_hours is not None:
        largest = (b for b in System.of(project).batches if b.rule and b.rule.channels > 2 and not b.alike)
        stages += _LARGEST_STAGE_COUNTS_AS * sum(len(batch.members) for batch in largest)
    draws = min(project.planning.draws, max(_FEWEST_DRAWS, _STAGE_DRAWS // stages))
    if not project.active_timeline:
        return draws
    whole = life_of(project)
    draws = int(draws / max(1.0, len(whole.distinct) / _EASY_PHASES + len(whole.flat) / _EASY_POSITIONS))
    return draws if draws >= min(project.planning.draws, _FEWEST_WORTH_SHOWING) else 0


def uncertainty(project: Project, progress: Progress = no_progress, draws: int | None = None) -> Uncertainty:
    """A component's rates and start failure are lognormal about the stated ones. One draw serves all its uses.

    `draws` takes the place of the number that the project asks for.
    """
    require_finished(project)
    factors, draws = error_factors(project), draws or project.planning.draws
    sigmas = np.array([math.log(factor) / _Z_95 for factor in factors.values()])
    random = np.random.default_rng(project.planning.seed)
    devices = sum(len(channel) for stage in project.counted_stages() for channel in stage.channels)
    whole = life_of(project) if project.active_timeline else None
    size = max(1, _DEVICE_DRAWS_AT_ONCE // max(devices, 10, len(whole.flat) * 4 if whole else 0))
    parts = []
    for start in range(0, draws, size):
        count = min(size, draws - start)
        scales = np.exp(random.standard_normal((count, len(factors))) * sigmas)
        system = System.of(project, dict(zip(factors, scales.T, strict=True)))
        step = part_of(progress, start / draws, (start + count) / draws)
        parts.append(
            _worst_missions(system, whole, step)
            if whole
            else evaluate(project, {"variant": np.arange(count)}, progress=step, system=system)
        )
    classes = np.bincount(np.concatenate([np.where(p.lapsed, 0, p.msil) for p in parts]), minlength=5) / draws
    figures = np.concatenate([part.pfm_avg for part in parts])
    lapsed = sum(int(part.lapsed.sum()) for part in parts)
    return Uncertainty(figures, dict(enumerate(classes.tolist())), project.target_msil, lapsed)


def _worst_missions(system: System, whole: life.Life, progress: Progress) -> Outcomes:
    """For each variant, the mission of a timeline that decides its verdict."""
    figures, count = life.evaluate(system, whole, progress), len(system.q)
    worst = np.arange(count), figures.pfm_avg.reshape(count, -1).argmax(1)
    standby, mission = (figures.values[name].reshape(count, -1)[worst] for name in ("standby_avg", "mission_avg"))
    return Outcomes(standby, mission, np.zeros(count, dtype=bool))
