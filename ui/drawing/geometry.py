"""The automatic layout of the diagram. Everything is placed beside or below something else, so nothing overlaps."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFontMetricsF

from engine.editing.channels import in_the_order_of
from engine.editing.edits import Place, drawn_order
from engine.model import Device, Project, Stage
from engine.wording.labels import voting_name
from ui.theme import BODY, SMALL, drawing_font

HEADER = 20.0
GAP = 18.0
STRIP = 18.0
"""The room under a stage, where a drop adds a channel."""
TITLE = 26.0
_MARGIN, _LINK, _DIAGNOSTICS = 14.0, 6.0, 24.0
_FOLDED_TITLE, _CHIP = 160.0, 30.0
_FOLDED_GAP = 13.0
_LONGEST_TEXT = 130.0
_NAMED_TILE = 92.0, 62.0
_BACKUP_MARGIN = 104.0
"""Before a backup's first stage, for the take-over."""
STACK = 6.0
"""How far the cards behind a group's one channel show."""


def text_width(text: str, pixels: int = BODY, bold: bool = False) -> float:
    return QFontMetricsF(drawing_font(pixels, bold)).horizontalAdvance(text)


@dataclass(frozen=True)
class Shape:
    """One stage, relative to its own top left. A folded stage is a chip with no parts."""

    size: QSizeF
    wire: float
    voter: QRectF = field(default_factory=QRectF)
    channels: tuple[QRectF, ...] = ()
    tiles: tuple[tuple[QRectF, ...], ...] = ()
    diagnostics: tuple[QRectF, ...] = ()

    @property
    def frame(self) -> QRectF:
        return QRectF(QPointF(0, 0), self.size)


def _name_width(stage: Stage) -> float:
    return min(text_width(stage.id, bold=True), _LONGEST_TEXT)


def tag_text(stage: Stage, device: Device) -> str:
    """In a group, the first and the last of the like devices."""
    if not stage.rule.is_group:
        return device.tag
    return f"{device.tag}…{in_the_order_of(stage, 0)[-1][stage.channels[0].index(device)].tag}"


@lru_cache(maxsize=8192)
def shape_of(stage: Stage, shared: bool, names: bool) -> Shape:
    rule, height = stage.rule, _NAMED_TILE[1] if names else 38.0
    widths = [
        [
            max(
                min(text_width(tag_text(stage, d), SMALL), _LONGEST_TEXT) + (33 if names else 7),
                _NAMED_TILE[0] if names else 38,
            )
            + (
                text_width(f"×{d.quantity}", SMALL)
                if d.quantity > 1 and (d.quantity > 9 or len(d.tag) < 6 or rule.is_group)
                else 0
            )
            for d in channel
        ]
        for channel in stage.drawn_channels
    ]
    left, voter = (7.0, 32.0) if not rule.redundant else (30.0, 50.0) if rule.is_group else (20.0, 44.0)
    voter += 6 if rule.shares_the_work and not rule.is_group else 0
    inner = max(60.0 if rule.switches or not all(widths) else 0.0, *(sum(w) + _LINK * (len(w) - 1) for w in widths))
    header = _name_width(stage) + 68 + 36 * shared
    inner = max(inner, header - left - voter - 11)
    pitch = height + (_DIAGNOSTICS if rule.diagnostic or rule.standby else _LINK)
    channels = tuple(QRectF(left, HEADER + 5 + index * pitch, inner, height) for index in range(len(widths)))
    tiles = []
    for box, row in zip(channels, widths, strict=True):
        start = box.left() + (inner - sum(row) - _LINK * (len(row) - 1)) / 2
        tiles.append(tuple(QRectF(start + sum(row[:i]) + _LINK * i, box.top(), w, height) for i, w in enumerate(row)))
    wire, middle = (channels[0].top() + channels[-1].bottom()) / 2, channels[0].center().x()
    boxes = (QRectF(middle - 30, wire - 7, 22, 14), QRectF(middle + 8, wire - 7, 22, 14)) if rule.diagnostic else ()
    stack = STACK if rule.is_group else 0.0
    size = QSizeF(left + inner + stack + voter + 11, channels[-1].bottom() + stack + 5)
    return Shape(size, wire, QRectF(left + inner + stack + 7, wire - 11, voter, 22), channels, tuple(tiles), boxes)


