"""What each backup buys: the continuous figures with it left out."""

from dataclasses import dataclass
from typing import Any

from engine.model import Function, Project
from engine.model.errors import Progress, in_turn, no_progress
from engine.studies.analysis import analyse
from engine.studies.results import Analysis
from engine.studies.variations import changed

MOST_WORKED_OUT = 40
"""Each takes an analysis."""


@dataclass(frozen=True)
class Gain:
    backup: Function
    function: Function
    """The one that it backs up."""
    without: Analysis | None
    """Of the project with this backup left out. None where there are too many to work out."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.backup.name,
            "backs_up": self.function.name,
            "takeover": self.function.takeover,
            "continuous_without": self.without and self.without.continuous.to_dict(),
        }


def _without(project: Project, backup: Function) -> Project:
    return changed(project, functions=tuple(function for function in project.functions if function is not backup))


def gains_of(project: Project, progress: Progress = no_progress) -> tuple[Gain, ...]:
    pairs = [(backup, function) for function, backups in project.backed_up() for backup in backups]
    steps = in_turn(progress, len(pairs[:MOST_WORKED_OUT]))
    return tuple(
        Gain(backup, function, analyse(_without(project, backup), step) if (step := next(steps, None)) else None)
        for backup, function in pairs
    )
