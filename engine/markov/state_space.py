"""The states and transitions of one stage under the continuous method, derived from its voting rule.

A transition's rate is one of the stage's *sources* (see `stage_sources`) times the chance of its mark, so a
generator is one matrix product of those numbers with a constant table. Where the channels are alike, a state says how
many have each fault and not which, so eight channels need no more states than four.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.markov.linalg import Array, Indices
from engine.markov.seven_state import BLOCKED, DEGRADED, HEALTHY, STOPPED
from engine.model.rates import KINDS, Kind
from engine.model.voting import Rule, Side, is_detected, side_of

SEVERITY = (5, 6, 4, 2, 3, 1, 0)
"""The seven states from worst to best: dangerous stop, spurious stop, DU, DD, SU, SD, healthy."""

_MARKS = 4  # coverage, 1 − coverage, latent coverage, 1 − latent coverage
_LATENT = 2
_REPAIR = -1  # the last row of the table: the rate of repair in the mission

_Fault = tuple[int, Kind, bool]  # its channel (0 for all like ones), its kind, and whether a test can find it


class _State(NamedTuple):
    faults: tuple[_Fault, ...] = ()
    """Sorted, so that the order in which they arose is forgotten."""
    stop: Side | None = None
    findable: bool = False

    @property
    def seven_state(self) -> int:
        if self.stop:
            return STOPPED[self.stop]
        return min((DEGRADED[kind] for _, kind, _ in self.faults), key=SEVERITY.index, default=HEALTHY)


_Move = tuple[int, int, _State]  # a row of the table, the number of channels that it can befall, and where it leads


def _stops(source: int, side: Side, times: int = 1) -> Iterator[_Move]:
    yield source * _MARKS, times, _State((), side, True)
    yield source * _MARKS + 1, times, _State((), side, False)


def _degrades(source: int, state: _State, channel: int, kind: Kind, kept: Kind, times: int = 1) -> Iterator[_Move]:
    """The state remembers a fault of `kind` as one of the kind `kept`."""
    row = source * _MARKS + (0 if is_detected(kind) else _LATENT)
    yield row, times, _State(tuple(sorted((*state.faults, (channel, kept, True)))))
    yield row + 1, times, _State(tuple(sorted((*state.faults, (channel, kept, False)))))


def stage_sources(rule: Rule, rates: Array, beta: Array, switchover: Array) -> Array:
    """From `rates` (…, channel, kind): each channel's own faults and the common-cause ones. With a switch-over, the
    own faults again where it works and where it fails; last, for standby, those of B while it waits.

    Like channels are given as one. `beta` and `switchover` broadcast against the rates.
    """
    common = beta if rule.redundant else np.zeros_like(beta)
    own = (1 - common) * rates
    parts = [own, common * rates.mean(-2, keepdims=True)]
    if rule.switches:
        parts += [switchover * own, (1 - switchover) * own]
    if rule.standby:
        parts.append(own[..., 1:, :])
    return np.concatenate(parts, axis=-2).reshape(*rates.shape[:-2], -1)


def _kept_kinds(rule: Rule, *, repair: bool, by_kind: bool) -> list[Kind]:
    """For each kind of fault, the first kind that has the same consequences once it has arisen."""
    effects = [(not rule.switches and side_of(k), repair and is_detected(k), by_kind and k) for k in KINDS]
    return [KINDS[effects.index(effect)] for effect in effects]


def _stage_moves(rule: Rule, alike: bool, kept: Sequence[Kind], state: _State) -> Iterator[_Move]:
    n, kinds = 1 if alike else rule.channels, len(KINDS)
    present, faulty = [kind for _, kind, _ in state.faults], {channel for channel, _, _ in state.faults}
    healthy = {0: rule.channels - len(present)} if alike else {i: 1 for i in range(n) if i not in faulty}
    for k, kind in enumerate(KINDS):
        yield from _stops(n * kinds + k, side_of(kind))
        for i, times in healthy.items():
            if side := rule.stop([*present, kind]):
                yield from _stops(i * kinds + k, side, times)
            elif rule.needs_switchover(i, kind):
                yield from _degrades((n + 1 + i) * kinds + k, state, i, kind, kept[k], times)
                yield from _stops((2 * n + 1 + i) * kinds + k, side_of(kind), times)
            else:
                yield from _degrades((3 * n + 1 if rule.standby else i) * kinds + k, state, i, kind, kept[k], times)


def markings_of(coverages: Sequence[tuple[float | None, float | None]]) -> Array:
    """(device, marking): how each device's rates are marked, from its own coverage and latent coverage.

    The first two markings follow the profile's two coverages, and the other four are the marks themselves. Where no
    device has a coverage of its own, one marking stands for all.
    """
    if all(own == (None, None) for own in coverages):
        return np.ones((len(coverages), 1))

    def marks(own: float | None) -> tuple[float, float]:
        return (0.0, 0.0) if own is None else (own, 1 - own)

    return np.array([(found is None, latent is None, *marks(found), *marks(latent)) for found, latent in coverages])


def aggregate_sources(q: Array) -> Array:
    """An aggregate estimate's sources are the entries in rows 1 to 5 of its Q."""
    return np.maximum(q[..., :5, :], 0).reshape(*q.shape[:-2], -1)


