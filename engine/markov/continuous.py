"""The continuous method for a batch of profiles: each stage is a Markov chain, and stages fail independently."""

from dataclasses import dataclass, field

import numpy as np

from engine.markov.linalg import (
    NUMBERS_AT_ONCE,
    SERIES_REACH,
    Array,
    Series,
    expm,
    fastest_rate,
    first_rows_of_powers,
    log_complement,
    octaves_for,
    quadrature_columns,
    quadrature_nodes,
    quadrature_weights,
    time_average,
    times_own,
)
from engine.markov.scenarios import Scenarios, count_tests
from engine.markov.state_space import StateSpace
from engine.markov.structure import Structure
from engine.markov.system import Regime, StageBatch, System
from engine.model.errors import Progress, no_progress
from engine.model.limits import HOURS_PER_DAY

_MARKING = ("variant", "coverage", "latent_coverage")
_STORAGE = (*_MARKING, "storage_factor")
_CYCLE = (*_STORAGE, "test_hours", "test_interval_days")
_STORED = (*_CYCLE, "storage_days")
_STANDBY = (*_STORAGE, "standby_days")
_MISSION = (*_MARKING, "environment_factor", "crew_factor", "repair_hours", "mission_hours")
_FEWEST_FOR_A_SERIES = 8

FIGURES = ("standby_avg", "blocked_at_start", "mission_avg", "blocked_at_end", "dangerous_at_end", "spurious_at_end")


@dataclass
class Figures:
    """One value for each scenario or mission. `spurious_at_end` is a stop with no stage stopped dangerously."""

    values: dict[str, Array]
    by_stage: dict[str, Array] = field(default_factory=dict)
    """(scenario, 2): each stage's standby_avg and mission_avg if it stood alone."""

    @property
    def pfm_avg(self) -> Array:
        return self.values["standby_avg"] + self.values["mission_avg"]


def mission_columns(space: StateSpace, generator: Array, octaves: int) -> tuple[Array, Array]:
    """What `mission_logs` needs: P(stopped) at each node, then the two kinds of stop at the end. Also exp(Q t)."""
    columns, whole = quadrature_columns(generator, space.stopped, octaves)
    return np.concatenate([columns, whole @ space.stops], axis=-1), whole


def mission_logs(values: Array) -> Array:
    """log(1 − p) of states × `mission_columns`, the spurious stop taken given that there is no dangerous one."""
    logs = log_complement(values)
    logs[..., -1] = log_complement(values[..., -1] / np.exp(logs[..., -2]))
    return logs


def mission_figures(structure: Structure, logs: Array, octaves: int) -> dict[str, Array]:
    """From `mission_logs` summed over the stages of each section."""
    blocked, (dangerous, spurious) = structure.blocked(logs[..., :-2]), structure.by_side(logs[..., -2], logs[..., -1])
    return {
        "blocked_at_start": blocked[:, 0],
        "mission_avg": time_average(blocked, octaves),
        "blocked_at_end": blocked[:, -1],
        "dangerous_at_end": dangerous,
        "spurious_at_end": spurious,
    }


