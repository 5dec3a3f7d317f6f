"""What an analysis gives."""

import math
from dataclasses import dataclass, field
from typing import Any

from engine.markov.published import Obstacle
from engine.model import Project
from engine.model.classes import MSIL_BOUNDS, msil_of
from engine.model.project import Method
from engine.studies.findings import Finding


@dataclass(frozen=True)
class MethodResult:
    standby_avg: float
    mission_avg: float

    @property
    def pfm_avg(self) -> float:
        return self.standby_avg + self.mission_avg

    @property
    def msil(self) -> int:
        return msil_of(self.pfm_avg)

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("standby_avg", "mission_avg", "pfm_avg", "msil")}


@dataclass(frozen=True)
class ContinuousResult(MethodResult):
    blocked_at_start: float
    blocked_at_end: float
    """The chance of losing the mission."""
    dangerous_at_end: float
    spurious_at_end: float
    """Blocked, with no dangerous stop. Without backups it is the rest of `blocked_at_end`."""

    def to_dict(self) -> dict[str, Any]:
        ends = ("blocked_at_start", "blocked_at_end", "dangerous_at_end")
        return super().to_dict() | {name: getattr(self, name) for name in ends}


@dataclass(frozen=True)
class Mission:
    """One mission of a timeline."""

    name: str
    start_hours: float
    hours: float
    standby_hours: float
    environment_factor: float
    crew_factor: float
    result: ContinuousResult

    def to_dict(self) -> dict[str, Any]:
        times = {name: getattr(self, name) for name in ("name", "start_hours", "hours", "standby_hours")}
        return times | self.result.to_dict()


@dataclass(frozen=True)
class Verdict:
    method: Method
    pfm_avg: float
    target_msil: int

    @property
    def msil(self) -> int:
        return msil_of(self.pfm_avg)

    @property
    def meets_target(self) -> bool:
        return self.msil >= self.target_msil

    @property
    def bound(self) -> float:
        return MSIL_BOUNDS[self.target_msil]

    @property
    def margin(self) -> float:
        """The target's bound over the figure: above 1 where the target is met."""
        return self.bound / self.pfm_avg if self.pfm_avg else math.inf

    def to_dict(self) -> dict[str, Any]:
        names = ("method", "pfm_avg", "msil", "meets_target", "target_msil")
        margin = self.margin if math.isfinite(self.margin) else None
        return {name: getattr(self, name) for name in names} | {"margin": margin}


@dataclass(frozen=True)
class Analysis:
    project: Project
    published: MethodResult | None
    obstacle: Obstacle
    """Why `published` is None, unless a timeline is the reason."""
    continuous: ContinuousResult
    """For a timeline, that of the worst mission."""
    verdict: Verdict
    missions: tuple[Mission, ...]
    """Empty for the simple profile."""
    stage_figures: dict[str, float]
    """Each counted stage's continuous pfm_avg if it stood alone."""
    findings: tuple[Finding, ...] = ()
    stage_weights: dict[str, float] = field(default_factory=dict)
    """With backups: by how much each stage's stop raises the chance of being blocked. Without, it is empty."""

    @property
    def methods_disagree(self) -> bool:
        return self.published is not None and self.published.msil != self.continuous.msil

    @property
    def worst_mission(self) -> int:
        """The index of the mission that decides the verdict."""
        return next((i for i, mission in enumerate(self.missions) if mission.result is self.continuous), 0)

    @property
    def riskiest(self) -> ContinuousResult:
        """That of the mission most likely to be lost, which need not be the one that decides the class."""
        return max((self.continuous, *(m.result for m in self.missions)), key=lambda result: result.blocked_at_end)

    @property
    def stage_shares(self) -> dict[str, float]:
        """Each counted stage's share of the continuous figure. They sum to 1 unless that figure is 0."""
        weighted = {stage: figure * self.stage_weights.get(stage, 1.0) for stage, figure in self.stage_figures.items()}
        total = sum(weighted.values())
        return {stage: figure / total if total else 0.0 for stage, figure in weighted.items()}

    def to_dict(self) -> dict[str, Any]:
        return {
            "published": self.published.to_dict() if self.published else None,
            "continuous": self.continuous.to_dict(),
            "verdict": self.verdict.to_dict(),
            "highest_blocked_at_end": self.riskiest.blocked_at_end,
            "missions": [mission.to_dict() for mission in self.missions],
        }
