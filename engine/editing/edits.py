"""Edits of the chain, as functions from a project to a project. They hold the editor's connection rules."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.editing.symbols import role_of
from engine.model.chain import (
    IEC_SWITCHOVER,
    NEW_STAGE_BETA,
    STANDBY_ROLES,
    Device,
    Function,
    Role,
    Stage,
    channel_letter,
)
from engine.model.component import Component
from engine.model.errors import InputError
from engine.model.profile import following_standby
from engine.model.project import Project, self_contained, unused_name
from engine.model.voting import RULES, Voting

_STEMS: dict[Role, str] = {
    "sensor": "S",
    "input": "IN",
    "logic": "CPU",
    "output": "OUT",
    "actuator": "ACT",
    "supply": "PS",
}
_NARROWER: dict[int, Voting] = {2: "1oo1", 3: "1oo2"}
TEMPLATE_ROLES: tuple[Role, ...] = ("sensor", "input", "logic", "output", "actuator")


class TooManyChannelsError(InputError):
    """A stage has at most three channels."""


class AlreadyInFunctionError(InputError):
    """A function lists a stage once."""


class NameTakenError(InputError):
    """Stage ids are unique."""


class ComponentInUseError(InputError):
    """A component cannot be deleted from under a chain."""


@dataclass(frozen=True)
class Place:
    """A function, a stage as one function uses it, a channel, or a device: whichever fields are set.

    `function` is None for a stage that no function uses.
    """

    function: int | None = None
    stage: str | None = None
    channel: int | None = None
    device: int | None = None

    @property
    def depth(self) -> int:
        """0 for a function, 1 for a stage, 2 for a channel, 3 for a device."""
        return sum(part is not None for part in (self.stage, self.channel, self.device))

    def exists_in(self, project: Project) -> bool:
        if self.function is not None and self.function >= len(project.functions):
            return False
        if self.stage is None:
            return self.function is not None
        stage, users = project.stages_by_id().get(self.stage), users_of(project, self.stage)
        if stage is None or (bool(users) if self.function is None else self.function not in users):
            return False
        if self.channel is None:
            return True
        return self.channel < len(stage.channels) and (self.device or 0) < max(
            len(stage.channels[self.channel]), self.device is None
        )


def users_of(project: Project, stage_id: str) -> list[int]:
    """The indexes of the functions that list a stage."""
    return [index for index, function in enumerate(project.functions) if stage_id in function.stages]


def _put(items: Sequence, index: int, *new: object, over: int = 1) -> tuple:
    return (*items[:index], *new, *items[index + over :])


def tags_of(project: Project) -> set[str]:
    return {device.tag for stage in project.stages for device in stage.devices}


def _next_name(name: str, taken: Iterable[str]) -> str:
    """`name` if it is free; else with its number counted up (E1 becomes E2), or with a number added."""
    used = set(taken)
    if name not in used or not (parts := re.fullmatch(r"(.*?)(\d{1,6})", name, re.DOTALL)):
        return unused_name(name, used)
    numbers = range(int(parts[2]) + 1, int(parts[2]) + len(used) + 2)
    return next(f"{parts[1]}{number}" for number in numbers if f"{parts[1]}{number}" not in used)


def _new_tag(project: Project, stage: Stage, channel: int) -> str:
    stem = f"{stage.id}-{channel_letter(channel)}" if stage.rule.redundant else stage.id
    return unused_name(stem, tags_of(project), separator="." if stem[-1].isdigit() else "")


def _renamed_tag(tag: str, old_id: str, new_id: str) -> str:
    """Tags that are made from their stage's id follow it."""
    return new_id + tag[len(old_id) :] if re.match(rf"{re.escape(old_id)}($|[-.])", tag) else tag


# Functions


def add_function(project: Project, name: str = "") -> Project:
    name = _next_name(name or "Function 1", (function.name for function in project.functions))
    return project.replace(functions=(*project.functions, Function(name=name, stages=())))


def add_1oo2d_chain(project: Project) -> Project:
    """A function of five 1oo2D stages with empty channels. An empty last function is used for it."""
    if not project.functions or project.functions[-1].stages:
        project = add_function(project)
    for position, role in enumerate(TEMPLATE_ROLES):
        project = insert_stage(project, len(project.functions) - 1, position, role=role, voting="1oo2D")
    return project


def change_function(project: Project, index: int, **changes: object) -> Project:
    return project.replace(functions=_put(project.functions, index, project.functions[index].replace(**changes)))


def move_function(project: Project, index: int, to: int) -> Project:
    """`to` is the function's index afterwards."""
    return project.replace(functions=_put(_put(project.functions, index), to, project.functions[index], over=0))


