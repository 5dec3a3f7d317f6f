"""Paints lanes and stages. The editor, its exports and the report all draw through this."""

import math
from collections.abc import Container, Mapping

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from engine.editing.symbols import symbol_of
from engine.model import Device, Function, Project
from engine.model.chain import channel_letter
from engine.model.project import single_fault_stops
from engine.wording.labels import voting_name
from engine.wording.notation import format_number, format_percent
from ui.drawing.geometry import HEADER, STACK, Diagram, Lane, PlacedStage, Shape, tag_text, text_width
from ui.drawing.pictures import Drawing
from ui.drawing.symbols import draw_symbol
from ui.drawing.table_painter import wrapped
from ui.text import tr
from ui.theme import BODY, LIGHT, SMALL, Colours, drawing_font, tinted

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter
KEY_HEIGHT = 4 * 17
_RAIL = 5.0
"""The left of the line that leads from a function down to its backups."""


class Artist:
    """`shares` is each stage's share of the result. It is empty while there is no result. `changed` is the
    stages to mark as changed.
    """

    def __init__(
        self,
        project: Project,
        diagram: Diagram,
        colours: Colours,
        shares: Mapping[str, float],
        changed: Container[str] = (),
    ) -> None:
        self._changed = changed
        self.project, self.diagram, self.colours, self.shares = project, diagram, colours, shares
        self.components = project.components_by_id()
        self._largest = max(shares.values(), default=0.0) or 1.0
        self._by_name = {function.name: function for function in project.functions}

    def _is_counted(self, function: Function) -> bool:
        return function.included and (function.backs_up is None or self._by_name[function.backs_up].included)

    def _text(
        self,
        painter: QPainter,
        text: str,
        box: QRectF,
        align: Qt.AlignmentFlag,
        pixels: int = SMALL,
        *,
        bold: bool = False,
        colour: str = "",
    ) -> None:
        if not text:
            return
        font = drawing_font(pixels, bold)
        painter.setFont(font)
        painter.setPen(QColor(colour or self.colours.ink))
        text = QFontMetricsF(font).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, box.width() + 1)
        painter.drawText(box, int(align) | int(Qt.TextFlag.TextDontClip), text)

    def _box(
        self, painter: QPainter, box: QRectF, fill: QColor | str, edge: str, radius: float = 3, dashed: bool = False
    ) -> None:
        painter.setPen(QPen(QColor(edge), 1, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine))
        painter.setBrush(QColor(fill))
        painter.drawRoundedRect(box, radius, radius)
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _wire(
        self, painter: QPainter, *points: tuple[float, float], dotted: bool = False, dashed: bool = False
    ) -> None:
        style = Qt.PenStyle.DotLine if dotted else Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(self.colours.accent if dotted else self.colours.muted), 1.2, style))
        painter.drawPolyline([QPointF(*point) for point in points])

    def _triangle(self, painter: QPainter, colour: str, *points: tuple[float, float]) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon([QPointF(*point) for point in points])
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _arrow(self, painter: QPainter, x: float, y: float, way: int = 1, size: float = 5, colour: str = "") -> None:
        back = x - size * way
        self._triangle(painter, colour or self.colours.muted, (x, y), (back, y - size * 0.6), (back, y + size * 0.6))

    def lane(self, painter: QPainter, lane: Lane, *, foldable: bool = True) -> None:
        colours, title = self.colours, lane.title
        function = None if lane.function is None else self.project.functions[lane.function]
        counted = function is not None and self._is_counted(function)
        self._box(painter, lane.rect, colours.panel if counted else colours.paper, colours.line, 5, not counted)
        name = function.name if function else tr("Stages that no function uses")
        remark = tr("continued") if lane.continued else tr("left out") if function and not counted else ""
        if function and foldable:
            x, y = title.left() + 12, title.center().y()
            corners = (
                ((x - 3, y - 5), (x + 4, y), (x - 3, y + 5))
                if lane.folded
                else ((x - 5, y - 3), (x + 5, y - 3), (x, y + 4))
            )
            self._triangle(painter, colours.muted, *corners)
        box = title.adjusted(23 if function and foldable else 12, 0, 0, 0)
        if function:
            self._take_over(painter, lane, function)
        if function and function.backs_up and not remark:
            takeover = format_number(self._by_name[function.backs_up].takeover)
            remark = tr("backup, take-over {}").format(takeover) if lane.folded else tr("backup")
            remark = "" if name.lower().startswith(remark) else remark
        if lane.folded and remark:
            self._text(painter, remark, box.adjusted(0, 15, 0, 0), _LEFT, colour=colours.muted)
            box.adjust(0, 0, 0, -13)
        self._text(painter, name + (f" ({remark})" if remark and not lane.folded else ""), box, _LEFT, 12, bold=True)
        if lane.drawn_above:
            rest = box.adjusted(text_width(name + (f" ({remark})" if remark else ""), 12, True) + 14, 0, -10, 0)
            self._text(
                painter,
                tr("also uses {}, drawn above").format(", ".join(lane.drawn_above)),
                rest,
                _LEFT,
                colour=colours.accent,
            )
        if not lane.blocks and not lane.drawn_above:
            hint = (
                QRectF(title.right() + 8, title.top(), 400, title.height())
                if lane.folded
                else lane.rect.adjusted(14, 26, -14, -14)
            )
            self._text(
                painter, tr("Drag a component here to make the first stage."), hint, _CENTRE, 12, colour=colours.muted
            )
        elif function and lane.blocks:
            end = lane.blocks[-1].frame.right() + (11 if lane.continues else 0)
            self._wire(painter, (lane.blocks[0].frame.left() - 10 * lane.continued, lane.wire), (end, lane.wire))
            for x in [block.frame.left() for block in lane.blocks[not lane.continued :]] + (
                [end + 2] if lane.continues else []
            ):
                self._arrow(painter, x, lane.wire)

    def _take_over(self, painter: QPainter, lane: Lane, function: Function) -> None:
        """This lane's part of the dashed line from a function to its backups, with the switch on the way into each."""
        top, bottom, y = lane.rect.top(), lane.rect.bottom(), min(lane.wire, lane.rect.bottom() - 4)
        is_entry, turn = not lane.continued, _RAIL + 3 if lane.folded else 14.0
        if lane.backup_follows:
            start = [(turn, y), (_RAIL, y)] if is_entry and not function.backs_up else [(_RAIL, top)]
            self._wire(painter, *start, (_RAIL, bottom + 2), dashed=True)
        if not (function.backs_up and is_entry):
            return
        self._wire(painter, *([] if lane.backup_follows else [(_RAIL, top)]), (_RAIL, y), (turn, y), dashed=True)
        if not lane.folded:
            colours, box = self.colours, QRectF(turn + 4, y - 17, 68, 34)
            self._wire(painter, (turn, y), (box.right() + 18, y))
            self._arrow(painter, box.right() + 18, y)
            self._box(painter, box, tinted(colours.accent, 0.14, colours.paper), colours.accent, 9)
            self._text(painter, tr("take-over"), box.adjusted(0, 2, 0, -16), _CENTRE)
            chance = format_number(self._by_name[function.backs_up].takeover)
            self._text(painter, chance, box.adjusted(0, 16, 0, -2), _CENTRE, bold=True)

    def block(self, painter: QPainter, block: PlacedStage) -> None:
        self.frame(painter, block)
        self.contents(painter, block)

    def look_of_lane(self, lane: Lane) -> tuple[object, ...]:
        """All that `lane` depends on."""
        function = None if lane.function is None else self.project.functions[lane.function]
        backed_up = self._by_name.get(function.backs_up or "") if function else None
        frames = [block.frame for block in lane.blocks]
        return function, backed_up, lane.rect, lane.wire, lane.continues, lane.backup_follows, frames, self.colours

    def _share(self, block: PlacedStage) -> float | None:
        function = block.place.function
        return (
            self.shares.get(block.stage.id)
            if function is not None and self._is_counted(self.project.functions[function])
            else None
        )

    def look_of_frame(self, block: PlacedStage) -> tuple[object, ...]:
        """All that `frame` depends on, as finely as it shows."""
        share = self._share(block)
        shade = round((share or 0) / self._largest, 2)
        return block.shape, all(block.stage.channels), format_percent(share), shade, self.colours

    def look_of_contents(self, block: PlacedStage) -> tuple[object, ...]:
        """All that `contents` depends on. No result is among it."""
        components = [self.components[device.component] for channel in block.stage.channels for device in channel]
        stage = block.stage.id, block.stage.role, block.stage.voting, block.stage.channels
        return stage, block.shape, components, self.diagram.users[block.stage.id], self.colours

    def contents(self, painter: QPainter, block: PlacedStage) -> None:
        stage, width = block.stage, block.shape.size.width()
        painter.save()
        painter.translate(block.origin)
        if block.shape.channels:
            self._heading(painter, block, QRectF(6, 0, width - 54, HEADER))
            self._channels(painter, block)
        else:
            if device := next(iter(stage.channels[0][-1:]), None):
                symbol = symbol_of(self.components[device.component], stage.role)
                draw_symbol(painter, symbol, QRectF(5, 7, 17, 17), self.colours.ink)
            self._heading(painter, block, QRectF(27, 1, width - 30, 15))
            self._text(painter, voting_name(stage.voting), QRectF(27, 16, width - 31, 14), _LEFT)
        painter.restore()

    def frame(self, painter: QPainter, block: PlacedStage) -> None:
        stage, shape, colours = block.stage, block.shape, self.colours
        share = self._share(block)
        shade = tinted(colours.accent, 0.04 + 0.36 * share / self._largest if share else 0, colours.paper)
        frame = shape.frame
        painter.save()
        painter.translate(block.origin)
        edge = colours.muted if all(stage.channels) else colours.bad
        self._box(painter, frame, colours.paper if shape.channels else shade, edge, 4)
        if shape.channels:
            painter.fillRect(QRectF(1, 1.5, frame.width() - 2, HEADER - 1.5), shade)
            top = QRectF(6, 0, frame.width() - 11, HEADER)
            self._text(painter, format_percent(share) if share is not None else "", top, _RIGHT)
        else:
            bottom = QRectF(27, 16, frame.width() - 31, 14)
            self._text(
                painter,
                format_percent(share) if share is not None else "" if all(stage.channels) else tr("empty"),
                bottom,
                _RIGHT,
            )
        if stage.id in self._changed:
            painter.setPen(QPen(QColor(colours.accent), 2.6))
            painter.drawRoundedRect(frame.adjusted(-1, -1, 1, 1), 5, 5)
            flag = QRectF(frame.right() - 50, frame.bottom() + (1 if shape.channels else -1.5), 50, 11)
            self._box(painter, flag, colours.accent, colours.accent, 2)
            self._text(painter, tr("changed"), flag, _CENTRE, 9, bold=True, colour=colours.paper)
        painter.restore()

    def _heading(self, painter: QPainter, block: PlacedStage, box: QRectF) -> None:
        users, single = self.diagram.users[block.stage.id], single_fault_stops(block.stage, self.components)
        name = QRectF(box)
        name.setWidth(min(text_width(block.stage.id, bold=True), box.width() - 14 - (36 if users > 1 else 0)))
        self._text(painter, block.stage.id, name, _LEFT, BODY, bold=True)
        x, y = name.right() + 3, box.center().y()
        if single:
            self._single_point(painter, x, y)
            x += 14
        if users > 1:
            self._link(painter, x + 1, y)
            self._text(painter, str(users), QRectF(x + 18, box.top(), 27, box.height()), _LEFT)

    def _single_point(self, painter: QPainter, x: float, y: float) -> None:
        self._triangle(painter, self.colours.bad, (x, y + 5.5), (x + 12, y + 5.5), (x + 6, y - 6))
        painter.setPen(QPen(QColor(self.colours.paper), 1.4, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        painter.drawLines([QLineF(x + 6, y - 2, x + 6, y + 2), QLineF(x + 6, y + 3, x + 6, y + 4.4)])

    def _link(self, painter: QPainter, x: float, y: float) -> None:
        painter.setPen(QPen(QColor(self.colours.accent), 1.3))
        for left in (x, x + 6):
            painter.drawRoundedRect(QRectF(left, y - 3, 9.5, 6), 3, 3)

    def _channels(self, painter: QPainter, block: PlacedStage) -> None:
        stage, shape, colours = block.stage, block.shape, self.colours
        voter, wire = shape.voter, shape.wire
        self._wire(painter, (0, wire), (6, wire))
        self._wire(painter, (voter.right(), wire), (shape.size.width(), wire))
        for c, box in enumerate(shape.channels):
            y = box.center().y()
            into = voter.center().x()
            waits = stage.rule.standby and c > 0
            self._wire(painter, (6, wire), (6, y), (into, y), (into, wire), dashed=waits)
            if stage.rule.is_group:
                self._text(painter, f"{stage.rule.channels} ×", QRectF(3, y - 15, 25, 13), _CENTRE, bold=True)
            elif stage.rule.redundant:
                self._text(
                    painter, channel_letter(c), QRectF(8, y - 14, 11, 13), _CENTRE, bold=True, colour=colours.muted
                )
        for c, box in enumerate(shape.diagnostics):
            x = box.center().x()
            self._wire(painter, (x, wire), (x, shape.channels[c].center().y()), dotted=True)
            if c:
                first = shape.diagnostics[0]
                self._wire(painter, (box.right(), wire), (voter.left(), wire), dotted=True)
                self._wire(painter, (first.right(), wire), (box.left(), wire))
                self._arrow(painter, first.right(), wire, -1, 4.5, colours.accent)
                self._arrow(painter, box.left(), wire, 1, 4.5, colours.accent)
            self._box(painter, box, colours.paper, colours.accent, 2)
            self._text(painter, f"D{channel_letter(c).lower()}", box, _CENTRE, 9, colour=colours.accent)
        for channel, box, tiles in zip(stage.drawn_channels, shape.channels, shape.tiles, strict=True):
            if not channel:
                self._box(painter, box, colours.paper, colours.bad, dashed=True)
                self._text(painter, tr("empty"), box, _CENTRE, colour=colours.bad)
            for device, tile in zip(channel, tiles, strict=True):
                self._device(painter, block, device, tile)
        self._box(painter, voter, tinted(colours.accent, 0.14, colours.paper), colours.accent, 9)
        if stage.rule.standby:
            self._change_over(painter, shape)
        else:
            self._text(painter, voting_name(stage.voting), voter, _CENTRE, bold=stage.rule.redundant)

    def _change_over(self, painter: QPainter, shape: Shape) -> None:
        """A switch whose blade rests on the contact of the channel on duty."""
        duty, spare = shape.channels
        self._text(painter, tr("duty"), QRectF(duty.left(), duty.bottom(), duty.width(), 11), _CENTRE, 9)
        self._text(painter, tr("spare"), QRectF(spare.left(), spare.top() - 12, spare.width(), 11), _CENTRE, 9)
        x, y = shape.voter.center().x(), shape.wire
        painter.setPen(QPen(QColor(self.colours.ink), 1.4))
        for side in (-1, 1):
            painter.drawLine(QLineF(x, y + 11 * side, x, y + 7 * side))
            painter.drawEllipse(QPointF(x, y + 5.5 * side), 1.6, 1.6)
        painter.drawPolyline([QPointF(x - 3, y - 6), QPointF(x + 13, y), QPointF(shape.voter.right(), y)])

    def _device(self, painter: QPainter, block: PlacedStage, device: Device, tile: QRectF) -> None:
        colours, component = self.colours, self.components[device.component]
        for offset in (STACK, STACK / 2, 0) if block.stage.rule.is_group else (0,):
            self._box(painter, tile.translated(offset, offset), colours.panel, colours.muted)
        tags = tag_text(block.stage, device)
        count = f"×{device.quantity}" if device.quantity > 1 else ""
        symbol = symbol_of(component, block.stage.role)
        if tile.height() < 50:
            left = tile.center().x() - 9.5 - (text_width(count, SMALL) / 2 + 1 if count else 0)
            draw_symbol(painter, symbol, QRectF(left, tile.top() + 3.5, 19, 19), colours.ink)
            self._text(painter, count, QRectF(left + 21, tile.top() + 6, 70, 14), _LEFT)
            self._text(painter, tags, QRectF(tile.left() + 2, tile.bottom() - 14, tile.width() - 4, 13), _CENTRE)
            return
        draw_symbol(painter, symbol, QRectF(tile.left() + 4, tile.top() + 3, 18, 18), colours.ink)
        tag = QRectF(tile.left() + 26, tile.top() + 4, tile.width() - 28, 16)
        self._text(painter, f"{tags} {count}", tag, _LEFT)
        lines = wrapped(component.name[:200].replace("/", "/ "), drawing_font(SMALL), tile.width() - 6)
        # A name begins with its maker and ends with what the part is, so a long one loses its middle.
        for number, line in enumerate(lines if len(lines) < 4 else [f"{lines[0]}…", *lines[-2:]]):
            self._text(
                painter, line, QRectF(tile.left() + 3, tile.top() + 23 + 12 * number, tile.width() - 6, 12), _LEFT
            )

    def key(self, painter: QPainter, left: float, top: float, width: float) -> None:
        colours, y = self.colours, top + 8
        self._single_point(painter, left + 5, y)
        self._link(painter, left + 3, y + 17)
        self._box(painter, QRectF(left, y + 28, 22, 13), colours.paper, colours.accent, 2)
        self._text(painter, "Da", QRectF(left, y + 28, 22, 13), _CENTRE, 9, colour=colours.accent)
        painter.fillRect(QRectF(left, y + 45, 22, 13), tinted(colours.accent, 0.4, colours.paper))
        texts = (
            "One fault alone can stop it",
            "Shared by that many functions",
            "Diagnostics, cross-linked",
            "Share of the risk",
        )
        for number, text in enumerate(texts):
            self._text(painter, tr(text), QRectF(left + 29, top + 17 * number, width - 29, 17), _LEFT, BODY)

    def lane_with_blocks(self, painter: QPainter, lane: Lane) -> None:
        self.lane(painter, lane, foldable=False)
        for block in lane.blocks:
            self.block(painter, block)


def diagram_drawing(project: Project, diagram: Diagram, shares: Mapping[str, float]) -> Drawing:
    """The whole diagram and its key, on white."""
    artist, rect = Artist(project, diagram, LIGHT, shares), diagram.rect
    size = QSizeF(math.ceil(rect.width()) + 20, math.ceil(rect.height()) + KEY_HEIGHT + 28)

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(QPointF(0, 0), size), QColor(LIGHT.paper))
        painter.translate(10, 10)
        for lane in diagram.lanes:
            artist.lane_with_blocks(painter, lane)
        artist.key(painter, 4, rect.bottom() + 8, 400)

    return size, paint


def draw_key(painter: QPainter, box: QRectF, colours: Colours) -> None:
    Artist(Project(), Diagram([], {}), colours, {}).key(painter, box.left(), box.top(), box.width())
