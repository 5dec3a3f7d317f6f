"""A chain left running from new at reference conditions, with no test and no start failure."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from engine.markov.continuous import generator_of, mission_logs
from engine.markov.linalg import (
    NUMBERS_AT_ONCE,
    Array,
    octaves_for,
    quadrature_columns,
    quadrature_weights,
    time_average,
)
from engine.markov.scenarios import Scenarios
from engine.markov.state_space import StateSpace
from engine.markov.system import System
from engine.model import Profile
from engine.model.voting import Side

_NEVER, _TINY = 1e-9, 1e-300
_DECAYS = 80  # so many mean lives of the slowest fault leave nothing working that can stop at all


def _at_nodes(
    system: System, hours: float, readouts: Callable[[StateSpace], list[Array]]
) -> tuple[int, Iterator[tuple[Array, Array]]]:
    """The octaves, and for some stages at a time their counts by section, and values (readout, stage, node)."""
    case, octaves = Scenarios(Profile(coverage=0)), octaves_for(system.rate_bound("test", 1.0) * hours)

    def pieces() -> Iterator[tuple[Array, Array]]:
        for whole in system.batches:
            space = whole.space(latent=False)
            for batch in whole.pieces(max(1, NUMBERS_AT_ONCE // (space.size * len(quadrature_weights(octaves))))):
                generator = generator_of(batch, space, case, "test", np.array([hours]))[0]
                values = [quadrature_columns(generator, readout, octaves)[0][:, 0] for readout in readouts(space)]
                yield batch.in_sections, np.array(values)

    return octaves, pieces()


def mean_hours_to_stop(system: System) -> float:
    """The integral of P(not blocked) over all time. It is infinite where the equipment may never stop."""
    one = np.ones(1)
    rates = [
        batch.sources("test", np.zeros(1, dtype=np.int64), one, one, one).sum(2).ravel() for batch in system.batches
    ]
    if not (slowest := min((rate for rate in np.concatenate(rates).tolist() if rate > 1e-30), default=0.0)):
        return math.inf
    octaves, pieces = _at_nodes(system, _DECAYS / slowest, lambda space: [1 - space.stopped])
    with np.errstate(under="ignore"):
        logs = np.sum([counts @ np.log(np.clip(values[0], _TINY, 1)) for counts, values in pieces], axis=0)
        working = system.structure.working(logs)
    return math.inf if working[-1] > _NEVER else float(time_average(working, octaves)) * _DECAYS / slowest


def average_stops(system: System, hours: float) -> dict[Side, float]:
    """The time averages of a dangerous stop in any function that is no backup, and of being blocked without one."""
    octaves, pieces = _at_nodes(system, hours, lambda space: list(space.stops.T))
    logs = np.sum(
        [np.tensordot(counts, mission_logs(np.moveaxis(values, 0, -1)), 1) for counts, values in pieces], axis=0
    )
    dangerous, spurious = system.structure.by_side(logs[..., 0], logs[..., 1])
    return {"dangerous": float(time_average(dangerous, octaves)), "spurious": float(time_average(spurious, octaves))}
