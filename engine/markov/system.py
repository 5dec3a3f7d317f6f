"""A project's equipment as arrays of rates per hour, ready for both methods."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from engine.markov import seven_state
from engine.markov.linalg import Array, Indices
from engine.markov.state_space import StateSpace, aggregate_sources, markings_of, stage_sources, state_space
from engine.markov.structure import Structure
from engine.model import Component, Project, Stage
from engine.model.chain import Device
from engine.model.rates import FIT, KINDS
from engine.model.voting import Rule

Regime = Literal["storage", "test", "start", "mission"]
AGGREGATE = "aggregate"
"""The name that an aggregate estimate goes by, as a stage and as a component."""

# Rates are kept in parts, because some devices follow the profile's factor and others have their own.
_REFERENCE, _STORAGE_FOLLOWING, _STORAGE_OWN, _MISSION_FOLLOWING, _MISSION_OWN, _START = range(6)


@dataclass(frozen=True)
class StageBatch:
    """Stages with one voting rule. Stages that are alike in every number share an entry."""

    rule: Rule | None
    alike: bool
    """Whether the channels of each stage have the same numbers, and so are given as one."""
    members: tuple[tuple[str, ...], ...]
    """For each entry, the ids of the stages that it stands for."""
    parts: Array
    """(variant, entry, part, marking, source)"""
    in_sections: Array
    """(section, entry): how many of the entry's stages lie in each section of the structure."""

    @property
    def counts(self) -> Array:
        return self.in_sections.sum(0)

    def summed(self, logs: Array) -> Array:
        """From (case, entry, …) to (section, case, …), each entry counting for all the stages that it stands for."""
        sums = self.in_sections @ logs.reshape(*logs.shape[:2], -1)
        return sums.swapaxes(0, 1).reshape(len(self.in_sections), len(logs), *logs.shape[2:])

    @property
    def can_fail_to_start(self) -> bool:
        return bool(self.parts[:, :, _START].any())

    @property
    def has_own_environment(self) -> bool:
        """Whether any device has an environment factor of its own."""
        return bool(self.parts[:, :, _MISSION_OWN].any())

    @property
    def has_standby(self) -> bool:
        return bool(self.rule and self.rule.standby)

    def space(self, *, latent: bool, repair: bool = False, by_kind: bool = False) -> StateSpace:
        """`latent` says whether the profile has a latent coverage."""
        latent = latent or self.parts.shape[3] > 1
        return state_space(self.rule, alike=self.alike, repair=repair, latent=latent, by_kind=by_kind)

    def sources(self, regime: Regime, variant: Indices, factor: Array, crew: Array, idle: Array) -> Array:
        """(case, entry, marking, source), with one of each argument a case.

        Only a mission reads `crew`, and `idle`, which is the storage factor of a standby channel while it waits.
        """

        def part(index: int, factor: Array | None = None) -> Array:
            return self.parts[variant, :, index] * (1.0 if factor is None else factor[:, None, None, None])

        if regime == "storage":
            return part(_STORAGE_FOLLOWING, factor) + part(_STORAGE_OWN)
        if regime != "mission":
            return part(_START) if regime == "start" else part(_REFERENCE, factor)
        sources = part(_MISSION_FOLLOWING, factor * crew) + part(_MISSION_OWN, crew)
        if self.has_standby:
            sources[..., -len(KINDS) :] = self.sources("storage", variant, idle, crew, idle)[..., -len(KINDS) :]
        return sources

    def pieces(self, size: int) -> "Iterator[StageBatch]":
        for start in range(0, len(self.members), size):
            part = slice(start, start + size)
            yield replace(
                self, members=self.members[part], parts=self.parts[:, part], in_sections=self.in_sections[:, part]
            )


