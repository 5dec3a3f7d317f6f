"""The public functions whose results carry sentences, and the one that opens either kind of project file."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from engine.markov.linalg import Array
from engine.model import InputError, Project
from engine.model.errors import Progress, no_progress
from engine.storage.files import OLE_MARK, ZIP_MARK, PathLike, collector_paused, read_bytes
from engine.storage.json_text import plain
from engine.storage.project_file import parse_project
from engine.studies import analysis, planning, results, sil
from engine.studies import sweep as sweeping
from engine.studies.assessment import Assessment, Depth
from engine.studies.batch import Basis
from engine.studies.checks import Check, SwitchoverCheck
from engine.studies.margins import Margin
from engine.studies.markov_view import mean_time_to_stop
from engine.studies.replacements import replacements
from engine.wording import verdict
from engine.wording.assessment import assessment_data
from engine.wording.findings import sentences
from engine.wording.planning import answer_text, remark, sweep_columns
from engine.wording.table import Column


class Analysis(results.Analysis):
    """What takes further runs is worked out when it is first asked for."""

    @cached_property
    def _checked(self) -> Assessment:
        return Assessment(self).deepened(Depth.CHECKS)

    @cached_property
    def assessment(self) -> Assessment:
        return self._checked.deepened()

    @property
    def checks(self) -> tuple[Check, ...]:
        return self._checked.checks

    @property
    def at_iec_switchover(self) -> SwitchoverCheck | None:
        return self._checked.at_iec_switchover

    @property
    def margins(self) -> tuple[Margin, ...]:
        return self.assessment.margins

    @property
    def share_of_draws_meeting(self) -> float | None:
        return self.assessment.share_of_draws_meeting

    @property
    def left_out(self) -> tuple[str, ...]:
        return Assessment(self).left_out

    @cached_property
    def mean_hours_to_stop(self) -> float:
        return mean_time_to_stop(self.project)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(sentences(self._checked.findings))

    @property
    def published_reason(self) -> str:
        return verdict.published_reason(self)

    def to_dict(self) -> dict[str, Any]:
        """What `msil analyse --json` prints."""
        low, mean = self.at_iec_switchover, self.mean_hours_to_stop
        return (
            super().to_dict()
            | assessment_data(self.assessment)
            | {
                "at_switchover_0_98": low
                and {"continuous": low.continuous.to_dict(), "verdict": low.verdict.to_dict()},
                "mean_hours_to_stop": mean if math.isfinite(mean) else None,
                "replacements": [
                    {"component": due.component.name, "tags": list(due.tags), "due_hours": list(due.due_hours)}
                    for due in replacements(self.project)
                ],
            }
        )


@dataclass(frozen=True)
class Solution(planning.Solution):
    limits: planning.Limits

    @cached_property
    def assessment(self) -> Assessment | None:
        """Of the project with the plan that was found."""
        return self.plan.assessment.deepened() if self.plan and self.plan.assessment else None

    @property
    def sentences(self) -> tuple[str, ...]:
        return remark(self), *sentences(() if self.plan else self.limits.advice)

    @property
    def note(self) -> str:
        return " ".join(self.sentences)

    @property
    def value_text(self) -> str:
        return answer_text(self)

    def to_dict(self) -> dict[str, Any]:
        names = ("least_coverage", "longest_mission_hours", "longest_storage_days")
        limits = dict(zip(names, self.limits.solutions[1:], strict=True))
        values = {name: plain(limit.value) for name, limit in limits.items()}
        checked = {name: limit.plan and limit.plan.assessment for name, limit in limits.items()}
        rests_on = {name: found and assessment_data(found) for name, found in checked.items()}
        own = assessment_data(self.assessment) if self.assessment else {"checks": []}
        return super().to_dict() | values | own | {"limits": rests_on, "note": self.note}


class Sweep(sweeping.Sweep):
    @property
    def columns(self) -> list[Column]:
        return sweep_columns(self)


class StageSil(sil.StageSil):
    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(sentences(self.findings))


class SilCheck(sil.SilCheck):
    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(sentences(self.findings))

    def to_dict(self) -> dict[str, Any]:
        """What `msil sil --json` prints."""
        return super().to_dict() | {"warnings": list(self.warnings)}


def analyse(project: Project, progress: Progress = no_progress) -> Analysis:
    """Both methods, the verdict and the warnings. Raises `UnfinishedChainError` where there can be no verdict."""
    return Analysis(**vars(analysis.analyse(project, progress)))


def plan(project: Project, progress: Progress = no_progress) -> Solution:
    """The longest whole-day test interval, up to the storage time, whose verdict meets the target."""
    found = planning.limits(project, progress)
    return Solution(**vars(found.solutions[0]), limits=found)


def sil_check(project: Project) -> SilCheck:
    """The conventional SIL check of each function."""
    found = sil.sil_check(project)
    functions = tuple(replace(f, stages=tuple(StageSil(**vars(s)) for s in f.stages)) for f in found.functions)
    return SilCheck(functions, found.findings)


def sweep(
    project: Project,
    vary: Mapping[str, Sequence[sweeping.Setting] | Array],
    method: Basis = "verdict",
    progress: Progress = no_progress,
) -> Sweep:
    """The figures at every combination of some profile fields' values."""
    return Sweep(**vars(sweeping.sweep(project, vary, method, progress)))


@collector_paused()
def load_project(path: PathLike, progress: Progress = no_progress) -> Project:
    """Read a `.msil` file, or a workbook that `msil export` wrote."""
    data = read_bytes(path)
    try:
        if data.startswith((ZIP_MARK, OLE_MARK)):
            from engine.workbook.reading import read_project  # the spreadsheet readers are slow to import

            return read_project(path, progress)
        return parse_project(data)
    except InputError as error:
        raise error.in_file(path) from None
