"""The continuous method along any sequence of phases. Repeats are done by doubling, not one by one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.markov import continuous
from engine.markov.linalg import (
    NUMBERS_AT_ONCE,
    SERIES_REACH,
    Array,
    Indices,
    Series,
    expm,
    fastest_rate,
    log_complement,
    octaves_for,
    quadrature_columns,
    quadrature_weights,
    successive_rows,
    time_average,
)
from engine.markov.scenarios import count_tests
from engine.markov.state_space import StateSpace
from engine.markov.system import Regime, StageBatch, System
from engine.model import Phase, Profile
from engine.model.errors import Progress, no_progress, part_of
from engine.model.timeline import new_phase, total, written_out

_MOST_KEPT = 64
"""Matrices that a walker remembers. It works out any others again, so a long timeline needs no more memory."""


def phases_of(profile: Profile) -> tuple[Phase, ...]:
    """The simple profile as a timeline with the same continuous figures."""
    tests = int(count_tests(profile.storage_days, profile.test_interval_days))
    cycle, standby, mission = (new_phase(kind, profile) for kind in ("group", "storage", "mission"))
    return cycle.replace(repeat=tests), standby.replace(name="Wait since the last test"), mission


@dataclass(frozen=True)
class Conditions:
    """What holds during a phase, with the profile filling in what the phase leaves open."""

    regime: Regime
    factor: float
    crew_factor: float = 1.0
    repair_rate: float = 0.0

    @classmethod
    def of(cls, phase: Phase, profile: Profile) -> "Conditions":
        def own(default: float) -> float:
            return default if phase.factor is None else phase.factor

        if phase.kind == "storage":
            return cls("storage", own(profile.storage_factor))
        if phase.kind != "mission":
            return cls("test", own(1.0) if phase.kind == "test" else 0.0)
        repair_hours = phase.repair_hours or profile.repair_hours
        crew_factor = phase.crew_factor or profile.crew_factor
        return cls("mission", own(profile.environment_factor), crew_factor, 1 / repair_hours if repair_hours else 0.0)


class Life:
    """A sequence of phases, and the same written out with one *position* for each time that a phase happens."""

    def __init__(self, phases: Sequence[Phase], profile: Profile) -> None:
        self.phases, self.profile = phases, profile
        self.flat = list(written_out(phases))
        self.kinds = np.array([phase.kind for phase in self.flat])
        self.hours = np.array([phase.hours for phase in self.flat])
        self.starts = np.concatenate([[0.0], np.cumsum(self.hours)[:-1]])
        self.distinct = list({id(phase): phase for phase in self.flat}.values())

    def walkers(self, system: System, width: int, *, by_kind: bool, progress: Progress) -> "Iterator[Walker]":
        """The stages, in pieces small enough to hold `width` numbers for each stage and position."""
        repair = any(Conditions.of(phase, self.profile).repair_rate for phase in self.distinct)
        done, work = 0, sum(len(batch.members) for batch in system.batches)
        for whole in system.batches:
            space = whole.space(latent=self.profile.latent_coverage > 0, repair=repair, by_kind=by_kind)
            each = len(self.flat) * max(space.size, width) + min(len(self.distinct) + 2, _MOST_KEPT) * space.size**2
            for batch in whole.pieces(max(1, NUMBERS_AT_ONCE // (each * len(whole.parts)))):
                start, done = done, done + len(batch.members)
                yield Walker(self, batch, space, part_of(progress, start / work, done / work))
                progress(done / work)


class Walker:
    """Takes some stages through a life. Each variant of their rates counts as further stages."""

    def __init__(self, life: Life, batch: StageBatch, space: StateSpace, progress: Progress) -> None:
        self.life, self.batch, self.space = life, batch, space
        self._progress, self._visited = progress, 0
        self._variants = np.arange(len(batch.parts))
        self._stages = len(self._variants) * len(batch.members)
        self._matrices: dict[int, Array] = {}
        self._start = expm(self._generator(Conditions("start", 1.0), 1.0)) if batch.can_fail_to_start else None

    def generator(self, phase: Phase) -> Array:
        """Q × the phase's hours, as (stage, state, state)."""
        return self._generator(Conditions.of(phase, self.life.profile), phase.hours)

    def _generator(self, now: Conditions, hours: float) -> Array:
        profile = self.life.profile
        ones = np.ones(len(self._variants))
        factors = np.outer([now.factor, now.crew_factor, profile.storage_factor], ones)
        rest = np.outer([profile.coverage, profile.latent_coverage, now.repair_rate, hours], ones)
        generators = self.space.generator(self.batch.sources(now.regime, self._variants, *factors), *rest)
        return generators.reshape(self._stages, self.space.size, self.space.size)

    def summed(self, logs: Array) -> Array:
        """From (stage, …) to (section, variant, …)."""
        return self.batch.summed(logs.reshape(len(self._variants), -1, *logs.shape[1:]))

    def started(self, phase: Phase, states: Array) -> Array:
        """The states once the phase has begun: a mission begins with the start failures."""
        return states if self._start is None or phase.kind != "mission" else states @ self._start

    def visits(self) -> Iterator[tuple[Phase, Indices, Array]]:
        """Each phase with its positions and the states (stage, position, state) in which it is reached there."""
        new = np.broadcast_to(np.eye(1, self.space.size), (self._stages, 1, self.space.size))
        return self._visit(self.life.phases, np.zeros(1, dtype=np.int64), new)

    def _visit(self, phases: Sequence[Phase], at: Indices, states: Array) -> Iterator[tuple[Phase, Indices, Array]]:
        for phase in phases:
            if (after := self._stepped(phase, states)) is not None:
                yield phase, at, states
                at, states, self._visited = at + 1, after, self._visited + 1
                continue
            once = self._once(phase)
            length = int(total(phase.phases, lambda _: 1)) if phase.kind == "group" else 1
            if not length:
                continue
            repeated = successive_rows(states, once, phase.repeat)
            positions = (length * np.arange(phase.repeat)[:, None] + at).ravel()
            starts = repeated.reshape(len(states), len(positions), -1)
            if phase.kind == "group":
                yield from self._visit(phase.phases, positions, starts)
            else:
                yield phase, positions, starts
                self._visited += 1
            at, states = at + length * phase.repeat, repeated[:, -1] @ once

    def _stepped(self, phase: Phase, states: Array) -> Array | None:
        """The states after a phase, without its matrix. None where the matrix is cheaper, or would be used again."""
        alone = phase.repeat == 1 and states.shape[1] == 1 and len(self.life.distinct) > _MOST_KEPT
        if not alone or phase.kind not in ("storage", "test"):
            return None
        self._progress(min(self._visited / len(self.life.distinct), 1.0))
        if fastest_rate(generator := self.generator(phase)) > SERIES_REACH:
            return None
        after = Series(generator, 1.0).after(states, np.ones(1))
        return after @ self.space.after_test if phase.kind == "test" else after

    def _once(self, phase: Phase) -> Array:
        """The matrix of one repeat of a phase, with the repair or renewal that ends it."""
        if id(phase) in self._matrices:
            return self._matrices[id(phase)]
        self._progress(min(self._visited / len(self.life.distinct), 1.0))
        size, stages = self.space.size, self._stages
        matrix = np.broadcast_to(np.eye(1, size) if phase.kind == "overhaul" else np.eye(size), (stages, size, size))
        if phase.kind == "group":
            for child in phase.phases:
                matrix = matrix @ np.linalg.matrix_power(self._once(child), child.repeat)
        elif phase.kind == "mission":
            matrix = self.started(phase, matrix) @ expm(self.generator(phase))
        elif phase.kind != "overhaul":
            matrix = expm(self.generator(phase))
            matrix = matrix @ self.space.after_test if phase.kind == "test" else matrix
        if len(self._matrices) == _MOST_KEPT:
            del self._matrices[next(iter(self._matrices))]
        self._matrices[id(phase)] = matrix
        return matrix


