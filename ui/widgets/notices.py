"""Text that must be seen: a line that never widens the window, a banner, and a page of sentences."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QSizePolicy, QTextBrowser, QWidget

from ui.drawing.theme import colours, tinted
from ui.text import escaped, label
from ui.widgets.builders import row


class ShortLabel(QLabel):
    """One line, which ends in "…" where there is no room for it."""

    def __init__(self, *, bold: bool = False) -> None:
        super().__init__()
        font = self.font()
        font.setBold(bold)
        self.setFont(font)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Banner(QWidget):
    """A warning with buttons. It is hidden while it has no text."""

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.words, self.buttons = label(wrap=True), buttons
        self.setLayout(row((self.words, 1), *buttons, margin=5))
        self.hide()

    def say(self, text: str) -> None:
        self.words.setText(text and f"⚠ {text}")
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tinted(colours().caution, 0.2, colours().paper))


class Sentences(QTextBrowser):
    """Paragraphs of plain text, which can be selected."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(name)

    def say(self, *paragraphs: str | tuple[str, str]) -> None:
        """A pair is a bold lead and what follows it. Empty ones are left out."""
        pairs = (("", each) if isinstance(each, str) else each for each in paragraphs)
        lines = (f"<b>{escaped(lead)}</b> {escaped(rest)}" for lead, rest in pairs if lead or rest)
        self.setHtml("".join(f'<p style="margin:0 0 5px 0">{line}</p>' for line in lines))

    def say_parts(self, parts: Iterable[tuple[str, Iterable[str]]]) -> None:
        """Lists, each under its title."""
        self.say(*(each for title, lines in parts for each in ((title, ""), "\n".join(f"• {line}" for line in lines))))
