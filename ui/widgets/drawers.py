"""Detail that unfolds from the foot of a page."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from ui.text import menu_text
from ui.theme import SPACE, TIGHT
from ui.widgets.builders import column, panel, row, scrolling, splitter, toggle


class Drawer(NamedTuple):
    title: str
    content: QWidget
    share: float = 0.45
    """Of the page's height, when it is first opened."""
    needs_result: bool = True
    """False for what works by itself, such as an editor or another study."""


class Drawers(QWidget):
    """One opens at a time, above the row of their buttons, so those stay under the pointer."""

    def __init__(self, top: QWidget, drawers: dict[str, Drawer]) -> None:
        super().__init__()
        self.drawers, self.current, self._stack = drawers, "", QStackedWidget()
        self.buttons: dict[str, QPushButton] = {key: toggle("", partial(self._toggle, key)) for key in drawers}
        for drawer in drawers.values():
            self._stack.addWidget(drawer.content)
        self._holder = panel(column(self._stack, margin=SPACE), "floating")
        self._parts = splitter([(scrolling(top) if drawers else top, 1), (self._holder, 1)], grows=0, vertical=True)
        self.bar = row(*self.buttons.values(), None, spacing=TIGHT)
        """The row of buttons. It has room on the right for a page's options."""
        self.setLayout(column((self._parts, 1), self.bar, spacing=TIGHT))
        self.open("")

    def _toggle(self, key: str) -> None:
        self.open("" if key == self.current else key)

    def open(self, key: str) -> None:
        """With no key, close the one that is open."""
        self.current = key
        for name, each in self.buttons.items():
            each.setChecked(name == key)
            each.setText(f"{'▼' if name == key else '▲'} {menu_text(self.drawers[name].title)}")
        self._holder.setVisible(bool(key))
        if drawer := self.drawers.get(key):
            self._stack.setCurrentWidget(drawer.content)
            self._parts.setSizes([round(self._parts.height() * share) for share in (1 - drawer.share, drawer.share)])

    def offer(self, key: str, wanted: bool) -> None:
        self.buttons[key].setVisible(wanted)
        if key == self.current and not wanted:
            self.open("")

    def follow_result(self, *, exists: bool, is_current: bool) -> None:
        for key, drawer in self.drawers.items():
            if drawer.needs_result:
                drawer.content.setEnabled(is_current)
                self.buttons[key].setEnabled(exists)
                if key == self.current and not exists:
                    self.open("")
