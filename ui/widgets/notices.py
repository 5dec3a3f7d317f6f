"""Text that must be seen: a line that never widens the window, a banner, sentences, and a page's answer."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QSizePolicy, QTextBrowser, QWidget

from engine.studies.assessment import State
from ui.state.document import Message
from ui.text import escaped, label, sized
from ui.theme import BODY, LEAD, SPACE, STATE_ICONS, TIGHT, colours, tinted
from ui.widgets.builders import row

Line = str | Message


class ShortLabel(QLabel):
    """One line, which ends in "…" where there is no room for it. With a state, it has that state's colour."""

    def __init__(self, *, bold: bool = False, size: int = BODY, room_for: str = "") -> None:
        """With `room_for`, it is always as wide as that text."""
        super().__init__()
        self.state: State | None = None
        self.is_struck = False
        self.setFont(sized(self.font(), size, bold))
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        if room_for:
            self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
            self.setFixedWidth(self.fontMetrics().horizontalAdvance(room_for) + 2)

    def say(self, text: str, state: State | None = None) -> None:
        self.state = state
        self.setText(text)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QColor(colours().of(self.state) if self.state and self.isEnabled() else colours().muted))
            (font := self.font()).setStrikeOut(self.is_struck)
            painter.setFont(font)
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Banner(QWidget):
    """A warning with buttons. It is hidden while it has no text."""

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.words, self.buttons = label(wrap=True), buttons
        self.setLayout(row((self.words, 1), *buttons, margin=SPACE))
        self.hide()

    def say(self, text: str) -> None:
        self.words.setText(text and f"⚠ {text}")
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tinted(colours().caution, 0.2, colours().paper))


class Sentences(QTextBrowser):
    """Plain text that can be selected. What has no room is scrolled to, never cut."""

    def __init__(self, name: str, lines: int = 0) -> None:
        """With `lines`, it is always as high as so many of them."""
        super().__init__()
        if lines:
            self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + TIGHT + 2)
        self._html: Callable[[], str] = str
        self._links: list[Callable[[], object]] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)
        self.document().setDocumentMargin(1)
        self.setAccessibleName(name)
        self.setOpenLinks(False)
        self.anchorClicked.connect(lambda link: self._links[int(link.toString())]())

    def say(self, *paragraphs: str) -> None:
        self.say_parts([("", paragraphs)], bullets=False)

    def say_parts(self, parts: Iterable[tuple[str, Iterable[Line]]], *, bullets: bool = True) -> None:
        """Lists, each under its title. Empty lines and lists are left out."""
        self._links, html = [], ""
        for title, lines in parts:
            if items := [self._line(line) for line in lines if line]:
                html += f'<p style="margin:{SPACE}px 0 2px 0"><b>{escaped(title)}</b></p>' if title else ""
                indent = "margin-left:12px; text-indent:-12px" if bullets else ""
                html += "".join(
                    f'<p style="margin:0 0 {TIGHT}px 0; {indent}">{"•&nbsp;" if bullets else ""}{x}</p>' for x in items
                )
        self._show(lambda: html)

    def _line(self, line: Line) -> str:
        if isinstance(line, str):
            return escaped(line)
        self._links.append(line.follow)
        return f'{escaped(line.text)} <a href="{len(self._links) - 1}">{escaped(line.edit) or "Go&nbsp;there"}</a>'

    def _show(self, html: Callable[[], str]) -> None:
        self._html, scrolled = html, self.verticalScrollBar().value()
        self.setHtml(html())
        self.verticalScrollBar().setValue(scrolled)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.StyleChange, QEvent.Type.EnabledChange) and hasattr(self, "_html"):
            self._show(self._html)
        super().changeEvent(event)


class Answer(Sentences):
    """What a page begins with: one large sentence, and so many lines under it. Its height never changes."""

    def __init__(self, lines: int = 1) -> None:
        super().__init__("Answer")
        self.setFixedHeight(round((LEAD / BODY + lines) * self.fontMetrics().lineSpacing()) + SPACE)

    def tell(self, lead: str, details: Sequence[str] = (), state: State = "open") -> None:
        def html() -> str:
            points, theme = sized(self.font(), LEAD).pointSizeF(), colours()
            colour = theme.of(state) if self.isEnabled() else theme.muted
            return (
                f'<div style="font-size:{points:.1f}pt; color:{colour}">{STATE_ICONS[state]}{escaped(lead)}</div>'
                f'<div style="margin-top:2px; color:{theme.muted}">{escaped(" ".join(filter(None, details)))}</div>'
            )

        self._show(html)
