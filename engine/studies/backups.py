"""What each backup buys: the continuous figures with it left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from engine.model import Function, Project
from engine.model.errors import Progress, in_turn, no_progress, part_of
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
    without_any: Analysis | None = None
    """For the first of a function's several backups: with all of them left out, since each hides what the rest buy."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.backup.name,
            "backs_up": self.function.name,
            "takeover": self.function.takeover,
            "continuous_without": self.without and self.without.continuous.to_dict(),
        }


def _without(project: Project, backups: Sequence[Function], progress: Progress) -> Analysis:
    kept = tuple(function for function in project.functions if not any(function is backup for backup in backups))
    return analyse(changed(project, functions=kept), progress)


def gains_of(project: Project, progress: Progress = no_progress) -> tuple[Gain, ...]:
    every = [(backup, function, backups) for function, backups in project.backed_up() for backup in backups]
    steps, gains = in_turn(progress, len(every[:MOST_WORKED_OUT])), []
    for backup, function, backups in every:
        step, is_first_of_several = next(steps, None), backup is backups[0] and len(backups) > 1
        without_any = _without(project, backups, part_of(step, 0, 0)) if step and is_first_of_several else None
        gains.append(Gain(backup, function, _without(project, [backup], step) if step else None, without_any))
    return tuple(gains)
