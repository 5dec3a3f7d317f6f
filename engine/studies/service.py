"""What a service record says of the rates that were signed for, and taking its rates in their place."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from engine.editing.merging import with_components
from engine.model import Component, InputError, Project
from engine.model.component import RatesBefore
from engine.model.service import Service
from engine.service.evidence import SIGNIFICANT, Evidence, chance_of_so_many, evidence_of, stray_faults
from engine.service.factors import factors_by_present_design, kept_factors
from engine.service.histories import Tally, tally_of
from engine.studies.findings import Finding, Link
from engine.studies.results import Analysis
from engine.studies.variations import scaled

RISING_TREND = 1.645
"""Laplace's U is above this 5 times in 100 where the rates are constant."""
PROOF_CONFIDENCE = 0.7


@dataclass(frozen=True)
class Experience:
    """A record held against its project."""

    analysis: Analysis
    tally: Tally
    evidence: tuple[Evidence, ...]
    stray: dict[str, int]
    """By tag, the faults that are on no counted device."""

    @property
    def project(self) -> Project:
        return self.analysis.project

    @property
    def worse(self) -> list[Evidence]:
        """The parts that are worse than claimed, the worst first."""
        return sorted((each for each in self.evidence if each.is_worse), key=lambda each: -each.factor)

    @property
    def is_rising(self) -> bool:
        return (self.tally.trend or 0.0) > RISING_TREND

    @property
    def expected(self) -> float:
        return sum(each.expected for each in self.evidence)

    @property
    def has_too_many_faults(self) -> bool:
        """All told, where some are on no part and so raise no factor."""
        every = self.tally.faults.total()
        is_hidden = bool(self.evidence) and every > sum(each.found for each in self.evidence)
        return is_hidden and chance_of_so_many(every, self.expected) < SIGNIFICANT

    @property
    def speaks_against_the_figures(self) -> bool:
        return bool(self.worse) or self.is_rising or self.has_too_many_faults or self.loses_too_many

    @property
    def predicted_losses(self) -> float:
        return self.tally.use.missions * self.analysis.riskiest.blocked_at_end

    @property
    def chance_of_so_many_losses(self) -> float:
        if not (lost := self.tally.lost_missions):
            return 1.0
        from scipy.special import bdtrc  # SciPy is slow to import

        return float(bdtrc(lost - 1, self.tally.use.missions, self.analysis.riskiest.blocked_at_end))

    @property
    def loses_too_many(self) -> bool:
        return self.chance_of_so_many_losses < SIGNIFICANT

    @property
    def missions_to_prove(self) -> int:
        """How many with no loss it would take to show that the target is met."""
        return math.ceil(math.log(1 - PROOF_CONFIDENCE) / math.log1p(-self.analysis.verdict.bound))

    @property
    def is_of_an_earlier_design(self) -> bool:
        """Whether the check keeps other factors than the present design would get."""
        if (kept := kept_factors(self.project)) is None:
            return False
        own = factors_by_present_design(self.project)
        return kept.keys() != own.keys() or not all(math.isclose(kept[key], own[key], rel_tol=0.05) for key in kept)


def required_record(project: Project) -> Service:
    """Raises `InputError` where it has no units."""
    if not (project.service and project.service.units):
        raise InputError("the project has no units in service. Add them in the window, under In service", "service")
    return project.service


def experience_of(analysis: Analysis, service: Service) -> Experience:
    project = analysis.project
    tally = tally_of(service, project.profile)
    return Experience(analysis, tally, tuple(evidence_of(project, tally)), stray_faults(project, tally))


def findings_of(found: Experience) -> Iterator[Finding]:
    """Those that go with the verdict."""
    link, tally, components = Link("service"), found.tally, found.project.components_by_id()
    if found.is_of_an_earlier_design:
        kept = tuple(components[key].name for key in kept_factors(found.project) or () if key in components)
        yield Finding("kept-factors", names=kept) if kept else Finding("kept-no-factors")
    else:
        if names := tuple(e.component.name for e in found.worse if e.factor > e.component.factor_taken * (1 + 1e-9)):
            yield Finding("worse-than-claimed", link, names=names)
        if names := tuple(each.component.name for each in found.worse if each.is_a_floor):
            yield Finding("least-factor", names=names)
    if found.has_too_many_faults:
        yield Finding("too-many-faults", link, count=tally.faults.total(), expected=found.expected)
    if found.is_rising:
        yield Finding("rising-trend", link)
    if found.loses_too_many:
        yield Finding(
            "lost-missions", link, lost=tally.lost_missions, of=tally.use.missions, predicted=found.predicted_losses
        )
    if found.stray:
        yield Finding("stray-faults", count=sum(found.stray.values()), tags=tuple(found.stray))
    if tally.faults[""]:
        yield Finding("unplaced-faults", count=tally.faults[""])


def _with_rates_taken(evidence: Evidence, day: date) -> Component:
    claimed, factor = evidence.component.as_claimed(), evidence.factor_to_take
    if factor == 1:
        return claimed
    before = {"fit": claimed.fit, "start_failure": claimed.start_failure, "factor": factor, "date": day.isoformat()}
    before |= {"found": evidence.found, "expected": evidence.expected}
    return Component.checked(scaled(claimed, factor).model_dump() | {"before_record": RatesBefore.checked(before)})


def with_record_rates(found: Experience, day: date) -> Project:
    """Each counted component scaled from its claimed rates, so that taking them twice changes nothing."""
    return with_components(found.project, [_with_rates_taken(each, day) for each in found.evidence])
