"""The conventional SIL check: one function's dangerous failures in continuous service. It is not the MSIL.

These are the simplified equations of IEC 61508-6 Annex B, from a public transcription; see docs/sil.md.
"""

import itertools
import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engine.editing.provenance import is_public
from engine.model import Component, Device, Function, InputError, Project, Rates, SilSettings, Stage
from engine.model.chain import IEC_SWITCHOVER, Role
from engine.model.limits import HOURS_PER_YEAR
from engine.model.problems import require_finished
from engine.model.project import stage_channels
from engine.model.rates import FIT, KINDS
from engine.model.voting import RULES, Rule
from engine.service.factors import service_factors
from engine.studies.cautions import of_inputs
from engine.studies.findings import Finding

PARTS: dict[Role, str] = {
    "sensor": "sensors",
    "input": "logic",
    "logic": "logic",
    "output": "logic",
    "actuator": "actuators",
    "supply": "supplies",
}
PFD_BOUNDS = (1e-1, 1e-2, 1e-3, 1e-4)
PFH_BOUNDS = (1e-5, 1e-6, 1e-7, 1e-8)
_LONGEST_EXPOSURE = 0.05
_SFF_BOUNDS = (0.6, 0.9, 0.99)
_CAPS = {  # by SFF band, then by a fault tolerance of 0, 1, and 2 or more
    "A": ((1, 2, 3), (2, 3, 4), (3, 4, 4), (3, 4, 4)),
    "B": ((0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)),
}


@dataclass(frozen=True)
class StageSil:
    id: str
    part: str
    pfd_avg: float
    pfh: float
    cap: int
    capped_by: str
    """The tag of the device with the lowest cap."""
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class FunctionSil:
    name: str
    included: bool
    stages: tuple[StageSil, ...]
    at_iec_switchover: "FunctionSil | None" = None
    """Where a 1oo2D stage has a switch-over above 0.98: the same function with 0.98."""

    @property
    def pfd_avg(self) -> float:
        return min(1.0, sum(stage.pfd_avg for stage in self.stages))

    @property
    def pfh(self) -> float:
        return sum(stage.pfh for stage in self.stages)

    @property
    def cap(self) -> int:
        """The highest SIL that fault tolerance and SFF allow."""
        return min(stage.cap for stage in self.stages)

    @property
    def sil_low_demand(self) -> int:
        return min(self.cap, sum(self.pfd_avg < bound for bound in PFD_BOUNDS))

    @property
    def sil_high_demand(self) -> int:
        return min(self.cap, sum(self.pfh < bound for bound in PFH_BOUNDS))

    def shares(self, figure: str = "pfd_avg") -> dict[str, float]:
        """The shares of sensors, logic, actuators and supplies in `pfd_avg` or `pfh`."""
        shares, whole = dict.fromkeys(PARTS.values(), 0.0), sum(getattr(stage, figure) for stage in self.stages)
        for stage in self.stages:
            shares[stage.part] += getattr(stage, figure) / whole if whole else 0.0
        return shares

    def to_dict(self) -> dict[str, Any]:
        names = ("name", "pfd_avg", "pfh", "cap", "sil_low_demand", "sil_high_demand", "included")
        stages = [{"id": s.id, "pfd_avg": s.pfd_avg, "pfh": s.pfh, "cap": s.cap} for s in self.stages]
        cautious = self.at_iec_switchover and {name: getattr(self.at_iec_switchover, name) for name in names[1:-1]}
        shares = {"pfd_shares": self.shares(), "pfh_shares": self.shares("pfh")}
        return (
            {name: getattr(self, name) for name in names} | shares | {"stages": stages, "at_switchover_0_98": cautious}
        )


@dataclass(frozen=True)
class SilCheck:
    functions: tuple[FunctionSil, ...]
    findings: tuple[Finding, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"functions": [function.to_dict() for function in self.functions]}


@dataclass(frozen=True)
class SilChange:
    """A function's SIL in low and in high demand, in two projects. None where it is not rated."""

    name: str
    old: tuple[int, int] | None
    new: tuple[int, int] | None

    @property
    def falls(self) -> bool:
        return bool(self.old and self.new and (self.new[0] < self.old[0] or self.new[1] < self.old[1]))

    def to_dict(self) -> dict[str, Any]:
        sides = {"old": self.old, "new": self.new}
        names = ("sil_low_demand", "sil_high_demand")
        return {"name": self.name} | {
            k: levels and dict(zip(names, levels, strict=True)) for k, levels in sides.items()
        }


def rated_functions(project: Project) -> tuple[FunctionSil, ...]:
    """Those of `sil_check`; none for an aggregate estimate or an unfinished chain."""
    try:
        return sil_check(project).functions
    except InputError:
        return ()


