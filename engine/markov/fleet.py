"""The continuous method along the histories of many units. They take their steps together, each with its own hours."""

from collections.abc import Sequence

import numpy as np

from engine.markov.life import Life, Walker
from engine.markov.linalg import SERIES_REACH, Array, Series, expm, fastest_rate, log_complement
from engine.markov.system import System
from engine.model import Phase, Profile
from engine.model.errors import Progress, no_progress, part_of
from engine.service.histories import Run

_NUMBERS_FOR_A_UNIT = 128
"""Room for the states of one stage."""


def _after(states: Array, rates: Array, hours: Array) -> Array:
    """`states` (stage, unit, state), each unit after its own hours at these rates."""
    if not (longest := float(hours.max(initial=0))):
        return states
    if fastest_rate(rates) * longest <= SERIES_REACH:
        return Series(rates, longest).after(states, hours)
    after = np.empty_like(states)
    for length in np.unique(hours):
        after[:, hours == length] = states[:, hours == length] @ expm(rates * length)
    return after


def _stopped_at_the_end(walker: Walker, phases: Sequence[Phase], steps: Array, progress: Progress) -> Array:
    """(stage, unit), from `steps` (step, unit, the fields of a run). A unit with fewer runs begins with NaNs.

    `phases` are one of storage, a test and a mission. Their own hours play no part.
    """
    storage, test, mission = map(walker.generator, phases)
    states = np.zeros((len(storage), steps.shape[1], walker.space.size))
    states[..., 0] = 1
    for done, (stored_hours, is_mission, hours) in enumerate(steps.swapaxes(1, 2)):
        progress(done / len(steps))
        states = _after(states, storage, np.nan_to_num(stored_hours))
        if (tested := is_mission == 0).any():
            states[:, tested] = _after(states[:, tested], test, hours[tested]) @ walker.space.after_test
        if (sent := is_mission == 1).any():
            states[:, sent] = _after(walker.started(phases[-1], states[:, sent]), mission, hours[sent])
    return states @ walker.space.stopped


def blocked_at_end(
    system: System, profile: Profile, lives: Sequence[Sequence[Run]], progress: Progress = no_progress
) -> Array:
    """(variant, unit): the chance of being blocked at the end of each unit's last run, which is a mission."""
    if not lives:
        return np.zeros((len(system.q), 0))
    steps = np.full((max(map(len, lives)), len(lives), len(Run._fields)), np.nan)
    for unit, runs in enumerate(lives):
        steps[-len(runs) :, unit] = runs
    logs = np.zeros((system.structure.size, len(system.q), len(lives)))
    phases = [Phase.checked({"kind": kind, "hours": 1}) for kind in ("storage", "test", "mission")]
    life, done = Life(phases, profile), 0.0
    for walker in life.walkers(system, _NUMBERS_FOR_A_UNIT * len(lives), by_kind=False, progress=no_progress):
        start, done = done, done + len(walker.batch.members) / sum(len(batch.members) for batch in system.batches)
        stopped = _stopped_at_the_end(walker, phases, steps, part_of(progress, start, done))
        logs += walker.summed(log_complement(stopped))
    return system.structure.blocked(logs)
