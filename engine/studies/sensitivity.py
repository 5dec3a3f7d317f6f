"""The tornado chart: the verdict's figure with each input halved and doubled in turn."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.markov.linalg import Array
from engine.markov.scenarios import as_number
from engine.markov.system import AGGREGATE, System
from engine.model import Profile, Project
from engine.model.errors import Progress, no_progress, part_of
from engine.model.limits import HOURS_PER_DAY, MAX_MISSION_HOURS, MAX_STORAGE_DAYS
from engine.studies import variations
from engine.studies.analysis import analyse
from engine.studies.batch import Outcomes, evaluate, require_simple_profile, standby_for
from engine.studies.contributions import contributions

_FACTORS = (0.5, 2.0)
_MOST_COMPONENTS = 8


@dataclass(frozen=True)
class Swing:
    kind: Literal["profile", "rates", "beta", "start", "takeover"]
    name: str
    """The profile's field or the component's name. It is empty for all inputs of one kind together."""
    settings: tuple[float, float]
    """The field's two values, or else the two factors."""
    at_low: float
    at_high: float
    """Either is NaN where a method that decides the verdict stops applying."""


@dataclass(frozen=True)
class Tornado:
    base: float
    swings: list[Swing]
    """The widest first."""


def _profile_settings(profile: Profile) -> dict[str, tuple[float, float]]:
    """Coverages halve and double the share that is missed; the crew factor, its excess over 1."""
    ranges = {
        "storage_days": (0.0, MAX_STORAGE_DAYS),
        "test_interval_days": (profile.shortest_interval_days, MAX_STORAGE_DAYS),
        "standby_days": (0.0, MAX_STORAGE_DAYS),
        "mission_hours": (0.0, MAX_MISSION_HOURS),
        "test_hours": (0.0, profile.test_interval_days * HOURS_PER_DAY),
        "storage_factor": (0.0, np.inf),
        "environment_factor": (0.0, np.inf),
        "repair_hours": (0.0, np.inf),
    }
    settings = {
        name: (max(value / 2, least), min(value * 2, most))
        for name, (least, most) in ranges.items()
        if (value := getattr(profile, name))
    }
    for name in ("coverage", "latent_coverage"):
        missed = 1 - getattr(profile, name)
        settings[name] = (max(0.0, 1 - 2 * missed), 1 - missed / 2)
    if profile.crew_factor > 1:
        settings["crew_factor"] = ((1 + profile.crew_factor) / 2, 2 * profile.crew_factor - 1)
    return settings


def _figures(outcomes: Outcomes) -> Array:
    return np.where(outcomes.lapsed, np.nan, outcomes.pfm_avg)


def _of_profile(project: Project, progress: Progress) -> list[Swing]:
    profile = project.profile
    settings = _profile_settings(profile)
    names = [*settings, "standby_days"]
    columns = {name: np.full(2 * len(settings), as_number(getattr(profile, name))) for name in names}
    for index, (name, values) in enumerate(settings.items()):
        columns[name][2 * index : 2 * index + 2] = values
        if name == "test_interval_days":
            columns["standby_days"][2 * index : 2 * index + 2] = standby_for(profile, values)
    figures = _figures(evaluate(project, columns, progress=progress)).reshape(-1, 2)
    return [Swing("profile", *item, *pair) for item, pair in zip(settings.items(), figures.tolist(), strict=True)]


def _of_rates(project: Project, names: dict[str, str], progress: Progress) -> list[Swing]:
    scales = {key: np.ones(2 * len(names)) for key in names}
    for index, key in enumerate(names):
        scales[key][2 * index : 2 * index + 2] = _FACTORS
    variants = {"variant": np.arange(2 * len(names))}
    figures = _figures(evaluate(project, variants, progress=progress, system=System.of(project, scales))).reshape(-1, 2)
    return [Swing("rates", name, _FACTORS, *pair) for name, pair in zip(names.values(), figures.tolist(), strict=True)]


def _scaled_together(project: Project, kind: Literal["beta", "start", "takeover"]) -> list[Swing]:
    def scaled(factor: float) -> Project:
        if kind == "beta":
            return variations.with_betas(project, lambda beta: min(1.0, beta * factor))
        if kind == "takeover":
            return variations.with_takeovers(project, lambda chance: max(0.0, 1 - (1 - chance) * factor))
        return variations.with_components(
            project, lambda c: variations.changed(c, start_failure=min(0.999, c.start_failure * factor))
        )

    if all(scaled(factor) is project for factor in _FACTORS):
        return []
    low, high = (float(_figures(evaluate(project, {}, system=System.of(scaled(f))))[0]) for f in _FACTORS)
    return [Swing(kind, "", _FACTORS, low, high)]


def tornado(project: Project, progress: Progress = no_progress) -> Tornado:
    """Covers the profile, all β, all start failures, all take-overs, and the components that contribute most."""
    require_simple_profile(project)
    analysis = analyse(project, part_of(progress, 0, 0.1))
    largest = contributions(analysis, part_of(progress, 0.1, 0.2)).components[:_MOST_COMPONENTS]
    rates = {item.key: item.name for item in largest} or {AGGREGATE: ""}
    swings = [
        *_of_profile(project, part_of(progress, 0.2, 0.6)),
        *_of_rates(project, rates, part_of(progress, 0.6, 0.95)),
        *_scaled_together(project, "beta"),
        *_scaled_together(project, "start"),
        *_scaled_together(project, "takeover"),
    ]
    base = analysis.verdict.pfm_avg
    return Tornado(base, sorted(swings, key=lambda s: -abs(np.diff(np.nan_to_num([s.at_low, s.at_high], nan=base))[0])))
