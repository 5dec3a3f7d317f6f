"""The states and transitions of one stage under the continuous method, derived from its voting rule.

A transition's rate is one of the stage's *sources* (see `stage_sources`) times the chance of its mark, so a
generator is one matrix product of those numbers with a constant table.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.markov.linalg import Array
from engine.markov.seven_state import BLOCKED, DEGRADED, HEALTHY, STOPPED
from engine.model.rates import KINDS, Kind
from engine.model.voting import Rule, Side, is_detected, side_of

SEVERITY = (5, 6, 4, 2, 3, 1, 0)
"""The seven states from worst to best: dangerous stop, spurious stop, DU, DD, SU, SD, healthy."""

_MARKS = 4  # coverage, 1 − coverage, latent coverage, 1 − latent coverage
_REPAIR = -1  # the last row of the table: the rate of repair in the mission

_Fault = tuple[Kind, bool]  # its kind, and whether a test can find it


@dataclass(frozen=True)
class _State:
    faults: tuple[_Fault | None, ...] = ()
    stop: Side | None = None
    findable: bool = False

    def with_fault(self, channel: int, fault: _Fault | None) -> "_State":
        return _State((*self.faults[:channel], fault, *self.faults[channel + 1 :]))

    @property
    def seven_state(self) -> int:
        if self.stop:
            return STOPPED[self.stop]
        return min((DEGRADED[fault[0]] for fault in self.faults if fault), key=SEVERITY.index, default=HEALTHY)


_Move = tuple[int, _State]  # a row of the table, and the state that it leads to


def _stops(source: int, side: Side) -> Iterator[_Move]:
    yield source * _MARKS, _State(stop=side, findable=True)
    yield source * _MARKS + 1, _State(stop=side, findable=False)


def _degrades(source: int, state: _State, channel: int, kind: Kind) -> Iterator[_Move]:
    row = source * _MARKS + (0 if is_detected(kind) else 2)
    yield row, state.with_fault(channel, (kind, True))
    yield row + 1, state.with_fault(channel, (kind, False))


def stage_sources(rule: Rule, rates: Array, beta: Array, switchover: Array) -> Array:
    """From `rates` (…, channel, kind): each channel's own faults, the common-cause ones and, for 1oo2D, the
    own faults again where the switch-over works and where it fails. `beta` and `switchover` broadcast against it."""
    common = beta if rule.redundant else np.zeros_like(beta)
    own = (1 - common) * rates
    parts = [own, common * rates.mean(-2, keepdims=True)]
    if rule.diagnostic:
        parts += [switchover * own, (1 - switchover) * own]
    return np.concatenate(parts, axis=-2).reshape(*rates.shape[:-2], -1)


def _stage_moves(rule: Rule, state: _State) -> Iterator[_Move]:
    n, kinds = rule.channels, len(KINDS)
    present = [fault[0] for fault in state.faults if fault]
    for k, kind in enumerate(KINDS):
        yield from _stops(n * kinds + k, side_of(kind))
        for i in (i for i, fault in enumerate(state.faults) if fault is None):
            if side := rule.stop([*present, kind]):
                yield from _stops(i * kinds + k, side)
            elif rule.diagnostic and is_detected(kind):
                yield from _degrades((n + 1 + i) * kinds + k, state, i, kind)
                yield from _stops((2 * n + 1 + i) * kinds + k, side_of(kind))
            else:
                yield from _degrades(i * kinds + k, state, i, kind)


def aggregate_sources(q: Array) -> Array:
    """An aggregate estimate's sources are the entries in rows 1 to 5 of its Q."""
    return np.maximum(q[..., :5, :], 0).reshape(*q.shape[:-2], -1)


def _aggregate_moves(state: _State) -> Iterator[_Move]:
    row = state.seven_state * 7
    for side, stop in STOPPED.items():
        yield from _stops(row + stop, side)
    if state.seven_state == HEALTHY:
        for kind, degraded in DEGRADED.items():
            yield from _degrades(row + degraded, state, 0, kind)