def evaluate(
    system: System, scenarios: Scenarios, progress: Progress = no_progress, *, by_stage: bool = False
) -> Figures:
    repair_rate = float((1 / scenarios["repair_hours"]).max())
    storage, environment, crew = (scenarios[f"{name}_factor"].max() for name in ("storage", "environment", "crew"))
    standby_rate, mission_rate = (
        system.rate_bound("storage", storage),
        system.rate_bound("mission", environment, crew, storage),
    )
    octaves = (
        octaves_for(standby_rate * scenarios["standby_days"].max() * HOURS_PER_DAY),
        octaves_for((mission_rate + system.most_repairs * repair_rate) * scenarios["mission_hours"].max()),
    )
    latent = bool(scenarios["latent_coverage"].any())
    spaces = [batch.space(latent=latent, repair=repair_rate > 0) for batch in system.batches]
    widest = len(quadrature_weights(max(octaves)))
    structure = system.structure
    room = [max(1, NUMBERS_AT_ONCE // (space.size * max(space.size, widest))) for space in spaces]

    figures = Figures({name: np.empty(len(scenarios)) for name in FIGURES})
    done, work = 0, len(scenarios) * sum(len(batch.members) for batch in system.batches)
    for rows, part in scenarios.chunks(
        min(*room, 2048, max(1, NUMBERS_AT_ONCE // (structure.size * widest))), *_STORED, "standby_days"
    ):
        chunk = _Chunk(part, *octaves, idles=any(batch.has_standby for batch in system.batches))
        standby = np.zeros((structure.size, chunk.waiting_of.max() + 1, len(quadrature_weights(octaves[0]))))
        mission = np.zeros((structure.size, len(rows), len(quadrature_weights(octaves[1])) + 2))
        for whole, space, cases in zip(system.batches, spaces, room, strict=True):
            for batch in whole.pieces(max(1, cases // len(rows))):
                in_standby, in_mission = chunk.stops(batch, space)
                standby += batch.summed(log_complement(in_standby))
                mission += batch.summed(mission_logs(in_mission))
                if by_stage:
                    averages = (
                        time_average(in_standby, octaves[0])[chunk.waiting_of],
                        time_average(in_mission[..., :-2], octaves[1]),
                    )
                    for ids, alone in zip(batch.members, np.stack(averages, axis=-1).swapaxes(0, 1), strict=True):
                        for stage_id in ids:
                            figures.by_stage.setdefault(stage_id, np.empty((len(scenarios), 2)))[rows] = alone
                done += len(rows) * len(batch.members)
                progress(done / work)
        figures.values["standby_avg"][rows] = time_average(structure.blocked(standby), octaves[0])[chunk.waiting_of]
        for name, values in mission_figures(structure, mission, octaves[1]).items():
            figures.values[name][rows] = values
    return figures


class _Chunk:
    """Some scenarios, with the distinct cases of each phase picked out once for all stages."""

    def __init__(self, scenarios: Scenarios, standby_octaves: int, mission_octaves: int, *, idles: bool) -> None:
        self._standby_octaves, self._mission_octaves = standby_octaves, mission_octaves
        self._waiting, self.waiting_of = scenarios.cases(*_STORED, "standby_days")
        stored, self._stored_of = self._waiting.cases(*_STORED)
        self._counts = count_tests(stored["storage_days"], stored["test_interval_days"])
        self._cycles, self._cycle_of = stored.cases(*_CYCLE)
        self._tests, self._test_of = self._cycles.cases(*_MARKING, "test_hours")
        self._standbys, self._standby_of = self._waiting.cases(*_STANDBY)
        self._missions, self._mission_of = scenarios.cases(*_MISSION, *(["storage_factor"] if idles else []))
        self._storages, _ = self._cycles.cases(*_STORAGE, "test_hours")

    def stops(self, batch: StageBatch, space: StateSpace) -> tuple[Array, Array]:
        """P(stopped) in standby as (case, stage, node), where `waiting_of` gives each scenario's case. Then the same
        for each scenario in the mission, by `mission_columns`."""
        in_standby, state = self._before_the_mission(batch, space)
        missions = self._missions
        if (in_mission := self._missions_by_series(batch, space, state)) is None:
            generator = generator_of(batch, space, missions, "mission", missions["mission_hours"])
            columns, _ = mission_columns(space, generator, self._mission_octaves)
            if batch.can_fail_to_start:
                columns = expm(generator_of(batch, space, missions, "start")) @ columns
            in_mission = times_own(state[self.waiting_of], columns, self._mission_of)
        return in_standby, in_mission

    def _missions_by_series(self, batch: StageBatch, space: StateSpace, state: Array) -> Array | None:
        """Where many missions have the same rates but for a factor, so that a harder one is only a longer one."""
        missions = self._missions
        if len(missions) < max(_FEWEST_FOR_A_SERIES, len(self._mission_of) / 4):
            return None
        in_proportion = (
            not (batch.has_standby or batch.has_own_environment) and np.isinf(missions["repair_hours"]).all()
        )
        factors = ("environment_factor", "crew_factor", "storage_factor", "repair_hours")
        first, _ = missions.cases(*_MARKING, *(() if in_proportion else factors))
        if len(first) > 1:
            return None
        hardness, usual = (cases["environment_factor"] * cases["crew_factor"] for cases in (missions, first))
        rates, hours = generator_of(batch, space, first, "mission")[0], missions["mission_hours"] * hardness / usual
        if fastest_rate(rates) * hours.max() > SERIES_REACH:
            return None
        if batch.can_fail_to_start:
            state = times_own(state, expm(generator_of(batch, space, first, "start")), self._mission_of)
        nodes, series = quadrature_nodes(self._mission_octaves), Series(rates, hours.max())
        values, end = series.follow(state[self.waiting_of], hours[self._mission_of], nodes, space.stopped)
        return np.concatenate([values, end @ space.stops], axis=-1)

    def _before_the_mission(self, batch: StageBatch, space: StateSpace) -> tuple[Array, Array]:
        cycles, standbys, octaves = self._cycles, self._standbys, self._standby_octaves
        stored_hours = cycles["test_interval_days"] * HOURS_PER_DAY - cycles["test_hours"]
        standby_hours = standbys["standby_days"] * HOURS_PER_DAY
        test = expm(generator_of(batch, space, self._tests, "test", self._tests["test_hours"])) @ space.after_test
        series = self._series(batch, space, max(stored_hours.max(), standby_hours.max()))
        if series:
            cycle = series.matrices(stored_hours, test[0])
        else:
            cycle = expm(generator_of(batch, space, cycles, "storage", stored_hours)) @ test[self._test_of]
        state = first_rows_of_powers(cycle, self._cycle_of, self._counts)[self._stored_of]
        if series:
            return series.follow(state, standby_hours[self._standby_of], quadrature_nodes(octaves), space.stopped)
        generator = generator_of(batch, space, standbys, "storage", standby_hours)
        columns, whole = quadrature_columns(generator, space.stopped, octaves)
        return times_own(state, columns, self._standby_of), times_own(state, whole, self._standby_of)

    def _series(self, batch: StageBatch, space: StateSpace, longest: float) -> Series | None:
        """Where many scenarios differ only in how long they store, as they do in the search for a test interval."""
        if len(self._storages) > 1 or len(self._standbys) < _FEWEST_FOR_A_SERIES:
            return None
        rates = generator_of(batch, space, self._storages, "storage")[0]
        return Series(rates, longest) if fastest_rate(rates) * longest <= SERIES_REACH else None


def generator_of(
    batch: StageBatch, space: StateSpace, cases: Scenarios, regime: Regime, hours: Array | None = None
) -> Array:
    """Q × hours as (case, stage, state, state); with no hours, Q itself."""
    ones, storage = np.ones(len(cases)), cases["storage_factor"]
    factor = cases["environment_factor"] if regime == "mission" else storage if regime == "storage" else ones
    sources = batch.sources(regime, cases.variant, factor, cases["crew_factor"], storage)
    repair_rate = (regime == "mission") / cases["repair_hours"]
    return space.generator(
        sources, cases["coverage"], cases["latent_coverage"], repair_rate, ones if hours is None else hours
    )
