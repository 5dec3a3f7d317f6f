"""Copy and paste of parts of a chain, within a project or between two."""

from collections.abc import Sequence
from typing import Literal

from engine.editing import edits
from engine.editing.edits import Place
from engine.model.base import Record
from engine.model.chain import Device, Function, Stage
from engine.model.component import Component
from engine.model.errors import InputError
from engine.model.project import Project, unused_name


class Clipping(Record):
    """Functions with their stages, stages alone, or devices alone; and the components that they use."""

    format: Literal["msil-clipping"] = "msil-clipping"
    components: tuple[Component, ...] = ()
    functions: tuple[Function, ...] = ()
    stages: tuple[Stage, ...] = ()
    devices: tuple[Device, ...] = ()


def _alone(component: Component, new_id: str = "") -> Component:
    """Its alternatives are not copied with it."""
    return component.model_copy(update={"id": new_id or component.id, "alternatives": ()})


def copy(project: Project, places: Sequence[Place]) -> Clipping:
    """Of a mixed selection, the outermost kind is copied. A function takes its backups along."""
    depth, by_id = min(place.depth for place in places), project.stages_by_id()
    chosen = [place for place in places if place.depth == depth]
    functions = [project.functions[place.function or 0] for place in chosen] if depth == 0 else []
    functions += [f for f in project.functions if f not in functions and f.backs_up in {g.name for g in functions}]
    ids = [place.stage or "" for place in chosen] if depth == 1 else [s for f in functions for s in f.stages]
    stages = [by_id[stage_id] for stage_id in dict.fromkeys(ids)]
    devices = [edits.device_at(project, place) for place in chosen] if depth == 3 else []
    if depth == 2:
        devices = [device for place in chosen for device in by_id[place.stage or ""].channels[place.channel or 0]]
    used = {device.component for device in (*devices, *(d for stage in stages for d in stage.devices))}
    components = tuple(_alone(component) for component in project.components if component.id in used)
    return Clipping(components=components, functions=tuple(functions), stages=tuple(stages), devices=tuple(devices))


def paste(project: Project, clipping: Clipping, at: Place | None, *, shared: bool = False) -> Project:
    """Paste after the place `at`. With `shared`, stages that this project has are linked, not copied."""
    if shared:
        _require_originals(project, clipping)
    else:
        project, clipping = _with_components(project, clipping)
    if clipping.functions:
        return _paste_functions(project, clipping, shared)
    if clipping.stages:
        project = project if project.functions else edits.add_function(project)
        function = at.function if at and at.function is not None else len(project.functions) - 1
        listed = project.functions[function].stages
        position = listed.index(at.stage) + 1 if at and at.stage in listed else len(listed)
        for offset, stage in enumerate(clipping.stages):
            if shared:
                project = edits.share_stage(project, stage.id, function, position + offset)
            else:
                project = edits.add_stage_copy(project, stage, function, position + offset)
        return project
    if at is None or at.stage is None:
        raise InputError("Select the stage or channel to paste the devices into.")
    channels = project.stages_by_id()[at.stage].channels
    channel = at.channel if at.channel is not None else channels.index(()) if () in channels else 0
    for offset, device in enumerate(clipping.devices, 1):
        project = edits.add_device_copy(
            project, at.stage, channel, device, None if at.device is None else at.device + offset
        )
    return project


def _require_originals(project: Project, clipping: Clipping) -> None:
    stages = project.stages_by_id()
    if not clipping.stages or any(stages.get(stage.id) != stage for stage in clipping.stages):
        raise InputError("Only stages of this project can be shared. Copy the stage first.")


def _with_components(project: Project, clipping: Clipping) -> tuple[Project, Clipping]:
    """A component of the same id but other content is added under a new id, never mistaken for the project's."""
    ids: dict[str, str] = {}
    for component in clipping.components:
        same = next((c for c in project.components if _alone(c, component.id) == component), None)
        if same is None:
            same = component.replace(id=unused_name(component.id, project.components_by_id()))
            project = project.replace(components=(*project.components, same))
        own = project.components_by_id().get(component.id)
        ids[component.id] = component.id if own and _alone(own) == component else same.id

    def pointed(devices: tuple[Device, ...]) -> tuple[Device, ...]:
        return tuple(device.replace(component=ids.get(device.component, device.component)) for device in devices)

    stages = tuple(stage.replace(channels=tuple(map(pointed, stage.channels))) for stage in clipping.stages)
    return project, clipping.replace(stages=stages, devices=pointed(clipping.devices))


def _paste_functions(project: Project, clipping: Clipping, shared: bool) -> Project:
    stages = {stage.id: stage for stage in clipping.stages}
    pasted = {stage_id: stage_id for stage_id in stages} if shared else {}
    first = len(project.functions)
    for function in clipping.functions:
        project = edits.add_function(project, function.name)
        index = len(project.functions) - 1
        project = edits.change_function(
            project, index, included=function.included, notes=function.notes, takeover=function.takeover
        )
        for position, stage_id in enumerate(function.stages):
            if stage_id in pasted:
                project = edits.share_stage(project, pasted[stage_id], index, position)
            else:
                project = edits.add_stage_copy(project, stages[stage_id], index, position)
                pasted[stage_id] = project.stages[-1].id
    # A backup that is pasted without its function is a function like any other.
    names = {old.name: new.name for old, new in zip(clipping.functions, project.functions[first:], strict=True)}
    for index, function in enumerate(clipping.functions, first):
        project = edits.change_function(project, index, backs_up=names.get(function.backs_up or ""))
    return project
