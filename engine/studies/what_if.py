"""What if one or two inputs of the profile were different: as lines, a map, a table, or curves over time."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.markov.trajectory import Trajectory, trajectories
from engine.model import InputError, Project
from engine.model.errors import Progress, no_progress, part_of
from engine.model.profile import CREW_FACTORS
from engine.model.project import Method
from engine.studies.assessment import Depth, assess
from engine.studies.batch import Basis, published_counts, require_simple_profile, varied
from engine.studies.sweep import Sweep, default_range, study_intervals, study_mission_hours, sweep

View = Literal["lines", "map", "table", "fine table", "time", "log time"]
MOST_CURVES, MOST_VALUES = 7, 50
_POINTS_ON_A_LINE, _CELLS_ALONG_A_MAP, _MOST_DAYS = 90, 45, 400


@dataclass(frozen=True)
class WhatIf:
    """`first` and `second` are fields of the profile."""

    view: View
    first: str
    second: str | None = None
    method: Basis = "verdict"

    @property
    def is_over_time(self) -> bool:
        return self.view in ("time", "log time")

    def is_a_range(self, field: str) -> bool:
        """Whether two values of this input are the ends of a range, and not two values to try."""
        return self.view == "map" or (self.view == "lines" and field == self.first)


PRESETS = {
    "interval": WhatIf("lines", "test_interval_days"),
    "life": WhatIf("time", "test_interval_days"),
    "map": WhatIf("map", "test_interval_days", "coverage"),
    "table 16": WhatIf("fine table", "test_interval_days", "crew_factor", "published"),
    "table 17": WhatIf("fine table", "mission_hours", None, "published"),
}


@dataclass(frozen=True)
class WhatIfAnswer:
    question: WhatIf
    project: Project
    sweep: Sweep | None
    lives: dict[float, Trajectory]
    """For a view over time, in place of the sweep: the trajectory at each value."""
    own_figure: float
    """The project's own, by the same method."""
    lone_method: Method | None
    """The method that is shown, where that leaves out another that has a say in the verdict."""

    @property
    def own_rows(self) -> set[int]:
        """The rows of the sweep that have the project's own values."""
        axes = self.sweep.axes if self.sweep else {}
        own = tuple(getattr(self.project.profile, name) for name in axes)
        return {index for index, values in enumerate(itertools.product(*axes.values())) if values == own}


def _few_values(project: Project, field: str) -> list[float]:
    own = getattr(project.profile, field)
    if field == "test_interval_days":
        return study_intervals(project)
    if field == "mission_hours":
        return study_mission_hours(project)
    named = {"crew_factor": CREW_FACTORS.values(), "coverage": (0.6, 0.8, 0.99)}
    return sorted({*named.get(field, default_range(project.profile, field)), *([] if own is None else [own])})


def usual_values(project: Project, question: WhatIf, field: str) -> list[float]:
    """Those that the study takes where none are given."""
    if question.view == "lines" and field == question.first == "test_interval_days":
        low, high = default_range(project.profile, field)
        return [low, max(high, project.profile.storage_days)]
    if question.is_a_range(field):
        return list(default_range(project.profile, field))
    values = _few_values(project, field)
    return values if "table" in question.view else values[:MOST_CURVES]


def _values(project: Project, question: WhatIf, field: str, given: Sequence[float]) -> list[float]:
    values = sorted(given or usual_values(project, question, field))
    along_a_line = question.view == "lines" and field == question.first
    if question.view == "map" or (along_a_line and len(values) < 3):
        if len(values) < 2:
            raise InputError("Give two values, for the ends of the range.")
        for value in values:
            varied(project, field, value)  # which refuses one that is out of range
        if along_a_line and field == "test_interval_days" and 0 < values[0] < values[-1] - 8:
            days = np.arange(np.ceil(values[0]), values[-1])
            days = days if len(days) <= _MOST_DAYS else np.geomspace(days[0], days[-1], _MOST_DAYS).round()
            return sorted({*values, *days.tolist()})
        return np.linspace(values[0], values[-1], _POINTS_ON_A_LINE if along_a_line else _CELLS_ALONG_A_MAP).tolist()
    if len(values) > MOST_CURVES and not (along_a_line or "table" in question.view):
        raise InputError(f"A chart has room for {MOST_CURVES} curves. Give fewer values, or show a table.")
    return values


def what_if(
    project: Project,
    question: WhatIf,
    first_values: Sequence[float] = (),
    second_values: Sequence[float] = (),
    progress: Progress = no_progress,
) -> WhatIfAnswer:
    """With no values given for an input, the study picks its own."""
    require_simple_profile(project)
    vary = {question.first: _values(project, question, question.first, first_values)}
    lacks_second = question.view == "map" and not question.second
    if lacks_second or (question.second == question.first and not question.is_over_time):
        raise InputError("Choose two different inputs.")
    verdict = (analysis := assess(project, depth=Depth.VERDICT).analysis).verdict
    method = verdict.method if question.method == "verdict" else question.method
    own = getattr(analysis, method)
    is_alone = question.method != "verdict" or question.is_over_time
    others_count = published_counts(project) if method == "continuous" else project.verdict_method != "published"
    facts = own.pfm_avg if own else np.nan, method if is_alone and others_count else None
    if not question.is_over_time:
        if question.second:
            vary[question.second] = _values(project, question, question.second, second_values)
        return WhatIfAnswer(question, project, sweep(project, vary, question.method, progress), {}, *facts)
    lives, count = {}, len(vary[question.first])
    for done, value in enumerate(vary[question.first]):
        curves = trajectories(
            varied(project, question.first, value), part_of(progress, done / count, (done + 1) / count)
        )
        if method not in curves:
            raise InputError(f"The published method does not apply at {value:g}.")
        lives[value] = curves[method]
    return WhatIfAnswer(question, project, None, lives, *facts)
