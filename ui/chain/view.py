"""The diagram on screen: selection, zoom, drops and the keyboard."""

import json

from PySide6.QtCore import QEvent, QMimeData, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QResizeEvent,
    QShowEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView, QToolTip

from engine.editing.edits import Place
from engine.model import Component, InputError
from engine.wording.stages import place_text
from ui.chain import navigation, targets
from ui.chain.controller import Controller
from ui.chain.gestures import Canvas, Carry, Gesture, Marquee, Pan
from ui.chain.sketch import Sketch
from ui.drawing.diagram import Artist
from ui.drawing.geometry import lay_out, text_width
from ui.text import tip
from ui.theme import colours, drawing_font

COMPONENT_MIME = "application/x-msil-component"
_LEAST_ZOOM, _LEGIBLE_ZOOM, _ROOMY_ZOOM, _MOST_ZOOM = 0.02, 0.9, 1.25, 4.0
_USUAL_WIDTH = 1000
"""Of the drawing. It holds five two-channel stages in a row."""
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_Modifier = Qt.KeyboardModifier


def component_mime(component: Component) -> QMimeData:
    data = QMimeData()
    data.setData(COMPONENT_MIME, component.model_dump_json().encode())
    return data


class ChainView(Canvas):
    menu_wanted = Signal(QPoint)
    edit_wanted = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self.document, self.show_names = controller.document, True
        self._gesture: Gesture | None = None
        self._dragged: Component | None = None
        self._selected: list[tuple[QRectF, bool]] = []
        self._follows_width, self._room = True, 0
        self._sketch = Sketch()
        self.setScene(QGraphicsScene(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or fitting the width would oscillate
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self.setAcceptDrops(True)
        self.document.changed.connect(self.rebuild)
        self.document.result_changed.connect(self.viewport().update)
        self.document.opened.connect(self._start_over)
        controller.selection_changed.connect(self._follow_selection)

    def rebuild(self) -> None:
        """Lanes wrap to the view's width. The size of the drawing follows that width alone, so no edit changes it."""
        self._end_gesture()
        if not self.isVisible():
            return
        self._room = room = max(self.viewport().width() - 2, 200)
        zoom = min(max(room / _USUAL_WIDTH, _LEGIBLE_ZOOM), _ROOMY_ZOOM)
        self.diagram = lay_out(self.document.project, names=self.show_names, width=room / zoom - 16)
        self.setSceneRect(self.diagram.rect.adjusted(-8, -8, 8, 56))
        self._mark_selection()
        if self._follows_width:
            self._set_zoom(zoom)

    @property
    def artist(self) -> Artist:
        shares = result.stage_shares if (result := self.document.result) else {}
        return Artist(self.document.project, self.diagram, colours(), shares)

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        self._sketch.paint(painter, self.artist, QRectF(rect))

    def _start_over(self) -> None:
        self.fit_width()
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setValue(bar.minimum())

    def _mark_selection(self) -> None:
        """Each selected place, and with a dashed line the other uses of its stage."""
        selection = self.controller.selection
        chosen, stages = set(selection), {place.stage for place in selection}
        own = {(place.function, place.stage) for place in selection}
        blocks = list(self.diagram.blocks)
        self._selected = [
            (b.frame, False) for b in blocks if b.stage.id in stages and (b.place.function, b.stage.id) not in own
        ]
        self._selected += [(block.frame, True) for block in blocks if block.place in chosen]
        self._selected += [(self.diagram.rect_of(place), True) for place in selection if place.depth > 1]
        self._selected += [(lane.rect, True) for lane in self.diagram.lanes if Place(lane.function) in chosen]
        self.viewport().update()

    def _follow_selection(self) -> None:
        if not self.isVisible():
            return
        self._mark_selection()
        if place := self.controller.current:
            self.setAccessibleDescription(place_text(self.document.project, place))
            if not self._gesture:
                rect = self.diagram.rect_of(place)
                self.ensureVisible(rect if place.stage else QRectF(rect.left(), rect.top(), 100, rect.height()), 20, 30)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        accent, exposed = QColor(colours().accent), QRectF(rect).adjusted(-4, -4, 4, 4)
        for box, own in self._selected:
            if box.intersects(exposed):
                painter.setPen(
                    QPen(accent, 2.4 if own else 1.8, Qt.PenStyle.SolidLine if own else Qt.PenStyle.DashLine)
                )
                painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 5, 5)
        lit = QColor(colours().good)
        for light in (target.light for target in self.targets if target.light.intersects(exposed)):
            lit.setAlpha(170 if self.aimed and light is self.aimed.light else 45)
            painter.setPen(QPen(QColor(colours().good), 0.8, Qt.PenStyle.DashLine))
            painter.setBrush(lit)
            painter.drawRoundedRect(light, 3, 3)
        if self.aimed:
            self._draw_caption(painter, self.aimed)
        if not self.marquee.isNull():
            painter.setPen(QPen(accent, 0, Qt.PenStyle.DashLine))
            accent.setAlpha(30)
            painter.setBrush(accent)
            painter.drawRect(self.marquee)

    def _draw_caption(self, painter: QPainter, target: targets.Target) -> None:
        box = QRectF(0, max(target.light.top() - 22, -6), text_width(target.text, 12, True) + 14, 19)
        visible = self.mapToScene(self.viewport().rect()).boundingRect()
        box.moveLeft(
            max(visible.left(), min(target.light.center().x() - box.width() / 2, visible.right() - box.width()))
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours().good))
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(QColor(colours().paper))
        painter.setFont(drawing_font(12, True))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, target.text)

    # Zoom

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def _set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, _LEAST_ZOOM), _MOST_ZOOM)
        if abs(zoom - self.zoom) > 1e-6:
            self.setTransform(QTransform.fromScale(zoom, zoom))

    def zoom_by(self, factor: float, about: QPoint | None = None) -> None:
        about = self.viewport().rect().center() if about is None else about
        self._follows_width, fixed = False, self.mapToScene(about)
        self._set_zoom(self.zoom * factor)
        drift = self.mapFromScene(fixed) - about
        for bar, step in ((self.horizontalScrollBar(), drift.x()), (self.verticalScrollBar(), drift.y())):
            bar.setValue(bar.value() + step)

    def fit_all(self) -> None:
        self._follows_width, scene, room = False, self.sceneRect(), self.maximumViewportSize()
        self._set_zoom(min((room.width() - 2) / scene.width(), (room.height() - 2) / scene.height(), _ROOMY_ZOOM))

    def fit_width(self) -> None:
        """And keep doing so."""
        self._follows_width = True
        self.rebuild()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.viewport().width() - 2 != self._room:
            self.rebuild()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.rebuild()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & _Modifier.ControlModifier:
            self.zoom_by(1.0015 ** event.angleDelta().y(), event.position().toPoint())
        elif event.modifiers() & _Modifier.ShiftModifier:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - event.angleDelta().y())
        else:
            super().wheelEvent(event)

    # Drop targets

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self._dragged = None
        event.setAccepted(event.mimeData().hasFormat(COMPONENT_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent | QDropEvent) -> None:
        if not self._dragged:
            try:
                component = Component.checked(json.loads(bytes(event.mimeData().data(COMPONENT_MIME).data())))
            except (InputError, ValueError):
                event.ignore()
                return
            self._dragged = component
            self.offer(targets.for_component(self.diagram, self.document.project, component))
        self.aim(event.position().toPoint())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(self.aimed is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.offer([])

    def dropEvent(self, event: QDropEvent) -> None:
        self.dragMoveEvent(event)
        self.setFocus()
        self.drop()

    # Mouse and keys

    def _end_gesture(self) -> None:
        self._gesture, self._dragged, self.marquee = None, None, QRectF()
        self.viewport().unsetCursor()
        self.offer([])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point, left = self.mapToScene(event.position().toPoint()), event.button() == Qt.MouseButton.LeftButton
        place, lane, block = self.diagram.place_at(point), self.diagram.lane_at(point), self.diagram.block_at(point)
        if event.button() == Qt.MouseButton.MiddleButton or (left and event.modifiers() & _Modifier.AltModifier):
            self._gesture = Pan(self, event)
        elif left and lane and lane.function is not None and lane.toggle.contains(point):
            self.controller.toggle_collapsed(lane.function)
        elif left:
            carried = place if block or (lane and lane.title.contains(point)) else None
            on_voter = bool(block and block.is_on_voter(point))
            self._gesture = Carry(self, event, carried, on_voter) if carried else Marquee(self, event)
            if not event.modifiers() & (_Modifier.ControlModifier | _Modifier.ShiftModifier):
                self.controller.select([place] if place else [])
            elif carried:
                self.controller.toggle(carried)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture:
            self._gesture.move(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if gesture := self._gesture:
            gesture.release(event)
        self._end_gesture()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.mapToScene(event.position().toPoint())
        lane = self.diagram.lane_at(point)
        if lane and lane.toggle.contains(point):
            self.mousePressEvent(event)
        elif lane and lane.folded and self.diagram.block_at(point):
            self.controller.toggle_collapsed(lane.function)
        elif lane:
            self.edit_wanted.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            self.menu_wanted.emit(self.selection_point())
            return
        place = self.diagram.place_at(self.mapToScene(event.pos()))
        if place not in self.controller.selection:
            self.controller.select([place] if place else [])
        self.menu_wanted.emit(event.globalPos())

    def selection_point(self) -> QPoint:
        """Where a menu that the keyboard opens should appear."""
        place = self.controller.current
        return self.viewport().mapToGlobal(
            self.mapFromScene(self.diagram.rect_of(place).bottomLeft()) if place else QPoint(20, 20)
        )

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            place = self.diagram.place_at(self.mapToScene(event.pos()))
            QToolTip.showText(event.globalPos(), tip(place_text(self.document.project, place)) if place else "", self)
            return True
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, current = Qt.Key(event.key()), self.controller.current
        moved: Place | None
        if key == Qt.Key.Key_Escape and self._gesture:
            self._end_gesture()
        elif key in _ARROWS and (moved := navigation.stepped(self.diagram, current, *_ARROWS[key])):
            kept = self.controller.selection if event.modifiers() & _Modifier.ShiftModifier else []
            self.controller.select([*(place for place in kept if place != moved), moved])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and current:
            if self.diagram.lane_of(current).folded and current.stage:
                self.controller.toggle_collapsed(current.function)
            if (moved := navigation.inward(self.diagram, current)) == current:
                self.edit_wanted.emit()
            self.controller.select([moved])
        elif key == Qt.Key.Key_Escape and current:
            moved = navigation.outward(current)
            self.controller.select([moved] if moved else [])
        else:
            super().keyPressEvent(event)
