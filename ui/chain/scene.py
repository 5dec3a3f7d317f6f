"""The scene mirrors the project: an item for each lane and for each use of a stage."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene, QStyleOptionGraphicsItem, QWidget

from engine.editing.edits import Place
from ui.drawing.diagram import Artist
from ui.drawing.geometry import Diagram, Lane, PlacedStage


class _LaneItem(QGraphicsItem):
    def __init__(self, owner: "ChainScene", lane: Lane) -> None:
        super().__init__()
        self._owner, self._lane = owner, lane
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemUsesExtendedStyleOption)

    def boundingRect(self) -> QRectF:
        return self._lane.rect.adjusted(-1, -1, 1, 1)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        self._owner.artist.lane(painter, self._lane, within=option.exposedRect)


class _BlockItem(QGraphicsItem):
    """One layer of a stage, kept as a picture until it is updated."""

    def __init__(self, block: PlacedStage, draw: Callable[[QPainter, PlacedStage], None], layer: int) -> None:
        super().__init__()
        self._draw, self._block, self._bounds = draw, block, block.frame.adjusted(-1, -1, 1, 1)
        self.setZValue(layer)
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        self._draw(painter, self._block)


class ChainScene(QGraphicsScene):
    artist: Artist

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._items: list[QGraphicsItem] = []
        self._mirrored: Diagram | None = None
        self._contents: dict[Place, tuple[object, QGraphicsItem]] = {}
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)

    def mirror(self, artist: Artist, *, seen: bool = True) -> None:
        """Items wait until they are seen. With the same diagram, as when only the result has changed, they stay."""
        self.artist = artist
        self.setSceneRect(artist.diagram.rect.adjusted(-8, -8, 8, 56))
        if not seen:
            return
        same, self._mirrored = artist.diagram is self._mirrored, artist.diagram
        self._mirror_contents()
        if same:
            for item in self._items:
                item.update()
            return
        for item in self._items:
            self.removeItem(item)
        diagram = artist.diagram
        self._items = [
            *(_LaneItem(self, lane) for lane in diagram.lanes),
            *(_BlockItem(block, self._draw_frame, 1) for block in diagram.blocks),
        ]
        for item in self._items:
            self.addItem(item)

    def _mirror_contents(self) -> None:
        """Devices take the longest to paint, so those of a stage that looks the same keep their picture."""
        before, self._contents = self._contents, {}
        for block in self.artist.diagram.blocks:
            look = self.artist.look_of_contents(block)
            if block.place in before and before[block.place][0] == look:
                self._contents[block.place] = before.pop(block.place)
            else:
                self._contents[block.place] = look, _BlockItem(block, self.artist.contents, 2)
                self.addItem(self._contents[block.place][1])
        for _, item in before.values():
            self.removeItem(item)

    def _draw_frame(self, painter: QPainter, block: PlacedStage) -> None:
        self.artist.frame(painter, block)