def usually_shared(project: Project, index: int) -> list[str]:
    """Of a function's stages, those that a copy of it most likely shares: logic, supplies, and what is shared."""
    stages = project.stages_by_id()
    return [
        s
        for s in project.functions[index].stages
        if len(users_of(project, s)) > 1 or stages[s].role in ("logic", "supply")
    ]


def duplicate_function(project: Project, index: int, shared: Container[str]) -> Project:
    """The copy uses the `shared` stages too, and gets copies of the rest."""
    original = project.functions[index]
    own = [stage_id for stage_id in original.stages if stage_id not in shared]
    name = _next_name(original.name, (function.name for function in project.functions))
    project = project.replace(functions=_put(project.functions, index + 1, original.replace(name=name), over=0))
    for stage_id in own:
        project = unshare_stage(project, index + 1, stage_id)
    return project


def delete_function(project: Project, index: int) -> Project:
    """Stages that no other function uses go with it."""
    own = {stage_id for stage_id in project.functions[index].stages if len(users_of(project, stage_id)) == 1}
    stages = tuple(stage for stage in project.stages if stage.id not in own)
    return project.replace(functions=_put(project.functions, index), stages=stages)


# Stages


def position_for(project: Project, function: int, role: Role) -> int:
    """Where a stage of this role belongs in a function: supplies first, then from the sensors to the actuators."""
    order, stages = ("supply", *TEMPLATE_ROLES), project.stages_by_id()
    return sum(order.index(stages[other].role) <= order.index(role) for other in project.functions[function].stages)


def insert_stage(
    project: Project,
    function: int,
    position: int,
    component: Component | None = None,
    role: Role | None = None,
    voting: Voting = "1oo1",
) -> Project:
    """A new stage, with `component` in each channel if one is given."""
    # Logic is never a guess, since a duplicated function shares its logic and so counts it once.
    role = role or (role_of(component) if component else None) or ("actuator" if position else "sensor")
    rule = RULES[voting]
    stage_id = _next_name(f"{_STEMS[role]}1", project.stages_by_id())
    stage = _voted(Stage(id=stage_id, role=role, voting="1oo1", channels=((),)), voting, ((),) * rule.channels)
    project = share_stage(project.replace(stages=(*project.stages, stage)), stage_id, function, position)
    for channel in range(rule.channels if component else 0):
        assert component
        project = add_device(project, stage_id, channel, component)
    return project


def change_stage(project: Project, stage_id: str, **changes: object) -> Project:
    """Changes it for every function that uses it. See `rename_stage` and `set_voting` for those two fields."""
    stage = project.stages_by_id()[stage_id].replace(**changes)
    return _with_stage(project, _scored(stage) if changes.keys() & {"role", "beta_score"} else stage)


def _with_stage(project: Project, stage: Stage) -> Project:
    return project.replace(stages=tuple(stage if other.id == stage.id else other for other in project.stages))


def _scored(stage: Stage) -> Stage:
    return stage.replace(beta=stage.scored_beta) if stage.scored_beta else stage


def rename_stage(project: Project, stage_id: str, new_id: str) -> Project:
    stages = project.stages_by_id()
    if new_id != stage_id and new_id in stages:
        raise NameTakenError(f"There is already a stage named '{new_id}'.")
    renamed = _with_fresh_tags(stages[stage_id], new_id, tags_of(project) - {d.tag for d in stages[stage_id].devices})
    return project.replace(
        stages=tuple(renamed if stage.id == stage_id else stage for stage in project.stages),
        functions=tuple(
            f.replace(stages=tuple(new_id if s == stage_id else s for s in f.stages)) if stage_id in f.stages else f
            for f in project.functions
        ),
    )


def _with_fresh_tags(stage: Stage, new_id: str, taken: set[str]) -> Stage:
    def retagged(device: Device) -> Device:
        tag = unused_name(_renamed_tag(device.tag, stage.id, new_id), taken)
        taken.add(tag)
        return device.replace(tag=tag)

    stage.replace(id=new_id)  # so that a bad name is reported as the stage's, not as a tag's
    return stage.replace(id=new_id, channels=tuple(tuple(map(retagged, channel)) for channel in stage.channels))


def add_stage_copy(project: Project, stage: Stage, function: int, position: int) -> Project:
    """An independent copy, with an id and tags of its own. Its components must be in the project."""
    copy = _with_fresh_tags(stage, _next_name(stage.id, project.stages_by_id()), tags_of(project))
    return share_stage(project.replace(stages=(*project.stages, copy)), copy.id, function, position)


def share_stage(project: Project, stage_id: str, function: int, position: int) -> Project:
    """Let a function use a stage that exists."""
    listed = project.functions[function].stages
    if stage_id in listed:
        raise AlreadyInFunctionError(f"'{project.functions[function].name}' already uses stage '{stage_id}'.")
    return change_function(project, function, stages=_put(listed, position, stage_id, over=0))


