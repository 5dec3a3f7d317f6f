"""One project through both methods, to a verdict."""

import math
from dataclasses import replace

import numpy as np

from engine.markov import continuous, life, published
from engine.markov.linalg import Array, log_complement
from engine.markov.published import Obstacle
from engine.markov.scenarios import Scenarios
from engine.markov.structure import Structure
from engine.markov.system import System
from engine.markov.trajectory import life_of
from engine.model import Project
from engine.model.errors import Progress, no_progress
from engine.model.problems import require_finished
from engine.studies.cautions import of_analysis
from engine.studies.results import Analysis, ContinuousResult, MethodResult, Mission, Verdict


def published_decides(verdict_method: str, by_published: Array | float, by_continuous: Array | float) -> Array:
    """Where the verdict is the published figure. That figure is NaN where its method does not apply."""
    if verdict_method == "worse":
        return np.asarray(np.greater(by_published, by_continuous))
    return np.asarray(~np.isnan(by_published) & (verdict_method == "published"))


def continuous_figures(project: Project, system: System, progress: Progress = no_progress) -> continuous.Figures:
    """One set of figures for each mission in the project's life, with each stage's own."""
    if project.active_timeline:
        return life.evaluate(system, life_of(project), progress)
    return continuous.evaluate(system, Scenarios(project.profile), progress, by_stage=True)


def analyse(project: Project, progress: Progress = no_progress) -> Analysis:
    """Both methods, the verdict and the findings. Raises `UnfinishedChainError` where there can be no verdict."""
    problems, system = require_finished(project), System.of(project)
    by_published, obstacle = _published(project, system)
    figures = continuous_figures(project, system, progress)
    results = _results(figures)
    worst = int(np.argmax(figures.pfm_avg))
    analysis = Analysis(
        project=project,
        published=by_published,
        obstacle=obstacle,
        continuous=results[worst],
        verdict=_verdict(project, by_published, results[worst]),
        missions=_missions(project, results),
        stage_figures={stage: float(values[worst].sum()) for stage, values in figures.by_stage.items()},
        stage_weights=_weights(system.structure, {s: float(each[worst, 1]) for s, each in figures.by_stage.items()}),
    )
    return replace(analysis, findings=tuple(of_analysis(analysis, problems)))


def _weights(structure: Structure, chances: dict[str, float]) -> dict[str, float]:
    """From each stage's average chance of having stopped in the mission."""
    if not structure.levels:
        return {}
    sections = structure.sections(chances)
    logs = np.zeros(structure.size)
    np.add.at(logs, sections, log_complement(np.array(list(chances.values()))))
    return dict(zip(chances, structure.importance(logs[:, None])[sections, 0].tolist(), strict=True))


def verdict_of(project: Project, progress: Progress = no_progress) -> tuple[Verdict, ContinuousResult]:
    """No more than that, for a variation of a project that is known to be finished."""
    system = System.of(project)
    worst = _worst_mission(project, system, progress)
    return _verdict(project, _published(project, system)[0], worst), worst


def vouched_figure(varied: Project, own: Analysis, progress: Progress = no_progress) -> float:
    """The verdict's figure for a variation of a project. It is infinite where the published method helps to decide
    the project's `own` verdict and stops applying, since the figure may then fall for no better reason."""
    system = System.of(varied)
    by_published = _published(varied, system)[0] if varied.verdict_method != "continuous" else None
    if own.published and varied.verdict_method != "continuous" and not by_published:
        return math.inf
    return _verdict(varied, by_published, _worst_mission(varied, system, progress)).pfm_avg


def _worst_mission(project: Project, system: System, progress: Progress) -> ContinuousResult:
    return max(_results(continuous_figures(project, system, progress)), key=lambda result: result.pfm_avg)


def _published(project: Project, system: System) -> tuple[MethodResult | None, Obstacle]:
    if project.active_timeline:
        return None, Obstacle.NONE
    figures = published.evaluate(system.q, Scenarios(project.profile))
    if obstacle := Obstacle(figures.obstacle[0]):
        return None, obstacle
    return MethodResult(float(figures.standby_avg[0]), float(figures.mission_avg[0])), obstacle


def _results(figures: continuous.Figures) -> list[ContinuousResult]:
    return [
        ContinuousResult(**{name: float(values[index]) for name, values in figures.values.items()})
        for index in range(len(figures.pfm_avg))
    ]


def _verdict(project: Project, by_published: MethodResult | None, by_continuous: MethodResult) -> Verdict:
    if by_published and published_decides(project.verdict_method, by_published.pfm_avg, by_continuous.pfm_avg):
        return Verdict("published", by_published.pfm_avg, project.target_msil)
    return Verdict("continuous", by_continuous.pfm_avg, project.target_msil)


def _missions(project: Project, results: list[ContinuousResult]) -> tuple[Mission, ...]:
    if not project.active_timeline:
        return ()
    whole = life_of(project)
    waits = life.standby_hours(whole)
    return tuple(
        Mission(
            name=whole.flat[position].name or f"Mission {index + 1}",
            start_hours=float(whole.starts[position]),
            hours=float(whole.hours[position]),
            standby_hours=float(waits[index]),
            environment_factor=(now := life.Conditions.of(whole.flat[position], project.profile)).factor,
            crew_factor=now.crew_factor,
            result=results[index],
        )
        for index, position in enumerate(np.flatnonzero(whole.kinds == "mission"))
    )
