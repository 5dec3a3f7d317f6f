"""Faults expected against faults found, for each component. Silence counts only as far as the tests can see."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from engine.model import Component, Device, Profile, Project, Stage
from engine.model.rates import FIT, KINDS, Kind
from engine.model.voting import is_detected
from engine.service.histories import Tally, Use

SIGNIFICANT = 0.05
"""What has a lower chance than this is not put down to bad luck."""
ENOUGH_EXPECTED = 3
"""With fewer faults expected than this, a quiet record says nothing."""
LEAST_FACTOR_TAKEN = 0.5
_PRIOR = 0.5
"""The shape and the rate of a vague gamma prior with a mean of 1."""

Judgement = Literal["worse", "too short", "as claimed", "better"]


def _gamma_percentile(shape: float, share: float) -> float:
    from scipy.special import gammaincinv  # SciPy is slow to import

    return float(gammaincinv(shape, share))


def chance_of_so_many(found: int, expected: float) -> float:
    """That a Poisson count with this mean is `found` or more."""
    if not found:
        return 1.0
    from scipy.special import gammainc  # SciPy is slow to import

    return float(gammainc(found, expected))


@dataclass(frozen=True)
class Evidence:
    """All of it is relative to the rates that were claimed, before any were taken from the record."""

    component: Component
    arising: float
    expected: float
    """The share of `arising` that a test or a mission would show."""
    found: int

    @property
    def unseen(self) -> float:
        """The faults that no test could have shown."""
        return max(0.0, self.arising - self.expected)

    @cached_property
    def tail(self) -> float:
        return chance_of_so_many(self.found, self.expected)

    @property
    def is_worse(self) -> bool:
        return self.tail < SIGNIFICANT

    def _at_least(self, shape: float, share: float) -> float:
        """The prior can never believe a gross error, so there the faults alone set a floor."""
        return _gamma_percentile(shape, share) / self.arising if self.is_worse and self.arising else 0.0

    def _percentile(self, share: float) -> float:
        posterior = _gamma_percentile(_PRIOR + self.found, share) / (_PRIOR + self.expected)
        return max(posterior, self._at_least(self.found, SIGNIFICANT))

    @property
    def factor(self) -> float:
        """The mean of the posterior, gamma(½ + found, ½ + expected)."""
        return max((_PRIOR + self.found) / (_PRIOR + self.expected), self._at_least(self.found, SIGNIFICANT))

    @property
    def is_a_floor(self) -> bool:
        """Whether `factor` is only the least that the faults allow."""
        return self.factor == self._at_least(self.found, SIGNIFICANT)

    @property
    def factor_70(self) -> float:
        return self._percentile(0.7)

    @property
    def interval(self) -> tuple[float, float]:
        """The 5th and the 95th percentile. After a gross error it is no lower than what the faults alone give."""
        high = max(self._percentile(1 - SIGNIFICANT), self._at_least(self.found + 1, 1 - SIGNIFICANT))
        return self._percentile(SIGNIFICANT), high

    @property
    def judgement(self) -> Judgement:
        if self.is_worse:
            return "worse"
        if self.expected < ENOUGH_EXPECTED:
            return "too short"
        return "better" if self.interval[1] < 1 else "as claimed"

    @property
    def factor_to_take(self) -> float:
        """Rates go down only on enough evidence, and never below a half."""
        return max(self.factor_70, LEAST_FACTOR_TAKEN if self.expected >= ENOUGH_EXPECTED else 1.0)


def _faults_of(
    device: Device, part: Component, stage: Stage, is_spare: bool, profile: Profile, use: Use
) -> tuple[float, float]:
    """Those that arise in one device over all units, and those of them that are seen."""

    def own(value: float | None, usual: float) -> float:
        return usual if value is None else value

    coverage, latent = device.coverages(profile)
    stored = own(device.storage_factor, profile.storage_factor)
    running = stored if is_spare else own(device.environment_factor, profile.environment_factor) * profile.crew_factor
    at_a_start = -math.log1p(-part.start_failure)
    sources: list[tuple[Kind, float, float]] = [("du", at_a_start * use.tests, at_a_start * use.missions)]
    sources += [
        (kind, fit * FIT * (stored * use.storage_hours + use.test_hours), fit * FIT * running * use.mission_hours)
        for kind, fit in zip(KINDS, part.fit.four, strict=True)
    ]
    arising = seen = 0.0
    for kind, before_a_test, in_missions in sources:
        stops = stage.rule.stop([kind]) is not None
        share = coverage if stops or is_detected(kind) else latent
        arising += before_a_test + in_missions
        seen += share * before_a_test + (1.0 if stops else share) * in_missions
    return device.multiplier * arising, device.multiplier * seen


def evidence_of(project: Project, tally: Tally) -> list[Evidence]:
    """For each counted component, in the project's order."""
    claimed = {component.id: component.as_claimed() for component in project.counted_components()}
    arising, expected, found = defaultdict[str, float](float), defaultdict[str, float](float), Counter[str]()
    for stage in project.counted_stages():
        for index, channel in enumerate(stage.channels):
            for device in channel:
                key, is_spare = device.component, stage.rule.standby and index == 1
                every, seen = _faults_of(device, claimed[key], stage, is_spare, project.profile, tally.use)
                arising[key] += every
                expected[key] += seen
                found[key] += tally.faults[device.tag]
    return [Evidence(c, arising[c.id], expected[c.id], found[c.id]) for c in project.counted_components()]


def stray_faults(project: Project, tally: Tally) -> dict[str, int]:
    """By tag, the faults on devices that are gone from the chain, or that the verdict does not count."""
    counted = {device.tag for stage in project.counted_stages() for device in stage.devices}
    return {tag: count for tag, count in tally.faults.items() if tag and tag not in counted}