def _aggregate_moves(state: _State) -> Iterator[_Move]:
    row = state.seven_state * 7
    for side, stop in STOPPED.items():
        yield from _stops(row + stop, side)
    if state.seven_state == HEALTHY:
        for kind, degraded in DEGRADED.items():
            yield from _degrades(row + degraded, state, 0, kind, kind)


@dataclass(frozen=True)
class StateSpace:
    """State 0 is as new."""

    table: Array
    """(source × mark + 1, entry): what each adds to those entries of the generator that are not always 0."""
    entries: Indices
    """Where they stand in the flattened generator."""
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

    @property
    def stops(self) -> Array:
        """(state, 2): whether each is a dangerous stop, and whether a spurious one."""
        return self.seven_states[:, [STOPPED["dangerous"], STOPPED["spurious"]]]

    def generator(self, sources: Array, coverage: Array, latent: Array, repair_rate: Array, hours: Array) -> Array:
        """Q × hours as (case, stage, state, state), from `sources` (case, stage, marking, source) and one of the rest
        a case. For the markings, see `markings_of`."""
        cases, stages, markings, _ = sources.shape
        marks = np.stack([coverage, 1 - coverage, latent, 1 - latent], axis=-1)[:, None, None, :]
        if markings == 1:
            marked = sources[:, :, 0, :, None] * marks
        else:
            by_source = sources.swapaxes(2, 3)
            marked = by_source[..., [0, 0, 1, 1]] * marks + by_source[..., 2:]
        amounts = np.empty((cases, stages, len(self.table)))
        amounts[..., :_REPAIR], amounts[..., _REPAIR] = marked.reshape(cases, stages, -1), repair_rate[:, None]
        amounts *= hours[:, None, None]
        flat = np.zeros((cases * stages, self.size**2))
        flat[:, self.entries] = amounts.reshape(cases * stages, -1) @ self.table
        return flat.reshape(cases, stages, self.size, self.size)


def _explore(rule: Rule | None, alike: bool, repair: bool, latent: bool, by_kind: bool) -> dict[_State, list[_Move]]:
    moves: dict[_State, list[_Move]] = {}
    waiting, kept = [_State()], _kept_kinds(rule, repair=repair, by_kind=by_kind) if rule else KINDS
    while waiting:
        state = waiting.pop()
        if state in moves:
            continue
        possible = () if state.stop else _stage_moves(rule, alike, kept, state) if rule else _aggregate_moves(state)
        moves[state] = [move for move in possible if latent or move[0] % _MARKS != _LATENT]
        for index, (_, kind, _) in enumerate(state.faults):
            if repair and is_detected(kind):
                moves[state].append((_REPAIR, 1, _State(state.faults[:index] + state.faults[index + 1 :])))
        waiting += [target for _, _, target in moves[state]]
    return moves


def _after_test(state: _State) -> _State:
    if state.stop:
        return _State() if state.findable else state
    return _State(tuple(fault for fault in state.faults if not fault[2]))


def _lump(moves: list[list[tuple[int, int, int]]], tested: list[int], labels: list[Hashable]) -> list[int]:
    """Merge the states that no rate, test or label can tell apart, which is exact."""
    groups: list[int] = []
    while True:
        numbers: dict[Hashable, int] = {}
        refined = [numbers.setdefault(label, len(numbers)) for label in labels]
        if refined == groups:
            return groups
        groups = refined
        labels = [
            (groups[s], groups[tested[s]], tuple(sorted([(row, times, groups[t]) for row, times, t in out])))
            for s, out in enumerate(moves)
        ]


@cache
def state_space(rule: Rule | None, *, alike: bool, repair: bool, latent: bool, by_kind: bool) -> StateSpace:
    """The chain of a stage with this rule, or of an aggregate estimate for None.

    It is smaller where the channels are `alike`, where there is no `repair` in a mission, and where no `latent`
    fault can be found. Only with `by_kind` are the four degraded columns of `seven_states` kept apart.
    """
    explored = _explore(rule, alike, repair, latent, by_kind)
    states = list(explored)
    index = {state: s for s, state in enumerate(states)}
    moves = [[(row, times, index[target]) for row, times, target in explored[state]] for state in states]
    tested = [index[_after_test(state)] for state in states]
    label: Callable[[_State], Hashable] = (lambda state: state.seven_state) if by_kind else (lambda state: state.stop)
    groups = _lump(moves, tested, [label(state) for state in states])

    size = max(groups) + 1
    sources = 5 * 7
    if rule:
        sources = len(KINDS) * ((3 if rule.switches else 1) * (1 if alike else rule.channels) + 1 + rule.standby)
    after_test, seven_states, added = np.zeros((size, size)), np.zeros((size, 7)), []
    for group in range(size):
        s = groups.index(group)
        after_test[group, groups[tested[s]]] = seven_states[group, states[s].seven_state] = 1
        for row, times, target in moves[s]:
            added += [(row, group * size + groups[target], times), (row, group * size + group, -times)]
    rows, places, amounts = np.array(added).T
    entries, columns = np.unique(places, return_inverse=True)
    table = np.zeros((sources * _MARKS + 1, len(entries)))
    np.add.at(table, (rows, columns), amounts)
    return StateSpace(table, entries, after_test, seven_states)
