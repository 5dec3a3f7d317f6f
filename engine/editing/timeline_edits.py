"""Edits of a timeline. A phase is addressed by its path: its index in each group, from the outside in."""

from collections.abc import Callable

from engine.model.timeline import Phase, Timeline

Path = tuple[int, ...]
_Phases = tuple[Phase, ...]


def siblings_of(timeline: Timeline, path: Path) -> _Phases:
    phases = timeline.phases
    for index in path[:-1]:
        phases = phases[index].phases
    return phases


def phase_at(timeline: Timeline, path: Path) -> Phase:
    return siblings_of(timeline, path)[path[-1]]


def _with_siblings(timeline: Timeline, path: Path, change: Callable[[_Phases, int], _Phases]) -> Timeline:
    def within(phases: _Phases, rest: Path) -> _Phases:
        at = rest[0]
        if len(rest) == 1:
            return change(phases, at)
        return (*phases[:at], phases[at].replace(phases=within(phases[at].phases, rest[1:])), *phases[at + 1 :])

    return timeline.replace(phases=within(timeline.phases, path))


def insert(timeline: Timeline, path: Path, phase: Phase) -> Timeline:
    """The new phase gets this path."""
    return _with_siblings(timeline, path, lambda phases, at: (*phases[:at], phase, *phases[at:]))


def remove(timeline: Timeline, path: Path) -> Timeline:
    return _with_siblings(timeline, path, lambda phases, at: phases[:at] + phases[at + 1 :])


def change(timeline: Timeline, path: Path, **changes: object) -> Timeline:
    return _with_siblings(
        timeline, path, lambda phases, at: (*phases[:at], phases[at].replace(**changes), *phases[at + 1 :])
    )


def move(timeline: Timeline, path: Path, step: int) -> tuple[Timeline, Path]:
    """One row up (−1) or down (1) as the table shows them: into a neighbouring group, or out at either end of one."""
    siblings, (*parent, at) = siblings_of(timeline, path), path
    if not 0 <= at + step < len(siblings):
        target = (*parent[:-1], parent[-1] + (step > 0)) if parent else path
    elif (neighbour := siblings[at + step]).kind == "group" and siblings[at].kind != "group":
        target = (*parent, at, 0) if step > 0 else (*parent, at - 1, len(neighbour.phases))
    else:
        target = (*parent, at + step)
    return insert(remove(timeline, path), target, siblings[at]), target


def group(timeline: Timeline, first: Path, count: int) -> Timeline:
    """Put `count` neighbours in a group, so that they can repeat."""
    return _with_siblings(
        timeline,
        first,
        lambda phases, at: (*phases[:at], Phase(kind="group", phases=phases[at : at + count]), *phases[at + count :]),
    )