def unshare_stage(project: Project, function: int, stage_id: str) -> Project:
    """Give one function a copy of its own."""
    position = project.functions[function].stages.index(stage_id)
    return add_stage_copy(_unlisted(project, function, stage_id), project.stages_by_id()[stage_id], function, position)


def _unlisted(project: Project, function: int, stage_id: str) -> Project:
    return change_function(
        project, function, stages=tuple(s for s in project.functions[function].stages if s != stage_id)
    )


def move_stage(project: Project, source: int | None, stage_id: str, function: int, position: int) -> Project:
    """`position` is a gap among the target function's stages as they stand before the move."""
    if source == function and project.functions[function].stages.index(stage_id) < position:
        position -= 1
    return share_stage(
        project if source is None else _unlisted(project, source, stage_id), stage_id, function, position
    )


def remove_stage(project: Project, function: int | None, stage_id: str) -> Project:
    """Take a stage out of one function, and out of the project if no other uses it."""
    if function is not None:
        project = _unlisted(project, function, stage_id)
    if users_of(project, stage_id):
        return project
    return project.replace(stages=tuple(stage for stage in project.stages if stage.id != stage_id))


def _voted(stage: Stage, voting: Voting, channels: Sequence[tuple[Device, ...]]) -> Stage:
    """β and the switch-over follow the voting, so that a stage never keeps a number that does nothing.

    Another rule is no reason for a kinder number: a poor switch-over stays, and so does a β above its score's.
    """
    rule, switchover = RULES[voting], stage.switchover if stage.rule.switches else 1.0
    changes: dict[str, object] = {"switchover": min(switchover, IEC_SWITCHOVER) if rule.switches else 1.0}
    if not rule.redundant:
        changes |= {"beta": 0.0, "beta_detected": None}
    elif not stage.rule.redundant:
        changes["beta"] = NEW_STAGE_BETA
    voted = stage.replace(voting=voting, channels=tuple(channels), **changes)
    if stage.scored_beta and stage.beta > stage.scored_beta:
        return voted.replace(beta=max(voted.beta, voted.scored_beta or 0.0))
    return _scored(voted)


def _lettered(device: Device, channel: int, taken: set[str]) -> Device:
    """A copy of V-A is V-B, unless that is taken; then it is V-A-B."""
    tag = f"{device.tag.removesuffix('-A')}-{channel_letter(channel)}"
    if tag in taken or tag == device.tag:
        tag = unused_name(f"{device.tag}-{channel_letter(channel)}", taken)
    taken.add(tag)
    return device.replace(tag=tag)


def _first_channels(stage: Stage, count: int, taken: set[str]) -> list[tuple[Device, ...]]:
    """To lose some, empty ones go first, then the last. A tag that is the stage's name gets its channel's letter."""
    channels = list(stage.channels)
    while len(channels) > count:
        del channels[channels.index(()) if () in channels else -1]
    if count > 1 and not stage.rule.redundant:
        channels = [tuple(_lettered(d, 0, taken) if d.tag == stage.id else d for d in channels[0])]
    return channels


def with_voting(stage: Stage, voting: Voting, taken: set[str]) -> Stage:
    """Channels are added as copies of the first filled one. `taken` is the tags in use, and gets the new ones."""
    if voting == stage.voting:
        return stage
    count = RULES[voting].channels
    channels = _first_channels(stage, count, taken)
    model = next((channel for channel in channels if channel), ())
    channels += [tuple(_lettered(device, index, taken) for device in model) for index in range(len(channels), count)]
    return _voted(stage, voting, channels)


def swapped_channels(stage: Stage, swaps: Mapping[str, str]) -> list[list[Device]]:
    """Its channels, with each component that `swaps` names by id replaced in every device."""
    return [[d.replace(component=swaps[d.component]) if d.component in swaps else d for d in c] for c in stage.channels]


def set_voting(project: Project, stage_id: str, voting: Voting) -> Project:
    return _with_stage(project, with_voting(project.stages_by_id()[stage_id], voting, tags_of(project)))


def add_channel(project: Project, stage_id: str, component: Component | None = None) -> Project:
    """A second channel makes a stage 1oo2D, or standby for an actuator or a supply. A third makes it 2oo3."""
    stage = project.stages_by_id()[stage_id]
    if len(stage.channels) == 3:
        raise TooManyChannelsError(f"Stage '{stage_id}' already has three channels, which is the most.")
    voting: Voting = "2oo3" if stage.rule.redundant else "standby" if stage.role in STANDBY_ROLES else "1oo2D"
    channels = _first_channels(stage, len(stage.channels) + 1, tags_of(project))
    project = _with_stage(project, _voted(stage, voting, [*channels, ()]))
    return add_device(project, stage_id, len(stage.channels), component) if component else project


