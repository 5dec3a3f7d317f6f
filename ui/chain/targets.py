"""Where something that is being dragged can be dropped, and what each drop does."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF

from engine.editing import edits
from engine.editing.edits import Place
from engine.model import Component, Project
from engine.model.chain import Role
from ui.drawing.geometry import GAP, HEADER, STRIP, Diagram, Lane, PlacedStage
from ui.text import tr

Edit = Callable[[Project], tuple[Project, Place]]
"""Gives the new project, and what to select in it."""


@dataclass(frozen=True)
class Target:
    kind: str
    place: Place
    position: int
    area: QRectF
    """Where the pointer must be."""
    light: QRectF
    """What lights up."""
    text: str
    edit: Edit


def target_at(targets: list[Target], point: QPointF) -> Target | None:
    return next((target for target in targets if target.area.contains(point)), None)


def _gaps(lane: Lane) -> Iterator[tuple[int, QRectF, QRectF]]:
    """Each gap's position, area and light. An area reaches to the middle of the neighbouring stages."""
    top, height = (lane.rect.top(), lane.rect.height()) if lane.folded else (lane.wire - 26, 52)
    if not lane.blocks:
        yield 0, lane.rect, lane.rect.adjusted(8, 4 if lane.folded else 28, -8, -4)
        return
    frames = [block.frame for block in lane.blocks]
    edges = [lane.rect.left(), *(frame.center().x() for frame in frames), lane.rect.right() + 400]
    for position, x in enumerate([frames[0].left() - GAP + 3, *(frame.right() for frame in frames)]):
        area = QRectF(edges[position], lane.rect.top(), edges[position + 1] - edges[position], lane.rect.height())
        yield lane.first + position, area, QRectF(x + 4 - 2 * lane.folded, top + 2, GAP - 8, height - 4)


def _slots(block: PlacedStage) -> Iterator[tuple[int, int, QRectF, QRectF]]:
    """Each channel, index within it, area and light."""
    for c, (box, tiles) in enumerate(zip(block.shape.channels, block.shape.tiles, strict=True)):
        edges = [box.left() - 8, *(tile.center().x() for tile in tiles), box.right() + 6]
        for index, x in enumerate([tiles[0].left() - 6, *(tile.right() for tile in tiles)] if tiles else [0.0]):
            area = QRectF(edges[index], box.top() - 3, edges[index + 1] - edges[index], box.height() + 6)
            light = QRectF(x, box.top(), 6, box.height()) if tiles else box
            yield c, index, area.translated(block.origin), light.translated(block.origin)


def new_stage(
    project: Project, function: int, position: int, component: Component, role: Role | None = None
) -> tuple[Project, Place]:
    if function == len(project.functions):
        project = edits.add_function(project)
    project = edits.insert_stage(project, function, position, component, role)
    return project, Place(function, project.stages[-1].id)


def in_series(project: Project, place: Place, index: int | None, component: Component) -> tuple[Project, Place]:
    assert place.stage is not None and place.channel is not None
    at = len(project.stages_by_id()[place.stage].channels[place.channel]) if index is None else index
    changed = edits.add_device(project, place.stage, place.channel, component, at)
    return changed, Place(place.function, place.stage, place.channel, at)


def in_every_channel(project: Project, place: Place, component: Component) -> tuple[Project, Place]:
    assert place.stage is not None
    for channel in range(len(project.stages_by_id()[place.stage].drawn_channels)):
        project = edits.add_device(project, place.stage, channel, component)
    return project, Place(place.function, place.stage)


def in_parallel(project: Project, place: Place, component: Component) -> tuple[Project, Place]:
    assert place.stage is not None
    return edits.add_channel(project, place.stage, component), Place(place.function, place.stage)


def instead(project: Project, place: Place, component: Component) -> tuple[Project, Place]:
    return edits.assign_component(project, place, component), place


