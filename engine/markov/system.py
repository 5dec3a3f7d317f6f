"""A project's equipment as arrays of rates per hour, ready for both methods."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.markov import seven_state
from engine.markov.linalg import Array, Indices
from engine.markov.state_space import aggregate_sources, stage_sources
from engine.model import Component, Project, Stage
from engine.model.problems import Problem, require_finished
from engine.model.rates import FIT
from engine.model.voting import Rule

Regime = Literal["storage", "test", "mission"]
AGGREGATE = "aggregate"
"""The name that an aggregate estimate goes by, as a stage and as a component."""

# Rates are kept in parts, because some devices follow the profile's factor and others have their own.
_REFERENCE, _STORAGE_FOLLOWING, _STORAGE_OWN, _MISSION_FOLLOWING, _MISSION_OWN = range(5)


@dataclass(frozen=True)
class Block:
    """Stages with one voting rule. Stages that are alike in every number share an entry."""

    rule: Rule | None
    members: tuple[tuple[str, ...], ...]
    """For each entry, the ids of the stages that it stands for."""
    parts: Array
    """(variant, entry, part, source)"""

    @property
    def counts(self) -> Array:
        return np.array([len(ids) for ids in self.members], dtype=float)

    def sources(self, regime: Regime, variant: Indices, factor: Array) -> Array:
        """(case, entry, source), with one variant and one factor a case. The crew factor is not applied."""
        factor = factor[:, None, None]
        if regime == "test":
            return self.parts[variant, :, _REFERENCE] * factor
        following, own = (
            (_STORAGE_FOLLOWING, _STORAGE_OWN) if regime == "storage" else (_MISSION_FOLLOWING, _MISSION_OWN)
        )
        return self.parts[variant, :, following] * factor + self.parts[variant, :, own]

    def pieces(self, size: int) -> "Iterator[Block]":
        for start in range(0, len(self.members), size):
            part = slice(start, start + size)
            yield replace(self, members=self.members[part], parts=self.parts[:, part])


@dataclass(frozen=True)
class System:
    """One or more *variants* of the same equipment, which differ only in their rates."""

    blocks: tuple[Block, ...]
    q: Array
    """(variant, 7, 7): the generator of the published method, the sum over the stages (3.32)."""

    @classmethod
    def of(cls, project: Project, scales: Mapping[str, Array] | None = None) -> "System":
        """The project's counted stages. `scales` maps component ids to a factor on their rates for each variant."""
        if not project.aggregate:
            return cls.of_stages(project.counted_stages(), project.components_by_id(), scales)
        q = seven_state.of_aggregate(project.aggregate) * (scales or {}).get(AGGREGATE, np.ones(1))[:, None, None]
        parts = aggregate_sources(q)[:, None, None, :] * np.array(_part_factors(None, None))[:, None]
        return cls((Block(None, ((AGGREGATE,),), parts),), q)

    @classmethod
    def of_stages(
        cls, stages: Sequence[Stage], components: Mapping[str, Component], scales: Mapping[str, Array] | None = None
    ) -> "System":
        by_rule: dict[Rule, dict[Hashable, list[Stage]]] = {}
        for stage in stages:
            by_rule.setdefault(stage.rule, {}).setdefault(_numbers_of(stage), []).append(stage)
        blocks, q = [], np.zeros((1, 7, 7))
        for rule, entries in by_rule.items():
            firsts = [alike[0] for alike in entries.values()]
            rates = _rates(firsts, components, scales or {})
            beta = np.array([stage.beta for stage in firsts])
            switchover = np.array([stage.switchover for stage in firsts])
            parts = stage_sources(rule, rates, beta[:, None, None, None], switchover[:, None, None, None])
            blocks.append(Block(rule, tuple(tuple(stage.id for stage in alike) for alike in entries.values()), parts))
            each = seven_state.of_stages(rule, rates[:, :, _REFERENCE], beta)
            q = q + np.einsum("e,veij->vij", blocks[-1].counts, each)
        return cls(tuple(blocks), q)

    def rate_bound(self, regime: Regime, factor: float) -> float:
        """No less than the total rate of faults in any state of any variant."""
        variants = np.arange(len(self.q))
        factors = np.full(len(variants), factor)
        return float(
            np.max(sum(block.sources(regime, variants, factors).sum(-1) @ block.counts for block in self.blocks))
        )


_last_prepared: tuple[Project, System, list[Problem]] | None = None


def prepared(project: Project) -> tuple[System, list[Problem]]:
    """A finished project's system and its lesser problems. The last are kept, since one edit asks several times."""
    global _last_prepared
    last = _last_prepared
    if last is None or last[0] is not project:
        problems = require_finished(project)
        last = _last_prepared = project, System.of(project), problems
    return last[1], last[2]


def _numbers_of(stage: Stage) -> Hashable:
    channels = tuple(
        tuple((d.component, d.multiplier, d.storage_factor, d.environment_factor) for d in channel)
        for channel in stage.channels
    )
    return stage.beta, stage.switchover, channels


def _part_factors(storage: float | None, environment: float | None) -> tuple[float, ...]:
    return (1.0, float(storage is None), storage or 0.0, float(environment is None), environment or 0.0)


def _rates(stages: Sequence[Stage], components: Mapping[str, Component], scales: Mapping[str, Array]) -> Array:
    """(variant, stage, part, channel, kind). No channel may be empty."""
    devices = [device for stage in stages for device in stage.devices]
    unscaled = np.ones_like(next(iter(scales.values()), np.ones(1)))
    weights = np.array([scales.get(device.component, unscaled) for device in devices]).T
    weights = weights * [device.multiplier * FIT for device in devices]
    fits = np.array([components[device.component].fit.four for device in devices])
    factors = np.array([_part_factors(device.storage_factor, device.environment_factor) for device in devices])
    each = weights[:, :, None, None] * (factors[:, :, None] * fits[:, None, :])
    lengths = np.array([len(channel) for stage in stages for channel in stage.channels])
    summed = np.add.reduceat(each, np.cumsum(lengths) - lengths, axis=1)
    return summed.reshape(len(weights), len(stages), -1, *summed.shape[2:]).swapaxes(2, 3)
