"""The seven states over the whole life, by either method."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from engine.markov import published
from engine.markov.life import Life, phases_of, standby_of
from engine.markov.linalg import Array, Indices, even_columns, from_log_complement, log_complement, times_power
from engine.markov.scenarios import Scenarios
from engine.markov.seven_state import BLOCKED, HEALTHY, STOPPED
from engine.markov.state_space import SEVERITY
from engine.markov.system import System
from engine.model import Phase, Profile, Project
from engine.model.errors import Progress, no_progress
from engine.model.problems import require_finished
from engine.model.project import Method

SETTLED_RISE = 0.02
_FEW_PHASES = 200


@dataclass(frozen=True)
class Trajectory:
    """Samples in the order of time. Where one phase ends and the next begins, both have a sample at that hour.

    Under the continuous method the equipment is in the state of its worst stage, so the states sum to 1.
    With backups, equipment that works although a stage has stopped is in state 5, the worst that still works.
    Under the published method storage is shown as scale(s, 1/h), which is what its standby figure averages.
    """

    method: Method
    hours: Array
    states: Array
    """(sample, 7)"""
    phase_kinds: NDArray[np.str_]
    phase_samples: Indices
    """The first sample of each phase, and at the end the number of samples."""
    regular: bool = True
    """False for a timeline, whose envelope has no one settling time."""
    dangerous_stops: Array | None = None
    """With backups: the chance of a dangerous stop, whether or not a backup then stands in."""

    @property
    def blocked(self) -> Array:
        return np.minimum(self.states @ BLOCKED, 1)

    @property
    def dangerous(self) -> Array:
        return self.states[:, STOPPED["dangerous"]] if self.dangerous_stops is None else self.dangerous_stops

    @property
    def spurious(self) -> Array:
        return self.states[:, STOPPED["spurious"]]

    @property
    def fault_free(self) -> Array:
        return self.states[:, HEALTHY]

    @property
    def working(self) -> Array:
        return np.minimum(self.states @ (1 - BLOCKED), 1)

    @property
    def in_standby(self) -> NDArray[np.bool_]:
        """For each phase, whether it is part of a mission's standby."""
        return standby_of(self.phase_kinds) >= 0

    def spans(self, kind: str) -> Indices:
        """(first sample, last sample) of each phase of this kind."""
        chosen = np.flatnonzero(self.phase_kinds == kind)
        return np.stack([self.phase_samples[chosen], self.phase_samples[chosen + 1] - 1], axis=-1)

    @property
    def outline(self) -> Indices:
        """The samples that draw the curve. In a life of many phases, storage is left to the tests at its ends."""
        before_a_test = np.append((self.phase_kinds[:-1] == "storage") & (self.phase_kinds[1:] == "test"), False)
        kept = np.repeat(~before_a_test | (len(self.phase_kinds) <= _FEW_PHASES), np.diff(self.phase_samples))
        kept[0] = True
        return np.flatnonzero(kept)

    @property
    def envelope(self) -> tuple[Array, Array]:
        """The hours just before each test, and P(blocked) then."""
        before = self.spans("test")[:, 0]
        return self.hours[before], self.blocked[before]

    @property
    def settling_hours(self) -> float | None:
        """The time of the first test after which the envelope rises by less than 2 % to the next, if there is one."""
        peaks = self.envelope[1]
        settled = np.flatnonzero((peaks[1:] < peaks[:-1] * (1 + SETTLED_RISE)) | (peaks[1:] == 0))
        return float(self.hours[self.spans("test")[settled[0], 1]]) if len(settled) and self.regular else None


def life_of(project: Project) -> Life:
    timeline = project.active_timeline
    return Life(timeline.phases if timeline else phases_of(project.profile), project.profile)


def trajectories(
    project: Project, progress: Progress = no_progress, *, only: Method | None = None
) -> dict[Method, Trajectory]:
    """The trajectory by each method that applies, or `only` by one."""
    require_finished(project)
    system, life, found = System.of(project), life_of(project), dict[Method, Trajectory]()
    if only != "published":
        found["continuous"] = replace(_continuous(system, life, progress), regular=not project.active_timeline)
    history = [np.eye(1, 7)]
    if (
        only != "continuous"
        and not project.active_timeline
        and not published.evaluate(system.q, Scenarios(project.profile), history=history).obstacle[0]
    ):
        found["published"] = _published(system, project.profile, life, np.concatenate(history))
    return found


def _doublings(phase: Phase, life: Life) -> int:
    """A phase is sampled at 2ᵈ + 1 points: fewer in a life of very many phases."""
    if phase.kind in ("test", "overhaul") or not phase.hours:
        return 0
    if phase.kind == "mission":
        return 5
    return 4 if len(life.flat) <= _FEW_PHASES else 2 if len(life.flat) <= 2000 else 0