def sil_changes(old: Sequence[FunctionSil], new: Sequence[FunctionSil]) -> tuple[SilChange, ...]:
    """Every function of either, whether or not its SIL changes. Functions of one name are paired in their order."""

    def levels(functions: Sequence[FunctionSil]) -> dict[tuple[str, int], tuple[int, int]]:
        counts = defaultdict[str, Iterator[int]](itertools.count)
        return {(f.name, next(counts[f.name])): (f.sil_low_demand, f.sil_high_demand) for f in functions}

    before, after = levels(old), levels(new)
    return tuple(SilChange(key[0], before.get(key), after.get(key)) for key in after | before)


def sil_check(project: Project) -> SilCheck:
    """Every function on its own, including any finished one that the MSIL analysis leaves out.

    Backups are no safety functions, and are not rated.
    """
    if project.aggregate:
        raise InputError(
            "The SIL check needs a chain of functions; this project is an aggregate estimate.", "aggregate"
        )
    problems, components = require_finished(project.replace(timeline=None)), project.components_by_id()
    drawn = {stage.id: stage for stage in project.stages if all(stage.channels)}
    primaries = [function for function in project.functions if function.backs_up is None]
    finished = [f for f in primaries if f.stages and all(stage in drawn for stage in f.stages)]
    rated = {stage: drawn[stage] for function in finished for stage in function.stages}
    stages = {key: stage_sil(stage, components, project.sil) for key, stage in rated.items()}
    cautious = {
        key: stage_sil(stage.replace(switchover=IEC_SWITCHOVER), components, project.sil)
        for key, stage in rated.items()
        if stage.rule.diagnostic and stage.switchover > IEC_SWITCHOVER
    }

    def rate(function: Function) -> FunctionSil:
        result = FunctionSil(function.name, function.included, tuple(stages[key] for key in function.stages))
        if cautious.keys().isdisjoint(function.stages):
            return result
        changed = tuple(cautious.get(key, stages[key]) for key in function.stages)
        return replace(result, at_iec_switchover=replace(result, stages=changed))

    functions = tuple(map(rate, finished))
    in_use = {device.component for stage in rated.values() for device in stage.devices}
    used = [component for component in project.components if component.id in in_use]
    backups = tuple(function.name for function in project.functions if function.backs_up is not None)
    factors = service_factors(project)
    served = tuple(component.name for component in used if component.id in factors)
    findings = (
        *_of_the_switchover(functions, tuple(cautious)),
        *of_inputs(project, [problem for problem in problems if problem.stage in rated], used),
        *(finding for stage in stages.values() for finding in stage.findings),
        *_of_assumptions(used, project.sil),
        *([Finding("sil-service", names=served)] if served else []),
        *(Finding("unfinished-function", name=f.name) for f in primaries if f not in finished),
        *([Finding("sil-backups", names=backups)] if backups else []),
    )
    return SilCheck(functions, findings)


def _of_the_switchover(functions: Sequence[FunctionSil], stages: tuple[str, ...]) -> Iterator[Finding]:
    if stages:
        yield Finding("sil-switchover", stages=stages)
    for f in functions:
        if (low := f.at_iec_switchover) and (low.sil_low_demand, low.sil_high_demand) != (
            f.sil_low_demand,
            f.sil_high_demand,
        ):
            yield Finding("sil-switchover-level", name=f.name, low=low.sil_low_demand, high=low.sil_high_demand)


def _of_assumptions(components: Sequence[Component], settings: SilSettings) -> Iterator[Finding]:
    lifetime = max(settings.lifetime_hours, settings.proof_test_hours)
    if names := tuple(c.name for c in components if is_public(c)):
        yield Finding("public-rates", names=names)
    if names := tuple(c.name for c in components if not c.has_sff or not c.fit.total):
        yield Finding("no-sff", names=names)
    if names := tuple(c.name for c in components if c.machinery and c.sff is not None and c.sff != c.fit.sff):
        yield Finding("claimed-sff", names=names)
    if names := tuple(c.name for c in components if c.start_failure):
        yield Finding("sil-start", names=names)
    if names := tuple(c.name for c in components if (c.useful_life_years or math.inf) * HOURS_PER_YEAR < lifetime):
        yield Finding("sil-past-useful-life", names=names, hours=lifetime)
    if settings.proof_coverage == 1:
        yield Finding("perfect-proof-test")


def architecture_cap(sff: float | None, device_type: str, fault_tolerance: int) -> int:
    """With no SFF, that of the lowest band."""
    return _CAPS[device_type][bisect_right(_SFF_BOUNDS, round(sff or 0.0, 12))][min(fault_tolerance, 2)]


def _cap_of(component: Component, fault_tolerance: int) -> int:
    """Never above the SIL that its maker states, which is all that a device known only by its PFH has."""
    by_sff = architecture_cap(component.sff, component.device_type, fault_tolerance)
    if not (component.machinery and (stated := component.machinery.sil)):
        return by_sff
    return stated if component.machinery.basis == "pfh" else min(stated, by_sff)


