"""Many profiles through one method, or through the project's verdict."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.markov import continuous, published
from engine.markov.linalg import Array, Indices
from engine.markov.scenarios import Scenarios
from engine.markov.system import System
from engine.model import InputError, Profile, Project
from engine.model.classes import MSIL_BOUNDS
from engine.model.errors import Progress, no_progress, part_of
from engine.model.problems import require_finished
from engine.studies.analysis import published_decides

Basis = Literal["verdict", "published", "continuous"]


@dataclass(frozen=True)
class Outcomes:
    """One value for each scenario: NaN where the published method was asked for and does not apply."""

    standby_avg: Array
    mission_avg: Array
    lapsed: NDArray[np.bool_]
    """Where the published method helps decide the project's own verdict but does not apply. The figure is then the
    continuous one alone, which may be far better for no better reason."""

    @property
    def vouched(self) -> Array:
        """pfm_avg for a search: infinite where a method has lapsed."""
        return np.where(self.lapsed, np.inf, self.pfm_avg)

    @property
    def pfm_avg(self) -> Array:
        return self.standby_avg + self.mission_avg

    @property
    def msil(self) -> Indices:
        """−1 where there is no figure."""
        figures = self.pfm_avg
        classes = sum((figures < bound).astype(np.int64) for bound in MSIL_BOUNDS.values())
        return np.where(np.isnan(figures), -1, classes)


def require_simple_profile(project: Project) -> None:
    require_finished(project)
    if project.active_timeline:
        raise InputError(
            "This study varies the simple profile, and the project uses a timeline. "
            "Switch to the simple profile to run it. That profile then decides the verdict too.",
            "timeline",
        )


def standby_for(profile: Profile, interval_days: ArrayLike) -> Array:
    """The standby that keeps the profile's ratio of standby to test interval."""
    return profile.standby_days * np.asarray(interval_days, dtype=float) / profile.test_interval_days


def evaluate(
    project: Project,
    columns: Mapping[str, ArrayLike],
    basis: Basis = "verdict",
    progress: Progress = no_progress,
    system: System | None = None,
) -> Outcomes:
    """The figures with these profile fields replaced. The caller vouches that the values are in range."""
    require_simple_profile(project)
    if "test_interval_days" in columns and "standby_days" not in columns:
        columns = {**columns, "standby_days": standby_for(project.profile, columns["test_interval_days"])}
    system, scenarios = system or System.of(project), Scenarios(project.profile, columns)
    nowhere = np.zeros(len(scenarios), dtype=bool)

    def by_published(progress: Progress) -> Outcomes:
        figures = published.evaluate(system.q, scenarios, progress)
        return Outcomes(figures.standby_avg, figures.mission_avg, nowhere)

    def by_continuous(progress: Progress) -> Outcomes:
        values = continuous.evaluate(system, scenarios, progress).values
        return Outcomes(values["standby_avg"], values["mission_avg"], nowhere)

    if basis == "published":
        return by_published(progress)
    if basis == "continuous" or project.verdict_method == "continuous":
        return by_continuous(progress)
    first, second = by_published(part_of(progress, 0, 0.2)), by_continuous(part_of(progress, 0.2, 1))
    chosen = published_decides(project.verdict_method, first.pfm_avg, second.pfm_avg)
    missing = np.isnan(first.pfm_avg)
    return Outcomes(
        np.where(chosen, first.standby_avg, second.standby_avg),
        np.where(chosen, first.mission_avg, second.mission_avg),
        missing if missing.any() and published_counts(project) else nowhere,
    )


def published_counts(project: Project) -> bool:
    """Whether the published method takes part in the project's own verdict."""
    if project.verdict_method == "continuous" or project.active_timeline:
        return False
    return not published.evaluate(System.of(project).q, Scenarios(project.profile)).obstacle[0]


def varied(project: Project, field: str, value: float) -> Project:
    """The project with one profile field changed as a study would change it."""
    changes = {field: value}
    if field == "test_interval_days":
        changes["standby_days"] = float(standby_for(project.profile, value))
    return project.with_profile(**changes)
