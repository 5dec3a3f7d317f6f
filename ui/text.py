"""Text on screen. Qt takes anything that looks like HTML as HTML, so users' text goes through these."""

import html
import re

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QLabel

from ui.theme import BODY


def tr(text: str) -> str:
    return QCoreApplication.translate("", text)


def escaped(text: str) -> str:
    return html.escape(text).replace("\n", "<br>")


def tip(text: str) -> str:
    """A tooltip that shows `text` literally, and wraps."""
    return f"<qt>{escaped(text)}</qt>" if text else ""


def breakable(text: str) -> str:
    """Lets a label wrap within a very long word, such as a file's name."""
    return re.sub(r"\S{20}(?=\S{5})", "\\g<0>\u200b", text)


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def sized(font: QFont, size: int, bold: bool = False) -> QFont:
    """The same at one of the theme's type sizes."""
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * size / BODY)
    return font


def label(text: str = "", *, wrap: bool = False, bold: bool = False, muted: bool = False, size: int = BODY) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if bold or size != BODY:
        widget.setFont(sized(widget.font(), size, bold))
    if muted:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return widget