def _chip(stage: Stage, shared: bool) -> Shape:
    return Shape(
        QSizeF(
            max(108.0, _name_width(stage) + 46 + 36 * shared, text_width(voting_name(stage.voting), SMALL) + 72), _CHIP
        ),
        _CHIP / 2,
    )


@dataclass(frozen=True)
class PlacedStage:
    """A stage where one function uses it."""

    place: Place
    stage: Stage
    shape: Shape
    origin: QPointF

    @property
    def frame(self) -> QRectF:
        return QRectF(self.origin, self.shape.size)

    def rect_of(self, place: Place) -> QRectF:
        if place.channel is None or not self.shape.channels:
            return self.frame
        channel = 0 if self.stage.rule.is_group else place.channel
        part = self.shape.channels[channel] if place.device is None else self.shape.tiles[channel][place.device]
        return part.translated(self.origin)

    def place_at(self, point: QPointF) -> Place:
        """A device, else a channel (its wire or its letter), else the stage."""
        local, function = point - self.origin, self.place.function
        for c, box in enumerate(self.shape.channels):
            for d, tile in enumerate(self.shape.tiles[c]):
                if tile.contains(local):
                    return Place(function, self.stage.id, c, d)
            if box.adjusted(-14, 0, 0, 0).contains(local) and (self.stage.rule.redundant or not self.shape.tiles[c]):
                return Place(function, self.stage.id, c)
        return self.place

    def is_on_voter(self, point: QPointF) -> bool:
        return self.shape.voter.contains(point - self.origin)


@dataclass
class Lane:
    """A function, or with `function` None the stages that none uses. A long one takes several lanes."""

    function: int | None
    rect: QRectF
    folded: bool
    wire: float
    blocks: list[PlacedStage]
    continues: bool = False
    first: int = 0
    """The position in its function of its first stage."""
    drawn_above: tuple[str, ...] = ()
    """On paper: the shared stages that it uses too, but that an earlier lane has shown."""
    backup_follows: bool = False
    """A later lane is a backup of the same function, so the line to the take-over runs on."""

    @property
    def continued(self) -> bool:
        return self.first > 0

    @property
    def title(self) -> QRectF:
        if self.folded:
            return QRectF(self.rect.left(), self.rect.top(), _FOLDED_TITLE - 8, self.rect.height())
        return QRectF(self.rect.left(), self.rect.top(), self.rect.width(), TITLE)

    @property
    def toggle(self) -> QRectF:
        return QRectF(self.title.left(), self.title.top(), 24, self.title.height())


@dataclass
class Diagram:
    lanes: list[Lane]
    users: dict[str, int]

    @property
    def rect(self) -> QRectF:
        return QRectF(QPointF(0, 0), self.lanes[-1].rect.bottomRight()) if self.lanes else QRectF(0, 0, 600, 0)

    @property
    def blocks(self) -> Iterator[PlacedStage]:
        return (block for lane in self.lanes for block in lane.blocks)

    def lane_at(self, point: QPointF) -> Lane | None:
        return next((lane for lane in self.lanes if lane.rect.adjusted(0, -3, 0, 3).contains(point)), None)

    def block_at(self, point: QPointF) -> PlacedStage | None:
        lane = self.lane_at(point)
        return next((block for block in lane.blocks if block.frame.contains(point)), None) if lane else None

    def place_at(self, point: QPointF) -> Place | None:
        if block := self.block_at(point):
            return block.place_at(point)
        lane = self.lane_at(point)
        return Place(lane.function) if lane and lane.function is not None else None

    def lane_of(self, place: Place) -> Lane:
        """For a function, the first of its lanes."""
        lanes = (lane for lane in self.lanes if lane.function == place.function)
        return next(lane for lane in lanes if place.stage in (None, *(block.stage.id for block in lane.blocks)))

    def block_of(self, place: Place) -> PlacedStage:
        return next(block for block in self.lane_of(place).blocks if block.stage.id == place.stage)

    def rect_of(self, place: Place) -> QRectF:
        return self.lane_of(place).title if place.stage is None else self.block_of(place).rect_of(place)


