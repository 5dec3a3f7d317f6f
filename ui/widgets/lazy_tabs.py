"""Tabs whose pages are built when they are first shown, which keeps start-up quick."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from ui.widgets.builders import row


class LazyPage(QWidget):
    def __init__(self, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self._content: QWidget | None = None
        self._layout = row(spacing=0)
        self.setLayout(self._layout)

    @property
    def content(self) -> Any:
        if self._content is None:
            self._content = self._build()
            self._layout.insertWidget(0, self._content, 1)
            self._content.show()
            self._layout.activate()
        return self._content

    def showEvent(self, event: QShowEvent) -> None:
        self.content.show()


class LazyTabs(QTabWidget):
    def __init__(self, pages: Sequence[tuple[str, str, Callable[[], QWidget]]], look: str = "") -> None:
        """Each page has a key, a title and a function that builds it."""
        super().__init__()
        self.setObjectName(look)
        self.tabBar().setDrawBase(False)
        self._pages = {key: LazyPage(build) for key, _, build in pages}
        for key, title, _ in pages:
            self.addTab(self._pages[key], title)

    @property
    def keys(self) -> list[str]:
        return list(self._pages)

    @property
    def current_key(self) -> str:
        return self.keys[self.currentIndex()]

    def open(self, key: str) -> Any:
        """Bring a page to the front, and return it."""
        self.setCurrentWidget(self._pages[key])
        return self._pages[key].content
