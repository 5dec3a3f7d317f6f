"""Where the arrow keys, Enter and Escape take the selection."""

from engine.editing.edits import Place
from ui.drawing.geometry import Diagram


def _clamped(index: int, count: int) -> int:
    return max(0, min(index, count - 1))


def stepped(diagram: Diagram, place: Place | None, across: int, down: int) -> Place | None:
    if place is None:
        return next((lane.blocks[0].place if lane.blocks else Place(lane.function) for lane in diagram.lanes), None)
    if place.channel is not None:
        channels = diagram.block_of(place).stage.channels
        channel = _clamped(place.channel + down, len(channels))
        device = (-1 if place.device is None else place.device) + across
        device = min(
            device if device < 0 and not down else max(device, -(place.device is None)), len(channels[channel]) - 1
        )
        return Place(place.function, place.stage, channel, device if device >= 0 else None)
    if across:
        own = [block.place for block in diagram.blocks if block.place.function == place.function]
        own = own if place.function is None else [Place(place.function), *own]
        return own[_clamped(own.index(place) + across, len(own))]
    here = diagram.lane_of(place)
    lanes = [lane for lane in diagram.lanes if place.stage or not lane.continued]
    lane = lanes[_clamped(lanes.index(here) + down, len(lanes))]
    position = next((at for at, block in enumerate(here.blocks) if block.place == place), -1)
    position = max(min(position, len(lane.blocks) - 1), -(lane.function is not None))
    return lane.blocks[position].place if position >= 0 else Place(lane.function)


def inward(diagram: Diagram, place: Place) -> Place:
    if place.stage is None:
        return next((block.place for block in diagram.lane_of(place).blocks), place)
    channel = place.channel or 0
    filled = diagram.block_of(place).stage.channels[channel]
    return Place(place.function, place.stage, channel, place.device or 0 if filled else None)


def outward(place: Place) -> Place | None:
    if place.channel is not None:
        return Place(place.function, place.stage)
    return Place(place.function) if place.stage and place.function is not None else None
