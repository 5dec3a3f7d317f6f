"""What the window shows before a project is open."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QLabel, QVBoxLayout, QWidget

import resources
from ui.shell.project_files import ProjectFiles, recent_files
from ui.text import label, tip, tr
from ui.theme import LEAD, TITLE, WIDE, colours, icon
from ui.widgets.builders import column, panel, row, scrolling
from ui.widgets.dialogs import APP_NAME


class Card(QAbstractButton):
    """A button with a title and a line under it."""

    def __init__(self, title: str, line: str, slot: Callable[[], object]) -> None:
        super().__init__()
        self.title, self._line = title, line
        self.setAccessibleName(title)
        self.setToolTip(tip(line))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedHeight(2 * self.fontMetrics().height() + 22)
        self.clicked.connect(lambda: slot())

    def sizeHint(self) -> QSize:
        return QSize(300, self.height())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, active = colours(), self.hasFocus() or self.underMouse()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.accent if active else theme.line), 2 if self.hasFocus() else 1))
            painter.setBrush(QColor(theme.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 6, 6)
            box, font = self.rect().adjusted(12, 9, -10, -9), self.font()
            for text, bold, colour, side in (
                (self.title, True, theme.accent, Qt.AlignmentFlag.AlignTop),
                (self._line, False, theme.muted, Qt.AlignmentFlag.AlignBottom),
            ):
                font.setBold(bold)
                painter.setFont(font)
                painter.setPen(QColor(colour))
                painter.drawText(
                    box, side, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, box.width())
                )


class StartPage(QWidget):
    def __init__(self, files: ProjectFiles, import_sheet: Callable[[], object], tutorial: Callable[[], object]) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(icon("app").pixmap(64, 64))
        pitch = label(
            tr("Will equipment that was stored for months work for the few days that it is needed?"),
            size=LEAD,
            muted=True,
        )
        begin = [
            Card(tr("New project"), tr("Say how it is used, then pick its parts."), files.new),
            Card(
                tr("New two-channel chain"),
                tr("1oo2D from sensors to actuators, to fill in."),
                partial(files.new, "1oo2D"),
            ),
            Card(tr("Open…"), tr("A project, or an exported workbook."), files.open),
            Card(tr("Import a supplier's sheet…"), tr("Rates from Excel, CSV, a PDF or a VDMA library."), import_sheet),
            Card(tr("Ten-minute tutorial"), tr("From a sheet to a report that can be signed."), tutorial),
        ]
        examples = [Card(tr(e.title), tr(e.summary), partial(files.open_example, e.name)) for e in resources.EXAMPLES]
        recent: list[QWidget] = [
            Card(path.name, str(path.parent), partial(files.open, path)) for path in recent_files()[:5]
        ]

        def listed(title: str, cards: Sequence[QWidget]) -> QVBoxLayout:
            return column(label(title, size=LEAD), *cards, None)

        recent = recent or [label(tr("Projects that you open or save appear here."), muted=True, wrap=True)]
        lists = row(
            (listed(tr("Start"), begin), 4),
            (listed(tr("Examples"), examples), 5),
            (listed(tr("Recent"), recent), 4),
            spacing=WIDE,
        )
        page = panel(
            column(
                row(picture, column(label(APP_NAME, bold=True, size=TITLE), pitch, spacing=0), None, spacing=WIDE),
                lists,
                spacing=2 * WIDE,
            )
        )
        page.setMaximumWidth(1150)
        self.setLayout(column(scrolling(panel(column(None, row(None, (page, 100), None), None, None, margin=WIDE)))))
        self.setFocusProxy(begin[0])
