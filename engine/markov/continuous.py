"""The continuous method for a batch of profiles: each stage is a Markov chain, and stages fail independently."""

from dataclasses import dataclass, field

import numpy as np

from engine.markov.linalg import (
    Array,
    expm,
    from_log_complement,
    log_complement,
    octaves_for,
    quadrature_columns,
    quadrature_weights,
    time_average,
    times_power,
)
from engine.markov.scenarios import Scenarios, count_tests
from engine.markov.seven_state import STOPPED
from engine.markov.state_space import StateSpace, state_space
from engine.markov.system import Block, Regime, System
from engine.model.errors import Progress, no_progress
from engine.model.limits import HOURS_PER_DAY

NUMBERS_AT_ONCE = 2**21
"""The size of the largest working array. It bounds the memory of any batch."""
MOST_REPAIRS_AT_ONCE = 2  # a working stage holds at most two faults

_MARKING = ("variant", "coverage", "latent_coverage")
_CYCLE = (*_MARKING, "storage_factor", "test_interval_days", "test_hours", "storage_days")
_STANDBY = (*_MARKING, "storage_factor", "standby_days")
_MISSION = (*_MARKING, "environment_factor", "crew_factor", "repair_hours", "mission_hours")

FIGURES = ("standby_avg", "blocked_at_start", "mission_avg", "blocked_at_end", "dangerous_at_end", "spurious_at_end")


@dataclass
class Figures:
    """One value for each scenario or mission. `spurious_at_end` is a stop with no stage stopped dangerously."""

    values: dict[str, Array]
    by_stage: dict[str, Array] = field(default_factory=dict)
    """Each stage's pfm_avg if it stood alone."""

    @property
    def pfm_avg(self) -> Array:
        return self.values["standby_avg"] + self.values["mission_avg"]


def mission_columns(space: StateSpace, generator: Array, octaves: int) -> tuple[Array, Array]:
    """What `mission_logs` needs: P(stopped) at each node, then the two kinds of stop at the end. Also exp(Q t)."""
    columns, whole = quadrature_columns(generator, space.stopped, octaves)
    stops = space.seven_states[:, [STOPPED["dangerous"], STOPPED["spurious"]]]
    return np.concatenate([columns, whole @ stops], axis=-1), whole


def mission_logs(values: Array) -> Array:
    """log(1 − p) of states × `mission_columns`, the spurious stop taken given that there is no dangerous one."""
    logs = log_complement(values)
    logs[..., -1] = log_complement(values[..., -1] / np.exp(logs[..., -2]))
    return logs


def mission_figures(logs: Array, octaves: int) -> dict[str, Array]:
    """From `mission_logs` summed over the stages."""
    blocked = from_log_complement(logs[:, :-2])
    return {
        "blocked_at_start": blocked[:, 0],
        "mission_avg": time_average(blocked, octaves),
        "blocked_at_end": blocked[:, -1],
        "dangerous_at_end": from_log_complement(logs[:, -2]),
        "spurious_at_end": np.exp(logs[:, -2]) * from_log_complement(logs[:, -1]),
    }