@dataclass(frozen=True)
class System:
    """One or more *variants* of the same equipment, which differ only in their rates."""

    batches: tuple[StageBatch, ...]
    stage_q: tuple[Array, ...]
    """For each batch, (variant, entry, 7, 7): what one stage adds to `q`."""
    structure: Structure

    @classmethod
    def of(cls, project: Project, scales: Mapping[str, Array] | None = None) -> "System":
        """The project's counted stages. `scales` maps component ids to a factor for each variant, on their rates
        and their start failures."""
        if not project.aggregate:
            return cls.of_stages(project.counted_stages(), project.components_by_id(), scales, Structure.of(project))
        q = seven_state.of_aggregate(project.aggregate) * (scales or {}).get(AGGREGATE, np.ones(1))[:, None, None]
        parts = aggregate_sources(q)[:, None, None, None, :] * np.array(_part_factors(None, None))[:, None, None]
        return cls((StageBatch(None, False, ((AGGREGATE,),), parts, np.ones((1, 1))),), (q[:, None],), Structure())

    @classmethod
    def of_stages(
        cls,
        stages: Sequence[Stage],
        components: Mapping[str, Component],
        scales: Mapping[str, Array] | None = None,
        structure: Structure | None = None,
    ) -> "System":
        """With no `structure`, the stages are in series."""
        structure = structure or Structure()
        by_shape: dict[tuple[Rule, bool], dict[Hashable, list[Stage]]] = {}
        for stage in stages:
            channels = tuple(tuple(map(_numbers_of, channel)) for channel in stage.drawn_channels)
            shape = stage.rule, not stage.rule.standby and len(set(channels)) == 1
            by_shape.setdefault(shape, {}).setdefault((stage.beta, stage.switchover, channels), []).append(stage)
        batches, stage_q = [], []
        for (rule, alike), entries in by_shape.items():
            firsts = [same[0] for same in entries.values()]
            rates, reference = _rates([s.channels[: 1 if alike else None] for s in firsts], components, scales or {})
            beta, switchover = np.array([(stage.beta, stage.switchover) for stage in firsts]).T
            parts = stage_sources(rule, rates, *(each[:, None, None, None, None] for each in (beta, switchover)))
            members = tuple(tuple(stage.id for stage in same) for same in entries.values())
            in_sections = np.zeros((structure.size, len(members)))
            for entry, ids in enumerate(members):
                np.add.at(in_sections[:, entry], structure.sections(ids), 1)
            batches.append(StageBatch(rule, alike, members, parts, in_sections))
            stage_q.append(seven_state.of_stages(rule, reference.repeat(rule.channels if alike else 1, axis=2), beta))
        return cls(tuple(batches), tuple(stage_q), structure)

    @cached_property
    def q(self) -> Array:
        """(variant, 7, 7): the generator of the published method, the sum over the stages (3.32). That method knows
        no backups, so the stages that only they use are left out."""
        counts = (self.structure.is_primary @ batch.in_sections for batch in self.batches)
        return np.sum([np.einsum("e,veij->vij", *pair) for pair in zip(counts, self.stage_q, strict=True)], axis=0)

    @property
    def most_repairs(self) -> int:
        """No less than the number of faults that one stage can be having mended at once."""
        return max([2, *(batch.rule.most_faults for batch in self.batches if batch.rule)])

    def rate_bound(self, regime: Regime, factor: float, crew: float = 1.0, idle: float = 0.0) -> float:
        """No less than the total rate of faults in any state of any variant."""
        variants = np.arange(len(self.q))
        arguments = np.full((len(variants), 3), (factor, crew, idle)).T
        totals = (
            batch.sources(regime, variants, *arguments).sum((2, 3))
            @ batch.counts
            * (batch.rule.channels if batch.rule and batch.alike else 1)
            for batch in self.batches
        )
        return float(np.max(sum(totals)))


def _numbers_of(device: Device) -> Hashable:
    return device.component, device.multiplier, device.storage_factor, device.environment_factor, device.own_coverages


def _part_factors(storage: float | None, environment: float | None) -> tuple[float, ...]:
    return (1.0, float(storage is None), storage or 0.0, float(environment is None), environment or 0.0, 0.0)


def _at_start(component: Component) -> tuple[float, ...]:
    """Four rates that give its start failure in a time of 1. A failure to act on demand is dangerous and undetected."""
    return 0.0, 0.0, 0.0, -math.log1p(-component.start_failure)


def _rates(
    stages: Sequence[Sequence[Sequence[Device]]], components: Mapping[str, Component], scales: Mapping[str, Array]
) -> tuple[Array, Array]:
    """From each stage's channels, none of them empty: (variant, stage, part, marking, channel, kind), and the rates
    at reference conditions as (variant, stage, channel, kind)."""
    channels = [channel for stage in stages for channel in stage]
    devices = [device for channel in channels for device in channel]
    unscaled = np.ones_like(next(iter(scales.values()), np.ones(1)))
    weights = np.array([scales.get(device.component, unscaled) for device in devices]).T
    weights = weights * [device.multiplier for device in devices]
    fits = np.array([components[device.component].fit.four for device in devices]) * FIT
    factors = np.array([_part_factors(device.storage_factor, device.environment_factor) for device in devices])
    parts = factors[:, :, None] * fits[:, None, :]
    parts[:, _START] = [_at_start(components[device.component]) for device in devices]
    marked = parts[:, :, None, :] * markings_of([device.own_coverages for device in devices])[:, None, :, None]
    lengths = np.array([len(channel) for channel in channels])

    def summed(each: Array) -> Array:
        sums = np.add.reduceat(np.einsum("vd,d...->vd...", weights, each), np.cumsum(lengths) - lengths, axis=1)
        return np.moveaxis(sums.reshape(len(weights), len(stages), -1, *sums.shape[2:]), 2, -2)

    return summed(marked), summed(fits)