def stage_sil(stage: Stage, components: dict[str, Component], settings: SilSettings) -> StageSil:
    """What one finished stage adds to each function that uses it."""
    channels, rule, findings = stage_channels(stage, components), stage.rule, []
    on_demand = [
        _with_start_failures(rates, channel, components, settings)
        for rates, channel in zip(channels, stage.channels, strict=True)
    ]
    pfd_avg, pfh = _figures(stage, on_demand, settings)[0], _figures(stage, channels, settings)[1]
    first = on_demand[0].four
    alike = all(math.isclose(a, b) for rates in on_demand for a, b in zip(rates.four, first, strict=True))
    if rule.fault_tolerance and not alike:
        findings.append(Finding("unlike-channels", stage=stage.id))
    if rule.standby:
        findings.append(Finding("sil-standby", stage=stage.id))
    if rule.shares_the_work:
        findings.append(Finding("sil-units", stage=stage.id, needed=rule.needed))
    if (exposure := max(_alone(rates, settings)[0] for rates in on_demand)) > _LONGEST_EXPOSURE:
        findings.append(Finding("long-exposure", stage=stage.id, exposure=exposure))
    cap, tag = min((_cap_of(components[d.component], rule.fault_tolerance), d.tag) for d in stage.devices)
    return StageSil(stage.id, PARTS[stage.role], min(pfd_avg, 1.0), pfh, cap, tag, tuple(findings))


def _with_start_failures(
    rates: Rates, channel: Sequence[Device], components: dict[str, Component], settings: SilSettings
) -> Rates:
    """For PFDavg, a start failure p is a further λDU of 2p / T, whose average over the proof-test interval is p."""
    chance = sum(components[device.component].start_failure * device.multiplier for device in channel)
    return rates.model_copy(update={"du": rates.du + 2 * chance / settings.proof_test_hours / FIT})


def _figures(stage: Stage, channels: Sequence[Rates], settings: SilSettings) -> tuple[float, ...]:
    """PFDavg and PFH of a stage whose channels have these rates."""
    rule = stage.rule
    if not rule.fault_tolerance:
        alone = zip(*(_alone(rates, settings) for rates in channels), strict=True)
        return tuple(rule.needed * max(figures) if rule.switches else sum(figures) for figures in alone)
    highest = Rates.model_construct(None, **{kind: max(getattr(c, kind) for c in channels) for kind in KINDS})
    cases = [_voted(stage, rule, rates, settings) for rates in (*channels, highest)]
    if rule.diagnostic:  # its equation falls as λSD rises, but two undetected faults stop it just as they stop 1oo2
        cases.append(_voted(stage, RULES["1oo2"], Rates.model_construct(None, du=highest.du), settings))
    return tuple(map(max, zip(*cases, strict=True)))


def _hidden_for(n: int, settings: SilSettings) -> float:
    """T/n + R, where the faults that the proof test misses stay for the lifetime."""
    proof, found = settings.proof_test_hours, settings.proof_coverage
    return (found * proof + (1 - found) * max(settings.lifetime_hours, proof)) / n + settings.repair_hours


def _alone(rates: Rates, settings: SilSettings) -> tuple[float, float]:
    """PFDavg and PFH of one channel."""
    return (rates.du * _hidden_for(2, settings) + rates.dd * settings.repair_hours) * FIT, rates.du * FIT


def _voted(stage: Stage, rule: Rule, rates: Rates, settings: SilSettings) -> tuple[float, float]:
    """PFDavg and PFH of a stage that tolerates a fault, with these rates in each channel."""
    sd, dd, du = rates.sd * FIT, rates.dd * FIT, rates.du * FIT
    repair, beta = settings.repair_hours, stage.beta
    if not dd + du:
        return 0.0, 0.0

    def down(n: int, detected: float) -> float:
        """The mean down time: t(n), or u(n) where `detected` includes λSD."""
        return (du * _hidden_for(n, settings) + detected * repair) / (du + detected)

    beta_detected = beta / 2 if stage.beta_detected is None else stage.beta_detected
    undetected = (1 - beta) * du
    independent = (1 - beta_detected) * dd + undetected
    common = beta_detected * dd * repair + beta * du * _hidden_for(2, settings)
    if rule.diagnostic:
        pairs = 2 * undetected * (independent + sd) * down(2, dd + sd)
        missed = 2 * (1 - stage.switchover) * dd
        return pairs * down(3, dd + sd) + missed * down(2, dd + sd) + common, pairs + missed + beta * du
    # The stage fails when tolerance + 1 channels are down together, in any order.
    tolerance = rule.fault_tolerance
    earlier = math.perm(rule.channels, tolerance + 1) * math.prod(
        independent * down(n + 2, dd) for n in range(tolerance)
    )
    return earlier * independent * down(tolerance + 2, dd) + common, earlier * undetected + beta * du