def for_component(diagram: Diagram, project: Project, component: Component) -> list[Target]:
    """The more particular targets come first, since the first that holds the pointer wins."""
    targets = []

    def add(
        kind: str,
        place: Place,
        at: int,
        area: QRectF,
        light: QRectF,
        text: str,
        edit: Callable[..., tuple[Project, Place]],
    ) -> None:
        targets.append(Target(kind, place, at, area, light, text, partial(edit, component=component)))

    for block in (block for block in diagram.blocks if block.shape.channels):
        frame, stage = block.frame, block.place
        for c, tiles in enumerate(block.shape.tiles):
            for index in range(len(tiles)):
                device = Place(stage.function, stage.stage, c, index)
                tile = block.rect_of(device)
                middle = tile.adjusted(tile.width() / 6, 0, -tile.width() / 6, 0)
                add("replace", device, index, middle, tile, tr("Replace the component"), partial(instead, place=device))
        for c, index, area, light in _slots(block):
            channel = Place(stage.function, stage.stage, c)
            add(
                "series",
                channel,
                index,
                area,
                light,
                tr("Add in series"),
                partial(in_series, place=channel, index=index),
            )
        header = QRectF(frame.left(), frame.top(), frame.width(), HEADER)
        text = tr("Add to every channel") if block.stage.rule.redundant else tr("Add in series")
        add("every", stage, 0, header, header.adjusted(1, 1, -1, -1), text, partial(in_every_channel, place=stage))
        strip = QRectF(frame.left(), frame.bottom() - 2, frame.width(), STRIP + 2)
        light, text = strip.adjusted(6, 5, -6, -3), tr("Add a redundant channel")
        add("parallel", stage, 0, strip, light, text, partial(in_parallel, place=stage))
    for lane in (lane for lane in diagram.lanes if lane.function is not None):
        for at, area, light in _gaps(lane):
            add(
                "stage",
                Place(lane.function),
                at,
                area,
                light,
                tr("Add a stage"),
                partial(new_stage, function=lane.function or 0, position=at),
            )
    below, count = QRectF(0, diagram.rect.bottom() + 6, diagram.rect.width(), 44), len(project.functions)
    everywhere = below.adjusted(-1e4, 0 if diagram.lanes else -1e4, 1e4, 1e4)
    add(
        "function",
        Place(count),
        0,
        everywhere,
        below,
        tr("Start a new function"),
        partial(new_stage, function=count, position=0),
    )
    return targets


def for_place(diagram: Diagram, project: Project, moved: Place, *, sharing: bool = False) -> list[Target]:
    """For a function, a stage or a device of the diagram itself."""
    if moved.stage is None:
        return list(_for_function(diagram, project, moved.function or 0))
    return list(_for_stage(diagram, project, moved, sharing) if moved.channel is None else _for_device(diagram, moved))


def _for_function(diagram: Diagram, project: Project, moved: int) -> Iterator[Target]:
    """A backup stays under its function."""
    for lane in diagram.lanes:
        to = lane.function
        if to is not None and to != moved and project.functions[to].backs_up == project.functions[moved].backs_up:
            light = QRectF(0, (lane.rect.top() - 5 if to < moved else lane.rect.bottom()), lane.rect.width(), 5)

            def edit(project: Project, to: int = to) -> tuple[Project, Place]:
                return edits.move_function(project, moved, to), Place(to)

            yield Target("move", Place(to), to, lane.rect.united(light), light, tr("Move the function"), edit)


def _for_stage(diagram: Diagram, project: Project, moved: Place, sharing: bool) -> Iterator[Target]:
    stage_id = moved.stage or ""
    for lane in diagram.lanes:
        to = lane.function
        if to is None or (stage_id in project.functions[to].stages and (sharing or to != moved.function)):
            continue
        text = (
            tr("Share the stage")
            if sharing
            else tr("Move the stage")
            if to == moved.function
            else tr("Move here (Ctrl shares)")
        )
        for position, area, light in _gaps(lane):

            def edit(project: Project, to: int = to, position: int = position) -> tuple[Project, Place]:
                source = None if sharing else moved.function
                return edits.move_stage(project, source, stage_id, to, position), Place(to, stage_id)

            yield Target("share" if sharing else "move", Place(to), position, area, light, text, edit)


def _for_device(diagram: Diagram, moved: Place) -> Iterator[Target]:
    for block in diagram.blocks:
        for c, index, area, light in _slots(block):
            channel = Place(block.place.function, block.stage.id, c)

            def edit(project: Project, to: Place = channel, index: int = index) -> tuple[Project, Place]:
                earlier = (moved.stage, moved.channel) == (to.stage, to.channel) and (moved.device or 0) < index
                changed = edits.move_device(project, moved, to.stage or "", to.channel or 0, index)
                return changed, Place(to.function, to.stage, to.channel, index - earlier)

            yield Target("move", channel, index, area, light, tr("Move the device"), edit)