def _continuous(system: System, life: Life, progress: Progress) -> Trajectory:
    points_of = {id(phase): 2 ** _doublings(phase, life) + 1 for phase in life.distinct}
    points = np.array([points_of[id(phase)] for phase in life.flat])
    first = np.concatenate([[0], np.cumsum(points)])
    position = np.repeat(np.arange(len(points)), points)
    hours = life.starts[position] + life.hours[position] * (
        (np.arange(first[-1]) - first[position]) / (points[position] - 1)
    )

    structure = system.structure
    logs, stop_logs = np.zeros((first[-1], 6)), np.zeros((structure.size, first[-1] if structure.levels else 0, 2))
    for walker in life.walkers(system, 7 * int(points.mean() + 1), by_kind=True, progress=progress):
        readout = walker.space.seven_states[:, SEVERITY]
        for phase, positions, states in walker.visits():
            columns, whole = even_columns(walker.generator(phase), readout, _doublings(phase, life))
            values = (walker.started(phase, states) @ np.concatenate([columns, whole @ readout], axis=-1)).reshape(
                len(states), -1, 7
            )
            # The chance of each state given that the stage is in no worse one; these multiply across stages.
            no_worse = np.cumsum(values[..., ::-1], axis=-1)[..., :0:-1]
            given = values[..., :-1] / np.maximum(no_worse, np.finfo(float).tiny)
            samples = (first[positions][:, None] + np.arange(points_of[id(phase)])).ravel()
            logs[samples] += np.tensordot(walker.batch.counts, each := log_complement(given), 1)
            if structure.levels:
                stop_logs[:, samples] += np.tensordot(walker.batch.in_sections, each[..., :2], 1)

    ranked = np.ones((first[-1], 7))
    ranked[:, 1:] = np.exp(np.cumsum(logs, axis=-1))
    ranked[:, :-1] *= from_log_complement(logs)
    dangerous = None
    if structure.levels:
        blocked, (dangerous, spurious) = (
            structure.blocked(stop_logs.sum(-1)),
            structure.by_side(stop_logs[..., 0], stop_logs[..., 1]),
        )
        ranked[:, 2] += np.maximum(ranked[:, :2].sum(1) - blocked, 0)
        ranked[:, 0], ranked[:, 1] = np.maximum(blocked - spurious, 0), spurious
    return Trajectory("continuous", hours, ranked[:, np.argsort(SEVERITY)], life.kinds, first, True, dangerous)


def _published(system: System, profile: Profile, life: Life, starts: Array) -> Trajectory:
    """From the state when new and after each test.

    The procedure's steps are spread over the phases' stated lengths, so that both methods share a time axis.
    """
    case = Scenarios(profile)
    steps = published.Steps(case)
    storage, _ = published.step_matrix(system.q, steps.h)
    test, _ = published.step_matrix(system.q, np.ones(1))
    running, _ = published.step_matrix(system.q, case["environment_factor"] * case["crew_factor"])

    def scaled(states: Array, factor: Array) -> Array:
        return states @ published.scaling(factor)[0]

    def sampled(states: Array, matrix: Array, count: Indices, phase: Phase) -> tuple[Array, Array]:
        """States (start, sample, 7), and each sample's share of the phase."""
        exponents = np.unique(np.linspace(0, count[0], 2 ** _doublings(phase, life) + 1).round().astype(np.int64))
        return (states @ times_power(np.eye(7), matrix, exponents)).swapaxes(0, 1), exponents / count[0]

    stored, stored_at = sampled(starts[:-1], storage, steps.interval, life.flat[0])
    stored = scaled(stored, 1 / steps.h)
    tested = stored[:, -1:] @ times_power(np.eye(7), test, steps.test)[0]
    cycles = np.concatenate([stored, stored[:, -1:], tested], axis=1)
    waiting, waiting_at = sampled(starts[-1:], storage, steps.standby, life.flat[-2])
    entry = scaled(waiting[:, -1], published.entry_factor(case) / steps.h)
    mission, mission_at = sampled(entry, running, steps.mission, life.flat[-1])

    states = np.concatenate([cycles.reshape(-1, 7), scaled(waiting[0], 1 / steps.h), mission[0]])
    shares = np.concatenate([np.tile([*stored_at, 0, 1], len(cycles)), waiting_at, mission_at])
    points = np.array([len(stored_at), 2] * len(cycles) + [len(waiting_at), len(mission_at)])
    hours = np.repeat(life.starts, points) + np.repeat(life.hours, points) * shares
    return Trajectory("published", hours, np.clip(states, 0, 1), life.kinds, np.concatenate([[0], np.cumsum(points)]))