def lay_out(
    project: Project, *, names: bool = False, width: float | None = None, paper: bool = False, brief: bool = False
) -> Diagram:
    """`names` makes room for component names. Lanes wrap at `width`.

    On `paper` every lane is open and a shared stage is drawn once; or, if `brief`, every lane is folded.
    """
    stages = project.stages_by_id()
    users = dict.fromkeys(stages, 0)
    for stage_id in (stage_id for function in project.functions for stage_id in function.stages):
        users[stage_id] += 1
    rows: list[tuple[int | None, bool, list[str]]] = [
        (index, brief if paper else project.functions[index].collapsed, list(project.functions[index].stages))
        for index in drawn_order(project)
    ]
    if unused := [stage_id for stage_id, count in users.items() if not count]:
        rows.append((None, False, unused))

    lanes: list[Lane] = []
    drawn: set[str] = set()
    are_backups = [function is not None and project.functions[function].backs_up is not None for function, _, _ in rows]
    for (function, folded, listed), is_backup, backup_follows in zip(
        rows, are_backups, [*are_backups[1:], False], strict=False
    ):
        ids, above = [s for s in listed if s not in drawn], tuple(s for s in listed if s in drawn)
        drawn.update(ids if paper and not brief else ())
        shapes = {
            s: _chip(stages[s], users[s] > 1) if folded else shape_of(stages[s], users[s] > 1, names) for s in ids
        }
        start = _FOLDED_TITLE if folded else _BACKUP_MARGIN if is_backup else _MARGIN
        parts = _wrapped(shapes, width, start, folded)
        for number, part in enumerate(parts):
            top = lanes[-1].rect.bottom() + (0 if lanes[-1].backup_follows else 2 if folded else 5) if lanes else 0
            lanes.append(_lane(function, folded, part, stages, QPointF(start, top)))
            lanes[-1].backup_follows = backup_follows
            lanes[-1].first, lanes[-1].continues = sum(map(len, parts[:number])), number < len(parts) - 1
            lanes[-1].drawn_above = () if number else above
        if above and not ids and not is_backup:
            lanes[-1].rect.setHeight(TITLE)
    widest = width or max((600, *(lane.rect.width() for lane in lanes)))
    for lane in lanes:
        lane.rect.setWidth(max(lane.rect.width(), widest))
    return Diagram(lanes, users)


def _wrapped(shapes: dict[str, Shape], width: float | None, start: float, folded: bool) -> list[dict[str, Shape]]:
    parts: list[dict[str, Shape]] = [{}]
    left, gap = start, _FOLDED_GAP if folded else GAP
    for stage_id, shape in shapes.items():
        if width and parts[-1] and left + shape.size.width() + _MARGIN > width:
            parts.append({})
            left = start
        parts[-1][stage_id] = shape
        left += shape.size.width() + gap
    return parts


def _lane(
    function: int | None, folded: bool, shapes: dict[str, Shape], stages: dict[str, Stage], corner: QPointF
) -> Lane:
    """`corner` is the left of its first stage, and its own top."""
    top = corner.y()
    above = max((shape.wire for shape in shapes.values()), default=_CHIP / 2 if folded else 30)
    below = max((shape.size.height() - shape.wire for shape in shapes.values()), default=_CHIP / 2 if folded else 30)
    wire, x, blocks = top + (2 if folded else TITLE) + above, corner.x(), []
    for stage_id, shape in shapes.items():
        blocks.append(PlacedStage(Place(function, stage_id), stages[stage_id], shape, QPointF(x, wire - shape.wire)))
        x += shape.size.width() + (_FOLDED_GAP if folded else GAP)
    bottom = wire + below + (2 if folded else STRIP)
    return Lane(function, QRectF(0, top, x - GAP + _MARGIN, bottom - top), folded, wire, blocks)
