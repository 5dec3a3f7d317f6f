"""A PDF's pages in the import preview, with the cells that were read marked on them."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSpinBox, QWidget

from engine.model import InputError
from engine.sheets.grid import text_of
from engine.suppliers import Choices, Imported
from engine.suppliers.box import Box
from engine.suppliers.choices import Key, Passage
from engine.suppliers.pdf import PdfFile, Picture
from engine.suppliers.picking import picks_in_force
from ui.library.marks import Marks
from ui.library.page_canvas import PageCanvas, Patch
from ui.state.tasks import Runner
from ui.text import label, tr
from ui.theme import LIGHT, TIGHT
from ui.widgets.builders import action, column, row, tool_button

_ZOOMS = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0)
"""Of the width that fits."""
_MOST_PIXELS = 4000
_Key = QKeySequence.StandardKey


class PageView(QWidget):
    def __init__(self, file: PdfFile) -> None:
        super().__init__()
        self._file, self._choices, self._result = file, Choices(), Imported()
        self._passages: dict[int, list[Passage]] = {}
        """By page."""
        self._zoom, self._aspect = _ZOOMS.index(1.0), 2**0.5
        self._sought: Box | None = None
        """To be scrolled to once the page is drawn."""
        self._runner, self._reader, self._redraw = Runner(self), Runner(self), QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._render)
        self.canvas, self.area = PageCanvas(), QScrollArea()
        self.area.setWidget(self.canvas)
        self.area.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.number = QSpinBox(minimum=1, maximum=len(file.texts))
        self.number.setKeyboardTracking(False)
        self.number.setAccessibleName(tr("Page"))
        self.number.valueChanged.connect(self._turn)
        steps = (
            action(self, "◀", self.number.stepDown, "Alt+Left", tr("The page before")),
            action(self, "▶", self.number.stepUp, "Alt+Right", tr("The next page")),
        )
        zooms = (
            action(self, "−", lambda: self._zoom_by(-1), _Key.ZoomOut, tr("Smaller")),
            action(self, "+", lambda: self._zoom_by(1), _Key.ZoomIn, tr("Larger")),
        )
        place = label(tr("Page")), self.number, label(tr("of {}").format(len(file.texts)))
        key = label(tr("Outlined: label. Shaded: read."), muted=True)
        self.setLayout(
            column(row(*place, *map(tool_button, (*steps, *zooms)), None, key), (self.area, 1), margin=TIGHT)
        )

    @property
    def page(self) -> int:
        return self.number.value()

    def show_import(self, choices: Choices, result: Imported) -> None:
        self._choices, self._result = choices, result
        self._mark()

    def point_at(self, key: Key) -> None:
        """Turns to a cell's page, and brings the cell into sight."""
        spot = self._file.places(key[0]).spot(key[1])
        self.show_box(spot.page, spot.box)

    def show_box(self, page: int, box: Box | None) -> None:
        self.number.setValue(page)
        self.canvas.current = self._sought = box
        self.canvas.update()
        self._scroll()

    def stop(self) -> None:
        self._redraw.stop()
        self._runner.drop()
        self._reader.drop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        self._redraw.start(100)

    def _turn(self) -> None:
        self.canvas.image, self.canvas.note, self.canvas.passages = QImage(), "", []
        self.canvas.current = self._sought = None
        self.area.verticalScrollBar().setValue(0)
        self.stop()
        self._mark()
        self._redraw.start(0)

    def _zoom_by(self, steps: int) -> None:
        self._zoom = min(max(self._zoom + steps, 0), len(_ZOOMS) - 1)
        self._sought = self.canvas.current
        self._fit()
        self._render()

    def _fit(self) -> None:
        width = max(self.area.viewport().width(), 100) * _ZOOMS[self._zoom]
        self.canvas.resize(int(width), int(width * self._aspect))

    def _render(self) -> None:
        file, page = self._file, self.page
        side = min(int(max(self.canvas.width(), self.canvas.height()) * max(self.devicePixelRatioF(), 2)), _MOST_PIXELS)
        self._runner.start(lambda _: file.picture(page, side), self._show_picture, self._show_failure)
        known = self._passages.get(page)
        self._reader.start(
            lambda _: file.passages(page) if known is None else known, self._take_passages, lambda _: None
        )

    def _take_passages(self, passages: list[Passage]) -> None:
        self.canvas.passages = self._passages[self.page] = passages

    def _show_picture(self, picture: Picture) -> None:
        image = QImage(picture.rgb, picture.width, picture.height, picture.stride, QImage.Format.Format_RGB888)
        self.canvas.image, self._aspect = image.copy(), min(picture.height / picture.width, 20)
        self._fit()
        self._scroll()
        self.canvas.update()

    def _show_failure(self, failure: InputError) -> None:
        self.canvas.note = tr("This page cannot be shown: {}").format(failure.cause)
        self.canvas.update()

    def _scroll(self) -> None:
        if self._sought and not self.canvas.image.isNull():
            middle, view = self.canvas.rectangle(self._sought).center().toPoint(), self.area.viewport()
            self.area.ensureVisible(middle.x(), middle.y(), view.width() // 4, view.height() // 3)
            self._sought = None

    def _mark(self) -> None:
        self.canvas.patches = list(self._patches())
        picked = (pick.passage for picks in picks_in_force(self._choices).values() for pick in picks)
        self.canvas.picked = [passage.box for passage in picked if passage.box and passage.page == self.page]
        self.canvas.update()

    def _patches(self) -> Iterator[Patch]:
        for number, excerpt in enumerate(self._file.excerpts):
            if not (own := {at: spot for at, spot in excerpt.spots.items() if spot.page == self.page}):
                continue
            sheet, marks = self._file.mended_sheet(number, self._choices), Marks(self._result, number)
            for position, spot in own.items():
                read = tr("Read as “{}”").format(text_of(sheet.cell(*position))[:300])
                hint, use = "\n".join(filter(None, (marks.hint(position), read))), marks.use(position)
                if colour := marks.colour(position, LIGHT):
                    yield Patch((number, position), spot.box, colour, bool(use and use[1]), marks.sign(position), hint)