def evaluate(
    system: System, scenarios: Scenarios, progress: Progress = no_progress, *, by_stage: bool = False
) -> Figures:
    repair_rate = float((1 / scenarios["repair_hours"]).max())
    standby_rate = system.rate_bound("storage", scenarios["storage_factor"].max())
    mission_rate = system.rate_bound("mission", scenarios["environment_factor"].max()) * scenarios["crew_factor"].max()
    octaves = (
        octaves_for(standby_rate * scenarios["standby_days"].max() * HOURS_PER_DAY),
        octaves_for((mission_rate + MOST_REPAIRS_AT_ONCE * repair_rate) * scenarios["mission_hours"].max()),
    )
    spaces = [state_space(block.rule, repair=repair_rate > 0) for block in system.blocks]
    widest = len(quadrature_weights(max(octaves)))
    room = [max(1, NUMBERS_AT_ONCE // (space.size * max(space.size, widest))) for space in spaces]

    figures = Figures({name: np.empty(len(scenarios)) for name in FIGURES})
    done, work = 0, len(scenarios) * sum(len(block.members) for block in system.blocks)
    for rows, part in scenarios.chunks(min(*room, 2048), *_CYCLE, "standby_days"):
        chunk = _Chunk(part, *octaves)
        standby = np.zeros((len(rows), len(quadrature_weights(octaves[0]))))
        mission = np.zeros((len(rows), len(quadrature_weights(octaves[1])) + 2))
        for whole, space, cases in zip(system.blocks, spaces, room, strict=True):
            for block in whole.pieces(max(1, cases // len(rows))):
                in_standby, in_mission = chunk.stops(block, space)
                standby += block.counts @ log_complement(in_standby)
                mission += block.counts @ mission_logs(in_mission)
                if by_stage:
                    alone = time_average(in_standby, octaves[0]) + time_average(in_mission[..., :-2], octaves[1])
                    for ids, column in zip(block.members, alone.T, strict=True):
                        for stage_id in ids:
                            figures.by_stage.setdefault(stage_id, np.empty(len(scenarios)))[rows] = column
                done += len(rows) * len(block.members)
                progress(done / work)
        figures.values["standby_avg"][rows] = time_average(from_log_complement(standby), octaves[0])
        for name, values in mission_figures(mission, octaves[1]).items():
            figures.values[name][rows] = values
    return figures


class _Chunk:
    """Some scenarios, with the distinct cases of each phase picked out once for all stages."""

    def __init__(self, scenarios: Scenarios, standby_octaves: int, mission_octaves: int) -> None:
        self._standby_octaves, self._mission_octaves = standby_octaves, mission_octaves
        rows, self._waiting_of = scenarios.distinct(*_CYCLE, "standby_days")
        waiting = scenarios.take(rows)
        rows, self._cycle_of = waiting.distinct(*_CYCLE)
        self._cycles = waiting.take(rows)
        rows, self._standby_of = waiting.distinct(*_STANDBY)
        self._standbys = waiting.take(rows)
        rows, self._mission_of = scenarios.distinct(*_MISSION)
        self._missions = scenarios.take(rows)
        rows, self._test_of = self._cycles.distinct(*_MARKING, "test_hours")
        self._tests = self._cycles.take(rows)

    def stops(self, block: Block, space: StateSpace) -> tuple[Array, Array]:
        """P(stopped) as (scenario, stage, node) in standby, and the same by `mission_columns` in the mission."""
        cycles, tests = self._cycles, self._tests
        stored_hours = cycles["test_interval_days"] * HOURS_PER_DAY - cycles["test_hours"]
        test = expm(_generator(block, space, tests, "test", tests["test_hours"])) @ space.after_test
        cycle = expm(_generator(block, space, cycles, "storage", stored_hours)) @ test[self._test_of]
        new = np.eye(1, space.size)
        state = times_power(new, cycle, count_tests(cycles["storage_days"], cycles["test_interval_days"]))
        state = state[self._cycle_of]

        generator = _generator(block, space, self._standbys, "storage", self._standbys["standby_days"] * HOURS_PER_DAY)
        columns, whole = quadrature_columns(generator, space.stopped, self._standby_octaves)
        in_standby = (state @ columns[self._standby_of])[self._waiting_of, :, 0]
        state = (state @ whole[self._standby_of])[self._waiting_of]

        generator = _generator(block, space, self._missions, "mission", self._missions["mission_hours"])
        columns, _ = mission_columns(space, generator, self._mission_octaves)
        return in_standby, (state @ columns[self._mission_of])[:, :, 0]


def _generator(block: Block, space: StateSpace, cases: Scenarios, regime: Regime, hours: Array) -> Array:
    repair_rate = np.zeros(len(cases))
    if regime == "mission":
        sources = (
            block.sources(regime, cases.variant, cases["environment_factor"]) * cases["crew_factor"][:, None, None]
        )
        repair_rate = 1 / cases["repair_hours"]
    else:
        factor = cases["storage_factor"] if regime == "storage" else np.ones(len(cases))
        sources = block.sources(regime, cases.variant, factor)
    return space.generator(sources, cases["coverage"], cases["latent_coverage"], repair_rate, hours)