def remove_channel(project: Project, stage_id: str, channel: int) -> Project:
    """The only channel of a stage is emptied instead."""
    stage = project.stages_by_id()[stage_id]
    if len(stage.channels) == 1:
        return change_stage(project, stage_id, channels=((),))
    return _with_stage(project, _voted(stage, _NARROWER[len(stage.channels)], _put(stage.channels, channel)))


# Devices


def _change_channel(
    project: Project, stage_id: str, channel: int, index: int | None, *new: Device, over: int
) -> Project:
    channels = project.stages_by_id()[stage_id].channels
    devices = _put(channels[channel], len(channels[channel]) if index is None else index, *new, over=over)
    return change_stage(project, stage_id, channels=_put(channels, channel, devices))


def add_device(
    project: Project, stage_id: str, channel: int, component: Component, index: int | None = None
) -> Project:
    """In series with the channel's other devices, at the end unless `index` is given."""
    project, component_id = project.adopt(component)
    device = Device(tag=_new_tag(project, project.stages_by_id()[stage_id], channel), component=component_id)
    return _change_channel(project, stage_id, channel, index, device, over=0)


def add_device_copy(project: Project, stage_id: str, channel: int, device: Device, index: int | None = None) -> Project:
    copy = device.replace(tag=unused_name(device.tag, tags_of(project)))
    return _change_channel(project, stage_id, channel, index, copy, over=0)


def device_at(project: Project, place: Place) -> Device:
    assert place.stage is not None and place.channel is not None and place.device is not None
    return project.stages_by_id()[place.stage].channels[place.channel][place.device]


def change_device(project: Project, place: Place, **changes: object) -> Project:
    assert place.stage is not None and place.channel is not None
    changed = device_at(project, place).replace(**changes)
    return _change_channel(project, place.stage, place.channel, place.device, changed, over=1)


def assign_component(project: Project, place: Place, component: Component) -> Project:
    project, component_id = project.adopt(component)
    return change_device(project, place, component=component_id)


def remove_device(project: Project, place: Place) -> Project:
    assert place.stage is not None and place.channel is not None
    return _change_channel(project, place.stage, place.channel, place.device, over=1)


def move_device(project: Project, place: Place, stage_id: str, channel: int, index: int) -> Project:
    """`index` is a gap among the target channel's devices as they stand before the move."""
    if (place.stage, place.channel) == (stage_id, channel) and (place.device or 0) < index:
        index -= 1
    return _change_channel(remove_device(project, place), stage_id, channel, index, device_at(project, place), over=0)


def delete(project: Project, places: Iterable[Place]) -> Project:
    """Delete a mixed selection. The innermost and the last go first, so that the other places stay valid."""
    distinct = {Place(None, p.stage, p.channel, p.device) if p.depth > 1 else p for p in places}
    for place in sorted(
        distinct, key=lambda p: (p.depth, p.function or 0, p.channel or 0, p.device or 0), reverse=True
    ):
        if place.stage is None:
            project = delete_function(project, place.function or 0)
        elif place.channel is None:
            project = remove_stage(project, place.function, place.stage)
        elif place.device is None:
            project = remove_channel(project, place.stage, place.channel)
        else:
            project = remove_device(project, place)
    return project


# Components


def change_component(project: Project, key: str, **changes: object) -> Project:
    return project.replace(components=[c.replace(**changes) if c.id == key else c for c in project.components])


def delete_components(project: Project, ids: Iterable[str]) -> Project:
    doomed = set(ids)
    for stage in project.stages:
        for device in stage.devices:
            if device.component in doomed:
                name = project.components_by_id()[device.component].name
                tags = ", ".join(use.tag for _, use in project.uses_of(device.component)[:6])
                raise ComponentInUseError(f"'{name}' is used by {tags}. Give those devices another component first.")
    return project.replace(components=self_contained(c for c in project.components if c.id not in doomed))


def change_planning(project: Project, **changes: object) -> Project:
    return project.replace(planning=project.planning.replace(**changes))


# The profile


def change_profile(project: Project, name: str, value: Any) -> Project:
    """Standby follows the interval until it is set, and again once it is cleared."""
    profile = project.profile
    follows = value is None if name == "standby_days" else profile.standby_follows
    profile = profile if follows and name == "standby_days" else profile.replace(**{name: value})
    if follows and name in ("standby_days", "test_interval_days"):
        profile = profile.replace(standby_days=following_standby(profile.test_interval_days))
    return project.replace(profile=profile)
