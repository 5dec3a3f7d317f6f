"""The inputs in which two projects differ. Order, layout, the report's details and saved designs are no inputs."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal, TypeVar

from engine.editing.channels import can_have, edited, swapped_channels, with_voting
from engine.editing.edits import change_function, tags_of
from engine.model import InputError, Project, Stage
from engine.model.base import Record
from engine.model.chain import Device, Function
from engine.model.project import unused_name
from engine.service.factors import kept_factors, record_for_a_saved_design, service_factors

Subject = Literal["project", "component", "stage", "device", "function"]
Route = tuple[str | int, ...]
_Item = TypeVar("_Item")

_NO_INPUT = {"id", "library_id", "collapsed", "format", "report", "designs"}
_SEEN_ELSEWHERE = {"components", "stages", "functions", "channels", "voting", "service"}
"""Of a project, a stage or a function."""
_WORDS = {
    *("title", "notes", "name", "tag", "manufacturer", "group", "symbol", "source", "origin", "assumption"),
    *("conditions", "fail_high_low", "field_data", "reason", "reasons", "rate_source", "offered_for"),
    "before_record",
}
"""These describe the inputs, and move no figure, check or SIL."""
_SAME_NUMBER = 1e-12
"""A spreadsheet keeps 15 digits, so a trip through one changes the last of ours."""
_UNORDERED = {"alternatives", "allowed_votings", "intervals", "test_costs"}


@dataclass(frozen=True)
class Change:
    """With no `path`, the subject itself was added or removed, and `old` or `new` is None."""

    subject: Subject
    name: str
    path: Route
    old: Any
    new: Any
    stages: tuple[str, ...] = ()
    """The ids of the new project's stages that it touches."""
    alone: Callable[[], Project] | None = field(default=None, compare=False, repr=False)
    """The old project with only this change made; None where that can move nothing."""

    @property
    def is_wording(self) -> bool:
        return bool(_WORDS.intersection(self.path)) or self.path == ("id",)


def _paired(
    old: Sequence[_Item], new: Sequence[_Item], *keys: Callable[[_Item], Hashable]
) -> list[tuple[int | None, int | None]]:
    """Indexes of the items that are the same, by the first key that finds a partner. None is no partner."""
    partner: dict[int, int] = {}
    for key in keys:
        free, taken = defaultdict[Hashable, list[int]](list), set(partner.values())
        for j in reversed(range(len(new))):
            if j not in taken:
                free[key(new[j])].append(j)
        for i, item in enumerate(old):
            if i not in partner and (waiting := free.get(key(item))):
                partner[i] = waiting.pop()
    taken = set(partner.values())
    return [*((i, partner.get(i)) for i in range(len(old))), *((None, j) for j in range(len(new)) if j not in taken)]


def _with(node: Any, route: Route, value: object) -> Any:
    if not route:
        return value
    step, rest = route[0], route[1:]
    if isinstance(step, int):
        return (*node[:step], _with(node[step], rest, value), *node[step + 1 :])
    return node.replace(**{step: _with(getattr(node, step), rest, value)})


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=_SAME_NUMBER)
    if isinstance(old, Record) and isinstance(new, Record):
        return old == new or all(map(_same, old.__dict__.values(), new.__dict__.values()))
    return bool(old == new)