def standby_of(kinds: NDArray[np.str_]) -> Indices:
    """For each position, the mission whose standby it is part of, or −1."""
    others = np.append(np.flatnonzero(kinds != "storage"), len(kinds))
    following = others[np.searchsorted(others, np.arange(len(kinds)))]
    is_mission = np.append(kinds == "mission", False)
    return np.where((kinds == "storage") & is_mission[following], (np.cumsum(is_mission) - 1)[following], -1)


def standby_hours(life: Life) -> Array:
    """How long each mission's standby lasts."""
    return np.bincount(standby_of(life.kinds) + 1, life.hours, (life.kinds == "mission").sum() + 1)[1:].astype(float)


def evaluate(system: System, life: Life, progress: Progress = no_progress) -> continuous.Figures:
    """The figures of each mission. Its standby is the storage since the last test, overhaul or mission.

    Where the system has several variants, the missions of each follow those of the one before.
    """
    mission_at = np.cumsum(life.kinds == "mission") - 1
    serves, waited = standby_of(life.kinds), standby_hours(life)
    standby_row = np.cumsum(serves >= 0) - 1
    in_standby = np.flatnonzero(serves >= 0)
    weights = life.hours[in_standby] / np.where(waited > 0, waited, 1)[serves[in_standby]]
    standby_octaves, mission_octaves = _octaves(system, life, "storage"), _octaves(system, life, "mission")
    structure, variants, missions = system.structure, len(system.q), len(waited)
    standby_logs = np.zeros((structure.size, variants, len(in_standby), len(quadrature_weights(standby_octaves))))
    mission_logs = np.zeros((structure.size, variants, missions, len(quadrature_weights(mission_octaves)) + 2))
    called_logs = np.zeros((structure.size, variants, missions))
    by_stage: dict[str, Array] = {}

    width = max(standby_logs.shape[-1], mission_logs.shape[-1])
    for walker in life.walkers(system, width, by_kind=False, progress=progress):
        waiting, running = alone = np.zeros((2, missions, variants * len(walker.batch.members)))
        for phase, positions, states in walker.visits():
            if phase.kind == "mission":
                these = mission_at[positions]
                columns, _ = continuous.mission_columns(walker.space, walker.generator(phase), mission_octaves)
                values, called = walker.started(phase, states) @ columns, states @ walker.space.stopped
                mission_logs[:, :, these] += walker.summed(continuous.mission_logs(values))
                called_logs[:, :, these] += walker.summed(log_complement(called))
                running[these] += time_average(values[..., :-2], mission_octaves).T
                waiting[these] += (called * (waited[these] == 0)).T
            elif (counted := serves[positions] >= 0).any():
                rows = standby_row[positions[counted]]
                columns, _ = quadrature_columns(walker.generator(phase), walker.space.stopped, standby_octaves)
                values = states[:, counted] @ columns
                standby_logs[:, :, rows] += walker.summed(log_complement(values))
                np.add.at(
                    waiting, serves[positions[counted]], (time_average(values, standby_octaves) * weights[rows]).T
                )
        by_stage |= {stage: column for ids, column in zip(walker.batch.members, alone.T, strict=False) for stage in ids}

    figures = continuous.mission_figures(
        structure, mission_logs.reshape(structure.size, variants * missions, -1), mission_octaves
    )
    standby = np.zeros((variants, missions))
    np.add.at(
        standby.T, serves[in_standby], (time_average(structure.blocked(standby_logs), standby_octaves) * weights).T
    )
    figures["standby_avg"] = np.where(waited > 0, standby, structure.blocked(called_logs)).ravel()
    return continuous.Figures(figures, by_stage)


def _octaves(system: System, life: Life, kind: str) -> int:
    """By the longest phase of this kind under each set of conditions."""
    longest: dict[Conditions, float] = {}
    for phase in (phase for phase in life.distinct if phase.kind == kind):
        now = Conditions.of(phase, life.profile)
        longest[now] = max(longest.get(now, 0.0), phase.hours)

    def rate(now: Conditions) -> float:
        faults = system.rate_bound(now.regime, now.factor, now.crew_factor, life.profile.storage_factor)
        return faults + system.most_repairs * now.repair_rate

    return octaves_for(max((rate(now) * hours for now, hours in longest.items()), default=0))
