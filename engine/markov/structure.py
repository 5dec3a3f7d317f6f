"""When the equipment is blocked, given which stages have stopped.

A function and each of its backups are *paths*, and the equipment is blocked when all paths of one function have
stopped. A failed take-over stops all the backups of its function. Stages that lie on the same paths act as one
*section*, which has stopped when any of them has. Without backups there is a single section.

A stage can lie on several paths, so paths do not fail independently. A decision diagram asks about one section after
another, and so counts each once. It only adds products of probabilities, which keeps tiny ones accurate.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.markov.linalg import NUMBERS_AT_ONCE, Array, Indices, from_log_complement
from engine.model import InputError, Project
from engine.model.limits import MAX_BACKUP_CASES

IN_SERIES = 0
"""The section of the stages whose stop blocks the equipment whatever else works."""
_BLOCKED = 0  # the first node of every level of the diagram


@dataclass(frozen=True)
class _Level:
    """For each node: the node of the next level if this section has stopped, and if it works."""

    section: int
    if_stopped: Indices
    if_working: Indices


@dataclass(frozen=True)
class Structure:
    """The methods take `logs` (section, …): for each section, the sum over its stages of log(1 − P(stopped))."""

    section_of: Mapping[str, int] = field(default_factory=dict)
    """By a stage's id. Any other stage is in series."""
    is_primary: NDArray[np.bool_] = field(default_factory=lambda: np.ones(1, dtype=bool))
    """For each section, whether a function that is no backup uses it."""
    takeover_logs: Array = field(default_factory=lambda: np.zeros(1))
    """What failed take-overs add to each section's log."""
    levels: tuple[_Level, ...] = ()

    @classmethod
    def of(cls, project: Project) -> "Structure":
        """Raises `InputError` where the backups share stages in too many ways."""
        if not (backed_up := project.backed_up()):
            return _WITHOUT_BACKUPS
        names = {function.name for function, _ in backed_up}
        plain = (f for f in project.counted_functions() if f.backs_up is None and f.name not in names)
        section_of, is_primary, of_takeovers, levels = _laid_out(
            frozenset(stage for function in plain for stage in function.stages),
            tuple(tuple(each.stages for each in (function, *backups)) for function, backups in backed_up),
        )
        takeover_logs = np.zeros(len(is_primary))
        takeover_logs[of_takeovers] = [math.log(f.takeover) if f.takeover else -np.inf for f, _ in backed_up]
        return cls(section_of, is_primary, takeover_logs, levels)

    @property
    def size(self) -> int:
        return len(self.is_primary)

    def blocked(self, logs: Array) -> Array:
        return self._chance(logs, of_blocked=True) if self.levels else from_log_complement(logs[IN_SERIES])

    def working(self, logs: Array) -> Array:
        return self._chance(logs, of_blocked=False) if self.levels else np.exp(logs[IN_SERIES])

    def by_side(self, not_dangerous: Array, not_spurious: Array) -> tuple[Array, Array]:
        """The chance of a dangerous stop in a function that is no backup, and that of being blocked without one.

        The arguments are logs. Those of the spurious stop are given that the stage has no dangerous one.
        """
        safe, logs = not_dangerous[self.is_primary].sum(0), not_spurious.copy()
        logs[~self.is_primary] += not_dangerous[~self.is_primary]
        return from_log_complement(safe), np.exp(safe) * self.blocked(logs)

    def sections(self, stages: Iterable[str]) -> Indices:
        return np.array([self.section_of.get(stage, IN_SERIES) for stage in stages], dtype=np.int64)

    def importance(self, logs: Array) -> Array:
        """(section, case): by how much a stop in that section raises the chance of being blocked."""
        if not self.levels:
            return np.ones_like(logs)
        stopped, working = self._both(logs)
        rises, reach = np.zeros_like(logs), np.outer([0, 1], np.ones(logs.shape[1]))
        after = list(self._values(stopped, working, of_blocked=True))[-2::-1]
        for level, values in zip(self.levels, after, strict=True):
            rises[level.section] = (reach * (values[level.if_stopped] - values[level.if_working])).sum(0)
            reach, before = np.zeros_like(values), reach
            np.add.at(reach, level.if_stopped, before * stopped[level.section])
            np.add.at(reach, level.if_working, before * working[level.section])
        return rises * np.exp(self.takeover_logs)[:, None]

    def _both(self, logs: Array) -> tuple[Array, Array]:
        logs = logs + self.takeover_logs[:, None]
        return from_log_complement(logs), np.exp(logs)

    def _values(self, stopped: Array, working: Array, *, of_blocked: bool) -> Iterator[Array]:
        """The chance from each node, as (node, case): at the end first, and last at the start."""
        yield (values := np.outer([of_blocked, not of_blocked], np.ones(stopped.shape[1])))
        for level in reversed(self.levels):
            values = (
                stopped[level.section] * values[level.if_stopped] + working[level.section] * values[level.if_working]
            )
            yield values

    def _chance(self, logs: Array, *, of_blocked: bool) -> Array:
        cases = logs.reshape(self.size, -1)
        at_once = max(1, NUMBERS_AT_ONCE // max(self.size, *(len(level.if_stopped) for level in self.levels)))
        chances = np.empty(cases.shape[1])
        for start in range(0, len(chances), at_once):
            part = slice(start, start + at_once)
            for values in self._values(*self._both(cases[:, part]), of_blocked=of_blocked):
                chances[part] = values[-1]
        return np.minimum(chances, 1).reshape(logs.shape[1:])


_WITHOUT_BACKUPS = Structure()


@lru_cache(maxsize=16)
def _laid_out(
    in_series: frozenset[str], functions: tuple[tuple[tuple[str, ...], ...], ...]
) -> tuple[dict[str, int], NDArray[np.bool_], list[int], tuple[_Level, ...]]:
    """`functions` has the stages of each path, a function's own first. A set of paths is a number with a bit for each.

    Gives the section of each stage, which sections are primary, the section of each take-over, and the diagram.
    """
    paths_of, users, wholes, bit = defaultdict[str, int](int), defaultdict[str, set[int]](set), [], 1
    for index, paths in enumerate(functions):
        wholes.append((bit << len(paths)) - bit)
        for stages in paths:
            for stage in set(stages) - in_series:
                paths_of[stage] |= bit
                users[stage].add(index)
            bit <<= 1
    backups = [whole & (whole - 1) for whole in wholes]  # without its lowest bit
    touching = {paths: [index] for index, paths in enumerate(backups)}
    own = {s: paths for s, paths in paths_of.items() if not any(wholes[i] & ~paths == 0 for i in users[s])}
    touching |= {paths: sorted(users[stage]) for stage, paths in own.items()}
    sections = _in_order(touching, len(functions))
    number = {paths: index for index, paths in enumerate(sections, IN_SERIES + 1)}
    firsts = sum(wholes) - sum(backups)
    return (
        {stage: number[paths] for stage, paths in own.items()},
        np.array([True, *(paths & firsts != 0 for paths in sections)]),
        [number[paths] for paths in backups],
        _diagram([(paths, [wholes[index] for index in touching[paths]]) for paths in sections]),
    )


def _in_order(touching: Mapping[int, Sequence[int]], functions: int) -> list[int]:
    """The sections, function by function, with functions that share a section near each other. That keeps the diagram
    narrow. `touching` has the functions of each section."""
    of_function: list[list[int]] = [[] for _ in range(functions)]
    for section in sorted(touching, key=lambda section: -len(touching[section])):
        for index in touching[section]:
            of_function[index].append(section)
    ordered, waiting = dict[int, None](), list(reversed(range(functions)))
    while waiting:
        sections = of_function[waiting.pop()]
        for section in (section for section in sections if section not in ordered):
            ordered[section] = None
            waiting += reversed(touching[section])
        sections.clear()
    return list(ordered)


def _diagram(sections: Sequence[tuple[int, Sequence[int]]]) -> tuple[_Level, ...]:
    """Each section comes as its paths, and all paths of each function that it touches.

    A node is the set of paths that are known to have stopped. Those of a function are forgotten once one of its paths
    is sure to work, so that nodes with the same future are one.
    """
    to_come = [0]
    for paths, _ in reversed(sections[1:]):
        to_come.append(to_come[-1] | paths)
    levels, nodes, count = [_Level(IN_SERIES, np.array([_BLOCKED, _BLOCKED]), np.array([_BLOCKED, 1]))], [0], 0
    for section, (paths, wholes) in enumerate(sections, IN_SERIES + 1):
        undecided, following, targets = to_come.pop(), dict[int, int](), [_BLOCKED, _BLOCKED]
        for stopped in (node | added for node in nodes for added in (paths, 0)):
            if any(whole & ~stopped == 0 for whole in wholes):
                targets.append(_BLOCKED)
            else:
                safe = sum(whole for whole in wholes if whole & ~(stopped | undecided))
                targets.append(following.setdefault(stopped & ~safe, len(following) + 1))
        levels.append(_Level(section, np.array(targets[::2]), np.array(targets[1::2])))
        nodes, count = list(following), count + len(following)
        if count > MAX_BACKUP_CASES:
            raise InputError(
                "functions and backups share stages in so many different ways that an exact figure would take more "
                f"than the limit of {MAX_BACKUP_CASES:,} cases. Leave out some backups, which errs on the safe side.",
                "functions",
            )
    return tuple(levels)
