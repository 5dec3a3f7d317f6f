"""Edits of the chain, as functions from a project to a project. They hold the editor's connection rules."""

import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.editing import channels
from engine.editing.channels import UnlikeChannelsError, with_voting
from engine.editing.provenance import storage_factor_for_devices
from engine.editing.symbols import role_of
from engine.model.chain import (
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
from engine.model.voting import Voting

_STEMS: dict[Role, str] = {
    "sensor": "S",
    "input": "IN",
    "logic": "CPU",
    "output": "OUT",
    "actuator": "ACT",
    "supply": "PS",
}
TEMPLATE_ROLES: tuple[Role, ...] = ("sensor", "input", "logic", "output", "actuator")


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
    """Its backups follow a change of its name."""
    old, new = project.functions[index], project.functions[index].replace(**changes)
    others = [f.replace(backs_up=new.name) if f.backs_up == old.name else f for f in project.functions]
    return project.replace(functions=_put(others, index, new))


def move_function(project: Project, index: int, to: int) -> Project:
    """`to` is the function's index afterwards."""
    return project.replace(functions=_put(_put(project.functions, index), to, project.functions[index], over=0))


def _is_used_elsewhere(project: Project, stage_id: str, function: Function) -> bool:
    """By any but this function and its backups."""
    return any(stage_id in f.stages and f is not function and f.backs_up != function.name for f in project.functions)


def usually_shared(project: Project, index: int) -> list[str]:
    """Of a function's stages, those that a copy of it most likely shares: logic, supplies, and what is shared."""
    stages, function = project.stages_by_id(), project.functions[index]
    return [
        s for s in function.stages if stages[s].role in ("logic", "supply") or _is_used_elsewhere(project, s, function)
    ]


def duplicate_function(project: Project, index: int, shared: Container[str]) -> Project:
    """The copy uses the `shared` stages too, and gets copies of the rest, and of its backups."""
    original, names = project.functions[index], [function.name for function in project.functions]
    family = [original, *(function for function in project.functions if function.backs_up == original.name)]
    stages, tags, new_ids = project.stages_by_id(), tags_of(project), dict[str, str]()
    for key in dict.fromkeys(key for function in family for key in function.stages):
        if not (key in shared if key in original.stages else _is_used_elsewhere(project, key, original)):
            new_ids[key] = _next_name(key, stages)
            stages[new_ids[key]] = _with_fresh_tags(stages[key], new_ids[key], tags)
    copies: list[Function] = []
    for function in family:
        names.append(_next_name(function.name, names))
        backs_up = copies[0].name if copies else function.backs_up
        copies.append(
            function.replace(name=names[-1], stages=[new_ids.get(s, s) for s in function.stages], backs_up=backs_up)
        )
    return project.replace(stages=tuple(stages.values()), functions=_put(project.functions, index + 1, *copies, over=0))


def delete_functions(project: Project, indexes: Container[int]) -> Project:
    """Their backups go with them, and so do the stages that no other function uses."""
    names = {function.name for index, function in enumerate(project.functions) if index in indexes}
    kept = [f for index, f in enumerate(project.functions) if index not in indexes and f.backs_up not in names]
    lost = {key for f in project.functions for key in f.stages}.difference(*(function.stages for function in kept))
    return project.replace(functions=kept, stages=[stage for stage in project.stages if stage.id not in lost])


def add_backup(project: Project, index: int, shared: Container[str], name: str = "") -> Project:
    """A backup of a function, listed last. It has the `shared` stages, and as yet none of its own."""
    function = project.functions[index]
    name = _next_name(name or "Backup 1", (each.name for each in project.functions))
    backup = Function.checked(
        {"name": name, "stages": [s for s in function.stages if s in shared], "backs_up": function.name}
    )
    return project.replace(functions=(*project.functions, backup))


def backed_up_by(project: Project, index: int) -> int:
    """The index of the function that this one backs up; its own if it is no backup."""
    name = project.functions[index].backs_up
    return next((at for at, function in enumerate(project.functions) if function.name == name), index)


def drawn_order(project: Project) -> list[int]:
    """The indexes of the functions, with each backup after the one that it backs up."""
    first = {function.name: index for index, function in enumerate(project.functions)}
    keys = [(first[f.backs_up], 1) if f.backs_up else (index, 0) for index, f in enumerate(project.functions)]
    return sorted(range(len(keys)), key=keys.__getitem__)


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
    stage_id = _next_name(f"{_STEMS[role]}1", project.stages_by_id())
    stage = with_voting(Stage(id=stage_id, role=role, voting="1oo1", channels=((),)), voting, set())
    project = share_stage(project.replace(stages=(*project.stages, stage)), stage_id, function, position)
    for channel in range(len(stage.drawn_channels) if component else 0):
        assert component
        project = add_device(project, stage_id, channel, component)
    return project


def change_stage(project: Project, stage_id: str, **changes: object) -> Project:
    """Changes it for every function that uses it. See `rename_stage` and `set_voting` for those two fields."""
    stage = project.stages_by_id()[stage_id].replace(**changes)
    return _with_stage(project, channels.scored(stage) if changes.keys() & {"role", "beta_score"} else stage)


def _with_stage(project: Project, stage: Stage) -> Project:
    return project.replace(stages=tuple(stage if other.id == stage.id else other for other in project.stages))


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


def set_voting(project: Project, stage_id: str, voting: Voting) -> Project:
    return _with_stage(project, with_voting(project.stages_by_id()[stage_id], voting, tags_of(project)))


def add_channel(project: Project, stage_id: str, component: Component | None = None) -> Project:
    """See `channels.with_one_more` for the voting. The channel is empty, or holds `component`.

    In a group it is a copy of the others, so `component` must be one that they have.
    """
    stage = project.stages_by_id()[stage_id]
    project = _with_stage(project, wider := channels.with_one_more(stage, tags_of(project)))
    if component and not wider.channels[-1] and not wider.rule.is_group:
        return add_device(project, stage_id, len(stage.channels), component)
    if component and project.adopt(component)[1] not in {device.component for device in stage.devices}:
        raise UnlikeChannelsError(stage_id)
    return project


def remove_channel(project: Project, stage_id: str, channel: int) -> Project:
    return _with_stage(project, channels.without_channel(project.stages_by_id()[stage_id], channel))


# Devices


def _change_channel(project: Project, stage_id: str, channel: int, edit: channels.Edit) -> Project:
    return _with_stage(project, channels.edited(project.stages_by_id()[stage_id], channel, edit, tags_of(project)))


def _inserted(device: Device, index: int | None) -> channels.Edit:
    return lambda devices: _put(devices, len(devices) if index is None else index, device, over=0)


def add_device(
    project: Project, stage_id: str, channel: int, component: Component, index: int | None = None
) -> Project:
    """In series with the channel's other devices, at the end unless `index` is given."""
    project, component_id = project.adopt(component)
    tag = _new_tag(project, project.stages_by_id()[stage_id], channel)
    device = Device(tag=tag, component=component_id, storage_factor=storage_factor_for_devices(component))
    return _change_channel(project, stage_id, channel, _inserted(device, index))


def add_device_copy(project: Project, stage_id: str, channel: int, device: Device, index: int | None = None) -> Project:
    copy = device.replace(tag=unused_name(device.tag, tags_of(project)))
    return _change_channel(project, stage_id, channel, _inserted(copy, index))


def device_at(project: Project, place: Place) -> Device:
    assert place.stage is not None and place.channel is not None and place.device is not None
    return project.stages_by_id()[place.stage].channels[place.channel][place.device]


def twins_of(project: Project, place: Place) -> list[Device]:
    """In a group, the same device of each channel. Elsewhere, only the device itself."""
    stage = project.stages_by_id()[place.stage or ""]
    if not stage.rule.is_group:
        return [device_at(project, place)]
    return [devices[place.device or 0] for devices in channels.in_the_order_of(stage, place.channel or 0)]


def change_device(project: Project, place: Place, **changes: object) -> Project:
    """In a group, every change but that of the tag is made in each channel."""
    stage, own = project.stages_by_id()[place.stage or ""], device_at(project, place)
    twins, common = set(map(id, twins_of(project, place))), {k: v for k, v in changes.items() if k != "tag"}

    def changed(device: Device) -> Device:
        return device.replace(**(changes if device is own else common)) if id(device) in twins else device

    return change_stage(project, stage.id, channels=[list(map(changed, channel)) for channel in stage.channels])


def assign_component(project: Project, place: Place, component: Component) -> Project:
    """A storage factor that came with the old component goes with it."""
    device, factor = device_at(project, place), storage_factor_for_devices(component)
    inherited = storage_factor_for_devices(project.components_by_id()[device.component])
    if factor is None and device.storage_factor != inherited:
        factor = device.storage_factor
    project, component_id = project.adopt(component)
    return change_device(project, place, component=component_id, storage_factor=factor)


def remove_device(project: Project, place: Place) -> Project:
    assert place.stage is not None and place.channel is not None
    return _change_channel(project, place.stage, place.channel, lambda devices: _put(devices, place.device or 0))


def move_device(project: Project, place: Place, stage_id: str, channel: int, index: int) -> Project:
    """`index` is a gap among the target channel's devices as they stand before the move."""
    device, at = device_at(project, place), place.device or 0
    is_group = project.stages_by_id()[stage_id].rule.is_group
    if place.stage == stage_id and (place.channel == channel or is_group):
        insert = _inserted(device, index - (at < index))
        return _change_channel(project, stage_id, place.channel or 0, lambda devices: insert(_put(devices, at)))
    return _change_channel(remove_device(project, place), stage_id, channel, _inserted(device, index))


def delete(project: Project, places: Iterable[Place]) -> Project:
    """Delete a mixed selection. The innermost and the last go first, so that the other places stay valid."""
    stages = project.stages_by_id()

    def once(place: Place) -> Place:
        """The same for each function that shows it, and for each channel of a group."""
        in_a_group = place.depth == 3 and stages[place.stage or ""].rule.is_group
        return Place(None, place.stage, 0 if in_a_group else place.channel, place.device) if place.depth > 1 else place

    distinct = set(map(once, places))
    for place in sorted(distinct, key=lambda p: (p.depth, p.channel or 0, p.device or 0), reverse=True):
        if place.stage is None:
            return delete_functions(project, {p.function or 0 for p in distinct if p.stage is None})
        if place.channel is None:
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
