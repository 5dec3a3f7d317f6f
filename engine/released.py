"""THE PROMISE TO PROGRAMS: the results of `engine`'s public functions, in every shape that a release has given them.

The studies give numbers and findings. These classes add the sentences, and keep each field, argument and attribute of
1.0.0 and 1.1.0, so that `dataclasses.asdict` and `replace` work as they did. Add to them, but take nothing away:
tests/engine/test_released.py holds them to each release. `Project.__iter__` is the one such thing that lives elsewhere.
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import cached_property
from typing import Any

from engine.markov.published import Obstacle
from engine.model import Project
from engine.studies import planning, results, sil, sweep
from engine.studies.assessment import Assessment, Depth
from engine.studies.checks import Check, SwitchoverCheck, at_iec_switchover
from engine.studies.margins import Margin
from engine.studies.markov_view import mean_time_to_stop
from engine.studies.replacements import replacements
from engine.wording import verdict
from engine.wording.assessment import assessment_data
from engine.wording.findings import sentences
from engine.wording.planning import answer_text, plan_data, plan_sentences, sweep_columns
from engine.wording.table import Column

_ARGUMENTS_OF_1_0 = (
    *("project", "published", "published_reason", "continuous", "verdict", "at_iec_switchover", "missions"),
    *("stage_figures", "warnings"),
)
_ARGUMENTS_OF_1_1 = tuple(field.name for field in fields(results.Analysis))
"""And any that were added since, at the end."""


class _OnDemand(results.Analysis):
    """What takes further runs is worked out when it is first asked for."""

    @cached_property
    def _checked(self) -> Assessment:
        return Assessment(self).deepened(Depth.CHECKS)

    @cached_property
    def assessment(self) -> Assessment:
        return self._checked.deepened()

    @cached_property
    def published_reason(self) -> str:
        return verdict.published_reason(self)

    @cached_property
    def at_iec_switchover(self) -> SwitchoverCheck | None:
        return at_iec_switchover(self.project)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = self._checked if self.project.service else Assessment(self, at_iec_switchover=self.at_iec_switchover)
        return tuple(sentences(found.findings))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Analysis(_OnDemand):
    _: KW_ONLY
    published_reason: str
    at_iec_switchover: SwitchoverCheck | None
    warnings: tuple[str, ...]

    def __init__(self, *values: Any, **named: Any) -> None:
        """It takes the arguments of 1.0.0, whose third is a text, or those of 1.1.0."""
        is_of_1_0 = len(values) > 2 and isinstance(values[2], str)
        names = _ARGUMENTS_OF_1_0 if is_of_1_0 else _ARGUMENTS_OF_1_1
        given = (
            {"obstacle": Obstacle.NONE, "findings": (), "stage_weights": {}}
            | dict(zip(names[: len(values)], values, strict=True))
            | named
        )
        if wrong := (set(_ARGUMENTS_OF_1_1) - set(given)) | (set(given) - {*_ARGUMENTS_OF_1_0, *_ARGUMENTS_OF_1_1}):
            raise TypeError(f"Analysis lacks or does not take: {', '.join(sorted(wrong))}")
        vars(self).update(given)

    @property
    def checks(self) -> tuple[Check, ...]:
        return self._checked.checks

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

    def to_dict(self) -> dict[str, Any]:
        """What `msil analyse --json` prints."""
        low, mean = self.at_iec_switchover, self.mean_hours_to_stop
        further = {
            "warnings": list(self.warnings),
            "at_switchover_0_98": low and {"continuous": low.continuous.to_dict(), "verdict": low.verdict.to_dict()},
            "mean_hours_to_stop": mean if math.isfinite(mean) else None,
            "replacements": [
                {"component": due.component.name, "tags": list(due.tags), "due_hours": list(due.due_hours)}
                for due in replacements(self.project)
            ],
        }
        return super().to_dict() | assessment_data(self.assessment) | further


@dataclass(frozen=True)
class Checks:
    """A plan's checks, as 1.1.0 gave them."""

    verdict: results.Verdict
    items: tuple[Check, ...]
    dated: bool = False

    @property
    def conditions(self) -> tuple[Check, ...]:
        missing = (check for check in self.items[:-1] if not check.verdict.meets_target)
        return tuple(missing) if self.verdict.meets_target else ()

    @property
    def misses_together(self) -> bool:
        return self.verdict.meets_target and any(not check.verdict.meets_target for check in self.items)

    def to_list(self) -> list[dict[str, Any]]:
        return [check.to_dict() for check in self.items]


@dataclass(frozen=True)
class Plan(planning.ProfileChange):
    cost: float | None = None
    checks: Checks | None = None

    @classmethod
    def of(cls, plan: planning.Plan | None) -> "Plan | None":
        if not plan:
            return None
        checks = Checks(plan.assessment.verdict, plan.assessment.checks) if plan.assessment else None
        return cls(plan.changes, plan.pfm_avg, plan.tests, None, checks)


def _with_released_plans(solution: planning.Solution) -> Any:
    return replace(solution, plan=Plan.of(solution.plan), best=Plan.of(solution.best))  # type: ignore[arg-type]


@dataclass(frozen=True)
class Solution(planning.Solution):
    limits: planning.Limits
    sentences: tuple[str, ...]

    @classmethod
    def of(cls, project: Project, found: planning.Limits) -> "Solution":
        limits = replace(found, solutions=tuple(map(_with_released_plans, found.solutions)))
        solution = cls(**vars(limits.solutions[0]), limits=limits, sentences=plan_sentences(found))
        vars(solution)["_study"] = project, found  # no field, so that `asdict` stays plain data
        return solution

    @property
    def note(self) -> str:
        return " ".join(self.sentences)

    @property
    def value_text(self) -> str:
        return answer_text(self)

    def to_dict(self) -> dict[str, Any]:
        """What `msil plan --json` prints."""
        project, found = vars(self).get("_study", (None, None))
        return plan_data(project, planning.in_full(found)) if found else super().to_dict() | {"note": self.note}


class Sweep(sweep.Sweep):
    @property
    def columns(self) -> list[Column]:
        return sweep_columns(self)


@dataclass(frozen=True)
class StageSil(sil.StageSil):
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class SilCheck(sil.SilCheck):
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, found: sil.SilCheck) -> "SilCheck":
        def worded(stages: Sequence[sil.StageSil]) -> tuple[StageSil, ...]:
            return tuple(StageSil(**vars(stage), warnings=tuple(sentences(stage.findings))) for stage in stages)

        functions = tuple(replace(function, stages=worded(function.stages)) for function in found.functions)
        return cls(functions, found.findings, tuple(sentences(found.findings)))

    def to_dict(self) -> dict[str, Any]:
        """What `msil sil --json` prints."""
        return super().to_dict() | {"warnings": list(self.warnings)}
