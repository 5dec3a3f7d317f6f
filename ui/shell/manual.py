"""The manual: the pages of docs/, read offline."""

import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QLineEdit, QListWidget, QTextBrowser, QWidget

import resources
from ui.text import tr
from ui.theme import SPACE
from ui.widgets.builders import action, column, panel, splitter

_PICTURE_WIDTH = 760


def manual_pages() -> dict[str, str]:
    """File names and titles, in the order of the index."""
    index = (resources.manual_folder() / "README.md").read_text(encoding="utf-8")
    return {name: title for title, name in re.findall(r"\[([^\]]+)\]\(([\w-]+\.md)\)", index)}


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures are scaled here, since the browser's own scaling breaks their letters up."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image, ratio = (
            QImage(str(resources.manual_folder() / "images" / QUrl(name).fileName())),
            self.devicePixelRatioF(),
        )
        if image.width() > _PICTURE_WIDTH:
            image = image.scaledToWidth(round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("MSIL Workbench manual"))
        self._pages = manual_pages()
        self.contents, self.text, self.search = QListWidget(), _Browser(), QLineEdit()
        self.contents.addItems(list(self._pages.values()))
        self.contents.currentRowChanged.connect(lambda row: self.open(list(self._pages)[row]))
        self.text.setOpenExternalLinks(True)
        self.text.document().setDocumentMargin(16)
        self.text.sourceChanged.connect(self._arrange)
        self.search.setPlaceholderText(tr("Search, then press Enter"))
        self.search.returnPressed.connect(self._find)
        action(self, tr("Search"), self.search.setFocus, QKeySequence.StandardKey.Find)
        action(self, tr("Close"), self.close, "Esc")
        self.setLayout(
            column(
                splitter([(panel(column(self.search, self.contents)), 210), (self.text, 840)], grows=1), margin=SPACE
            )
        )
        self.resize(1060, 680)

    def open(self, name: str) -> None:
        self.text.setSource(
            QUrl.fromLocalFile(resources.manual_folder() / name), QTextDocument.ResourceType.MarkdownResource
        )
        self.show()
        self.raise_()

    def _find(self) -> None:
        """The next match on this page, or else the first on a later one."""
        names, words = list(self._pages), self.search.text()
        if not words or self.text.find(words):
            return
        start = self.contents.currentRow() + 1
        for name in names[start:] + names[:start]:
            if words.casefold() in (resources.manual_folder() / name).read_text(encoding="utf-8").casefold():
                self.open(name)
                self.text.moveCursor(QTextCursor.MoveOperation.Start)
                self.text.find(words)
                return

    def _arrange(self, source: QUrl) -> None:
        """Mark the page in the contents, and give its tables some room."""
        if source.fileName() in self._pages:
            self.contents.blockSignals(True)
            self.contents.setCurrentRow(list(self._pages).index(source.fileName()))
            self.contents.blockSignals(False)
        document = self.text.document()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                style.setBottomMargin(10)
                frame.setFormat(style)