@dataclass(frozen=True)
class StateSpace:
    """State 0 is as new."""

    table: Array
    """(source × mark + 1, state × state): what each adds to the generator."""
    after_test: Array
    """(state, state): the repair that follows a test."""
    seven_states: Array
    """(state, 7): which of the seven states each belongs to, by its worst fault."""

    @property
    def size(self) -> int:
        return len(self.after_test)

    @property
    def stopped(self) -> Array:
        return self.seven_states @ BLOCKED

    def generator(self, sources: Array, coverage: Array, latent: Array, repair_rate: Array, hours: Array) -> Array:
        """Q × hours as (case, stage, state, state), from `sources` (case, stage, source) and one of the rest a case."""
        cases, stages, _ = sources.shape
        marks = np.stack([coverage, 1 - coverage, latent, 1 - latent], axis=-1) * hours[:, None]
        amounts = np.empty((cases, stages, len(self.table)))
        amounts[..., :_REPAIR] = (sources[..., None] * marks[:, None, None, :]).reshape(cases, stages, -1)
        amounts[..., _REPAIR] = (repair_rate * hours)[:, None]
        return (amounts.reshape(cases * stages, -1) @ self.table).reshape(cases, stages, self.size, self.size)


def _explore(rule: Rule | None, repair: bool) -> dict[_State, list[_Move]]:
    moves: dict[_State, list[_Move]] = {}
    waiting = [_State((None,) * (rule.channels if rule else 1))]
    while waiting:
        state = waiting.pop()
        if state in moves:
            continue
        moves[state] = [] if state.stop else list(_stage_moves(rule, state) if rule else _aggregate_moves(state))
        for channel, fault in enumerate(state.faults):
            if repair and fault and is_detected(fault[0]):
                moves[state].append((_REPAIR, state.with_fault(channel, None)))
        waiting += [target for _, target in moves[state]]
    return moves


def _after_test(state: _State, new: _State) -> _State:
    if state.stop:
        return new if state.findable else state
    return _State(tuple(None if fault and fault[1] else fault for fault in state.faults))


def _lump(moves: list[list[tuple[int, int]]], tested: list[int], labels: list[Hashable]) -> list[int]:
    """Merge the states that no rate, test or label can tell apart. This is exact: 2oo3 shrinks from 125 to 41."""
    groups: list[int] = []
    while True:
        numbers: dict[Hashable, int] = {}
        refined = [numbers.setdefault(label, len(numbers)) for label in labels]
        if refined == groups:
            return groups
        groups = refined
        labels = [
            (groups[s], groups[tested[s]], frozenset(Counter((row, groups[t]) for row, t in out).items()))
            for s, out in enumerate(moves)
        ]


@cache
def state_space(rule: Rule | None, *, repair: bool, by_kind: bool = False) -> StateSpace:
    """The chain of a stage with this rule, or of an aggregate estimate for None.

    Only with `by_kind` are the four degraded columns of `seven_states` kept apart.
    """
    explored = _explore(rule, repair)
    states = list(explored)
    index = {state: s for s, state in enumerate(states)}
    moves = [[(row, index[target]) for row, target in explored[state]] for state in states]
    tested = [index[_after_test(state, states[0])] for state in states]
    label: Callable[[_State], Hashable] = (lambda state: state.seven_state) if by_kind else (lambda state: state.stop)
    groups = _lump(moves, tested, [label(state) for state in states])

    size = max(groups) + 1
    sources = len(KINDS) * ((3 if rule.diagnostic else 1) * rule.channels + 1) if rule else 5 * 7
    table = np.zeros((sources * _MARKS + 1, size, size))
    after_test, seven_states = np.zeros((size, size)), np.zeros((size, 7))
    for group in range(size):
        s = groups.index(group)
        after_test[group, groups[tested[s]]] = seven_states[group, states[s].seven_state] = 1
        for row, target in moves[s]:
            table[row, group, groups[target]] += 1
            table[row, group, group] -= 1
    return StateSpace(table.reshape(len(table), -1), after_test, seven_states)
