"""Small builders for layouts, buttons and actions."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ui.state.settings import settings
from ui.state.tasks import Runner
from ui.text import tip, tr
from ui.theme import SPACE, TIGHT, WIDE, colours
from ui.widgets.pending import note_refusal, run_command

_Box = TypeVar("_Box", bound=QBoxLayout)
Part = QWidget | QLayout | None | tuple[QWidget | QLayout, int]
"""None is a stretch; a pair gives a stretch factor."""


def _filled(layout: _Box, parts: Iterable[Part], margin: int, spacing: int) -> _Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


def row(*parts: Part, margin: int = 0, spacing: int = SPACE) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = SPACE) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def panel(layout: QLayout, look: str = "") -> QWidget:
    """`look` is a name from the theme's style sheet, such as "side"."""
    widget = QWidget(objectName=look)  # type: ignore[call-arg]
    widget.setLayout(layout)
    return widget


def overlaid(below: QWidget, above: QWidget, where: Qt.AlignmentFlag) -> QWidget:
    """`above` floats over `below`, so that nothing moves when it comes and goes."""
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.addWidget(below, 0, 0)
    grid.addWidget(above, 0, 0, where)
    return panel(grid)


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    area.viewport().setAutoFillBackground(False)
    widget.setAutoFillBackground(False)
    return area


def splitter(
    parts: Sequence[tuple[QWidget, int]], grows: int, *, vertical: bool = False, remember: str = ""
) -> QSplitter:
    """Each part with its starting size. The one at index `grows` takes any change in size.

    Where the user drags it is kept under the name `remember`.
    """
    widget = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    for part, _ in parts:
        widget.addWidget(part)
    widget.setStretchFactor(grows, 1)
    widget.setCollapsible(grows, False)
    widget.setSizes([size for _, size in parts])
    if remember:
        if isinstance(state := settings().value(f"splitters/{remember}"), QByteArray):
            widget.restoreState(state)
        widget.splitterMoved.connect(lambda: settings().setValue(f"splitters/{remember}", widget.saveState()))
    return widget


def button(text: str, slot: Callable[[], object], hint: str = "", *, primary: bool = False) -> QPushButton:
    """The `primary` one is the likely next step."""
    widget = QPushButton(text)
    widget.setObjectName("primary" if primary else "")
    widget.setAutoDefault(False)
    widget.setToolTip(tip(hint))
    widget.clicked.connect(lambda: run_command(slot, widget.isEnabled))
    return widget


def toggle(text: str, slot: Callable[[], object], hint: str = "") -> QPushButton:
    """A flat button that stays down."""
    widget = button(text, slot, hint)
    widget.setFlat(True)
    widget.setCheckable(True)
    return widget


def action(
    owner: QWidget,
    text: str,
    slot: Callable[[], object],
    keys: str | QKeySequence.StandardKey | Sequence[str] = (),
    hint: str = "",
    *,
    local: bool = False,
) -> QAction:
    """With `local`, the keys work only while the focus is within `owner`."""
    made = QAction(text, owner)
    if isinstance(keys, QKeySequence.StandardKey):
        made.setShortcuts(keys)
    else:
        made.setShortcuts([QKeySequence(each) for each in ([keys] if isinstance(keys, str) else keys)])
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(tip((hint or text.replace("&", "").rstrip("…")) + (f" ({shortcut})" if shortcut else "")))
    made.setShortcutVisibleInContextMenu(True)
    if local:
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    made.triggered.connect(lambda: run_command(slot, made.isEnabled))
    owner.addAction(made)
    return made


def fill_menu(menu: QMenu, items: Iterable[QAction | QMenu | None]) -> QMenu:
    """None is a separator."""
    for item in items:
        if item is None:
            menu.addSeparator()
        elif isinstance(item, QMenu):
            menu.addMenu(item)
        else:
            menu.addAction(item)
    return menu


def tool_button(source: QAction | QMenu) -> QToolButton:
    widget = QToolButton()
    if isinstance(source, QMenu):
        widget.setText(f"{source.title().replace('&', '')} ▾".strip())
        widget.setMenu(source)
        widget.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    else:
        widget.setDefaultAction(source)
    return widget


def tool_row(*groups: Sequence[QAction | QMenu]) -> QHBoxLayout:
    return row(*(row(*map(tool_button, group), spacing=TIGHT) for group in groups), None, spacing=WIDE)


class Choice(QComboBox):
    """A drop-down of values with names. `chosen` fires for the user's choice only."""

    chosen = Signal(object)

    def __init__(self, options: Iterable[tuple[Any, str]] = (), hint: str = "", *, narrow: bool = False) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setToolTip(tip(hint))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(30)
        if narrow:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.setMinimumContentsLength(6)
        else:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.set_options(options)
        self.activated.connect(lambda _: self.chosen.emit(self.value))

    def set_options(self, options: Iterable[tuple[Any, str]]) -> None:
        pairs = list(options)
        self.clear()
        self._values = [value for value, _ in pairs]
        self.addItems([name for _, name in pairs])
        self.view().setMinimumWidth(min(480, self.view().sizeHintForColumn(0) + 30))

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def show_value(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def choose(self, value: object) -> None:
        """As the user would."""
        self.setCurrentIndex(self._values.index(value))
        self.chosen.emit(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must not change an input on the way


def check_box(text: str, hint: str = "") -> QCheckBox:
    return QCheckBox(text, toolTip=tip(hint))  # type: ignore[call-overload]


class ErrorLabel(QLabel):
    """It keeps room for so many lines while it has no text, so that an error moves nothing."""

    def __init__(self, lines: int = 1) -> None:
        super().__init__()
        self._error = self._hint = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 2)
        self.setTextFormat(Qt.TextFormat.PlainText)

    def report(self, text: str) -> None:
        self._error = f"⚠ {text[:1].upper()}{text[1:]}" if text else ""
        self.hint(self._hint)
        if text:
            note_refusal()

    def hint(self, text: str) -> None:
        """What it says while there is no error."""
        self._hint = text
        self.setText(self._error or text)
        self.setToolTip(tip(self.text()))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QColor(colours().bad if self._error else colours().muted))
            painter.drawText(self.rect(), Qt.TextFlag.TextWordWrap, self.text())


class BusyBar(QWidget):
    """Progress and Cancel for a runner. It appears once the work has gone on long enough to report progress."""

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._bar = QProgressBar()
        self._bar.setRange(0, 1000)
        self._bar.setTextVisible(False)
        self._bar.setFixedSize(140, 14)
        self.cancel = button(tr("Cancel"), runner.cancel)
        self.setLayout(row(self._bar, self.cancel))
        self.hide()
        runner.progressed.connect(self._advance)
        runner.busy_changed.connect(self._end)

    def _advance(self, share: float) -> None:
        self._bar.setValue(round(share * 1000))
        self.show()

    def _end(self, _busy: bool) -> None:
        self.hide()