def _same_items(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """In any order."""
    return all(
        any(_same(item, other) for other in others) for items, others in ((old, new), (new, old)) for item in items
    )


def _fields(old: Any, new: Any, path: Route = ()) -> Iterator[tuple[Route, Any, Any]]:
    if old is new or _same(old, new) or (path and path[-1] in _UNORDERED and old and new and _same_items(old, new)):
        return
    if isinstance(old, Record) and isinstance(new, Record):
        for name in type(old).model_fields:
            if name not in _NO_INPUT and (path or name not in _SEEN_ELSEWHERE):
                yield from _fields(getattr(old, name), getattr(new, name), (*path, name))
    elif path[-1] == "phases" and [phase.kind for phase in old] == [phase.kind for phase in new]:
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _fields(*pair, (*path, index))
    else:
        yield path, old, new


def _record_facts(project: Project) -> dict[str, Any]:
    """Its size, and the factors of its check by the components' names."""
    service, components = project.service, project.components_by_id()
    factors = {components[key].name: factor for key, factor in service_factors(project).items() if key in components}
    if not (service and service.units):
        return {"factors": factors}
    return {"units": len(service.units), "needed": service.needed, "events": len(service.events), "factors": factors}


class _Difference:
    def __init__(self, old: Project, new: Project) -> None:
        self._component_pairs = _paired(old.components, new.components, lambda c: c.id, lambda c: c.name)
        ids = {
            new.components[j].id: old.components[i].id
            for i, j in self._component_pairs
            if i is not None and j is not None and new.components[j].id != old.components[i].id
        }
        self._old, self._new = old, _renamed(new, ids) if ids else new
        added = [self._new.components[j] for i, j in self._component_pairs if i is None and j is not None]
        self._base = old.replace(components=(*old.components, *added)) if added and not old.aggregate else old
        """The old project, with the components that the new one's devices need."""
        self._names = {c.id: c.name for c in (*old.components, *self._new.components)}

    def _edit(self, route: Route, value: object) -> Callable[[], Project]:
        return lambda: _with(self._base, route, value)

    def changes(self) -> Iterator[Change]:
        old, new = self._old, self._new
        for path, before, after in _fields(old, new):
            moves = path[0] not in ("pool", "target_msil")
            yield Change("project", "", path, before, after, alone=self._edit(path, after) if moves else None)
        yield from self._record()
        yield from self._components()
        pairs = _paired(
            old.stages,
            new.stages,
            lambda s: s.id,
            lambda s: frozenset(d.tag for d in s.devices),
            lambda s: (s.role, tuple(sorted(d.component for d in s.devices))),
        )
        for i, j in pairs:
            yield from self._stage(i, j)
        yield from self._functions(
            {new.stages[j].id: old.stages[i].id for i, j in pairs if i is not None and j is not None}
        )

    def _record(self) -> Iterator[Change]:
        """A saved design has only the factors that it took from the record, so there only those are compared."""
        old, new = self._old, self._new
        if old.service is new.service:
            return
        if old.service and new.service and old.has_record and new.has_record:
            differs = any(getattr(old.service, n) != getattr(new.service, n) for n in ("needed", "units", "events"))
            if not differs and kept_factors(old) == kept_factors(new):
                return
        else:
            differs = False
        before, after = service_factors(old), service_factors(new)
        moves = before.keys() != after.keys() or not all(math.isclose(before[key], after[key]) for key in before)
        if differs or moves:
            alone = self._edit(("service",), record_for_a_saved_design(new)) if moves else None
            yield Change("project", "", ("service",), _record_facts(old), _record_facts(new), alone=alone)

    def _components(self) -> Iterator[Change]:
        """One that comes or goes with a device is told of there."""
        users = defaultdict[str, list[str]](list)
        for stage in self._new.stages:
            for key in {device.component for device in stage.devices}:
                users[key].append(stage.id)
        used_before = {device.component for stage in self._old.stages for device in stage.devices}
        for i, j in self._component_pairs:
            old, new = (
                self._old.components[i] if i is not None else None,
                self._new.components[j] if j is not None else None,
            )
            if old and new and i is not None:
                for path, before, after in _fields(old, new):
                    alone = self._edit(("components", i, *path), after) if old.id in used_before else None
                    if path == ("alternatives",):
                        before, after = ([self._names[key] for key in keys] for keys in (before, after))
                    yield Change("component", new.name, path, before, after, tuple(users[new.id]), alone)
            elif (only := old or new) and only.id not in users and only.id not in used_before:
                yield Change("component", only.name, (), old and old.name, new and new.name)

    def _stage(self, i: int | None, j: int | None) -> Iterator[Change]:
        if i is None:
            stage = self._new.stages[j or 0]
            yield Change("stage", stage.id, (), None, stage.voting, (stage.id,), partial(self._with_stage, stage))
            return
        if j is None:
            stage = self._old.stages[i]
            yield Change("stage", stage.id, (), stage.voting, None, (), partial(self._without_stage, stage))
            return
        old, new, at = self._old.stages[i], self._new.stages[j], ("stages", i)
        if old is new:
            return
        if old.id != new.id:
            yield Change("stage", new.id, ("id",), old.id, new.id)
        voted, settled = old, dict[str, float]()
        if old.voting != new.voting:
            voted, settled = _voted(old, new, tags_of(self._old))
            alone = self._edit(at, voted.replace(**settled))
            yield Change("stage", new.id, ("voting",), old.voting, new.voting, (new.id,), alone)

        def edit(route: Route, value: object) -> Callable[[], Project]:
            in_a_new_channel = route[0] == "channels" and route[1:2] and int(route[1]) >= len(old.channels)
            return _not_alone if in_a_new_channel or route[0] in settled else self._edit((*at, *route), value)

        for path, before, after in _fields(old, new):
            if path[0] not in settled or _uses(new, str(path[0])):
                was = None if path[0] in settled and not _uses(old, str(path[0])) else before
                yield Change("stage", new.id, path, was, after, (new.id,), edit(path, after))
        swaps = _swaps(voted, new)
        for before, after in swaps.items():
            alone = edit(("channels",), swapped_channels(old, {before: after}))
            yield Change("stage", new.id, ("component",), self._names[before], self._names[after], (new.id,), alone)
        own_tags = {device.tag for device in old.devices}
        for c, devices, others in _channel_pairs(voted, new):
            if c < len(old.channels) or others:  # else it was added, and is still empty
                for tag, path, was, now, route, value in self._devices(devices, others, swaps):
                    if path == ("tag",) and was not in own_tags:
                        continue
                    change = Change("device", tag, path, was, now, (new.id,), edit(("channels", c, *route), value))
                    if change.is_wording or not new.rule.is_group:
                        yield change
                    elif not c:  # the first channel stands for all
                        alone = partial(self._in_every_channel, i, route, value) if old.rule.is_group else _not_alone
                        yield replace(change, name=f"{tag} and those like it", alone=alone)

    def _in_every_channel(self, index: int, route: Route, value: object) -> Project:
        stage = edited(self._old.stages[index], 0, lambda devices: _with(devices, route, value), tags_of(self._old))
        return _with(self._base, ("stages", index), stage)

    def _devices(
        self, devices: Sequence[Device], others: Sequence[Device], swaps: dict[str, str]
    ) -> Iterator[tuple[str, Route, Any, Any, Route, Any]]:
        """For each change in one channel: the tag, the path, the old and the new value as they are shown, and then
        where in the channel which value makes that change."""
        for d, e in _paired(
            devices,
            others,
            lambda d: (d.tag, d.component),
            lambda d: d.tag,
            lambda d: swaps.get(d.component, d.component),
            lambda _: 0,
        ):
            if d is None:
                added = others[e or 0]
                yield added.tag, (), None, self._names[added.component], (), (*devices, added)
            elif e is None:
                yield devices[d].tag, (), self._names[devices[d].component], None, (), (*devices[:d], *devices[d + 1 :])
            else:
                for path, before, after in _fields(devices[d], others[e]):
                    if path != ("component",):
                        yield others[e].tag, path, before, after, (d, *path), after
                    elif before not in swaps:
                        yield others[e].tag, path, self._names[before], self._names[after], (d, *path), after

    def _with_stage(self, stage: Stage) -> Project:
        """It goes in the same functions, if those have backups or are backups. Else it is in series with the rest."""
        base, paths = self._base, {f.name for function, backups in self._new.backed_up() for f in (function, *backups)}
        users = {function.name for function in self._new.counted_functions() if stage.id in function.stages}
        if not users or not users <= paths:
            functions = [
                *base.functions,
                Function(name=unused_name(stage.id, paths), stages=(stage.id,), included=bool(users)),
            ]
        elif users <= {function.name for function in base.functions}:
            functions = [f.replace(stages=(*f.stages, stage.id)) if f.name in users else f for f in base.functions]
        else:
            return _not_alone()
        return base.replace(stages=(*base.stages, stage), functions=functions)

    def _without_stage(self, stage: Stage) -> Project:
        functions = (f.replace(stages=[key for key in f.stages if key != stage.id]) for f in self._base.functions)
        return self._base.replace(
            stages=[s for s in self._base.stages if s is not stage], functions=[f for f in functions if f.stages]
        )

    def _with_backup(self, index: int, old_ids: dict[str, str]) -> Project:
        """With the new stages that it brings, since without them it would seem never to fail."""
        backup = self._new.functions[index]
        added = [stage for stage in self._new.stages if stage.id in backup.stages and stage.id not in old_ids]
        backup = backup.replace(stages=[old_ids.get(key, key) for key in backup.stages])
        return self._base.replace(stages=(*self._base.stages, *added), functions=(*self._base.functions, backup))

    def _functions(self, old_ids: dict[str, str]) -> Iterator[Change]:
        """`old_ids` has the stages that both projects have. Any other is a change of its own."""
        kept, olds = set(old_ids.values()), self._old.functions
        news = [
            f.model_copy(update={"stages": tuple(old_ids[key] for key in f.stages if key in old_ids)})
            for f in self._new.functions
        ]

        def common(function: Function) -> frozenset[str]:
            return frozenset(kept.intersection(function.stages))

        pairs = _paired(olds, news, lambda f: (f.name, common(f)), lambda f: f.name, common)
        old_names = {news[j].name: olds[i].name for i, j in pairs if i is not None and j is not None}
        for i, j in pairs:
            if i is None or j is None:
                function = olds[i] if i is not None else news[j or 0]
                rest = (*olds, function) if i is None else (*olds[:i], *olds[i + 1 :])
                was, now = (None, function.name) if i is None else (function.name, None)
                is_new_backup = i is None and function.backs_up is not None
                alone = (
                    partial(self._with_backup, j or 0, old_ids) if is_new_backup else self._edit(("functions",), rest)
                )
                yield Change("function", function.name, (), was, now, alone=alone)
                continue
            old, new = olds[i], news[j]
            for path, before, after in _fields(
                old, new.model_copy(update={"backs_up": old_names.get(new.backs_up or "", new.backs_up)})
            ):
                alone = partial(change_function, self._base, i, **{str(path[0]): after})
                yield Change("function", new.name, path, before, after, alone=alone)
            if common(old) != common(new):
                stages = (*new.stages, *(key for key in old.stages if key not in kept))
                touched = tuple(key for key, was in old_ids.items() if was in common(old) ^ common(new))
                yield Change(
                    "function",
                    new.name,
                    ("stages",),
                    old.stages,
                    self._new.functions[j].stages,
                    touched,
                    self._edit(("functions", i, "stages"), stages),
                )


def _not_alone() -> Project:
    raise InputError("it makes sense only with another change")


def _uses(stage: Stage, name: str) -> bool:
    """Whether its rule has a use for its `beta`, or for its `switchover`."""
    return stage.rule.redundant if name == "beta" else stage.rule.switches


def _voted(old: Stage, new: Stage, taken: set[str]) -> tuple[Stage, dict[str, float]]:
    """The old stage with the new voting, and the β and switch-over whose effect belongs to that one change.

    It does where only one of the two rules has a use for them.
    """
    kept = {name: getattr(old, name) for name in ("beta", "switchover")}
    settled = {name: getattr(new, name) for name in kept if not (_uses(old, name) and _uses(new, name))}
    model = old if can_have(old, new.voting) else with_voting(old, "1oo1", taken)
    return with_voting(model, new.voting, taken).replace(**kept), settled


def _renamed(project: Project, ids: dict[str, str]) -> Project:
    """With other ids for some of its components."""
    components = [
        c.replace(id=ids.get(c.id, c.id), alternatives=[ids.get(a, a) for a in c.alternatives])
        for c in project.components
    ]
    stages = [
        s.replace(channels=[[d.replace(component=ids.get(d.component, d.component)) for d in c] for c in s.channels])
        for s in project.stages
    ]
    return project.replace(components=components, stages=stages)


def _channel_pairs(old: Stage, new: Stage) -> Iterator[tuple[int, Sequence[Device], Sequence[Device]]]:
    """Only in a standby stage does it matter which channel comes first."""

    def likeness(order: Sequence[Sequence[Device]]) -> int:
        return sum(len({d.tag for d in a} & {d.tag for d in b}) for a, b in zip(old.channels, order, strict=True))

    if new.rule.is_group:
        tags = [{device.tag for device in channel} for channel in old.channels]
        pairs = _paired(tags, [{device.tag for device in channel} for channel in new.channels], frozenset, lambda _: 0)
        order = tuple(new.channels[j or 0] for _, j in pairs)
    else:
        order = new.channels if new.rule.standby else max(itertools.permutations(new.channels), key=likeness)
    return ((c, devices, order[c]) for c, devices in enumerate(old.channels))


def _swaps(old: Stage, new: Stage) -> dict[str, str]:
    """The components that another has replaced in every device of the stage, which is one change."""
    became = defaultdict[str, set[str | None]](set)
    for _, devices, others in _channel_pairs(old, new):
        for d, e in _paired(devices, others, lambda d: d.tag, lambda _: 0):
            if d is not None:
                became[devices[d].component].add(None if e is None else others[e].component)
    return {
        key: other for key, others in became.items() if len(others) == 1 and (other := others.pop()) and other != key
    }


def changes_between(old: Project, new: Project) -> Iterator[Change]:
    return _Difference(old, new).changes()
