"""A drawing as an image or a file."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QIODevice, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

Drawing = tuple[QSizeF, Callable[[QPainter], None]]
"""A size, and a function that paints at that size."""


_MOST_PIXELS = 60e6


_LONGEST_SIDE = 32000


def to_image(drawing: Drawing) -> QImage:
    """At twice the size, as far as an image can hold that."""
    size, paint = drawing
    scale = min(
        2.0, (_MOST_PIXELS / (size.width() * size.height())) ** 0.5, _LONGEST_SIDE / max(size.width(), size.height())
    )
    image = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill(0xFFFFFFFF)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        paint(painter)
    return image


def picture_bytes(suffix: str, drawing: Drawing) -> bytes:
    """As SVG for ".svg", else as PNG."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if suffix.lower() == ".svg":
        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setSize(drawing[0].toSize())
        generator.setViewBox(QRectF(0, 0, drawing[0].width(), drawing[0].height()))
        with QPainter(generator) as painter:
            drawing[1](painter)
    else:
        to_image(drawing).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
