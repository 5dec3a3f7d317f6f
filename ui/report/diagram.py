"""The chain on paper."""

from collections.abc import Container, Mapping
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.model import Project
from ui.drawing.diagram import KEY_HEIGHT, Artist
from ui.drawing.geometry import Lane, lay_out
from ui.report.flow import Block, Flow
from ui.theme import LIGHT

_SCALE, _BRIEF_SCALE = 0.8, 0.66


def diagram_blocks(
    flow: Flow, project: Project, shares: Mapping[str, float], changed: Container[str] = (), *, brief: bool = False
) -> list[Block]:
    """With `shares` comes the key, which explains them."""
    diagram = lay_out(
        project, names=True, width=flow.width / (_BRIEF_SCALE if brief else _SCALE), paper=True, brief=brief
    )
    artist = Artist(project, diagram, LIGHT, shares, changed)

    def draw(lane: Lane, scale: float, painter: QPainter, box: QRectF) -> None:
        painter.translate(box.topLeft())
        painter.scale(scale, scale)
        painter.translate(-lane.rect.topLeft())
        artist.lane_with_blocks(painter, lane)

    blocks = (
        [Block(KEY_HEIGHT + 6, lambda painter, box: artist.key(painter, box.left(), box.top(), box.width()), True)]
        if shares
        else []
    )
    for lane in diagram.lanes:
        scale = flow.width / lane.rect.width()  # smaller only where one stage alone is wider than the page
        gap = 0 if lane.backup_follows else 2 if lane.continues else 5
        blocks.append(Block(lane.rect.height() * scale + gap, partial(draw, lane, scale), gap < 5))
    return blocks if diagram.lanes else []
