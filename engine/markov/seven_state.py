"""The seven-state generator Q of the published method, from an aggregate estimate or from a chain."""

import math

import numpy as np

from engine.markov.linalg import Array, octaves_for, quadrature_columns, time_average
from engine.model import Aggregate, Split
from engine.model.rates import KINDS, Kind
from engine.model.voting import Rule, Side, side_of

HEALTHY = 0
DEGRADED: dict[Kind, int] = {"sd": 1, "dd": 2, "su": 3, "du": 4}
STOPPED: dict[Side, int] = {"dangerous": 5, "spurious": 6}
BLOCKED = np.array([0.0, 0, 0, 0, 0, 1, 1])


def _with_diagonal(rates: Array) -> Array:
    return rates - rates.sum(-1)[..., None] * np.eye(7)


def of_aggregate(aggregate: Aggregate) -> Array:
    q = np.zeros((7, 7))
    stops = [STOPPED["dangerous"], STOPPED["spurious"]]
    at_once = aggregate.rate_per_hour * aggregate.stop_share
    q[HEALTHY, stops] = at_once * (1 - aggregate.spurious_share), at_once * aggregate.spurious_share
    shares = Split(dangerous_share=aggregate.dangerous_share, detected_share=aggregate.detected_share).of(1.0)
    later_spurious = aggregate.degraded_spurious_share
    for kind, share in zip(KINDS, shares.four, strict=True):
        entering = aggregate.rate_per_hour * (1 - aggregate.stop_share) * share
        q[HEALTHY, DEGRADED[kind]] = entering
        q[DEGRADED[kind], stops] = entering / 2 * (1 - later_spurious), entering / 2 * later_spurious
    return _with_diagonal(q)


def of_stages(rule: Rule, rates: Array, beta: Array) -> Array:
    """Q of each stage, from `rates` (…, stage, channel, kind) per hour and each stage's `beta`."""
    q = np.zeros((*rates.shape[:-2], 7, 7))
    of_kind = rates.sum(-2)
    first_in = np.divide(rates, of_kind[..., None, :], out=np.zeros_like(rates), where=of_kind[..., None, :] > 0)
    # For each kind of first fault, the rate of each kind of second fault in the other channels.
    then = first_in.swapaxes(-1, -2) @ ((1 - np.eye(rule.channels)) @ rates)
    for k, kind in enumerate(KINDS):
        if rule.redundant:  # on top of the channels' own rates, as in appendix M7
            q[..., HEALTHY, STOPPED[side_of(kind)]] += beta * of_kind[..., k]
        if side := rule.stop([kind]):
            q[..., HEALTHY, STOPPED[side]] += of_kind[..., k]
            continue
        q[..., HEALTHY, DEGRADED[kind]] += of_kind[..., k]
        for k2, second in enumerate(KINDS):
            if side := rule.stop([kind, second]):
                q[..., DEGRADED[kind], STOPPED[side]] += then[..., k, k2]
    return _with_diagonal(q)


def mean_time_to_stop(q: Array) -> float:
    """The sum of row 1 of (−Q₅ₓ₅)⁻¹ (3.12, 3.13), written out so that a state that is never entered does no harm."""
    visits = 1.0
    for state in DEGRADED.values():
        if q[HEALTHY, state]:
            visits += q[HEALTHY, state] / -q[state, state] if q[state, state] else math.inf
    return float(visits / -q[HEALTHY, HEALTHY]) if q[HEALTHY, HEALTHY] else math.inf


def average_stops(q: Array, hours: float) -> dict[Side, float]:
    """The time averages of the two stop states over `hours` from new, with no test (3.6, 3.7)."""
    octaves = octaves_for(float(np.abs(q).max()) * hours)
    return {
        side: float(time_average(quadrature_columns(q * hours, np.eye(7)[state], octaves)[0][HEALTHY], octaves))
        for side, state in STOPPED.items()
    }
